//! Writes a finished polynomial as an expression, in a fixed order.

mod labels;
pub mod traces;
pub mod writer;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use self::writer::{SignedForm, Writer};
use super::Context;
use super::terms::order as order_of;
use crate::canonical::Contraction;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits;
use crate::polynomial::{Atom, Enclosed, Invariant, Monomial, Polynomial, Powers, Product, Term};
use crate::rational::Rational;
use crate::sharing::each;
pub use labels::write_label;
pub use writer::metric_head;

/// From this many terms, threads share the writing.
const MANY_TERMS: usize = 20_000;

/// The factors of a term that are no coefficient: what is carried, components, and invariants.
type Body = (Powers<Atom>, Powers<Atom>, Product);

/// How much of the result only repeats its large factors. Through nested functions, that could
/// double at each level.
pub(in crate::tensor) fn repeated_nodes(sum: &Polynomial) -> usize {
    const SMALL: usize = 64;
    let mut seen = FxHashSet::default();
    let large = sum.atoms().filter_map(Atom::enclosed).filter(|expr| expr.nodes() > SMALL);
    large.filter(|&expr| !seen.insert(expr)).map(Enclosed::nodes).sum()
}

/// Terms go by order, then as in a dictionary of their invariants.
pub fn write_terms(context: &Context, sum: Polynomial) -> Result<Expr> {
    limits::check_repetition(repeated_nodes(&sum))?;
    let mut writer = Writer::new(context, &sum);
    let mut groups = FxHashMap::<Body, Vec<Term>>::default();
    for (done, mut term) in sum.into_terms().enumerate() {
        if done.is_multiple_of(MANY_TERMS) {
            context.monitor.check()?;
        }
        let Monomial { invariants, scalars } = &mut term.monomial;
        let mut take = |chosen: fn(&Atom) -> bool| {
            if scalars.bases().any(chosen) { scalars.take(chosen) } else { Powers::default() }
        };
        let carried = take(|atom| matches!(atom, Atom::Carried(..)));
        let components = take(|atom| atom.component().is_some());
        groups.entry((carried, components, std::mem::take(invariants))).or_default().push(term);
    }
    let order = |(_, components, invariants): &Body| {
        let components =
            components.iter().filter_map(|(a, n)| Some((order_of(&a.component()?.contraction), n)));
        let orders = invariants.iter().map(|(own, n)| (own.size().order, n)).chain(components);
        orders.map(|(order, copies)| order as i64 * copies).sum::<i64>()
    };
    let mut bodies = Vec::new();
    for (body, mut terms) in groups
        .into_iter()
        .sorted_by_cached_key(|(b, _)| (b.0.clone(), order(b), b.1.clone(), b.2.clone()))
    {
        context.monitor.check()?;
        let SignedForm { form: mut factors, negative, riccis } =
            writer.product(&body.2, &body.1)?;
        factors.extend(write_scalars(context, &body.0));
        for term in &mut terms {
            term.negate_if(negative);
            context.geometry.ricci_sign.apply(term, riccis);
        }
        bodies.push((factors, terms));
    }
    // Names are slow to compare, so each product of scalars is ranked once.
    let all = bodies.iter().flat_map(|(_, terms)| terms).map(|term| &term.monomial.scalars);
    let degree = |scalars: &Powers<Atom>| scalars.iter().map(|(_, n)| n).sum::<i64>();
    let distinct: FxHashSet<_> = all.clone().collect();
    let ranks: FxHashMap<_, usize> =
        distinct.into_iter().sorted_by_key(|&s| (degree(s), s)).zip(0..).collect();
    let written = |(body, terms): &(Vec<Expr>, Vec<Term>)| {
        let terms = terms.iter().sorted_by_cached_key(|term| ranks[&term.monomial.scalars]);
        if body.is_empty() || terms.len() == 1 {
            return terms.map(|term| write_term(context, term, body)).collect();
        }
        let coefficient = Expr::sum(terms.map(|term| write_term(context, term, &[])).collect());
        vec![Expr::product([&[coefficient], &body[..]].concat())]
    };
    Ok(Expr::sum(match all.count() {
        ..MANY_TERMS => bodies.iter().flat_map(written).collect(),
        _ => each(&bodies, "writing terms", context.monitor, |body| Ok(written(body)))?
            .into_iter()
            .flatten()
            .collect(),
    }))
}

fn write_term(context: &Context, term: &Term, body: &[Expr]) -> Expr {
    let (number, of_dimension) = term.coefficient.factors(&context.geometry.variable);
    let number = (number != Rational::ONE).then_some(Expr::Number(number));
    let factors = number
        .into_iter()
        .chain(of_dimension)
        .chain(write_scalars(context, &term.monomial.scalars));
    Expr::product(factors.chain(body.iter().cloned()).collect())
}

pub fn write_scalars(context: &Context, scalars: &Powers<Atom>) -> Vec<Expr> {
    let mut factors = Vec::new();
    for (atom, exponent) in scalars.iter() {
        match atom {
            Atom::ImaginaryUnit => factors.push(Symbol::I.into()),
            Atom::Symbol(symbol) => factors.push(Expr::from(*symbol).power(exponent)),
            Atom::Sign(expr) | Atom::Opaque(expr) => factors.push((**expr).clone().power(exponent)),
            Atom::Carried(notice, expr) => {
                context.notify(*notice, Some(expr));
                factors.extend_from_slice(expr.operands(Symbol::TIMES));
            }
            Atom::Finished(_) | Atom::Tensors(_) => {
                unreachable!("the body of a term has those")
            }
        }
    }
    factors
}

/// Each invariant alone, with the sign that makes it equal to its label.
pub fn write_invariants(context: &Context, invariants: &[Invariant]) -> Result<Vec<Expr>> {
    let mut writer = Writer::new(context, &Polynomial::default());
    let signed = |invariant| {
        let SignedForm { form: expr, negative, riccis } = writer.invariant(invariant)?;
        let mut sign = Term::one();
        sign.negate_if(negative);
        context.geometry.ricci_sign.apply(&mut sign, riccis);
        Ok(write_term(context, &sign, &[expr]))
    };
    invariants.iter().map(signed).collect()
}

/// A contraction as it stands, as a bare product.
pub fn write_contraction(context: &Context, contraction: &Contraction) -> Expr {
    Writer::new(context, &Polynomial::default()).tensors(contraction)
}
