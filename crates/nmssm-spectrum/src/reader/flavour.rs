//! Which flavour each row of a 6×6 or 3×3 sfermion mixing matrix is.
//!
//! Columns are the three left-handed states, then the three right-handed ones.

use num_complex::Complex64;

use super::Result;
use super::blocks::{Mixing, place};
use crate::SpectrumError;
use crate::mixing::scalar_matrix;

/// A mass insertion below this is rounding, or too small to matter.
const NEGLIGIBLE_INSERTION: f64 = 2e-3;

/// The CKM matrix's elements between generations 1 and 2, 1 and 3, 2 and 3, with half as much
/// again for the running.
const CKM_BOUND: [f64; 3] = [0.34, 0.014, 0.063];

/// Refuses mixing between generations that the CKM matrix does not explain.
///
/// The test is on the mass matrix, not on the angles: between degenerate states those can be large
/// and mean nothing.
pub(super) fn refuse_violation<const N: usize>(mixing: &Mixing<N>, masses: [f64; N], squarks: bool) -> Result<()> {
    let matrix = scalar_matrix(&mixing.rows, masses);
    let pairs = (0..N).flat_map(|i| (i + 1..N).map(move |j| (i, j)));
    for (i, j) in pairs.filter(|(i, j)| i % 3 != j % 3) {
        let generations = [(i % 3).min(j % 3) + 1, (i % 3).max(j % 3) + 1];
        let (first, second) = (matrix[(i, i)].re, matrix[(j, j)].re);
        let larger = first.max(second);
        let ckm = match generations {
            _ if !squarks || i >= 3 => 0.0,
            [1, 2] if j >= 3 => 0.0,
            [1, 2] => CKM_BOUND[0] * (first - second).abs() / larger,
            [low, _] => CKM_BOUND[low],
        };
        let insertion = matrix[(i, j)].norm() / larger;
        if insertion > ckm + NEGLIGIBLE_INSERTION {
            return Err(SpectrumError::FlavourViolation {
                place: place(mixing.name, mixing.line),
                generations,
                insertion,
            });
        }
    }
    Ok(())
}

/// The weight of a generation, counted from 0, in a row.
pub(super) fn generation_weight(row: &[Complex64], generation: usize) -> f64 {
    let entries = row.iter().skip(generation).step_by(3);
    entries.map(Complex64::norm_sqr).sum()
}

/// The row that goes with each column, by dominant component. The two third-generation rows keep
/// their order, since their left-right mixing stays.
pub(super) fn assign<const N: usize>(rows: &[[Complex64; N]; N]) -> [usize; N] {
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
pub(super) fn third_generation(rows: [&[Complex64; 6]; 2]) -> [[Complex64; 2]; 2] {
    let mut pair = rows.map(|row| [row[2], row[5]]);
    let is_pure = |row: &[Complex64; 6]| generation_weight(row, 0) + generation_weight(row, 1) == 0.0;
    if rows.into_iter().all(is_pure) {
        return pair;
    }
    let weights = rows.map(|row| generation_weight(row, 2));
    let purer = usize::from(weights[1] > weights[0]);
    let [left, right] = pair[purer].map(|entry| entry / weights[purer].sqrt());
    let [other_left, other_right] = pair[1 - purer];
    let phase = Complex64::cis((left * other_right - right * other_left).arg());
    pair[purer] = [left, right];
    pair[1 - purer] = [-right.conj() * phase, left.conj() * phase];
    pair
}
