//! What reductions have derived on demand, for a call that reduces like terms again and again.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::identities::cyclic::SolvedFamilies;
use crate::polynomial::Product;
use crate::store::{Equation, Layer};

/// An equation of degree 12 takes over 100 KB.
const MOST_EVALUATED: usize = 256;

#[derive(Default)]
pub struct Findings {
    pub(super) families: SolvedFamilies,
    evaluated: Mutex<FxHashMap<(Layer, Product), Equation>>,
}

impl Findings {
    /// The equation of `product`, from `evaluate` unless it is known.
    pub(super) fn equation(
        &self,
        layer: Layer,
        product: &Product,
        evaluate: impl FnOnce() -> Result<Equation>,
    ) -> Result<Equation> {
        let known = || self.evaluated.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (layer, product.clone());
        if let Some(equation) = known().get(&key) {
            return Ok(equation.clone());
        }
        let (equation, mut known) = (evaluate()?, known());
        if known.len() < MOST_EVALUATED {
            known.insert(key, equation.clone());
        }
        Ok(equation)
    }
}
