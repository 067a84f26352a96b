//! The columns' values at one point.

use std::cell::OnceCell;

use decay_engine::{DecayTables, Error, Settings, Subject, available_decays};
use decay_model::Catalogue;
use slha_format::Document;

use crate::cast::Cast;
use crate::column::Column;
use crate::computed::{Computed, kinematic_mass, with_cascade_tables};
use crate::decays::Decays;
use crate::exclusions::{count_exclusions, exclusions};
use crate::measure::Measure;
use crate::particle::Particle;
use crate::point_rows::Value;
use crate::selection::Selection;
use crate::variable::Variable;

/// In GeV. A table may list a virtual W, Z or top that is heavier than its parent, so a cascade has all tables up to here.
const STANDARD_MASSES: f64 = 200.0;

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

/// Some tables, a value for each column, and all notes.
type Outcome = (DecayTables, Vec<Value>, Vec<String>);

impl Observed<'_> {
    /// Computes the tables that the columns need, and no others.
    ///
    /// Cascades follow the tables that SLHA output would hold. Those that another column asks for are kept apart, since
    /// they may be ours where the output has the file's, and no column may depend on another.
    pub fn row(&self, columns: &[Column]) -> Result<Outcome, Error> {
        let terms = || columns.iter().flat_map(Column::terms);
        let followed = terms().filter_map(|term| self.heaviest_followed(term)).reduce(f64::max).map(|heaviest| {
            let mut settings = with_cascade_tables(self.catalogue, self.settings);
            settings.heaviest_parent = heaviest.max(STANDARD_MASSES);
            available_decays(self.subject, &settings)
        });
        let followed = followed.transpose()?;
        let mut further: Vec<i32> = terms().filter_map(|term| self.parent(term)).collect();
        further.retain(|&code| followed.as_ref().is_none_or(|tables| tables.get(code).is_none()));
        let is_complete = further.is_empty();
        let mut settings = self.settings.clone();
        settings.only = Some(further);
        Ok(match followed {
            Some(tables) if is_complete => self.read(tables, None, columns),
            Some(tables) => self.read(tables, Some(&available_decays(self.subject, &settings)?), columns),
            None => self.read(available_decays(self.subject, &settings)?, None, columns),
        })
    }

    /// The same with the tables that the settings ask for, for columns that read none.
    pub fn row_with_tables(&self, columns: &[Column]) -> Result<Outcome, Error> {
        Ok(self.read(decay_engine::decays(self.subject, self.settings)?, None, columns))
    }

    /// The file's code of the particle whose table a column reads. A role that nobody plays leaves its column empty.
    fn parent(&self, column: &Column) -> Option<i32> {
        match column {
            Column::Of(particle, measure) if measure.needs_table() => {
                particle.file_code(self.subject, self.settings).ok()
            }
            _ => None,
        }
    }

    /// The mass up to which a column may need any table.
    fn heaviest_followed(&self, column: &Column) -> Option<f64> {
        let mass = |parent: &Selection| {
            let code = parent.code().or_else(|| parent.role()?.code(self.subject, self.settings).ok()?)?;
            kinematic_mass(self.subject, self.settings, code.saturating_abs())
        };
        match column {
            Column::Rate(rate) => {
                rate.parents.all().map(|parent| mass(parent).unwrap_or(f64::INFINITY)).reduce(f64::max)
            }
            Column::Of(_, Measure::Ratio(wanted)) if wanted.needs_other_tables() => Some(f64::INFINITY),
            _ => None,
        }
    }

    fn read(&self, tables: DecayTables, further: Option<&DecayTables>, columns: &[Column]) -> Outcome {
        let computed = Computed { subject: self.subject, settings: self.settings, tables: &tables };
        let cast = Cast::new(self.catalogue, &computed, self.text);
        let notes = tables.notes().to_vec();
        let mut row = Row { point: self, tables: &tables, further, cast: &cast, exclusions: OnceCell::new(), notes };
        row.note(further.map_or(&[], DecayTables::notes));
        let values = columns.iter().map(|column| row.value(column)).collect();
        let notes = row.notes;
        (tables, values, notes)
    }
}

struct Row<'a> {
    point: &'a Observed<'a>,
    tables: &'a DecayTables,
    /// Those that no cascade follows.
    further: Option<&'a DecayTables>,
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
                let (value, notes) = rate.value(self.cast).unwrap_or_else(unknown);
                self.note(&notes);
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
                let file_code = code.map(|code| subject.inputs.file_code(code));
                let table = file_code.and_then(|code| self.tables.get(code).or_else(|| self.further?.get(code)));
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

    fn note(&mut self, notes: &[String]) {
        for note in notes {
            if !self.notes.contains(note) {
                self.notes.push(note.clone());
            }
        }
    }
}
