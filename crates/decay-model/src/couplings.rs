//! The values of inputs, parameters and vertices at one point. Each is computed when it is first needed, so a point
//! pays nothing for the physics that it does not use.

use std::cell::{Cell, OnceCell};

use num_complex::Complex64;

use crate::{Catalogue, Conventions, Entry, Field, Filler, InputError, Inputs, Link, Numbers, Pair, Table};

/// A formula with no index.
pub type Formula = fn(&Couplings) -> Complex64;

/// An input or a parameter.
pub struct Quantity {
    /// Its handle.
    pub id: QuantityId,
    /// The declared name.
    pub name: &'static str,
    /// The range of each index.
    pub shape: &'static [usize],
    /// Where its value comes from.
    pub source: Source,
    /// The value of an entry that the spectrum lacks.
    pub default: Option<f64>,
}

/// Where the value of a [`Quantity`] is kept: its position in the catalogue, and that of its first number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QuantityId(pub u16, pub u32);

/// Where the value of a [`Quantity`] comes from.
pub enum Source {
    /// From [`Inputs::named`].
    Named(&'static str),
    /// From a block, under these keys and then the indices.
    Block(&'static str, &'static [i32]),
    /// The same, with imaginary parts in the block whose name has `IM` in front.
    ComplexBlock(&'static str, &'static [i32]),
    /// From other quantities.
    Formula(Formula),
}

/// The quantities and vertices of one point.
pub struct Couplings<'a> {
    catalogue: &'a Catalogue,
    inputs: &'a dyn Inputs,
    replaced: &'a [(QuantityId, Formula)],
    masses: Vec<f64>,
    numbers: Store<Complex64>,
    pairs: Store<Pair>,
    fault: OnceCell<InputError>,
}

/// Many tables end to end, each with a mark for whether it has been filled.
struct Store<T> {
    is_filled: Vec<Cell<bool>>,
    cells: Vec<Cell<T>>,
}

impl<T: Copy + Default> Store<T> {
    fn new(tables: usize, cells: usize) -> Self {
        Self { is_filled: vec![Cell::default(); tables], cells: vec![Cell::default(); cells] }
    }
}

impl<'a> Couplings<'a> {
    /// `masses` has the kinematic mass of each particle, which is infinite for one that takes no part.
    pub fn new(
        catalogue: &'a Catalogue,
        inputs: &'a dyn Inputs,
        conventions: Option<&'a Conventions>,
        masses: &[f64],
    ) -> Self {
        let (quantities, vertices) = (catalogue.quantities, catalogue.vertices);
        let numbers = quantities.last().map_or(0, |last| last.id.1 as usize + last.shape.iter().product::<usize>());
        Self {
            catalogue,
            inputs,
            replaced: conventions.map_or(&[], |conventions| conventions.quantities),
            masses: masses.to_vec(),
            numbers: Store::new(quantities.len(), numbers),
            pairs: Store::new(vertices.len(), vertices.last().map_or(0, |last| last.id.end as usize)),
            fault: OnceCell::new(),
        }
    }

    /// The first input so far that was needed and had no value. It was taken as zero.
    pub fn check(&self) -> Result<(), InputError> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }

    /// The value of an input or a parameter, as a number or an array of its shape.
    #[inline]
    pub fn get<T: Numbers>(&self, id: QuantityId) -> T {
        if !self.numbers.is_filled[usize::from(id.0)].get() {
            self.evaluate(id.0.into());
        }
        let cells = &self.numbers.cells[id.1 as usize..][..T::COUNT];
        T::read(&|position| cells[position].get(), 0)
    }

    /// The value of an input that is a function.
    pub fn function(&self, name: &'static str, argument: f64) -> f64 {
        self.inputs.function(name, argument).unwrap_or_else(|| {
            self.fault.get_or_init(|| InputError { name, reason: "is no function that this spectrum supplies".into() });
            0.0
        })
    }

    /// The kinematic mass of a member of a family, or 0 if it takes no part.
    #[inline]
    pub fn pole_mass(&self, field: Field, member: usize) -> f64 {
        Some(self.masses[usize::from(field.first.index) + member]).filter(|mass| mass.is_finite()).unwrap_or(0.0)
    }

    /// The table of a diagram's vertex.
    #[inline(always)]
    pub fn table(&self, link: &Link) -> Table<'_> {
        if !self.pairs.is_filled[usize::from(link.vertex)].get() {
            self.fill(link.vertex.into());
        }
        Table(&self.pairs.cells[link.start as usize..])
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

    #[cold]
    fn fill(&self, position: usize) {
        let vertex = &self.catalogue.vertices[position];
        (vertex.fill)(self, &mut Filler(self.pairs.cells[vertex.id.start as usize..vertex.id.end as usize].iter()));
        self.pairs.is_filled[position].set(true);
    }

    #[cold]
    fn evaluate(&self, position: usize) {
        self.numbers.is_filled[position].set(true);
        let quantity = &self.catalogue.quantities[position];
        let cells = &self.numbers.cells[quantity.id.1 as usize..][..quantity.shape.iter().product()];
        let replacement = self.replaced.iter().find(|(id, _)| *id == quantity.id);
        let result = match (replacement, &quantity.source) {
            (Some((_, formula)), _) | (None, Source::Formula(formula)) => return cells[0].set(formula(self)),
            (None, Source::Named(name)) => {
                let array = self.inputs.named(name);
                each_entry(quantity, cells, |indices| {
                    let value = array.as_ref().and_then(|array| array.get(indices));
                    let missing = || format!("needs `{name}`, which this spectrum does not supply in that shape");
                    value.or(quantity.default.map(Into::into)).ok_or_else(missing)
                })
            }
            (None, Source::Block(block, keys) | Source::ComplexBlock(block, keys)) => {
                each_entry(quantity, cells, |indices| self.block_entry(quantity, block, keys, indices))
            }
        };
        if let Err(reason) = result {
            self.fault.get_or_init(|| InputError { name: quantity.name, reason });
        }
    }

    fn block_entry(&self, of: &Quantity, block: &str, keys: &[i32], indices: &[usize]) -> Result<Complex64, String> {
        let keys: Vec<i32> = keys.iter().copied().chain(indices.iter().map(|&index| index as i32 + 1)).collect();
        let entry = |block: &str| self.inputs.entry(block, &keys).map_err(|fault| format!("cannot be read: {fault}"));
        let missing = || {
            let entry: String = keys.iter().map(|key| format!(" {key}")).collect();
            format!("has no value: give {block}{entry} in the spectrum, or declare a `default`")
        };
        let imaginary = if let Source::ComplexBlock(..) = of.source { entry(&format!("IM{block}"))? } else { None };
        Ok(Complex64::new(entry(block)?.or(of.default).ok_or_else(missing)?, imaginary.unwrap_or(0.0)))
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
