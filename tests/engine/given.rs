//! Given equations. The judge defines the source of each by the equation itself, so that it holds
//! in a random spacetime.

use invar::{ErrorKind, Modulo, Notice, Options, TensorKind};

use crate::judge::Field;
use crate::support::{read, simplified};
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
    // With divergences, the last equation leaves a notice.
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
fn the_consequences_of_rules_are_drawn() {
    for (equation, text) in [
        ("EinsteinCD[-a,-b] == T[-a,-b]", "CD[a][EinsteinCD[-a,-b]]"),
        ("EinsteinCD[-a,-b] + L g[-a,-b] == 8 Pi G T[-a,-b]", "G CD[c][CD[a][T[-a,-b]]]"),
        ("R[-a,-b] == phi[] g[-a,-b]", "CD[-a][R[]]"),
        ("R[-a,-b] == U[-a,-b]", "U[-a,-b] - U[-b,-a]"),
        ("R[-a,-b] == CD[-a][phi[]] CD[-b][phi[]]", "Box[phi[]] CD[a][phi[]]^2"),
        ("CD[-a][v[-b]] == 0", "R[a,b] v[-a] v[-b]"),
        ("CD[a][CD[-a][A[-b]] - CD[-b][A[-a]]] == A[-b]", "CD[a][A[-a]]"),
        ("CD[-a][k[-b]] + CD[-b][k[-a]] == 0", "k[a] CD[-a][R[] + CD[f][W[b,c,d,e]]^2]"),
        ("CD[-a][phi[]] == v[-a]", "CD[-a][v[-b]] - CD[-b][v[-a]]"),
        ("CD[e][R[a,b,c,d]] == 0", "R[a,b] R[-b,c] R[-a,-c] - R[a,b] R[c,d] R[-a,-c,-b,-d]"),
    ] {
        assert_eq!(simplified(text, &given(&[equation])), "0", "{equation}");
    }
    let killing = given(&["CD[-a][k[-b]] + CD[-b][k[-a]] == 0"]);
    assert_eq!(simplified("CD[-a][k[a]] + k[a] k[-a]", &killing), "Scalar[k[a] k[-a]]");
}

#[test]
fn a_consequence_says_what_it_was_divided_by() {
    let proca = |mass| given(&[&format!("CD[a][CD[-a][A[-b]] - CD[-b][A[-a]]] == {mass} A[-b]")]);
    let result = invar::simplify(&read("CD[a][A[-a]]"), &proca("m^2")).unwrap();
    assert_eq!(
        (result.expression.to_string(), result.notices),
        ("0".into(), vec![Notice::Assumed])
    );
    assert!(result.remarks[0].contains("divided by `m`"), "{}", result.remarks[0]);
    assert_eq!(simplified("m^2 CD[a][A[-a]] + A[a]^2", &proca("m^2")), "Scalar[A[a] A[-a]]");
    assert_eq!(simplified("CD[a][A[-a]]", &proca("Sqrt[2] Pi")), "0");
    let square = "Scalar[CD[b][A[a]] CD[-b][A[-a]]]";
    assert_eq!(simplified(square, &proca("m^2")), square);

    let result = invar::simplify(&read("CD[a][A[-a]]"), &proca("(m + 1)")).unwrap();
    assert_eq!(result.notices, [Notice::HiddenConsequence]);
    assert!(result.remarks[0].contains("m) Scalar[CD[-a][A[a]]] == 0"), "{}", result.remarks[0]);
}

#[test]
fn an_equation_that_cannot_hold_or_be_used_is_refused() {
    let unit = "u[a] u[-a] == -1";
    for (equations, reason) in [
        (&["R[]"][..], "expected an equation"),
        (&["x == 1"], "holds no tensor"),
        (&["R[] == 1", "R[] == 2"], "contradicts"),
        (&[unit, "u[a] u[-a] == 0"], "contradict each other"),
        (&[unit, "u[a] == 0"], "contradicts"),
        (&[unit, "CD[-a][u[-b]] == g[-a,-b]"], "contradict each other"),
        (
            &[unit, "u[a] v[-a] == 0", "v[a] v[-a] == 1", "u[a] v[b] == u[b] v[a]"],
            "contradict each other",
        ),
        (&["CD[-a][v[-b]] == g[-a,-b]", "R[a,b] == g[a,b]"], "contradict"),
        (&["T[a,b] T[-b,c] == T[a,c]", "T[a,-a] == 5"], "contradict the dimension"),
        (&["phi[] == 1"], "fixes a scalar field"),
        (&["(1 + x) u[a] u[-a] == 1"], "is a sum"),
        (&["PD[a][v[-a]] == 0"], "not a tensor of this connection"),
    ] {
        let error = invar::simplify(&read("R[]"), &given(equations)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Option, "{error}");
        assert!(error.to_string().contains(reason), "{error}");
    }
}
