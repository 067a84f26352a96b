//! The reader's view of a file: finding a block among its copies.

use std::rc::Rc;

use num_complex::Complex64;
use slha_format::{Block, Document};

use super::table::{PassedOver, Result, Table, missing_block, place, spell};
use crate::bounds::Bounds;
use crate::error::SpectrumError;
use crate::mixing::is_real_part_of_unitary;
use crate::parameters::Parameters;
use crate::spectrum::{Spectrum, listing};

/// A later copy of a block that changes more entries than this belongs to another point.
const MOST_OVERRIDES: usize = 24;

/// A spectrum in the making, and the blocks that it comes from.
pub(super) struct Reader<'a> {
    /// By the key of their names, and then in the file's order.
    pub blocks: Vec<(u64, Block<'a>)>,
    /// Of a block given at several scales, the copy nearest to this is read.
    pub susy_scale: f64,
    /// A block above this scale describes the messenger or GUT scale, and is passed over.
    pub highest_scale: f64,
    passed_over: PassedOver,
    pub draft: Spectrum,
}

/// The last eight bytes of a name, without their letter case.
pub(super) fn key(name: &str) -> u64 {
    name.bytes().fold(0, |key, byte| key << 8 | u64::from(byte | 0x20))
}

impl<'a> Reader<'a> {
    pub fn new(document: &Document<'a>) -> Self {
        let mut blocks: Vec<_> = document.blocks().map(|block| (key(block.name()), block)).collect();
        blocks.sort_by_key(|&(key, _)| key);
        let draft = Spectrum::draft(Parameters::default());
        Self { blocks, susy_scale: 1e3, highest_scale: f64::INFINITY, passed_over: Default::default(), draft }
    }

