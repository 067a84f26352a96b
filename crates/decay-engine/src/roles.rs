//! Names that stand for whichever particle plays a part at one point, such as the lightest that a parity protects.

use decay_model::{Catalogue, Spin, State};

use crate::point::Point;
use crate::{Error, Settings, Subject};

/// The PDG code of the Z boson.
const Z: i32 = 23;

/// A part that different particles play at different points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Role {
    /// The lightest particle that is odd under a declared parity.
    Lightest,
    /// The next one. Of equal masses, the particle that is declared first counts as lighter.
    NextToLightest,
    /// The neutral scalar with the largest coupling to two Z bosons.
    StandardScalar,
}

impl Role {
    /// Every role.
    pub const ALL: [Self; 3] = [Self::Lightest, Self::NextToLightest, Self::StandardScalar];

    /// As people type it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lightest => "LSP",
            Self::NextToLightest => "NLSP",
            Self::StandardScalar => "hSM",
        }
    }

    /// The role with this name. Letter case and underscores do not count.
    pub fn find(text: &str) -> Option<Self> {
        let letters = text.trim().replace('_', "");
        Self::ALL.into_iter().find(|role| role.name().eq_ignore_ascii_case(&letters))
    }

    /// The catalogue's code of the particle that plays it, among those that take part and with the masses that the
    /// settings leave them.
    pub fn code(self, subject: Subject, settings: &Settings) -> Result<Option<i32>, Error> {
        let point = Point::new(subject, settings)?;
        let catalogue = subject.catalogue;
        Ok(match self {
            Self::StandardScalar => standard_scalar(&point).map(|state| catalogue.code(state)),
            _ => self.by_mass(catalogue, |code| catalogue.state(code).map(|state| point.mass(state))),
        })
    }

    /// The same, if masses alone tell it. A particle without a finite one takes no part.
    pub fn by_mass(self, catalogue: &Catalogue, mass: impl Fn(i32) -> Option<f64>) -> Option<i32> {
        let rank = match self {
            Self::Lightest => 0,
            Self::NextToLightest => 1,
            Self::StandardScalar => return None,
        };
        let codes = catalogue.states().filter(|&state| catalogue.is_odd(state)).map(|state| catalogue.code(state));
        let mut odd: Vec<(i32, f64)> = codes.filter_map(|code| Some((code, mass(code)?.abs()))).collect();
        odd.retain(|own| own.1.is_finite());
        odd.sort_by(|a, b| a.1.total_cmp(&b.1));
        odd.get(rank).map(|own| own.0)
    }
}

fn standard_scalar(point: &Point) -> Option<State> {
    let z = point.catalogue.state(Z)?;
    let mut best = None;
    let mut largest = 0.0;
    for vertex in point.catalogue.vertices {
        let Some(leg) = vertex.legs.iter().position(|leg| !leg.holds(z)) else { continue };
        let scalars = vertex.legs[leg];
        let is_to_two_z = vertex.legs.len() == 3 && vertex.legs.iter().filter(|leg| leg.holds(z)).count() == 2;
        if !is_to_two_z || point.particle(scalars.first).spin != Spin::Scalar {
            continue;
        }
        for scalar in scalars.members().filter(|&scalar| point.has(scalar)) {
            let mut indices = [0; 6];
            indices[..3].fill(z.member.into());
            indices[leg] = scalar.member.into();
            let coupling = point.couplings.entry(&point.catalogue.link(vertex, &[0, 1, 2]), &indices).get(0).norm();
            if coupling > largest {
                largest = coupling;
                best = Some(scalar);
            }
        }
    }
    best
}
