//! Sums over the particles that run in a loop.

use std::f64::consts::PI;

use decay_numerics::loops::{Integrals, Mass, Regulators};
use nmssm_channels::{Field, Loop, PARTICLES, Pair, State};
use num_complex::Complex64;

use crate::point::Point;

/// What the kernels of loops leave out.
pub const LOOP_FACTOR: f64 = 1.0 / (16.0 * PI * PI);

/// The loops of one point.
pub struct Loops<'a> {
    pub point: &'a Point<'a>,
    pub integrals: Integrals,
    masses: Vec<Option<Mass>>,
}

impl<'a> Loops<'a> {
    pub fn new(point: &'a Point<'a>, regulators: Regulators) -> Self {
        let integrals = Integrals::new(point.spectrum.parameters().scale, regulators);
        Self { point, integrals, masses: vec![None; PARTICLES.len()] }
    }

    /// The mass that loops take for a state, which is zero for a light one.
    #[inline]
    pub fn mass(&mut self, state: State) -> Mass {
        *self.masses[usize::from(state.index)].get_or_insert_with(|| match state.particle().is_light {
            true => Mass::ZERO,
            false => self.integrals.mass(self.point.mass(state)),
        })
    }

    /// Calls `visit` with the masses of the lines, the couplings and the value, times 16π², for each choice of members.
    #[inline]
    pub fn each(
        &mut self,
        diagram: &Loop,
        indices: [usize; 3],
        legs: &[Mass; 3],
        mut visit: impl FnMut(&[Mass; 3], &[Pair; 3], Pair),
    ) {
        let sizes = diagram.lines.map(|line| line.map_or(1, |field| usize::from(field.size)));
        for x in 0..sizes[0] {
            let Some(first) = self.line(diagram.lines[0], x) else { continue };
            for y in 0..sizes[1] {
                let Some(second) = self.line(diagram.lines[1], y) else { continue };
                for z in 0..sizes[2] {
                    let Some(third) = self.line(diagram.lines[2], z) else { continue };
                    let (lines, vertices) =
                        ([first, second, third], (diagram.couplings)(&self.point.couplings, indices, [x, y, z]));
                    let value = (diagram.kernel)(&mut self.integrals, legs, &lines, &vertices);
                    visit(&lines, &vertices, value.map(|part| diagram.weight * part));
                }
            }
        }
    }

    /// The sum of the diagrams, for legs with these indices and masses.
    pub fn sum(&mut self, diagrams: &[Loop], indices: [usize; 3], legs: &[Mass; 3]) -> Pair {
        let mut sum = [Complex64::ZERO; 2];
        for diagram in diagrams {
            self.each(diagram, indices, legs, |_, _, value| sum = [sum[0] + value[0], sum[1] + value[1]]);
        }
        sum.map(|part| LOOP_FACTOR * part)
    }

    /// The mass of one member of a line, unless the model lacks it.
    #[inline]
    fn line(&mut self, field: Option<Field>, member: usize) -> Option<Mass> {
        let Some(state) = field.map(|field| field.at(member as u8)) else { return Some(Mass::ZERO) };
        self.point.has(state).then(|| self.mass(state))
    }
}

/// The amount of one scalar in another, to first order in the `energy` that turns it into the other:
/// energy/(other² − own²).
///
/// That holds for small amounts only. Beyond 1/2 the amount is mirrored to 1/(4 x), so that it is
/// continuous, and vanishes for degenerate states, between which no mixing angle is defined.
pub fn admixture(energy: Complex64, own: f64, other: f64) -> Complex64 {
    let (splitting, size) = ((other - own) * (other + own), energy.norm_sqr());
    match 4.0 * size > splitting * splitting {
        true => energy * (splitting / (4.0 * size)),
        false if size == 0.0 => Complex64::ZERO,
        false => energy / splitting,
    }
}
