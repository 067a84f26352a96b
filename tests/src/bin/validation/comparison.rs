//! Our widths against those of the reference points, by class of channel.

use std::collections::{BTreeMap, BTreeSet};

use nmssm_decay::Channel;
use nmssm_decay_tests::{ByChannel, Key, Point, key, points, totals};
use slha_format::Document;

use crate::classes::{Samples, class, kind, median};

/// The least ratio of a channel that is compared with CalcHEP.
const LEAST_TREE_RATIO: f64 = 1e-4;
/// The same for the other comparisons.
const LEAST_RATIO: f64 = 0.01;

/// The differences from one of the two older programs.
#[derive(Default)]
struct Program {
    /// Their width over ours, less 1. It is −1 where they lack the channel, and infinite where we do.
    widths: Samples,
    /// Their QCD factor, less ours.
    factors: Samples,
}

#[derive(Default)]
pub struct Comparison {
    calchep: Samples,
    nmsdecay: Program,
    sdecay: Program,
}

/// Fewer kinds, for shorter tables.
fn group(code: i32) -> &'static str {
    match kind(code) {
        "N" | "C" => "ino",
        "stop" | "sbottom" => "stop/sbottom",
        "W" | "Z" => "W/Z",
        "H" | "A" | "H±" => "Higgs",
        other => other,
    }
}

fn add(samples: &mut Samples, channel: &Key, value: f64) {
    let has_gravitino = channel.1.contains(&1000039);
    let name = if has_gravitino { "any → gravitino X".to_owned() } else { class(channel, group) };
    samples.entry(name).or_default().push(value);
}

/// The partial widths of the sparticles in a program's own output.
fn shipped(point: &Point, file: &str) -> ByChannel {
    let text = point.read(file);
    let tables = Document::parse(&text).and_then(|document| document.decay_tables()).expect("it has decay tables");
    let mut widths = ByChannel::new();
    for table in tables.iter().filter(|table| table.parent > 1000000) {
        for channel in &table.channels {
            *widths.entry(key(table.parent, &channel.daughters)).or_default() += channel.ratio * table.width;
        }
    }
    widths
}

/// The channels with at least this share of their parent's width.
fn leading(widths: &ByChannel, least: f64) -> BTreeSet<&Key> {
    let totals = totals(widths);
    widths.iter().filter(|&(key, &width)| width > least * totals[&key.0]).map(|(key, _)| key).collect()
}

impl Program {
    fn add(&mut self, point: &Point, file: &str, ours: &BTreeMap<Key, Channel>) {
        let widths: ByChannel = ours.iter().map(|(key, channel)| (key.clone(), channel.width)).collect();
        let theirs = shipped(point, file);
        for &channel in leading(&widths, LEAST_RATIO).union(&leading(&theirs, LEAST_RATIO)) {
            let [ours, theirs] = [&widths, &theirs].map(|widths| widths.get(channel).copied().unwrap_or(0.0));
            add(&mut self.widths, channel, theirs / ours - 1.0);
        }
        let (tree, factors) = (point.reference("tree"), point.reference("qcd_factor"));
        for channel in leading(&tree, LEAST_RATIO) {
            if let Some(factor) = factors.get(channel).filter(|&factor| (factor - 1.0).abs() < 0.5) {
                add(&mut self.factors, channel, factor - ours[channel].width / ours[channel].tree);
            }
        }
    }
}

impl Comparison {
    pub fn new() -> Self {
        let mut all = Self::default();
        for (model, file) in [("nmssm", "nmsdecay.slha"), ("mssm", "sdecay.slha")] {
            for point in points(model) {
                // Tight enough for the integration to move no printed digit.
                let tables = point.tables(|options| options.tolerance = 1e-6);
                let channels = tables.tables().iter().flat_map(|t| t.channels.iter().map(|channel| (t.code, *channel)));
                let ours: BTreeMap<_, _> = channels.map(|(parent, c)| (key(parent, c.daughters()), c)).collect();
                if model == "mssm" {
                    all.sdecay.add(&point, file, &ours);
                    continue;
                }
                let tree = point.reference("tree");
                for channel in leading(&tree, LEAST_TREE_RATIO) {
                    add(&mut all.calchep, channel, tree[channel] / ours.get(channel).map_or(0.0, |c| c.tree) - 1.0);
                }
                if point.folder.join(file).exists() {
                    all.nmsdecay.add(&point, file, &ours);
                }
            }
        }
        all
    }

