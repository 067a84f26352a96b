//! Where the levels of a spectrum stand. Those of one group whose labels would collide stand side by side.

use decay_model::{Catalogue, State};

use super::sizes::{FRAME, LABEL_FONT};
use crate::plot::svg::{PALETTE, Point, text_width};
use crate::plot::symbols::level_symbol;

const LABEL_HEIGHT: f64 = 27.0;
/// The length of a line in a column with one lane, and in one with more.
const LINES: [f64; 2] = [62.0, 34.0];
const LEAST_FRAME_WIDTH: f64 = 560.0;
const COLOURS: [&str; 8] = ["#666", PALETTE[2], "#117733", PALETTE[0], PALETTE[7], PALETTE[4], PALETTE[1], PALETTE[3]];

/// The levels of one declared group.
pub struct Column {
    pub caption: &'static str,
    pub colour: &'static str,
    pub middle: f64,
    pub levels: Vec<Level>,
}

/// Particles with one label: a single one, or light flavours of nearly one mass.
pub struct Level {
    pub symbol: String,
    /// Each one, with the height of its line.
    pub members: Vec<(State, f64)>,
    /// The middle of the lines.
    pub x: f64,
    pub length: f64,
    /// Where the symbol starts.
    pub label: Point,
}

impl Level {
    pub fn y(&self) -> f64 {
        self.members.iter().map(|member| member.1).sum::<f64>() / self.members.len() as f64
    }
}

/// `heights` goes from the lightest particle up. The result has the frame's right edge too.
pub fn columns(catalogue: &Catalogue, heights: &[(State, f64)]) -> (Vec<Column>, f64) {
    let group = |state: State| catalogue.particle(state).labels.group;
    let mut groups: Vec<_> = heights.iter().filter_map(|member| group(member.0)).collect();
    groups.sort_unstable();
    groups.dedup();
    let least_width = LEAST_FRAME_WIDTH / groups.len() as f64;
    let mut left = FRAME.left + 20.0;
    let column = |own @ (order, caption): (usize, &'static str)| {
        let mut levels = levels(catalogue, heights.iter().copied().filter(|member| group(member.0) == Some(own)));
        let used = place(&mut levels);
        let width = (used.max(text_width(caption, 17.0)) + 22.0).max(least_width);
        let start = left + 0.5 * (width - used);
        levels.iter_mut().for_each(|level| (level.x, level.label.0) = (level.x + start, level.label.0 + start));
        left += width;
        Column { caption, colour: COLOURS[order % COLOURS.len()], middle: left - 0.5 * width, levels }
    };
    let columns = groups.into_iter().map(column).collect();
    (columns, left + 10.0)
}

fn levels(catalogue: &Catalogue, members: impl Iterator<Item = (State, f64)>) -> Vec<Level> {
    let mut levels: Vec<Level> = Vec::new();
    for (state, y) in members {
        let symbol = level_symbol(catalogue, state, true);
        match levels.iter_mut().find(|level| level.symbol == symbol && level.y() - y < 0.5 * LABEL_HEIGHT) {
            Some(level) => level.members.push((state, y)),
            None => levels.push(Level { symbol, members: vec![(state, y)], x: 0.0, length: 0.0, label: (0.0, 0.0) }),
        }
    }
    // Light flavours that lie apart are told apart.
    let symbols: Vec<String> = levels.iter().map(|level| level.symbol.clone()).collect();
    for level in &mut levels {
        let is_ambiguous = symbols.iter().filter(|&symbol| *symbol == level.symbol).count() > 1;
        if let Some(first) = level.members.iter().map(|member| member.0).min().filter(|_| is_ambiguous) {
            level.symbol = level_symbol(catalogue, first, false);
        }
    }
    levels
}

/// Puts each level, from the lightest up, into the first lane that has room for its label. Returns the width used.
fn place(levels: &mut [Level]) -> f64 {
    let mut tops: Vec<f64> = Vec::new();
    let mut lane = |level: &Level| {
        let lane = tops.iter().position(|top| top - level.y() >= LABEL_HEIGHT).unwrap_or(tops.len());
        tops.resize(tops.len().max(lane + 1), 0.0);
        tops[lane] = level.y();
        lane as f64
    };
    let lanes: Vec<f64> = levels.iter().map(&mut lane).collect();
    let length = LINES[usize::from(tops.len() > 1)];
    let label_width = levels.iter().map(|level| text_width(&level.symbol, LABEL_FONT)).fold(0.0, f64::max);
    let pitch = length + label_width + 8.0;
    for (level, lane) in levels.iter_mut().zip(lanes) {
        (level.x, level.length) = (lane * pitch + 0.5 * length, length);
        level.label = (lane * pitch + length + 5.0, (level.y() - 1.0).min(FRAME.bottom - 14.0));
    }
    pitch * tops.len() as f64
}
