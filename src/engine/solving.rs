//! Solving for constants, and the ansatz that has them.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Outcome;
use super::command::Invocation;
use super::option::{bad_value, name_in};
use super::options::{DERIVATIVES, UNKNOWNS};
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::notice::{Notice, Remarks};
use crate::settings::{Modulo, Output, Settings};
use crate::tensor::{self, Context, Demand, Fields};
use crate::text::{NameRole, parse};
use crate::vocabulary::is_wolfram_function;

pub fn solve(call: &Invocation) -> Result<Outcome> {
    let mut settings =
        Settings { output: Output::Ricci, basis: Vec::new(), ..call.settings.clone() };
    settings
        .vocabulary
        .constants
        .extend(call.chosen.all(&UNKNOWNS).iter().filter_map(Expr::as_symbol));
    let Outcome { expr, mut notices } = match settings.has_rules() {
        true => super::simplify(call.operand, &settings, call.monitor)?,
        false => call.operand.clone().into(),
    };
    let call = &Invocation { operand: &expr, ..*call };
    let most = call.chosen.count(&DERIVATIVES)?;
    if most.is_some() && call.settings.modulo != Modulo::Nothing {
        return Err(refusal("the derivatives on one field have no meaning modulo divergences")
            .with_help("ask it of the field equation, `VarL[g[-a,-b]][lagrangian]`"));
    }
    let mut demands = Vec::new();
    add_demands(call.operand, most, &mut demands)?;
    let unknowns = unknowns(call, &mut notices)?;
    settings.vocabulary.constants.extend(unknowns.iter().filter_map(Expr::as_symbol));
    let context = Context::new(Some(call.operand), &settings, call.monitor)?;
    let expr = tensor::solve(&context, &demands, &unknowns)?;
    notices.merge(context.into_notices());
    Ok(Outcome { expr, notices })
}

/// An expression that is no equation must vanish, unless its derivatives are bounded by `most`.
fn add_demands(given: &Expr, most: Option<usize>, demands: &mut Vec<Demand>) -> Result<()> {
    let mut unread = vec![given.clone()];
    while let Some(item) = unread.pop() {
        let parts = item.parts().map(|(_, parts)| parts.into_owned()).unwrap_or_default();
        match item.head().or(item.as_symbol()).map_or("", Symbol::name) {
            "List" | "And" => unread.extend(parts.into_iter().rev()),
            "Equal" => demands.extend(parts.into_iter().tuple_windows().map(|(left, right)| {
                let negated = Expr::product(vec![(-1).into(), right]);
                Demand::Vanishes(Expr::call_at(
                    Symbol::PLUS.into(),
                    vec![left, negated],
                    item.offset(),
                ))
            })),
            // Wolfram has decided these.
            "True" => {}
            "False" => demands.push(Demand::Vanishes(1.into())),
            "Or" | "Not" | "Rule" | "Unequal" | "SameQ" | "UnsameQ" | "Less" | "LessEqual"
            | "Greater" | "GreaterEqual" | "Inequality" => {
                return Err(bad_value(&item, "an equation, or a list of them").at(item.offset()));
            }
            _ => demands.push(match most {
                Some(most) => Demand::HasFewDerivatives(item, most),
                None => Demand::Vanishes(item),
            }),
        }
    }
    Ok(())
}

/// The unknowns that were named, where `c` may stand for c1, c2, ... If none was, every constant.
fn unknowns(call: &Invocation, notices: &mut Remarks) -> Result<Vec<Expr>> {
    let constants = constants(call.operand, call.settings)?;
    let mut unknowns = Vec::new();
    for named in call.chosen.all(&UNKNOWNS) {
        let stem = named.as_symbol().filter(|_| !constants.contains(named));
        let family = constants.iter().filter(|own| match stem_and_number(own) {
            (name, Some(_)) => stem.is_some_and(|stem| stem.name() == name),
            _ => false,
        });
        let family = family.cloned().collect_vec();
        if family.is_empty() && !call.operand.any(&mut |node| node == named) {
            notices.say(Notice::Ambiguous, &format!("the unknown `{named}` does not occur"));
        }
        unknowns.extend(if family.is_empty() { vec![named.clone()] } else { family });
    }
    Ok(if unknowns.is_empty() { constants } else { unknowns.into_iter().unique().collect() })
}

