//! Writes a finished polynomial as an expression, in a fixed order.

mod labels;
mod order;
pub mod traces;
pub mod writer;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use self::order::{Body, bodies, is_in_body};
use self::writer::{SignedForm, Writer};
use super::Context;
use crate::canonical::Contraction;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits;
use crate::polynomial::{Atom, Enclosed, Invariant, Polynomial, Powers, Product, Term};
use crate::rational::Rational;
use crate::sharing::{each, in_order, share};
pub use labels::write_label;
pub use writer::metric_head;

/// Threads take this many bodies at a time. Fewer start no thread.
const CHUNK: usize = 2_048;

/// From this many terms with shared bodies, threads share the writing of their coefficients.
const MANY_TERMS: usize = 20_000;

/// The terms of a result that have one body.
enum Group {
    Written(Expr),
    /// The factors of the body, and what multiplies it in each term.
    Shared(SignedForm<Vec<Expr>>, Vec<Term>),
}

/// How much of the result only repeats its large factors. Through nested functions, that could
/// double at each level.
pub(in crate::tensor) fn repeated_nodes(sum: &Polynomial) -> usize {
    const SMALL: usize = 64;
    let mut seen = FxHashSet::default();
    let large = sum.atoms().filter_map(Atom::enclosed).filter(|expr| expr.nodes() > SMALL);
    large.filter(|&expr| !seen.insert(expr)).map(Enclosed::nodes).sum()
}

pub fn write_terms(context: &Context, sum: Polynomial) -> Result<Expr> {
    limits::check_repetition(repeated_nodes(&sum))?;
    let (writer, (bodies, places)) = (Writer::new(context, &sum), bodies(&sum));
    let chunks = bodies.chunks(CHUNK).collect_vec();
    let groups = share(chunks.len(), "writing terms", context.monitor, |claims| {
        let writer = &mut writer.fork();
        claims.map(|at| {
            let group = |body| start_group(context, writer, body);
            chunks[at].iter().map(group).collect::<Result<Vec<_>>>()
        })
    })?;
    let mut groups = in_order(groups).into_iter().flatten().collect_vec();
    drop(bodies);
    for (done, (mut term, place)) in sum.into_terms().zip(places).enumerate() {
        if done.is_multiple_of(MANY_TERMS) {
            context.monitor.check()?;
        }
        let Group::Shared(body, terms) = &mut groups[place as usize] else { continue };
        term.monomial.invariants = Product::default();
        if term.monomial.scalars.bases().any(is_in_body) {
            term.monomial.scalars.take(is_in_body);
        }
        terms.push(with_sign_of(context, body, term));
    }
    join(context, groups)
}

/// A body that only one term has is written at once. Any other still lacks its terms.
fn start_group(context: &Context, writer: &mut Writer, body: &Body) -> Result<Group> {
    context.monitor.check()?;
    let Body { invariants, components, carried, first: (coefficient, scalars), .. } = body;
    let tensors = components.iter().filter_map(|(atom, _)| atom.component());
    let length =
        tensors.map(|own| if own.free.is_empty() { 1 } else { own.contraction.factors.len() });
    // One more, for a number.
    let room = Vec::with_capacity(1 + invariants.len() + length.sum::<usize>());
    let mut shown = writer.product(room, invariants, components)?;
    shown.form.extend(write_scalars(context, carried));
    if body.terms > 1 {
        return Ok(Group::Shared(shown, Vec::with_capacity(body.terms)));
    }
    let mut term = Term::from((*coefficient).clone());
    term.monomial.scalars = scalars.iter().cloned().collect();
    Ok(Group::Written(write_term(context, &with_sign_of(context, &shown, term), shown.form)))
}

fn with_sign_of<T>(context: &Context, shown: &SignedForm<T>, mut term: Term) -> Term {
    term.negate_if(shown.negative);
    context.geometry.ricci_sign.apply(&mut term, shown.riccis);
    term
}

/// The sum of the `groups`. The coefficients of a shared body go by degree, then by name.
fn join(context: &Context, groups: Vec<Group>) -> Result<Expr> {
    let shared = groups.iter().flat_map(|group| match group {
        Group::Written(_) => &[][..],
        Group::Shared(_, terms) => terms,
    });
    // Names are slow to compare, so each product of scalars is ranked once.
    let degree = |scalars: &Powers<Atom>| scalars.iter().map(|(_, n)| n).sum::<i64>();
    let distinct: FxHashSet<_> = shared.clone().map(|term| &term.monomial.scalars).collect();
    let ranks: FxHashMap<_, usize> =
        distinct.into_iter().sorted_by_key(|&s| (degree(s), s)).zip(0..).collect();
    let written = |group: &Group| -> SmallVec<[Expr; 1]> {
        let (body, terms) = match group {
            Group::Written(term) => return smallvec![term.clone()],
            Group::Shared(body, terms) => (&body.form, terms),
        };
        let terms = terms.iter().sorted_by_cached_key(|term| ranks[&term.monomial.scalars]);
        let terms = terms.map(|term| write_term(context, term, Vec::new()));
        if body.is_empty() {
            return terms.collect();
        }
        smallvec![Expr::product([&[Expr::sum(terms.collect())], &body[..]].concat())]
    };
    Ok(Expr::sum(match shared.count() {
        ..MANY_TERMS => groups.iter().flat_map(written).collect(),
        _ => each(&groups, "writing terms", context.monitor, |group| Ok(written(group)))?
            .into_iter()
            .flatten()
            .collect(),
    }))
}

/// The product of `term` and the factors of a `body`.
fn write_term(context: &Context, term: &Term, mut body: Vec<Expr>) -> Expr {
    let (number, of_dimension) = term.coefficient.factors(&context.geometry.variable);
    if !of_dimension.is_empty() || !term.monomial.scalars.is_one() {
        body.splice(
            ..0,
            of_dimension.into_iter().chain(write_scalars(context, &term.monomial.scalars)),
        );
    }
    if number != Rational::ONE {
        body.insert(0, Expr::Number(number));
    }
    Expr::product(body)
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
        let shown = writer.invariant(invariant)?;
        Ok(write_term(context, &with_sign_of(context, &shown, Term::one()), vec![shown.form]))
    };
    invariants.iter().map(signed).collect()
}

/// A contraction as it stands, as a bare product.
pub fn write_contraction(context: &Context, contraction: &Contraction) -> Expr {
    Writer::new(context, &Polynomial::default()).tensors(contraction)
}
