//! Contour lines, and labels on them that keep clear of each other.

use super::mesh::{Surface, path};
use crate::plot::axes::Frame;
use crate::plot::svg::{Anchor, Point, Svg, text_width};

const FONT: f64 = 16.0;

/// How one level is drawn.
pub struct Style {
    pub class: &'static str,
    pub ink: &'static str,
    /// The colour behind the label.
    pub paper: String,
    /// The attributes of the line, beside its colour.
    pub stroke: &'static str,
}

struct Placed {
    place: Point,
    half_width: f64,
    text: String,
    style: Style,
}

pub struct Contours {
    frame: Frame,
    labels: Vec<Placed>,
    /// The places of the points that a veil is going to cover, where no label stands, and those of the others.
    pub veiled: [Vec<Point>; 2],
}

impl Contours {
    pub fn new(frame: Frame) -> Self {
        Self { frame, labels: Vec::new(), veiled: Default::default() }
    }

    /// Draws one level, and says whether the surface reaches it. Its label will stand where it is farthest from the
    /// frame and from the labels so far.
    pub fn draw(&mut self, svg: &mut Svg, surface: &Surface, level: f64, text: &str, style: Style) -> bool {
        let lines = surface.contours(level);
        let Style { class, ink, stroke, .. } = style;
        let data = path(&lines);
        svg.element(format_args!(
            r#"<path class="{class}" d="{data}" fill="none" stroke="{ink}" {stroke} stroke-linejoin="round"/>"#
        ));
        let half_width = 0.5 * text_width(text, FONT);
        let room = |place: &Point| self.room(*place, half_width);
        // A label at a line's end would lie half outside the surface.
        let inner = lines.iter().flat_map(|line| &line[line.len() / 6..line.len() - line.len() / 6]);
        let inner = inner.filter(|&&place| !self.is_veiled(place));
        if let Some(&place) = inner.max_by(|a, b| room(a).total_cmp(&room(b)))
            && room(&place) > 2.0
        {
            self.labels.push(Placed { place, half_width, text: text.to_owned(), style });
        }
        !lines.is_empty()
    }

    /// Draws the labels, over all lines.
    pub fn finish(self, svg: &mut Svg) {
        for Placed { place: (x, y), half_width, text, style: Style { class, ink, paper, .. } } in self.labels {
            let corner = format!(r#"x="{:.1}" y="{:.1}""#, x - half_width - 3.0, y - 11.0);
            let width = 2.0 * half_width + 6.0;
            svg.element(format_args!(r#"<rect {corner} width="{width:.1}" height="21" rx="4" fill="{paper}"/>"#));
            svg.text((x, y), FONT, Anchor::Middle, &text, &format!(r#"class="{class}-label" fill="{ink}""#));
        }
    }

    fn is_veiled(&self, (x, y): Point) -> bool {
        let nearest =
            |points: &[Point]| points.iter().map(|own| (own.0 - x).hypot(own.1 - y)).fold(f64::INFINITY, f64::min);
        let [veiled, clear] = &self.veiled;
        !veiled.is_empty() && nearest(veiled) < nearest(clear)
    }

    fn room(&self, (x, y): Point, half_width: f64) -> f64 {
        let Frame { left, right, top, bottom } = self.frame;
        let to_frame = ((x - left).min(right - x) - half_width).min((y - top).min(bottom - y) - 10.0);
        let to_label = |other: &Placed| {
            ((x - other.place.0).abs() - other.half_width - half_width).max((y - other.place.1).abs() - FONT - 4.0)
        };
        self.labels.iter().map(to_label).fold(to_frame, f64::min)
    }
}