/// The symbols that stand as factors, and the calls such as `c[1]`, with c2 before c10.
fn constants(expr: &Expr, settings: &Settings) -> Result<Vec<Expr>> {
    let vocabulary = &settings.vocabulary;
    let cast = tensor::roles(expr, &Fields::of([expr].into_iter(), vocabulary)?, vocabulary);
    let symbols = cast.iter().filter(|own| own.role == NameRole::Constant && own.is_factor);
    let mut all = symbols.map(|own| Expr::from(own.name)).filter(tensor::is_symbolic).collect_vec();
    let is_users = |head: Symbol| head.built_in().is_none() && !is_wolfram_function(head);
    expr.visit(&mut |node| {
        if let Expr::Call(call) = node
            && call.head.as_symbol().is_some_and(is_users)
            && call.args.iter().all(|number| number.as_integer().is_some())
        {
            all.push(node.clone());
        }
    });
    all.retain(|own| !settings.geometry().iter().any(|value| value.any(&mut |node| node == own)));
    Ok(all.into_iter().unique().sorted_by_cached_key(stem_and_number).collect())
}

/// `c` and 12 for `c12` and for `c[12]`.
fn stem_and_number(constant: &Expr) -> (&'static str, Option<i64>) {
    let name = constant.head().or(constant.as_symbol()).map_or("", Symbol::name);
    match constant.parts() {
        Some((_, numbers)) => (name, numbers.first().and_then(Expr::as_integer)),
        None => {
            let stem = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
            (stem, name[stem.len()..].parse().ok())
        }
    }
}

/// Reads `c1,c2`, `{c[1], c[2]}` or `\alpha, c_1`.
pub fn read_unknowns(text: &str) -> Result<Expr> {
    let text = text.trim();
    let list = text.strip_prefix('{').and_then(|list| list.strip_suffix('}')).unwrap_or(text);
    if list.contains('[') {
        return parse(&format!("{{{list}}}"));
    }
    list.split(',').map(read_name).try_collect().map(Expr::list)
}

/// In print, `c_1` is the constant `c1`.
pub fn read_name(text: &str) -> Result<Expr> {
    let text = text.trim();
    let joined = text.split_once('_').filter(|(_, number)| number.parse::<u32>().is_ok());
    let name =
        name_in(&joined.map_or(text.into(), |(stem, number)| format!("{stem}_{{{number}}}")));
    name.map(Expr::from).ok_or_else(|| refusal(format!("`{text}` is not a name")))
}

pub fn symbol(given: &Expr) -> Result<Expr> {
    given.as_symbol().map(Expr::from).ok_or_else(|| bad_value(given, "a symbol"))
}

/// The sum of the `members`, times `stem` with the numbers 1, 2, ...
pub fn ansatz(members: &[Expr], stem: Symbol) -> Result<Expr> {
    let mut taken = FxHashSet::default();
    members.iter().for_each(|member| member.for_each_name(&mut |name| taken.extend([name])));
    let term = |(number, member): (usize, &Expr)| {
        let constant = Symbol::new(&format!("{stem}{number}"));
        if taken.contains(&constant) {
            return Err(refusal(format!("the constant `{constant}` is also a name in the basis"))
                .with_help("choose another letter for the ansatz"));
        }
        let mut factors = member.operands(Symbol::TIMES).to_vec();
        factors.insert(usize::from(matches!(factors[0], Expr::Number(_))), constant.into());
        factors.retain(|factor| factor.as_integer() != Some(1));
        Ok(Expr::product(factors))
    };
    (1..).zip(members).map(term).try_collect().map(Expr::sum)
}
