//! Reading either kind of scan table back, a row at a time, also after another program has saved it again.

mod columnar;
mod field;
mod spelling;
mod text;

use std::fs::File;
use std::io::{self, Read};

use self::columnar::ColumnarTable;
pub use self::field::Field;
use self::text::TextTable;

/// A stored table.
pub struct Reader {
    names: Vec<String>,
    source: Source,
}

enum Source {
    Text(Box<TextTable>),
    Parquet(ColumnarTable),
}

impl Reader {
    /// Reads the names of the columns. The file's first bytes tell its format.
    pub fn new(mut file: File) -> io::Result<Self> {
        let mut start = Vec::new();
        file.by_ref().take(4).read_to_end(&mut start)?;
        if start == b"PAR1" {
            let table = ColumnarTable::new(file)?;
            return Ok(Self { names: table.names(), source: Source::Parquet(table) });
        }
        let table = TextTable::new(io::Cursor::new(start).chain(file))?;
        Ok(Self { names: table.names.clone(), source: Source::Text(Box::new(table)) })
    }

    /// The names of the columns.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Calls `visit` for each row, with its cells in these columns.
    pub fn read(self, columns: &[usize], visit: &mut dyn FnMut(&[Field])) -> io::Result<()> {
        match self.source {
            Source::Text(table) => table.read(columns, visit),
            Source::Parquet(table) => table.read(columns, visit),
        }
    }
}
