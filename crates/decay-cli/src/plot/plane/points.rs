//! The rows of a scan table, gathered into points. They may come in any order.

use std::collections::HashMap;

use decay_cascade::Table;
use decay_engine::{Role, names};
use decay_model::Catalogue;
use decay_scan::parts::{Calculation, Cast, Column, Decays, Field, Measure, Particle, Value, count_exclusions, number};

use super::header::Series;

/// One row, in the columns that a plane reads.
pub struct Row<'a> {
    /// A cell for each series, of which only the stored ones count.
    pub cells: &'a [Field<'a>],
    pub failure: &'a str,
    pub notes: &'a str,
    pub exclusions: &'a str,
    /// The cells of [`CHANNEL_COLUMNS`](super::header::CHANNEL_COLUMNS), or none if each row is a point.
    pub channel: &'a [Field<'a>],
}

#[derive(Default)]
pub struct Point {
    pub is_refused: bool,
    notes: String,
    exclusions: String,
    /// For each series, its cell if it is stored.
    stored: Vec<Value>,
    /// The tables that a series needs, by the catalogue's code. Their daughters have the file's codes.
    tables: Vec<(i32, Decays)>,
    /// The file's code and the catalogue's, where they differ. The parents' names tell how.
    renumbered: Vec<(i32, i32)>,
}

pub struct Points<'a> {
    catalogue: &'a Catalogue,
    series: &'a [Series],
    points: Vec<Point>,
    /// Where the point with each name and stored cells is. Two tables that were joined may repeat a name.
    places: HashMap<String, usize>,
    /// The catalogue's code for each name of a parent.
    codes: HashMap<String, Option<i32>>,
}

impl<'a> Points<'a> {
    pub fn new(catalogue: &'a Catalogue, series: &'a [Series]) -> Self {
        Self { catalogue, series, points: Vec::new(), places: HashMap::new(), codes: HashMap::new() }
    }

    pub fn add(&mut self, row: &Row) {
        let stored = row.cells.iter().zip(self.series).filter(|(_, series)| series.stored().is_some());
        let at = match row.channel.first() {
            Some(name) => {
                let key = stored.fold(written(name), |key, (cell, _)| key + "\n" + &written(cell));
                *self.places.entry(key).or_insert(self.points.len())
            }
            None => self.points.len(),
        };
        if at == self.points.len() {
            let value = |cell: &Field| cell.number().map_or_else(|| Value::Text(cell.text().to_owned()), Value::Number);
            self.points.push(Point { stored: row.cells.iter().map(value).collect(), ..Point::default() });
        }
        let point = &mut self.points[at];
        point.is_refused |= !row.failure.is_empty();
        if !row.notes.is_empty() {
            row.notes.clone_into(&mut point.notes);
        }
        if !row.exclusions.is_empty() {
            row.exclusions.clone_into(&mut point.exclusions);
        }
        self.add_channel(at, row.channel);
    }

    fn add_channel(&mut self, at: usize, cells: &[Field]) {
        let [_, parent, name, mass, width, ratio, daughters @ ..] = cells else { return };
        let (Some(parent), Some(mass), Some(width)) = (parent.number(), mass.number(), width.number()) else { return };
        let file_code = parent as i32;
        let code = self.code_of(name.text()).unwrap_or(file_code);
        let point = &mut self.points[at];
        if code != file_code && !point.renumbered.contains(&(file_code, code)) {
            point.renumbered.push((file_code, code));
        }
        if !self.series.iter().any(|series| needs_table(series, code)) {
            return;
        }
        let at = point.tables.iter().position(|table| table.0 == code).unwrap_or_else(|| {
            point.tables.push((code, Decays { mass, width, channels: Vec::new() }));
            point.tables.len() - 1
        });
        let Some(ratio) = ratio.number() else { return };
        let daughters = daughters.iter().filter_map(|code| Some(code.number()? as i32)).collect();
        let channel = (daughters, ratio);
        let channels = &mut point.tables[at].1.channels;
        if !channels.contains(&channel) {
            channels.push(channel);
        }
    }

    fn code_of(&mut self, name: &str) -> Option<i32> {
        if !self.codes.contains_key(name) {
            let code = names::find(self.catalogue, name).map(|state| self.catalogue.code(state));
            self.codes.insert(name.to_owned(), code);
        }
        self.codes[name]
    }

    pub fn finish(self) -> Vec<Point> {
        self.points
    }
}

/// A rate, a role or a group depends on every table.
fn needs_table(series: &Series, code: i32) -> bool {
    let Series::Derived(column) = series else { return false };
    match column {
        Column::Of(_, Measure::Ratio(wanted)) if wanted.daughters().iter().any(|own| own.code().is_none()) => true,
        Column::Of(Particle::Named(wanted), _) => *wanted == code,
        _ => true,
    }
}

/// What the rows of one point tell of its particles.
struct Stored<'a>(&'a Catalogue, &'a Point);

impl Calculation for Stored<'_> {
    fn table(&self, code: i32) -> Option<Table> {
        self.1.decays(code).map(|Decays { width, channels, .. }| Table::new(width, channels))
    }

    fn role(&self, role: Role) -> Option<i32> {
        role.by_mass(self.0, |code| Some(self.1.tables.iter().find(|table| table.0 == code)?.1.mass))
    }
}

fn written(cell: &Field) -> String {
    cell.number().map_or_else(|| cell.text().to_owned(), number)
}

impl Point {
    /// The value of the series with this number.
    pub fn value(&self, catalogue: &Catalogue, series: &Series, at: usize) -> Value {
        match (series, &self.stored[at]) {
            (Series::Stored(_, convert), Value::Number(number)) => Value::Number(convert(*number)),
            (Series::Stored(..), text) => text.clone(),
            (Series::Excluded(wanted), _) => Value::Number(count_exclusions(&self.exclusions, wanted)),
            (Series::Derived(column), _) => self.derive(catalogue, column),
        }
    }

    /// A rate that a missing table would cut short has no value.
    fn derive(&self, catalogue: &Catalogue, column: &Column) -> Value {
        let stored = Stored(catalogue, self);
        let cast = Cast::new(catalogue, &stored, "");
        match column {
            Column::Of(particle, measure) => {
                measure.of(&cast, cast.code(*particle).and_then(|code| self.decays(code)).as_ref())
            }
            Column::Rate(rate) => match rate.value(&cast) {
                Ok((value, notes)) if notes.is_empty() => Value::Number(value),
                _ => Value::Number(f64::NAN),
            },
            _ => Value::Number(f64::NAN),
        }
    }

    /// Whether the series is about the decays of a particle that has none here.
    pub fn is_stable(&self, catalogue: &Catalogue, series: &Series) -> bool {
        let Series::Derived(Column::Of(particle, measure)) = series else { return false };
        *measure != Measure::Mass
            && self.derive(catalogue, &Column::Of(*particle, Measure::Width)) == Value::Number(0.0)
    }

    /// The two layouts join them in different ways.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.lines().flat_map(|line| line.split(" | ")).map(str::trim).filter(|note| !note.is_empty())
    }

    /// In the catalogue's codes.
    fn decays(&self, code: i32) -> Option<Decays> {
        let mut decays = self.tables.iter().find(|table| table.0 == code)?.1.clone();
        for daughter in decays.channels.iter_mut().flat_map(|channel| &mut channel.0) {
            if let Some((_, code)) = self.renumbered.iter().find(|pair| pair.0 == daughter.saturating_abs()) {
                *daughter = daughter.signum() * code;
            }
        }
        Some(decays)
    }
}
