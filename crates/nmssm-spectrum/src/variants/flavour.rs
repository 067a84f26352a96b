//! Sfermions that mix across the generations.

use nalgebra::Matrix2;
use num_complex::Complex64;

use crate::bounds;
use crate::canonical::mass_order;
use crate::codes::SNEUTRINOS;
use crate::error::SpectrumError;
use crate::generations::{assign, third_generation};
use crate::mixing::{Mixed, scalar_matrix, unit, unitarity_defect};
use crate::spectrum::Spectrum;
use crate::variant_parameters::Flavour;

type Square<const N: usize> = [[Complex64; N]; N];

impl Flavour {
    /// The mixing, the light Yukawa couplings and the trilinear couplings of one kind of sfermion.
    pub(crate) fn parts_mut(&mut self, kind: Mixed) -> (&mut Square<6>, &mut [f64; 2], &mut Square<3>) {
        match kind {
            Mixed::Stop => (&mut self.up_squark_mixing, &mut self.light_y_up, &mut self.t_up),
            Mixed::Sbottom => (&mut self.down_squark_mixing, &mut self.light_y_down, &mut self.t_down),
            Mixed::Stau => (&mut self.slepton_mixing, &mut self.light_y_lepton, &mut self.t_lepton),
        }
    }

    pub(crate) fn mixing(&self, kind: Mixed) -> &Square<6> {
        [&self.up_squark_mixing, &self.down_squark_mixing, &self.slepton_mixing][kind as usize]
    }

    /// The third generation's part of the squared-mass matrix that the masses and mixing imply.
    pub(crate) fn implied_third_generation(&self, kind: Mixed, spectrum: &Spectrum) -> Matrix2<Complex64> {
        let matrix = scalar_matrix(self.mixing(kind), spectrum.masses_of(kind.all_codes()));
        Matrix2::from_fn(|i, j| matrix[(2 + 3 * i, 2 + 3 * j)])
    }
}

/// The 6×6 matrix in which only the third generation mixes.
pub(crate) fn embedded(pair: &Square<2>) -> Square<6> {
    let mut full = unit();
    for (row, &[left, right]) in [2, 5].into_iter().zip(pair) {
        (full[row][2], full[row][5]) = (left, right);
    }
    full
}

fn fill<const N: usize>(matrix: &mut Square<N>, otherwise: Square<N>) {
    if matrix.as_flattened().iter().all(|&entry| entry == Complex64::ZERO) {
        *matrix = otherwise;
    }
}

impl Spectrum {
    pub(crate) fn normalise_flavour(&mut self) -> Result<(), SpectrumError> {
        let Some(mut flavour) = self.parameters.flavour.take() else { return Ok(()) };
        for (kind, name) in Mixed::ALL.into_iter().zip(["up squark", "down squark", "slepton"]) {
            let (mixing, yukawas, trilinears) = flavour.parts_mut(kind);
            fill(mixing, embedded(kind.mixing(&self.parameters)));
            self.name_by_flavour(name, mixing, kind.all_codes())?;
            *kind.mixing_mut(&mut self.parameters) = third_generation([&mixing[2], &mixing[5]]);
            trilinears[2][2] = kind.yukawa(&self.parameters) * kind.trilinear(&self.parameters);
            for &yukawa in &*yukawas {
                bounds::YUKAWA.check(yukawa, || format!("the light Yukawa couplings of the {name}s"))?;
            }
            for entry in trilinears.as_flattened() {
                bounds::MASS_TERM.check(entry.norm(), || format!("the trilinear couplings of the {name}s"))?;
            }
        }
        fill(&mut flavour.sneutrino_mixing, unit());
        self.name_by_flavour("sneutrino", &mut flavour.sneutrino_mixing, SNEUTRINOS)?;
        fill(&mut flavour.ckm, unit());
        self.accept_mixing("CKM", unitarity_defect(&flavour.ckm))?;
        self.parameters.flavour = Some(flavour);
        Ok(())
    }

    /// Gives each state the code of its largest part. Starting from mass order makes the result
    /// independent of how the states were numbered.
    fn name_by_flavour<const N: usize>(
        &mut self,
        name: &str,
        rows: &mut Square<N>,
        codes: [i32; N],
    ) -> Result<(), SpectrumError> {
        self.accept_mixing(name, unitarity_defect(rows))?;
        let by_mass = mass_order(self, codes);
        let order = assign(&by_mass.map(|row| rows[row])).map(|at| by_mass[at]);
        self.rename(&order.map(|row| codes[row]), &codes);
        *rows = order.map(|row| rows[row]);
        Ok(())
    }
}
