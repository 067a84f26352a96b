//! Bilinear violation of lepton number, which mixes leptons with inos and sleptons with Higgs bosons.
//!
//! We compute no decay through that mixing. So the large matrices are cut down to their
//! R-parity-conserving parts, and a file is refused where such decays would lead.

use std::f64::consts::PI;
use std::ops::Range;

use num_complex::Complex64;
use slha_format::Block;

use super::translation::Translation;
use crate::bounds;
use crate::codes::{self, CHARGED_HIGGS, DOWN_SQUARKS, SLEPTONS, SNEUTRINOS, UP_SQUARKS};
use crate::error::SpectrumError;
use crate::mass_matrices::doublet_vevs;
use crate::reader::blocks::Reader;
use crate::reader::table::{Result, place};

/// A state with a larger share of the other R-parity is no longer the particle that we compute.
const LARGEST_ADMIXTURE: f64 = 0.01;

/// A row of a large matrix, with zeros after its end.
type Row = [Complex64; 8];

/// A large matrix, whose rows are sorted by whether they lie within some of its columns.
struct Split<'a> {
    source: Block<'a>,
    rows: [Row; 8],
    inside: Vec<usize>,
    outside: Vec<usize>,
}

impl Split<'_> {
    fn write(&self, name: &str, rows: &[usize], columns: Range<usize>, translation: &mut Translation) -> Result<()> {
        let entries = rows.iter().zip(1..).flat_map(|(&row, i)| {
            self.rows[row][columns.clone()].iter().zip(1..).map(move |(&entry, j)| ([i, j], entry))
        });
        translation.set_complex(name, &self.source, &entries.collect::<Vec<_>>())
    }
}

fn refusal(place: String) -> SpectrumError {
    SpectrumError::RParityViolation { place }
}

impl<'a> Reader<'a> {
    pub(super) fn translate_bilinear_mixing(&mut self, translation: &mut Translation) -> Result<()> {
        for (names, usual, columns) in [
            (["RVNMIX", "IMRVNMIX"], "NMIX", 3..7),
            (["RVUMIX", "IMRVUMIX"], "UMIX", 3..5),
            (["RVVMIX", "IMRVVMIX"], "VMIX", 3..5),
        ] {
            if let Some(split) = self.split(names, usual, columns.clone(), [columns.len(), 3])? {
                split.write(usual, &split.inside, columns, translation)?;
            }
        }
        if let Some(split) = self.split(["RVHMIX", "IMRVHMIX"], "SNUMIX", 0..2, [2, 3])? {
            self.identify_scalars(&split, &[25, 35], &SNEUTRINOS, translation)?;
            split.write("SCALARMIX", &split.inside, 0..2, translation)?;
            split.write("SNUMIX", &split.outside, 2..5, translation)?;
        }
        if let Some(split) = self.split(["RVAMIX", "IMRVAMIX"], "SNAMIX", 0..2, [1, 3])? {
            self.identify_scalars(&split, &[36], &[1000017, 1000018, 1000019], translation)?;
        }
        if let Some(split) = self.split(["RVLMIX", "IMRVLMIX"], "SELMIX", 0..2, [1, 6])? {
            self.identify_scalars(&split, &[CHARGED_HIGGS], &SLEPTONS, translation)?;
            split.write("SELMIX", &split.outside, 2..8, translation)?;
        }
        Ok(())
    }

    /// `None` if the file lacks the large matrix, or has the usual one. `counts` are those of the rows
    /// within `columns` and of the others.
    fn split(
        &mut self,
        names: [&'static str; 2],
        usual: &str,
        columns: Range<usize>,
        counts: [usize; 2],
    ) -> Result<Option<Split<'a>>> {
        let Some(source) = self.filled(names[0]).filter(|_| self.filled(usual).is_none()) else { return Ok(None) };
        let rows = self.complex_matrix(names)?;
        let share = |row: &usize| rows[*row][columns.clone()].iter().map(Complex64::norm_sqr).sum::<f64>();
        let all = 0..counts[0] + counts[1];
        let inside: Vec<_> = all.clone().filter(|row| share(row) > 1.0 - LARGEST_ADMIXTURE).collect();
        let outside: Vec<_> = all.filter(|row| share(row) < LARGEST_ADMIXTURE).collect();
        if [inside.len(), outside.len()] != counts {
            return Err(refusal(place(names[0], source.line())));
        }
        Ok(Some(Split { source, rows, inside, outside }))
    }

