//! The mass spectrum, with decays as arrows.

use anyhow::{Result, ensure};
use clap::Args;
use nmssm_decay::{DecayTables, decays};

use super::axes::{Axis, Frame, Side};
use super::svg::{Anchor, PALETTE, Point, Svg};
use super::symbols::{Detail, symbol};
use super::{Draw, Subject};
use crate::compare::parse_fraction;
use crate::particles;

const FRAME: Frame = Frame { left: 115.0, right: 1135.0, top: 50.0, bottom: 690.0 };
/// The length of a level's line.
const LINE: f64 = 62.0;
const LABEL_FONT: f64 = 19.0;
const LABEL_HEIGHT: f64 = 26.0;
const HIGGS_BOSONS: [i32; 6] = [25, 35, 45, 36, 46, 37];

/// Each column's caption and colour.
const COLUMNS: [(&str, &str); 8] = [
    ("Higgs", "#666"),
    ("sleptons", PALETTE[2]),
    ("staus", "#117733"),
    ("neutralinos", PALETTE[0]),
    ("charginos", PALETTE[7]),
    ("gluino", PALETTE[4]),
    ("stop, sbottom", PALETTE[1]),
    ("squarks", PALETTE[3]),
];

fn column_of(canonical: i32) -> usize {
    match canonical % 100 {
        _ if HIGGS_BOSONS.contains(&canonical) => 0,
        11..=14 => 1,
        15 | 16 => 2,
        24 | 37 => 4,
        21 => 5,
        5 | 6 => 6,
        1..=4 => 7,
        _ => 3,
    }
}

#[derive(Args)]
#[group(skip)]
#[command(
    about = "The masses, with decays as arrows weighted by their ratios",
    after_help = "\
Example:
  nmssm-decay plot spectrum spectrum.slha --max-mass 1500 -o spectrum.svg"
)]
pub struct Arguments {
    /// Draw no arrow for a ratio below X, summed over the channels to one sparticle
    #[arg(long, value_name = "X", default_value = "0.1", value_parser = parse_fraction)]
    min_arrow: f64,
    /// Leave out heavier particles
    #[arg(long, value_name = "GEV")]
    max_mass: Option<f64>,
    /// Use a logarithmic mass axis
    #[arg(long)]
    log: bool,
}

/// Particles with one label: a single one, or light flavours of nearly one mass.
struct Level {
    symbol: String,
    column: usize,
    /// Each one's code, and the height of its line.
    members: Vec<(i32, f64)>,
}

impl Draw for Arguments {
    fn draw(&self, subject: &Subject) -> Result<Svg> {
        let tables = decays(&subject.spectrum, &subject.options)?;
        let mut masses = masses(subject, &tables);
        masses.retain(|&(_, mass)| self.max_mass.is_none_or(|most| mass <= most));
        // A light gravitino rests on the floor of a logarithmic axis.
        let massive = || masses.iter().map(|entry| entry.1).filter(|&mass| mass > 0.1);
        ensure!(massive().next().is_some(), "no particle is lighter than --max-mass");
        let low = if self.log { 0.6 * massive().fold(f64::INFINITY, f64::min) } else { 0.0 };
        let high = massive().fold(0.0, f64::max) * if self.log { 1.4 } else { 1.07 };
        let axis = Axis::new([low, high], self.log, "mass", "GeV");
        let levels = levels(subject, &masses, &axis);

        let mut svg = Svg::new(1160, 740);
        FRAME.outline(&mut svg);
        FRAME.axis(&mut svg, &axis, Side::Left);
        FRAME.ticks(&mut svg, &axis, Side::Right);
        let pairs = levels.iter().flat_map(|from| levels.iter().map(move |to| (from, to)));
        let mut arrows: Vec<_> = pairs.map(|(from, to)| (from, to, from.ratio_to(to, &tables))).collect();
        arrows.retain(|&(from, to, ratio)| ratio > 0.0 && ratio >= self.min_arrow && !std::ptr::eq(from, to));
        arrows.sort_by(|a, b| a.2.total_cmp(&b.2));
        for (from, to, ratio) in arrows {
            // Arrows leave and arrive on the side of their other end, so that they fan out.
            let lean = (to.column as f64 - from.column as f64) * LINE / 11.0;
            let (shifts, bend) = if from.column == to.column {
                let away = -label_side(from.column);
                ([0.3 * LINE * away; 2], away * (0.2 * (to.y() - from.y())).min(45.0))
            } else {
                ([lean, -lean], 0.0)
            };
            let ends = [(from.x() + shifts[0], from.y()), (to.x() + shifts[1], to.y())];
            arrow(&mut svg, ends, bend, ratio, COLUMNS[from.column].1);
        }
        (0..COLUMNS.len()).for_each(|column| draw_column(&mut svg, column, &levels));
        legend(&mut svg);
        Ok(svg)
    }
}

