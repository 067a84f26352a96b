//! The files that NMSSMTools writes when CP is violated.

use num_complex::Complex64;

use super::translation::{Translation, lines};
use crate::bounds::MASS_TERM;
use crate::codes::{SBOTTOMS, STOPS};
use crate::reader::blocks::Reader;
use crate::reader::table::Result;

impl Reader<'_> {
    pub(super) fn translate_nmssmtools(&mut self, translation: &mut Translation) -> Result<()> {
        if self.filled("RNMNMIX").is_none() || self.filled("NMNMIX").is_some() {
            return Ok(());
        }
        for name in ["NMNMIX", "UMIX", "VMIX"] {
            for (theirs, ours) in [("R", ""), ("I", "IM")] {
                if let Some(block) = self.filled(&format!("{theirs}{name}")) {
                    translation.set(&format!("{ours}{name}"), &block, lines::<2>(&block)?)?;
                }
            }
        }
        let staus: Vec<_> = self.named("STAUMIX").copied().collect();
        if let ([real, imaginary], None) = (&staus[..], self.filled("IMSTAUMIX")) {
            translation.set("STAUMIX", real, lines::<2>(real)?)?;
            translation.set("IMSTAUMIX", imaginary, lines::<2>(imaginary)?)?;
        }
        self.find_sbottom_masses(translation)?;
        self.take_couplings_from_inputs(translation)
    }

    /// Each stop's code occurs twice, first with a sbottom's mass.
    fn find_sbottom_masses(&mut self, translation: &mut Translation) -> Result<()> {
        let Some(block) = self.filled("MASS") else { return Ok(()) };
        let mut masses = lines::<1>(&block)?;
        for (stop, sbottom) in STOPS.into_iter().zip(SBOTTOMS) {
            let count = |code: i32| masses.iter().filter(|entry| entry.1 == [code]).count();
            if (count(stop), count(sbottom)) == (2, 0)
                && let Some(first) = masses.iter_mut().find(|entry| entry.1 == [stop])
            {
                first.1 = [sbottom];
                self.draft.note(
                    "MASS lists the sbottoms under the stops' codes, and they are read as sbottoms; correct that \
                     block before another program reads it.",
                );
            }
        }
        translation.set("MASS", &block, masses)
    }

    /// There is no NMSSMRUN, and the other running blocks hold sizes without phases. The inputs are
    /// complex and belong to the same scale.
    fn take_couplings_from_inputs(&mut self, translation: &mut Translation) -> Result<()> {
        let table = self.table("EXTPAR")?;
        let Some(source) = self.filled("EXTPAR") else { return Err(table.missing([61])) };
        let mut input =
            |index| self.complex(&table, "IMEXTPAR", [index], MASS_TERM)?.ok_or_else(|| table.missing([index]));
        let [m3, a_top, a_bottom, a_tau, lambda, mu] = [3, 11, 12, 13, 61, 65].map(&mut input);
        let (m3, lambda, kappa) = (m3?, lambda?, input(62)?);
        // The singlet's vev is real, and only the real part of μ is given.
        let mu = if lambda.re == 0.0 { mu? } else { lambda * (mu?.re / lambda.re) };
        let mut singlet = vec![([1], lambda), ([2], kappa), ([5], mu)];
        for index in [4, 6, 7, 8, 9] {
            singlet.extend(input(60 + index).ok().map(|value| ([index], value)));
        }
        translation.set_complex("NMSSMRUN", &source, &singlet)?;
        for (name, value) in [("AU", a_top), ("AD", a_bottom), ("AE", a_tau)] {
            translation.set_complex(name, &source, &[([3, 3], value?)])?;
        }
        ["TU", "TD", "TE", "PHASES"].into_iter().for_each(|name| translation.hide(name));

        let mut soft = vec![([3], m3)];
        let block = self.filled("MSOFT").unwrap_or(source);
        let given = self.filled("MSOFT").map(|block| lines::<1>(&block)).transpose()?.unwrap_or_default();
        soft.extend(given.iter().filter(|entry| entry.1 > [3]).map(|entry| (entry.1, Complex64::from(entry.2))));
        translation.set_complex("MSOFT", &block, &soft)?;
        match self.filled("HMIX") {
            Some(block) => translation.set("HMIX", &block, lines(&block)?.into_iter().filter(|entry| entry.1 != [1])),
            None => Ok(()),
        }
    }
}
