//! The name of a column as a plane shows it.

use decay_model::Catalogue;
use decay_scan::parts::{Column, FinalState, Measure, Particle, Variable};

use crate::model::Model;
use crate::plot::symbols::{particle_symbol, symbols, variable_label};
use crate::setup::variable;

/// What an axis or the colour bar says.
pub struct Label {
    pub quantity: String,
    pub unit: String,
    /// Whether such a quantity tends to span decades.
    pub is_wide: bool,
}

pub fn label(model: &dyn Model, text: &str) -> Label {
    let catalogue = model.catalogue();
    let plain = |(quantity, unit)| Label { quantity, unit, is_wide: false };
    let Ok(Column::Of(code, measure)) = Column::parse(catalogue, model.fractions(), text) else {
        let known = variable(model, text).map(|variable| variable_label(catalogue, &variable));
        return plain(known.unwrap_or_else(|_| (text.to_owned(), String::new())));
    };
    let particle = particle_symbol(catalogue, Particle::Named(code));
    let wide = |name, unit: &str| Label { quantity: format!("{name}({particle})"), unit: unit.into(), is_wide: true };
    match measure {
        Measure::Mass => plain(variable_label(catalogue, &Variable::Mass(Particle::Named(code)))),
        Measure::Width => wide("Γ", "GeV"),
        Measure::Lifetime => wide("τ", "s"),
        Measure::DecayLength => wide("cτ", "m"),
        Measure::Ratio(wanted) => {
            plain((format!("BR({particle} → {})", final_symbols(catalogue, &wanted)), String::new()))
        }
        Measure::Leading => plain((format!("leading decay of {particle}"), String::new())),
        Measure::Fraction(name) => plain((format!("{name} fraction of {particle}"), String::new())),
    }
}

fn final_symbols(catalogue: &Catalogue, wanted: &FinalState) -> String {
    let mut states: Vec<_> = wanted.daughters().filter_map(|code| catalogue.state(code)).collect();
    states.sort_by_key(|&state| (!catalogue.is_odd(state), state));
    symbols(catalogue, &states) + wanted.ending()
}
