//! Neutral Higgs bosons of mixed CP.

use num_complex::Complex64;

use crate::bounds;
use crate::canonical::mass_order;
use crate::codes::NEUTRAL_HIGGS;
use crate::error::SpectrumError;
use crate::mixing::unitarity_defect;
use crate::parameters::Parameters;
use crate::spectrum::Spectrum;
use crate::variant_parameters::CpMixing;

impl Parameters {
    /// λ and κ with their phases.
    pub(crate) fn singlet_couplings(&self) -> [Complex64; 2] {
        match self.cp_mixing.as_deref() {
            Some(cp) => [self.lambda * Complex64::cis(cp.lambda_phase), self.kappa * Complex64::cis(cp.kappa_phase)],
            None => [self.lambda.into(), self.kappa.into()],
        }
    }

    /// [`CpMixing::neutral_mixing`], whether or not CP mixes.
    pub(crate) fn neutral_mixing(&self) -> [[f64; 6]; 5] {
        if let Some(cp) = self.cp_mixing.as_deref().filter(|cp| cp.neutral_mixing != [[0.0; 6]; 5]) {
            return cp.neutral_mixing;
        }
        let [h1, h2, h3] = self.scalar_mixing.map(|[down, up, singlet]| [down, up, singlet, 0.0, 0.0, 0.0]);
        let [a1, a2] = self.pseudoscalar_mixing.map(|[down, up, singlet]| [0.0, 0.0, 0.0, down, up, singlet]);
        [h1, h2, h3, a1, a2]
    }
}

impl Spectrum {
    pub(crate) fn normalise_cp_mixing(&mut self) -> Result<(), SpectrumError> {
        let Some(cp) = self.parameters.cp_mixing.as_deref() else { return Ok(()) };
        let (lambda_phase, kappa_phase) = (cp.lambda_phase, cp.kappa_phase);
        bounds::PHASE.check(lambda_phase, || "parameter lambda_phase".into())?;
        bounds::PHASE.check(kappa_phase, || "parameter kappa_phase".into())?;
        let given = self.parameters.neutral_mixing().map(|row| self.physical_part(row));
        let places: &[usize] = if self.is_nmssm() { &[0, 1, 2, 3, 4] } else { &[0, 1, 3] };
        let physical: Vec<_> = places.iter().map(|&row| given[row]).collect();
        self.accept_mixing("neutral Higgs", unitarity_defect(&physical))?;

        // Absent states come last in mass order. Sorts are stable, so each CP class ends in mass order.
        let by_mass = mass_order(self, NEUTRAL_HIGGS);
        let oddness = |row: usize| given[row][3..].iter().map(|entry| entry * entry).sum::<f64>();
        let mut by_oddness = by_mass[..places.len()].to_vec();
        by_oddness.sort_by(|&a, &b| oddness(b).total_cmp(&oddness(a)));
        let mut order = by_mass[..places.len()].to_vec();
        order.sort_by_key(|row| by_oddness[..places.len() / 2].contains(row));

        let codes = |rows: &[usize]| rows.iter().map(|&row| NEUTRAL_HIGGS[row]).collect::<Vec<_>>();
        self.rename(&codes(&order), &codes(places));
        let mut rows = [[0.0; 6]; 5];
        places.iter().zip(order).for_each(|(&place, row)| rows[place] = given[row]);
        let p = &mut self.parameters;
        p.scalar_mixing = [0, 1, 2].map(|row| [0, 1, 2].map(|column| rows[row][column]));
        p.pseudoscalar_mixing = [3, 4].map(|row| [3, 4, 5].map(|column| rows[row][column]));
        p.cp_mixing = Some(Box::new(CpMixing { neutral_mixing: rows, lambda_phase, kappa_phase }));
        Ok(())
    }

    /// A row without the Goldstone boson of the running tan β and, in the MSSM, without the singlet.
    fn physical_part(&self, mut row: [f64; 6]) -> [f64; 6] {
        let cos = self.parameters.tan_beta.hypot(1.0).recip();
        let sin = cos * self.parameters.tan_beta;
        if (row[3] * cos - row[4] * sin).abs() > 1e-14 {
            let doublet = row[3] * sin + row[4] * cos;
            (row[3], row[4]) = (doublet * sin, doublet * cos);
        }
        if !self.is_nmssm() {
            (row[2], row[5]) = (0.0, 0.0);
        }
        row
    }
}
