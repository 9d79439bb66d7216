//! New dummies for an assigned value that becomes a factor, so that they meet no other index.

use once_cell::unsync::OnceCell;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{name, script};
use crate::expr::{Expr, HasIndices, Index, Scope, Symbol};
use crate::vocabulary::{Vocabulary, curvature_name, is_wolfram_function, is_wrapper};

/// Makes names such as `a$1`, as xTensor does, which the text does not have.
pub struct DummySupply<'a> {
    text: &'a str,
    unused_number: Option<u128>,
    /// The heads that are declared or defined as functions.
    pub functions: FxHashSet<Symbol>,
    /// The heads that the text declares as tensors, or gives a lower index.
    tensors: OnceCell<FxHashSet<&'a str>>,
}

impl<'a> DummySupply<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            unused_number: None,
            functions: FxHashSet::default(),
            tensors: OnceCell::new(),
        }
    }

    pub fn renamed(&mut self, value: &Expr) -> Expr {
        let mut uses = Scope::outermost(value, &slots_by_name).names;
        uses.retain(|_, uses| uses.open == 2 && uses.is_index);
        self.for_each_argument(value, |name| _ = uses.remove(&name));
        if uses.is_empty() {
            return value.clone();
        }
        value.rename_open(&self.new_names(uses.into_keys().collect()), &slots_by_name)
    }

    pub fn may_have_indices(&self, head: Symbol) -> bool {
        has_slots(head) && !self.functions.contains(&head)
    }

    /// Visits the `x` of `V[-x]`, where `V` is a function.
    fn for_each_argument(&self, expr: &Expr, mut visit: impl FnMut(Symbol)) {
        if self.functions.is_empty() {
            return;
        }
        expr.visit(&mut |node| {
            if node.head().is_some_and(|head| self.functions.contains(&head) && has_slots(head))
                && let Some((_, args)) = node.parts()
            {
                args.iter().filter_map(Expr::as_index).for_each(|index| visit(index.symbol()));
            }
        });
    }

    /// Whether `body` takes each of its `parameters` for a number, as `x^2` and `Sin[x]` do.
    pub fn is_function(&self, body: &Expr, parameters: &[Index]) -> bool {
        parameters.iter().all(|parameter| {
            let is_parameter =
                |arg: &Expr| arg.as_index().map(Index::symbol) == Some(parameter.symbol());
            let takes_numbers = |head: Symbol| head != Symbol::LIST && !self.may_have_indices(head);
            let mut computes = |part: &Expr| {
                part.as_index().is_none()
                    && part.head().is_some_and(takes_numbers)
                    && part.parts().is_some_and(|(_, args)| args.iter().any(is_parameter))
            };
            is_parameter(body) || body.any(&mut computes)
        })
    }

    /// The dummies of `body`, with those that sums and powers hide.
    ///
    /// The `t` of `V[t] a[t]` is none, unless the text or `is_tensor` shows a head to be a tensor.
    pub fn dummies_of(
        &self,
        body: &Expr,
        is_tensor: &dyn Fn(Symbol, &[Index]) -> bool,
    ) -> FxHashSet<Symbol> {
        let is_tensor = |head: Symbol, indices: &[Index]| {
            is_tensor(head, indices)
                || self.tensors.get_or_init(|| shown_tensors(self.text)).contains(head.name())
        };
        let slots = |head, indices: &[Index]| match slots_by_name(head, indices) {
            HasIndices::Perhaps if !indices.is_empty() && is_tensor(head, indices) => {
                HasIndices::Surely
            }
            slots => slots,
        };
        let mut dummies: FxHashSet<_> = Scope::whole(body, &slots).dummies().collect();
        self.for_each_argument(body, |name| _ = dummies.remove(&name));
        dummies
    }

    /// Renames all the dummies of a definition, which an argument could meet.
    pub fn renamed_throughout(
        &mut self,
        body: &Expr,
        parameters: &[Index],
        is_tensor: &dyn Fn(Symbol, &[Index]) -> bool,
    ) -> Expr {
        let mut dummies = self.dummies_of(body, is_tensor);
        parameters.iter().for_each(|parameter| _ = dummies.remove(&parameter.symbol()));
        let names = self.new_names(dummies.into_iter().collect());
        replace_indices(body, &|old| Some(Index::new(*names.get(&old.symbol())?, old.is_lower())))
    }

    /// Makes no name with a number below `unused`, which another text has given.
    pub fn skip_to(&mut self, unused: Option<u128>) {
        self.unused_number = unused.max(Some(self.next_number()));
    }

    pub fn fresh(&mut self) -> Symbol {
        self.fresh_like(Symbol::letter(b'a'))
    }

    pub fn fresh_like(&mut self, stem: Symbol) -> Symbol {
        self.new_names(vec![stem])[&stem]
    }

    fn new_names(&mut self, mut dummies: Vec<Symbol>) -> FxHashMap<Symbol, Symbol> {
        let number = self.next_number();
        let stem = |name: Symbol| {
            let parts = name.name().rsplit_once('$').filter(|(_, n)| n.parse::<u64>().is_ok());
            parts.map_or(name.name(), |(stem, _)| stem)
        };
        dummies.sort();
        self.unused_number = Some(number + dummies.len() as u128);
        let names = dummies.into_iter().zip(number..);
        names.map(|(name, n)| (name, Symbol::new(&format!("{}${n}", stem(name))))).collect()
    }

    pub fn next_number(&self) -> u128 {
        self.unused_number.unwrap_or_else(|| {
            let numbers = self.text.split('$').skip(1).filter_map(|rest| {
                rest[..rest.bytes().take_while(u8::is_ascii_digit).count()].parse::<u64>().ok()
            });
            numbers.max().map_or(1, |largest| u128::from(largest) + 1)
        })
    }
}

fn has_slots(head: Symbol) -> bool {
    !head.is_structural()
        && !is_wolfram_function(head)
        && !is_wrapper(head)
        && !script::takes_no_indices(head)
}

/// What the name of a head shows, before any declaration is known.
fn slots_by_name(head: Symbol, _: &[Index]) -> HasIndices {
    match has_slots(head) {
        false => HasIndices::None,
        true if Vocabulary::is_papers(head) || curvature_name(head).is_some() => HasIndices::Surely,
        true => HasIndices::Perhaps,
    }
}

/// The `T` of each `DefTensor[T[`, and of each `T[a,-b]`.
fn shown_tensors(text: &str) -> FxHashSet<&str> {
    let pieces = || text.split('[');
    let shown = pieces().zip(pieces().skip(1)).filter_map(|(before, after)| {
        let head = before.rsplit(|c: char| !c.is_alphanumeric() && c != '$').next()?;
        let first = after.trim_start_matches([' ', '{']);
        let mut slots = after.split(']').next()?.split(',').map(str::trim);
        match head {
            "DefTensor" => Some(&first[..name::length(first)]),
            _ => slots
                .any(|slot| slot.strip_prefix('-').is_some_and(|i| name::length(i) == i.len()))
                .then_some(head),
        }
    });
    shown.collect()
}

/// The names that stand in just one slot of each term.
pub fn free_names(expr: &Expr) -> Vec<Symbol> {
    Scope::outermost(expr, &slots_by_name).free().map(Index::symbol).collect()
}

/// `expr` with other indices in some of its slots. A name elsewhere is a constant, and stays.
pub fn replace_indices(expr: &Expr, new: &dyn Fn(Index) -> Option<Index>) -> Expr {
    let has_slots = |head| has_slots(head) || head == Symbol::LIST;
    expr.map_indices_of(&has_slots, &mut |index| new(index).unwrap_or(index))
}
