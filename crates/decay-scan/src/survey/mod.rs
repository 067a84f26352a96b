//! All that the subcommand `cascade` tells of some parents.

mod query;
mod result;
mod writing;

pub use query::{Query, Sources};
pub use result::{Failure, Survey};
