//! Writes a finished polynomial as an expression, in a fixed order.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use crate::canonical::{Canonicaliser, Contraction, FactorOrder, Tensor};
use crate::error::Result;
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::limits;
use crate::place::Offset;
use crate::polynomial::{Atom, Enclosed, Invariant, Polynomial, Powers, Product, Term};
use crate::rational::Rational;
use crate::settings::Output;
use crate::vocabulary::Role;

/// Up to this many factors, Ricci tensors are moved to the front as in the paper's tables.
const REORDERED_FACTORS: usize = 13;

/// An invariant as the output form shows it.
struct Shown {
    expr: Expr,
    negative: bool,
    /// The factors that carry the sign of Ricci.
    riccis: usize,
}

pub struct Writer<'a> {
    context: &'a Context<'a>,
    /// The letters that mean nothing else in the result.
    letters: Vec<u8>,
    dummies: Vec<Symbol>,
    heads: FxHashMap<Role, Symbol>,
    canonicaliser: Canonicaliser,
}

/// How much of the result only repeats its large factors. Through nested functions, that could
/// double at each level.
pub(super) fn repeated_nodes(sum: &Polynomial) -> usize {
    const SMALL: usize = 64;
    let mut seen = FxHashSet::default();
    let large = sum.atoms().filter_map(Atom::enclosed).filter(|expr| expr.nodes() > SMALL);
    large.filter(|&expr| !seen.insert(expr)).map(Enclosed::nodes).sum()
}

