//! Solving for constants.

use fastrand::Rng;
use invar::{ErrorKind, Notice, Options, Simplified};
use itertools::Itertools;

use crate::support::{noticed, read};

fn options(flags: &[(&str, &str)]) -> Options {
    flags.iter().fold(Options::new(), |options, (flag, value)| options.set(flag, value))
}

fn solve(text: &str, options: &Options) -> Result<Simplified, invar::Error> {
    invar::run("solve", Some(&read(text)), options)
}

#[track_caller]
fn assert_solution(text: &str, flags: &[(&str, &str)], expected: &str, notices: &[Notice]) {
    let solved = solve(text, &options(flags)).unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(solved.expression.to_string(), expected, "{text}");
    assert_eq!(solved.notices, notices, "{text}: {:?}", solved.remarks);
}

#[test]
fn every_identity_counts() {
    let conserved = "CD[-a][c1 R[a,b] + c2 R[] g[a,b]] == 0";
    assert_solution(conserved, &[("for", "c1,c2"), ("dim", "d")], "{c2 -> -c1/2}", &[]);
    assert_solution(conserved, &[("for", "c2,c1")], "{c1 -> -2 c2}", &[]);
    assert_solution(conserved, &[("vacuum", "true")], "{}", &[]);
    assert_solution(conserved, &[("level", "cyclic")], "{c1 -> 0,c2 -> 0}", &[]);
    let quadratic = "R[]^2 + c1 R[c,d]^2 + c2 R[c,d,e,f]^2";
    let topological = "{c1 -> -4,c2 -> 1}";
    assert_solution(&format!("VarL[g[-a,-b]][{quadratic}] == 0"), &[], topological, &[]);
    assert_solution(quadratic, &[("dim", "3")], topological, &[]);
    assert_solution(quadratic, &[("modulo", "topological")], topological, &[]);
    assert_solution(quadratic, &[("dim", "5")], "False", &[Notice::NoSolution]);
    let rule = [("rule", "R[a,b] -> y g[a,b]"), ("for", "y")];
    assert_solution("R[] == 8", &rule, "{y -> 2}", &[]);
    let einstein = [("given", "R[a,b] == L g[a,b]"), ("for", "x")];
    assert_solution("R[a,b] R[-a,-b] == x R[]", &einstein, "{x -> L}", &[Notice::SpecialValues]);
}

#[test]
fn coefficients_may_hold_the_dimension_and_other_constants() {
    let (special, x) = (&[Notice::SpecialValues], [("for", "x"), ("dim", "d")]);
    assert_solution("(R[a,b] - x R[] g[a,b]) g[-a,-b] == 0", &x, "{x -> 1/d}", special);
    assert_solution("(d - 4) x R[] == 0", &x, "{x -> 0}", special);
    assert_solution("(1 + I) x R[] == Sqrt[2] R[]", &x, "{x -> 1/Sqrt[2] - I/Sqrt[2]}", &[]);
    assert_solution("x R[] == (y - 1) R[]^2", &x, "False", &[Notice::NoSolution]);
    assert_solution("x Exp[k] R[] == f[k] Sqrt[k] R[]", &x, "{x -> Exp[-k] f[k] Sqrt[k]}", &[]);
    assert_solution("x R[] == f[v[a] v[-a]] R[]", &x, "False", &[Notice::NoSolution]);
    let signed = [("for", "x"), ("sign", "s")];
    assert_solution("x epsilon[a,b,c,d] epsilon[-a,-b,-c,-d] == 24", &signed, "{x -> s}", &[]);
    let solved = solve("(d - 4) (y + 1) x R[] == R[]", &options(&x)).unwrap();
    assert!(solved.remarks[0].contains("d - 4") || solved.remarks[0].contains("4 y"));
}

#[test]
fn unknowns_are_named_in_every_notation_or_found() {
    let expected = "{c2 -> 1,c10 -> 2}";
    assert_solution("c10 R[] + c2 R[]^2 == 2 R[] + R[]^2", &[], expected, &[]);
    assert_solution(
        "c10 R[] + c2 k R[]^2 == 2 R[] + k R[]^2",
        &[("for", "c")],
        expected,
        &[Notice::SpecialValues],
    );
    assert_solution(r"c_2 R + c_{10} R^2 = R + 2 R^2", &[("for", "c_2, c_10")], expected, &[]);
    assert_solution("x = 2 y", &[("for", "y")], "{y -> 0}", &[Notice::Ambiguous]);
    assert_solution(r"\alpha R = 3 R", &[("for", r"\alpha")], "{α -> 3}", &[]);
    assert_solution("CD[-a][(c[1] + c[2]) R[]] == 0", &[], "{c[2] -> -c[1]}", &[]);
    assert_solution(
        "{x == y == 2, True}",
        &[("for", "x,y,z")],
        "{x -> 2,y -> 2}",
        &[Notice::Ambiguous],
    );
}

