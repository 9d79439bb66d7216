//! `metrics.tsv` and `metric-values.tsv`: Petrov types, and the values of scalars on metrics.

use libtest_mimic::Failed;

use crate::command::{Run, all_hold, invar};
use crate::rows;

fn on(metric: &[String; 5], command: &str, input: Option<&str>) -> Run {
    let [_, coordinates, sign, line_element, _] = metric;
    let flags = ["--metric", line_element, "--coordinates", coordinates, "--sign", sign];
    invar(command, "", &[input.as_slice(), &flags].concat())
}

fn length(text: &str) -> usize {
    text.chars().filter(|&character| character != ' ' && character != '*').count()
}

/// A result must be equal to the table's value, and at most twice as long.
pub fn values() -> Result<(), Failed> {
    let metrics = rows::<5>("metrics.tsv");
    let verdict = |[name, expression, value, _]: [String; 4]| {
        let metric = metrics.iter().find(|metric| metric[0] == name).unwrap();
        let run = on(metric, "evaluate", Some(&expression));
        let holds = run.err.is_empty()
            && run.out.len() <= 2 * value.len()
            && length(&run.out) <= 2 * length(&value)
            && on(metric, "evaluate", Some(&format!("{} == {value}", run.out))).out == "True";
        (format!("{name}: {expression}"), if holds { Ok(()) } else { Err(run) })
    };
    all_hold(rows("metric-values.tsv").into_iter().map(verdict).collect())
}

pub fn petrov_types() -> Result<(), Failed> {
    let verdict = |metric: [String; 5]| {
        let run = on(&metric, "petrov", None);
        let holds = if metric[4].is_empty() {
            run.is_refusal()
        } else {
            run.out == metric[4] && run.err.is_empty()
        };
        (metric[0].clone(), if holds { Ok(()) } else { Err(run) })
    };
    all_hold(rows("metrics.tsv").into_iter().map(verdict).collect())
}
