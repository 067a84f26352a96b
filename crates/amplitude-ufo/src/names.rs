//! Names that the amplitude language takes, as near to the model's own as can be.

use std::collections::HashSet;

/// What a formula or a vertex would read as something else.
const RESERVED: &str = "_ I pi gamma5 P_L P_R left right value value_12 value_13 value_14 rule width loop_ratio quark_ratio qcd loops parent parents";
/// What a list of particles would.
const KEYWORDS: &str = "any anti via decay vertex because emission abstract as async await become box break const \
    continue crate do dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return Self self static struct super trait true try type typeof unsafe unsized use virtual where while yield";

/// The names that are taken. Particles and parameters share them.
pub struct Names(HashSet<String>);

impl Names {
    pub fn new() -> Names {
        Names(RESERVED.split(' ').map(str::to_owned).collect())
    }

    pub fn parameter(&mut self, name: &str) -> String {
        self.first_free(spelled_out(name))
    }

    /// `W+` becomes `W` if that is free, and else `Wp`.
    pub fn particle(&mut self, name: &str) -> String {
        let is_keyword = |name: &str| KEYWORDS.split_whitespace().any(|keyword| keyword == name);
        let stem =
            spelled_out(name.strip_suffix(['+', '-']).filter(|stem| !stem.ends_with(['+', '-'])).unwrap_or(name));
        let choice = if self.0.contains(&stem) { spelled_out(name) } else { stem };
        self.first_free(if is_keyword(&choice) { choice + "_" } else { choice })
    }

    fn first_free(&mut self, name: String) -> String {
        let free = match self.0.contains(&name) {
            false => name,
            true if !self.0.contains(&format!("{name}_")) => format!("{name}_"),
            true => return self.first_free(format!("{name}_{}", self.0.len())),
        };
        self.0.insert(free.clone());
        free
    }
}

pub fn is_plain(name: &str) -> bool {
    spelled_out(name) == name
}

fn spelled_out(name: &str) -> String {
    const MAX_LENGTH: usize = 64;
    let letter = |c: char| match c {
        '+' => 'p',
        '-' => 'm',
        '~' => 'x',
        _ if c.is_ascii_alphanumeric() => c,
        _ => '_',
    };
    let start = if name.starts_with(|c: char| !c.is_ascii_digit()) { "" } else { "x" };
    start.chars().chain(name.chars().take(MAX_LENGTH).map(letter)).collect()
}

/// Every name in a formula that is not that of a function.
pub fn used_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split_inclusive(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let names = words.filter(|word| !word.ends_with('('));
    names.map(|word| word.trim_end_matches(|c: char| !c.is_ascii_alphanumeric() && c != '_'))
}
