//! The `nmssm-decay` command.

mod batch;
mod compare;
mod destination;
mod explain;
mod messages;
mod particles;
mod physics;
mod plot;
mod run;
mod source;
mod spectrum;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;

use self::messages::{Usage, tell};

/// Widths and branching ratios of all sparticles in the NMSSM and the MSSM
#[derive(Parser)]
#[command(name = "nmssm-decay", version, after_help = AFTER_HELP)]
enum Command {
    Run(run::Arguments),
    Batch(batch::Arguments),
    Compare(compare::Arguments),
    Spectrum(spectrum::Arguments),
    Explain(explain::Arguments),
    Plot(plot::Arguments),
}

const AFTER_HELP: &str = "\
Examples:
  nmssm-decay run spectrum.slha -o decays.slha
  nmssm-decay batch scan/ --out-dir decays/ --summary scan.parquet
  nmssm-decay compare decays.slha nmsdecay.slha
  nmssm-decay spectrum input.slha
  nmssm-decay explain spectrum.slha neutralino2 neutralino1 e- e+
  nmssm-decay plot spectrum spectrum.slha -o spectrum.svg

Exit status: 0 done, 1 an input was refused or an output not written, 2 wrong usage.";

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Run(arguments) => arguments.execute(),
        Command::Batch(arguments) => arguments.execute(),
        Command::Compare(arguments) => arguments.execute(),
        Command::Spectrum(arguments) => arguments.execute(),
        Command::Explain(arguments) => arguments.execute(),
        Command::Plot(arguments) => arguments.execute(),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    // The reader of a pipe, such as `head`, has all that it wants.
    if error.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    tell("error", format_args!("{error:#}"));
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}
