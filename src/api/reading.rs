//! An expression under its declarations and the caller's options.

use super::naming::{Naming, doubt};
use super::{Expression, Options, TensorKind, commands, together};
use crate::declaration::{Declaration, Kind, Meaning};
use crate::engine;
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::monitor::Unwatched;
use crate::notice::{Notice, Remarks};
use crate::settings::{Output, Settings};
use crate::tensor::bracket_scalars;
use crate::text::preamble::{Preamble, declared_twice};
use crate::vocabulary::{Inventory, Usage};

/// What the engine is to be given.
pub struct Reading {
    pub expr: Expr,
    /// The field to vary, or the factors of a basis.
    pub companion: Option<Expr>,
    pub settings: Settings,
    pub notices: Remarks,
    pub has_commands: bool,
}

impl Reading {
    pub fn new(
        expression: &Expression,
        companion: Option<&Expression>,
        options: &Options,
    ) -> Result<Self> {
        let Expression { preamble, maybe_called, .. } = expression;
        // Names mean the same in all of these, so they are read as one list.
        let others = options.given.iter().chain(&options.basis).chain(companion);
        let maybe_called =
            others.clone().fold(*maybe_called, |name, other| name.or(other.maybe_called));
        let expr = &Expr::list(together::trees(expression, others.clone())?);
        let mut notices = Remarks::default();
        for text in [expression].into_iter().chain(others.clone()) {
            text.doubts.iter().for_each(|reading| doubt(reading.clone(), &mut notices));
            check_letters(&text.preamble, options)?;
        }
        others.clone().try_for_each(|text| check_declarations(&text.preamble, preamble))?;
        if let Some(name) =
            options.given.iter().find_map(|given| assigned_factor(&given.expr, preamble))
        {
            let reading = format!(
                "`{name}` is a constant in the given equation, and has not the value that the text assigns"
            );
            doubt(reading, &mut notices);
        }
        let named = options.tensor_heads().flatten().map(|(head, _)| head.into());
        let named = Expr::list(named.chain(options.dimension.clone()).collect());
        let preamble = &preamble.restricted_to([expr, &named].into_iter());
        let mut settings = settings(preamble, options, &mut notices)?;
        let (declared, metrics) = declarations(preamble, options)?;
        let inventory = Inventory::with_commands(expr, |head, args| {
            commands::metrics_given(head, args).collect::<Vec<_>>()
        });
        let dimension = worked_out(&settings.dimension).as_integer();
        let naming = Naming { preamble, declared, metrics, dimension };
        settings.vocabulary = naming.vocabulary(&inventory, &mut notices)?;
        if let Some(f) = maybe_called {
            let reading = format!("`{f}(...)` is a product; write `{f}[...]` or `{f}*(...)`");
            doubt(reading, &mut notices);
        }
        let mut heads = settings.vocabulary.heads.iter();
        let may_be_bare =
            heads.any(|&(head, role)| role.rank() == 0 && inventory.has(head, Usage::Bare));
        let bracketed = may_be_bare.then(|| bracket_scalars(expr, &settings.vocabulary)).flatten();
        if let Some((_, name)) = bracketed {
            notices.add(Notice::BareScalarCurvature, Some(&name.into()));
        }
        let mut heads = inventory.mentions.iter().filter(|seen| seen.usage != Usage::Bare);
        let has_commands = heads.any(|seen| commands::is_command(seen.name));
        let all = bracketed.map_or_else(|| expr.clone(), |(expr, _)| expr);
        let mut all = all.args_of(Symbol::LIST).expect("it is still a list").iter().cloned();
        let expr = all.next().expect("the expression comes first");
        settings.given = all.by_ref().take(options.given.len()).collect();
        for (member, value) in options.basis.iter().zip(all.by_ref()) {
            match (value.args_of(Symbol::LIST), member.name) {
                (Some(members), _) => settings.basis.extend_from_slice(members),
                (None, Some(name)) => {
                    settings.basis.push(Expr::call(Symbol::RULE, vec![name.into(), value]))
                }
                (None, None) => settings.basis.push(value),
            }
        }
        Ok(Self { expr, companion: all.next(), settings, notices, has_commands })
    }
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
fn check_letters(preamble: &Preamble, options: &Options) -> Result<()> {
    let mut heads =
        options.tensor_heads().flatten().filter(|(_, kind)| *kind != TensorKind::Metric);
    match heads.find(|(head, _)| preamble.curvature_letters.contains(head)) {
        Some((head, _)) => Err(refusal(format!("`{head}` is declared, but was read as curvature"))
            .with_help("read the text with `Expression::read`, under the same options")),
        None => Ok(()),
    }
}

/// `4` for `2^2`. The engine refuses a bad value when it is used.
fn worked_out(value: &Expr) -> Expr {
    let simplified = || engine::simplify(value, &Settings::default(), &Unwatched).ok();
    value.parts().and_then(|_| simplified()).map_or_else(|| value.clone(), |outcome| outcome.expr)
}

/// An option that was set wins over a declaration.
fn settings(preamble: &Preamble, options: &Options, notices: &mut Remarks) -> Result<Settings> {
    let mut overridden = |name: &str, declared: &Expr| {
        let culprit = Expr::call(Symbol::EQUAL, vec![Symbol::new(name).into(), declared.clone()]);
        notices.add(Notice::DeclarationOverridden, Some(&culprit));
    };
    let mut settings =
        Settings { vacuum: options.vacuum, modulo: options.modulo, ..Settings::default() };
    let sign = preamble.metric.as_ref().map(|metric| &metric.sign).or(preamble.signature.as_ref());
    let (riemann, ricci) = (preamble.riemann_sign.as_ref(), preamble.ricci_sign.as_ref());
    for (name, setting, option, declared) in [
        ("dimension", &mut settings.dimension, &options.dimension, preamble.dimension()),
        ("sign", &mut settings.sign, &options.sign, sign),
        ("$RiemannSign", &mut settings.riemann_sign, &options.riemann_sign, riemann),
        ("$RicciSign", &mut settings.ricci_sign, &options.ricci_sign, ricci),
    ] {
        if let (Some(option), Some(declared)) = (option, declared)
            && worked_out(option) != worked_out(declared)
        {
            overridden(name, declared);
        }
        if let Some(value) = option.as_ref().or(declared) {
            *setting = value.clone();
        }
    }
    if let Some(declared) = &preamble.level {
        settings.level = commands::level(declared)?;
        if options.level.is_some_and(|level| level != settings.level) {
            overridden("$InvSimplifyLevel", declared);
        }
    }
    if let Some(declared) = &preamble.curvature_relations {
        settings.output = commands::with_relations(Output::Ricci, declared)?;
        if options.output.is_some_and(|output| output != settings.output) {
            overridden("$CurvatureRelations", declared);
        }
    }
    settings.level = options.level.unwrap_or(settings.level);
    settings.output = options.output.unwrap_or(settings.output);
    Ok(settings)
}

/// The declarations of the text and the options together, and the heads that are metrics.
fn declarations(preamble: &Preamble, options: &Options) -> Result<(Vec<Declaration>, Vec<Symbol>)> {
    let mut given: Vec<(Symbol, TensorKind)> = Vec::new();
    for declared in options.tensor_heads() {
        let (head, kind) = declared?;
        match given.iter().find(|(known, _)| *known == head) {
            Some((_, known)) if *known != kind => return Err(declared_twice(head)),
            Some(_) => {}
            None => given.push((head, kind)),
        }
    }
    let (mut declared, mut metrics) = (preamble.declarations(), Vec::new());
    for (head, kind) in given {
        let is_metric = preamble.metric.as_ref().is_some_and(|metric| metric.name == head);
        let known = declared.iter_mut().find(|known| known.head == head);
        match (kind.identities(), known.map(|known| &mut known.meaning)) {
            _ if preamble.constants.contains(&head) => return Err(declared_twice(head)),
            (None, None) => metrics.push(head),
            (Some(kind), None) if !is_metric => {
                declared.push(Declaration { head, meaning: Meaning::Tensor { kind, lower: None } })
            }
            (Some(new), Some(Meaning::Tensor { kind, lower }))
                if refines(&new, kind, lower.as_ref().map(Vec::len)) =>
            {
                *kind = new
            }
            _ => return Err(declared_twice(head)),
        }
    }
    Ok((declared, metrics))
}

/// Whether `new` has the slot symmetries of `old`, and perhaps further identities.
fn refines(new: &Kind, old: &Kind, rank: Option<usize>) -> bool {
    match (new, old) {
        (Kind::Closed, Kind::Antisymmetric) | (Kind::TraceFree, Kind::Symmetric) => true,
        (Kind::Closed, _) => rank.is_some_and(|rank| rank < 2),
        _ => new == old,
    }
}
