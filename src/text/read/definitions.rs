//! Names given a value by `expr = ...`, as in the paper's listings.

use rustc_hash::FxHashMap;

use super::build::Parsed;
use super::dummies::DummySupply;
use super::{abridged, syntax_error};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::place::Offset;

/// The bytes that uses of names may add to a text, beyond a few times its own length.
const ALLOWANCE: usize = 1 << 24;

struct Definition {
    /// `None` if the assignment was refused.
    value: Option<Parsed>,
    /// The length of the value, were it written out.
    length: usize,
    statement: usize,
}

pub struct Definitions<'a> {
    dummies: DummySupply<'a>,
    by_name: FxHashMap<Symbol, Definition>,
    /// The assignments whose values have been used, by their number among the statements.
    pub used: Vec<usize>,
    /// Where the uses of the last statement start in `used`.
    first_use: usize,
    /// The bytes that uses have added so far.
    pub added: usize,
    limit: usize,
}

impl<'a> Definitions<'a> {
    pub fn new(text: &'a str) -> Self {
        let limit = ALLOWANCE + 4 * text.len();
        Self {
            dummies: DummySupply::new(text),
            by_name: FxHashMap::default(),
            used: Vec::new(),
            first_use: 0,
            added: 0,
            limit,
        }
    }

    pub fn define(&mut self, name: Symbol, value: Option<Parsed>, length: usize, statement: usize) {
        self.by_name.insert(name, Definition { value, length, statement });
    }

    pub fn defines(&self, name: Symbol) -> bool {
        self.by_name.contains_key(&name)
    }

    /// Replaces each defined name in the statement at `at` by its value.
    pub fn expand(&mut self, node: Parsed, at: usize) -> Result<Parsed> {
        self.first_use = self.used.len();
        if self.by_name.is_empty() {
            return Ok(node);
        }
        let added = self.added;
        let expanded = self.substitute(&node.expr, at).inspect_err(|_| self.added = added)?;
        Ok(expanded.unwrap_or(node))
    }

    /// `None` if `expr` holds no defined name.
    fn substitute(&mut self, expr: &Expr, statement: usize) -> Result<Option<Parsed>> {
        let at = expr.offset().get().unwrap_or(statement);
        match expr {
            Expr::Symbol(name) => return self.value(*name, at),
            Expr::Indexed(tensor) => {
                let indices = tensor.indices().iter().map(|index| index.symbol());
                if !indices.chain([tensor.head]).any(|name| self.by_name.contains_key(&name)) {
                    return Ok(None);
                }
            }
            _ => {}
        }
        let Some((head, args)) = expr.parts() else { return Ok(None) };
        let parts = || std::iter::once(&*head).chain(args.iter());
        let values: Vec<_> =
            with_stack(|| parts().map(|part| self.substitute(part, at)).collect::<Result<_>>())?;
        if values.iter().all(Option::is_none) {
            return Ok(None);
        }
        let unchanged = |part: &Expr| Parsed { expr: part.clone(), depth: depth(part) };
        let mut nodes: Vec<_> =
            parts().zip(values).map(|(part, new)| new.unwrap_or_else(|| unchanged(part))).collect();
        let is_product = matches!(*head, Expr::Symbol(Symbol::TIMES) | Expr::Indexed(_));
        let is_compound = |node: &&Parsed| matches!(node.expr, Expr::Indexed(_) | Expr::Call(_));
        if is_product && nodes.iter().filter(is_compound).count() > 1 {
            // In `2 x` the value of `x` is still a factor of what holds the product.
            for (part, node) in parts().zip(&mut nodes).filter(|(part, node)| **part != node.expr) {
                if part.as_symbol().is_some() || part.args_of(Symbol::TIMES).is_some() {
                    node.expr = self.dummies.renamed(&node.expr);
                }
            }
        }
        Parsed::apply(nodes.remove(0), nodes, at).map(Some)
    }

    fn value(&mut self, name: Symbol, at: usize) -> Result<Option<Parsed>> {
        let Some(definition) = self.by_name.get(&name) else { return Ok(None) };
        if self.used[self.first_use..].last() != Some(&definition.statement) {
            self.used.push(definition.statement);
        }
        self.added += definition.length;
        if self.added > self.limit {
            let message = format!("assigned names expand past the limit of {} bytes", self.limit);
            return Err(Error::new(ErrorKind::Limit, message).at(Offset::new(at)));
        }
        let refused = || format!("the assignment to `{}` was refused", abridged(name.name()));
        definition.value.clone().map(Some).ok_or_else(|| syntax_error(refused(), at))
    }
}

fn depth(expr: &Expr) -> usize {
    let Expr::Call(call) = expr else { return 0 };
    1 + with_stack(|| call.args.iter().map(depth).fold(depth(&call.head), usize::max))
}
