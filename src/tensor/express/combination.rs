//! Exact elimination on polynomials, over the rational functions of the dimension.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::{Error, Result, Stop};
use crate::limits::Budget;
use crate::monitor::Monitor;
use crate::polynomial::{Coefficient, Monomial, Polynomial, Term};

/// In multiples of the expansion that one term may ask for.
const BUDGETS: usize = 8;

/// A value, and how the result would write it.
#[derive(Clone, Default)]
pub struct Candidate {
    pub value: Polynomial,
    pub name: Polynomial,
}

/// Coefficients by the numbers of their monomials, which are far quicker to hash.
type Numbered = FxHashMap<usize, Coefficient>;

struct PivotRow {
    pivot: usize,
    /// The value and the name.
    sums: [Numbered; 2],
    /// The steps that one pass over both takes.
    weight: usize,
}

pub struct Spanned<'a> {
    monomials: IndexSet<Monomial, FxBuildHasher>,
    /// Each has coefficient 1 at its pivot, and lacks the pivots of those before it.
    rows: Vec<PivotRow>,
    /// The place of the row that has each pivot.
    places: FxHashMap<usize, usize>,
    budget: Budget<'a>,
}

fn too_long(error: Error) -> Error {
    if error.stop() != Stop::FallBack {
        return error;
    }
    Error::stopped(
        Stop::FallBack,
        "solving for the products of the basis is past the limit on steps",
    )
    .with_help("give it fewer members, or members with fewer terms")
}

/// Adds a multiple of `row` to `sum`, and tells `is_new` of each monomial that this brings in.
fn add_multiple(
    sum: &mut Numbered,
    row: &Numbered,
    multiple: &Coefficient,
    mut is_new: impl FnMut(usize),
) -> Result<()> {
    for (&number, coefficient) in row {
        let known = sum.entry(number).or_insert_with(|| {
            is_new(number);
            0.into()
        });
        *known = known.plus(&coefficient.times(multiple));
        known.check_size()?;
    }
    Ok(())
}

impl<'a> Spanned<'a> {
    pub fn new(monitor: &'a dyn Monitor) -> Self {
        let budget = Budget::new(monitor);
        budget.set_left(BUDGETS * budget.left());
        Self {
            monomials: IndexSet::default(),
            rows: Vec::new(),
            places: FxHashMap::default(),
            budget,
        }
    }

    fn polynomial(&self, sum: &Numbered, scale: &Coefficient) -> Result<Polynomial> {
        let mut polynomial = Polynomial::with_capacity(sum.len());
        for (&number, coefficient) in sum {
            polynomial.add_term(self.monomials[number].clone(), coefficient.times(scale))?;
        }
        Ok(polynomial)
    }

    /// Takes from a value all that lies in the span, and the same from its name.
    fn reduce(&self, [value, name]: &mut [Numbered; 2]) -> Result<()> {
        let mut due: BTreeSet<_> = value.keys().filter_map(|n| self.places.get(n)).collect();
        while let Some(&place) = due.pop_first() {
            let PivotRow { pivot, sums, weight } = &self.rows[place];
            let multiple = value[pivot].negated();
            if !multiple.is_zero() {
                self.budget.spend(weight * multiple.weight() / 4).map_err(too_long)?;
                add_multiple(value, &sums[0], &multiple, |new| due.extend(self.places.get(&new)))?;
                add_multiple(name, &sums[1], &multiple, drop)?;
            }
        }
        for sum in [value, name] {
            sum.retain(|_, coefficient| !coefficient.is_zero());
            sum.shrink_to_fit();
        }
        Ok(())
    }

    /// Adds `candidate` if it is independent of those before, and says whether it was.
    pub fn insert(&mut self, Candidate { value, name }: Candidate) -> Result<bool> {
        let mut sums: [Numbered; 2] = [value, name].map(|sum| {
            let numbered =
                |term: Term| (self.monomials.insert_full(term.monomial).0, term.coefficient);
            sum.into_terms().map(numbered).collect()
        });
        self.reduce(&mut sums)?;
        let Some(pivot) = sums[0].keys().copied().max_by_key(|&number| &self.monomials[number])
        else {
            return Ok(false);
        };
        let (scale, mut weight, mut bases) = (sums[0][&pivot].recip(), 0, 0);
        for (&number, coefficient) in sums.iter_mut().flatten() {
            *coefficient = coefficient.times(&scale);
            coefficient.check_size()?;
            let Monomial { invariants, scalars } = &self.monomials[number];
            weight += coefficient.weight();
            bases += invariants.len() + scalars.len();
        }
        self.places.insert(pivot, self.rows.len());
        self.rows.push(PivotRow { pivot, sums, weight: weight + bases * 2 / 3 });
        Ok(true)
    }

    /// `value` is the names that are given first, plus the remainder.
    pub fn express(&self, mut value: Polynomial) -> Result<(Polynomial, Polynomial)> {
        let known = value.take_terms(|monomial| self.monomials.contains(monomial)).into_iter();
        let numbered =
            |term: Term| Some((self.monomials.get_index_of(&term.monomial)?, term.coefficient));
        let mut sums = [known.filter_map(numbered).collect(), Numbered::default()];
        self.reduce(&mut sums)?;
        value.add(self.polynomial(&sums[0], &1.into())?)?;
        Ok((self.polynomial(&sums[1], &(-1).into())?, value))
    }
}
