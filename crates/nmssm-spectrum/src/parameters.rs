//! What the vertices are made of.

use decay_model::MixingScheme;
use num_complex::Complex64;

use crate::variant_parameters::{CpMixing, Flavour, RParity};

/// Running DR-bar parameters at [`scale`](Self::scale), and the mixing of the mass eigenstates.
///
/// Signs and bases are those of SLHA2. Every mass is positive: the sign or phase of a fermion mass
/// is carried by its row of the mixing matrix. In the MSSM `lambda` and `kappa` are zero, as are the
/// rows and columns of the singlet states. The `input` lines of `amplitudes/` name these fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// The renormalisation scale Q, in GeV.
    pub scale: f64,
    /// The hypercharge coupling g′, without the GUT normalisation.
    pub g1: f64,
    /// The SU(2) coupling g.
    pub g2: f64,
    /// The strong coupling.
    pub g3: f64,
    /// The ratio vu/vd.
    pub tan_beta: f64,
    /// The Higgs vacuum expectation value, near 246 GeV.
    pub v: f64,
    /// λ of the superpotential term λ S Hu·Hd.
    pub lambda: f64,
    /// κ of the superpotential term κ S³/3.
    pub kappa: f64,
    /// The whole higgsino mass parameter: λ⟨S⟩ plus any explicit μ.
    pub mu: Complex64,
    /// The top Yukawa coupling.
    pub y_top: f64,
    /// The bottom Yukawa coupling.
    pub y_bottom: f64,
    /// The tau Yukawa coupling.
    pub y_tau: f64,
    /// The stop trilinear coupling, without its Yukawa factor.
    pub a_top: Complex64,
    /// The sbottom trilinear coupling, without its Yukawa factor.
    pub a_bottom: Complex64,
    /// The stau trilinear coupling, without its Yukawa factor.
    pub a_tau: Complex64,
    /// N, with N* M N† diagonal. Columns: bino, wino, Hd, Hu, singlino.
    pub neutralino_mixing: [[Complex64; 5]; 5],
    /// U, with U* X V† diagonal. Columns: wino, higgsino.
    pub chargino_u: [[Complex64; 2]; 2],
    /// V, with U* X V† diagonal. Columns: wino, higgsino.
    pub chargino_v: [[Complex64; 2]; 2],
    /// The gluino's one-by-one mixing matrix exp(i arg(M3) / 2), which is i for a negative mass.
    pub gluino_phase: Complex64,
    /// Rows: codes 25, 35, 45. Columns: the real parts of Hd, Hu and S.
    pub scalar_mixing: [[f64; 3]; 3],
    /// Rows: codes 36, 46. Columns: the imaginary parts of Hd, Hu and S. The first two columns
    /// are in the ratio sin β : cos β of [`tan_beta`](Self::tan_beta).
    pub pseudoscalar_mixing: [[f64; 3]; 2],
    /// Rows: codes 1000006, 2000006. Columns: left, right. A state is its row times (left, right).
    pub stop_mixing: [[Complex64; 2]; 2],
    /// As [`stop_mixing`](Self::stop_mixing), for the sbottoms.
    pub sbottom_mixing: [[Complex64; 2]; 2],
    /// As [`stop_mixing`](Self::stop_mixing), for the staus.
    pub stau_mixing: [[Complex64; 2]; 2],
    /// Squared soft masses of the left-handed squarks, by generation.
    pub soft_q: [f64; 3],
    /// Squared soft masses of the right-handed down squarks, by generation.
    pub soft_d: [f64; 3],
    /// The squared soft mass of Hd.
    pub soft_hd: f64,
    /// The squared soft mass of Hu. Zero stands for what the minimum of the potential gives.
    pub soft_hu: f64,
    /// The squared soft mass of the right-handed stop. Zero stands for what the pole masses give.
    pub soft_u3: f64,
    /// The schemes of [`stop_mixing`](Self::stop_mixing) and [`sbottom_mixing`](Self::sbottom_mixing).
    pub squark_schemes: [MixingScheme; 2],
    /// If [`y_bottom`](Self::y_bottom) was derived from the b mass, the Δb in m_b = y_b ⟨Hd⟩ (1 + Δb). Else zero.
    pub derived_delta_b: f64,
    /// G_F in GeV⁻². Zero stands for the measured value.
    pub fermi_constant: f64,
    /// αs(MZ), MS-bar. Zero stands for the measured value.
    pub alpha_s_mz: f64,
    /// mb(mb), MS-bar. Zero stands for the measured value.
    pub m_bottom: f64,
    /// The tan β to which [`scalar_mixing`](Self::scalar_mixing) belongs. Zero stands for the ratio in
    /// which the pseudoscalar mixing is given.
    pub higgs_tan_beta: f64,
    /// A_κ, for a model that breaks Z3. Without it the Higgs masses and mixing give its value.
    pub a_kappa: Option<f64>,
    /// The couplings of the electron and of the muon.
    pub light_leptons: [LightLepton; 2],
    /// |Vtd| and |Vts|, for the top's decays. [`Flavour::ckm`] outranks them.
    pub top_ckm: [f64; 2],
    /// The couplings that violate R-parity, if any do.
    pub r_parity: Option<Box<RParity>>,
    /// The sfermion mixing and the couplings of all generations, if flavour is violated.
    pub flavour: Option<Box<Flavour>>,
    /// The mixing of all neutral Higgs bosons, if their CP is mixed.
    pub cp_mixing: Option<Box<CpMixing>>,
}

/// What joins the left- and the right-handed electron or muon, and their sleptons. The default derives all of it.
/// Whatever [`Flavour`] has of these outranks them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LightLepton {
    /// The Yukawa coupling. Zero stands for the τ's, scaled by the masses.
    pub yukawa: f64,
    /// The trilinear coupling without its Yukawa factor, if it is not the stau's.
    pub a_term: Option<Complex64>,
    /// In the slepton that is mostly left-handed, the right-handed part over the left-handed one. Without it, that
    /// follows from the couplings and the two masses.
    pub mixing: Option<Complex64>,
}
