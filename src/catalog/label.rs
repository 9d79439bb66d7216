//! Which cases have labels, and the labels themselves.

use itertools::Itertools;
use once_cell::sync::Lazy;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Case;
use crate::canonical::{Factor, Tensor};

/// The highest degree and order with labels, for invariants and then for duals.
pub struct Labelled {
    pub degree: [usize; 2],
    pub order: [usize; 2],
}

/// The published range.
pub const LABELLED: Labelled = Labelled { degree: [7, 5], order: [12, 8] };

/// The highest order at which the rules of commuting derivatives are stored.
pub const TABULATED_ORDER: usize = 10;

static CASES: Lazy<Vec<Case>> = Lazy::new(|| {
    let mut cases = Vec::new();
    for dual in [false, true] {
        let (degree, order) =
            (LABELLED.degree[usize::from(dual)], LABELLED.order[usize::from(dual)]);
        let all = (2..=order.max(2 * degree)).flat_map(|order| Case::all(order, dual));
        cases.extend(all.filter(|case| case.is_algebraic() || case.order() <= order));
    }
    cases.sort();
    cases
});

static IDS: Lazy<FxHashMap<u64, CaseId>> =
    Lazy::new(|| CaseId::all().filter_map(|id| Some((shape(&id.case().factors())?, id))).collect());

/// The cases by their numbers in a store, which never change: the tabulated ones come first.
static NUMBERED: Lazy<Vec<CaseId>> =
    Lazy::new(|| CaseId::all().sorted_by_key(|id| !id.is_tabulated()).collect());

/// A byte for each factor, if there are few enough.
fn shape(factors: &[Factor]) -> Option<u64> {
    let byte = |factor: &Factor| match factor.tensor {
        Tensor::Epsilon => u64::from(u8::MAX),
        _ => u64::from(factor.derivatives) + 1,
    };
    (factors.len() <= 8).then(|| factors.iter().fold(0, |shape, factor| shape << 8 | byte(factor)))
}

/// A case that has labels. Ids sort as their cases do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "u8", try_from = "u8")]
pub struct CaseId(u8);

impl From<CaseId> for u8 {
    fn from(id: CaseId) -> Self {
        NUMBERED.iter().position(|&known| known == id).expect("every case has a number") as u8
    }
}

impl TryFrom<u8> for CaseId {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        NUMBERED.get(usize::from(number)).copied().ok_or("no case has this number")
    }
}

impl CaseId {
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        (0..CASES.len() as u8).map(Self)
    }

    /// The labelled cases of one order that have derivatives.
    pub fn with_derivatives(order: usize) -> impl Iterator<Item = &'static Case> {
        CASES.iter().filter(move |case| case.order() == order && !case.is_algebraic())
    }

    /// From the factors of a canonical form.
    pub fn of_factors(factors: &[Factor]) -> Option<Self> {
        IDS.get(&shape(factors)?).copied()
    }

    pub fn of(case: &Case) -> Option<Self> {
        Self::of_factors(&case.factors())
    }

    pub fn case(self) -> &'static Case {
        &CASES[self.index()]
    }

    /// Whether the store has its rules of commutation. Others are derived on demand.
    pub fn is_tabulated(self) -> bool {
        self.case().is_algebraic() || self.case().order() <= TABULATED_ORDER
    }

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// `RInv[case, position + 1]`, or `DualRInv` for a dual case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Label {
    pub case: CaseId,
    pub position: u32,
}
