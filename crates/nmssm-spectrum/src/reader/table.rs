//! One block, read as a list or as a mixing matrix.

use std::cell::RefCell;
use std::rc::Rc;

use num_complex::Complex64;
use slha_format::Entry;

use crate::bounds::Bounds;
use crate::error::SpectrumError;
use crate::mixing::{check_unitarity, unitarity_defect};

pub(super) type Result<T> = std::result::Result<T, SpectrumError>;

/// An absent entry of a mixing matrix counts as zero if the matrix is then this close to unitary.
const SPARSE_UNITARITY: f64 = 1e-3;

/// The entries of a block with `N` indices. It is empty if the file lacks the block. A value is
/// parsed when it is asked for, so one that we do not need may be anything.
pub(super) struct Table<'a, const N: usize = 1> {
    pub name: &'static str,
    pub line: usize,
    /// In order of index, each index once.
    pub entries: Vec<([i32; N], Entry<'a>)>,
    pub passed_over: PassedOver,
}

/// The text after the values that have been asked for, which all tables of a file add to.
pub(super) type PassedOver = Rc<RefCell<Vec<String>>>;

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

pub(super) fn spell<const N: usize>(index: [i32; N]) -> String {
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

    pub fn check_mixing<T: Copy + Into<Complex64>, const COLUMNS: usize>(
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
