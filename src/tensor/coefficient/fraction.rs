//! Fractions in lowest terms.
//!
//! Terms that differ only in the unknowns of denominators go over one denominator, and common
//! factors cancel. In a/(1 + x) + a x/(1 + x) + b/(1 + y), those unknowns are x and y. The terms
//! with a give a (1 + x)/(1 + x) = a, and the term with b stays apart.

use std::collections::{BTreeMap, BTreeSet};

use super::ground::clearing_factor;
use super::variables::Variables;
use super::{Algebra, as_sum, holds_curvature, no_unique_form};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::polynomial::{
    Atom, Coefficient, Factored, Ground, Monomial, Polynomial, Powers, Sparse, Term, is_multiple,
};

/// What cancels in one round may leave fewer unknowns to group by, or a square of a root.
const ROUNDS: usize = 6;

fn has_denominator(sum: &Polynomial) -> bool {
    sum.atoms().any(|atom| as_sum(atom).is_some())
}

/// The least product of the `chosen` bases that leaves no negative exponent of them.
fn common_denominator<'a, T: Ord + Clone + 'a>(
    products: impl Iterator<Item = &'a Powers<T>>,
    chosen: impl Fn(&T) -> bool,
) -> Powers<T> {
    let mut common = Powers::default();
    for (base, count) in products.flat_map(Powers::iter).filter(|(base, _)| chosen(base)) {
        common.multiply_by(base.clone(), (-count - common.exponent(base)).max(0));
    }
    common
}

fn sums_below(sum: &Polynomial) -> Powers<Atom> {
    common_denominator(sum.iter().map(|(m, _)| &m.scalars), |atom| as_sum(atom).is_some())
}

fn starts_with_minus(expr: &Expr) -> bool {
    match (expr, expr.args_of(Symbol::PLUS).or(expr.args_of(Symbol::TIMES))) {
        (Expr::Number(number), _) => number.is_negative(),
        (_, Some([first, ..])) => starts_with_minus(first),
        _ => false,
    }
}

/// Whether most terms are written with a minus sign. The first that is no bare number breaks a tie.
fn looks_negative(sum: &Expr) -> bool {
    let terms = sum.operands(Symbol::PLUS);
    let first = terms.iter().find(|term| !matches!(term, Expr::Number(_)));
    terms.iter().chain(terms).chain(first).filter(|term| starts_with_minus(term)).count()
        > terms.len()
}

