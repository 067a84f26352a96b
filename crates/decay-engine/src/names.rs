//! Particles by the names that people type. Codes are the catalogue's.

use std::fmt;

use decay_model::{Catalogue, Particle, State};

/// A name that means nothing here. Its message suggests the nearest that does, or else lists them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownName(String);

impl UnknownName {
    /// `kind` is what the text should have named, such as "particle".
    pub fn new<'a>(kind: &str, text: &str, known: impl Iterator<Item = &'a str>) -> Self {
        const MOST_LISTED: usize = 60;
        let known: Vec<&str> = known.collect();
        let likeness = |name: &str| strsim::normalized_damerau_levenshtein(&name.to_lowercase(), &text.to_lowercase());
        let nearest = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        Self(match nearest.filter(|name| likeness(name) >= 0.5) {
            Some(name) => format!("there is no {kind} `{text}`; did you mean `{name}`?"),
            None if known.is_empty() => format!("there is no {kind} `{text}`, nor any other"),
            None if known.len() > MOST_LISTED => {
                format!("there is no {kind} `{text}`; the names are {} and more", known[..MOST_LISTED].join(" "))
            }
            None => format!("there is no {kind} `{text}`; the names are {}", known.join(" ")),
        })
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for UnknownName {}

/// The particles' names, then the antiparticles', then the aliases.
pub fn all(catalogue: &Catalogue) -> impl Iterator<Item = &'static str> + use<> {
    let particles = catalogue.particles.iter();
    let conjugates = particles.clone().filter(|particle| !particle.state.is_self_conjugate);
    let names = particles.clone().map(|particle| particle.name).chain(conjugates.map(|particle| particle.anti_name));
    names.chain(particles.flat_map(|particle| particle.labels.aliases.iter().copied()))
}

/// As [`find`], but gives the signed code, or a suggestion.
pub fn code(catalogue: &Catalogue, text: &str) -> Result<i32, UnknownName> {
    let state = find(catalogue, text).ok_or_else(|| UnknownName::new("particle", text, all(catalogue)))?;
    Ok(catalogue.code(state))
}

/// The state with this name or alias. With no sign it means the particle; `+` and `-` give the charge; and `bar`, `*`
/// or `~` after it, or `anti` before it, the antiparticle. Letter case and underscores count only where they decide.
pub fn find(catalogue: &Catalogue, text: &str) -> Option<State> {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        text.bytes().filter(|&letter| letter != b'_').map(|letter| letter.to_ascii_lowercase())
    }
    let text = text.trim();
    let search = |is_same: fn(&str, &str) -> bool| {
        let as_it_stands = |text: &str| catalogue.particles.iter().find_map(|particle| named(particle, text, is_same));
        let conjugate = || {
            let suffixed = ["bar", "*", "~"].into_iter().find_map(|mark| text.strip_suffix(mark));
            let stem = suffixed.or_else(|| Some(text.strip_prefix("anti")?.trim_start_matches('-')))?;
            Some(as_it_stands(stem)?.conjugate())
        };
        as_it_stands(text).or_else(conjugate)
    };
    let own_name = catalogue.states_and_conjugates().find(|&state| catalogue.name_of(state) == text);
    own_name.or_else(|| search(|a, b| a == b)).or_else(|| search(|a, b| letters(a).eq(letters(b))))
}

/// An alias that ends in a sign is never used without one.
fn named(particle: &Particle, text: &str, is_same: fn(&str, &str) -> bool) -> Option<State> {
    let (stem, sign) = split_sign(text);
    let is_alias = |alias: &&str| {
        let (own_stem, own_sign) = split_sign(alias);
        is_same(own_stem, stem) && (own_sign == 0 || sign != 0)
    };
    if is_same(split_sign(particle.name).0, stem) || particle.labels.aliases.iter().any(is_alias) {
        let has_sign = sign == 0 || particle.charge.abs() == 3;
        return has_sign.then(|| particle.state.conjugate_if(sign * particle.charge < 0));
    }
    is_same(particle.anti_name, text).then(|| particle.state.conjugate())
}

fn split_sign(text: &str) -> (&str, i32) {
    let signed = |mark: char, sign: i32| Some((text.strip_suffix(mark)?, sign));
    signed('+', 1).or_else(|| signed('-', -1)).unwrap_or((text, 0))
}

/// A name or a generic name, apart from the sign, star or bar that ends it.
pub fn split_mark(name: &str) -> (&str, &str) {
    name.split_at(name.strip_suffix("bar").unwrap_or_else(|| name.trim_end_matches(['+', '-', '*'])).len())
}

/// The name, or what the state shares with other light flavours, such as `qbar`.
pub fn generic(catalogue: &Catalogue, state: State) -> String {
    let name = catalogue.name_of(state);
    match catalogue.particle(state).labels.generic {
        "" => name.to_owned(),
        generic => format!("{generic}{}", split_mark(name).1),
    }
}
