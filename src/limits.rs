//! Limits on input, far above real use, that keep any call finite. `docs/limits.md` lists them.

use std::cell::Cell;

use crate::error::{Error, Result, Stop};
use crate::headroom::Headroom;
use crate::monitor::Monitor;
use crate::rational::Rational;

/// Levels of the expression tree. Recursion over a tree goes through [`with_stack`].
pub const DEPTH: usize = 2_500;

/// Bits in the numerator or denominator of a number.
pub const NUMBER_BITS: u64 = 1 << 17;

/// Tensors in one contraction, and their slots.
const FACTORS: usize = 1_000;
const SLOTS: usize = 8_000;

/// Derivatives on one tensor.
const DERIVATIVES: usize = 100;

const EXPONENT: i64 = 1_000_000;

/// Distinct terms in a sum.
const TERMS: usize = 1_500_000;

/// Nodes of a result that repeat large factors, such as a function of a long sum.
const REPEATED_NODES: usize = 2_000_000;

/// Steps of expansion for one term of the input.
const EXPANSION: usize = 2_000_000;

/// A term whose tensors are spelled out takes the memory of this many steps.
const SPELLED_TERM: usize = 20;

/// Steps for the unique form of a sum's coefficients, and the further steps for each of its terms.
const COEFFICIENT_STEPS: (usize, usize) = (500_000, 1_000);

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    // The reserve covers the derived `Drop`, `Hash` and `Ord` of a tree of the greatest depth.
    stacker::maybe_grow(1 << 20, 16 << 20, level)
}

#[inline]
fn require(within: bool, message: impl FnOnce() -> String) -> Result<()> {
    if within { Ok(()) } else { Err(Error::stopped(Stop::FallBack, message())) }
}

pub fn check_number(number: &Rational) -> Result<()> {
    require(number.bits() <= NUMBER_BITS, || {
        format!("a coefficient is past the limit of {NUMBER_BITS} bits")
    })
}

pub fn check_contraction(factors: usize, slots: usize) -> Result<()> {
    require(factors <= FACTORS && slots <= SLOTS, || {
        format!("a contraction is past the limit on degree: {FACTORS} tensors, {SLOTS} indices")
    })
}

pub fn check_derivatives(count: usize) -> Result<()> {
    require(count <= DERIVATIVES, || {
        format!("a tensor is past the limit of {DERIVATIVES} derivatives")
    })
}

pub fn check_terms(count: usize) -> Result<()> {
    require(count <= TERMS, || format!("the expansion is past the limit of {TERMS} distinct terms"))
}

pub fn check_repetition(nodes: usize) -> Result<()> {
    require(nodes <= REPEATED_NODES, || {
        format!("the result would repeat large factors past the limit of {REPEATED_NODES} nodes")
    })
}

/// The exponent of a power of a power.
pub fn exponent(inner: i64, outer: i64) -> Result<i64> {
    let exponent = inner.saturating_mul(outer);
    require(exponent.unsigned_abs() <= EXPONENT as u64, || {
        format!("an exponent is past the limit of {EXPONENT}")
    })?;
    Ok(exponent)
}

/// Bounds a rational function of the dimension. The part of its denominator that has no small
/// root needs Euclid's algorithm, so it is bounded more tightly.
pub fn check_dimension_function(degree: usize, hard_degree: usize, bits: u64) -> Result<()> {
    require(degree <= 200 && hard_degree <= 24 && bits <= 1_024, || {
        "a function of the dimension is past the limits: degree 200, numbers of 1024 bits, and \
         degree 24 in denominators other than powers of the dimension plus a small integer"
            .into()
    })
}

/// Bounds the memory, in 16-bit cells, and the work of one search for a canonical form.
pub fn check_ties(cells: usize, work: usize) -> Result<()> {
    require(cells <= 1 << 25 && work <= 1 << 30, || {
        "a contraction is past the limit on the search for its canonical form".into()
    })
}

