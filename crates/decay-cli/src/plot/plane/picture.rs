//! Drawing a plane.

use std::collections::BTreeMap;

use anyhow::Result;
use decay_model::Catalogue;

use super::label::Label;
use super::mesh::{Mesh, Surface, path};
use super::scales::Scales;
use super::table::{Outcome, Samples};
use crate::messages::{Usage, tell};
use crate::plot::axes::{Axis, Frame};
use crate::plot::colours::{SHADES, colour, draw_bar, shade};
use crate::plot::svg::{Anchor, INK, Point, Svg, text_width};
use crate::plot::symbols::channel_symbols;

const FRAME: Frame = Frame { left: 115.0, right: 715.0, top: 52.0, bottom: 592.0 };
const BAR: Frame = Frame { left: 740.0, right: 768.0, ..FRAME };
/// Up to this many, a dot shows where each point was computed.
const MOST_MARKED: usize = 700;
const CONTOUR_FONT: f64 = 16.0;

/// After Paul Tol's light scheme, which is made for areas.
const AREAS: [&str; 8] = ["#77aadd", "#ee8866", "#44bb99", "#eedd88", "#ffaabb", "#99ddff", "#bbcc33", "#aa88cc"];
const OTHERS: &str = "#999";
const STABLE: &str = "#f6f2e4";
const REFUSED: &str = "#d9d9d9";

/// The points at their places in the picture.
struct Plane<'a> {
    samples: &'a Samples,
    places: Vec<Point>,
    /// Without one, each point is a dot.
    mesh: Option<Mesh>,
}

pub fn draw(catalogue: &Catalogue, samples: &Samples, labels: &[Label; 3], scales: &Scales) -> Result<Svg> {
    let axis = |dimension: usize| {
        let mut values = sorted(samples.points.iter().map(|point| point.place[dimension]));
        values.dedup();
        scales.axis(dimension, &values, &labels[dimension])
    };
    let (x, y) = (axis(0)?, axis(1)?);
    let plane = Plane::new(samples, [&x, &y])?;
    let numbers = sorted((0..samples.points.len()).filter_map(|at| plane.number(at)));
    let mut svg = Svg::new(if numbers.is_empty() { 1000 } else { 900 }, 680);
    plane.mark_gaps(&mut svg);
    if numbers.is_empty() {
        plane.fill_channels(&mut svg, catalogue);
        FRAME.heading(&mut svg, &labels[2].quantity, "");
    } else {
        let colours = scales.colours(&numbers, &labels[2])?;
        plane.fill_numbers(&mut svg, &colours, &scales.contours(&colours));
        draw_bar(&mut svg, BAR, &colours);
    }
    FRAME.draw(&mut svg, &x, &y);
    Ok(svg)
}

fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}

impl<'a> Plane<'a> {
    /// Points are joined only if the plane shows all that varies. Else neighbours in it may be far apart.
    fn new(samples: &'a Samples, [x, y]: [&Axis; 2]) -> Result<Self, Usage> {
        let places =
            samples.points.iter().map(|point| FRAME.point(x.fraction(point.place[0]), y.fraction(point.place[1])));
        let places: Vec<Point> = places.collect();
        let mut distinct = places.clone();
        distinct.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        distinct.dedup();
        let varied = samples.free.join(", ");
        if 2 * distinct.len() <= places.len() {
            let advice = "choose one value of each other name with --where NAME=VALUE";
            return Err(Usage(format!("several points lie at one place, since the scan varies {varied}: {advice}")));
        }
        let mesh = Mesh::of_grid(&places).or_else(|| samples.fills_plane.then(|| Mesh::of_scattered(&places))?);
        if mesh.is_none() {
            tell("note", format_args!("The points are dots with no contours, since the scan varies {varied}"));
        }
        Ok(Self { samples, places, mesh })
    }

    fn outcome(&self, at: usize) -> &Outcome {
        &self.samples.points[at].outcome
    }