impl Algebra<'_> {
    /// For a merged sum.
    pub(super) fn in_lowest_terms(&self, mut sum: Polynomial) -> Result<Polynomial> {
        for _ in 0..ROUNDS {
            if !has_denominator(&sum) {
                return Ok(sum);
            }
            let next = self.regrouped(&sum)?;
            if next == sum {
                return Ok(sum);
            }
            sum = next;
        }
        Err(no_unique_form())
    }

    fn regrouped(&self, sum: &Polynomial) -> Result<Polynomial> {
        let mut below = BTreeSet::new();
        for denominator in sum.atoms().collect::<BTreeSet<_>>().into_iter().filter_map(as_sum) {
            self.gather(denominator, &mut below)?;
        }
        let mut groups = BTreeMap::<_, Polynomial>::new();
        for (monomial, coefficient) in sum.iter() {
            let mut others = self.unknowns(monomial)?.0;
            others.retain(|unknown, _| !below.contains(unknown));
            groups.entry(others).or_default().add_term(monomial.clone(), coefficient.clone())?;
        }
        groups.into_values().try_fold(Polynomial::default(), |mut total, group| {
            let sums = sums_below(&group);
            if sums.is_one() {
                total.add(group)?;
            } else {
                let powers: Vec<_> =
                    sums.iter().filter_map(|(a, n)| Some((as_sum(a)?, n))).collect();
                let multiplier = Monomial { scalars: sums.clone(), ..Monomial::default() };
                total.add(self.quotient(&self.multiplied_out(&group, multiplier)?, &powers)?)?;
            }
            Ok(total)
        })
    }

    fn multiplied_out(&self, sum: &Polynomial, monomial: Monomial) -> Result<Polynomial> {
        self.budget.spend(sum.len() * monomial.scalars.len())?;
        self.times(sum, &Polynomial::of(Term { monomial, coefficient: 1.into() }))
    }

    /// A reduced numerator of `sum`, and its denominator.
    pub(super) fn cleared(&self, sum: &Polynomial) -> Result<(Polynomial, Monomial)> {
        let invariants = common_denominator(sum.iter().map(|(m, _)| &m.invariants), |_| true);
        let below = Monomial { invariants, scalars: sums_below(sum) };
        let mut above = self.multiplied_out(sum, below.clone())?;
        if !below.invariants.is_one() || below.scalars.bases().any(holds_curvature) {
            above = self.reduced(above)?;
        }
        Ok((above, below))
    }

    /// One over a sum other than zero.
    pub(super) fn reciprocal(&self, value: &Polynomial) -> Result<Polynomial> {
        if let Some(term) = value.as_term() {
            return self.with_merged_powers(Polynomial::of(term.recip()?));
        }
        let (above, below) = self.cleared(value)?;
        self.multiplied_out(&self.quotient(&Polynomial::one(), &[(&above, 1)])?, below)
    }

    /// `above` over the product of some powers. None of them may have a sum in a denominator.
    fn quotient(&self, above: &Polynomial, below: &[(&Polynomial, i64)]) -> Result<Polynomial> {
        let all = || below.iter().map(|(sum, _)| *sum).chain([above]);
        if all().any(has_denominator) || below.iter().any(|(sum, _)| sum.is_zero()) {
            return Err(no_unique_form());
        }
        if above.is_zero() {
            return Ok(Polynomial::default());
        }
        let variables = Variables::new(self, all())?;
        let (mut numerator, mut denominator) = (variables.sparse(above)?, Factored::default());
        for &(sum, count) in below {
            let sum = variables.sparse(sum)?;
            let (lowest, unit) = (sum.lowest(), self.inverse(sum.leading().1)?);
            denominator.multiply(sum.shifted(&lowest, -1).scaled(&unit, self)?, count, self)?;
            let unit = self.with_merged_powers(unit.pow(count, &self.budget)?)?;
            numerator = numerator.shifted(&lowest, -count).scaled(&unit, self)?;
        }
        let lowest = numerator.lowest();
        numerator = numerator.shifted(&lowest, -1);
        denominator.cancel(&mut numerator, self)?;
        let powers = denominator.into_powers(|variable| variables.is_plain(variable), self)?;
        let (whole, rest) = self.whole_part(numerator.shifted(&lowest, 1), &powers)?;
        let mut fraction = variables.polynomial(&rest)?;
        for (factor, count) in &powers {
            let reciprocal = self.as_denominator(&variables.polynomial(factor)?)?;
            fraction = self.times(&fraction, &reciprocal.pow(*count, &self.budget)?)?;
        }
        fraction.add(variables.polynomial(&whole)?)?;
        Ok(fraction)
    }

    /// Quotient and remainder, if they have fewer terms than `numerator`.
    fn whole_part(&self, numerator: Sparse, powers: &[(Sparse, i64)]) -> Result<(Sparse, Sparse)> {
        let mut denominator = numerator.one();
        let lead = |all: Sparse, (own, count): &(Sparse, i64)| all.shifted(own.leading().0, *count);
        let leading = powers.iter().fold(denominator.clone(), lead);
        if numerator.len() > 2 && numerator.iter().any(|t| is_multiple(t.0, leading.leading().0)) {
            for (factor, count) in powers {
                denominator =
                    (0..*count).try_fold(denominator, |all, _| all.times(factor, self))?;
            }
            if let Some((whole, rest)) = numerator.divided(&denominator, numerator.len(), self)?
                && whole.len() + rest.len() < numerator.len()
            {
                return Ok((whole, rest));
            }
        }
        Ok((Sparse::default(), numerator))
    }

    /// One over a monic sum, which is written with coprime integers and few minus signs.
    fn as_denominator(&self, monic: &Polynomial) -> Result<Polynomial> {
        if monic.is_zero() {
            return Err(no_unique_form());
        }
        let mut factor = clearing_factor(monic);
        let scaled =
            |factor: &Term| self.bracket(self.times(monic, &Polynomial::of(factor.clone()))?);
        let mut bracket = scaled(&factor)?;
        if looks_negative(&bracket) {
            factor.coefficient = factor.coefficient.times(&Coefficient::from(-1));
            bracket = scaled(&factor)?;
        }
        factor.multiply_atom(&Atom::Opaque(bracket), -1);
        // The square of a sign or a root may have left one term.
        if monic.len() == 1 { self.reciprocal(monic) } else { Ok(Polynomial::of(factor)) }
    }
}