/// The value, or `None` if finding it passed a bound and the caller is to [fall back](Stop::FallBack).
pub fn within_limits<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.stop() == Stop::FallBack => Ok(None),
        result => result.map(Some),
    }
}

/// A unique form, or `None` if there is [none](Stop::NotUnique) or finding it passed a bound.
pub fn if_unique<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.stop() == Stop::NotUnique => Ok(None),
        result => within_limits(result),
    }
}

macro_rules! bounds {
    ($($check:ident: $most:literal $what:literal,)*) => {
        $(pub fn $check(count: usize) -> Result<()> {
            require(count <= $most, || format!("this is past the limit of {} {}", $most, $what))
        })*
    };
}

// The general core. Each bound stands for a few seconds of work at most.
bounds! {
    check_free: 64 "free indices",
    check_given: 50 "given equations, with those of their traces that are needed",
    check_given_indices: 6 "free indices in a given equation",
    check_constraints: 400 "given equations that are not linear, with their consequences",
    check_multiples: 20_000 "multiples of a given equation in one term",
    check_grades: 32 "sets of fields from which given equations lead to one",
    check_products: 20_000 "products of the expressions of a basis",
    check_cosets: 5_040 "slot symmetries that are listed to count the independent tensors",
    check_chain: 500_000_000 "steps of finding the group of some slot symmetries",
    check_slot_orders: 50_000 "orders of one factor's indices",
    check_wirings: 2_500 "wirings of one multigraph",
    check_remainder: 1_500_000 "terms from one commutator or given equation",
    check_arrangements: 400_000 "terms of one antisymmetrisation",
    check_listed_slots: 60 "indices in a term of a basis",
    check_enumeration: 30_000_000 "steps of listing multigraphs",
    check_members: 100_000 "members of a basis",
    check_commuted: 8 "derivatives on one tensor that are commuted",
    check_sector: 1_000 "contractions among which the identities of a dimension are sought",
    check_system: 3_000 "contractions among which divergences are sought",
    check_identity_dimension: 12 "for a dimension whose identities are sought",
    check_draws: 2_000_000 "terms of a dimension's identities",
    check_digits: 1_000 "words in the solution of a system",
}

// Perturbations and conformal changes.
bounds! {
    check_perturbation_order: 50 "for the order of a perturbation",
    check_perturbed_fields: 200 "fields and orders of their perturbations",
}

/// Bounds the tensors and indices in all the terms that one change makes, at a few seconds of work.
pub fn check_series(size: usize) -> Result<()> {
    const MOST: usize = 30_000_000;
    require(size <= MOST, || {
        format!("the expansion is past the limit of {MOST} tensors and indices")
    })
    .map_err(|error| error.with_help("lower the order, or perturb the metric linearly"))
}

/// The terms that commutators may give in one reduction: past the promised range, and within it.
pub const REMAINDERS: [usize; 2] = [600_000, 30_000_000];

pub fn check_remainders(count: usize, most: usize) -> Result<()> {
    require(count <= most, || format!("commuting derivatives is past the limit of {most} terms"))
}

/// The terms that sorting the derivatives of one factor may hold at once, which take 2 GiB, if the
/// result will have a notice anyway.
pub const HELD_REMAINDERS: usize = 10_000_000;

/// Brackets on indices that give this many terms, with this many nodes in all, take over 2 GiB
/// unless some of the terms are alike.
pub const LONG_AVERAGE: (usize, usize) = (330_000, 10_500_000);

pub fn too_long_an_average() -> Error {
    let (terms, nodes) = LONG_AVERAGE;
    let message = format!(
        "a bracket on indices is past the limit of {terms} distinct terms with {nodes} nodes"
    );
    Error::stopped(Stop::FallBack, message)
        .with_help("declare the symmetry of the tensor, or write Symmetrize or Antisymmetrize")
}

/// The steps of an exact elimination: where another method can take over, and where none can.
pub const ELIMINATION: [usize; 2] = [3_000_000, 150_000_000];

