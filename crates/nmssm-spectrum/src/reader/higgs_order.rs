//! Which row of NMHMIX or NMAMIX belongs to which code, where the codes are not in order of mass.
//!
//! The standard has row 1 for code 25, and so does a file in which someone has edited a mass. But some files give
//! 25 to the observed boson and leave the rows in order of mass. Each reading puts the doublets and the singlet at
//! certain masses, and these are compared with what the rest of the file implies.

use slha_format::Block;

use super::blocks::Reader;
use crate::canonical::{mass_order, sort};
use crate::codes::{CHARGED_HIGGS, PSEUDOSCALARS, SCALARS};
use crate::mass_matrices::{self, kappa_s};

/// In GeV. Only used to tell which of several states is the one with the vev.
pub(super) const OBSERVED_HIGGS_MASS: f64 = 125.0;

/// How far from it a spectrum program typically puts that state, as a share.
const OBSERVED_SPREAD: f64 = 0.06;

/// How far loops typically move a mass or a term of a mass matrix from its tree-level value, as a share.
const LOOP_SPREAD: f64 = 0.1;

/// A landmark that is missed by more than this many spreads does not fit.
const MOST_SPREADS: f64 = 3.0;

/// One reading is clearly better if its squared misses, in spreads, sum to this much less.
const CLEAR_LEAD: f64 = 4.0;

/// A mass that the file implies whichever way its rows are read.
enum Landmark {
    /// The state nearest to a direction among (Hd, Hu, S) has this mass, to within a share.
    Doublet { direction: [f64; 3], mass: f64, spread: f64 },
    /// The singlet's diagonal entry of the mass matrix has this value, to within an amount, both in GeV².
    Singlet { squared: f64, spread: f64 },
}

impl Landmark {
    /// By how many spreads it is missed if the rows have these masses.
    fn miss(&self, rows: &[[f64; 3]], masses: &[f64]) -> f64 {
        match *self {
            Self::Doublet { direction, mass, spread } => (masses[nearest(rows, direction)] / mass).ln().abs() / spread,
            Self::Singlet { squared, spread } => {
                let implied: f64 = rows.iter().zip(masses).map(|(row, mass)| (row[2] * mass).powi(2)).sum();
                (implied - squared).abs() / spread
            }
        }
    }
}

/// Whether one reading fits every landmark that it improves or worsens, and is clearly better in all.
fn is_clearly_better(misses: &[f64], others: &[f64]) -> bool {
    let total = |misses: &[f64]| misses.iter().map(|miss| miss * miss).sum::<f64>();
    let fits = misses.iter().zip(others).all(|(miss, other)| *miss < MOST_SPREADS || miss == other);
    fits && total(misses) + CLEAR_LEAD < total(others)
}

impl Reader<'_> {
    pub fn match_scalar_rows(&mut self, block: &str, rows: &[[f64; 3]; 3]) {
        if mass_order(&self.draft, SCALARS).is_sorted() {
            return;
        }
        let (sin, cos) = self.draft.parameters.tan_beta.atan().sin_cos();
        let with_vev =
            Landmark::Doublet { direction: [cos, sin, 0.0], mass: OBSERVED_HIGGS_MASS, spread: OBSERVED_SPREAD };
        let mut landmarks = vec![with_vev, self.heavy_doublet([sin, -cos, 0.0])];
        landmarks.extend(self.scalar_singlet());
        self.match_rows(block, rows, SCALARS, &landmarks);
    }

    pub fn match_pseudoscalar_rows(&mut self, block: &str, rows: &[[f64; 3]; 2]) {
        if mass_order(&self.draft, PSEUDOSCALARS).is_sorted() {
            return;
        }
        let (sin, cos) = self.draft.parameters.tan_beta.atan().sin_cos();
        self.match_rows(block, rows, PSEUDOSCALARS, &[self.heavy_doublet([sin, cos, 0.0])]);
    }

    /// The neutral partners of the H⁺ have its mass, but for terms of the size of v².
    fn heavy_doublet(&self, direction: [f64; 3]) -> Landmark {
        let [mass] = self.draft.masses_of([CHARGED_HIGGS]);
        let spread = 0.5 * LOOP_SPREAD + 0.1 * (self.draft.parameters.v / mass).powi(2);
        Landmark::Doublet { direction, mass, spread }
    }

    /// `None` unless Z3 is unbroken and NMSSMRUN is SLHA2's, as its entry 5 shows.
    fn scalar_singlet(&mut self) -> Option<Landmark> {
        let table = self.table("NMSSMRUN").ok()?;
        let [a_lambda, a_kappa, mu] = [3, 4, 5].map(|index| table.get([index]).ok().flatten());
        let p = &self.draft.parameters;
        if p.a_kappa.is_some() || mu? != p.mu.re {
            return None;
        }
        let (a_lambda, a_kappa) = (a_lambda?, a_kappa?);
        let squared = mass_matrices::scalar(p, a_lambda, a_kappa).m33;
        let kappa_s = kappa_s(p).norm();
        let own_terms = kappa_s * (a_kappa.abs() + 4.0 * kappa_s);
        let doublet_loops = p.lambda.powi(2) * (p.mu.norm_sqr() + a_lambda.powi(2) + p.v.powi(2));
        let spread = LOOP_SPREAD * (own_terms + LOOP_SPREAD * doublet_loops);
        (squared.is_finite() && spread > 0.0).then_some(Landmark::Singlet { squared, spread })
    }

    /// Renames the states if the rows follow the masses, so that in either case they follow the codes.
    fn match_rows<const N: usize>(&mut self, block: &str, rows: &[[f64; 3]; N], codes: [i32; N], marks: &[Landmark]) {
        let order = mass_order(&self.draft, codes);
        let masses = self.draft.masses_of(codes);
        let misses = |masses: [f64; N]| marks.iter().map(|mark| mark.miss(rows, &masses)).collect::<Vec<_>>();
        let by_code = misses(masses);
        let by_mass = misses(order.map(|at| masses[at]));
        let (follows_masses, reason) = if is_clearly_better(&by_mass, &by_code) {
            (true, "which fits the other parameters")
        } else if is_clearly_better(&by_code, &by_mass) {
            (false, "which fits the other parameters")
        } else {
            let doubt = "as MASS lists the states. That is in doubt, since the other parameters favour neither order";
            (self.lists_in_order(order.map(|at| codes[at])), doubt)
        };
        if follows_masses {
            sort(&mut self.draft, codes);
        }
        let reading = if follows_masses { "mass" } else { "code" };
        self.draft.note(format!(
            "The Higgs codes of {block} are not in mass order; its rows are read in order of {reading}, {reason}."
        ));
    }

    /// Whether the lines of MASS have these codes in this order. A program that relabels its states keeps their lines.
    fn lists_in_order<const N: usize>(&self, codes: [i32; N]) -> bool {
        let position =
            |code| self.named("MASS").flat_map(Block::entries).position(|entry| entry.indices() == Ok([code]));
        codes.map(position).is_sorted()
    }
}

pub(super) fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The row with the largest component along `direction`.
pub(super) fn nearest(rows: &[[f64; 3]], direction: [f64; 3]) -> usize {
    let size = |&i: &usize| dot(rows[i], direction).abs();
    let best = (0..rows.len()).max_by(|a, b| size(a).total_cmp(&size(b)));
    best.unwrap_or(0)
}
