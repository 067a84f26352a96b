//! `rate(PARENTS, CONDITION)`: the probability that the parents' cascades meet a condition on counts.

use decay_cascade::{Cascade, Ends};
use decay_formula::{Dialect, Formula, Name, split_list};

use crate::cast::Cast;
use crate::refusal::Refusal;
use crate::selection::{Names, Selection};

/// The particles with which a cascade starts. A name without a sign is the particle with the positive code.
#[derive(Clone, Debug, PartialEq)]
pub struct Parents(Vec<(String, Selection)>);

/// A condition on the numbers of particles in a cascade.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition(Formula<Selection>);

/// The argument of a column `rate`. Two are equal if they differ only in spelling.
#[derive(Clone, Debug)]
pub struct Rate {
    /// What decays.
    pub parents: Parents,
    condition: Condition,
    /// As it was typed.
    pub condition_text: String,
    /// In metres. A particle that flies further is not followed.
    pub max_ctau: Option<f64>,
}

impl Parents {
    /// From names with spaces or commas between them.
    pub fn parse(names: Names, text: &str) -> Result<Self, Refusal> {
        let mut parents = Vec::new();
        for word in text.split([' ', ',']).filter(|word| !word.trim().is_empty()) {
            let selection = names.selection(word)?;
            if selection.is_group() {
                return Err(Refusal(format!("`{word}` is a group, and a parent is one particle")));
            }
            parents.push((word.to_owned(), selection));
        }
        if parents.is_empty() { Err(Refusal("a cascade needs a parent".to_owned())) } else { Ok(Self(parents)) }
    }

    /// Each of them.
    pub fn all(&self) -> impl Iterator<Item = &Selection> {
        self.0.iter().map(|parent| &parent.1)
    }

    /// Their signed codes at one point.
    pub fn codes(&self, cast: &Cast) -> Result<Vec<i32>, String> {
        let code = |(word, selection): &(String, Selection)| match selection.members(cast).first() {
            Some(&code) if cast.has(code) => Ok(code),
            _ => Err(format!("the spectrum has no {word}")),
        };
        self.0.iter().map(code).collect()
    }
}

impl Condition {
    /// A particle's name, or `n(PARTICLE)`, stands for its count.
    pub fn parse(names: Names, text: &str) -> Result<Self, Refusal> {
        let term = |name: Name| match name.call {
            None => names.selection(name.text),
            Some(("n" | "count", particle)) => names.selection(particle),
            Some(_) => Err(Refusal(format!("a cascade's condition counts particles, and `{}` is none", name.text))),
        };
        let formula = Formula::parse(text, Dialect::Counts, term)?;
        if formula.terms().is_empty() {
            return Err(Refusal(format!("the condition `{text}` counts nothing; write one such as `l >= 2`")));
        }
        Ok(Self(formula))
    }

    /// Its probability in a cascade that was followed as far as `max_ctau`.
    pub fn rate(&self, cast: &Cast, cascade: &Cascade, max_ctau: Option<f64>) -> Result<f64, String> {
        if let Some(role) = self.0.terms().iter().filter_map(Selection::role).find(|&role| cast.role(role).is_none()) {
            return Err(format!("no particle is known to be the {}", role.name()));
        }
        let counts = |term: &Selection, particle: decay_cascade::Particle| {
            (particle.is_final || *term != Selection::INVISIBLE) && term.holds_within(cast, particle.code, max_ctau)
        };
        cascade.rate(&self.0, counts).map_err(|error| error.to_string())
    }
}

impl Rate {
    /// Reads `PARENTS, CONDITION`, which `, max_ctau = METRES` may follow.
    pub fn parse(names: Names, argument: &str) -> Result<Self, Refusal> {
        let mut parts = split_list(argument);
        let option = parts.last().and_then(|last| last.strip_prefix("max_ctau")?.trim_start().strip_prefix('='));
        let max_ctau = option.map(|text| check_ctau(text.trim())).transpose()?;
        parts.truncate(parts.len() - usize::from(max_ctau.is_some()));
        let Some((condition, parents @ [_, ..])) = parts.split_last() else {
            return Err(Refusal("a rate needs parents, a comma and a condition, as in rate(P P, l >= 2)".to_owned()));
        };
        if parents.iter().any(|part| part.contains(['=', '<', '>'])) {
            let advice = "join several with `and`. Only `max_ctau = METRES` may follow it";
            return Err(Refusal(format!("a rate has one condition, after its parents; {advice}")));
        }
        Ok(Self {
            parents: Parents::parse(names, &parents.join(" "))?,
            condition: Condition::parse(names, condition)?,
            condition_text: (*condition).to_owned(),
            max_ctau,
        })
    }

    /// Its value with the cascade's notes, or why it has none.
    pub fn value(&self, cast: &Cast) -> Result<(f64, Vec<String>), String> {
        let mut ends = Ends::default();
        ends.max_ctau = self.max_ctau;
        let (cascade, notes) = cast.follow(&self.parents.codes(cast)?, &ends).map_err(|error| error.to_string())?;
        Ok((self.condition.rate(cast, &cascade, self.max_ctau)?, notes))
    }
}

impl PartialEq for Rate {
    fn eq(&self, other: &Self) -> bool {
        self.parents.all().eq(other.parents.all())
            && self.condition == other.condition
            && self.max_ctau == other.max_ctau
    }
}

/// Reads the cτ at which a cascade stops.
pub fn check_ctau(text: &str) -> Result<f64, Refusal> {
    match slha_format::parse_number(text) {
        Some(metres) if metres > 0.0 => Ok(metres),
        _ => Err(Refusal(format!("the greatest cτ is `{text}`, but must be a number of metres above 0"))),
    }
}
