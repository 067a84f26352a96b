//! Colour, with explicit Gell-Mann matrices.

use std::sync::LazyLock;

use num_complex::Complex64 as C;

use decay_model::State;

use super::Listed;

static GENERATORS: LazyLock<Vec<[[C; 3]; 3]>> = LazyLock::new(|| {
    let matrix = |entries: &[(usize, usize, C)]| {
        let mut matrix = [[C::ZERO; 3]; 3];
        entries.iter().for_each(|&(row, column, value)| matrix[row][column] = value / 2.0);
        matrix
    };
    let third = C::from(3.0_f64.powf(-0.5));
    let mut all =
        vec![matrix(&[(0, 0, C::ONE), (1, 1, -C::ONE)]), matrix(&[(0, 0, third), (1, 1, third), (2, 2, -2.0 * third)])];
    for (i, j) in [(0, 1), (0, 2), (1, 2)] {
        all.extend([matrix(&[(i, j, C::ONE), (j, i, C::ONE)]), matrix(&[(i, j, -C::I), (j, i, C::I)])]);
    }
    all
});

pub fn count(state: State) -> usize {
    state.particle().colours.into()
}

/// The colour factor of a vertex with these incoming states and colours, in the declared order.
pub fn vertex<const N: usize>(legs: [(State, usize); N]) -> C {
    let colours = |dimension: usize, anti: bool| {
        legs.into_iter().filter(move |&(state, _)| count(state) == dimension && (dimension == 8 || state.anti == anti))
    };
    let octets: Vec<usize> = colours(8, false).map(|leg| leg.1).collect();
    let trace = |a: usize, b: usize, c: usize| -> C {
        let t = &*GENERATORS;
        (0..27).map(|n| (n / 9, n / 3 % 3, n % 3)).map(|(i, j, k)| t[a][i][j] * t[b][j][k] * t[c][k][i]).sum()
    };
    if let [i, j, k] = colours(3, true).chain(colours(3, false)).map(|leg| leg.1 as f64).collect::<Vec<_>>()[..] {
        // ε_ijk
        return ((i - j) * (j - k) * (k - i) / 2.0).into();
    }
    match (colours(3, true).zip(colours(3, false)).next(), &octets[..]) {
        (Some(((_, row), (_, column))), &[a]) => GENERATORS[a][row][column],
        (Some(((_, a), (_, b))), _) | (None, &[a, b]) => f64::from(a == b).into(),
        // i f^abc
        (None, &[a, b, c]) => 2.0 * (trace(a, b, c) - trace(b, a, c)),
        (None, _) => C::ONE,
    }
}
