//! A model's vertices, gathered into one Feynman rule for each set of fields.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use itertools::Itertools;

use crate::error::{Result, excerpt};
use crate::formula::Formula;
use crate::functions::Roots;
use crate::particles::{Field, Particles, Spin};
use crate::python::{Object, Value};
use crate::short_forms::{Structure, short_form};
use crate::symbols::Symbols;
use crate::tensors::{Expander, Known, Obstacle, Outcome, Product};
use crate::{colour, conjugates, lorentz};

/// A Feynman rule divided by i, with all fields incoming. It stands for its Hermitian conjugate too.
pub struct Vertex {
    /// The fermions, and then the bosons in the order of their spins.
    pub legs: Vec<Field>,
    /// The names of the model's vertices that it is the sum of.
    pub names: Vec<String>,
    /// What multiplies each structure. None is zero.
    pub terms: BTreeMap<Structure, Formula>,
    /// If the model's conjugate of it may not match: that one's names, and a formula that is 1 where it does not.
    pub mismatch: Option<(Vec<String>, Formula)>,
}

/// A vertex that the language cannot state.
pub struct Omission {
    pub legs: Vec<Field>,
    pub name: String,
    /// The words that follow "a vertex with".
    pub reason: String,
    pub couplings: Vec<Formula>,
}

#[derive(Default)]
pub struct Vertices {
    pub list: Vec<Vertex>,
    pub omissions: Vec<Omission>,
}

/// For each structure, the weight of each coupling, by the position of its object.
type Weights = BTreeMap<Structure, BTreeMap<usize, Formula>>;

/// One entry of a vertex's `couplings`: the positions of the colour and the Lorentz structure, and the couplings.
type Entry = (usize, usize, Vec<usize>);

/// One of the model's vertices, with the incoming fields in its own order.
type Declared<'a> = (&'a Object, Vec<Field>);

struct Reader<'a> {
    objects: &'a [Object],
    particles: &'a Particles,
    symbols: &'a Symbols,
    form_factors: HashMap<Rc<str>, Option<Rc<str>>>,
    /// By the position of the object: a coupling divided by i, and a Lorentz structure multiplied out.
    couplings: HashMap<usize, Formula>,
    structures: HashMap<usize, Outcome<Rc<[Product]>>>,
}

impl Vertices {
    pub fn read(objects: &[Object], particles: &Particles, symbols: &Symbols) -> Result<Vertices> {
        let form_factors = objects.iter().filter(|object| object.class == "FormFactor");
        let form_factors = form_factors.map(form_factor).collect::<Result<_>>()?;
        let mut reader =
            Reader { objects, particles, symbols, form_factors, couplings: HashMap::new(), structures: HashMap::new() };
        let mut vertices = Vertices::default();
        for [own, conjugate] in reader.pairs()? {
            let mut vertex = reader.sum(&own, &mut vertices.omissions)?;
            let spins = vertex.legs.iter().map(|&leg| particles.of(leg).spin).collect_vec();
            // Only short forms are written in one way, and so can be compared.
            if !conjugate.is_empty() && spins.len() == 3 && short_form(&spins, &vertex.terms).is_some() {
                let other = reader.sum(&conjugate, &mut Vec::new())?;
                vertex.mismatch =
                    conjugates::mismatch(&vertex.terms, &other.terms).map(|formula| (other.names, formula));
            }
            vertices.list.extend((!vertex.terms.is_empty()).then_some(vertex));
        }
        Ok(vertices)
    }
}

fn form_factor(object: &Object) -> Result<(Rc<str>, Option<Rc<str>>)> {
    let is_fortran = object.get("type").and_then(Value::text).is_some_and(|kind| kind.eq_ignore_ascii_case("fortran"));
    Ok((object.text("name")?, object.get("value").and_then(Value::text).filter(|_| !is_fortran)))
}

