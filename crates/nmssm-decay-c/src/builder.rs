//! A spectrum from values in memory.

mod field;
mod variants;

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{c_char, c_int};

use nmssm_decay::{MixingScheme, Parameters, particle_name};
use num_complex::Complex64;

use self::field::Field::{self, Matrix, Number};
use self::field::Need::{Always, Never, Nmssm};
use self::field::Slot;
use crate::boundary::{Draft, Result, array, choose, create, destroy, given, guard, word};
use crate::spectrum::Spectrum;

/// The code whose mass makes a spectrum one of the NMSSM.
const NEUTRALINO_5: i32 = 1_000_045;

/// The masses, mixing and couplings of a spectrum, while they are being set.
#[derive(Default)]
pub struct Builder(Draft<Values>);

#[derive(Default)]
struct Values {
    parameters: Parameters,
    masses: BTreeMap<i32, f64>,
    /// The rows of each field that was set. A number has one.
    rows: BTreeMap<&'static str, usize>,
}

const PAIR: [(usize, usize); 2] = [(2, 2); 2];

const FIELDS: &[(&str, Field)] = &[
    ("scale", Number(Always, |p| Slot::Real(&mut p.scale))),
    ("g1", Number(Always, |p| Slot::Real(&mut p.g1))),
    ("g2", Number(Always, |p| Slot::Real(&mut p.g2))),
    ("g3", Number(Always, |p| Slot::Real(&mut p.g3))),
    ("tan_beta", Number(Always, |p| Slot::Real(&mut p.tan_beta))),
    ("v", Number(Always, |p| Slot::Real(&mut p.v))),
    ("lambda", Number(Nmssm, |p| Slot::Real(&mut p.lambda))),
    ("kappa", Number(Nmssm, |p| Slot::Real(&mut p.kappa))),
    ("mu", Number(Always, |p| Slot::Complex(&mut p.mu))),
    ("y_top", Number(Always, |p| Slot::Real(&mut p.y_top))),
    ("y_bottom", Number(Always, |p| Slot::Real(&mut p.y_bottom))),
    ("y_tau", Number(Always, |p| Slot::Real(&mut p.y_tau))),
    ("a_top", Number(Always, |p| Slot::Complex(&mut p.a_top))),
    ("a_bottom", Number(Always, |p| Slot::Complex(&mut p.a_bottom))),
    ("a_tau", Number(Always, |p| Slot::Complex(&mut p.a_tau))),
    ("a_electron", Number(Never, |p| Slot::Complex(p.light_leptons[0].a_term.get_or_insert_default()))),
    ("a_muon", Number(Never, |p| Slot::Complex(p.light_leptons[1].a_term.get_or_insert_default()))),
    ("gluino_phase", Number(Never, |p| Slot::Complex(&mut p.gluino_phase))),
    ("soft_q1", Number(Never, |p| Slot::Real(&mut p.soft_q[0]))),
    ("soft_q2", Number(Never, |p| Slot::Real(&mut p.soft_q[1]))),
    ("soft_q3", Number(Never, |p| Slot::Real(&mut p.soft_q[2]))),
    ("soft_d1", Number(Never, |p| Slot::Real(&mut p.soft_d[0]))),
    ("soft_d2", Number(Never, |p| Slot::Real(&mut p.soft_d[1]))),
    ("soft_d3", Number(Never, |p| Slot::Real(&mut p.soft_d[2]))),
    ("soft_hd", Number(Never, |p| Slot::Real(&mut p.soft_hd))),
    ("soft_hu", Number(Never, |p| Slot::Real(&mut p.soft_hu))),
    ("soft_u3", Number(Never, |p| Slot::Real(&mut p.soft_u3))),
    ("stop_mixing_scale", Number(Never, |p| Slot::Scale(&mut p.squark_schemes[0]))),
    ("sbottom_mixing_scale", Number(Never, |p| Slot::Scale(&mut p.squark_schemes[1]))),
    ("fermi_constant", Number(Never, |p| Slot::Real(&mut p.fermi_constant))),
    ("neutralino_mixing", Matrix([(4, 4), (5, 5)], |p, i, j| Slot::Complex(&mut p.neutralino_mixing[i][j]))),
    ("chargino_u", Matrix(PAIR, |p, i, j| Slot::Complex(&mut p.chargino_u[i][j]))),
    ("chargino_v", Matrix(PAIR, |p, i, j| Slot::Complex(&mut p.chargino_v[i][j]))),
    ("scalar_mixing", Matrix([(2, 2), (3, 3)], |p, i, j| Slot::Real(&mut p.scalar_mixing[i][j]))),
    ("pseudoscalar_mixing", Matrix([(1, 2), (2, 3)], |p, i, j| Slot::Real(&mut p.pseudoscalar_mixing[i][j]))),
    ("stop_mixing", Matrix(PAIR, |p, i, j| Slot::Complex(&mut p.stop_mixing[i][j]))),
    ("sbottom_mixing", Matrix(PAIR, |p, i, j| Slot::Complex(&mut p.sbottom_mixing[i][j]))),
    ("stau_mixing", Matrix(PAIR, |p, i, j| Slot::Complex(&mut p.stau_mixing[i][j]))),
];

/// A mistyped name is answered with the standard variant's names.
fn field(name: &str) -> Result<&'static (&'static str, Field)> {
    choose("parameter", name, variants::FIELDS).or_else(|_| choose("parameter", name, FIELDS))
}

impl Slot<'_> {
    fn store(self, name: &str, value: Complex64) -> Result<()> {
        match self {
            Self::Real(_) | Self::Scale(_) if value.im != 0.0 => return Err(format!("{name} must be real").into()),
            Self::Real(slot) => *slot = value.re,
            Self::Complex(slot) => *slot = value,
            Self::Scale(slot) => *slot = MixingScheme::RunningAt(value.re),
        }
        Ok(())
    }
}

