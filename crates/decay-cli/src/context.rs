//! What every subcommand gets from the command.

use clap::ArgMatches;

use crate::model::Model;

/// What a subcommand needs beside its own arguments.
pub struct Context<'a> {
    pub model: &'a dyn Model,
    /// Those of the innermost subcommand, with the flags that follow from the catalogue.
    pub matches: &'a ArgMatches,
}
