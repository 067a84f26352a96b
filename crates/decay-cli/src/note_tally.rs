//! The notes of many points, counted by kind.
//!
//! Two notes are of one kind if they read alike without their numbers and their particles.

use std::collections::{HashMap, HashSet};

use decay_engine::Catalogue;

use crate::messages::tell;

/// Notes of one kind have so many first words in common.
const OPENING: usize = 4;
/// A table can hold any text. Kinds beyond these are only counted.
const MOST_KINDS: usize = 40;

pub struct NoteTally {
    particles: HashSet<&'static str>,
    kinds: Vec<Kind>,
    /// The kind of each wording that has been met.
    known: HashMap<String, usize>,
    points: u64,
    further_notes: u64,
}

struct Kind {
    wording: String,
    first_note: String,
    first_point: String,
    points: u64,
    /// The number of the last point that had it, from 1.
    last_point: u64,
}

impl NoteTally {
    pub fn new(catalogue: &Catalogue) -> Self {
        let particles = catalogue.states_and_conjugates().map(|state| catalogue.name_of(state)).collect();
        Self { particles, kinds: Vec::new(), known: HashMap::new(), points: 0, further_notes: 0 }
    }

    /// Counts one point, which may have no notes.
    pub fn add(&mut self, name: impl Fn() -> String, notes: impl IntoIterator<Item = impl AsRef<str>>) {
        self.points += 1;
        for note in notes {
            let Some(at) = self.kind_of(note.as_ref(), &name) else {
                self.further_notes += 1;
                continue;
            };
            let kind = &mut self.kinds[at];
            if kind.last_point != self.points {
                kind.last_point = self.points;
                kind.points += 1;
            }
        }
    }

    /// Writes a line for each kind, the most frequent first.
    pub fn tell(mut self) {
        self.kinds.sort_by_key(|kind| std::cmp::Reverse(kind.points));
        for Kind { first_note, first_point, points, .. } in &self.kinds {
            tell("note", format_args!("At {points} of {} points, such as {first_point}: {first_note}", self.points));
        }
        if self.further_notes > 0 {
            tell("note", format_args!("There are {} notes of further kinds", self.further_notes));
        }
    }

    fn kind_of(&mut self, note: &str, name: &impl Fn() -> String) -> Option<usize> {
        let wording = self.wording(note);
        if let Some(&at) = self.known.get(&wording) {
            return Some(at);
        }
        let alike = self.kinds.iter().position(|kind| read_alike(&kind.wording, &wording));
        let at = alike.unwrap_or(self.kinds.len());
        if at == MOST_KINDS {
            return None;
        }
        if alike.is_none() {
            let first_note = note.to_owned();
            self.kinds.push(Kind {
                wording: wording.clone(),
                first_note,
                first_point: name(),
                points: 0,
                last_point: 0,
            });
        }
        self.known.insert(wording, at);
        Some(at)
    }

    /// The words that are neither numbers nor particles.
    fn wording(&self, note: &str) -> String {
        let words = note.split(' ').map(|word| word.trim_matches([',', ';', ':', '.', '(', ')']));
        let is_plain = |word: &&str| {
            word.contains(char::is_alphabetic) && !word.contains(char::is_numeric) && !self.particles.contains(word)
        };
        words.filter(is_plain).collect::<Vec<_>>().join(" ")
    }
}

/// Whether they open alike, and the longer has four fifths of the words of the shorter. That leaves room for a plural
/// or a further clause.
fn read_alike(a: &str, b: &str) -> bool {
    let mut both = [a, b].map(|wording| wording.split(' ').collect::<Vec<_>>());
    both.sort_by_key(Vec::len);
    let [shorter, longer] = both;
    let shared = shorter.iter().filter(|word| longer.contains(word)).count();
    shorter.iter().take(OPENING).eq(longer.iter().take(OPENING)) && 5 * shared >= 4 * shorter.len()
}
