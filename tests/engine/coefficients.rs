//! What multiplies the invariants, and what holds them.

use invar::{ErrorKind, Notice, Options, Output};

use crate::support::{assert_gives, labels, noticed, read, simplified, symbolic};

const HALF_K: &str = "R[a,b,c,d] R[-a,-c,-b,-d]";

#[test]
fn symbols_and_long_numbers_cancel_exactly() {
    assert_gives(
        &format!("alpha {HALF_K} + (beta - alpha/2) RInv[2,2]"),
        &labels(),
        "beta RInv[2,2]",
    );
    assert_eq!(
        simplified(&format!("2^128 {HALF_K}/3"), &labels()),
        format!("{} RInv[2,2]/3", 1u128 << 127)
    );
    assert_eq!(simplified("x/y R[] y + (x + 1)^2 R[] - x^2 R[]", &labels()), "(1 + 3 x) RInv[1,1]");
    assert_eq!(
        simplified("s^3 R[] - R[]/s + (I R[])^2 + Complex[1, 0] R[]^2", &labels().sign(read("s"))),
        "0"
    );
}

#[test]
fn functions_of_the_dimension_cancel_exactly() {
    assert_gives("(dim^2 - 3 dim + 2)/(dim - 1) R[]", &symbolic(), "(dim - 2) RInv[1,1]");
    assert_gives("(1/(dim - 2) - 1/(dim - 1) - 1/(dim^2 - 3 dim + 2)) R[]", &symbolic(), "0");
    assert_gives(
        "(dim^4 - 10^4)/((dim^2 + 100) (3 dim - 30)) + 1/(2 dim + 1) - 2/(4 dim + 2)",
        &symbolic(),
        "(dim + 10)/3",
    );
    assert_eq!(
        simplified("W[a,b,c,d] W[-a,-b,-c,-d]", &symbolic()),
        "2 RInv[1,1]^2/((dim - 1) (dim - 2)) - 4 RInv[2,1]/(dim - 2) + RInv[2,2]"
    );
    assert_eq!(
        simplified("g[a,b] EinsteinCD[-a,-b] + n R[]/2", &labels().dimension(read("n + 1"))),
        "RInv[1,1]/2"
    );
}

#[test]
fn dummies_avoid_the_symbols_of_the_result() {
    let result = simplified("a RInv[2,2]", &Options::new().dimension(read("d")));
    assert_eq!(result, "a Scalar[RiemannCD[b,c,e,f] RiemannCD[-b,-c,-e,-f]]");
}

#[test]
fn other_scalars_are_carried_unchanged() {
    for scalar in ["f[x]", "Sin[(a + b)^2]", "Exp[-x]", "2^x", "C[1]", "phi[]"] {
        let expected = format!("{} RInv[2,2]", read(scalar));
        assert_eq!(simplified(&format!("2 {scalar} {HALF_K}"), &labels()), expected);
    }
}

#[test]
fn scalars_are_simplified_where_they_stand() {
    assert_eq!(simplified(&format!("Sqrt[2 {HALF_K}]"), &labels()), "Sqrt[RInv[2,2]]");
    assert_eq!(simplified(&format!("f[x, 2 {HALF_K}] - f[x, RInv[2,2]]"), &labels()), "0");
    assert_eq!(simplified(&format!("1/(1 + 2 {HALF_K})"), &labels()), "1/(1 + RInv[2,2])");
    assert_eq!(
        simplified(&format!("RInv[2,2]^2/({HALF_K}) + R[]/RInv[2,1]"), &labels()),
        "RInv[1,1]/RInv[2,1] + 2 RInv[2,2]"
    );
    assert_eq!(
        simplified("{RInv[2,3] -> x, R[] == 0}", &labels()),
        read("{RInv[2,2]/2 -> x, RInv[1,1] == 0}").to_string()
    );
}

#[test]
fn denominators_have_one_form_however_they_are_grouped() {
    for difference in [
        "x/(2 a - 2) - x/(2 (a - 1))",
        "x/((a + b) f[y]) - x/(a + b)/f[y]",
        "((3 + phi[])^-2)^-1 - (9 + 6 phi[] + phi[]^2)",
        "1/(1/(RInv[2,3] + x)) - x - RInv[2,2]/2",
        "Power[Times[R[a,b], 1 + x, R[-a,-b]], -1] - 1/RInv[2,1]/(1 + x)",
    ] {
        assert_eq!(simplified(difference, &labels()), "0", "{difference}");
    }
    assert_eq!(simplified("(d - 1) (d - 2)", &labels()), "2 - 3 d + d^2");
}

#[test]
fn a_functions_argument_may_have_the_name_of_a_dummy() {
    // It may also be a vector whose index is misused, until it is declared.
    let (text, result) = (format!("2 f[a] {HALF_K}"), "f[a] RInv[2,2]");
    assert_eq!(noticed(&text, &labels()), (result.into(), vec![Notice::Ambiguous]));
    assert_eq!(simplified(&format!("DefScalarFunction[f]; {text}"), &labels()), result);
}

