//! The options, by name.

use std::ffi::{c_char, c_int};

use decay_engine::options::{Field, Value};

use crate::boundary::{Draft, Result, choose, create, destroy, given, guard, word};

/// What to compute, and by which rules.
#[derive(Default)]
pub struct Options(pub(crate) Draft<nmssm_decay::Options>);

/// The option with this name, among those that take a word or among the others.
fn find<'a>(
    options: &'a mut nmssm_decay::Options,
    name: &str,
    takes_word: bool,
) -> Result<(&'static str, &'a mut dyn Field)> {
    let fits = |name: &&str| options.field(name).is_some_and(|field| field.words().is_empty() != takes_word);
    let names: Vec<_> = nmssm_decay::Options::names().filter(fits).map(|name| (name, ())).collect();
    let name = choose("option", name, &names)?.0;
    Ok((name, given(options.field(name), "name")?))
}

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
        let (name, field) = find(options, unsafe { word(name, "name") }?, false)?;
        let is_switch = value == 0.0 || value == 1.0;
        if field.set(Value::Number(value)) || (is_switch && field.set(Value::Switch(value == 1.0))) {
            return Ok(());
        }
        Err(format!("{name} is {value}, but must be 0 or 1").into())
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
        let (name, field) = find(options, unsafe { word(name, "name") }?, true)?;
        let words: Vec<_> = field.words().iter().map(|&word| (word, ())).collect();
        // `choose` has checked the word.
        let _ = field.set(Value::Word(choose(name, unsafe { word(choice, "choice") }?, &words)?.0));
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

/// Computes the table of this particle, and of no other unless this is called for that too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_options_only(options: *mut Options, code: c_int) -> c_int {
    let change = |options: &mut nmssm_decay::Options| {
        options.only.push(code);
        Ok(())
    };
    unsafe { edit(options, change) }
}

/// Frees options. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_options_free(options: *mut Options) {
    unsafe { destroy(options) }
}
