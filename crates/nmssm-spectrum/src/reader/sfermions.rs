//! Sfermion mixing, and the canonical code of each sfermion.

use num_complex::Complex64;

use super::blocks::{Mixing, Reader};
use super::table::{Result, Table, missing_block};
use crate::codes::{DOWN_SQUARKS, SLEPTONS, SNEUTRINOS, UP_SQUARKS};
use crate::generations::{self, violates_flavour};
use crate::mixing::{Mixed, scalar_matrix};
use crate::variant_parameters::Flavour;
use crate::variants::embedded;

/// A share of a state that our vertices leave out gets a note from here up.
const NOTABLE_SHARE: f64 = 0.01;

/// The blocks of one kind of charged sfermion, each as its real and its imaginary part.
pub(super) struct Family {
    pair: Mixed,
    codes: [i32; 6],
    two_by_two: [&'static str; 2],
    six_by_six: [&'static str; 2],
    /// SARAH's rotations of the left- and the right-handed fermions to their mass basis.
    pub rotations: [[&'static str; 2]; 2],
}

pub(super) const FAMILIES: [Family; 3] = [
    Family {
        pair: Mixed::Stop,
        codes: UP_SQUARKS,
        two_by_two: ["STOPMIX", "IMSTOPMIX"],
        six_by_six: ["USQMIX", "IMUSQMIX"],
        rotations: [["UULMIX", "IMUULMIX"], ["UURMIX", "IMUURMIX"]],
    },
    Family {
        pair: Mixed::Sbottom,
        codes: DOWN_SQUARKS,
        two_by_two: ["SBOTMIX", "IMSBOTMIX"],
        six_by_six: ["DSQMIX", "IMDSQMIX"],
        rotations: [["UDLMIX", "IMUDLMIX"], ["UDRMIX", "IMUDRMIX"]],
    },
    Family {
        pair: Mixed::Stau,
        codes: SLEPTONS,
        two_by_two: ["STAUMIX", "IMSTAUMIX"],
        six_by_six: ["SELMIX", "IMSELMIX"],
        rotations: [["UELMIX", "IMUELMIX"], ["UERMIX", "IMUERMIX"]],
    },
];

/// The 2×2 block of each light flavour, with its first code. FlexibleSUSY's models without flavour
/// mixing have all six.
const LIGHT_PAIRS: [([&str; 2], i32); 6] = [
    (["SDOWNMIX", "IMSDOWNMIX"], DOWN_SQUARKS[0]),
    (["SUPMIX", "IMSUPMIX"], UP_SQUARKS[0]),
    (["SSTRMIX", "IMSSTRMIX"], DOWN_SQUARKS[1]),
    (["SCHARMMIX", "IMSCHARMMIX"], UP_SQUARKS[1]),
    (["SELEMIX", "IMSELEMIX"], SLEPTONS[0]),
    (["SMUMIX", "IMSMUMIX"], SLEPTONS[1]),
];

impl Reader<'_> {
    pub fn read_sfermion_mixing(&mut self, model: &Table) -> Result<()> {
        let [up, down, sleptons] = FAMILIES.each_ref().map(|family| self.six_by_six(family));
        let charged = [up?, down?, sleptons?];
        let sneutrinos = self.sneutrino_mixing(charged[2].as_ref())?;
        // MODSEL 6 is 1 for the quarks' flavour, 2 for the leptons' and 3 for both.
        let announced = model.get([6]).ok().flatten().unwrap_or(0.0) as u8;
        let violates = |(family, mixing): (&Family, &Option<Mixing<6>>)| {
            let (masses, are_squarks) = (self.draft.masses_of(family.codes), family.pair != Mixed::Stau);
            let is_announced = announced & if are_squarks { 1 } else { 2 } != 0;
            mixing.as_ref().is_some_and(|mixing| violates_flavour(&mixing.rows, masses, are_squarks, is_announced))
        };
        let masses = self.draft.masses_of(SNEUTRINOS);
        if FAMILIES.iter().zip(&charged).any(violates)
            || sneutrinos
                .as_ref()
                .is_some_and(|mixing| violates_flavour(&mixing.rows, masses, false, announced & 2 != 0))
            || (self.has_lqd_couplings() && charged[0].is_some() && self.has_quark_mixing()?)
        {
            return self.read_general_mixing(charged, sneutrinos);
        }
        if let Some(mixing) = sneutrinos {
            let rows = self.assign_flavours(&mixing);
            self.draft.rename(&rows.map(|row| SNEUTRINOS[row]), &SNEUTRINOS);
        }
        for (family, full) in FAMILIES.iter().zip(charged) {
            *family.pair.mixing_mut(&mut self.draft.parameters) = self.read_family(family, full)?;
        }
        self.read_light_pairs()
    }

    /// Keeps the matrices whole.
    fn read_general_mixing(&mut self, charged: [Option<Mixing<6>>; 3], sneutrinos: Option<Mixing<3>>) -> Result<()> {
        let mut flavour = Box::<Flavour>::default();
        let has_right_smuon_first = charged[2].as_ref().is_some_and(|full| generations::assign(&full.rows)[1] == 4);
        for (family, full) in FAMILIES.iter().zip(charged) {
            *flavour.parts_mut(family.pair).0 = match full {
                Some(full) => full.rows,
                None => embedded(&self.read_family(family, None)?),
            };
        }
        flavour.sneutrino_mixing = sneutrinos.map(|mixing| mixing.rows).unwrap_or_default();
        self.draft.parameters.flavour = Some(flavour);
        self.draft.normalise_flavour()?;
        if has_right_smuon_first && self.named("STAUMIX").next().is_some() {
            self.find_left_smuon();
        }
        Ok(())
    }

    fn six_by_six(&mut self, family: &Family) -> Result<Option<Mixing<6>>> {
        let Some(mut full) = self.mixing::<6>(family.six_by_six)? else { return Ok(None) };
        self.rotate_to_fermion_masses(&mut full, &family.rotations)?;
        Ok(Some(full))
    }

    /// Gives the left-handed state of each light flavour that has a 2×2 block the code 100000x.
    ///
    /// Such a block has its rows in mass order, while the codes go by mass or by chirality. If the
    /// first row is left-handed, both orders agree.
    fn read_light_pairs(&mut self) -> Result<()> {
        for (names, left_code) in LIGHT_PAIRS {
            let Some(pair) = self.mixing::<2>(names)? else {
                continue;
            };
            let [left, right] = pair.rows[0].map(|entry| entry.norm_sqr());
            match SLEPTONS.iter().position(|&code| code == left_code) {
                Some(generation) => {
                    let [left, right] = pair.rows[usize::from(right > left)];
                    self.keep_slepton_mixing(generation, left, right);
                }
                None => self.note_left_right(pair.name, left.min(right)),
            }
            let codes = [left_code, left_code + 1_000_000];
            let [first, second] = self.draft.masses_of(codes);
            if right > left && first < second {
                self.draft.rename(&[codes[1], codes[0]], &codes);
            }
        }
        Ok(())
    }

    /// The sneutrino mixing in the basis of the charged leptons.
    ///
    /// SLHA2 gives it in the basis of the neutrino masses, but not every program does. So UPMNS is undone
    /// where that brings the mass matrix nearer to the left-handed sleptons', which share their soft masses.
    fn sneutrino_mixing(&mut self, sleptons: Option<&Mixing<6>>) -> Result<Option<Mixing<3>>> {
        let given = match self.mixing::<3>(["SNUMIX", "IMSNUMIX"])? {
            None => self.mixing(["SNSMIX", "IMSNSMIX"])?,
            given => given,
        };
        self.note_split_sneutrinos();
        let Some(mut mixing) = given else { return Ok(None) };
        self.rotate_to_fermion_masses(&mut mixing, &FAMILIES[2].rotations[..1])?;
        if self.named("UPMNS").next().is_none() {
            return Ok(Some(mixing));
        }
        let mut undone = Mixing { rows: mixing.rows, name: mixing.name };
        if self.rotate_to_fermion_masses(&mut undone, &[["UPMNS", "IMUPMNS"]]).is_err() {
            return Ok(Some(mixing));
        }
        let partners = sleptons.map(|mixing| scalar_matrix(&mixing.rows, self.draft.masses_of(SLEPTONS)));
        let miss = |mixing: &Mixing<3>| -> f64 {
            let matrix = scalar_matrix(&mixing.rows, self.draft.masses_of(SNEUTRINOS));
            let off =
                |at: (usize, usize)| (matrix[at] - partners.map_or(Complex64::ZERO, |partners| partners[at])).norm();
            [(0, 1), (0, 2), (1, 2)].into_iter().map(off).sum()
        };
        Ok(Some(if miss(&undone) < miss(&mixing) { undone } else { mixing }))
    }

    /// Lepton-number violation splits each sneutrino into a scalar and a pseudoscalar.
    fn note_split_sneutrinos(&mut self) {
        let pairs = SNEUTRINOS.into_iter().zip(1000017..);
        let splitting = pairs
            .filter_map(|(even, odd)| Some((self.draft.mass(odd)? - self.draft.mass(even)?).abs()))
            .fold(0.0, f64::max);
        if splitting > 0.0 || self.named("SNAMIX").next().is_some() {
            self.draft.note(format!(
                "The sneutrinos are split into scalars and pseudoscalars, by up to {splitting:.1e} GeV; each is computed \
                 as one complex field with the scalar's mass and mixing, and 1000017 to 1000019 get no table."
            ));
        }
    }

    /// Gives the family its canonical codes, and returns the mixing of its third generation.
    fn read_family(&mut self, family: &Family, full: Option<Mixing<6>>) -> Result<[[Complex64; 2]; 2]> {
        let small = self.mixing::<2>(family.two_by_two)?;
        let Some(full) = full else {
            let names = || format!("{} or {}", family.two_by_two[0], family.six_by_six[0]);
            return Ok(small.ok_or_else(|| missing_block(&names()))?.rows);
        };
        let rows = self.assign_flavours(&full);
        self.draft.rename(&rows.map(|row| family.codes[row]), &family.codes);
        if family.pair == Mixed::Stau {
            for generation in 0..2 {
                let row = full.rows[rows[generation]];
                self.keep_slepton_mixing(generation, row[generation], row[generation + 3]);
            }
        } else {
            let other_hand = |column: usize| full.rows[rows[column]][(column + 3) % 6].norm_sqr();
            self.note_left_right(full.name, [0, 1, 3, 4].map(other_hand).into_iter().fold(0.0, f64::max));
        }
        let third = generations::third_generation([&full.rows[rows[2]], &full.rows[rows[5]]]);
        let Some(small) = small.filter(|_| (rows[2], rows[5]) == (2, 5)) else {
            return Ok(third);
        };
        // Beside a 2×2 block the codes are SLHA1's, whatever the order of the smuon rows.
        if family.pair == Mixed::Stau && rows[1] == 4 {
            self.find_left_smuon();
        }
        let overlap = small.rows[0][0] * third[0][0].conj() + small.rows[0][1] * third[0][1].conj();
        if overlap.norm_sqr() < 1.0 - NOTABLE_SHARE {
            let (used, other) = (small.name, full.name);
            self.draft.note(format!("{used} and {other} disagree; {used} is used."));
        }
        Ok(small.rows)
    }

    /// Turns the columns from the gauge basis to the basis of the fermion masses.
    fn rotate_to_fermion_masses<const N: usize>(
        &mut self,
        mixing: &mut Mixing<N>,
        rotations: &[[&'static str; 2]],
    ) -> Result<()> {
        for (hand, &names) in rotations.iter().enumerate() {
            let Some(rotation) = self.mixing::<3>(names)? else {
                continue;
            };
            // The right-handed rotation is that of the conjugate fields.
            let factor = |entry: Complex64| if hand == 0 { entry.conj() } else { entry };
            for row in &mut mixing.rows {
                let part = &mut row[3 * hand..3 * hand + 3];
                let turned = (rotation.rows).map(|to| (0..3).map(|k| part[k] * factor(to[k])).sum());
                part.copy_from_slice(&turned);
            }
        }
        Ok(())
    }

    /// The row of `mixing` that is each of its family's canonical codes.
    fn assign_flavours<const N: usize>(&mut self, mixing: &Mixing<N>) -> [usize; N] {
        let rows = generations::assign(&mixing.rows);
        let foreign = |column: usize| {
            let weight = |shift| generations::generation_weight(&mixing.rows[rows[column]], shift % 3);
            weight(column + 1) + weight(column + 2)
        };
        let share = (0..N).map(foreign).fold(0.0, f64::max);
        if share > 0.1 * NOTABLE_SHARE {
            self.draft.note(format!(
                "{} mixes the generations, by up to {:.1}% of a state; each state is given its \
                 dominant flavour, and flavour is conserved in the decays.",
                mixing.name,
                100.0 * share
            ));
        }
        rows
    }

    fn note_left_right(&mut self, block: &str, share: f64) {
        if share > NOTABLE_SHARE {
            self.draft.note(format!(
                "{block} mixes left and right in the first two generations, by up to {:.1}% of a \
                 state; each state is given its dominant chirality.",
                100.0 * share
            ));
        }
    }

    /// Smuon mixing comes with its rows in mass order, while the codes may still go by chirality.
    /// The left-handed smuon is the one that the W mass splits from its sneutrino.
    fn find_left_smuon(&mut self) {
        let smuons = [SLEPTONS[1], SLEPTONS[4]];
        let [sneutrino, w] = self.draft.masses_of([SNEUTRINOS[1], 24]);
        let miss = |mass: f64| (mass * mass - sneutrino * sneutrino - w * w).abs();
        let [first, second] = self.draft.masses_of(smuons).map(miss);
        if second < first {
            self.draft.rename(&[smuons[1], smuons[0]], &smuons);
        }
    }
}
