//! The calculation, and reading its result.

use std::ffi::{CString, c_char, c_int};
use std::ptr;

use nmssm_decay::output::{ParamCard, Report};
use nmssm_decay::{Channel, DecayTable, DecayTables, Error};
use slha_format::Document;

use crate::boundary::{Result, array, c_string, choose, create, destroy, given, guard, word};
use crate::options::Options;
use crate::spectrum::Spectrum;

/// The decay tables of all sparticles of a spectrum. PDG codes are the spectrum's own, and indices
/// count from 0.
pub struct Tables {
    tables: DecayTables,
    spectrum: Spectrum,
    options: nmssm_decay::Options,
    notes: Vec<CString>,
}

type Quantity = fn(&Channel) -> f64;

const QUANTITIES: &[(&str, Quantity)] = &[
    ("ratio", |channel| channel.ratio),
    ("width", |channel| channel.width),
    ("tree", |channel| channel.tree),
    ("correction", |channel| channel.correction),
    ("error", |channel| channel.error),
    ("shift", |channel| channel.shift),
];

/// Writes the tables, of which the first argument is the report.
type Format = fn(&Report, &Tables) -> Result<String>;

const FORMATS: &[(&str, Format)] = &[
    ("slha", |report, all| Ok(report.slha_after(&Document::parse(&all.spectrum.0.text)?))),
    ("decays-only", |report, _| Ok(report.slha())),
    ("json", |report, _| Ok(report.json())),
    ("table", |report, _| Ok(report.table())),
    ("param-card", |_, all| Ok(ParamCard::new(&all.spectrum.0.spectrum, &all.options, &all.tables)?.text)),
];

impl Tables {
    fn table(&self, parent: c_int) -> Result<&DecayTable> {
        self.tables.get(parent).ok_or_else(|| format!("no decay table has the code {parent}").into())
    }

    fn channel(&self, parent: c_int, index: c_int) -> Result<&Channel> {
        item(&self.table(parent)?.channels, index, "channels")
    }
}

fn item<'a, T>(items: &'a [T], index: c_int, kind: &str) -> Result<&'a T> {
    let item = usize::try_from(index).ok().and_then(|index| items.get(index));
    item.ok_or_else(|| format!("index {index} is outside the {} {kind}", items.len()).into())
}

unsafe fn read<T>(tables: *const Tables, failure: T, body: impl FnOnce(&Tables) -> Result<T>) -> T {
    guard(failure, || body(given(unsafe { tables.as_ref() }, "tables")?))
}

/// Computes the decay table of every sparticle. `options` may be NULL, for the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_decays(spectrum: *const Spectrum, options: *const Options) -> *mut Tables {
    create(|| {
        let (spectrum, defaults) = (given(unsafe { spectrum.as_ref() }, "spectrum")?.clone(), Options::default());
        let options = unsafe { options.as_ref() }.unwrap_or(&defaults).0.get()?.clone();
        let tables = nmssm_decay::decays(&spectrum.0.spectrum, &options)?;
        Ok(Tables { notes: tables.notes().iter().map(|note| c_string(note)).collect(), tables, spectrum, options })
    })
}

/// The number of particles that have a table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_parent_count(tables: *const Tables) -> c_int {
    unsafe { read(tables, -1, |tables| Ok(tables.tables.tables().len().try_into()?)) }
}

/// The PDG code of a parent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_parent(tables: *const Tables, index: c_int) -> c_int {
    unsafe { read(tables, -1, |tables| Ok(item(tables.tables.tables(), index, "parents")?.code)) }
}

/// The total width of a parent, which is 0 if it is stable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_width(tables: *const Tables, parent: c_int) -> f64 {
    unsafe { read(tables, f64::NAN, |tables| Ok(tables.table(parent)?.width)) }
}

/// The mean lifetime of a parent in seconds, which is infinite if it is stable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_lifetime(tables: *const Tables, parent: c_int) -> f64 {
    unsafe { read(tables, f64::NAN, |tables| Ok(tables.table(parent)?.lifetime())) }
}

/// The branching ratio to `count` daughters in any order, which is 0 if the table lacks the channel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_ratio(
    tables: *const Tables,
    parent: c_int,
    daughters: *const c_int,
    count: c_int,
) -> f64 {
    let ratio = |tables: &Tables| {
        let daughters = unsafe { array(daughters, count, "daughters") }?;
        match tables.table(parent)?.channel(daughters) {
            Some(channel) => Ok(channel.ratio),
            None => {
                let spectrum = &tables.spectrum.0.spectrum;
                let is_unknown = |&&code: &&c_int| nmssm_decay::particle_name(spectrum.canonical_code(code)).is_none();
                daughters.iter().find(is_unknown).map_or(Ok(0.0), |&code| Err(Error::UnknownParticle(code).into()))
            }
        }
    };
    unsafe { read(tables, f64::NAN, ratio) }
}

/// The number of channels of a parent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_channel_count(tables: *const Tables, parent: c_int) -> c_int {
    unsafe { read(tables, -1, |tables| Ok(tables.table(parent)?.channels.len().try_into()?)) }
}

/// The PDG codes of a channel's daughters, valid until the tables are freed. Their number is stored
/// in `count`, and is 0 on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_channel_daughters(
    tables: *const Tables,
    parent: c_int,
    index: c_int,
    count: *mut c_int,
) -> *const c_int {
    guard(ptr::null(), || {
        let count = given(ptr::NonNull::new(count), "count")?;
        unsafe { count.write(0) };
        let daughters = given(unsafe { tables.as_ref() }, "tables")?.channel(parent, index)?.daughters();
        unsafe { count.write(daughters.len().try_into()?) };
        Ok(daughters.as_ptr())
    })
}

/// A channel's "ratio", partial "width", "tree" width, relative QCD "correction", integration "error",
/// or the "shift" that the widths of mediators add to its tree width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_channel_value(
    tables: *const Tables,
    parent: c_int,
    index: c_int,
    quantity: *const c_char,
) -> f64 {
    let value = |tables: &Tables| {
        let (_, value) = choose("quantity", unsafe { word(quantity, "quantity") }?, QUANTITIES)?;
        Ok(value(tables.channel(parent, index)?))
    };
    unsafe { read(tables, f64::NAN, value) }
}

/// The number of notes: what the user should know about the spectrum and the result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_note_count(tables: *const Tables) -> c_int {
    unsafe { read(tables, -1, |tables| Ok(tables.notes.len().try_into()?)) }
}

/// A note in UTF-8, valid until the tables are freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_note(tables: *const Tables, index: c_int) -> *const c_char {
    unsafe { read(tables, ptr::null(), |tables| Ok(item(&tables.notes, index, "notes")?.as_ptr())) }
}

/// The text that the command writes, in the format "slha", "decays-only", "json", "table" or "param-card".
/// The first two are the same for a spectrum from a builder. Free it with nmssm_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_text(tables: *const Tables, format: *const c_char) -> *mut c_char {
    let text = |all @ Tables { tables, spectrum, options, .. }: &Tables| {
        let (_, write) = choose("format", unsafe { word(format, "format") }?, FORMATS)?;
        Ok(c_string(&write(&Report::new(&spectrum.0.spectrum, options, tables), all)?).into_raw())
    };
    unsafe { read(tables, ptr::null_mut(), text) }
}

/// Frees the result of nmssm_text, whose length must not have been changed. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_text_free(text: *mut c_char) {
    if !text.is_null() {
        drop(unsafe { CString::from_raw(text) });
    }
}

/// Frees tables. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_tables_free(tables: *mut Tables) {
    unsafe { destroy(tables) }
}
