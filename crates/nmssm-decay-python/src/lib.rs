//! `nmssm_decay._native`, the compiled part of the package under `python/`. Its types are declared
//! in `_native.pyi`.

mod base;
mod cascade;
mod columns;
mod dalitz;
mod error;
mod options;
mod scan;
mod spectrum;
mod sums;
mod tables;
mod vocabulary;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        base::{Base, plan, text_of},
        cascade::cascade,
        columns::tabulate,
        dalitz::Dalitz,
        error::{Error, SpectrumError},
        options::Options,
        scan::{ScanFile, scan_chunk},
        spectrum::{Spectrum, read_parameters},
        tables::{Channels, Computed, compute, compute_and_discard, compute_many},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
