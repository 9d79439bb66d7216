//! `basis-counts.tsv`: the number of lines that `invar basis` prints.

use libtest_mimic::Failed;

use crate::command::{Run, all_hold, invar};
use crate::rows;

/// Checks the rows that use none of the flags `left_out`.
pub fn check(left_out: &[&str]) -> Result<(), Failed> {
    let is_wanted = |arguments: &str| !arguments.split(' ').any(|flag| left_out.contains(&flag));
    let rows = rows::<3>("basis-counts.tsv").into_iter().filter(|[arguments, ..]| is_wanted(arguments));
    let verdict = |[arguments, count, _]: [String; 3]| {
        let run = invar("basis", &arguments, &[]);
        let lines = run.out.lines().count().to_string();
        let holds = run.status == Some(0) && lines == count && run.err.is_empty();
        let out = format!("{lines} lines, not {count}");
        (arguments, if holds { Ok(()) } else { Err(Run { out, ..run }) })
    };
    all_hold(rows.map(verdict).collect())
}
