//! `invar simplify`, `invar read` and `invar vary`

use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::time::{Duration, Instant};

use encoding_rs::Encoding;
use invar::unstable::{Monitor, Statement, Task, answer_statement, names, source};
use invar::{Error, Expression, Modulo, Options};

use crate::arguments::{Shared, SimplifyArguments, is_typeset};
use crate::console::Console;
use crate::diagnostic::Reporter;
use crate::strict::{SEPARATE_LINE, Strictness};
use crate::{Failure, input, ordered};

/// Work that ends sooner than this starts no threads.
const QUICK: Duration = Duration::from_millis(5);

/// A line and its notices, or a refusal, or a panic.
type Answer = std::thread::Result<Result<(String, Vec<String>), Error>>;

fn read_basis(
    path: &Path,
    encoding: Option<&'static Encoding>,
    shared: &Shared,
) -> Result<Vec<Expression>, Failure> {
    match shared.members(&input::decode(input::read_file(path)?, encoding)) {
        Ok(members) if members.is_empty() => {
            Err(Failure::Other(format!("{} holds no expression", path.display())))
        }
        members => {
            members.map_err(|error| Failure::Other(format!("in {}: {error}", path.display())))
        }
    }
}

/// The table of `--names`, each row on a new line.
fn table(rows: &[[String; 3]]) -> String {
    let width = rows.iter().map(|[name, ..]| name.chars().count()).max().unwrap_or(0);
    rows.iter()
        .map(|[name, role, ground]| format!("\n  {name:width$}  {role:8}  {ground}"))
        .collect()
}

pub fn run(
    arguments: SimplifyArguments,
    task: Task,
    lists_names: bool,
    console: &Console,
) -> Result<(), Failure> {
    let SimplifyArguments { expr, file, encoding, basis, output, shared } = arguments;
    let members = basis.map(|path| read_basis(&path, encoding, &shared)).transpose()?;
    let layout = shared.layout;
    let options = members.into_iter().flatten().fold(shared.options(output), Options::basis);
    let (name, text) = match (expr, file.filter(|path| path != Path::new("-"))) {
        (Some(text), _) if text != "-" => ("<argument>".into(), text),
        (_, Some(path)) => {
            (path.display().to_string(), input::decode(input::read_file(&path)?, encoding))
        }
        _ => ("<stdin>".into(), input::decode(input::read_standard_input(console)?, encoding)),
    };
    // To the reader, a Lagrangian that is varied is like one that is taken modulo divergences.
    let source = match task {
        Task::Vary(_) => source(&text, &options.clone().modulo(Modulo::Divergences)),
        _ => source(&text, &options),
    };
    // The process ends next, so freeing these or the last result would only add to the wait.
    let statements = ManuallyDrop::new(source.statements());
    if statements.is_empty() {
        return Err(Failure::Other(format!("{name} holds no expression")));
    }
    let options = shared.with_given(options, is_typeset(&statements));
    let strictness = shared.strict.then(|| Strictness::of(&statements, &text));

    // A panic loses only its own statement.
    let answer = |statement: &Statement, monitor: &dyn Monitor| -> Answer {
        panic::catch_unwind(AssertUnwindSafe(|| {
            strictness.iter().try_for_each(|strictness| strictness.check(statement))?;
            let result = answer_statement(statement, task, &options, monitor)?;
            let mut line = layout.render(&result.expression);
            if lists_names {
                line += &table(&names(statement, &options)?);
            }
            if std::ptr::eq(statement, &statements[statements.len() - 1]) {
                std::mem::forget(result.expression);
            }
            Ok((line, result.remarks))
        }))
    };
    let reporter = Reporter::new(&name, &source);
    let (mut shown, mut refused) = (0, false);
    let mut show = |statement: &Statement, answer: Answer| {
        if statement.may_continue_previous && !shared.strict {
            console.remark(&reporter.notice(SEPARATE_LINE, statement.at));
        }
        for doubt in statement.doubts.iter().skip(usize::from(shared.strict)) {
            console.remark(&reporter.doubt(&doubt.reading, doubt.at));
        }
        match answer {
            Ok(Ok((line, notices))) => {
                console.result(&line)?;
                for notice in notices {
                    console.remark(&reporter.notice(notice, statement.at));
                }
            }
            Err(_) => {
                console.remark(&reporter.internal_error(statement.at));
                refused = true;
            }
            Ok(Err(error)) => {
                console.remark(&reporter.error(&error, statement.at));
                refused = true;
            }
        }
        shown += 1;
        if shown < statements.len() {
            console.progress("expressions", shown, statements.len());
        }
        Ok::<(), Failure>(())
    };

    let (started, mut rest) = (Instant::now(), &statements[..]);
    while let [statement, later @ ..] = rest
        && (later.is_empty() || started.elapsed() < QUICK)
    {
        show(statement, answer(statement, console))?;
        rest = later;
    }
    if !rest.is_empty() {
        ordered::for_each(rest, console, answer, show)?;
    }
    if refused { Err(Failure::Reported) } else { Ok(()) }
}
