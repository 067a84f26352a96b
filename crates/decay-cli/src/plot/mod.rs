//! `plot`.

mod axes;
mod channel;
mod colours;
mod dalitz;
mod levels;
mod mass;
mod plane;
mod render;
mod svg;
mod sweep;
mod symbols;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};

use self::render::Canvas;
use self::svg::Svg;
use crate::command::Context;
use crate::destination::Destination;
use crate::messages::tell_notes;
use crate::physics::Physics;
use crate::setup::Loaded;
use crate::source::Source;

/// Draw a spectrum, a distribution, a sweep or a scan's plane, as SVG, PNG or PDF
#[derive(Args)]
#[command(after_help = "\
Examples:
  {program} plot spectrum spectrum.slha -o spectrum.pdf
  {program} plot plane plane.csv --x NAME --y NAME --lifetime PARTICLE -o plane.png")]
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
    Plane(plane::Arguments),
}

// What all pictures of one file share. Each one's own arguments bring its help text.
#[derive(Args)]
struct Drawing<Own: Args> {
    /// An SLHA spectrum, or an input of parameters; - is standard input
    spectrum: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    own: Own,
    #[command(flatten)]
    physics: Physics,
}

/// A picture of one point.
trait Draw {
    fn draw(&self, loaded: &Loaded) -> Result<Svg>;
}

impl Arguments {
    pub fn execute(self, context: &Context) -> Result<()> {
        match self.picture {
            Picture::Spectrum(drawing) => drawing.of_point(context),
            Picture::Dalitz(drawing) => drawing.of_point(context),
            Picture::Mass(drawing) => drawing.of_point(context),
            Picture::Sweep(drawing) => drawing.of_sweep(context),
            Picture::Plane(arguments) => arguments.execute(context.model),
        }
    }
}

impl<Own: Args + Draw> Drawing<Own> {
    fn of_point(self, context: &Context) -> Result<()> {
        let (setup, canvas) = (self.physics.setup(context)?, Canvas::new(&self.destination)?);
        self.destination.spare(&self.spectrum)?;
        let draw = |loaded: &Loaded| self.own.draw(loaded).inspect(|_| tell_notes(loaded.subject().inputs.notes()));
        canvas.write(Source::read(&self.spectrum)?.with(|document| setup.with_point(document, &[], draw))?)
    }
}
