//! Neutralino and chargino mixing, the gluino's phase, and the soft masses.

use num_complex::Complex64;

use super::blocks::Reader;
use super::table::{Result, Table};
use crate::bounds::{MASS_TERM, SQUARED_MASS};
use crate::codes::{DOWN_SQUARKS, GLUINO};

const NMSSM_MIXING: [&str; 2] = ["NMNMIX", "IMNMNMIX"];
const MSSM_MIXING: [&str; 2] = ["NMIX", "IMNMIX"];

impl Reader<'_> {
    pub fn read_ino_mixing(&mut self) -> Result<()> {
        self.draft.parameters.neutralino_mixing = self.neutralino_mixing()?;
        self.draft.parameters.chargino_u = self.required_mixing(["UMIX", "IMUMIX"])?;
        self.draft.parameters.chargino_v = self.required_mixing(["VMIX", "IMVMIX"])?;
        Ok(())
    }

    fn neutralino_mixing(&mut self) -> Result<[[Complex64; 5]; 5]> {
        if self.draft.is_nmssm() {
            // Some models keep the MSSM's name for the larger matrix.
            let in_nmix = self.named("NMNMIX").next().is_none() && self.table("NMIX")?.entry([5, 5]).is_some();
            return self.required_mixing(if in_nmix { MSSM_MIXING } else { NMSSM_MIXING });
        }
        let mut padded = [[Complex64::ZERO; 5]; 5];
        for (wide, row) in padded.iter_mut().zip(self.required_mixing::<4>(MSSM_MIXING)?) {
            wide[..4].copy_from_slice(&row);
        }
        Ok(padded)
    }

    /// What is absent stays zero, and is derived when the spectrum is finished.
    pub fn read_soft_terms(&mut self) -> Result<()> {
        let mut soft = self.table("MSOFT")?;
        if soft.is_empty() && self.named("MSQ2").next().is_none() {
            soft = self.inputs_at_susy_scale()?;
        }
        let m3 = self.complex(&soft, if soft.name == "MSOFT" { "IMMSOFT" } else { "IMEXTPAR" }, [3], MASS_TERM)?;
        self.draft.parameters.gluino_phase = self.gluino_phase(m3)?;
        self.draft.parameters.soft_hd = soft.within([21], SQUARED_MASS)?.unwrap_or(0.0);
        self.draft.parameters.soft_hu = soft.within([22], SQUARED_MASS).ok().flatten().unwrap_or(0.0);
        self.draft.parameters.soft_u3 = self.soft_square(&soft, (43, "MSU2"), 3).unwrap_or(0.0);
        for generation in 1..=3 {
            let at = generation as usize - 1;
            self.draft.parameters.soft_q[at] = self.soft_square(&soft, (40, "MSQ2"), generation)?;
            self.draft.parameters.soft_d[at] = self.soft_square(&soft, (46, "MSD2"), generation)?;
        }
        Ok(())
    }

    /// A squared sfermion mass from MSOFT, whose entries for it follow `first`, or else from `matrix`. Zero if
    /// neither has it.
    fn soft_square(&mut self, soft: &Table, (first, matrix): (i32, &'static str), generation: i32) -> Result<f64> {
        Ok(match soft.within([first + generation], MASS_TERM)? {
            Some(square) if self.is_squared(soft, square) => {
                self.draft.note(format!("{} 31 to 49 are read as squared masses, which fits the squarks'.", soft.name));
                square
            }
            // The sign of the root stands for the sign of the square.
            Some(root) => root * root.abs(),
            None => self.table(matrix)?.within([generation; 2], SQUARED_MASS)?.unwrap_or(0.0),
        })
    }

    /// NMHDECAY 3 writes the squares where SLHA has the masses. `value` is one of those entries of `soft`.
    fn is_squared(&self, soft: &Table, value: f64) -> bool {
        let [squark] = self.draft.masses_of([DOWN_SQUARKS[0]]);
        let fits = |first: f64| squark > 50.0 && (first / (squark * squark)).ln().abs() < 1.0;
        value.abs() > 2.0 * squark && soft.get([41]).ok().flatten().is_some_and(fits)
    }

    /// The phase that goes with the mass as the file signs it.
    fn gluino_phase(&mut self, m3: Option<Complex64>) -> Result<Complex64> {
        let [mass] = self.draft.masses_of([GLUINO]);
        match m3.filter(|&m3| m3 != Complex64::ZERO) {
            Some(m3) if m3.im != 0.0 || mass > 0.0 => Ok((m3 * mass.signum() / m3.norm()).sqrt()),
            None if mass > 0.0 => {
                // SARAH's phase multiplies the field, so it is the inverse of ours.
                let phases = self.table("PHASES")?;
                let phase = self.complex(&phases, "IMPHASES", [1], MASS_TERM)?;
                Ok(phase.map_or(Complex64::ONE, |phase| phase.conj()))
            }
            _ => Ok(Complex64::ONE),
        }
    }
}
