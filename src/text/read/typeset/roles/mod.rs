//! The role of each name in a typeset text. `docs/names.md` states the rules.
//!
//! The grammar finds a name with its scripts and brackets, and asks here what they are. A
//! declaration decides first, then what the whole text shows, then the letter's usual meaning, and
//! last a default. Each answer is kept as a ruling, which the engine follows.

mod exponent;
mod label;
mod letter;
mod parentheses;
mod term;

pub use parentheses::Contents;

use super::scanner::Scanner;
use crate::expr::Symbol;
use crate::text::{NameRole, Reason, spelt_name};

impl Scanner<'_> {
    /// Whether an option or the text declares this role. An option may spell `\phi` as `phi`.
    pub fn is_declared(&self, name: Symbol, role: NameRole) -> bool {
        let roles = &self.hints.roles;
        let has = |name| roles.contains(&(name, role));
        !roles.is_empty() && (has(name) || spelt_name(name).is_some_and(has))
    }

    /// Keeps the role of `name`, and the best of its reasons.
    pub fn rule(&mut self, name: Symbol, role: NameRole, reason: Reason) {
        let reason = if self.is_declared(name, role) { Reason::Declared } else { reason };
        let known = self.evidence.rulings.entry((name, role)).or_insert(reason);
        if reason == Reason::Declared || *known == Reason::Default && reason != Reason::Usual {
            *known = reason;
        }
    }
}
