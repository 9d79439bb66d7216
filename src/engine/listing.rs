//! The commands that list bases, labels and cases.

use itertools::Itertools;

use super::chosen::count;
use super::command::Invocation;
use super::option::{sides, word};
use super::options::{ANSATZ, CASE, DEGREE, DUAL, FREE, ORDER, OUTPUT, SEED, SYMMETRY, WITH};
use super::solving::ansatz;
use super::{Outcome, cases as of_cases};
use crate::catalog::{Case, CaseId, LABELLED};
use crate::declaration::TensorKind;
use crate::error::{Misuse, Result, refusal};
use crate::expr::{Expr, Index, Symbol};
use crate::limits;
use crate::settings::{Output, Settings};
use crate::tensor::{BasisRequest, basis_of_order};

/// The basis of an order or of a case, as a list or as an ansatz.
pub fn basis(call: &Invocation) -> Result<Outcome> {
    let mut outcome = members(call)?;
    if let Some(stem) = call.chosen.get(&ANSATZ).and_then(Expr::as_symbol) {
        outcome.expr = ansatz(outcome.expr.items(), stem)?;
    }
    Ok(outcome)
}

fn members(call: &Invocation) -> Result<Outcome> {
    let Invocation { chosen, settings, monitor, .. } = *call;
    let is_of_order = [&ORDER, &FREE, &SYMMETRY, &WITH].iter().any(|option| chosen.has(option));
    match (chosen.count(&ORDER)?, chosen.has(&CASE)) {
        (Some(order), false) => {
            let (members, notices) = basis_of_order(&request(order, call)?, settings, monitor)?;
            Ok(Outcome { expr: Expr::list(members), notices })
        }
        (_, true) if !is_of_order => {
            let output = if chosen.has(&OUTPUT) { settings.output } else { Output::Inv };
            let settings = &Settings { output, ..settings.clone() };
            independent(&Invocation { settings, ..*call }, chosen.is_on(&DUAL))
        }
        _ => Err(refusal("a basis is either of an order or of a case")
            .with_help("give one of the two; free indices and other factors need an order")
            .misusing(Misuse::Arguments)),
    }
}

fn request(order: usize, call: &Invocation) -> Result<BasisRequest> {
    let chosen = call.chosen;
    let with = chosen.get(&WITH).map(|factors| Expr::product(factors.items().to_vec()));
    let (free, own_symmetry) = match chosen.get(&FREE) {
        Some(free) => sides(free).map_or((free.clone(), None), |(free, own)| (free, Some(own))),
        None => (0.into(), None),
    };
    let symmetries = own_symmetry.iter().chain(chosen.get(&SYMMETRY));
    let kinds = symmetries.filter_map(|symmetry| word(symmetry).parse::<TensorKind>().ok());
    let Ok(symmetry) = kinds.dedup().at_most_one() else {
        return Err(refusal("the free indices are given two symmetries").misusing(Misuse::Value));
    };
    let free = match free.args_of(Symbol::LIST) {
        Some(named) => named.iter().filter_map(Expr::as_index).collect(),
        None => lower_indices(count(&free)?, &heads(with.as_ref()), call.settings)?,
    };
    let symmetry = symmetry.and_then(TensorKind::identities);
    Ok(BasisRequest { order, free, symmetry, with, dual: chosen.is_on(&DUAL) })
}

fn heads(product: Option<&Expr>) -> Vec<Symbol> {
    let factors = product.into_iter().flat_map(|all| all.operands(Symbol::TIMES));
    let bases = factors
        .map(|factor| factor.args_of(Symbol::POWER).and_then(<[_]>::first).unwrap_or(factor));
    bases.filter_map(Expr::head).collect()
}

/// Free indices that the user has not named. They are spelt as dummies are, and are not `taken`.
pub fn lower_indices(count: usize, taken: &[Symbol], settings: &Settings) -> Result<Vec<Index>> {
    limits::check_listed_slots(count)?;
    let prefix = settings.vocabulary.dummy_prefix.as_deref();
    let letters = (b'a'..=b'z').filter(|&letter| letter != b'g' && prefix.is_none());
    let numbered = (1..).map(|number| Symbol::new(&format!("{}{number}", prefix.unwrap_or("z"))));
    let names = letters.map(Symbol::letter).chain(numbered).filter(|name| !taken.contains(name));
    Ok(names.take(count).map(|name| Index::new(name, true)).collect())
}

fn case(call: &Invocation, dual: bool) -> Result<Case> {
    let given = call.chosen.get(&CASE).expect("the command requires a case");
    match given.args_of(Symbol::LIST) {
        Some(counts) => Case::new(&counts.iter().map(count).collect::<Result<Vec<_>>>()?, dual),
        None => Case::algebraic(count(given)?, dual),
    }
}

pub fn independent(call: &Invocation, dual: bool) -> Result<Outcome> {
    Ok(Expr::list(of_cases::basis(&case(call, dual)?, call.settings, call.monitor)?).into())
}

pub fn rules(call: &Invocation, dual: bool) -> Result<Outcome> {
    Ok(Expr::list(of_cases::rules(&case(call, dual)?, call.settings, call.monitor)?).into())
}

pub fn max_index(call: &Invocation, dual: bool) -> Result<Outcome> {
    Ok(Expr::from(of_cases::max_index(&case(call, dual)?)? as i64).into())
}

/// The cases of an order and perhaps a degree, or with neither those that have labels.
pub fn cases(call: &Invocation, dual: bool) -> Result<Outcome> {
    let mut cases = match call.chosen.count(&ORDER)? {
        Some(order) => of_cases::cases(order, dual)?,
        None => {
            let orders = 2..=2 * LABELLED.degree[usize::from(dual)];
            let all = orders.flat_map(|order| Case::all(order, dual));
            all.filter(|case| CaseId::of(case).is_some()).collect()
        }
    };
    if let Some(degree) = call.chosen.count(&DEGREE)? {
        cases.retain(|case| case.degree() == degree);
    }
    let counts = |case: &Case| case.derivatives().iter().map(|&n| i64::from(n).into()).collect();
    Ok(Expr::list(cases.iter().map(|case| Expr::list(counts(case))).collect()).into())
}

pub fn random_monomial(call: &Invocation) -> Result<Outcome> {
    let seed = call.chosen.count(&SEED)?.map_or_else(|| fastrand::u64(..), |seed| seed as u64);
    of_cases::random_monomial(&case(call, false)?, seed, call.settings).map(Into::into)
}