#[test]
fn functions_of_the_fields_are_terms() {
    let both = "{x -> 1,y -> 1}";
    assert_solution("x/(1 + R[]) + y R[]/(1 + R[]) == 1", &[], both, &[]);
    assert_solution("x/R[] + y Sqrt[R[]] == 1/R[] + R[]/Sqrt[R[]]", &[], both, &[]);
    assert_solution("CD[-a][x f[phi[]] + y] == (f'[phi[]] + y - 1) CD[-a][phi[]]", &[], both, &[]);
    let exponentials = "x Exp[k + phi[]] + y Exp[2 phi[]] == Exp[phi[]] + Exp[phi[]]^2";
    assert_solution(exponentials, &[("for", "x,y")], "{x -> Exp[-k],y -> 1}", &[]);
    assert_solution(
        "x E^(1 + R[]) + y R[]^(n + 1) == E^R[] + R[] R[]^n",
        &[("for", "x,y")],
        "{x -> 1/E,y -> 1}",
        &[],
    );
    let bases = "x (k R[])^n == y R[]^n";
    assert_solution(bases, &[("for", "x,y")], "{x -> 0,y -> 0}", &[Notice::MoreSolutions]);
    // These two are not independent of 1, so x = y = 1 must not be ruled out.
    let circle = "x Sin[phi[]]^2 + y Cos[phi[]]^2 == z";
    let trivial = "{x -> 0,y -> 0,z -> 0}";
    assert_solution(circle, &[], trivial, &[Notice::MoreSolutions]);
    let undecided = solve(&circle.replace('z', "1"), &Options::new()).unwrap_err();
    assert!(undecided.to_string().contains("cannot be ruled out"), "{undecided}");
}

#[test]
fn a_bound_on_derivatives_finds_lovelock_and_the_galileon() {
    let second_order = [("derivatives", "2"), ("dim", "d")];
    let quadratic = "VarL[g[-a,-b]][c1 R[]^2 + c2 R[c,d]^2 + c3 R[c,d,e,f]^2]";
    assert_solution(quadratic, &second_order, "{c2 -> -4 c1,c3 -> c1}", &[]);
    let galileon = "VarL[phi[]][CD[a][phi[]]^2 (Box[phi[]]^2 + c1 CD[b][CD[c][phi[]]]^2 \
        + c2 R[] CD[b][phi[]]^2)]";
    assert_solution(galileon, &second_order, "{c1 -> -1,c2 -> -1/4}", &[]);
    assert_solution("{x R[] + y phi[], y == 2}", &[("derivatives", "1")], "{x -> 0,y -> 2}", &[]);
}

