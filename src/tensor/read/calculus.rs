//! The Leibniz rule and the chain rule.

use itertools::Itertools;

use super::{Reader, Value};
use crate::canonical::{Contraction, Name};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::{self, with_stack};
use crate::polynomial::{Atom, Coefficient, Monomial, Polynomial, Term};
use crate::tensor::names::labels;
use crate::tensor::terms::{Reach, Spelled, scalar_field, spell};
use crate::tensor::unfinish::unfinished;
use crate::text::partial;

/// The differential of a scalar is the sum of each `scalar` times the differential of its
/// `tensors`, which have no free index. `None` if it has none.
pub type Differential = Option<Vec<Spelled>>;

impl Reader<'_> {
    /// Symbols are constants.
    pub fn differential(&mut self, scalar: &Term) -> Result<Differential> {
        let (Monomial { invariants, scalars }, mut parts) = (&scalar.monomial, Vec::new());
        let scaled = |exponent: i64| Term {
            coefficient: scalar.coefficient.scaled(&exponent.into()),
            ..scalar.clone()
        };
        for (invariant, exponent) in invariants.iter() {
            let mut scalar = scaled(exponent);
            scalar.monomial.invariants.multiply_by(invariant.clone(), -1);
            parts.push(Spelled { scalar, tensors: self.context.store.contraction(invariant)? });
        }
        for (atom, exponent) in scalars.iter() {
            let Some(inner) = self.atom_differential(atom)? else { return Ok(None) };
            self.budget.spend(inner.len())?;
            for mut part in inner {
                let mut rest = scaled(exponent);
                rest.multiply_atom(atom, -1);
                part.scalar.multiply(&rest.monomial, &rest.coefficient);
                parts.push(part);
            }
        }
        Ok(Some(parts))
    }

    pub(super) fn atom_differential(&mut self, atom: &Atom) -> Result<Differential> {
        match atom {
            Atom::ImaginaryUnit | Atom::Sign(_) => return Ok(Some(Vec::new())),
            Atom::Symbol(symbol) => {
                return Ok(self.vocabulary.meaning(*symbol).is_none().then(Vec::new));
            }
            Atom::Carried(..) => return Ok(None),
            _ => {}
        }
        if let Some(known) = self.differentials.get(atom) {
            return Ok(known.clone());
        }
        let context = self.context;
        let differential = with_stack(|| match atom {
            Atom::Opaque(expr) if scalar_field(context, atom)?.is_none() => self.chain_rule(expr),
            Atom::Finished(invariant) => {
                let value = unfinished(context, Polynomial::of(invariant.clone()))?;
                self.sum_differential(value)
            }
            _ => Ok(Some(vec![spell(context, &atom.clone().into(), &[], Reach::ScalarFields)?])),
        })?;
        self.differentials.insert(atom.clone(), differential.clone());
        Ok(differential)
    }

    fn sum_differential(&mut self, sum: Polynomial) -> Result<Differential> {
        let mut parts = Vec::new();
        for term in sum.into_terms() {
            let Some(own) = self.differential(&term)? else { return Ok(None) };
            parts.extend(own);
        }
        Ok(Some(parts))
    }

    fn expr_differential(&mut self, expr: &Expr) -> Result<Differential> {
        match self.value(expr)? {
            Value::Scalar(value) => self.sum_differential(value),
            Value::Open(_) => Ok(None),
        }
    }

    fn chain_rule(&mut self, expr: &Expr) -> Result<Differential> {
        let Some((head, args)) = expr.parts() else { return Ok(Some(Vec::new())) };
        if matches!(head.as_symbol(), Some(Symbol::PLUS | Symbol::TIMES)) {
            return self.expr_differential(expr);
        }
        // A label or a contraction that is an atom is one that Invar could not read.
        let is_unread = head.as_symbol().is_some_and(|head| {
            head.short_name() == "Scalar"
                || labels::HEADS.contains(&head)
                || head.is_named_invariant()
        });
        if is_unread || args.is_empty() || self.vocabulary.is_inert(&head, &args) {
            return Ok(None);
        }
        let mut parts = Vec::new();
        for (which, arg) in args.iter().enumerate() {
            let Some(inner) = self.expr_differential(arg)? else { return Ok(None) };
            if inner.is_empty() {
                continue;
            }
            let Some(outer) = partial(&head, &args, which)? else { return Ok(None) };
            let Value::Scalar(outer) = self.value(&outer)? else { return Ok(None) };
            self.budget.spend(outer.len() * inner.len())?;
            for ((monomial, coefficient), part) in
                outer.iter().collect_vec().into_iter().cartesian_product(&inner)
            {
                let mut part = part.clone();
                part.scalar.multiply(monomial, coefficient);
                parts.push(part);
            }
        }
        Ok(Some(parts))
    }

    /// Whether some symbol in `expr` is neither a number nor declared constant.
    fn has_free_symbol(&self, expr: &Expr) -> bool {
        match (expr, expr.parts()) {
            (Expr::Symbol(symbol), _) => {
                !matches!(symbol.system_name(), "Pi" | "E" | "I")
                    && !self.vocabulary.constants.contains(symbol)
                    && *expr != self.context.geometry.variable
            }
            (_, Some((head, args))) => {
                head.as_symbol() != Some(Symbol::SCALAR)
                    && with_stack(|| args.iter().any(|arg| self.has_free_symbol(arg)))
            }
            _ => false,
        }
    }

    /// A factor of `monomial` that is constant only because its symbols are taken to be.
    pub(super) fn assumed_constant(&self, monomial: &Monomial) -> Option<Expr> {
        monomial.scalars.bases().find_map(|atom| match atom {
            Atom::Symbol(symbol) => Some(Expr::from(*symbol)).filter(|e| self.has_free_symbol(e)),
            Atom::Opaque(expr) => self.has_free_symbol(expr).then(|| (**expr).clone()),
            _ => None,
        })
    }

    /// The covariant derivative of `terms`, which can be differentiated.
    pub fn differentiated(&mut self, terms: &[Spelled], name: Name) -> Result<Vec<Spelled>> {
        let mut derivative = Vec::new();
        for term in terms {
            let scalar = &term.scalar;
            let mut push = |reader: &Self, term: Spelled| {
                let most = term.tensors.factors.iter().map(|factor| factor.derivatives).max();
                limits::check_derivatives(most.unwrap_or(0).into())?;
                reader.allow(&term, 1)?;
                derivative.push(term);
                Ok::<_, crate::error::Error>(())
            };
            for tensors in term.tensors.derivative(name) {
                push(self, Spelled { scalar: scalar.clone(), tensors })?;
            }
            let parts = self
                .differential(scalar)?
                .ok_or_else(|| super::power::undefined("this has no covariant derivative"))?;
            for Spelled { scalar, tensors: inner } in parts {
                for mut tensors in self.with_fresh_names(inner).derivative(name) {
                    tensors.append(&term.tensors);
                    push(self, Spelled { scalar: scalar.clone(), tensors })?;
                }
            }
        }
        Ok(derivative)
    }

    pub(super) fn with_fresh_names(&mut self, mut scalar: Contraction) -> Contraction {
        let names = scalar.list();
        let first = self.fresh(names.len() / 2);
        scalar.names = names.into_iter().map(|entry| first + Name::from(entry / 2)).collect();
        scalar
    }
}

pub fn scaled(mut terms: Vec<Spelled>, factor: &Coefficient) -> Vec<Spelled> {
    terms
        .iter_mut()
        .for_each(|term| term.scalar.coefficient = term.scalar.coefficient.times(factor));
    terms
}
