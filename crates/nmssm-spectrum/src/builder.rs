//! A spectrum from values in memory. Files pass through here too, so both get the same checks.

use decay_model::MixingScheme;
use num_complex::Complex64;

use crate::bounds::{self, check_mass};
use crate::codes::{self, SINGLET_STATES};
use crate::error::SpectrumError;
use crate::mixing::{Mixed, UNITARITY_ROUNDING, check_unitarity, unitarity_defect};
use crate::parameters::Parameters;
use crate::running::StandardModelInputs;
use crate::spectrum::{Spectrum, State};
use crate::{canonical, cross_check, soft_masses};

/// Those of the electron and the muon, in GeV.
pub(crate) const LEPTON_MASSES: [f64; 2] = [0.510_998_95e-3, 0.105_658_375];

/// d, u, s, c, e, μ, the neutrinos, the gluon and the photon, with their kinematic masses in GeV.
pub(crate) const LIGHT_PARTICLES: [(i32, f64); 11] = [
    (1, 0.0),
    (2, 0.0),
    (3, 0.095),
    (4, 1.27),
    (11, LEPTON_MASSES[0]),
    (12, 0.0),
    (13, LEPTON_MASSES[1]),
    (14, 0.0),
    (16, 0.0),
    (21, 0.0),
    (22, 0.0),
];

/// Builds a [`Spectrum`] from [`Parameters`] and masses, as an SLHA1-style file would give them.
///
/// - Every sparticle and Higgs boson needs a mass. One for code 1000045 makes the model the NMSSM.
///   Standard Model masses have defaults.
/// - Row *i* of a mixing matrix belongs to the *i*-th code of its family. The states need not be in
///   mass order, and a fermion's mass may be negative.
/// - A `gluino_phase` of zero means 1, and soft masses of zero are derived from the pole masses.
///
/// A spectrum's own parts build it again exactly:
///
/// ```
/// # use nmssm_spectrum::{Spectrum, SpectrumError};
/// fn copy(spectrum: &Spectrum) -> Result<Spectrum, SpectrumError> {
///     Spectrum::builder(spectrum.parameters().clone())
///         .masses(spectrum.masses())
///         .file_codes(spectrum.masses().map(|(code, _)| (code, spectrum.file_code(code))))
///         .notes(spectrum.notes())
///         .wants_gravitino(spectrum.wants_gravitino())
///         .build()
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SpectrumBuilder {
    draft: Spectrum,
    file_codes: Vec<(i32, i32)>,
}

impl SpectrumBuilder {
    pub(crate) fn new(parameters: Parameters) -> Self {
        Self { draft: Spectrum::draft(parameters), file_codes: Vec::new() }
    }

    /// Sets the pole mass of a particle and its antiparticle, in GeV.
    pub fn mass(mut self, code: i32, mass: f64) -> Self {
        self.draft.set_mass(code.saturating_abs(), mass);
        self
    }

    /// Calls [`mass`](Self::mass) for each pair.
    pub fn masses(self, masses: impl IntoIterator<Item = (i32, f64)>) -> Self {
        (masses.into_iter()).fold(self, |builder, (code, mass)| builder.mass(code, mass))
    }

    /// For each pair, the particle given under the first code is to be written with the second.
    pub fn file_codes(mut self, codes: impl IntoIterator<Item = (i32, i32)>) -> Self {
        self.file_codes.extend(codes);
        self
    }

    /// Gives the number that a file would have in this block, for an input that is declared as `block(...)`.
    pub fn entry(mut self, block: &str, keys: &[i32], value: f64) -> Self {
        self.draft.blocks.push(block, keys, value);
        self
    }

    /// Adds to [`Spectrum::notes`].
    pub fn notes(mut self, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.draft.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    /// Sets [`Spectrum::wants_gravitino`], which is false otherwise.
    pub fn wants_gravitino(mut self, wanted: bool) -> Self {
        self.draft.wants_gravitino = wanted;
        self
    }

    /// Checks the values, and brings them to the canonical form.
    pub fn build(mut self) -> Result<Spectrum, SpectrumError> {
        for (code, file_code) in self.file_codes {
            if let Some(state) = self.draft.states.get_mut(&code.saturating_abs()) {
                state.file_code = code.signum() * file_code.max(-i32::MAX);
            }
        }
        self.draft.finish()
    }
}

impl Spectrum {
    /// Starts a spectrum from values in memory.
    pub fn builder(parameters: Parameters) -> SpectrumBuilder {
        SpectrumBuilder::new(parameters)
    }

    pub(crate) fn finish(mut self) -> Result<Self, SpectrumError> {
        self.add_default_masses();
        self.add_default_constants();
        self.check_masses()?;
        self.check_couplings()?;
        crate::variants::normalise(&mut self)?;
        canonical::normalise(&mut self);
        self.check_mixing()?;
        soft_masses::derive_missing(&mut self);
        cross_check::run(&mut self);
        self.check_splitting();
        Ok(self)
    }

    fn add_default_masses(&mut self) {
        let inputs = StandardModelInputs::default();
        let heavy = [(6, inputs.m_top), (15, inputs.m_tau), (23, inputs.m_z)];
        for (file_code, mass) in LIGHT_PARTICLES.into_iter().chain(heavy) {
            let state = State { mass, file_code };
            self.states.entry(file_code).or_insert(state);
        }
        if self.mass(5).is_none() {
            self.set_mass(5, inputs.bottom_pole_mass());
        }
        if self.mass(24).is_none() {
            self.set_mass(24, inputs.w_mass());
        }
    }