impl Values {
    fn set_number(&mut self, name: &str, value: Complex64) -> Result<()> {
        if let Some(coupling) = variants::r_parity_coupling(&mut self.parameters, name) {
            *coupling = value;
            return Ok(());
        }
        let (name, field) = field(name)?;
        let Number(_, slot) = field else { return Err(format!("{name} is a matrix").into()) };
        self.rows.insert(name, 1);
        slot(&mut self.parameters).store(name, value)
    }

    unsafe fn set_matrix(&mut self, name: &str, shape: [c_int; 2], real: *const f64, imag: *const f64) -> Result<()> {
        let (name, field) = field(name)?;
        let Matrix(shapes, slot) = field else { return Err(format!("{name} is a number").into()) };
        let Some(&(rows, columns)) = shapes.iter().find(|(i, j)| [*i as c_int, *j as c_int] == shape) else {
            let allowed: BTreeSet<_> = shapes.iter().map(|(i, j)| format!("{i}x{j}")).collect();
            let ([rows, columns], allowed) = (shape, Vec::from_iter(allowed).join(" or "));
            return Err(format!("{name} is {rows}x{columns}, but must be {allowed}").into());
        };
        let length = shape[0] * shape[1];
        let real = unsafe { array(real, length, "real") }?;
        let imag = (!imag.is_null()).then(|| unsafe { array(imag, length, "imag") }).transpose()?;
        self.rows.insert(name, rows);
        real.iter().enumerate().try_for_each(|(k, &re)| {
            let value = Complex64::new(re, imag.map_or(0.0, |imag| imag[k]));
            slot(&mut self.parameters, k / columns, k % columns).store(name, value)
        })
    }

    fn build(&self) -> Result<nmssm_decay::Spectrum> {
        let is_nmssm = self.masses.contains_key(&NEUTRALINO_5);
        let given = variants::FIELDS.iter().filter(|(name, _)| self.rows.contains_key(name));
        for (name, field) in FIELDS.iter().chain(given) {
            match (field, self.rows.get(name)) {
                (_, None) if variants::in_place_of(name).is_some_and(|larger| self.rows.contains_key(larger)) => {}
                (Number(need, _), None) if *need == Never || (*need == Nmssm && !is_nmssm) => {}
                (_, None) => return Err(format!("{name} is not set").into()),
                (Matrix(shapes, _), Some(&rows)) if rows != shapes[usize::from(is_nmssm)].0 => {
                    let (model, verb) = if is_nmssm { ("MSSM", "has a") } else { ("NMSSM", "has no") };
                    return Err(format!("{name} has the size of the {model}, but {NEUTRALINO_5} {verb} mass").into());
                }
                _ => {}
            }
        }
        let mut parameters = self.parameters.clone();
        if !is_nmssm && self.rows.contains_key(variants::NEUTRAL_MIXING) {
            variants::widen_neutral_mixing(&mut parameters);
        }
        Ok(nmssm_decay::Spectrum::builder(parameters).masses(self.masses.clone()).build()?)
    }
}

unsafe fn edit(builder: *mut Builder, change: impl FnOnce(&mut Values) -> Result<()>) -> c_int {
    guard(-1, || given(unsafe { builder.as_mut() }, "builder")?.0.edit(change))
}

/// A builder with nothing set. Its setters return 0 or -1. Once one has failed, so does
/// nmssm_builder_build, with the same message: it is enough to check that.
#[unsafe(no_mangle)]
pub extern "C" fn nmssm_builder_new() -> *mut Builder {
    create(|| Ok(Builder::default()))
}

/// Sets the pole mass of the particle with this PDG code. A fermion's may be negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_builder_set_mass(builder: *mut Builder, code: c_int, mass: f64) -> c_int {
    let change = |values: &mut Values| {
        let code = code.saturating_abs();
        particle_name(code).ok_or_else(|| format!("no particle has the code {code}"))?;
        values.masses.insert(code, mass);
        Ok(())
    };
    unsafe { edit(builder, change) }
}

/// Sets a running parameter, such as "tan_beta" or "y_top".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_builder_set(builder: *mut Builder, name: *const c_char, value: f64) -> c_int {
    unsafe { nmssm_builder_set_complex(builder, name, value, 0.0) }
}

/// Sets "mu", "a_top", "a_bottom", "a_tau", "gluino_phase" or a coupling such as "lqd_231" to a complex value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_builder_set_complex(
    builder: *mut Builder,
    name: *const c_char,
    real: f64,
    imag: f64,
) -> c_int {
    unsafe { edit(builder, |values| values.set_number(word(name, "name")?, Complex64::new(real, imag))) }
}

/// Sets a mixing matrix, such as "neutralino_mixing". A row is a mass eigenstate, and the arrays hold
/// row after row. `imag` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_builder_set_matrix(
    builder: *mut Builder,
    name: *const c_char,
    rows: c_int,
    columns: c_int,
    real: *const f64,
    imag: *const f64,
) -> c_int {
    unsafe { edit(builder, |values| values.set_matrix(word(name, "name")?, [rows, columns], real, imag)) }
}

/// Checks the values and makes a spectrum of them. The builder can be changed and used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_builder_build(builder: *const Builder) -> *mut Spectrum {
    create(|| Ok(Spectrum::new(given(unsafe { builder.as_ref() }, "builder")?.0.get()?.build()?, String::new())))
}

/// Frees a builder. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nmssm_builder_free(builder: *mut Builder) {
    unsafe { destroy(builder) }
}
