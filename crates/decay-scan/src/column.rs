//! The columns that a user can ask for, such as `lifetime(parent)`, `br(parent -> a b)` or a formula of them.

use decay_engine::names::UnknownName;
use decay_formula::{Dialect, FUNCTIONS, Formula, Name};
use decay_model::Catalogue;

use crate::entry::Entry;
use crate::exclusions::EXCLUSIONS;
use crate::final_state::{FinalState, state};
use crate::measure::Measure;
use crate::particle::Particle;
use crate::rate::Rate;
use crate::refusal::Refusal;
use crate::selection::Names;
use crate::variable::Variable;
use crate::vocabulary::Vocabulary;

/// One thing to record of each point. Two are equal if they differ only in spelling.
#[derive(Clone, Debug, PartialEq)]
pub enum Column {
    /// Of a role, or of the particle with this positive code in the catalogue.
    Of(Particle, Measure),
    /// A parameter, a free name, or a number in the spectrum's text.
    Variable(Variable),
    /// The probability of a condition on a cascade.
    Rate(Rate),
    /// The limits that the spectrum program finds broken, as text.
    Exclusions,
    /// How many of those contain this text.
    Excluded(String),
    /// A formula of other columns, none of which is text or a formula.
    Formula(Formula<Column>),
}

const MEASURES: [(&str, Measure); 6] = [
    ("mass", Measure::Mass),
    ("width", Measure::Width),
    ("lifetime", Measure::Lifetime),
    ("ctau", Measure::DecayLength),
    ("decay_length", Measure::DecayLength),
    ("leading", Measure::Leading),
];

impl Column {
    /// Reads a column, which may be a formula.
    pub fn parse(vocabulary: &Vocabulary, text: &str) -> Result<Self, Refusal> {
        // The name of a block may start with a digit, which that of no term can.
        if let Some(entry) = Entry::parse(text) {
            return Ok(Self::Variable(Variable::Entry(entry)));
        }
        let formula = Formula::parse(text, Dialect::Quantities, |name| Self::term(vocabulary, name))?;
        match formula.single() {
            Some(column) => Ok(column.clone()),
            None if formula.terms().iter().any(Self::is_text) => {
                Err(Refusal(format!("`{text}` computes with text; `excluded` counts the exclusions")))
            }
            None => Ok(Self::Formula(formula)),
        }
    }

    /// What one name of a formula means.
    pub fn term(vocabulary: &Vocabulary, name: Name) -> Result<Self, Refusal> {
        let Some((function, argument)) = name.call else {
            return Ok(match name.text {
                EXCLUSIONS => Self::Exclusions,
                "excluded" => Self::Excluded(String::new()),
                text => match vocabulary.variable(text)? {
                    Variable::Mass(_) => Self::of(vocabulary.catalogue, text, text, |_| Ok(Measure::Mass))?,
                    variable => Self::Variable(variable),
                },
            });
        };
        let catalogue = vocabulary.catalogue;
        match function.to_lowercase().as_str() {
            "rate" => Rate::parse(Names::of(catalogue), argument).map(Self::Rate),
            "excluded" => Ok(Self::Excluded(argument.trim_matches(['"', '\'']).to_owned())),
            "br" | "ratio" => {
                let no_arrow = || Refusal(format!("`{}` needs an arrow, as in br(P -> A B)", name.text));
                let arrow = ["->", "→", ">"].into_iter().find_map(|arrow| argument.split_once(arrow));
                let (parent, daughters) = arrow.ok_or_else(no_arrow)?;
                let ratio = |parent| FinalState::parse(catalogue, parent, daughters).map(Measure::Ratio);
                Self::of(catalogue, name.text, parent, ratio)
            }
            function => {
                let fractions = vocabulary.fractions.iter().map(|&name| (name, Measure::Fraction(name)));
                let known: Vec<_> = MEASURES.into_iter().chain(fractions).collect();
                let Some((_, measure)) = known.iter().find(|known| known.0 == function) else {
                    let names = known.iter().map(|known| known.0).chain(["br", "rate", "excluded"]).chain(FUNCTIONS);
                    return Err(UnknownName::new("column", function, names).into());
                };
                Self::of(catalogue, name.text, argument, |_| Ok(measure.clone()))
            }
        }
    }

    /// `measure` gets the particle's state, unless it is a role.
    fn of(
        catalogue: &Catalogue,
        text: &str,
        particle: &str,
        measure: impl Fn(Option<decay_model::State>) -> Result<Measure, Refusal>,
    ) -> Result<Self, Refusal> {
        if let role @ Particle::Role(_) = Particle::find(catalogue, particle)? {
            return Ok(Self::Of(role, measure(None)?));
        }
        let state = state(catalogue, particle)?;
        let particle = catalogue.particle(state);
        let measure = measure(Some(state))?;
        if measure.needs_table() && !particle.has_table && particle.table_group.is_none() {
            return Err(Refusal(format!("`{text}` needs a decay table, and {} has none", particle.name)));
        }
        Ok(Self::Of(Particle::Named(particle.code), measure))
    }

    /// The columns of its formula, or else itself.
    pub fn terms(&self) -> &[Self] {
        if let Self::Formula(formula) = self { formula.terms() } else { std::slice::from_ref(self) }
    }

    /// The same, with this greatest cτ for each rate that states none.
    pub fn within(&self, max_ctau: Option<f64>) -> Self {
        let mut column = self.clone();
        match &mut column {
            Self::Rate(rate) => rate.max_ctau = rate.max_ctau.or(max_ctau),
            Self::Formula(formula) => *formula = formula.map(|term| term.within(max_ctau)),
            _ => {}
        }
        column
    }

    /// Whether its values are text.
    pub fn is_text(&self) -> bool {
        matches!(self, Self::Of(_, Measure::Leading) | Self::Exclusions)
    }
}
