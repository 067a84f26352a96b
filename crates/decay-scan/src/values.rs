//! The numbers that the changes come to at one point.

use slha_format::Document;

use crate::entry::edited;
use crate::variable::Variable;

/// The changed variables at one point.
#[derive(Clone, Debug, Default)]
pub struct Values(pub(crate) Vec<(Variable, f64)>);

impl Values {
    /// The value of a parameter, an entry or a free name: as it was changed, or else as the document has it. One that a
    /// change removes has none.
    pub(crate) fn get(&self, variable: &Variable, document: &Document) -> Option<f64> {
        if let Some(changed) = self.0.iter().find(|own| is_one(&own.0, variable, document)) {
            return Some(changed.1);
        }
        let entry = variable.entries(document).into_iter().next()?;
        let is_removed = self.0.iter().any(|own| own.0.entries(document).contains(&entry));
        if is_removed { None } else { entry.read(document) }
    }

    /// The same at a finished point, whose `spectrum` has the last word on an entry.
    pub fn read(&self, variable: &Variable, input: &Document, spectrum: &str) -> Option<f64> {
        let printed = || variable.read(&Document::parse(spectrum).ok()?);
        match variable {
            Variable::Entry(_) => printed().or_else(|| self.get(variable, input)),
            _ => self.get(variable, input).or_else(printed),
        }
    }

    /// The document's text with these values, or `None` if only masses change.
    pub fn text(&self, document: &Document) -> Option<String> {
        let edits = self.0.iter().flat_map(|(variable, value)| {
            variable.entries(document).into_iter().zip(std::iter::once(Some(*value)).chain(std::iter::repeat(None)))
        });
        let edits: Vec<_> = edits.collect();
        (!edits.is_empty()).then(|| edited(document, &edits))
    }
}

/// A parameter and its entry are one.
pub fn is_one(own: &Variable, other: &Variable, document: &Document) -> bool {
    own == other || own.entries(document).first().is_some_and(|own| other.entries(document).first() == Some(own))
}
