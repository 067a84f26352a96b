//! Sums over the particles that run in a loop.

use std::f64::consts::PI;
use std::ops::Mul;

use decay_model::{Field, Link, Loop, Pair, State, are_zero};
use decay_numerics::loops::{Integrals, Mass};
use num_complex::Complex64;

use crate::point::Point;

/// What the kernels of loops leave out.
pub const LOOP_FACTOR: f64 = 1.0 / (16.0 * PI * PI);

/// The masses of one point, as loops take them: a light particle has none.
pub struct LoopMasses(Vec<Option<Mass>>);

impl LoopMasses {
    fn new(point: &Point, integrals: &mut Integrals) -> Self {
        let mass = |state: State| match point.particle(state).is_light {
            true => Some(Mass::ZERO),
            false => point.has(state).then(|| integrals.mass(point.mass(state))),
        };
        Self(point.catalogue.states().map(mass).collect())
    }

    /// The mass of a state that the model has.
    #[inline]
    pub fn of(&self, state: State) -> Mass {
        self.0[usize::from(state.index)].unwrap_or(Mass::ZERO)
    }

    /// The mass of each member of a line, unless the model lacks it.
    #[inline]
    fn members(&self, line: Option<Field>) -> &[Option<Mass>] {
        line.map_or(&[Some(Mass::ZERO)], |field| &self.0[field.first.index.into()..][..field.size.into()])
    }
}

/// The loops of one point.
pub struct Loops<'a> {
    pub point: &'a Point<'a>,
    pub integrals: Integrals,
    pub masses: LoopMasses,
}

impl<'a> Loops<'a> {
    pub fn new(point: &'a Point<'a>, scale: f64) -> Self {
        let mut integrals = Integrals::new(scale, point.settings.regulators, point.instructions());
        Self { point, masses: LoopMasses::new(point, &mut integrals), integrals }
    }

    /// The same, renormalised at another scale than the couplings.
    pub fn at(&self, scale: f64) -> Self {
        let integrals = self.integrals.at(scale);
        let masses = self.masses.0.iter().map(|mass| mass.map(|mass| integrals.own(mass))).collect();
        Self { point: self.point, masses: LoopMasses(masses), integrals }
    }

    /// The mass of an external leg, which a light particle keeps.
    #[inline]
    pub fn leg(&mut self, state: State) -> Mass {
        match self.point.mass(state) {
            0.0 => Mass::ZERO,
            mass if self.point.particle(state).is_light => self.integrals.mass(mass),
            _ => self.masses.of(state),
        }
    }

    /// Calls `visit` with the masses of the lines and the couplings, for each choice of members but those
    /// that are seen to vanish.
    #[inline(always)]
    pub fn each(
        &mut self,
        diagram: &Loop,
        indices: [usize; 6],
        mut visit: impl FnMut(&mut Integrals, &[Mass; 3], &[Pair; 3]),
    ) {
        // The last vertex stands in for any that the diagram lacks, which no kernel reads.
        let (couplings, last) = (&self.point.couplings, diagram.vertices.len() - 1);
        let (a, b, c) = (&diagram.vertices[0], &diagram.vertices[last.min(1)], &diagram.vertices[last]);
        let tables = [couplings.entry(a, &indices), couplings.entry(b, &indices), couplings.entry(c, &indices)];
        let members = |line: usize| self.masses.members(diagram.lines[line]).iter().enumerate();
        let (firsts, seconds, thirds) = (members(0), members(1), members(2));
        for (x, first) in firsts {
            for (y, second) in seconds.clone() {
                for (z, third) in thirds.clone() {
                    let inner = [0, 0, 0, x, y, z];
                    let is_live = |n: usize, link: &Link| !are_zero(tables[n].pair(link.offset(&inner)));
                    if is_live(0, a)
                        && is_live(1, b)
                        && let (Some(first), Some(second), Some(third)) = (first, second, third)
                    {
                        let vertices =
                            [tables[0].linked(a, &inner), tables[1].linked(b, &inner), tables[2].linked(c, &inner)];
                        visit(&mut self.integrals, &[*first, *second, *third], &vertices);
                    }
                }
            }
        }
    }

    /// The sum of the diagrams, for legs with these indices and masses.
    pub fn sum(&mut self, diagrams: &[Loop], indices: [usize; 6], legs: &[Mass; 3]) -> Pair {
        let mut sum = [Complex64::ZERO; 2];
        for diagram in diagrams {
            let kernel = self.point.catalogue.kernel(diagram.kernel);
            self.each(diagram, indices, |integrals, lines, vertices| {
                add(&mut sum, LOOP_FACTOR * diagram.weight, kernel.of_loop(integrals, legs, lines, vertices));
            });
        }
        sum
    }
}

/// Adds a multiple of one pair to another.
#[inline(always)]
pub fn add<T: Copy + Mul<Complex64, Output = Complex64>>(sum: &mut Pair, factor: T, [first, second]: Pair) {
    *sum = [sum[0] + factor * first, sum[1] + factor * second];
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
