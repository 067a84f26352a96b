//! The decay tables that came with the spectrum, and which of them stay in place of ours.
//!
//! A table stays if it holds physics that the model lacks: a daughter that takes no part, or a width for a
//! particle that we find stable. It does not stay if we computed it, if an option switched its channels
//! off, or if the masses close them.

use std::cell::OnceCell;

use slha_format::{DecayChannel, DecaySection, Document};

use crate::point::Point;
use crate::{DecayTable, DecayTables, Error, Subject, widths};

/// Programs write longer tables than this, and people shorter ones.
const TYPED_DAUGHTERS: usize = 12;

/// What becomes of a given table.
enum Verdict {
    /// It is replaced, as is to be expected.
    Replaced,
    /// It is replaced although the user may miss it, for this reason.
    Lost(String),
    /// It stays, for this reason.
    Kept(String),
}

/// Fills in which of the given tables stay, and the notes on them.
pub fn review(point: &Point, tables: &mut DecayTables) -> Result<(), Error> {
    let asked = &point.settings.kept_tables;
    asked.iter().try_for_each(|&code| point.state(code).map(drop))?;
    let Ok(document) = Document::parse(point.inputs.decay_text()) else { return Ok(()) };
    let mut reviewer = Reviewer { point, document: &document, known: OnceCell::new(), unrestricted: None };
    let (mut kept, mut lost) = (Vec::new(), Vec::new());
    for ours in &tables.tables {
        // An antiparticle's table goes with the particle's.
        let of = |code: i32| document.decay_sections().rfind(|given| given.parent() == code);
        let given = of(ours.code).or_else(|| of(-ours.code));
        let is_asked = asked.iter().any(|code| code.saturating_abs() == ours.code);
        let verdict = match given {
            Some(given) if is_asked && !is_same(&given, ours) => Verdict::Kept("as asked".into()),
            _ if is_asked => Verdict::Lost("the input has none to keep, other than ours".into()),
            // A table that is computed on request takes the place of the input's on that request.
            Some(given) if point.state(ours.code).is_ok_and(|state| point.particle(state).table_group.is_none()) => {
                reviewer.judge(&given, ours)
            }
            _ => Verdict::Replaced,
        };
        match verdict {
            Verdict::Replaced => {}
            Verdict::Lost(reason) => add(&mut lost, reason, ours.name),
            Verdict::Kept(reason) => {
                add(&mut kept, reason, ours.name);
                tables.kept.push(ours.code);
            }
        }
    }
    tables.notes.extend(kept.iter().map(|(reason, names)| {
        format!("SLHA output and param cards keep the input's table of {names} in place of ours, {reason}")
    }));
    tables.passing_notes = lost.len();
    tables
        .notes
        .extend(lost.iter().map(|(reason, names)| format!("Our table of {names} replaces the input's: {reason}")));
    Ok(())
}

/// Adds a particle to those that share a reason.
fn add(groups: &mut Vec<(String, String)>, reason: String, name: &str) {
    match groups.iter_mut().find(|group| group.0 == reason) {
        Some((_, names)) => names.extend([", ", name]),
        None => groups.push((reason, name.to_owned())),
    }
}

/// Whether an earlier run wrote this very table.
fn is_same(given: &DecaySection, ours: &DecayTable) -> bool {
    given.is_signed() && given.width().is_some_and(|width| (width - ours.width).abs() <= 1e-8 * ours.width)
}

struct Reviewer<'a> {
    point: &'a Point<'a>,
    document: &'a Document<'a>,
    /// The codes of the particles that take part, in order. A long table has hundreds to look up.
    known: OnceCell<Vec<i32>>,
    /// The tables with every kind of channel switched on, once they have been needed.
    unrestricted: Option<Option<DecayTables>>,
}

