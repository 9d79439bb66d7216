//! Rules: replacing a left side by a right side, in that direction.
//!
//! A rule is an equation between tensors, so it holds at any heights, in any trace and under any
//! derivative. A left side that is one name (`t`, `f[x_]`, `F[a,b]`) is found in the tree. Any other
//! is a product, which is found in the expanded terms. There each match is first *marked*: a new
//! tensor takes its place. Only then are the marks filled with right sides, so that one pass never
//! looks into what it has put in.
//!
//! With the rule `R[-a,-b] -> T[-a,-b] + c g[-a,-b]`:
//!
//! | Step | Expression |
//! |---|---|
//! | The input | `CD[-e][R[] phi[]]` |
//! | Expanded, with R as a traced Ricci tensor | `CD[-e][R[a,-a]] phi[] + R[a,-a] CD[-e][phi[]]` |
//! | Marked | `CD[-e][m[a,-a]] phi[] + m[a,-a] CD[-e][phi[]]` |
//! | Filled | `CD[-e][T[a,-a] + c g[a,-a]] phi[] + (T[a,-a] + c g[a,-a]) CD[-e][phi[]]` |

mod check;
mod instance;
mod keep;
mod marker;
mod names;
mod pattern;
mod replacer;
mod respell;
mod spelling;

use self::replacer::Replacer;
pub use self::spelling::{checked_rules, is_rule};
use crate::error::Result;
use crate::expr::Expr;
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::settings::Settings;

/// Gives the normal form, under settings that have no rules.
type Reduce<'a> = &'a dyn Fn(&Expr, &Settings) -> Result<(Expr, Remarks)>;

/// How often a normal form may show a left side again.
const MOST_REDUCTIONS: usize = 32;

/// `expr /. rules`, or `expr //. rules` if it `repeats`. The result is not reduced.
pub fn replaced(
    expr: &Expr,
    rules: &Expr,
    repeats: bool,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<(Expr, Remarks)> {
    let replacer = Replacer::new(expr, std::slice::from_ref(rules), settings, monitor)?;
    let expr = replacer.with_renamed_indices(expr);
    let new = match repeats {
        true => replacer.check_that_it_ends().and_then(|()| replacer.repeatedly(&expr))?,
        false => replacer.once(&expr)?,
    };
    Ok((replacer.with_hidden_dummies(new.unwrap_or(expr)), replacer.into_notices()))
}

/// What `reduce` gives for `expr`, with no left side of the settings' rules in it, and with the
/// names that they keep.
pub fn reduced_with_rules(
    expr: &Expr,
    settings: &Settings,
    monitor: &dyn Monitor,
    reduce: Reduce,
) -> Result<(Expr, Remarks)> {
    if !settings.definitions.is_empty() {
        let enclosing = Replacer::new(expr, &settings.definitions, settings, monitor)?;
        enclosing.check_that_it_ends()?;
        let own = Settings { definitions: Vec::new(), ..settings.clone() };
        return reduced_with_rules(&enclosing.with_definitions(expr)?, &own, monitor, reduce);
    }
    if !settings.has_rules() {
        return reduce(expr, settings);
    }
    let rules = [&settings.kept[..], &settings.rules].concat();
    let replacer = Replacer::new(expr, &rules, settings, monitor)?;
    replacer.check_that_it_ends()?;
    let defined = |all: &[Expr]| -> Result<Vec<Expr>> {
        all.iter().map(|expr| replacer.with_definitions(expr)).collect()
    };
    let mut plain = Settings {
        rules: Vec::new(),
        kept: Vec::new(),
        given: defined(&settings.given)?,
        basis: defined(&settings.basis)?,
        ..settings.clone()
    };
    plain.vocabulary.shown = replacer.settings.vocabulary.shown.clone();

    let expr = replacer.with_definitions(&replacer.with_renamed_indices(expr))?;
    let (mut result, mut notices) = reduce(&replacer.repeatedly(&expr)?.unwrap_or(expr), &plain)?;
    let mut earlier = Vec::new();
    // Commutators and other identities may bring a left side back.
    loop {
        replacer.forget_misses();
        let Some(again) = replacer.repeatedly(&result)? else { break };
        let (new, mut later) = reduce(&again, &plain)?;
        notices.iter().filter(|remark| remark.notice.is_doubt()).for_each(|remark| {
            later.add(remark.notice, remark.culprit.as_ref());
        });
        earlier.push(std::mem::replace(&mut result, new));
        notices = later;
        if earlier.contains(&result) {
            let words = "the identities bring a left side back each time that it is replaced";
            notices.say(Notice::RuleNotApplied, words);
            break;
        }
        if earlier.len() == MOST_REDUCTIONS {
            return Err(check::endless("the identities keep bringing a left side back"));
        }
    }
    for name in settings.kept.iter().rev() {
        result = keep::with_name(result, name, &replacer, &plain, reduce)?;
    }
    notices.merge(replacer.into_notices());
    Ok((result, notices))
}
