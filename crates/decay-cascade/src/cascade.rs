//! The particles that some parents lead to, each with its channels.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::standard;
use crate::tables::{Table, Tables};

/// ħc in GeV m.
const HBAR_C: f64 = 1.973_269_804e-16;
/// No spectrum comes near this many decays in a row. It keeps every walk well within the stack.
const MOST_STEPS: usize = 100;
/// Ratios whose sum is further from 1 than this are worth a note.
const TOLERATED_SUM: f64 = 1e-3;

/// Where a cascade stops, beside stable particles and those that a detector [sees](standard::is_seen).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Ends {
    /// A particle whose cτ exceeds this many metres is not followed.
    pub max_ctau: Option<f64>,
    /// Nor are those with these signed codes, unless they are parents.
    pub particles: Vec<i32>,
}

/// A particle of a cascade.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Particle {
    /// Its signed PDG code.
    pub code: i32,
    /// Whether the cascade ends with it.
    pub is_final: bool,
}

/// All that can become of some parents.
#[derive(Clone, Debug, Default)]
pub struct Cascade {
    /// Each comes after all its daughters.
    pub(crate) nodes: Vec<Node>,
    pub(crate) parents: Vec<usize>,
    /// The daughters of all channels, end to end, as positions in `nodes`.
    daughters: Vec<usize>,
    notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub code: i32,
    /// The ratios, which sum to 1, and the places of the daughters. A final particle has none.
    channels: Vec<(f64, Range<usize>)>,
    /// The greatest number of decays in a row, from this one on.
    steps: usize,
}

impl Node {
    fn end(code: i32) -> Self {
        Self { code, channels: Vec::new(), steps: 0 }
    }

    pub fn particle(&self) -> Particle {
        Particle { code: self.code, is_final: self.channels.is_empty() }
    }
}

impl Cascade {
    /// Follows these parents, by their signed codes. A table whose ratios do not sum to 1 is scaled, as an event generator
    /// would.
    pub fn new(tables: &dyn Tables, parents: &[i32], ends: &Ends) -> Result<Self, Error> {
        let cascade = Self::default();
        let mut builder = Builder { tables, ends, cascade, positions: FxHashMap::default(), path: Vec::new() };
        for &parent in parents {
            let position = builder.parent(parent)?;
            builder.cascade.parents.push(position);
        }
        Ok(builder.cascade)
    }

    /// Every particle that can appear.
    pub fn particles(&self) -> impl Iterator<Item = Particle> {
        self.nodes.iter().map(Node::particle)
    }

    /// The parents, in the order in which they were given.
    pub fn parents(&self) -> impl Iterator<Item = Particle> {
        self.parents.iter().map(|&parent| self.nodes[parent].particle())
    }

    /// What had to be mended in the tables, one sentence each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The ratio and the daughters of each of a node's channels.
    pub(crate) fn channels<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = (f64, &'a [usize])> {
        node.channels.iter().map(|(ratio, places)| (*ratio, &self.daughters[places.clone()]))
    }
}

struct Builder<'a> {
    tables: &'a dyn Tables,
    ends: &'a Ends,
    cascade: Cascade,
    positions: FxHashMap<i32, usize>,
    /// The particles whose daughters are being followed.
    path: Vec<i32>,
}

