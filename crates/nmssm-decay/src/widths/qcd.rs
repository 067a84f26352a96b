//! One-loop SUSY-QCD corrections to two-body widths. `docs/one-loop.md` gives the scheme.

use decay_numerics::lanes::overlap;
use decay_numerics::loops::{Mass, Memo, Regulators};
use nmssm_channels::{Correction, Form, PARTICLES, Pair, Spin, State};
use num_complex::Complex64;

use super::loops::{LOOP_FACTOR, Loops, admixture};
use crate::point::Point;

/// Closer to a threshold than this momentum, in units of the parent's mass, the terms of a correction
/// cancel to no digits. It is held at its value there.
const LEAST_MOMENTUM: f64 = 2e-5;

/// Computes the corrections of one point.
pub struct Qcd<'a> {
    loops: Loops<'a>,
    /// What stands for a light leg's mass beside a gluon.
    collinear: Mass,
    gluons: Memo<Form, 256>,
    /// For each particle, where its row of `factors` starts.
    rows: Vec<Option<usize>>,
    /// For each member of its family, the amount of it in the incoming particle's two halves.
    factors: Vec<Pair>,
}

/// `map`, which the compiler does not always inline.
#[inline(always)]
fn each<T, U>([parent, first, second]: [T; 3], map: impl Fn(T) -> U) -> [U; 3] {
    [map(parent), map(first), map(second)]
}

impl<'a> Qcd<'a> {
    pub fn new(point: &'a Point<'a>, regulators: Regulators) -> Self {
        let mut loops = Loops::new(point, regulators);
        let collinear = loops.integrals.mass(0.0);
        let (rows, factors) = (vec![None; PARTICLES.len()], Vec::with_capacity(32));
        Self { loops, collinear, gluons: Memo::default(), rows, factors }
    }

    /// The correction, relative to the tree width, of the open channel with these legs. `sizes` are
    /// those of their families.
    pub fn correction(&mut self, rules: &Correction, states: [State; 3], sizes: [u8; 3]) -> f64 {
        let (couplings, indices) = (&self.loops.point.couplings, each(states, |state| state.particle().member));
        let legs = self.legs(states);
        let regulated = each(legs, |leg| if leg.value == 0.0 { self.collinear } else { leg });
        let (tree, square) = ((rules.couplings)(couplings, indices), (rules.square)(&regulated));
        let norm = square.between(tree, tree);
        if norm <= 0.0 {
            return 0.0;
        }
        let integrals = &mut self.loops.integrals;
        let gluon = self.gluons.get(rules.gluon_number, regulated, || (rules.gluon)(integrals, &regulated));
        let gluon = LOOP_FACTOR * (rules.gauge_coupling)(couplings).powi(2) * gluon.between(tree, tree);
        let [first, second] = self.loops.sum(rules.triangles, indices, &legs);
        let on_shell = square.between(self.shift(rules, states, sizes, tree), tree);
        (gluon + 2.0 * (overlap(first, tree[0]) + overlap(second, tree[1]) + on_shell)) / norm
    }

    #[inline(always)]
    fn legs(&mut self, states: [State; 3]) -> [Mass; 3] {
        let [parent, first, second] = each(states, |state| self.loops.masses.of(state));
        let momentum = LEAST_MOMENTUM * parent.value;
        if parent.value - first.value - second.value > 2.0 * momentum {
            return [parent, first, second];
        }
        let least = first.value.hypot(momentum) + second.value.hypot(momentum);
        [if parent.value < least { self.loops.integrals.mass(least) } else { parent }, first, second]
    }

