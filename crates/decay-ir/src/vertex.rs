//! Vertices, and their places in diagrams.

use crate::formula::Formula;
use crate::ids::VertexId;
use crate::particle::Field;

/// A declared vertex. At a point it has a table, with its couplings in pairs for every choice of indices, the last
/// leg's running fastest.
pub struct Vertex {
    /// Its legs, as one word that no other vertex has.
    pub name: &'static str,
    /// The incoming fields. There are none if one is auxiliary, since such a vertex is in no tree.
    pub legs: &'static [Field],
    /// The range of each leg's index.
    pub sizes: &'static [usize],
    /// The file and line of the declaration.
    pub source: &'static str,
    /// The scheme whose decays alone see it.
    pub scheme: Option<&'static str>,
    /// The names of the couplings.
    pub names: &'static [&'static str],
    /// Fills the table.
    pub couplings: Formula,
}

impl Vertex {
    /// The number of pairs in its table.
    pub fn pairs(&self) -> usize {
        self.sizes.iter().product::<usize>() * self.names.len().div_ceil(2)
    }
}

/// A vertex in a diagram. The external legs are the first lines, and the inner lines follow: the mediator of a
/// three-body decay is line 4, and a loop's are 3, 4 and 5.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The vertex.
    pub vertex: VertexId,
    /// Whether the diagram holds the vertex's Hermitian conjugate.
    pub is_conjugate: bool,
    /// The line at each leg of the vertex.
    pub(crate) lines: [u8; 4],
    /// How far one step of each line's index goes in the vertex's table.
    strides: [u32; Link::LINES],
}

impl Link {
    /// The most lines that a diagram has.
    pub const LINES: usize = 6;

    /// The vertex with this id, with each of its legs on one of the lines.
    pub fn new(id: VertexId, vertex: &Vertex, lines: &[usize], is_conjugate: bool) -> Self {
        let mut link = Self { vertex: id, is_conjugate, lines: [0; 4], strides: [0; Self::LINES] };
        let mut stride = vertex.names.len().div_ceil(2);
        for (leg, &size) in vertex.sizes.iter().enumerate().rev() {
            link.lines[leg] = lines[leg] as u8;
            if size > 1 {
                link.strides[lines[leg]] += stride as u32;
            }
            stride *= size;
        }
        link
    }

    /// Where the couplings are in the vertex's table, for these indices of the lines.
    #[inline(always)]
    pub fn offset(&self, indices: &[usize; Self::LINES]) -> usize {
        let mut offset = 0;
        for (&stride, index) in self.strides.iter().zip(indices) {
            offset += stride as usize * index;
        }
        offset
    }

    /// How far one step of a line's index goes.
    #[inline(always)]
    pub fn stride(&self, line: usize) -> usize {
        self.strides[line] as usize
    }
}
