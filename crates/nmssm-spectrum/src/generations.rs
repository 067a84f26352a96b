//! Which flavour each row of a 6×6 or 3×3 sfermion mixing matrix is.
//!
//! Columns are the three left-handed states, then the three right-handed ones.

use num_complex::Complex64;

use crate::mixing::{scalar_matrix, unit, unitarity_defect};

/// The CKM matrix's elements between generations 1 and 2, 1 and 3, 2 and 3, with half as much
/// again for the running.
const CKM_BOUND: [f64; 3] = [0.34, 0.014, 0.063];

/// A mass insertion below this may be rounding, in a file that announces no flavour violation.
const NEGLIGIBLE_INSERTION: f64 = 2e-3;

/// Yukawa couplings of the down quarks carry the CKM matrix into every entry, by up to this much.
const INDUCED_INSERTION: f64 = 5e-4;

/// Loops split the generations by this share even where two contributions to the splitting cancel.
const LEAST_SPLITTING: f64 = 0.25;

/// Whether generations mix more than the CKM matrix explains. `is_announced` if the file says that they do.
///
/// The test is on the mass matrix, not on the angles: between degenerate states those can be large
/// and mean nothing.
pub(crate) fn violates_flavour<const N: usize>(
    rows: &[[Complex64; N]; N],
    masses: [f64; N],
    are_squarks: bool,
    is_announced: bool,
) -> bool {
    if rows.iter().all(|row| (0..3).filter(|&generation| generation_weight(row, generation) > 0.0).count() == 1) {
        return false;
    }
    let matrix = scalar_matrix(rows, masses);
    let rounding = 4.0 * unitarity_defect(rows) + if are_squarks { INDUCED_INSERTION } else { 1e-6 };
    let negligible = if is_announced { rounding.min(NEGLIGIBLE_INSERTION) } else { NEGLIGIBLE_INSERTION };
    let mut pairs = (0..N).flat_map(|i| (i + 1..N).map(move |j| (i, j))).filter(|(i, j)| i % 3 != j % 3);
    pairs.any(|(i, j)| {
        let (first, second) = (matrix[(i, i)].re, matrix[(j, j)].re);
        let (larger, splitting) = (first.max(second), (first - second).abs() / first.max(second));
        let ckm = match [(i % 3).min(j % 3), (i % 3).max(j % 3)] {
            _ if !are_squarks || i >= 3 => 0.0,
            [0, 1] if j >= 3 => 0.0,
            [0, 1] => CKM_BOUND[0] * splitting,
            [low, _] if is_announced && j < 3 => CKM_BOUND[low + 1] * splitting.max(LEAST_SPLITTING),
            [low, _] => CKM_BOUND[low + 1],
        };
        matrix[(i, j)].norm() / larger > ckm + negligible
    })
}

/// The weight of a generation, counted from 0, in a row.
pub(crate) fn generation_weight(row: &[Complex64], generation: usize) -> f64 {
    let entries = row.iter().skip(generation).step_by(3);
    entries.map(Complex64::norm_sqr).sum()
}

/// The row that goes with each column, by dominant component. The two third-generation rows keep
/// their order, since their left-right mixing stays.
pub(crate) fn assign<const N: usize>(rows: &[[Complex64; N]; N]) -> [usize; N] {
    let weight = |row: usize, column: usize| match column % 3 {
        2 => generation_weight(&rows[row], 2),
        _ => rows[row][column].norm_sqr(),
    };
    let weights: [[f64; N]; N] = std::array::from_fn(|i| std::array::from_fn(|j| weight(i, j)));
    let mut assigned = [0; N];
    let (mut row_taken, mut column_taken) = ([false; N], [false; N]);
    for _ in 0..N {
        let mut best = (-1.0, 0, 0);
        for row in (0..N).filter(|&row| !row_taken[row]) {
            for column in (0..N).filter(|&column| !column_taken[column]) {
                if weights[row][column] > best.0 {
                    best = (weights[row][column], row, column);
                }
            }
        }
        let (_, row, column) = best;
        assigned[column] = row;
        (row_taken[row], column_taken[column]) = (true, true);
    }
    if let [_, _, first, _, _, second] = &mut assigned[..]
        && first > second
    {
        std::mem::swap(first, second);
    }
    assigned
}

/// The third-generation part of two rows, made unitary again after the rest is dropped.
pub(crate) fn third_generation(rows: [&[Complex64; 6]; 2]) -> [[Complex64; 2]; 2] {
    let mut pair = rows.map(|row| [row[2], row[5]]);
    let is_pure = |row: &[Complex64; 6]| generation_weight(row, 0) + generation_weight(row, 1) == 0.0;
    if rows.into_iter().all(is_pure) {
        return pair;
    }
    let weights = rows.map(|row| generation_weight(row, 2));
    if weights == [0.0; 2] {
        return unit();
    }
    let purer = usize::from(weights[1] > weights[0]);
    let [left, right] = pair[purer].map(|entry| entry / weights[purer].sqrt());
    let [other_left, other_right] = pair[1 - purer];
    let phase = Complex64::cis((left * other_right - right * other_left).arg());
    pair[purer] = [left, right];
    pair[1 - purer] = [-right.conj() * phase, left.conj() * phase];
    pair
}
