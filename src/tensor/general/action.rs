//! A Lagrangian, modulo what adds nothing to its action.
//!
//! A function f of the fields is treated as a coefficient, with a correction: if x = y + div V,
//! then f x is f y - V · grad f, less a divergence.

use super::pass::Pass;
use super::spell::{Gatherer, Reach, Spelled, free_indices};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::notice::Notice;
use crate::polynomial::{Atom, Polynomial, Term};
use crate::rational::Rational;
use crate::tensor::Context;
use crate::tensor::heads::short_name;
use crate::tensor::read::Reader;
use crate::vocabulary::Vocabulary;

/// Whether `atom` is `Sqrt[-Detg[]]`, `Sqrt[Detg[]]` or `Sqrt[Abs[Detg[]]]`.
fn is_measure(atom: &Atom, vocabulary: &Vocabulary) -> bool {
    let Some([base, Expr::Number(exponent)]) =
        atom.enclosed().and_then(|e| e.args_of(Symbol::POWER))
    else {
        return false;
    };
    let inner = match base {
        Expr::Call(call) => match (call.head.as_symbol().map(short_name), &call.args[..]) {
            (Some("Times"), [sign, inner]) if sign.as_integer() == Some(-1) => inner,
            (Some("Abs"), [inner]) => inner,
            _ => return false,
        },
        _ => base,
    };
    *exponent == Rational::new(1, 2)
        && matches!(inner, Expr::Indexed(det) if det.indices().is_empty() && vocabulary.is_determinant(det.head))
}

/// How the scalar that multiplies some tensors varies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coupling {
    Constant,
    Function,
    /// It cannot be differentiated.
    Unknown,
}

impl Context<'_> {
    /// Reduces a whole Lagrangian. Its invariants come back finished.
    pub(in crate::tensor) fn reduce_action(&self, sum: Polynomial) -> Result<Polynomial> {
        let pass = Pass { reach: Reach::ScalarFields, modulo: self.settings.modulo };
        let free = sum.iter().filter_map(|(monomial, _)| free_indices(monomial).first().copied());
        if let Some(index) = free.min() {
            let message = format!(
                "only a scalar is taken modulo divergences, but `{}` is a free index",
                index.symbol()
            );
            return Err(
                Error::new(ErrorKind::Index, message).with_help("contract it, or drop the option")
            );
        }
        let sum = Gatherer::new(self)?.without_derived(sum, true)?;
        let passed = self.pass(self.with_reduced_scalars(sum)?, pass)?;
        let mut reader = Reader::new(self, &self.settings.vocabulary);
        for (monomial, coefficient) in passed.sum.iter() {
            let mut term = Term { monomial: monomial.clone(), coefficient: coefficient.clone() };
            term.monomial.invariants.clear();
            for (atom, exponent) in std::mem::take(&mut term.monomial.scalars).iter() {
                if exponent < 0 || atom.component().is_none() && self.scalar_field(atom)?.is_none()
                {
                    term.multiply_atom(atom, exponent);
                }
            }
            if self.coupling(&term, &mut reader)? != Coupling::Constant {
                let functions = term.monomial.scalars.bases().filter_map(Atom::enclosed);
                self.notify(
                    Notice::FunctionInAction,
                    functions.max_by_key(|e| e.nodes()).map(|expr| &**expr),
                );
            }
        }
        self.shown(passed, pass)
    }

    /// Takes a factor `Sqrt[-Detg[]]` from `scalar`, and gives it. Otherwise gives 1.
    pub(in crate::tensor) fn take_measure(&self, scalar: &mut Term) -> Term {
        let mut measure = Term::one();
        let taken =
            scalar.monomial.scalars.take(|atom| is_measure(atom, &self.settings.vocabulary));
        match taken.as_single() {
            Some(_) => measure.monomial.scalars = taken,
            None => scalar.monomial.scalars.multiply(&taken),
        }
        measure
    }

    pub(super) fn coupling(&self, scalar: &Term, reader: &mut Reader) -> Result<Coupling> {
        let mut scalar = scalar.clone();
        self.take_measure(&mut scalar);
        Ok(match reader.differential(&scalar)? {
            Some(parts) if parts.is_empty() => Coupling::Constant,
            Some(_) => Coupling::Function,
            None => Coupling::Unknown,
        })
    }

    /// Minus each vector, times the gradient of its scalar.
    pub(super) fn by_parts(&self, vectors: impl Iterator<Item = Spelled>) -> Result<Polynomial> {
        let (mut reader, mut gatherer) =
            (Reader::new(self, &self.settings.vocabulary), Gatherer::new(self)?);
        let mut moved = Polynomial::default();
        for Spelled { mut scalar, tensors: vector } in vectors {
            let measure = self.take_measure(&mut scalar);
            for mut term in
                reader.differentiated(&[Spelled { scalar, tensors: Default::default() }], 0)?
            {
                term.scalar.multiply(&measure.monomial, &(-1).into());
                term.tensors.append(&vector);
                gatherer.add(term, &[], &mut moved)?;
            }
        }
        Ok(moved)
    }
}