    /// Finds the code of each row of a matrix that holds Higgs bosons and sleptons.
    ///
    /// SLHA2 gives the codes in mass order, so that 35 may be a sneutrino. SOFTSUSY keeps the Higgs
    /// bosons' codes, and sorts the sleptons' masses but not their rows.
    fn identify_scalars(
        &mut self,
        split: &Split,
        higgs: &[i32],
        sleptons: &[i32],
        translation: &mut Translation,
    ) -> Result<()> {
        let table = self.table("MASS")?;
        let usual = [higgs, sleptons].concat();
        let Some(masses) = usual.iter().map(|&code| table.get([code]).ok()?).collect::<Option<Vec<_>>>() else {
            return Ok(());
        };
        let mut of_row: Vec<_> = masses.into_iter().zip(usual.iter().copied()).collect();
        if !split.inside.iter().copied().eq(0..higgs.len()) {
            of_row.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        let mut found: Vec<_> = split.outside.iter().map(|&row| of_row[row]).collect();
        let estimates = split.outside.iter().map(|&row| self.squared_mass_estimate(&split.rows[row][2..]));
        let estimates = estimates.collect::<Result<Vec<_>>>()?;
        if estimates.iter().all(|&estimate| estimate > 0.0) {
            let (mut by_mass, mut order) = (found.clone(), Vec::from_iter(0..found.len()));
            by_mass.sort_by(|a, b| a.0.total_cmp(&b.0));
            order.sort_by(|&a, &b| estimates[a].total_cmp(&estimates[b]));
            order.into_iter().zip(by_mass).for_each(|(at, state)| found[at] = state);
        }
        let states = split.inside.iter().map(|&row| of_row[row]).chain(found);
        translation.renamed.0.extend(states.map(|(_, code)| code));
        translation.renamed.1.extend(usual);
        Ok(())
    }

    /// A slepton's squared mass from the soft terms and μ, less the D terms, which all share.
    fn squared_mass_estimate(&mut self, row: &[Complex64]) -> Result<f64> {
        const UP_VEV: f64 = 174.0;
        let (left, right) = row.split_at(3);
        let [soft_left, soft_right, yukawas] = ["MSL2", "MSE2", "YE"].map(|name| self.table(name)?.dense::<3, 3>());
        let mu = self.table("HMIX")?.get([1])?.unwrap_or(0.0);
        let between = |a: &[Complex64], matrix: [[f64; 3]; 3], b: &[Complex64]| -> f64 {
            (0..9).map(|n| (a[n / 3] * matrix[n / 3][n % 3] * b[n % 3].conj()).re).sum()
        };
        let mixing = -2.0 * mu * UP_VEV * between(left, yukawas?, right);
        Ok(between(left, soft_left?, left) + between(right, soft_right?, right) + mixing)
    }

    /// Refuses a file in which the bilinear terms would give most of the lightest sparticle's width,
    /// and otherwise says that they are left out.
    pub(super) fn weigh_bilinear_terms(&mut self) -> Result<()> {
        let Some((place, angles)) = self.bilinear_angles()? else { return Ok(()) };
        let [bilinear, trilinear] = self.rough_widths(angles);
        if bilinear > trilinear {
            return Err(refusal(place));
        }
        let share = 100.0 * bilinear / trilinear;
        let size = if share > 1.0 { format!("of the order of {share:.0}%") } else { "below 1%".into() };
        self.draft.note(format!(
            "Decays through the bilinear R-parity-violating mixing are left out; their share of the lightest \
             sparticle's width is estimated as {size}."
        ));
        Ok(())
    }

    /// Where the bilinear terms show; the angle between neutrinos and gauginos, and that between the
    /// leptons and Hd, which turns Yukawa couplings into trilinear ones.
    fn bilinear_angles(&mut self) -> Result<Option<(String, [f64; 2])>> {
        let (mut found, mut sizes) = (None, [0.0; 4]);
        for (size, name) in sizes.iter_mut().zip(["RVKAPPA", "RVSNVEV", "RVD", "RVM2LH1"]) {
            let table = self.table(name)?;
            for generation in 1..=3 {
                *size = table.within([generation], bounds::SQUARED_MASS)?.unwrap_or(0.0).hypot(*size);
            }
            found = found.or((*size > 0.0).then(|| table.place()));
        }
        let (p, [kappa, vev, soft, mass]) = (&self.draft.parameters, sizes);
        let [lightest, charged] = self.draft.masses_of([codes::NEUTRALINOS[0], CHARGED_HIGGS]);
        let (vd, _) = doublet_vevs(p);
        let rotation = kappa / p.mu.norm().max(1.0);
        let with_higgs = rotation.max(soft.hypot(mass) / (charged * charged));
        let mut with_gauginos = 0.5 * p.g1 * vev.hypot(rotation * vd) / lightest.abs().max(1.0);
        if let Some(block) = self.filled("RVNMIX") {
            let rows = self.complex_matrix::<8>(["RVNMIX", "IMRVNMIX"])?;
            let share = |part: &[Complex64]| part.iter().map(Complex64::norm_sqr).sum::<f64>();
            let neutrinos = rows.iter().filter(|row| share(&row[..3]) > 0.5);
            with_gauginos = neutrinos.map(|row| share(&row[3..5])).sum::<f64>().sqrt();
            found = found.or((with_gauginos > 0.0).then(|| place("RVNMIX", block.line())));
        }
        Ok(found.map(|place| (place, [with_gauginos, with_higgs])))
    }

    /// The lightest sparticle's width through the bilinear and through the trilinear terms, to an order
    /// of magnitude.
    fn rough_widths(&self, [with_gauginos, with_higgs]: [f64; 2]) -> [f64; 2] {
        let p = &self.draft.parameters;
        let sparticles = self.draft.masses().filter(|&(code, _)| codes::is_sparticle(code));
        let lightest = sparticles.map(|(code, mass)| (code, mass.abs())).min_by(|a, b| a.1.total_cmp(&b.1));
        let (code, mass) = lightest.unwrap_or_default();
        let [lle, lqd, udd] = p.r_parity.as_ref().map_or([0.0; 3], |couplings| couplings.strengths());
        let induced = [p.y_tau, p.y_bottom].map(|yukawa| (yukawa * with_higgs).powi(2));
        let gauge = (p.g2 * with_gauginos).powi(2);
        if !codes::is_fermionic_sparticle(code) {
            return [gauge + induced[0] + induced[1], lle + lqd + udd].map(|square| square * mass / (16.0 * PI));
        }
        let least = |codes| self.draft.masses_of::<6>(codes).into_iter().fold(f64::INFINITY, f64::min);
        let (slepton, squark) = (least(SLEPTONS), least(UP_SQUARKS).min(least(DOWN_SQUARKS)));
        let three_body = |square: f64, mediator: f64| square * mass.powi(5) / (512.0 * PI.powi(3) * mediator.powi(4));
        let through_sfermions = |[lle, lqd, udd]: [f64; 3]| {
            let with_sleptons = three_body(lle + lqd, slepton);
            p.g1 * p.g1 * (with_sleptons + three_body(lqd + udd, squark))
        };
        // To a lepton and a W, Z or Higgs boson, which is virtual below its threshold.
        let [w] = self.draft.masses_of([24]);
        let through_bosons = match mass > w {
            true => gauge * mass.powi(3) / (16.0 * PI * w * w) * (1.0 - (w / mass).powi(2)).max(0.1),
            false => three_body(gauge * p.g2 * p.g2, w),
        };
        [through_bosons + through_sfermions([induced[0], induced[1], 0.0]), through_sfermions([lle, lqd, udd])]
    }
}
