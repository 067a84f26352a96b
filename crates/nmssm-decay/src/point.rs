//! A spectrum and the options, in the form that the generated channels read.

use decay_numerics::dalitz::Integrator;
use decay_numerics::lanes::Instructions;
use nmssm_channels::{Couplings, State};
use nmssm_spectrum::Spectrum;

use crate::{Conventions, Error, Options};

/// What [`Conventions::Nmsdecay`] replaces, by PDG code.
const NMSDECAY_MASSES: [(i32, f64); 7] = [(1, 0.0), (2, 0.0), (3, 0.0), (4, 0.0), (5, 4.54), (11, 0.0), (13, 0.0)];

const GRAVITINO: i32 = 1_000_039;

/// A table with a place for any [`State::index`].
pub type ByParticle<T> = [T; 256];

pub struct Point<'a> {
    pub spectrum: &'a Spectrum,
    pub options: &'a Options,
    pub couplings: Couplings,
    /// Kinematic masses. One that is infinite closes every channel of a state that the model lacks.
    pub masses: ByParticle<f64>,
    file_codes: ByParticle<i32>,
    pub notes: Vec<String>,
}

impl<'a> Point<'a> {
    pub fn new(spectrum: &'a Spectrum, options: &'a Options) -> Result<Self, Error> {
        options.validate()?;
        let couplings = Couplings::new(spectrum.parameters());
        let mut point = Self {
            spectrum,
            options,
            couplings,
            masses: [f64::INFINITY; 256],
            file_codes: [0; 256],
            notes: Vec::new(),
        };
        for state in State::particles() {
            point.masses[usize::from(state.index)] =
                spectrum.mass(state.code()).or(state.particle().mass).unwrap_or(f64::INFINITY);
            point.file_codes[usize::from(state.index)] = spectrum.file_code(state.code());
        }
        let conventional = if options.conventions == Conventions::Nmsdecay { &NMSDECAY_MASSES[..] } else { &[] };
        for &(code, mass) in conventional.iter().chain(&options.masses).filter(|(code, _)| *code != GRAVITINO) {
            point.masses[usize::from(point.state(code)?.index)] = mass;
        }
        if let Some(gravitino) = State::from_code(GRAVITINO) {
            point.masses[usize::from(gravitino.index)] = point.gravitino_mass()?;
        }
        Ok(point)
    }

    /// Infinite unless decays to and of the gravitino are asked for.
    fn gravitino_mass(&mut self) -> Result<f64, Error> {
        let given = self.options.masses.iter().rfind(|(code, _)| *code == GRAVITINO).map(|&(_, mass)| mass);
        match given.or(self.spectrum.mass(GRAVITINO)).filter(|&mass| mass > 0.0) {
            Some(mass) if self.options.gravitino || self.spectrum.wants_gravitino() => return Ok(mass),
            None if self.options.gravitino => return Err(Error::NoGravitinoMass),
            None if self.spectrum.wants_gravitino() => {
                self.notes.push(format!("Decays to the gravitino are left out: {}", Error::NoGravitinoMass))
            }
            Some(_) if given.is_some() => {
                self.notes.push("The gravitino's mass has no effect without --gravitino".to_owned())
            }
            _ => {}
        }
        Ok(f64::INFINITY)
    }

    pub fn instructions(&self) -> Instructions {
        if self.options.simd { Instructions::widest() } else { Instructions::portable() }
    }

    pub fn integrator(&self) -> Integrator {
        Integrator::new(self.instructions())
    }

    #[inline]
    pub fn mass(&self, state: State) -> f64 {
        self.masses[usize::from(state.index)]
    }

    /// A plain loop, since the compiler does not always inline `map`.
    #[inline(always)]
    pub fn masses_of<const N: usize>(&self, states: [State; N]) -> [f64; N] {
        let mut masses = [0.0; N];
        for leg in 0..N {
            masses[leg] = self.mass(states[leg]);
        }
        masses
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
