//! Checked vertices.

use crate::diagnostic::Origin;
use crate::expr::Expr;
use crate::field::Field;
use crate::functions::Binding;
use crate::lorentz::Lorentz;

/// A Feynman rule, divided by i, with all particles incoming.
#[derive(Clone, Debug)]
pub struct Vertex {
    /// The legs, sorted by [`Spin`] and otherwise as written.
    pub fields: Vec<Field>,
    /// The spins.
    pub lorentz: Lorentz,
    /// Named formulas in the indices of the legs, each of which may use those before it.
    pub bindings: Vec<Binding>,
    /// The value of each of [`Lorentz::couplings`], in terms of the bindings.
    pub couplings: Vec<Expr>,
    /// For each choice of indices, the last leg's running fastest, a bit for each coupling that can be other than zero.
    pub live: Vec<u8>,
    /// The position in [`Model::schemes`](crate::Model::schemes) of the scheme that it belongs to.
    pub scheme: Option<usize>,
    /// Whether diagrams pass over it. See [`Model::in_scheme`](crate::Model::in_scheme).
    pub is_hidden: bool,
    /// Where it is declared.
    pub origin: Origin,
}
