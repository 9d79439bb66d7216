//! How the definitions and formulas of a text bear on one another.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::statement::Statement;
use super::subjects::{Defined, is_geometric};
use crate::expr::{Expr, Symbol};
use crate::text::Doubt;

#[derive(Default)]
pub struct Outline {
    /// Each definition, with the place of its colon.
    definitions: Vec<(Defined, usize)>,
    /// The colons after what cannot be defined, as in `\nabla_a v_b := ...`
    stray_colons: Vec<usize>,
    has_formula: bool,
    /// The names in the statements so far. Only a text with a colon needs them.
    used: FxHashSet<Symbol>,
    defined: FxHashSet<Symbol>,
    /// Whether a name was used before its definition.
    pub has_late_definition: bool,
}

impl Outline {
    pub fn note_use(&mut self, expr: &Expr) {
        expr.visit(&mut |part| self.used.extend(part.name_and_arity().map(|(name, _)| name)));
    }

    pub fn note_formula(&mut self) {
        self.has_formula = true;
    }

    pub fn note_stray_colon(&mut self, colon: usize) {
        self.stray_colons.push(colon);
    }

    pub fn note_definition(&mut self, defined: Defined, colon: usize) {
        // Before its definition a letter such as `S` is read as curvature, under another name.
        let may_be_used = self.used.contains(&defined.head)
            || !self.used.is_empty() && defined.head.name().len() == 1;
        self.has_late_definition |= self.defined.insert(defined.head) && may_be_used;
        defined.body.iter().for_each(|body| self.note_use(body));
        self.definitions.push((defined, colon));
    }

    /// The first definition of each name comes last, so that it wins.
    pub fn definitions(&self) -> Vec<Defined> {
        self.definitions.iter().rev().map(|(defined, _)| defined.clone()).collect()
    }

    /// If the text has only definitions, the colons of those that no other uses.
    pub fn idle_colons(&self) -> Vec<usize> {
        let unused =
            self.definitions.iter().filter(|(defined, _)| !self.used.contains(&defined.head));
        let colons = unused.map(|(_, colon)| colon).chain(&self.stray_colons).copied();
        colons.filter(|_| !self.has_formula).collect()
    }
}

/// The name that stands alone on one side of `X = ...`, unless the other side is a number.
pub fn label(expr: &Expr) -> Option<Symbol> {
    let [first, .., last] = expr.args_of(Symbol::EQUAL)? else { return None };
    [(first, last), (last, first)].into_iter().find_map(|(side, other)| {
        let is_name = matches!(side, Expr::Symbol(_) | Expr::Indexed(_));
        let (name, _) =
            side.name_and_arity().filter(|&(name, _)| is_name && !is_geometric(name))?;
        other
            .name_and_arity()
            .is_some_and(|(head, _)| head != name || head.is_structural())
            .then_some(name)
    })
}

/// Says so where a formula has a name to which another gives a value by `=`.
pub fn doubt_labels(statements: &mut [Statement]) {
    let labels: FxHashMap<_, _> = (statements.iter().enumerate().rev())
        .filter_map(|(number, statement)| Some((label(statement.expr.as_ref().ok()?)?, number)))
        .collect();
    if labels.is_empty() {
        return;
    }
    for (number, statement) in statements.iter_mut().enumerate() {
        let Ok(expr) = &statement.expr else { continue };
        let (own, mut found) = (label(expr), None);
        expr.visit(&mut |part| {
            let name =
                part.name_and_arity().map(|(name, _)| name).filter(|&name| Some(name) != own);
            found = found.or(name.filter(|name| labels.get(name).is_some_and(|&n| n != number)));
        });
        statement.doubts.extend(found.map(|name| Doubt {
            at: statement.at,
            reading: format!(
                "`{name}` is not replaced by the other side of its equation; `:=` does that"
            ),
        }));
    }
}
