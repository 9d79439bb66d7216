//! Dummies as a paper names them: beside free indices, from their alphabet, and anew in each term.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tensor::Slotted;
use crate::expr::{Binding, Expr, Index, Symbol};
use crate::text::read::{free_names, replace_indices};
use crate::vocabulary::Vocabulary;

const GREEK: &str = "αβγδρσκλμντξζηθω";
const LATIN: &str = "abcdefhijklmnopqrsuvw";

#[derive(Default)]
struct NameUses {
    /// The names in slots, in order, each with whether it is surely an index.
    slots: Vec<(Symbol, bool)>,
    others: FxHashSet<Symbol>,
}

impl NameUses {
    fn of(expr: &Expr, vocabulary: &Vocabulary) -> Self {
        let mut uses = Self::default();
        expr.visit_while(&mut |node| {
            let Some(tensor) = Slotted::of(node, vocabulary) else {
                if !matches!(node, Expr::Call(_)) {
                    node.for_each_name(&mut |name| uses.others.extend([name]));
                }
                return true;
            };
            let slot = |index: &Index| (index.symbol(), tensor.is_known || index.is_lower());
            uses.slots.extend(tensor.indices.iter().map(slot));
            uses.others.insert(tensor.head);
            false
        });
        uses
    }
}

pub fn renamed(expr: &Expr, vocabulary: &Vocabulary) -> Expr {
    if let Binding::Terms(..) = expr.binding() {
        return expr.map_args(|term| renamed(term, vocabulary));
    }
    let uses = NameUses::of(expr, vocabulary);
    let indices: FxHashSet<_> =
        uses.slots.iter().filter(|slot| slot.1).map(|slot| slot.0).collect();
    let counts = uses.slots.iter().map(|slot| slot.0).counts();
    let free = free_names(expr).into_iter().filter(|name| indices.contains(name)).collect_vec();
    if free.is_empty() || !vocabulary.other_indices.is_empty() {
        return expr.clone();
    }
    let is_dummy = |name: &Symbol| {
        indices.contains(name)
            && counts[name] == 2
            && !free.contains(name)
            && !uses.others.contains(name)
    };
    let is_greek = free.iter().all(|name| name.name().starts_with(|c| ('α'..='ω').contains(&c)));
    let letters = if is_greek { GREEK } else { LATIN }.chars().map(|c| Symbol::new(&c.to_string()));
    let is_unused =
        |name: &Symbol| is_dummy(name) || !counts.contains_key(name) && !uses.others.contains(name);
    let letters = letters.filter(is_unused).collect_vec();
    let dummies = uses.slots.iter().map(|slot| slot.0).unique().filter(is_dummy).collect_vec();
    if dummies.len() > letters.len() {
        return expr.clone();
    }
    let names: FxHashMap<_, _> = dummies.into_iter().zip(letters).collect();
    replace_indices(expr, &|old| Some(Index::new(*names.get(&old.symbol())?, old.is_lower())))
}
