//! What the checks find in a model that they accept.

use crate::decay::Decay;
use crate::diagnostic::Origin;
use crate::expr::Rational;

/// What the checks find in a model that they accept.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// What is probably a mistake: a sentence each, for the user.
    pub warnings: Vec<String>,
    /// The decays to two particles that the vertices allow and that nothing declares. With each stands whether an
    /// `except` covers it.
    pub undeclared: Vec<(Decay, bool)>,
    /// What the values of the couplings must obey.
    pub symmetries: Vec<Symmetry>,
}

impl Findings {
    /// Adds a warning about a declaration, unless a loop has given it already.
    pub fn warn(&mut self, origin: &Origin, text: &str) {
        let warning = format!("{}:{}: {text}", origin.path, origin.line);
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

/// A way to read a vertex as itself: with identical legs exchanged, or as its Hermitian conjugate.
#[derive(Clone, Debug)]
pub struct Symmetry {
    /// The position in [`Model::vertices`](crate::Model::vertices).
    pub vertex: usize,
    /// Where each leg goes.
    pub places: Vec<u8>,
    /// Whether the reading is conjugated.
    pub is_conjugate: bool,
    /// For each coupling of that reading: the coupling that must equal it, but for this factor.
    pub images: Vec<(usize, Rational)>,
}
