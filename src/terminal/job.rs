//! Runs a command of the engine's table on each expression of the input.

use std::mem::ManuallyDrop;
use std::path::Path;
use std::time::{Duration, Instant};

use super::arguments::{Job, exit_for_misuse};
use super::console::Console;
use super::diagnostic::Reporter;
use super::strict::{SEPARATE_LINE, Strictness, is_typeset};
use super::{Failure, input, ordered};
use crate::api::{
    Expression, Options, Supplied, answer, answer_statement, items, names, read_members, source,
    with_read_values, with_supplied,
};
use crate::engine::command::Effect;
use crate::engine::guard::caught;
use crate::engine::option::Syntax;
use crate::error::Error;
use crate::monitor::Monitor;
use crate::text::Statement;

/// Work that ends sooner than this starts no threads.
const QUICK: Duration = Duration::from_millis(5);

/// The lines of a result, and its notices.
type Answer = Result<(Vec<String>, Vec<String>), Error>;

pub fn run(mut job: Job, console: &Console) -> Result<(), Failure> {
    for (option, path) in std::mem::take(&mut job.files) {
        if matches!(option.syntax, Syntax::Document) {
            let text = input::decode(input::read_file(&path)?, job.origin.encoding);
            job.options = job.options.set(option.flag, &text);
            continue;
        }
        let members = members(&path, &job)?.into_iter().map(Supplied::Formula);
        job.options = members.fold(job.options, |all, one| with_supplied(all, option.flag, one));
    }
    if job.command.has_operand() { run_on_each(job, console) } else { run_once(&job, console) }
}

fn members(path: &Path, job: &Job) -> Result<Vec<Expression>, Failure> {
    let text = input::decode(input::read_file(path)?, job.origin.encoding);
    match read_members(&text, &job.options) {
        Ok(members) if members.is_empty() => {
            Err(Failure::Other(format!("{} holds no expression", path.display())))
        }
        members => {
            members.map_err(|error| Failure::Other(format!("in {}: {error}", path.display())))
        }
    }
}

fn read_options(job: &Job, is_typeset: bool) -> Options {
    let options = with_read_values(&job.options, job.command, is_typeset);
    options.unwrap_or_else(|error| exit_for_misuse(&error))
}

fn lines(job: &Job, result: &Expression) -> Vec<String> {
    // A name in a list is printed as it is, in any format.
    let line = |item: &Expression| match item.to_string().strip_prefix('"') {
        Some(name) => name.trim_end_matches('"').to_owned(),
        None => job.layout.render(item),
    };
    match job.command.effect {
        Effect::Lists => items(result).iter().map(line).collect(),
        _ => vec![job.layout.render(result)],
    }
}

/// For a command that reads no expression.
fn run_once(job: &Job, console: &Console) -> Result<(), Failure> {
    let result = match answer(&0.into(), job.command, &read_options(job, false), console) {
        Err(error) if error.misuse().is_some() => exit_for_misuse(&error),
        result => result?,
    };
    result.remarks.iter().for_each(|remark| console.remark(&format!("notice: {remark}")));
    lines(job, &result.expression).iter().try_for_each(|line| console.result(line))
}

/// The table of `--names`.
fn table(rows: &[[String; 3]]) -> Vec<String> {
    let width = rows.iter().map(|[name, ..]| name.chars().count()).max().unwrap_or(0);
    rows.iter().map(|[name, role, ground]| format!("  {name:width$}  {role:8}  {ground}")).collect()
}

fn run_on_each(mut job: Job, console: &Console) -> Result<(), Failure> {
    let (expr, file, encoding) =
        (job.origin.expr.take(), job.origin.file.take(), job.origin.encoding);
    let (name, text) = match (expr, file.filter(|path| path != Path::new("-"))) {
        (Some(text), _) if text != "-" => ("<argument>".into(), text),
        (_, Some(path)) => {
            (path.display().to_string(), input::decode(input::read_file(&path)?, encoding))
        }
        _ => ("<stdin>".into(), input::decode(input::read_standard_input(console)?, encoding)),
    };
    let source = source(&text, job.command, &job.options);
    // The process ends next, so freeing these or the last result would only add to the wait.
    let statements = ManuallyDrop::new(source.statements());
    if statements.is_empty() {
        return Err(Failure::Other(format!("{name} holds no expression")));
    }
    let options = read_options(&job, is_typeset(&statements));
    let strictness = job.is_strict.then(|| Strictness::of(&statements, &text));

    // A panic loses only its own statement.
    let answer = |statement: &Statement, monitor: &dyn Monitor| -> Answer {
        caught(|| {
            strictness.iter().try_for_each(|strictness| strictness.check(statement))?;
            let result = answer_statement(statement, job.command, &options, monitor)?;
            let mut lines = lines(&job, &result.expression);
            if job.lists_names {
                lines.extend(table(&names(statement, &options)?));
            }
            if std::ptr::eq(statement, &statements[statements.len() - 1]) {
                std::mem::forget(result.expression);
            }
            Ok((lines, result.remarks))
        })
    };
    let reporter = Reporter::new(&name, &source);
    let (mut shown, mut refused) = (0, false);
    let mut show = |statement: &Statement, answer: Answer| {
        if statement.may_continue_previous && !job.is_strict {
            console.remark(&reporter.notice(SEPARATE_LINE, statement.at));
        }
        for doubt in statement.doubts.iter().skip(usize::from(job.is_strict)) {
            console.remark(&reporter.doubt(&doubt.reading, doubt.at));
        }
        match answer {
            Ok((lines, notices)) => {
                lines.iter().try_for_each(|line| console.result(line))?;
                for notice in notices {
                    console.remark(&reporter.notice(notice, statement.at));
                }
            }
            Err(error) => {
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
