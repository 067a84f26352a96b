//! What a virtual vector boson turns into.

use crate::diagnostic::Origin;
use crate::expr::Expr;
use crate::field::Field;
use crate::functions::Binding;

/// How the last daughter of a decay is resolved. The width is an integral over its virtual mass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum VirtualBoson {
    /// Into its declared two-body decays, where it cannot be on shell.
    OffShell,
    /// The same with its part of spin 0, and into its currents where the mass gap is too small for free quarks.
    Decaying,
    /// Into its declared [`Current`]s, where the mass gap is too small for free quarks.
    Hadrons,
    /// Both of two daughters, at any mass of the parent. The channel is listed under the bosons.
    Pair,
}

impl VirtualBoson {
    /// How many daughters are virtual.
    pub fn count(self) -> usize {
        1 + usize::from(self == Self::Pair)
    }

    /// The word that the boson is wrapped in.
    pub fn word(self) -> &'static str {
        match self {
            Self::OffShell | Self::Pair => "off_shell",
            Self::Decaying => "decaying",
            Self::Hadrons => "hadrons",
        }
    }
}

/// The matrix element of the current that a vector boson couples to, between the vacuum and hadrons.
#[derive(Clone, Debug)]
pub struct Current {
    /// The boson. The current stands for its charge conjugate too.
    pub boson: Field,
    /// One to three hadrons.
    pub hadrons: Vec<Field>,
    /// What a table lists in their place, where they would make more than four daughters.
    pub resonance: Option<Field>,
    /// Named formulas, each of which may use those before it.
    pub bindings: Vec<Binding>,
    /// For one hadron, of spin 0 and momentum q, the f of f q^μ. For more, the spectral density at
    /// [`Expr::Virtuality`], in units in which two massless fermions with `left` = c have c².
    pub value: Expr,
    /// Where it is declared.
    pub origin: Origin,
}
