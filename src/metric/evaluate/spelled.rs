//! What only `tensor/` knows: labels, variations, Lie derivatives and other operators. It writes
//! them out in plain tensors, and those are evaluated.

use itertools::Itertools;

use super::network::Valued;
use super::{Evaluator, cannot_evaluate, indices};
use crate::declaration::{Kind, Meaning};
use crate::error::{Error, Result};
use crate::expr::{Expr, HasIndices, Index, Scope, Symbol};
use crate::limits::with_stack;
use crate::metric::spelling::AT;
use crate::metric::values::has_operand;
use crate::notice::Notice;
use crate::settings::{Level, Output, Settings};
use crate::tensor::in_plain_tensors;
use crate::vocabulary::{Role, is_operator, names_a_command};

/// The `r` of `r$at`.
pub fn unbracketed(name: Symbol) -> Option<Symbol> {
    name.name().strip_suffix(AT).map(Symbol::new)
}

/// Whether the names in `expr` are its own, as in a rule with patterns or a call on another metric.
fn binds_names(expr: &Expr) -> bool {
    match expr.head().map_or("", Symbol::short_name) {
        "RiemannEvaluate" | "PetrovClass" => true,
        "Rule" | "RuleDelayed" => expr.has_head(Symbol::new("Pattern")),
        _ => false,
    }
}

impl Evaluator<'_, '_> {
    /// Whether `name[args]` acts on its arguments otherwise than a function does.
    pub(super) fn is_operator(&self, name: Symbol, args: &[Expr]) -> bool {
        match self.vocabulary.meaning(name) {
            _ if self.scene.names.defines_function(name)
                || self.scene.functions.contains(&name) =>
            {
                false
            }
            Some(meaning) => *meaning == Meaning::Inert,
            None if name.is(Symbol::GDELTA) => true,
            None if name.system_name() == "D" => false,
            None => indices(args).is_none() && (is_operator(name) || names_a_command(name)),
        }
    }

    pub(super) fn spelled_out(&mut self, expr: &Expr) -> Result<Valued> {
        if self.is_spelled {
            return Err(cannot_evaluate(expr));
        }
        let (prepared, settings) = (self.prepared(expr)?, self.plain_settings(expr)?);
        let (spelled, notices) = in_plain_tensors(&prepared, &settings, self.ring.effort.monitor)?;
        for remark in
            notices.iter().filter(|own| matches!(own.notice, Notice::Assumed | Notice::Ambiguous))
        {
            self.scene.notices.add(remark.notice, remark.culprit.as_ref());
        }
        self.is_spelled = true;
        let value = self.value(&spelled).map_err(Error::unplaced);
        self.is_spelled = false;
        let value = value?.hiding_dummies();
        self.in_order_of(value, expr)
    }

    /// Gives the result the free indices of its `source`, in their order there, even if it is 0.
    fn in_order_of(&mut self, value: Valued, source: &Expr) -> Result<Valued> {
        let mut order = Vec::new();
        source.for_each_index(&mut |symbol| order.push(symbol));
        let slots = (0..value.free.len())
            .sorted_by_key(|&at| order.iter().position(|&own| own == value.free[at].symbol));
        let slots = slots.collect_vec();
        if value.is_bare_zero() {
            let test = |head: Symbol, slots: &[Index]| {
                let call = Expr::call(head, slots.iter().map(|&own| own.into()).collect());
                if self.has_slots(&call, slots) { HasIndices::Surely } else { HasIndices::None }
            };
            let scope = Scope::outermost(source, &test);
            let free = scope
                .free()
                .sorted_by_key(|own| order.iter().position(|&at| at == own.symbol()))
                .collect_vec();
            let zero =
                crate::metric::array::Array::new(self.ring, vec![true; free.len()], Vec::new())?;
            return self.labelled(zero, &free);
        }
        let mut ordered = value.clone();
        ordered.array = value.array.transposed(self.ring, &slots)?;
        ordered.free = slots.iter().map(|&at| value.free[at]).collect();
        Ok(ordered)
    }

    /// Whether the arguments of `call`, which look like indices, are indices.
    fn has_slots(&self, call: &Expr, slots: &[Index]) -> bool {
        let is_ours = |head: Symbol| {
            self.vocabulary.role(head, slots.len()).is_some()
                || head.is(Symbol::GDELTA)
                || head.is(Symbol::PD)
                || self.scene.fields.iter().any(|(target, _)| target.head() == Some(head))
        };
        !self.is_known_function(call, slots)
            && (call.head().is_some_and(is_ours) || self.is_tensor(call, slots))
    }

