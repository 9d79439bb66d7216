//! A text in any notation, for a host that keeps its own declarations.

use super::naming::doubt;
use super::{Expression, Options};
use crate::declaration::Declaration;
use crate::error::Result;
use crate::expr::Expr;
use crate::notice::Remarks;

/// What a text says, with nothing reduced.
pub struct Transcript {
    /// The geometry of a typeset text has xTensor's names for `g` and `CD`.
    pub expr: Expr,
    pub declared: Vec<Declaration>,
    /// That of a manifold, a measure `d^4x` or a range of indices.
    pub dimension: Option<Expr>,
    pub notices: Remarks,
}

/// Reads the one expression of `text`. Of `options`, only the notation and the tensors count.
pub fn transcribe(text: &str, options: &Options) -> Result<Transcript> {
    let Expression { expr, preamble, doubts, .. } = Expression::read(text, options)?;
    let mut notices = Remarks::default();
    doubts.iter().for_each(|reading| doubt(reading.clone(), &mut notices));
    let (declared, dimension) = (preamble.declarations(), preamble.dimension().cloned());
    Ok(Transcript { expr, declared, dimension, notices })
}