impl Reviewer<'_> {
    fn judge(&mut self, given: &DecaySection, ours: &DecayTable) -> Verdict {
        let Some(width) = given.width() else { return Verdict::Replaced };
        let (mut daughters, mut has_foreign) = (0, false);
        for code in given.daughters() {
            (daughters, has_foreign) = (daughters + 1, has_foreign || self.is_foreign(code));
        }
        let is_missed = width > 0.0 && ours.width == 0.0;
        let is_typed = (1..=TYPED_DAUGHTERS).contains(&daughters) && width > 0.0;
        if !(has_foreign || is_missed || is_typed) || self.is_ours(given, ours) {
            return Verdict::Replaced;
        }
        let Ok(mut table) = given.parse() else {
            return match has_foreign || is_missed {
                true => Verdict::Lost("a line of it is not a ratio, the number of daughters and their codes".into()),
                false => Verdict::Replaced,
            };
        };
        table.channels.retain(|channel| channel.ratio != 0.0);
        let had_channels = !table.channels.is_empty();
        table.channels.retain(|channel| self.is_open(ours.mass, channel));
        let is_closed = had_channels && table.channels.is_empty();
        table.channels.retain(|channel| !channel.daughters.iter().any(|&code| self.is_switched_off(code)));
        let mut open = table.channels.iter().flat_map(|channel| &channel.daughters);
        match open.find(|&&code| self.is_foreign(code)) {
            Some(code) => Verdict::Kept(format!("since we compute no decay to {}", code.unsigned_abs())),
            None if is_missed && is_closed => Verdict::Lost("the masses close all its channels".into()),
            None if is_missed && (had_channels && table.channels.is_empty() || self.is_stable_by_option(ours)) => {
                Verdict::Lost("an option switches its decays off".into())
            }
            None if is_missed => Verdict::Kept("since we find the particle stable and it gives a width".into()),
            None if is_typed && table.channels.iter().all(has_round_ratio) && differs(width, &table.channels, ours) => {
                let option = self.point.settings.wording.either("--keep-table", "the option kept_tables");
                Verdict::Lost(format!("that was far from ours, as if typed in; {option} would keep it"))
            }
            None => Verdict::Replaced,
        }
    }

    /// Whether a program on this engine computed it. The first release did not sign its tables, but gave each
    /// its particle's name under a DCINFO of its own.
    fn is_ours(&self, given: &DecaySection, ours: &DecayTable) -> bool {
        let is_own_info = |info: slha_format::Block| info.entries().any(|entry| entry.comment() == "decay calculator");
        given.is_signed()
            || given.comment() == ours.name
                && self.document.blocks_named("DCINFO").any(is_own_info)
                && !self.document.decay_sections().any(|other| other.comment().ends_with(']'))
    }

    #[inline]
    fn is_foreign(&self, code: i32) -> bool {
        let known = self.known.get_or_init(|| {
            let present = self.point.catalogue.states().filter(|&state| self.point.has(state));
            let mut codes: Vec<_> = present.map(|state| self.point.code(state).saturating_abs()).collect();
            codes.sort_unstable();
            codes
        });
        known.binary_search(&code.saturating_abs()).is_err()
    }

    fn is_switched_off(&self, code: i32) -> bool {
        let state = self.point.catalogue.state(self.point.inputs.canonical_code(code.saturating_abs()));
        let name = state.map(|state| self.point.name(state));
        self.point.settings.switches.iter().rfind(|switch| Some(switch.0) == name).is_some_and(|switch| !switch.1)
    }

    /// A daughter whose mass nobody gives may be light.
    fn is_open(&self, parent_mass: f64, channel: &DecayChannel) -> bool {
        let mass = |code: i32| match self.point.state(code) {
            Ok(state) => self.point.mass(state),
            Err(_) => self.point.inputs.mass(code).unwrap_or(0.0),
        };
        channel.daughters.iter().map(|code| mass(code.saturating_abs())).sum::<f64>() < parent_mass
    }

    /// Whether a particle that we find stable would decay if no option left channels out.
    fn is_stable_by_option(&mut self, ours: &DecayTable) -> bool {
        let Point { catalogue, inputs, settings, .. } = *self.point;
        if settings.three_body && settings.loops && settings.switches.iter().all(|switch| switch.1) {
            return false;
        }
        let tables = self.unrestricted.get_or_insert_with(|| {
            let mut all = settings.clone();
            (all.three_body, all.loops) = (true, true);
            all.switches.retain(|switch| switch.1);
            Point::new(Subject { catalogue, inputs }, &all).and_then(|point| widths::tables(&point)).ok()
        });
        tables.as_ref().and_then(|tables| tables.get(ours.code)).is_some_and(|table| table.width > 0.0)
    }
}

/// People type at most four digits of a ratio, where programs write nine.
fn has_round_ratio(channel: &DecayChannel) -> bool {
    (channel.ratio * 1e4 - (channel.ratio * 1e4).round()).abs() < 1e-9
}

/// Whether the widths are a factor 10 apart, or the ratios have less than half in common.
fn differs(width: f64, channels: &[DecayChannel], ours: &DecayTable) -> bool {
    let shared = |given: &DecayChannel| ours.channel(&given.daughters).map_or(0.0, |own| own.ratio.min(given.ratio));
    !(0.1..10.0).contains(&(width / ours.width)) || channels.iter().map(shared).sum::<f64>() < 0.5
}
