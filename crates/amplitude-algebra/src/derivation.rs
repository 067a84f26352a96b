//! The amplitude of a decay, and its square.
//!
//! The amplitude is a sum of form factors times structures. A form factor is a sum over mediators of
//! residue / (p² − m²), so the cost of squaring does not grow with the number of mediators.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::colour::Tensor;
use crate::lorentz::{Expression, Scalar};
use crate::topology::Tree;

/// What a form factor multiplies.
#[derive(Clone, Debug)]
pub struct Structure {
    /// The spectator of the diagrams that add to the form factor, or 0 in a two-body decay.
    pub spectator: usize,
    /// The colour part.
    pub colour: Tensor,
    /// The spin part.
    pub lorentz: Expression,
}

/// One coupling from each vertex of a diagram, times a polynomial in the masses.
#[derive(Clone, Debug)]
pub struct Product {
    /// For each vertex, a position in its couplings.
    pub couplings: Vec<usize>,
    /// The polynomial.
    pub masses: Scalar,
}

/// A diagram's share of one form factor.
pub type Residue = Vec<Product>;

/// A diagram that does not vanish.
#[derive(Clone, Debug)]
pub struct Diagram {
    /// Its lines and vertices.
    pub tree: Tree,
    /// The spectator of its structures. A vertex with four legs joins those of some exchange.
    pub spectator: usize,
    /// Its residues, by position in [`Derivation::structures`].
    pub residues: Rc<BTreeMap<usize, Residue>>,
}

/// A decay's amplitude and its square.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    /// The diagrams, by spectator.
    pub diagrams: Vec<Diagram>,
    /// The structures, by spectator.
    pub structures: Rc<Vec<Structure>>,
    /// The real symmetric matrix T with |M|² = Σ F_k T_kl conj(F_l), summed over the spins and
    /// colours of the daughters and averaged over the parent's.
    pub squares: Rc<Vec<Vec<Scalar>>>,
    /// For each of the decay's channels, whether its amplitude is zero for all inputs.
    pub vanishes: Vec<bool>,
    /// Equal for the derivations of one [`Patterns`](crate::Patterns) that have the same algebra.
    pub pattern: usize,
    /// Likewise for those with the same structures and squares, whatever their diagrams.
    pub square: usize,
    /// Whether `every decay` found it and its square is too long to derive unasked. It then has diagrams without
    /// residues, and no structures.
    pub is_too_long: bool,
}
