//! The parameters of broken R-parity, flavour and CP.

use num_complex::Complex64;

/// The couplings of W = ½ λ L L Ē + λ′ L Q D̄ + ½ λ″ Ū D̄ D̄ at the spectrum's scale, by generation from 0.
///
/// Q is in the basis of the down quarks' masses, and L in that of the charged leptons'. Of an
/// antisymmetric coupling one order of the indices is enough.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RParity {
    /// λ, antisymmetric in its first two indices.
    pub lle: [[[Complex64; 3]; 3]; 3],
    /// λ′.
    pub lqd: [[[Complex64; 3]; 3]; 3],
    /// λ″, antisymmetric in its last two indices.
    pub udd: [[[Complex64; 3]; 3]; 3],
}

/// General flavour, in the super-CKM basis of SLHA2. Neutrinos are flavour states.
///
/// A row of a sfermion mixing matrix is a state, in the order of the codes 100000x and then 200000x.
/// Its columns are the three left-handed generations and then the three right-handed ones. A matrix
/// that is left at zero does not mix the generations, so the default value conserves flavour.
///
/// A finished spectrum names each state after its largest part. Its `stop_mixing`, `sbottom_mixing`
/// and `stau_mixing` are then the third generation's share of these matrices.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Flavour {
    /// USQMIX.
    pub up_squark_mixing: [[Complex64; 6]; 6],
    /// DSQMIX.
    pub down_squark_mixing: [[Complex64; 6]; 6],
    /// SELMIX.
    pub slepton_mixing: [[Complex64; 6]; 6],
    /// SNUMIX, with the columns e, μ and τ.
    pub sneutrino_mixing: [[Complex64; 3]; 3],
    /// The CKM matrix.
    pub ckm: [[Complex64; 3]; 3],
    /// The Yukawa couplings of u and c.
    pub light_y_up: [f64; 2],
    /// The Yukawa couplings of d and s.
    pub light_y_down: [f64; 2],
    /// The Yukawa couplings of e and μ.
    pub light_y_lepton: [f64; 2],
    /// TU, whose row is the right-handed generation. Its last entry is always set to `y_top` times `a_top`.
    pub t_up: [[Complex64; 3]; 3],
    /// TD, likewise.
    pub t_down: [[Complex64; 3]; 3],
    /// TE, likewise.
    pub t_lepton: [[Complex64; 3]; 3],
}

/// The mixing of CP-even with CP-odd Higgs bosons, and the phases of λ and κ. The vevs of the
/// doublets are real.
///
/// A finished spectrum gives the codes 36 and 46 to the states that are most CP-odd. Its
/// `scalar_mixing` and `pseudoscalar_mixing` are then two corners of `neutral_mixing`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CpMixing {
    /// Rows: codes 25, 35, 45, 36, 46. Columns: the real parts of Hd, Hu and S, then their imaginary
    /// parts. The MSSM's singlet rows and columns are zero. If it is all zero, CP does not mix.
    pub neutral_mixing: [[f64; 6]; 5],
    /// λ is `lambda` times e^(i `lambda_phase`).
    pub lambda_phase: f64,
    /// κ is `kappa` times e^(i `kappa_phase`).
    pub kappa_phase: f64,
}
