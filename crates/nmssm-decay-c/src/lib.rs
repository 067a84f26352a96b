//! The C interface of nmssm-decay. `include/nmssm_decay.h` is generated from this crate, and
//! `fortran/nmssm_decay.f90` wraps it.
//!
//! # Safety
//!
//! All functions share one contract, which the header states. A pointer is null or valid: a handle
//! from this library that is not yet freed, a NUL-terminated string, or an array of the stated
//! length. No thread uses a handle while another changes or frees it.

#![allow(unsafe_code, clippy::missing_safety_doc)]

mod boundary;
mod builder;
mod options;
mod spectrum;
mod tables;

use std::ffi::c_char;

/// The version of the library, such as "0.2.0".
#[unsafe(no_mangle)]
pub extern "C" fn nmssm_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
