//! The part of Python that the data files of a UFO are written in: imports, assignments and constructor calls.

mod expression;
mod lexer;
mod modules;
mod value;

pub use expression::{Node, parse_formula};
pub use modules::objects;
pub use value::{Object, Value};
