//! How much of each gauge eigenstate a particle holds.

use num_complex::Complex64;

use crate::codes::{
    CHARGINOS, DOWN_SQUARKS, NEUTRALINOS, PSEUDOSCALARS, SBOTTOMS, SCALARS, SLEPTONS, STAUS, STOPS, UP_SQUARKS,
};
use crate::spectrum::Spectrum;

impl Spectrum {
    /// The names that [`fraction`](Self::fraction) takes.
    pub const EIGENSTATES: &[&str] = &["bino", "wino", "higgsino", "singlino", "singlet", "left", "right"];

    /// The sum of the squared mixing entries of this eigenstate in a particle, by its canonical code. For a chargino it
    /// is the mean over U and V. `None` if the particle is not made of that eigenstate, or the model lacks it.
    pub fn fraction(&self, eigenstate: &str, code: i32) -> Option<f64> {
        self.mass(code)?;
        let (p, row) = (&self.parameters, |codes: &[i32]| codes.iter().position(|&own| own == code));
        let share = |entries: &[Complex64], names: &[&str]| {
            let own = entries.iter().zip(names).filter(|(_, name)| **name == eigenstate);
            own.map(|(entry, _)| entry.norm_sqr()).reduce(|sum, part| sum + part)
        };
        let neutralino =
            |at: usize| share(&p.neutralino_mixing[at], &["bino", "wino", "higgsino", "higgsino", "singlino"]);
        let chargino = |at: usize| {
            let [u, v] = [p.chargino_u[at], p.chargino_v[at]].map(|entries| share(&entries, &["wino", "higgsino"]));
            Some(0.5 * (u? + v?))
        };
        let higgs = |at: usize| match p.cp_mixing.as_ref().map(|cp| cp.neutral_mixing[at]) {
            Some(mixed) if mixed != [0.0; 6] => Complex64::new(mixed[2], mixed[5]),
            _ => p.scalar_mixing.iter().chain(&p.pseudoscalar_mixing).nth(at).map_or(0.0, |own| own[2]).into(),
        };
        let sfermion = || {
            let general = p.flavour.as_ref().and_then(|flavour| {
                let mixing = [flavour.up_squark_mixing, flavour.down_squark_mixing, flavour.slepton_mixing];
                let own =
                    [UP_SQUARKS, DOWN_SQUARKS, SLEPTONS].iter().zip(mixing).find_map(|own| Some(own.1[row(own.0)?]));
                own.filter(|entries| *entries != [Complex64::ZERO; 6])
            });
            if let Some(entries) = general {
                return share(&entries, &["left", "left", "left", "right", "right", "right"]);
            }
            [(STOPS, p.stop_mixing), (SBOTTOMS, p.sbottom_mixing), (STAUS, p.stau_mixing)]
                .iter()
                .find_map(|(codes, mixing)| share(&mixing[row(codes)?], &["left", "right"]))
        };
        (row(&NEUTRALINOS).and_then(neutralino))
            .or_else(|| chargino(row(&CHARGINOS)?))
            .or_else(|| share(&[higgs(row(&[&SCALARS[..], &PSEUDOSCALARS].concat())?)], &["singlet"]))
            .or_else(sfermion)
    }
}
