//! The arguments that all pictures of one file share.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::render::Canvas;
use super::svg::Svg;
use crate::context::Context;
use crate::destination::Destination;
use crate::messages::tell_notes;
use crate::model::Loaded;
use crate::physics::Physics;
use crate::source::Source;

#[derive(Args)]
pub struct Drawing<Own: Args> {
    /// An SLHA spectrum, or an input of parameters; - is standard input
    pub spectrum: PathBuf,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub own: Own,
    #[command(flatten)]
    pub physics: Physics,
}

impl<Own: Args> Drawing<Own> {
    pub fn of_point(self, context: &Context, draw: fn(&Own, &Loaded) -> Result<Svg>) -> Result<()> {
        let (setup, canvas) = (self.physics.setup(context)?, Canvas::new(&self.destination)?);
        self.destination.spare(&self.spectrum)?;
        let draw = |loaded: &Loaded| draw(&self.own, loaded).inspect(|_| tell_notes(loaded.subject().inputs.notes()));
        canvas.write(Source::read(&self.spectrum)?.with(|document| setup.with_point(document, &[], draw))?)
    }
}
