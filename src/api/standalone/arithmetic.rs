//! Sums, products and powers of expressions. They mean what they would in one text, except that the
//! dummies of one factor never meet an index of the other.
//!
//! `v[a] v[-a]` times `w[a]` is `v[b] v[-b] w[a]`. But `v[a]` times `w[-a]` contracts, since `a` is free
//! in both.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Standalone;
use super::terms::TensorTest;
use crate::api::together;
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Index, Scope, SlotTest, Symbol};
use crate::limits::{self, with_stack};
use crate::rational::Rational;
use crate::text::preamble::{Facts, Topic};
use crate::vocabulary::{Inventory, Usage};

/// `x = x + x`, repeated, would otherwise fill the memory.
const MOST_NODES: usize = 100_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Compound {
    Sum,
    Product,
    Power,
    List,
    Equation,
    Rule,
}

/// Bounds on the size of a tree, so that a long run of sums need not walk it each time.
#[derive(Clone, Copy)]
pub struct TreeSize {
    depth: usize,
    nodes: usize,
}

impl Standalone {
    /// `compound` on the `operands`, under the declarations of them all.
    pub fn combined(compound: Compound, operands: &[Self]) -> Result<Self> {
        let head = match compound {
            Compound::Sum => Symbol::PLUS,
            Compound::Product => Symbol::TIMES,
            Compound::Power => Symbol::POWER,
            Compound::List => Symbol::LIST,
            Compound::Equation => Symbol::EQUAL,
            Compound::Rule => Symbol::RULE,
        };
        if matches!(compound, Compound::Sum | Compound::Product | Compound::Power) {
            operands.iter().try_for_each(Self::check_is_value)?;
        }
        let extent = extent_of_call(head, operands)?;
        let facts = joint_facts(operands)?;
        let trees = trees(operands)?;
        let expr = match compound {
            Compound::Sum => sum(trees)?,
            Compound::Product => product(apart(trees, &facts)?)?,
            Compound::Power => power(trees)?,
            _ => Expr::call(head, trees),
        };
        Ok(Self {
            extent: once_cell::race::OnceBox::with_value(Box::new(extent)),
            ..Self::new(expr, facts)
        })
    }

    pub(super) fn check_is_value(&self) -> Result<()> {
        let what = match self.expr.head().or(self.expr.as_symbol()) {
            Some(Symbol::LIST) => "a list",
            Some(Symbol::RULE) => "a rule",
            Some(head) if matches!(head.name(), "Equal" | "True" | "False") => "an equation",
            _ => return Ok(()),
        };
        Err(refusal(format!("this is {what}, which has no terms and no arithmetic"))
            .with_help("take its `parts()`"))
    }

    fn extent(&self) -> TreeSize {
        *self.extent.get_or_init(|| {
            Box::new(TreeSize { depth: self.expr.depth(), nodes: self.expr.size(MOST_NODES) })
        })
    }
}

fn extent_of_call(head: Symbol, operands: &[Standalone]) -> Result<TreeSize> {
    let is_flat = matches!(head, Symbol::PLUS | Symbol::TIMES);
    let depth =
        |it: &Standalone| it.extent().depth + usize::from(!is_flat || it.expr.head() != Some(head));
    let depth = operands.iter().map(depth).max().unwrap_or(1);
    let nodes = operands.iter().map(|it| it.extent().nodes).fold(2, usize::saturating_add);
    if depth > limits::DEPTH || nodes > MOST_NODES {
        let message =
            format!("this is past the limit of {} levels or {MOST_NODES} nodes", limits::DEPTH);
        return Err(Error::new(ErrorKind::Limit, message).with_help("simplify along the way"));
    }
    Ok(TreeSize { depth, nodes })
}

