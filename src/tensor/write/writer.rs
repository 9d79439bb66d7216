//! Writes invariants and other contractions as tensors, and names their dummies.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::labels::{write_label, write_permutation};
use crate::canonical::{Canonicaliser, Contraction, FactorOrder, Tensor};
use crate::error::Result;
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::general::{Session, partners};
use crate::place::Offset;
use crate::polynomial::{Atom, Connected, Invariant, Polynomial, Powers, Product};
use crate::settings::{Modulo, Output};
use crate::tensor::Context;
use crate::vocabulary::Role;

/// Up to this many factors, Ricci tensors are moved to the front as in the paper's tables.
const REORDERED_FACTORS: usize = 13;

/// A contraction as the output form shows it.
#[derive(Clone, Default)]
pub struct SignedForm<T = Expr> {
    pub form: T,
    pub negative: bool,
    /// The factors that carry the sign of Ricci.
    pub riccis: usize,
}

pub struct Writer<'a> {
    context: &'a Context<'a>,
    /// The names that no dummy may have, since they mean something else in the result.
    taken: FxHashSet<Symbol>,
    dummies: Vec<Symbol>,
    tried: usize,
    heads: FxHashMap<Role, Symbol>,
    canonicaliser: Canonicaliser,
    session: Option<Session<'a>>,
    /// Each index as an argument. A lower one is a product, whose nodes are shared.
    arguments: FxHashMap<Index, Expr>,
    invariants: FxHashMap<Invariant, SignedForm>,
    components: FxHashMap<Arc<Connected>, SignedForm<Contraction>>,
}

impl<'a> Writer<'a> {
    pub fn new(context: &'a Context<'a>, sum: &Polynomial) -> Self {
        let symbols = sum.atoms().filter_map(|atom| match atom {
            Atom::Symbol(symbol) => Some(*symbol),
            Atom::Sign(sign) => sign.as_symbol(),
            _ => None,
        });
        let mut taken: FxHashSet<_> =
            symbols.chain(context.geometry.variable.as_symbol()).collect();
        if sum.atoms().any(|atom| atom.component().is_some()) {
            for expr in sum.atoms().filter_map(Atom::enclosed).unique() {
                note_names(expr, &mut taken);
            }
            let mut is_used = [false; 1 << u8::BITS];
            for Connected { free, contraction, .. } in sum.atoms().filter_map(Atom::component) {
                taken.extend(free.iter().map(|index| index.symbol()));
                for factor in &contraction.factors {
                    if let Tensor::Field { id, .. } = factor.tensor {
                        is_used[usize::from(id)] = true;
                    }
                }
            }
            let used = is_used.into_iter().positions(|is_used| is_used);
            taken.extend(used.filter_map(|id| Some(context.fields().ok()?.head(id as u8))));
        }
        let (canonicaliser, heads, invariants, components) = Default::default();
        Self {
            context,
            taken,
            dummies: Vec::new(),
            tried: 0,
            heads,
            canonicaliser,
            session: None,
            arguments: FxHashMap::default(),
            invariants,
            components,
        }
    }

    /// The factors of a product of `invariants` and `components`.
    pub fn product(
        &mut self,
        invariants: &Product,
        components: &Powers<Atom>,
    ) -> Result<SignedForm<Vec<Expr>>> {
        let (mut product, mut dummies) = (SignedForm::<Vec<Expr>>::default(), 0);
        let mut multiply = |factors: Vec<Expr>, negative: bool, riccis: usize, exponent: i64| {
            product.form.extend(factors.into_iter().map(|factor| factor.power(exponent)));
            product.negative ^= negative && exponent % 2 != 0;
            product.riccis += riccis * exponent.unsigned_abs() as usize;
        };
        for (invariant, exponent) in invariants.iter() {
            if !self.invariants.contains_key(invariant) {
                let shown = self.invariant(invariant)?;
                self.invariants.insert(invariant.clone(), shown);
            }
            let SignedForm { form, negative, riccis } = self.invariants[invariant].clone();
            multiply(vec![form], negative, riccis, exponent);
        }
        for (atom, exponent) in components.iter() {
            let Atom::Tensors(component) = atom else { continue };
            let SignedForm { form, negative, riccis } =
                match self.components.entry(component.clone()) {
                    Entry::Occupied(known) => known.get().clone(),
                    Entry::Vacant(place) => place
                        .insert(shown_component(self.context, &mut self.session, component)?)
                        .clone(),
                };
            let factors = match component.free.is_empty() {
                true => vec![Expr::call(Symbol::SCALAR, vec![self.tensors(&form)])],
                false => self.factors(&form, &component.free, &mut dummies),
            };
            multiply(factors, negative, riccis, exponent);
        }
        Ok(product)
    }

    pub fn invariant(&mut self, invariant: &Invariant) -> Result<SignedForm> {
        let (context, output) = (self.context, self.context.settings.output);
        let plain = |expr| Ok(SignedForm { form: expr, negative: false, riccis: 0 });
        if let (Output::Inv, Invariant::Label(label)) = (output, invariant) {
            return plain(write_label(context, *label));
        }
        let contraction = context.store.contraction(invariant)?;
        match output {
            Output::Inv | Output::Perm => return plain(write_permutation(context, &contraction)),
            Output::Riemann => {
                return plain(Expr::call(Symbol::SCALAR, vec![self.tensors(&contraction)]));
            }
            Output::Ricci | Output::Weyl | Output::Shortest => {}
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
            crate::tensor::weyl::make_twin(&mut traced);
        }
        let product = self.tensors(&traced);
        let expr = if traced.names.is_empty() {
            product
        } else {
            Expr::call(Symbol::SCALAR, vec![product])
        };
        Ok(SignedForm { form: expr, negative, riccis })
    }

