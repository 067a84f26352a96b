//! The builder's names for R-parity violation, general flavour and CP mixing. Setting one picks its variant.

use nmssm_decay::{CpMixing, Flavour, Parameters};
use num_complex::Complex64;

use super::field::Field::{self, Matrix, Number};
use super::field::Need::Never;
use super::field::Slot::{Complex, Real};

const SIX: [(usize, usize); 2] = [(6, 6); 2];
const THREE: [(usize, usize); 2] = [(3, 3); 2];

fn flavour(p: &mut Parameters) -> &mut Flavour {
    p.flavour.get_or_insert_default()
}

fn cp_mixing(p: &mut Parameters) -> &mut CpMixing {
    p.cp_mixing.get_or_insert_default()
}

/// None of these need be set.
pub(super) const FIELDS: &[(&str, Field)] = &[
    ("y_up", Number(Never, |p| Real(&mut flavour(p).light_y_up[0]))),
    ("y_charm", Number(Never, |p| Real(&mut flavour(p).light_y_up[1]))),
    ("y_down", Number(Never, |p| Real(&mut flavour(p).light_y_down[0]))),
    ("y_strange", Number(Never, |p| Real(&mut flavour(p).light_y_down[1]))),
    ("y_electron", Number(Never, |p| Real(&mut flavour(p).light_y_lepton[0]))),
    ("y_muon", Number(Never, |p| Real(&mut flavour(p).light_y_lepton[1]))),
    ("up_squark_mixing", Matrix(SIX, |p, i, j| Complex(&mut flavour(p).up_squark_mixing[i][j]))),
    ("down_squark_mixing", Matrix(SIX, |p, i, j| Complex(&mut flavour(p).down_squark_mixing[i][j]))),
    ("slepton_mixing", Matrix(SIX, |p, i, j| Complex(&mut flavour(p).slepton_mixing[i][j]))),
    ("sneutrino_mixing", Matrix(THREE, |p, i, j| Complex(&mut flavour(p).sneutrino_mixing[i][j]))),
    ("ckm", Matrix(THREE, |p, i, j| Complex(&mut flavour(p).ckm[i][j]))),
    ("t_up", Matrix(THREE, |p, i, j| Complex(&mut flavour(p).t_up[i][j]))),
    ("t_down", Matrix(THREE, |p, i, j| Complex(&mut flavour(p).t_down[i][j]))),
    ("t_lepton", Matrix(THREE, |p, i, j| Complex(&mut flavour(p).t_lepton[i][j]))),
    ("lambda_phase", Number(Never, |p| Real(&mut cp_mixing(p).lambda_phase))),
    ("kappa_phase", Number(Never, |p| Real(&mut cp_mixing(p).kappa_phase))),
    (NEUTRAL_MIXING, Matrix([(3, 4), (5, 6)], |p, i, j| Real(&mut cp_mixing(p).neutral_mixing[i][j]))),
];

pub(super) const NEUTRAL_MIXING: &str = "neutral_mixing";

/// The larger matrix that can be set in a standard one's place.
pub(super) fn in_place_of(name: &str) -> Option<&'static str> {
    match name {
        "stop_mixing" => Some("up_squark_mixing"),
        "sbottom_mixing" => Some("down_squark_mixing"),
        "stau_mixing" => Some("slepton_mixing"),
        "scalar_mixing" | "pseudoscalar_mixing" => Some(NEUTRAL_MIXING),
        _ => None,
    }
}

/// Moves the MSSM's 3×4 neutral mixing to its rows and columns among the NMSSM's.
pub(super) fn widen_neutral_mixing(p: &mut Parameters) {
    let rows = &mut cp_mixing(p).neutral_mixing;
    let [light, heavy, odd, ..] = rows.map(|[a, b, c, d, ..]| [a, b, 0.0, c, d, 0.0]);
    *rows = [light, heavy, [0.0; 6], odd, [0.0; 6]];
}

/// The coupling with a name such as `lqd_231`.
pub(super) fn r_parity_coupling<'a>(p: &'a mut Parameters, name: &str) -> Option<&'a mut Complex64> {
    let (kind, digits) = name.split_once('_')?;
    let kind = ["lle", "lqd", "udd"].iter().position(|known| known.eq_ignore_ascii_case(kind))?;
    let &[i @ b'1'..=b'3', j @ b'1'..=b'3', k @ b'1'..=b'3'] = digits.as_bytes() else { return None };
    let ([i, j, k], all) = ([i, j, k].map(|digit| usize::from(digit - b'1')), p.r_parity.get_or_insert_default());
    [&mut all.lle, &mut all.lqd, &mut all.udd].into_iter().nth(kind).map(|couplings| &mut couplings[i][j][k])
}