/// The facts of all, unless they contradict one another.
pub(super) fn joint_facts<'a>(
    members: impl IntoIterator<Item = &'a Standalone, IntoIter: Clone>,
) -> Result<Arc<Facts>> {
    let members = members.into_iter();
    let mut facts = members.clone().next().map(|it| it.facts.clone()).unwrap_or_default();
    for other in members.clone() {
        if other.facts != facts && !other.facts.is_empty() {
            Arc::make_mut(&mut facts).join(&other.facts)?;
        }
    }
    let is_typeset = |facts: &Facts| facts.get(Topic::Typeset, None).is_some();
    let has_calls = |it: &Standalone| {
        it.expr.any_node(&mut |x| x.head().is_some_and(|head| !head.is_structural()))
    };
    if is_typeset(&facts) && members.clone().any(|it| !is_typeset(&it.facts) && has_calls(it)) {
        Arc::make_mut(&mut facts).forget(Topic::Typeset);
    }
    members.into_iter().try_for_each(|it| it.check_keeps_geometry(&facts))?;
    Ok(facts)
}

impl Standalone {
    /// Refuses `facts` that take a name such as `W`, which here belongs to the geometry.
    fn check_keeps_geometry(&self, facts: &Facts) -> Result<()> {
        let is_new = |name| self.facts.get(Topic::Kind, Some(name)).is_none();
        let kinds = facts.iter().filter(|(topic, ..)| *topic == Topic::Kind);
        let kinds = kinds.filter(|(.., kind)| !matches!(kind, Expr::String(it) if matches!(&**it, "constant" | "metric")));
        let taken = kinds.filter_map(|(_, name, _)| name).filter(|&name| {
            is_new(name) && crate::vocabulary::is_geometric(name) && self.expr.has_head(name)
        });
        for name in taken {
            let (vocabulary, inventory) =
                (TensorTest::of(self)?.vocabulary, Inventory::of(&self.expr));
            if vocabulary.roles(name).any(|role| inventory.has(name, Usage::Tensor(role.rank()))) {
                let message = format!(
                    "`{name}` is declared in one expression, but belongs to the geometry in another"
                );
                return Err(refusal(message).with_help("give both the same declarations"));
            }
        }
        Ok(())
    }
}

/// The trees of the `operands`, in which a typeset one follows the others' names.
fn trees(operands: &[Standalone]) -> Result<Vec<Expr>> {
    let is_typeset = |it: &Standalone| it.facts.get(Topic::Typeset, None).is_some();
    if !operands.iter().any(is_typeset) {
        return Ok(operands.iter().map(|it| it.expr.clone()).collect());
    }
    let texts: Vec<_> = operands.iter().map(Standalone::expression).try_collect()?;
    together::trees(&texts[0], texts[1..].iter())
}

/// The numbers among the operands of `trees` under `head`, combined, and the other operands.
fn split_numbers(
    trees: &[Expr],
    head: Symbol,
    identity: i64,
    combine: fn(&Rational, &Rational) -> Rational,
) -> Result<(Rational, Vec<Expr>)> {
    let (mut number, mut rest) = (Rational::from(identity), Vec::new());
    for operand in trees.iter().flat_map(|tree| tree.operands(head)) {
        match operand {
            Expr::Number(next) => number = combine(&number, next),
            _ => rest.push(operand.clone()),
        }
    }
    limits::check_number(&number).map(|()| (number, rest))
}

fn sum(trees: Vec<Expr>) -> Result<Expr> {
    let (number, mut terms) = split_numbers(&trees, Symbol::PLUS, 0, |x, y| x + y)?;
    terms.splice(..0, (!number.is_zero()).then_some(Expr::Number(number)));
    Ok(Expr::sum(terms))
}

fn product(trees: Vec<Expr>) -> Result<Expr> {
    let (number, mut factors) = split_numbers(&trees, Symbol::TIMES, 1, |x, y| x * y)?;
    factors.splice(..0, (!number.is_one()).then_some(Expr::Number(number)));
    Ok(Expr::product(factors))
}

