//! Reading an input file.

use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::{Context, Result};
use slha_format::Document;

use crate::messages::printable;

/// The text of a file or of standard input.
pub struct Source {
    /// The file's name, fit for a message.
    pub name: String,
    text: String,
}

impl Source {
    /// The path `-` is standard input.
    pub fn read(path: &Path) -> Result<Self> {
        let (name, text) = if path == Path::new("-") {
            ("standard input".to_owned(), slha_format::read(io::stdin().lock()))
        } else {
            let name = printable(path.display());
            let file = File::open(path).with_context(|| name.clone())?;
            (name, slha_format::read(file))
        };
        Ok(Self { text: text.with_context(|| name.clone())?, name })
    }

    /// Calls `work` on the document, and puts the file's name before any error.
    pub fn with<T>(&self, work: impl FnOnce(&Document) -> Result<T>) -> Result<T> {
        work(&self.document()?).with_context(|| self.name.clone())
    }

    /// The text with its sections found.
    pub fn document(&self) -> Result<Document<'_>> {
        Document::parse(&self.text).with_context(|| self.name.clone())
    }
}
