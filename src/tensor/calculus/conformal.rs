//! An expression at the metric Ω² g.
//!
//! Every contraction becomes a power of Ω, its *weight*, times a polynomial in ∇ ln Ω. The two are
//! kept apart, so that a root or a reciprocal gives up the first: since Ω is positive,
//! (Ω^w x)^p = Ω^(w p) x^p.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::change::{Change, FieldSeries};
use super::differential::{density_weight, is_function};
use super::generators::Generators;
use super::multiplied;
use super::series::{Expander, Series, legs, lone};
use crate::canonical::{Contraction, Tensor};
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::limits::{Budget, with_stack};
use crate::notice::Notice;
use crate::polynomial::{Atom, Monomial, Polynomial, Term};
use crate::tensor::Context;
use crate::tensor::names::motion::Motions;
use crate::tensor::terms::{Expanded, Reach, Spelled, scalar_field, spell};

/// Ω to the power `weight`, times `rest`.
#[derive(Clone)]
struct Homogeneous<T> {
    weight: Polynomial,
    rest: T,
}

struct Rescaling<'a> {
    context: &'a Context<'a>,
    /// Ω, as a product of powers of positive bases.
    bases: Vec<(Expr, Expr)>,
    budget: Budget<'a>,
    powers: FxHashMap<Monomial, Option<Homogeneous<Polynomial>>>,
}

const E: Symbol = Symbol::letter(b'E');

fn power(base: Expr, exponent: Expr) -> Expr {
    Expr::call(Symbol::POWER, vec![base, exponent])
}

fn times(a: &Expr, b: &Expr) -> Expr {
    Expr::product(vec![a.clone(), b.clone()])
}

/// A power of a `positive` expression, as powers of the bases that must be positive too. The x of
/// `Sqrt[x]` or of `2 x` must be, but not that of `x^2` or of `x y`.
fn positive_bases(positive: &Expr, exponent: Expr) -> Vec<(Expr, Expr)> {
    let is_positive = |factor: &&Expr| match factor {
        Expr::Number(number) => !number.is_negative(),
        _ => factor
            .as_power()
            .is_some_and(|(base, own)| base == E.into() || own.as_integer().is_none()),
    };
    with_stack(|| match (positive.as_power(), positive.args_of(Symbol::TIMES)) {
        (Some((base, own)), _) if own.as_integer().is_none_or(|own| own % 2 != 0) => {
            positive_bases(&base, times(&own, &exponent))
        }
        (_, Some(factors)) if factors.iter().any(|factor| is_positive(&factor)) => {
            let (sure, others): (Vec<_>, Vec<_>) = factors.iter().partition(is_positive);
            let others = Expr::product(others.into_iter().cloned().collect());
            let all = sure.into_iter().chain([&others]);
            all.flat_map(|factor| positive_bases(factor, exponent.clone())).collect()
        }
        _ if positive.as_integer() == Some(1) => Vec::new(),
        _ => vec![(positive.clone(), exponent)],
    })
}

/// `operand` at the metric `factor`² g. `None` if some part of either is not understood.
pub fn rescaled(context: &Context, operand: Expanded, factor: &Expr) -> Result<Option<Polynomial>> {
    let mut rescaling = Rescaling {
        context,
        bases: positive_bases(factor, 1.into()),
        budget: Budget::new(context.monitor),
        powers: FxHashMap::default(),
    };
    let mut expander = Expander::new(context)?;
    let Some(gradient) = rescaling.gradient(factor, &mut expander)? else { return Ok(None) };
    let (fields, motions) = (context.fields()?, Motions::new(context.settings));
    let mut weights = FxHashMap::default();
    for (field, weight) in &context.settings.changes.weights {
        let value = rescaling.constant(weight, &mut expander)?;
        let refused =
            || refusal(format!("the weight of `{field}` must be a constant, not `{weight}`"));
        weights.insert(*field, value.ok_or_else(refused)?);
    }
    let field = move |id: u8| {
        let (name, tensor) = (fields.name(id), fields.tensor(id));
        let orders = vec![vec![lone(tensor, &legs(name.rank))]];
        let series =
            Series { orders, weight: weights.get(&name.head).cloned().unwrap_or_default() };
        let lower = motions.declared_heights(name);
        Ok(FieldSeries { series, is_upper: lower.into_iter().map(|lower| !lower).collect() })
    };
    let metric =
        Series { orders: vec![vec![lone(Tensor::Metric, &[0, 1])]], weight: Polynomial::of(2) };
    let mut change = Change::new(Generators::new(expander, 0, metric, gradient), Box::new(field));
    let mut sum = Polynomial::default();
    for term in operand.sum.into_terms() {
        let scalar = |change: &mut Change, scalar: &Term| {
            Ok(rescaling.term(change, scalar)?.map(|Homogeneous { weight, rest }| Series {
                orders: vec![rest.into_terms().map(Spelled::from).collect()],
                weight,
            }))
        };
        let Some(series) = change.term(&term, &operand.free, 0, scalar)? else { return Ok(None) };
        for scalar in rescaling.factor_to(&series.weight)?.into_terms() {
            let terms = multiplied(series.at(0).to_vec(), &scalar);
            change.generators.expander.gather(terms, &operand.free, &mut sum)?;
        }
    }
    Ok(Some(sum))
}