pub fn check_elimination(steps: usize, most: usize) -> Result<()> {
    require(steps <= most, || format!("this is past the limit of {most} steps of elimination"))
}

pub fn too_many_relations() -> Error {
    Error::stopped(Stop::FallBack, "the identities of these factors are past the limits on size")
        .with_help("try a lower order, or a symbolic dimension")
}

/// The steps for drawing the consequences of constraints: before any input is seen, and for one input.
pub const CONSEQUENCE_STEPS: [usize; 2] = [200_000, 3_000_000];

/// The steps for applying constraints to a sum, and the further steps for each of its terms.
pub const CONSTRAINT_STEPS: (usize, usize) = (30_000_000, 20_000);

/// The steps that a search may still take. A step is about one product of two coefficients.
pub struct Allowance<'a> {
    total: usize,
    spent: Cell<usize>,
    monitor: &'a dyn Monitor,
}

impl<'a> Allowance<'a> {
    pub fn new(total: usize, monitor: &'a dyn Monitor) -> Self {
        Self { total, spent: Cell::new(0), monitor }
    }

    pub fn spend(&self, steps: usize) -> Result<()> {
        self.spent.set(self.spent.get().saturating_add(steps));
        check_elimination(self.spent.get(), self.total)?;
        self.monitor.check()
    }

    pub fn spent(&self) -> usize {
        self.spent.get()
    }

    /// A check that fails once a quarter of what is now left has been spent, so that one hard part
    /// of a search leaves something for the others.
    pub fn part(&self) -> impl Fn() -> Result<()> {
        let most = self.spent.get() + self.total.saturating_sub(self.spent.get()) / 4;
        move || check_elimination(self.spent.get(), most)
    }
}

/// The expansion that one term may still ask for.
pub struct Budget<'a> {
    left: Cell<usize>,
    headroom: Headroom,
    monitor: &'a dyn Monitor,
}

impl<'a> Budget<'a> {
    pub fn new(monitor: &'a dyn Monitor) -> Self {
        Self { left: Cell::new(EXPANSION), headroom: Headroom::default(), monitor }
    }

    /// What the coefficients of a sum of this many terms may ask for.
    pub fn for_coefficients(monitor: &'a dyn Monitor, terms: usize) -> Self {
        let budget = Self::new(monitor);
        budget.set_left(COEFFICIENT_STEPS.0 + COEFFICIENT_STEPS.1 * terms);
        budget
    }

    pub fn monitor(&self) -> &'a dyn Monitor {
        self.monitor
    }

    pub fn left(&self) -> usize {
        self.left.get()
    }

    pub fn set_left(&self, steps: usize) {
        self.left.set(steps);
    }

    pub fn spend(&self, steps: usize) -> Result<()> {
        require(steps <= self.left(), || {
            format!("expanding one term is past the limit of {EXPANSION} steps")
        })
        .map_err(|error| error.with_help("simplify its factors first, or lower its powers"))?;
        self.set_left(self.left() - steps);
        self.headroom.claim(steps, self.monitor)?;
        self.monitor.check()
    }

    /// Makes room for a term whose tensors are spelled out.
    pub fn hold_term(&self) -> Result<()> {
        self.headroom.claim(SPELLED_TERM, self.monitor)
    }

    /// What was expanded so far has been dropped.
    pub fn release(&self) {
        self.headroom.release();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    #[test]
    fn each_stop_is_caught_only_where_it_is_expected() {
        let stops = [Stop::Refused(ErrorKind::Limit), Stop::FallBack, Stop::NotUnique];
        let errors = stops.map(|stop| Error::stopped(stop, ""));
        assert!(errors.iter().all(|error| error.kind() == ErrorKind::Limit));
        assert_eq!(
            errors.clone().map(|e| within_limits::<()>(Err(e)).is_ok()),
            [false, true, false]
        );
        assert_eq!(errors.map(|e| if_unique::<()>(Err(e)).is_ok()), [false, true, true]);
    }
}
