//! What the library, the command and the paclet all call. It knows nothing of Wolfram or of the
//! terminal, and uses the current thread pool for long work only.

use fastrand::Rng;
use rayon::prelude::*;

use crate::catalog::{Case, Label, random};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::monitor::{Monitor, Unwatched};
use crate::notice::Remarks;
use crate::polynomial::{Atom, Invariant, Polynomial};
use crate::settings::{Modulo, Settings};
use crate::store::Store;
use crate::tensor::{self, Context, labelled};
pub use crate::tensor::{BasisRequest, basis_of_order};

/// The highest order whose cases are listed.
const LISTED_ORDER: usize = 40;

pub struct Outcome {
    pub expr: Expr,
    pub notices: Remarks,
}

/// The normal form of `expr`.
pub fn simplify(expr: &Expr, settings: &Settings, monitor: &dyn Monitor) -> Result<Outcome> {
    let context = Context::new(Some(expr), settings, monitor)?;
    Ok(Outcome { expr: simplify_each(expr, &context)?, notices: context.into_notices() })
}

/// `VarL[field][lagrangian]`, which [`simplify`] carries out. Without a `field` it is the metric,
/// with lower indices a and b. It is to be simplified with [`Modulo::Nothing`].
pub fn variation(lagrangian: &Expr, field: Option<Expr>, settings: &Settings) -> Result<Expr> {
    let plain = Settings { given: Vec::new(), ..settings.clone() };
    let metric = || Context::new(Some(lagrangian), &plain, &Unwatched).map(|c| c.lower_metric());
    let operator = Expr::call(Symbol::new("VarL"), vec![field.map_or_else(metric, Ok)?]);
    let varied = |one: &Expr| Expr::call(operator.clone(), vec![one.clone()]);
    Ok(match lagrangian.args_of(Symbol::LIST) {
        Some(each) => Expr::list(each.iter().map(varied).collect()),
        None => varied(lagrangian),
    })
}

/// What [`simplify`] gives for a curvature scalar, but with no relation from the store.
pub fn simplify_by_general_core(expr: &Expr, settings: &Settings) -> Result<Outcome> {
    let context = Context::new(Some(expr), settings, &Unwatched)?;
    let expr = context.result_of_reduced(context.by_general_core(context.polynomial(expr)?)?)?;
    Ok(Outcome { expr, notices: context.into_notices() })
}

/// The first terms of a sum, read before the rest of it is known.
pub struct HeadStart {
    settings: Settings,
    terms: usize,
    sum: Polynomial,
}

impl HeadStart {
    /// Takes `terms` for as long as they are plain products of Riemann and Ricci tensors.
    pub fn new(terms: impl Iterator<Item = Expr>, settings: Settings) -> Result<Self> {
        let (terms, sum) = Context::new(None, &settings, &Unwatched)?.plain_terms(terms)?;
        Ok(Self { settings, terms, sum })
    }

    /// What [`simplify`] gives for `expr`, a sum that starts with the terms that were taken.
    pub fn simplify(
        self,
        expr: &Expr,
        settings: &Settings,
        monitor: &dyn Monitor,
    ) -> Result<Outcome> {
        let rest = expr.args_of(Symbol::PLUS).and_then(|terms| terms.get(self.terms..));
        let Some(rest) = rest.filter(|_| self.settings == *settings) else {
            return simplify(expr, settings, monitor);
        };
        let context = Context::new(Some(expr), settings, monitor)?;
        if !context.answers_in_normal_form() {
            return simplify(expr, settings, monitor);
        }
        let mut sum = context.polynomial(&Expr::sum(rest.to_vec()))?;
        // The terms that were taken are scalars, so a free index is an error to be placed.
        if sum.atoms().filter_map(Atom::component).any(|component| !component.free.is_empty()) {
            return simplify(expr, settings, monitor);
        }
        sum.add(self.sum)?;
        Ok(Outcome {
            expr: context.write(context.finish_whole(sum)?)?,
            notices: context.into_notices(),
        })
    }
}

