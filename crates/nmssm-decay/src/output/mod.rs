//! Decay tables as text: SLHA, JSON, and a table for people. `docs/formats.md` describes each.

mod json;
mod names;
mod slha;
mod table;

use std::fmt::Write;

use self::names::Names;
use crate::{Channel, Conventions, DecayTable, DecayTables, Mediators, Options, Spectrum};

const PROGRAM: &str = "nmssm-decay";
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A result, ready to be written in any format. Each format lists the largest channels first.
///
/// ```
/// use nmssm_decay::{Options, Spectrum, decays, output::Report};
///
/// # let text = include_str!("../../../../examples/mssm.slha");
/// let (spectrum, options) = (Spectrum::from_slha(text)?, Options::default());
/// let tables = decays(&spectrum, &options)?;
/// assert!(Report::new(&spectrum, &options, &tables).slha().starts_with("BLOCK DCINFO"));
/// # Ok::<(), nmssm_decay::Error>(())
/// ```
pub struct Report<'a> {
    tables: &'a DecayTables,
    names: Names,
    provenance: String,
}

impl<'a> Report<'a> {
    /// `tables` is what [`decays`](crate::decays) gave for this spectrum and these options.
    pub fn new(spectrum: &Spectrum, options: &Options, tables: &'a DecayTables) -> Self {
        Self { tables, names: Names::new(spectrum), provenance: provenance(options) }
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
/// the defaults, such as `nmssm-decay 0.1.0 (--no-qcd)`.
pub fn provenance(options: &Options) -> String {
    let Options {
        qcd,
        three_body,
        loops,
        gravitino,
        finite_widths,
        multilim,
        mediators,
        conventions,
        ref masses,
        min_br,
        tolerance,
        simd: _,
    } = *options;
    let default = Options::default();
    let switches = [
        (!qcd, " --no-qcd"),
        (!three_body, " --no-three-body"),
        (!loops, " --no-loops"),
        (gravitino, " --gravitino"),
        (finite_widths, " --finite-widths"),
        (mediators == Mediators::OffShell, " --mediators off-shell"),
        (conventions == Conventions::Nmsdecay, " --conventions nmsdecay"),
    ];
    let mut flags: String = switches.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)).collect();
    let numbers = [
        ("multilim", multilim, default.multilim),
        ("min-br", min_br, default.min_br),
        ("tolerance", tolerance, default.tolerance),
    ];
    for (name, value, _) in numbers.into_iter().filter(|(_, value, default)| value != default) {
        let _ = write!(flags, " --{name} {value:?}");
    }
    for (code, mass) in masses {
        let _ = write!(flags, " --mass {code}={mass:?}");
    }
    format!("{PROGRAM} {VERSION} ({})", flags.strip_prefix(' ').unwrap_or("default options"))
}

/// The sort is stable, so conjugate channels stay side by side.
fn largest_first(table: &DecayTable) -> Vec<&Channel> {
    let mut channels: Vec<&Channel> = table.channels.iter().collect();
    channels.sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
    channels
}
