//! Putting the values of names into the parts of an expression, with their dummies kept apart.

use once_cell::unsync::OnceCell;

use super::build::Parsed;
use super::definitions::{Definitions, Provenance, Spot, circular};
use super::script::{self, Language};
use super::{abridged, syntax_error};
use crate::error::Result;
use crate::expr::{Expr, Index, Symbol};
use crate::limits::with_stack;
use crate::text::preamble::{Assigned, Timing};
use crate::vocabulary::{is_geometric, is_wrapper};

impl Definitions<'_> {
    /// Whether `part`, which is the head or an argument of `call`, keeps its name in a stored value.
    ///
    /// After `K = T[a,b] T[-a,-b]; a = 1; T = 2`, the tensor and its dummies in `K` are still meant.
    fn is_shielded(&self, call: &Expr, part: &Expr, is_head: bool, provenance: Provenance) -> bool {
        let (Provenance::Stored(whole, dummies), Some(head)) = (provenance, call.head()) else {
            return false;
        };
        let name = part.as_index().filter(|_| !head.is_structural()).map(Index::symbol);
        let Some((name, value)) = name.and_then(|name| Some((name, self.values.own(name)?))) else {
            return false;
        };
        let is_dummy = |arg: &Expr| {
            let dummies = dummies.get_or_init(|| self.dummies.dummies_of(whole, &|_, _| false));
            arg.as_index().is_some_and(|index| dummies.contains(&index.symbol()))
        };
        let is_tensor = || {
            is_geometric(head) || call.parts().is_some_and(|(_, args)| args.iter().any(is_dummy))
        };
        match is_head {
            true => {
                self.open_names.contains(&name)
                    || value.expr.as_symbol().is_none()
                        && (is_tensor() || !may_be_head(&value.expr))
            }
            false => {
                self.dummies.may_have_indices(head)
                    && (self.open_names.contains(&name) && is_tensor() || is_dummy(part))
            }
        }
    }

    pub fn substitute_in_parts(&mut self, expr: &Expr, spot: Spot) -> Result<Option<Parsed>> {
        if let Expr::Indexed(tensor) = expr {
            let indices = tensor.indices().iter().map(|index| index.symbol());
            if !indices.chain([tensor.head]).any(|name| self.defines(name)) {
                return Ok(None);
            }
        }
        let Some((head, args)) = expr.parts() else { return Ok(None) };
        let parts = || std::iter::once(&*head).chain(args.iter());
        let name = head.as_symbol();
        let is_open = matches!(name, Some(Symbol::PLUS | Symbol::TIMES | Symbol::LIST))
            || name.is_some_and(|name| is_wrapper(name) || name.name() == "RiemannSimplify");
        let inner = Spot { is_held: spot.is_held || !is_open, ..spot };
        let mut value = |(place, part): (usize, &Expr)| match part {
            _ if self.is_shielded(expr, part, place == 0, spot.provenance) => Ok(None),
            // The caveat of a head waits until no definition is found for the call.
            Expr::Symbol(name) if place == 0 && !self.defines(*name) => Ok(None),
            _ => self.substitute(part, inner),
        };
        let values: Vec<_> =
            with_stack(|| parts().enumerate().map(&mut value).collect::<Result<_>>())?;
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
                if part.as_symbol().is_some()
                    || part.args_of(Symbol::TIMES).is_some()
                    || self.is_stored_value(part)
                {
                    node.expr = self.dummies.renamed(&node.expr);
                }
            }
        }
        let node = Parsed::apply(nodes.remove(0), nodes, spot.at)?;
        Ok(Some(script::with_numbers_added(node)))
    }

    /// Whether the call `part` stands for a value, as `%` and `c[1]` do.
    fn is_stored_value(&self, part: &Expr) -> bool {
        part.head().is_some_and(|head| {
            script::takes_no_indices(head)
                || self.values.binding(head).is_some_and(|own| !own.literals.is_empty())
        })
    }

    pub fn value(&mut self, name: Symbol, spot: Spot) -> Result<Option<Parsed>> {
        self.tell_caveat(name, spot.at);
        let Some(value) = self.values.own(name).cloned() else { return Ok(None) };
        let shown = abridged(name.name());
        let refusal = match value.timing {
            Timing::Refused => format!("the assignment to `{shown}` was refused"),
            Timing::Lost => format!("a statement that may define `{shown}` was refused"),
            // In `L = R[] - 2 L; L`, the inner `L` can only be a constant.
            Timing::Immediate { .. }
                if self.open_names.contains(&name) && self.program.may_recur =>
            {
                self.doubt(spot.at, format!("`{shown}` is a constant within its own value"));
                return Ok(None);
            }
            _ if self.open_names.contains(&name) => return Err(circular(name, spot.at)),
            _ => {
                self.program.note_taken(name);
                self.check_timing(name, &value, spot);
                let outer = self.program.may_recur;
                self.program.may_recur = matches!(spot.provenance, Provenance::Statement)
                    && self.program.statement.is_none()
                    && !spot.preamble.has_templates();
                self.open_names.insert(name);
                let result = self.used_value(&value, spot);
                self.open_names.remove(&name);
                self.program.may_recur = outer;
                return result.map(Some).inspect_err(|_| self.program.implicate(name, &value.expr));
            }
        };
        Err(syntax_error(refusal, spot.at))
    }

    /// What `value` stands for now.
    pub fn used_value(&mut self, value: &Assigned, spot: Spot) -> Result<Parsed> {
        if let Some(statement) = value.statement.filter(|&own| Some(own) != self.program.statement)
            && self.used[self.first_use..].last() != Some(&statement)
        {
            self.used.push(statement);
        }
        let (value, is_evaluated) = match &value.timing {
            Timing::Either { written, .. } if self.program.language == Language::Wolfram => {
                (&**written, false)
            }
            Timing::Immediate { evaluated_at, .. } => {
                (value, *evaluated_at == Some(self.values.changes))
            }
            timing => (value, matches!(timing, Timing::Frozen)),
        };
        self.charge(value.length, spot.at)?;
        let dummies = OnceCell::new();
        let stored = Spot { provenance: Provenance::Stored(&value.expr, &dummies), ..spot };
        let new =
            if is_evaluated { None } else { with_stack(|| self.substitute(&value.expr, stored))? };
        if let (Some(new), Timing::Immediate { .. }) = (&new, &value.timing) {
            self.check_later_values(&value.expr, &new.expr, spot.at);
        }
        Ok(new.unwrap_or_else(|| Parsed { expr: value.expr.clone(), depth: value.depth }))
    }
}

/// `CD[-a]` may be a head, but not `2`, `x + 1` or `phi[]`.
fn may_be_head(value: &Expr) -> bool {
    value.parts().is_some_and(|(_, args)| !args.is_empty())
        && value.head().is_none_or(|head| !head.is_structural())
}
