//! The axes and the colour scale of a plane, and its contours' levels.

use clap::{Args, ValueEnum};

use super::label::Label;
use crate::messages::Usage;
use crate::plot::axes::Axis;

#[derive(Args)]
#[command(next_help_heading = "Scales")]
pub struct Scales {
    /// [default: log if the points are spaced so]
    #[arg(long, value_name = "KIND")]
    x_scale: Option<Kind>,
    /// [default: likewise]
    #[arg(long, value_name = "KIND")]
    y_scale: Option<Kind>,
    /// [default: log for a lifetime or a width that spans a decade]
    #[arg(long, value_name = "KIND")]
    colour_scale: Option<Kind>,
    /// The ends of the colour bar
    #[arg(long, value_name = "LOW:HIGH", value_parser = parse_ends, allow_hyphen_values = true)]
    range: Option<[f64; 2]>,
    /// The contours' levels; with no list, none are drawn [default: the colour bar's numbers]
    #[arg(long, value_name = "X,Y,..", value_delimiter = ',', num_args = 0.., allow_negative_numbers = true)]
    contours: Option<Vec<f64>>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    Linear,
    Log,
}

/// Below this fraction of the largest value, a logarithmic scale for ratios ends.
const LEAST_SHOWN: f64 = 1e-6;

fn parse_ends(text: &str) -> Result<[f64; 2], &'static str> {
    let ends = text.split_once(':').and_then(|(low, high)| low.parse::<f64>().ok().zip(high.parse::<f64>().ok()));
    let ends = ends.filter(|(low, high)| low < high && (high - low).is_finite());
    ends.map(Into::into).ok_or("expected two numbers, the lower first, as in 0:0.5")
}

impl Scales {
    /// `values` are sorted and distinct.
    pub fn axis(&self, dimension: usize, values: &[f64], label: &Label) -> Result<Axis, Usage> {
        let (name, kind) = [("x", self.x_scale), ("y", self.y_scale)][dimension];
        let &[low, .., high] = values else {
            return Err(Usage(format!("--{name} has one value in all points; for one varied name, use `plot sweep`")));
        };
        let middle = 0.5 * (values[(values.len() - 1) / 2] + values[values.len() / 2]);
        let looks_log = low > 0.0 && high > 3.0 * low && middle < 0.5 * ((low * high).sqrt() + 0.5 * (low + high));
        let is_log = kind.map_or(looks_log, |kind| kind == Kind::Log);
        if is_log && low <= 0.0 {
            let low = decay_scan::parts::number(low);
            return Err(Usage(format!("--{name}-scale log needs positive values, and the least is {low}")));
        }
        Ok(Axis::new([low, high], is_log, &label.quantity, &label.unit))
    }

    /// `values` are sorted, and there is at least one.
    pub fn colours(&self, values: &[f64], label: &Label) -> Result<Axis, Usage> {
        let (least, most) = (values[0], values[values.len() - 1]);
        let least_positive = values.iter().copied().find(|&value| value > 0.0).unwrap_or(0.0);
        let [from, to] = self.range.unwrap_or([least_positive, most]);
        let spans_decade = label.is_wide && from > 0.0 && to > 10.0 * from;
        let is_log = self.colour_scale.map_or(spans_decade, |kind| kind == Kind::Log);
        let [low, high] = self.range.unwrap_or(match is_log {
            true if label.is_wide => [least_positive, most],
            true => [least_positive.max(LEAST_SHOWN * most), most],
            false => [least, most],
        });
        if is_log && low <= 0.0 {
            return Err(Usage("--colour-scale log needs positive values".to_owned()));
        }
        let ends = match high - low {
            spread if spread > 1e-9 * high.abs() => [low, high],
            _ if high == 0.0 => [0.0, 1.0],
            _ => [low - 0.1 * low.abs(), high + 0.1 * high.abs()],
        };
        Ok(Axis::new(ends, is_log, &label.quantity, &label.unit))
    }

    /// Each level with its label.
    pub fn contours(&self, colours: &Axis) -> Vec<(f64, String)> {
        let levels = self.contours.clone().unwrap_or_else(|| {
            let inner =
                colours.major_ticks().into_iter().filter(|&level| (0.01..0.99).contains(&colours.fraction(level)));
            inner.collect()
        });
        levels.into_iter().map(|level| (level, crate::plot::svg::short_number(level))).collect()
    }
}
