//! Given equations. The judge defines the source of each by the equation itself, so that it holds
//! in a random spacetime.

use invar::{ErrorKind, Modulo, Notice, Options, TensorKind};

use crate::judge::Field;
use crate::support::{noticed, read, simplified};
use crate::trial::{FIELDS, OUTPUTS, Trial, answer, assert_judged, seeds};

/// What vanishes when there is no source, its source, and the field that it constrains.
const EQUATIONS: [(&str, &str, Option<&str>); 9] = [
    ("EinsteinCD[-a,-b] + L g[-a,-b]", "J[-a,-b]", None),
    ("RicciCD[-a,-b] - L g[-a,-b]", "J[-a,-b]", None),
    ("RicciScalarCD[] - L", "J[]", None),
    ("CD[c][CD[-c][phi[]]] - V[phi[]] - x RicciScalarCD[] phi[]", "J[]", Some("phi")),
    ("CD[c][F[-c,-a]]", "J[-a]", Some("F")),
    ("CD[c][A[-c]]", "J[]", Some("A")),
    ("x CD[c][CD[-c][A[-a]]] - m A[-a] - RicciCD[-a,c] A[-c]", "J[-a]", Some("A")),
    ("CD[c][h[-c,-a]] - CD[-a][h[c,-c]]/2", "J[-a]", Some("h")),
    ("CD[-a][v[-b]] + CD[-b][v[-a]]", "J[-a,-b]", Some("v")),
];

fn fields(trial: &mut Trial, constrained: Option<&str>) -> Vec<Field> {
    let mut fields = trial.fields(&FIELDS[..7], 1);
    let own = FIELDS.iter().find(|field| Some(field.head) == constrained);
    fields.extend(own.into_iter().cycle().take(trial.rng.usize(1..=2)));
    fields
}

#[test]
fn a_result_keeps_its_value_where_the_equation_holds() {
    let mut applied = 0;
    for (seed, (left, source, head)) in seeds(36).zip(EQUATIONS.into_iter().cycle()) {
        let mut trial = Trial::new(seed, &[3, 4, 0, 3]);
        let spacetime = trial.spacetime(3).define("J", left);
        let given = trial.options.clone().given(read(&format!("{left} == {source}")));
        for _ in 0..6 {
            let (fields, order) = (fields(&mut trial, head), trial.rng.usize(2..=4));
            let free = trial.rng.usize(..3);
            let Some(text) = trial.term(order, &fields, free).map(|term| term.to_string()) else {
                continue;
            };
            let output = trial.choose(&OUTPUTS);
            let options = given.clone().output(output);
            let case = format!("{text} given {left}, {output:?}, {trial}");
            let result = answer(&text, &options).0;
            let value = spacetime.value(&trial.unlabelled(&result));
            assert!(value == spacetime.value(&text), "{case} became {result}");
            assert_eq!(answer(&result, &options).0, result, "{case}");
            applied += usize::from(result.contains("J["));
        }
    }
    assert!(applied > 40, "{applied}");
}

#[test]
fn equal_tensors_have_one_form_and_multiples_of_an_equation_vanish() {
    let (mut forms, mut redefinitions) = (0, 0);
    // The last equation hides a consequence.
    for (seed, &(left, source, head)) in seeds(72).zip(EQUATIONS[..8].iter().cycle()) {
        let mut trial = Trial::new(seed, &[3, 4, 0]);
        let output = trial.choose(&OUTPUTS);
        let options = trial.options.clone().given(read(&format!("{left} == 0"))).output(output);
        let (fields, order) = (fields(&mut trial, head), trial.rng.usize(2..=4));
        for free in [0, 1, 2] {
            let Some(text) = trial.term(order, &fields, free).map(|term| term.to_string()) else {
                continue;
            };
            let case = format!("{text} given {left}, {output:?}, {trial}");
            let (result, notices) = answer(&text, &options);
            assert_eq!(notices, [], "{case}");
            assert_eq!(answer(&answer(&text, &trial.options).0, &options).0, result, "{case}");
            forms += usize::from(result != "0");
        }
        let [inner, outer] = trial.choose(&[["p", "q"], ["p", "-p"], ["a", "q"], ["p", "a"]]);
        let multiple = format!("CD[{outer}][chi[] CD[{inner}][{left}]]");
        let expanded = answer(&multiple, &trial.options).0;
        assert_eq!(answer(&expanded, &options).0, "0", "{multiple}, {trial}");

        // With divergences, this is a redefinition of the field.
        let rank = source.matches('-').count();
        let Some(change) = trial.term(order - 2, &fields, rank) else { continue };
        let Some(vector) = trial.term(order - 1, &fields, 1) else { continue };
        let contraction = ["", "g[a,i0]", "g[a,i0] g[b,-i1]"][rank];
        let text = format!("({left}) {contraction} {change} + CD[i0][{vector}]");
        let (result, notices) = answer(&text, &options.modulo(Modulo::Divergences));
        assert!(
            result == "0" || notices == [Notice::FunctionInAction],
            "{text} became {result}, {trial}"
        );
        redefinitions += usize::from(result == "0");
    }
    assert_judged(forms, 40);
    assert_judged(redefinitions, 15);
}

