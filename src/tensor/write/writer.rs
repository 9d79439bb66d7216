//! Writes invariants and other contractions as tensors, and names their dummies.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::labels::{write_label, write_permutation};
use crate::canonical::{Canonicaliser, Contraction, FactorOrder, Tensor};
use crate::error::Result;
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::general::{Session, partners};
use crate::place::Offset;
use crate::polynomial::{Atom, Connected, Invariant, Polynomial, Product};
use crate::settings::{Modulo, Output};
use crate::tensor::Context;
use crate::vocabulary::Role;

/// Up to this many factors, Ricci tensors are moved to the front as in the paper's tables.
const REORDERED_FACTORS: usize = 13;

/// The form of a component with up to this many factors is remembered. Larger ones seldom recur.
const RECURRING_FACTORS: usize = 4;

/// A contraction as the output form shows it.
#[derive(Clone, Default)]
pub struct SignedForm<T = Expr> {
    pub form: T,
    pub negative: bool,
    /// The factors that carry the sign of Ricci.
    pub riccis: usize,
}

impl<T> SignedForm<T> {
    /// Multiplies by the signs of a power of `factor`.
    fn take_sign<U>(&mut self, factor: &SignedForm<U>, exponent: i64) {
        self.negative ^= factor.negative && exponent % 2 != 0;
        self.riccis += factor.riccis * exponent.unsigned_abs() as usize;
    }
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
    /// One for the terms of `sum`.
    pub fn new(context: &'a Context<'a>, sum: &Polynomial) -> Self {
        let mut taken: FxHashSet<_> = context.geometry.variable.as_symbol().into_iter().collect();
        let (mut has_component, mut is_used) = (false, [false; 1 << u8::BITS]);
        for atom in sum.atoms() {
            match atom {
                Atom::Symbol(symbol) => _ = taken.insert(*symbol),
                Atom::Sign(sign) => taken.extend(sign.as_symbol()),
                Atom::Tensors(component) => {
                    has_component = true;
                    component.free.iter().for_each(|index| _ = taken.insert(index.symbol()));
                    for factor in &component.contraction.factors {
                        if let Tensor::Field { id, .. } = factor.tensor {
                            is_used[usize::from(id)] = true;
                        }
                    }
                }
                _ => {}
            }
        }
        if has_component {
            for expr in sum.atoms().filter_map(Atom::enclosed).unique() {
                note_names(expr, &mut taken);
            }
            let used = is_used.into_iter().positions(|is_used| is_used);
            taken.extend(used.filter_map(|id| Some(context.fields().ok()?.head(id as u8))));
        }
        Self::avoiding(context, taken)
    }

    /// One for another thread, which names dummies alike.
    pub fn fork(&self) -> Self {
        Self::avoiding(self.context, self.taken.clone())
    }

    fn avoiding(context: &'a Context<'a>, taken: FxHashSet<Symbol>) -> Self {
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

    /// The factors of a product of `invariants` and `components`. They follow those `before`.
    pub fn product(
        &mut self,
        before: Vec<Expr>,
        invariants: &Product,
        components: &[(Atom, i64)],
    ) -> Result<SignedForm<Vec<Expr>>> {
        let (mut product, mut dummies) = (SignedForm { form: before, ..Default::default() }, 0);
        for (invariant, exponent) in invariants.iter() {
            let shown = match self.invariants.get(invariant) {
                Some(known) => known.clone(),
                None => {
                    let shown = self.invariant(invariant)?;
                    self.invariants.entry(invariant.clone()).or_insert(shown).clone()
                }
            };
            product.take_sign(&shown, exponent);
            product.form.push(shown.form.power(exponent));
        }
        for (atom, exponent) in components {
            let Atom::Tensors(component) = atom else { continue };
            let shown = self.component(component)?;
            product.take_sign(&shown, *exponent);
            let start = product.form.len();
            match component.free.is_empty() {
                true => {
                    product.form.push(Expr::call(Symbol::SCALAR, vec![self.tensors(&shown.form)]))
                }
                false => {
                    self.push_factors(&shown.form, &component.free, &mut dummies, &mut product.form)
                }
            }
            if *exponent != 1 {
                product.form[start..]
                    .iter_mut()
                    .for_each(|own| *own = own.clone().power(*exponent));
            }
        }
        Ok(product)
    }

    fn component(&mut self, component: &Arc<Connected>) -> Result<SignedForm<Contraction>> {
        let mut show = || shown_component(self.context, &mut self.session, component);
        if component.contraction.factors.len() > RECURRING_FACTORS {
            return show();
        }
        Ok(match self.components.get(component) {
            Some(known) => known.clone(),
            None => self.components.entry(component.clone()).or_insert(show()?).clone(),
        })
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
            && traced.factors != contraction.factors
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
        let mut factors = Vec::with_capacity(scalar.factors.len());
        self.push_factors(scalar, &[], &mut 0, &mut factors);
        Expr::product(factors)
    }

    /// The first names of `contraction` are these `free` indices. Its dummies follow those `used`.
    fn push_factors(
        &mut self,
        contraction: &Contraction,
        free: &[Index],
        used: &mut usize,
        factors: &mut Vec<Expr>,
    ) {
        let (names, partners) = (&contraction.names[..], partners(&contraction.names));
        let dummies = self.dummies(*used + names.len() + 1);
        let mut indices: SmallVec<[Index; 64]> =
            smallvec![Index::new(Symbol::I, false); names.len()];
        let (indices, partners) = (&mut indices[..], &partners[..]);
        for (slot, (&name, &partner)) in names.iter().zip(partners).enumerate() {
            let lower = Index::new(indices[slot.min(partner.into())].symbol(), true);
            let (upper, is_new) = (Index::new(dummies[*used], false), usize::from(partner) > slot);
            indices[slot] = match free.get(name as usize) {
                Some(&index) => index,
                None => {
                    *used += usize::from(is_new);
                    std::hint::select_unpredictable(is_new, upper, lower)
                }
            };
        }
        let mut rest = &*indices;
        factors.extend(contraction.factors.iter().map(|factor| {
            let own = rest.split_off(..factor.slots()).expect("an index for each slot");
            let (own, derivatives) = own.split_at(factor.tensor.rank());
            derivatives.iter().fold(self.tensor(factor.tensor, own), |inner, &index| {
                Expr::call(self.indexed(Role::Derivative, &[index]), vec![inner])
            })
        }));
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

    /// At least `count` names for dummies.
    fn dummies(&mut self, count: usize) -> &[Symbol] {
        const LETTERS: &[u8] = b"abcdefhijklmnopqrstuvwxyz";
        while self.dummies.len() < count {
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
        &self.dummies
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
