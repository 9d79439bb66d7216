//! Given equations and divergences together.

use invar::{Listing, Modulo, Notice, Options, Output, TensorKind};
use itertools::Itertools;

use crate::judge::Field;
use crate::support::{noticed, read, simplified};
use crate::trial::{FIELDS, OUTPUTS, Trial, answer, assert_judged, seeds};

const EINSTEIN_SCALAR: [&str; 2] =
    ["RicciCD[-a,-b] - CD[-a][phi[]] CD[-b][phi[]]", "CD[c][CD[-c][phi[]]]"];

/// The sums that vanish, the fields to draw, and whether every form is unique.
const THEORIES: [(&[&str], &[&str], bool); 12] = [
    (&EINSTEIN_SCALAR, &["phi"], true),
    (&["CD[c][CD[-c][phi[]]] - phi[] - 2 phi[]^3"], &["phi", "A"], true),
    (&["CD[c][CD[-c][phi[]]] - m phi[]"], &["phi"], false),
    (&["CD[c][CD[-c][phi[]]] - phi[]", "CD[c][CD[-c][chi[]]] - 3 chi[]"], &["phi", "chi"], true),
    (&["CD[c][CD[-c][phi[]]] - RicciScalarCD[] phi[] - chi[]"], &["phi", "chi"], true),
    (&["CD[c][A[-c]] - phi[]^2"], &["A", "phi"], true),
    (&["CD[c][CD[-c][A[-a]]] - 2 A[-a]", "CD[c][CD[-c][phi[]]] - phi[]"], &["A", "phi"], true),
    (&["CD[c][F[-c,-a]]", "CD[c][u[-c]] - chi[]"], &["F", "u"], true),
    (&["CD[c][CD[-c][RicciScalarCD[]]] - RicciScalarCD[]"], &["phi"], true),
    (&["RicciCD[-a,-b] - 2 g[-a,-b]", "CD[c][CD[-c][phi[]]] - phi[]"], &["phi"], true),
    (&["CD[c][CD[-c][phi[]]] - phi[] CD[c][phi[]] CD[-c][phi[]]"], &["phi"], false),
    (&["CD[-a][v[-b]] + CD[-b][v[-a]] - h[-a,-b]"], &["v"], false),
];

fn on_shell(options: Options, vanishing: &[&str]) -> Options {
    let given = |options: Options, sum| options.given(read(&format!("{sum} == 0")));
    vanishing.iter().fold(options.modulo(Modulo::Divergences), given)
}

fn fields(trial: &mut Trial, heads: &[&str]) -> Vec<Field> {
    let all = FIELDS.into_iter().filter(|field| heads.contains(&field.head)).collect_vec();
    (0..trial.rng.usize(1..=3)).map(|_| trial.choose(&all)).collect()
}

/// A term of an order up to `most`.
fn term(trial: &mut Trial, heads: &[&str], most: usize, free: usize) -> Option<String> {
    (0..8).find_map(|_| {
        let (fields, order) = (fields(trial, heads), trial.rng.usize(..=most));
        trial.term(order, &fields, free).map(|term| term.to_string())
    })
}

#[test]
fn a_divergence_or_a_multiple_of_an_equation_changes_no_result_or_has_a_notice() {
    let mut judged = [0; THEORIES.len()];
    for (seed, at) in seeds(240).zip((0..THEORIES.len()).cycle()) {
        let (vanishing, heads, is_unique) = THEORIES[at];
        let mut trial = Trial::new(seed, &[4, 0, 3, 0, 5]);
        trial.size = 6;
        let (output, equation) = (trial.choose(&OUTPUTS), trial.choose(vanishing));
        let options = on_shell(trial.options.clone().output(output), vanishing);
        let rank = ["-a", "-b"].iter().filter(|index| equation.contains(*index)).count();
        let [Some(text), Some(vector), Some(change)] =
            [(4, 0), (3, 1), (2, rank)].map(|(most, free)| term(&mut trial, heads, most, free))
        else {
            continue;
        };
        let case = format!("{text} given {vanishing:?}, {output:?}, {trial}");
        let divergence = format!("CD[i0][{vector}]");
        assert_eq!(answer(&divergence, &options), ("0".into(), vec![]), "{divergence}, {case}");

        let contraction = ["", "g[a,i0]", "g[a,i0] g[b,-i1]"][rank];
        let multiple = format!("({equation}) {contraction} ({change} + {change})");
        let (result, notices) = answer(&text, &options);
        assert!(notices.is_empty() || !is_unique, "{notices:?}, {case}");
        for other in [&divergence, &multiple, &format!("{divergence} + {multiple}")] {
            let (again, others) = answer(&format!("{text} + {other}"), &options);
            let is_told = !is_unique && notices.len() + others.len() > 0;
            assert!(again == result || is_told, "{result} or {again} with {other}, {case}");
        }
        assert!(answer(&result, &options).0 == result || !notices.is_empty(), "{case}");
        judged[at] += 1;
    }
    assert_judged(judged.into_iter().min().unwrap(), 12);
}

