//! `=`, `=.` and the operators that update a name.

use std::sync::Arc;

use super::super::build::Parsed;
use super::super::definitions::{Definitions, Provenance, Spot};
use super::super::{abridged, syntax_error};
use super::{Language, UPDATE, UPDATE_AFTER, null, with_numbers};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::text::preamble::{Assigned, Preamble, Timing};
use crate::vocabulary::{is_geometric, names_a_derivative};

/// Whether `expr` is an assignment, or a list or sequence that ends in one.
pub fn is_assignment(expr: &Expr) -> bool {
    let Some((head, args)) = expr.head().zip(expr.parts()).map(|(head, (_, args))| (head, args))
    else {
        return false;
    };
    with_stack(|| match (head.name(), &args[..]) {
        ("Set" | "Unset" | UPDATE | UPDATE_AFTER, _) => true,
        ("List", [_, ..]) => args.iter().all(is_assignment),
        ("CompoundExpression", [.., last]) => super::is_null(last) || is_assignment(last),
        ("Quiet", [inner]) => is_assignment(inner),
        _ => false,
    })
}

/// The `x` of `x = ...` or `x += ...`.
pub fn assigned_name(expr: &Expr) -> Option<Symbol> {
    let is_set = matches!(expr.head()?.name(), "Set" | UPDATE);
    is_set.then(|| expr.parts()?.1.first()?.as_symbol())?
}

/// The head of `c[1]`, `phi[]` or `T[a,-b]`, which can be told from any other call at a glance.
fn literal_head(call: &Expr) -> Option<Symbol> {
    let is_plain = |arg: &Expr| arg.parts().is_none() || arg.as_index().is_some();
    let args = with_numbers(call.parts()?.1.into_owned());
    let is_label = |head| matches!(head, Symbol::RINV | Symbol::DUAL_RINV);
    call.head().filter(|&head| !is_geometric(head) && !is_label(head) && args.iter().all(is_plain))
}

/// The name that every expression has to which the equation `left = ...` could apply.
fn subject(left: &Expr) -> Option<Symbol> {
    let Some((head, args)) = left.parts() else { return left.as_symbol() };
    match (head.as_derivative(), head.head(), &args[..]) {
        (Some((_, function)), ..) => function.as_symbol(),
        (_, Some(operator), [operand]) => with_stack(|| subject(operand)).or(Some(operator)),
        (_, operator, _) => operator.or(left.head()),
    }
    .filter(|&name| !names_a_derivative(name))
}