    /// What the self-energies of the legs add to the couplings of the tree.
    fn shift(&mut self, rules: &Correction, states: [State; 3], sizes: [u8; 3], tree: Pair) -> Pair {
        let (mut shift, indices) = ([Complex64::ZERO; 2], each(states, |state| state.particle().member));
        let all = &self.loops.point.couplings;
        for leg in (0..3).filter(|&leg| !states[leg].particle().self_energy.is_empty()) {
            let incoming = if leg == 0 { states[0] } else { states[leg].conjugate() };
            let row = self.rows[usize::from(incoming.index)].unwrap_or_else(|| self.add_row(incoming, sizes[leg]));
            for (member, &[left, right]) in self.factors[row..][..sizes[leg].into()].iter().enumerate() {
                let factors = if incoming.anti { [right.conj(), left.conj()] } else { [left, right] };
                let couplings = match member == indices[leg] {
                    true => tree,
                    false => (rules.couplings)(all, each([0, 1, 2], |n| if n == leg { member } else { indices[n] })),
                };
                (0..2).for_each(|n| shift[n] += factors[rules.halves[leg][n]] * couplings[n]);
            }
        }
        shift
    }

    #[inline(never)]
    fn add_row(&mut self, state: State, size: u8) -> usize {
        let (particle, row, mass) = (state.particle(), self.factors.len(), self.loops.masses.of(state));
        for member in 0..usize::from(size) {
            let other = State { index: state.index - particle.member as u8 + member as u8, anti: false };
            let [first, second] = self.loops.sum(particle.self_energy, [particle.member, member, 0], &[mass; 3]);
            self.factors.push(match particle.spin {
                Spin::Scalar if member == particle.member => [first; 2],
                Spin::Scalar if self.loops.point.has(other) => {
                    [admixture(second, mass.value, self.loops.point.mass(other)); 2]
                }
                Spin::Scalar => [Complex64::ZERO; 2],
                _ => [first, second],
            });
        }
        self.rows[usize::from(state.index)] = Some(row);
        row
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{Options, Spectrum};

    /// The correction of each open channel, by its declaration.
    fn corrections(point: &Point, regulators: Regulators) -> Vec<(&'static str, f64)> {
        let (mut qcd, mut found) = (Qcd::new(point, regulators), Vec::new());
        for particle in point.sparticles().map(State::particle) {
            for family in particle.decays.two_body {
                for states in family.members[particle.member].iter().map(|member| family.states(member)) {
                    let [parent, first, second] = states.map(|state| point.mass(state));
                    if let Some(rules) = family.qcd.filter(|_| parent > first + second) {
                        found
                            .push((family.declaration, qcd.correction(rules, states, family.legs.map(|leg| leg.size))));
                    }
                }
            }
        }
        found
    }

    #[test]
    fn no_correction_depends_on_the_infrared_regulators() {
        let spectrum = Spectrum::from_slha(include_str!("../../../../examples/nmssm.slha")).unwrap();
        let mut seen = BTreeSet::new();
        for (down, up, inos, bottom) in [(900.0, 2500.0, 4000.0, 4.8), (2500.0, 900.0, 300.0, 0.0)] {
            let mut options = Options::default();
            for (flavour, mass) in (1..=6).zip([down, up].into_iter().cycle()) {
                options.masses.extend([(1000000 + flavour, mass), (2000000 + flavour, mass + 700.0)]);
            }
            options.masses.extend([
                (1000021, 1700.0),
                (1000045, inos),
                (1000037, inos),
                (37, 300.0),
                (36, 200.0),
                (5, bottom),
            ]);
            let point = Point::new(&spectrum, &options).unwrap();
            let standard = corrections(&point, Regulators::default());
            for regulators in [Regulators { soft: 1e-12, collinear: 1e-9 }, Regulators { soft: 1e-40, collinear: 1e-7 }]
            {
                for ((name, own), (_, other)) in standard.iter().zip(corrections(&point, regulators)) {
                    assert!((own - other).abs() < 1e-7 * (1.0 + own.abs()), "{name}: {own}, {other}");
                }
            }
            seen.extend(standard.iter().filter(|(_, correction)| *correction != 0.0).map(|(name, _)| *name));
        }
        let families = PARTICLES.iter().flat_map(|particle| particle.decays.two_body);
        assert_eq!(seen, families.filter(|family| family.qcd.is_some()).map(|family| family.declaration).collect());
    }
}
