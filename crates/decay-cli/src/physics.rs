//! The options that change a result.

use anyhow::Result;
use clap::Args;
use decay_engine::{Settings, Wording};
use decay_scan::parts::{Changes, Particle};

use crate::common_flags::CommonFlags;
use crate::context::Context;
use crate::declared_flags::{self, HEADING};
use crate::messages::Usage;
use crate::setup::{Assignments, Origin, Setup, parse_assignment, vocabulary};

/// An argument by which a subcommand with these options is known.
pub const ALWAYS_PRESENT: &str = "multilim";

#[derive(Args)]
#[command(next_help_heading = HEADING)]
pub struct Physics {
    #[command(flatten)]
    common: CommonFlags,
    /// Override a kinematic mass, by name or PDG code, after the conventions, with a number or a formula such as
    /// 'mass(P)+0.3'; may repeat
    #[arg(long, value_name = "PARTICLE=GEV", value_parser = parse_mass)]
    mass: Vec<(String, String)>,
    /// In SLHA output, keep the input's decay table of this particle in place of ours; may repeat
    #[arg(long, value_name = "PARTICLE", allow_negative_numbers = true)]
    keep_table: Vec<String>,
    #[command(flatten)]
    assignments: Assignments,
    #[command(flatten)]
    origin: Origin,
}

impl Physics {
    pub fn setup<'a>(&self, context: &Context<'a>) -> Result<Setup<'a>> {
        self.setup_for(context, &[])
    }

    /// For a subcommand that is going to vary these names. The formulas may have free ones among them.
    pub fn setup_for<'a>(&self, context: &Context<'a>, varied: &[String]) -> Result<Setup<'a>> {
        let mut vocabulary = vocabulary(context.model);
        for name in varied {
            vocabulary.admit(name, self.assignments.formulas().chain(self.mass.iter().map(|mass| mass.1.as_str())));
        }
        let mut changes = Changes::default();
        for (name, formula) in &self.mass {
            changes.set_mass(&vocabulary, name, formula).map_err(|error| Usage(format!("--mass: {error}")))?;
        }
        self.assignments.add_to(&mut changes, &vocabulary)?;
        let mut setup = Setup::new(context.model, vocabulary, self.settings(context), changes, &self.origin)?;
        for name in &self.keep_table {
            let particle = Particle::find(context.model.catalogue(), name);
            setup.keep_table(particle.map_err(|error| Usage(format!("--keep-table: {error}")))?);
        }
        Ok(setup)
    }

    fn settings(&self, Context { model, matches }: &Context) -> Settings {
        let mut settings = self.common.0.clone();
        settings.wording = Wording::Flags;
        declared_flags::apply(matches, model.catalogue(), &mut settings);
        model.apply_options(matches, &mut settings);
        settings
    }
}

fn parse_mass(text: &str) -> Result<(String, String), &'static str> {
    parse_assignment(text).map_err(|_| "expected a name or a PDG code and a mass in GeV, such as 5=4.8")
}
