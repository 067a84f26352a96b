//! A table as text, the way a spreadsheet, pandas or R saves it.
//!
//! Its start shows the encoding, the separator, the line with the names and the decimal mark.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use csv::ByteRecord;

use super::field::{Field, invalid};
use super::spelling::{self, Mark, Reading};

/// The bytes from which the dialect is judged.
const SAMPLE: u64 = 1 << 18;
/// Of those that serve equally well the last is taken, since a comma may be a decimal one.
const SEPARATORS: [u8; 4] = [b'|', b',', b';', b'\t'];
/// These are mostly empty, and some programs leave out the empty cells that end a line.
const MOSTLY_EMPTY: [&str; 2] = ["failure", "notes"];

pub struct TextTable {
    pub names: Vec<String>,
    records: csv::Reader<Box<dyn Read>>,
    /// `None` if the table has both marks, or shows neither and might have commas.
    mark: Option<Mark>,
}

/// How the start of the text reads with one separator.
struct Trial {
    separator: u8,
    /// The number of records above the names.
    titles: usize,
    names: Vec<String>,
    /// The records below the names that have as many cells.
    rows: Vec<ByteRecord>,
}

impl TextTable {
    pub fn new(file: impl Read + 'static) -> io::Result<Self> {
        let mut rest = decoded(file)?;
        let mut sample = Vec::new();
        rest.by_ref().take(SAMPLE).read_to_end(&mut sample)?;
        if sample.starts_with(b"PK\x03\x04") {
            return Err(invalid("this is a spreadsheet's own file or an archive; save the table as CSV"));
        }
        let trials = SEPARATORS.into_iter().filter_map(|separator| Trial::new(&sample, separator));
        let best = trials.max_by_key(|trial| trial.rows.len());
        let trial =
            best.ok_or_else(|| invalid("no line names the columns, with commas, semicolons or tabs between"))?;
        let mut records = records(Box::new(Cursor::new(sample).chain(rest)) as Box<dyn Read>, trial.separator);
        for _ in 0..=trial.titles {
            records.read_byte_record(&mut ByteRecord::new())?;
        }
        Ok(Self { mark: trial.mark(), names: trial.names, records })
    }

    pub fn read(mut self, columns: &[usize], visit: &mut dyn FnMut(&[Field])) -> io::Result<()> {
        let mut record = ByteRecord::new();
        while self.records.read_byte_record(&mut record)? {
            // Tables that were joined repeat their names.
            let is_header = || record.iter().map(name).eq(self.names.iter().map(String::as_str));
            let is_comment = record.len() < self.names.len() && record.as_slice().starts_with(b"#");
            if record.as_slice().trim_ascii().is_empty() || is_comment || is_header() {
                continue;
            }
            let line = record.position().map_or(0, csv::Position::line);
            if !fits(&record, &self.names) {
                let (cells, names) = (record.len(), self.names.len());
                return Err(invalid(format!("line {line} has {cells} cells, and the table has {names} columns")));
            }
            let cells: Vec<_> =
                columns.iter().map(|&at| String::from_utf8_lossy(record.get(at).unwrap_or_default())).collect();
            let fields = cells.iter().map(|cell| self.field(cell.trim(), line));
            visit(&fields.collect::<io::Result<Vec<_>>>()?);
        }
        Ok(())
    }

    fn field<'a>(&self, cell: &'a str, line: u64) -> io::Result<Field<'a>> {
        Ok(match (spelling::read(cell), self.mark) {
            (Reading::Empty, _) => Field::Text(""),
            // The apostrophe keeps a spreadsheet from converting the text.
            (Reading::Text, _) => Field::Text(cell.strip_prefix('\'').unwrap_or(cell)),
            (Reading::Number(value, _), _) => Field::Number(value),
            (Reading::Ambiguous { point, .. }, Some(Mark::Point)) => Field::Number(point),
            (Reading::Ambiguous { comma, .. }, Some(Mark::Comma)) => Field::Number(comma),
            (Reading::Ambiguous { point, comma }, None) => {
                let advice = "save the table with decimal points and no separator of thousands";
                return Err(invalid(format!("line {line}: `{cell}` could be {point} or {comma}; {advice}")));
            }
        })
    }
}

impl Trial {
    /// The names are the line of words below which the most rows fit.
    fn new(sample: &[u8], separator: u8) -> Option<Self> {
        const MOST_TITLES: usize = 50;
        let all: Vec<ByteRecord> = records(sample, separator).into_byte_records().map_while(Result::ok).collect();
        let mut best: Option<(usize, Vec<String>, (usize, usize))> = None;
        for (titles, record) in all.iter().enumerate().take(MOST_TITLES) {
            let mut names: Vec<String> = record.iter().map(|cell| name(cell).to_owned()).collect();
            while names.pop_if(|last| last.is_empty()).is_some() {}
            let readings: Vec<Reading> = names.iter().map(|name| spelling::read(name)).collect();
            let words = readings.iter().filter(|reading| **reading == Reading::Text).count();
            let has_number = readings.iter().any(|reading| !matches!(reading, Reading::Text | Reading::Empty));
            if words < 2 || has_number {
                continue;
            }
            let score = (all[titles..].iter().filter(|row| fits(row, &names)).count(), words);
            if best.as_ref().is_none_or(|best| score > best.2) {
                best = Some((titles, names, score));
            }
        }
        let (titles, names, _) = best?;
        let rows = all.into_iter().skip(titles + 1).filter(|row| fits(row, &names)).collect();
        Some(Self { separator, titles, names, rows })
    }

    fn mark(&self) -> Option<Mark> {
        let mut shown = Vec::new();
        let mut might_have_commas = self.separator == b';';
        for cell in self.rows.iter().flatten() {
            match spelling::read(String::from_utf8_lossy(cell).trim()) {
                Reading::Number(_, Some(mark)) if !shown.contains(&mark) => shown.push(mark),
                Reading::Ambiguous { .. } => might_have_commas |= cell.contains(&b','),
                _ => {}
            }
        }
        match shown[..] {
            [mark] => Some(mark),
            [] if !might_have_commas => Some(Mark::Point),
            _ => None,
        }
    }
}

fn records<R: Read>(text: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text)
}

/// Without the `#` that numpy puts before the names, and without quotes that follow a space.
fn name(cell: &[u8]) -> &str {
    let text = cell.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let text = text.trim_start_matches(['\u{feff}', '#']).trim();
    text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}

/// Whether the record has a cell for each name, but for empty ones at its end.
fn fits(record: &ByteRecord, names: &[String]) -> bool {
    let lacks_none = names.iter().skip(record.len()).all(|name| MOSTLY_EMPTY.contains(&name.as_str()));
    lacks_none && record.iter().skip(names.len()).all(|cell| cell.trim_ascii().is_empty())
}

/// Unpacks gzip, and turns UTF-16 into UTF-8.
fn decoded(file: impl Read + 'static) -> io::Result<Box<dyn Read>> {
    let mut file = BufReader::new(file);
    let unit: fn([u8; 2]) -> u16 = match file.fill_buf()? {
        [0x1f, 0x8b, ..] => return Ok(Box::new(flate2::bufread::MultiGzDecoder::new(file))),
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => u16::from_be_bytes,
        _ => return Ok(Box::new(file)),
    };
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    Ok(Box::new(Cursor::new(String::from_utf16_lossy(&units))))
}
