//! Dialects that stray far from SLHA2 are put into its blocks first, so that the rest of the reader
//! need not know them.

use std::fmt::Write;

use num_complex::Complex64;
use slha_format::{Block, Document};

use crate::reader::blocks::{Reader, key};
use crate::reader::table::Result;

/// An entry: the line that it comes from, its indices and its value.
pub(super) type Line<const N: usize> = (usize, [i32; N], f64);

/// Blocks that take the place of the file's own.
#[derive(Default)]
pub(crate) struct Translation {
    hidden: Vec<String>,
    /// One block each. Blank lines keep it where its source stands, for the sake of messages.
    texts: Vec<String>,
    /// The codes that the file gives some states, each with the usual code.
    pub renamed: (Vec<i32>, Vec<i32>),
}

impl Translation {
    pub(super) fn hide(&mut self, name: &str) {
        self.hidden.push(name.into());
    }

    /// Gives the block `name` these entries, at the scale and in the place of `source`.
    pub(super) fn set<const N: usize>(
        &mut self,
        name: &str,
        source: &Block,
        entries: impl IntoIterator<Item = Line<N>>,
    ) -> Result<()> {
        let scale = source.scale()?.map_or(String::new(), |scale| format!(" Q= {scale:e}"));
        let mut text = format!("{}BLOCK {name}{scale}\n", "\n".repeat(source.line().saturating_sub(1)));
        let mut next_line = source.line() + 1;
        for (line, indices, value) in entries {
            text.push_str(&"\n".repeat(line.saturating_sub(next_line)));
            next_line = next_line.max(line) + 1;
            indices.iter().for_each(|index| _ = write!(text, " {index}"));
            _ = writeln!(text, " {value:e}");
        }
        self.hide(name);
        self.texts.push(text);
        Ok(())
    }

    /// Sets a block and that of its imaginary parts.
    pub(super) fn set_complex<const N: usize>(
        &mut self,
        name: &str,
        source: &Block,
        entries: &[([i32; N], Complex64)],
    ) -> Result<()> {
        self.set(name, source, entries.iter().map(|&(index, value)| (0, index, value.re)))?;
        self.set(&format!("IM{name}"), source, entries.iter().map(|&(index, value)| (0, index, value.im)))
    }
}

/// The entries of a block, in the file's order.
pub(super) fn lines<const N: usize>(block: &Block) -> Result<Vec<Line<N>>> {
    let line = |entry: slha_format::Entry| {
        let (indices, value) = entry.indexed()?;
        Ok((entry.line(), indices, value))
    };
    block.entries().map(line).collect()
}

impl<'a> Reader<'a> {
    /// Empty for most files.
    pub(crate) fn translate(&mut self) -> Result<Translation> {
        let mut translation = Translation::default();
        self.translate_nmssmtools(&mut translation)?;
        self.translate_bilinear_mixing(&mut translation)?;
        Ok(translation)
    }

    pub(crate) fn substitute(&mut self, translation: &'a Translation) -> Result<()> {
        if translation.hidden.is_empty() {
            return Ok(());
        }
        let is_hidden = |block: &Block| translation.hidden.iter().any(|name| name.eq_ignore_ascii_case(block.name()));
        self.blocks.retain(|(_, block)| !is_hidden(block));
        for text in &translation.texts {
            self.blocks.extend(Document::parse(text)?.blocks().map(|block| (key(block.name()), block)));
        }
        self.blocks.sort_by_key(|&(key, _)| key);
        Ok(())
    }

    /// The first block of this name that has entries.
    pub(super) fn filled(&self, name: &str) -> Option<Block<'a>> {
        self.named(name).find(|block| block.entries().next().is_some()).copied()
    }
}