/// The judge defines `J` by the equation, so that it holds in every spacetime and under a variation.
#[test]
fn a_result_keeps_its_action_where_the_equation_holds() {
    let equations = [
        ("CD[c][CD[-c][phi[]]] - phi[]", "J[]", "phi"),
        ("CD[c][CD[-c][phi[]]] - m phi[] - phi[]^2", "J[]", "phi"),
        ("CD[c][A[-c]] - A[c] A[-c]", "J[]", "A"),
        ("CD[c][CD[-c][A[-a]]] - A[-a]", "J[-a]", "A"),
        (EINSTEIN_SCALAR[0], "J[-a,-b]", "phi"),
    ];
    let mut applied = 0;
    for (seed, (left, source, head)) in seeds(50).zip(equations.into_iter().cycle()) {
        let mut trial = Trial::new(seed, &[3, 3, 2]);
        trial.size = 4;
        let options = on_shell(trial.options.clone(), &[&format!("{left} - {source}")]);
        let Some(text) = term(&mut trial, &[head], 4, 0) else { continue };
        if source == "J[-a,-b]" && trial.conventions.dimension == 2 {
            continue;
        }
        let result = answer(&text, &options).0;
        let spacetime = trial.spacetime(5).define("J", left);
        for (head, rank) in [(head, usize::from(head == "A")), ("g", 2)] {
            let varied = spacetime.varied(head, rank);
            let [before, after] = [&text, &result].map(|own| varied.change_of_action(own));
            assert_eq!(before, after, "{text} became {result} given {left}, {trial}");
        }
        applied += usize::from(result.contains("J["));
    }
    assert_judged(applied, 4);
}

#[test]
fn the_divergence_of_a_current_vanishes() {
    let masses = ["Box[phi[]] - m phi[]", "Box[chi[]] - n chi[]"];
    for (vanishing, text) in [
        (&masses[..], "Box[phi[]]"),
        (&masses, "x m^2 phi[] Sqrt[-Detg[]]"),
        (&masses, "(m - n) phi[] chi[]"),
        (&["x Box[phi[]] - m phi[]"], "m phi[]/x"),
        (&["Box[phi[]] - V'[phi[]]"], "V'[phi[]]"),
        (&["Box[R[]] - R[]"], "R[]"),
        (&["CD[a][v[-a]] - J[]"], "J[]"),
        (&["CD[a][v[-a]] - m J[] - K[]", "CD[a][w[-a]] - n J[] - L[]"], "n K[] - m L[]"),
        (&["Box[A[-a]] - A[-a]", "Box[phi[]]"], "(g[a,b] - R[a,b]) A[-a] CD[-b][phi[]]"),
        (&["CD[a][B[-a,-b]] - j[-b]"], "j[a] u[-a]"),
        (&["CD[-a][A[-b]] - CD[-b][A[-a]] - F[-a,-b]"], "epsilon[a,b,c,d] F[-a,-b] F[-c,-d]"),
    ] {
        let options = Options::new().tensor("u", TensorKind::Closed);
        let options =
            options.tensor("F", TensorKind::Closed).tensor("B", TensorKind::Antisymmetric);
        assert_eq!(noticed(text, &on_shell(options, vanishing)).0, "0", "{text}");
    }
    let surface = on_shell(Options::new().dimension(2), &["R[] - phi[]^2"]);
    assert_eq!(simplified("R[]", &surface), "phi[]^2");
    assert_eq!(simplified("R[]", &surface.modulo(Modulo::Topological)), "0");
}

#[test]
fn no_symbol_is_divided_by() {
    let options = on_shell(Options::new(), &["Box[phi[]] - m phi[]"]);
    let result = invar::simplify(&read("phi[] + m phi[]"), &options).unwrap();
    assert_eq!(result.expression.to_string(), "phi[]");
    assert_eq!(result.notices, [Notice::HiddenConsequence]);
    assert!(result.remarks[0].contains("`Integral[m phi[]] == 0`"), "{}", result.remarks[0]);
    assert_eq!(simplified("CD[a][phi[]]^2", &options), "-m phi[]^2");
}

#[test]
fn an_endless_series_is_left_with_a_notice() {
    let options = on_shell(Options::new(), &["Box[phi[]] - phi[] CD[a][phi[]]^2"]);
    let square = "Scalar[CD[a][phi[]] CD[-a][phi[]]]";
    assert_eq!(noticed(square, &options), (square.into(), vec![Notice::NotMinimal]));
    assert_eq!(simplified("Box[phi[]^2]", &options), "0");
}

