//! The edits that make a copy of the input a whole card of its model.

use decay_model::{Catalogue, Source};
use slha_format::{Document, Edits, Writer};

/// A mass that agrees to this part is left as it was written.
const ROUNDING: f64 = 1e-8;

/// Brings the masses that are formulas up to date, and adds each `assumed` entry that the input lacks.
pub fn complete(catalogue: &Catalogue, masses: &[(i32, &str, f64)], input: &Document, edits: &mut Edits) {
    for &(code, name, mass) in masses {
        let listed = input.number("MASS", &[code], 1.0).ok().flatten();
        let is_read = assumed(catalogue).any(|entry| (entry.block, entry.keys) == ("MASS", &[code][..]));
        let is_needed = listed.map_or(is_read || mass != 0.0, |listed| (listed - mass).abs() > ROUNDING * mass.abs());
        if is_needed {
            edits.set("MASS", code, |writer| writer.entry(&[code], mass, name));
        }
    }
    let mut added = Vec::new();
    for Assumed { name, block, keys, value } in assumed(catalogue) {
        let is_done = block == "MASS" && masses.iter().any(|mass| keys == [mass.0]) || added.contains(&(block, keys));
        // An edit joins the copies of a block, which may be at different scales.
        let is_single = input.blocks_named(block).count() < 2;
        if block != "DECAY" && !is_done && is_single && input.number(block, keys, 1.0) == Ok(None) {
            edits.set_at(block, keys, |writer| writer.entry(keys, value, name));
            added.push((block, keys));
        }
    }
}

/// The code, the name and the value of each `assumed` width for which the input has no number.
pub fn lacking_widths(catalogue: &Catalogue, input: &Document) -> Vec<(i32, &'static str, f64)> {
    let lacks = |code: i32| !input.decay_sections().any(|table| table.parent() == code && table.width().is_some());
    let width = |entry: Assumed| match (entry.block, entry.keys) {
        ("DECAY", &[code]) if lacks(code) => Some((code, entry.name, entry.value)),
        _ => None,
    };
    assumed(catalogue).filter_map(width).collect()
}

/// Whether the model's input is a param card, as an imported one's is.
pub fn is_param_card(catalogue: &Catalogue) -> bool {
    assumed(catalogue).next().is_some()
}

/// MadGraph refuses an index that a block has twice. So the notes are comments, and one entry of DCINFO points to them.
/// It comes last, since a later run keeps the comments that follow a block's entries.
pub fn write_notes(writer: &mut Writer, notes: &[&str]) {
    notes.iter().for_each(|note| writer.comment(&format!("Note: {note}")));
    if !notes.is_empty() {
        writer.text_entry(3, "Read the notes above", "");
    }
}

struct Assumed {
    name: &'static str,
    block: &'static str,
    keys: &'static [i32],
    value: f64,
}

fn assumed(catalogue: &Catalogue) -> impl Iterator<Item = Assumed> {
    catalogue.quantities.iter().filter(|own| own.is_assumed && own.shape.is_empty()).filter_map(|quantity| {
        let (Source::Block(block, keys) | Source::ComplexBlock(block, keys)) = quantity.source else { return None };
        Some(Assumed { name: quantity.name, block, keys, value: quantity.default? })
    })
}
