//! Keeping a name in a result: the rule that defines it is applied the other way.

use super::Reduce;
use super::replacer::{Replacer, difference, each_value, expanded};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::settings::{Output, Settings};
use crate::tensor::Context;
use crate::tensor::finish::result_of_reduced;

/// The terms of a sum that are tried as the one to replace.
const MOST_TERMS: usize = 8;

/// `result` in terms of the name that `definition`, a rule, gives a value.
///
/// A value that is one term is replaced wherever it occurs. Of a sum, one term is replaced by the
/// name less the others, if that makes the result shorter.
pub fn with_name(
    result: Expr,
    definition: &Expr,
    rules: &Replacer,
    settings: &Settings,
    reduce: Reduce,
) -> Result<Expr> {
    let Some([name, value]) = definition.args_of(Symbol::RULE) else { return Ok(result) };
    let value = rules.repeatedly(value)?.unwrap_or_else(|| value.clone());
    let plain = Settings { basis: Vec::new(), modulo: Default::default(), ..settings.clone() };
    let (value, _) = reduce(&value, &plain)?;
    let is_field = rules.has_tensors(&value);
    let name = name
        .as_symbol()
        .filter(|_| is_field)
        .map_or(name.clone(), |name| Expr::call(name, Vec::new()));
    let terms = value.operands(Symbol::PLUS);
    let mut forms = Vec::new();
    for (at, term) in terms.iter().enumerate().take(MOST_TERMS) {
        let is_sought = |factor: &Expr| match is_field {
            true => rules.has_tensors(factor),
            false => !matches!(factor, Expr::Number(_)),
        };
        let factors = term.operands(Symbol::TIMES).iter().cloned();
        let (sought, constants): (Vec<_>, Vec<_>) = factors.partition(is_sought);
        if sought.is_empty() {
            continue;
        }
        let others = Expr::sum([&terms[..at], &terms[at + 1..]].concat());
        let rest = difference(&name, &others);
        let right = Expr::product(vec![Expr::product(constants).power(-1), rest]);
        let rule = Expr::rule(Expr::product(sought), right);
        match Replacer::new(&result, &[rule], settings, rules.monitor) {
            Ok(replacer) => forms.extend(collected(&result, &replacer, settings.output)?),
            Err(error) if terms.len() == 1 => return Err(error),
            Err(_) => rules.monitor.check()?,
        }
    }
    let unchanged = (terms.len() > 1 || forms.is_empty()).then_some(result);
    let shortest = unchanged.into_iter().chain(forms).min_by_key(|form| form.size(usize::MAX));
    Ok(shortest.expect("there is a form"))
}

/// `result` under the rule, with like terms collected and no identity applied.
fn collected(result: &Expr, replacer: &Replacer, output: Output) -> Result<Option<Expr>> {
    let Some(named) = replacer.once(result)? else { return Ok(None) };
    // The Weyl tensors of a result are read as they stand.
    let output =
        if matches!(output, Output::Weyl | Output::Shortest) { Output::Ricci } else { output };
    let settings = Settings { output, ..replacer.settings.clone() };
    let context = &Context::new(
        Some(&Expr::list(vec![result.clone(), named.clone()])),
        &settings,
        replacer.monitor,
    )?;
    each_value(&named, &mut |value| result_of_reduced(context, expanded(context, value)?)).map(Some)
}
