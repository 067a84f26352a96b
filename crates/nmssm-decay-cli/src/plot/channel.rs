//! The three-body channel of which a distribution is drawn.

use anyhow::Result;
use clap::Args;
use nmssm_decay::{DalitzPlot, explain};

use super::Subject;
use super::svg::number;
use super::symbols::{Detail, symbol, symbols};
use crate::messages::tell;
use crate::particles;

#[derive(Args)]
pub struct Legs {
    /// The decaying sparticle, by name or PDG code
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
    names: [&'static str; 3],
}

impl ThreeBodyChannel {
    pub fn new(Subject { spectrum, options, .. }: &Subject, legs: &Legs) -> Result<Self> {
        let parent = particles::code(spectrum, &legs.parent)?;
        let daughters: [i32; 3] = particles::codes(spectrum, &legs.daughters)?[..].try_into()?;
        let plot = DalitzPlot::new(spectrum, options, parent, daughters)?;
        let explanation = explain(spectrum, options, parent, &daughters)?;
        if let Some(absence) = &explanation.absence {
            tell("note", format_args!("This channel is not in the decay table. {absence}"));
        }
        let remark = (explanation.channel)
            .map(|channel| format!("Γ = {} GeV,  BR = {}", number(channel.width), number(channel.ratio)));
        let names = daughters.map(|code| particles::name(spectrum, code));
        let parent = symbol(particles::name(spectrum, parent), Detail::Exact);
        let title = format!("{parent} → {}", symbols(names, Detail::Exact));
        Ok(Self { plot, title, remark: remark.unwrap_or_default(), names })
    }

    /// The symbols of this daughter and the next.
    pub fn pair(&self, first: usize) -> String {
        symbols([self.names[first], self.names[first + 1]], Detail::Exact)
    }
}
