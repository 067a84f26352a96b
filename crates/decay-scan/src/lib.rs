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

mod assignment;
mod cast;
mod cell;
mod changes;
mod channel_rows;
mod column;
mod computed;
mod csv;
mod decays;
mod entry;
mod exclusions;
mod final_state;
mod groups;
mod measure;
mod observed;
mod parquet;
mod particle;
mod plan;
mod point_rows;
mod program;
mod rate;
mod reader;
mod refusal;
mod selection;
mod survey;
mod table;
mod values;
mod variable;
mod vocabulary;

pub use channel_rows::Writer;
pub use table::Format;

/// What the command line and the Python package share. It follows them, and is not kept compatible.
#[doc(hidden)]
pub mod parts {
    pub use crate::cast::{Calculation, Cast};
    pub use crate::changes::Changes;
    pub use crate::column::Column;
    pub use crate::computed::{Computed, kinematic_mass, with_cascade_tables};
    pub use crate::decays::Decays;
    pub use crate::entry::{Entry, number};
    pub use crate::exclusions::{EXCLUSIONS, count_exclusions, exclusions};
    pub use crate::final_state::{FinalState, grouped_ratios, impossibility};
    pub use crate::measure::Measure;
    pub use crate::observed::Observed;
    pub use crate::particle::Particle;
    pub use crate::plan::{Plan, Range, Steps};
    pub use crate::point_rows::{PointWriter, Value};
    pub use crate::program::{ProgramError, SpectrumProgram};
    pub use crate::rate::{Condition, Parents, Rate, check_ctau};
    pub use crate::reader::{Field, Reader};
    pub use crate::refusal::Refusal;
    pub use crate::selection::{Names, Selection};
    pub use crate::survey::{Failure as CascadeFailure, Query, Sources, Survey};
    pub use crate::values::Values;
    pub use crate::variable::{Parameter, Variable};
    pub use crate::vocabulary::Vocabulary;
}