impl Definitions<'_> {
    pub fn immediate(&self, value: &Parsed, is_evaluated: bool) -> Arc<Assigned> {
        let evaluated_at = is_evaluated.then_some(self.values.changes + 1);
        Arc::new(Assigned {
            expr: value.expr.clone(),
            depth: value.depth,
            length: self.length(&value.expr),
            statement: self.program.statement,
            timing: Timing::Immediate { evaluated_at, conventions: self.values.conventions },
        })
    }

    /// Gives `name` a value that has been worked out.
    pub(super) fn bind(&mut self, name: Symbol, value: &Parsed) {
        let mut has_itself = false;
        value.expr.for_each_name(&mut |other| has_itself |= other == name);
        let is_itself = value.expr.as_symbol() == Some(name);
        if Preamble::is_setting(name) {
            self.program.settings.push((name, Some(value.expr.clone())));
        }
        let value = (!is_itself).then(|| self.immediate(value, !has_itself));
        self.values.change(name, |binding| (binding.own, binding.caveat) = (value, None));
    }

    fn check_is_reached(&self, spot: Spot) -> Result<()> {
        match spot.is_held {
            true => {
                Err(syntax_error("an assignment within an argument is not carried out", spot.at)
                    .with_help("make it a statement of its own, or write an equation with `==`"))
            }
            false => Ok(()),
        }
    }

    pub(super) fn set(&mut self, target: &Expr, value: &Expr, spot: Spot) -> Result<Parsed> {
        if target.parts().is_some() && target.head() != Some(Symbol::LIST) {
            return self.equate(target, value, spot);
        }
        self.check_is_reached(spot)?;
        self.program.shows(Language::Wolfram);
        let mut result = self.evaluated(value, spot)?;
        // In `x = c[1] = 0` both are 0, while `x = R[a,b] = 0` names an equation.
        if let (Some([inner, _]), Some([.., last])) =
            (value.args_of(Symbol::new("Set")), result.expr.args_of(Symbol::EQUAL))
            && literal_head(inner).is_some()
        {
            result = Parsed::of(last.clone());
        }
        self.distribute(target, &result, spot)?;
        Ok(result)
    }

    /// `{x, y} = {1, 2}` assigns item by item.
    fn distribute(&mut self, target: &Expr, value: &Parsed, spot: Spot) -> Result<()> {
        match (target, target.args_of(Symbol::LIST).zip(value.expr.args_of(Symbol::LIST))) {
            (Expr::Symbol(name), _) => self.bind(*name, value),
            (_, Some((targets, values))) if targets.len() == values.len() => {
                for (target, value) in targets.iter().zip(values) {
                    with_stack(|| self.distribute(target, &Parsed::of(value.clone()), spot))?;
                }
            }
            _ => {
                let target = abridged(&target.to_string());
                return Err(syntax_error(
                    format!("this value cannot be assigned to `{target}`"),
                    spot.at,
                )
                .with_help("give a list of names a list of as many values"));
            }
        }
        Ok(())
    }

    /// `c[1] = 2` holds from now on. Its value is the equation, which is answered if nothing uses it.
    pub(super) fn equate(&mut self, target: &Expr, value: &Expr, spot: Spot) -> Result<Parsed> {
        if target.any(&mut is_typed_pattern) {
            return Err(syntax_error("a pattern with a type is not supported", spot.at)
                .with_help("define it as `f[x_] := ...`"));
        }
        if let Some(head) = target.head().filter(|&head| spot.preamble.has_template(head)) {
            if matches!(spot.provenance, Provenance::Stored(..)) {
                return self.remember(head, target, value, spot);
            }
            if literal_head(target).is_none() && !spot.is_held && !is_geometric(head) {
                return Err(syntax_error(
                    format!("this case of `{head}` cannot be defined"),
                    spot.at,
                )
                .with_help("write an equation with `==`"));
            }
        }
        if target.head().is_some_and(|head| head.name() == "Evaluate") {
            return Err(syntax_error("an assignment to `Evaluate[...]` is not supported", spot.at));
        }
        let was_equating = std::mem::replace(&mut self.program.is_equating, true);
        let is_assigned = !spot.is_held && self.program.language != Language::Maple;
        let left = match literal_head(target) {
            Some(_) if is_assigned => self
                .substitute_in_parts(target, spot)?
                .unwrap_or_else(|| Parsed::of(target.clone())),
            _ => self.evaluated(target, spot)?,
        };
        let right = self.evaluated(value, spot)?;
        self.program.is_equating = was_equating;
        let mut sides = vec![left.clone()];
        sides.extend(right.expr.operands(Symbol::EQUAL).iter().cloned().map(Parsed::of));
        let last = sides.last().expect("there is a left side");
        let shown = abridged(&left.expr.to_string());
        match (literal_head(&left.expr).filter(|_| is_assigned), subject(&left.expr)) {
            _ if self.program.language == Language::Maple || left.expr == last.expr => {}
            (Some(head), _) => {
                let value = self.immediate(last, false);
                self.bind_literal(head, &left.expr, value);
            }
            (None, Some(name)) => {
                let caveat = format!(
                    "`{shown} = ...` is an equation, and is not applied; give it by {}",
                    self.program.speller.option("given", "")
                );
                self.values.change(name, |binding| binding.caveat = Some(caveat.into()));
            }
            (None, None) => {}
        }
        Parsed::call(Parsed::leaf(Symbol::EQUAL), sides, spot.at)
    }

    /// The `f[x] = ...` of `f[x_] := f[x] = ...`.
    fn remember(&mut self, head: Symbol, call: &Expr, value: &Expr, spot: Spot) -> Result<Parsed> {
        let value = self.evaluated(value, spot)?;
        let call =
            self.substitute_in_parts(call, spot)?.map_or_else(|| call.clone(), |own| own.expr);
        if let Some((_, args)) = call.parts() {
            let (args, value) = (with_numbers(args.into_owned()), self.immediate(&value, false));
            self.values.change(head, |binding| binding.literals.insert_mut(args, value));
        }
        Ok(value)
    }

    pub(super) fn bind_literal(&mut self, head: Symbol, call: &Expr, value: Arc<Assigned>) {
        let args =
            with_numbers(call.parts().map(|(_, args)| args.into_owned()).unwrap_or_default());
        let has_names =
            head.name() != "Subscript" && args.iter().any(|arg| arg.as_index().is_some());
        let caveat = has_names.then(|| {
            let shown = abridged(&call.to_string());
            format!("`{shown} = ...` holds for those arguments only; for any, write `{head}[a_, ...] :=`")
        });
        self.values.change(head, |binding| {
            binding.literals.insert_mut(args, value);
            binding.caveat = caveat.map(Into::into).or(binding.caveat.take());
        });
    }

    /// `c[1] := ...`
    pub fn delay_literal(&mut self, target: &Expr, value: Parsed, at: usize) -> Result<()> {
        let has_names =
            target.parts().is_some_and(|(_, args)| args.iter().any(|arg| arg.as_index().is_some()));
        let Some(head) = literal_head(target).filter(|_| !has_names) else {
            return Err(syntax_error("this kind of definition (`:=`) is not supported", at)
                .with_help("write it as `x := ...` or `S[a_,b_] := ...`"));
        };
        let value = self.delayed(value, None);
        self.bind_literal(head, target, value);
        Ok(())
    }

    pub(super) fn unset(&mut self, target: &Expr, spot: Spot) -> Result<Parsed> {
        self.check_is_reached(spot)?;
        match (target, target.parts()) {
            (Expr::Symbol(name), _) => {
                self.program.shows(Language::Wolfram);
                self.program.settings.extend(Preamble::is_setting(*name).then_some((*name, None)));
                self.values.set(*name, None);
            }
            (_, Some((_, items))) if target.head() == Some(Symbol::LIST) => {
                for item in items.iter() {
                    with_stack(|| self.unset(item, spot))?;
                }
            }
            _ => {
                let call = self
                    .substitute_in_parts(target, spot)?
                    .map_or_else(|| target.clone(), |node| node.expr);
                let has_patterns =
                    |head: &Symbol| spot.preamble.templates(*head, 0).next().is_some();
                let Some((head, (_, args))) =
                    literal_head(&call).filter(|head| !has_patterns(head)).zip(call.parts())
                else {
                    return Err(
                        syntax_error("this cannot be unset", spot.at).with_help("use `Clear`")
                    );
                };
                let args = with_numbers(args.into_owned());
                self.values.change(head, |binding| _ = binding.literals.remove_mut(&args));
            }
        }
        Ok(null())
    }

    /// `x += 1`, whose result is the old value if it `is_after`.
    pub(super) fn update(
        &mut self,
        target: &Expr,
        new: &Expr,
        is_after: bool,
        spot: Spot,
    ) -> Result<Parsed> {
        if !target.as_symbol().is_some_and(|name| self.defines(name)) {
            let message = format!("`{}` has no value to change", abridged(&target.to_string()));
            return Err(syntax_error(message, spot.at).with_help("assign one first"));
        }
        let old = is_after.then(|| self.evaluated(target, spot)).transpose()?;
        let new = self.set(target, new, spot)?;
        Ok(old.unwrap_or(new))
    }
}

/// `n_Integer`, which is one name to Maple.
fn is_typed_pattern(part: &Expr) -> bool {
    let kind = part.as_symbol().and_then(|name| name.name().rsplit_once('_'));
    kind.is_some_and(|(_, kind)| {
        "Integer Real Rational Complex Symbol List String Plus Times Power"
            .split(' ')
            .any(|known| known == kind)
    })
}
