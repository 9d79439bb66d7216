//! Writes a result in the user's own expressions and their products, with a remainder.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::combination::{Candidate, Spanned};
use crate::canonical::Tensor;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::limits::{self, Budget, within_limits};
use crate::notice::Notice;
use crate::polynomial::{Atom, Finished, Monomial, Polynomial, Powers, Term};
use crate::tensor::Context;
use crate::tensor::finish::{finish, finish_whole};
use crate::tensor::names::indices::possible_indices;
use crate::tensor::terms::{free_indices, order, scalar_field};
use crate::tensor::unfinish::unfinished;

/// An expression of the list.
#[derive(Clone)]
struct Entry {
    /// As reading gives it.
    value: Polynomial,
    name: Expr,
    /// The least and the greatest weight of a term.
    weights: [i64; 2],
    is_scalar: bool,
}

/// The order, and one more for each field. It adds up in a product.
fn weight_of(context: &Context, monomial: &Monomial) -> Result<i64> {
    let mut weight = monomial.invariants.iter().map(|(own, n)| n * own.size().order as i64).sum();
    for (atom, copies) in monomial.scalars.iter() {
        let own = atom.component().map(|own| &own.contraction).map(|tensors| {
            order(tensors)
                + tensors
                    .factors
                    .iter()
                    .filter(|f| matches!(f.tensor, Tensor::Field { .. }))
                    .count()
        });
        weight += copies * own.unwrap_or(scalar_field(context, atom)?.is_some().into()) as i64;
    }
    Ok(weight)
}

fn new_entry(context: &Context, name: Expr, value: Polynomial) -> Result<Entry> {
    let weights: Vec<_> =
        value.iter().map(|(monomial, _)| weight_of(context, monomial)).try_collect()?;
    let weights = weights.into_iter().minmax().into_option().unwrap_or_default().into();
    let is_open = |monomial: &Monomial| {
        !free_indices(monomial).is_empty()
            || monomial.scalars.bases().any(|atom| matches!(atom, Atom::Carried(..)))
    };
    let is_scalar = !value.iter().any(|(monomial, _)| is_open(monomial));
    // In a product, its dummies must be hidden.
    let is_exposed = !possible_indices(&name, &context.settings.vocabulary).is_empty();
    let name = if is_scalar && is_exposed { Expr::call(Symbol::SCALAR, vec![name]) } else { name };
    Ok(Entry { value, name, weights, is_scalar })
}

pub(super) fn in_own_basis(context: &Context, sum: Polynomial) -> Result<Expr> {
    let second = context.preferring_derivatives().map(|second| (second.quiet(), sum.clone()));
    let first = context.quiet();
    let normal = finish_whole(&first, sum)?;
    let weights = normal.iter().map(|(monomial, _)| weight_of(context, monomial)).try_collect()?;
    let mut best = (in_entries(&first, normal, &weights)?, first.into_notices());
    // Normal forms may be in either of two bases. They add up only if all are in the same.
    if let Some((second, sum)) = second.filter(|_| best.1.contains(Notice::NotSpanned)) {
        let other = finish_whole(&second, sum).and_then(|own| in_entries(&second, own, &weights));
        let other = within_limits(other)?.map(|expr| (expr, second.into_notices()));
        best = other.filter(|(_, own)| !own.contains(Notice::NotSpanned)).unwrap_or(best);
    }
    context.merge_notices(best.1);
    Ok(best.0)
}

/// Tries the products of entries that have these `weights`.
fn in_entries(context: &Context, normal: Finished, weights: &FxHashSet<i64>) -> Result<Expr> {
    let mut entries = Vec::new();
    for item in &context.settings.basis {
        let (name, value) = match item.args_of(Symbol::RULE).or(item.args_of(Symbol::EQUAL)) {
            Some([name, value]) => (name, value),
            _ => (item, item),
        };
        if name
            .as_symbol()
            .is_some_and(|name| normal.atoms().any(|atom| *atom == Atom::Symbol(name)))
        {
            let message =
                format!("`{name}` is both a constant of the expression and a member of the basis");
            return Err(Error::new(ErrorKind::Option, message).with_help("rename one of them"));
        }
        let value = context
            .polynomial(value)
            .and_then(|value| unfinished(context, finish(context, value)?));
        entries.push(new_entry(context, name.clone(), value.map_err(Error::unplaced)?)?);
    }
    let (mut names, mut remainder) = spanned_by(context, &entries, &normal, weights, true)?;
    // A real scalar needs the real and imaginary parts of complex invariants.
    if !remainder.is_zero()
        && entries
            .iter()
            .any(|entry| entry.value.complex_parts().is_some_and(|[_, im]| !im.is_zero()))
    {
        let mut parts = Vec::new();
        for entry in entries {
            match entry.value.complex_parts().filter(|[_, imaginary]| !imaginary.is_zero()) {
                None => parts.push(entry),
                Some(both) => {
                    for (head, value) in ["Re", "Im"].into_iter().zip(both) {
                        parts.push(new_entry(
                            context,
                            Expr::call(Symbol::new(head), vec![entry.name.clone()]),
                            value,
                        )?);
                    }
                }
            }
        }
        (names, remainder) = spanned_by(context, &parts, &normal, weights, false)?;
    }
    let write = |sum| context.write(Finished::assume(sum));
    let written = [write(names)?, write(remainder.clone())?];
    if !remainder.is_zero() {
        context.notify(Notice::NotSpanned, Some(&written[1]));
    }
    let terms = written.iter().flat_map(|sum| sum.operands(Symbol::PLUS));
    Ok(Expr::sum(terms.filter(|term| term.as_integer() != Some(0)).cloned().collect()))
}

