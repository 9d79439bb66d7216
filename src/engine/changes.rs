//! Perturbations and conformal changes.

use std::borrow::Cow;

use itertools::Itertools;

use super::Outcome;
use super::chosen::Chosen;
use super::command::Invocation;
use super::option::{bad_value, name_and_value, name_in, sides};
use super::options::{FACTOR, PERTURBATION_ORDER, PERTURBATIONS, WEIGHTS};
use super::variation::simplify_operator;
use crate::declaration::{Declaration, Kind, Meaning};
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::notice::{Notice, Remarks};
use crate::settings::{Modulo, Settings};
use crate::tensor::{bracket_field, has_determinant};
use crate::text::{parse, spelt_name};
use crate::vocabulary::{Inventory, Role, Usage};

/// `ExpandPerturbation[Perturbation[operand, order]]`, reduced.
pub fn perturbation(call: &Invocation) -> Result<Outcome> {
    let order = call.chosen.get(&PERTURBATION_ORDER).cloned().unwrap_or(1.into());
    let mut subject = ChangeInput::of(call);
    for (field, name) in
        call.chosen.all(&PERTURBATIONS).iter().map(|given| moving_field(given, call.settings))
    {
        let head = subject.field(head_of(&field), "its perturbation");
        let field = field
            .parts()
            .map_or(head.into(), |(_, indices)| Expr::call(head, indices.into_owned()));
        subject.settings.changes.perturbations.push((field, name));
    }
    subject.changed(call, |one| {
        let perturbation = Expr::call(Symbol::PERTURBATION, vec![one, order.clone()]);
        Expr::call(Symbol::EXPAND_PERTURBATION, vec![perturbation])
    })
}

/// `ConformalChange[operand, factor]`, reduced.
pub fn conformal_change(call: &Invocation) -> Result<Outcome> {
    let factor = call.chosen.get(&FACTOR).cloned();
    let factor = factor.unwrap_or_else(|| Expr::call(Symbol::new("Omega"), Vec::new()));
    let mut subject = ChangeInput::of(call);
    for (field, weight) in call.chosen.all(&WEIGHTS).iter().filter_map(sides) {
        let head = head_of(&field);
        if call.settings.vocabulary.has_role(head) {
            return Err(refusal(format!(
                "`{head}` takes no weight, since the metric fixes how it changes"
            )));
        }
        let head = subject.field(head, "its weight");
        subject.settings.changes.weights.push((head, weight));
    }
    subject.changed(call, |one| Expr::call(Symbol::CONFORMAL_CHANGE, vec![one, factor.clone()]))
}

/// Declares what the results of a call of `RiemannPerturbation` will hold, for the commands and
/// sums around it: the metric's perturbation is symmetric, and that of a field has its identities.
pub fn declare_perturbations(chosen: &Chosen, text: &Expr, settings: &mut Settings) {
    let given = chosen.all(&PERTURBATIONS).iter().map(|given| moving_field(given, settings));
    let mut all = settings.changes.perturbations.iter().cloned().chain(given).collect_vec();
    let is_metric =
        |field: &Expr| settings.vocabulary.roles(head_of(field)).contains(&Role::Metric);
    let of_metric = all.extract_if(.., |(field, _)| is_metric(field)).last();
    let of_metric = of_metric.map_or(settings.changes.usual, |(_, name)| name);
    let has_other_rank = text.any_node(&mut |node| {
        let indices =
            |(_, args): (_, Cow<[Expr]>)| args.iter().filter(|arg| arg.labels().is_none()).count();
        node.head() == Some(of_metric) && node.parts().map(indices) != Some(2)
    });
    let symmetric = Meaning::Tensor { kind: Kind::Symmetric, lower: None };
    let vocabulary = &mut settings.vocabulary;
    let inherited =
        all.iter().map(|(field, name)| (*name, vocabulary.meaning(head_of(field)).cloned()));
    for (head, meaning) in
        inherited.chain([(of_metric, (!has_other_rank).then_some(symmetric))]).collect_vec()
    {
        if vocabulary.meaning(head).is_none() && !vocabulary.has_role(head) {
            vocabulary.declared.extend(meaning.map(|meaning| Declaration { head, meaning }));
        }
    }
}

/// What is to be changed, with the fields that the options name.
struct ChangeInput {
    expr: Expr,
    settings: Settings,
    notices: Remarks,
}

impl ChangeInput {
    fn of(call: &Invocation) -> Self {
        Self {
            expr: call.operand.clone(),
            settings: call.settings.clone(),
            notices: Remarks::default(),
        }
    }

