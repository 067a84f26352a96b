//! Restriction cards, which MadGraph uses to simplify a model.

use std::collections::HashMap;
use std::path::Path;

use itertools::Itertools;
use slha_format::Document;

use crate::error::{Place, Result, excerpt};
use crate::files::{Files, read_text};
use crate::formula::Formula;

/// What a card writes for a 0 or a 1 that is to stay free.
const NEARLY: [(f64, f64); 2] = [(0.000001e-99, 0.0), (9.999999e-1, 1.0)];

/// The text of the model's `restrict_NAME.dat`, or else of the file at this path.
pub fn find(files: &Files, name: &str) -> Result<(String, Place)> {
    let own = [format!("restrict_{name}.dat"), name.to_owned()].into_iter().filter(|file| file.ends_with(".dat"));
    if let Some(found) = own.into_iter().find_map(|file| Some((files.get(&file)?.to_owned(), files.place(&file)))) {
        return Ok(found);
    }
    if Path::new(name).exists() {
        return Ok((read_text(Path::new(name))?, Place::file(name)));
    }
    let known = files.restrictions().map(excerpt).join(", ");
    let choices = if known.is_empty() { "the model has none".into() } else { format!("the model has {known}") };
    Err(files.place(&format!("restrict_{name}.dat")).error(format!("no such restriction card: {choices}")))
}

pub struct Restriction<'a> {
    card: Document<'a>,
    place: Place,
    /// The first parameter of each block with each size, by the bits of that size.
    first: HashMap<(String, u64), Formula>,
}

/// What a restriction makes of an entry of the param card.
pub enum Verdict {
    /// It stays an input, with this default.
    Free(f64),
    /// It is 0 or 1, or equal or opposite to an earlier entry of its block.
    Fixed(Formula),
}

impl<'a> Restriction<'a> {
    pub fn new(text: &'a str, place: Place) -> Result<Self> {
        let card = Document::parse(text).map_err(|error| place.error(error.to_string()))?;
        Ok(Self { card, place, first: HashMap::new() })
    }

    /// `input` makes the parameter's own name as a formula, from its default.
    pub fn apply(
        &mut self,
        block: &str,
        keys: &[i32],
        default: f64,
        input: impl Fn(f64) -> Formula,
    ) -> Result<Verdict> {
        let given = match (block, keys) {
            ("DECAY", [code]) => {
                self.card.decay_sections().rfind(|table| table.parent() == *code).and_then(|t| t.width())
            }
            _ => self.card.number(block, keys, 1.0).map_err(|fault| self.place.error(fault))?,
        };
        let Some(value) = given.filter(|value| value.is_finite()) else { return Ok(Verdict::Free(default)) };
        if let Some((_, meant)) = NEARLY.into_iter().find(|nearly| nearly.0 == value) {
            return Ok(Verdict::Free(meant));
        }
        if value == 0.0 || value == 1.0 {
            return Ok(Verdict::Fixed(Formula::number(value)));
        }
        let sign = Formula::number(value.signum());
        let key = (block.to_owned(), value.abs().to_bits());
        if let Some(size) = self.first.get(&key).filter(|_| block != "DECAY") {
            return Ok(Verdict::Fixed(size.clone().times(&sign)));
        }
        self.first.insert(key, input(value).times(&sign));
        Ok(Verdict::Free(value))
    }
}
