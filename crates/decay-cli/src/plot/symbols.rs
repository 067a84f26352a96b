//! The symbols of particles and parameters, as labels for [`Svg::text`](super::svg::Svg::text).

use decay_engine::names::{self, split_mark};
use decay_engine::{Catalogue, Role};
use decay_model::State;
use decay_scan::parts::{Particle, Variable};

use super::svg::{BAR, TILDE};

/// Words that are written as one letter.
const LETTERS: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ \
    pi π rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Lambda Λ Sigma Σ Phi Φ Psi Ψ Omega Ω ell ℓ";

pub fn symbol(catalogue: &Catalogue, state: State) -> String {
    let (stem, mark) = split_mark(catalogue.name_of(state));
    let declared = catalogue.particle(state).labels.symbol;
    typeset(if declared.is_empty() { stem } else { declared }, mark)
}

/// For a particle and its antiparticle at once, and for all its light flavours if `is_generic`.
pub fn level_symbol(catalogue: &Catalogue, state: State, is_generic: bool) -> String {
    let particle = catalogue.particle(state);
    let (stem, mark) = split_mark(particle.name);
    let choices = [if is_generic { particle.labels.generic } else { "" }, particle.labels.symbol, stem];
    typeset(choices.into_iter().find(|text| !text.is_empty()).unwrap_or(stem), if mark == "+" { "±" } else { "" })
}

/// For words that are particles' names or generic names, such as `parent q qbar + c.c.`.
pub fn channel_symbols(catalogue: &Catalogue, label: &str) -> String {
    let word = |word: &str| match (names::find(catalogue, word), split_mark(word)) {
        (Some(state), _) if catalogue.name_of(state) == word => symbol(catalogue, state),
        (_, ("", _)) => word.to_owned(),
        (_, ("l", mark)) => typeset("ell", mark),
        _ if word.parse::<i32>().is_ok() => word.to_owned(),
        (_, (stem, mark)) => typeset(stem, mark),
    };
    label.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// The quantity and the unit for an axis.
pub fn variable_label(catalogue: &Catalogue, variable: &Variable) -> (String, String) {
    match variable {
        Variable::Named(parameter) => {
            let symbol = parameter.symbol.map_or_else(|| parameter_symbol(&parameter.name), str::to_owned);
            let unit = parameter.unit.split_once('^').map(|(unit, power)| format!("{unit}^{{{power}}}"));
            (symbol, unit.as_deref().unwrap_or(parameter.unit).replace('-', "−"))
        }
        Variable::Entry(entry) => (entry.to_string(), String::new()),
        Variable::Free(name) => (name.clone(), String::new()),
        Variable::Mass(particle) => (format!("m({})", particle_symbol(catalogue, *particle)), "GeV".to_owned()),
    }
}

pub fn particle_symbol(catalogue: &Catalogue, particle: Particle) -> String {
    let code = match particle {
        Particle::Role(Role::StandardScalar) => return "h_{SM}".to_owned(),
        Particle::Role(role) => return role.name().to_owned(),
        Particle::Named(code) | Particle::Numbered(code) => code.saturating_abs(),
    };
    catalogue.state(code).map_or_else(|| code.to_string(), |state| symbol(catalogue, state))
}

/// A short name such as `mQ3` is a letter with a subscript.
fn parameter_symbol(name: &str) -> String {
    let is_short = name.is_ascii() && (2..=3).contains(&name.len()) && !name.contains('_') && letter(name) == name;
    if is_short { format!("{}_{{{}}}", &name[..1], &name[1..]) } else { typeset(name, "") }
}

/// `text` is `~base^above_below`, of which only the base is needed. Digits that end it count as `_below`, and Greek
/// words as letters. `mark` ends the name: `bar` goes over the base, and any other above.
fn typeset(text: &str, mark: &str) -> String {
    let (text, has_tilde) = text.strip_prefix('~').map_or((text, false), |text| (text, true));
    let numbered = || match text.trim_end_matches(|c: char| c.is_ascii_digit()).len() {
        length if length > 0 && !text.contains('^') => text.split_at(length),
        _ => (text, ""),
    };
    let (text, below) = text.split_once('_').unwrap_or_else(numbered);
    let (base, above) = text.split_once('^').unwrap_or((text, ""));
    let mut symbol = letter(base).to_owned();
    for accent in [has_tilde.then_some(TILDE), (mark == "bar").then_some(BAR)].into_iter().flatten() {
        symbol += &format!("^{{{accent}}}");
    }
    let above = format!("{above}{}", if mark == "bar" { "" } else { mark }).replace('-', "−");
    for (script, text) in [('^', above.as_str()), ('_', letter(below))].into_iter().filter(|own| !own.1.is_empty()) {
        symbol += &format!("{script}{{{text}}}");
    }
    symbol
}

fn letter(word: &str) -> &str {
    let mut words = LETTERS.split(' ');
    std::iter::from_fn(|| words.next().zip(words.next())).find(|pair| pair.0 == word).map_or(word, |pair| pair.1)
}

#[test]
fn symbols_are_set_as_in_print() {
    let cases = [
        ("~chi^0_2", "", "χ^{˜}^{0}_{2}"),
        ("~mu_R", "-", "μ^{˜}^{−}_{R}"),
        ("~t_1", "*", "t^{˜}^{*}_{1}"),
        ("nu_mu", "bar", "ν^{¯}_{μ}"),
        ("phi2", "", "φ_{2}"),
        ("pi^0", "", "π^{0}"),
        ("heavy", "+", "heavy^{+}"),
    ];
    cases.into_iter().for_each(|(text, mark, label)| assert_eq!(typeset(text, mark), label));
    assert_eq!(["mQ3", "A_lambda", "mu", "kappa"].map(parameter_symbol), ["m_{Q3}", "A_{λ}", "μ", "κ"]);
}
