//! Where each point's output goes, and whether it is there already.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::inputs::{Input, Inputs, place_of};
use crate::destination::spare;
use crate::layout::{Format, Layout};
use crate::messages::Usage;
use crate::staging::Output;

pub struct Outputs {
    folder: PathBuf,
    layout: Layout,
    /// The inputs that the command line names inside the folder.
    inputs_within: Vec<PathBuf>,
}

/// The output of one point.
pub struct PointOutput<'a> {
    outputs: &'a Outputs,
    path: PathBuf,
}

impl Outputs {
    pub fn new(folder: &Path, inputs: &Inputs, layout: Layout) -> Result<Self> {
        fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
        let place = place_of(folder);
        if place == inputs.base() || inputs.names(&place) {
            let folder = folder.display();
            return Err(Usage(format!("--out-dir {folder} holds the inputs; the outputs need another folder")).into());
        }
        Ok(Self { inputs_within: inputs.within(&place), folder: place, layout })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The outputs mirror the inputs' own tree, so no two have one name.
    pub fn of(&self, input: &Input, inputs: &Inputs) -> Result<PointOutput<'_>> {
        let name = self.name(&input.place);
        let relative = name.strip_prefix(inputs.base()).unwrap_or(&name);
        let mut path = self.folder.clone();
        path.extend(relative.components().filter(|part| matches!(part, Component::Normal(_))));
        let is_input = self.inputs_within.iter().any(|input| path.starts_with(input));
        ensure!(!is_input, "its output, {}, would be among the inputs", path.display());
        if input.is_link {
            spare(&path, &input.path)?;
        }
        Ok(PointOutput { outputs: self, path })
    }

    /// The input's path, with a suffix where its own would mislead.
    fn name(&self, input: &Path) -> PathBuf {
        let is_wrapped = input.extension().is_some_and(|extension| extension == "gz" || extension == "lhe");
        let suffix = match self.layout.format {
            Format::Slha if !is_wrapped => return input.to_owned(),
            Format::Slha => ".slha",
            Format::Json => ".json",
            Format::Table => ".txt",
            Format::Own(format) => format.suffix,
        };
        let mut name = input.to_owned();
        name.as_mut_os_string().push(suffix);
        while is_wrapped && self.layout.is_slha() && name.exists() {
            name.as_mut_os_string().push(suffix);
        }
        name
    }
}

impl PointOutput<'_> {
    pub fn layout(&self) -> Layout {
        self.outputs.layout
    }

    /// The output of an earlier run, if it is no older than its input.
    pub fn earlier(&self, input: &File) -> Option<String> {
        let (output, modified) = (File::open(&self.path).ok()?, |file: &File| file.metadata().ok()?.modified().ok());
        (modified(&output)? >= modified(input)?).then(|| io::read_to_string(output).ok())?
    }

    /// It does not wait for the disk, which would take longer than all else.
    pub fn write(&self, text: &str) -> Result<()> {
        let attempt = || {
            let mut output = Output::replacing(self.path.clone())?;
            output.write_all(text.as_bytes())?;
            output.commit()
        };
        let write = || match (attempt(), self.path.parent()) {
            // The folder is new, or another batch that resumes here took the hidden file for a leftover.
            (Err(error), Some(folder)) if error.kind() == ErrorKind::NotFound => {
                fs::create_dir_all(folder)?;
                attempt()
            }
            (outcome, _) => outcome,
        };
        write().with_context(|| format!("cannot write {}", self.path.display()))
    }
}
