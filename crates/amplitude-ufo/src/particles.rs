//! A model's particles, without the ghosts and Goldstone bosons that the unitary gauge lacks.

use std::collections::HashMap;

use itertools::Itertools;

use crate::error::{Result, excerpt};
use crate::formula::Range;
use crate::names::{self, Names};
use crate::parameters::{Definition, Parameter, Parameters};
use crate::python::{Object, Value};

pub const GLUON: i32 = 21;
pub const PHOTON: i32 = 22;
const MAX_PARTICLES: usize = 2000;

/// In the order of the legs of a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spin {
    VectorSpinor,
    Fermion,
    Scalar,
    Vector,
    Tensor,
}

/// The one of a particle and its antiparticle that has the positive code.
pub struct Particle {
    /// Its name in the amplitude language.
    pub name: String,
    /// The model's own names for it and its antiparticle.
    pub labels: [String; 2],
    pub code: i32,
    pub spin: Spin,
    /// The dimension of its representation, which is negative for a conjugate one.
    pub colour: i32,
    /// The numerator and the denominator.
    pub charge: [i64; 2],
    /// A real formula.
    pub mass: String,
    /// Its size near the model's defaults.
    pub usual_mass: f64,
    pub is_massless: bool,
    pub has_own_propagator: bool,
}

/// A particle or an antiparticle. One that is its own antiparticle is never `is_anti`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Field {
    pub particle: usize,
    pub is_anti: bool,
}

pub struct Particles {
    /// In the order of their codes.
    pub list: Vec<Particle>,
    /// What each object stands for. Ghosts and Goldstone bosons are `None`.
    fields: HashMap<usize, Option<Field>>,
}

impl Spin {
    pub fn is_fermionic(self) -> bool {
        self <= Spin::Fermion
    }
}

impl Particle {
    pub fn is_self_conjugate(&self) -> bool {
        self.labels[0] == self.labels[1]
    }

    /// The quarks below the top turn into hadrons before they decay.
    pub fn has_table(&self) -> bool {
        !self.is_massless && self.code > 5
    }
}

impl Particles {
    pub fn read(objects: &[Object], parameters: &Parameters, names: &mut Names) -> Result<Particles> {
        let mut fields = HashMap::new();
        let mut declared = Vec::new();
        for (position, object) in objects.iter().enumerate().filter(|(_, object)| object.class == "Particle") {
            fields.insert(position, None);
            if is_physical(object)? {
                let is_code = |value: &Value| value.integer().filter(|&code| code != 0);
                declared.push((object.read("pdg_code", "a whole number other than 0", is_code)?, position));
            }
            if declared.len() > MAX_PARTICLES {
                return Err(object.error(&format!("is one of more than {MAX_PARTICLES}")));
            }
        }
        declared.sort_by_key(|&(code, _)| (code.abs(), code < 0));
        let mut list: Vec<Particle> = Vec::new();
        for (code, position) in declared {
            let particle = particle(&objects[position], code, objects, parameters)?;
            let is_anti = code < 0 && !particle.is_self_conjugate();
            match list.last().filter(|last| last.code == particle.code) {
                Some(last) if last.labels == particle.labels => {}
                Some(last) => return Err(objects[position].error(&format!("has the code of `{}`", last.labels[0]))),
                None => list.push(particle),
            }
            fields.insert(position, Some(Field { particle: list.len() - 1, is_anti }));
        }
        // A name that needs no change has the first claim to itself.
        for particle in list.iter_mut().sorted_by_key(|particle| !names::is_plain(&particle.labels[0])) {
            particle.name = names.particle(&particle.labels[0]);
        }
        Ok(Particles { list, fields })
    }

    /// What a value stands for, if it is a particle of any kind.
    pub fn field(&self, value: &Value) -> Option<Option<Field>> {
        match value {
            Value::Object(object) => self.fields.get(object).copied(),
            Value::Anti(object) => Some(self.fields.get(object)?.map(|field| self.anti(field))),
            _ => None,
        }
    }

    pub fn of(&self, field: Field) -> &Particle {
        &self.list[field.particle]
    }

    pub fn anti(&self, field: Field) -> Field {
        Field { is_anti: !field.is_anti && !self.of(field).is_self_conjugate(), ..field }
    }

    pub fn colour(&self, field: Field) -> i32 {
        match self.of(field).colour {
            colour @ (1 | 8) => colour,
            colour if field.is_anti => -colour,
            colour => colour,
        }
    }

    pub fn charge(&self, field: Field) -> f64 {
        let [numerator, denominator] = self.of(field).charge;
        (if field.is_anti { -numerator } else { numerator }) as f64 / denominator as f64
    }

