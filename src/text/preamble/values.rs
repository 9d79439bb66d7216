//! The values that a script has given to names.

use std::sync::Arc;

use rpds::HashTrieMapSync;

use crate::expr::{Expr, Symbol};

#[derive(Debug)]
pub struct Assigned {
    pub expr: Expr,
    /// A bound on the levels below the root of `expr`.
    pub depth: usize,
    /// The length of `expr`, were it written out.
    pub length: usize,
    /// The number of the assignment among the statements, if it is one of its own.
    pub statement: Option<usize>,
    pub timing: Timing,
}

/// Which values the names within an [`Assigned`] take.
#[derive(Debug)]
pub enum Timing {
    /// Those at the assignment, and no later ones, as in Cadabra.
    Frozen,
    /// Those at the assignment, and later ones where there were none: Wolfram's `=`.
    Immediate {
        /// The [`Values::changes`] at which nothing in it has a value.
        evaluated_at: Option<usize>,
        /// The [`Values::conventions`] at the assignment.
        conventions: usize,
    },
    /// Those at each use: Wolfram's `:=`.
    Delayed,
    /// A `:=` in text that may be Maple, where it is immediate.
    Either { written: Arc<Assigned> },
    /// The value is not known, since the assignment was refused.
    Refused,
    /// It is not known since some other statement was refused, which may have defined it.
    Lost,
}

/// All that a script says of one name, but its definitions with patterns.
#[derive(Clone, Debug, Default)]
pub struct NameRecord {
    pub own: Option<Arc<Assigned>>,
    /// The values of `c[1]` and `phi[]`, by their arguments.
    pub literals: HashTrieMapSync<Vec<Expr>, Arc<Assigned>>,
    /// What was said of it and is not applied.
    pub caveat: Option<Arc<str>>,
}

#[derive(Clone, Debug, Default)]
pub struct Values {
    bindings: HashTrieMapSync<Symbol, NameRecord>,
    /// Counts assignments and definitions.
    pub changes: usize,
    /// Counts the changes of a sign or of the geometry.
    pub conventions: usize,
    /// No name in a value has a number, as in `a$12`, from this one up.
    pub unused_number: Option<u128>,
}

impl Values {
    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }

    pub fn binding(&self, name: Symbol) -> Option<&NameRecord> {
        self.bindings.get(&name)
    }

    pub fn own(&self, name: Symbol) -> Option<&Arc<Assigned>> {
        self.binding(name)?.own.as_ref()
    }

    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.bindings.keys().copied()
    }

    pub fn change(&mut self, name: Symbol, change: impl FnOnce(&mut NameRecord)) {
        let mut binding = self.binding(name).cloned().unwrap_or_default();
        change(&mut binding);
        self.changes += 1;
        if binding.own.is_none() && binding.literals.is_empty() && binding.caveat.is_none() {
            self.bindings.remove_mut(&name);
        } else {
            self.bindings.insert_mut(name, binding);
        }
    }

    pub fn set(&mut self, name: Symbol, value: Option<Arc<Assigned>>) {
        self.change(name, |binding| binding.own = value);
    }

    /// Refuses every use of `name` until it is assigned or cleared.
    pub fn lose(&mut self, name: Symbol, timing: Timing) {
        let unknown = Assigned { expr: name.into(), depth: 0, length: 0, statement: None, timing };
        self.set(name, Some(Arc::new(unknown)));
    }
}
