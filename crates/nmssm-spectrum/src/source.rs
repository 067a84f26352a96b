//! What a spectrum keeps of the file that it came from.

use std::fmt::Write;

use slha_format::Document;

/// The source as SLHA text, for the inputs that are declared as `block(...)`. It is read only if there are any.
#[derive(Clone, Default)]
pub(crate) struct Blocks(pub String);

impl Blocks {
    pub fn number(&self, name: &str, keys: &[i32], scale: f64) -> Result<Option<f64>, String> {
        Document::parse(&self.0).map_err(|error| error.to_string())?.number(name, keys, scale)
    }

    /// Adds an entry, which outranks any earlier one.
    pub fn push(&mut self, block: &str, keys: &[i32], value: f64) {
        let keys: String = keys.iter().map(|key| format!(" {key}")).collect();
        // Writing to a string cannot fail.
        let _ = writeln!(self.0, "\nBLOCK {block}\n{keys} {value:e}");
    }
}

/// The same spectrum may be written in many ways.
impl PartialEq for Blocks {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for Blocks {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} bytes", self.0.len())
    }
}
