//! The decay tables of many points as one table, in CSV or Parquet. `docs/formats.md` lists its
//! columns.
//!
//! ```
//! use decay_scan::{Format, Writer};
//!
//! let mut writer = Writer::new(Vec::new(), Format::Csv)?;
//! writer.failure("scan/17.slha", "block MASS is missing")?;
//! let text = String::from_utf8(writer.finish()?).unwrap();
//! assert!(text.lines().nth(1).unwrap().starts_with("scan/17.slha,block MASS is missing,"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod cell;
mod channel_rows;
mod column;
mod csv;
mod entry;
mod final_state;
mod parquet;
mod plan;
mod point_rows;
mod program;
mod reader;
mod refusal;
mod table;
mod variable;

pub use channel_rows::Writer;
pub use table::Format;

/// What the command line and the Python package share. It follows them, and is not kept compatible.
#[doc(hidden)]
pub mod parts {
    pub use crate::column::{Column, Decays, Measure, Observed, kinematic_mass};
    pub use crate::entry::{Entry, number};
    pub use crate::final_state::{FinalState, grouped_ratios, impossibility};
    pub use crate::plan::{Plan, Range};
    pub use crate::point_rows::{PointWriter, Value};
    pub use crate::program::{ProgramError, SpectrumProgram};
    pub use crate::reader::{Field, Reader};
    pub use crate::refusal::Refusal;
    pub use crate::variable::{Changes, Parameter, Particle, Variable};
}
