//! One-loop QCD corrections to two-body widths. `docs/one-loop.md` gives the scheme.

use decay_model::{Correction, Form, Member, MixingScheme, Pair, Spin, State, TwoBodyFamily};
use decay_numerics::lanes::overlap;
use decay_numerics::loops::{Mass, Memo};
use num_complex::Complex64;

use super::loops::{LOOP_FACTOR, Loops, add, admixture};
use super::mediators::MediatorWidths;
use super::thresholds::legs::smeared_shell;
use crate::point::Point;

/// Closer to a threshold than this momentum, in units of the parent's mass, the terms of a correction
/// cancel to no digits. It is held at its value there.
const LEAST_MOMENTUM: f64 = 2e-5;

/// Computes the corrections of one point.
pub struct Qcd<'a> {
    pub loops: Loops<'a>,
    /// The same at the scale of a mixing that has its own, with that scale.
    elsewhere: Option<(f64, Loops<'a>)>,
    widths: MediatorWidths<'a>,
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
    /// For couplings that are renormalised at this scale.
    pub fn new(point: &'a Point<'a>, scale: f64) -> Self {
        let mut loops = Loops::new(point, scale);
        let collinear = loops.integrals.mass(0.0);
        let (rows, factors) = (vec![None; point.catalogue.particles.len()], Vec::with_capacity(32));
        Self {
            loops,
            elsewhere: None,
            widths: MediatorWidths::new(point, &[]),
            collinear,
            gluons: Memo::default(),
            rows,
            factors,
        }
    }

    /// The correction, relative to the tree width, of an open channel.
    pub fn correction(&mut self, family: &TwoBodyFamily, rules: &Correction, member: &Member<3>) -> f64 {
        let (couplings, indices) = (&self.loops.point.couplings, member.indices());
        let legs = self.legs(member.states);
        let regulated = each(legs, |leg| if leg.value == 0.0 { self.collinear } else { leg });
        let catalogue = self.loops.point.catalogue;
        let tree = couplings.pair(&family.rules.squared.vertex, &indices);
        let square = catalogue.kernel(rules.square).form(&mut self.loops.integrals, &regulated);
        let norm = square.between(tree, tree);
        if norm <= 0.0 {
            return 0.0;
        }
        let integrals = &mut self.loops.integrals;
        let compute = || catalogue.kernel(rules.gluon).form(integrals, &regulated);
        let gluon = self.gluons.get(rules.gluon.index() as u64, regulated, compute);
        let coupling = self.loops.point.gauge_coupling(rules.gauge_coupling, member.states[0]);
        let gluon = LOOP_FACTOR * coupling.powi(2) * gluon.between(tree, tree);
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
        for leg in (0..3).filter(|&leg| !point.catalogue.decays(states[leg]).self_energy.is_empty()) {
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
    fn add_row(&mut self, state: State, size: u16) -> usize {
        let (point, row) = (self.loops.point, self.factors.len());
        for other in (0..size).map(|member| state.sibling(member)) {
            let factors = match point.particle(state).spin {
                Spin::Scalar if other == state => [self.normalisation(state)[0]; 2],
                Spin::Scalar if point.has(other) => {
                    [admixture(self.mixing_energy(state, other), self.loops.masses.of(state).value, point.mass(other));
                        2]
                }
                Spin::Scalar => [Complex64::ZERO; 2],
                _ if other == state => self.normalisation(state),
                _ => self_energy(&mut self.loops, [state, other], state),
            };
            self.factors.push(factors);
        }
        self.rows[usize::from(state.index)] = Some(row);
        row
    }

    /// The self-energy's two parts between a leg and itself, which hold √Z − 1.
    fn normalisation(&mut self, leg: State) -> Pair {
        let Some(shells) = smeared_shell(self.loops.point, &self.widths, leg) else {
            return self_energy(&mut self.loops, [leg; 2], leg);
        };
        let mut sum = [Complex64::ZERO; 2];
        for (mass, weight) in shells {
            let mass = self.loops.integrals.mass(mass);
            add(&mut sum, weight, self_energy_at(&mut self.loops, [leg; 2], mass));
        }
        sum
    }

    /// The self-energy that turns one scalar into another, less what their mixing matrix holds of it already.
    fn mixing_energy(&mut self, state: State, other: State) -> Complex64 {
        let (point, pair) = (self.loops.point, [state, other]);
        match point.mixing_scheme(state) {
            MixingScheme::OnShell => {
                let [own, others] = pair.map(|shell| self_energy(&mut self.loops, pair, shell)[1]);
                0.5 * (own - others)
            }
            MixingScheme::RunningAt(scale) if Some(scale) != point.scale => {
                self.elsewhere.take_if(|(known, _)| *known != scale);
                let (_, loops) = self.elsewhere.get_or_insert_with(|| (scale, self.loops.at(scale)));
                self_energy(loops, pair, state)[1]
            }
            _ => self_energy(&mut self.loops, pair, state)[1],
        }
    }
}

/// The loops that turn one member of a family into another, at the mass of `shell`.
fn self_energy(loops: &mut Loops, pair: [State; 2], shell: State) -> Pair {
    self_energy_at(loops, pair, loops.masses.of(shell))
}

fn self_energy_at(loops: &mut Loops, [from, to]: [State; 2], mass: Mass) -> Pair {
    let diagrams = loops.point.catalogue.decays(from).self_energy;
    loops.sum(diagrams, [from.member.into(), to.member.into(), 0, 0, 0, 0], &[mass; 3])
}