fn power(trees: Vec<Expr>) -> Result<Expr> {
    Ok(match &trees[..] {
        [base, exponent] if exponent.as_integer() == Some(1) => base.clone(),
        [Expr::Number(base), Expr::Number(exponent)]
            if base.is_zero() && exponent.is_negative() =>
        {
            return Err(Error::new(ErrorKind::Undefined, "division by zero"));
        }
        [Expr::Number(base), exponent] if exponent.as_integer() == Some(-1) => {
            Expr::Number(base.recip())
        }
        _ => Expr::call(Symbol::POWER, trees),
    })
}

fn names_in(expr: &Expr) -> FxHashSet<Symbol> {
    let mut names = FxHashSet::default();
    expr.for_each_name(&mut |name| _ = names.insert(name));
    names
}

/// The `factors`, with new names for the dummies of each that another factor uses in any way.
fn apart(mut factors: Vec<Expr>, facts: &Arc<Facts>) -> Result<Vec<Expr>> {
    if factors.iter().filter(|factor| !matches!(factor, Expr::Number(_))).count() < 2 {
        return Ok(factors);
    }
    let all = Standalone::new(Expr::list(factors.clone()), facts.clone());
    let test = TensorTest::of(&all)?;
    let slots: SlotTest = &|head, indices: &[Index]| test.slots(head, indices);
    let mut taken = &names_in(&all.expr) | &names_in(&facts.to_expr());
    let mut names = factors.iter().map(names_in).collect_vec();
    for at in (0..factors.len()).rev() {
        let meets = |name: &Symbol| {
            names.iter().enumerate().any(|(other, names)| other != at && names.contains(name))
        };
        let mut new_names = FxHashMap::default();
        for dummy in Scope::whole(&factors[at], slots).dummies().filter(meets).sorted() {
            let new = fresh_like(dummy, &taken, facts.get(Topic::Bundles, None).is_some());
            taken.insert(new);
            new_names.insert(dummy, new);
        }
        factors[at] = renamed(&factors[at], &new_names, slots);
        names[at] = names_in(&factors[at]);
    }
    Ok(factors)
}

/// A letter for a letter. Otherwise a number is added, which keeps an index in its bundle.
fn fresh_like(dummy: Symbol, taken: &FxHashSet<Symbol>, has_bundles: bool) -> Symbol {
    let stem = dummy.name().trim_end_matches(|c: char| c.is_ascii_digit() || c == '$');
    let letters = ["abcdefhijklmnpqrstuvwxyz", "μνρσαβκλτ"].into_iter();
    let letters =
        letters.filter(|all| !has_bundles && stem.chars().count() == 1 && all.contains(stem));
    let letters = letters.flat_map(str::chars).map(String::from);
    let mut names = letters.chain((1..).map(|n| format!("{stem}{n}"))).map(|it| Symbol::new(&it));
    names.find(|name| !taken.contains(name)).expect("the names are endless")
}

/// Renames the dummies of each product that only sums and products enclose. Others are hidden anyway.
fn renamed(expr: &Expr, new_names: &FxHashMap<Symbol, Symbol>, slots: SlotTest) -> Expr {
    let within = |part: &Expr| with_stack(|| renamed(part, new_names, slots));
    if new_names.is_empty() {
        return expr.clone();
    }
    if expr.head() == Some(Symbol::PLUS) {
        return expr.map_args(within);
    }
    let (scope, mut own) = (Scope::outermost(expr, slots), new_names.clone());
    own.retain(|name, _| scope.names.get(name).is_some_and(|uses| uses.open == 2));
    let expr = expr.rename_open(&own, slots);
    let is_sum = |factor: &Expr| factor.head() == Some(Symbol::PLUS);
    match expr.head() {
        Some(Symbol::TIMES) => expr.map_args(|x| if is_sum(x) { within(x) } else { x.clone() }),
        _ => expr,
    }
}
