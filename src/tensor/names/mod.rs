//! What each name of the input means: a tensor, a function, a constant, a label or an operator.

pub mod assumptions;
pub mod bare;
pub mod census;
pub mod fields;
pub mod heads;
pub mod indices;
pub mod labels;
pub mod motion;
pub mod roles;
pub mod style;
