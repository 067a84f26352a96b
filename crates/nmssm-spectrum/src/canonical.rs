//! One form for equal physics: positive masses, states in mass order, no singlet in the MSSM.
//!
//! Each step leaves a spectrum that is in this form unchanged to the last bit.

use num_complex::Complex64;

use crate::codes::{CHARGINOS, GLUINO, NEUTRALINOS, PSEUDOSCALARS, SCALARS};
use crate::mixing::Mixed;
use crate::parameters::Parameters;
use crate::spectrum::Spectrum;

pub(crate) fn normalise(spectrum: &mut Spectrum) {
    if !spectrum.is_nmssm() {
        clear_singlet(&mut spectrum.parameters);
    }
    absorb_signs(spectrum);
    sort_families(spectrum);
    split_pseudoscalars(&mut spectrum.parameters);
}

fn clear_singlet(p: &mut Parameters) {
    for i in 0..5 {
        p.neutralino_mixing[i][4] = Complex64::ZERO;
        p.neutralino_mixing[4][i] = Complex64::ZERO;
    }
    for i in 0..3 {
        p.scalar_mixing[i][2] = 0.0;
        p.scalar_mixing[2][i] = 0.0;
    }
    p.pseudoscalar_mixing[0][2] = 0.0;
    p.pseudoscalar_mixing[1] = [0.0; 3];
}

/// A Majorana mass changes sign when its row gains a factor i, a Dirac mass when its row of V does.
fn absorb_signs(spectrum: &mut Spectrum) {
    let neutralinos = spectrum.masses_of(NEUTRALINOS);
    let charginos = spectrum.masses_of(CHARGINOS);
    let [gluino] = spectrum.masses_of([GLUINO]);
    let p = &mut spectrum.parameters;
    let rephase = |row: &mut [Complex64], mass: f64, factor: Complex64| {
        if mass < 0.0 {
            row.iter_mut().for_each(|entry| *entry *= factor);
        }
    };
    for (row, mass) in p.neutralino_mixing.iter_mut().zip(neutralinos) {
        rephase(row, mass, Complex64::I);
    }
    for (row, mass) in p.chargino_v.iter_mut().zip(charginos) {
        rephase(row, mass, -Complex64::ONE);
    }
    if p.gluino_phase == Complex64::ZERO {
        p.gluino_phase = Complex64::ONE;
    }
    if gluino < 0.0 {
        p.gluino_phase *= Complex64::I;
    }
    for state in spectrum.states.values_mut() {
        state.mass = state.mass.abs();
    }
}

fn sort_families(spectrum: &mut Spectrum) {
    let order = sort(spectrum, NEUTRALINOS);
    permute(&mut spectrum.parameters.neutralino_mixing, order);
    let order = sort(spectrum, CHARGINOS);
    permute(&mut spectrum.parameters.chargino_u, order);
    permute(&mut spectrum.parameters.chargino_v, order);
    let order = sort(spectrum, SCALARS);
    permute(&mut spectrum.parameters.scalar_mixing, order);
    let order = sort(spectrum, PSEUDOSCALARS);
    permute(&mut spectrum.parameters.pseudoscalar_mixing, order);
    for pair in Mixed::ALL {
        let order = sort(spectrum, pair.codes());
        permute(pair.mixing_mut(&mut spectrum.parameters), order);
    }
}

/// The positions in `codes` from the lightest state to the heaviest; absent states come last.
pub(crate) fn mass_order<const N: usize>(spectrum: &Spectrum, codes: [i32; N]) -> [usize; N] {
    let masses = codes.map(|code| spectrum.mass(code).unwrap_or(f64::INFINITY));
    let mut order = std::array::from_fn(|i| i);
    order.sort_by(|&a, &b| masses[a].total_cmp(&masses[b]));
    order
}

/// Gives `codes` to their states in mass order, and returns where each came from.
pub(crate) fn sort<const N: usize>(spectrum: &mut Spectrum, codes: [i32; N]) -> [usize; N] {
    let order = mass_order(spectrum, codes);
    spectrum.rename(&order.map(|i| codes[i]), &codes);
    order
}

fn permute<Row: Copy, const N: usize>(rows: &mut [Row; N], order: [usize; N]) {
    *rows = order.map(|i| rows[i]);
}

/// Splits each doublet part by the running tan β. NMSSMTools splits it by tan β at MZ, which would
/// leave some Goldstone boson in the state. Its scalar mixing belongs to that value, so it is kept.
fn split_pseudoscalars(p: &mut Parameters) {
    let cos = p.tan_beta.hypot(1.0).recip();
    let sin = cos * p.tan_beta;
    for [down, up, _] in &mut p.pseudoscalar_mixing {
        let goldstone = *down * cos - *up * sin;
        if goldstone.abs() > 1e-14 {
            let doublet = *down * sin + *up * cos;
            if p.higgs_tan_beta == 0.0 && doublet * doublet > 0.4 && *up != 0.0 {
                p.higgs_tan_beta = *down / *up;
            }
            (*down, *up) = (doublet * sin, doublet * cos);
        }
    }
}
