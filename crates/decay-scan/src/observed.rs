//! The columns' values at one point.

use std::cell::OnceCell;

use decay_engine::{DecayTables, Settings, Subject};
use decay_model::Catalogue;
use slha_format::Document;

use crate::cast::Cast;
use crate::column::Column;
use crate::computed::{Computed, kinematic_mass};
use crate::decays::Decays;
use crate::exclusions::{count_exclusions, exclusions};
use crate::measure::Measure;
use crate::particle::Particle;
use crate::point_rows::Value;
use crate::variable::Variable;

/// A point whose columns are wanted.
pub struct Observed<'a> {
    /// With the point's own variant of the catalogue.
    pub subject: Subject<'a>,
    /// The catalogue that has the names.
    pub catalogue: &'a Catalogue,
    /// The user's.
    pub settings: &'a Settings,
    /// The spectrum as SLHA.
    pub text: &'a str,
    /// The value of a parameter, an entry or a free name.
    pub number: &'a dyn Fn(&Variable) -> Option<f64>,
    /// The value of a [`Measure::Fraction`] for one of the catalogue's codes.
    pub fraction: &'a dyn Fn(&str, i32) -> Option<f64>,
}

type Outcome = (DecayTables, Vec<Value>, Vec<String>);

impl Observed<'_> {
    /// Computes the tables that the columns need, and no others. It returns them, a value for each column, and all notes.
    pub fn row(&self, columns: &[Column]) -> Result<Outcome, decay_engine::Error> {
        let mut settings = self.settings.clone();
        columns.iter().for_each(|column| column.prepare(self.catalogue, &mut settings));
        let parents = columns.iter().map(Column::parents).collect::<Option<Vec<_>>>();
        // A role that nobody plays leaves its column empty.
        let code = |particle: Particle| particle.file_code(self.subject, self.settings).ok();
        settings.only = parents.map(|parents| parents.into_iter().flatten().filter_map(code).collect());
        Ok(self.read(decay_engine::available_decays(self.subject, &settings)?, columns))
    }

    /// The same with the tables that the settings ask for, for columns that read none.
    pub fn row_with_tables(&self, columns: &[Column]) -> Result<Outcome, decay_engine::Error> {
        Ok(self.read(decay_engine::decays(self.subject, self.settings)?, columns))
    }

    fn read(&self, tables: DecayTables, columns: &[Column]) -> Outcome {
        let computed = Computed { subject: self.subject, settings: self.settings, tables: &tables };
        let cast = Cast::new(self.catalogue, &computed, self.text);
        let notes = tables.notes().to_vec();
        let mut row = Row { point: self, tables: &tables, cast: &cast, exclusions: OnceCell::new(), notes };
        let values = columns.iter().map(|column| row.value(column)).collect();
        let notes = row.notes;
        (tables, values, notes)
    }
}

struct Row<'a> {
    point: &'a Observed<'a>,
    tables: &'a DecayTables,
    cast: &'a Cast<'a>,
    exclusions: OnceCell<String>,
    notes: Vec<String>,
}

impl Row<'_> {
    /// It is unknown if the point lacks the particle or the entry.
    fn value(&mut self, column: &Column) -> Value {
        Value::Number(match column {
            Column::Of(particle, measure) => return self.measure(*particle, measure),
            Column::Exclusions => return Value::Text(self.exclusions().to_owned()),
            Column::Excluded(wanted) => count_exclusions(self.exclusions(), wanted),
            Column::Variable(variable) => (self.point.number)(variable).unwrap_or(f64::NAN),
            Column::Formula(formula) => formula.value(|term| self.value(term).number()),
            Column::Rate(rate) => {
                let unknown = |reason| (f64::NAN, vec![format!("A rate has no value, since {reason}")]);
                let (value, mut notes) = rate.value(self.cast).unwrap_or_else(unknown);
                notes.retain(|note| !self.notes.contains(note));
                self.notes.extend(notes);
                value
            }
        })
    }

    fn measure(&self, particle: Particle, measure: &Measure) -> Value {
        let Observed { subject, settings, fraction, .. } = *self.point;
        let code = self.cast.code(particle);
        let number = match measure {
            Measure::Mass => code.and_then(|code| kinematic_mass(subject, settings, code)),
            Measure::Fraction(name) => code.and_then(|code| fraction(name, code)),
            _ => {
                let table = code.and_then(|code| self.tables.get(subject.inputs.file_code(code)));
                return measure.of(self.cast, table.map(|table| Decays::new(subject, table)).as_ref());
            }
        };
        Value::Number(number.unwrap_or(f64::NAN))
    }

    fn exclusions(&self) -> &str {
        self.exclusions.get_or_init(|| match Document::parse(self.point.text) {
            Ok(document) => exclusions(&document, self.point.subject.inputs.notes()),
            Err(_) => String::new(),
        })
    }
}
