//! The soft masses of the flavour-changing stop decays, from pole masses where none are given.

use crate::codes::{CHARGED_HIGGS, DOWN_SQUARKS};
use crate::mass_matrices::{Sfermion, doublet_vevs, light_sfermion};
use crate::mixing::Mixed;
use crate::spectrum::Spectrum;

/// Replaces each soft mass that is zero by its tree-level value.
pub(crate) fn derive_missing(spectrum: &mut Spectrum) {
    let p = &spectrum.parameters;
    let given = p.soft_q.iter().chain(&p.soft_d).chain([&p.soft_hd]);
    // General flavour has no loop-induced stop decays.
    if p.flavour.is_some() || given.into_iter().all(|&value| value != 0.0) {
        return;
    }
    let derived = down_squarks(spectrum).into_iter().chain([spectrum.doublet_soft_masses()[0]]);
    let p = &mut spectrum.parameters;
    let slots = (p.soft_q.iter_mut().chain(&mut p.soft_d)).chain([&mut p.soft_hd]);
    for (slot, value) in slots.zip(derived).filter(|(slot, _)| **slot == 0.0) {
        *slot = value;
    }
    spectrum.note(
        "Soft masses that are not given (MSOFT) are derived from the pole masses; \
         only the loop-induced stop decays use them.",
    );
}

/// The three left-handed squared soft masses, then the three right-handed ones.
fn down_squarks(spectrum: &Spectrum) -> [f64; 6] {
    let p = &spectrum.parameters;
    let d_terms = light_sfermion(p, Sfermion::Down, [0.0; 2]);
    let third = spectrum.implied_sfermion_matrix(Mixed::Sbottom) - Mixed::Sbottom.tree_matrix(p);
    let masses = spectrum.masses_of(DOWN_SQUARKS);
    std::array::from_fn(|i| match (i % 3, i / 3) {
        (2, hand) => third[(hand, hand)].re,
        (_, hand) => masses[i].powi(2) - d_terms[hand],
    })
}

impl Spectrum {
    /// The squared soft masses of Hd and Hu, from the minimum of the potential.
    pub(crate) fn doublet_soft_masses(&self) -> [f64; 2] {
        let p = &self.parameters;
        let (vd, vu) = doublet_vevs(p);
        [(vd, vu), (vu, vd)].map(|(own, other)| {
            let share = other * other / (vd * vd + vu * vu);
            let d_term = 0.25 * (p.g1 * p.g1 + p.g2 * p.g2) * (own * own - other * other);
            self.doublet_mass_squared() * share - p.mu.norm_sqr() - (p.lambda * other).powi(2) - d_term
        })
    }

    /// MA², the diagonal entry of the doublet pseudoscalar, from the charged Higgs mass.
    pub(crate) fn doublet_mass_squared(&self) -> f64 {
        let p = &self.parameters;
        let [charged] = self.masses_of([CHARGED_HIGGS]);
        charged * charged - 0.5 * p.v * p.v * (0.5 * p.g2 * p.g2 - p.lambda * p.lambda)
    }
}