/// The part of `normal` that the entries and their products span, by their names, and the rest.
fn spanned_by(
    context: &Context,
    entries: &[Entry],
    normal: &Polynomial,
    weights: &FxHashSet<i64>,
    tells: bool,
) -> Result<(Polynomial, Polynomial)> {
    let (mut spanned, mut known) = (Spanned::new(context.monitor), FxHashSet::default());
    let budget = Budget::new(context.monitor);
    let choices =
        (0..entries.len()).map(|at| vec![at]).chain(products(entries, weights)?).collect_vec();
    for (done, factors) in choices.iter().enumerate() {
        context.monitor.progress("reducing the basis", done, choices.len());
        let (mut value, mut name) = (Polynomial::one(), Term::one());
        for entry in factors.iter().map(|&at| &entries[at]) {
            value = value.times(&entry.value, &budget)?;
            name.multiply_atom(&Atom::opaque(entry.name.clone()), 1);
        }
        let candidate = Candidate {
            value: finish_whole(context, value)?.into_inner(),
            name: Polynomial::of(name),
        };
        known.extend(candidate.value.atoms().cloned());
        // Over the real numbers, a complex multiple is two.
        let mut turned = Candidate::default();
        turned.value.add_multiple(&candidate.value, &Atom::ImaginaryUnit.into())?;
        turned.name.add_multiple(&candidate.name, &Atom::ImaginaryUnit.into())?;
        if spanned.insert(candidate)? {
            spanned.insert(turned)?;
        } else if let ([at], true) = (&factors[..], tells) {
            context.notify(Notice::DependentBasis, Some(&entries[*at].name));
        }
    }
    context.monitor.progress("reducing the basis", choices.len(), choices.len());
    // Scalars that the list does not have are coefficients.
    let mut groups = FxHashMap::<Powers<Atom>, Polynomial>::default();
    for mut term in normal.clone().into_terms() {
        let is_coefficient = |atom: &Atom| {
            !known.contains(atom)
                && atom.component().is_none()
                && !matches!(atom, Atom::ImaginaryUnit | Atom::Carried(..))
        };
        groups.entry(term.monomial.scalars.take(is_coefficient)).or_default().push(term)?;
    }
    let (mut names, mut remainder) = (Polynomial::default(), Polynomial::default());
    for (scalars, group) in groups {
        let coefficient =
            Term { monomial: Monomial { scalars, ..Monomial::default() }, coefficient: 1.into() };
        let (own, rest) = spanned.express(group)?;
        names.add_multiple(&own, &coefficient)?;
        remainder.add_multiple(&rest, &coefficient)?;
    }
    Ok((names, remainder))
}

/// The products of two or more entries that can have a term of one of these `weights`. At most one
/// factor has free indices.
fn products(entries: &[Entry], weights: &FxHashSet<i64>) -> Result<Vec<Vec<usize>>> {
    let top = weights.iter().copied().max().unwrap_or(0);
    let total = |factors: &[usize], side: usize| {
        factors.iter().map(|&at| entries[at].weights[side]).sum::<i64>()
    };
    let mut all = vec![Vec::new()];
    let mut extended = 0;
    while let Some(factors) = all.get(extended).cloned() {
        let has_tensor = factors.iter().any(|&at: &usize| !entries[at].is_scalar);
        for (at, entry) in entries.iter().enumerate().skip(factors.last().copied().unwrap_or(0)) {
            let least = total(&factors, 0);
            let is_useful = entry.weights[0] > 0 || !entry.is_scalar;
            if is_useful && least + entry.weights[0] <= top && (entry.is_scalar || !has_tensor) {
                all.push([&factors[..], &[at]].concat());
            }
        }
        limits::check_products(all.len())?;
        extended += 1;
    }
    all.retain(|factors| {
        factors.len() > 1
            && weights.iter().any(|w| (total(factors, 0)..=total(factors, 1)).contains(w))
    });
    Ok(all)
}
