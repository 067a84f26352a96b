//! Models at run time, with no compiler.
//!
//! [`Declarations`] are the text of a model. A [`Loader`] checks them, derives their decays and returns a
//! [`Catalogue`](decay_model::Catalogue), whose tapes `decay-model` evaluates. It keeps what it has derived in the
//! user's cache folder, so only the first run pays for the algebra.

mod cache;
mod declarations;
mod error;
mod loader;
mod omissions;
mod ufo;

pub use amplitude_syntax::{STANDARD, Source};
pub use cache::CACHE_VARIABLE;
pub use declarations::Declarations;
pub use error::LoadError;
pub use loader::{Loader, Progress};
pub use omissions::Omissions;
pub use ufo::import;