impl<'a> Reader<'a> {
    /// The vertices that share their fields, and then those of the Hermitian conjugate if that has other fields.
    /// Five or more legs make no decay to two or three particles.
    fn pairs(&self) -> Result<Vec<[Vec<Declared<'a>>; 2]>> {
        let mut pairs: Vec<[Vec<_>; 2]> = Vec::new();
        let mut positions = HashMap::new();
        for object in self.objects.iter().filter(|object| object.class == "Vertex") {
            let outgoing = object.each("particles", "particles", |value| self.particles.field(value))?;
            let outgoing: Option<Vec<Field>> = outgoing.into_iter().collect();
            let Some(outgoing) = outgoing.filter(|fields| (2..=4).contains(&fields.len())) else { continue };
            let fields = outgoing.iter().map(|&field| self.particles.anti(field)).collect_vec();
            let [key, conjugate] = [&fields, &outgoing].map(|fields| fields.iter().copied().sorted().collect_vec());
            let is_first = conjugates::is_kept(&key, &conjugate, self.particles);
            let position = *positions.entry(key.min(conjugate)).or_insert(pairs.len());
            pairs.resize_with(pairs.len().max(position + 1), Default::default);
            pairs[position][usize::from(!is_first)].push((object, fields));
        }
        pairs.iter_mut().filter(|pair| pair[0].is_empty()).for_each(|pair| pair.reverse());
        Ok(pairs)
    }

    fn sum(&mut self, group: &[Declared], omissions: &mut Vec<Omission>) -> Result<Vertex> {
        let first = &group[0].1;
        let legs = self.our_order(first).into_iter().map(|leg| first[leg]).collect_vec();
        let mut weights = Weights::new();
        let mut names = Vec::new();
        for (object, fields) in group {
            let name = excerpt(&object.text("name")?);
            let entries = self.entries(object)?;
            match self.weights(object, &entries, fields, &legs) {
                Ok(own) => {
                    for (structure, coupling, weight) in own {
                        let sum = weights.entry(structure).or_default().entry(coupling).or_default();
                        *sum = Formula::sum([std::mem::take(sum), weight]);
                    }
                    names.push(name);
                }
                Err(Obstacle::Fault(error)) => return Err(error),
                Err(Obstacle::Unsupported(reason)) => {
                    let used = entries.iter().flat_map(|entry| &entry.2).unique();
                    let couplings = used.map(|coupling| self.couplings[coupling].clone()).collect();
                    omissions.push(Omission { legs: legs.clone(), name, reason, couplings });
                }
            }
        }
        let mut terms = BTreeMap::new();
        for (structure, weights) in weights {
            let sum =
                Formula::sum(weights.into_iter().map(|(coupling, weight)| weight.times(&self.couplings[&coupling])));
            self.symbols.spend(8 * sum.size(), &group[0].0.place)?;
            terms.insert(structure, sum);
        }
        terms.retain(|_, coefficient| !coefficient.is_zero());
        Ok(Vertex { legs, names, terms, mismatch: None })
    }

    /// The positions of a vertex's fields, as we list them. A UFO has the barred spinor second in each pair of
    /// fermions, and we have it first.
    fn our_order(&self, fields: &[Field]) -> Vec<usize> {
        let spin = |leg: &usize| self.particles.of(fields[*leg]).spin;
        let (mut order, bosons): (Vec<usize>, Vec<usize>) = (0..fields.len()).partition(|leg| spin(leg).is_fermionic());
        order.chunks_mut(2).for_each(<[usize]>::reverse);
        order.extend(bosons.into_iter().sorted_by_key(spin));
        order
    }

    /// The entries whose couplings are not zero, with those couplings translated.
    fn entries(&mut self, vertex: &Object) -> Result<Vec<Entry>> {
        let entry = |pair: &Value| {
            let [key, couplings] = pair.elements() else { return None };
            let [colour, structure] = key.elements() else { return None };
            let position = |value: &Value| usize::try_from(value.integer()?).ok();
            let couplings = couplings.elements().iter().map(|value| self.object("Coupling", value));
            Some((position(colour)?, position(structure)?, couplings.collect::<Option<Vec<_>>>()?))
        };
        let mut entries = vertex.each("couplings", "entries such as `(0, 0): C.GC_1`", entry)?;
        for (_, _, couplings) in &mut entries {
            for &coupling in couplings.iter() {
                if !self.couplings.contains_key(&coupling) {
                    let value = self.symbols.value_of(&self.objects[coupling], Roots::Complex)?;
                    self.couplings.insert(coupling, value.times(&Formula::imaginary(-1.0)));
                }
            }
            couplings.retain(|coupling| !self.couplings[coupling].is_zero());
        }
        entries.retain(|entry| !entry.2.is_empty());
        Ok(entries)
    }

