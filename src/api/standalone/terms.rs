//! The parts of an expression: its terms, their coefficients, and what of it fits on a screen.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Standalone;
use super::order::default_geometry;
use crate::api::Options;
use crate::api::reading::Reading;
use crate::declaration::Meaning;
use crate::engine::commands::READ;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Binding, Expr, HasIndices, Index, Symbol};
use crate::limits::with_stack;
use crate::tensor::Fields;
use crate::text::preamble::Topic;
use crate::vocabulary::{Role, Vocabulary};

/// Tells the tensors of an expression from its functions, as the engine would.
pub struct TensorTest {
    pub vocabulary: Vocabulary,
    fields: Fields,
}

impl TensorTest {
    pub fn of(standalone: &Standalone) -> Result<Self> {
        let reading = Reading::new(&standalone.expression()?, &READ, &Options::new())?;
        let vocabulary = reading.settings.vocabulary;
        Ok(Self { fields: Fields::of([&reading.expr].into_iter(), &vocabulary)?, vocabulary })
    }

    pub fn slots(&self, head: Symbol, indices: &[Index]) -> HasIndices {
        let (vocabulary, rank) = (&self.vocabulary, indices.len());
        if vocabulary.role(head, rank).is_some()
            || vocabulary.roles(head).contains(&Role::Epsilon)
            || head.is(Symbol::GDELTA)
            || self.fields.ranks(head).contains(&rank)
        {
            HasIndices::Surely
        } else if vocabulary.is_function(head) {
            HasIndices::None
        } else if vocabulary.meaning(head) == Some(&Meaning::Inert)
            || indices.iter().any(|index| index.is_lower())
        {
            HasIndices::Perhaps
        } else {
            HasIndices::None
        }
    }

    /// The number of indices of a tensor, a field or an operator. `None` for any other node.
    fn rank(&self, node: &Expr) -> Option<usize> {
        match node.binding() {
            Binding::Named(head, _) if head.is_invariant() => Some(0),
            Binding::Named(head, args) => {
                let slots = args.iter().filter(|arg| arg.labels().is_none());
                let indices: Vec<_> = slots.map(Expr::as_index).collect::<Option<_>>()?;
                (self.slots(head, &indices) != HasIndices::None).then_some(indices.len())
            }
            _ => node.head().is_some_and(Symbol::is_invariant).then_some(0),
        }
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        !expr.any_node(&mut |node| self.rank(node).is_some())
    }
}

/// The operands of a sum or a product, with those of the sums or products among them.
fn flattened<'a>(expr: &'a Expr, head: Symbol, all: &mut Vec<&'a Expr>) {
    match expr.args_of(head) {
        Some(parts) => with_stack(|| parts.iter().for_each(|part| flattened(part, head, all))),
        None => all.push(expr),
    }
}

impl Standalone {
    fn summands(&self) -> Result<Vec<&Expr>> {
        self.check_is_value()?;
        let mut terms = Vec::new();
        flattened(&self.expr, Symbol::PLUS, &mut terms);
        terms.retain(|term| term.as_integer() != Some(0));
        Ok(terms)
    }

    /// The terms as they stand. Zero has none.
    pub fn terms(&self) -> Result<Vec<Self>> {
        Ok(self.summands()?.into_iter().map(|term| self.with_tree(term.clone())).collect())
    }

    /// Each distinct product of tensors and fields, with the sum of the constants that multiply it.
    pub fn coefficients(&self) -> Result<Vec<(Self, Self)>> {
        let (test, mut sums) = (TensorTest::of(self)?, IndexMap::<_, Vec<_>>::new());
        for term in self.summands()? {
            let mut factors = Vec::new();
            flattened(term, Symbol::TIMES, &mut factors);
            let (constants, rest) = factors.into_iter().cloned().partition(|x| test.is_constant(x));
            sums.entry(Expr::product(rest)).or_default().push(Expr::product(constants));
        }
        let pair = |(rest, constants)| (self.with_tree(rest), self.with_tree(Expr::sum(constants)));
        Ok(sums.into_iter().map(pair).collect())
    }

