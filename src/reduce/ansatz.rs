//! The fast path of an ansatz, a long sum whose terms have symbols as factors and share few
//! products of invariants. A linear map is applied to each product once, and then the terms of each
//! symbol are tallied.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::LONG_SUM;
use super::tally::Tally;
use crate::error::Result;
use crate::expr::Symbol;
use crate::limits;
use crate::monitor::Monitor;
use crate::polynomial::{Atom, Coefficient, Monomial, Polynomial, Term};
use crate::rational::Rational;
use crate::sharing::each;
use crate::store::Coefficients;

/// Its powers keep the products apart while they go through the map together. No text can name it.
const MARK: Atom = Atom::Symbol(Symbol::letter(0));

fn is_member(monomial: &Monomial, coefficient: &Coefficient) -> bool {
    let is_symbol = |atom: &Atom| matches!(atom, Atom::Symbol(_));
    !monomial.scalars.is_one()
        && monomial.scalars.bases().all(is_symbol)
        && monomial.invariants.iter().all(|(_, exponent)| exponent > 0)
        && coefficient.as_number().is_some()
}

pub fn is_ansatz(sum: &Polynomial) -> bool {
    sum.iter().filter(|(m, c)| is_member(m, c)).nth(LONG_SUM).is_some()
}

/// What `map` gives for `sum`. It must be linear over numbers and symbols.
pub fn map_ansatz(
    sum: Polynomial,
    monitor: &dyn Monitor,
    map: impl Fn(Polynomial) -> Result<Polynomial>,
) -> Result<Polynomial> {
    let mut products = IndexSet::<_, FxBuildHasher>::default();
    let mut groups = IndexMap::<_, Vec<(usize, Rational)>, FxBuildHasher>::default();
    let mut rest = Polynomial::default();
    for (monomial, coefficient) in sum.iter() {
        match coefficient.as_number().filter(|_| is_member(monomial, coefficient)) {
            Some(number) => {
                let at = products.insert_full(&monomial.invariants).0;
                groups.entry(&monomial.scalars).or_default().push((at, number.clone()));
            }
            None => rest.add_term(monomial.clone(), coefficient.clone())?,
        }
    }
    if sum.len() - rest.len() < 2 * products.len() {
        return map(sum);
    }
    let mut marked = Polynomial::default();
    for (mark, &product) in (1..).zip(&products) {
        let mut term = Term::from(product.clone());
        term.multiply_atom(&MARK, mark);
        marked.push(term)?;
    }
    let (images, count) = (Images::new(map(marked)?, products.len())?, AtomicUsize::new(0));
    let groups = groups.into_iter().map(|(scalars, terms)| (scalars.clone(), terms)).collect_vec();
    drop(sum);
    let values = each(&groups, "reducing each coefficient", monitor, |(scalars, terms)| {
        let mut value = images.combined(terms)?;
        value.iter_mut().for_each(|term| term.monomial.scalars.multiply(scalars));
        limits::check_terms(count.fetch_add(value.len(), Relaxed) + value.len()).map(|()| value)
    })?;
    drop(groups);
    let mut mapped = Polynomial::with_capacity(count.into_inner());
    for terms in values {
        monitor.check()?;
        terms.into_iter().try_for_each(|term| mapped.push(term))?;
    }
    mapped.add(map(rest)?).map(|()| mapped)
}

/// The value of each product: its terms that have numbers as coefficients, and the others.
struct Images {
    members: Vec<Monomial>,
    rows: Vec<(Coefficients, Polynomial)>,
}

impl Images {
    fn new(marked: Polynomial, count: usize) -> Result<Self> {
        let mut members = IndexSet::<_, FxBuildHasher>::default();
        let mut rows = vec![(Vec::new(), Polynomial::default()); count];
        for mut term in marked.into_terms() {
            let mark = term.monomial.scalars.take(|atom| *atom == MARK).exponent(&MARK);
            let (numeric, others) = &mut rows[mark as usize - 1];
            match term.coefficient {
                Coefficient::Number(number) => {
                    numeric.push((members.insert_full(term.monomial).0 as u32, number));
                }
                _ => others.push(term)?,
            }
        }
        let rows = rows.into_iter().map(|(mut numeric, others)| {
            numeric.sort_unstable_by_key(|(member, _)| *member);
            (Coefficients::new(numeric), others)
        });
        Ok(Self { rows: rows.collect(), members: members.into_iter().collect() })
    }

    /// The terms of these multiples of the products' values.
    fn combined(&self, multiples: &[(usize, Rational)]) -> Result<Vec<Term>> {
        let (mut tally, mut rest) = (Tally::new(self.members.len()), Polynomial::default());
        for (at, number) in multiples {
            let (numeric, others) = &self.rows[*at];
            if tally.add(numeric, number).is_none() {
                for (member, entry) in numeric.entries() {
                    rest.add_term(self.members[member as usize].clone(), (&entry * number).into())?;
                }
            }
            rest.add_multiple(others, &Coefficient::from(number.clone()).into())?;
        }
        let mut tallied = tally.totals().map(|(member, number)| Term {
            monomial: self.members[member].clone(),
            coefficient: number.into(),
        });
        if rest.is_zero() {
            return Ok(tallied.collect());
        }
        tallied.try_for_each(|term| rest.push(term))?;
        Ok(rest.into_terms().collect())
    }
}