/// Maps over lists, rules and equations. An equation whose sides agree is `True`.
fn simplify_each(expr: &Expr, context: &Context) -> Result<Expr> {
    let heads = [Symbol::LIST, Symbol::RULE, Symbol::EQUAL];
    let Some((head, items)) = heads.into_iter().find_map(|head| Some((head, expr.args_of(head)?)))
    else {
        return context.answer(expr);
    };
    let each = |item| match head {
        // In `x -> Infinity` it is no coefficient.
        Symbol::RULE if tensor::is_not_finite(item) => Ok(item.clone()),
        _ => with_stack(|| simplify_each(item, context)),
    };
    let items: Vec<Result<Expr>> = match items.len() {
        ..64 => items.iter().map(each).collect(),
        _ => items.par_iter().map(each).collect(),
    };
    let items = items.into_iter().collect::<Result<Vec<_>>>()?;
    if let (Symbol::EQUAL, [first, rest @ ..]) = (head, items.as_slice())
        && !rest.is_empty()
        && rest
            .iter()
            .try_fold(true, |all, side| Ok::<_, Error>(all && context.agree(first, side)?))?
    {
        return Ok(Symbol::new("True").into());
    }
    Ok(Expr::call(head, items))
}

/// Writes traced Riemann and Ricci tensors as Ricci tensors and scalars, and changes nothing else.
pub fn traces_to_ricci(expr: &Expr, settings: &Settings) -> Result<Expr> {
    Ok(tensor::traces_to_ricci(expr, &Context::new(Some(expr), settings, &Unwatched)?))
}

/// The context in which to list the invariants of `case`.
fn listing<'a>(
    case: &Case,
    settings: &'a Settings,
    monitor: &'a dyn Monitor,
) -> Result<Context<'a>> {
    let context = Context::new(None, settings, monitor)?;
    if settings.modulo != Modulo::Nothing || !settings.given.is_empty() {
        let message = "given equations and total derivatives link one case to others";
        return Err(Error::new(ErrorKind::Option, message).with_help("list a whole order instead"));
    }
    if case.is_dual() && !context.has_duals() {
        return Err(Error::new(
            ErrorKind::Undefined,
            "dual invariants exist in four dimensions only",
        ));
    }
    Ok(context)
}

/// The connected invariants of `case` that are independent at the level of `settings`.
pub fn basis(case: &Case, settings: &Settings, monitor: &dyn Monitor) -> Result<Vec<Expr>> {
    let context = listing(case, settings, monitor)?;
    let mut members = Vec::new();
    for invariant in context.reducer.independent(case)? {
        if !context.reducer.is_settled(&invariant.clone().into()) {
            let message = format!(
                "the identities of {case} are not known in dimension {}",
                settings.dimension
            );
            return Err(
                Error::new(ErrorKind::Limit, message).with_help("list it at level `commutation`")
            );
        }
        if !(settings.vacuum && context.vanishes_in_vacuum(&invariant)?) {
            members.push(invariant);
        }
    }
    context.write_invariants(&members)
}

/// `label -> value` for each label of `case` that is dependent at the level of `settings`.
pub fn rules(case: &Case, settings: &Settings, monitor: &dyn Monitor) -> Result<Vec<Expr>> {
    let (context, id) = (listing(case, settings, monitor)?, labelled(case)?);
    let independent = context.reducer.independent(case)?;
    let labels = (0..max_index(case)? as u32).into_par_iter().with_min_len(64);
    let labels = labels.map(|position| Label { case: id, position });
    let rule = |label| {
        let value = context.result(Polynomial::of(Invariant::Label(label)))?;
        Ok(Expr::call(Symbol::RULE, vec![context.write_label(label), value]))
    };
    labels
        .filter(|&label| independent.binary_search(&Invariant::Label(label)).is_err())
        .map(rule)
        .collect()
}

/// The number of labels of `case`.
pub fn max_index(case: &Case) -> Result<usize> {
    Ok(Store::embedded()?.catalog(labelled(case)?)?.len())
}

/// The cases of one order, those with more factors first.
pub fn cases(order: usize, dual: bool) -> Result<Vec<Case>> {
    if order > LISTED_ORDER {
        return Err(Error::new(
            ErrorKind::Limit,
            format!("cases are listed to order {LISTED_ORDER}"),
        ));
    }
    Ok(Case::all(order, dual))
}

/// A uniformly random contraction of the factors of `case`. It may vanish, or be a product.
pub fn random_monomial(case: &Case, seed: u64, settings: &Settings) -> Result<Expr> {
    let contraction = random::contraction(&case.factors(), &mut Rng::with_seed(seed));
    Ok(listing(case, settings, &Unwatched)?.write_contraction(&contraction))
}

/// The number of independent scalars of an algebraic `case`, products included.
pub fn count_normal_forms(
    case: &Case,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<usize> {
    let reducer = listing(case, settings, monitor)?.reducer;
    Ok(reducer.normal_forms(case.order(), case.is_dual(), false)?.len())
}
