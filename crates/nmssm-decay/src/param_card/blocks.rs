//! The blocks of the card.

use std::f64::consts::{PI, SQRT_2};

use slha_format::Writer;

use super::Card;
use crate::particle_name;

/// The Standard Model particles whose mass is a parameter of the models.
const HEAVY_STANDARD: [i32; 5] = [5, 6, 15, 23, 24];

/// Those that the models take as massless. MadGraph warns of each that a card does not list.
pub(super) const MASSLESS: [i32; 11] = [1, 2, 3, 4, 11, 12, 13, 14, 16, 21, 22];

/// Each block of soft masses, with its sfermion in the first generation, its mixed family and its hand.
const SOFT_MASSES: [(&str, i32, usize, usize); 5] = [
    ("MSQ2", 1000001, 1, 0),
    ("MSU2", 2000002, 0, 1),
    ("MSD2", 2000001, 1, 1),
    ("MSL2", 1000011, 2, 0),
    ("MSE2", 2000011, 2, 1),
];

/// The lighter stop, sbottom and stau.
const THIRD_GENERATION: [i32; 3] = [1000006, 1000005, 1000015];

impl Card<'_> {
    pub(super) fn write_blocks(&mut self, writer: &mut Writer) {
        self.write_standard_model(writer);
        self.write_masses(writer);
        self.write_mixing(writer);
        self.write_higgs_sector(writer);
        self.write_soft_masses(writer);
        let p = self.spectrum.parameters();
        let terms = [("U", p.y_top, p.a_top), ("D", p.y_bottom, p.a_bottom), ("E", p.y_tau, p.a_tau)];
        for (letter, yukawa, trilinear) in terms {
            for (kind, value) in [("Y", yukawa), ("T", yukawa * trilinear.re)] {
                writer.block(&format!("{kind}{letter}"), "");
                writer.entry(&[3, 3], value, "");
            }
        }
    }

    /// The models derive g and g′ from α, MW and MZ at tree level. With this α their W and Z couple as the Fermi
    /// constant demands, and as ours do; with α(MZ) each weak vertex would be 2% too strong.
    fn write_standard_model(&self, writer: &mut Writer) {
        let (p, w, z) = (self.spectrum.parameters(), self.mass(24), self.mass(23));
        let alpha = SQRT_2 * p.fermi_constant * w * w * (1.0 - (w / z).powi(2)) / PI;
        writer.block("SMINPUTS", "");
        writer.entry(&[1], alpha.recip(), "1/alpha, from G_F, MW and MZ");
        writer.entry(&[3], p.alpha_s_mz, "alpha_s(MZ)");
    }

    /// The Higgs bosons and sparticles, and any other new particle that the source or an option gives a mass.
    pub(super) fn new_particles(&self) -> Vec<i32> {
        let set = self.tables.tables().iter().map(|table| self.spectrum.canonical_code(table.code));
        let mut codes: Vec<_> =
            self.spectrum.masses().map(|(code, _)| code).chain(set).filter(|&code| code > 24).collect();
        codes.sort_unstable();
        codes.dedup();
        codes
    }

    fn write_masses(&mut self, writer: &mut Writer) {
        writer.block("MASS", "");
        MASSLESS.into_iter().for_each(|code| writer.entry(&[code], 0.0, "fixed by the model"));
        for code in HEAVY_STANDARD.into_iter().chain(self.new_particles()) {
            let mass = self.shared(code, Self::mass);
            writer.entry(&[code], self.real.sign(code) * mass, particle_name(code).unwrap_or_default());
        }
    }

    fn write_mixing(&self, writer: &mut Writer) {
        let (name, count) = if self.spectrum.is_nmssm() { ("NMNMIX", 5) } else { ("NMIX", 4) };
        write_matrix(writer, name, self.real.neutralinos[..count].iter().map(|row| &row[..count]));
        for (name, matrix) in ["UMIX", "VMIX"].into_iter().zip(&self.real.charginos) {
            write_matrix(writer, name, matrix.iter().map(|row| &row[..]));
        }
        for (name, third) in ["USQMIX", "DSQMIX", "SELMIX"].into_iter().zip(self.real.sfermions) {
            writer.block(name, "");
            for row in 1..=6 {
                match row % 3 {
                    0 => (0..2)
                        .for_each(|hand| writer.entry(&[row, 3 + 3 * hand as i32], third[row as usize / 6][hand], "")),
                    _ => writer.entry(&[row, row], 1.0, ""),
                }
            }
        }
        for name in ["SNUMIX", "VCKM", "UPMNS"] {
            writer.block(name, "");
            (1..=3).for_each(|row| writer.entry(&[row, row], 1.0, ""));
        }
    }

    fn write_higgs_sector(&self, writer: &mut Writer) {
        let p = self.spectrum.parameters();
        // The pseudoscalar mass matrix, in the basis of the doublet and the singlet.
        let states = p.pseudoscalar_mixing.iter().zip([36, 46].map(|code| self.mass(code).powi(2)));
        let singlet: f64 = states.clone().map(|(row, squared)| squared * row[2] * row[2]).sum();
        let doublet = states.map(|(_, squared)| squared).sum::<f64>() - singlet;
        writer.block("HMIX", "");
        if !self.spectrum.is_nmssm() {
            writer.entry(&[1], p.mu.re, "mu");
        }
        writer.entry(&[2], p.tan_beta, "tan_beta");
        writer.entry(&[4], doublet, "MA^2");
        if !self.spectrum.is_nmssm() {
            let [down, up, _] = p.scalar_mixing[0];
            writer.block("FRALPHA", "");
            return writer.entry(&[1], (-down / up).atan(), "alpha");
        }
        write_matrix(writer, "NMHMIX", p.scalar_mixing.iter().map(|row| &row[..]));
        write_matrix(writer, "NMAMIX", p.pseudoscalar_mixing.iter().map(|row| &row[..]));
        let [a_lambda, a_kappa] = self.singlet_a_terms(doublet, singlet);
        writer.block("NMSSMRUN", "");
        let names = ["lambda", "kappa", "A_lambda", "A_kappa", "mu_eff"];
        for ((index, value), name) in (1..).zip([p.lambda, p.kappa, a_lambda, a_kappa, p.mu.re]).zip(names) {
            writer.entry(&[index], value, name);
        }
        writer.entry(&[10], self.given("NMSSMRUN", 10).unwrap_or(0.0), "mS^2, which no vertex holds");
        writer.entry(&[12], 1.0, "fixed by the model, and in no vertex");
    }

    /// A_λ and A_κ of the source if its NMSSMRUN is SLHA2's, as entry 5 shows. Otherwise those that give the
    /// diagonal of the pseudoscalar mass matrix at tree level.
    fn singlet_a_terms(&self, doublet: f64, singlet: f64) -> [f64; 2] {
        let p = self.spectrum.parameters();
        let mu = p.mu.re;
        if let [Some(a_lambda), Some(a_kappa), Some(given)] = [3, 4, 5].map(|index| self.given("NMSSMRUN", index))
            && (given - mu).abs() <= 1e-6 * mu.abs()
        {
            return [a_lambda, a_kappa];
        }
        let (kappa_s, sin_cos) = (p.kappa * mu / p.lambda, (p.tan_beta + p.tan_beta.recip()).recip());
        let a_lambda = doublet * sin_cos / mu - kappa_s;
        let from_doublets = 0.5 * (p.lambda * p.v).powi(2) * sin_cos * (a_lambda + 4.0 * kappa_s) / mu;
        [a_lambda, (from_doublets - singlet) / (3.0 * kappa_s)].map(|term| if term.is_finite() { term } else { 0.0 })
    }

    /// The models ask for these blocks and use them in no vertex. The sfermions' are their pole masses squared.
    fn write_soft_masses(&mut self, writer: &mut Writer) {
        let p = self.spectrum.parameters();
        writer.block("MSOFT", "in no vertex");
        (1..=3).for_each(|index| writer.entry(&[index], self.given("MSOFT", index).unwrap_or(0.0), ""));
        writer.entry(&[21], p.soft_hd, "");
        writer.entry(&[22], p.soft_hu, "");
        for (name, first, family, hand) in SOFT_MASSES {
            writer.block(name, "in no vertex; from the pole masses");
            for generation in 1..=2 {
                let mass = self.shared(first + 2 * (generation - 1), Self::mass);
                writer.entry(&[generation; 2], mass * mass, "");
            }
            let states = self.real.sfermions[family].iter().zip([0, 1_000_000]);
            let third = states.map(|(row, offset)| (row[hand] * self.mass(THIRD_GENERATION[family] + offset)).powi(2));
            writer.entry(&[3, 3], third.sum(), "");
        }
    }
}

fn write_matrix<'a>(writer: &mut Writer, name: &str, rows: impl Iterator<Item = &'a [f64]>) {
    writer.block(name, "");
    for (i, row) in (1..).zip(rows) {
        // Adding zero drops the sign of a zero.
        (1..).zip(row).for_each(|(j, entry)| writer.entry(&[i, j], entry + 0.0, ""));
    }
}
