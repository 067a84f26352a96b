//! The options that change a result.

use anyhow::Result;
use clap::{Args, ValueEnum};
use decay_engine::{Settings, Wording};
use decay_scan::parts::Particle;

use crate::context::Context;
use crate::declared_flags::{self, HEADING};
use crate::messages::Usage;
use crate::setup::{Assignments, Origin, Setup, parse_assignment};

/// An argument with a default, by which a subcommand with these options is known.
pub const ALWAYS_PRESENT: &str = "multilim";

#[derive(Args)]
#[command(next_help_heading = HEADING)]
pub struct Physics {
    /// Leave out the one-loop QCD corrections
    #[arg(long)]
    no_qcd: bool,
    /// Leave out decays to three or more particles
    #[arg(long)]
    no_three_body: bool,
    /// Leave out loop-induced decays
    #[arg(long)]
    no_loops: bool,
    /// Give mediators no widths, so that thresholds are sharp; --conventions implies it
    #[arg(long, conflicts_with = "finite_widths")]
    zero_widths: bool,
    /// Keep thresholds smooth, even with --conventions
    #[arg(long)]
    finite_widths: bool,
    /// Count a particle's three-body channels only above X times its two-body width
    #[arg(long, value_name = "X", default_value = "0.01", allow_negative_numbers = true)]
    multilim: f64,
    /// Leave a three-body diagram out if the parent can produce its mediator (heavy), or only if the mediator can
    /// resonate in this channel (off-shell)
    #[arg(long, value_name = "RULE", default_value = "heavy")]
    mediators: Mediators,
    /// Override a kinematic mass, by name or PDG code, after the conventions; may repeat
    #[arg(long, value_name = "PARTICLE=GEV", value_parser = parse_mass)]
    mass: Vec<(String, f64)>,
    /// In SLHA output, keep the input's decay table of this particle in place of ours; may repeat
    #[arg(long, value_name = "PARTICLE", allow_negative_numbers = true)]
    keep_table: Vec<String>,
    /// List no ratio below X; the total width keeps them
    #[arg(long, value_name = "X", default_value = "1e-9", allow_negative_numbers = true)]
    min_br: f64,
    /// Aim for each ratio to X of itself or to X/1000, whichever is more
    #[arg(long, value_name = "X", default_value = "1e-4", allow_negative_numbers = true)]
    tolerance: f64,
    #[command(flatten)]
    assignments: Assignments,
    #[command(flatten)]
    origin: Origin,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mediators {
    Heavy,
    OffShell,
}

impl Physics {
    pub fn setup<'a>(&self, context: &Context<'a>) -> Result<Setup<'a>> {
        let find = |(name, mass): &(String, f64)| match Particle::find(context.model.catalogue(), name) {
            Ok(particle) => Ok((particle, *mass)),
            Err(error) => Err(Usage(format!("--mass: {error}"))),
        };
        let masses = self.mass.iter().map(find).collect::<Result<_, _>>()?;
        let mut setup = Setup::new(context.model, self.settings(context), masses, &self.assignments, &self.origin)?;
        for name in &self.keep_table {
            let particle = Particle::find(context.model.catalogue(), name);
            setup.keep_table(particle.map_err(|error| Usage(format!("--keep-table: {error}")))?);
        }
        Ok(setup)
    }

    fn settings(&self, Context { model, matches }: &Context) -> Settings {
        let mut settings = Settings::default();
        (settings.qcd, settings.three_body, settings.loops) = (!self.no_qcd, !self.no_three_body, !self.no_loops);
        (settings.finite_widths, settings.zero_widths) = (self.finite_widths, self.zero_widths);
        settings.wording = Wording::Flags;
        (settings.multilim, settings.min_br, settings.tolerance) = (self.multilim, self.min_br, self.tolerance);
        settings.mediators = match self.mediators {
            Mediators::Heavy => decay_engine::Mediators::Heavy,
            Mediators::OffShell => decay_engine::Mediators::OffShell,
        };
        declared_flags::apply(matches, model.catalogue(), &mut settings);
        model.apply_options(matches, &mut settings);
        settings
    }
}

fn parse_mass(text: &str) -> Result<(String, f64), &'static str> {
    parse_assignment(text).map_err(|_| "expected a name or a PDG code and a mass in GeV, such as 5=4.8")
}
