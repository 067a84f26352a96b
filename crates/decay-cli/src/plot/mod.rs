//! `plot`.

mod axes;
mod channel;
mod colours;
mod dalitz;
mod drawing;
mod levels;
mod mass;
mod plane;
mod render;
mod svg;
mod sweep;
mod symbols;
mod tree;

use anyhow::Result;
use clap::{Args, Subcommand};

use self::channel::Legs;
use self::drawing::Drawing;
pub use self::render::Canvas;
pub use self::tree::draw_trees;
use crate::context::Context;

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
