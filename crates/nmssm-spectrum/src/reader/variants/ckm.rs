//! The CKM matrix. With general flavour every vertex has it; otherwise only the top's decays do.

use num_complex::Complex64;

use super::flavour::{Matrix, matrix, off_diagonal, rows};
use crate::mixing::{Mixed, UNITARITY_ROUNDING, unitarity_defect};
use crate::reader::blocks::Reader;
use crate::reader::table::Result;

impl Reader<'_> {
    pub(in crate::reader) fn read_quark_mixing(&mut self) -> Result<()> {
        if self.draft.parameters.flavour.is_none() {
            self.read_top_mixing();
            return self.note_ckm_beside_lqd();
        }
        let running = self.running_ckm()?;
        let ckm = match running {
            Some(ckm) => ckm,
            None => self.input_ckm_with_note()?,
        };
        if let Some(flavour) = &mut self.draft.parameters.flavour {
            flavour.ckm = rows(&ckm);
        }
        Ok(())
    }

    /// Little depends on it, so a faulty block gets a note and no refusal.
    fn read_top_mixing(&mut self) {
        let given =
            self.running_ckm().and_then(|running| if running.is_some() { Ok(running) } else { self.input_ckm() });
        match given.map(|ckm| ckm.map(|ckm| rows(&ckm))) {
            Ok(None) => {}
            Ok(Some(ckm)) if unitarity_defect(&ckm) < 10.0 * UNITARITY_ROUNDING && ckm[2][2].norm() > 0.9 => {
                self.draft.parameters.top_ckm = [ckm[2][0].norm(), ckm[2][1].norm()];
            }
            _ => self.draft.note("The CKM matrix cannot be read, so the top has no decay to s W or d W."),
        }
    }

    fn running_ckm(&mut self) -> Result<Option<Matrix>> {
        let [up, _] = self.fermion_rotations(Mixed::Stop)?;
        let [down, _] = self.fermion_rotations(Mixed::Sbottom)?;
        if let (Some(up), Some(down)) = (up, down) {
            return Ok(Some(up * down.adjoint()));
        }
        Ok(self.mixing::<3>(["VCKM", "IMVCKM"])?.map(|given| matrix(given.rows)))
    }

    fn input_ckm(&mut self) -> Result<Option<Matrix>> {
        let inputs = self.table("VCKMIN")?;
        if inputs.is_empty() {
            return Ok(None);
        }
        let [lambda, a, rho, eta] = [1, 2, 3, 4].map(|index| inputs.get([index]).map(Option::unwrap_or_default));
        Ok(Some(wolfenstein(lambda?, a?, Complex64::new(rho?, eta?))))
    }

    fn input_ckm_with_note(&mut self) -> Result<Matrix> {
        let Some(ckm) = self.input_ckm()? else {
            self.draft.note("The CKM matrix (VCKM) is not given; the quarks do not mix.");
            return Ok(Matrix::identity());
        };
        self.draft.note("The running CKM matrix (VCKM) is not given; it is built from VCKMIN.");
        Ok(ckm)
    }

    /// Whether the file's CKM matrix mixes the generations.
    pub(in crate::reader) fn has_quark_mixing(&mut self) -> Result<bool> {
        Ok(off_diagonal(&matrix(self.complex_matrix(["VCKM", "IMVCKM"])?)) > 1e-3)
    }

    /// The CKM matrix shares each λ′ among the up quarks.
    fn note_ckm_beside_lqd(&mut self) -> Result<()> {
        if self.has_lqd_couplings() && self.has_quark_mixing()? {
            self.draft.note("The CKM matrix is left out of the LQD couplings, since the squark mixing is not 6x6.");
        }
        Ok(())
    }
}

/// The standard form of the CKM matrix, from λ, A and the apex ρ̄ + i η̄ of the unitarity triangle.
fn wolfenstein(lambda: f64, a: f64, apex: Complex64) -> Matrix {
    let s23 = a * lambda * lambda;
    let s13 = s23 * lambda * apex * ((1.0 - s23 * s23) / (1.0 - lambda * lambda)).sqrt() / (1.0 - s23 * s23 * apex);
    let rotation = |i: usize, j: usize, sin: Complex64| {
        let mut matrix = Matrix::identity();
        let cos = Complex64::from((1.0 - sin.norm_sqr()).sqrt());
        (matrix[(i, i)], matrix[(i, j)], matrix[(j, i)], matrix[(j, j)]) = (cos, sin.conj(), -sin, cos);
        matrix
    };
    rotation(1, 2, s23.into()) * rotation(0, 2, s13) * rotation(0, 1, lambda.into())
}
