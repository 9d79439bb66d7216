//! What kind of left side a rule has, and whether the rule makes sense.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::names::as_function;
use super::pattern::{Fit, SlotSymmetries, TermPattern};
use super::replacer::{LeftSide, ReadyRule, Replacer, expanded, tensor};
use super::spelling::WrittenRule;
use crate::canonical::Tensor;
use crate::declaration::SlotSymmetry;
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Index, Symbol};
use crate::general::SlotGroup;
use crate::limits::{Budget, within_limits};
use crate::polynomial::{Atom, Polynomial, Term};
use crate::settings::{Level, Settings};
use crate::tensor::Context;
use crate::tensor::terms::free_indices;
use crate::vocabulary::{Role, Vocabulary};

pub fn endless(cause: &str) -> Error {
    refusal(format!("the rules would not end: {cause}"))
        .with_help("apply them once with `/.`, or state them as given equations")
}

/// The rules that `written` stand for. `all` has every name of the call.
pub fn checked(
    written: Vec<WrittenRule>,
    all: &Expr,
    replacer: &Replacer,
    callers: &Settings,
) -> Result<Vec<ReadyRule>> {
    let settings = &replacer.settings;
    let context = &Context::new(Some(all), settings, replacer.monitor)?;
    let strongest = Settings {
        level: Level::Signature,
        given: callers.given.clone(),
        vacuum: callers.vacuum,
        ..settings.clone()
    };
    let (mut rules, mut implied) = (Vec::new(), Vec::new());
    for mut rule in written.into_iter().flat_map(|rule| spelt_out(rule, replacer)) {
        rule.left = replacer.with_operators_carried_out(context, &rule.left)?;
        let side = name_side(&rule, context)?;
        if matches!(side, Some(LeftSide::Symbol(_))) || rule.takes_more {
            let is_scalar = replacer.free_indices(&rule.right).is_empty();
            let side = side.filter(|_| is_scalar).ok_or_else(|| other_indices(&rule))?;
            rules.push(ReadyRule { written: rule, side });
            continue;
        }
        // Two sides can be added only if they have the same free indices.
        match context.polynomial(&Expr::sum(vec![rule.left.clone(), rule.right.clone()])) {
            Err(error) if error.kind() == ErrorKind::Index => {
                [&rule.left, &rule.right]
                    .into_iter()
                    .try_for_each(|x| expanded(context, x).map(drop))?;
                return Err(other_indices(&rule));
            }
            read => drop(read?),
        }
        if let Some(side @ LeftSide::Function(_)) = side {
            rules.push(ReadyRule { written: rule, side });
            continue;
        }
        let term = only_term(&rule, context)?;
        let pattern = TermPattern::of(context, &term)?;
        let legs = free_indices(&term.monomial);
        if !legs.is_empty()
            && replacer.free_indices(&rule.right).is_empty()
            && expanded(context, &rule.right)?.is_zero()
        {
            rule.right = 0.into();
        }
        if side.is_none() {
            check_product(&rule, &pattern, replacer)?;
            let forms = [
                derivative(&rule, &pattern, context, replacer),
                reduced(&rule, &term, context, callers)?,
            ];
            implied.extend(forms.into_iter().flatten());
        }
        for symmetry in symmetries(context, &pattern)? {
            check_symmetry(&rule, &legs, &symmetry, all, &strongest, replacer)?;
        }
        let side = side.unwrap_or_else(|| product(rules.len(), legs));
        rules.push(ReadyRule { written: rule, side });
    }
    // A rule for R comes before one for the Ricci tensor, which would match it too.
    let traces = |rule: &ReadyRule| {
        let role = settings.vocabulary.role_of_call(&rule.written.left);
        [Role::Ricci, Role::Riemann].iter().position(|&own| role == Some(own))
    };
    rules.sort_by_key(traces);
    for (written, legs) in implied {
        rules.push(ReadyRule { written, side: product(rules.len(), legs) });
    }
    Ok(rules)
}

fn product(number: usize, legs: Vec<Index>) -> LeftSide {
    LeftSide::Product { mark: Symbol::new(&format!("Invar`Private`match{number}")), legs }
}

fn other_indices(rule: &WrittenRule) -> Error {
    let message = rule.refusal("has other free indices on its right side").to_string();
    Error::new(ErrorKind::Index, message)
        .with_help("give both sides the same free indices, at the same heights")
}

/// Adds the rule for the tensor that a bare name of curvature means: `RicciCD[-a,-b] -> 0` for
/// `RicciCD -> 0`.
fn spelt_out(rule: WrittenRule, replacer: &Replacer) -> Vec<WrittenRule> {
    let Some(name) = rule.left.as_symbol() else { return vec![rule] };
    let vocabulary = &replacer.settings.vocabulary;
    let of_role = |role: Role| {
        let indices =
            (0..role.rank()).map(|_| Index::new(replacer.fresh_dummy(), true)).collect_vec();
        let right = match (&rule.right, role) {
            (_, Role::Metric | Role::Derivative | Role::Epsilon) => None,
            (value, _) if indices.is_empty() => Some(value.clone()),
            _ if Vocabulary::is_papers(name) => None,
            (Expr::Symbol(head), _) => Some(tensor(*head, &indices)),
            (value, _) => (value.as_integer() == Some(0)).then(|| value.clone()),
        };
        Some(WrittenRule::plain(tensor(name, &indices), right?))
    };
    vocabulary.roles(name).filter_map(of_role).chain([rule.clone()]).collect()
}

