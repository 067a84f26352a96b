//! Bilinear violation of lepton number. We compute no decay through it, so a file is refused where those would lead.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::large_matrices::refusal;
use crate::bounds;
use crate::codes::{self, CHARGED_HIGGS, DOWN_SQUARKS, SLEPTONS, UP_SQUARKS};
use crate::mass_matrices::doublet_vevs;
use crate::reader::blocks::Reader;
use crate::reader::table::{Result, place};

impl Reader<'_> {
    /// Refuses a file in which the bilinear terms would give most of the lightest sparticle's width,
    /// and otherwise says that they are left out.
    pub(super) fn weigh_bilinear_terms(&mut self) -> Result<()> {
        let Some((place, angles)) = self.bilinear_angles()? else { return Ok(()) };
        let [bilinear, trilinear] = self.rough_widths(angles);
        if bilinear > trilinear {
            return Err(refusal(place));
        }
        let share = 100.0 * bilinear / trilinear;
        let size = if share > 1.0 { format!("of the order of {share:.0}%") } else { "below 1%".into() };
        self.draft.note(format!(
            "Decays through the bilinear R-parity-violating mixing are left out; their share of the lightest \
             sparticle's width is estimated as {size}."
        ));
        Ok(())
    }

    /// Where the bilinear terms show; the angle between neutrinos and gauginos, and that between the
    /// leptons and Hd, which turns Yukawa couplings into trilinear ones.
    fn bilinear_angles(&mut self) -> Result<Option<(String, [f64; 2])>> {
        let (mut found, mut sizes) = (None, [0.0; 4]);
        for (size, name) in sizes.iter_mut().zip(["RVKAPPA", "RVSNVEV", "RVD", "RVM2LH1"]) {
            let table = self.table(name)?;
            for generation in 1..=3 {
                *size = table.within([generation], bounds::SQUARED_MASS)?.unwrap_or(0.0).hypot(*size);
            }
            found = found.or((*size > 0.0).then(|| table.place()));
        }
        let (p, [kappa, vev, soft, mass]) = (&self.draft.parameters, sizes);
        let [lightest, charged] = self.draft.masses_of([codes::NEUTRALINOS[0], CHARGED_HIGGS]);
        let (vd, _) = doublet_vevs(p);
        let rotation = kappa / p.mu.norm().max(1.0);
        let with_higgs = rotation.max(soft.hypot(mass) / (charged * charged));
        let mut with_gauginos = 0.5 * p.g1 * vev.hypot(rotation * vd) / lightest.abs().max(1.0);
        if let Some(block) = self.filled("RVNMIX") {
            let rows = self.fermion_rows(["RVNMIX", "IMRVNMIX"], 7)?;
            let share = |part: &[Complex64]| part.iter().map(Complex64::norm_sqr).sum::<f64>();
            let neutrinos = rows.iter().filter(|row| share(&row[..3]) > 0.5);
            with_gauginos = neutrinos.map(|row| share(&row[3..5])).sum::<f64>().sqrt();
            found = found.or((with_gauginos > 0.0).then(|| place("RVNMIX", block.line())));
        }
        Ok(found.map(|place| (place, [with_gauginos, with_higgs])))
    }

    /// The lightest sparticle's width through the bilinear and through the trilinear terms, to an order
    /// of magnitude.
    fn rough_widths(&self, [with_gauginos, with_higgs]: [f64; 2]) -> [f64; 2] {
        let p = &self.draft.parameters;
        let sparticles = self.draft.masses().filter(|&(code, _)| codes::is_sparticle(code));
        let lightest = sparticles.map(|(code, mass)| (code, mass.abs())).min_by(|a, b| a.1.total_cmp(&b.1));
        let (code, mass) = lightest.unwrap_or_default();
        let [lle, lqd, udd] = p.r_parity.as_ref().map_or([0.0; 3], |couplings| couplings.strengths());
        let induced = [p.y_tau, p.y_bottom].map(|yukawa| (yukawa * with_higgs).powi(2));
        let gauge = (p.g2 * with_gauginos).powi(2);
        if !codes::is_fermionic_sparticle(code) {
            return [gauge + induced[0] + induced[1], lle + lqd + udd].map(|square| square * mass / (16.0 * PI));
        }
        let least = |codes| self.draft.masses_of::<6>(codes).into_iter().fold(f64::INFINITY, f64::min);
        let (slepton, squark) = (least(SLEPTONS), least(UP_SQUARKS).min(least(DOWN_SQUARKS)));
        let three_body = |square: f64, mediator: f64| square * mass.powi(5) / (512.0 * PI.powi(3) * mediator.powi(4));
        let through_sfermions = |[lle, lqd, udd]: [f64; 3]| {
            let with_sleptons = three_body(lle + lqd, slepton);
            p.g1 * p.g1 * (with_sleptons + three_body(lqd + udd, squark))
        };
        // To a lepton and a W, Z or Higgs boson, which is virtual below its threshold.
        let [w] = self.draft.masses_of([24]);
        let through_bosons = match mass > w {
            true => gauge * mass.powi(3) / (16.0 * PI * w * w) * (1.0 - (w / mass).powi(2)).max(0.1),
            false => three_body(gauge * p.g2 * p.g2, w),
        };
        [through_bosons + through_sfermions([induced[0], induced[1], 0.0]), through_sfermions([lle, lqd, udd])]
    }
}
