//! Real mixing matrices with signed masses, from complex ones with positive masses.

use num_complex::Complex64;

use crate::{Error, Spectrum};

const NEUTRALINOS: [i32; 5] = [1000022, 1000023, 1000025, 1000035, 1000045];
const CHARGINOS: [i32; 2] = [1000024, 1000037];
const GLUINO: i32 = 1000021;

/// An imaginary part below this share of the whole is rounding.
const ROUNDING: f64 = 1e-4;

type Pair = [[f64; 2]; 2];

pub(super) struct RealForm {
    pub neutralinos: [[f64; 5]; 5],
    pub charginos: [Pair; 2],
    /// Stops, sbottoms and staus.
    pub sfermions: [Pair; 3],
    /// The fermions whose mass is negative.
    negative: Vec<i32>,
}

impl RealForm {
    /// A row that is a phase times a real one gives that phase to its mass, twice for a Majorana fermion. The
    /// model `nmssm` is restricted to 2×2 matrices that are rotations, which can cost a chargino's sign too.
    pub fn of(spectrum: &Spectrum) -> Result<Self, Error> {
        let p = spectrum.parameters();
        for (name, term) in [("mu", p.mu), ("A_t", p.a_top), ("A_b", p.a_bottom), ("A_tau", p.a_tau)] {
            sign_of(term, name)?;
        }
        let mut signs = vec![(GLUINO, sign_of(p.gluino_phase.powi(2), "the gluino mass")?)];
        let mut neutralinos = [[0.0; 5]; 5];
        for ((real, row), code) in neutralinos.iter_mut().zip(p.neutralino_mixing).zip(NEUTRALINOS) {
            let phase;
            (*real, phase) = without_phase(row, "the neutralino mixing")?;
            signs.push((code, sign_of(phase.powi(2), "the neutralino mixing")?));
        }
        let (mut u, u_phases) = rotation(p.chargino_u, "the chargino mixing")?;
        let (v, v_phases) = rotation(p.chargino_v, "the chargino mixing")?;
        let mut masses = [0.0; 2];
        for row in 0..2 {
            masses[row] = sign_of(u_phases[row] * v_phases[row], "the chargino mixing")?;
        }
        // Both rows of a rotation may change sign, but only the MSSM's model takes a reflection.
        let turns = [masses[0], if spectrum.is_nmssm() { masses[0] } else { masses[1] }];
        for row in 0..2 {
            u[row] = u[row].map(|entry| entry * turns[row]);
            signs.push((CHARGINOS[row], masses[row] * turns[row]));
        }
        let sfermion = |mixing, name| rotation(mixing, name).map(|(rows, _)| rows);
        let sfermions = [
            sfermion(p.stop_mixing, "the stop mixing")?,
            sfermion(p.sbottom_mixing, "the sbottom mixing")?,
            sfermion(p.stau_mixing, "the stau mixing")?,
        ];
        let negative = signs.into_iter().filter(|&(_, sign)| sign < 0.0).map(|(code, _)| code).collect();
        Ok(Self { neutralinos, charginos: [u, v], sfermions, negative })
    }

    pub fn sign(&self, code: i32) -> f64 {
        if self.negative.contains(&code) { -1.0 } else { 1.0 }
    }
}

fn sign_of(value: Complex64, name: &'static str) -> Result<f64, Error> {
    if value.im.abs() > ROUNDING * value.norm() { Err(Error::NotReal(name)) } else { Ok(value.re.signum()) }
}

/// A real row, and the phase by which `row` differs from it. A row that is real already stays as it is.
fn without_phase<const N: usize>(row: [Complex64; N], name: &'static str) -> Result<([f64; N], Complex64), Error> {
    let phase = Complex64::cis(0.5 * row.iter().map(|entry| entry * entry).sum::<Complex64>().arg());
    let turned = row.map(|entry| entry * phase.conj());
    if turned.iter().any(|entry| entry.im.abs() > ROUNDING) {
        return Err(Error::NotReal(name));
    }
    Ok((turned.map(|entry| entry.re), phase))
}

/// The exact rotation with the first row of `mixing`, and the phases by which the rows of `mixing` differ from it.
fn rotation(mixing: [[Complex64; 2]; 2], name: &'static str) -> Result<(Pair, [Complex64; 2]), Error> {
    let ([cos, sin], first) = without_phase(mixing[0], name)?;
    let second = cos * mixing[1][1] - sin * mixing[1][0];
    Ok(([[cos, sin], [-sin, cos]], [first, second]))
}