impl Context<'_> {
    pub(super) fn write(&self, sum: Polynomial) -> Result<Expr> {
        self.write_terms(self.with_tidy_coefficients(sum)?)
    }

    /// Terms go by order, then as in a dictionary of their invariants.
    pub(super) fn write_terms(&self, sum: Polynomial) -> Result<Expr> {
        limits::check_repetition(repeated_nodes(&sum))?;
        let mut writer = Writer::new(self, &sum);
        let mut shown = FxHashMap::default();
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
            let carried = term.monomial.scalars.take(|atom| matches!(atom, Atom::Carried(..)));
            terms.push(((carried, order, invariants), term));
        }
        terms.sort_unstable_by(|a, b| {
            let (first, second) = (&a.1.monomial.scalars, &b.1.monomial.scalars);
            let degree = |scalars: &Powers<Atom>| scalars.iter().map(|(_, n)| n).sum::<i64>();
            a.0.cmp(&b.0).then_with(|| (degree(first), first).cmp(&(degree(second), second)))
        });
        let mut written = Vec::new();
        for group in terms.chunk_by(|a, b| a.0 == b.0) {
            let (carried, _, invariants): &(Powers<Atom>, i64, Product) = &group[0].0;
            let mut body =
                invariants.iter().map(|(i, n)| shown[i].expr.clone().power(n)).collect_vec();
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
                Atom::Finished(_) => unreachable!("finished invariants have joined the others"),
            }
        }
        factors
    }

    /// Each invariant alone, with the sign that makes it equal to its label.
    pub fn write_invariants(&self, invariants: &[Invariant]) -> Result<Vec<Expr>> {
        let mut writer = Writer::new(self, &Polynomial::default());
        let signed = |invariant| {
            let Shown { expr, negative, riccis } = writer.invariant(invariant)?;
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

impl<'a> Writer<'a> {
    fn new(context: &'a Context<'a>, sum: &Polynomial) -> Self {
        let mut letters = (b'a'..=b'z').filter(|&letter| letter != b'g').collect_vec();
        let symbols = sum.atoms().filter_map(|atom| match atom {
            Atom::Symbol(symbol) => Some(*symbol),
            Atom::Sign(sign) => sign.as_symbol(),
            _ => None,
        });
        for symbol in symbols.chain(context.geometry.variable.as_symbol()) {
            if let [taken] = symbol.name().as_bytes() {
                letters.retain(|letter| letter != taken);
            }
        }
        let canonicaliser = Canonicaliser::default();
        Self { context, letters, dummies: Vec::new(), heads: FxHashMap::default(), canonicaliser }
    }

    fn invariant(&mut self, invariant: &Invariant) -> Result<Shown> {
        let (context, output) = (self.context, self.context.settings.output);
        let plain = |expr| Ok(Shown { expr, negative: false, riccis: 0 });
        if let (Output::Inv, Invariant::Label(label)) = (output, invariant) {
            return plain(context.write_label(*label));
        }
        let contraction = context.store.contraction(invariant)?;
        match output {
            Output::Inv | Output::Perm => return plain(context.write_permutation(&contraction)),
            Output::Riemann => {
                return plain(Expr::call(Symbol::SCALAR, vec![self.tensors(&contraction)]));
            }
            Output::Ricci | Output::Weyl => {}
        }
        let (mut traced, mut negative) = contraction.contract_traces();
        if traced.factors.len() <= REORDERED_FACTORS
            && let Some(form) =
                self.canonicaliser.load_scalar(&traced)?.whole(FactorOrder::RicciFirst)?
        {
            negative ^= form.sign < 0;
            traced = Contraction::from_list(form.factors, form.list);
        }
        let riccis = traced.count(Tensor::Ricci) + traced.count(Tensor::Scalar);
        if output == Output::Weyl {
            super::weyl::make_twin(&mut traced);
        }
        let product = self.tensors(&traced);
        let expr = if traced.names.is_empty() {
            product
        } else {
            Expr::call(Symbol::SCALAR, vec![product])
        };
        Ok(Shown { expr, negative, riccis })
    }

    fn tensors(&mut self, contraction: &Contraction) -> Expr {
        let list = contraction.list();
        let indices = list
            .iter()
            .map(|&entry| Index::new(self.dummy(usize::from(entry / 2)), entry % 2 == 1));
        let indices = indices.collect_vec();
        let mut rest = indices.as_slice();
        let factors = contraction.factors.iter().map(|factor| {
            let own = rest.split_off(..factor.slots()).expect("an index for each slot");
            let (own, derivatives) = own.split_at(factor.tensor.rank());
            derivatives.iter().fold(self.indexed(role(factor.tensor), own), |inner, &index| {
                Expr::call(self.indexed(Role::Derivative, &[index]), vec![inner])
            })
        });
        Expr::product(factors.collect())
    }

    fn indexed(&mut self, role: Role, indices: &[Index]) -> Expr {
        let context = self.context;
        let head = *self
            .heads
            .entry(role)
            .or_insert_with(|| context.style.head(role, &context.settings.vocabulary));
        Expr::Indexed(
            Indexed::new(head, indices, Offset::NONE).expect("a tensor has at most four indices"),
        )
    }

    fn dummy(&mut self, number: usize) -> Symbol {
        while self.dummies.len() <= number {
            let next = self.dummies.len();
            self.dummies.push(
                match (&self.context.settings.vocabulary.dummy_prefix, self.letters.get(next)) {
                    (Some(prefix), _) => Symbol::new(&format!("{prefix}{}", next + 1)),
                    (None, Some(&letter)) => Symbol::letter(letter),
                    (None, None) => Symbol::new(&format!("z{}", next + 1 - self.letters.len())),
                },
            );
        }
        self.dummies[number]
    }
}

fn role(tensor: Tensor) -> Role {
    match tensor {
        Tensor::Riemann => Role::Riemann,
        Tensor::Epsilon => Role::Epsilon,
        Tensor::Weyl => Role::Weyl,
        Tensor::Ricci => Role::Ricci,
        Tensor::TraceFreeRicci => Role::TraceFreeRicci,
        Tensor::Einstein => Role::Einstein,
        Tensor::Schouten => Role::Schouten,
        Tensor::Metric => Role::Metric,
        Tensor::Scalar => Role::RicciScalar,
    }
}
