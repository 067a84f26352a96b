//! Makes a crate for a model of the user's own, with the command line of `decay-cli`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

/// What the new model starts from.
pub struct Start {
    /// The folder that becomes `amplitudes/`, and the file that becomes `example.slha`, from the checkout's root.
    sources: [&'static str; 2],
    crates: &'static [&'static str],
    /// The argument of `decay_cli::main`.
    model: &'static str,
    examples: &'static [&'static str],
}

pub const TOY: Start = Start {
    sources: ["xtask/template/amplitudes", "xtask/template/example.slha"],
    crates: &["decay-cli", "decay-model"],
    model: "declared",
    examples: &[
        "explain example.slha chi2 chi1 e- e+",
        "scan example.slha --vary chi2=110:380:28 --vary y2=0.01:1:9:log -o plane.csv",
        "plot plane plane.csv --x chi2 --y y2 --lifetime chi2 -o plane.png",
    ],
};

pub const NMSSM: Start = Start {
    sources: ["amplitudes", "examples/input.slha"],
    crates: &["decay-cli", "decay-model", "nmssm-decay-cli"],
    model: "nmssm_decay_cli::Nmssm::with(declared)",
    examples: &[
        "explain example.slha neutralino2",
        "scan example.slha --vary M1=100:400:7 --vary M2=300:900:5 -o plane.csv",
        "plot plane plane.csv --x M1 --y M2 --lifetime chargino2 -o plane.png",
    ],
};

const BUILD_SCRIPT: &str = r#"fn main() -> Result<(), amplitude_codegen::BuildError> {
    amplitude_codegen::build_script("amplitudes")
}
"#;

const MAIN: &str = r#"include!(concat!(env!("OUT_DIR"), "/generated.rs"));

fn main() -> std::process::ExitCode {
    let (name, version) = (env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION"));
    let declared = decay_cli::Declared { name, version, catalogue: &generated::STANDARD };
    decay_cli::main({model})
}
"#;

pub fn run(root: &Path, folder: &Path, start: &Start) -> Result<()> {
    let is_free = folder.read_dir().map_or_else(|_| !folder.exists(), |mut entries| entries.next().is_none());
    ensure!(is_free, "{} is there already; name a new or an empty folder", folder.display());
    let name = package_name(folder)?;
    for (path, content) in files(&root.canonicalize()?, &name, start)? {
        let path = folder.join(path);
        let written = fs::create_dir_all(path.parent().unwrap_or(folder)).and_then(|()| fs::write(&path, content));
        written.with_context(|| format!("cannot write {}", path.display()))?;
    }
    eprintln!(
        "Made the crate {name}. Next:\n  cd {}\n  cargo run -- run example.slha --format table",
        folder.display()
    );
    Ok(())
}

/// The folder's name, as far as cargo allows it for a package and its program.
fn package_name(folder: &Path) -> Result<String> {
    let folder = std::path::absolute(folder)?;
    let own = folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = own.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let name = name.collect::<Vec<_>>().join("-");
    let is_reserved = ["build", "deps", "examples", "incremental", "test"].contains(&name.as_str());
    let is_allowed = name.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_reserved;
    Ok(if is_allowed { name } else { format!("model-{name}").trim_end_matches('-').to_owned() })
}

fn files(root: &Path, name: &str, start: &Start) -> Result<Vec<(PathBuf, String)>> {
    let read = |path: PathBuf| fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()));
    let dependency = |name: &str| format!("{name} = {{ path = {:?} }}", root.join("crates").join(name));
    let dependencies: Vec<String> = start.crates.iter().copied().map(dependency).collect();
    let examples: Vec<String> = start.examples.iter().map(|example| format!("cargo run -- {example}")).collect();
    let filled = |template: &str| {
        (template.replace("{name}", name).replace("{model}", start.model).replace("{examples}", &examples.join("\n")))
            .replace("{dependencies}", &dependencies.join("\n"))
            .replace("{generator}", &dependency("amplitude-codegen"))
            .replace("{root}", &root.to_string_lossy())
    };
    let [amplitudes, example] = start.sources.map(|path| root.join(path));
    let mut files = vec![
        ("Cargo.toml".into(), filled(include_str!("../template/manifest.toml"))),
        // The versions with which the checkout is tested.
        ("Cargo.lock".into(), read(root.join("Cargo.lock"))?),
        ("README.md".into(), filled(include_str!("../template/README.md"))),
        (".gitignore".into(), "/target\n".to_owned()),
        ("build.rs".into(), BUILD_SCRIPT.to_owned()),
        ("src/main.rs".into(), filled(MAIN)),
        ("example.slha".into(), read(example)?),
    ];
    for path in amplitude_codegen::files_below(&amplitudes, Path::new(""))? {
        files.push((Path::new("amplitudes").join(&path), read(amplitudes.join(path))?));
    }
    Ok(files)
}
