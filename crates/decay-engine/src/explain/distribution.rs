//! The distribution of a three-body width over the Dalitz plot.

use decay_numerics::dalitz::{Amplitude, ThreeBody};
use decay_numerics::lanes::Instructions;
use decay_numerics::{dalitz, quadrature};

use super::account;
use super::declared::{Declared, Kind};
use crate::point::Point;
use crate::widths::diagrams::{OpenChannel, Poles};
use crate::widths::thresholds_of;
use crate::{Error, Settings, Subject};

/// The differential width of one three-body channel, with the diagrams that the rules keep.
///
/// Daughters are numbered 0, 1 and 2 in the order in which they were given. A pair of them is named
/// by the third, its `spectator`; the methods panic if that is above 2.
pub struct DalitzPlot {
    channel: OpenChannel,
    poles: Poles,
    /// The family's leg for each daughter.
    legs: [usize; 3],
    /// dΓ / (ds ds′) over |M|².
    scale: f64,
}

impl DalitzPlot {
    /// Codes are the spectrum's own. It is an error if the channel has no width.
    pub fn new(subject: Subject, settings: &Settings, parent: i32, daughters: [i32; 3]) -> Result<Self, Error> {
        let point = Point::new(subject, settings)?;
        let wanted = account::legs(&point, parent, &daughters)?;
        let plot = Declared::find(&point, &wanted).and_then(|declared| {
            let Kind::ThreeBody(family, member) = declared.kind else { return None };
            let (channel, mut poles) = (OpenChannel::new(&point, family, member)?, Poles::default());
            thresholds_of(&point, member.states[0]).collect(&point, &channel, &mut poles)?;
            let (mut unused, mut legs) = (vec![1, 2, 3], [0; 3]);
            for (leg, state) in legs.iter_mut().zip(&wanted[1..]) {
                *leg = unused.remove(unused.iter().position(|&leg| declared.legs[leg] == *state)?);
            }
            Some(Self {
                scale: declared.scale * channel.kinematics.phase_space() * channel.symmetry(),
                channel,
                poles,
                legs,
            })
        });
        plot.ok_or_else(|| {
            let absence = account::explain(subject, settings, parent, &daughters)
                .ok()
                .and_then(|explanation| explanation.absence);
            Error::NoDistribution(absence.unwrap_or_else(|| "It is not a decay at tree level.".to_owned()))
        })
    }

    /// The least and the greatest invariant mass of a pair, in GeV.
    pub fn mass_range(&self, spectator: usize) -> [f64; 2] {
        self.channel.kinematics.mass_range(self.legs[spectator])
    }

    /// The least and the greatest s12 at this s01, in GeV². `None` outside the plot.
    pub fn bounds(&self, s01: f64) -> Option<[f64; 2]> {
        let ([low, high], [_, m1, m2]) = (self.mass_range(2), self.masses());
        let is_inside = low * low < s01 && s01 < high * high;
        let s12 =
            |cosine: f64| 2.0 * self.products(self.legs[2], s01.sqrt(), cosine)[self.legs[0] - 1] + m1 * m1 + m2 * m2;
        is_inside.then(|| [s12(-1.0), s12(1.0)]).map(|[a, b]| [a.min(b), a.max(b)])
    }

    /// dΓ / (ds01 ds12) in GeV⁻³, where sij is the squared invariant mass of the daughters i and j.
    /// It is 0 outside the plot.
    pub fn density(&self, s01: f64, s12: f64) -> f64 {
        if !self.bounds(s01).is_some_and(|[low, high]| (low..=high).contains(&s12)) {
            return 0.0;
        }
        let ([m0, m1, m2], parent) = (self.masses().map(|mass| mass * mass), self.channel.kinematics.masses()[0]);
        let mut products = [0.0; 3];
        for (leg, twice) in self.legs.into_iter().zip([s12 - m1 - m2, parent * parent + m1 - s01 - s12, s01 - m0 - m1])
        {
            products[leg - 1] = 0.5 * twice;
        }
        (self.scale * integrator().squared(&self.amplitude(), products)).max(0.0)
    }

    /// dΓ / dm at this invariant mass m of a pair. It is 0 outside the [range](Self::mass_range).
    pub fn mass_distribution(&self, spectator: usize, mass: f64) -> f64 {
        let ([low, high], leg, mut integrator) = (self.mass_range(spectator), self.legs[spectator], integrator());
        if !(low < mass && mass < high) {
            return 0.0;
        }
        let squared = |cosine: f64| integrator.squared(&self.amplitude(), self.products(leg, mass, cosine));
        let integral = quadrature::integrate(squared, &[-1.0, 1.0], 1e-6).value;
        let [least, greatest] = [-1.0, 1.0].map(|cosine| self.channel.kinematics.products(leg, mass, cosine)[1]);
        (self.scale * 2.0 * mass * (greatest - least) * integral).max(0.0)
    }

    fn masses(&self) -> [f64; 3] {
        self.legs.map(|leg| self.channel.kinematics.masses()[leg])
    }

    fn amplitude(&self) -> Amplitude<'_> {
        self.channel.amplitude(&self.poles, 0..self.poles.poles.len())
    }

    /// p2·p3, p1·p3 and p1·p2 of the family's legs, at this mass and decay angle of a pair.
    fn products(&self, spectator: usize, mass: f64, cosine: f64) -> [f64; 3] {
        let ([b, c], mut products) = (ThreeBody::pair(spectator), [0.0; 3]);
        for (without, product) in
            [spectator, c, b].into_iter().zip(self.channel.kinematics.products(spectator, mass, cosine))
        {
            products[without - 1] = product;
        }
        products
    }
}

fn integrator() -> dalitz::Integrator {
    dalitz::Integrator::new(Instructions::portable())
}
