//! Lists the decays with their diagrams, and the exceptions.

use std::io::{ErrorKind, Write};
use std::path::Path;

use amplitude_algebra::one_loop::{Mechanism, OneLoop};
use amplitude_syntax::Origin;
use anyhow::{Result, ensure};

/// Lists the decays of a variant whose declaration holds `filter`.
pub fn run(root: &Path, variant: &str, filter: &str) -> Result<()> {
    let text = crate::with_variants(root, |variants| {
        let Some((_, model)) = variants.iter().find(|(name, _)| *name == variant) else { return Ok(String::new()) };
        let (mut text, mut one_loop) = (String::new(), OneLoop::new(model));
        for (decay, derivation) in model.decays.iter().zip(amplitude_codegen::derive_all(model)?) {
            let name = model.decay_name(decay);
            if name.contains(filter) {
                text += &format!("{name}    {}:{}\n", decay.origin.path, decay.origin.line);
                let mut diagrams: Vec<String> =
                    derivation.diagrams.iter().map(|diagram| diagram.tree.describe(model, decay)).collect();
                if decay.is_loop {
                    let induced = one_loop.induced(decay).map_err(|error| vec![error])?;
                    let is_mixing = matches!(induced.mechanism, Mechanism::Mixing);
                    diagrams.extend(induced.loops.iter().map(|one| one.describe(model, is_mixing)));
                }
                text.extend(diagrams.iter().map(|diagram| format!("    {diagram}\n")));
            }
        }
        for exception in &model.exceptions {
            let (Origin { path, line, .. }, count) = (&exception.origin, exception.decays.len());
            let named: Vec<_> = exception.decays.iter().filter(|name| name.contains(filter)).collect();
            if filter.is_empty() || !named.is_empty() {
                text += &format!("except {count} decays: {}    {path}:{line}\n", exception.reason);
                text.extend(named.iter().filter(|_| !filter.is_empty()).map(|name| format!("    {name}\n")));
            }
        }
        Ok(text)
    })?;
    ensure!(!text.is_empty(), "no decay of the variant `{variant}` holds `{filter}`");
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
