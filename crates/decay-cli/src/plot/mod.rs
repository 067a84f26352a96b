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

use self::channel::Legs;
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
    /// The masses, with decays as arrows weighted by their ratios
    #[command(after_help = "\
Example:
  {program} plot spectrum spectrum.slha --max-mass 1500 -o spectrum.pdf")]
    Spectrum(Drawing<levels::Arguments>),
    /// The Dalitz plot of a three-body decay: daughters 1 and 2 across, 2 and 3 upwards
    #[command(after_help = "\
Example:
  {program} plot dalitz spectrum.slha PARENT DAUGHTER DAUGHTER DAUGHTER -o dalitz.pdf")]
    Dalitz(Drawing<Legs>),
    /// The invariant mass of the last two daughters of a three-body decay
    #[command(after_help = "\
Example:
  {program} plot mass spectrum.slha PARENT DAUGHTER DAUGHTER DAUGHTER -o edge.pdf")]
    Mass(Drawing<Legs>),
    /// A particle's ratios and lifetime against a parameter or a mass
    #[command(after_help = "\
Example:
  {program} plot sweep input.slha PARENT --vary NAME --from 150 --to 600 -o sweep.pdf --numbers sweep.csv")]
    Sweep(Drawing<sweep::Arguments>),
    Plane(plane::Arguments),
}

// What all pictures of one file share.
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

impl Arguments {
    pub fn execute(self, context: &Context) -> Result<()> {
        match self.picture {
            Picture::Spectrum(drawing) => drawing.of_point(context, levels::Arguments::draw),
            Picture::Dalitz(drawing) => drawing.of_point(context, dalitz::draw),
            Picture::Mass(drawing) => drawing.of_point(context, mass::draw),
            Picture::Sweep(drawing) => drawing.of_sweep(context),
            Picture::Plane(arguments) => arguments.execute(context.model),
        }
    }
}

impl<Own: Args> Drawing<Own> {
    fn of_point(self, context: &Context, draw: fn(&Own, &Loaded) -> Result<Svg>) -> Result<()> {
        let (setup, canvas) = (self.physics.setup(context)?, Canvas::new(&self.destination)?);
        self.destination.spare(&self.spectrum)?;
        let draw = |loaded: &Loaded| draw(&self.own, loaded).inspect(|_| tell_notes(loaded.subject().inputs.notes()));
        canvas.write(Source::read(&self.spectrum)?.with(|document| setup.with_point(document, &[], draw))?)
    }
}
