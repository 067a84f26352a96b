//! Reading decay tables.

use crate::error::Error;
use crate::line::{Fields, Line};
use crate::number::{parse_float, parse_index, parse_number};
use crate::section::{Kind, Section};

/// A `DECAY` table as a file has it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DecayTable {
    /// The parent's PDG code.
    pub parent: i32,
    /// The total width, in GeV.
    pub width: f64,
    /// The number of the header's line.
    pub line: usize,
    /// In the file's order.
    pub channels: Vec<DecayChannel>,
}

/// One line of a [`DecayTable`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DecayChannel {
    /// The branching ratio.
    pub ratio: f64,
    /// The daughters' PDG codes, in the file's order.
    pub daughters: Vec<i32>,
}

/// A `DECAY` table of a [`Document`](crate::Document), whose lines are parsed only when asked for.
#[derive(Clone, Copy, Debug)]
pub struct DecaySection<'a> {
    parent: i32,
    pub(crate) section: Section<'a>,
}

impl<'a> DecaySection<'a> {
    pub(crate) fn of(section: &Section<'a>) -> Option<Self> {
        let Kind::Decay(Some(parent)) = section.kind else {
            return None;
        };
        Some(Self { parent, section: *section })
    }

    /// The parent's PDG code, which may be negative.
    pub fn parent(&self) -> i32 {
        self.parent
    }

    /// The total width in GeV, unless it is NaN or a word such as `Auto`.
    pub fn width(&self) -> Option<f64> {
        parse_number(self.section.lines().next()?.fields().nth(2)?)
    }

    /// Whether any line gives a channel.
    pub fn has_channels(&self) -> bool {
        self.section.lines().any(|line| line.is_numeric())
    }

    /// The codes of the daughters, channel after channel. This is much faster than [`parse`](Self::parse).
    pub fn daughters(&self) -> impl Iterator<Item = i32> + use<'a> {
        let channels = self.section.lines().skip(1);
        channels.flat_map(|line| line.fields().skip(2).map_while(parse_index))
    }

    /// The whole table.
    pub fn parse(&self) -> Result<DecayTable, Error> {
        DecayTable::parse(&self.section)
    }
}

impl DecayTable {
    /// Lines of free text are passed over.
    pub(crate) fn parse(section: &Section) -> Result<Self, Error> {
        let mut lines = section.lines();
        let header = lines.next().map_or("", |line| line.data());
        let mut fields = Fields(header).skip(1);
        let parent = fields.next().and_then(parse_index);
        let width = fields.next().and_then(parse_float);
        let (parent, width) = parent
            .zip(width)
            .ok_or_else(|| Error::malformed("DECAY", section.line, "a PDG code and a width", header))?;
        let channels = lines.filter(Line::is_numeric).map(|line| {
            DecayChannel::parse(line.fields()).ok_or_else(|| {
                let expected = "a ratio, the number of daughters and their codes";
                let table = format!("DECAY {parent}");
                Error::malformed(&table, line.number, expected, line.data())
            })
        });
        Ok(Self { parent, width, line: section.line, channels: channels.collect::<Result<_, _>>()? })
    }
}

impl DecayChannel {
    pub(crate) fn parse(mut fields: Fields) -> Option<Self> {
        let ratio = parse_float(fields.next()?)?;
        let count = usize::try_from(parse_index(fields.next()?)?).ok()?;
        let daughters: Vec<_> = fields.take(count).map_while(parse_index).collect();
        (daughters.len() == count).then_some(Self { ratio, daughters })
    }
}
