//! Particles as the user names them.

use nmssm_decay::{DecayTable, DecayTables, Error, Spectrum, particle_code, particle_name, particle_names};

use crate::messages::Usage;

/// The spectrum's own code for a name or a PDG code. A name without its charge, such as `stau1`,
/// means the particle with the positive code.
pub fn code(spectrum: &Spectrum, text: &str) -> Result<i32, Usage> {
    if let Ok(code) = text.parse() {
        return Ok(code);
    }
    let is_unsigned_name = |(name, code): &(&str, i32)| *code > 0 && unsigned(name).eq_ignore_ascii_case(text);
    let canonical = particle_code(text).or_else(|| Some(particle_names().find(is_unsigned_name)?.1));
    let unknown = || unknown("particle", text, particle_names().map(|(name, _)| name));
    canonical.map(|code| spectrum.file_code(code)).ok_or_else(unknown)
}

pub fn codes(spectrum: &Spectrum, texts: &[String]) -> Result<Vec<i32>, Usage> {
    texts.iter().map(|text| code(spectrum, text)).collect()
}

/// The name for one of the spectrum's own codes.
pub fn name(spectrum: &Spectrum, code: i32) -> &'static str {
    particle_name(spectrum.canonical_code(code)).unwrap_or("?")
}

/// The table of a sparticle, which also serves its antiparticle.
pub fn table(tables: &DecayTables, code: i32) -> Result<&DecayTable, Error> {
    let is_sparticle = code.unsigned_abs() > 1_000_000;
    let error = if is_sparticle { Error::UnknownParticle(code) } else { Error::NoSparticle(code) };
    tables.get(code.saturating_abs()).ok_or(error)
}

/// The error for a mistyped name, with the nearest of the known ones, or else all of them.
pub fn unknown<'a>(kind: &str, text: &str, known: impl Iterator<Item = &'a str>) -> Usage {
    let known: Vec<&str> = known.collect();
    let likeness = |name: &str| strsim::normalized_damerau_levenshtein(&name.to_lowercase(), &text.to_lowercase());
    let nearest = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    Usage(match nearest.filter(|name| likeness(name) >= 0.5) {
        Some(name) => format!("there is no {kind} `{text}`; did you mean `{name}`?"),
        None => format!("there is no {kind} `{text}`; the names are {}", known.join(" ")),
    })
}

fn unsigned(name: &str) -> &str {
    name.trim_end_matches(['+', '-'])
}
