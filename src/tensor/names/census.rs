//! Tells tensors from functions.
//!
//! `v[a]` may be a vector or a function. It is a tensor if it is declared one, or if anywhere in
//! the input it has a lower index, meets an index of a tensor, or is differentiated.

use super::fields::{FieldName, MOST_FIELDS, name_and_indices};
use crate::declaration::{Kind, Meaning};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Argument, Binding, Expr, HeadMemo, Index, Symbol};
use crate::limits::{self, with_stack};
use crate::tensor::names::indices::possible_indices;
use crate::text::Reason;
use crate::vocabulary::{Role, Vocabulary};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// The first terms of a sum show its free indices. A later one matters only if it has a new head.
const SAMPLED_TERMS: usize = 16;

/// A symbol in the place of an index, with the head that has it unless that is surely a tensor.
type Sighting = (Symbol, Option<FieldName>);

pub struct Census<'a> {
    vocabulary: &'a Vocabulary,
    /// The tensors and scalar fields, each with the first evidence for it.
    pub tensors: BTreeMap<FieldName, Reason>,
    /// The heads in doubt that are differentiated.
    differentiated: BTreeSet<FieldName>,
    /// Those that share an index in a product, or look like functions of coordinates.
    suspect: BTreeSet<FieldName>,
    /// Those with an argument that other factors contract, as in `w[a] R[a,-a]`.
    beside_dummies: BTreeSet<FieldName>,
    /// The tensors that may be functions of a negative argument, as `f[-x]` may.
    negated: BTreeSet<FieldName>,
    /// Whether a head was seen that may yet prove to be a tensor.
    is_in_doubt: bool,
    /// Whether an `ExpandPerturbation` was seen.
    pub is_perturbed: bool,
    pub fault: Option<Error>,
}

fn looks_like_index(index: &Index) -> bool {
    index.symbol().short_name().chars().skip(1).all(|c| c.is_ascii_digit() || c == '$')
}

fn is_coordinate(index: &Index) -> bool {
    matches!(index.symbol().short_name(), "r" | "t" | "x" | "y" | "z")
}