    /// Those that are chosen, with commas between them.
    pub fn names(&self, is_chosen: impl Fn(&Particle) -> bool) -> String {
        let names = self.list.iter().filter(|particle| is_chosen(particle)).map(|particle| &particle.name);
        names.chunks(16).into_iter().map(|mut line| line.join(", ")).join(",\n    ")
    }

    /// As the amplitude language writes it.
    pub fn written(&self, field: Field) -> String {
        let name = &self.of(field).name;
        if field.is_anti { format!("anti({name})") } else { name.clone() }
    }
}

fn is_physical(object: &Object) -> Result<bool> {
    let is_marked = |(name, value): &(String, Value)| {
        ["goldstone", "goldstoneboson", "ghostnumber"].contains(&&*name.to_ascii_lowercase()) && value.is_true()
    };
    Ok(object.read("spin", "a whole number", Value::integer)? > 0 && !object.attributes.iter().any(is_marked))
}

fn particle(object: &Object, code: i32, objects: &[Object], parameters: &Parameters) -> Result<Particle> {
    let spins = [Spin::Scalar, Spin::Fermion, Spin::Vector, Spin::VectorSpinor, Spin::Tensor];
    let spin = object.read("spin", "2s + 1 from 1 to 5", |value| spins.get(value.integer()? as usize - 1).copied())?;
    let colour = object.read("color", "1, 3, 6 or 8", |value| match value.integer()? {
        real @ (1 | -1 | 8 | -8) => Some(real.abs()),
        complex @ (3 | -3 | 6 | -6) => Some(complex * code.signum()),
        _ => None,
    })?;
    let charge = object.read("charge", "a fraction", |value| fraction(value.number()? * f64::from(code.signum())))?;
    let label = |key: &str| Ok(excerpt(&object.text(key)?).replace([' ', '"', '\\', '#'], "_"));
    let mut labels = [label("name")?, label("antiname")?];
    if code < 0 {
        labels.reverse();
    }
    let Mass { formula: mass, usual: usual_mass, is_zero: is_massless } =
        mass(object, code.abs(), objects, parameters)?;
    let has_own_propagator = object.get("propagator").is_some_and(Value::is_true);
    Ok(Particle {
        name: String::new(),
        labels,
        code: code.abs(),
        spin,
        colour,
        charge,
        mass,
        usual_mass,
        is_massless,
        has_own_propagator,
    })
}

struct Mass {
    formula: String,
    usual: f64,
    /// Whether it is zero for every card.
    is_zero: bool,
}

fn mass(object: &Object, code: i32, objects: &[Object], parameters: &Parameters) -> Result<Mass> {
    let key = object.read("mass", "a parameter", |value| match value {
        Value::Object(parameter) => objects[*parameter].get("name")?.text(),
        other => Some(other.text()?.trim_start_matches("Param.").into()),
    })?;
    let key = if key.eq_ignore_ascii_case("zero") { "ZERO".into() } else { key };
    let unknown = || object.error(&format!("has the mass `{}`, which is no parameter", excerpt(&key)));
    let Parameter { name, definition } = match parameters.get(&key) {
        None if &*key == "ZERO" => return Ok(Mass { formula: "0".into(), usual: 0.0, is_zero: true }),
        outcome => outcome.ok_or_else(unknown)??,
    };
    Ok(match definition {
        // Some models give the photon and the gluon an entry in the card.
        Definition::Input { default, .. } => Mass {
            formula: name.clone(),
            usual: default.abs(),
            is_zero: *default == 0.0 && [GLUON, PHOTON].contains(&code),
        },
        Definition::Formula(formula) => Mass {
            formula: if formula.range() == Range::Complex { format!("re({name})") } else { name.clone() },
            usual: formula.value().norm(),
            is_zero: formula.is_zero(),
        },
    })
}

/// The simplest fraction that a charge can mean: 0.667 is 2/3.
fn fraction(charge: f64) -> Option<[i64; 2]> {
    let thirds = (3.0 * charge).round();
    if thirds != 0.0 && thirds % 3.0 != 0.0 && (3.0 * charge - thirds).abs() < 2e-3 && charge.abs() < 100.0 {
        return Some([thirds as i64, 3]);
    }
    let mut denominators = (1..=1000).chain((4..=15).map(|digits| 10_i64.pow(digits)));
    denominators.find_map(|denominator| {
        let numerator = charge * denominator as f64;
        let is_whole = (numerator - numerator.round()).abs() <= 1e-9 * numerator.abs();
        (is_whole && charge.abs() < 100.0).then_some([numerator.round() as i64, denominator])
    })
}
