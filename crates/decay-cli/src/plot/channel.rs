//! The three-body channel of which a distribution is drawn.

use std::f64::consts::FRAC_PI_2;

use anyhow::{Result, bail};
use clap::Args;
use decay_engine::{DalitzPlot, explain};

use super::svg::number;
use super::symbols::symbol;
use crate::messages::tell;
use crate::model::Loaded;
use crate::particles;

pub const NO_WIDTH: &str = "this channel has no width in this spectrum";

#[derive(Args)]
pub struct Legs {
    /// The decaying particle, by name or PDG code
    #[arg(allow_negative_numbers = true)]
    parent: String,
    /// Its three daughters
    #[arg(required = true, num_args = 3, value_name = "DAUGHTER", allow_negative_numbers = true, action = clap::ArgAction::Set)]
    daughters: Vec<String>,
}

pub struct ThreeBodyChannel {
    pub plot: DalitzPlot,
    pub title: String,
    /// The width and the ratio.
    pub remark: String,
    symbols: [String; 3],
}

impl ThreeBodyChannel {
    pub fn new(loaded: &Loaded, legs: &Legs) -> Result<Self> {
        let subject = loaded.labelled();
        let parent = particles::code(loaded, &legs.parent)?;
        let daughters: [i32; 3] = particles::codes(loaded, &legs.daughters)?[..].try_into()?;
        if let Some(reason) = particles::impossibility(subject, parent, &daughters) {
            bail!(reason);
        }
        let particle = particles::state(subject, parent).map(|state| subject.catalogue.particle(state));
        let settings = particle.map_or_else(|| loaded.settings.clone(), |own| loaded.settings.with_table_of(own));
        let plot = DalitzPlot::new(loaded.subject(), &settings, parent, daughters)?;
        let explanation = explain(loaded.subject(), &settings, parent, &daughters)?;
        if let Some(absence) = &explanation.absence {
            tell("note", format_args!("This channel is not in the decay table. {absence}"));
        }
        let remark = (explanation.channel)
            .map(|channel| format!("Γ = {} GeV,  BR = {}", number(channel.width), number(channel.ratio)));
        let symbol =
            |code| particles::state(subject, code).map(|own| symbol(subject.catalogue, own)).unwrap_or_default();
        let symbols = daughters.map(symbol);
        let title = format!("{} → {}", symbol(parent), symbols.join(" "));
        Ok(Self { plot, title, remark: remark.unwrap_or_default(), symbols })
    }

    /// The symbols of this daughter and the next.
    pub fn pair(&self, first: usize) -> String {
        self.symbols[first..first + 2].join(" ")
    }
}

/// From `low` to `high` as `turn` goes from 0 to 1, and back by 2. Even steps crowd at the ends, where the phase space
/// opens and a mediator comes nearest to its shell.
pub fn crowded([low, high]: [f64; 2], turn: f64) -> f64 {
    low + (high - low) * (FRAC_PI_2 * turn).sin().powi(2)
}