#[test]
fn einstein_scalar_theory_ends_in_every_dimension() {
    let options = |dimension| on_shell(Options::new().dimension(read(dimension)), &EINSTEIN_SCALAR);
    for text in ["CD[e][R[a,b,c,d]]^2", "Box[R[a,b,c,d]]^2", "phi[]^2 CD[e][R[a,b,c,d]]^2"] {
        let general = simplified(text, &options("dim"));
        assert_eq!(general.contains("phi[]^2"), text.contains("phi"), "{general}");
        for dimension in ["3", "4", "5"] {
            let result = simplified(text, &options(dimension));
            assert_eq!(simplified(&general, &options(dimension)), result);
            let weyl = simplified(text, &options(dimension).output(Output::Weyl));
            assert_eq!(simplified(&weyl, &options(dimension)), result);
        }
    }
}

/// With sources, the result can be judged with no equation, whose basis is another.
#[test]
fn einstein_scalar_theory_keeps_its_action_at_six_derivatives() {
    let [ricci, wave] = EINSTEIN_SCALAR;
    let free = Options::new().modulo(Modulo::Divergences);
    let sourced = [format!("{ricci} - J[-a,-b]"), format!("{wave} - K[]")];
    let sourced = sourced.each_ref().map(String::as_str);
    let options = on_shell(free.clone().tensor("J", TensorKind::Symmetric), &sourced);
    let sources = "J[a_,b_] := R[a,b] - CD[a][phi[]] CD[b][phi[]];";
    for text in ["CD[e][R[a,b,c,d]]^2", "(1 + phi[]^2) CD[e][R[a,b,c,d]]^2"] {
        let result = noticed(text, &options).0;
        assert!(result.contains("J[") && result.contains("K[]"), "{result}");
        let result = result.replace("K[]", "Box[phi[]]");
        assert_eq!(simplified(&format!("{sources} {text} - ({result})"), &free), "0");
    }
}

/// The expected forms are those of release 0.2.0.
#[test]
fn einstein_scalar_theory_keeps_the_usual_basis_where_that_ends() {
    let options = on_shell(Options::new(), &EINSTEIN_SCALAR);
    let square = "phi[]^2 Scalar[CD[e][R[a,b,c,d]] CD[-e][R[-a,-b,-c,-d]]]";
    let divergence = "CD[-e][phi[]^2 CD[e][R[a,b,c,d]^2]]";
    assert_eq!(simplified(square, &options), square);
    assert_eq!(simplified(&format!("{square} + {divergence}"), &options), square);
    let listed = invar::basis_of_order(&Listing::order(6).with(read("phi[]^2")), &options).unwrap();
    assert_eq!(listed.notices, []);
    assert_eq!(listed.expressions[1].to_string(), square.replace("R[", "RiemannCD["));
}

#[test]
fn an_own_basis_spans_a_result_in_the_usual_basis_by_endless_members() {
    let members = ["X -> CD[e][R[a,b,c,d]]^2", "Y -> (1 + phi[]^2) CD[e][R[a,b,c,d]]^2"];
    let options = on_shell(Options::new(), &EINSTEIN_SCALAR);
    let options = members.into_iter().map(read).fold(options, Options::basis);
    assert_eq!(simplified("phi[]^2 CD[e][R[a,b,c,d]]^2", &options), "-X + Y");
}

#[test]
fn a_pure_divergence_vanishes_beside_a_hidden_consequence() {
    let options = on_shell(Options::new(), &EINSTEIN_SCALAR[..1]);
    assert_eq!(simplified("CD[-e][phi[]^2 CD[e][R[a,b,c,d]^2]]", &options), "0");
}

/// The divergence of X ∇Y − Y ∇X, with X and Y the double divergences, leaves X Y.
#[test]
fn a_term_that_a_current_past_the_range_may_leave_has_a_notice() {
    let options = Options::new().dimension(read("dim")).tensor("h", TensorKind::Symmetric);
    let waves = ["Box[h[a,b]] - h[a,b]", "Box[k[a,b]] - 2 k[a,b]"];
    let options = on_shell(options.tensor("k", TensorKind::Symmetric), &waves);
    let product = "CD[a][CD[b][h[-a,-b]]] CD[c][CD[d][k[-c,-d]]]";
    assert_eq!(noticed(product, &options).1, [Notice::NotMinimal]);
    assert_eq!(simplified("CD[c][h[a,b]]^2", &options), "-Scalar[h[a,b] h[-a,-b]]");
}

#[test]
fn the_usual_theories_have_no_current_past_the_range() {
    let vanishing = ["CD[a][H[-a,-b,-c]]", "CD[a][F[-a,-b]]", "CD[a][u[-a]]", "Box[phi[]] - phi[]"];
    let closed = |options: Options, head| options.tensor(head, TensorKind::Closed);
    let options = ["H", "F", "u"].into_iter().fold(Options::new().vacuum(true), closed);
    for dimension in ["dim", "10"] {
        let options = on_shell(options.clone().dimension(read(dimension)), &vanishing);
        for text in ["H[a,b,c]^2 u[d]^2", "H[a,b,c] F[-a,-b] u[-c]", "phi[]^2 F[a,b]^2"] {
            assert_ne!(simplified(text, &options), "0");
        }
    }
}
