//! Spectra from SLHA.

use std::ffi::{CStr, c_char, c_int};
use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use decay_engine::names::UnknownName;
use nmssm_decay::Error;
use nmssm_spectrum::calculator;
use slha_format::Document;

use crate::boundary::{Result, create, destroy, given, guard, string, word};

/// A checked spectrum.
#[derive(Clone)]
pub struct Spectrum(pub(crate) Arc<Source>);

pub struct Source {
    pub spectrum: nmssm_decay::Spectrum,
    /// The SLHA text to which the decay tables belong. It is empty for a spectrum from a builder.
    pub text: String,
}

impl Spectrum {
    pub(crate) fn new(spectrum: nmssm_decay::Spectrum, text: String) -> Self {
        Self(Arc::new(Source { spectrum, text }))
    }

    fn parse(text: &str) -> Result<Self> {
        let (spectrum, text) = calculator::load(&Document::parse(text)?)?;
        Ok(Self::new(spectrum, text.into_owned()))
    }
}

fn to_path(path: &CStr) -> Result<&Path> {
    #[cfg(unix)]
    return Ok(Path::new(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes())));
    #[cfg(not(unix))]
    return Ok(Path::new(path.to_str()?));
}

/// Reads an SLHA file: a spectrum, or the parameters of one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_spectrum_read(path: *const c_char) -> *mut Spectrum {
    create(|| {
        let path = to_path(unsafe { string(path, "path") }?)?;
        let read = || Spectrum::parse(&slha_format::read(File::open(path)?)?);
        read().map_err(|error| format!("{}: {error}", path.display()).into())
    })
}

/// As nmssm_spectrum_read, for the text of such a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_spectrum_parse(text: *const c_char) -> *mut Spectrum {
    create(|| Spectrum::parse(&slha_format::decode(unsafe { string(text, "text") }?.to_bytes())?))
}

/// The pole mass of a particle, which is never negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_spectrum_mass(spectrum: *const Spectrum, code: c_int) -> f64 {
    guard(f64::NAN, || {
        let spectrum = &given(unsafe { spectrum.as_ref() }, "spectrum")?.0.spectrum;
        Ok(spectrum.mass(spectrum.canonical_code(code)).ok_or(Error::UnknownParticle(code))?)
    })
}

/// The spectrum's PDG code for a name such as "stop1", or 0 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_spectrum_code(spectrum: *const Spectrum, name: *const c_char) -> c_int {
    guard(0, || {
        let (spectrum, name) = unsafe { (&given(spectrum.as_ref(), "spectrum")?.0.spectrum, word(name, "name")?) };
        let code = nmssm_decay::particle_code(name)
            .ok_or_else(|| UnknownName::new("particle", name, nmssm_decay::particle_names().map(|known| known.0)))?;
        Ok(spectrum.file_code(code))
    })
}

/// Frees a spectrum. Tables computed from it stay valid. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_spectrum_free(spectrum: *mut Spectrum) {
    unsafe { destroy(spectrum) }
}