    pub fn tensors(&mut self, scalar: &Contraction) -> Expr {
        Expr::product(self.factors(scalar, &[], &mut 0))
    }

    /// The first names of `contraction` are these `free` indices. Its dummies follow those `used`.
    fn factors(
        &mut self,
        contraction: &Contraction,
        free: &[Index],
        used: &mut usize,
    ) -> Vec<Expr> {
        let mut indices = SmallVec::<[Index; 64]>::new();
        for (&name, partner) in contraction.names.iter().zip(partners(&contraction.names)) {
            indices.push(match (free.get(name as usize), indices.get(usize::from(partner))) {
                (Some(&index), _) => index,
                (None, Some(upper)) => Index::new(upper.symbol(), true),
                (None, None) => {
                    *used += 1;
                    Index::new(self.dummy(*used - 1), false)
                }
            });
        }
        let mut rest = indices.as_slice();
        let factors = contraction.factors.iter().map(|factor| {
            let own = rest.split_off(..factor.slots()).expect("an index for each slot");
            let (own, derivatives) = own.split_at(factor.tensor.rank());
            derivatives.iter().fold(self.tensor(factor.tensor, own), |inner, &index| {
                Expr::call(self.indexed(Role::Derivative, &[index]), vec![inner])
            })
        });
        factors.collect()
    }

    fn tensor(&mut self, tensor: Tensor, indices: &[Index]) -> Expr {
        match (tensor, indices) {
            (Tensor::Field { id, .. }, _) => {
                let argument =
                    |index| self.arguments.entry(index).or_insert_with(|| index.into()).clone();
                self.context.fields().expect("a field was read").write_with(id, indices, argument)
            }
            (Tensor::Metric, &[a, b]) if a.is_lower() == b.is_lower() => {
                Expr::call(metric_head(self.context), vec![a.into(), b.into()])
            }
            _ => self.indexed(role(tensor), indices),
        }
    }

    fn indexed(&mut self, role: Role, indices: &[Index]) -> Expr {
        let context = self.context;
        let head = *self
            .heads
            .entry(role)
            .or_insert_with(|| context.style.head(role, &context.settings.vocabulary));
        match Indexed::new(head, indices, Offset::NONE) {
            Some(indexed) => Expr::Indexed(indexed),
            None => Expr::call(head, indices.iter().map(|&index| index.into()).collect()),
        }
    }

    #[inline]
    fn dummy(&mut self, number: usize) -> Symbol {
        const LETTERS: &[u8] = b"abcdefhijklmnopqrstuvwxyz";
        while self.dummies.len() <= number {
            self.tried += 1;
            let name =
                match (&self.context.settings.vocabulary.dummy_prefix, LETTERS.get(self.tried - 1))
                {
                    (Some(prefix), _) => Symbol::new(&format!("{prefix}{}", self.tried)),
                    (None, Some(&letter)) => Symbol::letter(letter),
                    (None, None) => Symbol::new(&format!("z{}", self.tried - LETTERS.len())),
                };
            self.dummies.extend((!self.taken.contains(&name)).then_some(name));
        }
        self.dummies[number]
    }
}

/// With its traces as the output form has them, and its factors in a readable order.
fn shown_component<'a>(
    context: &'a Context<'a>,
    session: &mut Option<Session<'a>>,
    component: &Connected,
) -> Result<SignedForm<Contraction>> {
    let (tensors, traced) = match context.settings.output {
        Output::Riemann => (component.contraction.clone(), false),
        _ => component.contraction.contract_traces(),
    };
    let session = match session {
        Some(session) => session,
        empty => empty.insert(Session::new(context.core(Modulo::Nothing)?, context.monitor)),
    };
    let (form, turned) = session.readable(&tensors)?;
    let traces = form.factors.iter().filter(|f| f.tensor.is_curvature() && f.tensor.rank() < 4);
    Ok(SignedForm { riccis: traces.count(), form, negative: traced != turned })
}

/// The metric's own name, which is not `delta`.
pub fn metric_head(context: &Context) -> Symbol {
    let vocabulary = &context.settings.vocabulary;
    let usual = context.style.head(Role::Metric, vocabulary);
    let known =
        vocabulary.heads.iter().filter(|(_, role)| *role == Role::Metric).map(|&(head, _)| head);
    [usual].into_iter().chain(known).find(|&head| head.short_name() != "delta").unwrap_or(usual)
}

/// Notes every name in `expr` that is not a hidden dummy.
fn note_names(expr: &Expr, names: &mut FxHashSet<Symbol>) {
    expr.visit_while(&mut |node| {
        if !matches!(node, Expr::Call(_)) {
            node.for_each_name(&mut |name| names.extend([name]));
        }
        node.head() != Some(Symbol::SCALAR)
    });
}

fn role(tensor: Tensor) -> Role {
    match tensor {
        Tensor::Riemann => Role::Riemann,
        Tensor::Epsilon | Tensor::Volume(_) => Role::Epsilon,
        Tensor::Field { .. } => unreachable!("a field has a name of its own"),
        Tensor::Weyl => Role::Weyl,
        Tensor::Ricci => Role::Ricci,
        Tensor::TraceFreeRicci => Role::TraceFreeRicci,
        Tensor::Einstein => Role::Einstein,
        Tensor::Schouten => Role::Schouten,
        Tensor::Metric => Role::Metric,
        Tensor::Scalar => Role::RicciScalar,
    }
}