#[test]
fn what_cannot_be_solved_is_refused() {
    for (text, flags, kind, cause) in [
        ("x y R[] == R[]", &[][..], ErrorKind::Undefined, "not linear"),
        ("x^2 == 4", &[], ErrorKind::Undefined, "`x^2`"),
        ("R[]/(1 + x) == R[]", &[], ErrorKind::Undefined, "not linear"),
        ("R[]/x == R[]", &[], ErrorKind::Undefined, "not linear"),
        ("f[x] R[] == x R[]", &[], ErrorKind::Undefined, "`f[x]`"),
        ("R[]^x == R[]", &[("for", "x")], ErrorKind::Undefined, "not linear"),
        ("g[a,-a] == 3", &[("for", "d"), ("dim", "d")], ErrorKind::Option, "cannot be solved for"),
        ("phi[] == 3", &[("for", "phi[]")], ErrorKind::Option, "cannot be solved for"),
        ("x R[a,b] == R[]", &[], ErrorKind::Index, "free"),
        ("x < 2", &[], ErrorKind::Option, "an equation"),
        ("x R[]", &[("derivatives", "1"), ("modulo", "divergences")], ErrorKind::Option, "modulo"),
        ("x/Box[R[]]", &[("derivatives", "2")], ErrorKind::Undefined, "denominator"),
    ] {
        let error = solve(text, &options(flags)).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn an_ansatz_has_one_constant_for_each_member() {
    let listing = options(&[("order", "2"), ("free", "2"), ("ansatz", "k")]);
    let ansatz = invar::run("basis", None, &listing).unwrap().expression;
    assert_eq!(ansatz.to_string(), "k1 RicciScalarCD[] g[-a,-b] + k2 RicciCD[-a,-b]");
    let cubic = options(&[("case", "3"), ("output", "ricci"), ("ansatz", "c")]);
    assert!(
        invar::run("basis", None, &cubic)
            .unwrap()
            .expression
            .to_string()
            .starts_with("-c1 Scalar[")
    );
    // There is one conserved tensor for each action, and no other.
    for (order, actions) in [(2, 1), (4, 3), (6, 10)] {
        let general = format!(
            r#"RiemannBasis[{order}, "Free" -> 2, "Symmetry" -> "Symmetric", "Ansatz" -> k]"#
        );
        let symbolic = options(&[("dim", "d")]);
        let members = noticed(&general, &symbolic).0.matches('k').count();
        let solved = solve(&format!("CD[a][{general}] == 0"), &symbolic).unwrap();
        assert_eq!(members - solved.expression.to_string().matches("->").count(), actions);
    }
}

const TERMS: [&str; 9] = [
    "R[a,c,d,e] R[b,-c,-d,-e]",
    "R[a,c,d,e] R[b,-d,-c,-e]",
    "R[a,c,b,d] R[-c,-d]",
    "R[a,c] R[b,-c]",
    "g[a,b] EulerInvariant[2]",
    "CD[-c][CD[a][R[b,c]]]",
    "CD[a][CD[b][R[]]]",
    "R[] R[a,b]/(1 + phi[])",
    "F[a,c] F[b,-c] phi[]/(1 + phi[])",
];
const FACTORS: [&str; 8] =
    ["1", "-2/3", "g[f,-f]", "k", "1/(k + 1)", "(k - m)", "Sqrt[2]", "Exp[m]"];

/// The solution must satisfy the equation, and must hold the one that was planted.
#[test]
fn a_planted_solution_is_found_and_every_solution_holds() {
    for seed in 0..12 {
        let random = &mut Rng::with_seed(seed);
        let dimension = ["2", "3", "4", "d"][seed as usize % 4];
        let kind = random.choice(["F:antisymmetric", "F:symmetric"]).unwrap();
        let level = random.choice(["cyclic", "signature", "signature"]).unwrap();
        let shared = options(&[("dim", dimension), ("tensor", kind), ("level", level)]);
        let pool = random.choose_multiple(TERMS, 4);
        let mut part = || {
            let mut term =
                || format!("{} {}", random.choice(FACTORS).unwrap(), pool[random.usize(..4)]);
            format!("({} + {})", term(), term())
        };
        let parts = [part(), part(), part(), part(), part()];
        let sum = |values: &[String]| {
            parts.iter().zip(values).map(|(p, c)| format!("({c}) {p}")).join(" + ")
        };
        let planted = parts.iter().map(|_| random.i32(-9..10).to_string()).collect_vec();
        let names = (1..=parts.len()).map(|number| format!("c{number}")).collect_vec();
        let equation = |values: &[String]| format!("{} == {}", sum(values), sum(&planted));

        let solved = solve(&equation(&names), &shared.clone().set("for", "c")).unwrap();
        let rules = invar::unstable::items(&solved.expression)
            .iter()
            .map(ToString::to_string)
            .collect_vec();
        let value = |name: &String| {
            let rule = rules.iter().find_map(|rule| rule.strip_prefix(&format!("{name} -> ")));
            rule.unwrap_or(name).to_owned()
        };
        let values = names.iter().map(value).collect_vec();
        assert_eq!(noticed(&equation(&values), &shared).0, "True", "seed {seed}");
        for (value, wanted) in values.iter().zip(&planted) {
            let with = |text: String, (name, own): (&String, &String)| {
                text.replace(name, &format!("({own})"))
            };
            let value = names.iter().zip(&planted).fold(value.clone(), with);
            assert_eq!(noticed(&value, &shared).0, *wanted, "seed {seed}");
        }
    }
}
