//! `RiemannEvaluate`, `PetrovClass` and `MetricCatalogue`.
//!
//! The names in a metric that was text have no context yet. They go back as `word[...]`, for
//! `Kernel/Metric.wl` to look up in the session.

use rustc_hash::FxHashSet;

use super::problem::{Done, Problem};
use super::typeset::{is_built_in, word};
use crate::engine::Outcome;
use crate::engine::command::{Command, Invocation};
use crate::engine::options::{ARRAYS, AT, COORDINATES, METRIC, VALUES};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::notice::Remarks;

pub fn run(mut problem: Problem, command: &Command, monitor: &dyn Monitor) -> Result<Done> {
    if !problem.chosen.has(&ARRAYS) {
        problem.chosen.add(&ARRAYS, vec![Expr::boolean(true)]);
    }
    problem.solve(|problem| {
        let Problem { input: operand, chosen, request, .. } = problem;
        // Only an expression ties a call to one of xTensor's metrics.
        let settings =
            if command.has_operand() { problem.only_pass()? } else { &request.options.settings };
        let outcome = (command.run)(&Invocation { operand, chosen, settings, monitor })?;
        let mut sent = FxHashSet::from_iter(["E", "I", "Pi", "True"].map(Symbol::new));
        let options =
            [&METRIC, &COORDINATES, &VALUES, &AT].into_iter().flat_map(|own| chosen.all(own));
        options
            .chain([operand])
            .for_each(|expr| expr.for_each_name(&mut |name| sent.extend([name])));
        let is_new = |name: Symbol| {
            !name.name().contains('`') && !sent.contains(&name) && !is_built_in(name)
        };
        let expr = outcome
            .expr
            .replace_names(&mut |name| is_new(name).then(|| word(name.name(), "Constant")));
        let mut notices = Remarks::default();
        for remark in outcome.notices.iter() {
            match &remark.culprit {
                None | Some(Expr::String(_)) => notices.add(remark.notice, remark.culprit.as_ref()),
                Some(part) => notices.say(remark.notice, &request.names.shorten(&part.to_string())),
            }
        }
        Ok(Outcome { expr, notices })
    })
}
