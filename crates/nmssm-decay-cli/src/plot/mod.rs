//! `nmssm-decay plot`.

mod axes;
mod channel;
mod dalitz;
mod levels;
mod mass;
mod svg;
mod sweep;
mod symbols;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use nmssm_decay::{Options, Spectrum};

use self::svg::Svg;
use crate::destination::Destination;
use crate::messages::tell_notes;
use crate::physics::Physics;
use crate::source::Source;

/// Draw a spectrum, a distribution or a sweep, as SVG
#[derive(Args)]
#[command(after_help = "\
Examples:
  nmssm-decay plot spectrum spectrum.slha -o spectrum.svg
  nmssm-decay plot dalitz spectrum.slha gluino neutralino1 t tbar -o dalitz.svg
  nmssm-decay plot mass spectrum.slha neutralino2 neutralino1 e- e+ -o edge.svg
  nmssm-decay plot sweep input.slha chargino1 --vary mu --from 150 --to 600 -o sweep.svg")]
pub struct Arguments {
    #[command(subcommand)]
    picture: Picture,
}

#[derive(Subcommand)]
enum Picture {
    Spectrum(Drawing<levels::Arguments>),
    Dalitz(Drawing<dalitz::Arguments>),
    Mass(Drawing<mass::Arguments>),
    Sweep(Drawing<sweep::Arguments>),
}

// What all pictures share. Each one's own arguments bring its help text.
#[derive(Args)]
struct Drawing<Own: Args + Draw> {
    /// An SLHA spectrum, or an input of Lagrangian parameters; - is standard input
    spectrum: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    own: Own,
    #[command(flatten)]
    physics: Physics,
}

/// What a picture is drawn of.
struct Subject {
    source: Source,
    spectrum: Spectrum,
    options: Options,
}

trait Draw {
    fn draw(&self, subject: &Subject) -> Result<Svg>;
}

impl Arguments {
    pub fn execute(self) -> Result<()> {
        match self.picture {
            Picture::Spectrum(drawing) => drawing.execute(),
            Picture::Dalitz(drawing) => drawing.execute(),
            Picture::Mass(drawing) => drawing.execute(),
            Picture::Sweep(drawing) => drawing.execute(),
        }
    }
}

impl<Own: Args + Draw> Drawing<Own> {
    fn execute(self) -> Result<()> {
        let options = self.physics.options()?;
        self.destination.spare(&self.spectrum)?;
        let source = Source::read(&self.spectrum)?;
        let subject = Subject { spectrum: source.spectrum()?, source, options };
        let picture = self.own.draw(&subject)?;
        tell_notes(subject.spectrum.notes());
        self.destination.write(&picture.finish())
    }
}
