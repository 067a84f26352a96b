//! One point of any [model](crate::Model), and the calculations on it.

use std::sync::Arc;

use decay_engine::{Blocks, Catalogue, DecayTables, Explanation, Settings, Subject};
use nmssm_spectrum::Spectrum;

use crate::engine::{DalitzPlot, subject};
use crate::error::Error;
use crate::options::Options;
use crate::output::{ParamCard, Report};
use crate::program::PROGRAM;

/// The masses and couplings of one point, with the [model](crate::Model) that read them. PDG codes are the file's own.
pub struct Point {
    /// That of the variant which the point needs.
    pub(crate) catalogue: &'static Catalogue,
    pub(crate) reading: Reading,
    /// How outputs state the model.
    pub(crate) flags: Arc<str>,
}

pub(crate) enum Reading {
    /// With its text, if the calculator made it.
    Spectrum(Box<Spectrum>, Option<String>),
    Blocks(Blocks),
}

impl Point {
    /// Computes the table of every particle that has one.
    pub fn decays(&self, options: &Options) -> Result<DecayTables, Error> {
        decay_engine::decays(self.subject(), &self.settings(options)?).map_err(|error| self.worded(error))
    }

    /// As [`explain`](crate::explain).
    pub fn explain(&self, options: &Options, parent: i32, daughters: &[i32]) -> Result<Explanation, Error> {
        let settings = self.settings(options)?;
        decay_engine::explain(self.subject(), &settings, parent, daughters).map_err(|error| self.worded(error))
    }

    /// As [`DalitzPlot::new`].
    pub fn dalitz_plot(&self, options: &Options, parent: i32, daughters: [i32; 3]) -> Result<DalitzPlot, Error> {
        let plot = decay_engine::DalitzPlot::new(self.subject(), &self.settings(options)?, parent, daughters);
        plot.map(DalitzPlot).map_err(|error| self.worded(error))
    }

    /// What [`decays`](Self::decays) gave for these options, ready to be written.
    pub fn report<'a>(&self, options: &Options, tables: &'a DecayTables) -> Result<Report<'a>, Error> {
        Ok(Report(decay_engine::output::Report::new(PROGRAM, self.subject(), &self.settings(options)?, tables)))
    }

    /// As [`ParamCard::new`], for a model that is the NMSSM or adds to it.
    pub fn param_card(&self, options: &Options, tables: &DecayTables) -> Result<ParamCard, Error> {
        self.param_card_with(&self.settings(options)?, tables)
    }

    /// The same, for a caller of `decay-engine`.
    #[doc(hidden)]
    pub fn param_card_with(&self, settings: &Settings, tables: &DecayTables) -> Result<ParamCard, Error> {
        let spectrum = self.spectrum().ok_or(Error::NotNmssm("a param card"))?;
        let mut card = ParamCard::with_settings(spectrum, settings, tables)?;
        let built_in = subject(spectrum).catalogue;
        let added = self.catalogue.particles.iter().filter(|particle| built_in.state(particle.code).is_none());
        let added: Vec<&str> = added.map(|particle| particle.name).collect();
        if !added.is_empty() {
            let names = added.join(", ");
            card.notes.push(format!("MadGraph's model has no {names}, so the card has no mass or table for that"));
        }
        Ok(card)
    }

    /// The typed spectrum, if the model is the NMSSM or adds to it.
    pub fn spectrum(&self) -> Option<&Spectrum> {
        match &self.reading {
            Reading::Spectrum(spectrum, _) => Some(spectrum),
            Reading::Blocks(_) => None,
        }
    }

    /// The text that was read with the spectrum appended, if that had to be computed from parameters.
    pub fn computed_text(&self) -> Option<&str> {
        match &self.reading {
            Reading::Spectrum(_, text) => text.as_deref(),
            Reading::Blocks(_) => None,
        }
    }

    /// The point as `decay-engine` takes it.
    pub fn subject(&self) -> Subject<'_> {
        match &self.reading {
            Reading::Spectrum(spectrum, _) => Subject { catalogue: self.catalogue, inputs: &**spectrum },
            Reading::Blocks(blocks) => Subject { catalogue: self.catalogue, inputs: blocks },
        }
    }

    /// The options as `decay-engine` takes them. It is an error if they name what the model does not declare.
    pub fn settings(&self, options: &Options) -> Result<Settings, Error> {
        let mut settings = options.settings_in(self.catalogue)?;
        settings.further_flags += &self.flags;
        Ok(settings)
    }

    /// Only the NMSSM's errors speak of sparticles.
    fn worded(&self, error: decay_engine::Error) -> Error {
        match (&self.reading, error) {
            (Reading::Blocks(_), error @ decay_engine::Error::NoTable(_)) => Error::Engine(error),
            (_, error) => error.into(),
        }
    }
}
