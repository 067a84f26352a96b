//! The table for people.

use std::fmt::{self, Write};

use super::{Report, largest_first};
use crate::DecayTable;

impl Report<'_> {
    /// Aligned text with names, lifetimes and decay lengths. Its layout may change.
    pub fn table(&self) -> String {
        let mut text = format!("{}\n", self.provenance);
        for note in self.tables.notes() {
            text.extend(["Note: ", &note.replace(char::is_control, " "), "\n"]);
        }
        for table in self.tables.tables() {
            text.push('\n');
            text.push_str(&self.table_of(table));
        }
        text
    }

    /// The part of [`table`](Self::table) for one particle.
    pub fn table_of(&self, table: &DecayTable) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = self.write_table(&mut text, table);
        text
    }

    fn write_table(&self, text: &mut String, table: &DecayTable) -> fmt::Result {
        write!(text, "{} ({}), mass ", table.name, table.code)?;
        if table.mass < 0.1 { write!(text, "{:.4e}", table.mass) } else { write!(text, "{:.3}", table.mass) }?;
        if table.width == 0.0 {
            return writeln!(text, " GeV, stable");
        }
        let (width, lifetime, length) = (table.width, table.lifetime(), table.decay_length());
        writeln!(text, " GeV, width {width:.4e} GeV, lifetime {lifetime:.3e} s, cτ {length:.3e} m")?;
        writeln!(text, "{:>12}{:>14}{:>9}   daughters", "ratio", "width (GeV)", "QCD")?;
        for channel in largest_first(table) {
            match channel.ratio {
                ratio @ 1e-3.. => write!(text, "{ratio:12.6}")?,
                ratio => write!(text, "{ratio:12.2e}")?,
            }
            write!(text, "{:14.4e}", channel.width)?;
            match channel.correction {
                0.0 => write!(text, "{:11}", "")?,
                _ => write!(text, "{:+8.1}%  ", 100.0 * (channel.width / channel.tree - 1.0))?,
            }
            self.push_daughters(text, channel);
            text.push('\n');
        }
        Ok(())
    }
}
