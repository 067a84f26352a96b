//! The arithmetic of a kernel, as a list of operations in which each is written once.

mod builder;
mod leaf;
mod node;

pub use self::builder::{Builder, Labelled, Value};
pub use self::leaf::{Index, Integral, Leaf, Product};
pub use self::node::{Elementary, Node, Operation, Signature, Tape};
pub use crate::ids::NodeId;
