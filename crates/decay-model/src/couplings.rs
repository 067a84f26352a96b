//! The values of inputs, parameters and vertices at one point. Each is computed when it is first needed, so a point
//! pays nothing for the physics that it does not use.

use std::cell::{Cell, OnceCell, RefCell};

use decay_ir::{
    Contact, Conventions, Diagram, Formula, Link, Member, Quantity, QuantityId, Read, Source, Squared, State, VertexId,
};
use decay_numerics::dalitz::Pole;
use decay_numerics::two_body::TwoBody;
use num_complex::Complex64;

use crate::catalogue::{Catalogue, SCALE};
use crate::inputs::{Array, InputError, Inputs};
use crate::matrices::diagonalise;
use crate::values::{Entry, Pair, Scope, Table};

/// The quantities and vertices of one point.
#[derive(Clone)]
pub struct Couplings<'a> {
    catalogue: &'a Catalogue,
    inputs: &'a dyn Inputs,
    replaced: &'a [(QuantityId, Formula)],
    /// NaN where a formula has yet to give it.
    masses: Vec<Cell<f64>>,
    /// The codes of the particles whose formula was overruled, with their masses. An input of block MASS follows those.
    overruled: Vec<(i32, f64)>,
    /// For each quantity, whether its numbers have been set.
    is_known: Vec<Cell<bool>>,
    /// Those of all quantities, end to end.
    numbers: Vec<Cell<Complex64>>,
    /// The table of each vertex.
    tables: Vec<OnceCell<Box<[Pair]>>>,
    fault: OnceCell<InputError>,
    /// What the input `scale` gives, in place of the scale of the point.
    scale: Option<f64>,
    /// The first parameter whose value was not finite.
    undefined: OnceCell<&'static str>,
    assumed: RefCell<Vec<usize>>,
}

impl<'a> Couplings<'a> {
    /// `masses` has the kinematic mass of each particle, which is infinite for one that takes no part, and NaN for one
    /// whose formula is to give it.
    pub fn new(
        catalogue: &'a Catalogue,
        inputs: &'a dyn Inputs,
        conventions: Option<&'a Conventions>,
        masses: &[f64],
    ) -> Self {
        let quantities = catalogue.quantities.len();
        let overruled =
            catalogue.particles.iter().zip(masses).filter(|(own, mass)| own.mass_formula.is_some() && mass.is_finite());
        Self {
            catalogue,
            inputs,
            replaced: conventions.map_or(&[], |conventions| conventions.quantities),
            masses: masses.iter().copied().map(Cell::new).collect(),
            overruled: overruled.map(|(particle, &mass)| (particle.code, mass)).collect(),
            is_known: vec![Cell::default(); quantities],
            numbers: vec![Cell::default(); catalogue.starts[quantities]],
            tables: std::iter::repeat_with(OnceCell::new).take(catalogue.vertices.len()).collect(),
            fault: OnceCell::new(),
            undefined: OnceCell::new(),
            assumed: RefCell::default(),
            scale: None,
        }
    }

    /// What a parameter or a formula gives if the input `scale` gives this scale.
    pub fn at_scale<T>(&self, scale: f64, read: impl Fn(&Self) -> T) -> T {
        // This notes any input that is missing.
        let value = read(self);
        if !self.catalogue.reads_scale {
            return value;
        }
        read(&Self { is_known: vec![Cell::default(); self.is_known.len()], scale: Some(scale), ..self.clone() })
    }

    /// The input that no spectrum needs to supply by name.
    fn scale(&self) -> Array {
        let declared = || self.catalogue.scale.map(|id| self.get(id));
        Array::of(&self.scale.or_else(declared).unwrap_or_else(|| self.inputs.scale()))
    }

