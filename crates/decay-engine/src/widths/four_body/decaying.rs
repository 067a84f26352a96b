//! Decays to two particles and all that a virtual vector boson turns into at a small mass gap: leptons and hadrons.
//!
//! The boson's propagator has a part of spin 1, and one of spin 0 with no pole, q^μ q^ν / (q² M²). The two do not
//! interfere once the boson's own decay angles are integrated over. A single meson takes the second alone, and a
//! massive lepton adds it to the first.

use decay_model::{Member, ScalarPart, State, ThreeBodyFamily};
use decay_numerics::dalitz::Integrator;
use decay_numerics::quadrature::Estimate;
use decay_numerics::two_body::TwoBody;

use super::emission::{BOSON, Emission};
use crate::point::Point;
use crate::widths::currents::Hadrons;
use crate::widths::partial::{Partial, Partials};
use crate::widths::two_body::TwoBodyChannel;
use crate::widths::virtual_boson::{Boson, daughters};

/// Each current, with the daughters of its channel.
pub fn currents(point: &Point, states: [State; 4]) -> impl Iterator<Item = (Vec<State>, Hadrons)> + use<> {
    Hadrons::of(point, states[BOSON]).map(move |hadrons| (hadrons.daughters(&states[1..BOSON]), hadrons))
}

/// Adds the channels of one member, if its boson cannot be on shell.
pub fn add(
    point: &Point,
    (family, scalar): (&'static ThreeBodyFamily, &'static ScalarPart),
    member: Member<4>,
    integrator: &mut Integrator,
    partials: &mut Partials,
) {
    let Some(vector) = Emission::new(point, family, member, |headroom| headroom <= 0.0) else { return };
    let (boson, has_hadrons) = (member.states[BOSON], vector.gap < point.hand_over[1]);
    let mut spins = Spins { point, scalar: vector.of(&scalar.family), vector, mass: point.mass(boson), integrator };
    let mut push =
        |daughters: &[State], width| partials.push(Partial::integrated(daughters, member.has_conjugate(), width));
    for channel in TwoBodyChannel::all(point, boson) {
        let products = channel.daughters();
        if has_hadrons && point.particle(products[0]).colours > 1 {
            continue;
        }
        let mut own = scalar.products.iter().flat_map(|family| family.members(0).map(move |own| (family, own)));
        let own = own.find(|(_, own)| own.states[1..] == products);
        let [first, second] = point.masses_of(products);
        let spin_zero = |mass: f64| {
            let ((family, own), kinematics) = own.zip(TwoBody::new([mass, first, second]))?;
            Some(
                point.couplings.squared(&family.rules, &own, &kinematics) * kinematics.phase_space()
                    / own.permutations(),
            )
        };
        let width = spins.integral(first + second, |mass| [channel.width(point, mass), spin_zero(mass).unwrap_or(0.0)]);
        push(&daughters(&member.states[1..BOSON], boson, &products), width);
    }
    let mut hadronic: Vec<_> = currents(point, member.states).filter(|_| has_hadrons).collect();
    hadronic.sort_by(|a, b| a.0.cmp(&b.0));
    for alike in hadronic.chunk_by(|a, b| a.0 == b.0) {
        push(&alike[0].0, alike.iter().map(|(_, hadrons)| spins.hadrons(hadrons)).sum());
    }
}

/// The emission of a boson of either spin.
struct Spins<'a> {
    point: &'a Point<'a>,
    vector: Emission<'a>,
    scalar: Emission<'a>,
    /// The boson's pole mass.
    mass: f64,
    integrator: &'a mut Integrator,
}

impl Spins<'_> {
    fn hadrons(&mut self, hadrons: &Hadrons) -> Estimate {
        let (point, threshold) = (self.point, hadrons.threshold(self.point));
        if !hadrons.is_single() {
            return self.integral(threshold, |mass| [hadrons.width(point, mass), 0.0]);
        }
        let value = self.scalar.three_body(self.integrator, threshold) * hadrons.factor(point);
        Estimate { value, error: point.settings.tolerance * value }
    }

    /// `widths` gives the boson's own width at a mass, with spin 1 and with spin 0.
    fn integral(&mut self, threshold: f64, widths: impl Fn(f64) -> [f64; 2]) -> Estimate {
        let Self { point, vector, scalar, mass: pole, integrator } = self;
        let gap = vector.gap;
        let product = |mass: f64| {
            let [one, zero] = widths(mass);
            // The integral divides by the propagator of spin 1.
            let propagators = ((mass * mass - *pole * *pole) / (mass * mass * *pole * *pole)).powi(2);
            let zero = if zero > 0.0 { zero * propagators * scalar.three_body(integrator, mass) } else { 0.0 };
            one * vector.three_body(integrator, mass) + zero
        };
        Emission::over_masses(point, Boson { mass: *pole, width: 0.0 }, [threshold.min(gap), gap], product)
    }
}
