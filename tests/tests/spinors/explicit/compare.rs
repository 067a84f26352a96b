//! Walks through the generated families, and compares each channel at a random point.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use decay_numerics::dalitz::{Amplitude, Integrator, ThreeBody};
use decay_numerics::lanes::Instructions;
use decay_numerics::two_body::TwoBody;

use super::Listed;
use super::contacts;
use super::diagrams::{self, Leg};
use super::dirac::{External, Momentum, Wave, dot};
use super::random::{Random, RandomInputs};
use super::vertices::Vertices;
use crate::MODEL;
use decay_model::{Couplings, Member, Spin, State, ThreeBodyFamily};

/// The members of a three-body family differ in indices alone, so a few of a large one stand for all.
const MEMBERS: usize = 3;

/// One draw of all couplings.
pub struct Trial {
    random: Random,
    couplings: Couplings<'static>,
    pub vertices: Vertices,
    /// The vertices that each scheme sees.
    schemes: BTreeMap<&'static str, Vertices>,
    /// That of the family that is being compared.
    scheme: Option<&'static str>,
}

/// A point of a channel's phase space.
struct Event<const N: usize> {
    states: [State; N],
    externals: [External; N],
    /// The mass of every particle.
    masses: Vec<f64>,
}

fn product(a: Momentum, b: Momentum) -> f64 {
    dot(a.map(Into::into), b.map(Into::into)).re
}

impl<const N: usize> Event<N> {
    fn new(states: [State; N], random: &mut Random) -> Self {
        let draw = |state: State| if state.particle().is_massless { 0.0 } else { random.between(0.5, 2.0) };
        let mut masses: Vec<f64> = MODEL.states().map(draw).collect();
        let mut momenta = random.daughters(&states.map(|state| masses[usize::from(state.index)])[1..]);
        momenta.insert(0, [0, 1, 2, 3].map(|mu| momenta.iter().map(|p| p[mu]).sum()));
        masses[usize::from(states[0].index)] = product(momenta[0], momenta[0]).sqrt();
        let external = |leg: usize| External {
            momentum: momenta[leg],
            mass: masses[usize::from(states[leg].index)],
            is_incoming: leg == 0,
        };
        Self { states, externals: std::array::from_fn(external), masses }
    }

    fn legs(&self) -> Vec<Leg> {
        self.states.into_iter().zip(self.externals).map(|(state, external)| Leg::new(state, external)).collect()
    }

    fn own_masses(&self) -> [f64; N] {
        self.externals.map(|external| external.mass)
    }
}

/// Whether a declaration restricts its mediators, which the generated code does not record.
fn has_via(source: &str) -> bool {
    let (path, line) = source.rsplit_once(':').unwrap();
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().map(|folder| folder.join(path)).find(|f| f.exists());
    let text = std::fs::read_to_string(file.expect("the declaration exists")).unwrap();
    let from_line = text.lines().skip(line.parse::<usize>().unwrap() - 1);
    from_line.flat_map(str::split_whitespace).take_while(|word| !word.ends_with([';', '{'])).any(|word| word == "via")
}

impl Trial {
    pub fn new(seed: u64) -> Self {
        let mut random = Random(seed);
        let masses: Vec<f64> = MODEL.states().map(|_| random.between(0.5, 2.0)).collect();
        let couplings = Couplings::new(MODEL, Box::leak(Box::new(RandomInputs(seed))), None, &masses);
        let names: BTreeSet<_> = MODEL.vertices.iter().filter_map(|vertex| vertex.scheme).collect();
        let schemes = names.into_iter().map(|name| (name, Vertices::new(&couplings, Some(name)))).collect();
        Self { random, vertices: Vertices::new(&couplings, None), schemes, scheme: None, couplings }
    }

    pub fn assert_consistent_vertices(&mut self) {
        for vertices in self.schemes.values().chain([&self.vertices]) {
            vertices.assert_consistent(&mut self.random);
        }
    }

    fn assert_same(&mut self, what: &str, generated: f64, legs: &[Leg], mediators: &[(State, f64)]) {
        let vertices = self.scheme.and_then(|name| self.schemes.get(name)).unwrap_or(&self.vertices);
        let diagrams = diagrams::find(vertices, legs, mediators, &mut self.random);
        let states = <[State; 4]>::try_from(legs.iter().map(|leg| leg.state).collect::<Vec<_>>());
        let contacts =
            states.map_or(Vec::new(), |states| contacts::find(&self.couplings, self.scheme, states, &mut self.random));
        let explicit = diagrams::squared(legs, &diagrams, &contacts);
        assert!(explicit > 0.0, "{what} is listed, but vanishes");
        assert!((generated / explicit - 1.0).abs() < 1e-9, "{what}: generated {generated:e}, explicit {explicit:e}");
    }

