//! What every model shares: the decays of the W, the Z, the top and the τ, and the PDG's numbering scheme.
//!
//! The ratios are the Particle Data Group's averages with lepton universality. The W's hadronic share is split by the
//! squares of the CKM matrix, and the Z's by R_b = 0.2163 and R_c = 0.1721.

use crate::tables::Table;

/// All hadrons from the decay of one τ⁻, as a single particle. The PDG leaves this code to programs.
pub const TAU_HADRONS: i32 = 99;

type Channels = &'static [(&'static [i32], f64)];

const TOP: Channels = &[(&[5, 24], 1.0)];

const TAU: Channels = &[(&[16, 11, -12], 0.1782), (&[16, 13, -14], 0.1739), (&[16, TAU_HADRONS], 0.6479)];

const Z: Channels = &[
    (&[11, -11], 0.03366),
    (&[13, -13], 0.03366),
    (&[15, -15], 0.03358),
    (&[12, -12], 0.2 / 3.0),
    (&[14, -14], 0.2 / 3.0),
    (&[16, -16], 0.2 / 3.0),
    (&[1, -1], 0.15365),
    (&[2, -2], 0.1203),
    (&[3, -3], 0.15365),
    (&[4, -4], 0.1203),
    (&[5, -5], 0.1512),
];

const W: Channels = &[
    (&[-11, 12], 0.1086),
    (&[-13, 14], 0.1086),
    (&[-15, 16], 0.1086),
    (&[2, -1], 0.32),
    (&[2, -3], 0.0171),
    (&[4, -1], 0.0171),
    (&[4, -3], 0.3194),
    (&[4, -5], 0.0006),
];

/// The code, the width in GeV and the channels.
const TABLES: [(i32, f64, Channels); 4] = [(6, 1.42, TOP), (15, 2.267e-12, TAU), (23, 2.4955, Z), (24, 2.085, W)];

/// The code, the name without a sign, and the charge in thirds of the Standard Model's fermions and vector bosons.
pub const PARTICLES: [(i32, &str, i32); 17] = [
    (1, "d", -1),
    (2, "u", 2),
    (3, "s", -1),
    (4, "c", 2),
    (5, "b", -1),
    (6, "t", 2),
    (11, "e", -3),
    (12, "nu_e", 0),
    (13, "mu", -3),
    (14, "nu_mu", 0),
    (15, "tau", -3),
    (16, "nu_tau", 0),
    (21, "gluon", 0),
    (22, "photon", 0),
    (23, "Z", 0),
    (24, "W", 3),
    (TAU_HADRONS, "tau_h", -3),
];

/// The table of the top, the τ⁻, the Z or the W⁺.
pub fn table(code: i32) -> Option<Table> {
    let &(_, width, channels) = TABLES.iter().find(|own| own.0 == code)?;
    Some(Table::new(width, channels.iter().copied()))
}

/// Whether this is one of those four, or its antiparticle.
pub fn has_table(code: i32) -> bool {
    TABLES.iter().any(|own| own.0 == code.saturating_abs())
}

/// Whether a detector sees this particle or its jet, and not its decay: a quark other than the top, an electron or a muon.
pub fn is_seen(code: i32) -> bool {
    matches!(code.unsigned_abs(), 1..=5 | 11 | 13)
}

/// Whether the last four digits of this code are a meson's or a baryon's quarks and spin. The codes in the millions
/// are left to new particles.
pub fn is_hadron(code: i32) -> bool {
    let code = code.unsigned_abs();
    code < 1_000_000 && code % 1000 >= 100 && code % 100 >= 10
}

/// Whether the particle with this positive code differs from its antiparticle, if the numbering scheme tells.
pub fn has_antiparticle(code: i32) -> Option<bool> {
    match code {
        1..=8 | 11..=18 | 24 | 34 | 37 | TAU_HADRONS => Some(true),
        21..=23 | 25 | 32 | 33 | 35 | 36 | 39 | 130 | 310 => Some(false),
        _ if is_hadron(code) => Some(code / 1000 % 10 != 0 || code / 100 % 10 != code / 10 % 10),
        _ => None,
    }
}
