//! The third generation's A terms, and the sign convention of the mixing that they cause.

use num_complex::Complex64;

use super::blocks::Reader;
use super::table::{Result, missing_block};
use crate::bounds::MASS_TERM;
use crate::cross_check::LeftRight;
use crate::mixing::Mixed;

/// The blocks of one A term: A and T with their imaginary parts, and the Yukawa coupling.
const BLOCKS: [[&str; 5]; 3] =
    [["AU", "IMAU", "TU", "IMTU", "YU"], ["AD", "IMAD", "TD", "IMTD", "YD"], ["AE", "IMAE", "TE", "IMTE", "YE"]];

/// What a file says about one A term.
#[derive(Clone, Copy)]
struct Given {
    pair: Mixed,
    a: Option<Complex64>,
    t: Option<Complex64>,
}

impl Reader<'_> {
    /// Gives whether the diagonals of TU, TD and TE hold A itself.
    pub fn read_trilinears(&mut self) -> Result<bool> {
        let mut given = Mixed::ALL.map(|pair| Given { pair, a: None, t: None });
        for (term, [a, im_a, ..]) in given.iter_mut().zip(BLOCKS) {
            let table = self.table(a)?;
            term.a = self.complex(&table, im_a, [3, 3], MASS_TERM)?;
        }
        for (term, [_, _, t, im_t, _]) in given.iter_mut().zip(BLOCKS) {
            match self.table(t).and_then(|table| self.complex(&table, im_t, [3, 3], MASS_TERM)) {
                Ok(value) => term.t = value,
                Err(error) if term.a.is_none() => return Err(error),
                Err(_) => {}
            }
        }
        let t_is_a = self.t_blocks_hold_a(&given)?;
        let mut values = [Complex64::ZERO; 3];
        for (value, term) in values.iter_mut().zip(given) {
            *value = match (term.a, term.t) {
                (Some(a), None) => a,
                (Some(a), Some(t)) => self.compare_forms(term.pair, a, t)?,
                (None, Some(t)) if t_is_a => t,
                (None, Some(t)) => self.divide_by_yukawa(term.pair, t)?,
                (None, None) => self.derive_trilinear(term.pair)?,
            };
        }
        let p = &mut self.draft.parameters;
        [p.a_top, p.a_bottom, p.a_tau] = values;
        self.fix_mixing_signs();
        Ok(t_is_a || self.draft.parameters.flavour.is_some() && self.t_blocks_repeat_a())
    }

    /// Whether a diagonal entry of TU, TD or TE repeats one of AU, AD or AE, or the muon's A term in EXTPAR.
    pub fn t_blocks_repeat_a(&mut self) -> bool {
        let muon_input = self.table("EXTPAR").and_then(|table| table.get([16])).ok().flatten();
        let mut diagonal = |name, generation| {
            let value = self.table(name).and_then(|table| table.get([generation; 2])).ok().flatten();
            value.filter(|&value| value != 0.0)
        };
        let repeats_input = muon_input.is_some() && diagonal("TE", 2) == muon_input;
        repeats_input
            || BLOCKS.into_iter().any(|[a, _, t, ..]| {
                (1..=3).any(|generation| diagonal(a, generation).is_some_and(|a| diagonal(t, generation) == Some(a)))
            })
    }

    /// Gives `a`, with a note if `t` is neither the same nor that times the Yukawa coupling.
    fn compare_forms(&mut self, pair: Mixed, a: Complex64, t: Complex64) -> Result<Complex64> {
        let is_near = |other: Complex64| (other - a).norm() <= 0.05 * a.norm() + 1.0;
        if t != Complex64::ZERO && !is_near(t) && !is_near(self.divide_by_yukawa(pair, t)?) {
            let [used, _, other, ..] = BLOCKS[pair as usize];
            self.draft.note(format!("{used} 3 3 and {other} 3 3 give different A terms; {used} is used."));
        }
        Ok(a)
    }

    /// By the matching entry of the Yukawa matrix, so that the quark basis drops out.
    fn divide_by_yukawa(&mut self, pair: Mixed, t: Complex64) -> Result<Complex64> {
        let yukawa = self.given_yukawa(pair)?.unwrap_or(pair.yukawa(&self.draft.parameters).into());
        Ok(match yukawa.im {
            0.0 if yukawa.re == 0.0 => Complex64::ZERO,
            0.0 => t / yukawa.re,
            _ => t / yukawa,
        })
    }

    /// The A term that the sfermion masses and mixing imply, and how far loops may have moved it.
    fn implied_trilinear(&self, pair: Mixed) -> (Complex64, f64) {
        let p = &self.draft.parameters;
        let (own, other) = pair.vevs(p);
        let fermion_mass = pair.yukawa(p) * own;
        if fermion_mass == 0.0 {
            return (Complex64::ZERO, f64::INFINITY);
        }
        let mu_term = p.mu * (other / own);
        let a = (self.draft.implied_sfermion_matrix(pair).m12 / fermion_mass + mu_term).conj();
        (a, 50.0 + 0.1 * (a.norm() + mu_term.norm()))
    }

    /// Whether TU, TD and TE hold A itself, as NMSSMTools 4.6 to 5.6 writes them.
    fn t_blocks_hold_a(&mut self, given: &[Given; 3]) -> Result<bool> {
        if given.iter().all(|term| term.a.is_some() || term.t.is_none()) {
            return Ok(false);
        }
        let inputs = self.table("EXTPAR")?;
        let (mut repeats_a, mut miss_as_a, mut miss_as_t) = (false, 0.0, 0.0);
        for (term, input) in given.iter().zip([11, 12, 13]) {
            let Some(t) = term.t.filter(|&t| t != Complex64::ZERO) else {
                continue;
            };
            let input = inputs.get([input]).ok().flatten().map(Complex64::from);
            repeats_a |= term.a == Some(t) || input == Some(t);
            let (implied, doubt) = self.implied_trilinear(term.pair);
            let divided = self.divide_by_yukawa(term.pair, t)?;
            miss_as_a += ((t - implied) / doubt).norm_sqr();
            miss_as_t += ((divided - implied) / doubt).norm_sqr();
        }
        let holds_a = repeats_a || miss_as_t > 4.0 * (miss_as_a + 1.0);
        if holds_a {
            self.draft.note(
                "TU, TD and TE are read as A itself, not as Yukawa coupling times A, since that \
                 fits the rest of the file.",
            );
        }
        Ok(holds_a)
    }

    fn derive_trilinear(&mut self, pair: Mixed) -> Result<Complex64> {
        let [a, _, t, _, yukawa] = BLOCKS[pair as usize];
        let (inputs, index) = (self.inputs_at_susy_scale()?, 11 + pair as i32);
        if let Some(value) = self.complex(&inputs, "IMEXTPAR", [index], MASS_TERM)? {
            self.draft.note("A terms that no block AU, AD, AE, TU, TD or TE gives are taken from EXTPAR.");
            return Ok(value);
        }
        if [a, t, yukawa, "MSOFT"].into_iter().all(|name| self.named(name).next().is_none()) {
            // The running parameters come last in a file, so this one has most likely lost its end.
            return Err(missing_block(&format!("{a} or {t}")));
        }
        let (value, _) = self.implied_trilinear(pair);
        self.draft.note(format!(
            "Neither {a} nor {t} gives entry 3 3; an A term of {:.0} GeV in size is derived from \
             the {} masses and mixing, which loop corrections can make inaccurate.",
            value.norm(),
            pair.name()
        ));
        Ok(value)
    }

    /// Old versions of ISAJET write all three 2×2 matrices with the opposite sign of the angle.
    fn fix_mixing_signs(&mut self) {
        let entries = Mixed::ALL.map(|pair| LeftRight::of(&self.draft, pair));
        let fits = |entry: &&LeftRight, sign: f64| (entry.implied * sign - entry.tree).norm() <= entry.slack;
        let misfits = entries.iter().filter(|entry| !fits(entry, 1.0)).count();
        // With general flavour a 6×6 block has the standard's signs, and those of the Yukawa couplings are yet to come.
        let is_settled = self.draft.parameters.flavour.is_none()
            || self.named("USQMIX").next().is_none()
                && Mixed::ALL
                    .into_iter()
                    .all(|pair| self.given_yukawa(pair).is_ok_and(|y| y.is_none_or(|y| y.re > 0.0)));
        if misfits < 2 || !is_settled || !entries.iter().all(|entry| fits(&entry, -1.0)) {
            return;
        }
        for pair in Mixed::ALL {
            self.turn_right_handed(pair, -Complex64::ONE);
        }
        self.draft.note(
            "The stop, sbottom and stau mixing angles all have the opposite sign to what A and mu \
             imply in the SLHA convention; their signs are reversed.",
        );
    }
}
