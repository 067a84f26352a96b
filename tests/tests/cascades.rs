//! The bound on a parent's three-body sum, which lists no channel, is a true one.

use decay_model::{Catalogue, Couplings, Diagram, Link, Member, Spin, State, Step};
use decay_numerics::dalitz::cascade::{Carrier, Ending, Opening};
use decay_numerics::dalitz::{Amplitude, Integrator, ThreeBody};
use decay_numerics::lanes::Instructions;
use nmssm_decay::{Spectrum, subject};
use nmssm_decay_tests::Point;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// One diagram of one channel, with one mediator.
struct Exchange {
    passes: &'static [decay_numerics::dalitz::Pass],
    member: Member<4>,
    diagram: &'static Diagram,
    mediator: State,
    /// Its colour factor, times the sum of the squared couplings at either vertex.
    strength: f64,
}

/// A spectrum of each catalogue.
fn spectra() -> [Spectrum; 3] {
    [("nmssm", "general-nmssm"), ("variants", "r-parity-all-couplings"), ("variants", "flavour-all-mixed")]
        .map(|(set, name)| Point::new(set, name).spectrum())
}

fn size(couplings: &Couplings, vertex: &Link, indices: [usize; 6]) -> f64 {
    couplings.pair(vertex, &indices).iter().map(|coupling| coupling.norm_sqr()).sum()
}

/// Those of the families that a parent's cascades cover.
fn exchanges(catalogue: &Catalogue, couplings: &Couplings, parent: State) -> Vec<Exchange> {
    let (decays, mut all) = (catalogue.decays(parent), Vec::new());
    for (_, family) in (0..).zip(decays.three_body).filter(|(at, _)| !decays.cascades.uncovered.contains(at)) {
        for (member, diagram) in
            family.members(parent.member).flat_map(|own| family.rules.diagrams.iter().map(move |one| (own, one)))
        {
            for mediator in diagram.mediator.members() {
                let mut indices = member.indices();
                indices[Diagram::MEDIATOR] = mediator.member.into();
                let sizes: f64 = diagram.vertices.iter().map(|vertex| size(couplings, vertex, indices)).product();
                let strength = catalogue.residues(diagram.residues).colour * sizes;
                all.push(Exchange {
                    passes: catalogue.passes(family.rules.passes),
                    member,
                    diagram,
                    mediator,
                    strength,
                });
            }
        }
    }
    all
}

#[test]
fn no_diagram_exceeds_the_bound_from_its_couplings() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut scale = |low: f64, high: f64| 10_f64.powf(random.random_range(low..high));
    let (mut integrator, mut tightest) = (Integrator::new(Instructions::widest()), [0.0_f64; 3]);
    for spectrum in spectra() {
        let catalogue = subject(&spectrum).catalogue;
        let couplings = Couplings::new(catalogue, &spectrum, None, &[100.0; 256]);
        let all: Vec<_> = catalogue
            .states()
            .flat_map(|parent| exchanges(catalogue, &couplings, parent))
            .filter(|one| one.strength > 0.0)
            .collect();
        for &Exchange { passes, member, diagram, mediator, strength } in all.iter().step_by(all.len() / 5000) {
            let [m1, m2, m3] = [0; 3].map(|_| scale(-1.0, 3.0));
            let masses = [m1 + m2 + m3 + scale(-1.0, 3.5), m1, m2, m3];
            let (kinematics, spectator) = (ThreeBody::new(masses).unwrap(), diagram.spectator);
            let (mass, mut residues) = ((masses[0] - masses[spectator]) * (1.0 + scale(-3.0, 1.0)), Vec::new());
            let lines = [masses[0], m1, m2, m3, mass];
            let poles = &[couplings.exchange(diagram, (&member, mediator), &lines, &mut residues)];
            let width = integrator.integrate(
                &Amplitude { kinematics: &kinematics, passes, poles, residues: &residues },
                1e-3,
                0.0,
            );

            let is_fermion = |leg: usize| catalogue.particle(member.states[leg]).spin == Spin::Fermion;
            let carrier = match catalogue.particle(mediator).spin {
                Spin::Scalar => Carrier::Scalar,
                Spin::Vector => Carrier::Vector,
                _ => Carrier::Fermion,
            };
            let mut pair = ThreeBody::pair(spectator);
            pair.sort_by_key(|&leg| !is_fermion(leg));
            let ending = Ending::new(carrier, pair.map(|leg| masses[leg]), is_fermion(pair[0]), strength);
            let ratio = width.value
                / Opening::new(carrier, [masses[0], masses[spectator], mass], is_fermion(0)).ceiling(ending);
            assert!(ratio <= 1.0, "{member:?} through {mediator:?} of mass {mass} at {masses:?}: {ratio}");
            tightest[carrier as usize] = tightest[carrier as usize].max(ratio);
        }
    }
    assert!(tightest.iter().all(|&ratio| ratio > 0.05), "a bound this loose would spare little: {tightest:?}");
}

/// The steps may make more diagrams than the channels hold, since some channels are excepted.
#[test]
fn the_steps_count_every_diagram_of_every_channel() {
    for spectrum in spectra() {
        let catalogue = subject(&spectrum).catalogue;
        let (couplings, mut tightest) = (Couplings::new(catalogue, &spectrum, None, &[100.0; 256]), 0.0_f64);
        let strength =
            |step: &Step, states| step.weight * size(&couplings, &step.vertex, Member::<3> { states }.indices());
        let pairs = |step: &Step| {
            let [firsts, seconds] = step.products;
            firsts.members().flat_map(move |first| seconds.members().map(move |second| [first, second]))
        };
        for parent in catalogue.states() {
            let (mut by_channels, mut by_steps) = ([0.0; 256], [0.0; 256]);
            for Exchange { member, mediator, strength, .. } in exchanges(catalogue, &couplings, parent) {
                by_channels[usize::from(mediator.index)] += strength * member.multiplicity() / member.permutations();
            }
            for start in catalogue.decays(parent).cascades.starts {
                for [spectator, mediator] in pairs(&start.step) {
                    let ending = |step| pairs(step).map(|[b, c]| strength(step, [mediator, b, c])).sum::<f64>();
                    let endings: f64 = catalogue.endings[start.endings.index()].steps.iter().map(ending).sum();
                    by_steps[usize::from(mediator.index)] +=
                        strength(&start.step, [parent, spectator, mediator]) * endings;
                }
            }
            for (mediator, (listed, counted)) in
                by_channels.into_iter().zip(by_steps).enumerate().filter(|one| one.1.0 > 0.0)
            {
                let names = [catalogue.name_of(parent), catalogue.particles[mediator].name];
                assert!(listed <= counted * (1.0 + 1e-12), "{names:?}: {listed} and {counted}");
                tightest = tightest.max(listed / counted);
            }
        }
        assert!(tightest > 0.999, "{}: {tightest}", catalogue.name);
    }
}
