//! Reads any text in any notation, simplifies it, writes the result and reads that back.

#![no_main]

use std::time::{Duration, Instant};

use invar::unstable::commands::SIMPLIFY;
use invar::unstable::{Monitor, Settings, answer_statement, parse, places, simplify, source};
use invar::{ErrorKind, Expression, Format, Options, Output};

/// Stops work that is merely long, so that a timeout means work that cannot be stopped.
struct Deadline(Instant);

impl Monitor for Deadline {
    fn aborted(&self) -> bool {
        Instant::now() > self.0
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let deadline = Deadline(Instant::now() + Duration::from_millis(200));
    let output = [Output::Ricci, Output::Riemann, Output::Weyl, Output::Inv][text.len() % 4];
    let options = Options::new().output(output);
    let source = source(text, &SIMPLIFY, &options);
    for statement in source.statements() {
        statement.doubts.iter().for_each(|doubt| drop(source.described(doubt)));
        match answer_statement(&statement, &SIMPLIFY, &options, &deadline) {
            // A result is read back without its declarations, which may give names other meanings.
            Ok(result) if text.contains("Def") || text.contains("::") => {
                drop(result.expression.render(Format::Latex))
            }
            Ok(result) => read_back(&result.expression),
            Err(error) => {
                for span in places(&error).iter().filter_map(|&place| source.span(place)) {
                    assert!(text.get(span).is_some(), "a place lies outside the text");
                }
            }
        }
    }
});

fn read_back(result: &Expression) {
    assert!(!result.render(Format::Latex).contains('\n'));
    let deadline = Deadline(Instant::now() + Duration::from_millis(200));
    for format in [Format::Wolfram, Format::Maple] {
        // Within a list, no assignment is carried out.
        let written = format!("{{{}}}", result.render(format));
        let difference = parse(&format!("f[{written}] - f[{{{result}}}]"));
        match difference.and_then(|expr| simplify(&expr, &Settings::default(), &deadline)) {
            // Maple drops precision marks, and a notice says that the form may not be unique.
            Ok(outcome) if format == Format::Maple && !outcome.notices.is_empty() => {}
            Ok(_) if format == Format::Maple && written.contains('.') => {}
            Ok(outcome) => assert_eq!(outcome.expr.to_string(), "0", "{written}"),
            Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Aborted) => {}
            Err(error) => panic!("{written}: {error}"),
        }
    }
}
