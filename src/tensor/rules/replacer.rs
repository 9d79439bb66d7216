//! A set of rules, ready to be applied to one expression.

use std::cell::{Cell, RefCell};

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::check;
use super::marker::Marker;
use super::names::NamePass;
use super::spelling::{self, WrittenRule};
use crate::declaration::{Declaration, Kind, Meaning};
use crate::error::Result;
use crate::expr::{Binding, Expr, HeadClass, Index, Symbol};
use crate::limits;
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::polynomial::Polynomial;
use crate::settings::{Level, Modulo, Output, Settings};
use crate::tensor::Context;
use crate::tensor::finish::result_of_reduced;
use crate::tensor::names::fields::Fields;
use crate::tensor::read::Reader;
use crate::vocabulary::{Inventory, Usage};

/// The passes of rules that are repeated.
const MOST_PASSES: usize = 100;

#[derive(Clone)]
pub struct ReadyRule {
    pub written: WrittenRule,
    pub side: LeftSide,
}

#[derive(Clone)]
pub enum LeftSide {
    /// `t`, or a head by its name alone.
    Symbol(Symbol),
    /// `f[x_]`, `V[phi[]]` or `f'[R[]]`
    Function(Symbol),
    /// A tensor or a scalar field of the user's, with no derivative and no trace.
    Field(Symbol),
    /// Anything else. Its matches are marked by `mark[legs]`.
    Product { mark: Symbol, legs: Vec<Index> },
}

pub struct Replacer<'a> {
    pub rules: Vec<ReadyRule>,
    /// The caller's settings with no identity but the slot symmetries, and with the marks declared.
    pub settings: Settings,
    pub monitor: &'a dyn Monitor,
    /// The heads whose arguments look like indices, and are none.
    pub(super) functions: FxHashSet<Symbol>,
    /// The number of the last dummy that was made.
    pub(super) last_dummy: Cell<u128>,
    /// The nodes that right sides have added.
    pub(super) added: Cell<usize>,
    pub(super) matches: Cell<usize>,
    notices: RefCell<Remarks>,
}

impl<'a> Replacer<'a> {
    pub fn new(
        expr: &Expr,
        rules: &[Expr],
        settings: &Settings,
        monitor: &'a dyn Monitor,
    ) -> Result<Self> {
        let written = spelling::read(rules)?;
        let equation = |rule: &WrittenRule| {
            Expr::call(Symbol::EQUAL, vec![rule.left.clone(), rule.right.clone()])
        };
        let all = [expr.clone()].into_iter().chain(written.iter().map(equation));
        let all = Expr::list(all.chain(settings.given.iter().cloned()).collect());
        let mut replacer = Self {
            rules: Vec::new(),
            settings: Settings {
                level: Level::Permutation,
                output: Output::Ricci,
                vacuum: false,
                modulo: Modulo::Nothing,
                given: Vec::new(),
                basis: Vec::new(),
                rules: Vec::new(),
                kept: Vec::new(),
                definitions: Vec::new(),
                ..settings.clone()
            },
            monitor,
            functions: FxHashSet::default(),
            last_dummy: Cell::new(super::instance::last_number(&all)),
            added: Cell::new(0),
            matches: Cell::new(0),
            notices: RefCell::default(),
        };
        replacer.tell_tensors_from_functions(&all)?;
        replacer.rules = check::checked(written, &all, &replacer, settings)?;
        for (mark, _) in replacer.marks().collect_vec() {
            let meaning = Meaning::Tensor { kind: Kind::Generated(Vec::new()), lower: None };
            replacer.settings.vocabulary.declared.push(Declaration { head: mark, meaning });
        }
        Ok(replacer)
    }

    /// Fixes which heads of `all` are tensors, before a replacement can take away the evidence.
    fn tell_tensors_from_functions(&mut self, all: &Expr) -> Result<()> {
        let vocabulary = &mut self.settings.vocabulary;
        let fields = Fields::of([all].into_iter(), vocabulary)?;
        fields.doubts.iter().for_each(|doubt| self.notices.get_mut().say(Notice::Ambiguous, doubt));
        let (mut tensors, mut mixed) = (FxHashSet::default(), FxHashSet::default());
        for seen in Inventory::of(all).mentions {
            let (Usage::Tensor(1..) | Usage::Function, Some((head, args))) =
                (seen.usage, seen.within.parts())
            else {
                continue;
            };
            let is_built_in = vocabulary.has_role(seen.name)
                || seen.name.is(Symbol::GDELTA)
                || matches!(seen.usage, Usage::Tensor(_)) && vocabulary.is_inert(&head, &args);
            if fields.read(&seen.within).is_some() {
                tensors.insert(seen.name);
            } else if !is_built_in {
                mixed.insert(seen.name);
            }
        }
        vocabulary.shown.tensors.extend(tensors.difference(&mixed));
        self.functions = mixed.difference(&tensors).copied().collect();
        Ok(())
    }

    /// The mark of each product, and its legs.
    fn marks(&self) -> impl Iterator<Item = (Symbol, Vec<Index>)> {
        self.rules.iter().filter_map(|rule| match &rule.side {
            LeftSide::Product { mark, legs } => Some((*mark, legs.clone())),
            _ => None,
        })
    }