fn given(equations: &[&str]) -> Options {
    let options = Options::new().tensor("T", TensorKind::Symmetric);
    equations.iter().fold(options, |options, equation| options.given(read(equation)))
}

#[test]
fn einsteins_equations_are_solved_for_ricci_under_both_signs() {
    let equations = ["EinsteinCD[-a,-b] + L g[-a,-b] == k T[-a,-b]", "CD[a][T[-a,-b]] == 0"];
    for [riemann, ricci] in [[1, 1], [1, -1], [-1, 1], [-1, -1]] {
        let options = given(&equations).riemann_sign(riemann).ricci_sign(ricci);
        let text = "RicciCD[-a,-b] - k T[-a,-b] - (L - k T[c,-c]/2) g[-a,-b]";
        assert_eq!(simplified(text, &options), "0");
        assert_eq!(simplified("RicciScalarCD[]", &options), "4 L - k Scalar[T[a,-a]]");
    }
}

#[test]
fn a_hidden_consequence_is_named() {
    for (equation, text, consequence) in [
        ("EinsteinCD[-a,-b] == T[-a,-b]", "CD[a][EinsteinCD[-a,-b]]", "CD[-b][T["),
        ("R[-a,-b] == phi[] g[-a,-b]", "CD[-a][R[]]", "CD[-a][phi[]] == 0"),
        ("R[-a,-b] == U[-a,-b]", "U[-a,-b] - U[-b,-a]", "U[-a,-b] - U[-b,-a] == 0"),
        ("CD[-a][v[-b]] == 0", "R[a,b] v[-a] v[-b]", "R[-a,b] v[-b] == 0"),
        (
            "CD[a][CD[-a][A[-b]] - CD[-b][A[-a]]] == A[-b]",
            "CD[a][A[-a]]",
            "Scalar[CD[-a][A[a]]] == 0",
        ),
    ] {
        let result = invar::simplify(&read(text), &given(&[equation])).unwrap();
        assert_eq!(result.notices, [Notice::HiddenConsequence], "{equation}");
        assert!(result.remarks[0].contains(consequence), "{}", result.remarks[0]);
    }
    let killing = given(&["CD[-a][k[-b]] + CD[-b][k[-a]] == 0"]);
    assert_eq!(noticed("k[a] CD[-a][R[]]", &killing).1, [Notice::HiddenConsequence]);
    assert_eq!(simplified("CD[-a][k[a]] + k[a] k[-a]", &killing), "Scalar[k[a] k[-a]]");
}

#[test]
fn an_equation_that_is_no_rule_is_refused() {
    for (equations, reason) in [
        (&["R[]"][..], "not of the form LEFT == RIGHT"),
        (&["x == 1"], "holds no tensor"),
        (&["R[] == 1", "R[] == 2"], "contradicts"),
        (&["phi[] == 1"], "fixes a scalar field"),
        (&["u[a] u[-a] == -1"], "not linear in one tensor"),
        (&["CD[a][CD[-a][phi[]]] == R[]"], "not linear in one tensor"),
        (&["TFRicciCD[-a,-b] == 0"], "a trace that it leaves free"),
        (&["v[-a] == phi[] v[-a]"], "would not end"),
        (&["v[-a] == phi[] w[-a]", "w[-a] == phi[] v[-a]"], "would not end"),
        (&["PD[a][v[-a]] == 0"], "not a tensor of this connection"),
    ] {
        let error = invar::simplify(&read("R[]"), &given(equations)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Option, "{error}");
        assert!(error.to_string().contains(reason), "{error}");
    }
}
