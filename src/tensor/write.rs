//! Writes a finished polynomial as an expression, in a fixed order.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use super::general::order as order_of;
use super::writer::{Shown, Writer};
use crate::canonical::Contraction;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits;
use crate::polynomial::{Atom, Component, Enclosed, Invariant, Polynomial, Powers, Term};
use crate::rational::Rational;

/// How much of the result only repeats its large factors. Through nested functions, that could
/// double at each level.
pub(super) fn repeated_nodes(sum: &Polynomial) -> usize {
    const SMALL: usize = 64;
    let mut seen = FxHashSet::default();
    let large = sum.atoms().filter_map(Atom::enclosed).filter(|expr| expr.nodes() > SMALL);
    large.filter(|&expr| !seen.insert(expr)).map(Enclosed::nodes).sum()
}

impl Context<'_> {
    pub fn write(&self, sum: Polynomial) -> Result<Expr> {
        self.write_terms(self.with_tidy_coefficients(sum)?)
    }

    /// Terms go by order, then as in a dictionary of their invariants.
    pub(super) fn write_terms(&self, sum: Polynomial) -> Result<Expr> {
        limits::check_repetition(repeated_nodes(&sum))?;
        let mut writer = Writer::new(self, &sum);
        let mut shown = FxHashMap::default();
        let mut shapes = FxHashMap::<Arc<Component>, Shown<Contraction>>::default();
        let mut terms = Vec::with_capacity(sum.len());
        for mut term in sum.into_terms() {
            self.monitor.check()?;
            let invariants = std::mem::take(&mut term.monomial.invariants);
            let mut order = 0;
            for (invariant, exponent) in invariants.iter() {
                if !shown.contains_key(invariant) {
                    shown.insert(invariant.clone(), writer.invariant(invariant)?);
                }
                let Shown { negative, riccis, .. } = shown[invariant];
                term.negate_if(negative && exponent % 2 != 0);
                self.geometry
                    .ricci_sign
                    .apply(&mut term, riccis * exponent.unsigned_abs() as usize);
                order += exponent * invariant.size().order as i64;
            }
            let components = term.monomial.scalars.take(|atom| atom.component().is_some());
            for (atom, exponent) in components.iter() {
                let Atom::Tensors(component) = atom else { continue };
                if !shapes.contains_key(component) {
                    shapes.insert(component.clone(), writer.component(component)?);
                }
                let Shown { negative, riccis, .. } = shapes[component];
                term.negate_if(negative && exponent % 2 != 0);
                self.geometry
                    .ricci_sign
                    .apply(&mut term, riccis * exponent.unsigned_abs() as usize);
                order += exponent * order_of(&component.contraction) as i64;
            }
            let carried = term.monomial.scalars.take(|atom| matches!(atom, Atom::Carried(..)));
            terms.push(((carried, order, components, invariants), term));
        }
        terms.sort_unstable_by(|a, b| {
            let (first, second) = (&a.1.monomial.scalars, &b.1.monomial.scalars);
            let degree = |scalars: &Powers<Atom>| scalars.iter().map(|(_, n)| n).sum::<i64>();
            a.0.cmp(&b.0).then_with(|| (degree(first), first).cmp(&(degree(second), second)))
        });
        let mut written = Vec::new();
        for group in terms.chunk_by(|a, b| a.0 == b.0) {
            let (carried, _, components, invariants) = &group[0].0;
            let mut body =
                invariants.iter().map(|(i, n)| shown[i].form.clone().power(n)).collect_vec();
            let mut dummies = 0;
            for (component, exponent) in
                components.iter().filter_map(|(a, n)| Some((a.component()?, n)))
            {
                let form = &shapes[component].form;
                if component.free.is_empty() {
                    body.push(
                        Expr::call(Symbol::SCALAR, vec![writer.tensors(form)]).power(exponent),
                    );
                } else {
                    body.extend(writer.factors(form, &component.free, &mut dummies));
                }
            }
            body.extend(self.scalars(carried));
            let coefficients = group.iter().map(|(_, term)| term);
            if body.is_empty() || group.len() == 1 {
                written.extend(coefficients.map(|term| self.term(term, &body)));
            } else {
                body.insert(0, Expr::sum(coefficients.map(|term| self.term(term, &[])).collect()));
                written.push(Expr::product(body));
            }
        }
        Ok(Expr::sum(written))
    }

    fn term(&self, term: &Term, body: &[Expr]) -> Expr {
        let (number, of_dimension) = term.coefficient.factors(&self.geometry.variable);
        let number = (number != Rational::ONE).then_some(Expr::Number(number));
        let factors =
            number.into_iter().chain(of_dimension).chain(self.scalars(&term.monomial.scalars));
        Expr::product(factors.chain(body.iter().cloned()).collect())
    }

    pub(super) fn scalars(&self, scalars: &Powers<Atom>) -> Vec<Expr> {
        let mut factors = Vec::new();
        for (atom, exponent) in scalars.iter() {
            match atom {
                Atom::ImaginaryUnit => factors.push(Symbol::I.into()),
                Atom::Symbol(symbol) => factors.push(Expr::from(*symbol).power(exponent)),
                Atom::Sign(expr) | Atom::Opaque(expr) => {
                    factors.push((**expr).clone().power(exponent))
                }
                Atom::Carried(notice, expr) => {
                    self.notify(*notice, Some(expr));
                    factors.extend_from_slice(
                        expr.args_of(Symbol::TIMES).unwrap_or(std::slice::from_ref(expr)),
                    );
                }
                Atom::Finished(_) | Atom::Tensors(_) => {
                    unreachable!("the body of a term has those")
                }
            }
        }
        factors
    }

    /// Each invariant alone, with the sign that makes it equal to its label.
    pub fn write_invariants(&self, invariants: &[Invariant]) -> Result<Vec<Expr>> {
        let mut writer = Writer::new(self, &Polynomial::default());
        let signed = |invariant| {
            let Shown { form: expr, negative, riccis } = writer.invariant(invariant)?;
            let mut sign = Term::one();
            sign.negate_if(negative);
            self.geometry.ricci_sign.apply(&mut sign, riccis);
            Ok(self.term(&sign, &[expr]))
        };
        invariants.iter().map(signed).collect()
    }

    /// A contraction as it stands, as a bare product.
    pub fn write_contraction(&self, contraction: &Contraction) -> Expr {
        Writer::new(self, &Polynomial::default()).tensors(contraction)
    }
}
