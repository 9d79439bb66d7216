//! The result: a scalar, the components of a tensor, or what is left of an equation.

use std::rc::Rc;

use itertools::Itertools;

use super::Evaluator;
use super::network::heights;
use super::symmetry::is_first;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::metric::array::{Array, Component, report};
use crate::metric::ring::{Quantity, past_limit};
use crate::notice::Notice;

/// The nodes of all the values in one result, and the components of an array that is written whole.
const NODES: usize = 4_000_000;
const COMPONENTS: usize = 1_000_000;

impl Evaluator<'_, '_> {
    /// Maps over lists and rules. With `as_arrays` a tensor is a nested list of all its components.
    pub fn answer(&mut self, expr: &Expr, as_arrays: bool) -> Result<Expr> {
        let mut each = |item| with_stack(|| self.answer(item, as_arrays));
        match (expr.head(), expr) {
            (Some(Symbol::LIST), Expr::Call(call)) => {
                Ok(Expr::list(call.args.iter().map(each).try_collect()?))
            }
            (Some(Symbol::RULE), Expr::Call(call)) if call.args.len() == 2 => {
                let is_name = call.args[0].parts().is_none();
                let name = if is_name { call.args[0].clone() } else { each(&call.args[0])? };
                Ok(Expr::call(Symbol::RULE, vec![name, each(&call.args[1])?]))
            }
            _ => self
                .of_sides(expr.operands(Symbol::EQUAL), as_arrays)
                .map_err(|error| error.or_at(expr.offset())),
        }
    }

    /// One side is an expression, and more are an equation.
    fn of_sides(&mut self, sides: &[Expr], as_arrays: bool) -> Result<Expr> {
        let values: Vec<_> = sides.iter().map(|side| self.value(side)).try_collect()?;
        let (free, arrays) = self.aligned(&values, "sides of an equation")?;
        let lower = heights(&free)?;
        let generic: Vec<_> = arrays
            .iter()
            .map(|own| self.spacetime.with_heights(self.ring, own, &lower))
            .try_collect()?;
        let point = &self.scene.point;
        let at_point = |own: &Rc<Array>| {
            own.mapped(self.ring, "putting in values", |ring, x| point.value(ring, x))
        };
        let arrays: Vec<_> = generic.iter().map(at_point).try_collect()?;

        // The components that are not zero, or in which the sides differ.
        let (mut shown, zero) = (Vec::new(), self.ring.number(0));
        for at in
            arrays.iter().flat_map(|own| own.entries.iter().map(|(at, _)| *at)).sorted().dedup()
        {
            let own = arrays.iter().map(|own| own.get(at).unwrap_or(&zero)).collect_vec();
            let rests: Vec<_> = match own[..] {
                [only] => vec![only.clone()],
                _ => own
                    .iter()
                    .tuple_windows()
                    .map(|(a, b)| self.ring.difference(a, b))
                    .try_collect()?,
            };
            if let Some(rest) = rests.iter().find(|rest| !rest.is_zero()) {
                self.doubt(rest)?;
                shown.push(at);
            }
        }
        let whole = |sides: Vec<Expr>| {
            <[Expr; 1]>::try_from(sides)
                .map_or_else(|all| Expr::call(Symbol::EQUAL, all), |[only]| only)
        };
        let mut nodes = 0;
        if shown.is_empty() && sides.len() != 1 {
            return Ok(Symbol::new("True").into());
        } else if as_arrays || free.is_empty() {
            if !free.is_empty() {
                self.scene.rely_on_order();
            }
            if self.spacetime.dimension().saturating_pow(free.len() as u32) > COMPONENTS {
                return Err(past_limit(format!("{COMPONENTS} components in an array")));
            }
            let nested =
                arrays.iter().map(|own| self.nested(own, Component::default(), 0, &mut nodes));
            return Ok(whole(nested.try_collect()?));
        } else if shown.is_empty() {
            return Ok(0.into());
        }
        let symmetries =
            self.symmetries(sides, &free, &generic.iter().map(|own| &**own).collect_vec())?;
        let mut rules = Vec::new();
        for (done, &at) in shown.iter().enumerate().filter(|(_, at)| is_first(**at, &symmetries)) {
            report(self.ring, "writing components", done, shown.len());
            let coordinates = (0..free.len())
                .map(|slot| self.spacetime.coordinates[at.get(slot)].clone())
                .collect();
            let values =
                arrays.iter().map(|own| self.written(own, at, &mut nodes)).try_collect()?;
            rules.push(Expr::call(Symbol::RULE, vec![Expr::list(coordinates), whole(values)]));
        }
        Ok(Expr::list(rules))
    }

    fn doubt(&mut self, value: &Quantity) -> Result<()> {
        if !self.scene.notices.contains(Notice::ZeroNotDecided)
            && let Some(part) = self.ring.doubtful_part(value)?
        {
            self.scene.notices.add(Notice::ZeroNotDecided, Some(&part));
        }
        Ok(())
    }

    /// `nodes` counts those that were written so far.
    fn written(&mut self, array: &Array, at: Component, nodes: &mut usize) -> Result<Expr> {
        let expr = array.get(at).map_or(Ok(0.into()), |value| self.ring.write(value))?;
        *nodes += expr.size(NODES);
        if *nodes > NODES {
            Err(past_limit(format!("{NODES} nodes in a result")))
        } else {
            Ok(expr)
        }
    }

    fn nested(
        &mut self,
        array: &Array,
        at: Component,
        slot: usize,
        nodes: &mut usize,
    ) -> Result<Expr> {
        if slot == array.rank() {
            return self.written(array, at, nodes);
        }
        let items = (0..self.spacetime.dimension())
            .map(|own| self.nested(array, at.with(slot, own), slot + 1, nodes));
        Ok(Expr::list(items.try_collect()?))
    }
}
