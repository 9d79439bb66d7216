//! Reads an expression as a polynomial in invariants.
//!
//! Each part of it is a scalar, which becomes a polynomial at once, or is [`Open`]. Open factors
//! wait until a product contracts them; those that never close have the free indices of the result.

mod average;
mod carry;
mod expand;
mod function;
mod logarithm;
mod named;
mod open;
mod operand;
mod operator;
mod plain;
mod power;
mod product;
mod shape;
mod sum;
mod vary;

use rustc_hash::FxHashMap;

pub use self::named::definition as named_definition;
use self::open::Open;
use self::plain::PlainProduct;
use super::Context;
use super::calculus::Calculus;
use super::names::indices::possible_indices;
use super::names::labels::{self, Named};
use super::terms::Gatherer;
use crate::canonical::{Canonical, Tensor};
use crate::error::Result;
use crate::expr::{Call, Expr, HeadMemo, Symbol};
use crate::limits::{Budget, with_stack};
use crate::notice::Notice;
use crate::polynomial::{Coefficient, Invariant, Polynomial, Term};
use crate::store::Labeller;
use crate::vocabulary::Vocabulary;

enum Value {
    Scalar(Polynomial),
    Open(Open),
}

impl Value {
    fn of(term: impl Into<Term>) -> Self {
        Value::Scalar(Polynomial::of(term))
    }
}

/// One thread's means of reading.
pub struct Reader<'a> {
    context: &'a Context<'a>,
    vocabulary: &'a Vocabulary,
    labeller: Labeller<'a>,
    calculus: Calculus<'a>,
    /// The values of the contractions that had to be decomposed, and what they cost.
    decomposed: FxHashMap<Canonical, (Polynomial, usize)>,
    gatherer: Option<Gatherer<'a>>,
    /// The working memory of the fast path.
    spare_products: Vec<PlainProduct>,
    plain_heads: HeadMemo<Option<Tensor>>,
    /// Whether Weyl tensors and the like stay as they are written.
    keeps_tensors: bool,
}

impl<'a> Reader<'a> {
    pub fn new(context: &'a Context<'a>, vocabulary: &'a Vocabulary) -> Self {
        Self {
            context,
            vocabulary,
            labeller: Labeller::new(context.store),
            calculus: Calculus::new(context),
            decomposed: FxHashMap::default(),
            gatherer: None,
            spare_products: Vec::new(),
            plain_heads: HeadMemo::default(),
            keeps_tensors: false,
        }
    }

    /// One that only multiplies out and collects like terms.
    pub fn keeping_tensors(context: &'a Context<'a>) -> Self {
        Self { keeps_tensors: true, ..Self::new(context, &context.settings.vocabulary) }
    }

