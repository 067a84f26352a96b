//! Lists the decays with their diagrams, and the exceptions.

use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Result, ensure};

use crate::variants::with_variants;

/// Lists the decays of a variant whose declaration holds `filter`.
pub fn run(root: &Path, variant: &str, filter: &str) -> Result<()> {
    let text = with_variants(root, |variants, _| match variants.iter().find(|(name, _)| *name == variant) {
        Some((_, model)) => amplitude_lowering::list(model, filter).map_err(|error| vec![error]),
        None => Ok(String::new()),
    })?;
    ensure!(!text.is_empty(), "no decay of the variant `{variant}` holds `{filter}`");
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