    /// Does `work` in a context that knows the tensors of `expr`, of the rules and of their marks.
    pub fn in_context<T>(
        &self,
        expr: &Expr,
        work: impl FnOnce(&Context) -> Result<T>,
    ) -> Result<T> {
        let sides = self.rules.iter().flat_map(|rule| [&rule.written.left, &rule.written.right]);
        let marks = self.marks().map(|(mark, legs)| tensor(mark, &legs));
        let input = Expr::list([expr].into_iter().chain(sides).cloned().chain(marks).collect());
        let context = Context::new(Some(&input), &self.settings, self.monitor)?;
        let result = work(&context)?;
        for remark in context.into_notices().iter().filter(|remark| remark.notice.is_doubt()) {
            self.notices.borrow_mut().add(remark.notice, remark.culprit.as_ref());
        }
        Ok(result)
    }

    /// One pass of all the rules at once. `None` if nothing matches.
    pub fn once(&self, expr: &Expr) -> Result<Option<Expr>> {
        let (expr, before) = (self.carried_out(expr)?, self.matches.get());
        let mut names = NamePass::new(self);
        let mut new = expr;
        if self.marks().next().is_some() {
            new = self.in_context(&new, |context| names.marked(context, &new))?;
            new = self.in_context(&new, |context| Marker::new(self, context)?.marked(&new))?;
        }
        new = self.in_context(&new, |context| names.filled(context, &new))?;
        if new.depth() > limits::DEPTH {
            return Err(check::endless("their result is nested too deeply"));
        }
        Ok((self.matches.get() > before).then_some(new))
    }

    /// Passes until nothing matches. `None` if nothing ever does.
    pub fn repeatedly(&self, expr: &Expr) -> Result<Option<Expr>> {
        let mut last = None;
        for _ in 0..MOST_PASSES {
            match self.once(last.as_ref().unwrap_or(expr))? {
                Some(new) => last = Some(new),
                None => return Ok(last),
            }
        }
        Err(check::endless(&format!("they still match after {MOST_PASSES} passes")))
    }

    /// Puts in the rules that define a name, before any operator acts on it.
    pub fn with_definitions(&self, expr: &Expr) -> Result<Expr> {
        let mut expr = expr.clone();
        for _ in 0..MOST_PASSES {
            let before = self.matches.get();
            expr = self.in_context(&expr, |context| NamePass::new(self).defined(context, &expr))?;
            if self.matches.get() == before {
                break;
            }
        }
        Ok(expr)
    }

    /// `expr` with the value of each operator, on which a rule acts as it would in Mathematica.
    fn carried_out(&self, expr: &Expr) -> Result<Expr> {
        // Traces and curvature tensors hold the dimension too.
        let dimension = self.settings.dimension.as_symbol();
        let has_dimension = (self.rules.iter())
            .any(|rule| matches!(rule.side, LeftSide::Symbol(name) if Some(name) == dimension));
        if !has_dimension && !expr.any_node(&mut is_operator) {
            return Ok(expr.clone());
        }
        self.in_context(expr, |context| match has_dimension {
            true => {
                each_value(expr, &mut |value| self.written(context, context.polynomial(value)?))
            }
            false => self.with_operators_carried_out(context, expr),
        })
    }

    pub fn with_operators_carried_out(&self, context: &Context, expr: &Expr) -> Result<Expr> {
        expr.try_replace(&mut |node| {
            is_operator(node).then(|| self.written(context, expanded(context, node)?)).transpose()
        })
    }

    /// `sum` as an expression whose dummies meet no other index.
    pub fn written(&self, context: &Context, sum: Polynomial) -> Result<Expr> {
        Ok(self.with_fresh_dummies(&result_of_reduced(context, sum)?))
    }

    pub fn count_match(&self) {
        self.matches.set(self.matches.get() + 1);
    }

    /// Says that a rule was not applied where the user may have meant it to be.
    pub fn note_miss(&self, words: &str) {
        self.notices.borrow_mut().say(Notice::RuleNotApplied, words);
    }

    pub fn notify(&self, notice: Notice, culprit: &Expr) {
        self.notices.borrow_mut().add(notice, Some(culprit));
    }

    pub fn forget_misses(&self) {
        self.notices.borrow_mut().remove(Notice::RuleNotApplied);
    }

    pub fn into_notices(self) -> Remarks {
        self.notices.into_inner()
    }
}

fn is_operator(node: &Expr) -> bool {
    let Expr::Call(call) = node else { return false };
    call.head.head().or(node.head()).and_then(Symbol::class) == Some(HeadClass::Operator)
}

pub fn tensor(head: Symbol, indices: &[Index]) -> Expr {
    Expr::call(head, indices.iter().map(|&index| index.into()).collect())
}

pub fn difference(left: &Expr, right: &Expr) -> Expr {
    Expr::sum(vec![left.clone(), Expr::product(vec![(-1).into(), right.clone()])])
}

/// `expr` multiplied out, with each tensor as it is written.
pub fn expanded(context: &Context, expr: &Expr) -> Result<Polynomial> {
    Reader::keeping_tensors(context).polynomial(expr)
}

/// Applies `new` to each item of a list and each side of an equation or a rule, or else to the whole.
pub fn each_value(expr: &Expr, new: &mut dyn FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    let has_several = matches!(expr.binding(), Binding::Terms(Symbol::LIST | Symbol::EQUAL, _))
        || expr.head() == Some(Symbol::RULE);
    match has_several {
        true => expr.try_map_args(|part| each_value(part, new)),
        false => new(expr),
    }
}
