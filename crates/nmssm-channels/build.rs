//! Packs the generated tables, so that a program starts without reading text.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const TABLES: &str = "src/generated/tables.txt";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={TABLES}");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for (name, bytes) in decay_ir::format::pack_variants(&fs::read_to_string(TABLES)?)? {
        fs::write(out.join(format!("{name}.tables")), bytes)?;
    }
    Ok(())
}