    /// The first input so far that was needed and had no value. It was taken as zero.
    pub fn check(&self) -> Result<(), InputError> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }

    /// The first parameter so far whose value was not finite. That does harm only if a mass or a width is not.
    pub fn undefined(&self) -> Option<&'static str> {
        self.undefined.get().copied()
    }

    /// The `assumed` inputs that have taken their default so far, in the order of their declarations.
    pub fn assumed(&self) -> Vec<&'static Quantity> {
        let mut positions = self.assumed.borrow().clone();
        positions.sort_unstable();
        positions.dedup();
        positions.into_iter().map(|position| &self.catalogue.quantities[position]).collect()
    }

    /// The kinematic mass of the particle at this position. It is NaN if its formula has no value.
    #[inline]
    pub fn mass(&self, position: usize) -> f64 {
        let mass = &self.masses[position];
        if mass.get().is_nan()
            && let Some(formula) = self.catalogue.particles[position].mass_formula
        {
            mass.set(self.get(formula).abs());
        }
        mass.get()
    }

    /// The value of a real input or parameter that has no index.
    #[inline]
    pub fn get(&self, id: QuantityId) -> f64 {
        self.numbers(id)[0].get().re
    }

    /// The one or two values of a formula, for these indices of the legs and these arguments.
    #[inline]
    pub fn formula(&self, formula: &Formula, indices: [usize; 4], arguments: &[Complex64]) -> Pair {
        let scope = Slots { couplings: self, reads: formula.reads };
        self.catalogue.kernel(formula.kernel).formula(&scope, indices, arguments)
    }

    /// Whether a vertex's couplings have been asked for.
    pub fn is_used(&self, vertex: VertexId) -> bool {
        self.tables[vertex.index()].get().is_some()
    }

    /// The table of a diagram's vertex.
    #[inline(always)]
    pub fn table(&self, link: &Link) -> Table<'_> {
        Table(self.tables[link.vertex.index()].get_or_init(|| self.fill(link.vertex)))
    }

    /// The declared couplings of a diagram's vertex, for these indices of the lines.
    #[inline(always)]
    pub fn entry(&self, link: &Link, indices: &[usize; 6]) -> Entry<'_> {
        self.table(link).skip(link.offset(indices))
    }

    /// The first two of those, conjugated if the vertex is.
    #[inline(always)]
    pub fn pair(&self, link: &Link, indices: &[usize; 6]) -> Pair {
        self.table(link).linked(link, indices)
    }

    /// |M|² of a two-body channel, averaged over the parent's spins and colours.
    #[inline]
    pub fn squared(&self, squared: &Squared, member: &Member<3>, kinematics: &TwoBody) -> f64 {
        self.catalogue.kernel(squared.kernel).two_body(self.entry(&squared.vertex, &member.indices()), kinematics)
    }

    /// Appends a diagram's residues for one channel and one member of the mediator's family, and returns the pole
    /// that points there, with no width. The masses are those of the legs and of the mediator.
    #[inline(always)]
    pub fn exchange(
        &self,
        diagram: &Diagram,
        (member, mediator): (&Member<4>, State),
        masses: &[f64; 5],
        residues: &mut Vec<Complex64>,
    ) -> Pole {
        let mut indices = member.indices();
        indices[Diagram::MEDIATOR] = mediator.member.into();
        let [first, second] = &diagram.vertices;
        let vertices = [self.entry(first, &indices), self.entry(second, &indices)];
        let algebra = self.catalogue.residues(diagram.residues);
        let start = residues.len();
        self.catalogue.kernel(algebra.kernel).residues(vertices, masses, residues);
        Pole { spectator: diagram.spectator, mass: masses[4], width: 0.0, forms: algebra.forms, residues: start }
    }

    /// The same for a vertex with four legs.
    pub fn contact(
        &self,
        contact: &Contact,
        member: &Member<4>,
        &[m0, m1, m2, m3]: &[f64; 4],
        residues: &mut Vec<Complex64>,
    ) -> Pole {
        let vertex = self.entry(&contact.vertex, &member.indices());
        let algebra = self.catalogue.residues(contact.residues);
        let start = residues.len();
        self.catalogue.kernel(algebra.kernel).residues([vertex; 2], &[m0, m1, m2, m3, 0.0], residues);
        Pole { spectator: contact.spectator, mass: Pole::CONTACT, width: 0.0, forms: algebra.forms, residues: start }
    }

    #[cold]
    fn fill(&self, id: VertexId) -> Box<[Pair]> {
        let vertex = &self.catalogue.vertices[id.index()];
        let scope = Slots { couplings: self, reads: vertex.couplings.reads };
        let mut table = Vec::with_capacity(vertex.pairs());
        self.catalogue.kernel(vertex.couplings.kernel).vertex(&scope, &mut table);
        table.into()
    }

    /// The entries of an input or a parameter.
    #[inline(always)]
    fn numbers(&self, id: QuantityId) -> &[Cell<Complex64>] {
        let starts = &self.catalogue.starts;
        let cells = &self.numbers[starts[id.index()]..starts[id.index() + 1]];
        if !self.is_known[id.index()].replace(true) {
            self.evaluate(id, cells);
        }
        cells
    }

    #[cold]
    #[inline(never)]
    fn evaluate(&self, id: QuantityId, cells: &[Cell<Complex64>]) {
        let quantity = &self.catalogue.quantities[id.index()];
        let replacement = self.replaced.iter().find(|(replaced, _)| *replaced == id);
        let result = match (replacement, &quantity.source) {
            (Some((_, formula)), _) | (None, Source::Formula(formula)) => {
                let value = self.formula(formula, [0; 4], &[])[0];
                if !value.is_finite() {
                    self.undefined.get_or_init(|| quantity.name);
                }
                return cells[0].set(value);
            }
            (None, Source::Matrix(kind, entries, part)) => {
                let entries: Vec<_> = entries.iter().map(|&entry| self.numbers(entry)[0].get()).collect();
                let values = diagonalise(*kind, &entries, *part);
                values.map(|values| cells.iter().zip(values).for_each(|(cell, value)| cell.set(value)))
            }
            (None, Source::Named(name)) => {
                let array = self.inputs.named(name).or_else(|| (*name == SCALE).then(|| self.scale()));
                each_entry(quantity, cells, |indices| {
                    let value = array.as_ref().and_then(|array| array.get(indices));
                    let missing = || format!("needs `{name}`, which this spectrum does not supply in that shape");
                    value.or_else(|| self.default(id).map(Into::into)).ok_or_else(missing)
                })
            }
            (None, Source::Block(block, keys) | Source::ComplexBlock(block, keys)) => {
                each_entry(quantity, cells, |indices| self.block_entry(id, block, keys, indices))
            }
        };
        if let Err(reason) = result {
            self.fault.get_or_init(|| InputError { name: quantity.name, reason });
        }
    }

    fn default(&self, id: QuantityId) -> Option<f64> {
        let quantity = &self.catalogue.quantities[id.index()];
        if quantity.is_assumed {
            self.assumed.borrow_mut().push(id.index());
        }
        quantity.default
    }

    fn block_entry(&self, id: QuantityId, block: &str, keys: &[i32], indices: &[usize]) -> Result<Complex64, String> {
        let of = &self.catalogue.quantities[id.index()];
        let keys: Vec<i32> = keys.iter().copied().chain(indices.iter().map(|&index| index as i32 + 1)).collect();
        let entry = |block: &str| self.inputs.entry(block, &keys).map_err(|fault| format!("cannot be read: {fault}"));
        let missing = || {
            let entry: String = keys.iter().map(|key| format!(" {key}")).collect();
            format!("has no value: give {block}{entry} in the spectrum, or declare a `default`")
        };
        if let Some(&(_, mass)) = self.overruled.iter().find(|own| block == "MASS" && keys == [own.0]) {
            return Ok(mass.copysign(entry(block)?.or(of.default).unwrap_or(1.0)).into());
        }
        let imaginary = if let Source::ComplexBlock(..) = of.source { entry(&format!("IM{block}"))? } else { None };
        Ok(Complex64::new(entry(block)?.or_else(|| self.default(id)).ok_or_else(missing)?, imaginary.unwrap_or(0.0)))
    }
}

