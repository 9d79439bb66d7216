//! `basis-counts.tsv`: the number of lines that `invar basis` prints.

use libtest_mimic::Failed;

use crate::command::{Run, all_hold, invar};
use crate::rows;

pub fn check() -> Result<(), Failed> {
    let rows = rows::<3>("basis-counts.tsv").into_iter();
    let verdict = |[arguments, count, _]: [String; 3]| {
        let run = invar("basis", &arguments, &[]);
        let lines = run.out.lines().count().to_string();
        let holds = run.status == Some(0) && lines == count && run.err.is_empty();
        let out = format!("{lines} lines, not {count}");
        (arguments, if holds { Ok(()) } else { Err(Run { out, ..run }) })
    };
    all_hold(rows.map(verdict).collect())
}
