//! What the reader makes of good, odd and hostile models. Their widths are tested in `tests/tests/ufo`.

mod archives;
mod dialects;
mod faults;
mod properties;

use std::collections::BTreeMap;
use std::fs;

use amplitude_ufo::{Error, Files, import};

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/ufo/Portal_UFO");

/// The files of the example, to be changed.
#[derive(Clone, Debug)]
struct Model(BTreeMap<String, String>);

impl Model {
    fn example() -> Model {
        let paths = fs::read_dir(EXAMPLE).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
        Model(
            paths
                .map(|path| (path.file_name().unwrap().display().to_string(), fs::read_to_string(path).unwrap()))
                .collect(),
        )
    }

    fn with(mut self, file: &str, lines: &str) -> Model {
        self.0.entry(file.into()).or_default().extend([lines, "\n"]);
        self
    }

    fn replacing(mut self, file: &str, old: &str, new: &str) -> Model {
        assert!(self.0[file].contains(old), "{file} has no {old}");
        self.0.insert(file.into(), self.0[file].replace(old, new));
        self
    }

    /// With one more vertex, whose coupling is i yS.
    fn with_vertex(self, particles: &str, colour: &str, structure: &str) -> Model {
        self.with("lorentz.py", &format!("X = Lorentz('X', [], '{structure}')"))
            .with("couplings.py", "X = Coupling('X', '1j*yS', {})")
            .with("vertices.py", &format!("Vertex('V_X', [{particles}], ['{colour}'], [L.X], {{(0, 0): C.X}})"))
    }

    fn import(&self, restriction: Option<&str>) -> Result<String, Error> {
        text(&Files::from_texts("Portal_UFO", self.0.clone()), restriction)
    }

    fn text(&self) -> String {
        self.import(None).unwrap()
    }
}

fn text(files: &Files, restriction: Option<&str>) -> Result<String, Error> {
    Ok(import(files, restriction)?.into_iter().map(|file| file.text).collect())
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in\n{text}");
}
