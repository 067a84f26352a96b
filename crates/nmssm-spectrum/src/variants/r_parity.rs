//! The trilinear couplings that violate R-parity.

use num_complex::Complex64;

use crate::bounds;
use crate::error::SpectrumError;
use crate::spectrum::Spectrum;
use crate::variant_parameters::RParity;

type Couplings = [[[Complex64; 3]; 3]; 3];

/// The two orders of an antisymmetric coupling may differ by this share through rounding.
const ROUNDING: f64 = 1e-3;

impl RParity {
    /// Σ |coupling|² over the independent entries of λ, λ′ and λ″, of which either order may be absent.
    pub(crate) fn strengths(&self) -> [f64; 3] {
        let strength = |couplings: &Couplings, partner: fn([usize; 3]) -> [usize; 3]| -> f64 {
            let square = |[i, j, k]: [usize; 3]| couplings[i][j][k].norm_sqr();
            indices().filter(|&at| at <= partner(at)).map(|at| square(at).max(square(partner(at)))).sum()
        };
        [strength(&self.lle, swap_first), strength(&self.lqd, |at| at), strength(&self.udd, swap_last)]
    }
}

fn indices() -> impl Iterator<Item = [usize; 3]> {
    (0..27).map(|n| [n / 9, n / 3 % 3, n % 3])
}

fn swap_first([i, j, k]: [usize; 3]) -> [usize; 3] {
    [j, i, k]
}

fn swap_last([i, j, k]: [usize; 3]) -> [usize; 3] {
    [i, k, j]
}

impl Spectrum {
    pub(super) fn normalise_r_parity(&mut self) -> Result<(), SpectrumError> {
        let Some(RParity { lle, lqd, udd }) = self.parameters.r_parity.as_deref_mut() else { return Ok(()) };
        for (name, couplings) in [("LLE", &*lle), ("LQD", &*lqd), ("UDD", &*udd)] {
            for [i, j, k] in indices() {
                let place = || format!("the {name} coupling {} {} {}", i + 1, j + 1, k + 1);
                bounds::R_PARITY_COUPLING.check(couplings[i][j][k].norm_sqr().sqrt(), place)?;
            }
        }
        let faults = [("LLE", antisymmetrise(lle, swap_first)), ("UDD", antisymmetrise(udd, swap_last))];
        for (name, [i, j, k]) in faults.into_iter().filter_map(|(name, fault)| Some((name, fault?))) {
            self.note(format!(
                "The {name} couplings are not antisymmetric, first at {} {} {}; entries with the two indices equal \
                 are left out, and of two orders the rising one is used.",
                i + 1,
                j + 1,
                k + 1
            ));
        }
        Ok(())
    }
}

/// Fills in each entry's partner, and gives the first entry that contradicts the antisymmetry.
fn antisymmetrise(couplings: &mut Couplings, partner: fn([usize; 3]) -> [usize; 3]) -> Option<[usize; 3]> {
    let mut fault = None;
    for at @ [i, j, k] in indices().filter(|&at| at <= partner(at)) {
        let other @ [l, m, n] = partner(at);
        let (rising, falling) = (couplings[i][j][k], couplings[l][m][n]);
        let are_both_given = rising != Complex64::ZERO && falling != Complex64::ZERO;
        if are_both_given && (rising + falling).norm() > ROUNDING * rising.norm() {
            fault = fault.or(Some(at));
        }
        let value = match rising {
            _ if at == other => Complex64::ZERO,
            Complex64::ZERO => -falling,
            given => given,
        };
        (couplings[l][m][n], couplings[i][j][k]) = (-value, value);
    }
    fault
}
