//! The way of an operand to the calculus, and of the result back.
//!
//! The vacuum and the given equations hold on the background only: the perturbation of `R[]` is
//! not that of 0. So an operator reads its operand with neither, and they act on its result.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::open::{Node, Open, Use};
use super::{Reader, Value};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::place::Place;
use crate::polynomial::{Atom, Finished, Polynomial};
use crate::settings::{Level, Output, Settings};
use crate::tensor::Context;
use crate::tensor::finish::finish;
use crate::tensor::general::GivenRules;
use crate::tensor::terms::{Expanded, scalar_field};
use crate::tensor::unfinish::unfinished;

impl Reader<'_> {
    /// The terms of `expr`. `None` if it must be left as it is.
    pub(super) fn operand(&mut self, expr: &Expr) -> Result<Option<Expanded>> {
        Ok(match self.value(expr)? {
            Value::Scalar(sum) => Some(Expanded { sum, free: Vec::new() }),
            Value::Open(open) if open.held.is_none() => Some(self.with_free_indices(&open)?),
            Value::Open(_) => None,
        })
    }

    /// The same, with Riemann as its only curvature tensor.
    pub(super) fn operand_in_riemann(&mut self, expr: &Expr) -> Result<Option<Expanded>> {
        let Some(Expanded { sum, free }) = self.operand(expr)? else { return Ok(None) };
        Ok(Some(Expanded { sum: self.gatherer()?.without_derived(sum, false)?, free }))
    }

    /// The value of the operator `source`, which `work` finds with a reader that knows only slot
    /// symmetries. `None` if it is to be left as it is.
    pub(super) fn off_shell(
        &mut self,
        source: &Expr,
        work: impl FnOnce(&mut Reader) -> Result<Option<Expanded>>,
    ) -> Result<Option<Value>> {
        let (level, output) = (Level::Permutation, Output::Riemann);
        let settings = Settings { level, output, vacuum: false, ..self.context.settings.clone() };
        let context = self.context.variant(&settings, GivenRules::default())?;
        let mut reader = Reader::new(&context, self.vocabulary);
        reader.calculus.budget.set_left(self.calculus.budget.left());
        let Some(Expanded { sum, free }) = work(&mut reader)? else { return Ok(None) };
        self.calculus.budget.set_left(reader.calculus.budget.left());
        drop(reader);
        let sum = self.adopted(sum, &context)?;
        self.context.merge_notices(context.into_notices());
        if free.is_empty() {
            return Ok(Some(Value::Scalar(sum)));
        }
        let place = Some(Place { at: source.offset(), argument: None });
        let uses =
            free.iter().map(|&index| Use { index, place, has_both_heights: false }).collect();
        let node = Node::Expanded(source.clone(), Expanded { sum, free }.into());
        Ok(Some(Value::Open(Open { node, uses, held: None })))
    }

    /// Takes over a `sum` of another context. Only its functions and denominators depend on that,
    /// since they hold their arguments in its normal form.
    fn adopted(&mut self, sum: Polynomial, other: &Context) -> Result<Polynomial> {
        let stale = |reader: &Self, sum: &Polynomial| {
            let is_stale = |atom: &&Atom| match atom {
                Atom::Opaque(expr) => {
                    matches!(scalar_field(other, atom), Ok(None)) && reader.mentions_tensors(expr)
                }
                _ => matches!(atom, Atom::Finished(_)),
            };
            let functions = sum.atoms().filter(|atom| atom.component().is_none());
            functions.unique().filter(is_stale).cloned().collect_vec()
        };
        if stale(self, &sum).is_empty() {
            return Ok(sum);
        }
        // R²/R must cancel before a vacuum makes it 0/0.
        let mut sum = unfinished(other, finish(other, sum)?)?;
        let (stale, mut values) = (stale(self, &sum), FxHashMap::default());
        for mut term in
            sum.take_terms(|monomial| monomial.scalars.bases().any(|atom| stale.contains(atom)))
        {
            let powers = term.monomial.scalars.take(|atom| stale.contains(atom));
            let mut value = Polynomial::of(term);
            for (atom, exponent) in powers.iter() {
                let key = (atom.clone(), exponent);
                if !values.contains_key(&key) {
                    let base = match atom {
                        Atom::Finished(own) => {
                            other.write(Finished::assume(Polynomial::of(own.clone())))?
                        }
                        _ => (**atom.enclosed().expect("it is opaque")).clone(),
                    };
                    let power = Expr::call(Symbol::POWER, vec![base, exponent.into()]);
                    values.insert(key.clone(), self.polynomial(&power)?);
                }
                value = value.times(&values[&key], &self.calculus.budget)?;
            }
            sum.add(value)?;
        }
        Ok(sum)
    }
}
