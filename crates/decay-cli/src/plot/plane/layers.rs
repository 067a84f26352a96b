//! What is laid over a plane's colours: a veil where a condition holds, and the contours of further quantities.

use clap::Args;
use decay_scan::parts::{Vocabulary, number};

use super::contours::{Contours, Style};
use super::label::{formula_symbols, label};
use super::mesh::{Mesh, path};
use super::table::Samples;
use crate::messages::tell;
use crate::plot::axes::Axis;
use crate::plot::svg::{Anchor, Point, Svg, short_number};

const VEIL: &str = r##"fill="#c4c4c4" fill-opacity="0.92" stroke="#555" stroke-width="1""##;
pub const GREY: &str = "#bbb";
/// They stand out from every shade of the colour scale, and differ in print too.
const LINES: [(&str, &str); 3] = [
    ("#e8231a", r#"stroke-width="2.8""#),
    ("#ff7f00", r#"stroke-width="2.8" stroke-dasharray="11 5""#),
    ("#e030c0", r#"stroke-width="2.8" stroke-dasharray="3 4""#),
];
/// The height of a line of the key.
const KEY_ROW: f64 = 30.0;
const KEY_FONT: f64 = 18.0;

#[derive(Args)]
#[command(next_help_heading = "Layers")]
pub struct Layers {
    /// Grey out the points that meet this condition on columns, such as 'mass(P) < 100' or excluded; may repeat
    #[arg(long, visible_alias = "gray", value_name = "CONDITION", allow_hyphen_values = true)]
    pub grey: Vec<String>,
    /// Also draw the contours of this column, at these levels or else at round ones; may repeat
    #[arg(long = "overlay", value_name = "COLUMN[=X,Y,..]", value_parser = parse_overlay, allow_hyphen_values = true)]
    pub overlays: Vec<Overlay>,
}

#[derive(Clone)]
pub struct Overlay {
    pub column: String,
    levels: Vec<f64>,
}

/// An equals sign inside the column, as in a rate, is followed by more than numbers.
fn parse_overlay(text: &str) -> Result<Overlay, &'static str> {
    let Some((column, levels)) = text.rsplit_once('=').filter(|parts| !parts.1.contains(')')) else {
        return Ok(Overlay { column: text.trim().to_owned(), levels: Vec::new() });
    };
    let levels = levels.split(',').map(|level| slha_format::parse_number(level.trim())).collect::<Option<_>>();
    let levels = levels.ok_or("expected a column, an equals sign and numbers, as in 'mass(P)=122,128'")?;
    Ok(Overlay { column: column.trim_end_matches('=').trim().to_owned(), levels })
}

impl Layers {
    /// What their key adds to the height of the picture.
    pub fn key_height(&self) -> u32 {
        (KEY_ROW * (self.grey.len() + self.overlays.len()) as f64) as u32
    }

    /// The edge of a veil lies where its condition turns, by interpolation between the points.
    pub fn draw_veils(&self, svg: &mut Svg, mesh: &Mesh, samples: &Samples) {
        for at in 0..self.grey.len() {
            let margin = |point: usize| samples.points[point].margins[at];
            svg.element(format_args!(r#"<path class="grey" d="{}" {VEIL}/>"#, path(&mesh.surface(margin).region(0.0))));
        }
    }

    pub fn draw_overlays(&self, svg: &mut Svg, mesh: &Mesh, samples: &Samples, contours: &mut Contours) {
        for (at, (overlay, (ink, stroke))) in self.overlays.iter().zip(LINES.into_iter().cycle()).enumerate() {
            let value = |point: usize| samples.points[point].overlaid[at];
            let values = || (0..samples.points.len()).filter_map(value);
            let Some((least, most)) = values().reduce(f64::min).zip(values().reduce(f64::max)) else {
                tell("note", format_args!("No point has a value of {}", overlay.column));
                continue;
            };
            // A quantity that spans decades is closer to linear in its logarithm.
            let is_log = least > 0.0 && most > 1000.0 * least;
            let scaled = |value: f64| if is_log { value.max(f64::MIN_POSITIVE).ln() } else { value };
            let surface = mesh.surface(|point| value(point).map(scaled));
            let mut levels = overlay.levels.clone();
            if levels.is_empty() && most - least > 1e-9 * most.abs() {
                levels = Axis::new([least, most], is_log, "", "").with_ticks(5.0).major_ticks();
                levels.retain(|&level| least < level && level < most);
            }
            for level in levels {
                let style = Style { class: "overlay", ink, paper: "white".to_owned(), stroke };
                if !contours.draw(svg, &surface, scaled(level), &short_number(level), style) {
                    let Overlay { column, .. } = overlay;
                    let [level, least, most] =
                        [level, least, most].map(|own| number(format!("{own:.4e}").parse().unwrap_or(own)));
                    tell("note", format_args!("{column} has no contour at {level}: it runs from {least} to {most}"));
                }
            }
        }
    }

    /// A line for each layer, from this corner down.
    pub fn draw_key(&self, svg: &mut Svg, vocabulary: &Vocabulary, (left, top): Point) {
        let middle = |row: usize| top + KEY_ROW * (row as f64 + 0.3);
        for (row, condition) in self.grey.iter().enumerate() {
            svg.element(format_args!(
                r#"<rect x="{left}" y="{:.1}" width="40" height="18" {VEIL}/>"#,
                middle(row) - 9.0
            ));
            svg.text((left + 52.0, middle(row)), KEY_FONT, Anchor::Start, &formula_symbols(vocabulary, condition), "");
        }
        for ((overlay, (ink, stroke)), row) in
            self.overlays.iter().zip(LINES.into_iter().cycle()).zip(self.grey.len()..)
        {
            let y = middle(row);
            svg.element(format_args!(r#"<path d="M{left} {y:.1}h40" stroke="{ink}" {stroke}/>"#));
            let label = label(vocabulary, &overlay.column);
            let unit = if label.unit.is_empty() { String::new() } else { format!("  [{}]", label.unit) };
            svg.text((left + 52.0, y), KEY_FONT, Anchor::Start, &(label.quantity + &unit), "");
        }
    }
}
