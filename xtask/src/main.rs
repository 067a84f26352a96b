//! Development tasks: `cargo xtask regen [--check]` and `cargo xtask list [TEXT]`.

mod list;
mod regen;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use amplitude_syntax::{Diagnostic, Model, Source};
use anyhow::{Context, Result, anyhow};

const USAGE: &str = "\
usage: cargo xtask regen           write the generated code from amplitudes/
       cargo xtask regen --check   fail if it is out of date
       cargo xtask list [TEXT]     list the declared decays with their diagrams";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    // Cargo's value at run time comes first, since this binary may have been built in another checkout.
    let root =
        PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into())).join("..");
    let result = match arguments[..] {
        ["regen"] => regen::run(&root, regen::Mode::Write),
        ["regen", "--check"] => regen::run(&root, regen::Mode::Check),
        [] | ["list"] => list::run(&root, ""),
        ["list", text] => list::run(&root, text),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    result.map_or_else(
        |error| {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// Reads `amplitudes/` and runs a later phase on it. The errors of both show their source lines.
fn with_model<T>(root: &Path, phase: impl FnOnce(&Model) -> Result<T, Vec<Diagnostic>>) -> Result<T> {
    let mut paths = files(root, Path::new("amplitudes"))?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "amp"));
    // The model comes first, so that the other files may use its parameters.
    paths.sort_by_key(|path| !path.starts_with("amplitudes/model"));
    let read = |path: &PathBuf| {
        let text =
            std::fs::read_to_string(root.join(path)).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(Source {
            path: path.to_string_lossy().replace('\\', "/"),
            text: text.trim_start_matches('\u{feff}').to_owned(),
        })
    };
    let sources = paths.iter().map(read).collect::<Result<Vec<_>>>()?;
    amplitude_syntax::parse(&sources)
        .and_then(|model| phase(&model))
        .map_err(|errors| anyhow!("{}", amplitude_syntax::render(&sources, &errors).trim_end()))
}

/// The files below `root`/`folder`, sorted, as paths from `root`.
fn files(root: &Path, folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(root.join(folder)).with_context(|| format!("cannot read {}", folder.display()))? {
        let path = folder.join(entry?.file_name());
        if root.join(&path).is_dir() { found.extend(files(root, &path)?) } else { found.push(path) }
    }
    found.sort();
    Ok(found)
}
