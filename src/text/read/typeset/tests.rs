//! The short way against the grammar.

use super::evidence::Evidence;
use super::scanner::Scanner;
use crate::text::{Hints, Notation};

#[test]
fn the_short_way_reads_as_the_grammar_does() {
    let factors: Vec<_> = r"R^{a b}{}_{c d}|R_{ab}|R^{\mu\nu}|R|R_{tt}|R_{mu nu}|R^{a}_{b}|R_{ab}^2|R_{ab}'|R_{ab}(x)|R_{a\phi}|R^{}|R^{n}|\frac{1}{2}|\frac{1}{2}^2|\frac{1}{0}|\frac{3}{x}|\nabla_{a} R|\nabla^{\mu}\nabla_{b} R_{ab}|\Box R^{ab}|\Box \nabla_{a} R|\nabla_{a} R^2|\nabla_{[a} R_{b]c}|(x + 1)|(g)|[1]|v^{a}|3|\nonumber"
        .split('|')
        .collect();
    let joints = [r"\, ", r"\, ", " ", "", " + ", " - ", r" \cdot ", "/", "\n", r" \\ + ", ", "];
    let mut random = fastrand::Rng::with_seed(7);
    let mut accepted = 0;
    for _ in 0..2000 {
        let mut text = String::from("R");
        for _ in 0..random.usize(1..5) {
            text += joints[random.usize(..joints.len())];
            text += factors[random.usize(..factors.len())];
        }
        let read = |takes_short_ways| {
            let mut scanner =
                Scanner::new(&text, Notation::Latex, &Hints::default(), Evidence::default());
            scanner.takes_short_ways = takes_short_ways;
            let statements = scanner.statements(&[]).0.into_iter();
            statements
                .map(|s| (s.expr.map_err(|error| error.to_string()), s.doubts.len()))
                .collect::<Vec<_>>()
        };
        let statements = read(true);
        assert_eq!(statements, read(false), "{text}");
        accepted += usize::from(statements.iter().all(|(expr, _)| expr.is_ok()));
    }
    assert!(accepted > 1000);
}
