//! `--model`, `--restriction` and `--add`.
//!
//! The other flags follow from the model, so these are picked out of the arguments before the parser is made.

use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use clap::{Arg, ArgAction, Command, value_parser};
use decay_cli::{Diagnostics, Usage};
use decay_loader::Omissions;
use nmssm_decay::{ModelSource, Progress};

#[derive(Default)]
pub struct Choice {
    model: Option<PathBuf>,
    restriction: Option<String>,
    added: Vec<PathBuf>,
    omissions: Omissions,
    /// Whether single channels may be asked for, which must be there even if the tables lack them.
    is_explaining: bool,
}

impl Choice {
    /// An option with no value is left to the parser, which says so.
    pub fn of(arguments: impl Iterator<Item = OsString>) -> Result<Self, Usage> {
        let mut choice = Self::default();
        let mut arguments = arguments.take_while(|argument| argument != "--").peekable();
        while let Some(argument) = arguments.next() {
            let argument = argument.to_string_lossy();
            choice.is_explaining |= argument == "explain" || argument == "plot";
            let (option, attached) = match argument.split_once('=') {
                Some((option, value)) => (option, Some(OsString::from(value))),
                None => (&*argument, None),
            };
            choice.omissions.three_body |= option == "--no-three-body";
            choice.omissions.loops |= option == "--no-loops";
            choice.omissions.qcd |= option == "--no-qcd";
            if !["--model", "--restriction", "--add"].contains(&option) {
                continue;
            }
            let is_value = |next: &OsString| !next.as_encoded_bytes().starts_with(b"-") || next == "-";
            let Some(path) = attached.or_else(|| arguments.next_if(is_value)).filter(|path| !path.is_empty()) else {
                continue;
            };
            if option == "--add" {
                choice.added.push(path.into());
            } else if option == "--restriction" {
                choice.restriction = Some(path.to_string_lossy().into_owned());
            } else if choice.model.replace(path.into()).is_some() {
                return Err(Usage("--model is given twice; join further files to it with --add".to_owned()));
            }
        }
        Ok(choice)
    }

    pub fn read(&self) -> Result<ModelSource, nmssm_decay::Error> {
        let base = match (&self.model, &self.restriction) {
            (None, _) => ModelSource::nmssm(),
            (Some(path), None) => ModelSource::from_path(path)?,
            (Some(path), Some(restriction)) => ModelSource::from_restricted_ufo(path, restriction)?,
        };
        let omissions = if self.is_explaining { Omissions::default() } else { self.omissions };
        self.added.iter().try_fold(base.without(omissions), ModelSource::add_path)
    }

    /// The paths that are given, and the files that were read in those that are folders.
    pub fn files(&self, source: &ModelSource) -> Vec<PathBuf> {
        let (base, added) = source.texts();
        let read = base.into_iter().chain(added).flat_map(|part| part.1).map(|(path, _)| PathBuf::from(path));
        let read = read.chain(self.restriction.iter().map(PathBuf::from));
        self.model.iter().chain(&self.added).cloned().chain(read).collect()
    }
}

/// Makes the parser and the help know these options.
pub fn with_options(command: Command) -> Command {
    let option = |name: &'static str| {
        let option = Arg::new(name).long(name).value_name("PATH").value_parser(value_parser!(PathBuf));
        option.global(true).help_heading("Model")
    };
    let model =
        option("model").help("Use this model in place of the NMSSM: an .amp file, a folder of them, or a UFO model");
    let restriction = Arg::new("restriction").long("restriction").value_name("NAME").requires("model").global(true);
    let restriction = restriction.help("Restrict a UFO model by its restrict_NAME.dat, or by the card at this path");
    let add = option("add").help("Join these declarations to the model; may repeat").action(ArgAction::Append);
    command.args([model, restriction.help_heading("Model"), add])
}

/// A fault in the declarations keeps its lines.
pub fn laid_out(error: nmssm_decay::Error) -> anyhow::Error {
    match error {
        nmssm_decay::Error::Model(faults) => Diagnostics(faults.to_string()).into(),
        other => other.into(),
    }
}

/// A terminal gets a line that counts up. A log gets one line when the derivation is seen to be long.
pub fn show_progress(&Progress { done, total, .. }: &Progress) {
    static IS_TOLD: AtomicBool = AtomicBool::new(false);
    let mut errors = std::io::stderr();
    let _ = match errors.is_terminal() {
        true if done == total => write!(errors, "\r\x1b[K"),
        true => write!(errors, "\rDeriving the model: {done} of {total} decays"),
        false if done == total || IS_TOLD.swap(true, Ordering::Relaxed) => Ok(()),
        false => writeln!(errors, "Deriving the model, which has {total} decays. Later runs take it from the cache"),
    };
}
