//! The files of a generated module.

use std::collections::BTreeMap;

use amplitude_lowering::{Library, Written, lower};
use amplitude_syntax::{Diagnostic, Model, Source};
use decay_ir::{Tables, format};
use itertools::Itertools;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::function::{function, kind};
use crate::layout::{docs, formatted};
use crate::names::ident;
use crate::tables::shared_text;

/// The text of each file of a module, by its path inside that module.
pub type Files = BTreeMap<String, String>;

/// The file of the tables. The module needs what [`format::pack_variants`] makes of it, in `OUT_DIR`.
pub const TABLES: &str = "tables.txt";

/// A longer tape would keep the compiler busy for minutes, and so stays a tape.
const MOST_COMPILED_NODES: usize = 5000;

/// A module whose one catalogue is called `STANDARD`.
pub fn generate(model: &Model) -> Result<Files, Vec<Diagnostic>> {
    generate_all(&[("standard", model)])
}

/// A module with a catalogue for each model, under its name in capitals. The models share their kernels.
pub fn generate_all(models: &[(&str, &Model)]) -> Result<Files, Vec<Diagnostic>> {
    generate_with(models, &[], Library::default())
}

/// The same for a model whose tests check its vertices, so that its points need not. The module has the declarations
/// as `SOURCES`, so that a program can add to them at run time.
pub fn generate_tested(models: &[(&str, &Model)], sources: &[Source]) -> Result<Files, Vec<Diagnostic>> {
    let mut library = Library::default();
    library.is_tested = true;
    generate_with(models, sources, library)
}

pub fn generate_with(
    models: &[(&str, &Model)],
    sources: &[Source],
    mut library: Library,
) -> Result<Files, Vec<Diagnostic>> {
    let variants: Vec<Tables> =
        models.iter().map(|(name, model)| lower(name, model, &mut library, &mut |_| {})).try_collect()?;
    let is_compiled = |position: usize| library.kernels()[position].labelled.tape.nodes.len() <= MOST_COMPILED_NODES;
    let texts = variants.iter().map(|tables| {
        let mut kernels = tables.kernels.to_vec();
        for (_, kernel) in kernels.iter_mut().enumerate().filter(|(position, _)| is_compiled(*position)) {
            kernel.tape = &[];
        }
        (tables.name, format::to_text(&Tables { kernels: kernels.leak(), ..*tables }))
    });
    let compiled = library.kernels().iter().enumerate().filter(|(position, _)| is_compiled(*position));

    let mut rust = kernel_files(compiled.map(|(_, written)| written).collect());
    rust.push(("mod.rs".to_owned(), root(&variants)));
    rust.push(("sources.rs".to_owned(), source_file(sources)));
    let mut files: Files = rust.into_iter().map(|(path, tokens)| (path, formatted(tokens))).collect();
    files.insert(TABLES.to_owned(), shared_text(&texts.collect_vec()));
    Ok(files)
}

fn root(variants: &[Tables]) -> TokenStream {
    let catalogues = variants.iter().map(|tables| {
        let comment = docs([format!("The model `{}`.", tables.name)]);
        let name = ident(&tables.name.to_uppercase());
        let file = format!("/{}.tables", tables.name);
        quote! {
            #comment
            pub static #name: LazyLock<Catalogue> = LazyLock::new(|| catalogue(include_bytes!(concat!(env!("OUT_DIR"), #file))));
        }
    });
    quote! {
        // Names keep the physicist's spelling, and a kernel is given all that its kind may need.
        #![allow(dead_code, non_snake_case, unused_imports, unused_variables)]
        #![allow(clippy::approx_constant, clippy::let_and_return, clippy::manual_clamp, clippy::needless_range_loop)]

        mod kernels;
        mod sources;

        use std::sync::LazyLock;

        use decay_model::Catalogue;

        pub use self::kernels::KERNELS;
        pub use self::sources::SOURCES;

        #(#catalogues)*

        /// The tables are those of `tables.txt`, as the build script has packed them.
        fn catalogue(tables: &'static [u8]) -> Catalogue {
            Catalogue::from_bytes(tables, KERNELS).expect("this version packed the tables")
        }
    }
}

/// A file for each kind of kernel, and the list by which a catalogue finds them.
fn kernel_files(mut kernels: Vec<&Written>) -> Vec<(String, TokenStream)> {
    let kind_of = |written: &Written| kind(&written.labelled.tape.signature);
    kernels.sort_by_key(|written| written.kernel.name);
    let mut modules: BTreeMap<&str, TokenStream> = BTreeMap::new();
    for written in &kernels {
        let file = modules.entry(kind_of(written)[1]).or_insert_with(|| {
            quote!(
                use decay_model::prelude::*;
            )
        });
        file.extend(function(written));
    }
    let entries = kernels.iter().sorted_by_key(|written| written.kernel.hash).map(|written| {
        let hash: Literal = format!("{:#018x}", written.kernel.hash).parse().expect("a hash is an integer");
        let [variant, module] = kind_of(written).map(ident);
        let name = ident(written.kernel.name);
        quote!((#hash, Code::#variant(#module::#name)))
    });
    let names = modules.keys().map(|name| ident(name));
    let list = quote! {
        #(mod #names;)*

        use decay_model::{Code, Compiled};

        /// The kernels that are compiled, each with the hash of its tape. Any model that has that tape can use it.
        pub static KERNELS: &[Compiled] = &[#(#entries),*];
    };
    modules.into_iter().chain([("mod", list)]).map(|(name, tokens)| (format!("kernels/{name}.rs"), tokens)).collect()
}

fn source_file(sources: &[Source]) -> TokenStream {
    let entries = sources.iter().map(|Source { path, text }| {
        let text = text.replace('\r', "");
        let fence = "#"
            .repeat(text.split('"').map(|part| part.len() - part.trim_start_matches('#').len()).max().unwrap_or(0) + 1);
        let text: Literal = format!("r{fence}\"{text}\"{fence}").parse().unwrap_or_else(|_| Literal::string(&text));
        quote!((#path, #text))
    });
    quote! {
        /// The path and the text of each file of declarations.
        pub static SOURCES: &[(&str, &str)] = &[#(#entries),*];
    }
}
