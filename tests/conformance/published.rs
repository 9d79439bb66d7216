//! The published results, labels and counts.

use invar::unstable::{Case, Settings, Unwatched, count_normal_forms, parse};
use invar::{Level, Output};
use itertools::Itertools;

use crate::rows;
use crate::support::{LEVELS, assert_gives, basis, labels, read, simplified};

pub const TESTS: [(&str, fn()); 5] = [
    ("results", results),
    ("labels", labels_and_their_canonical_forms),
    ("counts", counts),
    ("bases", bases),
    ("dimensions", dimensions),
];

fn numbers(text: &str) -> Vec<usize> {
    text.split([',', ' ']).map(|number| number.parse().unwrap()).collect()
}

fn results() {
    for [_, dimension, sign, level, input, expected] in rows("results.tsv") {
        let options =
            labels().dimension(read(&dimension)).sign(read(&sign)).level(level.parse().unwrap());
        assert_gives(&input, &options, &expected);
    }
}

fn labels_and_their_canonical_forms() {
    let options = labels().level(Level::Permutation);
    for [label, _, tensors] in rows("labels.tsv") {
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
    for [case, dual, counts @ ..] in rows::<8>("counts.tsv") {
        let found = LEVELS.map(|level| {
            basis(&numbers(&case), dual == "yes", &labels().level(level)).len().to_string()
        });
        assert_eq!(found, counts, "{case} {dual}");
    }
}

fn bases() {
    for [case, dual, level, expected] in rows("bases.tsv") {
        let found = basis(&numbers(&case), dual == "yes", &labels().level(level.parse().unwrap()));
        let found = found
            .iter()
            .map(|label| label.trim_end_matches(']').rsplit(',').next().unwrap())
            .join(" ");
        assert_eq!(found, expected, "{case} {dual} {level}");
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
