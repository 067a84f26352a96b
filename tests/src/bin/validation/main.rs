//! Writes the tables of `docs/validation.md`, or with `--check` fails if they are out of date.

mod classes;
mod comparison;

use std::path::Path;
use std::process::ExitCode;

use crate::comparison::Comparison;

const PAGE: &str = "docs/validation.md";
const COMMAND: &str = "cargo run -p nmssm-decay-tests --bin validation";

/// The page, with new text between the two comments that carry this name.
fn replace(page: &str, name: &str, table: &str) -> Option<String> {
    let (start, end) = (format!("<!-- {name} -->\n"), format!("<!-- end of {name} -->"));
    let (before, rest) = page.split_once(&start)?;
    Some([before, &start, table, &end, rest.split_once(&end)?.1].concat())
}

fn run(is_check: bool) -> Result<(), Box<dyn std::error::Error>> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(PAGE);
    let old = std::fs::read_to_string(&path).map_err(|error| format!("{PAGE}: {error}"))?;
    let mut page = old.clone();
    for (name, table) in Comparison::new().tables() {
        page = replace(&page, name, &table).ok_or(format!("{PAGE} has no place for the table `{name}`"))?;
    }
    if is_check && page != old {
        let new: Vec<_> = page.lines().filter(|line| !old.contains(line)).collect();
        return Err(format!("{PAGE} is out of date: run `{COMMAND}`. It lacks\n{}", new.join("\n")).into());
    }
    if page != old {
        std::fs::write(path, page)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if !arguments.is_empty() && arguments != ["--check"] {
        eprintln!("usage: {COMMAND} [-- --check]");
        return ExitCode::from(2);
    }
    match run(!arguments.is_empty()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