    fn number(&self, at: usize) -> Option<f64> {
        if let Outcome::Number(number) = *self.outcome(at) { Some(number) } else { None }
    }

    /// Fills the surroundings of the chosen points, and returns their outline as path data.
    fn fill(&self, svg: &mut Svg, class: &str, fill: &str, is_chosen: &dyn Fn(&Outcome) -> bool) -> String {
        let Some(mesh) = &self.mesh else {
            let chosen = (0..self.places.len()).filter(|&at| is_chosen(self.outcome(at)));
            chosen.for_each(|at| self.dot(svg, at, fill));
            return String::new();
        };
        let data = path(&mesh.surface(|at| is_chosen(self.outcome(at)).then_some(1.0)).region(0.0));
        svg.element(format_args!(
            r#"<path class="{class}" d="{data}" fill="{fill}" stroke="{INK}" stroke-width="0.9"/>"#
        ));
        data
    }

    fn dot(&self, svg: &mut Svg, at: usize, fill: &str) {
        let ((x, y), radius) = (self.places[at], (170.0 / (self.places.len() as f64).sqrt()).clamp(1.2, 6.0));
        let edge = if fill == STABLE { r##"stroke="#888" stroke-width="0.6""## } else { "" };
        svg.element(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{fill}" {edge}/>"#));
    }

    /// Refused points are hatched and stable ones pale, with a key above the frame.
    fn mark_gaps(&self, svg: &mut Svg) {
        let mut right = FRAME.right;
        for (outcome, name, fill) in [(Outcome::Refused, "refused", REFUSED), (Outcome::Stable, "stable", STABLE)] {
            if !self.samples.points.iter().any(|point| point.outcome == outcome) {
                continue;
            }
            let area = self.fill(svg, name, fill, &|own| *own == outcome);
            right -= text_width(name, 17.0) + 32.0;
            let key = swatch(svg, (right, FRAME.top - 24.0), fill, name, 17.0);
            if outcome == Outcome::Refused && self.mesh.is_some() {
                hatch(svg, &(area + &path(&[key.to_vec()])));
            }
            right -= 22.0;
        }
    }

    fn fill_numbers(&self, svg: &mut Svg, colours: &Axis, contours: &[(f64, String)]) {
        // On a logarithmic scale, zero lies a little below the lower end.
        let fraction = |number: f64| Some(colours.fraction(number)).filter(|own| own.is_finite()).unwrap_or(-0.1);
        let Some(mesh) = &self.mesh else {
            let numbered = (0..self.places.len()).filter_map(|at| Some((at, self.number(at)?)));
            return numbered.for_each(|(at, number)| self.dot(svg, at, &colour(shade(fraction(number)))));
        };
        let surface = mesh.surface(|at| self.number(at).map(fraction));
        // Each shade is painted over all the lower ones, which leaves no seams.
        for shade in 0..SHADES {
            let level = if shade == 0 { f64::MIN } else { shade as f64 / SHADES as f64 };
            svg.element(format_args!(r#"<path d="{}" fill="{}"/>"#, path(&surface.region(level)), colour(shade)));
        }
        self.mark_points(svg);
        draw_contours(svg, &surface, contours.iter().map(|(level, label)| (colours.fraction(*level), label.as_str())));
    }

    /// The channels that lead most often get a colour and a line of the key.
    fn fill_channels(&self, svg: &mut Svg, catalogue: &Catalogue) {
        let mut counts = BTreeMap::<&str, usize>::new();
        for point in &self.samples.points {
            if let Outcome::Channel(label) = &point.outcome {
                *counts.entry(label).or_default() += 1;
            }
        }
        let mut labels: Vec<&str> = counts.keys().copied().collect();
        labels.sort_by_key(|label| std::cmp::Reverse(counts[label]));
        let (named, others) = labels.split_at(labels.len().min(AREAS.len()));
        let groups = named.chunks(1).zip(AREAS).chain((!others.is_empty()).then_some((others, OTHERS)));
        for (row, (group, fill)) in groups.enumerate() {
            self.fill(svg, "channel", fill, &|own| matches!(own, Outcome::Channel(label) if group.contains(&&**label)));
            let name = if fill == OTHERS { "others".to_owned() } else { channel_symbols(catalogue, group[0]) };
            swatch(svg, (BAR.left, FRAME.top + 16.0 + 40.0 * row as f64), fill, &name, 19.0);
        }
        self.mark_points(svg);
    }

    fn mark_points(&self, svg: &mut Svg) {
        for (x, y) in self.places.iter().filter(|_| self.mesh.is_some() && self.places.len() <= MOST_MARKED) {
            let style = r##"r="1.7" fill="white" stroke="#333" stroke-width="0.6""##;
            svg.element(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" {style}/>"#));
        }
    }
}

/// One entry of a key. It returns the box's corners.
fn swatch(svg: &mut Svg, (left, middle): Point, fill: &str, name: &str, size: f64) -> [Point; 4] {
    let corners = Frame { left, right: left + 24.0, top: middle - 9.0, bottom: middle + 9.0 }.corners();
    svg.area(&corners, fill, &format!(r#"stroke="{INK}" stroke-width="0.9""#));
    svg.text((left + 32.0, middle), size, Anchor::Start, name, "");
    corners
}

/// With plain lines, since viewers and printers differ in how they draw a pattern.
fn hatch(svg: &mut Svg, area: &str) {
    let lines: String = (0..150).map(|line| format!("M{} 0l-700 700", 10 * line)).collect();
    svg.element(format_args!(r#"<clipPath id="refused"><path d="{area}"/></clipPath>"#));
    svg.element(format_args!(r##"<path d="{lines}" clip-path="url(#refused)" stroke="#888" stroke-width="0.9"/>"##));
}

/// Each level, a fraction of the colour scale, is labelled where it is farthest from the frame and the other labels.
fn draw_contours<'a>(svg: &mut Svg, surface: &Surface, levels: impl Iterator<Item = (f64, &'a str)>) {
    let mut labels: Vec<(Point, f64, f64, &str)> = Vec::new();
    let ink = |level: f64| if level < 0.55 { "white" } else { INK };
    for (level, label) in levels.filter(|level| level.0.is_finite()) {
        let (lines, half_width) = (surface.contours(level), 0.5 * text_width(label, CONTOUR_FONT));
        let style = format!(r#"fill="none" stroke="{}" stroke-width="1.3" stroke-linejoin="round""#, ink(level));
        svg.element(format_args!(r#"<path class="contour" d="{}" {style}/>"#, path(&lines)));
        let room = |&(x, y): &Point| {
            let to_frame =
                ((x - FRAME.left).min(FRAME.right - x) - half_width).min((y - FRAME.top).min(FRAME.bottom - y) - 10.0);
            let to_label = |&((across, up), width, ..): &(Point, f64, f64, &str)| {
                ((x - across).abs() - width - half_width).max((y - up).abs() - CONTOUR_FONT - 4.0)
            };
            labels.iter().map(to_label).fold(to_frame, f64::min)
        };
        // A label at a line's end would lie half outside the surface.
        let inner = lines.iter().flat_map(|line| &line[line.len() / 6..line.len() - line.len() / 6]);
        if let Some(&place) = inner.max_by(|a, b| room(a).total_cmp(&room(b))).filter(|place| room(place) > 2.0) {
            labels.push((place, half_width, level, label));
        }
    }
    for ((x, y), half_width, level, label) in labels {
        let (left, top, width) = (x - half_width - 3.0, y - 11.0, 2.0 * half_width + 6.0);
        let fill = colour(shade(level));
        svg.element(format_args!(
            r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="21" rx="4" fill="{fill}"/>"#
        ));
        svg.text(
            (x, y),
            CONTOUR_FONT,
            Anchor::Middle,
            label,
            &format!(r#"class="contour-label" fill="{}""#, ink(level)),
        );
    }
}