/// Asserts the text of each result, and that it reads back to itself.
#[track_caller]
fn assert_written(options: &Options, rows: &[(&str, &str)]) {
    for (text, expected) in rows {
        assert_eq!(simplified(text, options), *expected, "{text}");
        assert_eq!(simplified(expected, options), *expected);
    }
}

#[test]
fn fractions_are_in_lowest_terms() {
    assert_written(
        &Options::new(),
        &[
            ("R[]/(1 + x) + x R[]/(1 + x)", "R[]"),
            ("R[]/(1 - x) + R[]/(x - 1)", "0"),
            ("R[]/(x - 1) - R[]/(x + 1) - 2 R[]/(x^2 - 1)", "0"),
            ("(f[R[]]^2 - phi[]^2)/(f[R[]] + phi[])", "-phi[] + f[R[]]"),
            ("1/(2 - 3 d + d^2)", "1/((-2 + d) (-1 + d))"),
            ("1/(1 + a + b + a b)^2", "1/((1 + a)^2 (1 + b)^2)"),
            ("1/(1 - x + x^2)", "1/(1 - x + x^2)"),
            ("R[]/(1 + x) - R[]/(1 + y)", "(-x + y) R[]/((1 + x) (1 + y))"),
            ("1/(1 + 1/x)", "x/(1 + x)"),
            ("a/(1 + x) + b/(1 + y)", "a/(1 + x) + b/(1 + y)"),
            ("(1 + R[]^2 + R[]^3)/(1 + R[])", "1/(1 + R[]) + R[]^2"),
            ("R[]/(1 + I) - (1 - I) R[]/2", "0"),
            ("(x^2 + 1)/(x + I)", "-I + x"),
        ],
    );
    assert_written(
        &symbolic(),
        &[("(dim^2 x^2 - 1)/((dim x + 1)^2 (dim x - 1))", "1/(1 + dim x)")],
    );
}

#[test]
fn curvature_in_a_denominator_cancels_in_every_output() {
    for output in [Output::Ricci, Output::Riemann, Output::Weyl, Output::Inv] {
        let options = Options::new().output(output).ricci_sign(read("sr"));
        assert_written(&options.clone().dimension(3), &[("(R[a,b,c,d]^2 + R[]^2)/R[a,b]^2", "4")]);
        assert_written(
            &options,
            &[
                ("(W[a,b,c,d]^2 + x)/(R[a,b,c,d]^2 - 2 R[a,b]^2 + R[]^2/3 + x)", "1"),
                // The square of this dual obeys an identity.
                ("DualRInv[4,2]^2/DualRInv[4,2] - DualRInv[4,2]", "0"),
                ("(DualRInv[4,2]^2 - 1)/(DualRInv[4,2] + 1) - DualRInv[4,2] + 1", "0"),
                ("Sqrt[DualRInv[4,2]]^4 - DualRInv[4,2]^2", "0"),
            ],
        );
    }
}

#[test]
fn powers_of_one_base_are_joined() {
    assert_written(
        &Options::new().dimension(read("dim")),
        &[
            ("Sqrt[2] Sqrt[2] R[] - 2 R[]", "0"),
            ("(4 Pi)^(-dim/2) (4 Pi)^(dim/2) R[]", "R[]"),
            ("Sqrt[2] Sqrt[3] + Sqrt[12] x", "Sqrt[6] + 2 x Sqrt[3]"),
            ("Sqrt[2] R[]/2", "R[]/Sqrt[2]"),
            ("1/(1 + Sqrt[2])", "-1 + Sqrt[2]"),
            ("3/(1 + 2^(1/3)) + 2^(1/3) - 4^(1/3)", "1"),
            ("Sqrt[-4]", "2 I"),
            ("4^n - 2^(2 n + 1)/2", "0"),
            ("R[]^n/R[]", "R[]^(-1 + n)"),
            ("Sqrt[1 + R[]] + R[] Sqrt[1 + R[]]", "(1 + R[])^(3/2)"),
            ("Sqrt[1 - x]/(1 - x)", "1/Sqrt[1 - x]"),
            ("(x - 1)/(Sqrt[x] - 1)", "1 + Sqrt[x]"),
            ("x^(dim/(dim - 2))/x^(2/(dim - 2))", "x"),
            ("1/(1 + Exp[x]) + 1/(1 + E^-x)", "1"),
            ("E^x E^y", "E^(x + y)"),
            ("R[a,b]^(3 - 1) - R[a,b]^2", "0"),
            // These laws fail for negative values.
            ("Sqrt[x^2]", "Sqrt[x^2]"),
            ("Sqrt[x] Sqrt[y] - Sqrt[x y]", "-Sqrt[x y] + Sqrt[x] Sqrt[y]"),
        ],
    );
}