/// `None` if the left side is a product.
fn name_side(rule: &WrittenRule, context: &Context) -> Result<Option<LeftSide>> {
    let (left, vocabulary) = (&rule.left, &context.settings.vocabulary);
    let name = left.as_symbol().or(as_function(left).map(|(name, ..)| name));
    if name.is_some_and(|name| rule.variables.contains(&name)) {
        return Err(rule
            .refusal("would match anything")
            .with_help("name the tensor or the function"));
    }
    let is_built_in = |name: Symbol| name.class().is_some() || vocabulary.has_role(name);
    Ok(match (name, context.fields()?.read(left)) {
        (Some(name), _) if left.as_symbol().is_some() => Some(LeftSide::Symbol(name)),
        (Some(name), _) if rule.takes_more && !is_built_in(name) => Some(LeftSide::Field(name)),
        _ if rule.takes_more => {
            return Err(rule.refusal("cannot have `__`").with_help("write its indices"));
        }
        (Some(name), Some((_, indices))) => {
            indices.iter().map(|index| index.symbol()).all_unique().then_some(LeftSide::Field(name))
        }
        // `Exp[x]` is read as a power.
        (Some(name), None) if name.system_name() == "Exp" && rule.variables.is_empty() => None,
        (Some(name), None) if !is_built_in(name) && !is_carried(&expanded(context, left)?) => {
            Some(LeftSide::Function(name))
        }
        _ => None,
    })
}

/// Whether `sum` has a term that the engine cannot read, and so carries along as it is.
pub fn is_carried(sum: &Polynomial) -> bool {
    sum.atoms().any(|atom| matches!(atom, Atom::Carried(..)))
}

fn only_term(rule: &WrittenRule, context: &Context) -> Result<Term> {
    let left = expanded(context, &rule.left)?;
    match left.as_term() {
        _ if left.is_zero() => Err(rule.refusal("has a left side that vanishes by its symmetries")),
        _ if is_carried(&left) => {
            Err(rule.refusal("has a left side that is no tensor of this connection"))
        }
        Some(term) => Ok(term),
        None => Err(rule
            .refusal("has a sum on its left side")
            .with_help("solve it for one term, or state it as a given equation")),
    }
}

fn check_product(rule: &WrittenRule, pattern: &TermPattern, replacer: &Replacer) -> Result<()> {
    let is_metric = replacer.settings.vocabulary.role_of_call(&rule.left) == Some(Role::Metric);
    if pattern.tensors.count(Tensor::Metric) > 0 || is_metric {
        return Err(rule
            .refusal("cannot be applied, since every contraction and derivative holds the metric")
            .with_help("perturb the metric or change it conformally, or replace the tensor that is defined by it"));
    }
    if pattern.tensors.factors.is_empty() && pattern.atoms().next().is_none() {
        return Err(rule
            .refusal("has only a number on its left side")
            .with_help("if a name stood there, it already has a value"));
    }
    let indices = replacer.scope(&rule.left).names;
    match rule.variables.iter().all(|variable| indices.contains_key(variable)) {
        true => Ok(()),
        false => Err(rule.refusal("has a pattern that is no index").with_help(
            "such a pattern may stand only in a function or a label, as in `f[x_] -> x^2`",
        )),
    }
}

/// The rule for the derivative of a product, if that is one term too, as for u·u.
fn derivative(
    rule: &WrittenRule,
    pattern: &TermPattern,
    context: &Context,
    replacer: &Replacer,
) -> Option<(WrittenRule, Vec<Index>)> {
    let name = context
        .settings
        .vocabulary
        .head(Role::Derivative)
        .filter(|_| !pattern.takes_derivatives)?;
    let operator = tensor(name, &[Index::new(replacer.fresh_dummy(), true)]);
    let [left, right] =
        [&rule.left, &rule.right].map(|x| Expr::call(operator.clone(), vec![x.clone()]));
    let derived = WrittenRule::plain(left, right);
    let term = only_term(&derived, &context.quiet()).ok()?;
    Some((derived, free_indices(&term.monomial)))
}