impl<'a> Census<'a> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        let (tensors, differentiated, suspect, beside_dummies, negated) = Default::default();
        let (is_in_doubt, fault) = (false, None);
        Self {
            vocabulary,
            tensors,
            differentiated,
            suspect,
            beside_dummies,
            negated,
            is_in_doubt,
            is_perturbed: false,
            fault,
        }
    }

    /// Finds the tensors of the `inputs`, and says which heads only a default decided.
    pub fn take<'e>(&mut self, inputs: impl Iterator<Item = &'e Expr> + Clone) -> Vec<String> {
        self.visit_all(inputs.clone());
        let is_undecided = |name: &&FieldName| !self.tensors.contains_key(name);
        let guessed = self.differentiated.iter().filter(is_undecided).cloned().collect_vec();
        let doubted =
            guessed.iter().filter(|name| self.suspect.contains(name)).chain(&self.negated);
        let as_tensor = doubted.map(|name| name.head).next();
        if !guessed.is_empty() {
            let reason = Reason::Shown("it is differentiated, symmetrised or varied");
            self.tensors.extend(guessed.into_iter().map(|name| (name, reason)));
            self.visit_all(inputs);
        }
        let as_function = self.beside_dummies.iter().find(|name| !self.tensors.contains_key(name));
        let as_function = as_function.map(|FieldName { head, .. }| {
            format!("`{head}` is a function, though its argument is an index too; rename one, or declare it")
        });
        let as_tensor =
            as_tensor.map(|head| format!("`{head}` is a tensor; declare it if it is a function"));
        as_tensor.into_iter().chain(as_function).collect()
    }

    /// Whether `expr` is a product of numbers and of tensors that are known already.
    fn is_familiar(&self, expr: &Expr, heads: &mut HeadMemo<bool>, depth: usize) -> bool {
        match expr {
            Expr::Indexed(tensor) => heads.get_or(tensor, || {
                let rank = tensor.indices().len();
                self.vocabulary.role(tensor.head, rank).is_some()
                    || self.tensors.keys().any(|name| {
                        name.head == tensor.head && name.rank == rank && name.labels.is_empty()
                    })
            }),
            Expr::Call(call) => {
                let is_plain = match &call.head {
                    Expr::Indexed(head) => {
                        self.vocabulary.role(head.head, 1) == Some(Role::Derivative)
                    }
                    head => matches!(head.as_symbol(), Some(Symbol::TIMES | Symbol::SCALAR)),
                };
                is_plain
                    && depth > 0
                    && call.args.iter().all(|arg| self.is_familiar(arg, heads, depth - 1))
            }
            _ => true,
        }
    }

    /// Takes the `terms` up to the first that is not familiar, and gives that.
    fn next_unfamiliar<'e>(&self, terms: &mut &'e [Expr]) -> Option<&'e Expr> {
        let heads = &mut HeadMemo::default();
        std::iter::from_fn(|| terms.split_off_first())
            .find(|term| !self.is_familiar(term, heads, SAMPLED_TERMS))
    }

    /// Visits the `inputs` until no more tensors are found.
    fn visit_all<'e>(&mut self, inputs: impl Iterator<Item = &'e Expr> + Clone) {
        loop {
            let known = self.tensors.len();
            self.is_in_doubt = false;
            inputs.clone().for_each(|input| drop(self.visit(input, false)));
            if !self.is_in_doubt || known == self.tensors.len() || known >= MOST_FIELDS {
                return;
            }
        }
    }

    /// Gives the indices of `expr` that may be free.
    fn visit(&mut self, expr: &Expr, is_differentiated: bool) -> Vec<Sighting> {
        let mut within = |args: &[Expr], is_differentiated| {
            with_stack(|| args.iter().map(|arg| self.visit(arg, is_differentiated)).concat())
        };
        match expr.binding() {
            Binding::Leaf => Vec::new(),
            Binding::Applied { head, operands } => {
                let mut sightings = within(operands, head.parts().is_some());
                let role = head.head().and_then(|name| self.vocabulary.role(name, 1));
                let (Some(Role::Derivative), Some((_, indices))) = (role, head.parts()) else {
                    return Vec::new();
                };
                sightings
                    .extend(indices.iter().filter_map(|i| Some((i.as_index()?.symbol(), None))));
                self.contracted(sightings)
            }
            Binding::BuiltIn(call) => {
                self.is_perturbed |= call.symbol == Symbol::EXPAND_PERTURBATION;
                let arguments = call.arguments.iter().rev();
                let sightings = arguments.map(|(kind, arg)| match (call.symbol, kind) {
                    (Symbol::EXPAND_PERTURBATION | Symbol::LIE_D_TO_COV_D, Argument::Operand) => {
                        self.visit(arg, is_differentiated)
                    }
                    (Symbol::PERTURBATION | Symbol::PERTURBED, Argument::Operand)
                        if self.is_perturbed =>
                    {
                        self.changed(arg)
                    }
                    (Symbol::CONFORMAL_CHANGE, Argument::Operand) => self.changed(arg),
                    _ => self.argument(*kind, arg),
                });
                with_stack(|| sightings.concat())
            }
            Binding::Factors(factors) => {
                let sightings = within(factors, is_differentiated);
                self.note_dummies(factors, &sightings);
                self.contracted(sightings)
            }
            Binding::Power(base, exponent) if exponent.as_integer() == Some(2) => {
                let base = within(std::slice::from_ref(base), is_differentiated);
                self.suspect.extend(base.iter().filter_map(|(_, doubt)| doubt.clone()));
                base.into_iter().filter(|(_, doubt)| doubt.is_some()).collect()
            }
            Binding::Terms(Symbol::PLUS | Symbol::EQUAL, terms) => {
                let mut all = BTreeSet::new();
                let (sampled, mut rest) = terms.split_at(terms.len().min(SAMPLED_TERMS));
                let mut sampled = sampled.iter();
                while let Some(term) = sampled.next().or_else(|| self.next_unfamiliar(&mut rest)) {
                    all.extend(with_stack(|| self.visit(term, is_differentiated)));
                }
                self.promote(&all.iter().cloned().collect_vec());
                let updated = |(symbol, name): Sighting| {
                    (symbol, name.filter(|name| !self.tensors.contains_key(name)))
                };
                all.into_iter().map(updated).sorted().dedup().collect()
            }
            Binding::Named(..) | Binding::Power(..) | Binding::Terms(..) => {
                if let Some((name, indices)) = name_and_indices(expr) {
                    return self.tensor(expr, name, &indices, is_differentiated);
                }
                within(&expr.parts().map(|(_, args)| args).unwrap_or_default(), false);
                Vec::new()
            }
        }
    }

    /// The operand of a change of the metric. A vector `v[a]` changes and a coefficient `c[n]` does
    /// not, so a head that nothing decides is a tensor with a doubt. `f[x]` stays a function.
    fn changed(&mut self, operand: &Expr) -> Vec<Sighting> {
        let sightings = self.visit(operand, false);
        for (symbol, name) in &sightings {
            let index = Index::new(*symbol, false);
            if let Some(name) =
                name.as_ref().filter(|_| looks_like_index(&index) && !is_coordinate(&index))
                && self.differentiated.insert(name.clone())
            {
                self.suspect.insert(name.clone());
            }
        }
        sightings
    }

    /// The indices that an argument of a built-in head may leave free in its call.
    fn argument(&mut self, kind: Argument, arg: &Expr) -> Vec<Sighting> {
        match kind {
            Argument::Operand | Argument::Varied => return self.visit(arg, true),
            // It has no free index, so a lone `c[n]` in it is no vector.
            Argument::Closed => drop(self.visit(arg, false)),
            Argument::Direction => {
                let doubted = self.visit(arg, true).into_iter().filter_map(|(_, doubt)| doubt);
                if let Ok(name) = doubted.exactly_one() {
                    self.tensors.entry(name).or_insert(Reason::Shown("a derivative is along it"));
                }
            }
            Argument::IndexList | Argument::Setting => {}
        }
        Vec::new()
    }

    fn tensor(
        &mut self,
        expr: &Expr,
        name: FieldName,
        indices: &[Index],
        is_differentiated: bool,
    ) -> Vec<Sighting> {
        let (vocabulary, head) = (self.vocabulary, name.head);
        let sightings = |doubt: Option<FieldName>| {
            indices.iter().map(|i| (i.symbol(), doubt.clone())).collect()
        };
        if vocabulary.has_role(head) || head.is(Symbol::GDELTA) {
            return sightings(None);
        }
        let is_builtin = vocabulary.takes_no_indices(&head.into()) || head.is_invariant();
        let reason = match vocabulary.meaning(head) {
            Some(Meaning::Tensor { kind, lower }) => {
                let fault = self.check_rank(&name, kind, lower.as_ref().map(Vec::len)).err();
                self.fault = self.fault.take().or(fault.map(|error| error.at(expr.offset())));
                Some(Reason::Declared)
            }
            Some(_) => return Vec::new(),
            None if is_builtin || head.is(Symbol::LI) => return Vec::new(),
            None if expr.parts().is_some_and(|(head, args)| vocabulary.is_inert(&head, &args)) => {
                return Vec::new();
            }
            None if name.is_scalar => Some(Reason::Shown("its brackets hold no index")),
            None if !name.labels.is_empty() => Some(Reason::Shown("it has a label")),
            None if vocabulary.shown.tensors.contains(&head) => {
                Some(Reason::Shown("it has indices"))
            }
            None if indices.iter().any(|index| index.is_lower()) => {
                let is_like_function = matches!(head.short_name(), "f" | "F" | "V" | "U")
                    && matches!(indices, [only] if is_coordinate(only));
                self.negated.extend(is_like_function.then(|| name.clone()));
                Some(Reason::Shown("it has a lower index"))
            }
            None => None,
        };
        if limits::check_free(name.rank).is_err() {
            return Vec::new();
        }
        if let Some(reason) = reason.or(self.tensors.get(&name).copied()) {
            self.tensors.entry(name).or_insert(reason);
            return sightings(None);
        }
        if is_differentiated && indices.iter().all(looks_like_index) {
            self.differentiated.insert(name.clone());
            self.suspect.extend(indices.iter().all(is_coordinate).then(|| name.clone()));
        }
        self.is_in_doubt = true;
        sightings(Some(name))
    }

    fn check_rank(&self, name: &FieldName, kind: &Kind, declared: Option<usize>) -> Result<()> {
        let FieldName { head, rank, .. } = *name;
        let used = self.tensors.keys().find(|known| known.head == head).map(|known| known.rank);
        let expected = match (kind, declared) {
            (_, Some(declared)) if declared != rank => declared.to_string(),
            (Kind::Young(young), _) if rank != young.rank.into() => young.rank.to_string(),
            (Kind::Generated(_) | Kind::Young(_), _) | (_, Some(_)) => return Ok(()),
            (Kind::Riemann, _) if rank != 4 => "4".into(),
            (Kind::Closed, _) if rank == 0 => "1 or more".into(),
            (kind, _) if *kind != Kind::Closed && rank < 2 => "2 or more".into(),
            _ => match used {
                Some(used) if used != rank => used.to_string(),
                _ => return Ok(()),
            },
        };
        let message = format!("as it is declared, `{head}` takes {expected} indices, not {rank}");
        Err(Error::new(ErrorKind::Index, message)
            .with_help("check the indices, or the declaration"))
    }

    /// A head that has an index of a tensor, which no other tensor closes, is a tensor.
    fn promote(&mut self, sightings: &[Sighting]) -> FxHashMap<Symbol, usize> {
        let mut sure = FxHashMap::default();
        for (symbol, _) in sightings.iter().filter(|(_, doubt)| doubt.is_none()) {
            *sure.entry(*symbol).or_default() += 1;
        }
        let meeting = sightings.iter().filter(|(symbol, _)| sure.get(symbol) == Some(&1));
        for name in meeting.filter_map(|(_, doubt)| doubt.clone()) {
            self.tensors.entry(name).or_insert(Reason::Shown("it shares an index with a tensor"));
        }
        sure
    }

    /// Notes the heads in doubt whose argument is a dummy of the other `factors`.
    fn note_dummies(&mut self, factors: &[Expr], sightings: &[Sighting]) {
        let mut doubted =
            sightings.iter().filter_map(|(symbol, name)| Some((symbol, name.as_ref()?))).peekable();
        if doubted.peek().is_none() {
            return;
        }
        // A sum or a power hides its dummies.
        let is_open = |factor: &&Expr| match factor {
            Expr::Call(call) => matches!(call.head, Expr::Indexed(_)),
            _ => true,
        };
        let indices =
            factors.iter().filter(is_open).flat_map(|x| possible_indices(x, self.vocabulary));
        let indices = indices.collect_vec();
        let uses = indices.iter().map(|index| index.symbol()).counts();
        let lower: BTreeSet<_> =
            indices.iter().filter(|i| i.is_lower()).map(|i| i.symbol()).collect();
        let beside = doubted.filter(|(symbol, _)| lower.contains(symbol) && uses[symbol] > 2);
        self.beside_dummies.extend(beside.map(|(_, name)| name.clone()));
    }

    fn contracted(&mut self, mut sightings: Vec<Sighting>) -> Vec<Sighting> {
        let (before, sure) = (self.tensors.len(), self.promote(&sightings));
        if self.tensors.len() > before {
            // What is free here is not known until the next round.
            return Vec::new();
        }
        if sightings.iter().any(|(_, doubt)| doubt.is_some()) {
            let counts = sightings.iter().map(|(symbol, _)| symbol).counts();
            let twice = sightings.iter().filter(|(symbol, _)| counts[symbol] > 1);
            self.suspect.extend(twice.filter_map(|(_, doubt)| doubt.clone()));
        }
        sightings.retain(|(symbol, _)| sure.get(symbol).is_none_or(|&count| count < 2));
        sightings
    }
}
