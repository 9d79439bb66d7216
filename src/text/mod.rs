//! Reading and writing expressions as text.

mod characters;
mod labels;
mod letters;
mod maple_names;
mod notation;
mod partial;
pub mod preamble;
mod read;
mod ruling;
mod write;

pub use letters::{alphabet, spelt_name};
pub use maple_names::is_elementary;
pub use notation::{Doubt, Hints, Notation};
pub use partial::partial;
pub use read::{
    LINE_ENDS, Source, Statement, defined_value, expand_templates, parse, parse_metric,
    parse_statement, parse_values,
};
pub use ruling::{NameRole, Reason, Rulings};
pub use write::{Format, broken};
