//! What becomes of a given table where we have computed one too.

use std::cell::OnceCell;

use slha_format::{DecaySection, Document};

use super::comparison::{differs, has_round_ratio, is_same};
use super::faults;
use crate::error::Error;
use crate::point::Point;
use crate::tables::{DecayTable, DecayTables};
use crate::{Subject, widths};

/// Programs write longer tables than this, and people shorter ones.
const TYPED_DAUGHTERS: usize = 12;

pub enum Verdict {
    /// It is replaced, as is to be expected.
    Replaced,
    /// It is replaced although the user may miss it, for this reason.
    Lost(String),
    /// It stays, for this reason.
    Kept(String),
    /// It was to stay, and there is none.
    NoneToKeep,
}

pub struct Judge<'a> {
    point: &'a Point<'a>,
    document: &'a Document<'a>,
    /// The codes of the particles that take part, in order. A long table has hundreds to look up.
    known: OnceCell<Vec<i32>>,
    /// The tables with every kind of channel switched on, once they have been needed.
    unrestricted: Option<Option<DecayTables>>,
}

impl<'a> Judge<'a> {
    pub fn new(point: &'a Point<'a>, document: &'a Document<'a>) -> Self {
        Self { point, document, known: OnceCell::new(), unrestricted: None }
    }

    /// `is_asked` if an option asks to keep the given table.
    pub fn verdict(
        &mut self,
        given: Option<DecaySection>,
        ours: &DecayTable,
        is_asked: bool,
    ) -> Result<Verdict, Error> {
        let state = self.point.state(ours.code)?;
        Ok(match given {
            Some(given) if is_asked && !is_same(&given, ours) => self.keep(&given, "as asked".into()),
            _ if is_asked => Verdict::NoneToKeep,
            None => Verdict::Replaced,
            Some(given) if self.point.particle(state).table_group.is_none() => self.judge(&given, ours),
            Some(given) if self.point.inputs.has_table(self.point.particle(state).code) => self.outrank(&given, ours),
            Some(_) => Verdict::Replaced,
        })
    }

    /// The table, as that of the particle if it was given for the antiparticle.
    fn parsed(&self, given: &DecaySection) -> Option<slha_format::DecayTable> {
        let mut table = given.parse().ok()?;
        if table.parent < 0 {
            let daughters = table.channels.iter_mut().flat_map(|channel| &mut channel.daughters);
            for code in daughters.chain([&mut table.parent]) {
                *code =
                    self.point.state(*code).map_or(code.saturating_neg(), |state| self.point.code(state.conjugate()));
            }
        }
        Some(table)
    }

    /// Keeps a table, and adds to the reason what is wrong with it.
    fn keep(&self, given: &DecaySection, reason: String) -> Verdict {
        match given.parse().ok().and_then(|table| faults::find(self.point, &table)) {
            Some(fault) => Verdict::Kept(format!("{reason}, though {}", fault.describe())),
            None => Verdict::Kept(reason),
        }
    }

    /// A table that is computed on request takes the place of the input's. Without that request the input's would
    /// stay, so the user is told where the two differ.
    fn outrank(&self, given: &DecaySection, ours: &DecayTable) -> Verdict {
        if let Some(fault) = faults::of_relied_on(self.point, given) {
            return Verdict::Lost(fault);
        }
        match self.parsed(given) {
            Some(table) if differs(&table, ours, 1.2, 0.9) => {
                Verdict::Lost("the two differ, by over 20% in the width or by over 0.1 in the ratios".into())
            }
            _ => Verdict::Replaced,
        }
    }

    fn judge(&mut self, given: &DecaySection, ours: &DecayTable) -> Verdict {
        let Some(width) = given.width() else { return Verdict::Replaced };
        let (mut daughters, mut has_foreign) = (0, false);
        for code in given.daughters() {
            daughters += 1;
            has_foreign |= self.is_foreign(code);
        }
        let is_missed = width > 0.0 && ours.width == 0.0;
        let is_typed = (1..=TYPED_DAUGHTERS).contains(&daughters) && width > 0.0;
        if !(has_foreign || is_missed || is_typed) || self.is_ours(given, ours) {
            return Verdict::Replaced;
        }
        let would_stay = has_foreign || is_missed;
        let Some(mut table) = self.parsed(given) else {
            return if would_stay { Verdict::Lost(faults::MALFORMED.into()) } else { Verdict::Replaced };
        };
        if let Some(fault) = faults::find(self.point, &table).filter(|fault| fault.is_fatal()) {
            let is_typed = is_typed && table.channels.iter().all(has_round_ratio);
            return if would_stay || is_typed { Verdict::Lost(fault.describe()) } else { Verdict::Replaced };
        }
        table.channels.retain(|channel| channel.ratio != 0.0 && faults::is_allowed(self.point, ours.code, channel));
        let had_channels = !table.channels.is_empty();
        table.channels.retain(|channel| !channel.daughters.iter().any(|&code| self.is_switched_off(code)));
        let mut open = table.channels.iter().flat_map(|channel| &channel.daughters);
        match open.find(|&&code| self.is_foreign(code)) {
            Some(code) => self.keep(given, format!("since we compute no decay to {}", code.unsigned_abs())),
            None if is_missed && (had_channels && table.channels.is_empty() || self.is_stable_by_option(ours)) => {
                Verdict::Lost("an option switches its decays off".into())
            }
            None if is_missed => self.keep(given, "since we find the particle stable and it gives a width".into()),
            None if is_typed && table.channels.iter().all(has_round_ratio) && differs(&table, ours, 10.0, 0.5) => {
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