    /// Returns the number of channels compared, as do the following.
    pub fn two_body(&mut self) -> usize {
        let mut count = 0;
        for particle in MODEL.particles {
            for family in MODEL.decays(particle.state).two_body {
                self.scheme = family.scheme;
                for member in family.members(particle.state.member) {
                    let event = Event::new(member.states, &mut self.random);
                    let kinematics = TwoBody::new(event.own_masses()).unwrap();
                    let generated = self.couplings.squared(&family.rules.squared, &member, &kinematics);
                    self.assert_same(&describe(&member), generated, &event.legs(), &[]);
                    count += 1;
                }
            }
        }
        count
    }

    pub fn hadronic(&mut self) -> usize {
        let mut count = 0;
        for particle in MODEL.particles {
            for family in MODEL.decays(particle.state).hadronic {
                self.scheme = family.scheme;
                for member in family.members(particle.state.member) {
                    let event = Event::new(member.states, &mut self.random);
                    let (kinematics, mut legs) = (TwoBody::new(event.own_masses()).unwrap(), event.legs());
                    let [vector, scalar] = [&family.rules.vector, &family.rules.scalar]
                        .map(|squared| self.couplings.squared(squared, &member, &kinematics));
                    self.assert_same(family.declaration, vector, &legs, &[]);
                    let polarisation = event.externals[2].momentum.map(Into::into);
                    legs[2].waves = vec![vec![Wave { polarisation, ..Wave::default() }]];
                    self.assert_same(family.declaration, scalar, &legs, &[]);
                    count += 1;
                }
            }
        }
        count
    }

    /// Those with a virtual boson among the three daughters are included.
    pub fn three_body(&mut self, is_wanted: impl Fn(State) -> bool) -> usize {
        let mut count = 0;
        for parent in MODEL.states().filter(|&state| is_wanted(state) && state.member == 0) {
            let decays = MODEL.decays(parent);
            for family in decays.three_body.iter().chain(decays.four_body) {
                let mut members: Vec<_> = family.all_members().collect();
                for _ in 0..members.len().min(MEMBERS) {
                    let member = members.swap_remove(self.random.below(members.len()));
                    self.three_body_channel(family, member);
                    count += 1;
                }
            }
        }
        count
    }

    fn three_body_channel(&mut self, family: &ThreeBodyFamily, member: Member<4>) {
        self.scheme = family.scheme;
        let event = Event::new(member.states, &mut self.random);
        let mut states: Vec<State> = match has_via(family.source) {
            true => family.rules.diagrams.iter().flat_map(|diagram| diagram.mediator.members()).collect(),
            false => MODEL.states().filter(|state| state.particle().spin != Spin::VectorSpinor).collect(),
        };
        states = states.into_iter().flat_map(|state| [state, state.conjugate()]).collect();
        states.sort();
        states.dedup();
        let mediators: Vec<_> = states.into_iter().map(|s| (s, event.masses[usize::from(s.index)])).collect();
        let generated = self.generated(family, member, &event);
        let mut legs = event.legs();
        self.assert_same(&describe(&member), generated, &legs, &mediators);
        if let Some(part) = family.rules.scalar_part {
            let polarisation = event.externals[3].momentum.map(Into::into);
            legs[3].waves = vec![vec![Wave { polarisation, ..Wave::default() }]];
            self.assert_same(family.declaration, self.generated(&part.family, member, &event), &legs, &mediators);
        }
    }

    fn generated(&self, family: &ThreeBodyFamily, member: Member<4>, event: &Event<4>) -> f64 {
        let [m0, m1, m2, m3] = event.own_masses();
        let (mut poles, mut residues) = (Vec::new(), Vec::new());
        for diagram in family.rules.diagrams {
            for mediator in diagram.mediator.members() {
                let masses = [m0, m1, m2, m3, event.masses[usize::from(mediator.index)]];
                poles.push(self.couplings.exchange(diagram, (&member, mediator), &masses, &mut residues));
            }
        }
        let contacts = family.rules.contacts.iter();
        poles
            .extend(contacts.map(|contact| self.couplings.contact(contact, &member, &[m0, m1, m2, m3], &mut residues)));
        let (kinematics, passes) = (&ThreeBody::new([m0, m1, m2, m3]).unwrap(), MODEL.passes(family.rules.passes));
        let [_, p1, p2, p3] = event.externals.map(|external| external.momentum);
        let amplitude = Amplitude { kinematics, passes, poles: &poles, residues: &residues };
        Integrator::new(Instructions::portable())
            .squared(&amplitude, [product(p2, p3), product(p1, p3), product(p1, p2)])
    }
}

/// The channel's name, once its symmetry factor and its conjugate are seen to be right.
fn describe<const N: usize>(member: &Member<N>) -> String {
    let states = &member.states;
    let name = format!("{} -> {}", states[0].name(), states.map(State::name)[1..].join(" "));
    let sorted = |mut states: [State; N]| {
        states[1..].sort();
        states
    };
    let (own, conjugate) = (sorted(*states), sorted(states.map(State::conjugate)));
    let permutations: usize = own[1..].chunk_by(|a, b| a == b).flat_map(|same| 1..=same.len()).product();
    assert_eq!(member.permutations(), permutations as f64, "{name}");
    assert_eq!(member.has_conjugate(), own[0] == conjugate[0] && own != conjugate, "{name}");
    name
}