/// The Higgs bosons and the sparticles by the spectrum's own codes, lightest first.
fn masses(Subject { spectrum, options, .. }: &Subject, tables: &DecayTables) -> Vec<(i32, f64)> {
    let higgs_bosons = HIGGS_BOSONS.into_iter().filter_map(|canonical| {
        let (code, mass) = (spectrum.file_code(canonical), spectrum.mass(canonical)?);
        Some((code, options.masses.iter().rfind(|given| given.0 == code).map_or(mass, |given| given.1)))
    });
    let mut masses: Vec<_> = higgs_bosons.chain(tables.tables().iter().map(|table| (table.code, table.mass))).collect();
    masses.sort_by(|a, b| a.1.total_cmp(&b.1));
    masses
}

fn levels(Subject { spectrum, .. }: &Subject, masses: &[(i32, f64)], axis: &Axis) -> Vec<Level> {
    let mut levels: Vec<Level> = Vec::new();
    for &(code, mass) in masses {
        let symbol = symbol(particles::name(spectrum, code), Detail::Level);
        let y = FRAME.point(0.0, axis.fraction(mass).max(0.0)).1;
        match levels.iter_mut().find(|level| level.symbol == symbol && level.y() - y < 0.5 * LABEL_HEIGHT) {
            Some(level) => level.members.push((code, y)),
            None => {
                let column = column_of(spectrum.canonical_code(code));
                levels.push(Level { symbol, column, members: vec![(code, y)] });
            }
        }
    }
    // Light flavours that lie apart are told apart.
    let symbols: Vec<String> = levels.iter().map(|level| level.symbol.clone()).collect();
    for level in &mut levels {
        let is_ambiguous = symbols.iter().filter(|&symbol| *symbol == level.symbol).count() > 1;
        if let Some(first) = level.members.iter().map(|member| member.0).min().filter(|_| is_ambiguous) {
            level.symbol = symbol(particles::name(spectrum, first).trim_end_matches('-'), Detail::Exact);
        }
    }
    levels
}

/// The middle of a column's lines.
fn column_x(column: usize) -> f64 {
    FRAME.point((column as f64 + 0.8) / (COLUMNS.len() as f64 + 0.6), 0.0).0
}

/// −1 for the left and 1 for the right: the side where a column has fewer arrows.
fn label_side(column: usize) -> f64 {
    if column < 3 { -1.0 } else { 1.0 }
}

impl Level {
    fn x(&self) -> f64 {
        column_x(self.column)
    }

    fn y(&self) -> f64 {
        self.members.iter().map(|member| member.1).sum::<f64>() / self.members.len() as f64
    }

    /// The mean over the members of their ratio to any member of `other`.
    fn ratio_to(&self, other: &Level, tables: &DecayTables) -> f64 {
        let channels = self.members.iter().filter_map(|member| tables.get(member.0)).flat_map(|table| &table.channels);
        let arriving = channels.filter(|channel| other.members.iter().any(|to| to.0 == channel.daughters()[0].abs()));
        arriving.map(|channel| channel.ratio).sum::<f64>() / self.members.len() as f64
    }
}

