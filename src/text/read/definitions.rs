//! Names given a value by `expr = ...`, as in the paper's listings, defined tensors, and `Box`.

use rustc_hash::FxHashMap;

use super::build::Parsed;
use super::dummies::DummySupply;
use super::statement::Statement;
use super::{abridged, syntax_error, templates};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::place::Offset;
use crate::text::preamble::Preamble;
use crate::vocabulary::{curvature_name, names_a_derivative};

/// Definitions that are being expanded within one another.
const MOST_LEVELS: usize = 100;

/// The bytes that names, macros and brackets on indices may add to a text.
pub fn allowance(text: &str) -> usize {
    (1 << 24) + 4 * text.len()
}

pub fn too_much(text: &str, at: usize) -> Error {
    let limit = allowance(text);
    let message = format!("names and abbreviations expand past the limit of {limit} bytes");
    Error::new(ErrorKind::Limit, message).at(Offset::new(at))
}

/// `expr`, which comes from another text, with the tensors that `preamble` defines written out.
pub fn expand_templates(expr: &Expr, preamble: &Preamble) -> Result<Expr> {
    if !preamble.has_templates() {
        return Ok(expr.clone());
    }
    let text = expr.to_string();
    let expanded = Definitions::new(&text).expand(Parsed::of(expr.clone()), 0, preamble);
    expanded.map(|node| node.expr).map_err(Error::unplaced)
}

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
    text: &'a str,
    has_box: bool,
    /// The tensors whose definitions are being expanded, with their ranks.
    expanding: Vec<(Symbol, usize)>,
}

impl<'a> Definitions<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            dummies: DummySupply::new(text),
            by_name: FxHashMap::default(),
            used: Vec::new(),
            first_use: 0,
            added: 0,
            text,
            has_box: text.contains("Box"),
            expanding: Vec::new(),
        }
    }

    pub fn define(&mut self, name: Symbol, value: Option<Parsed>, length: usize, statement: usize) {
        self.by_name.insert(name, Definition { value, length, statement });
    }

    pub fn defines(&self, name: Symbol) -> bool {
        self.by_name.contains_key(&name)
    }

    /// Marks the assignments that were used.
    pub fn marked(self, mut statements: Vec<Option<Statement>>) -> Vec<Statement> {
        for used in self.used {
            statements[used].iter_mut().for_each(|statement| statement.is_used = true);
        }
        statements.into_iter().flatten().collect()
    }

    /// Replaces each defined name in the statement at `at` by its value.
    pub fn expand(&mut self, node: Parsed, at: usize, preamble: &Preamble) -> Result<Parsed> {
        self.first_use = self.used.len();
        if self.by_name.is_empty() && !self.has_box && !preamble.has_templates() {
            return Ok(node);
        }
        let added = self.added;
        self.expanding.clear();
        let expanded =
            self.substitute(&node.expr, at, preamble).inspect_err(|_| self.added = added)?;
        Ok(expanded.unwrap_or(node))
    }

    /// `None` if `expr` holds no defined name.
    fn substitute(
        &mut self,
        expr: &Expr,
        statement: usize,
        preamble: &Preamble,
    ) -> Result<Option<Parsed>> {
        let at = expr.offset().get().unwrap_or(statement);
        let node = self.substitute_in_parts(expr, at, preamble)?;
        let (head, rank) = match node.as_ref().map_or(expr, |node| &node.expr) {
            Expr::Indexed(tensor) => (Some(tensor.head), tensor.indices().len()),
            Expr::Call(call) => (call.head.as_symbol(), call.args.len()),
            _ => (None, 0),
        };
        let args = || {
            node.as_ref().map_or(expr, |node| &node.expr).parts().map(|(_, args)| args.into_owned())
        };
        match head.map(|head| (head, preamble.template(head, rank))) {
            Some((head, Some(template))) => {
                if self.expanding.contains(&(head, rank)) || self.expanding.len() > MOST_LEVELS {
                    return Err(syntax_error(
                        format!("`{head}` is defined in terms of itself"),
                        at,
                    ));
                }
                self.charge(template.length, at)?;
                let value = templates::instance(
                    template,
                    &args().unwrap_or_default(),
                    &mut self.dummies,
                    at,
                )?;
                self.charge(4 * templates::size(&value.expr, allowance(self.text) / 4), at)?;
                self.expanding.push((head, rank));
                let expanded = with_stack(|| self.substitute(&value.expr, at, preamble))?;
                self.expanding.pop();
                Ok(Some(expanded.unwrap_or(value)))
            }
            Some((head, None))
                if self.has_box
                    && rank == 1
                    && head.name() == "Box"
                    && !preamble.declares(head) =>
            {
                let operand = args().unwrap_or_default().remove(0);
                let declared = preamble.metric.as_ref().map(|metric| metric.derivative);
                let name = declared.or_else(|| derivative_in(&operand)).unwrap_or(Symbol::CD);
                let dummy = self.dummies.fresh();
                let derivative = |operand, lower| {
                    let index = Parsed::leaf(Index::new(dummy, lower));
                    Parsed::call(
                        Parsed::call(Parsed::leaf(name), vec![index], at)?,
                        vec![operand],
                        at,
                    )
                };
                [true, false].into_iter().try_fold(Parsed::of(operand), derivative).map(Some)
            }
            _ => Ok(node),
        }
    }

    fn charge(&mut self, bytes: usize, at: usize) -> Result<()> {
        self.added += bytes;
        if self.added > allowance(self.text) { Err(too_much(self.text, at)) } else { Ok(()) }
    }

    fn substitute_in_parts(
        &mut self,
        expr: &Expr,
        at: usize,
        preamble: &Preamble,
    ) -> Result<Option<Parsed>> {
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
        let values: Vec<_> = with_stack(|| {
            parts().map(|part| self.substitute(part, at, preamble)).collect::<Result<_>>()
        })?;
        if values.iter().all(Option::is_none) {
            return Ok(None);
        }
        let unchanged = |part: &Expr| Parsed::of(part.clone());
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
        let (value, length) = (definition.value.clone(), definition.length);
        self.charge(length, at)?;
        let refused = || format!("the assignment to `{}` was refused", abridged(name.name()));
        value.map(Some).ok_or_else(|| syntax_error(refused(), at))
    }
}

/// The derivative that the first curvature tensor or operator in `expr` belongs to.
fn derivative_in(expr: &Expr) -> Option<Symbol> {
    match expr {
        Expr::Indexed(operator) if names_a_derivative(operator.head) => Some(operator.head),
        Expr::Indexed(tensor) => curvature_name(tensor.head)?.1,
        Expr::Call(call) => {
            with_stack(|| [&call.head].into_iter().chain(&call.args).find_map(derivative_in))
        }
        _ => None,
    }
}
