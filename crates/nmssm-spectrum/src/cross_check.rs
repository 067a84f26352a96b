//! Compares masses and mixing with the tree-level mass matrices of the couplings.
//!
//! Loop corrections separate the two by some per cent, so only a gross difference earns a note: a
//! wrong sign, a transposed matrix, a mass edited by hand. Entries that hold a soft mass, or that
//! terms beyond the Z3-invariant model can change, are left out.

use nalgebra::SMatrix;
use num_complex::Complex64;

use crate::codes::{CHARGINOS, DOWN_SQUARKS, NEUTRAL_HIGGS, NEUTRALINOS, SLEPTONS, SNEUTRINOS, UP_SQUARKS};
use crate::mass_matrices::{self, Sfermion, doublet_vevs, light_sfermion};
use crate::mixing::Mixed;
use crate::spectrum::Spectrum;

pub(crate) fn run(spectrum: &mut Spectrum) {
    let sfermions = Mixed::ALL.map(|pair| left_right_mixing(spectrum, pair));
    let others = [neutralinos, charginos, light_doublet, heavy_doublet, odd_doublet, doublet_partners];
    let findings = others.map(|check| check(spectrum));
    for finding in findings.into_iter().chain(sfermions).flatten() {
        spectrum.note(format!("{finding}. The values are used as given, so widths that depend on them may be wrong."));
    }
}

fn neutralinos(spectrum: &Spectrum) -> Option<String> {
    let zero = Complex64::ZERO;
    let tree = mass_matrices::neutralino(&spectrum.parameters, zero, zero);
    let entries = (0..5).flat_map(|i| (i + 1..5).map(move |j| (i, j)));
    let implied = spectrum.implied_neutralino_matrix();
    let masses = spectrum.masses_of(NEUTRALINOS);
    compare_inos("neutralino", &implied, &tree, masses, entries)
}

fn charginos(spectrum: &Spectrum) -> Option<String> {
    let tree = mass_matrices::chargino(&spectrum.parameters, Complex64::ZERO);
    let entries = [(0, 1), (1, 0), (1, 1)].into_iter();
    let implied = spectrum.implied_chargino_matrix();
    let masses = spectrum.masses_of(CHARGINOS);
    compare_inos("chargino", &implied, &tree, masses, entries)
}

fn compare_inos<const N: usize>(
    name: &str,
    implied: &SMatrix<Complex64, N, N>,
    tree: &SMatrix<Complex64, N, N>,
    masses: [f64; N],
    mut entries: impl Iterator<Item = (usize, usize)>,
) -> Option<String> {
    // Loops add to an entry in proportion to the large masses, whatever its own size.
    let slack = 15.0 + 0.005 * masses.into_iter().fold(0.0, f64::max);
    let at = entries.find(|&at| size(implied[at] - tree[at]) > slack + 0.25 * size(tree[at]))?;
    Some(format!(
        "The {name} masses and mixing disagree with the couplings: they give {} GeV for entry \
         ({},{}) of the mass matrix, where the tree level has {} GeV",
        show(implied[at]),
        at.0 + 1,
        at.1 + 1,
        show(tree[at])
    ))
}

/// The left-right entry of a sfermion mass matrix, in GeV².
pub(crate) struct LeftRight {
    pub implied: Complex64,
    pub tree: Complex64,
    /// The most that loop corrections put between the two.
    pub slack: f64,
}

impl LeftRight {
    pub fn of(spectrum: &Spectrum, pair: Mixed) -> Self {
        let p = &spectrum.parameters;
        let implied = spectrum.implied_sfermion_matrix(pair);
        let (own, other) = pair.vevs(p);
        let terms = size(pair.trilinear(p)) * own + size(p.mu) * other;
        // Gauginos in the loop add a term like A's, with the size of a sparticle mass.
        let loops = 0.3 * own * implied.trace().re.sqrt();
        // Programs pair a tree-level angle with pole masses, which loops split by a few per cent.
        let [left, right] = pair.mixing(p)[0];
        let splitting = 0.02 * implied.trace().re * size(left * right);
        Self {
            implied: implied.m12,
            tree: pair.tree_matrix(p).m12,
            slack: pair.yukawa(p) * (0.6 * terms + loops) + splitting + 1e-3 * size(implied.m11 - implied.m22),
        }
    }
}