    /// `expr`, with a field for each symbol that depends on the point.
    pub fn prepared(&mut self, expr: &Expr) -> Result<Expr> {
        if binds_names(expr) {
            return Ok(expr.clone());
        }
        let monitor = self.ring.effort.monitor;
        let Some((head, args)) = expr.parts() else {
            let Some(name) = expr.as_symbol().map(|own| self.scene.spellings.resolved(own)) else {
                return Ok(expr.clone());
            };
            let value = self.scene.names.applied(&name.into(), monitor)?;
            let varies = has_operand(&value, |part| self.spacetime.coordinates.contains(part));
            return Ok(if varies {
                Expr::call(Symbol::new(&format!("{name}{AT}")), Vec::new())
            } else {
                expr.clone()
            });
        };
        let slots = args.iter().skip_while(|arg| arg.labels().is_some()).cloned().collect_vec();
        if expr.head().is_some_and(|own| {
            own.is_invariant() || own == Symbol::LIST && indices(&args).is_some()
        }) || indices(&slots).is_some_and(|own| self.has_slots(expr, &own))
        {
            return Ok(expr.clone());
        }
        let mut args: Vec<_> =
            with_stack(|| args.iter().map(|arg| self.prepared(arg)).try_collect())?;
        // A function whose value has coordinates beside its parameters is no function of those alone.
        if let Some(name) =
            head.as_derivative().map_or(head.as_symbol(), |(_, own)| own.as_symbol())
            && self.scene.names.defines_function(name)
        {
            let slots =
                (0..args.len()).map(|at| Symbol::new(&format!("slot${at}")).into()).collect_vec();
            let body = self
                .scene
                .names
                .applied(&Expr::call(head.clone().into_owned(), slots.clone()), monitor)?;
            if has_operand(&body, |part| self.spacetime.coordinates.contains(part)) {
                args.iter_mut()
                    .for_each(|arg| *arg = Expr::call(Symbol::SCALAR, vec![arg.clone()]));
                let mut argument =
                    |part: &Expr| Some(args[slots.iter().position(|own| own == part)?].clone());
                return Ok(crate::metric::values::substituted(
                    &self.prepared(&body)?,
                    &mut argument,
                ));
            }
        }
        let head = match head
            .head()
            .is_some_and(|own| own.class() == Some(crate::expr::HeadClass::Operator))
        {
            true => with_stack(|| head.try_map_args(|arg| self.prepared(arg)))?,
            false => head.into_owned(),
        };
        Ok(Expr::call_at(head, args, expr.offset()))
    }

    /// Settings under which nothing is assumed that the values may not obey.
    pub fn plain_settings(&mut self, expr: &Expr) -> Result<Settings> {
        let mut vocabulary = (*self.vocabulary).clone();
        for declaration in &mut vocabulary.declared {
            let is_field =
                self.scene.fields.iter().any(|own| own.0.head() == Some(declaration.head));
            match &mut declaration.meaning {
                // Beside xTensor an undefined head is taken for an operator.
                own @ (Meaning::Inert | Meaning::Function) if is_field => {
                    *own = Meaning::Tensor { kind: Kind::Generated(Vec::new()), lower: None }
                }
                own @ Meaning::Inert if self.scene.functions.contains(&declaration.head) => {
                    *own = Meaning::Function
                }
                Meaning::Tensor { kind: kind @ Kind::Closed, .. } => *kind = Kind::Antisymmetric,
                Meaning::Tensor { kind: kind @ Kind::TraceFree, .. } => *kind = Kind::Symmetric,
                Meaning::Tensor { kind: kind @ Kind::Young(_), .. } => {
                    if let Kind::Young(young) = kind {
                        *kind = Kind::Generated(young.generators());
                    }
                }
                _ => {}
            }
        }
        vocabulary
            .shown
            .tensors
            .extend(self.scene.fields.iter().filter_map(|(target, _)| target.head()));
        // Only two epsilons bring the sign in, so only an epsilon makes a doubt of it worth telling.
        let mut has_epsilon = false;
        expr.for_each_name(&mut |name| {
            has_epsilon |=
                name == Symbol::DUAL_RINV || vocabulary.roles(name).any(|own| own == Role::Epsilon)
        });
        let sign = match has_epsilon {
            true => self.sign()?,
            false => self.scene.sign(self.ring, &self.spacetime.determinant)?.unwrap_or(-1),
        };
        let sign = sign.into();
        let dimension = (self.spacetime.dimension() as i64).into();
        let plain = self.settings.clone().with_assumptions_of(&Settings::default());
        Ok(Settings {
            level: Level::Commutation,
            output: Output::Ricci,
            dimension,
            sign,
            vocabulary,
            ..plain
        })
    }
}
