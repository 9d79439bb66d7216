//! What cannot be varied in a session, where a tensor may depend on the metric without showing it.

use super::glossary::DefinedTensor;
use super::problem::Problem;
use crate::engine::options::FIELD;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::settings::Settings;
use crate::vocabulary::{Inventory, Role};

/// Refuses what the engine would hold fixed, although it may change with the field that is varied.
///
/// What is derived from another metric may change with any field, such as a conformal factor.
pub fn check_operand(problem: &Problem, Settings { vocabulary, .. }: &Settings) -> Result<()> {
    if let Some(held) = problem.shield.held() {
        return Err(unvaried(Some(held)));
    }
    let is_metric = |field: &Expr| vocabulary.role_of_call(field) == Some(Role::Metric);
    let varies_metric = problem.chosen.get(&FIELD).is_none_or(is_metric);
    let inventory = Inventory::of(&problem.input);
    for DefinedTensor { head, source, .. } in &problem.request.options.glossary.tensors {
        if let Some(source) = *source
            && inventory.has_head(*head)
            && !vocabulary.has_role(*head)
            && (varies_metric || vocabulary.metric != Some(source))
        {
            let message =
                format!("`{head}` is derived from `{source}`, and its variation is not known");
            return Err(Error::new(ErrorKind::Undefined, message)
                .with_help("write it out, or define a tensor of your own with no Master"));
        }
    }
    Ok(())
}

pub fn check_result(result: &Expr) -> Result<()> {
    let operators = [Symbol::VAR_L, Symbol::EXPAND_PERTURBATION, Symbol::CONFORMAL_CHANGE];
    if operators.into_iter().any(|head| result.has_head(head)) {
        Err(unvaried(None))
    } else {
        Ok(())
    }
}

fn unvaried(part: Option<&Expr>) -> Error {
    let part = part.map_or("something".into(), |part| format!("`{part}`, something"));
    let message = format!("the input holds {part} that cannot be varied");
    Error::new(ErrorKind::Undefined, message).with_help(
        "use tensors of one metric and smooth functions of them; beside xTensor, define each first",
    )
}
