//! A ratio, a lifetime or the leading channel over the plane of two columns of a scan table.

mod contours;
mod dimensions;
mod header;
mod label;
mod layers;
mod mesh;
mod picture;
mod points;
mod scales;
mod table;
mod wanted;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::{ArgGroup, Args};
use decay_scan::parts::Column;

use self::label::label;
use self::layers::Layers;
use self::scales::Scales;
use self::table::Samples;
use self::wanted::Request;
use super::render::Canvas;
use crate::destination::Destination;
use crate::messages::{Usage, printable};
use crate::model::Model;
use crate::setup::vocabulary;

/// A ratio, a lifetime or the leading channel over two columns of a scan table
#[derive(Args)]
#[command(group(ArgGroup::new("shown").required(true)), after_help = "\
Examples:
  {program} plot plane plane.csv --x NAME --y NAME --lifetime PARENT -o plane.png
  {program} plot plane plane.csv --x NAME --y 'mass(PARENT)' --ratio PARENT DAUGHTER DAUGHTER -o plane.pdf")]
pub struct Arguments {
    /// What `scan` wrote, in either layout, as CSV or Parquet
    table: PathBuf,
    /// The horizontal axis: a varied name, or a column such as mass(P)
    #[arg(long, value_name = "COLUMN")]
    x: String,
    /// The vertical axis
    #[arg(long, value_name = "COLUMN")]
    y: String,
    /// Show this particle's lifetime
    #[arg(long, value_name = "PARTICLE", group = "shown", allow_negative_numbers = true)]
    lifetime: Option<String>,
    /// Show its decay length
    #[arg(long, value_name = "PARTICLE", group = "shown", allow_negative_numbers = true)]
    ctau: Option<String>,
    /// Show the ratio of a parent to its daughters; `...` after them sums all channels that have them
    #[arg(long, visible_alias = "br", value_name = "PARTICLE", num_args = 1.., group = "shown", allow_negative_numbers = true)]
    ratio: Vec<String>,
    /// Show which of this particle's channels is the largest
    #[arg(long, value_name = "PARTICLE", group = "shown", allow_negative_numbers = true)]
    leading: Option<String>,
    /// Show any other column or a formula of columns, such as width(P) or rate(P P, l >= 2)
    #[arg(long, value_name = "COLUMN", group = "shown")]
    column: Option<String>,
    /// Take only the points with this value of a further column; may repeat
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = parse_slice)]
    slice: Vec<(String, f64)>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    scales: Scales,
    #[command(flatten)]
    layers: Layers,
}

fn parse_slice(text: &str) -> Result<(String, f64), &'static str> {
    let value = |text: &str| slha_format::parse_number(text.trim());
    let parsed = text.rsplit_once('=').and_then(|(name, text)| Some((name.trim().to_owned(), value(text)?)));
    parsed.ok_or("expected a name, an equals sign and a number")
}

impl Arguments {
    pub fn execute(self, model: &dyn Model) -> Result<()> {
        let canvas = Canvas::new(&self.destination)?;
        self.destination.spare(&self.table)?;
        ensure!(self.x != self.y, Usage("--x and --y must differ".to_owned()));
        let shown = self.shown();
        let vocabulary = &vocabulary(model);
        let request = Request {
            vocabulary,
            axes: [&self.x, &self.y],
            shown: &shown,
            slice: &self.slice,
            greyed: &self.layers.grey,
            overlaid: self.layers.overlays.iter().map(|overlay| overlay.column.as_str()).collect(),
        };
        let samples = Samples::read(&self.table, &request).with_context(|| printable(self.table.display()))?;
        let advice = "; a rate or hSM may need more than the table holds, and so a --column of the scan";
        let advice = if shown.contains("rate") || shown.contains("SM") { advice } else { "" };
        let has_value = samples.points.iter().any(|point| point.has_value());
        ensure!(has_value, "no point of the table has a value of {shown}{advice}");
        for (at, condition) in self.layers.grey.iter().enumerate() {
            ensure!(
                samples.points.iter().any(|point| point.margins[at].is_some()),
                "no point tells whether {condition}"
            );
        }
        let is_numeric = Column::parse(vocabulary, &shown).is_ok_and(|own| !own.is_text());
        if let Some((first, _)) = samples.texts().filter(|_| is_numeric && !samples.has_numbers()) {
            bail!("{}: {shown} should be a number, but is `{first}`", printable(self.table.display()));
        }
        let labels = [&self.x, &self.y, &shown].map(|text| label(vocabulary, text));
        canvas.write(picture::draw(vocabulary, &samples, &labels, &self.scales, &self.layers)?)?;
        samples.tell_notes(&shown);
        Ok(())
    }

    /// As a column of `scan`.
    fn shown(&self) -> String {
        let functions = [("lifetime", &self.lifetime), ("ctau", &self.ctau), ("leading", &self.leading)];
        let applied =
            functions.into_iter().find_map(|(name, particle)| Some(format!("{name}({})", particle.as_ref()?)));
        applied.or_else(|| self.column.clone()).unwrap_or_else(|| match self.ratio.join(" ") {
            words if words.contains(['>', '→']) => format!("br({words})"),
            words => format!("br({})", (words + " ").replacen(' ', " -> ", 1).trim_end()),
        })
    }
}
