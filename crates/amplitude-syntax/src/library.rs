//! The declarations that come with the language: the prelude, and what `include` takes in.

/// One file of `library/`.
pub struct File {
    /// The name that includes it. Several files may share one.
    pub name: &'static str,
    pub path: &'static str,
    pub text: &'static str,
}

macro_rules! library_file {
    ($name:expr, $path:literal) => {
        File { name: $name, path: concat!("library/", $path), text: include_str!(concat!("../library/", $path)) }
    };
}

/// A model has it unless it says `no_prelude`.
pub const PRELUDE: &str = "prelude";

/// In a [`Span`](crate::Span), they are numbered on from the model's own files.
pub const FILES: [File; 7] = [
    library_file!(PRELUDE, "prelude.amp"),
    library_file!("hadrons", "hadrons.amp"),
    library_file!("standard_model", "standard_model/particles.amp"),
    library_file!("standard_model", "standard_model/parameters.amp"),
    library_file!("standard_model", "standard_model/running.amp"),
    library_file!("standard_model", "standard_model/vertices.amp"),
    library_file!("standard_model", "standard_model/decays.amp"),
];
