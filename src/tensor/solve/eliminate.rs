//! Gauss-Jordan elimination, with the engine's own arithmetic for the constants: fractions in the
//! dimension and in other symbols, roots and `I`.

use std::collections::{BTreeMap, BTreeSet};

use super::conditions::Condition;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::limits::{self, Budget};
use crate::notice::Notice;
use crate::polynomial::{Finished, Polynomial};
use crate::tensor::Context;
use crate::tensor::coefficient::{numerator_of, reciprocal_of, with_normal_coefficients};
use crate::tensor::option::is_symbolic;

/// The terms that all the products of one elimination may have. They take about ten seconds.
const STEPS: usize = 40_000_000;

pub struct Eliminated {
    /// For each unknown that is fixed, a condition with the entry 1 there, and with no other such unknown.
    pub values: BTreeMap<usize, Condition>,
    /// What would have to vanish, although it holds no unknown.
    pub obstacle: Option<Finished>,
    /// The factors that were divided by, and that vanish for some values of their symbols.
    pub divisors: Vec<Expr>,
}

/// Solves for the last of the `unknowns` first.
pub fn eliminate(
    caller: &Context,
    mut rows: Vec<Condition>,
    unknowns: usize,
) -> Result<Eliminated> {
    let context = &caller.quiet();
    let (mut values, mut divisors, mut steps) = (BTreeMap::new(), BTreeSet::new(), 0);
    for column in (0..unknowns).rev() {
        context.monitor.progress("unknowns", unknowns - 1 - column, unknowns);
        // A number as the pivot assumes nothing, and a short row brings few new entries.
        let costs = rows.iter().enumerate().filter_map(|(at, row)| {
            let entry = row.get(&column)?;
            Some((entry.as_number().is_none(), entry.weight(), row.len(), at))
        });
        let Some((.., at)) = costs.min() else { continue };
        let row = rows.swap_remove(at);
        divisors.extend(factors(context, row[&column].clone())?);
        let (mut pivot, inverse) =
            (Condition::new(), reciprocal_of(context, row[&column].clone())?);
        add_multiple(context, &mut pivot, &row, &inverse)?;
        for other in rows.iter_mut().chain(values.values_mut()) {
            if let Some(entry) = other.get(&column) {
                let mut multiple = entry.clone().into_inner();
                multiple.negate_terms(|_| true);
                steps += add_multiple(context, other, &pivot, &multiple)?;
                limits::check_elimination(steps, STEPS)?;
            }
        }
        rows.retain(|row| !row.is_empty());
        values.insert(column, pivot);
    }
    // An entry that has no unique form might be zero unseen.
    if context.has_notice(Notice::CoefficientNotReduced) {
        let message = "the coefficients of these equations are too large to be brought to one form";
        return Err(Error::new(ErrorKind::Limit, message).with_help("give some symbols a value"));
    }
    let obstacles = rows.into_iter().filter_map(|mut row| row.remove(&unknowns));
    let obstacle = obstacles.min_by_key(|own| (own.as_number().is_none(), own.weight()));
    Ok(Eliminated { values, obstacle, divisors: divisors.into_iter().collect() })
}

/// Adds `multiple` times `row` to `sum`, and gives the steps that this took.
fn add_multiple(
    context: &Context,
    sum: &mut Condition,
    row: &Condition,
    multiple: &Polynomial,
) -> Result<usize> {
    context.monitor.check()?;
    let mut steps = 0;
    for (&column, entry) in row {
        let mut value = entry.times(multiple, &Budget::new(context.monitor))?;
        value.add(sum.remove(&column).unwrap_or_default().into_inner())?;
        steps += value.weight().pow(2);
        let value = with_normal_coefficients(context, Finished::assume(value))?;
        sum.extend((!value.is_zero()).then_some((column, value)));
    }
    Ok(steps)
}

/// The factors of the numerator of `pivot` that depend on a symbol. A sign or an exponential is never zero.
fn factors(context: &Context, pivot: Finished) -> Result<Vec<Expr>> {
    let settings = context.settings;
    let signs = [&settings.sign, &settings.riemann_sign, &settings.ricci_sign];
    let written = context.write(numerator_of(context, pivot)?)?;
    let bases = written.operands(Symbol::TIMES).iter().filter_map(|factor| {
        match factor.args_of(Symbol::POWER) {
            Some([_, exponent]) if exponent.as_integer().is_some_and(|n| n < 0) => None,
            Some([base, _]) => Some(base),
            _ => Some(factor),
        }
    });
    let is_exponential = |base: &Expr| base.head().is_some_and(|head| head.name() == "Exp");
    Ok(bases
        .filter(|base| is_symbolic(base) && !signs.contains(base) && !is_exponential(base))
        .cloned()
        .collect())
}
