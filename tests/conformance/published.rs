//! The published results, labels and counts.

use invar::unstable::{Case, Settings, Unwatched, count_normal_forms, parse};
use invar::{Level, Output};
use itertools::Itertools;

use crate::rows;
use crate::support::{LEVELS, assert_gives, basis, labels, read, simplified};

pub const TESTS: [(&str, fn()); 6] = [
    ("results", results),
    ("labels", labels_and_their_canonical_forms),
    ("counts", counts),
    ("bases", bases),
    ("order12_bases", some_independent_labels),
    ("dimensions", dimensions),
];

fn numbers(text: &str) -> Vec<usize> {
    text.split([',', ' ']).map(|number| number.parse().unwrap()).collect()
}

fn with_order_12<const N: usize>(file: &str) -> Vec<[String; N]> {
    [rows(file), rows(&format!("order12-{file}"))].concat()
}

fn results() {
    for [_, dimension, sign, level, input, expected] in with_order_12("results.tsv") {
        let options =
            labels().dimension(read(&dimension)).sign(read(&sign)).level(level.parse().unwrap());
        assert_gives(&input, &options, &expected);
    }
}

fn labels_and_their_canonical_forms() {
    let options = labels().level(Level::Permutation);
    for [label, _, tensors] in with_order_12("labels.tsv") {
        assert_eq!(simplified(&tensors, &options), label);
        // The table writes z for the seventh letter, and Invar skips g.
        let shift = |c: char| match c {
            'z' => 'h',
            'h'..='y' => (c as u8 + 1) as char,
            _ => c,
        };
        let ends_index = |rest: &str| rest.starts_with([',', ']']);
        let renamed: String = tensors
            .char_indices()
            .map(|(at, c)| if ends_index(&tensors[at + 1..]) { shift(c) } else { c })
            .collect();
        assert_eq!(
            simplified(&label, &options.clone().output(Output::Riemann)),
            format!("Scalar[{renamed}]")
        );
    }
}

fn counts() {
    for [case, dual, counts @ ..] in with_order_12::<8>("counts.tsv") {
        let found = LEVELS.map(|level| {
            basis(&numbers(&case), dual == "yes", &labels().level(level)).len().to_string()
        });
        assert_eq!(found, counts, "{case} {dual}");
    }
}

/// The numbers of the independent labels.
fn independent(case: &str, dual: &str, level: &str) -> Vec<usize> {
    let found = basis(&numbers(case), dual == "yes", &labels().level(level.parse().unwrap()));
    let number = |label: &String| label.trim_end_matches(']').rsplit(',').next()?.parse().ok();
    found.iter().map(|label| number(label).unwrap()).collect()
}

fn bases() {
    for [case, dual, level, expected] in rows("bases.tsv") {
        assert_eq!(independent(&case, &dual, &level), numbers(&expected), "{case} {dual} {level}");
    }
}

fn some_independent_labels() {
    for [case, dual, level, expected] in rows("order12-bases.tsv") {
        let found = independent(&case, &dual, &level);
        let missing = numbers(&expected).into_iter().filter(|n| !found.contains(n)).collect_vec();
        assert!(missing.is_empty(), "{case} {dual} {level}: {missing:?}");
    }
}

/// Degree 8 of a symbolic dimension is slow to count, and is left to `invar store verify`.
fn dimensions() {
    for [dimension, parity, expected] in rows("dimensions.tsv") {
        let top = match dimension.as_str() {
            "2" | "3" | "4" => 12,
            "5" | "6" | "generic" => 7,
            _ => 5,
        };
        let settings = Settings { dimension: parse(&dimension).unwrap(), ..Settings::default() };
        for (degree, expected) in (1..).zip(numbers(&expected)) {
            let case = Case::algebraic(degree, parity == "odd").unwrap();
            let molien = invar::unstable::molien(&case, dimension.parse().unwrap_or(2 * degree));
            assert_eq!(molien, expected, "Molien's formula: {dimension} {parity} {degree}");
            if degree <= top {
                let found = count_normal_forms(&case, &settings, &Unwatched).unwrap();
                assert_eq!(found, expected, "{dimension} {parity} {degree}");
            }
        }
    }
}
