//! Lists the declared decays with their diagrams.

use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Result, ensure};

/// Lists the decays whose declaration holds `filter`.
pub fn run(root: &Path, filter: &str) -> Result<()> {
    let text = crate::with_model(root, |model| {
        let mut text = String::new();
        for (decay, derivation) in model.decays.iter().zip(amplitude_codegen::derive_all(model)?) {
            let name = model.decay_name(decay);
            if name.contains(filter) {
                text += &format!("{name}    {}:{}\n", decay.origin.path, decay.origin.line);
                text.extend(
                    derivation.diagrams.iter().map(|diagram| format!("    {}\n", diagram.tree.describe(model, decay))),
                );
            }
        }
        Ok(text)
    })?;
    ensure!(!text.is_empty(), "no declared decay holds `{filter}`");
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
