//! MINPAR and EXTPAR beside a finished spectrum.
//!
//! They repeat what the spectrum program was given. Where they belong to the SUSY scale they stand in for
//! running parameters that the file lacks. Where they contradict the spectrum, someone has edited one
//! of the two and expects an effect, so the user is told that they have none.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_1_SQRT_2;

use slha_format::Block;

use super::blocks::Reader;
use super::table::{Result, Table};
use crate::bounds;
use crate::codes::{CHARGED_HIGGS, GLUINO, PSEUDOSCALARS};
use crate::spectrum::listing;

/// An input scale within this factor of the spectrum's is the SUSY scale.
const NEAR: f64 = 5.0;

/// This many soft terms that the spectrum repeats to four digits show that nothing ran between them.
const REPEATS: usize = 3;

/// The numbers of a block with one index. Since nothing depends on them, faulty lines are left out.
type Values = BTreeMap<i32, f64>;

/// An entry of EXTPAR beside the spectrum's value for it.
struct Pair {
    index: i32,
    input: f64,
    output: f64,
}

impl<'a> Reader<'a> {
    fn values(&self, name: &str) -> Values {
        let copies = self.copies_at_susy_scale(name).unwrap_or_default();
        let entries = copies.iter().flat_map(|(block, _)| Block::entries(block));
        entries.filter_map(|entry| entry.indexed().ok()).map(|([index], value)| (index, value)).collect()
    }

    /// The scale of EXTPAR if it is near the stop masses. SLHA's −1 stands for their mean.
    pub fn input_scale(&self) -> Option<f64> {
        self.scale_in(&self.values("EXTPAR"))
    }

    fn scale_in(&self, inputs: &Values) -> Option<f64> {
        let scale = inputs.get(&0).copied()?;
        let scale = if scale == -1.0 { self.stop_scale() } else { scale };
        ((scale / self.susy_scale).ln().abs() < NEAR.ln()).then_some(scale)
    }

