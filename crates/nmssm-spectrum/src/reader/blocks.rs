//! Finding a block among its copies, and reading it as a list or a mixing matrix.

use std::cell::RefCell;
use std::rc::Rc;

use num_complex::Complex64;
use slha_format::{Block, Entry};

use super::{Reader, Result};
use crate::SpectrumError;
use crate::bounds::Bounds;
use crate::mixing::{check_unitarity, unitarity_defect};
use crate::spectrum::listing;

/// An absent entry of a mixing matrix counts as zero if the matrix is then this close to unitary.
const SPARSE_UNITARITY: f64 = 1e-3;

/// A later copy of a block that changes more entries than this belongs to another point.
const MOST_OVERRIDES: usize = 24;

/// The entries of a block with `N` indices. It is empty if the file lacks the block. A value is
/// parsed when it is asked for, so one that we do not need may be anything.
pub(super) struct Table<'a, const N: usize = 1> {
    pub name: &'static str,
    line: usize,
    /// In order of index, each index once.
    entries: Vec<([i32; N], Entry<'a>)>,
    passed_over: PassedOver,
}

/// The text after the values that have been asked for, which all tables of a file add to.
pub(super) type PassedOver = Rc<RefCell<Vec<String>>>;

/// The last eight bytes of a name, without their letter case.
pub(super) fn key(name: &str) -> u64 {
    name.bytes().fold(0, |key, byte| key << 8 | u64::from(byte | 0x20))
}

pub(super) fn place(block: &str, line: usize) -> String {
    format!("block {block}, line {line}")
}

pub(super) fn missing_block(block: &str) -> SpectrumError {
    SpectrumError::MissingBlock { block: block.into(), looks_cut: false }
}

impl<'a, const N: usize> Table<'a, N> {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn place(&self) -> String {
        place(self.name, self.line)
    }

    pub fn entries(&self) -> &[([i32; N], Entry<'a>)] {
        &self.entries
    }

    pub fn entry(&self, index: [i32; N]) -> Option<&Entry<'a>> {
        let at = self.entries.binary_search_by_key(&index, |entry| entry.0);
        Some(&self.entries[at.ok()?].1)
    }

    pub fn get(&self, index: [i32; N]) -> Result<Option<f64>> {
        self.entry(index).map(|entry| self.value(entry)).transpose()
    }

    /// The value in one of the table's lines.
    #[inline]
    pub fn value(&self, entry: &Entry) -> Result<f64> {
        let (index, value, rest) = entry.indexed_with_rest::<N>()?;
        // MODSEL is commonly written with the model's name after its number.
        if let Some(rest) = rest.filter(|_| self.name != "MODSEL") {
            let found = format!("`{rest}` in {}", format!("{} {}", self.name, spell(index)).trim_end());
            let mut all = self.passed_over.borrow_mut();
            if !all.contains(&found) {
                all.push(found);
            }
        }
        Ok(value)
    }

    pub fn within(&self, index: [i32; N], bounds: Bounds) -> Result<Option<f64>> {
        let check = |value| bounds.check(value, || self.place_of(index));
        self.get(index)?.map(check).transpose()
    }

    /// As [`within`](Self::within), for a quantity whose absence programs mark with a zero.
    pub fn nonzero(&self, index: [i32; N], bounds: Bounds) -> Result<Option<f64>> {
        let check = |value| bounds.check(value, || self.place_of(index));
        let value = self.get(index)?.filter(|&value| value != 0.0);
        value.map(check).transpose()
    }

    pub fn place_of(&self, index: [i32; N]) -> String {
        place(self.name, self.entry(index).map_or(self.line, Entry::line))
    }

    pub fn missing(&self, index: [i32; N]) -> SpectrumError {
        if self.is_empty() {
            return missing_block(self.name);
        }
        SpectrumError::MissingEntry { place: self.place(), entry: spell(index) }
    }
}

fn spell<const N: usize>(index: [i32; N]) -> String {
    index.map(|i| i.to_string()).join(" ")
}

impl Table<'_, 2> {
    /// The entries as a matrix, with zero for those that are absent.
    pub fn dense<const ROWS: usize, const COLUMNS: usize>(&self) -> Result<[[f64; COLUMNS]; ROWS]> {
        let mut matrix = [[0.0; COLUMNS]; ROWS];
        for &([row, column], ref entry) in &self.entries {
            let value = self.value(entry)?;
            let position = |index: i32| usize::try_from(index).ok()?.checked_sub(1);
            let slot =
                position(row).zip(position(column)).and_then(|(row, column)| matrix.get_mut(row)?.get_mut(column));
            *slot.ok_or_else(|| SpectrumError::IndexOutOfRange {
                place: place(self.name, entry.line()),
                row,
                column,
                rows: ROWS,
                columns: COLUMNS,
            })? = value;
        }
        Ok(matrix)
    }

    /// A real mixing matrix.
    pub fn orthogonal<const ROWS: usize, const COLUMNS: usize>(&self) -> Result<[[f64; COLUMNS]; ROWS]> {
        let matrix = self.dense()?;
        self.check_mixing(&matrix, None)?;
        Ok(matrix)
    }

    fn check_mixing<T: Copy + Into<Complex64>, const COLUMNS: usize>(
        &self,
        rows: &[[T; COLUMNS]],
        imaginary: Option<&Self>,
    ) -> Result<()> {
        let defect = unitarity_defect(rows);
        if defect > SPARSE_UNITARITY {
            let columns = move |row| (1..=COLUMNS as i32).map(move |column| [row, column]);
            let is_absent = |&index: &[i32; 2]| {
                let parts = [Some(self), imaginary];
                parts.iter().flatten().all(|part| part.entry(index).is_none())
            };
            let mut absent = (1..=rows.len() as i32).flat_map(columns).filter(is_absent);
            // A matrix that lacks most of its entries is sparse by design.
            if absent.clone().count() <= rows.len() * COLUMNS / 2
                && let Some(index) = absent.next()
            {
                return Err(self.missing(index));
            }
            let is_zero = |row: &[T; COLUMNS]| row.iter().all(|&entry| entry.into() == Complex64::ZERO);
            if let Some(at) = rows.iter().position(is_zero) {
                return Err(SpectrumError::ZeroRow { place: self.place(), row: at + 1 });
            }
        }
        check_unitarity(defect, || self.place())
    }
}

impl<'a> Reader<'a> {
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
        real.check_mixing(&rows, Some(&imaginary))?;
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
