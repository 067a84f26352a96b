//! One-loop QCD corrections to two-body widths. `docs/one-loop.md` gives the scheme.

use decay_model::{Correction, Form, Member, Pair, Spin, State, TwoBodyFamily};
use decay_numerics::lanes::overlap;
use decay_numerics::loops::{Mass, Memo};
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
    pub fn new(point: &'a Point<'a>) -> Self {
        let mut loops = Loops::new(point);
        let collinear = loops.integrals.mass(0.0);
        let (rows, factors) = (vec![None; point.catalogue.particles.len()], Vec::with_capacity(32));
        Self { loops, collinear, gluons: Memo::default(), rows, factors }
    }

    /// The correction, relative to the tree width, of an open channel.
    pub fn correction(&mut self, family: &TwoBodyFamily, rules: &Correction, member: &Member<3>) -> f64 {
        let (couplings, indices) = (&self.loops.point.couplings, member.indices());
        let legs = self.legs(member.states);
        let regulated = each(legs, |leg| if leg.value == 0.0 { self.collinear } else { leg });
        let (tree, square) = (couplings.pair(&family.rules.squared.vertex, &indices), (rules.square)(&regulated));
        let norm = square.between(tree, tree);
        if norm <= 0.0 {
            return 0.0;
        }
        let integrals = &mut self.loops.integrals;
        let gluon = self.gluons.get(rules.gluon_number, regulated, || (rules.gluon)(integrals, &regulated));
        let gluon = LOOP_FACTOR * couplings.get::<f64>(rules.gauge_coupling).powi(2) * gluon.between(tree, tree);
        let [first, second] = self.loops.sum(rules.triangles, indices, &legs);
        let on_shell = square.between(self.shift(family, rules, member, tree), tree);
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
    fn shift(&mut self, family: &TwoBodyFamily, rules: &Correction, channel: &Member<3>, tree: Pair) -> Pair {
        let (mut shift, indices) = ([Complex64::ZERO; 2], channel.indices());
        let (point, states, sizes) = (self.loops.point, channel.states, each(family.legs, |leg| leg.size));
        for leg in (0..3).filter(|&leg| !point.particle(states[leg]).self_energy.is_empty()) {
            let incoming = if leg == 0 { states[0] } else { states[leg].conjugate() };
            let row = self.rows[usize::from(incoming.index)].unwrap_or_else(|| self.add_row(incoming, sizes[leg]));
            for (member, &[left, right]) in self.factors[row..][..sizes[leg].into()].iter().enumerate() {
                let factors = if incoming.anti { [right.conj(), left.conj()] } else { [left, right] };
                let couplings = match member == indices[leg] {
                    true => tree,
                    false => {
                        let mut indices = indices;
                        indices[leg] = member;
                        point.couplings.pair(&family.rules.squared.vertex, &indices)
                    }
                };
                (0..2).for_each(|n| shift[n] += factors[rules.halves[leg][n]] * couplings[n]);
            }
        }
        shift
    }

    #[inline(never)]
    fn add_row(&mut self, state: State, size: u8) -> usize {
        let (particle, row, mass) = (self.loops.point.particle(state), self.factors.len(), self.loops.masses.of(state));
        for member in 0..size {
            let other = state.sibling(member);
            let [first, second] =
                self.loops.sum(particle.self_energy, [state.member.into(), member.into(), 0, 0, 0, 0], &[mass; 3]);
            self.factors.push(match particle.spin {
                Spin::Scalar if member == state.member => [first; 2],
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
