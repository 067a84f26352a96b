//! The columns that a user can ask for, such as `lifetime(parent)` or `br(parent -> a b)`.

use decay_engine::names::UnknownName;
use decay_engine::{DecayTable, DecayTables, Settings, Subject, decay_length, lifetime};
use decay_model::Catalogue;
use slha_format::Document;

use crate::entry::Entry;
use crate::final_state::{FinalState, grouped_ratios, state};
use crate::point_rows::Value;
use crate::refusal::Refusal;

/// One thing to record of each point.
#[derive(Clone, Debug, PartialEq)]
pub enum Column {
    /// Of the particle with this code in the catalogue.
    Of(i32, Measure),
    /// A number in the spectrum's text.
    Entry(Entry),
}

/// What can be said of one particle.
#[derive(Clone, Debug, PartialEq)]
pub enum Measure {
    /// In GeV.
    Mass,
    /// In GeV.
    Width,
    /// In seconds.
    Lifetime,
    /// cτ in metres.
    DecayLength,
    /// A branching ratio, which is 0 for a closed channel.
    Ratio(FinalState),
    /// The label of the largest of its [`grouped_ratios`].
    Leading,
    /// The share of one gauge eigenstate in it, which the model names.
    Fraction(&'static str),
}

const MEASURES: [(&str, Measure); 6] = [
    ("mass", Measure::Mass),
    ("width", Measure::Width),
    ("lifetime", Measure::Lifetime),
    ("ctau", Measure::DecayLength),
    ("decay_length", Measure::DecayLength),
    ("leading", Measure::Leading),
];

/// One particle's table, in the catalogue's codes.
#[derive(Clone, Debug, Default)]
pub struct Decays {
    /// In GeV.
    pub mass: f64,
    /// In GeV.
    pub width: f64,
    /// The daughters and the ratio of each.
    pub channels: Vec<(Vec<i32>, f64)>,
}

/// A point with its result.
pub struct Observed<'a> {
    /// The model and the spectrum.
    pub subject: Subject<'a>,
    /// Those with which the tables were computed.
    pub settings: &'a Settings,
    /// The result.
    pub tables: &'a DecayTables,
    /// The spectrum as SLHA.
    pub text: &'a str,
    /// The value of a [`Measure::Fraction`] for one of the catalogue's codes.
    pub fraction: &'a dyn Fn(&str, i32) -> Option<f64>,
}

impl Column {
    /// `fractions` are the names that the model has for gauge eigenstates.
    pub fn parse(catalogue: &Catalogue, fractions: &[&'static str], text: &str) -> Result<Self, Refusal> {
        if let Some(entry) = Entry::parse(text) {
            return Ok(Self::Entry(entry));
        }
        let Some((function, argument)) = text.trim().strip_suffix(')').and_then(|text| text.split_once('(')) else {
            let forms = "mass(P), width(P), lifetime(P), ctau(P), br(P -> A B), br(P -> A ...) or BLOCK[INDEX]";
            return Err(Refusal(format!("`{text}` is no column; write one such as {forms}")));
        };
        let function = function.trim().to_lowercase();
        let (parent, measure) = if ["br", "ratio"].contains(&function.as_str()) {
            let no_arrow = || Refusal(format!("`{text}` needs an arrow, as in br(P -> A B)"));
            let arrow = ["->", "→", ">"].into_iter().find_map(|arrow| argument.split_once(arrow));
            let (parent, daughters) = arrow.ok_or_else(no_arrow)?;
            let parent = state(catalogue, parent)?;
            (parent, Measure::Ratio(FinalState::parse(catalogue, parent, daughters)?))
        } else {
            let known = || MEASURES.into_iter().chain(fractions.iter().map(|&name| (name, Measure::Fraction(name))));
            let unknown = || UnknownName::new("column", &function, known().map(|known| known.0).chain(["br"]));
            let measure = known().find(|known| known.0 == function).ok_or_else(unknown)?.1;
            (state(catalogue, argument)?, measure)
        };
        let particle = catalogue.particle(parent);
        let column = Self::Of(particle.code, measure);
        if column.table().is_some() && !particle.has_table && particle.table_group.is_none() {
            return Err(Refusal(format!("`{text}` needs a decay table, and {} has none", particle.name)));
        }
        Ok(column)
    }

    /// The code of the particle whose decay table it needs.
    pub fn table(&self) -> Option<i32> {
        match *self {
            Self::Entry(_) | Self::Of(_, Measure::Mass | Measure::Fraction(_)) => None,
            Self::Of(code, _) => Some(code),
        }
    }

    /// Whether its values are text.
    pub fn is_text(&self) -> bool {
        matches!(self, Self::Of(_, Measure::Leading))
    }

    /// Its value, which is unknown if the point lacks the particle or the entry.
    pub fn value(&self, point: &Observed) -> Value {
        let Observed { subject, settings, tables, text, fraction } = *point;
        let number = match *self {
            Self::Entry(ref entry) => Document::parse(text).ok().and_then(|document| entry.read(&document)),
            Self::Of(code, Measure::Mass) => kinematic_mass(subject, settings, code),
            Self::Of(code, Measure::Fraction(name)) => fraction(name, code),
            Self::Of(code, ref measure) => {
                let decays = tables.get(subject.inputs.file_code(code)).map(|table| Decays::new(subject, table));
                return measure.of(subject.catalogue, decays.as_ref());
            }
        };
        Value::Number(number.unwrap_or(f64::NAN))
    }
}

impl Measure {
    /// Its value, as far as a decay table tells it.
    pub fn of(&self, catalogue: &Catalogue, decays: Option<&Decays>) -> Value {
        Value::Number(match (self, decays) {
            (Self::Leading, None) => return Value::Text(String::new()),
            (Self::Leading, Some(decays)) => {
                let largest =
                    grouped_ratios(catalogue, &decays.channels).into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
                return Value::Text(largest.map_or_else(|| "stable".to_owned(), |largest| largest.0));
            }
            (_, None) | (Self::Fraction(_), _) => f64::NAN,
            (Self::Mass, Some(decays)) => decays.mass,
            (Self::Width, Some(decays)) => decays.width,
            (Self::Lifetime, Some(decays)) => lifetime(decays.width),
            (Self::DecayLength, Some(decays)) => decay_length(decays.width),
            (Self::Ratio(wanted), Some(decays)) => {
                decays.channels.iter().filter(|channel| wanted.holds(&channel.0)).fold(0.0, |sum, own| sum + own.1)
            }
        })
    }
}

impl Decays {
    /// From a table in the spectrum's own codes.
    pub fn new(subject: Subject, table: &DecayTable) -> Self {
        let canonical = |codes: &[i32]| codes.iter().map(|&code| subject.inputs.canonical_code(code)).collect();
        let channels = table.channels.iter().map(|channel| (canonical(channel.daughters()), channel.ratio));
        Self { mass: table.mass, width: table.width, channels: channels.collect() }
    }
}

/// The mass that the settings leave a particle, by the catalogue's code.
pub fn kinematic_mass(Subject { catalogue, inputs }: Subject, settings: &Settings, code: i32) -> Option<f64> {
    let state = catalogue.state(code)?;
    let given = settings.masses.iter().rfind(|given| inputs.canonical_code(given.0).saturating_abs() == code);
    let conventions = catalogue.conventions.iter().filter(|set| Some(set.name) == settings.conventions);
    let conventional = conventions.flat_map(|set| set.masses).find(|own| own.0 == state);
    let own = || inputs.mass(code).or(catalogue.particle(state).mass);
    given.map(|given| given.1).or(conventional.map(|own| own.1)).or_else(own)
}
