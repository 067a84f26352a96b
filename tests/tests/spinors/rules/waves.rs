//! Sums of explicit amplitudes over the spins of their legs.

use amplitude_syntax::Spin;
use num_complex::Complex64 as C;

use super::derived::Kinematics;
use crate::explicit::dirac::{External, METRIC, Matrix, Vector, Wave, product};

/// One term of a leg's wave function, with its incoming momentum.
#[derive(Clone, Copy, Default)]
pub struct Leg {
    pub p: Vector,
    pub e: Vector,
    /// The second polarisation vector of spin 2.
    pub second: Vector,
    wave: Wave,
}

fn states(spin: Spin, external: External) -> Vec<Vec<Leg>> {
    let of = |wave: Wave| Leg { e: wave.polarisation, wave, ..Leg::default() };
    match spin {
        Spin::Scalar => vec![vec![Leg::default()]],
        Spin::Fermion => external.spinors().map(|wave| vec![of(wave)]).to_vec(),
        Spin::Vector => external.polarisations().into_iter().map(|e| vec![Leg { e, ..Leg::default() }]).collect(),
        Spin::VectorSpinor => {
            external.vector_spinors().into_iter().map(|terms| terms.into_iter().map(of).collect()).collect()
        }
        Spin::Tensor => {
            let e = external.polarisations();
            let term = |sixths: f64, a: usize, b: usize| Leg {
                e: e[a].map(|component| component * (sixths / 6.0).sqrt()),
                second: e[b],
                ..Leg::default()
            };
            vec![
                vec![term(6.0, 0, 0)],
                vec![term(3.0, 0, 1), term(3.0, 1, 0)],
                vec![term(1.0, 0, 2), term(4.0, 1, 1), term(1.0, 2, 0)],
                vec![term(3.0, 1, 2), term(3.0, 2, 1)],
                vec![term(6.0, 2, 2)],
            ]
        }
    }
}

/// Each way to take one element of each list.
fn choices<T: Clone>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    lists.iter().fold(vec![Vec::new()], |heads, list| {
        heads.iter().flat_map(|head| list.iter().map(move |last| [&head[..], &[last.clone()][..]].concat())).collect()
    })
}

/// |M|², summed over the daughters' spins and averaged over the parent's.
pub fn summed(spins: &[Spin], kinematics: &Kinematics, amplitude: impl Fn(&[Leg]) -> C) -> f64 {
    let of_leg = |(leg, &spin): (usize, &Spin)| {
        let external =
            External { momentum: kinematics.momenta[leg], mass: kinematics.masses[leg], is_incoming: leg == 0 };
        let mut states = states(spin, external);
        states.iter_mut().flatten().for_each(|term| term.p = kinematics.incoming(leg));
        states
    };
    let states: Vec<_> = spins.iter().enumerate().map(of_leg).collect();
    let square = |state: &Vec<Vec<Leg>>| choices(state).iter().map(|terms| amplitude(terms)).sum::<C>().norm_sqr();
    choices(&states).iter().map(square).sum::<f64>() / states[0].len() as f64
}

/// The matrices between the spinors of two legs.
pub fn between(barred: &Leg, matrices: &[Matrix], other: &Leg) -> C {
    product(barred.wave.row, matrices.iter().rev().fold(other.wave.column, |column, matrix| matrix.apply(column)))
}

pub fn left() -> Matrix {
    Matrix::chiral(C::ONE, C::ZERO)
}

pub fn right() -> Matrix {
    Matrix::chiral(C::ZERO, C::ONE)
}

pub fn sigma(a: Vector, b: Vector) -> Matrix {
    let [a, b] = [a, b].map(Matrix::slash);
    a.times(&b).plus(&b.times(&a).scaled(-C::ONE)).scaled(C::I / 2.0)
}

/// The sum over a Lorentz index that stands twice.
pub fn contracted(term: impl Fn(Vector) -> C) -> C {
    (0..4).map(|mu| METRIC[mu] * term([0, 1, 2, 3].map(|nu| f64::from(mu == nu).into()))).sum()
}

/// With ε^0123 = −1, and so ε_0123 = 1, it is the determinant of the upper components.
pub fn epsilon(vectors: [Vector; 4]) -> C {
    nalgebra::Matrix4::from(vectors).determinant()
}

pub fn plus(a: Vector, b: Vector) -> Vector {
    [0, 1, 2, 3].map(|mu| a[mu] + b[mu])
}

pub fn minus(a: Vector, b: Vector) -> Vector {
    [0, 1, 2, 3].map(|mu| a[mu] - b[mu])
}
