//! One name in several texts: `theta` in an option is the `\theta` of a metric in LaTeX.

use indexmap::IndexSet;

use crate::expr::{Expr, Symbol};
use crate::text::spelt_name;

/// To `tensor/` a bare symbol is a constant, so a coordinate `r` goes there as the field `r$at[]`.
pub const AT: &str = "$at";

/// A name with no context, and with its Greek letter spelt out. `\varphi` is `phi` too, and `b_0` is `b0`.
pub fn plain(name: Symbol) -> String {
    let short = name.short_name().trim_end_matches(AT).replace('_', "");
    let first = short.chars().next().filter(|first| !first.is_ascii());
    match first.and_then(|first| Some((spelt_name(Symbol::new(&first.to_string()))?, first))) {
        Some((spelt, first)) => {
            [spelt.name().trim_start_matches("var"), &short[first.len_utf8()..]].concat()
        }
        None => short,
    }
}

/// The names of the texts so far.
#[derive(Default)]
pub struct Spellings(IndexSet<Symbol>);

impl Spellings {
    pub fn contains(&self, name: Symbol) -> bool {
        self.0.contains(&name)
    }

    /// The known name that `name` spells, if there is just one, and else `name`.
    pub fn resolved(&self, name: Symbol) -> Symbol {
        if self.contains(name) || name.class().is_some() || matches!(name.name(), "E" | "I" | "Pi")
        {
            return name;
        }
        let wanted = plain(name);
        let is_number = |known: Symbol| matches!(known.name(), "E" | "I" | "Pi");
        let mut alike = self.0.iter().filter(|&&known| !is_number(known) && plain(known) == wanted);
        match (alike.next(), alike.next()) {
            (Some(&only), None) => only,
            _ => name,
        }
    }

    /// `text` in the known names. Its other names are known from now on.
    pub fn adopted(&mut self, text: &Expr) -> Expr {
        let mut own = IndexSet::new();
        text.for_each_name(&mut |name| own.extend([name]));
        // Two spellings within one text are two names.
        let changes = own.iter().map(|&name| (name, self.resolved(name)));
        let changes: Vec<_> = changes.filter(|(_, known)| !own.contains(known)).collect();
        own.retain(|name| changes.iter().all(|(old, _)| old != name));
        self.0.extend(own);
        if changes.is_empty() {
            return text.clone();
        }
        text.replace_names(&mut |name| Some(changes.iter().find(|own| own.0 == name)?.1.into()))
    }
}
