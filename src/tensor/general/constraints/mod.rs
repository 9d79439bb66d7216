//! Given equations that are no rules, such as u·u = −1 or Weyl = 0.
//!
//! Each of them, and each of its derivatives, gives a relation for every way of contracting it with
//! other factors. The terms of a sum are [ranked](Makeup), and from the highest down each is replaced
//! if some sum of such relations has it as its highest term.
//!
//! | File | Job |
//! |---|---|
//! | `shape`, `echelon` | Sums sorted by rank, and solving them for their highest terms |
//! | `constraint`, `ideal` | Reducing by the multiples of some equations, in any dimension |
//! | `completion` | Finding the equations that this needs: derivatives, traces and consequences |
//! | `solver` | Adding the identities of the dimension, and divergences |
//! | `dimension` | Refusing constraints that the dimension has no room for |
//! | `result` | From a sum to its part of a result, with its notices |

mod completion;
mod constraint;
mod dimension;
mod echelon;
mod ideal;
mod result;
mod shape;
mod solver;

use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::completion::Completion;
use self::constraint::{Constraint, Extent, highest};
pub use self::result::{independent_terms, take_constrained};
use super::given::{Makeup, Vanishing};
use crate::canonical::Tensor;
use crate::error::Result;
use crate::limits;
use crate::settings::Modulo;
use crate::tensor::Context;

pub struct Constraints {
    /// It goes one derivative past the given equations, which shows most contradictions.
    first: Arc<Completion>,
    /// The fields of the equations.
    fields: Vec<Tensor>,
    /// Whether an equation leads with curvature alone.
    takes_curvature: bool,
    /// The most by which an equation makes a term smaller. Consequences are sought this much further.
    margin: Extent,
    completions: Mutex<FxHashMap<Extent, Arc<Completion>>>,
}

impl Constraints {
    /// From the `stated` equations and the `derived` consequences of the `rules`, which `context` has.
    pub fn new(
        stated: Vec<Vanishing>,
        derived: Vec<Vanishing>,
        rules: &[Vanishing],
        context: &Context,
    ) -> Result<Self> {
        let most = |extents: &mut dyn Iterator<Item = Extent>| {
            extents.fold(Extent::default(), Extent::joined)
        };
        let margin = most(&mut stated.iter().chain(rules).map(Extent::drop_in));
        let extent = most(&mut stated.iter().map(Extent::of_equation));
        let extent = extent.plus(Extent { order: 1, room: 3 + margin.room });
        let first = Completion::of(stated, derived).extended(
            extent,
            limits::CONSEQUENCE_STEPS[0],
            context,
        )?;
        let terms = first.equations().flat_map(|equation| &equation.terms);
        let tensors = terms.flat_map(|term| &term.tensors.factors).map(|factor| factor.tensor);
        let is_of_curvature = |own: Makeup| !own.is_constant() && own.fields().next().is_none();
        Ok(Self {
            fields: tensors
                .filter(|own| matches!(own, Tensor::Field { .. }))
                .sorted()
                .dedup()
                .collect(),
            takes_curvature: { first.equations().map(highest).any(is_of_curvature) },
            first: Arc::new(first),
            margin,
            completions: Mutex::default(),
        })
    }

    pub fn takes_curvature(&self) -> bool {
        self.takes_curvature
    }

    /// Whether they bear on every term, as they do modulo divergences if one can remove a field: in
    /// two dimensions, R is the divergence of a vector made of a unit vector. Beside rules no form
    /// is unique anyway, and the cores keep the terms that they had without the constraints.
    fn bear_on_all(&self, modulo: Modulo, context: &Context) -> bool {
        let removes_field = |own: &Arc<Constraint>| {
            own.makeups()
                .any(|term| own.makeup.fields().any(|field| !term.fields().contains(&field)))
        };
        modulo != Modulo::Nothing
            && context.given.identities.is_empty()
            && self.first.constraints.iter().any(removes_field)
    }

    /// Whether some consequence, of any order, may bear on the terms of this `makeup`.
    fn may_bear_on(&self, makeup: &Makeup) -> bool {
        self.takes_curvature && makeup.order >= 2
            || makeup.fields().any(|own| self.fields.contains(&own))
    }

    /// The constraints that terms of this `extent` need. Each completion starts from the first, so
    /// that none depends on which threads came before.
    fn completed(&self, extent: Extent, context: &Context) -> Result<Arc<Completion>> {
        let known = || self.completions.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(completion) = known().get(&extent) {
            return Ok(completion.clone());
        }
        let completion = (*self.first).clone();
        let completion =
            completion.extended(extent.plus(self.margin), limits::CONSEQUENCE_STEPS[1], context)?;
        Ok(known().entry(extent).or_insert(Arc::new(completion)).clone())
    }
}
