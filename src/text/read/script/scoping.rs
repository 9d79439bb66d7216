//! `With`, `Module` and `Block`, and the variables of sums and tables.

use rustc_hash::FxHashMap;

use super::super::build::Parsed;
use super::super::definitions::{Definitions, Spot};
use super::super::dummies::DummySupply;
use super::super::syntax_error;
use super::super::templates::filled;
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::text::preamble::Preamble;

/// These are left alone, but their variables take no value from outside.
pub const ITERATORS: [&str; 4] = ["Function", "Sum", "Product", "Table"];

/// The names of `{x, y = 1}`, each with its first value.
fn locals(list: &Expr) -> Option<Vec<(Symbol, Option<Expr>)>> {
    let local = |item: &Expr| match item.parts() {
        None => Some((item.as_symbol()?, None)),
        Some((head, args)) => match (head.as_symbol()?.name(), &args[..]) {
            ("Set", [Expr::Symbol(name), value]) => Some((*name, Some(value.clone()))),
            _ => None,
        },
    };
    list.args_of(Symbol::LIST)?.iter().map(local).collect()
}

fn replaced(body: &Expr, new: &FxHashMap<Symbol, Expr>, at: usize) -> Result<Parsed> {
    filled(body, &mut |part| new.get(&part.as_symbol()?).cloned().map(Parsed::of), at)
}

/// `expr` with new names for the locals of each `With` and `Module`, which then capture nothing.
pub fn with_fresh_locals(expr: &Expr, dummies: &mut DummySupply) -> Result<Expr> {
    freshened(expr, &mut FxHashMap::default(), dummies)
}

fn freshened(
    expr: &Expr,
    names: &mut FxHashMap<Symbol, Symbol>,
    dummies: &mut DummySupply,
) -> Result<Expr> {
    let (head, args) = match (expr, expr.parts()) {
        (Expr::Symbol(name), _) => return Ok((*names.get(name).unwrap_or(name)).into()),
        (Expr::Indexed(_), _) if names.is_empty() => return Ok(expr.clone()),
        (_, Some(parts)) => parts,
        (_, None) => return Ok(expr.clone()),
    };
    with_stack(|| {
        if let (Some("With" | "Module"), [list, body]) = (expr.head().map(Symbol::name), &args[..])
            && let Some(locals) = locals(list)
        {
            let (mut inner, mut list) = (names.clone(), Vec::new());
            for (name, value) in locals {
                let fresh = dummies.fresh_like(name);
                inner.insert(name, fresh);
                list.push(match value {
                    Some(value) => Expr::call(
                        Symbol::new("Set"),
                        vec![fresh.into(), freshened(&value, names, dummies)?],
                    ),
                    None => fresh.into(),
                });
            }
            let args = vec![Expr::list(list), freshened(body, &mut inner, dummies)?];
            return Ok(Expr::call_at(head.into_owned(), args, expr.offset()));
        }
        let args = args.iter().map(|arg| freshened(arg, names, dummies)).collect::<Result<_>>()?;
        Ok(Expr::call_at(freshened(&head, names, dummies)?, args, expr.offset()))
    })
}

impl Definitions<'_> {
    pub(super) fn scoped(
        &mut self,
        scope: &str,
        list: &Expr,
        body: &Expr,
        spot: Spot,
    ) -> Result<Parsed> {
        let locals = locals(list)
            .filter(|all| scope != "With" || all.iter().all(|(_, value)| value.is_some()));
        let Some(locals) = locals else {
            return Err(syntax_error(format!("the names of `{scope}` cannot be read"), spot.at)
                .with_help(format!("write it as in `{scope}[{{x = 1}}, ...]`")));
        };
        let mut values = Vec::new();
        for (name, value) in locals {
            if Preamble::is_setting(name) && !Preamble::is_idle_setting(name) {
                return Err(refusal(format!(
                    "`{name}` is carried out only as a statement of its own"
                )));
            }
            values.push((name, value.map(|value| self.evaluated(&value, spot)).transpose()?));
        }
        self.charge_for(body, spot.at)?;
        let mut body = body.clone();
        if scope != "Block" {
            let fresh = values.iter_mut().map(|(name, _)| {
                let old = std::mem::replace(name, self.dummies.fresh_like(*name));
                (old, (*name).into())
            });
            body = replaced(&body, &fresh.collect(), spot.at)?.expr;
        }
        // Whoever holds a scope does not see its assignments to its own names.
        let spot = Spot { is_held: spot.is_held && assigns_others(&body, &values), ..spot };
        let result = self.shadowing(values, |own| own.evaluated(&body, spot))?;
        if scope == "Block" { self.evaluated_again(&result.expr, spot) } else { Ok(result) }
    }

    /// Does `work` while some names have these values, or none.
    fn shadowing(
        &mut self,
        values: Vec<(Symbol, Option<Parsed>)>,
        work: impl FnOnce(&mut Self) -> Result<Parsed>,
    ) -> Result<Parsed> {
        let outer: Vec<_> =
            values.iter().map(|(name, _)| (*name, self.values.binding(*name).cloned())).collect();
        for (name, value) in values {
            self.values.change(name, |binding| *binding = Default::default());
            value.iter().for_each(|value| self.bind(name, value));
        }
        let result = work(self);
        for (name, old) in outer {
            self.values.change(name, |binding| *binding = old.unwrap_or_default());
        }
        result
    }

    pub(super) fn iterating(&mut self, call: &Expr, args: &[Expr], spot: Spot) -> Result<Parsed> {
        let ranges = args.iter().skip(1).map(Expr::items).filter(|range| range.len() > 1);
        let variables: Vec<_> = match (call.head().map(Symbol::name), args) {
            (Some("Function"), [names, _]) => names.items().iter().collect(),
            _ => ranges.map(|range| &range[0]).collect(),
        };
        let variables =
            variables.into_iter().filter_map(Expr::as_symbol).filter(|&name| self.defines(name));
        self.shadowing(variables.map(|name| (name, None)).collect(), |own| {
            Ok(own.substitute_in_parts(call, spot)?.unwrap_or_else(|| Parsed::of(call.clone())))
        })
    }
}

/// Whether `body` has an assignment to something that is not among `locals`.
fn assigns_others(body: &Expr, locals: &[(Symbol, Option<Parsed>)]) -> bool {
    body.any(&mut |part| {
        let is_local = |name| locals.iter().any(|(local, _)| *local == name);
        part.head().is_some_and(|head| head != Symbol::LIST && head.name() != "CompoundExpression")
            && super::is_assignment(part)
            && !super::assigned_name(part).is_some_and(is_local)
    })
}
