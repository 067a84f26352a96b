//! The options that follow from a model's declarations.

use std::collections::BTreeSet;

use clap::builder::PossibleValue;
use clap::{Arg, ArgAction, ArgMatches, Command};
use decay_engine::options::{Field, Value};
use decay_engine::{Catalogue, Request, Settings};

pub const HEADING: &str = "Physics";
/// The value of `--conventions` that replaces nothing.
const PHYSICAL: &str = "physical";

/// Adds `--conventions`, two flags for each optional particle, and an option for each group of tables.
pub fn add(command: Command, catalogue: &Catalogue) -> Command {
    let declared = catalogue.conventions.iter().map(|set| PossibleValue::new(set.name).help(set.description));
    let values: Vec<_> =
        [PossibleValue::new(PHYSICAL).help("The spectrum's own")].into_iter().chain(declared).collect();
    let conventions = Arg::new("conventions").long("conventions").value_name("NAME").default_value(PHYSICAL);
    let conventions = conventions.help("A declared set of masses and values").hide(values.len() == 1);
    let flags = optional(catalogue).flat_map(|name| {
        let [on, off] = [true, false].map(|is_on| switch(name, is_on));
        let is_taken = [&on, &off].into_iter().any(|flag| is_taken(&command, flag));
        let longs = if is_taken { [format!("with-{name}"), format!("without-{name}")] } else { [on, off] };
        // The parser wants names that live as long as the program.
        let [on, off] = [true, false].map(|is_on| &*switch_id(name, is_on).leak());
        let longs = longs.map(|long| &*long.leak());
        let flag = |id: &'static str| Arg::new(id).long(longs[usize::from(id == off)]).action(ArgAction::SetTrue);
        [
            flag(on).help(format!("Include decays to and of the {name}, even where the file does not ask for them")),
            flag(off).help(format!("Leave the {name} out, even where the file has it")).conflicts_with(on),
        ]
    });
    let flags: Vec<Arg> = flags.collect();
    let tables = table_groups(catalogue).into_iter().map(|group| {
        let (name, help) = (&*tables_flag(group).leak(), "missing where the output has a copy of the input, else none");
        let option = Arg::new(name).long(name).value_name("WHICH").value_parser(Request::None.words().to_vec());
        option.help(format!("Which of the tables in the group `{group}` to compute [default: {help}]"))
    });
    command.args(
        [conventions.value_parser(values)].into_iter().chain(flags).chain(tables).map(|own| own.help_heading(HEADING)),
    )
}

/// Puts the values of those options into the settings.
pub fn apply(matches: &ArgMatches, catalogue: &Catalogue, settings: &mut Settings) {
    let chosen = matches.get_one::<String>("conventions");
    let mut declared = catalogue.conventions.iter().map(|set| set.name);
    settings.conventions = declared.find(|name| chosen.is_some_and(|chosen| chosen == name));
    for name in optional(catalogue) {
        let given = [true, false].into_iter().filter(|&is_on| matches.get_flag(&switch_id(name, is_on)));
        settings.switches.extend(given.map(|is_on| (name, is_on)));
    }
    for group in table_groups(catalogue) {
        let mut request = Request::None;
        if matches.get_one::<String>(&tables_flag(group)).is_some_and(|word| request.set(Value::Word(word))) {
            settings.requests.push((group, request));
        }
    }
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

/// Whether the command has this flag, or gets it later.
fn is_taken(command: &Command, flag: &str) -> bool {
    ["help", "version", "conventions", "model", "add"].contains(&flag)
        || command.get_arguments().any(|argument| argument.get_long() == Some(flag))
}

/// No other argument has such an id.
fn switch_id(particle: &str, is_on: bool) -> String {
    format!("{particle}={is_on}")
}

fn switch(particle: &str, is_on: bool) -> String {
    if is_on { particle.to_owned() } else { format!("no-{particle}") }
}