#[test]
fn an_exponential_undoes_a_logarithm() {
    assert_written(
        &Options::new(),
        &[
            ("Exp[-2 Log[w[]]] w[]^2 R[]", "R[]"),
            ("Exp[Log[x]] + E^(Log[2] + Log[3])", "6 + x"),
            ("E^(x + n Log[1 + y])", "E^x (1 + y)^n"),
            ("Exp[1 - Log[x]] x - E", "0"),
            ("Sqrt[E]^Log[x] - Sqrt[x]", "0"),
            ("Exp[I Log[x]] - x^I", "0"),
            ("Exp[Log[R[a,b] R[-a,-b]]] - R[a,b] R[-a,-b]", "0"),
            ("CD[a][Exp[2 Log[w[]]]]", "2 w[] CD[a][w[]]"),
            // The first two fail for complex x, and the others have no simpler form.
            ("Log[Exp[x]]", "Log[Exp[x]]"),
            ("Exp[Log[x^2]/2]", "Sqrt[x^2]"),
            ("Exp[Log[x] Log[y]]", "Exp[Log[x] Log[y]]"),
            ("Exp[Log[x]^2] Exp[Log[2,x]] - Exp[Log[x]^2 + Log[2,x]]", "0"),
            ("2^Log[x]", "2^Log[x]"),
        ],
    );
}

#[test]
fn a_decimal_is_the_fraction_that_it_spells() {
    assert_written(
        &labels(),
        &[
            (&format!("0.5 RInv[2,2] - {HALF_K}"), "0"),
            ("0.1 + 0.2 - 0.3", "0"),
            ("1.5`20*^-3 x^2.", "3 x^2/2000"),
            ("x^0.5 f[0.5]", "Sqrt[x] f[0.5]"),
        ],
    );
}

#[test]
fn what_is_too_large_to_combine_is_kept_with_a_notice() {
    for text in ["1/(a + b + c + d + e)^30 + 1/(a + 2 b + d + e + c^2)^30", "Sqrt[3^1000000]"] {
        assert_eq!(noticed(text, &labels()), (text.into(), vec![Notice::CoefficientNotReduced]));
    }
    let nested = (0..8).fold("x".to_string(), |inner, _| format!("1/Sqrt[1 + {inner}]"));
    let (result, _) = noticed(&nested, &labels());
    assert_eq!(noticed(&result, &labels()).0, result);
}

#[test]
fn an_equation_whose_sides_agree_is_true() {
    assert_written(
        &labels().dimension(3),
        &[
            ("R[a,b,c,d]^2 == 4 R[a,b]^2 - R[]^2", "True"),
            ("{x == x == 2 x - x, x == x == y}", "{True,x == x == y}"),
            ("{R[], 1} == {RInv[1,1], 1}", "True"),
            ("1/(x + Sqrt[1 + x^2]) == Sqrt[1 + x^2] - x", "True"),
            ("R[] == 0", "RInv[1,1] == 0"),
        ],
    );
}

#[test]
fn what_is_not_finite_is_no_coefficient() {
    for infinity in [
        "Infinity",
        "ComplexInfinity",
        "Indeterminate",
        "DirectedInfinity[-1]",
        "DirectedInfinity[]",
    ] {
        for text in [format!("{infinity} R[] - {infinity} R[]"), format!("R[]/(1 + {infinity})")] {
            let error = invar::simplify(&read(&text), &labels()).expect_err(&text);
            assert_eq!(error.kind(), ErrorKind::Undefined, "{error}");
        }
    }
    assert_written(
        &labels(),
        &[("x -> Infinity", "x -> Infinity"), ("f[Infinity]", "f[Infinity]")],
    );
}

#[test]
fn an_option_is_worked_out_or_refused() {
    for four in ["2^2", "Sqrt[16]", "d - d + 4", "4.0", "(4 x + 4)/(x + 1)"] {
        assert_written(&labels().dimension(read(four)), &[("g[a,-a]", "4")]);
    }
    let epsilons = "epsilon[a,b,c,d] epsilon[-a,-b,-c,-d]";
    for (sign, expected) in
        [("I^2", "-24"), ("2 - 1.", "24"), ("-s", "-24 s"), ("(-1)^n", "24 (-1)^n")]
    {
        assert_written(&labels().sign(read(sign)), &[(epsilons, expected)]);
    }
    assert_written(&labels().dimension(read("p + q")), &[("g[a,-a] - p", "q")]);
    for bad in
        ["1 - 1", "Pi", "Sqrt[2]", "Log[2]", "4.5", "2 I", "Infinity", "1/0", "R[]", "{d}", "True"]
    {
        for options in [labels().dimension(read(bad)), labels().ricci_sign(read(bad))] {
            let error = invar::simplify(&read("R[]"), &options).expect_err(bad);
            assert_eq!(error.kind(), ErrorKind::Option, "{error}");
        }
    }
    let refused = invar::simplify(&read("R[]"), &labels().sign(read("1 + 1"))).unwrap_err();
    assert_eq!(refused.kind(), invar::ErrorKind::Option);
}
