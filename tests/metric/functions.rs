//! What is zero is found to be, or has a notice.

use crate::{holds, noticed, value};

const PLANE: &str = "dx^2 + dy^2";

#[test]
fn identities_of_functions_are_known_in_either_order() {
    for (left, right) in [
        ("Sin[2 x]", "2 Sin[x] Cos[x]"),
        ("Tan[x/2]", "Sin[x]/(1 + Cos[x])"),
        ("Cos[x + y] + Cos[x - y]", "2 Cos[x] Cos[y]"),
        ("Sin[3 x] + Sin[2 x]", "2 Sin[5 x/2] Cos[x/2]"),
        ("Sin[x + Pi/3]", "Sin[x]/2 + Sqrt[3] Cos[x]/2"),
        ("Sec[-x]^2", "1 + Tan[x]^2"),
        ("Cosh[2 x] + Sinh[2 x]", "E^x Exp[x]"),
        ("Cosh[Log[x]]", "(x + 1/x)/2"),
        ("E^(I x)", "Cos[x] + I Sin[x]"),
        ("Sqrt[6]", "Sqrt[2] Sqrt[3]"),
        ("Sqrt[2 m/x] Sqrt[x/(2 m)]", "1"),
        ("Sqrt[1 - x^2]", "Sqrt[1 - x] Sqrt[4 + 4 x]/2"),
        ("x^(1/4) x^(1/6)", "x^(5/12)"),
        ("1/(1 + x^(1/3))", "(1 - x^(1/3) + x^(2/3))/(1 + x)"),
        ("x^(a/(a + 1)) x^(1/(a + 1))", "x"),
        ("(x y)^a", "E^(a Log[x]) y^a"),
        ("Log[x^2 y/6]", "2 Log[x] + Log[y] - Log[2] - Log[3]"),
        ("Log[Sqrt[E^x y]]", "(x + Log[y])/2"),
        ("Cos[2 ArcTan[x]]", "(1 - x^2)/(1 + x^2)"),
        ("f[Sin[x]^2 + Cos[x]^2]", "f[1]"),
        ("0.25 x", "x/4"),
    ] {
        holds(&format!("{left} == {right}"), PLANE, &[]);
        holds(&format!("{right} == {left}"), PLANE, &[]);
        holds(
            &format!("CD[-i][{left}] == CD[-i][{right}]"),
            PLANE,
            &["role=f:function", "role=m:constant", "role=a:constant"],
        );
    }
}

#[test]
fn a_zero_that_is_not_decided_has_a_notice() {
    for text in [
        "Sqrt[x^2] - x",
        "Abs[x] - x",
        "Sqrt[1 - Cos[x]^2] - Sin[x]",
        "Sqrt[3 + 2 Sqrt[2]] - 1 - Sqrt[2]",
        "Sqrt[x/y^3] - Sqrt[x y]/y^2",
        "Sqrt[-x] - I Sqrt[x]",
        "ArcTan[x] + ArcTan[1/x] - Pi/2",
        "ArcSinh[x] - Log[x + Sqrt[1 + x^2]]",
        "Log[1 + Sin[x]] + Log[1 - Sin[x]] - 2 Log[Cos[x]]",
        "Sin[I x] - I Sinh[x]",
        "4 Cos[Pi/5] - 1 - Sqrt[5]",
        "Gamma[x + 1] - x Gamma[x]",
        "x^Log[y] - y^Log[x]",
    ] {
        let (result, remarks) = noticed(text, PLANE, &[]);
        assert!(result == "0" || remarks.contains("may be zero"), "{text} is {result}");
    }
}

#[test]
fn a_value_is_written_as_a_book_would() {
    for (text, expected) in [
        ("(1 - Sin[x])/Cos[x]^2 + 0/(1 + Sin[x])", "1/(Sin[x] + 1)"),
        ("1/(1 - Cos[x]^2)", "1/Sin[x]^2"),
        ("1 + a^2 - a^2 Cos[x]^2", "a^2 Sin[x]^2 + 1"),
        ("1/(x^2 - 3 x + 2)", "1/((x - 2) (x - 1))"),
        ("(x - y)/(x^4 - y^4)", "1/((x + y) (x^2 + y^2))"),
        ("x^2 - 2 x y + y^2", "(x - y)^2"),
        ("(1 - x^2) Sqrt[1 - x^2]", "(1 - x^2)^(3/2)"),
        ("x Sqrt[x] x^a", "x^(a + 3/2)"),
        ("Sqrt[2] Sqrt[3 m/x]", "Sqrt[6] Sqrt[m/x]"),
        ("1/(1 + I x)", "1/(x^2 + 1) - I x/(x^2 + 1)"),
    ] {
        assert_eq!(value(text, PLANE, &[]), expected);
    }
}
