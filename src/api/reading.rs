//! An expression under its declarations and the caller's options.

use std::borrow::Cow;
use std::sync::Arc;

use itertools::Itertools;

use super::naming::{Naming, doubt};
use super::roles::{declared_roles, follow_rulings};
use super::supplied::Resolved;
use super::{Expression, Options, together};
use crate::declaration::{Declaration, KindSpec, Meaning};
use crate::engine::chosen::Chosen;
use crate::engine::command::{Command, OperandKind};
use crate::engine::option::{OptionSpec, Syntax};
use crate::engine::options::*;
use crate::engine::{self, interpreter, values};
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::monitor::Unwatched;
use crate::notice::{Notice, Remarks};
use crate::settings::{Output, Settings};
use crate::tensor::{bracket_field, bracket_scalars};
use crate::text::preamble::{Preamble, declared_twice};
use crate::text::{NameRole, defined_value};
use crate::vocabulary::{Inventory, Role, Usage};

/// What the engine is to be given.
pub struct Reading {
    pub expr: Expr,
    pub chosen: Chosen,
    pub settings: Settings,
    /// The roles that the options declare.
    pub roles: Vec<(Symbol, NameRole)>,
    pub notices: Remarks,
    pub has_commands: bool,
}

impl Reading {
    pub fn new(expression: &Expression, command: &Command, options: &Options) -> Result<Self> {
        let Resolved { mut chosen, mut formulas } =
            options.resolved(command, expression.preamble.is_typeset)?;
        let tensors: Vec<_> =
            chosen.take(&TENSORS).iter().map(values::declared_tensor).try_collect()?;
        let roles = declared_roles(&chosen, &tensors)?;
        let expression = &*with_constants(expression, &roles);
        add_rules_of_text(expression, &mut formulas)?;
        let others = formulas.iter().map(|(_, text)| text);
        let texts = || [expression].into_iter().chain(others.clone());
        // Names mean the same in all of these, so they are read as one list.
        let mut all = Expr::list(together::trees(expression, others.clone())?);
        let mut notices = check_texts(expression, &formulas, &tensors)?;

        let named = tensors.iter().map(|&(head, _)| head.into());
        let named = Expr::list(named.chain(chosen.get(&DIMENSION).cloned()).collect());
        let preamble = &expression.preamble.restricted_to([&all, &named].into_iter());
        let mut settings = declared_settings(preamble, &chosen, &mut notices)?;
        let (declared, metrics) = declarations(preamble, &tensors)?;
        let inventory = Inventory::with_commands(&all, interpreter::metrics_given);
        let dimension = worked_out(chosen.get(&DIMENSION).unwrap_or(&settings.dimension));
        let naming = Naming { preamble, declared, metrics, dimension: dimension.as_integer() };
        settings.vocabulary = naming.vocabulary(&inventory, &mut notices)?;
        settings.speller = options.speller;
        if let Some(f) = texts().find_map(|text| text.maybe_called) {
            let reading = format!("`{f}(...)` is a product; write `{f}[...]` or `{f}*(...)`");
            doubt(reading, &mut notices);
        }

        let is_equation =
            || expression.expr.any_node(&mut |node| node.head() == Some(Symbol::EQUAL));
        if let Some(name) = expression.name.filter(|_| command.operand == OperandKind::Equations)
            && !(preamble.is_typeset || chosen.has(&DERIVATIVES) || is_equation())
        {
            let reading =
                format!("`{name} = ...` names what must vanish; write an equation with `==`");
            doubt(reading, &mut notices);
        }

        let vocabulary = &mut settings.vocabulary;
        let is_bare =
            |&(head, role): &(Symbol, Role)| role.rank() == 0 && inventory.has(head, Usage::Bare);
        if vocabulary.heads.iter().any(is_bare)
            && let Some((bracketed, name)) = bracket_scalars(&all, vocabulary)
        {
            notices.add(Notice::BareScalarCurvature, Some(&name.into()));
            all = bracketed;
        }
        vocabulary.shown.is_typeset = preamble.is_typeset;
        for &(head, role) in &roles {
            match role {
                NameRole::Field => all = bracket_field(&all, head),
                NameRole::Function if !preamble.is_typeset => {
                    vocabulary.declared.push(Declaration { head, meaning: Meaning::Function })
                }
                _ => {}
            }
        }
        texts().for_each(|text| follow_rulings(text, vocabulary));

        let trees = all.args_of(Symbol::LIST).expect("it is still a list");
        for ((option, text), tree) in formulas.iter().zip(&trees[1..]) {
            let name = text.name.filter(|_| {
                matches!(option.syntax, Syntax::Members) && tree.args_of(Symbol::LIST).is_none()
            });
            let tree =
                name.map_or_else(|| tree.clone(), |name| Expr::rule(name.into(), tree.clone()));
            chosen.add(option, option.values(&tree)?);
        }
        let mut heads = inventory.mentions.iter().filter(|seen| seen.usage != Usage::Bare);
        let has_commands =
            heads.any(|seen| interpreter::is_command(seen.name)) || !preamble.rules.is_empty();
        let settings = command.settings(settings, &chosen, false)?;
        Ok(Self { expr: trees[0].clone(), chosen, settings, roles, notices, has_commands })
    }
}

