//! The reference points of `data/`, for tests and benchmarks.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use nmssm_decay::{Conventions, DecayTable, DecayTables, Options, Spectrum, decays};

/// A parent's code, and its daughters' codes in rising order.
pub type Key = (i32, Vec<i32>);

/// A number for each channel.
pub type ByChannel = BTreeMap<Key, f64>;

/// One folder of `data/nmssm` or `data/mssm`.
pub struct Point {
    /// The folder's name.
    pub name: String,
    /// Its path.
    pub folder: PathBuf,
}

/// The folder `data`.
pub fn data() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("data")
}

/// All points of a model, `nmssm` or `mssm`, by name.
pub fn points(model: &str) -> Vec<Point> {
    let folders = fs::read_dir(data().join(model)).expect("the model has a folder");
    let mut names: Vec<_> = folders.map(|entry| entry.expect("it can be listed").file_name()).collect();
    names.sort();
    names.iter().map(|name| Point::new(model, &name.to_string_lossy())).collect()
}

/// The key of a channel.
pub fn key(parent: i32, daughters: &[i32]) -> Key {
    let mut daughters = daughters.to_vec();
    daughters.sort_unstable();
    (parent, daughters)
}

/// The partial width of every channel.
pub fn widths(tables: &DecayTables) -> ByChannel {
    let channels = tables.tables().iter().flat_map(|table| table.channels.iter().map(|channel| (table.code, channel)));
    channels.map(|(parent, channel)| (key(parent, channel.daughters()), channel.width)).collect()
}

/// The sum over the channels of each parent.
pub fn totals(widths: &ByChannel) -> BTreeMap<i32, f64> {
    let mut totals = BTreeMap::new();
    widths.iter().for_each(|((parent, _), width)| *totals.entry(*parent).or_default() += width);
    totals
}

impl Point {
    /// The point of this model and name.
    pub fn new(model: &str, name: &str) -> Self {
        Self { name: name.to_owned(), folder: data().join(model).join(name) }
    }

    /// The text of one of its files.
    pub fn read(&self, file: &str) -> String {
        let path = self.folder.join(file);
        fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
    }

    /// Its spectrum.
    pub fn spectrum(&self) -> Spectrum {
        Spectrum::from_slha(&self.read("spectrum.slha")).unwrap_or_else(|error| panic!("{}: {error}", self.name))
    }

    /// The options for which its reference values hold, with every channel listed.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.conventions, options.multilim, options.min_br) = (Conventions::Nmsdecay, 0.0, 0.0);
        if self.folder.join("sdecay.slha").exists() {
            let text = self.read("spectrum.slha");
            let document = slha_format::Document::parse(&text).expect("a reference spectrum is SLHA");
            let masses = document.blocks_named("MASS").next().expect("it has masses");
            let mut entries = masses.entries().filter_map(|entry| entry.indexed::<1>().ok());
            options.masses.extend(entries.find(|entry| entry.0 == [5]).map(|(_, mass)| (5, mass)));
        }
        options
    }

    /// Our tables under [`options`](Self::options), after `adjust` has changed them.
    pub fn tables(&self, adjust: impl FnOnce(&mut Options)) -> DecayTables {
        let mut options = self.options();
        adjust(&mut options);
        decays(&self.spectrum(), &options).unwrap_or_else(|error| panic!("{}: {error}", self.name))
    }

    /// One column of `widths.tsv`.
    pub fn reference(&self, column: &str) -> ByChannel {
        let text = self.read("widths.tsv");
        let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let at = rows.next().and_then(|head| head.iter().position(|name| *name == column)).expect("the column exists");
        let code = |text: &str| text.parse::<i32>().expect("a PDG code");
        let entry = |row: Vec<&str>| {
            let daughters: Vec<_> = row[1].split_whitespace().map(code).collect();
            (key(code(row[0]), &daughters), row[at].parse().expect("a number"))
        };
        rows.filter(|row| row[at] != "-").map(entry).collect()
    }
}

/// The codes of all squarks.
pub const SQUARKS: [i32; 12] =
    [1000001, 1000002, 1000003, 1000004, 1000005, 1000006, 2000001, 2000002, 2000003, 2000004, 2000005, 2000006];

/// The codes of all sleptons.
pub const SLEPTONS: [i32; 9] = [1000011, 1000012, 1000013, 1000014, 1000015, 1000016, 2000011, 2000013, 2000015];

/// One parent's table with some masses replaced, and every channel listed.
pub fn table_with(
    spectrum: &Spectrum,
    parent: i32,
    masses: &[(i32, f64)],
    adjust: impl FnOnce(&mut Options),
) -> DecayTable {
    let mut options = Options::default();
    (options.multilim, options.min_br, options.masses) = (0.0, 0.0, masses.to_vec());
    adjust(&mut options);
    let tables = decays(spectrum, &options).unwrap_or_else(|error| panic!("{masses:?}: {error}"));
    tables.get(parent).expect("the parent has a table").clone()
}
