//! Vertices, their tables of couplings, and their places in diagrams.

use std::cell::Cell;

use num_complex::Complex64;

use crate::{Couplings, Field};

/// The one or two couplings of a vertex, or form factors of an amplitude. A missing one is zero.
pub type Pair = [Complex64; 2];

/// A declared vertex.
pub struct Vertex {
    /// Its handle.
    pub id: VertexId,
    /// The incoming fields. There are none if one is auxiliary, since such a vertex is in no tree.
    pub legs: &'static [Field],
    /// The file and line of the declaration.
    pub source: &'static str,
    /// The scheme whose decays alone see it.
    pub scheme: Option<&'static str>,
    /// The names of the couplings.
    pub names: &'static [&'static str],
    /// Evaluates the couplings for every choice of indices, the last leg's running fastest.
    pub fill: fn(&Couplings, &mut Filler),
}

/// Where a vertex's couplings are kept.
#[derive(Clone, Copy, Debug)]
pub struct VertexId {
    pub(crate) number: u16,
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// How far one step of each leg's index goes.
    strides: [u16; 4],
}

impl VertexId {
    /// The vertex at this position in the catalogue, whose table starts at this [`Pair`] of all tables. It has
    /// families of these `sizes` at its legs, and so many `couplings`.
    pub const fn new<const LEGS: usize>(number: u16, start: u32, sizes: [u16; LEGS], couplings: u16) -> Self {
        let (mut strides, mut length, mut leg) = ([0; 4], couplings.div_ceil(2), LEGS);
        while leg > 0 {
            leg -= 1;
            strides[leg] = if sizes[leg] > 1 { length } else { 0 };
            length *= sizes[leg];
        }
        Self { number, start, end: start + length as u32, strides }
    }

    /// The vertex in a diagram, with each of its legs on one of the lines.
    pub const fn at<const LEGS: usize>(self, lines: [usize; LEGS]) -> Link {
        let (mut strides, mut leg) = ([0; 6], 0);
        while leg < LEGS {
            strides[lines[leg]] += self.strides[leg];
            leg += 1;
        }
        Link { vertex: self.number, start: self.start, strides, is_conjugate: false }
    }

    /// Its Hermitian conjugate in a diagram.
    pub const fn conjugate_at<const LEGS: usize>(self, lines: [usize; LEGS]) -> Link {
        Link { is_conjugate: true, ..self.at(lines) }
    }
}

/// A vertex in a diagram. The external legs are the first lines, and the inner lines follow: the mediator of a
/// three-body decay is line 4, and a loop's are 3, 4 and 5.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub(crate) vertex: u16,
    pub(crate) start: u32,
    strides: [u16; 6],
    /// Whether the diagram holds the vertex's Hermitian conjugate.
    pub is_conjugate: bool,
}

impl Link {
    /// Where the couplings are in the vertex's table, for these indices of the lines.
    #[inline(always)]
    pub fn offset(&self, indices: &[usize; 6]) -> usize {
        let mut offset = 0;
        for (&stride, index) in self.strides.iter().zip(indices) {
            offset += usize::from(stride) * index;
        }
        offset
    }

    /// How far one step of a line's index goes.
    #[inline(always)]
    pub fn stride(&self, line: usize) -> usize {
        self.strides[line].into()
    }
}

/// The evaluated couplings of one vertex, from some choice of indices on.
#[derive(Clone, Copy)]
pub struct Table<'a>(pub(crate) &'a [Cell<Pair>]);

/// A [`Table`] that starts at the couplings that are meant.
pub type Entry<'a> = Table<'a>;

impl Table<'_> {
    /// The rest of the table after so many steps.
    #[inline(always)]
    pub fn skip(self, offset: usize) -> Self {
        Self(&self.0[offset..])
    }

    /// The first two couplings after so many steps.
    #[inline(always)]
    pub fn pair(self, offset: usize) -> Pair {
        self.0[offset].get()
    }

    /// The first two couplings for these indices of a diagram's lines, conjugated if its vertex is.
    #[inline(always)]
    pub fn linked(self, link: &Link, indices: &[usize; 6]) -> Pair {
        let ([first, second], sign) = (self.pair(link.offset(indices)), if link.is_conjugate { -1.0 } else { 1.0 });
        [Complex64::new(first.re, sign * first.im), Complex64::new(second.re, sign * second.im)]
    }

    /// The coupling with this position in [`Vertex::names`], as declared.
    #[inline(always)]
    pub fn get(self, coupling: usize) -> Complex64 {
        self.pair(coupling / 2)[coupling % 2]
    }

    /// All couplings, as declared.
    #[inline(always)]
    pub fn read<const N: usize>(self) -> [Complex64; N] {
        let mut couplings = [Complex64::ZERO; N];
        for (position, coupling) in couplings.iter_mut().enumerate() {
            *coupling = self.get(position);
        }
        couplings
    }
}

/// Takes a vertex's couplings, one choice of indices after another.
pub struct Filler<'a>(pub(crate) std::slice::Iter<'a, Cell<Pair>>);

impl Filler<'_> {
    /// Stores the next couplings.
    #[inline(always)]
    pub fn push<const N: usize>(&mut self, couplings: [Complex64; N]) {
        for (pair, slot) in couplings.chunks(2).zip(&mut self.0) {
            slot.set([pair[0], pair.get(1).copied().unwrap_or_default()]);
        }
    }
}
