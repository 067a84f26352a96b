//! Where a channel's width comes from, or why the channel is absent.

mod account;
mod declared;
mod diagrams;
mod distribution;

pub use self::account::{Explanation, explain};
pub use self::diagrams::{Coupling, Diagram, Vertex};
pub use self::distribution::DalitzPlot;
