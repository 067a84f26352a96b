//! The masses and the mixing that diagonalise a mass matrix, in the conventions of SLHA.

use decay_ir::MatrixKind;
use nalgebra::{DMatrix, DVector, SymmetricEigen};
use num_complex::Complex64;

type Matrix = DMatrix<Complex64>;
type Vector = DVector<Complex64>;

/// An entry may differ from its mirror image by this part of the larger of the two.
const ROUNDING: f64 = 1e-10;
const MAX_ITERATIONS: usize = 100_000;

/// One result for the matrix with these entries, row by row: its rising values if `part` is 0, and else that mixing
/// matrix, whose rows are the states. An error is the rest of a sentence about the result.
pub fn diagonalise(kind: MatrixKind, entries: &[Complex64], part: usize) -> Result<Vec<Complex64>, String> {
    let size = entries.len().isqrt();
    let matrix = Matrix::from_row_slice(size, size, entries);
    check(kind, &matrix)?;
    let states = match kind {
        MatrixKind::Hermitian => hermitian(matrix),
        MatrixKind::Symmetric => symmetric(&matrix),
        MatrixKind::General => general(matrix),
    };
    let mut states = states.ok_or("belongs to a matrix that could not be diagonalised")?;
    states.sort_by(|a, b| a.value.total_cmp(&b.value));
    Ok(match part {
        0 => states.iter().map(|state| state.value.into()).collect(),
        _ => states.iter().flat_map(|state| state.rows[part - 1].iter().copied()).collect(),
    })
}

/// A value, with its row of each mixing matrix.
struct Eigenstate {
    value: f64,
    rows: Vec<Vector>,
}

fn check(kind: MatrixKind, matrix: &Matrix) -> Result<(), String> {
    for (row, column) in (0..matrix.nrows()).flat_map(|row| (0..matrix.ncols()).map(move |column| (row, column))) {
        let entry = matrix[(row, column)];
        let (mirrored, fault) = match kind {
            _ if !entry.is_finite() => (Complex64::ZERO, "finite"),
            MatrixKind::Hermitian => (matrix[(column, row)].conj(), "Hermitian"),
            MatrixKind::Symmetric => (matrix[(column, row)], "symmetric"),
            MatrixKind::General => continue,
        };
        if !entry.is_finite() || (entry - mirrored).norm() > ROUNDING * entry.norm().max(mirrored.norm()) {
            return Err(format!("belongs to a matrix that is not {fault} in row {}, column {}", row + 1, column + 1));
        }
    }
    Ok(())
}

/// R M R† is diagonal. The largest entry of each row is real and positive, so a real M has a real R.
fn hermitian(matrix: Matrix) -> Option<Vec<Eigenstate>> {
    let eigen = SymmetricEigen::try_new(matrix, f64::EPSILON, MAX_ITERATIONS)?;
    let state = |(&value, column): (&f64, Vector)| {
        let row = column.conjugate();
        Eigenstate { value, rows: vec![&row / leading_phase(&row)] }
    };
    Some(eigen.eigenvalues.iter().zip(eigen.eigenvectors.column_iter().map(Vector::from)).map(state).collect())
}

/// N* M N† is diagonal, which is Takagi's factorisation: each row n has M n* = m n.
///
/// In the real and imaginary parts of n that is a real symmetric problem of twice the size, with the eigenvalues ±m.
/// The state of −m is i times that of m.
fn symmetric(matrix: &Matrix) -> Option<Vec<Eigenstate>> {
    let size = matrix.nrows();
    let candidates = falling_rows(Matrix::from_fn(2 * size, 2 * size, |row, column| {
        let entry = matrix[(row % size, column % size)];
        Complex64::from([entry.re, entry.im, -entry.re][row / size + column / size])
    }))?;
    let joined = |row: &Vector| Vector::from_fn(size, |at, _| Complex64::new(row[at].re, row[size + at].re));
    let state = |row: Vector| {
        let mass = row.dotc(&(matrix * row.conjugate()));
        Eigenstate { value: mass.norm(), rows: vec![row * Complex64::cis(mass.arg() / 2.0)] }
    };
    Some(basis(candidates.iter().map(joined), size)?.into_iter().map(state).collect())
}

/// U* M V† is diagonal. The largest entry of each row of V is real and positive.
///
/// The Hermitian matrix with M above its diagonal has the eigenvalues ±m, and the rows (u*, ±v). nalgebra's singular
/// value decomposition loses digits on a complex matrix with massless states, and this does not.
fn general(matrix: Matrix) -> Option<Vec<Eigenstate>> {
    let size = matrix.nrows();
    let mut doubled = Matrix::zeros(2 * size, 2 * size);
    doubled.view_mut((0, size), (size, size)).copy_from(&matrix);
    let candidates = falling_rows(doubled.adjoint() + doubled)?;
    let half = |start: usize| basis(candidates.iter().map(|row| row.rows(start, size).into_owned()), size);
    let state = |(first, second): (Vector, Vector)| {
        let (first, second) = (first.conjugate(), &second / leading_phase(&second));
        let mass = first.dotc(&(&matrix * second.conjugate()));
        Eigenstate { value: mass.norm(), rows: vec![first * Complex64::cis(mass.arg()), second] }
    };
    Some(half(0)?.into_iter().zip(half(size)?).map(state).collect())
}

