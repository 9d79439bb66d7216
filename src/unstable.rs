//! What the command, Python, tests, benchmarks and fuzzers need beyond the public API. It may change in
//! any release.

pub use crate::api::{
    Supplied, answer, answer_statement, items, names, read_members, source, standalone,
    strict_refusal, with_read_values, with_speller, with_supplied,
};
pub use crate::canonical::{Canonicaliser, Contraction, Form, Tensor};
pub use crate::catalog::Case;
pub use crate::catalog::random::contraction as random_contraction;
pub use crate::declaration::{Declaration, Kind, Meaning, SlotSymmetry};
pub use crate::derive::{build, verify};
pub use crate::engine::*;
pub use crate::expr::{Expr, Symbol};
pub use crate::general::{Core, Session, Theory};
pub use crate::modular::molien::count as molien;
pub use crate::modular::{Field, Kernel, Plan, Points};
pub use crate::monitor::{Monitor, Unwatched};
pub use crate::notice::{Remark, Remarks};
pub use crate::place::{Offset, Place};
pub use crate::settings::Settings;
pub use crate::spelling::{Speller, Spelling};
#[cfg(feature = "command")]
pub use crate::terminal::{diagnostic::marked_in, run as run_command_line};
pub use crate::text::{LINE_ENDS, NameRole, Source, Statement, parse};
#[cfg(fuzzing)]
pub use crate::wolfram::fuzz::check_tokens;

pub fn places(error: &crate::error::Error) -> &[Place] {
    error.places()
}
