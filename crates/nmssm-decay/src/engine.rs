//! The calls of the engine, for a [`Spectrum`] and [`Options`].

use decay_engine::{Catalogue, Subject};

use crate::{DecayTables, Error, Explanation, Options, Parameters, Spectrum};

/// The variants of the NMSSM.
#[derive(Clone, Copy, PartialEq)]
pub enum Variant {
    Standard,
    Extended,
    Flavoured,
}

impl Variant {
    /// The first that has what the spectrum needs.
    pub fn of(spectrum: &Spectrum) -> Self {
        match spectrum.parameters() {
            Parameters { flavour: Some(_), .. } => Self::Flavoured,
            Parameters { r_parity: None, cp_mixing: None, .. } => Self::Standard,
            _ => Self::Extended,
        }
    }

    /// As it is declared.
    pub fn name(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Extended => "extended",
            Self::Flavoured => "flavoured",
        }
    }

    pub fn built_in(self) -> &'static Catalogue {
        match self {
            Self::Standard => &nmssm_channels::STANDARD,
            Self::Extended => &nmssm_channels::EXTENDED,
            Self::Flavoured => &nmssm_channels::FLAVOURED,
        }
    }
}

/// A spectrum with the catalogue of its variant of the model, as `decay-engine` takes them.
pub fn subject(spectrum: &Spectrum) -> Subject<'_> {
    Subject { catalogue: Variant::of(spectrum).built_in(), inputs: spectrum }
}

/// Computes the decay table of every sparticle of a spectrum.
pub fn decays(spectrum: &Spectrum, options: &Options) -> Result<DecayTables, Error> {
    Ok(decay_engine::decays(subject(spectrum), &options.settings_in(&nmssm_channels::STANDARD)?)?)
}

/// Explains the decay of `parent` to `daughters`, which may come in any order. Codes are the
/// spectrum's own. An antiparticle's decay is explained by its conjugate.
pub fn explain(spectrum: &Spectrum, options: &Options, parent: i32, daughters: &[i32]) -> Result<Explanation, Error> {
    Ok(decay_engine::explain(subject(spectrum), &options.settings_in(&nmssm_channels::STANDARD)?, parent, daughters)?)
}

/// The differential width of one three-body channel, with the diagrams that the rules keep.
///
/// Daughters are numbered 0, 1 and 2 in the order in which they were given. A pair of them is named
/// by the third, its `spectator`; the methods panic if that is above 2.
pub struct DalitzPlot(pub(crate) decay_engine::DalitzPlot);

impl DalitzPlot {
    /// Codes are the spectrum's own. It is an error if the channel has no width.
    pub fn new(spectrum: &Spectrum, options: &Options, parent: i32, daughters: [i32; 3]) -> Result<Self, Error> {
        Ok(Self(decay_engine::DalitzPlot::new(
            subject(spectrum),
            &options.settings_in(&nmssm_channels::STANDARD)?,
            parent,
            daughters,
        )?))
    }

    /// The least and the greatest invariant mass of a pair, in GeV.
    pub fn mass_range(&self, spectator: usize) -> [f64; 2] {
        self.0.mass_range(spectator)
    }

    /// The least and the greatest s12 at this s01, in GeV². `None` outside the plot.
    pub fn bounds(&self, s01: f64) -> Option<[f64; 2]> {
        self.0.bounds(s01)
    }

    /// dΓ / (ds01 ds12) in GeV⁻³, where sij is the squared invariant mass of the daughters i and j.
    /// It is 0 outside the plot.
    pub fn density(&self, s01: f64, s12: f64) -> f64 {
        self.0.density(s01, s12)
    }

    /// dΓ / dm at this invariant mass m of a pair. It is 0 outside the [range](Self::mass_range).
    pub fn mass_distribution(&self, spectator: usize, mass: f64) -> f64 {
        self.0.mass_distribution(spectator, mass)
    }
}