/// Adds the rules that the text has installed, and its value for a name that is given as a rule, or kept.
fn add_rules_of_text(
    main: &Expression,
    formulas: &mut Vec<(&'static OptionSpec, Expression)>,
) -> Result<()> {
    for (option, text) in formulas.iter_mut().filter(|(own, _)| own.is(&KEEP) || own.is(&RULES)) {
        if let Some((name, 0)) = text.expr.name_and_arity()
            && let Some(value) = defined_value(name, &main.preamble)?
        {
            *text = Expression::from_tree(if option.is(&KEEP) {
                Expr::rule(name.into(), value)
            } else {
                value
            });
        }
    }
    let installed = main.preamble.rules.iter();
    formulas.extend(installed.map(|(_, rules)| (&RULES, Expression::from_tree(rules.clone()))));
    Ok(())
}

fn with_constants<'a>(
    expression: &'a Expression,
    roles: &[(Symbol, NameRole)],
) -> Cow<'a, Expression> {
    let mut expression = Cow::Borrowed(expression);
    for &(name, _) in roles.iter().filter(|(_, role)| *role == NameRole::Constant) {
        let expression = expression.to_mut();
        Arc::make_mut(&mut expression.preamble).constants.insert_mut(name);
        expression.maybe_called.take_if(|called| *called == name);
    }
    expression
}

/// Refuses texts that contradict one another, and gives their doubts.
fn check_texts(
    main: &Expression,
    formulas: &[(&OptionSpec, Expression)],
    tensors: &[(Symbol, KindSpec)],
) -> Result<Remarks> {
    let (mut notices, others) = (Remarks::default(), formulas.iter().map(|(_, text)| text));
    for text in [main].into_iter().chain(others.clone()) {
        text.doubts.iter().for_each(|reading| doubt(reading.clone(), &mut notices));
        check_letters(&text.preamble, tensors)?;
    }
    others.into_iter().try_for_each(|text| check_declarations(&text.preamble, &main.preamble))?;
    let mut given = formulas
        .iter()
        .filter(|(option, _)| matches!(option.syntax, Syntax::Equation) && !option.is(&KEEP));
    if let Some(name) = given.find_map(|(_, text)| assigned_factor(&text.expr, &main.preamble)) {
        let reading = format!(
            "`{name}` is a constant in the given equation or rule, and has not the value that the text assigns"
        );
        doubt(reading, &mut notices);
    }
    Ok(notices)
}

/// A name in `expr` that is no index, and to which the text of `preamble` gives a value.
fn assigned_factor(expr: &Expr, preamble: &Preamble) -> Option<Symbol> {
    expr.find_operand(&mut |node| {
        node.as_symbol().filter(|&name| preamble.values.own(name).is_some())
    })
}

/// Only the declarations of the `main` text are carried out, so those of an option must repeat them.
fn check_declarations(own: &Preamble, main: &Preamble) -> Result<()> {
    let conventions = |preamble: &'_ Preamble| {
        let sign = preamble.metric.as_ref().map(|metric| &metric.sign);
        [preamble.dimension(), sign, preamble.riemann_sign.as_ref(), preamble.ricci_sign.as_ref()]
            .map(Option::<&Expr>::cloned)
    };
    let mut pairs = conventions(own).into_iter().zip(conventions(main));
    if pairs.all(|(own, main)| own.is_none() || own == main)
        && own.declarations().iter().all(|own| main.declaration(own.head).as_ref() == Some(own))
    {
        return Ok(());
    }
    Err(refusal("the text of an option has a declaration that the expression lacks")
        .with_help("declare it before the expression, or by an option of its own"))
}

