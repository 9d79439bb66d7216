//! The perturbations of a session, as `Kernel/Perturbation.wl` sends them, and what xTensor demands
//! of those in a result.

use super::glossary::Glossary;
use super::names::PRIVATE;
use super::request::RequestParts;
use crate::engine::chosen::Chosen;
use crate::engine::option::{sides, word};
use crate::engine::options::PERTURBATIONS;
use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::settings::Changes;

/// The changes that a call starts from. The heads of their perturbations are noted in `glossary`.
pub fn session_changes(fields: &RequestParts, chosen: &Chosen, glossary: &mut Glossary) -> Changes {
    let Ok([usual, label, parameter]) = fields.list("PerturbationNames") else {
        return Changes::default();
    };
    let [usual, label, parameter] = [usual, label, parameter].map(|name| Symbol::new(word(name)));
    let links = fields.held("Moving").into_iter().filter_map(|rule| sides(&rule));
    let perturbations: Vec<_> =
        links.filter_map(|(field, name)| Some((field, name.as_symbol()?))).collect();
    let named = chosen.all(&PERTURBATIONS).iter();
    let named =
        named.filter_map(|given| sides(given).map_or(given.clone(), |(_, name)| name).as_symbol());
    glossary.perturbations =
        perturbations.iter().map(|(_, name)| *name).chain(named).chain([usual]).collect();
    let labelled =
        glossary.tensors.iter().filter(|tensor| tensor.labels > 0).map(|tensor| tensor.head);
    Changes {
        perturbations,
        usual,
        label,
        parameter,
        labelled: labelled.collect(),
        ..Changes::default()
    }
}

/// Refuses a `result` with a perturbation that the kernel would not take as it is written.
pub fn check_perturbations(result: &Expr, glossary: &Glossary) -> Result<()> {
    let fault = result.find_map(&mut |node| {
        let head = node.head().filter(|head| glossary.perturbations.contains(head))?;
        let labels = node.parts()?.1.iter().filter(|arg| arg.labels().is_some()).count();
        let name = head.without_context();
        match glossary.tensor(head) {
            None if head.name().starts_with(PRIVATE) => Some(
                refusal(format!("`{name}` has a value, so it cannot name the perturbation"))
                    .with_help("clear it, or give \"Perturbations\" -> {g -> k}"),
            ),
            Some(tensor) if tensor.labels != labels => Some(
                refusal(format!("`{name}` has no slot for the order of a perturbation"))
                    .with_help("give \"Linear\" -> True, or define it with a slot LI[n]"),
            ),
            _ => None,
        }
    });
    fault.map_or(Ok(()), Err)
}
