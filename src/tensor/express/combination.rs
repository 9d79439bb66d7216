//! Exact elimination on polynomials, over the rational functions of the dimension.

use crate::error::Result;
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

pub struct Spanned<'a> {
    /// Each has coefficient 1 at its pivot, and lacks the pivots of those before it.
    rows: Vec<(Monomial, Candidate)>,
    budget: Budget<'a>,
}

impl<'a> Spanned<'a> {
    pub fn new(monitor: &'a dyn Monitor) -> Self {
        let budget = Budget::new(monitor);
        budget.set_left(BUDGETS * budget.left());
        Self { rows: Vec::new(), budget }
    }

    /// Takes from `sum` all that lies in the span.
    fn reduce(&self, sum: &mut Candidate) -> Result<()> {
        for (pivot, row) in &self.rows {
            let Some(multiple) = sum.value.coefficient(pivot).map(Coefficient::negated) else {
                continue;
            };
            self.budget.spend((row.value.weight() + row.name.weight()) * multiple.weight() / 4)?;
            let multiple = Term::from(multiple);
            sum.value.add_multiple(&row.value, &multiple)?;
            sum.name.add_multiple(&row.name, &multiple)?;
        }
        Ok(())
    }

    /// Adds `candidate` if it is independent of those before, and says whether it was.
    pub fn insert(&mut self, mut candidate: Candidate) -> Result<bool> {
        self.reduce(&mut candidate)?;
        let Some((pivot, number)) = candidate.value.iter().max_by_key(|(monomial, _)| *monomial)
        else {
            return Ok(false);
        };
        let (scale, mut row) = (Term::from(number.recip()), Candidate::default());
        row.value.add_multiple(&candidate.value, &scale)?;
        row.name.add_multiple(&candidate.name, &scale)?;
        self.rows.push((pivot.clone(), row));
        Ok(true)
    }

    /// `value` is the names that are given first, plus the remainder.
    pub fn express(&self, value: Polynomial) -> Result<(Polynomial, Polynomial)> {
        let (mut sum, mut names) =
            (Candidate { value, name: Polynomial::default() }, Polynomial::default());
        self.reduce(&mut sum)?;
        names.add_multiple(&sum.name, &Coefficient::from(-1).into())?;
        Ok((names, sum.value))
    }
}
