//! The amplitude language: what it accepts, how it refuses the rest, and the code that it generates.
//!
//! Each file of `pass/` and `fail/` is read after `model.amp`. In `fail/`, each paragraph is a case of its own.

mod library;
mod loaded;
mod run_time;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use amplitude_syntax::{Model, Source, parse, render};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/language")
}

/// The stem and the text of each file of a folder.
fn files(name: &str) -> BTreeMap<String, String> {
    let paths = fs::read_dir(folder().join(name)).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.file_stem().unwrap().to_string_lossy().into(), fs::read_to_string(path).unwrap())).collect()
}

/// The model and the generated files, or the messages.
fn compile(stem: &str, text: &str) -> Result<(Model, BTreeMap<String, String>), String> {
    let sources = [
        Source { path: "model.amp".into(), text: include_str!("model.amp").into() },
        Source { path: format!("{stem}.amp"), text: text.into() },
    ];
    let compiled = parse(&sources).and_then(|model| Ok((amplitude_codegen::generate(&model)?, model)));
    compiled.map(|(files, model)| (model, files)).map_err(|errors| render(&sources, &errors))
}

#[test]
fn mistakes_are_refused_with_a_message() {
    for (stem, text) in files("fail") {
        let (mut messages, mut lines) = (String::new(), 0);
        for case in text.split_inclusive("\n\n") {
            let refusal = compile(&stem, &("\n".repeat(lines) + case)).err();
            messages += &refusal.unwrap_or_else(|| panic!("{stem}.amp: accepted {case}"));
            lines += case.lines().count();
        }
        insta::assert_snapshot!(format!("fail_{stem}"), messages);
    }
}

#[test]
fn declarations_give_their_channels_and_diagrams() {
    for (stem, text) in files("pass") {
        let (model, _) = compile(&stem, &text).unwrap_or_else(|messages| panic!("{messages}"));
        let mut list = String::new();
        for (decay, derivation) in model.decays.iter().zip(amplitude_codegen::derive_all(&model).unwrap()) {
            list += &format!("{}    channels: {}\n", model.decay_name(decay), decay.channels.len());
            list.extend(derivation.diagrams.iter().map(|d| format!("    {}\n", d.tree.describe(&model, decay))));
        }
        insta::assert_snapshot!(format!("pass_{stem}"), list);
    }
}

#[test]
fn a_generated_module_names_its_declarations_and_diagrams() {
    let text = "decay selectron[i] -> ino[j] e;\ndecay ino[i] -> ino[j] e anti(e);\n";
    let [first, second] = [(); 2].map(|()| compile("decays", text).unwrap().1);
    assert!(first == second, "two runs differ");
    let decays = first["tables.txt"].lines().skip_while(|line| !line.contains(".decays ["));
    insta::assert_snapshot!("generated_module", decays.collect::<Vec<_>>().join("\n"));
}

#[test]
fn the_examples_of_the_reference_are_accepted() {
    for name in ["docs/language.md", "docs/rules.md", "docs/standard-model.md"] {
        let page = fs::read_to_string(folder().join("../../..").join(name)).unwrap();
        let blocks: Vec<_> = page.split("```amp\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
        assert!(!blocks.is_empty());
        let sources = [Source { path: name.into(), text: blocks.concat() }];
        let generated = parse(&sources).and_then(|model| amplitude_codegen::generate(&model));
        generated.unwrap_or_else(|errors| panic!("{}", render(&sources, &errors)));
    }
}

/// A word of a valid text is dropped, or replaced by another of its words.
#[test]
fn a_slip_of_one_word_never_causes_a_panic() {
    let (mut accepted, mut refused) = (0, 0);
    for (stem, text) in files("pass") {
        let code: String = text.lines().filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join("\n");
        let words: Vec<_> = code.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_').collect();
        for at in (0..words.len()).filter(|&at| words[at].len() > 1).step_by(2) {
            let (other, end) = (words[(7 * at + 3) % words.len()], &words[at][words[at].len() - 1..]);
            let slipped = [&words[..at].concat(), &other[..other.len() - 1], end, &words[at + 1..].concat()].concat();
            match compile(&stem, &slipped) {
                Ok(_) => accepted += 1,
                Err(messages) if messages.contains(".amp:") => refused += 1,
                Err(messages) => panic!("no place is named: {messages}"),
            }
        }
    }
    assert!(refused > 100 && accepted < refused, "{accepted} accepted, {refused} refused");
}
