//! Reads `amplitudes/`.

use std::path::Path;

use amplitude_syntax::{Diagnostic, Model, Source};
use anyhow::{Result, anyhow};

/// Reads every variant and runs a later phase on them. The errors of both show their source lines.
pub fn with_variants<T>(
    root: &Path,
    phase: impl FnOnce(&[(&str, &Model)], &[Source]) -> Result<T, Vec<Diagnostic>>,
) -> Result<T> {
    let sources = amplitude_syntax::read_sources(root, Path::new("amplitudes"))?;
    let run = |models: Vec<(String, Model)>| {
        phase(&models.iter().map(|(name, model)| (name.as_str(), model)).collect::<Vec<_>>(), &sources)
    };
    let result = amplitude_syntax::parse_variants(&sources).and_then(run);
    result.map_err(|errors| anyhow!("{}", amplitude_syntax::render(&sources, &errors).trim_end()))
}