    /// The name and the Markdown of each table.
    pub fn tables(&self) -> [(&'static str, String); 2] {
        let widths = [
            Column { samples: &self.calchep, heads: &["CalcHEP", "worst"], cells: bound },
            Column { samples: &self.nmsdecay.widths, heads: &["NMSDECAY", "median", "worst", "absent"], cells: spread },
            Column { samples: &self.sdecay.widths, heads: &["SDECAY", "median", "worst", "absent"], cells: spread },
        ];
        let factors = [
            Column { samples: &self.nmsdecay.factors, heads: &["NMSDECAY", "median", "worst"], cells: gaps },
            Column { samples: &self.sdecay.factors, heads: &["SDECAY", "median", "worst"], cells: gaps },
        ];
        [("widths", markdown(&widths)), ("factors", markdown(&factors))]
    }
}

/// The cells that one program has in each row.
struct Column<'a> {
    samples: &'a Samples,
    heads: &'a [&'a str],
    cells: fn(&[f64]) -> Vec<String>,
}

fn markdown(columns: &[Column]) -> String {
    let row = |first: &str, cells: Vec<String>| format!("| {first} | {} |\n", cells.join(" | "));
    let heads: Vec<String> = columns.iter().flat_map(|column| column.heads).map(|&head| head.into()).collect();
    let mut text = row("Class", heads.clone()) + &row("---", vec!["--:".into(); heads.len()]);
    let names = columns.iter().flat_map(|column| column.samples.keys());
    for (_, name) in names.map(|name| (name.split(' ').count(), name)).collect::<BTreeSet<_>>() {
        let cells = |column: &Column| {
            let mut cells = column.samples.get(name).map_or(Vec::new(), |values| (column.cells)(values));
            cells.resize(column.heads.len(), String::new());
            cells
        };
        text += &row(name, columns.iter().flat_map(cells).collect());
    }
    text
}

fn sizes(values: impl Iterator<Item = f64>) -> Vec<f64> {
    values.map(f64::abs).collect()
}

fn worst(sizes: &[f64]) -> f64 {
    sizes.iter().copied().max_by(f64::total_cmp).unwrap_or(0.0)
}

/// The count, and the next power of ten above the differences. The references have seven digits.
fn bound(values: &[f64]) -> Vec<String> {
    let exponent = worst(&sizes(values.iter().copied())).log10().ceil().max(-5.0);
    vec![values.len().to_string(), format!("1e{exponent}")]
}

fn gaps(values: &[f64]) -> Vec<String> {
    let sizes = sizes(values.iter().copied());
    vec![values.len().to_string(), format!("{:.3}", median(&sizes)), format!("{:.3}", worst(&sizes))]
}

fn spread(values: &[f64]) -> Vec<String> {
    let percent = |size: f64| match size {
        ..0.1 => format!("{:.1}%", 100.0 * size),
        ..9.0 => format!("{:.0}%", 100.0 * size),
        _ => format!("×{:.0e}", 1.0 + size),
    };
    let count = |absent: f64| values.iter().filter(|&&value| value == absent).count();
    let shared = sizes(values.iter().copied().filter(|&value| value != -1.0 && value != f64::INFINITY));
    let [median, worst] =
        [median, worst].map(|of| if shared.is_empty() { String::new() } else { percent(of(&shared)) });
    let absent = match [count(-1.0), count(f64::INFINITY)] {
        [0, 0] => String::new(),
        [theirs, ours] => format!("{theirs}, {ours}"),
    };
    vec![shared.len().to_string(), median, worst, absent]
}
