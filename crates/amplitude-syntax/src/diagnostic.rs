//! Errors that point into the source text.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::library;

/// The variant that has every file which does not say where it belongs.
pub const STANDARD: &str = "standard";

/// One `.amp` file.
#[derive(Clone, Debug)]
pub struct Source {
    /// The path shown in messages and in generated code.
    pub path: String,
    /// The file's content.
    pub text: String,
}

/// The path and the text of each of a model's files, and then of the library's.
pub(crate) fn all_files(sources: &[Source]) -> Vec<(&str, &str)> {
    let own = sources.iter().map(|source| (source.path.as_str(), source.text.as_str()));
    own.chain(library::FILES.iter().map(|file| (file.path, file.text))).collect()
}

/// A range of bytes in one of the sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub(crate) file: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }
}

/// Where a declaration stands.
#[derive(Clone, Debug)]
pub struct Origin {
    /// The file.
    pub path: String,
    /// The line, from 1.
    pub line: usize,
    /// The declaration's head.
    pub span: Span,
    /// The lines of its `///` comment.
    pub docs: Vec<String>,
}

/// An error in a declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    message: Box<str>,
    span: Span,
    first: Option<Span>,
    turn: Option<Span>,
    help: Option<Box<str>>,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { message: message.into().into(), span, first: None, turn: None, help: None }
    }

    pub(crate) fn span(&self) -> Span {
        self.span
    }

    /// Adds advice.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into().into()), ..self }
    }

    pub(crate) fn first_declared(self, span: Span) -> Self {
        Self { first: Some(span).filter(|&span| span != self.span), ..self }
    }

    /// Suggests the candidate nearest to a mistyped word, if one is near.
    pub(crate) fn suggest<'a>(self, word: &str, candidates: impl Iterator<Item = &'a str>) -> Self {
        let distance = |other: &str| strsim::damerau_levenshtein(&word.to_lowercase(), &other.to_lowercase());
        let most = word.len().div_ceil(3).min(word.len() - 1);
        match candidates
            .min_by_key(|&candidate| (distance(candidate), strsim::hamming(word, candidate).ok(), candidate))
        {
            Some(best) if distance(best) <= most => self.help(format!("did you mean `{best}`?")),
            _ => self,
        }
    }

    /// Says in which variant it arose, unless that is the standard one.
    pub fn in_variant(self, name: &str) -> Self {
        match name {
            STANDARD => self,
            _ => Self { message: format!("{}, in the variant `{name}`", self.message).into(), ..self },
        }
    }

    /// Points also at the member of a set for which a loop's body failed, unless an inner loop has.
    pub(crate) fn in_turn(self, member: Span) -> Self {
        Self { turn: self.turn.or(Some(member)), ..self }
    }
}

/// The diagnostics as a compiler prints them, with the lines that they point at.
pub fn render(sources: &[Source], diagnostics: &[Diagnostic]) -> String {
    let files = all_files(sources);
    let snippet = |span: Span, kind: AnnotationKind, label: Option<&'_ str>| {
        let (path, text) = files[span.file];
        let annotation = kind.span(span.start..span.end).label(label.map(str::to_owned));
        Snippet::source(text).path(path).annotation(annotation)
    };
    let mut text = String::new();
    for diagnostic in diagnostics {
        let mut group = Level::ERROR.primary_title(&*diagnostic.message).element(snippet(
            diagnostic.span,
            AnnotationKind::Primary,
            None,
        ));
        for (span, label) in [(diagnostic.first, "first declared here"), (diagnostic.turn, "in this turn of the loop")]
        {
            group = group.elements(span.map(|span| snippet(span, AnnotationKind::Context, Some(label))));
        }
        if let Some(help) = &diagnostic.help {
            group = group.element(Level::HELP.message(&**help));
        }
        text += &Renderer::plain().render(&[group]);
        text += "\n\n";
    }
    text
}
