//! Mass matrices, whose eigenvalues and mixing a model reads like inputs.

/// How a matrix M is diagonalised. The values rise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixKind {
    /// R M R† is real and diagonal.
    Hermitian,
    /// N* M N† is diagonal and not negative.
    Symmetric,
    /// U* M V† is diagonal and not negative.
    General,
}

impl MatrixKind {
    /// Whether no value is negative.
    pub(crate) fn has_masses(self) -> bool {
        self != MatrixKind::Hermitian
    }
}

/// One result of `diagonalise`.
#[derive(Clone, Debug)]
pub struct Diagonalised {
    /// The kind of matrix.
    pub kind: MatrixKind,
    /// The position in [`Model::parameters`](crate::Model::parameters) of each entry, row by row.
    pub entries: Vec<usize>,
    /// 0 for the values, 1 for the mixing matrix, and 2 for a general matrix's second.
    pub part: usize,
}