    /// The items of a list, or the sides of an equation or a rule.
    pub fn parts(&self) -> Option<Vec<Self>> {
        let heads = [Symbol::LIST, Symbol::EQUAL, Symbol::RULE];
        let parts = heads.into_iter().find_map(|head| self.expr.args_of(head))?;
        Some(parts.iter().map(|part| self.with_tree(part.clone())).collect())
    }

    /// Refuses what has no meaning without Invar: a tensor with indices, or a label.
    pub fn check_is_plain(&self) -> Result<()> {
        let test = TensorTest::of(self)?;
        let is_opaque = |node: &Expr| match test.rank(node) {
            Some(0) => node.signature().is_some_and(|(_, arity)| arity > 0),
            rank => rank.is_some(),
        };
        let found = self.expr.find_map(&mut |node| is_opaque(node).then_some(node));
        found.map_or(Ok(()), |tensor| {
            Err(Error::new(ErrorKind::Index, format!("`{tensor}` is a tensor or an invariant"))
                .with_help("take the `coefficients()`, or `evaluate` it on a metric"))
        })
    }

    /// What is declared of it, each as a subject and a value.
    pub fn declarations(&self) -> Vec<(&'static str, String)> {
        let shown = self.facts.iter().filter_map(|(topic, name, value)| {
            let value =
                if let Expr::String(word) = value { word.to_string() } else { value.to_string() };
            let is_shown = topic == Topic::Kind || name.is_none() && topic != Topic::Typeset;
            is_shown.then(|| (name.map_or(topic.name(), Symbol::name), value))
        });
        shown.collect()
    }

    /// A text that two expressions share if they are written alike, and are declared alike as far as
    /// that bears on what is written.
    pub fn identity(&self) -> String {
        let mut identity = self.expr.to_string();
        let mut heads = FxHashSet::default();
        self.expr.visit(&mut |node| heads.extend(node.head().filter(|it| !it.is_structural())));
        if heads.is_empty() {
            return identity;
        }
        let is_idle = |kind: &Expr| matches!(kind, Expr::String(word) if ["constant", "function", "general"].contains(&&**word));
        let has_tensors = once_cell::unsync::Lazy::new(|| {
            !TensorTest::of(self).is_ok_and(|test| test.is_constant(&self.expr))
        });
        for (topic, name, value) in self.facts.iter() {
            let bears = match (topic, name) {
                (Topic::Kind | Topic::Equations, Some(name)) => {
                    heads.contains(&name) && !is_idle(value)
                }
                _ => default_geometry(topic).is_some_and(|usual| usual != *value && *has_tensors),
            };
            if bears {
                identity += &format!("\n{} {value}", name.map_or(topic.name(), Symbol::name));
            }
        }
        identity
    }

    /// About the first `nodes` nodes. The end of a longer sum or list is a count of what is left out.
    pub fn abridged(&self, nodes: usize) -> Self {
        self.with_tree(abridged(&self.expr, nodes))
    }
}

fn abridged(expr: &Expr, nodes: usize) -> Expr {
    if expr.size(nodes + 1) <= nodes {
        return expr.clone();
    }
    let Binding::Terms(head @ (Symbol::PLUS | Symbol::LIST), parts) = expr.binding() else {
        // A numerator and a denominator share the room.
        let is_long = |arg: &&Expr| arg.size(nodes / 4 + 1) > nodes / 4;
        let long = expr.parts().map_or(0, |(_, args)| args.iter().filter(is_long).count());
        return expr.map_args(|arg| abridged(arg, nodes / long.max(1)));
    };
    let (mut shown, mut left) = (Vec::new(), nodes);
    for part in parts {
        let size = part.size(nodes + 1);
        if size > left && !shown.is_empty() {
            break;
        }
        shown.push(with_stack(|| abridged(part, left)));
        left = left.saturating_sub(size);
    }
    let (count, noun) =
        (parts.len() - shown.len(), if head == Symbol::PLUS { "term" } else { "item" });
    let plural = if count == 1 { "" } else { "s" };
    shown
        .extend((count > 0).then(|| Expr::String(format!("({count} more {noun}{plural})").into())));
    Expr::call(head, shown)
}
