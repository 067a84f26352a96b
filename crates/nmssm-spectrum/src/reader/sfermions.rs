//! Sfermion mixing, and the canonical code of each sfermion.

use num_complex::Complex64;

use super::blocks::{Mixing, missing_block};
use super::{Reader, Result, flavour};
use crate::codes::{DOWN_SQUARKS, SLEPTONS, SNEUTRINOS, UP_SQUARKS};
use crate::mixing::Mixed;

/// A share of a state that our vertices leave out gets a note from here up.
const NOTABLE_SHARE: f64 = 0.01;

/// The blocks of one kind of charged sfermion, each as its real and its imaginary part.
struct Family {
    pair: Mixed,
    codes: [i32; 6],
    two_by_two: [&'static str; 2],
    six_by_six: [&'static str; 2],
    /// SARAH's rotations of the left- and the right-handed fermions to their mass basis.
    rotations: [[&'static str; 2]; 2],
}

const FAMILIES: [Family; 3] = [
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
    pub fn read_sfermion_mixing(&mut self) -> Result<()> {
        self.read_sneutrinos()?;
        for family in &FAMILIES {
            *family.pair.mixing_mut(&mut self.draft.parameters) = self.read_family(family)?;
        }
        self.read_light_pairs()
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
            self.note_left_right(pair.name, left.min(right));
            let codes = [left_code, left_code + 1_000_000];
            let [first, second] = self.draft.masses_of(codes);
            if right > left && first < second {
                self.draft.rename(&[codes[1], codes[0]], &codes);
            }
        }
        Ok(())
    }

    /// SLHA2 gives the sneutrinos in the basis of the neutrino masses, but not every program does. So
    /// UPMNS is undone only where the matrix would otherwise violate flavour.
    fn read_sneutrinos(&mut self) -> Result<()> {
        let Some(mut mixing) = self.mixing::<3>(["SNUMIX", "IMSNUMIX"])? else {
            return Ok(());
        };
        self.rotate_to_fermion_masses(&mut mixing, &FAMILIES[2].rotations[..1])?;
        let rows = self.assign_flavours(&mixing, SNEUTRINOS, false).or_else(|violation| {
            let undone = self.rotate_to_fermion_masses(&mut mixing, &[["UPMNS", "IMUPMNS"]]);
            undone.and_then(|()| self.assign_flavours(&mixing, SNEUTRINOS, false)).map_err(|_| violation)
        })?;
        self.draft.rename(&rows.map(|row| SNEUTRINOS[row]), &SNEUTRINOS);
        Ok(())
    }

    /// Gives the family its canonical codes, and returns the mixing of its third generation.
    fn read_family(&mut self, family: &Family) -> Result<[[Complex64; 2]; 2]> {
        let small = self.mixing::<2>(family.two_by_two)?;
        let Some(mut full) = self.mixing::<6>(family.six_by_six)? else {
            let names = || format!("{} or {}", family.two_by_two[0], family.six_by_six[0]);
            return Ok(small.ok_or_else(|| missing_block(&names()))?.rows);
        };
        self.rotate_to_fermion_masses(&mut full, &family.rotations)?;
        let rows = self.assign_flavours(&full, family.codes, family.pair != Mixed::Stau)?;
        self.draft.rename(&rows.map(|row| family.codes[row]), &family.codes);
        let other_hand = |column: usize| full.rows[rows[column]][(column + 3) % 6].norm_sqr();
        let share = [0, 1, 3, 4].map(other_hand).into_iter().fold(0.0, f64::max);
        self.note_left_right(full.name, share);
        let third = flavour::third_generation([&full.rows[rows[2]], &full.rows[rows[5]]]);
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

    /// The row of `mixing` that is each of the canonical `codes`.
    fn assign_flavours<const N: usize>(
        &mut self,
        mixing: &Mixing<N>,
        codes: [i32; N],
        squarks: bool,
    ) -> Result<[usize; N]> {
        let rows = flavour::assign(&mixing.rows);
        let foreign = |column: usize| {
            let weight = |shift| flavour::generation_weight(&mixing.rows[rows[column]], shift % 3);
            weight(column + 1) + weight(column + 2)
        };
        let share = (0..N).map(foreign).fold(0.0, f64::max);
        if share > 0.0 {
            flavour::refuse_violation(mixing, self.draft.masses_of(codes), squarks)?;
        }
        if share > 0.1 * NOTABLE_SHARE {
            self.draft.note(format!(
                "{} mixes the generations, by up to {:.1}% of a state; each state is given its \
                 dominant flavour, and flavour is conserved in the decays.",
                mixing.name,
                100.0 * share
            ));
        }
        Ok(rows)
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
