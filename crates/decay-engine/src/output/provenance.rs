//! The line that says what computed an output.

use std::fmt::Write;

use crate::options::{Field, Value};
use crate::settings::{Mixing, Request, Settings};

/// The program that an output names as its origin.
#[derive(Clone, Copy, Debug)]
pub struct Program {
    /// Its name.
    pub name: &'static str,
    /// Its version.
    pub version: &'static str,
}

/// The line by which every format names the program, its version and the options that differ from
/// the defaults, such as `toy 0.1.0 (--no-qcd)`.
pub fn provenance(Program { name, version }: Program, settings: &Settings) -> String {
    let mut omissions = String::new();
    let mut choices = String::new();
    let mut numbers = String::new();
    for ((option, field), (_, default)) in settings.common().zip(Settings::default().common()) {
        let flag = option.flag;
        let is_overruled = option.name == "zero_widths" && settings.finite_widths;
        let _ = match field.get() {
            value if value == default.get() || is_overruled => continue,
            Value::Switch(false) => write!(omissions, " --{flag}"),
            Value::Switch(true) => write!(choices, " --{flag}"),
            Value::Word(word) => write!(choices, " --{flag} {word}"),
            Value::Number(number) => write!(numbers, " --{flag} {number:?}"),
        };
    }
    let mut flags = omissions;
    for &(particle, is_on) in &settings.switches {
        flags.extend([if is_on { " --" } else { " --no-" }, particle]);
    }
    flags += &choices;
    if settings.mixing != Mixing::Auto
        && let Value::Word(scheme) = settings.mixing.get()
    {
        flags.extend([" --", settings.mixing_option, " ", scheme]);
    }
    // `missing` and `none` are each the default of some format, and the tables that are there tell them apart.
    for &(group, _) in settings.requests.iter().filter(|request| request.1 == Request::All) {
        flags.extend([" --", group, "-tables all"]);
    }
    flags.extend(settings.conventions.into_iter().flat_map(|conventions| [" --conventions ", conventions]));
    flags += &numbers;
    for code in settings.only.iter().flatten() {
        let _ = write!(flags, " --only {code}");
    }
    for code in &settings.kept_tables {
        let _ = write!(flags, " --keep-table {code}");
    }
    for (code, mass) in &settings.masses {
        let _ = write!(flags, " --mass {code}={mass:?}");
    }
    flags += &settings.further_flags;
    format!("{name} {version} ({})", flags.strip_prefix(' ').unwrap_or("default options"))
}
