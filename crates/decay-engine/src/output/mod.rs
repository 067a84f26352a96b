//! Decay tables as text: SLHA, JSON, and a table for people. `docs/formats.md` describes each.

mod json;
mod names;
mod slha;
mod table;

use std::fmt::Write;

use self::names::Names;
use crate::{Channel, DecayTable, DecayTables, Mediators, Mixing, Request, Settings, Subject};

/// The program that an output names as its origin.
#[derive(Clone, Copy, Debug)]
pub struct Program {
    /// Its name.
    pub name: &'static str,
    /// Its version.
    pub version: &'static str,
}

/// A result, ready to be written in any format. Each format lists the largest channels first.
pub struct Report<'a> {
    tables: &'a DecayTables,
    names: Names,
    program: Program,
    provenance: String,
    /// The input's tables, if any of them is kept.
    given: String,
    /// The particles whose tables the settings ask to keep.
    asked: Vec<i32>,
    /// The code, the name and the mass of each optional particle that takes part.
    optional: Vec<(i32, &'static str, f64)>,
}

impl<'a> Report<'a> {
    /// `tables` is what [`decays`](crate::decays) gave for this subject and these settings.
    pub fn new(program: Program, subject: Subject, settings: &Settings, tables: &'a DecayTables) -> Self {
        let given = if tables.kept().is_empty() { "" } else { subject.inputs.decay_text() };
        let optional = subject.catalogue.particles.iter().filter(|particle| particle.is_optional);
        let optional = optional.filter_map(|particle| tables.get(subject.inputs.file_code(particle.code)));
        Self {
            tables,
            names: Names::new(subject),
            program,
            provenance: provenance(program, settings),
            given: given.to_owned(),
            asked: settings.kept_tables.iter().map(|code| code.saturating_abs()).collect(),
            optional: optional.map(|table| (table.code, table.name, table.mass)).collect(),
        }
    }

    /// Appends the names of a channel's daughters, with a space before each.
    fn push_daughters(&self, text: &mut String, channel: &Channel) {
        for &code in channel.daughters() {
            text.push(' ');
            text.push_str(self.names.of(code));
        }
    }
}

/// The line by which every format names the program, its version and the options that differ from
/// the defaults, such as `toy 0.1.0 (--no-qcd)`.
pub fn provenance(Program { name, version }: Program, settings: &Settings) -> String {
    let Settings {
        qcd,
        three_body,
        loops,
        ref switches,
        ref requests,
        finite_widths,
        zero_widths,
        mixing,
        mixing_option,
        wording: _,
        multilim,
        mediators,
        conventions,
        ref masses,
        ref kept_tables,
        min_br,
        tolerance,
        simd: _,
        ref further_flags,
        regulators: _,
    } = *settings;
    let default = Settings::default();
    let chosen =
        |all: &[(bool, &'static str)]| all.iter().filter_map(|&(is_set, flag)| is_set.then_some(flag)).collect();
    let mut flags: String = chosen(&[(!qcd, " --no-qcd"), (!three_body, " --no-three-body"), (!loops, " --no-loops")]);
    for &(particle, is_on) in switches {
        flags.extend([if is_on { " --" } else { " --no-" }, particle]);
    }
    flags += &chosen(&[
        (finite_widths, " --finite-widths"),
        (zero_widths && !finite_widths, " --zero-widths"),
        (mediators == Mediators::OffShell, " --mediators off-shell"),
    ]);
    if mixing != Mixing::Auto {
        flags.extend([" --", mixing_option, if mixing == Mixing::Running { " running" } else { " on-shell" }]);
    }
    // `missing` and `none` are each the default of some format, and the tables that are there tell them apart.
    for &(group, _) in requests.iter().filter(|request| request.1 == Request::All) {
        flags.extend([" --", group, "-tables all"]);
    }
    flags.extend(conventions.into_iter().flat_map(|conventions| [" --conventions ", conventions]));
    let numbers = [
        ("multilim", multilim, default.multilim),
        ("min-br", min_br, default.min_br),
        ("tolerance", tolerance, default.tolerance),
    ];
    for (name, value, _) in numbers.into_iter().filter(|(_, value, default)| value != default) {
        let _ = write!(flags, " --{name} {value:?}");
    }
    for code in kept_tables {
        let _ = write!(flags, " --keep-table {code}");
    }
    for (code, mass) in masses {
        let _ = write!(flags, " --mass {code}={mass:?}");
    }
    flags += further_flags;
    format!("{name} {version} ({})", flags.strip_prefix(' ').unwrap_or("default options"))
}

/// The sort is stable, so conjugate channels stay side by side.
fn largest_first(table: &DecayTable) -> Vec<&Channel> {
    let mut channels: Vec<&Channel> = table.channels.iter().collect();
    channels.sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
    channels
}
