//! An expression and the texts of its options, in which a name must mean one thing.

use itertools::Itertools;

use super::Expression;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::text::{expand_templates, spelt_name};
use crate::vocabulary::{Inventory, Usage};

/// The trees of `main` and `others`. The tensors that `main` defines are written out in all.
///
/// A typeset text does not mark its fields, and writes `phi` as `\phi`. So it follows the rest.
pub fn trees<'a>(
    main: &'a Expression,
    others: impl Iterator<Item = &'a Expression>,
) -> Result<Vec<Expr>> {
    let texts = [main].into_iter().chain(others).collect_vec();
    let expanded = texts[1..].iter().map(|other| expand_templates(&other.expr, &main.preamble));
    let trees: Vec<_> = [Ok(main.expr.clone())].into_iter().chain(expanded).try_collect()?;
    if trees.len() == 1 || texts.iter().all(|text| !text.preamble.is_typeset) {
        return Ok(trees);
    }
    let all = Inventory::of(&Expr::list(trees.clone()));
    let followed = |(text, tree): (&&Expression, Expr)| {
        if !text.preamble.is_typeset {
            return tree;
        }
        let own = Inventory::of(&tree);
        let occurs =
            |inventory: &Inventory, name| inventory.mentions.iter().any(|s| s.name == name);
        let mut changes = Vec::new();
        for seen in own
            .mentions
            .iter()
            .filter(|seen| !matches!(seen.within, Expr::Indexed(t) if t.head != seen.name))
        {
            let spelt =
                spelt_name(seen.name).filter(|&name| occurs(&all, name) && !occurs(&own, name));
            let name = spelt.unwrap_or(seen.name);
            let is_field = [name, seen.name].iter().any(|&name| all.has(name, Usage::Tensor(0)))
                && !own.has(seen.name, Usage::Tensor(0));
            if spelt.is_some() || is_field {
                changes.push((seen.name, name, is_field));
            }
        }
        if changes.is_empty() { tree } else { renamed(&tree, &changes) }
    };
    Ok(texts.iter().zip(trees).map(followed).collect())
}

/// Each change has the old name, the new one, and whether it is a field. Indices stay.
fn renamed(expr: &Expr, changes: &[(Symbol, Symbol, bool)]) -> Expr {
    let change = |name: Option<Symbol>| changes.iter().find(|change| Some(change.0) == name);
    let Some((head, args)) = expr.parts() else {
        return match change(expr.as_symbol()) {
            Some(&(_, name, true)) => Expr::call(name, Vec::new()),
            Some(&(_, name, false)) => name.into(),
            None => expr.clone(),
        };
    };
    let head = change(head.as_symbol()).map_or(head.into_owned(), |change| change.1.into());
    let args = match expr {
        Expr::Call(_) => with_stack(|| args.iter().map(|arg| renamed(arg, changes)).collect()),
        _ => args.into_owned(),
    };
    Expr::call_at(head, args, expr.offset())
}
