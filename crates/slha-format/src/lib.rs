//! Reads and writes SLHA blocks and decay tables. This crate knows no physics.
//!
//! [`read`] and [`decode`] turn bytes into text. [`Document::parse`] finds the sections of that
//! text without reading their numbers, which are parsed when asked for. [`Writer`] copies a
//! document without its old decay tables and appends new ones.
//!
//! ```
//! use slha_format::{Document, Writer};
//!
//! let text = slha_format::decode(b"Block MASS\n 1000021 1.5d3 # gluino\nDECAY 1000021 1.0\n")?;
//! let document = Document::parse(&text)?;
//! let mass = document.blocks_named("mass").next().unwrap();
//! assert_eq!(mass.entries().next().unwrap().indexed()?, ([1000021], 1500.0));
//!
//! let mut writer = Writer::replacing(&document, |code| code == 1000021);
//! writer.decay(1000021, 2.5, "gluino");
//! writer.channel(1.0, &[1000022, 21], "");
//! let output = writer.finish();
//! let tables = Document::parse(&output)?.decay_tables()?;
//! assert_eq!((tables.len(), tables[0].width), (1, 2.5));
//! # Ok::<(), slha_format::Error>(())
//! ```

mod block;
mod copy;
mod decay;
mod document;
mod encoding;
mod error;
mod limits;
mod line;
mod lookup;
mod number;
mod origin;
mod seal;
mod search;
mod section;
mod sequel;
mod tidy;
mod truncation;
mod writer;

pub use block::{Block, Entry};
pub use copy::Edits;
pub use decay::{DecayChannel, DecaySection, DecayTable};
pub use document::Document;
pub use encoding::{decode, read};
pub use error::Error;
pub use limits::{MAX_FILE_BYTES, MAX_LINE_BYTES, MAX_WRITTEN_LINE};
pub use number::{Scientific, parse_number};
pub use writer::Writer;