    fn gatherer(&mut self) -> Result<&mut Gatherer<'a>> {
        Ok(match &mut self.gatherer {
            Some(gatherer) => gatherer,
            empty => empty.insert(Gatherer::new(self.context)?),
        })
    }

    /// The whole of `expr`. What stays open is carried.
    pub fn polynomial(&mut self, expr: &Expr) -> Result<Polynomial> {
        let value = match expr.args_of(Symbol::PLUS) {
            Some(terms) => with_stack(|| self.sum(expr, terms, true))?,
            None => self.value(expr)?,
        };
        self.carry_value(value)
    }

    /// The value of `expr` if it is a scalar. It is charged to `budget`.
    pub fn scalar(&mut self, expr: &Expr, budget: &Budget) -> Result<Option<Polynomial>> {
        self.calculus.budget.set_left(budget.left());
        let value = self.value(expr)?;
        budget.set_left(self.calculus.budget.left());
        Ok(match value {
            Value::Scalar(value) => Some(value),
            Value::Open(_) => None,
        })
    }

    fn value(&mut self, expr: &Expr) -> Result<Value> {
        let mut term = Term::one();
        let value = with_stack(|| match self.plain_term(expr, &mut term)? {
            true => Ok(Value::of(term)),
            false => self.product(expr),
        });
        value.map_err(|error| error.or_at(expr.offset()))
    }

    /// One factor of a product. Its own contractions are not yet made.
    fn factor(&mut self, expr: &Expr) -> Result<Value> {
        let value = match expr {
            _ if self.has_other_index(expr) => {
                let indices = possible_indices(expr, self.vocabulary);
                Ok(Value::Open(Open::foreign(expr.clone(), indices, Notice::OtherGeometry)))
            }
            Expr::Number(number) => Ok(Value::of(Coefficient::from(number.clone()))),
            Expr::Indexed(tensor) => self.indexed(expr, tensor),
            Expr::Call(call) => with_stack(|| self.call(expr, call)),
            _ => Ok(Value::of(self.context.geometry.constant(expr)?)),
        };
        value.map_err(|error| error.or_at(expr.offset()))
    }

    /// Whether `expr` is a tensor or a derivative with an index of another bundle.
    fn has_other_index(&self, expr: &Expr) -> bool {
        let others = &self.vocabulary.other_indices;
        let is_other = |arg: &Expr| arg.as_index().is_some_and(|i| others.contains(&i.symbol()));
        !others.is_empty()
            && expr.parts().is_some_and(|(head, args)| {
                args.iter().any(is_other)
                    || head.parts().is_some_and(|(_, args)| args.iter().any(is_other))
            })
    }

    fn call(&mut self, expr: &Expr, call: &Call) -> Result<Value> {
        match (call.head.as_symbol(), call.args.as_slice()) {
            (Some(Symbol::PLUS), terms) => self.sum(expr, terms, false),
            (Some(Symbol::TIMES), _) => self.product(expr),
            (Some(Symbol::POWER), [base, exponent]) => self.power(expr, base, exponent),
            (Some(Symbol::SCALAR), [inner]) => self.shielded(inner),
            _ => match self
                .derivative_indices(&call.head)
                .zip(call.args.first().filter(|_| call.args.len() == 1))
            {
                Some((indices, inner)) => self.derivative(expr, &call.head, indices, inner),
                None => self.by_head(expr, &call.head, &call.args),
            },
        }
    }

    /// Labels, named invariants, complex numbers, and functions that Invar does not know.
    fn by_head(&mut self, expr: &Expr, head: &Expr, args: &[Expr]) -> Result<Value> {
        if let Some((head, metric)) = labels::head(head) {
            return self.label(expr, head, metric, args);
        }
        match (head.as_symbol(), args) {
            (Some(head), _) if head.is_named_invariant() && self.vocabulary.owns_plain_labels => {
                named::read(head, args, self.context).map(Value::Scalar)
            }
            (Some(head), [real, imaginary]) if head.name() == "Complex" => {
                let imaginary = Expr::product(vec![Symbol::I.into(), imaginary.clone()]);
                self.value(&Expr::sum(vec![real.clone(), imaginary]))
            }
            (Some(name), [operand])
                if matches!(name.name(), "Re" | "Im") && named::is_complex(operand) =>
            {
                match self.polynomial(operand)?.complex_parts() {
                    Some([real, imaginary]) => {
                        Ok(Value::Scalar(if name.name() == "Re" { real } else { imaginary }))
                    }
                    None => self.function(expr, head, args),
                }
            }
            (Some(name), [_]) if name.system_name() == "Exp" => {
                self.power(expr, &Symbol::letter(b'E').into(), &args[0])
            }
            _ => match self.other_tensor(expr, head, args)? {
                Some(open) => Ok(Value::Open(open)),
                None => self.operator(expr)?.map_or_else(|| self.function(expr, head, args), Ok),
            },
        }
    }

    fn owns_label(&self, metric: Option<Symbol>) -> bool {
        metric
            .map_or(self.vocabulary.owns_plain_labels, |metric| metric == self.context.style.metric)
    }

    fn label(
        &mut self,
        expr: &Expr,
        head: Symbol,
        metric: Option<Symbol>,
        args: &[Expr],
    ) -> Result<Value> {
        let context = self.context;
        let as_it_is = |notice: Option<Notice>| {
            notice.into_iter().for_each(|notice| context.notify(notice, Some(expr)));
            Ok(Value::of(context.geometry.constant(expr)?))
        };
        if !self.owns_label(metric) {
            return as_it_is(Some(Notice::OtherGeometry));
        }
        match labels::read(head, args, context.store)? {
            None => as_it_is(None),
            Some((named, _)) if named.is_dual() && !context.has_duals() => {
                as_it_is(Some(Notice::NotMinimal))
            }
            Some((Named::Label(label), _)) => Ok(Value::of(Invariant::Label(label))),
            Some((Named::Permutation(contraction), negated)) => {
                let mut value = Polynomial::default();
                self.labeller.add(&contraction, if negated { -1 } else { 1 }, &mut value)?;
                Ok(Value::Scalar(value))
            }
        }
    }
}
