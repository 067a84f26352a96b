//! Rust's errors as Python's exceptions.

use std::fmt::Display;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use decay_scan::parts::ProgramError;
use pyo3::create_exception;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

create_exception!(nmssm_decay, Error, PyValueError, "A calculation was refused. The message names the cause.");
create_exception!(nmssm_decay, SpectrumError, Error, "A file or a set of parameters gives no usable spectrum.");

/// Why a point has no result. Unlike an exception, it can be read without the interpreter.
pub enum Failure {
    File(io::Error),
    /// The spectrum program cannot be started, for any point.
    Program(io::Error),
    Spectrum(String),
    Other(String),
}

impl Failure {
    pub fn spectrum(error: impl Display) -> Self {
        Self::Spectrum(error.to_string())
    }

    pub fn reason(&self) -> String {
        match self {
            Self::File(error) | Self::Program(error) => error.to_string(),
            Self::Spectrum(reason) | Self::Other(reason) => reason.clone(),
        }
    }

    /// The reason for a point's row, or an exception if every other point would fail too.
    pub fn of_one_point(self) -> PyResult<String> {
        if let Self::Program(_) = self { Err(self.exception(None)) } else { Ok(self.reason()) }
    }

    /// The message starts with the name of the file, if there is one.
    pub fn exception(self, path: Option<&Path>) -> PyErr {
        let message = path.map_or_else(|| self.reason(), |path| format!("{}: {}", path.display(), self.reason()));
        match self {
            Self::File(error) | Self::Program(error) => io::Error::new(error.kind(), message).into(),
            Self::Spectrum(_) => SpectrumError::new_err(message),
            Self::Other(_) => Error::new_err(message),
        }
    }
}

impl From<nmssm_decay::Error> for Failure {
    fn from(error: nmssm_decay::Error) -> Self {
        Self::Other(error.to_string())
    }
}

impl From<decay_engine::Error> for Failure {
    fn from(error: decay_engine::Error) -> Self {
        Self::Other(error.to_string())
    }
}

impl From<ProgramError> for Failure {
    fn from(error: ProgramError) -> Self {
        match &error {
            ProgramError::NotStarted(_, cause) => Self::Program(io::Error::new(cause.kind(), error.to_string())),
            ProgramError::Interrupted => Self::Program(io::Error::other(error.to_string())),
            _ => Self::spectrum(error),
        }
    }
}

pub fn refusal(error: impl Display) -> PyErr {
    Error::new_err(error.to_string())
}

/// Turns a panic into a failure, so that one point cannot end a scan.
pub fn contained<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Failure::Other(format!("internal error in nmssm-decay: {}", text.unwrap_or("no message"))))
    })
}