/// The rule for the normal form of a product, if that is another term: for ∇^a R_ab it is ∇_b R/2.
fn reduced(
    rule: &WrittenRule,
    term: &Term,
    context: &Context,
    callers: &Settings,
) -> Result<Option<(WrittenRule, Vec<Index>)>> {
    // The identities of a dimension are slow with more free indices, and there give sums.
    let level = match free_indices(&term.monomial).len() {
        0..=2 => callers.level,
        3..=5 => callers.level.min(Level::Commutation),
        _ => return Ok(None),
    };
    let settings = Settings { level, ..context.settings.clone() };
    let sides = Expr::list(vec![rule.left.clone(), rule.right.clone()]);
    let full = &Context::new(Some(&sides), &settings, context.monitor)?;
    let normal = |side| within_limits(full.polynomial(side).and_then(|sum| full.result(sum)));
    let Some(left) = normal(&rule.left)? else { return Ok(None) };
    let (reduced, quiet) = (WrittenRule::plain(left, rule.right.clone()), &context.quiet());
    let Some(own) = only_term(&reduced, quiet).ok().filter(|own| own.monomial != term.monomial)
    else {
        return Ok(None);
    };
    // A rule may only state that identity.
    let Some(right) = normal(&rule.right)? else { return Ok(None) };
    let is_new = !expanded(quiet, &right)?.contains(&own.monomial)
        && TermPattern::of(context, &own).is_ok_and(|own| {
            own.tensors.count(Tensor::Metric) == 0 && !own.tensors.factors.is_empty()
        });
    Ok(is_new.then(|| (reduced, free_indices(&own.monomial))))
}

/// Generators of the permutations of its legs that leave `pattern` the same, up to a sign.
fn symmetries(context: &Context, pattern: &TermPattern) -> Result<Vec<SlotSymmetry>> {
    let (mut all, mut steps) = (pattern.scalar_exchanges(), FxHashSet::default());
    let (groups, budget) = (SlotSymmetries::new(context), Budget::new(context.monitor));
    pattern.search(&pattern.tensors, Fit::Exact, &groups, &budget, &mut |found| {
        let images: Vec<_> = found.legs(pattern.legs).into_iter().map(|leg| leg as u8).collect();
        // One for each first leg that moves, and its image, generates them all.
        if let Some(step) = (0..).zip(images.iter().copied()).find(|(leg, image)| leg != image)
            && steps.insert(step)
        {
            all.push(SlotSymmetry { images, negative: found.negative });
        }
        pattern.legs < 2
    })?;
    let (mut generators, mut order) = (Vec::new(), 1);
    for symmetry in all {
        generators.push(symmetry);
        match SlotGroup::generated(pattern.legs, &generators)?.len() {
            larger if larger > order => order = larger,
            _ => drop(generators.pop()),
        }
    }
    Ok(generators)
}

/// Refuses a right side that lacks a `symmetry` of the left side. The result would depend on which way
/// round the left side was matched.
fn check_symmetry(
    rule: &WrittenRule,
    legs: &[Index],
    symmetry: &SlotSymmetry,
    all: &Expr,
    settings: &Settings,
    replacer: &Replacer,
) -> Result<()> {
    let moved = symmetry.images.iter().map(|&image| legs[usize::from(image)]).collect_vec();
    let sign = if symmetry.negative { 1 } else { -1 };
    let other = Expr::product(vec![sign.into(), replacer.instance(&rule.right, legs, &moved)?]);
    let context = Context::new(Some(all), settings, replacer.monitor)?;
    let difference = context.polynomial(&Expr::sum(vec![rule.right.clone(), other]))?;
    if context.result(difference)?.as_integer() == Some(0) {
        return Ok(());
    }
    let changed = legs.iter().zip(&moved).filter(|(old, new)| old != new);
    let name = |index: &Index| index.symbol().short_name().trim_end_matches('$');
    let (old, new): (Vec<_>, Vec<_>) = changed.map(|(old, new)| (name(old), name(new))).unzip();
    let kind = if symmetry.negative { "antisymmetric" } else { "symmetric" };
    let how = match &old[..] {
        [first, second] => format!("in {first} and {second}"),
        _ => format!("under ({}) -> ({})", old.join(","), new.join(",")),
    };
    Err(rule
        .refusal(&format!(
            "contradicts a symmetry: its left side is {kind} {how}, and its right side is not"
        ))
        .with_help("declare the symmetries of the tensors on the right, or symmetrise it"))
}

impl Replacer<'_> {
    /// Refuses rules of which each right side holds the left side of the next, in a ring.
    pub fn check_that_it_ends(&self) -> Result<()> {
        let mut next: Vec<Vec<usize>> = Vec::new();
        for rule in &self.rules {
            next.push(self.rules_matching(&rule.written.right)?);
        }
        self.forget_misses();
        // A rule ends if all that it leads to do.
        let mut ends = vec![false; next.len()];
        while let Some(at) =
            (0..next.len()).find(|&at| !ends[at] && next[at].iter().all(|&to| ends[to]))
        {
            ends[at] = true;
        }
        let onward = |&at: &usize| next[at].iter().copied().find(|&to| !ends[to]);
        let path = std::iter::successors(ends.iter().position(|ends| !ends), onward);
        match path.take(next.len() + 1).last() {
            None => Ok(()),
            Some(at) => {
                let cause = self.rules[at].written.refusal("brings its own left side back");
                Err(endless(&cause.to_string()))
            }
        }
    }
}