/// The slots of one formula.
struct Slots<'a> {
    couplings: &'a Couplings<'a>,
    reads: &'static [Read],
}

impl Scope for Slots<'_> {
    fn numbers(&self, slot: usize) -> &[Cell<Complex64>] {
        let Read::Quantity(id) = self.reads[slot] else { unreachable!("the slot holds a quantity") };
        self.couplings.numbers(id)
    }

    fn pole_mass(&self, slot: usize, member: usize) -> f64 {
        let Read::Masses(field) = self.reads[slot] else { unreachable!("the slot holds a family") };
        let mass = self.couplings.mass(usize::from(field.first.index) + member);
        if mass.is_finite() { mass } else { 0.0 }
    }

    fn apply(&self, slot: usize, arguments: &[Complex64]) -> Complex64 {
        let Read::Function(id) = self.reads[slot] else { unreachable!("the slot holds a function") };
        let function = &self.couplings.catalogue.functions[id.index()];
        if let Some(body) = &function.body {
            return self.couplings.formula(body, [0; 4], arguments)[0];
        }
        let value = self.couplings.inputs.function(function.name, arguments[0].re);
        if value.is_none() {
            let reason = "is no function that this spectrum supplies".into();
            self.couplings.fault.get_or_init(|| InputError { name: function.name, reason });
        }
        value.unwrap_or(0.0).into()
    }
}

/// Sets each cell to the value for its indices.
fn each_entry(
    quantity: &Quantity,
    cells: &[Cell<Complex64>],
    value: impl Fn(&[usize]) -> Result<Complex64, String>,
) -> Result<(), String> {
    let mut indices = vec![0; quantity.shape.len()];
    for cell in cells {
        cell.set(value(&indices)?);
        for (index, &size) in indices.iter_mut().zip(quantity.shape).rev() {
            *index = if *index + 1 == size { 0 } else { *index + 1 };
            if *index > 0 {
                break;
            }
        }
    }
    Ok(())
}
