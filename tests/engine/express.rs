//! Results in few terms, and in the user's own expressions.

use fastrand::Rng;
use invar::unstable::{self, Case, Settings};
use invar::{Expression, Modulo, Notice, Options, Output, TensorKind};
use itertools::Itertools;

use crate::monomial::Monomial;
use crate::support::{noticed, read, simplified};

/// Terms are joined by signs outside all brackets.
fn terms(text: &str) -> usize {
    let mut depth = 0;
    let is_sign = |pair: &&[u8]| {
        depth += i32::from(b"([".contains(&pair[0])) - i32::from(b")]".contains(&pair[0]));
        depth == 0 && matches!(*pair, b"+ " | b"- ")
    };
    1 + text.as_bytes().windows(2).filter(is_sign).count()
}

fn random_sum(rng: &mut Rng, count: usize) -> String {
    let cases: [&[usize]; 5] = [&[0, 0, 0], &[0, 2], &[1, 1], &[0, 0, 0, 0], &[0, 1, 1]];
    let term = |_| {
        let case = Case::new(cases[rng.usize(..cases.len())], false).unwrap();
        let term = unstable::random_monomial(&case, rng.u64(..), &Settings::default()).unwrap();
        let term = term.to_string().replacen("RiemannCD", "WeylCD", rng.usize(..5));
        format!("{} {term}", rng.choice(["1", "2", "x", "1/3"]).unwrap())
    };
    (0..count).map(term).join(" + ")
}

#[test]
fn the_shortest_form_has_the_value_and_no_more_terms_than_any_other() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let options = Options::new()
            .dimension(read(rng.choice(["3", "4", "5", "dim"]).unwrap()))
            .riemann_sign(rng.choice([1, -1]).unwrap())
            .ricci_sign(rng.choice([1, -1]).unwrap())
            .vacuum(rng.u8(..5) == 0)
            .modulo(rng.choice([Modulo::Nothing, Modulo::Nothing, Modulo::Divergences]).unwrap());
        let count = rng.usize(1..9);
        let input = random_sum(rng, count);
        let with = |output| simplified(&input, &options.clone().output(output));
        let shortest = with(Output::Shortest);
        assert_eq!(simplified(&shortest, &options), with(Output::Ricci), "{input}");
        let others = [count, terms(&with(Output::Ricci)), terms(&with(Output::Weyl))];
        assert!(others.iter().all(|&other| terms(&shortest) <= other), "{input}: {shortest}");
    }
}

#[test]
fn the_search_finds_a_form_that_is_none_of_the_three() {
    let options = Options::new().dimension(10).output(Output::Shortest);
    let planted = "W[a,b,c,d] W[-a,-b,e,f] W[-c,-d,-e,-f] + R[a,b] R[-a,c] R[-b,-c]";
    let spelt_out = simplified(planted, &options.clone().output(Output::Ricci));
    let in_weyl = simplified(planted, &options.clone().output(Output::Weyl));
    assert!(terms(&spelt_out) > 2 && terms(&in_weyl) > 2);
    assert_eq!(terms(&simplified(&spelt_out, &options)), 2);
    assert_eq!(simplified(&format!("{planted} == {spelt_out}"), &options), "True");
}

#[test]
fn the_search_still_shortens_a_sum_whose_weyl_form_is_too_long_to_find() {
    let rng = &mut Rng::with_seed(3);
    let options = Options::new().dimension(read("dim"));
    let mut draws = std::iter::repeat_with(|| Monomial::nonzero(&[0; 8], false, rng));
    let traced = |term: &Monomial| term.0.iter().filter(|own| !own.2.iter().all_unique()).count();
    let first = draws.find(|term| traced(term) == 2 && term.0[0].2.iter().all_unique()).unwrap();
    let mut turned = first.clone();
    turned.0[0].2[1..].rotate_left(1);
    let input = format!("{first} + {turned} + x {}", draws.find(|term| traced(term) == 3).unwrap());
    let shortest = simplified(&input, &options.clone().output(Output::Shortest));
    assert_eq!(terms(&shortest), 2, "{input}");
    assert_eq!(simplified(&format!("{shortest} == {input}"), &options), "True");
}

#[test]
fn a_monomial_with_free_indices_stays_one_term() {
    let options = Options::new().output(Output::Shortest).tensor("F", TensorKind::Closed);
    for term in ["CD[a][CD[-c][EinsteinCD[-a,-b]]]", "W[a,b,c,d] CD[-a][CD[-e][F[-b,-c]]]"] {
        assert_eq!(terms(&simplified(term, &options)), 1, "{term}");
    }
}

fn with_basis(members: &str, options: Options) -> Options {
    Expression::read_all(members, &options).unwrap().into_iter().fold(options, Options::basis)
}

#[test]
fn a_result_in_a_basis_has_the_value_of_its_input() {
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let options = Options::new()
            .dimension(read(rng.choice(["3", "4", "dim"]).unwrap()))
            .output(rng.choice([Output::Ricci, Output::Weyl, Output::Inv]).unwrap());
        let random =
            (1..8).map(|n| format!("J{n} = {};", random_sum(rng, 1).replacen('x', "5", 1)));
        let members = format!("I1 = R[]; I2 = W[a,b,c,d]^2; I3 = R[a,b]^2; {}", random.format(" "));
        let input = random_sum(rng, 6);
        let (result, notices) = noticed(&input, &with_basis(&members, options.clone()));
        let has_tensors = result.contains('[');
        assert_eq!(notices.contains(&Notice::NotSpanned), has_tensors, "{result}");
        let difference =
            format!("{members} {{I1, I2, I3, J1, J2, J3, J4, J5, J6, J7, ({result}) - ({input})}}");
        let last = simplified(&difference, &options);
        assert_eq!(last.rsplit(',').next().map(str::trim), Some("0}"), "{input}: {result}");
    }
}

#[test]
fn a_dependent_member_is_named_and_not_used() {
    let members = "A = R[]^2; B = R[a,b]^2; K = R[a,b,c,d]^2";
    let result =
        invar::simplify(&read("R[a,b,c,d]^2"), &with_basis(members, Options::new().dimension(3)));
    let result = result.unwrap();
    assert_eq!(result.expression.to_string(), "-A + 4 B");
    assert_eq!(result.notices, [Notice::DependentBasis]);
    assert!(result.remarks[0].ends_with("`K`"));
}

#[test]
fn members_may_be_nameless_complex_or_tensors() {
    let gives = |input, members| simplified(input, &with_basis(members, Options::new()));
    assert_eq!(gives("(R[a,b] R[-a,-b])^2", "{R[], R[p,q] R[-p,-q]}"), "Scalar[R[p,q] R[-p,-q]]^2");
    assert_eq!(gives("R[] (2 R[a,b] - g[a,b] R[])", "S = R[]; G = EinsteinCD[a,b]"), "2 G S");
    let w1 = r#"CarminatiMcLenaghan["W1"]"#;
    assert_eq!(gives("W[a,b,c,d]^2", w1), format!("8 Re[{w1}]"));
    assert_eq!(simplified(&format!("8 Re[{w1}] - W[a,b,c,d]^2"), &Options::new()), "0");
    assert_eq!(gives(&format!("I {w1}^2"), w1), format!("I {w1}^2"));
}

#[test]
fn a_basis_that_would_be_misread_is_refused() {
    let refusal = |input, members| {
        invar::simplify(&read(input), &with_basis(members, Options::new())).unwrap_err().to_string()
    };
    assert!(refusal("K R[]", "K = R[]").contains("`K` is both"));
    assert!(refusal("R[]", "$RicciSign = -1; K = R[]").contains("declaration"));
}
