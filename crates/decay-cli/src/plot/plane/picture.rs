//! Drawing a plane.

use std::collections::BTreeMap;

use anyhow::Result;
use decay_model::Catalogue;
use decay_scan::parts::Vocabulary;

use super::contours::{Contours, Style};
use super::label::Label;
use super::layers::{GREY, Layers};
use super::mesh::{Mesh, Surface, path};
use super::scales::Scales;
use super::table::Samples;
use super::wanted::Outcome;
use crate::messages::{Usage, tell};
use crate::plot::axes::{Axis, Frame};
use crate::plot::colours::{SHADES, colour, draw_bar, shade};
use crate::plot::svg::{Anchor, INK, Point, Svg, text_width};
use crate::plot::symbols::channel_symbols;

const FRAME: Frame = Frame { left: 115.0, right: 715.0, top: 52.0, bottom: 592.0 };
const BAR: Frame = Frame { left: 740.0, right: 768.0, ..FRAME };
/// Up to this many, a dot shows where each point was computed.
const MOST_MARKED: usize = 700;
const HEIGHT: u32 = 680;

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

pub fn draw(
    vocabulary: &Vocabulary,
    samples: &Samples,
    labels: &[Label; 3],
    scales: &Scales,
    layers: &Layers,
) -> Result<Svg> {
    let axis = |dimension: usize| {
        let mut values = sorted(samples.points.iter().map(|point| point.place[dimension]));
        values.dedup();
        scales.axis(dimension, &values, &labels[dimension])
    };
    let (x, y) = (axis(0)?, axis(1)?);
    let plane = Plane::new(samples, [&x, &y])?;
    let numbers = sorted((0..samples.points.len()).filter_map(|at| plane.number(at)));
    let mut svg = Svg::new(if numbers.is_empty() { 1000 } else { 900 }, HEIGHT + layers.key_height());
    let mut contours = Contours::new(FRAME);
    contours.veiled = [true, false].map(|is_grey| plane.greyed(is_grey).map(|at| plane.places[at]).collect());
    plane.mark_gaps(&mut svg);
    if numbers.is_empty() {
        plane.fill_channels(&mut svg, vocabulary.catalogue);
        plane.lay_over(&mut svg, layers, &mut contours);
        FRAME.heading(&mut svg, &labels[2].quantity, "");
    } else {
        let colours = scales.colours(&numbers, &labels[2])?;
        if let Some(surface) = plane.fill_numbers(&mut svg, &colours) {
            draw_levels(&mut svg, &surface, &colours, scales, &mut contours);
        }
        plane.lay_over(&mut svg, layers, &mut contours);
        draw_bar(&mut svg, BAR, &colours);
    }
    contours.finish(&mut svg);
    FRAME.draw(&mut svg, &x, &y);
    layers.draw_key(&mut svg, vocabulary, (FRAME.left, HEIGHT.into()));
    Ok(svg)
}

fn draw_levels(svg: &mut Svg, surface: &Surface, colours: &Axis, scales: &Scales, contours: &mut Contours) {
    for (level, text) in scales.contours(colours) {
        let level = colours.fraction(level);
        if level.is_finite() {
            let ink = if level < 0.55 { "white" } else { INK };
            let style = Style { class: "contour", ink, paper: colour(shade(level)), stroke: r#"stroke-width="1.3""# };
            contours.draw(svg, surface, level, &text, style);
        }
    }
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
        let mesh = Mesh::of_grid(&places).or_else(|| match samples.fills_plane {
            true => Mesh::of_scattered(&places),
            false => mesh_of_scan(samples, &places),
        });
        if mesh.is_none() && samples.free.len() == 2 {
            let reason = format!("these axes fold the plane of {varied} over itself");
            tell("note", format_args!("The points are dots with no contours, since {reason}"));
        } else if mesh.is_none() {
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

    fn fill_numbers(&self, svg: &mut Svg, colours: &Axis) -> Option<Surface> {
        // On a logarithmic scale, zero lies a little below the lower end.
        let fraction = |number: f64| Some(colours.fraction(number)).filter(|own| own.is_finite()).unwrap_or(-0.1);
        let Some(mesh) = &self.mesh else {
            let numbered = (0..self.places.len()).filter_map(|at| Some((at, self.number(at)?)));
            numbered.for_each(|(at, number)| self.dot(svg, at, &colour(shade(fraction(number)))));
            return None;
        };
        let surface = mesh.surface(|at| self.number(at).map(fraction));
        // Each shade is painted over all the lower ones, which leaves no seams.
        for shade in 0..SHADES {
            let level = if shade == 0 { f64::MIN } else { shade as f64 / SHADES as f64 };
            svg.element(format_args!(r#"<path d="{}" fill="{}"/>"#, path(&surface.region(level)), colour(shade)));
        }
        self.mark_points(svg);
        Some(surface)
    }

    /// The points that are greyed out, or those that are not.
    fn greyed(&self, is_grey: bool) -> impl Iterator<Item = usize> {
        let meets = |at: usize| self.samples.points[at].margins.iter().flatten().any(|&margin| margin > 0.0);
        (0..self.places.len()).filter(move |&at| meets(at) == is_grey)
    }

    fn lay_over(&self, svg: &mut Svg, layers: &Layers, contours: &mut Contours) {
        let Some(mesh) = &self.mesh else {
            return self.greyed(true).for_each(|at| self.dot(svg, at, GREY));
        };
        layers.draw_veils(svg, mesh, self.samples);
        contours.veiled = Default::default();
        layers.draw_overlays(svg, mesh, self.samples, contours);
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

/// Joins the points of a scan of two names as they lie in the plane of those names. That serves any axes, and leaves
/// empty what the scan does not reach.
fn mesh_of_scan(samples: &Samples, places: &[Point]) -> Option<Mesh> {
    let origins = samples.points.iter().map(|point| &point.origin).chain(&samples.unplaced);
    let origins = origins.map(|origin| if let [x, y] = origin[..] { Some((x, y)) } else { None });
    let origins: Vec<Point> = origins.collect::<Option<_>>()?;
    Mesh::of_grid(&origins).or_else(|| Mesh::of_scattered(&origins))?.moved(places)
}
