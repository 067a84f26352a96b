//! The scale, the gauge and Yukawa couplings, tan β, v, λ, κ and μ.

use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2};

use num_complex::Complex64;

use super::blocks::Reader;
use super::table::{Result, Table};
use crate::bounds::{self, MASS_TERM};
use crate::codes::{CHARGED_HIGGS, DOWN_SQUARKS, GLUINO, SLEPTONS, UP_SQUARKS};
use crate::error::SpectrumError;
use crate::running::{Couplings, StandardModelInputs, Thresholds};

const YUKAWA_BLOCKS: [&str; 3] = ["YU", "YD", "YE"];
/// Its name in notes.
const BOTTOM_YUKAWA: &str = "y_b (YD)";

impl Reader<'_> {
    pub fn read_couplings(&mut self, inputs: &StandardModelInputs) -> Result<()> {
        let higgs = self.table("HMIX")?;
        self.draft.parameters.scale = self.scale()?;
        self.draft.parameters.tan_beta = self.tan_beta(&higgs)?;
        let gauge = self.table("GAUGE")?;
        let coupling = |index| gauge.nonzero([index], bounds::GAUGE_COUPLING);
        let run = self.run_couplings(inputs);
        let given = [
            ("g' (GAUGE 1)", coupling(1)?),
            ("g (GAUGE 2)", coupling(2)?),
            ("g3 (GAUGE 3)", coupling(3)?),
            ("y_t (YU)", self.yukawa(YUKAWA_BLOCKS[0])?),
            (BOTTOM_YUKAWA, self.yukawa(YUKAWA_BLOCKS[1])?),
            ("y_tau (YE)", self.yukawa(YUKAWA_BLOCKS[2])?),
            ("v (HMIX 3)", self.vev(&higgs, run.v)?),
        ];
        let mut values = [run.g1, run.g2, run.g3, run.y_top, run.y_bottom, run.y_tau, run.v];
        let mut derived = Vec::new();
        for (value, (name, given)) in values.iter_mut().zip(given) {
            match given {
                Some(given) => *value = given,
                None => derived.push(format!("{name} = {value:.4}")),
            }
        }
        let p = &mut self.draft.parameters;
        [p.g1, p.g2, p.g3, p.y_top, p.y_bottom, p.y_tau, p.v] = values;
        (p.fermi_constant, p.alpha_s_mz, p.m_bottom) = (inputs.fermi_constant, inputs.alpha_s, inputs.m_bottom);
        if !derived.is_empty() {
            let (scale, list) = (p.scale, derived.join(", "));
            self.draft.note(format!(
                "Not given, and derived by running the Standard Model inputs to Q = {scale:.1} GeV: \
                 {list}."
            ));
        }
        self.check_gauge_couplings(&run, inputs);
        self.read_superpotential(&higgs)
    }

    /// A y_b that was derived from the b mass takes in the sparticle loops that add to that mass.
    pub fn correct_derived_bottom_yukawa(&mut self) -> Result<()> {
        /// Where the loops cancel nearly all of the mass, y_b would leave perturbation theory.
        const LEAST_FACTOR: f64 = 0.3;
        if self.yukawa(YUKAWA_BLOCKS[1])?.is_some() {
            return Ok(());
        }
        let factor = (1.0 + self.draft.bottom_mass_shift()).norm().max(LEAST_FACTOR);
        let p = &mut self.draft.parameters;
        let [before, after] = [p.y_bottom, p.y_bottom / factor];
        (p.y_bottom, p.derived_delta_b) = (after, factor - 1.0);
        let listed = format!("{BOTTOM_YUKAWA} = {before:.4}");
        let corrected = format!("{BOTTOM_YUKAWA} = {after:.4} (with Delta_b = {:.3})", factor - 1.0);
        self.draft.notes.iter_mut().for_each(|note| *note = note.replace(&listed, &corrected));
        Ok(())
    }

    fn scale(&mut self) -> Result<f64> {
        for name in ["GAUGE", "YU", "NMSSMRUN", "HMIX", "MSOFT"] {
            if let Some(scale) = self.scale_of(name)? {
                return bounds::SCALE.check(scale, || format!("block {name}"));
            }
        }
        if let Some(scale) = self.input_scale() {
            return Ok(scale);
        }
        let scale = self.stop_scale();
        self.draft.note(format!(
            "No block gives the scale Q; the geometric mean of the stop masses, {scale:.1} GeV, \
             is used."
        ));
        Ok(scale)
    }

    fn tan_beta(&mut self, higgs: &Table) -> Result<f64> {
        if let Some(tan_beta) = higgs.nonzero([2], bounds::TAN_BETA)? {
            return Ok(tan_beta);
        }
        if let (Some(vd), Some(vu)) = (higgs.get([102])?, higgs.get([103])?) {
            return bounds::TAN_BETA.check(vu / vd, || higgs.place_of([103]));
        }
        let input = match self.table("EXTPAR")?.nonzero([25], bounds::TAN_BETA)? {
            Some(tan_beta) => Some(("EXTPAR", (25, tan_beta))),
            None => self.input_tan_beta()?.map(|found| ("MINPAR", found)),
        };
        let missing = || SpectrumError::MissingEntry { place: "block HMIX".into(), entry: "2, tan(beta),".into() };
        let (name, (index, tan_beta)) = input.ok_or_else(missing)?;
        self.draft.note(format!("The running tan(beta) (HMIX 2) is not given; {name} {index} is used."));
        Ok(tan_beta)
    }

    /// v shrinks as the scale grows, so its normalisation is judged by the `expected` value.
    fn vev(&mut self, higgs: &Table, expected: f64) -> Result<Option<f64>> {
        let vev = match higgs.nonzero([3], bounds::VEV)? {
            Some(vev) => vev,
            None => match (higgs.get([102])?, higgs.get([103])?) {
                (Some(vd), Some(vu)) => bounds::VEV.check(vd.hypot(vu), || higgs.place_of([103]))?,
                _ => return Ok(None),
            },
        };
        if vev < (0.8 * expected).min(190.0) {
            self.draft.note("The vev in HMIX is near 174 GeV; it is multiplied by sqrt(2).");
            return Ok(Some(vev * SQRT_2));
        }
        Ok(Some(vev))
    }

    /// The largest singular value, to the accuracy that the hierarchy of the generations gives: the
    /// matrix need not be diagonal.
    fn yukawa(&mut self, name: &'static str) -> Result<Option<f64>> {
        let table = self.table(name)?;
        let Some(mut yukawa) = table.get([3, 3])? else {
            return Ok(None);
        };
        if let Some(imaginary) = ["IMYU", "IMYD", "IMYE"].into_iter().find(|imaginary| imaginary.ends_with(name)) {
            yukawa = self.table(imaginary)?.get([3, 3])?.map_or(yukawa, |part| yukawa.hypot(part));
        }
        for index in [[1, 3], [2, 3], [3, 1], [3, 2]] {
            yukawa = table.get(index)?.map_or(yukawa, |entry| yukawa.hypot(entry));
        }
        let size = bounds::YUKAWA.check(yukawa.abs(), || table.place_of([3, 3]))?;
        Ok(Some(size))
    }

    /// The couplings that the Standard Model inputs and the sparticle masses imply.
    fn run_couplings(&self, inputs: &StandardModelInputs) -> Couplings {
        let p = &self.draft.parameters;
        // A particle that was decoupled by hand must not move the couplings of the rest.
        let capped = |mass: f64| mass.abs().min(4.0 * p.scale);
        let mass = |code| capped(self.draft.masses_of([code])[0]);
        let charginos = self.draft.implied_chargino_matrix();
        let multiplets = |i: usize| {
            let left = [DOWN_SQUARKS[i], SLEPTONS[i]];
            let right = [UP_SQUARKS[i + 3], DOWN_SQUARKS[i + 3], SLEPTONS[i + 3]];
            [left[0], right[0], right[1], left[1], right[2]].map(mass)
        };
        let thresholds = Thresholds {
            wino: capped(charginos.m11.norm()),
            higgsino: capped(charginos.m22.norm()),
            gluino: mass(GLUINO),
            heavy_higgs: mass(CHARGED_HIGGS),
            sfermions: std::array::from_fn(multiplets),
        };
        let couplings = inputs.couplings_at(p.scale, p.tan_beta);
        couplings.with_thresholds(p.scale, &thresholds, inputs.m_z)
    }

    fn check_gauge_couplings(&mut self, run: &Couplings, inputs: &StandardModelInputs) {
        let is_near = |value: f64, expected: f64| (value / expected - 1.0).abs() < 0.08;
        let rescaled = self.draft.parameters.g1 * 0.6_f64.sqrt();
        if is_near(rescaled, run.g1) {
            self.draft.parameters.g1 = rescaled;
            self.draft.note("GAUGE 1 has the GUT normalisation; it is multiplied by sqrt(3/5).");
        }
        // ISAJET writes the values at MZ under the SUSY scale.
        let p = &mut self.draft.parameters;
        if !is_near(p.g3, run.g3) && (p.g3 / (4.0 * PI * inputs.alpha_s).sqrt() - 1.0).abs() < 0.02 {
            (p.g1, p.g2, p.g3) = (run.g1, run.g2, run.g3);
            self.draft.note(format!(
                "GAUGE holds the couplings at MZ, not at its scale; g' = {:.4}, g = {:.4} and g3 = {:.4} are \
                 derived by running the Standard Model inputs.",
                run.g1, run.g2, run.g3
            ));
        }
        let p = &self.draft.parameters;
        let pairs = [(p.g1, run.g1), (p.g2, run.g2), (p.g3, run.g3)];
        for ((value, expected), index) in pairs.into_iter().zip(1..) {
            if !is_near(value, expected) {
                self.draft.note(format!(
                    "GAUGE {index} is {value:.4} and is used as given, though the Standard Model \
                     inputs give {expected:.4} at its scale."
                ));
            }
        }
    }

    fn read_superpotential(&mut self, higgs: &Table) -> Result<()> {
        // NMHDECAY 3 is older than that name.
        let singlet =
            if self.draft.is_nmssm() { self.first_table(["NMSSMRUN", "L/K"])? } else { self.empty_table("NMSSMRUN") };
        if self.draft.is_nmssm() {
            let coupling = |index| {
                let value = singlet.within(index, bounds::SINGLET_COUPLING)?;
                value.ok_or_else(|| singlet.missing(index))
            };
            let p = &mut self.draft.parameters;
            (p.lambda, p.kappa) = (coupling([1])?, coupling([2])?);
        }
        let phase = self.read_higgs_phases(higgs)?;
        let mut explicit = self.complex(higgs, "IMHMIX", [1], MASS_TERM)?.map(|mu| mu * phase);
        if explicit.is_none() && !self.draft.is_nmssm() {
            let inputs = self.inputs_at_susy_scale()?;
            explicit = self.complex(&inputs, "IMEXTPAR", [23], MASS_TERM)?;
        }
        let implied = self.draft.implied_chargino_matrix().m22;
        let mut mu = explicit;
        if self.draft.is_nmssm() {
            let explicit = explicit.filter(|&mu| mu != Complex64::ZERO);
            let entry = self.complex(&singlet, "IMNMSSMRUN", [5], MASS_TERM)?;
            let chosen = entry.map(|entry| self.choose_mu(entry, explicit, implied));
            mu = match chosen {
                Some((mu, _)) => Some(mu),
                None => explicit.inspect(|_| self.draft.note("NMSSMRUN 5 is not given; HMIX 1 is used as mu.")),
            };
            self.read_a_kappa(&singlet, chosen.is_some_and(|(_, is_sum)| is_sum));
        }
        self.draft.parameters.mu = mu.unwrap_or_else(|| {
            self.draft.note(format!(
                "mu is not given; {:.1} GeV in size is derived from the chargino masses and mixing.",
                implied.norm()
            ));
            implied
        });
        Ok(())
    }

    /// A_κ is read only where Z3 is broken: by a μ term, or by a tadpole or a mass of the singlet.
    fn read_a_kappa(&mut self, singlet: &Table, has_own_mu: bool) {
        let value = |index| singlet.within([index], MASS_TERM).ok().flatten();
        let is_given = |index| singlet.get([index]).is_ok_and(|value| value.is_some_and(|value| value != 0.0));
        if has_own_mu || (6..=9).any(is_given) {
            self.draft.parameters.a_kappa = value(4);
            if value(4).is_none() && self.draft.parameters.kappa != 0.0 {
                self.draft.note(
                    "A_kappa (NMSSMRUN 4) is not given; it is derived from the Higgs masses as if Z3 were unbroken, \
                     so decays of a singlet to two singlets are in doubt.",
                );
            }
        }
    }

    /// NMSSMRUN 5 is λ⟨S⟩ or the singlet vev, and HMIX 1 repeats λ⟨S⟩ or adds to it. The chargino
    /// matrix tells which: the usual reading holds unless another fits it much better. Gives μ, and
    /// whether it is such a sum.
    fn choose_mu(&mut self, entry: Complex64, explicit: Option<Complex64>, implied: Complex64) -> (Complex64, bool) {
        let from_vev = entry * self.draft.parameters.singlet_couplings()[0] * FRAC_1_SQRT_2;
        let mut readings = Vec::with_capacity(4);
        // An entry that HMIX 1 repeats is no vev, however far loops take the charginos from it.
        let distance = |value: Complex64| explicit.map_or(f64::INFINITY, |explicit| (value - explicit).norm());
        let is_repeated = distance(entry) < (0.1 * entry.norm()).min(distance(from_vev));
        for (is_vev, effective) in [(false, entry), (true, from_vev)].into_iter().take(2 - usize::from(is_repeated)) {
            let alone = (effective, is_vev, false);
            match explicit.map(|explicit| (effective + explicit, is_vev, true)) {
                None => readings.push(alone),
                Some(sum) if (sum.0 - 2.0 * effective).norm() < 0.1 * effective.norm() => {
                    readings.extend([alone, sum]);
                }
                Some(sum) => readings.extend([sum, alone]),
            }
        }
        let miss = |mu: Complex64| (mu - implied).norm() / implied.norm();
        let better = |best: (Complex64, bool, bool), next: (Complex64, bool, bool)| {
            let (old, new) = (miss(best.0), miss(next.0));
            if old > 0.05 && new < (0.5 * old).min(0.2) { next } else { best }
        };
        let (mu, is_vev, is_sum) = readings[1..].iter().copied().fold(readings[0], better);
        if is_vev {
            self.draft.note(
                "NMSSMRUN 5 is read as the singlet vev, since mu = lambda vS / sqrt(2) fits the \
                 chargino masses and mixing.",
            );
        }
        if is_sum {
            self.draft.note("HMIX 1 is read as a separate mu term, and added to lambda <S>.");
        } else if distance(mu).is_finite() && distance(mu) > 0.1 * mu.norm() {
            self.draft
                .note("HMIX 1 and NMSSMRUN 5 give different values of mu; the latter fits the charginos and is used.");
        }
        (mu, is_sum)
    }
}
