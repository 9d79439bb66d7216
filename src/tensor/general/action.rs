//! A Lagrangian, modulo what adds nothing to its action.
//!
//! A function f of the fields is treated as a coefficient, with a correction: if x = y + div V,
//! then f x is f y - V · grad f, less a divergence. The step is skipped if it takes a derivative off
//! an argument of f, since it would then repeat: f(φ) v·∇φ would become a Taylor series of ∫f dφ.

use super::constraints::take_constrained;
use super::given::with_right_sides;
use super::on_shell::reduce_on_shell;
use super::pass::{Pass, Passed, run_pass};
use super::{shown_pass, with_reduced_scalars};
use crate::canonical::{Contraction, Factor, Tensor};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::general::Session;
use crate::limits::within_limits;
use crate::notice::Notice;
use crate::polynomial::{Atom, Polynomial, Term};
use crate::rational::Rational;
use crate::settings::Modulo;
use crate::tensor::Context;
use crate::tensor::calculus::Calculus;
use crate::tensor::terms::{Gatherer, scalar_field, spell};
use crate::tensor::terms::{Reach, Spelled, free_indices};
use crate::vocabulary::Vocabulary;

/// How often a derivative is moved onto a function.
const ROUNDS: usize = 12;

/// A term after one step by parts.
struct Moved {
    terms: Vec<Spelled>,
    /// The terms in which a rule's right side is still to be put in.
    sourced: Vec<Spelled>,
}

