//! The options that change a result.

use std::collections::BTreeSet;

use anyhow::Result;
use clap::builder::PossibleValue;
use clap::{Arg, ArgAction, Args, Command, ValueEnum};
use decay_engine::{Catalogue, Request, Settings, Wording};
use decay_scan::parts::Particle;

use crate::command::Context;
use crate::messages::Usage;
use crate::setup::{Assignments, Origin, Setup, parse_assignment};

const HEADING: &str = "Physics";
/// An argument with a default, by which a subcommand with these options is known.
pub const ALWAYS_PRESENT: &str = "multilim";
/// The value of `--conventions` that replaces nothing.
const PHYSICAL: &str = "physical";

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
        let chosen = matches.get_one::<String>("conventions");
        let mut declared = model.catalogue().conventions.iter().map(|set| set.name);
        settings.conventions = declared.find(|name| chosen.is_some_and(|chosen| chosen == name));
        for name in optional(model.catalogue()) {
            let given = [true, false].into_iter().filter(|&is_on| matches.get_flag(&switch(name, is_on)));
            settings.switches.extend(given.map(|is_on| (name, is_on)));
        }
        for group in table_groups(model.catalogue()) {
            let request = matches.get_one::<String>(&tables_flag(group)).map(|value| match value.as_str() {
                "missing" => Request::Missing,
                "all" => Request::All,
                _ => Request::None,
            });
            settings.requests.extend(request.map(|request| (group, request)));
        }
        model.apply_options(matches, &mut settings);
        settings
    }
}

/// Adds `--conventions`, two flags for each optional particle, and an option for each group of tables.
pub fn add_declared(command: Command, catalogue: &Catalogue) -> Command {
    let declared = catalogue.conventions.iter().map(|set| PossibleValue::new(set.name).help(set.description));
    let values: Vec<_> =
        [PossibleValue::new(PHYSICAL).help("The spectrum's own")].into_iter().chain(declared).collect();
    let conventions = Arg::new("conventions").long("conventions").value_name("NAME").default_value(PHYSICAL);
    let conventions = conventions.help("A declared set of masses and values").hide(values.len() == 1);
    let flags = optional(catalogue).flat_map(|name| {
        // The parser wants names that live as long as the program.
        let [on, off] = [true, false].map(|is_on| &*switch(name, is_on).leak());
        let flag = |name: &'static str| Arg::new(name).long(name).action(ArgAction::SetTrue);
        [
            flag(on).help(format!("Include decays to and of the {name}, even where the file does not ask for them")),
            flag(off).help(format!("Leave the {name} out, even where the file has it")).conflicts_with(on),
        ]
    });
    let tables = table_groups(catalogue).into_iter().map(|group| {
        let (name, help) = (&*tables_flag(group).leak(), "missing where the output has a copy of the input, else none");
        let option = Arg::new(name).long(name).value_name("WHICH").value_parser(["missing", "all", "none"]);
        option.help(format!("Which of the tables in the group `{group}` to compute [default: {help}]"))
    });
    command.args(
        [conventions.value_parser(values)].into_iter().chain(flags).chain(tables).map(|own| own.help_heading(HEADING)),
    )
}

fn optional(catalogue: &Catalogue) -> impl Iterator<Item = &'static str> {
    catalogue.particles.iter().filter(|particle| particle.is_optional).map(|particle| particle.name)
}

pub fn table_groups(catalogue: &Catalogue) -> BTreeSet<&'static str> {
    catalogue.particles.iter().filter_map(|particle| particle.table_group).collect()
}

fn tables_flag(group: &str) -> String {
    format!("{group}-tables")
}

fn switch(particle: &str, is_on: bool) -> String {
    if is_on { particle.to_owned() } else { format!("no-{particle}") }
}

fn parse_mass(text: &str) -> Result<(String, f64), &'static str> {
    parse_assignment(text).map_err(|_| "expected a name or a PDG code and a mass in GeV, such as 5=4.8")
}
