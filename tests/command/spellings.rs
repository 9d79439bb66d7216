//! Text as it is really saved or pasted.

use crate::*;

#[test]
fn every_spelling_gives_the_result_of_clean_text() {
    let expected = "-3 RInv[2,1]/2";
    for text in [
        "-3/2 R[a,b] R[-a,-b]",
        "(-3*RicciCD[a, b]*RicciCD[-a, -b])/2",
        "-3R[a,b]R[a,b]/2",
        "Times[Rational[-3,2], R[a,b], R[Times[-1,a], Times[-1,b]]]",
        "Divide[Subtract[0, Times[3, R[a,b], R[Minus[a], Minus[b]]]], 2]",
        "(* a (* nested *) \"comment *) -3/2 R[a, (* ] *) b] R[-a,-b] (* end *)",
        "-3/2 Ricci\\\nCD[a,b] \\\r\n   RicciCD[-a,\n -b]",
        "-30\\\n   00/2000 R[a,b] R[-a,-b]",
        "-3/2 xAct`xTensor`Scalar[Global`RicciCD[Global`a, b] RicciCD[-a, -Global`b]]",
        "System`Times[-3/2, xAct`Invar`RInv[2,1]]",
        "-3/2 Invar`RInv[2,1]",
        r"-3/2 R[\[Mu],ν] R[-μ,-\:03bd]",
        "-3/2 R[\u{b5},ν] R[-\u{3bc},-ν]",
        "-3/2 R[a$101,a$102] R[-a$101,-a$102]",
        "−3/2\u{a0}R[a,b]\u{2009}×\u{202f}R[–a,‐b]\u{200b}",
        r"\[Minus]3/2 R[a,b]\[InvisibleSpace]R[-a,-b]",
        "－３/２ Ｒ［a，b］ R[-a,-b]",
        "-15*^-1 R[a,b] R[-a,-b]",
        "Out[12]//InputForm= -3/2 R[a,b] R[-a,-b]",
        "-3/2 R[a,b] R[-a,-b] // RiemannSimplify // InputForm",
        "Minus@Scalar@(3/2 R[a,b] R[-a,-b])",
        "# Maple\n> x := -3*R[a,b]*R[-a,-b]/2**1: # it's (*\n> RiemannSimplify( x );",
        "x := R[a,b]*R[-a,-b]/2\n  - 2*R[a,b]\n  *R[-a,-b];",
    ] {
        assert_eq!(labels(text), expected, "{text}");
    }
}

#[test]
fn the_papers_listings_give_zero() {
    assert_eq!(answer(format!("expr = {PAPER_EXAMPLE};\n    RiemannSimplify[ expr ]"), ""), "0");
    assert_eq!(answer(format!("expr := {PAPER_EXAMPLE};\nRiemannSimplify( expr );"), ""), "0");
    assert_eq!(answer("R[ ]**2 - R[a,b,-a,-b]*R[c,-c] + C[a,b,-a,-b];", ""), "0");
}

#[test]
fn distinct_symbols_are_never_merged() {
    for difference in [
        "one`x - two`x",
        "xAct`Invar`sigma - sigma",
        "xAct`xTensor`Private`x - x",
        "Global`I - I",
        "mu - μ",
        "ϵ - ε",
        r#"f["a–b"] - f["a-b"]"#,
    ] {
        for format in ["--format wolfram", "--format maple"] {
            let result = answer(format!("({difference}) R[]"), format);
            assert_ne!(answer(&result, ""), "0", "{difference}");
        }
    }
}

#[test]
fn what_is_not_curvature_is_carried() {
    for text in ["Sqrt[x]", "f[x,\"y\"]", "Derivative[1][f][x]", "Sin[x]"] {
        assert_eq!(labels(format!("{text} R[]")), format!("{text} RInv[1,1]"));
    }
    assert_eq!(labels("1.5`20.*^-3 R[]"), "3 RInv[1,1]/2000");
    assert_eq!(labels("-x R[] 1.5"), "-3 x RInv[1,1]/2");
    assert_eq!(labels("{R[] -> x, R[a,-a] < 1}"), "{RInv[1,1] -> x,RInv[1,1] < 1}");
}

#[test]
fn ambiguous_or_unsupported_text_is_refused_by_name() {
    for (text, cause) in [
        ("f(x) R[]", "may be a call or a product"),
        ("x := a(b + c)*R[];", "may be a call or a product"),
        ("2e3 R[]", "may be a number or a product"),
        ("alpha\\\n  beta R[]", "line continuation"),
        ("R[] /; x > 1", "a condition"),
        ("f /@ {R[]}", "mapping"),
        ("R[] + # &", "pure function"),
        ("R[[a,b]]", "taking a part"),
        ("R[] x_ + 1", "a pattern"),
        ("lagrangian.wl", "--file"),
        ("a.b", "dot product"),
        ("1,5 R[]", "decimal number"),
        ("1:2 R[]", "quotient"),
        ("R[]²", "x^2"),
        (r"a \[CircleTimes] b", r"\[CircleTimes]"),
        (r"\!\(\*SubscriptBox[\(R\), \(a\)]\)", "InputForm"),
        ("R[] (* open", "comment is never closed"),
        ("f[\"open]", "string is not closed"),
        ("R[a,b", "`[` is not closed"),
        ("R[] +", "ends before"),
        ("(* nothing *)", "no expression"),
    ] {
        assert_contains(&refusal(text), cause);
    }
}
