//! Removing `Scalar`, for notations that lack it: each contraction of a term gets its own dummies.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tensor::Slotted;
use crate::declaration::Meaning;
use crate::expr::{Expr, HasIndices, Index, Indexed, Scope, Symbol};
use crate::limits::with_stack;
use crate::vocabulary::{Role, Vocabulary};

/// What becomes of an integer power of a contraction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PowerStyle {
    Keep,
    /// A small positive one becomes a product of copies. Any other keeps its `Scalar`.
    Repeat,
}

const MOST_COPIES: i64 = 12;

/// The letters of dummies. `g` is the metric.
const LETTERS: &[u8] = b"abcdefhijklmnopqrstuvwxyz";

/// Unwraps each `Scalar` that holds a full contraction of tensors.
pub fn unwrap(expr: &Expr, vocabulary: &Vocabulary, powers: PowerStyle) -> Expr {
    let names =
        (0..).map(|number| match (LETTERS[number % LETTERS.len()], number / LETTERS.len()) {
            (letter, 0) => Symbol::letter(letter),
            (letter, round) => Symbol::new(&format!("{}{round}", char::from(letter))),
        });
    let taken = taken_names(expr, vocabulary);
    let supply = &mut names.filter(|name| !taken.contains(name));
    Unwrapper { vocabulary, powers, supply, dummies: Vec::new(), in_use: 0 }.rewrite(expr)
}

/// The names that stay as they are, and so cannot serve as dummies.
fn taken_names(expr: &Expr, vocabulary: &Vocabulary) -> FxHashSet<Symbol> {
    let mut names = FxHashSet::default();
    expr.visit_while(&mut |node| {
        let Some(factors) = contraction(node, vocabulary) else {
            if !matches!(node, Expr::Call(_)) {
                node.for_each_name(&mut |name| names.extend([name]));
            }
            return true;
        };
        names.extend(factors.iter().filter_map(|factor| Some(tensor_of(factor, vocabulary)?.head)));
        false
    });
    names
}

/// The tensor that `factor` is, or is a derivative of.
fn tensor_of<'a>(mut factor: &'a Expr, vocabulary: &Vocabulary) -> Option<Slotted<'a>> {
    while let Some((_, operand)) = derivative(factor, vocabulary) {
        factor = operand;
    }
    Slotted::of(factor, vocabulary)
}

/// The factors within `Scalar[...]`, if all are tensors and each index surely is a dummy.
fn contraction<'a>(expr: &'a Expr, vocabulary: &Vocabulary) -> Option<&'a [Expr]> {
    let inside @ [product] = expr.args_of(Symbol::SCALAR)? else { return None };
    let factors = product.args_of(Symbol::TIMES).unwrap_or(inside);
    let mut doubtful = Vec::new();
    for factor in factors {
        let tensor = tensor_of(factor, vocabulary)?;
        if vocabulary.meaning(tensor.head) == Some(&Meaning::Inert) {
            return None;
        }
        doubtful.extend((!tensor.is_known).then_some((tensor.head, tensor.indices.len())));
    }
    let slots = |head, indices: &[Index]| match doubtful.contains(&(head, indices.len())) {
        true => HasIndices::Perhaps,
        false if head == Symbol::LI => HasIndices::None,
        false => HasIndices::Surely,
    };
    let mut names = Scope::outermost(product, &slots).names.into_iter();
    names
        .all(|(name, uses)| {
            uses.open == 2 && uses.is_index && !vocabulary.other_indices.contains(&name)
        })
        .then_some(factors)
}

/// The operator and the operand of `CD[-a][x]`.
pub fn derivative<'a>(expr: &'a Expr, vocabulary: &Vocabulary) -> Option<(&'a Indexed, &'a Expr)> {
    let Expr::Call(call) = expr else { return None };
    let (Expr::Indexed(operator), [operand]) = (&call.head, &call.args[..]) else { return None };
    let role = vocabulary.role(operator.head, operator.indices().len());
    (role == Some(Role::Derivative)).then_some((operator, operand))
}

struct Unwrapper<'a> {
    vocabulary: &'a Vocabulary,
    powers: PowerStyle,
    supply: &'a mut dyn Iterator<Item = Symbol>,
    dummies: Vec<Symbol>,
    /// How many of `dummies` the enclosing products have used.
    in_use: usize,
}

impl Unwrapper<'_> {
    fn rewrite(&mut self, expr: &Expr) -> Expr {
        let mut factors = Vec::new();
        for factor in expr.operands(Symbol::TIMES) {
            with_stack(|| self.push_factor(factor, &mut factors));
        }
        Expr::product(factors)
    }

    fn push_factor(&mut self, factor: &Expr, factors: &mut Vec<Expr>) {
        let (base, copies) = match factor.args_of(Symbol::POWER) {
            Some([base, Expr::Number(n)])
                if self.powers == PowerStyle::Repeat && n.is_integer() =>
            {
                (base, n.to_i64().filter(|copies| (1..=MOST_COPIES).contains(copies)))
            }
            _ => (factor, Some(1)),
        };
        match (contraction(base, self.vocabulary), copies, factor) {
            (Some(tensors), Some(copies), _) => {
                for _ in 0..copies {
                    let mut renaming = FxHashMap::default();
                    factors.extend(tensors.iter().map(|tensor| self.rename(tensor, &mut renaming)));
                }
            }
            _ if factor.args_of(Symbol::TIMES).is_some() => factors.push(self.rewrite(factor)),
            (None, _, Expr::Call(call)) => {
                // The terms of a sum, like the arguments of any call, may share their dummies.
                let (before, mut most) = (self.in_use, self.in_use);
                let args = call.args.iter().map(|arg| {
                    self.in_use = before;
                    let arg = self.rewrite(arg);
                    most = most.max(self.in_use);
                    arg
                });
                factors.push(Expr::call(call.head.clone(), args.collect()));
                self.in_use = most;
            }
            _ => factors.push(factor.clone()),
        }
    }

    fn rename(&mut self, tensor: &Expr, renaming: &mut FxHashMap<Symbol, Symbol>) -> Expr {
        if let Some(tensor) = Slotted::of(tensor, self.vocabulary) {
            let indices = tensor.indices.iter().map(|index| {
                let name = renaming.entry(index.symbol()).or_insert_with(|| self.fresh());
                Index::new(*name, index.is_lower())
            });
            return tensor.with(tensor.head, indices);
        }
        match tensor {
            Expr::Call(derivative) => with_stack(|| {
                let operator = self.rename(&derivative.head, renaming);
                let operand = derivative.args.iter().map(|arg| self.rename(arg, renaming));
                Expr::call(operator, operand.collect())
            }),
            _ => tensor.clone(),
        }
    }

    fn fresh(&mut self) -> Symbol {
        if self.in_use == self.dummies.len() {
            self.dummies.extend(self.supply.next());
        }
        self.in_use += 1;
        self.dummies[self.in_use - 1]
    }
}
