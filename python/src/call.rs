//! Work in the engine, with the interpreter's lock released, and its errors as exceptions.

use std::cell::RefCell;
use std::mem;
use std::time::{Duration, Instant};

use invar::unstable::backslashes::check_backslashes;
use invar::unstable::commands::COMMANDS;
use invar::unstable::guard::{StepCount, supervised};
use invar::unstable::spellings::{PythonKeywords, by_flag};
use invar::unstable::standalone::{Ingredient, Order, Rejection, Standalone};
use invar::unstable::{Monitor, Speller, marked_in};
use invar::{Error, Expression, Options};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::handle::{Handle, SMALL};

/// How long work goes on before its progress is shown, and then between two showings.
const PATIENCE: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(200);

/// `error` as an `InvarError`. Its spans lie in `text`.
pub fn exception(py: Python, error: &Error, text: Option<&str>) -> PyErr {
    let text = text.filter(|_| !error.spans().is_empty());
    let characters = |byte: usize| text.map_or(0, |text| text[..byte].chars().count());
    let spans = error.spans().iter().filter(|_| text.is_some());
    let spans: Vec<_> = spans.map(|span| (characters(span.start), characters(span.end))).collect();
    let report = marked_in(text.unwrap_or_default(), error);
    let kind = format!("{:?}", error.kind()).to_lowercase();
    let details = (report.strip_prefix("error: ").unwrap_or(&report), kind, text, spans);
    let made =
        py.import("riemann_invar._errors").and_then(|it| it.call_method1("InvarError", details));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// Runs `job` on the engine's threads. This one runs Python's signal handlers and `show` meanwhile, and
/// an exception from either stops the job.
pub fn in_engine<T: Send + 'static>(
    py: Python,
    show: Option<&Py<PyAny>>,
    job: impl Fn(&dyn Monitor) -> Result<T, Error> + Send + Sync + 'static,
) -> PyResult<T> {
    let (mut raised, mut next_showing) = (None, Instant::now() + PATIENCE);
    let mut attend = |py: Python, progress: Option<StepCount>| {
        py.check_signals()?;
        if let Some(show) = show.filter(|_| Instant::now() >= next_showing) {
            let StepCount { task, done, total } = progress.unwrap_or_default();
            show.call1(py, (task, done, total))?;
            next_showing = Instant::now() + REFRESH;
        }
        Ok(())
    };
    let result = py.detach(|| {
        supervised(job, |progress| {
            // An interpreter that is shutting down takes no more calls.
            let attended = Python::try_attach(|py| attend(py, progress));
            raised = attended.and_then(PyResult::err);
            raised.is_some()
        })
    });
    raised.map_or_else(|| result.map_err(|error| exception(py, &error, None)), Err)
}

fn ingredient(value: &Bound<PyAny>) -> PyResult<Ingredient> {
    Ok(match value.cast::<PyString>() {
        Ok(text) => Ingredient::Text(text.to_cow()?.into_owned()),
        Err(_) => Ingredient::Standalone(value.cast::<Handle>()?.get().0.clone()),
    })
}

/// Keeps a small `result` alive until this thread has made two more, so that one which Python soon drops
/// is freed here. Freeing it from another core, and then using that memory again, costs 0.4 µs a term.
fn hold_briefly(result: &Standalone) {
    thread_local!(static HELD: RefCell<[Option<Standalone>; 2]> = const { RefCell::new([None, None]) });
    let small = (result.tree().size(SMALL) < SMALL).then(|| result.clone());
    HELD.with_borrow_mut(|[older, newer]| *older = mem::replace(newer, small));
}

/// The result of a command, and the kind and the text of each notice.
#[pyfunction]
pub fn run(
    py: Python,
    word: &str,
    operand: Option<Bound<PyAny>>,
    options: Vec<(String, Bound<PyAny>)>,
    background: Option<Bound<Handle>>,
    show: Option<Py<PyAny>>,
) -> PyResult<(Handle, Vec<(String, String)>)> {
    let unknown = |name: &str| PyValueError::new_err(format!("the tables have no `{name}`"));
    let option = |(flag, value): &(String, _)| {
        Ok((by_flag(flag).ok_or_else(|| unknown(flag))?.flag, ingredient(value)?))
    };
    let order = Order {
        command: COMMANDS.iter().find(|it| it.word == word).ok_or_else(|| unknown(word))?,
        operand: operand.as_ref().map(ingredient).transpose()?,
        options: options.iter().map(option).collect::<PyResult<_>>()?,
        background: background.map(|it| it.get().0.clone()),
        speller: Speller(&PythonKeywords),
    };
    let outcome = in_engine(py, show.as_ref(), move |monitor| {
        Ok(order.carry_out(monitor).inspect(|(result, _)| hold_briefly(result)))
    })?;
    let (handle, notices) =
        outcome.map_err(|Rejection { error, text }| exception(py, &error, text.as_deref()))?;
    let notices = notices.into_iter().map(|(notice, text)| (format!("{notice:?}"), text));
    Ok((Handle(handle), notices.collect()))
}

/// Gives back a `text` that was typed in Python, unless LaTeX in it has lost a backslash.
#[pyfunction]
pub fn typed<'py>(text: Bound<'py, PyString>) -> PyResult<Bound<'py, PyString>> {
    let cure = r#"write the text as a raw string, such as r"\nabla_a v^a""#;
    check_backslashes(&text.to_cow()?, cure).map_err(|error| exception(text.py(), &error, None))?;
    Ok(text)
}

/// Shows the tests what a panic in the engine does.
#[pyfunction]
pub fn panic(py: Python) -> PyResult<()> {
    in_engine(py, None, |_| panic!("a test asked for this panic"))
}

/// Shows the benchmark how long `calls` of `simplify` take through the Rust library. They run on the
/// engine's thread, as those from Python do, since two cores need not be equally fast.
#[pyfunction]
pub fn seconds_in_rust(
    py: Python,
    text: String,
    flags: Vec<(String, String)>,
    calls: usize,
) -> PyResult<f64> {
    in_engine(py, None, move |_| {
        let options = flags.iter().fold(Options::new(), |all, (flag, value)| all.set(flag, value));
        let start = Instant::now();
        for _ in 0..calls {
            invar::simplify(&Expression::read(&text, &options)?, &options)?;
        }
        Ok(start.elapsed().as_secs_f64())
    })
}
