//! A right side at one match: with the indices of that match, and dummies of its own.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::replacer::{LeftSide, Replacer, each_value, tensor};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Binding, Expr, HasIndices, HeadClass, Index, Scope, Symbol};
use crate::limits::{self, with_stack};
use crate::text::partial;
use crate::vocabulary::Role;

/// The nodes that right sides may add in one call.
const MOST_NODES: usize = 10_000_000;

/// The largest number that ends a name in `expr`, as 12 does `a$12`.
pub fn last_number(expr: &Expr) -> u128 {
    let mut last = 0;
    expr.for_each_name(&mut |name| {
        let number =
            name.name().rsplit_once('$').and_then(|(_, number)| number.parse::<u64>().ok());
        last = last.max(number.unwrap_or(0));
    });
    last.into()
}

impl Replacer<'_> {
    pub fn has_slots(&self, head: Symbol) -> bool {
        let is_tensor =
            matches!(head.class(), None | Some(HeadClass::Tensor)) || head.is(Symbol::PD);
        is_tensor && !self.functions.contains(&head) && !self.settings.vocabulary.is_function(head)
    }

    /// Whether `expr` has a tensor or a field, and so is no constant.
    pub fn has_tensors(&self, expr: &Expr) -> bool {
        expr.any_node(&mut |node| {
            node.signature().is_some_and(|(head, count)| {
                count == 0 || head.is_invariant() || self.has_slots(head)
            })
        })
    }

    pub fn scope(&self, expr: &Expr) -> Scope {
        Scope::whole(expr, &|head, _| {
            if self.has_slots(head) { HasIndices::Surely } else { HasIndices::None }
        })
    }

    pub fn free_indices(&self, expr: &Expr) -> Vec<Index> {
        self.scope(expr).free().sorted().collect()
    }

    fn with_indices(&self, expr: &Expr, mut new: impl FnMut(Index) -> Option<Index>) -> Expr {
        let has_slots = |head| self.has_slots(head) || head == Symbol::LIST;
        expr.map_indices_of(&has_slots, &mut |index| new(index).unwrap_or(index))
    }

    pub fn fresh_dummy(&self) -> Symbol {
        self.last_dummy.set(self.last_dummy.get() + 1);
        let stem =
            self.settings.vocabulary.dummy_prefix.as_deref().filter(|stem| stem.ends_with('$'));
        // A result numbers its own from 1.
        let number = self.last_dummy.get() + if stem.is_some() { 1_000 } else { 0 };
        Symbol::new(&format!("{}{number}", stem.unwrap_or("a$")))
    }

    pub fn with_fresh_dummies(&self, expr: &Expr) -> Expr {
        let others = &self.settings.vocabulary.other_indices;
        let dummies = self.scope(expr).dummies().filter(|name| !others.contains(name)).sorted();
        let names: FxHashMap<_, _> = dummies.map(|name| (name, self.fresh_dummy())).collect();
        if names.is_empty() {
            return expr.clone();
        }
        self.with_indices(expr, |old| Some(Index::new(*names.get(&old.symbol())?, old.is_lower())))
    }

    /// Wraps each value that has dummies in a sum of one term, which hides them from other factors.
    pub fn with_hidden_dummies(&self, expr: Expr) -> Expr {
        let mut hidden = |value: &Expr| {
            let is_open = self.scope(value).names.values().any(|uses| uses.open > 1);
            Ok(if is_open { Expr::call(Symbol::PLUS, vec![value.clone()]) } else { value.clone() })
        };
        each_value(&expr, &mut hidden).unwrap_or(expr)
    }

    /// Applies the rules such as `a -> b` to the free indices of `expr`.
    pub fn with_renamed_indices(&self, expr: &Expr) -> Expr {
        let renamings = self.rules.iter().filter_map(|rule| match rule.side {
            LeftSide::Symbol(name) => Some((name, rule.written.right.as_index()?)),
            _ => None,
        });
        let mut renamings = renamings.collect_vec();
        let names = if renamings.is_empty() { Scope::default() } else { self.scope(expr) }.names;
        renamings.retain(|(name, _)| {
            names.get(name).is_some_and(|uses| uses.open == 1 || !uses.is_paired)
        });
        if renamings.is_empty() {
            return expr.clone();
        }
        self.with_indices(&self.with_fresh_dummies(expr), |old| {
            let (_, new) = renamings.iter().find(|(name, _)| *name == old.symbol())?;
            Some(Index::new(new.symbol(), new.is_lower() != old.is_lower()))
        })
    }

    /// `body`, whose free indices are the `legs`, with these `indices` in their place.
    pub fn instance(&self, body: &Expr, legs: &[Index], indices: &[Index]) -> Result<Expr> {
        self.charge(body)?;
        let body = self.with_fresh_dummies(body);
        // An index cannot be raised or contracted within `LieD` or `PD`, so there the metric does it.
        let vocabulary = &self.settings.vocabulary;
        let has_operator = body.any_node(&mut |node| match node.binding() {
            Binding::BuiltIn(call) => call.symbol != Symbol::SCALAR,
            Binding::Applied { head, .. } => {
                head.as_derivative().is_none() && !vocabulary.is_derivative(head)
            }
            Binding::Named(head, args) => vocabulary.is_inert(&head.into(), &args),
            _ => false,
        });
        let metric = vocabulary.head(Role::Metric);
        let (mut indices, mut factors) = (indices.to_vec(), Vec::new());
        let traced = indices.iter().map(|index| index.symbol()).duplicates().collect_vec();
        for (leg, index) in legs.iter().zip(&mut indices) {
            let is_moved = leg.is_lower() != index.is_lower() || traced.contains(&index.symbol());
            if let Some(metric) = metric.filter(|_| has_operator && is_moved) {
                let dummy = self.fresh_dummy();
                factors.push(tensor(metric, &[*index, Index::new(dummy, !leg.is_lower())]));
                *index = Index::new(dummy, leg.is_lower());
            }
        }
        factors.push(self.with_indices(&body, |old| {
            let at = legs.iter().position(|leg| leg.symbol() == old.symbol())?;
            let is_lower = indices[at].is_lower() ^ legs[at].is_lower() ^ old.is_lower();
            Some(Index::new(indices[at].symbol(), is_lower))
        }));
        Ok(Expr::product(factors))
    }

    fn charge(&self, added: &Expr) -> Result<()> {
        self.monitor.check()?;
        self.added.set(self.added.get() + added.size(MOST_NODES));
        if self.added.get() < MOST_NODES {
            return Ok(());
        }
        let message =
            format!("the rules add more than the limit of {MOST_NODES} tensors and symbols");
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// `body` with the value of each variable.
    pub fn with_values(&self, body: &Expr, values: &[(Symbol, Expr)]) -> Result<Expr> {
        let mut fault = Ok(());
        let filled = body.replace_names(&mut |name| {
            let (_, value) = values.iter().find(|(variable, _)| *variable == name)?;
            fault = fault.clone().and_then(|()| self.charge(value));
            fault.is_ok().then(|| self.with_fresh_dummies(value))
        });
        fault.map(|()| filled)
    }

    /// The partial derivative of `body` by its `arguments`. `None` if it depends on them otherwise
    /// than it shows.
    pub fn derivative(
        &self,
        body: &Expr,
        arguments: &[Expr],
        orders: &[i64],
    ) -> Result<Option<Expr>> {
        let mut body = body.clone();
        for (variable, &order) in arguments.iter().zip(orders).filter(|(_, order)| **order > 0) {
            limits::check_derivatives(order as usize)?;
            let rest = body.replace(&mut |node| arguments.contains(node).then(|| 1.into()));
            if self.has_tensors(variable) && self.has_tensors(&rest) {
                return Ok(None);
            }
            for _ in 0..order {
                let Some(derivative) = self.derivative_by(&body, variable)? else {
                    return Ok(None);
                };
                body = derivative;
            }
        }
        Ok(Some(body))
    }

    fn derivative_by(&self, expr: &Expr, variable: &Expr) -> Result<Option<Expr>> {
        let holds = |part: &Expr| part.any(&mut |part| part == variable);
        let Some((head, args)) = expr.parts().filter(|_| expr != variable && holds(expr)) else {
            return Ok(Some(i64::from(expr == variable).into()));
        };
        if self.settings.vocabulary.is_inert(&head, &args) {
            return Ok(None);
        }
        let mut terms = Vec::new();
        for (at, arg) in args.iter().enumerate().filter(|(_, arg)| holds(arg)) {
            let outer = match head.as_symbol() {
                Some(Symbol::PLUS | Symbol::SCALAR) => Some(1.into()),
                Some(Symbol::TIMES) => Some(Expr::product([&args[..at], &args[at + 1..]].concat())),
                _ => partial(&head, &args, at)?,
            };
            let Some((outer, inner)) = outer.zip(with_stack(|| self.derivative_by(arg, variable))?)
            else {
                return Ok(None);
            };
            self.charge(&outer)?;
            terms.push(Expr::product(vec![outer, self.with_fresh_dummies(&inner)]));
        }
        Ok(Some(Expr::sum(terms)))
    }
}
