//! The mass spectrum, with decays as arrows.

mod layout;
mod scale;
mod sizes;

use anyhow::{Context, Result};
use clap::Args;
use decay_engine::{DecayTables, Subject};
use decay_model::State;
use decay_scan::parts::kinematic_mass;

use self::layout::{Column, Level};
use self::scale::Scale;
use self::sizes::{FRAME, HEIGHT, LABEL_FONT};
use super::axes::Frame;
use super::svg::{Anchor, Point, Svg};
use crate::model::Loaded;
use crate::numbers::parse_fraction;

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    /// Draw no arrow for a ratio below X, summed over the channels to one particle
    #[arg(long, value_name = "X", default_value = "0.1", value_parser = parse_fraction)]
    min_arrow: f64,
    /// Leave out heavier particles
    #[arg(long, value_name = "GEV")]
    max_mass: Option<f64>,
    /// Use a logarithmic mass axis
    #[arg(long)]
    log: bool,
    /// Do not cut long empty stretches out of the mass axis
    #[arg(long, conflicts_with = "log")]
    unbroken: bool,
}

impl Arguments {
    pub fn draw(&self, loaded: &Loaded) -> Result<Svg> {
        let (subject, tables) = (loaded.labelled(), loaded.decays()?);
        let mut masses = masses(loaded, &tables);
        masses.retain(|&(_, mass)| self.max_mass.is_none_or(|most| mass <= most));
        let values: Vec<f64> = masses.iter().map(|own| own.1).collect();
        let scale = if self.log { Scale::logarithmic(&values) } else { Scale::linear(&values, !self.unbroken) };
        let scale = scale.context("no massive particle is lighter than --max-mass")?;
        let heights: Vec<_> = masses.iter().map(|&(state, mass)| (state, scale.height(mass))).collect();
        let (columns, right) = layout::columns(subject.catalogue, &heights);

        let (mut svg, frame) = (Svg::new(right as u32 + 25, HEIGHT), Frame { right, ..FRAME });
        scale.draw(&mut svg, right);
        self.draw_arrows(&mut svg, &columns, |from, to| ratio(subject, &tables, from, to));
        columns.iter().for_each(|column| draw_column(&mut svg, column));
        legend(&mut svg, frame);
        Ok(svg)
    }

    fn draw_arrows(&self, svg: &mut Svg, columns: &[Column], ratio: impl Fn(&Level, &Level) -> f64) {
        let levels = || columns.iter().flat_map(|column| column.levels.iter().map(move |level| (column, level)));
        let pairs = levels().flat_map(|from| levels().map(move |to| (from, to)));
        let mut arrows: Vec<_> = pairs.map(|(from, to)| (from, to, ratio(from.1, to.1))).collect();
        arrows.retain(|&(from, to, ratio)| ratio > 0.0 && ratio >= self.min_arrow && !std::ptr::eq(from.1, to.1));
        arrows.sort_by(|a, b| a.2.total_cmp(&b.2));
        for ((column, from), (other, to), ratio) in arrows {
            // Arrows leave and arrive on the side of their other end, so that they fan out.
            let lean = ((to.x - from.x) / 1400.0).clamp(-0.4, 0.4);
            let ends = [(from.x + lean * from.length, from.y()), (to.x - lean * to.length, to.y())];
            let (across, down) = ((to.x - from.x).abs(), to.y() - from.y());
            // A steep one within a column bows so as not to hide others, and a flat one dips under the labels.
            let bend = match std::ptr::eq(column, other) {
                _ if down < 0.15 * across + 12.0 => (0.0, (34.0 + 0.08 * across).min(1.6 * (FRAME.bottom - to.y()))),
                true => (-(0.3 * down).min(70.0), 0.0),
                false => (0.0, 0.0),
            };
            arrow(svg, ends, bend, ratio, column.colour);
        }
    }
}

/// The particles that the model puts in a group, lightest first.
fn masses(loaded: &Loaded, tables: &DecayTables) -> Vec<(State, f64)> {
    let subject @ Subject { catalogue, inputs } = loaded.labelled();
    let grouped = catalogue.particles.iter().filter(|particle| particle.labels.group.is_some());
    let present = grouped.filter_map(|particle| match tables.get(inputs.file_code(particle.code)) {
        Some(table) => Some((particle.state, table.mass)),
        None if particle.is_optional => None,
        None => Some((particle.state, kinematic_mass(subject, &loaded.settings, particle.code)?)),
    });
    let mut masses: Vec<_> = present.collect();
    masses.sort_by(|a, b| a.1.total_cmp(&b.1));
    masses
}

/// The mean over one level's members of their ratio to any member of the other, as the first daughter.
fn ratio(Subject { catalogue, inputs }: Subject, tables: &DecayTables, from: &Level, to: &Level) -> f64 {
    let code = |member: &(State, f64)| inputs.file_code(catalogue.code(member.0));
    let channels = from.members.iter().filter_map(|member| tables.get(code(member))).flat_map(|table| &table.channels);
    let targets: Vec<i32> = to.members.iter().map(code).collect();
    let arriving = channels.filter(|channel| targets.contains(&channel.daughters()[0].abs()));
    arriving.map(|channel| channel.ratio).sum::<f64>() / from.members.len() as f64
}

fn draw_column(svg: &mut Svg, Column { caption, colour, middle, levels }: &Column) {
    let fill = format!(r#"fill="{colour}""#);
    svg.text((*middle, FRAME.bottom + 24.0), 17.0, Anchor::Middle, caption, &fill);
    for level in levels {
        let ends = [-0.5, 0.5].map(|side| level.x + side * level.length);
        level.members.iter().for_each(|&(_, y)| svg.line(&ends.map(|x| (x, y)), colour, 3.0, ""));
    }
    for Level { symbol, label, .. } in levels {
        for style in [r#"fill="white" stroke="white" stroke-width="5" stroke-linejoin="round""#, &fill] {
            svg.text(*label, LABEL_FONT, Anchor::Start, symbol, style);
        }
    }
}

/// Its middle is pulled by `bend`.
fn arrow(svg: &mut Svg, [from, to]: [Point; 2], bend: Point, ratio: f64, colour: &str) {
    let (width, control) = (0.6 + 4.4 * ratio, (0.5 * (from.0 + to.0) + bend.0, 0.5 * (from.1 + to.1) + bend.1));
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

fn legend(svg: &mut Svg, frame: Frame) {
    let (left, y) = (frame.right - 375.0, frame.top - 22.0);
    svg.text((left - 14.0, y), 16.0, Anchor::End, "branching ratio", "");
    for (place, ratio) in [(0.0, 0.1), (1.0, 0.5), (2.0, 1.0)] {
        let x = left + 130.0 * place;
        arrow(svg, [(x, y), (x + 58.0, y)], (0.0, 0.0), ratio, "#444");
        svg.text((x + 65.0, y), 16.0, Anchor::Start, &format!("{:.0}%", 100.0 * ratio), "");
    }
}