/// Refuses a declaration that comes too late to take its letter from the curvature.
fn check_letters(preamble: &Preamble, tensors: &[(Symbol, KindSpec)]) -> Result<()> {
    let mut heads = tensors.iter().filter(|(_, kind)| *kind != KindSpec::METRIC);
    match heads.find(|(head, _)| preamble.curvature_letters.contains(head)) {
        Some((head, _)) => Err(refusal(format!("`{head}` is declared, but was read as curvature"))
            .with_help("read the text with `Expression::read`, under the same options")),
        None => Ok(()),
    }
}

/// `4` for `2^2`. The engine refuses a bad value when it is used.
pub fn worked_out(value: &Expr) -> Expr {
    let simplified = || engine::simplify(value, &Settings::default(), &Unwatched).ok();
    value.parts().and_then(|_| simplified()).map_or_else(|| value.clone(), |outcome| outcome.expr)
}

/// The settings that the text declares. An option that was set will win, with a notice.
fn declared_settings(
    preamble: &Preamble,
    chosen: &Chosen,
    notices: &mut Remarks,
) -> Result<Settings> {
    let mut overridden = |name: &str, declared: &Expr| {
        let culprit = Expr::call(Symbol::EQUAL, vec![Symbol::new(name).into(), declared.clone()]);
        notices.add(Notice::DeclarationOverridden, Some(&culprit));
    };
    let mut settings = Settings::default();
    settings.changes.perturbations.clone_from(&preamble.perturbations);
    settings.changes.parameter = preamble.parameter.unwrap_or(settings.changes.parameter);
    let sign = preamble.metric.as_ref().map(|metric| &metric.sign).or(preamble.signature.as_ref());
    let (riemann, ricci) = (preamble.riemann_sign.as_ref(), preamble.ricci_sign.as_ref());
    for (name, setting, option, declared) in [
        ("dimension", &mut settings.dimension, &DIMENSION, preamble.dimension()),
        ("sign", &mut settings.sign, &SIGN, sign),
        ("$RiemannSign", &mut settings.riemann_sign, &RIEMANN_SIGN, riemann),
        ("$RicciSign", &mut settings.ricci_sign, &RICCI_SIGN, ricci),
    ] {
        let Some(declared) = declared else { continue };
        if chosen.get(option).is_some_and(|set| worked_out(set) != worked_out(declared)) {
            overridden(name, declared);
        }
        *setting = declared.clone();
    }
    if let Some(declared) = &preamble.level {
        settings.level = values::level(declared)?;
        if chosen.get(&LEVEL).is_some_and(|set| values::level(set).ok() != Some(settings.level)) {
            overridden("$InvSimplifyLevel", declared);
        }
    }
    if let Some(declared) = &preamble.curvature_relations {
        settings.output = values::with_relations(Output::Ricci, declared)?;
        if chosen.get(&OUTPUT).is_some_and(|set| values::output(set).ok() != Some(settings.output))
        {
            overridden("$CurvatureRelations", declared);
        }
    }
    Ok(settings)
}

/// The declarations of the text and the options together, and the heads that are metrics.
fn declarations(
    preamble: &Preamble,
    tensors: &[(Symbol, KindSpec)],
) -> Result<(Vec<Declaration>, Vec<Symbol>)> {
    let mut given: Vec<(Symbol, KindSpec)> = Vec::new();
    for &(head, kind) in tensors {
        match given.iter().find(|(known, _)| *known == head) {
            Some((_, known)) if *known != kind => return Err(declared_twice(head)),
            Some(_) => {}
            None => given.push((head, kind)),
        }
    }
    let (mut declared, mut metrics) = (preamble.declarations(), preamble.metric_names.clone());
    for (head, kind) in given {
        let is_metric = preamble.metric.as_ref().is_some_and(|metric| metric.name == head)
            || preamble.metric_names.contains(&head);
        let known = declared.iter_mut().find(|known| known.head == head);
        match (kind.identities(), known.map(|known| &mut known.meaning)) {
            _ if preamble.constants.contains(&head) => return Err(declared_twice(head)),
            (None, None) => metrics.push(head),
            (Some(kind), None) if !is_metric => {
                declared.push(Declaration { head, meaning: Meaning::Tensor { kind, lower: None } })
            }
            (Some(new), Some(Meaning::Tensor { kind, lower }))
                if new.refines(kind, lower.as_ref().map(Vec::len)) =>
            {
                *kind = new
            }
            _ => return Err(declared_twice(head)),
        }
    }
    Ok((declared, metrics))
}
