//! A model's declarations, as a list for people.

use amplitude_algebra::one_loop::{Mechanism, OneLoop};
use amplitude_algebra::{Patterns, derive};
use amplitude_syntax::{Diagnostic, Model, Views};

use crate::context::source;

/// The decays whose declaration holds `filter`, each with its diagrams, and then the exceptions.
pub fn list(model: &Model, filter: &str) -> Result<String, Diagnostic> {
    let views = Views::new(model);
    let mut patterns = Patterns::default();
    let mut one_loop = OneLoop::new(model);
    let mut text = String::new();
    for decay in &model.decays {
        let name = model.decay_name(decay);
        if !name.contains(filter) {
            continue;
        }
        let induced = match decay.is_loop && decay.is_tentative {
            true => one_loop.induced_if_any(decay).unwrap_or(None),
            false => decay.is_loop.then(|| one_loop.induced(decay)).transpose()?,
        };
        if decay.is_loop && decay.is_tentative && induced.is_none() {
            continue;
        }
        text += &format!("{name}    {}\n", source(&decay.origin));
        let derivation = derive(views.of(decay.scheme), decay, &mut patterns)?;
        if derivation.is_too_long {
            text += "    left out for its long square, unless a `decay` declares it\n";
        }
        for diagram in derivation.diagrams {
            text += &format!("    {}\n", diagram.tree.describe(model, decay));
        }
        if let Some(induced) = induced {
            let is_mixing = matches!(induced.mechanism, Mechanism::Mixing);
            text.extend(induced.loops.iter().map(|own| format!("    {}\n", own.describe(model, is_mixing))));
        }
    }
    for exception in &model.exceptions {
        let heading = format!("except {} decays: {}", exception.decays.len(), exception.reason);
        let heading = format!("{heading}    {}\n", source(&exception.origin));
        let named: Vec<_> = exception.decays.iter().filter(|name| name.contains(filter)).collect();
        if filter.is_empty() {
            text += &heading;
        } else if !named.is_empty() {
            text += &heading;
            text.extend(named.iter().map(|name| format!("    {name}\n")));
        }
    }
    Ok(text)
}
