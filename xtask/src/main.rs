//! Development tasks: `cargo xtask regen [--check]`, `cargo xtask list [TEXT]` and `cargo xtask new DIR [--nmssm]`.

mod list;
mod new;
mod regen;
mod variants;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use amplitude_syntax::STANDARD;

const USAGE: &str = "\
usage: cargo xtask regen           write the generated code from amplitudes/
       cargo xtask regen --check   fail if it is out of date
       cargo xtask list [TEXT]     list the declared decays with their diagrams; `--variant NAME` may precede TEXT
       cargo xtask new DIR         make a crate with a toy model, to start your own from
       cargo xtask new DIR --nmssm the same with a copy of amplitudes/";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    // Cargo's value at run time comes first, since this binary may have been built in another checkout.
    let root =
        PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into())).join("..");
    let result = match arguments[..] {
        ["regen"] => regen::run(&root, regen::Mode::Write),
        ["regen", "--check"] => regen::run(&root, regen::Mode::Check),
        [] | ["list"] => list::run(&root, STANDARD, ""),
        ["list", "--variant", variant] => list::run(&root, variant, ""),
        ["list", "--variant", variant, text] => list::run(&root, variant, text),
        ["list", text] => list::run(&root, STANDARD, text),
        ["new", folder] if !folder.starts_with('-') => new::run(&root, Path::new(folder), &new::TOY),
        ["new", folder, "--nmssm"] | ["new", "--nmssm", folder] => new::run(&root, Path::new(folder), &new::NMSSM),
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
