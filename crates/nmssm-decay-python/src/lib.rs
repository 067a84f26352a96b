//! `nmssm_decay._native`, the compiled part of the package under `python/`. Its types are declared
//! in `_native.pyi`.

mod base;
mod cascade;
mod columns;
mod dalitz;
mod error;
mod model;
mod options;
mod particle;
mod point;
mod reading;
mod scan;
mod source;
mod spectrum;
mod sums;
mod tables;
mod vocabulary;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        base::{Base, plan},
        cascade::cascade,
        columns::tabulate,
        dalitz::Dalitz,
        error::{Error, SpectrumError},
        model::Model,
        options::Options,
        point::text_of,
        scan::{ScanFile, scan_chunk},
        source::read_parameters,
        spectrum::Spectrum,
        tables::{Channels, Computed, compute, compute_and_discard, compute_many},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
