//! What only a session with xTensor needs, before the engine and after it.

mod derived;
mod result;

pub use derived::{DerivedTensors, Expansions};
pub use result::adapt;
