//! Checked vertices, and the index that finds them by their fields.

use std::collections::HashMap;

use crate::diagnostic::Origin;
use crate::expr::Expr;
use crate::field::Field;
use crate::functions::Binding;
use crate::lorentz::Lorentz;
use crate::structure::Structure;

/// A Feynman rule, divided by i, with all particles incoming: a sum of couplings times structures.
///
/// It holds all that is declared for its fields, in every order of their members and with the conjugates that these
/// fields have. So any one way to fit it to the lines of a diagram gives the whole rule.
#[derive(Clone, Debug)]
pub struct Vertex {
    /// The legs, sorted by [`Spin`](crate::Spin) and otherwise as written.
    pub fields: Vec<Field>,
    /// The short form that the structures are those of, if any.
    pub lorentz: Lorentz,
    /// What each coupling multiplies.
    pub structures: Vec<Structure>,
    /// Named formulas in the indices of the legs, each of which may use those before it.
    pub bindings: Vec<Binding>,
    /// The value of each coupling, in terms of the bindings.
    pub couplings: Vec<Expr>,
    /// For each coupling and each choice of indices, the last leg's running fastest, whether it can be other than zero.
    pub live: Vec<Vec<bool>>,
    /// The position in [`Model::schemes`](crate::Model::schemes) of the scheme that it belongs to.
    pub scheme: Option<usize>,
    /// Whether diagrams pass over it. See [`Model::in_scheme`](crate::Model::in_scheme).
    pub is_hidden: bool,
    /// Where it is first declared.
    pub origin: Origin,
}

impl Vertex {
    /// The name of each coupling.
    pub fn names(&self) -> Vec<String> {
        match self.lorentz {
            Lorentz::General => (1..=self.couplings.len()).map(|number| format!("term_{number}")).collect(),
            short => short.couplings().iter().map(|&name| name.to_owned()).collect(),
        }
    }
}

/// Sorted fields, with `None` in the places of those that a vertex lacks.
type Key = [Option<Field>; 4];

/// Finds vertices without a search through all of them.
#[derive(Clone, Debug, Default)]
pub struct VertexIndex {
    by_fields: HashMap<Key, Vec<usize>>,
    /// For two incoming fields, the third of each vertex of three legs that has them, in order.
    thirds: HashMap<[Field; 2], Vec<Field>>,
}

impl VertexIndex {
    /// The positions of the vertices that have these incoming fields, or whose conjugates do. A scheme's are among them.
    pub fn joining(&self, fields: impl IntoIterator<Item = Field>) -> &[usize] {
        self.by_fields.get(&key(fields)).map_or(&[], Vec::as_slice)
    }

    /// The fields that flow into some vertex beside these two alone, in order.
    pub fn thirds(&self, first: Field, second: Field) -> &[Field] {
        self.thirds.get(&[first.min(second), first.max(second)]).map_or(&[], Vec::as_slice)
    }

    /// Notes that the vertex at this position, or its conjugate, has these fields.
    pub(crate) fn insert(&mut self, position: usize, fields: &[Field]) {
        let positions = self.by_fields.entry(key(fields.iter().copied())).or_default();
        if !positions.contains(&position) {
            positions.push(position);
        }
        let &[a, b, c] = fields else { return };
        for [first, second, third] in [[a, b, c], [b, c, a], [c, a, b]] {
            let thirds = self.thirds.entry([first.min(second), first.max(second)]).or_default();
            if let Err(at) = thirds.binary_search(&third) {
                thirds.insert(at, third);
            }
        }
    }
}

fn key(fields: impl IntoIterator<Item = Field>) -> Key {
    let mut key = [None; 4];
    for (place, field) in key.iter_mut().zip(fields) {
        *place = Some(field);
    }
    key.sort_unstable();
    key
}
