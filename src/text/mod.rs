//! Reading and writing expressions as text.

mod characters;
mod maple_names;
mod read;
mod write;

pub use read::{LINE_ENDS, Source, Statement, parse};
pub use write::Format;