    fn add_default_constants(&mut self) {
        let (p, measured) = (&mut self.parameters, StandardModelInputs::default());
        let slots = [&mut p.fermi_constant, &mut p.alpha_s_mz, &mut p.m_bottom];
        for (slot, value) in slots.into_iter().zip([measured.fermi_constant, measured.alpha_s, measured.m_bottom]) {
            if *slot == 0.0 {
                *slot = value;
            }
        }
    }

    fn check_masses(&self) -> Result<(), SpectrumError> {
        let has_singlet = SINGLET_STATES.iter().any(|&code| self.mass(code).is_some());
        let nmssm = has_singlet || self.parameters.lambda != 0.0 || self.parameters.kappa != 0.0;
        if let Some(code) = codes::required(nmssm).find(|&code| self.mass(code).is_none()) {
            return Err(SpectrumError::MissingEntry { place: "the masses".into(), entry: code.to_string() });
        }
        for (code, mass) in self.masses() {
            check_mass(code, mass, || format!("mass {code}"))?;
        }
        Ok(())
    }

    fn check_couplings(&self) -> Result<(), SpectrumError> {
        let p = &self.parameters;
        let size = |value: Complex64| value.norm_sqr().sqrt();
        let squared = |name, value| (name, value, bounds::SQUARED_MASS);
        let values = [
            ("scale", p.scale, bounds::SCALE),
            ("g1", p.g1, bounds::GAUGE_COUPLING),
            ("g2", p.g2, bounds::GAUGE_COUPLING),
            ("g3", p.g3, bounds::GAUGE_COUPLING),
            ("tan_beta", p.tan_beta, bounds::TAN_BETA),
            ("v", p.v, bounds::VEV),
            ("lambda", p.lambda, bounds::SINGLET_COUPLING),
            ("kappa", p.kappa, bounds::SINGLET_COUPLING),
            ("mu", size(p.mu), bounds::MASS_TERM),
            ("y_top", p.y_top, bounds::YUKAWA),
            ("y_bottom", p.y_bottom, bounds::YUKAWA),
            ("y_tau", p.y_tau, bounds::YUKAWA),
            ("a_top", size(p.a_top), bounds::MASS_TERM),
            ("a_bottom", size(p.a_bottom), bounds::MASS_TERM),
            ("a_tau", size(p.a_tau), bounds::MASS_TERM),
            squared("soft_hd", p.soft_hd),
            squared("soft_hu", p.soft_hu),
            squared("soft_u3", p.soft_u3),
            ("fermi_constant", p.fermi_constant, bounds::STANDARD_MODEL_INPUTS[1]),
            ("alpha_s_mz", p.alpha_s_mz, bounds::STANDARD_MODEL_INPUTS[2]),
            ("m_bottom", p.m_bottom, bounds::STANDARD_MODEL_INPUTS[4]),
            ("top_ckm", p.top_ckm[0].hypot(p.top_ckm[1]), bounds::MIXING_ENTRY),
            ("a_kappa", p.a_kappa.unwrap_or(0.0), bounds::MASS_TERM),
        ];
        let soft_q = p.soft_q.map(|value| squared("soft_q", value));
        let soft_d = p.soft_d.map(|value| squared("soft_d", value));
        for (name, value, allowed) in values.into_iter().chain(soft_q).chain(soft_d) {
            allowed.check(value, || format!("parameter {name}"))?;
        }
        for lepton in p.light_leptons {
            let place = || "parameter light_leptons".to_owned();
            bounds::YUKAWA.check(lepton.yukawa, place)?;
            bounds::MASS_TERM.check(size(lepton.a_term.unwrap_or_default()), place)?;
            bounds::MASS_TERM.check(size(lepton.mixing.unwrap_or_default()), place)?;
        }
        for scheme in p.squark_schemes {
            if let MixingScheme::RunningAt(scale) = scheme {
                bounds::SCALE.check(scale, || "parameter squark_schemes".to_owned())?;
            }
        }
        Ok(())
    }

    fn check_mixing(&mut self) -> Result<(), SpectrumError> {
        let p = &self.parameters;
        let singlets = usize::from(self.is_nmssm());
        let neutralinos = &p.neutralino_mixing[..4 + singlets];
        // Where CP is mixed these two are corners of a matrix that has been checked.
        let pure = usize::from(p.cp_mixing.is_none());
        let scalars = &p.scalar_mixing[..(2 + singlets) * pure];
        let pseudoscalars = &p.pseudoscalar_mixing[..(1 + singlets) * pure];
        let defects = [
            ("neutralino", unitarity_defect(neutralinos)),
            ("chargino U", unitarity_defect(&p.chargino_u)),
            ("chargino V", unitarity_defect(&p.chargino_v)),
            ("gluino", unitarity_defect(&[[p.gluino_phase]])),
            ("scalar Higgs", unitarity_defect(scalars)),
            ("pseudoscalar Higgs", unitarity_defect(pseudoscalars)),
        ];
        let sfermions = Mixed::ALL.map(|pair| (pair.name(), unitarity_defect(pair.mixing(p))));
        defects.into_iter().chain(sfermions).try_for_each(|(name, defect)| self.accept_mixing(name, defect))
    }

    pub(crate) fn accept_mixing(&mut self, name: &str, defect: f64) -> Result<(), SpectrumError> {
        check_unitarity(defect, || format!("{name} mixing"))?;
        if defect > UNITARITY_ROUNDING {
            self.note(format!("The {name} mixing misses unitarity by {defect:.1e}; it is used as given."));
        }
        Ok(())
    }
}
