//! The flags of the options that the engine declares for every front end.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};
use decay_engine::Settings;
use decay_engine::options::{Common, Field, Value};

use crate::declared_flags::HEADING;

/// The default settings, with what those flags change.
pub struct CommonFlags(pub Settings);

impl Args for CommonFlags {
    fn augment_args(command: Command) -> Command {
        let flags: Vec<Arg> = Settings::default().common().map(|(option, default)| flag(option, default)).collect();
        command.args(flags)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

fn flag(option: &Common, default: &dyn Field) -> Arg {
    let flag = Arg::new(option.name).long(option.flag).help_heading(HEADING);
    match default.get() {
        Value::Switch(_) if option.name == "zero_widths" => {
            flag.help(option.help).action(ArgAction::SetTrue).conflicts_with("finite_widths")
        }
        Value::Switch(_) => flag.help(option.help).action(ArgAction::SetTrue),
        Value::Word(word) => {
            flag.help(option.help).value_name("RULE").value_parser(default.words().to_vec()).default_value(word)
        }
        Value::Number(number) => {
            let shown = if number < 0.01 { format!("{number:e}") } else { number.to_string() };
            let flag = flag.help(format!("{} [default: {shown}]", option.help)).value_name("X");
            flag.value_parser(value_parser!(f64)).allow_negative_numbers(true)
        }
    }
}

impl FromArgMatches for CommonFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(Settings::default());
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for (option, field) in self.0.common_mut() {
            let given = match field.get() {
                Value::Switch(default) => matches.get_flag(option.name).then_some(Value::Switch(!default)),
                Value::Number(_) => matches.get_one(option.name).copied().map(Value::Number),
                Value::Word(_) => matches.get_one::<String>(option.name).map(|word| Value::Word(word)),
            };
            if given.is_some_and(|value| !field.set(value)) {
                return Err(clap::Error::new(clap::error::ErrorKind::InvalidValue));
            }
        }
        Ok(())
    }
}
