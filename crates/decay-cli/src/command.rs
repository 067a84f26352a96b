//! The subcommands, put together for one model.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Command, CommandFactory, FromArgMatches, Parser, Subcommand as _};

use crate::context::Context;
use crate::destination::spare;
use crate::interrupt::unless_interrupted;
use crate::layout::Format;
use crate::messages::{Diagnostics, Usage, tell};
use crate::model::Model;
use crate::{batch, cascade, compare, declared_flags, explain, physics, plot, run, scan};

/// Widths and branching ratios of a declared model
#[derive(Parser)]
#[command(after_help = "\
Examples:
  {program} run spectrum.slha -o decays.slha
  {program} scan input.slha --vary NAME=FROM:TO:POINTS -o scan.csv
  {program} explain spectrum.slha PARENT

Exit status: 0 done, 1 an input was refused or an output not written, 2 wrong usage.")]
enum Subcommand {
    Run(run::Arguments),
    Batch(batch::Arguments),
    Scan(scan::Arguments),
    Cascade(cascade::Arguments),
    Compare(compare::Arguments),
    Explain(explain::Arguments),
    Plot(plot::Arguments),
}

/// Reads the process's arguments and does what they ask. Errors go to standard error.
pub fn main(model: impl Model) -> ExitCode {
    main_with(|| Ok(model))
}

/// The same for a model that has to be loaded first, since the flags follow from it.
pub fn main_with<M: Model>(load: impl FnOnce() -> Result<M>) -> ExitCode {
    let outcome = load().and_then(|model| execute(&model));
    // An interrupted run ends by its signal, and not by the errors that follow from that.
    unless_interrupted(|| ());
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    // The reader of a pipe, such as `head`, has all that it wants.
    if error.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    match error.downcast_ref::<Diagnostics>() {
        Some(diagnostics) => diagnostics.tell(),
        None => tell("error", format_args!("{error:#}")),
    }
    ExitCode::from(if error.is::<Usage>() || error.is::<decay_scan::parts::Refusal>() { 2 } else { 1 })
}

fn execute(model: &dyn Model) -> Result<()> {
    let program = model.program();
    let command = complete(Subcommand::command().name(program.name).version(program.version), model);
    let all = model.extend(command).get_matches();
    let matches = std::iter::successors(Some(&all), |outer| Some(outer.subcommand()?.1)).last().unwrap_or(&all);
    if let Ok(Some(output)) = matches.try_get_one::<PathBuf>("output") {
        model.files().iter().try_for_each(|file| spare(output, file))?;
    }
    if let Some((name, matches)) = all.subcommand().filter(|(name, _)| !Subcommand::has_subcommand(name)) {
        return model.execute(name, matches);
    }
    let context = Context { model, matches };
    match Subcommand::from_arg_matches(&all)? {
        Subcommand::Run(arguments) => arguments.execute(&context),
        Subcommand::Batch(arguments) => arguments.execute(&context),
        Subcommand::Scan(arguments) => arguments.execute(&context),
        Subcommand::Cascade(arguments) => arguments.execute(&context),
        Subcommand::Compare(arguments) => arguments.execute(&context),
        Subcommand::Explain(arguments) => arguments.execute(&context),
        Subcommand::Plot(arguments) => arguments.execute(&context),
    }
}

/// Gives a command and all below it the model's name, flags and formats.
fn complete(mut command: Command, model: &dyn Model) -> Command {
    if let Some(help) = command.get_after_help().map(ToString::to_string) {
        command = command.after_help(help.replace("{program}", model.program().name));
    }
    let has = |command: &Command, id: &str| command.get_arguments().any(|argument| argument.get_id() == id);
    if has(&command, physics::ALWAYS_PRESENT) {
        command = model.add_options(declared_flags::add(command, model.catalogue()));
    }
    if has(&command, "format") {
        command = command.mut_arg("format", |format| format.value_parser(Format::names(model)));
    }
    command.mut_subcommands(|inner| complete(inner, model))
}
