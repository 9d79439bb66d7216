//! From normal forms to linear conditions on the unknowns.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::terms::{is_constant, maybe_related, most_derivatives, with_constant_powers_apart};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;
use crate::notice::Notice;
use crate::polynomial::{Atom, Finished, Monomial, Polynomial, Term};
use crate::tensor::Context;
use crate::tensor::coefficient::{numerator_of, with_normal_coefficients};
use crate::tensor::write::write_scalars;

/// A sum that must vanish. The key is the place of an unknown, or their number for the part that has
/// none. No entry is zero.
pub type Condition = BTreeMap<usize, Finished>;

pub struct Conditions<'a> {
    context: &'a Context<'a>,
    unknowns: Vec<Atom>,
    rows: Vec<Condition>,
}

impl<'a> Conditions<'a> {
    pub fn new(context: &'a Context<'a>, unknowns: Vec<Atom>) -> Self {
        Self { context, unknowns, rows: Vec::new() }
    }

    pub fn into_rows(self) -> (Vec<Condition>, Vec<Atom>) {
        (self.rows, self.unknowns)
    }

    /// Asks that each term of `sum` vanish, or each with more than `most` derivatives on one field.
    pub fn add(&mut self, sum: Finished, most: Option<usize>) -> Result<()> {
        let context = self.context;
        let columns: FxHashMap<_, _> = self.unknowns.iter().zip(0..).collect();
        self.check_linear(&sum, &columns)?;
        let has_too_many = |expr: &Expr| {
            most.is_none_or(|most| most_derivatives(expr, &context.settings.vocabulary) > most)
        };
        if most.is_some() {
            self.check_denominators(&sum, has_too_many)?;
        }
        // The terms of 1/(1 + R) + R/(1 + R) - 1 are not independent, but those of its numerator are.
        let sum = with_constant_powers_apart(context, numerator_of(context, sum)?)?;
        let atoms = sum.atoms().unique().collect_vec();
        let varying = atoms.into_iter().filter(|atom| !is_constant(context, atom)).sorted();
        let varying = varying.collect_vec();
        if let Some(function) = maybe_related(&varying) {
            context.notify(Notice::MoreSolutions, Some(function));
        }
        let mut by_term = BTreeMap::<Monomial, BTreeMap<usize, Polynomial>>::new();
        for (monomial, coefficient) in sum.iter() {
            let mut term = monomial.clone();
            let mut scalars = term.scalars.take(|atom| varying.binary_search(&atom).is_err());
            let unknown = scalars.take(|atom| columns.contains_key(atom));
            let column = unknown.as_single().map_or(self.unknowns.len(), |atom| columns[atom]);
            let entry = by_term.entry(term).or_default().entry(column).or_default();
            entry.add_term(Monomial { scalars, ..Monomial::default() }, coefficient.clone())?;
        }
        for (monomial, entries) in by_term {
            let term = Polynomial::of(Term { monomial, coefficient: 1.into() });
            if most.is_none() || has_too_many(&context.write(Finished::assume(term))?) {
                let mut row = Condition::new();
                for (column, entry) in entries {
                    row.insert(column, with_normal_coefficients(context, Finished::assume(entry))?);
                }
                row.retain(|_, entry| !entry.is_zero());
                self.rows.push(row);
            }
        }
        Ok(())
    }

    fn check_linear(&self, sum: &Polynomial, columns: &FxHashMap<&Atom, usize>) -> Result<()> {
        let names = |atom: &Atom| write_scalars(self.context, &atom.clone().into());
        let unknowns = self.unknowns.iter().flat_map(names).collect_vec();
        let others = sum.atoms().unique().filter(|atom| !columns.contains_key(atom));
        let mut enclosed = others.filter_map(Atom::enclosed).sorted();
        let inside = enclosed.find(|expr| expr.any(&mut |node| unknowns.contains(node)));
        let products = sum
            .iter()
            .map(|(monomial, _)| monomial.scalars.clone().take(|atom| columns.contains_key(atom)));
        let product = products.filter(|own| !own.is_one() && own.as_single().is_none()).min();
        let product = product.map(|own| Expr::product(write_scalars(self.context, &own)));
        match product.or(inside.map(|expr| (**expr).clone())) {
            Some(culprit) => {
                let message = format!("the equations are not linear in the unknowns: `{culprit}`");
                Err(Error::new(ErrorKind::Undefined, message)
                    .with_help("solve for fewer of them, or give that factor a name of its own"))
            }
            None => Ok(()),
        }
    }

    /// Clearing a denominator that has too many derivatives would hide them.
    fn check_denominators(
        &self,
        sum: &Polynomial,
        has_too_many: impl Fn(&Expr) -> bool,
    ) -> Result<()> {
        for (monomial, _) in sum.iter() {
            let below = monomial.powers().filter(|power| {
                power.scalars.iter().any(|(_, n)| n < 0)
                    || power.invariants.iter().any(|(_, n)| n < 0)
            });
            for monomial in below {
                let power = Polynomial::of(Term { monomial, coefficient: 1.into() });
                let written = self.context.write(Finished::assume(power))?;
                if has_too_many(&written) {
                    let message =
                        format!("the denominator in `{written}` has too many derivatives");
                    return Err(Error::new(ErrorKind::Undefined, message));
                }
            }
        }
        Ok(())
    }
}