/// Whether `atom` is `Sqrt[-Detg[]]`, `Sqrt[Detg[]]` or `Sqrt[Abs[Detg[]]]`.
fn is_measure(atom: &Atom, vocabulary: &Vocabulary) -> bool {
    let Some([base, Expr::Number(exponent)]) =
        atom.enclosed().and_then(|e| e.args_of(Symbol::POWER))
    else {
        return false;
    };
    let inner = match base {
        Expr::Call(call) => match (call.head.as_symbol().map(Symbol::short_name), &call.args[..]) {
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

/// Reduces a whole Lagrangian. Its invariants come back finished.
pub fn reduce_action(context: &Context, sum: Polynomial) -> Result<Polynomial> {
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
    let mut sum = Gatherer::new(context)?.without_derived(sum, true)?;
    let mut result = take_constrained(context, &mut sum, context.settings.modulo)?;
    let sum = with_reduced_scalars(context, sum)?;
    result.add(match context.given.identities.is_empty() {
        true => shown_action(context, integrated(context, sum)?, context.settings.modulo)?,
        false => reduce_on_shell(context, sum)?,
    })?;
    Ok(result)
}

/// Puts a reduced Lagrangian in the form of the output, and gives its notices.
pub(super) fn shown_action(context: &Context, all: Passed, modulo: Modulo) -> Result<Polynomial> {
    notify_functions(context, &all.sum)?;
    shown_pass(context, all, Pass { reach: Reach::ScalarFields, modulo })
}

/// Says so if `sum` has a coefficient that is not constant.
pub(super) fn notify_functions(context: &Context, sum: &Polynomial) -> Result<()> {
    for mut function in functions_in(context, sum)? {
        take_measure(context, &mut function);
        let functions = function.monomial.scalars.bases().filter_map(Atom::enclosed);
        let culprit = functions.max_by_key(|expr| expr.nodes()).map(|expr| &**expr);
        context.notify(Notice::FunctionInAction, culprit);
    }
    Ok(())
}

/// The coefficients in `sum` that are not constant.
pub(super) fn functions_in(context: &Context, sum: &Polynomial) -> Result<Vec<Term>> {
    let (mut calculus, mut functions) = (Calculus::new(context), Vec::new());
    for (monomial, coefficient) in sum.iter() {
        let term = Term { monomial: monomial.clone(), coefficient: coefficient.clone() };
        let function = function_in(context, &term)?;
        if coupling(context, &function, &mut calculus)? != Coupling::Constant {
            functions.push(function);
        }
    }
    Ok(functions)
}

/// Reduces a Lagrangian by parts. The divergences of [currents](super::currents) are not yet dropped.
pub(super) fn integrated(context: &Context, mut pending: Polynomial) -> Result<Passed> {
    let pass = Pass { reach: Reach::ScalarFields, modulo: context.settings.modulo };
    let mut all = Passed::default();
    let (mut calculus, mut gatherer) = (Calculus::new(context), Gatherer::new(context)?);
    for round in 0..=ROUNDS {
        let mut passed = run_pass(context, std::mem::take(&mut pending), pass)?;
        for term in std::mem::take(&mut passed.sum).into_terms() {
            match if round < ROUNDS { by_parts(context, &term, &mut calculus)? } else { None } {
                Some(Moved { terms, sourced }) => {
                    terms.into_iter().try_for_each(|own| gatherer.add(own, &[], &mut pending))?;
                    pending.add(with_right_sides(context, sourced, &[])?)?;
                }
                None => passed.sum.push(term)?,
            }
        }
        all = all.merge(passed)?;
        if pending.is_zero() {
            break;
        }
    }
    Ok(all)
}

/// The factors of `term` that are no polynomial in the fields.
pub(super) fn function_in(context: &Context, term: &Term) -> Result<Term> {
    let mut function = Term::from(term.coefficient.clone());
    for (invariant, exponent) in term.monomial.invariants.iter().filter(|(_, n)| *n < 0) {
        function.monomial.invariants.multiply_by(invariant.clone(), exponent);
    }
    for (atom, exponent) in term.monomial.scalars.iter() {
        if exponent < 0 || atom.component().is_none() && scalar_field(context, atom)?.is_none() {
            function.multiply_atom(atom, exponent);
        }
    }
    Ok(function)
}

/// Takes a factor `Sqrt[-Detg[]]` from `scalar`, and gives it. Otherwise gives 1.
pub fn take_measure(context: &Context, scalar: &mut Term) -> Term {
    let mut measure = Term::one();
    let taken = scalar.monomial.scalars.take(|atom| is_measure(atom, &context.settings.vocabulary));
    match taken.as_single() {
        Some(_) => measure.monomial.scalars = taken,
        None => scalar.monomial.scalars.multiply(&taken),
    }
    measure
}

pub(super) fn coupling(
    context: &Context,
    scalar: &Term,
    calculus: &mut Calculus,
) -> Result<Coupling> {
    let mut scalar = scalar.clone();
    take_measure(context, &mut scalar);
    Ok(match calculus.differential(&scalar)? {
        Some(parts) if parts.is_empty() => Coupling::Constant,
        Some(_) => Coupling::Function,
        None => Coupling::Unknown,
    })
}

/// Turns f x into f y − V · grad f, where x = y + div V. `None` if the coefficient f of `term` is
/// constant, or no derivative should move onto it.
fn by_parts(context: &Context, term: &Term, calculus: &mut Calculus) -> Result<Option<Moved>> {
    if coupling(context, &function_in(context, term)?, calculus)? != Coupling::Function {
        return Ok(None);
    }
    let Some(Spelled { scalar, tensors }) =
        within_limits(spell(context, term, &[], Reach::Invariants))?
    else {
        return Ok(None);
    };
    let mut session = Session::new(context.core(Modulo::Divergences)?, context.monitor);
    let Some(reduced) = within_limits(session.reduce(vec![(tensors.clone(), 1.into())]))? else {
        return Ok(None);
    };
    let mut function = scalar.clone();
    let measure = take_measure(context, &mut function);
    let parts = calculus.differential(&function)?.unwrap_or_default();
    let arguments = parts.iter().flat_map(|part| &part.tensors.factors);
    let loses = |(vector, _): &(Contraction, Rational)| {
        vector.factors.len() - vector.count(Tensor::Metric) <= tensors.factors.len()
            && arguments.clone().any(|argument| has_fewer(vector, &tensors, *argument))
    };
    if reduced.potential.is_empty() || reduced.potential.iter().any(loses) {
        return Ok(None);
    }
    let times = |scalar: &Term, own: Contraction, number: &Rational| {
        let mut scalar = Term { coefficient: scalar.coefficient.scaled(number), ..scalar.clone() };
        let riemanns = tensors.count(Tensor::Riemann) + own.count(Tensor::Riemann);
        context.geometry.riemann_sign.apply(&mut scalar, riemanns);
        Spelled { scalar, tensors: own }
    };
    let members = reduced.members.iter().map(|(own, n)| times(&scalar, own.contraction(), n));
    let mut terms: Vec<_> = members.collect();
    for (vector, number) in reduced.potential {
        let Spelled { scalar, tensors: vector } = times(&function, vector, &number);
        let function = Spelled { scalar, tensors: Contraction::default() };
        for mut term in calculus.differentiated(&[function], 0)? {
            term.scalar.multiply(&measure.monomial, &(-1).into());
            term.tensors.append(&vector);
            terms.push(term);
        }
    }
    let sourced = reduced.sourced.into_iter().map(|(own, n)| times(&scalar, own, &n));
    Ok(Some(Moved { terms, sourced: sourced.collect() }))
}

/// Whether going from `term` to `vector` takes a derivative off the tensor of `argument`, as from
/// v·∇φ to φ v: for some k up to the derivatives on `argument`, fewer copies have more than k.
fn has_fewer(vector: &Contraction, term: &Contraction, argument: Factor) -> bool {
    (0..=argument.derivatives).any(|k| {
        let is_above = |own: &&Factor| own.tensor == argument.tensor && own.derivatives > k;
        let count = |tensors: &Contraction| tensors.factors.iter().filter(is_above).count();
        count(vector) < count(term)
    })
}
