//! The chain rule. Every scalar is a function of closed contractions and of the volume element, so
//! any derivative or change of it follows from theirs.
//!
//! The differential of `Sqrt[-Detg[]] f[R[]]` has two parts: `Sqrt[-Detg[]] f'[R[]]` times the
//! differential of `R[]`, and the whole scalar times that of ln √|g|.

use itertools::Itertools;

use super::Calculus;
use crate::canonical::Contraction;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::polynomial::{Atom, Finished, Monomial, Polynomial, Term};
use crate::rational::Rational;
use crate::tensor::terms::{Reach, Spelled, scalar_field, spell};
use crate::tensor::unfinish::unfinished;
use crate::text::partial;
use crate::vocabulary::Vocabulary;

/// The sum of each `scalar` times the differential of its `tensors`, which have no free index. A
/// part with no tensors multiplies the differential of ln √|g|. `None` if a factor is not understood.
pub type Differential = Option<Vec<Spelled>>;

/// The w for which `expr` is a number times √|g|^w: 2 for `Detg[]`, and 1 for `Sqrt[-Detg[]]`.
pub fn density_weight(expr: &Expr, vocabulary: &Vocabulary) -> Option<Rational> {
    let (head, args) = expr.parts()?;
    let within = |inner| with_stack(|| density_weight(inner, vocabulary));
    match (head.as_symbol()?, &args[..]) {
        (name, []) => vocabulary.is_determinant(name).then(|| 2.into()),
        (Symbol::TIMES, [Expr::Number(_), inner]) => within(inner),
        (Symbol::POWER, [base, Expr::Number(exponent)]) => Some(&within(base)? * exponent),
        (name, [inner]) if name.system_name() == "Abs" => within(inner),
        _ => None,
    }
}

/// Whether an atom `head[args]` depends only on the values of its arguments. A label or a
/// contraction that is an atom is one that Invar could not read.
pub fn is_function(head: &Expr, args: &[Expr], vocabulary: &Vocabulary) -> bool {
    let is_unread =
        head.as_symbol().is_some_and(|head| head.short_name() == "Scalar" || head.is_invariant());
    !is_unread && !args.is_empty() && !vocabulary.is_inert(head, args)
}

/// Refuses a differential that has a part in the volume element.
fn without_density(differential: Differential) -> Differential {
    differential.filter(|parts| parts.iter().all(|part| !part.tensors.factors.is_empty()))
}

impl Calculus<'_> {
    /// The differential of a true scalar: `None` if it holds the determinant. Symbols are constants.
    pub fn differential(&mut self, scalar: &Term) -> Result<Differential> {
        self.density_differential(scalar).map(without_density)
    }

    /// Whether `atom` is a true scalar, whose differential is known.
    pub fn is_differentiable(&mut self, atom: &Atom) -> Result<bool> {
        Ok(atom.component().is_some() || without_density(self.atom_differential(atom)?).is_some())
    }

    /// The differential of a scalar that may hold the determinant.
    pub fn density_differential(&mut self, scalar: &Term) -> Result<Differential> {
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

    fn atom_differential(&mut self, atom: &Atom) -> Result<Differential> {
        let context = self.context;
        match atom {
            Atom::ImaginaryUnit | Atom::Sign(_) => return Ok(Some(Vec::new())),
            Atom::Symbol(symbol) => {
                return Ok(context.settings.vocabulary.meaning(*symbol).is_none().then(Vec::new));
            }
            Atom::Carried(..) => return Ok(None),
            _ => {}
        }
        if let Some(known) = self.differentials.get(atom) {
            return Ok(known.clone());
        }
        let differential = with_stack(|| match atom {
            Atom::Opaque(expr) if scalar_field(context, atom)?.is_none() => {
                let Some(weight) = density_weight(expr, &context.settings.vocabulary) else {
                    return self.chain_rule(expr);
                };
                let scalar = Term { coefficient: weight.into(), ..atom.clone().into() };
                Ok(Some(vec![Spelled { scalar, tensors: Contraction::default() }]))
            }
            Atom::Finished(invariant) => {
                let shown = Finished::assume(Polynomial::of(invariant.clone()));
                self.sum_differential(unfinished(context, shown)?)
            }
            _ => Ok(Some(vec![spell(context, &atom.clone().into(), &[], Reach::ScalarFields)?])),
        })?;
        self.differentials.insert(atom.clone(), differential.clone());
        Ok(differential)
    }

    fn sum_differential(&mut self, sum: Polynomial) -> Result<Differential> {
        let mut parts = Vec::new();
        for term in sum.into_terms() {
            let Some(own) = self.density_differential(&term)? else { return Ok(None) };
            parts.extend(own);
        }
        Ok(Some(parts))
    }

    fn expr_differential(&mut self, expr: &Expr) -> Result<Differential> {
        match self.context.scalar(expr, &self.budget)? {
            Some(value) => self.sum_differential(value),
            None => Ok(None),
        }
    }

    fn chain_rule(&mut self, expr: &Expr) -> Result<Differential> {
        let Some((head, args)) = expr.parts() else { return Ok(Some(Vec::new())) };
        if matches!(head.as_symbol(), Some(Symbol::PLUS | Symbol::TIMES)) {
            return self.expr_differential(expr);
        }
        if !is_function(&head, &args, &self.context.settings.vocabulary) {
            return Ok(None);
        }
        let mut parts = Vec::new();
        for (which, arg) in args.iter().enumerate() {
            let Some(inner) = self.expr_differential(arg)? else { return Ok(None) };
            if inner.is_empty() {
                continue;
            }
            let Some(outer) = partial(&head, &args, which)? else { return Ok(None) };
            let Some(outer) = self.context.scalar(&outer, &self.budget)? else { return Ok(None) };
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
                    && !self.context.settings.vocabulary.constants.contains(symbol)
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
    pub fn assumed_constant(&self, monomial: &Monomial) -> Option<Expr> {
        monomial.scalars.bases().find_map(|atom| match atom {
            Atom::Symbol(symbol) => Some(Expr::from(*symbol)).filter(|e| self.has_free_symbol(e)),
            Atom::Opaque(expr) => self.has_free_symbol(expr).then(|| (**expr).clone()),
            _ => None,
        })
    }
}
