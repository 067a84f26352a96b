//! The options, by name.

use std::ffi::{c_char, c_int};

use nmssm_decay::{Conventions, HiggsTables, Mediators, SquarkMixing};

use self::Field::{Number, Switch};
use crate::boundary::{Draft, Result, choose, create, destroy, given, guard, word};

/// What to compute, and by which rules.
#[derive(Default)]
pub struct Options(pub(crate) Draft<nmssm_decay::Options>);

enum Field {
    Switch(fn(&mut nmssm_decay::Options) -> &mut bool),
    Number(fn(&mut nmssm_decay::Options) -> &mut f64),
}

const FIELDS: &[(&str, Field)] = &[
    ("qcd", Switch(|options| &mut options.qcd)),
    ("three_body", Switch(|options| &mut options.three_body)),
    ("loops", Switch(|options| &mut options.loops)),
    ("gravitino", Switch(|options| &mut options.gravitino)),
    ("no_gravitino", Switch(|options| &mut options.no_gravitino)),
    ("finite_widths", Switch(|options| &mut options.finite_widths)),
    ("zero_widths", Switch(|options| &mut options.zero_widths)),
    ("multilim", Number(|options| &mut options.multilim)),
    ("min_br", Number(|options| &mut options.min_br)),
    ("tolerance", Number(|options| &mut options.tolerance)),
];

type Choice = fn(&mut nmssm_decay::Options);

const CHOICES: &[(&str, &[(&str, Choice)])] = &[
    (
        "mediators",
        &[
            ("heavy", |options| options.mediators = Mediators::Heavy),
            ("off-shell", |options| options.mediators = Mediators::OffShell),
        ],
    ),
    (
        "conventions",
        &[
            ("physical", |options| options.conventions = Conventions::Physical),
            ("nmsdecay", |options| options.conventions = Conventions::Nmsdecay),
        ],
    ),
    (
        "squark_mixing",
        &[
            ("auto", |options| options.squark_mixing = SquarkMixing::Auto),
            ("running", |options| options.squark_mixing = SquarkMixing::Running),
            ("on-shell", |options| options.squark_mixing = SquarkMixing::OnShell),
        ],
    ),
    (
        "higgs_tables",
        &[
            ("none", |options| options.higgs_tables = HiggsTables::None),
            ("missing", |options| options.higgs_tables = HiggsTables::Missing),
            ("all", |options| options.higgs_tables = HiggsTables::All),
        ],
    ),
];

unsafe fn edit(options: *mut Options, change: impl FnOnce(&mut nmssm_decay::Options) -> Result<()>) -> c_int {
    guard(-1, || {
        given(unsafe { options.as_mut() }, "options")?.0.edit(|options| {
            change(options)?;
            Ok(options.validate()?)
        })
    })
}

/// The default options. Their setters return 0 or -1. Once one has failed, so does nmssm_decays,
/// with the same message: it is enough to check that.
#[unsafe(no_mangle)]
pub extern "C" fn nmssm_options_new() -> *mut Options {
    create(|| Ok(Options::default()))
}

/// Sets the number "multilim", "min_br" or "tolerance", or sets the switch "qcd", "three_body",
/// "loops", "gravitino", "no_gravitino", "finite_widths" or "zero_widths" to 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_options_set(options: *mut Options, name: *const c_char, value: f64) -> c_int {
    let change = |options: &mut _| {
        match choose("option", unsafe { word(name, "name") }?, FIELDS)? {
            (_, Number(slot)) => *slot(options) = value,
            (_, Switch(slot)) if value == 0.0 || value == 1.0 => *slot(options) = value == 1.0,
            (name, Switch(_)) => return Err(format!("{name} is {value}, but must be 0 or 1").into()),
        }
        Ok(())
    };
    unsafe { edit(options, change) }
}

/// Sets "mediators" to "heavy" or "off-shell", "conventions" to "physical" or "nmsdecay",
/// "squark_mixing" to "auto", "running" or "on-shell", or "higgs_tables" to "none", "missing" or "all".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_options_choose(
    options: *mut Options,
    name: *const c_char,
    choice: *const c_char,
) -> c_int {
    let change = |options: &mut _| {
        let (name, choices) = choose("option", unsafe { word(name, "name") }?, CHOICES)?;
        choose(name, unsafe { word(choice, "choice") }?, choices)?.1(options);
        Ok(())
    };
    unsafe { edit(options, change) }
}

/// Overrides the kinematic mass of a particle, after the conventions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_options_set_mass(options: *mut Options, code: c_int, mass: f64) -> c_int {
    let change = |options: &mut nmssm_decay::Options| {
        options.masses.retain(|entry| entry.0 != code);
        options.masses.push((code, mass));
        Ok(())
    };
    unsafe { edit(options, change) }
}

/// Keeps the input's decay table of a particle in SLHA text and in a param card, in place of ours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_options_keep_table(options: *mut Options, code: c_int) -> c_int {
    let change = |options: &mut nmssm_decay::Options| {
        options.kept_tables.push(code);
        Ok(())
    };
    unsafe { edit(options, change) }
}

/// Frees options. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_options_free(options: *mut Options) {
    unsafe { destroy(options) }
}