    /// The field that an option calls `name`, as it gives it `something`. A typeset text writes
    /// `phi` as `\phi`, and does not mark its scalar fields.
    fn field(&mut self, mut name: Symbol, something: &str) -> Symbol {
        let vocabulary = &self.settings.vocabulary;
        if vocabulary.has_role(name) {
            return name;
        }
        if vocabulary.shown.is_typeset {
            let mut letter = None;
            self.expr.for_each_name(&mut |own| {
                letter = letter.or((spelt_name(own) == Some(name)).then_some(own))
            });
            name = letter.unwrap_or(name);
            if Inventory::of(&self.expr).has(name, Usage::Bare) {
                self.expr = bracket_field(&self.expr, name);
            }
        }
        let Settings { rules, kept, definitions, .. } = &self.settings;
        let mut formulas = [&self.expr].into_iter().chain(rules).chain(kept).chain(definitions);
        if !formulas.any(|formula| formula.has_head(name)) {
            let name = name.short_name();
            let help = format!("check its name, and write a scalar field as `{name}[]`");
            let words =
                format!("`{name}` is no field of the input, so {something} is not used; {help}");
            self.notices.say(Notice::Assumed, &words);
        }
        name
    }

    /// Applies `operator` to each item of a list and each side of an equation, and reduces.
    fn changed(mut self, call: &Invocation, operator: impl Fn(Expr) -> Expr) -> Result<Outcome> {
        fn each(expr: &Expr, operator: &dyn Fn(Expr) -> Expr) -> Expr {
            match expr.head() {
                Some(head @ (Symbol::LIST | Symbol::EQUAL)) => {
                    let parts =
                        expr.operands(head).iter().map(|part| with_stack(|| each(part, operator)));
                    Expr::call_at(head.into(), parts.collect(), expr.offset())
                }
                _ => operator(expr.clone()),
            }
        }
        let is_changed =
            call.chosen.get(&PERTURBATION_ORDER).is_none_or(|order| *order != 0.into());
        if self.settings.modulo != Modulo::Nothing
            && is_changed
            && !has_determinant(&self.expr, &self.settings.vocabulary)
        {
            let words = "the volume element is not changed, since the input lacks it; write an action with its measure, Sqrt[-Detg[]]";
            self.notices.say(Notice::Assumed, words);
        }
        let mut outcome =
            simplify_operator(&each(&self.expr, &operator), &self.settings, call.monitor)?;
        outcome.notices.merge(self.notices);
        Ok(outcome)
    }
}

/// The `A` of `A` or of `A[-a]`, which has been checked.
fn head_of(field: &Expr) -> Symbol {
    field.as_symbol().or(field.head()).expect("a field was checked")
}

/// The field and its perturbation in a checked value of the option. A name alone is the metric's.
fn moving_field(given: &Expr, settings: &Settings) -> (Expr, Symbol) {
    let metric = || settings.vocabulary.head(Role::Metric).unwrap_or(Symbol::letter(b'g'));
    let (field, name) = sides(given).unwrap_or_else(|| (metric().into(), given.clone()));
    (field, head_of(&name))
}

/// Whether `expr` is a name, or a tensor with its indices.
fn is_field(expr: &Expr) -> bool {
    let has_indices = |(_, args): (_, Cow<[Expr]>)| args.iter().all(|arg| arg.as_index().is_some());
    expr.as_symbol().is_some()
        || expr.head().is_some_and(|head| !head.is_structural())
            && expr.parts().is_some_and(has_indices)
}

fn field_in(text: &str) -> Result<Expr> {
    name_in(text.trim()).map_or_else(|| parse(text), |name| Ok(name.into()))
}

/// Reads `k`, `phi:dphi` or `v[a]:dv`.
pub fn read_perturbation(text: &str) -> Result<Expr> {
    match text.split_once(':') {
        Some((field, name)) => Ok(Expr::rule(field_in(field)?, field_in(name)?)),
        None => field_in(text),
    }
}

pub fn check_perturbation(given: &Expr) -> Result<Expr> {
    match sides(given) {
        Some((field, name)) if is_field(&field) && name.as_symbol().is_some() => {
            Ok(Expr::rule(field, name))
        }
        None if given.as_symbol().is_some() => Ok(given.clone()),
        _ => Err(bad_value(given, "a name, or a field and the name of its perturbation")),
    }
}

/// Reads `phi:-1` or `phi[]:1 - dim/2`.
pub fn read_weight(text: &str) -> Result<Expr> {
    let text = text.replacen("[]:", ":", 1);
    let (name, weight) =
        name_and_value(&text, "a field and a weight, as in phi:-1", "the name of a field")?;
    Ok(Expr::rule(name.into(), parse(weight)?))
}

pub fn check_weight(given: &Expr) -> Result<Expr> {
    match sides(given) {
        Some((field, weight))
            if field.as_symbol().is_some()
                || is_field(&field)
                    && field.parts().is_some_and(|(_, indices)| indices.is_empty()) =>
        {
            Ok(Expr::rule(field, weight))
        }
        _ => Err(bad_value(given, "a rule from the name of a field to its weight")),
    }
}
