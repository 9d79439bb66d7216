//! Random sums with free indices and fields of every kind, under random options.

use invar::{Level, Notice, Output};
use itertools::Itertools;

use crate::support::{LEVELS, noticed};
use crate::trial::{FIELDS, OUTPUTS, Trial, answer, assert_judged, seeds};

const DIMENSIONS: [usize; 7] = [4, 0, 3, 2, 4, 3, 5];

const COEFFICIENTS: [&str; 9] =
    ["1", "1", "-3/7", "x", "(dim + 1)", "phi[]", "f[phi[]]", "1/(x + chi[])", "RicciScalarCD[]"];

/// Each term with its coefficient, and the same term spelt in another way.
fn sum(trial: &mut Trial, order: usize) -> Option<[String; 2]> {
    let (fields, free) = (trial.fields(&FIELDS, 3), trial.rng.usize(..5));
    let mut terms = Vec::new();
    for _ in 0..trial.rng.usize(1..=3) {
        let (term, coefficient) = (trial.term(order, &fields, free)?, trial.choose(&COEFFICIENTS));
        let again = term.reordered(&mut trial.rng);
        terms.push([format!("({coefficient}) {term}"), format!("{again} ({coefficient})")]);
    }
    let (first, second) = (terms.iter().map(|t| &t[0]), terms.iter().rev().map(|t| &t[1]));
    Some([first.format(" + ").to_string(), second.format(" + ").to_string()])
}

#[test]
fn a_result_keeps_its_value_and_does_not_depend_on_the_spelling() {
    let (mut nonzero, mut unique) = (0, 0);
    for seed in seeds(21) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        let spacetime = trial.spacetime(3);
        for _ in 0..25 {
            let order = trial.rng.usize(..=4);
            let Some([text, respelt]) = sum(&mut trial, order) else { continue };
            let level = if trial.rng.bool() { Level::Signature } else { trial.choose(&LEVELS) };
            let output = trial.choose(&OUTPUTS);
            let options = trial.options.clone().level(level).output(output);
            let case = format!("{text} with {level:?}, {output:?}, {trial}");

            let (result, notices) = answer(&text, &options);
            let value = spacetime.value(&trial.unlabelled(&result));
            assert!(value == spacetime.value(&text), "{case} became {result}");
            assert_eq!(answer(&result, &options).0, result, "{case}");
            assert_eq!(answer(&respelt, &options).0, result, "{case}");
            nonzero += usize::from(result != "0");
            if notices.contains(&Notice::NotMinimal) {
                continue;
            }
            assert_eq!(notices, [], "{case}");
            // This also shows that the free indices keep their heights.
            assert_eq!(answer(&format!("{text} - ({result})"), &options).0, "0", "{case}");
            let halfway = options.clone().level(trial.choose(&LEVELS).min(level));
            let halfway = answer(&text, &halfway.output(trial.choose(&OUTPUTS))).0;
            assert_eq!(answer(&halfway, &options).0, result, "{case} by way of {halfway}");
            unique += 1;
        }
    }
    assert!(nonzero > 100, "{nonzero}");
    assert_judged(unique, 140);
}

#[test]
fn the_names_of_fields_do_not_matter() {
    let plain = [FIELDS[0], FIELDS[1], FIELDS[2], FIELDS[3], FIELDS[4]];
    let renamed = |text: &str, names: [&str; 3]| {
        let pairs = ["A[", "T[", "v["].into_iter().zip(names);
        pairs.fold(text.to_owned(), |text, (old, new)| text.replace(old, &format!("{new}[")))
    };
    let mut judged = 0;
    for seed in seeds(100) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        let (fields, free) = (trial.fields(&plain, 3), trial.rng.usize(..3));
        let Some(term) = trial.term(3, &fields, free) else { continue };
        let (text, options) = (term.to_string(), &trial.options);
        let result = answer(&text, options).0;
        let declare = |[a, t, v]: [&str; 3]| {
            format!("DefTensor[{a}[-a], M]; DefTensor[{t}[-a,-b], M]; DefTensor[{v}[-a], M];")
        };
        let simplify = |names, text: &str| {
            noticed(&format!("{} {}", declare(names), renamed(text, names)), options).0
        };
        // Names in the same order give the same form, and others give an equal one.
        let (alike, reversed) = (["Aa", "Tt", "vv"], ["zz", "mm", "Bb"]);
        assert_eq!(simplify(alike, &text), renamed(&result, alike), "{text}, {trial}");
        assert_eq!(simplify(reversed, &text), simplify(reversed, &result), "{text}, {trial}");
        judged += usize::from(result != "0" && !fields.is_empty());
    }
    assert_judged(judged, 15);
}

#[test]
fn derivatives_of_products_and_functions_keep_their_value() {
    let functions = [
        "1",
        "f[phi[]]",
        "f[RicciScalarCD[]]",
        "V[phi[], chi[]^2]",
        "1/RicciScalarCD[]",
        "RicciScalarCD[]^n",
        "1/(x + Scalar[v[a] v[-a]])",
        "f[Scalar[RicciCD[a,b] RicciCD[-a,-b]], V[phi[], x]]",
    ];
    let mut judged = 0;
    for seed in seeds(12) {
        let mut trial = Trial::new(seed, &[3, 2, 0, 4]);
        let spacetime = trial.spacetime(3);
        trial.size = 4;
        for function in functions {
            let draw = |_| {
                let (fields, order) = (trial.fields(&FIELDS, 2), trial.rng.usize(..3));
                trial.term(order, &fields, 1)
            };
            let Some(term) = (0..4).find_map(draw) else { continue };
            let [inner, outer] = trial.choose(&[["p", "q"], ["p", "-p"], ["p", "i0"], ["i0", "q"]]);
            let text = format!("CD[{outer}][CD[{inner}][{function} {term}]]");
            let result = answer(&text, &trial.options).0;
            let is_kept = spacetime.value(&result) == spacetime.value(&text);
            assert!(is_kept, "{text} became {result}, {trial}");
            assert_eq!(answer(&result, &trial.options).0, result, "{text}, {trial}");
            judged += usize::from(result != "0");
        }
    }
    assert_judged(judged, 15);
}

/// The judge has no vacuum. But the given equation is judged by its source, in `given.rs`.
#[test]
fn a_vacuum_is_the_given_equation_that_ricci_vanishes() {
    let mut judged = 0;
    for seed in seeds(150) {
        let mut trial = Trial::new(seed, &DIMENSIONS);
        let order = trial.rng.usize(2..=5);
        let Some([text, _]) = sum(&mut trial, order) else { continue };
        let output = trial.choose(&OUTPUTS);
        let vacuum = trial.options.clone().vacuum(true).output(output);
        let given = trial.options.clone().given("RicciCD[-a,-b] == 0".parse().unwrap());
        let (result, notices) = answer(&text, &vacuum);
        let case = format!("{text} with {output:?}, {trial}");
        assert!(!result.contains("Ricci"), "{case} became {result}");
        assert_eq!(answer(&result, &vacuum).0, result, "{case}");
        if notices.is_empty() {
            assert_eq!(answer(&format!("{text} - ({result})"), &given).0, "0", "{case}");
            assert_eq!(answer(&answer(&text, &given).0, &vacuum).0, result, "{case}");
            let curved = answer(&text, &trial.options.clone().output(Output::Weyl)).0;
            assert_eq!(answer(&curved, &vacuum).0, result, "{case}");
            judged += usize::from(result != "0");
        }
    }
    assert_judged(judged, 10);
}