fn draw_column(svg: &mut Svg, column: usize, levels: &[Level]) {
    let ((caption, colour), x) = (COLUMNS[column], column_x(column));
    let levels: Vec<&Level> = levels.iter().filter(|level| level.column == column).collect();
    let (side, fill) = (label_side(column), format!(r#"fill="{colour}""#));
    let (end, anchor) = (x + 0.5 * LINE * side, if side < 0.0 { Anchor::End } else { Anchor::Start });
    svg.text((x, FRAME.bottom + 24.0), 17.0, Anchor::Middle, caption, &fill);
    for (level, label_y) in levels.iter().zip(spread(levels.iter().map(|level| level.y()).collect())) {
        level.members.iter().for_each(|&(_, y)| svg.line(&[(end - LINE * side, y), (end, y)], colour, 3.0, ""));
        if (label_y - level.y()).abs() > 5.0 {
            svg.line(&[(end + side, level.y()), (end + 11.0 * side, label_y)], colour, 0.8, "");
        }
        for style in [r#"fill="white" stroke="white" stroke-width="5" stroke-linejoin="round""#, &fill] {
            svg.text((end + 13.0 * side, label_y - 1.0), LABEL_FONT, anchor, &level.symbol, style);
        }
    }
}

/// Moves labels, given from the bottom up, apart until none overlaps another or the frame.
fn spread(mut heights: Vec<f64>) -> Vec<f64> {
    for _ in 0..100 {
        for at in 1..heights.len() {
            let overlap = (LABEL_HEIGHT - (heights[at - 1] - heights[at])).max(0.0);
            heights[at - 1] += 0.5 * overlap;
            heights[at] -= 0.5 * overlap;
        }
        heights.iter_mut().for_each(|y| *y = y.clamp(FRAME.top + 16.0, FRAME.bottom - 14.0));
    }
    heights
}

/// Its middle is pulled `bend` to the right.
fn arrow(svg: &mut Svg, [from, to]: [Point; 2], bend: f64, ratio: f64, colour: &str) {
    let (width, control) = (0.6 + 4.4 * ratio, (0.5 * (from.0 + to.0) + bend, 0.5 * (from.1 + to.1)));
    let length = (to.0 - control.0).hypot(to.1 - control.1).max(1e-3);
    let head = (8.0 + 1.6 * width).min(2.0 * length);
    let along = ((to.0 - control.0) / length, (to.1 - control.1) / length);
    let neck = (to.0 - head * along.0, to.1 - head * along.1);
    let barb = |side: f64| (neck.0 + side * head * along.1, neck.1 - side * head * along.0);
    svg.element(format_args!(r#"<g class="arrow" opacity="{:.2}">"#, 0.3 + 0.45 * ratio));
    let path = format!("M{:.1} {:.1}Q{:.1} {:.1} {:.1} {:.1}", from.0, from.1, control.0, control.1, neck.0, neck.1);
    svg.element(format_args!(r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.1}"/>"#));
    svg.area(&[to, barb(0.4), barb(-0.4)], colour, "");
    svg.element("</g>");
}

fn legend(svg: &mut Svg) {
    let (left, y) = (FRAME.right - 375.0, FRAME.top - 22.0);
    svg.text((left - 14.0, y), 16.0, Anchor::End, "branching ratio", "");
    for (place, ratio) in [(0.0, 0.1), (1.0, 0.5), (2.0, 1.0)] {
        let x = left + 130.0 * place;
        arrow(svg, [(x, y), (x + 58.0, y)], 0.0, ratio, "#444");
        svg.text((x + 65.0, y), 16.0, Anchor::Start, &format!("{:.0}%", 100.0 * ratio), "");
    }
}
