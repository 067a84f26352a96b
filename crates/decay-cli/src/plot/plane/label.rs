//! The name of a column as a plane shows it.

use decay_formula::{Dialect, Formula, Name};
use decay_model::Catalogue;
use decay_scan::parts::{Column, FinalState, Measure, Particle, Rate, Selection, Variable, Vocabulary};

use crate::plot::symbols::{channel_symbols, particle_symbol, symbol, variable_label};

/// What an axis or the colour bar says.
pub struct Label {
    pub quantity: String,
    pub unit: String,
    /// Whether such a quantity tends to span decades.
    pub is_wide: bool,
}

pub fn label(vocabulary: &Vocabulary, text: &str) -> Label {
    let catalogue = vocabulary.catalogue;
    let plain = |(quantity, unit)| Label { quantity, unit, is_wide: false };
    let (particle, measure) = match Column::parse(vocabulary, text) {
        Ok(Column::Of(particle, measure)) => (particle, measure),
        Ok(Column::Variable(variable)) => return plain(variable_label(catalogue, &variable)),
        Ok(Column::Rate(rate)) => return plain((rate_symbols(catalogue, &rate), String::new())),
        Ok(Column::Formula(formula)) => {
            let is_mass = |term: &Column| matches!(term, Column::Of(_, Measure::Mass));
            let unit = if formula.is_sum() && formula.terms().iter().all(is_mass) { "GeV" } else { "" };
            return plain((formula_symbols(vocabulary, text), unit.to_owned()));
        }
        _ => return plain((text.to_owned(), String::new())),
    };
    let symbol = particle_symbol(catalogue, particle);
    let wide = |name, unit: &str| Label { quantity: format!("{name}({symbol})"), unit: unit.into(), is_wide: true };
    match measure {
        Measure::Mass => plain(variable_label(catalogue, &Variable::Mass(particle))),
        Measure::Width => wide("Γ", "GeV"),
        Measure::Lifetime => wide("τ", "s"),
        Measure::DecayLength => wide("cτ", "m"),
        Measure::Ratio(wanted) => {
            plain((format!("BR({symbol} → {})", final_symbols(catalogue, &wanted)), String::new()))
        }
        Measure::Leading => plain((format!("leading decay of {symbol}"), String::new())),
        Measure::Fraction(name) => plain((format!("{name} fraction of {symbol}"), String::new())),
    }
}

/// A formula as it was typed, with the symbols of its quantities.
pub fn formula_symbols(vocabulary: &Vocabulary, text: &str) -> String {
    with_symbols(text, Dialect::Quantities, |name| label(vocabulary, name).quantity)
}

fn rate_symbols(catalogue: &Catalogue, rate: &Rate) -> String {
    let parents: Vec<String> = rate.parents.all().map(|parent| selection_symbol(catalogue, parent, true)).collect();
    let counted = |name: &str| match decay_scan::parts::Names::of(catalogue).selection(name) {
        Ok(selection) => format!("n({})", selection_symbol(catalogue, &selection, selection.has_sign())),
        Err(_) => name.to_owned(),
    };
    format!("P({} → {})", parents.join(" "), with_symbols(&rate.condition_text, Dialect::Counts, counted))
}

fn with_symbols(text: &str, dialect: Dialect, symbol: impl Fn(&str) -> String) -> String {
    let Ok(formula) = Formula::parse(text, dialect, |name: Name| Ok::<_, String>(name.span())) else {
        return text.to_owned();
    };
    let operators = |part: &str| {
        let signs = [("<=", "≤"), (">=", "≥"), ("!=", "≠"), ("==", "="), ("**", "^"), ("*", "·"), ("-", "−")];
        signs.into_iter().fold(part.to_owned(), |part, (typed, printed)| part.replace(typed, printed))
    };
    let mut printed = String::new();
    let mut copied = 0;
    for span in formula.terms() {
        printed += &operators(&text[copied..span.start]);
        printed += &symbol(&text[span.clone()]);
        copied = span.end;
    }
    printed + &operators(&text[copied..])
}

fn selection_symbol(catalogue: &Catalogue, selection: &Selection, shows_sign: bool) -> String {
    match (selection.code().and_then(|code| catalogue.state(code)), selection.role()) {
        (Some(state), _) if shows_sign => symbol(catalogue, state),
        (Some(state), _) => symbol(catalogue, state).replace(['+', '−'], "±"),
        (_, Some(role)) if !selection.has_sign() => particle_symbol(catalogue, Particle::Role(role)),
        _ => channel_symbols(catalogue, &selection.word()),
    }
}

fn final_symbols(catalogue: &Catalogue, wanted: &FinalState) -> String {
    let mut daughters = wanted.daughters().to_vec();
    daughters.sort_by_key(|daughter| match daughter.code().and_then(|code| catalogue.state(code)) {
        Some(state) => (!catalogue.is_odd(state), Some(state)),
        None => (daughter.role().is_none(), None),
    });
    let symbols: Vec<String> = daughters.iter().map(|daughter| selection_symbol(catalogue, daughter, true)).collect();
    symbols.join(" ") + wanted.ending()
}