    /// EXTPAR if it holds running parameters at the SUSY scale, as FeynHiggs has them; otherwise an empty
    /// table. Without a scale, the wino and gluino masses tell: from a high one they run far apart.
    pub fn inputs_at_susy_scale(&mut self) -> Result<Table<'a>> {
        let inputs = self.values("EXTPAR");
        let fits =
            |index, pole: f64, slack| inputs.get(&index).is_some_and(|m| (m.abs() / pole.abs() - 1.0).abs() < slack);
        let (wino, [gluino]) = (self.draft.implied_chargino_matrix().m11.norm(), self.draft.masses_of([GLUINO]));
        let is_low = match inputs.get(&0) {
            Some(_) => self.scale_in(&inputs).is_some(),
            None => fits(2, wino, 0.1) && fits(3, gluino, 0.25),
        };
        if is_low { self.table("EXTPAR") } else { Ok(self.empty_table("EXTPAR")) }
    }

    /// tan β from MINPAR, with its index. That is 3, but ISAJET 7.69 numbers the entries in its own order. Then
    /// entry 4 is no sign, and the chargino matrix, whose corners are in the ratio tan β, tells which it is.
    pub fn input_tan_beta(&mut self) -> Result<Option<(i32, f64)>> {
        let values = self.values("MINPAR");
        if values.get(&4).is_none_or(|sign| sign.abs() <= 1.0) {
            return Ok(self.table("MINPAR")?.nonzero([3], bounds::TAN_BETA)?.map(|value| (3, value)));
        }
        let charginos = self.draft.implied_chargino_matrix();
        let miss = |value: f64| (value * charginos.m21.norm() / charginos.m12.norm()).ln().abs();
        let candidates = values.range(3..=5).map(|(&index, &value)| (index, value));
        let possible = candidates.filter(|&(_, value)| bounds::TAN_BETA.check(value, String::new).is_ok());
        Ok(possible.min_by(|a, b| miss(a.1).total_cmp(&miss(b.1))))
    }

    /// Notes the inputs that the spectrum does not bear out.
    pub fn compare_inputs(&mut self) {
        self.compare_scales();
        let inputs = self.values("EXTPAR");
        let mut misfits: Vec<_> = self.misfits(&inputs).iter().map(|pair| pair.describe("EXTPAR")).collect();
        let p = &self.draft.parameters;
        // tan β runs by up to 2% for each factor e in the scale.
        let (output, slack) = (p.tan_beta, 0.01 + 0.022 * (p.scale / 91.0).ln().abs());
        let tan_beta = match inputs.get(&25).filter(|&&value| value != 0.0) {
            Some(&value) => Some(("EXTPAR", 25, value)).filter(|_| self.scale_in(&inputs).is_some()),
            None => self.input_tan_beta().ok().flatten().map(|(index, value)| ("MINPAR", index, value)),
        };
        if let Some((block, index, input)) = tan_beta.filter(|found| (found.2 / output).ln().abs() > slack) {
            misfits.insert(0, Pair { index, input, output }.describe(block));
        }
        if !misfits.is_empty() {
            self.draft.note(format!(
                "The input disagrees with the spectrum beside it and is not used: {}. To change a parameter, \
                 compute the spectrum again from the input blocks alone.",
                listing(&misfits, 240)
            ));
        }
    }

    /// Notes the running parameters that are far from the scale of the rest, since nothing runs them.
    fn compare_scales(&mut self) {
        let own = self.draft.parameters.scale;
        let is_far =
            |name: &&str| self.scale_of(name).ok().flatten().is_some_and(|scale| (scale / own).ln().abs() > NEAR.ln());
        let far: Vec<_> = ["YU", "YD", "YE", "AU", "AD", "AE", "NMSSMRUN"].into_iter().filter(is_far).collect();
        if !far.is_empty() {
            let names = listing(&far, 100);
            self.draft
                .note(format!("The scale of {names} is far from Q = {own:.1} GeV; the values are used as if at Q."));
        }
    }

    fn misfits(&self, inputs: &Values) -> Vec<Pair> {
        if inputs.is_empty() {
            return Vec::new();
        }
        let soft = self.soft_pairs(inputs);
        let repeats = |pair: &&Pair| pair.input != 0.0 && !pair.differs(1e-4, 0.0);
        let is_same_scale = soft.iter().filter(repeats).count() >= REPEATS;
        if !is_same_scale && self.scale_in(inputs).is_none() {
            return Vec::new();
        }
        // Between nearby scales the gluino and the stops feed the other soft terms.
        let [gluino] = self.draft.masses_of([GLUINO]);
        let feed = 0.15 * gluino.abs().max(self.stop_scale());
        let (share, shift) = if is_same_scale { (0.01, 0.5) } else { (0.15, feed) };
        let mut misfits: Vec<_> = soft.into_iter().filter(|pair| pair.differs(share, shift)).collect();
        let is_far =
            |pair: &Pair| pair.differs(share.max(0.02), if matches!(pair.index, 61 | 62) { 1e-4 } else { shift });
        misfits.extend(self.higgs_pairs(inputs).into_iter().filter(is_far));
        misfits
    }

    /// The gaugino and sfermion masses, and the A terms.
    fn soft_pairs(&self, inputs: &Values) -> Vec<Pair> {
        let (p, running) = (&self.draft.parameters, self.values("MSOFT"));
        let has = |name| self.named(name).next().is_some();
        let output = |index| match index {
            1..=3 | 31..=49 => running.get(&index).copied(),
            11 if has("AU") || has("TU") => Some(p.a_top.re),
            12 if has("AD") || has("TD") => Some(p.a_bottom.re),
            13 if has("AE") || has("TE") => Some(p.a_tau.re),
            _ => None,
        };
        inputs.iter().filter_map(|(&index, &input)| Some(Pair { index, input, output: output(index)? })).collect()
    }

    /// The parameters of the Higgs sector, each beside the nearest of the values that some dialect means by it.
    fn higgs_pairs(&self, inputs: &Values) -> Vec<Pair> {
        let (p, higgs, singlet) = (&self.draft.parameters, self.values("HMIX"), self.values("NMSSMRUN"));
        let root = |index| higgs.get(&index).map(|square: &f64| square.abs().sqrt());
        let run =
            |index, factor: f64| singlet.get(&index).map(|value| value * factor).filter(|value| value.is_finite());
        let readings = |index| match index {
            23 => [higgs.get(&1).copied(), Some(p.mu.re).filter(|_| !self.draft.is_nmssm()), None],
            26 => [self.draft.mass(PSEUDOSCALARS[0]).filter(|_| !self.draft.is_nmssm()), root(4), None],
            27 => [self.draft.mass(CHARGED_HIGGS), None, None],
            61 => [Some(p.lambda).filter(|_| self.draft.is_nmssm()), run(1, 1.0), None],
            62 => [Some(p.kappa).filter(|_| self.draft.is_nmssm()), run(2, 1.0), None],
            63 => [run(3, 1.0), run(3, p.lambda.recip()), None],
            64 => [run(4, 1.0), run(4, p.kappa.recip()), None],
            65 => [run(5, 1.0), run(5, p.lambda * FRAC_1_SQRT_2), Some(p.mu.re).filter(|_| self.draft.is_nmssm())],
            // The calculator's HMIX 4 is at another scale than its input, which it repeats.
            124 => [higgs.get(&124).copied().or(root(4).filter(|_| !self.is_own())), None, None],
            125 => [higgs.get(&125).copied().or(root(5)), None, None],
            _ => [None; 3],
        };
        let pairs = inputs.iter().filter(|(_, input)| **input != 0.0).filter_map(|(&index, &input)| {
            let outputs = readings(index).into_iter().flatten();
            Some(Pair { index, input, output: outputs.min_by(|a, b| (a - input).abs().total_cmp(&(b - input).abs()))? })
        });
        pairs.collect()
    }
}

impl Pair {
    fn differs(&self, share: f64, shift: f64) -> bool {
        (self.input - self.output).abs() > share * self.input.abs().max(self.output.abs()) + shift
    }

    fn describe(&self, block: &str) -> String {
        let [input, output] = [self.input, self.output].map(four_digits);
        format!("{block} {} is {input} where the spectrum has {output}", self.index)
    }
}

fn four_digits(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}
