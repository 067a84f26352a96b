//! Gamma matrices in the Dirac basis, and the wave functions of external particles.

use std::sync::LazyLock;

use num_complex::Complex64 as C;

/// The upper components of a four-vector, in the metric (+, −, −, −).
pub type Vector = [C; 4];
pub type Momentum = [f64; 4];
pub type Spinor = [C; 4];

pub const METRIC: [f64; 4] = [1.0, -1.0, -1.0, -1.0];

pub fn dot(a: Vector, b: Vector) -> C {
    a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3]
}

#[derive(Clone, Copy)]
pub struct Matrix([[C; 4]; 4]);

const PAULI: [[[C; 2]; 2]; 3] = [
    [[C::ZERO, C::ONE], [C::ONE, C::ZERO]],
    [[C::ZERO, C::new(0.0, -1.0)], [C::I, C::ZERO]],
    [[C::ONE, C::ZERO], [C::ZERO, C::new(-1.0, 0.0)]],
];

static GAMMA: LazyLock<[Matrix; 4]> = LazyLock::new(|| {
    let space = |k: usize| {
        Matrix::of(|r, c| match (r / 2, c / 2) {
            (0, 1) => PAULI[k][r][c - 2],
            (1, 0) => -PAULI[k][r - 2][c],
            _ => C::ZERO,
        })
    };
    [Matrix::of(|r, c| C::from(f64::from(r == c) * if r < 2 { 1.0 } else { -1.0 })), space(0), space(1), space(2)]
});

static GAMMA_5: LazyLock<Matrix> =
    LazyLock::new(|| GAMMA[0].times(&GAMMA[1]).times(&GAMMA[2]).times(&GAMMA[3]).scaled(C::I));

/// C = i γ² γ⁰, whose inverse is −C.
static CHARGE_CONJUGATION: LazyLock<Matrix> = LazyLock::new(|| GAMMA[2].times(&GAMMA[0]).scaled(C::I));

impl Matrix {
    fn of(entry: impl Fn(usize, usize) -> C) -> Self {
        let row = |r| [entry(r, 0), entry(r, 1), entry(r, 2), entry(r, 3)];
        Self([row(0), row(1), row(2), row(3)])
    }

    pub fn slash(v: Vector) -> Self {
        let [g0, g1, g2, g3] = &*GAMMA;
        Self::of(|r, c| dot([g0.0[r][c], g1.0[r][c], g2.0[r][c], g3.0[r][c]], v))
    }

    /// `left` P_L + `right` P_R.
    pub fn chiral(left: C, right: C) -> Self {
        Self::of(|r, c| ((right + left) * f64::from(r == c) + (right - left) * GAMMA_5.0[r][c]) / 2.0)
    }

    /// p̸ + m.
    pub fn numerator(momentum: Momentum, mass: f64) -> Self {
        Self::slash(momentum.map(C::from)).plus(&Self::chiral(mass.into(), mass.into()))
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::of(|r, c| self.0[r][c] + other.0[r][c])
    }

    pub fn scaled(&self, factor: C) -> Self {
        Self::of(|r, c| self.0[r][c] * factor)
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::of(|r, c| product(self.0[r], [other.0[0][c], other.0[1][c], other.0[2][c], other.0[3][c]]))
    }

    pub fn apply(&self, column: Spinor) -> Spinor {
        self.0.map(|row| product(row, column))
    }

    /// γ⁰ Γ† γ⁰.
    pub fn adjoint(&self) -> Self {
        GAMMA[0].times(&Self::of(|r, c| self.0[c][r].conj())).times(&GAMMA[0])
    }

    /// C Γᵀ C⁻¹: the vertex read against the order of its legs.
    pub fn reversed(&self) -> Self {
        CHARGE_CONJUGATION.times(&Self::of(|r, c| -self.0[c][r])).times(&CHARGE_CONJUGATION)
    }
}

pub fn product(row: Spinor, column: Spinor) -> C {
    row[0] * column[0] + row[1] * column[1] + row[2] * column[2] + row[3] * column[3]
}

fn bar(column: Spinor) -> Spinor {
    GAMMA[0].apply(column).map(|z| z.conj())
}

/// One term of the wave function of an external particle. What its spin lacks is not read.
#[derive(Clone, Copy, Default)]
pub struct Wave {
    /// For the start of a fermion flow: u if incoming, else v.
    pub column: Spinor,
    /// For its end: v̄ if incoming, else ū.
    pub row: Spinor,
    /// ε if incoming, else its conjugate.
    pub polarisation: Vector,
}

/// An external particle, with its physical momentum.
#[derive(Clone, Copy)]
pub struct External {
    pub momentum: Momentum,
    pub mass: f64,
    pub is_incoming: bool,
}

impl External {
    /// Spin up and down along z in the rest frame.
    pub fn spinors(&self) -> [Wave; 2] {
        let boost =
            Matrix::numerator(self.momentum, self.mass).scaled((self.momentum[0] + self.mass).powf(-0.5).into());
        [0, 1].map(|spin| {
            let u = boost.apply([0, 1, 2, 3].map(|n| f64::from(n == spin).into()));
            let v = CHARGE_CONJUGATION.apply(bar(u));
            let (column, row) = if self.is_incoming { (u, bar(v)) } else { (v, bar(u)) };
            Wave { column, row, ..Wave::default() }
        })
    }

    /// Spin 1, 0 and −1 along z in the rest frame, or the two linear polarisations of a massless boson.
    pub fn polarisations(&self) -> Vec<Vector> {
        let [energy, x, y, z] = self.momentum;
        if self.mass == 0.0 {
            let across = x.hypot(y);
            let first = [0.0, -y, x, 0.0].map(|c| C::from(c / across));
            return vec![first, [0.0, x * z, y * z, -across * across].map(|c| C::from(c / across / energy))];
        }
        let boosted = |[a, b, c]: [C; 3]| {
            let along = (a * x + b * y + c * z) / self.mass;
            let share = along / (energy + self.mass);
            [along, a + share * x, b + share * y, c + share * z].map(|e| if self.is_incoming { e } else { e.conj() })
        };
        let half = C::from(0.5_f64.sqrt());
        [[-half, -half * C::I, C::ZERO], [C::ZERO, C::ZERO, C::ONE], [half, -half * C::I, C::ZERO]]
            .map(boosted)
            .to_vec()
    }

    /// The four Rarita–Schwinger spinors, each a sum of Clebsch–Gordan terms.
    pub fn vector_spinors(&self) -> Vec<Vec<Wave>> {
        let (spinors, polarisations) = (self.spinors(), self.polarisations());
        let term = |thirds: f64, vector: usize, spin: usize| Wave {
            polarisation: polarisations[vector].map(|e| e * (thirds / 3.0).sqrt()),
            ..spinors[spin]
        };
        vec![
            vec![term(3.0, 0, 0)],
            vec![term(2.0, 1, 0), term(1.0, 0, 1)],
            vec![term(2.0, 1, 1), term(1.0, 2, 0)],
            vec![term(3.0, 2, 1)],
        ]
    }
}
