//! Rules. The judge defines `J` as a left side, so that the rule `left -> J` holds in a random
//! spacetime, and so does its converse.

use invar::{Level, Notice, Options, TensorKind};

use crate::judge::Field;
use crate::monomial::Monomial;
use crate::support::read;
use crate::trial::{FIELDS, Factor, OUTPUTS, Trial, answer, assert_judged, seeds};

struct Case {
    left: &'static str,
    name: &'static str,
    kind: TensorKind,
    /// The factors that a random term needs for a chance to match.
    factors: &'static [Factor],
}

const fn case(
    left: &'static str,
    name: &'static str,
    kind: TensorKind,
    factors: &'static [Factor],
) -> Case {
    Case { left, name, kind, factors }
}

const CASES: [Case; 14] = {
    use TensorKind::*;
    [
        case("RicciCD[-a,-b]", "J[-a,-b]", Symmetric, &[("RiemannCD", 4, 1)]),
        case("RicciScalarCD[]", "J[]", General, &[("SchoutenCD", 2, 0)]),
        case("RiemannCD[-a,-b,-c,-d]", "J[-a,-b,-c,-d]", Riemann, &[("EinsteinCD", 2, 1)]),
        case("WeylCD[-a,-b,-c,-d]", "J[-a,-b,-c,-d]", Riemann, &[("RiemannCD", 4, 0)]),
        case("EinsteinCD[-a,-b]", "J[-a,-b]", Symmetric, &[("RicciCD", 2, 1)]),
        case("SchoutenCD[-a,-b]", "J[-a,-b]", Symmetric, &[("EinsteinCD", 2, 0)]),
        case("TFRicciCD[-a,-b]", "J[-a,-b]", Symmetric, &[("RicciCD", 2, 0)]),
        case("CD[c][CD[-c][phi[]]]", "J[]", General, &[("phi", 0, 3)]),
        case("CD[c][A[-c]]", "J[]", General, &[("A", 1, 2)]),
        case("2 CD[c][B[-c,-a]]", "J[-a]", General, &[("B", 2, 2)]),
        case("v[c] v[-c]", "J[]", General, &[("v", 1, 0), ("v", 1, 1)]),
        case("v[c] CD[-c][A[-a]]", "J[-a]", General, &[("v", 1, 0), ("A", 1, 1)]),
        case("-RicciCD[-a,c] A[-c]", "J[-a]", General, &[("RicciCD", 2, 0), ("A", 1, 0)]),
        case("phi[]^2 Y[-a,c,-c]", "J[-a]", General, &[("phi", 0, 0), ("phi", 0, 0), ("Y", 3, 0)]),
    ]
};

fn options(trial: &Trial, case: &Case) -> Options {
    trial.options.clone().tensor("J", case.kind)
}

/// A contraction of these `factors`, and perhaps of one more.
fn term(trial: &mut Trial, factors: &[Factor]) -> String {
    let Field { head, rank, .. } = trial.choose(&FIELDS[..7]);
    let other = trial.choose(&[(head, rank, 0), (head, rank, 1), ("RicciCD", 2, 0), ("g", 2, 0)]);
    let factors = [factors, &[other]].concat();
    let slots: usize = factors.iter().map(|(_, rank, derivatives)| rank + derivatives).sum();
    let free = slots % 2 + 2 * trial.rng.usize(..=usize::from(slots > 3));
    Monomial::open(&factors, free, &mut trial.rng).to_string()
}

#[test]
fn a_rule_that_holds_keeps_the_value() {
    let mut applied = 0;
    for (seed, case) in seeds(42).zip(CASES.iter().cycle()) {
        let mut trial =
            Trial::new(seed, if case.left.contains("Weyl") { &[4, 0] } else { &[3, 4, 0, 3, 3] });
        let spacetime = trial.spacetime(2).define("J", case.left);
        let (rule, back) =
            (format!("{} -> {}", case.left, case.name), format!("{} -> {}", case.name, case.left));
        for _ in 0..4 {
            let (text, output) = (term(&mut trial, case.factors), trial.choose(&OUTPUTS[..3]));
            let options = options(&trial, case).output(output);
            let result = match trial.rng.bool() {
                true => answer(&text, &options.clone().rule(read(&rule))).0,
                false => answer(&format!("{text} /. {rule}"), &options).0,
            };
            let value = spacetime.value(&text);
            assert!(spacetime.value(&result) == value, "{text} became {result} by {rule}, {trial}");
            let restored = answer(&result, &options.clone().rule(read(&back))).0;
            assert_eq!(restored, answer(&text, &options).0, "{text} by {rule} and back, {trial}");
            applied += usize::from(result.contains("J["));
        }
    }
    assert_judged(applied, 70);
}

#[test]
fn a_left_side_is_found_in_any_contraction_and_under_any_derivative() {
    for (seed, case) in seeds(84).zip(CASES.iter().cycle()) {
        let mut trial = Trial::new(seed, &[4, 0]);
        let options =
            options(&trial, case).level(trial.choose(&[Level::Permutation, Level::Signature]));
        let is_product = case.factors.len() > 1;
        let derivatives = if is_product { 0 } else { trial.rng.usize(..3) };
        let rank = case.name.matches('-').count();
        let planted = term(&mut trial, &[("J", rank, derivatives)]);
        // Slot symmetries alone give the product another order, and other dummies.
        let back = read(&format!("{} -> {}", case.name, case.left));
        let spelt = answer(&planted, &options.clone().level(Level::Permutation).rule(back)).0;
        let (result, notices) = answer(&spelt, &options.rule(read(&format!("{} -> 0", case.left))));
        assert_eq!(
            (result.as_str(), &notices[..]),
            ("0", &[][..] as &[Notice]),
            "{spelt}, {trial}"
        );
    }
}

#[test]
fn a_kept_name_keeps_the_value() {
    const VALUE: &str = "-CD[c][phi[]] CD[-c][phi[]]/2";
    let mut kept = 0;
    for seed in seeds(16) {
        let mut trial = Trial::new(seed, &[3, 4, 0]);
        let spacetime = trial.spacetime(1).define("J", VALUE);
        let text = term(&mut trial, &[("J", 0, seed as usize % 2), ("phi", 0, 1)]);
        let options = trial.options.clone().output(trial.choose(&OUTPUTS[..3]));
        let result = answer(&text, &options.keep(read(&format!("J = {VALUE}")))).0;
        assert!(
            spacetime.value(&result) == spacetime.value(&text),
            "{text} became {result}, {trial}"
        );
        kept += usize::from(result.contains("J[]"));
    }
    assert_judged(kept, 10);
}
