//! The doubts that come of using a value later than it was assigned, or a definition not at all.

use super::super::definitions::{Definitions, Spot};
use super::Language;
use crate::expr::{Expr, Symbol};
use crate::text::preamble::{Assigned, Timing};
use crate::vocabulary::{is_geometric, names_a_derivative, sounds_like_a_command};

/// Commands that are not carried out, and whose result a later value would change.
const CALCULUS: [&str; 8] =
    ["D", "Dt", "Integrate", "Limit", "Series", "SeriesCoefficient", "Coefficient", "Solve"];

impl Definitions<'_> {
    /// Says so if the `value` of `name` may have been meant otherwise than it is now taken.
    pub fn check_timing(&mut self, name: Symbol, value: &Assigned, spot: Spot) {
        match &value.timing {
            Timing::Either { .. } if self.program.language == Language::Unknown => {
                if let Some(other) = self.program.outdated.get(&name) {
                    let reading = format!(
                        "`{name} :=` took the value that `{other}` then had, as in Maple; for \
                         Mathematica's meaning, assign `{other}` with `=`"
                    );
                    self.doubt(spot.at, reading);
                }
            }
            Timing::Immediate { conventions, .. }
                if *conventions != self.values.conventions
                    && value.expr.any(&mut |part| part.head().is_some_and(is_geometric)) =>
            {
                let reading = format!(
                    "`{name}` is worked out with the signs and the geometry of this statement, which \
                     have changed since it was assigned"
                );
                self.doubt(spot.at, reading);
            }
            _ => {}
        }
    }

    /// Says so if `call`, to which no definition applies, has a name that is defined with patterns.
    pub fn check_unapplied(&mut self, call: &Expr, Spot { at, preamble, .. }: Spot) {
        let Some(head) = call.head().filter(|_| preamble.has_templates() && !preamble.is_typeset)
        else {
            return;
        };
        let is_defined = |name: &Symbol| preamble.has_template(*name) && !is_geometric(*name);
        let bare = || {
            let name = call.parts()?.1.iter().filter_map(Expr::as_symbol).find(is_defined)?;
            (matches!(head, Symbol::PLUS | Symbol::TIMES) || sounds_like_a_command(head))
                .then_some(name)
        };
        if let Some(name) = Some(head).filter(is_defined).or_else(bare) {
            self.doubt(
                at,
                format!(
                    "the definition of `{name}` is not applied here, since it takes other arguments"
                ),
            );
        }
    }

    /// Says so if a value went into a command of `old` that Mathematica would have carried out first.
    pub fn check_later_values(&mut self, old: &Expr, new: &Expr, at: usize) {
        let replaced = replaced_names(old);
        if !replaced.is_empty() && uses(old, &replaced) != uses(new, &replaced) {
            let reading =
                "`/.` is carried out only now, and later values have changed what its rules match";
            self.doubt(at, reading.into());
        }
        let calls = |expr: &Expr| {
            let mut calls = Vec::new();
            expr.any(&mut |part| {
                let is_calculus = part.head().is_some_and(|head| CALCULUS.contains(&head.name()));
                calls.extend(is_calculus.then(|| part.clone()));
                false
            });
            calls
        };
        let old = calls(old);
        let new: rustc_hash::FxHashSet<_> =
            if old.is_empty() { return } else { calls(new).into_iter().collect() };
        if let Some(head) = old.iter().find(|call| !new.contains(call)).and_then(Expr::head) {
            self.doubt(
                at,
                format!(
                    "`{head}` was not carried out, and later values were put into its arguments"
                ),
            );
        }
    }
}

/// The names on the left sides of the rules that `expr` applies.
fn replaced_names(expr: &Expr) -> Vec<Symbol> {
    let mut names = Vec::new();
    if expr.has_head(Symbol::REPLACE_ALL) || expr.has_head(Symbol::REPLACE_REPEATED) {
        expr.visit(&mut |node| {
            let is_rule = |head: Symbol| {
                matches!(head.name(), "Rule" | "RuleDelayed" | "IndexRule" | "MakeRule")
            };
            let Some((_, args)) = node.head().filter(|&head| is_rule(head)).and(node.parts())
            else {
                return;
            };
            for left in args.iter().take(1).flat_map(|first| first.operands(Symbol::LIST).first()) {
                left.visit(&mut |part| names.extend(part.name_and_arity().map(|(name, _)| name)));
            }
        });
    }
    names.retain(|&name| !name.is_structural() && !names_a_derivative(name));
    names
}

/// How often `expr` has each of the `names`.
fn uses(expr: &Expr, names: &[Symbol]) -> Vec<usize> {
    let mut counts = vec![0; names.len()];
    expr.for_each_name(&mut |name| {
        names.iter().position(|&own| own == name).into_iter().for_each(|at| counts[at] += 1)
    });
    counts
}