/// The rows that diagonalise a Hermitian matrix, from that of its largest value down.
fn falling_rows(matrix: Matrix) -> Option<Vec<Vector>> {
    let mut states = hermitian(matrix)?;
    states.sort_by(|a, b| b.value.total_cmp(&a.value));
    Some(states.into_iter().flat_map(|state| state.rows).collect())
}

/// An orthonormal basis from twice as many candidates, the earlier ones first.
///
/// The states of a doubled problem with the values ±0 come out mixed in any way. So each candidate is made orthogonal
/// to those before it, and passed over if little is left. The squares of the candidates along any direction add up
/// to at least 1, so no direction is passed over in all of them.
fn basis(candidates: impl Iterator<Item = Vector>, size: usize) -> Option<Vec<Vector>> {
    let mut rows: Vec<Vector> = Vec::new();
    for mut row in candidates {
        for earlier in &rows {
            row -= earlier * earlier.dotc(&row);
        }
        if row.norm_squared() * (4 * size) as f64 > 1.0 {
            rows.push(row.normalize());
        }
    }
    (rows.len() == size).then_some(rows)
}

fn leading_phase(row: &Vector) -> Complex64 {
    let largest = row.iter().copied().max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or(Complex64::ONE);
    largest / largest.norm()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks the defining relation and unitarity, and returns the values.
    fn values(kind: MatrixKind, matrix: &Matrix) -> Vec<f64> {
        let size = matrix.nrows();
        let part = |part| diagonalise(kind, matrix.transpose().as_slice(), part).unwrap();
        let first = Matrix::from_row_slice(size, size, &part(1));
        let (left, right) = match kind {
            MatrixKind::Hermitian => (first.clone(), first),
            MatrixKind::Symmetric => (first.conjugate(), first),
            MatrixKind::General => (first.conjugate(), Matrix::from_row_slice(size, size, &part(2))),
        };
        let diagonal = Matrix::from_diagonal(&Vector::from_vec(part(0)));
        assert!((&left * matrix * right.adjoint() - diagonal).norm() <= 1e-13 * matrix.norm(), "{kind:?} {matrix}");
        for mixing in [left, right] {
            assert!((&mixing * mixing.adjoint() - Matrix::identity(size, size)).norm() < 1e-13, "{kind:?} {matrix}");
        }
        part(0).iter().map(|value| value.re).collect()
    }

    fn real<const N: usize>(rows: [[f64; N]; N]) -> Matrix {
        Matrix::from_fn(N, N, |row, column| rows[row][column].into())
    }

    #[test]
    fn complex_matrices_of_any_rank_become_diagonal() {
        for (size, rank) in [(1, 1), (2, 2), (3, 0), (3, 1), (4, 2), (6, 6), (9, 3)] {
            let scattered = |seed: usize| {
                let entry = |row: usize, column: usize| ((seed + 7 * row + 3 * column).pow(2) as f64).sin();
                Matrix::from_fn(size, rank, |row, column| Complex64::new(entry(row, column), entry(row + 9, column)))
            };
            let a = scattered(1);
            assert!(values(MatrixKind::Hermitian, &(&a * a.adjoint())).is_sorted());
            assert!(values(MatrixKind::Symmetric, &(&a * a.transpose())).is_sorted());
            assert!(values(MatrixKind::General, &(&a * scattered(2).transpose())).is_sorted());
        }
    }

    #[test]
    fn a_dirac_pair_and_a_seesaw_have_their_known_masses() {
        let pair = real([[0.0, 5.0], [5.0, 0.0]]);
        assert!(values(MatrixKind::Symmetric, &pair).iter().all(|mass| (mass - 5.0).abs() < 1e-14));
        assert!((values(MatrixKind::Hermitian, &pair)[0] + 5.0).abs() < 1e-14);
        let light = values(MatrixKind::Symmetric, &real([[0.0, 1e-4], [1e-4, 100.0]]))[0];
        assert!((light / 1e-10 - 1.0).abs() < 1e-6, "{light}");
    }

    #[test]
    fn a_matrix_of_another_kind_is_refused() {
        let fault = diagonalise(MatrixKind::Symmetric, real([[1.0, 2.0], [3.0, 4.0]]).as_slice(), 0).unwrap_err();
        assert_eq!(fault, "belongs to a matrix that is not symmetric in row 1, column 2");
    }
}
