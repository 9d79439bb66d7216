//! What the solver must know of a factor: whether it is constant, and how many derivatives it has.

use itertools::Itertools;

use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::Budget;
use crate::polynomial::{Atom, Finished, Monomial, Polynomial, Structure};
use crate::tensor::Context;
use crate::tensor::coefficient::as_power;
use crate::tensor::finish::finish;
use crate::tensor::names::roles::roles;
use crate::tensor::option::is_symbolic;
use crate::text::NameRole;
use crate::vocabulary::{Role, Vocabulary, curvature_name, is_wolfram_function};

/// Whether `atom` has one value at all points, whatever the metric and the fields.
pub fn is_constant(context: &Context, atom: &Atom) -> bool {
    match atom {
        Atom::ImaginaryUnit | Atom::Sign(_) | Atom::Symbol(_) => true,
        Atom::Opaque(expr) => context.fields().is_ok_and(|fields| {
            let cast = roles(expr, fields, &context.settings.vocabulary);
            let is_geometric = |node: &Expr| {
                node.signature().is_some_and(|(head, count)| count == 0 || head.is_invariant())
            };
            cast.iter().all(|name| matches!(name.role, NameRole::Constant | NameRole::Function))
                && !expr.any_node(&mut |node| is_geometric(node) || node.labels().is_some())
        }),
        _ => false,
    }
}

pub fn can_be_unknown(context: &Context, atom: &Atom) -> bool {
    match atom {
        Atom::Symbol(name) => is_symbolic(&(*name).into()),
        Atom::Opaque(expr) => {
            let is_users = |head: Symbol| !is_wolfram_function(head) && !head.is_structural();
            expr.head().is_some_and(is_users) && is_constant(context, atom)
        }
        _ => false,
    }
}

/// The most derivatives on one field anywhere in `expr`.
pub fn most_derivatives(expr: &Expr, vocabulary: &Vocabulary) -> usize {
    let has_role = |node: &Expr, wanted: &dyn Fn(Role) -> bool| {
        node.signature().and_then(|(head, rank)| vocabulary.role(head, rank)).is_some_and(wanted)
    };
    let mut most = 0;
    expr.visit(&mut |mut node| {
        let mut count = 0;
        while let Expr::Call(call) = node
            && let [operand] = &call.args[..]
            && has_role(&call.head, &|role| role == Role::Derivative)
        {
            (node, count) = (operand, count + 1);
        }
        let is_curvature = |role| !matches!(role, Role::Metric | Role::Epsilon | Role::Derivative);
        most = most.max(count + if has_role(node, &is_curvature) { 2 } else { 0 });
    });
    most
}

/// One of these functions of the fields that may be related to the others, as `Sin[phi[]]` is to
/// `Cos[phi[]]`. Powers of unrelated bases are not, nor are an unknown function and its derivatives.
pub fn maybe_related<'a>(atoms: &[&'a Atom]) -> Option<&'a Expr> {
    let powers = atoms.iter().filter_map(|atom| as_power(atom));
    let bases = powers.map(|(base, _)| base).unique().collect_vec();
    let mut calls = Vec::new();
    let functions = atoms.iter().filter(|atom| matches!(atom, Atom::Opaque(_)));
    let related = functions.filter_map(|atom| atom.enclosed()).find(|&function| {
        if let Some(Structure::Power(own, _)) = function.structure() {
            return bases.iter().any(|&other| other != own && share_a_name(own, other));
        }
        let Some((head, args)) = function.parts() else { return false };
        let head = head.as_derivative().map_or(head.into_owned(), |(_, function)| function);
        let is_known = head.as_symbol().is_some_and(is_wolfram_function);
        let has_other_arguments = calls.iter().any(|(own, known)| *own == head && *known != *args);
        let is_field = args.iter().all(|arg| arg.labels().is_some());
        calls.push((head, args.into_owned()));
        is_known || has_other_arguments && !is_field
    });
    related.map(|function| &**function)
}

/// All curvature counts as one name, since identities link its scalars.
fn share_a_name(one: &Expr, other: &Expr) -> bool {
    let names = |expr: &Expr| {
        let mut all = Vec::new();
        expr.for_each_name(&mut |name| match curvature_name(name) {
            _ if name.is_structural() => {}
            None if !Vocabulary::is_papers(name) => all.push(name),
            _ => all.push(Symbol::RINV),
        });
        all
    };
    let others = names(other);
    names(one).iter().any(|name| others.contains(name))
}

/// Writes each `Exp[k + phi[]]` as the two factors `Exp[k] Exp[phi[]]`, of which one is constant.
pub fn with_constant_powers_apart(context: &Context, sum: Finished) -> Result<Polynomial> {
    let mut sum = sum.into_inner();
    let is_fixed = |monomial: &Monomial| {
        monomial.invariants.is_one()
            && monomial.scalars.bases().all(|own| is_constant(context, own))
    };
    let powers =
        sum.atoms().filter(|atom| as_power(atom).is_some()).unique().cloned().collect_vec();
    for atom in powers {
        let (base, exponent) = as_power(&atom).expect("it is a power");
        let (mut varying, mut fixed) = (exponent.clone(), Polynomial::default());
        varying.take_terms(is_fixed).into_iter().try_for_each(|term| fixed.push(term))?;
        if varying.is_zero()
            || fixed.is_zero()
            || !is_constant(context, &Atom::Opaque(base.clone()))
        {
            continue;
        }
        let parts =
            [context.write(Finished::assume(fixed))?, context.write(Finished::assume(varying))?];
        for mut term in sum.take_terms(|monomial| monomial.scalars.exponent(&atom) != 0) {
            let count = term.monomial.scalars.exponent(&atom);
            term.multiply_atom(&atom, -count);
            let mut product = Polynomial::of(term);
            for part in &parts {
                let exponent = Expr::product(vec![count.into(), part.clone()]);
                let power = Expr::call(Symbol::POWER, vec![(**base).clone(), exponent]);
                let power = finish(context, context.polynomial(&power)?)?;
                product = product.times(&power, &Budget::new(context.monitor))?;
            }
            sum.add(product)?;
        }
    }
    Ok(sum)
}