fn left_right_mixing(spectrum: &Spectrum, pair: Mixed) -> Option<String> {
    let entry = LeftRight::of(spectrum, pair);
    (size(entry.implied - entry.tree) > entry.slack).then(|| {
        format!(
            "The {} masses and mixing disagree with A and mu: they give {} GeV^2 for the \
             left-right entry of the mass matrix, where the tree level has {} GeV^2",
            pair.name(),
            show(entry.implied),
            show(entry.tree)
        )
    })
}

/// The direction of the vev is light: its squared mass is that of the Z and λ, and loops add at most about
/// (150 GeV)² to it. So a heavy state holds little of it, and some state that is not far lighter holds much.
fn light_doublet(spectrum: &Spectrum) -> Option<String> {
    let p = &spectrum.parameters;
    let (vd, vu) = doublet_vevs(p);
    let vev_squared = vd * vd + vu * vu;
    let gauge = 0.5 * (p.g1 * p.g1 + p.g2 * p.g2) * (vd * vd - vu * vu).powi(2);
    let tree = (gauge + (2.0 * p.lambda * vd * vu).powi(2)) / vev_squared;
    let shares = p.neutral_mixing().map(|row| (row[0] * vd + row[1] * vu).powi(2) / vev_squared);
    let states = shares.into_iter().zip(spectrum.masses_of(NEUTRAL_HIGGS));
    let mean: f64 = states.clone().map(|(share, mass)| share * mass * mass).sum();
    let (share, mass) = states.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (share * mass * mass > tree + 150.0 * 150.0 || mean < 0.7 * tree).then(|| {
        format!("The Higgs masses and mixing disagree: they put the Standard Model-like state at {mass:.0} GeV")
    })
}

/// The CP-odd doublet is about as heavy as the charged Higgs boson too.
fn odd_doublet(spectrum: &Spectrum) -> Option<String> {
    let p = &spectrum.parameters;
    let states = p.neutral_mixing().into_iter().zip(spectrum.masses_of(NEUTRAL_HIGGS));
    let implied = states.map(|(row, mass)| mass * mass * (row[3] * row[3] + row[4] * row[4])).sum();
    compare_with_charged(spectrum, implied, "CP-odd")
}

/// The CP-even doublet without a vev is about as heavy as the rest of its multiplet.
fn heavy_doublet(spectrum: &Spectrum) -> Option<String> {
    let p = &spectrum.parameters;
    let (vd, vu) = doublet_vevs(p);
    let states = p.neutral_mixing().into_iter().zip(spectrum.masses_of(NEUTRAL_HIGGS));
    let weighted = states.map(|(row, mass)| (mass * (row[0] * vu - row[1] * vd)).powi(2));
    let implied = weighted.sum::<f64>() / (vd * vd + vu * vu);
    compare_with_charged(spectrum, implied, "heavy CP-even")
}

fn compare_with_charged(spectrum: &Spectrum, implied: f64, kind: &str) -> Option<String> {
    let (p, tree) = (&spectrum.parameters, spectrum.doublet_mass_squared());
    ((implied - tree).abs() > 0.3 * tree.abs() + 0.5 * p.v * p.v).then(|| {
        format!(
            "The Higgs masses and mixing disagree: they put the {kind} doublet at {:.0} GeV \
             and its charged partner near {:.0} GeV",
            implied.sqrt(),
            tree.abs().sqrt()
        )
    })
}

/// Only D terms split a left-handed doublet of the first two generations.
fn doublet_partners(spectrum: &Spectrum) -> Option<String> {
    if spectrum.parameters.flavour.is_some() {
        return None;
    }
    let d_term = |kind| light_sfermion(&spectrum.parameters, kind, [0.0; 2])[0];
    let tree = d_term(Sfermion::Up) - d_term(Sfermion::Down);
    let mut doublets = (0..2).flat_map(|i| [[UP_SQUARKS[i], DOWN_SQUARKS[i]], [SNEUTRINOS[i], SLEPTONS[i]]]);
    let codes = doublets.find(|&codes| {
        let [up, down] = spectrum.masses_of(codes).map(|mass| mass * mass);
        (up - down - tree).abs() > tree.abs() + 0.05 * (up + down)
    })?;
    let [up, down] = codes.map(|code| spectrum.file_code(code));
    Some(format!("The masses of {up} and {down} are too far apart for partners in a left-handed doublet"))
}

/// `norm` without its guard against overflow, which is slow and which the bounds make needless.
fn size(value: Complex64) -> f64 {
    value.norm_sqr().sqrt()
}

fn show(value: Complex64) -> String {
    if value.im.abs() <= 1e-6 * value.re.abs() { format!("{:.1}", value.re + 0.0) } else { format!("{value:.1}") }
}
