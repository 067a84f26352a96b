//! The usual symbols of particles, as labels for [`Svg::text`](super::svg::Svg::text).

use super::svg::HIGH_TILDE;

/// How much a symbol tells apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Exact,
    /// The first two generations are q and ℓ, and every neutrino is ν.
    LightFlavoursMerged,
    /// A particle also stands for its antiparticle.
    Level,
}

/// The stem of a name, its letter, and the letter that it shares with other light flavours.
const LETTERS: [(&str, &str, &str); 18] = [
    ("d", "d", "q"),
    ("u", "u", "q"),
    ("s", "s", "q"),
    ("c", "c", "q"),
    ("down", "d", "q"),
    ("up", "u", "q"),
    ("strange", "s", "q"),
    ("charm", "c", "q"),
    ("bottom", "b", "b"),
    ("top", "t", "t"),
    ("e", "e", "ℓ"),
    ("electron", "e", "ℓ"),
    ("mu", "μ", "ℓ"),
    ("muon", "μ", "ℓ"),
    ("tau", "τ", "τ"),
    ("nu", "ν", "ν"),
    ("pi", "π", "π"),
    ("eta", "η", "η"),
];

const TILDE: char = '\u{303}';
const BAR: char = '\u{304}';

/// The symbol for a name such as `stop1*`. A name that is not known here stands for itself.
pub fn symbol(name: &str, detail: Detail) -> String {
    let (name, is_barred) = name.strip_suffix("bar").map_or((name, false), |name| (name, true));
    let (name, mark) = name.split_at(name.trim_end_matches(['+', '-', '*']).len());
    let numbered = || name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (stem, index) = name.split_once('_').unwrap_or_else(numbered);
    let index = match (stem, detail) {
        ("nu", Detail::LightFlavoursMerged) => "",
        _ => letter(index, detail).unwrap_or(index),
    };
    let mut above = match (detail, stem) {
        (_, "neutralino") => "0".to_owned(),
        (Detail::Level, "chargino" | "H") if !mark.is_empty() => "±".to_owned(),
        (Detail::Level, _) => String::new(),
        _ => mark.replace('-', "−"),
    };
    let below = if index == "0" { "" } else { index };
    above.insert_str(0, if index == "0" { index } else { "" });
    let mut symbol = base(stem, detail);
    symbol.extend(is_barred.then_some(BAR));
    for (script, text) in [('^', above.as_str()), ('_', below)].into_iter().filter(|(_, text)| !text.is_empty()) {
        symbol += &format!("{script}{{{text}}}");
    }
    symbol
}

pub fn symbols(names: impl IntoIterator<Item = &'static str>, detail: Detail) -> String {
    names.into_iter().map(|name| symbol(name, detail)).collect::<Vec<_>>().join(" ")
}

fn base(stem: &str, detail: Detail) -> String {
    let partner = match stem {
        "gluon" => return "g".to_owned(),
        "photon" => return "γ".to_owned(),
        "gluino" => Some("g"),
        "gravitino" => Some("G"),
        "neutralino" | "chargino" => Some("χ"),
        _ => stem.strip_prefix('s').and_then(|partner| letter(partner, detail)),
    };
    match partner {
        Some("ℓ") => format!("ℓ^{{{HIGH_TILDE}}}"),
        Some(partner) => format!("{partner}{TILDE}"),
        None => letter(stem, detail).unwrap_or(stem).to_owned(),
    }
}

fn letter(stem: &str, detail: Detail) -> Option<&'static str> {
    let &(_, own, shared) = LETTERS.iter().find(|entry| entry.0 == stem)?;
    Some(if detail == Detail::Exact { own } else { shared })
}

#[test]
fn particles_have_their_usual_symbols() {
    let exact = ["neutralino2", "chargino1-", "stop1*", "snu_tau", "nu_mubar", "smuon_R+", "pi0", "H2", "sbar"];
    assert_eq!(symbols(exact, Detail::Exact), "χ̃^{0}_{2} χ̃^{−}_{1} t̃^{*}_{1} ν̃_{τ} ν̄_{μ} μ̃^{+}_{R} π^{0} H_{2} s̄");
    assert_eq!(symbols(["scharm_L", "dbar", "mu+", "nu_tau"], Detail::LightFlavoursMerged), "q̃_{L} q̄ ℓ^{+} ν");
    assert_eq!(symbols(["H+", "stau1-", "snu_e"], Detail::Level), "H^{±} τ̃_{1} ν̃_{ℓ}");
}
