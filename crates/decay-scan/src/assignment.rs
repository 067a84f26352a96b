//! Formulas that give a variable its value, and the order in which they are evaluated.

use decay_formula::Formula;

use crate::refusal::Refusal;
use crate::variable::Variable;

/// A change by a formula.
pub struct Assignment<'a> {
    pub name: &'a str,
    pub variable: &'a Variable,
    pub text: &'a str,
    pub formula: &'a Formula<(String, Variable)>,
}

impl Assignment<'_> {
    pub fn value(&self, of_term: impl Fn(&Variable) -> Option<f64>) -> Result<f64, Refusal> {
        let Self { name, text, formula, .. } = self;
        let value = |(term, variable): &(String, Variable)| {
            of_term(variable)
                .ok_or_else(|| Refusal(format!("{name}={text} needs {term}, which the file does not give")))
        };
        match formula.value_at(&formula.terms().iter().map(value).collect::<Result<Vec<_>, _>>()?) {
            value if value.is_finite() => Ok(value),
            value => Err(Refusal(format!("{name}={text} is {value}, but must be a finite number"))),
        }
    }
}

/// Takes out the first formula that refers to none of the others.
pub fn take_ready<'a>(
    waiting: &mut Vec<Assignment<'a>>,
    is_one: impl Fn(&Variable, &Variable) -> bool,
) -> Result<Option<Assignment<'a>>, Refusal> {
    let needs = |own: usize, other: usize| {
        own != other && waiting[own].formula.terms().iter().any(|term| is_one(&term.1, waiting[other].variable))
    };
    match (0..waiting.len()).find(|&own| !(0..waiting.len()).any(|other| needs(own, other))) {
        Some(ready) => Ok(Some(waiting.remove(ready))),
        None if waiting.is_empty() => Ok(None),
        None => {
            let names: Vec<&str> = waiting.iter().map(|assignment| assignment.name).collect();
            Err(Refusal(format!("the formulas for {} refer to each other in a circle", names.join(", "))))
        }
    }
}