    fn object(&self, class: &str, value: &Value) -> Option<usize> {
        match *value {
            Value::Object(position) if self.objects[position].class == class => Some(position),
            _ => None,
        }
    }

    /// Each structure of one of the model's vertices, with a coupling and its weight.
    fn weights(
        &mut self,
        vertex: &Object,
        entries: &[Entry],
        fields: &[Field],
        legs: &[Field],
    ) -> Outcome<Vec<(Structure, usize, Formula)>> {
        if entries.is_empty() {
            return Ok(Vec::new());
        }
        self.check(fields)?;
        let numbers = self.leg_numbers(fields, legs);
        let spins = numbers.iter().zip(fields).map(|(&leg, &field)| (leg, self.particles.of(field).spin)).collect_vec();
        let colours =
            numbers.iter().zip(fields).map(|(&leg, &field)| (leg, self.particles.colour(field))).collect_vec();
        let mut weights = Vec::new();
        for (colour, structure, couplings) in entries {
            let element = |name: &str, position: usize| vertex.get(name)?.elements().get(position);
            let missing = |what: &str| vertex.error(&format!("has a coupling for a {what} that it does not list"));
            let colour = element("color", *colour).and_then(Value::text).ok_or_else(|| missing("colour structure"))?;
            let structure = element("lorentz", *structure).and_then(|value| self.object("Lorentz", value));
            let products = self.structure(structure.ok_or_else(|| missing("Lorentz structure"))?)?;
            for colour_product in self.expand(colour::TENSORS, &colour, vertex)? {
                let (colour_text, colour_weight) = colour::term(&colour_product, &colours)?;
                for product in products.iter() {
                    for ((text, weight), &coupling) in
                        lorentz::terms(product, &spins)?.into_iter().cartesian_product(couplings)
                    {
                        self.symbols.spend(256 + weight.size(), &vertex.place)?;
                        weights.push(((colour_text.clone(), text), coupling, weight.times(&colour_weight)));
                    }
                }
            }
        }
        Ok(weights)
    }

    fn check(&self, fields: &[Field]) -> Outcome<()> {
        let mut particles = fields.iter().map(|&field| self.particles.of(field));
        let without_mass = particles.find(|p| p.is_massless && matches!(p.spin, Spin::Tensor | Spin::VectorSpinor));
        let reason = match without_mass {
            Some(particle) => format!("{}, which is massless and has a spin above 1", particle.labels[0]),
            None if fields.len() == 2 => "two legs".into(),
            None if fields.iter().map(|&field| self.particles.charge(field)).sum::<f64>().abs() > 1e-12 => {
                "charges that do not add up to zero".into()
            }
            None => return Ok(()),
        };
        Err(Obstacle::Unsupported(reason))
    }

    /// Our number, from 1, for each of a vertex's own legs.
    fn leg_numbers(&self, fields: &[Field], legs: &[Field]) -> Vec<usize> {
        let mut numbers = vec![0; fields.len()];
        for own in self.our_order(fields) {
            let free = (1..=legs.len()).find(|number| legs[number - 1] == fields[own] && !numbers.contains(number));
            numbers[own] = free.unwrap_or_default();
        }
        numbers
    }

    fn structure(&mut self, position: usize) -> Outcome<Rc<[Product]>> {
        if !self.structures.contains_key(&position) {
            let object = &self.objects[position];
            let products = self.expand(lorentz::TENSORS, &object.text("structure")?, object);
            self.structures.insert(position, products.map(Into::into));
        }
        self.structures[&position].clone()
    }

    fn expand(&self, known: Known, text: &str, object: &Object) -> Outcome<Vec<Product>> {
        Expander::new(known, self.symbols, &self.form_factors, &object.place).expand(text, 0)
    }
}