impl Builder<'_> {
    /// A parent decays even if the cascade would end with it as a daughter.
    fn parent(&mut self, code: i32) -> Result<usize, Error> {
        let code = self.signed(code);
        if self.is_end(code) { self.follow(code) } else { self.daughter(code) }
    }

    #[inline]
    fn daughter(&mut self, code: i32) -> Result<usize, Error> {
        match self.positions.get(&code) {
            Some(&position) => Ok(position),
            None => self.new_daughter(code),
        }
    }

    fn new_daughter(&mut self, code: i32) -> Result<usize, Error> {
        let position = match self.signed(code) {
            signed if signed != code => self.daughter(signed)?,
            _ if self.is_end(code) => self.push(Node::end(code)),
            _ => self.follow(code)?,
        };
        self.positions.insert(code, position);
        Ok(position)
    }

    fn follow(&mut self, code: i32) -> Result<usize, Error> {
        const TOO_LONG: Error = Error::TooLarge("a chain has over 100 decays in a row");
        if let Some(start) = self.path.iter().position(|&own| own == code) {
            let cycle = self.path[start..].iter().chain([&code]);
            return Err(Error::Cyclic(cycle.map(|&own| self.tables.name(own)).collect()));
        }
        if self.path.len() > MOST_STEPS {
            return Err(TOO_LONG);
        }
        let Some(table) = self.decays(code)? else { return Ok(self.push(Node::end(code))) };
        self.path.push(code);
        let mut daughters = Vec::with_capacity(table.daughters.len());
        for (codes, _) in table.channels() {
            for &daughter in codes {
                daughters.push(self.daughter(daughter)?);
            }
        }
        self.path.pop();
        let steps = daughters.iter().map(|&daughter| self.cascade.nodes[daughter].steps + 1).max().unwrap_or(0);
        if steps > MOST_STEPS {
            return Err(TOO_LONG);
        }
        let mut end = self.cascade.daughters.len();
        self.cascade.daughters.extend(daughters);
        let mut channels = table.channels;
        for (_, places) in &mut channels {
            *places = end..end + places.len();
            end = places.end;
        }
        Ok(self.push(Node { code, channels, steps }))
    }

    fn push(&mut self, node: Node) -> usize {
        self.cascade.nodes.push(node);
        self.cascade.nodes.len() - 1
    }

    /// A particle that is its own antiparticle has no minus, whatever a table writes.
    fn signed(&self, code: i32) -> i32 {
        if code < 0 { self.tables.conjugate(code.saturating_abs()) } else { code }
    }

    fn is_end(&self, code: i32) -> bool {
        standard::is_seen(code) || self.ends.particles.contains(&code)
    }

    /// The table with ratios that sum to 1, or none if the particle is stable or flies too far.
    fn decays(&mut self, code: i32) -> Result<Option<Table>, Error> {
        let tables = self.tables;
        let name = || tables.name(code.saturating_abs());
        let bad = |reason: String| Error::BadTable { particle: name(), reason };
        let Some(mut table) = self.table(code).map_err(bad)? else { return Ok(None) };
        let width = table.width;
        if width < 0.0 || (width.is_nan() && self.ends.max_ctau.is_some()) {
            return Err(bad(format!("its width is {width}")));
        }
        if width == 0.0 || self.ends.max_ctau.is_some_and(|most| HBAR_C / width > most) {
            return Ok(None);
        }
        if table.channels.iter().any(|(ratio, _)| *ratio < 0.0) {
            self.note(format!("The cascade leaves out the negative ratios of {}", name()));
        }
        table.channels.retain(|(ratio, _)| *ratio > 0.0 || ratio.is_nan());
        if table.channels().any(|(daughters, _)| daughters.is_empty() || daughters.contains(&0)) {
            return Err(bad("a channel has no daughters, or one with the code 0".into()));
        }
        let sum = table.channels.iter().fold(0.0, |sum, (ratio, _)| sum + ratio);
        if !sum.is_normal() {
            return Err(bad(format!("it has a width, and its ratios sum to {sum}")));
        }
        if (sum - 1.0).abs() > TOLERATED_SUM {
            self.note(format!("The ratios of {} sum to {sum:.4}, and the cascade scales them to 1", name()));
        }
        table.channels.iter_mut().for_each(|(ratio, _)| *ratio /= sum);
        Ok(Some(table))
    }

    /// The particle's own table, or else its antiparticle's conjugated, or else the standard one.
    fn table(&self, code: i32) -> Result<Option<Table>, String> {
        if let Some(own) = self.tables.table(code)? {
            return Ok(Some(own));
        }
        let mirrored = match self.tables.table(code.saturating_neg())? {
            Some(table) => Some(table),
            None if code > 0 => return Ok(standard::table(code)),
            None => standard::table(code.saturating_neg()),
        };
        // `daughter` takes the minus off a particle that has no antiparticle.
        Ok(mirrored.map(|table| table.renumbered(i32::saturating_neg)))
    }

    fn note(&mut self, note: String) {
        const MOST_NOTES: usize = 10;
        if self.cascade.notes.len() < MOST_NOTES && !self.cascade.notes.contains(&note) {
            self.cascade.notes.push(note);
        }
    }
}
