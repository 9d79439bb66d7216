//! Dummies as a paper names them: beside free indices, from their alphabet, and anew in each term.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tensor::Slotted;
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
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
    fn visit(&mut self, expr: &Expr, vocabulary: &Vocabulary) {
        if let Some(tensor) = Slotted::of(expr, vocabulary) {
            let slot = |index: &Index| (index.symbol(), tensor.is_known || index.is_lower());
            self.slots.extend(tensor.indices.iter().map(slot));
            self.others.insert(tensor.head);
        } else if let Some((head, args)) = expr.parts() {
            with_stack(|| {
                [&*head].into_iter().chain(&*args).for_each(|x| self.visit(x, vocabulary))
            });
        } else {
            self.others.extend(expr.as_symbol());
        }
    }
}

pub fn renamed(expr: &Expr, vocabulary: &Vocabulary) -> Expr {
    for head in [Symbol::PLUS, Symbol::LIST, Symbol::EQUAL] {
        if let Some(parts) = expr.args_of(head) {
            let parts = with_stack(|| parts.iter().map(|part| renamed(part, vocabulary)).collect());
            return Expr::call(head, parts);
        }
    }
    let mut uses = NameUses::default();
    uses.visit(expr, vocabulary);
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
