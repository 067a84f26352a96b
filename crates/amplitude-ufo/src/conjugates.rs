//! A UFO lists a vertex and its Hermitian conjugate, of which the language takes one.
//!
//! In some published models the two do not match, as when a parameter that was taken for real is complex. MadGraph then
//! gives a particle and its antiparticle different widths. We keep the vertex by which the particle decays.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::formula::Formula;
use crate::functions::{size, step};
use crate::particles::{Field, Particles};

/// Two vertices match if their couplings agree to this part.
const ROUNDING: f64 = 1e-6;

/// Whether the vertex with the first of these sorted incoming fields is kept: that in which the heaviest leg is a
/// particle, of those that are not their own antiparticles.
pub fn is_kept(own: &[Field], conjugate: &[Field], particles: &Particles) -> bool {
    let rank = |fields: &[Field]| {
        let by_mass =
            fields.iter().sorted_by(|&&a, &&b| particles.of(b).usual_mass.total_cmp(&particles.of(a).usual_mass));
        by_mass.map(|field| field.is_anti).collect_vec()
    };
    rank(own) <= rank(conjugate)
}

/// A formula that is 1 where the couplings of the two differ in size, unless they are equal at a generic point.
pub fn mismatch<K>(own: &BTreeMap<K, Formula>, conjugate: &BTreeMap<K, Formula>) -> Option<Formula> {
    let value = |terms: &BTreeMap<K, Formula>| terms.values().map(|term| term.value().norm()).sum::<f64>();
    let differs = (value(own) - value(conjugate)).abs() > 1e-3 * ROUNDING * value(own);
    differs.then(|| {
        let [own, conjugate] = [own, conjugate].map(|terms| Formula::sum(terms.values().map(size)));
        let difference = size(&Formula::sum([own.clone(), conjugate.negated()]));
        step(&Formula::sum([difference, Formula::number(-ROUNDING).times(&own)]))
    })
}
