//! The sum over the two physical polarisations of each massless vector.
//!
//! The sum −g counts four. That is right where the amplitude vanishes for a polarisation along the vector's momentum.
//! With two gluons it does so only if the other is physical, and an effective vertex need not do so at all.

use amplitude_syntax::{Particle, Spin};
use itertools::Itertools;

use crate::lorentz::{Expression, Port, Scalar, Symbol, Vector, index, momentum};
use crate::square::{SpinSums, independent};

/// Sums the structures of one decay over spins.
pub struct Polarisations<'a> {
    legs: &'a [&'a Particle],
    structures: Vec<&'a Expression>,
    is_transverse: bool,
    ghosts: Vec<Ghosts>,
}

/// What −g counts in excess for two massless vectors a and b of a gauge-invariant amplitude M.
///
/// The Ward identities are k_a·M = A k_b and M·k_b = B k_a. Then the excess is A B* + B A*, the square of the amplitudes
/// for a ghost and an antighost. It is a polynomial, which a sum over transverse polarisations is not.
struct Ghosts {
    /// With the two as scalars.
    legs: Vec<Particle>,
    /// Each structure's share of A and of B.
    shares: Vec<[Expression; 2]>,
}

impl<'a> Polarisations<'a> {
    /// A two-body decay may ask for [transverse](transverse_sum) polarisations. Other sums rely on gauge invariance.
    pub fn new(legs: &'a [&'a Particle], structures: Vec<&'a Expression>, is_transverse: bool) -> Self {
        let pairs = massless(legs).tuple_combinations().filter(|_| !is_transverse);
        let ghosts = pairs.map(|(a, b)| Ghosts {
            legs: as_scalars(legs, &[a, b]),
            shares: structures.iter().map(|own| [ghost_share(legs, own, a, b), ghost_share(legs, own, b, a)]).collect(),
        });
        Self { legs, ghosts: ghosts.collect(), structures, is_transverse }
    }

    /// The k-th structure times the conjugate of the l-th, summed over all spins.
    pub fn sum(&self, sums: &mut SpinSums, k: usize, l: usize) -> Scalar {
        if self.is_transverse {
            return transverse_sum(sums, self.legs, self.structures[k], self.structures[l]);
        }
        let mut sum = sums.of(self.legs, self.structures[k], self.structures[l]);
        for Ghosts { legs, shares } in &self.ghosts {
            let legs = legs.iter().collect_vec();
            sum += -(sums.of(&legs, &shares[k][0], &shares[l][1]) + sums.of(&legs, &shares[k][1], &shares[l][0]));
        }
        sum
    }
}

/// Whether amplitudes are seen to vanish wherever a massless vector is polarised along its momentum.
pub fn are_invariant(legs: &[&Particle], amplitudes: impl Iterator<Item = Expression> + Clone) -> bool {
    massless(legs).cartesian_product(amplitudes).all(|(leg, amplitude)| {
        let longitudinal = along_momentum(legs, &amplitude, leg);
        longitudinal.terms().all(|(_, scalar)| without_zero_masses(legs, &independent(scalar, legs.len())).is_zero())
    })
}

fn massless<'a>(legs: &'a [&Particle]) -> impl Iterator<Item = u8> + Clone + 'a {
    (0..legs.len() as u8).filter(|&leg| legs[usize::from(leg)].is_massless)
}

fn without_zero_masses(legs: &[&Particle], scalar: &Scalar) -> Scalar {
    scalar.without(|symbol| matches!(symbol, Symbol::Mass(leg) if legs[usize::from(leg)].is_massless))
}

fn as_scalars(legs: &[&Particle], chosen: &[u8]) -> Vec<Particle> {
    let mut legs = legs.iter().copied().cloned().collect_vec();
    for &leg in chosen {
        legs[usize::from(leg)].spin = Spin::Scalar;
        legs[usize::from(leg)].is_massless = false;
    }
    legs
}

/// The amplitude with a leg's momentum in place of its polarisation.
fn along_momentum(legs: &[&Particle], amplitude: &Expression, leg: u8) -> Expression {
    let contracted = amplitude * &Expression::dot(&momentum(leg), &index(Port::leg(leg)));
    contracted.on_shell(&as_scalars(legs, &[leg]).iter().collect_vec())
}

/// The multiple of k_b·ε_b in a structure whose leg a is polarised along its momentum. With a third massless vector,
/// a term may hold two such products. It counts for the first.
fn ghost_share(legs: &[&Particle], structure: &Expression, a: u8, b: u8) -> Expression {
    along_momentum(legs, structure, a).map(|mut factors| {
        let own_product = |leg: u8| {
            let dot = [Vector::of_leg(leg), Vector::Index(Port::leg(leg))];
            Some((leg, factors.dots.iter().position(|other| *other == dot)?))
        };
        match massless(legs).find_map(own_product) {
            Some((leg, at)) if leg == b => {
                factors.dots.remove(at);
                Expression::term(factors, Scalar::constant(1))
            }
            _ => Expression::default(),
        }
    })
}

/// The sum of a two-body decay over the polarisations that are orthogonal to all its momenta.
///
/// For the vector's momentum k and the other daughter's p, they sum to −g + (k p + p k)/(k·p) − p² k k/(k·p)².
fn transverse_sum(sums: &mut SpinSums, legs: &[&Particle], amplitude: &Expression, other: &Expression) -> Scalar {
    let daughters = massless(legs).filter(|&leg| leg > 0).collect_vec();
    let over = |power: i32| Expression::scalar(Scalar::power(Symbol::dot(1, 2), -power));
    let mut product = amplitude.clone();
    for &leg in &daughters {
        let ports = [Port::leg(leg), Port::leg(leg).conjugate()];
        let outer = |a: u8, b: u8| {
            &Expression::dot(&momentum(a), &index(ports[0])) * &Expression::dot(&momentum(b), &index(ports[1]))
        };
        let partner = 3 - leg;
        let mixed = &(outer(leg, partner) + outer(partner, leg)) * &over(1);
        let own = &(&outer(leg, leg) * &over(2)) * &Expression::scalar(Scalar::power(Symbol::Mass(partner), 2));
        product = &product * &((Expression::metric(ports[0], ports[1]) + own).scaled(-1) + mixed);
    }
    let sum = sums.of(&as_scalars(legs, &daughters).iter().collect_vec(), &product, other);
    without_poles(legs, &sum)
}

/// The poles in p1·p2 cancel once m0² is written as m1² + m2² + 2 p1·p2.
fn without_poles(legs: &[&Particle], sum: &Scalar) -> Scalar {
    let square = |leg: u8| Scalar::power(Symbol::Mass(leg), 2);
    let parent = square(1) + square(2) + Scalar::variable(Symbol::dot(1, 2)).scaled(2);
    let powers = sum.powers_of(Symbol::Mass(0));
    let lowest = powers.keys().next().map_or(0, |lowest| lowest.div_euclid(2).min(0));
    let term = |(power, factor): (i32, Scalar)| {
        let kept = Scalar::power(Symbol::Mass(0), 2 * lowest + power.rem_euclid(2));
        &(&kept * &parent.pow(power.div_euclid(2) - lowest)) * &factor
    };
    without_zero_masses(legs, &powers.into_iter().map(term).sum())
}
