//! Names given a value by `expr = ...`, as in the paper's listings.

use rustc_hash::FxHashMap;

use super::build::Parsed;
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

pub struct Definitions {
    by_name: FxHashMap<Symbol, Definition>,
    /// The assignments whose values have been used, by their number among the statements.
    pub used: Vec<usize>,
    /// The bytes that uses have added so far.
    pub added: usize,
    limit: usize,
}

impl Definitions {
    pub fn new(text: &str) -> Self {
        let limit = ALLOWANCE + 4 * text.len();
        Self { by_name: FxHashMap::default(), used: Vec::new(), added: 0, limit }
    }

    pub fn define(&mut self, name: Symbol, value: Option<Parsed>, length: usize, statement: usize) {
        self.by_name.insert(name, Definition { value, length, statement });
    }

    /// Replaces each defined name in the statement at `at` by its value.
    pub fn expand(&mut self, node: Parsed, at: usize) -> Result<Parsed> {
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
        Parsed::apply(nodes.remove(0), nodes, at).map(Some)
    }

    fn value(&mut self, name: Symbol, at: usize) -> Result<Option<Parsed>> {
        let Some(definition) = self.by_name.get(&name) else { return Ok(None) };
        if self.used.last() != Some(&definition.statement) {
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
