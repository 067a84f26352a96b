//! Formulas that stand beside the Feynman rules: functions, the factors of a decay, and notes.

use crate::diagnostic::Origin;
use crate::expr::{Expr, Phase};
use crate::field::Leg;

/// A named formula.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The name.
    pub name: String,
    /// The formula.
    pub value: Expr,
}

/// A named function of numbers.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The name.
    pub name: String,
    /// The name of each argument, and whether it is `Real` or `Complex`.
    pub arguments: Vec<(String, Phase)>,
    /// Named formulas, and the value in terms of them. An input has none: the spectrum supplies it.
    pub body: Option<(Vec<Binding>, Expr)>,
    /// Where it is declared.
    pub origin: Origin,
}

/// What multiplies the widths of a decay. Both factors are real formulas in the indices of its legs.
#[derive(Clone, Debug)]
pub struct Factors {
    /// Named formulas, each of which may use those before it.
    pub bindings: Vec<Binding>,
    /// The factor that always applies, and the one that is a QCD correction.
    pub values: [Expr; 2],
}

/// What the user is told about a particle whose table is computed, under a condition.
#[derive(Clone, Debug)]
pub struct Note {
    /// The particle.
    pub leg: Leg,
    /// A real formula in its index. The note is raised where it is positive.
    pub condition: Expr,
    /// The words that follow the particle's name.
    pub text: String,
}
