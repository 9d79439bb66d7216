//! Reading and writing expressions as text.

mod characters;
mod maple_names;
pub mod preamble;
mod read;
mod write;

pub use read::{LINE_ENDS, Source, Statement, parse, parse_statement};
pub use write::Format;
