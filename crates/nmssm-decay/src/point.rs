//! A spectrum and the options, in the form that the generated channels read.

use decay_numerics::dalitz::Integrator;
use decay_numerics::lanes::Instructions;
use nmssm_channels::{Couplings, State};
use nmssm_spectrum::Spectrum;

use crate::{Conventions, Error, Options};

/// What [`Conventions::Nmsdecay`] replaces, by PDG code.
const NMSDECAY_MASSES: [(i32, f64); 7] = [(1, 0.0), (2, 0.0), (3, 0.0), (4, 0.0), (5, 4.54), (11, 0.0), (13, 0.0)];

/// A table with a place for any [`State::index`].
pub type ByParticle<T> = [T; 256];

pub struct Point<'a> {
    pub spectrum: &'a Spectrum,
    pub options: &'a Options,
    pub couplings: Couplings,
    /// Kinematic masses. One that is infinite closes every channel of a state that the model lacks.
    pub masses: ByParticle<f64>,
    file_codes: ByParticle<i32>,
}

impl<'a> Point<'a> {
    pub fn new(spectrum: &'a Spectrum, options: &'a Options) -> Result<Self, Error> {
        options.validate()?;
        let couplings = Couplings::new(spectrum.parameters());
        let mut point = Self { spectrum, options, couplings, masses: [f64::INFINITY; 256], file_codes: [0; 256] };
        for state in State::particles() {
            point.masses[usize::from(state.index)] = spectrum.mass(state.code()).unwrap_or(f64::INFINITY);
            point.file_codes[usize::from(state.index)] = spectrum.file_code(state.code());
        }
        let conventional = if options.conventions == Conventions::Nmsdecay { &NMSDECAY_MASSES[..] } else { &[] };
        for &(code, mass) in conventional.iter().chain(&options.masses) {
            point.masses[usize::from(point.state(code)?.index)] = mass;
        }
        Ok(point)
    }

    pub fn integrator(&self) -> Integrator {
        Integrator::new(if self.options.simd { Instructions::widest() } else { Instructions::portable() })
    }

    #[inline]
    pub fn mass(&self, state: State) -> f64 {
        self.masses[usize::from(state.index)]
    }

    /// Whether the model has this state.
    #[inline]
    pub fn has(&self, state: State) -> bool {
        self.mass(state).is_finite()
    }

    /// The sparticles that the model has.
    pub fn sparticles(&self) -> impl Iterator<Item = State> {
        State::particles().filter(|&state| state.particle().is_sparticle && self.has(state))
    }

    /// The spectrum's own code for a state.
    #[inline]
    pub fn code(&self, state: State) -> i32 {
        let code = self.file_codes[usize::from(state.index)];
        if state.anti { -code } else { code }
    }

    /// The inverse of [`code`](Self::code).
    pub fn state(&self, code: i32) -> Result<State, Error> {
        let state = State::from_code(self.spectrum.canonical_code(code));
        state.filter(|&state| self.has(state)).ok_or(Error::UnknownParticle(code))
    }
}