    pub fn named(&self, name: &str) -> impl Iterator<Item = &Block<'a>> + Clone {
        let key = key(name);
        let from = &self.blocks[self.blocks.partition_point(|other| other.0 < key)..];
        let candidates = from.iter().take_while(move |other| other.0 == key).map(|(_, block)| block);
        candidates.filter(move |block| block.name().eq_ignore_ascii_case(name))
    }

    /// The block `name` at the SUSY scale. Copies at that scale are merged, and the last value of
    /// an entry holds, as in other readers of SLHA.
    pub fn table<const N: usize>(&mut self, name: &'static str) -> Result<Table<'a, N>> {
        let copies = self.copies_at_susy_scale(name)?;
        let Some(line) = copies.first().map(|(block, _)| block.line()) else {
            return Ok(self.empty_table(name));
        };
        let mut entries = Vec::with_capacity(16);
        for (block, _) in &copies {
            for entry in block.entries() {
                entries.push((entry.indices()?, entry));
            }
        }
        entries.sort_by_key(|&(index, _)| index);
        let mut conflicts = Vec::new();
        entries.dedup_by(|later, kept| {
            let repeated = later.0 == kept.0;
            if repeated {
                let [new, old] = [later.1, kept.1].map(|entry| entry.indexed_with_rest::<N>().ok().map(|read| read.1));
                if new != old && conflicts.last() != Some(&kept.0) {
                    conflicts.push(kept.0);
                }
                *kept = *later;
            }
            repeated
        });
        if let [_, (second, _), ..] = copies[..]
            && conflicts.len() > MOST_OVERRIDES
        {
            return Err(SpectrumError::SeveralPoints { place: place(name, second.line()) });
        }
        self.note_conflicts(name, &conflicts);
        Ok(Table { line, entries, ..self.empty_table(name) })
    }

    pub fn empty_table<const N: usize>(&self, name: &'static str) -> Table<'a, N> {
        Table { name, line: 0, entries: Vec::new(), passed_over: Rc::clone(&self.passed_over) }
    }

    fn note_conflicts<const N: usize>(&mut self, name: &str, indices: &[[i32; N]]) {
        let subject = match indices {
            [] => return,
            [index] => format!("{} is", format!("{name} {}", spell(*index)).trim_end()),
            _ => {
                let spelled: Vec<_> = indices.iter().copied().map(spell).collect();
                format!("{} entries of {name} ({}) are", indices.len(), listing(&spelled, 250))
            }
        };
        self.draft.note(format!("{subject} given more than once with different values; the last is used."));
    }

    /// Notes the text after values, once all have been read.
    pub fn note_passed_over(&mut self) {
        let found = self.passed_over.take();
        if !found.is_empty() {
            self.draft.note(format!("Text after a value is not read: {}.", listing(&found, 200)));
        }
    }

    /// The first of `names` that has entries; otherwise an empty table of the first name.
    pub fn first_table<const N: usize>(&mut self, names: [&'static str; 2]) -> Result<Table<'a, N>> {
        let first = self.table(names[0])?;
        if !first.is_empty() {
            return Ok(first);
        }
        let second = self.table(names[1])?;
        Ok(if second.is_empty() { first } else { second })
    }

    /// The scale of the copy that [`table`](Self::table) reads.
    pub fn scale_of(&self, name: &str) -> Result<Option<f64>> {
        Ok(self.copies_at_susy_scale(name)?.first().and_then(|copy| copy.1))
    }

    pub fn copies_at_susy_scale(&self, name: &str) -> Result<Vec<(Block<'a>, Option<f64>)>> {
        let mut copies = Vec::new();
        for block in self.named(name) {
            let scale = block.scale()?.filter(|&scale| scale > 0.0);
            if scale.is_none_or(|scale| scale <= self.highest_scale) {
                copies.push((*block, scale));
            }
        }
        if copies.len() > 1 {
            copies.retain(|(block, _)| block.entries().next().is_some());
            let distance = |scale: &f64| (scale / self.susy_scale).ln().abs();
            let scales = copies.iter().filter_map(|copy| copy.1);
            let nearest = scales.min_by(|a, b| distance(a).total_cmp(&distance(b)));
            copies.retain(|copy| copy.1.is_none() || copy.1 == nearest);
            copies.iter_mut().for_each(|copy| copy.1 = nearest);
        }
        Ok(copies)
    }

    /// A matrix from its real and imaginary blocks, with zero for what is absent.
    pub fn complex_matrix<const N: usize>(&mut self, names: [&'static str; 2]) -> Result<[[Complex64; N]; N]> {
        combined(&self.table(names[0])?, &self.table(names[1])?)
    }

    /// A unitary matrix with its place, from its real and imaginary blocks; `None` if both are absent.
    pub fn mixing<const N: usize>(&mut self, names: [&'static str; 2]) -> Result<Option<Mixing<N>>> {
        let (real, imaginary) = (self.table(names[0])?, self.table(names[1])?);
        if real.is_empty() && imaginary.is_empty() {
            return Ok(None);
        }
        let rows = combined(&real, &imaginary)?;
        if let Err(error) = real.check_mixing(&rows, Some(&imaginary)) {
            let is_complex = self.blocks.iter().any(|(_, block)| block.name().to_ascii_uppercase().starts_with("IM"));
            let may_lack_them = match error {
                SpectrumError::NotUnitary { .. } => true,
                SpectrumError::ZeroRow { .. } => is_complex,
                _ => false,
            };
            if may_lack_them && imaginary.is_empty() && is_real_part_of_unitary(&rows) {
                return Err(SpectrumError::NoImaginaryParts { place: real.place(), block: names[1].into() });
            }
            return Err(error);
        }
        Ok(Some(Mixing { rows, name: real.name }))
    }

    pub fn required_mixing<const N: usize>(&mut self, names: [&'static str; 2]) -> Result<[[Complex64; N]; N]> {
        let mixing = self.mixing(names)?.ok_or_else(|| missing_block(names[0]))?;
        Ok(mixing.rows)
    }

    /// An entry of `real` with its imaginary part from the block `imaginary`.
    pub fn complex<const N: usize>(
        &mut self,
        real: &Table<N>,
        imaginary: &'static str,
        index: [i32; N],
        bounds: Bounds,
    ) -> Result<Option<Complex64>> {
        let re = real.within(index, bounds)?;
        let im = self.table(imaginary)?.within(index, bounds)?;
        let value = Complex64::new(re.unwrap_or(0.0), im.unwrap_or(0.0));
        Ok(re.or(im).map(|_| value))
    }
}

fn combined<const N: usize>(real: &Table<2>, imaginary: &Table<2>) -> Result<[[Complex64; N]; N]> {
    let (re, im) = (real.dense::<N, N>()?, imaginary.dense::<N, N>()?);
    Ok(std::array::from_fn(|i| std::array::from_fn(|j| Complex64::new(re[i][j], im[i][j]))))
}

pub(super) struct Mixing<const N: usize> {
    pub rows: [[Complex64; N]; N],
    pub name: &'static str,
}