impl Rescaling<'_> {
    /// The value of what was made of scalars.
    fn read(&self, expr: &Expr) -> Result<Polynomial> {
        let value = self.context.scalar(expr, &self.budget)?;
        value.ok_or_else(|| Error::new(ErrorKind::Index, format!("`{expr}` is not a scalar")))
    }

    /// The value of `expr`, if it has no field and no curvature.
    fn constant(&self, expr: &Expr, expander: &mut Expander) -> Result<Option<Polynomial>> {
        let Some(value) = self.context.scalar(expr, &self.budget)? else { return Ok(None) };
        for term in value.clone().into_terms() {
            if expander.calculus.differential(&term)?.is_none_or(|parts| !parts.is_empty()) {
                return Ok(None);
            }
        }
        Ok(Some(value))
    }

    /// ∇_a ln Ω. It refuses a `factor` that cannot be one.
    fn gradient(&self, factor: &Expr, expander: &mut Expander) -> Result<Option<Series>> {
        let refused = |kind, what| {
            let message = format!("a conformal factor must be {what}, not `{factor}`");
            Error::new(kind, message).or_at(factor.offset())
        };
        let value = self.context.scalar(factor, &self.budget)?;
        let value = value.ok_or_else(|| refused(ErrorKind::Index, "a scalar"))?;
        if value.is_zero() || value.as_number().is_some_and(|number| number.is_negative()) {
            return Err(refused(ErrorKind::Undefined, "positive"));
        }
        let logarithms = self.bases.iter().map(|(base, exponent)| match *base == E.into() {
            true => exponent.clone(),
            false => times(exponent, &Expr::call(Symbol::new("Log"), vec![base.clone()])),
        });
        let logarithm = self.read(&Expr::sum(logarithms.collect()))?;
        for term in logarithm.clone().into_terms() {
            if expander.calculus.differential(&term)?.is_none() {
                return Ok(None);
            }
        }
        let terms = logarithm.into_terms().map(Spelled::from).collect();
        let gradient = expander.derivative(&Series::constant(terms), 0)?;
        let symbol =
            value.iter().find_map(|(monomial, _)| expander.calculus.assumed_constant(monomial));
        if let (Some(symbol), []) = (symbol, gradient.at(0)) {
            self.context.notify(Notice::SymbolsTakenAsConstant, Some(&symbol));
        }
        expander.collected(gradient).map(Some)
    }

    /// Ω to the power `weight`.
    fn factor_to(&self, weight: &Polynomial) -> Result<Polynomial> {
        let weight = self.context.result(weight.clone())?;
        let powers = self.bases.iter().map(|(base, own)| power(base.clone(), times(own, &weight)));
        self.read(&Expr::product(powers.collect()))
    }

    fn term(
        &mut self,
        change: &mut Change,
        scalar: &Term,
    ) -> Result<Option<Homogeneous<Polynomial>>> {
        let mut product = Homogeneous {
            weight: Polynomial::default(),
            rest: Polynomial::of(scalar.coefficient.clone()),
        };
        for power in scalar.monomial.powers() {
            if !self.powers.contains_key(&power) {
                let changed = with_stack(|| self.power(change, &power))?;
                self.powers.insert(power.clone(), changed);
            }
            let Some(Homogeneous { weight, rest }) = &self.powers[&power] else { return Ok(None) };
            product.weight.add(weight.clone())?;
            product.rest = product.rest.times(rest, &self.budget)?;
        }
        Ok(Some(product))
    }

    /// A power of one invariant or atom.
    fn power(
        &mut self,
        change: &mut Change,
        whole: &Monomial,
    ) -> Result<Option<Homogeneous<Polynomial>>> {
        let (context, term) =
            (self.context, Term { monomial: whole.clone(), coefficient: 1.into() });
        let unchanged =
            |weight| Ok(Some(Homogeneous { weight, rest: Polynomial::of(term.clone()) }));
        let (tensors, exponent) =
            match (whole.invariants.iter().next(), whole.scalars.iter().next()) {
                (Some((invariant, exponent)), _)
                | (_, Some((Atom::Finished(invariant), exponent))) => {
                    (context.store.contraction(invariant)?, exponent)
                }
                (_, Some((atom @ Atom::Opaque(expr), exponent)))
                    if scalar_field(context, atom)?.is_none() =>
                {
                    let Some(Homogeneous { weight, rest }) = self.function(change, expr)? else {
                        return Ok(None);
                    };
                    let weight = weight.times(&Polynomial::of(exponent), &self.budget)?;
                    return match rest == **expr {
                        true => unchanged(weight),
                        false => Ok(Some(Homogeneous {
                            weight,
                            rest: self.read(&power(rest, exponent.into()))?,
                        })),
                    };
                }
                (_, Some((atom @ (Atom::Opaque(_) | Atom::Tensors(_)), exponent))) => (
                    spell(context, &atom.clone().into(), &[], Reach::ScalarFields)?.tensors,
                    exponent,
                ),
                _ if change.generators.expander.calculus.differential(&term)?.is_none() => {
                    return Ok(None);
                }
                _ => return unchanged(Polynomial::default()),
            };
        self.contraction(change, &tensors, exponent).map(Some)
    }

    fn contraction(
        &self,
        change: &mut Change,
        tensors: &Contraction,
        exponent: i64,
    ) -> Result<Homogeneous<Polynomial>> {
        let series = change.closed(tensors)?;
        let weight = series.weight.times(&Polynomial::of(exponent), &self.budget)?;
        let value = change.polynomial(series)?;
        let rest = match exponent {
            0.. => value.pow(exponent, &self.budget)?,
            _ => self.read(&power(self.context.result(value)?, exponent.into()))?,
        };
        Ok(Homogeneous { weight, rest })
    }

    /// What an atom encloses: the determinant, a denominator, a power or a function.
    fn function(&mut self, change: &mut Change, expr: &Expr) -> Result<Option<Homogeneous<Expr>>> {
        let (context, vocabulary) = (self.context, &self.context.settings.vocabulary);
        if let Some(weight) = density_weight(expr, vocabulary) {
            let weight = Polynomial::of(context.geometry.dimension.scaled(&weight));
            return Ok(Some(Homogeneous { weight, rest: expr.clone() }));
        }
        let plain = |rest| Ok(Some(Homogeneous { weight: Polynomial::default(), rest }));
        let Some((head, args)) = expr.parts() else { return plain(expr.clone()) };
        if matches!(head.as_symbol(), Some(Symbol::PLUS | Symbol::TIMES)) {
            return self.argument(change, expr);
        }
        if !is_function(&head, &args, vocabulary) {
            return Ok(None);
        }
        let changed: Option<Vec<_>> =
            args.iter().map(|arg| self.argument(change, arg)).try_collect()?;
        let Some(changed) = changed else { return Ok(None) };
        let degree = match (head.as_symbol().map(Symbol::system_name), &args[..]) {
            (Some("Power"), [_, exponent]) => {
                self.constant(exponent, &mut change.generators.expander)?
            }
            (Some("Abs"), [_]) => Some(Polynomial::one()),
            (Some("Sign"), [_]) => Some(Polynomial::default()),
            _ => None,
        };
        let (weight, args) = match degree {
            Some(degree) => (
                changed[0].weight.times(&degree, &self.budget)?,
                changed.into_iter().map(|arg| arg.rest).collect(),
            ),
            None => (
                Polynomial::default(),
                changed.into_iter().map(|arg| self.whole(arg)).try_collect()?,
            ),
        };
        Ok(Some(Homogeneous { weight, rest: Expr::call(head.into_owned(), args) }))
    }

    /// Puts the power of Ω back in.
    fn whole(&self, Homogeneous { weight, rest }: Homogeneous<Expr>) -> Result<Expr> {
        if weight.is_zero() {
            return Ok(rest);
        }
        self.context.result(self.factor_to(&weight)?.times(&self.read(&rest)?, &self.budget)?)
    }

    /// A sum has a weight if all its terms have the same.
    fn argument(&mut self, change: &mut Change, expr: &Expr) -> Result<Option<Homogeneous<Expr>>> {
        let Some(value) = self.context.scalar(expr, &self.budget)? else { return Ok(None) };
        let terms = value.clone().into_terms().map(|term| self.term(change, &term));
        let Some(terms): Option<Vec<_>> = terms.try_collect()? else { return Ok(None) };
        let common = terms.iter().map(|term| &term.weight).all_equal_value().ok().cloned();
        let mut sum = Polynomial::default();
        for Homogeneous { weight, rest } in terms {
            sum.add(match common {
                Some(_) => rest,
                None => self.factor_to(&weight)?.times(&rest, &self.budget)?,
            })?;
        }
        let rest = if sum == value { expr.clone() } else { self.context.result(sum)? };
        Ok(Some(Homogeneous { weight: common.unwrap_or_default(), rest }))
    }
}
