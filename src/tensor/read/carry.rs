//! What no product closes goes to the result: as tensors with free indices, or else as it was
//! written. Products that are held are not expanded, since their dummies could collide.

use itertools::Itertools;

use super::open::{Node, Open, Use};
use super::product::index_error;
use super::{Reader, Value};
use crate::canonical::Name;
use crate::error::Result;
use crate::expr::Expr;
use crate::limits::{self, with_stack};
use crate::polynomial::{Atom, Enclosed, Polynomial};
use crate::tensor::terms::Expanded;

/// For indices that stay free.
pub fn check_heights(uses: &[Use]) -> Result<()> {
    if let Some(used) = uses.iter().find(|used| used.has_both_heights) {
        let message = format!(
            "the free index `{}` is upper in one term and lower in another",
            used.index.symbol()
        );
        return Err(index_error(message, "give it one height throughout", &[*used]));
    }
    Ok(())
}

impl Reader<'_> {
    pub(super) fn carry_value(&mut self, value: Value) -> Result<Polynomial> {
        match value {
            Value::Scalar(value) => Ok(value),
            Value::Open(open) => self.carry(open),
        }
    }

    fn carry(&mut self, open: Open) -> Result<Polynomial> {
        let Some(reason) = open.held else { return Ok(self.with_free_indices(&open)?.sum) };
        let carried = |expr| Polynomial::of(Atom::Carried(reason, Enclosed::new(expr)));
        with_stack(|| match open.node {
            Node::Sum(terms, _) => {
                terms.into_iter().try_fold(Polynomial::default(), |mut sum, term| {
                    sum.add(self.carry(term)?)?;
                    Ok(sum)
                })
            }
            Node::Product(scalar, mut factors) => {
                let rest = match &factors[..] {
                    [only] if only.held.is_some() => self.carry(factors.remove(0))?,
                    _ => {
                        carried(Expr::product(factors.iter().map(Open::source).sorted().collect()))
                    }
                };
                scalar.times(&rest, &self.calculus.budget)
            }
            _ => Ok(carried(open.source())),
        })
    }

    pub(super) fn with_free_indices(&mut self, open: &Open) -> Result<Expanded> {
        let uses = open.free();
        check_heights(&uses)?;
        limits::check_free(uses.len())?;
        let free = uses.iter().map(|used| used.index).sorted().collect_vec();
        // An operator has collected its terms already.
        if let Node::Product(scalar, factors) = &open.node
            && let [Open { node: Node::Expanded(_, result), .. }] = &factors[..]
        {
            return Ok(Expanded { sum: scalar.times(&result.sum, &self.calculus.budget)?, free });
        }
        let mut sum = Polynomial::default();
        for mut term in self.expanded(open)? {
            for name in &mut term.tensors.names {
                *name = free
                    .iter()
                    .position(|index| index.symbol().id() == *name)
                    .map_or(*name, |at| at as Name);
            }
            self.calculus.budget.spend(term.tensors.names.len() / 8)?;
            self.gatherer()?.add(term, &free, &mut sum)?;
        }
        Ok(Expanded { sum, free })
    }
}
