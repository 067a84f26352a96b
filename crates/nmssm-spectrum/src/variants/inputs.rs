//! The inputs that `amplitudes/variants/` declares. A part that a spectrum lacks has its standard value.

use std::array::from_fn;
use std::f64::consts::FRAC_1_SQRT_2;

use decay_model::Array;
use num_complex::Complex64;

use crate::parameters::Parameters;
use crate::variant_parameters::Flavour;

pub(crate) fn input(p: &Parameters, name: &str) -> Option<Array> {
    let r_parity = || p.r_parity.as_deref().cloned().unwrap_or_default();
    let amounts = |row: [f64; 6]| -> [Complex64; 3] { from_fn(|n| Complex64::new(row[n], row[n + 3]) * FRAC_1_SQRT_2) };
    Some(match name {
        "lle" => Array::of(&r_parity().lle),
        "lqd" => Array::of(&r_parity().lqd),
        "udd" => Array::of(&r_parity().udd),
        "r_parity_strength" => Array::of(&r_parity().strengths().iter().sum::<f64>()),
        "complex_lambda" => Array::of(&p.singlet_couplings()[0]),
        "complex_kappa" => Array::of(&p.singlet_couplings()[1]),
        "scalar_amounts" => Array::of(&[0, 1, 2].map(|row| amounts(p.neutral_mixing()[row]))),
        "pseudoscalar_amounts" => Array::of(&[3, 4].map(|row| amounts(p.neutral_mixing()[row]))),
        _ => return flavour_input(p.flavour.as_deref()?, name),
    })
}

fn flavour_input(flavour: &Flavour, name: &str) -> Option<Array> {
    let columns = |mixing: &[[Complex64; 6]; 6], first: usize| {
        Array::of(&mixing.map(|row| [row[first], row[first + 1], row[first + 2]]))
    };
    Some(match name {
        "up_left" => columns(&flavour.up_squark_mixing, 0),
        "up_right" => columns(&flavour.up_squark_mixing, 3),
        "down_left" => columns(&flavour.down_squark_mixing, 0),
        "down_right" => columns(&flavour.down_squark_mixing, 3),
        "slepton_left" => columns(&flavour.slepton_mixing, 0),
        "slepton_right" => columns(&flavour.slepton_mixing, 3),
        "sneutrino_mixing" => Array::of(&flavour.sneutrino_mixing),
        "light_y_up" => Array::of(&flavour.light_y_up),
        "light_y_down" => Array::of(&flavour.light_y_down),
        "light_y_lepton" => Array::of(&flavour.light_y_lepton),
        "t_up" => Array::of(&flavour.t_up),
        "t_down" => Array::of(&flavour.t_down),
        "t_lepton" => Array::of(&flavour.t_lepton),
        "ckm" => Array::of(&flavour.ckm),
        _ => return None,
    })
}
