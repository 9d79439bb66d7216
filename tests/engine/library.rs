//! What the library offers around a call: any command by name, cancellation, progress and places.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use invar::{ErrorKind, Expression, Options};

use crate::support::read;

fn long_list() -> Expression {
    read(&format!("{{{}}}", ["R[a,b,c,d] R[-a,-c,-b,-d]"; 200].join(",")))
}

#[test]
fn a_command_runs_by_its_name_with_the_flags_of_the_command_line() {
    let options = Options::new().set("field", r"\phi").set("dim", "d");
    let varied = invar::run("vary", Some(&read("phi[]^2")), &options).unwrap();
    assert_eq!(varied.expression.to_string(), "2 phi[]");
    let later_wins = Options::new().set("dim", "3").dimension(5);
    let trace = invar::run("simplify", Some(&read("g[a,-a]")), &later_wins).unwrap();
    assert_eq!(trace.expression.to_string(), "5");
}

#[test]
fn a_wrong_call_is_refused_in_the_spelling_of_rust() {
    let one = read("1");
    for (command, input, flag, value, cause) in [
        ("expand", Some(&one), "dim", "3", "a command is simplify, read"),
        ("simplify", None, "dim", "3", "needs an expression"),
        ("basis", Some(&one), "order", "2", "takes no expression"),
        ("simplify", Some(&one), "dimension", "3", "no option `dimension`"),
        ("simplify", Some(&one), "order", "3", r#"not take `Options::set("order", ...)`"#),
        ("simplify", Some(&one), "vacuum", "yes", "True or False"),
        ("simplify", Some(&one), "given", "R[a", "not closed"),
    ] {
        let error = invar::run(command, input, &Options::new().set(flag, value)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(error.spans(), []);
    }
}

#[test]
fn work_reports_progress_and_can_be_cancelled() {
    let done = Arc::new(AtomicUsize::new(0));
    let (counter, watcher) = (done.clone(), done.clone());
    let counted = Options::new().on_progress(move |task, steps, total| {
        assert_eq!((task, total), ("expressions", 200));
        counter.fetch_max(steps, Relaxed);
    });
    assert!(invar::simplify(&long_list(), &counted).is_ok());
    assert!(done.swap(0, Relaxed) > 100);
    let cancelled = counted.cancel_if(move || watcher.load(Relaxed) > 0);
    assert_eq!(invar::simplify(&long_list(), &cancelled).unwrap_err().kind(), ErrorKind::Aborted);
    assert!(done.load(Relaxed) < 100);
}

#[test]
fn a_panic_is_an_error() {
    let options = Options::new().on_progress(|_, _, _| panic!("planted"));
    assert_eq!(invar::simplify(&long_list(), &options).unwrap_err().kind(), ErrorKind::Internal);
}

#[test]
fn an_error_has_its_place_in_the_text_as_it_was_given() {
    let marked = |text: &str| {
        let result = text.parse().and_then(|read| invar::simplify(&read, &Options::new()));
        let spans = result.unwrap_err().spans().to_vec();
        spans.into_iter().map(|span| text[span].to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(marked("α − R[a,b"), ["["]);
    assert_eq!(marked("α − R[μ,a] R[μ,b] R[μ,c]"), ["μ", "μ", "μ"]);
    assert_eq!(marked(r"\alpha + R_{abc}").len(), 1);
}
