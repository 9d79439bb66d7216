//! Cadabra's text, with Cadabra's conventions. The values of its own objects are Cadabra 2.6.0's.

use crate::*;

const THREE: &str = r"{a,b,c,d,e,f}::Indices(position=fixed). {a,b,c,d,e,f}::Integer(1..3).
    \delta{#}::KroneckerDelta. \nabla{#}::Derivative.
";

/// The answers to `text`, which must have a refusal that holds `cause`.
#[track_caller]
fn answers_beside_refusal(text: &str, cause: &str) -> Vec<String> {
    let run = simplify(format!("{THREE}{text}"), "");
    assert_eq!(run.status, 1, "{text}\n{}", run.out);
    assert_contains(&run.err, cause);
    run.out.lines().map(str::to_owned).collect()
}

#[test]
fn cadabra_is_read_with_its_properties() {
    let properties = r"{a,b,c,d,e,f#}::Indices(position=free).
        \nabla{#}::Derivative.
        R_{a b c d}::RiemannTensor;   # curvature
        W_{a b c d}::WeylTensor.
        A_{a b}::AntiSymmetric.
        S_{a b}::Symmetric.
        T_{a b c}::TableauSymmetry(shape={1,1}, indices={1,2}).
        h_{a b}::Metric. \delta{#}::KroneckerDelta.
        X::Depends(\nabla{#}).
        ";
    for (text, expected) in [
        (
            "ex := R_{a b c d} R_{a c b d}\n - 1/2 R_{a b c d} R_{a b c d};\ncanonicalise(_);\nmeld(ex);",
            "0",
        ),
        ("A_{a b} S_{a b} + T_{a b c} S^{b c} v^{a} + h^{a}_{a};", "4"),
        (r"ex := \nabla_{a}{R_{a b}} - 1/2 \nabla_{b}{R}; twice := 2 @(ex);", "0"),
        (
            r"R^{a}_{b a}^{b} + \nabla_{a}{X R} v_{a} - X v_{a} \nabla_{a}{R};",
            "R[] + R[] v[a] CD[-a][X[]]",
        ),
        (r"{a,b}::Integer(0..d-1). \delta_{a a};", "d"),
        (r"{a,b}::Integer(1..3). W_{a b c d} W_{a b c d};", "0"),
    ] {
        let expected = expected.replace("R[]", "RicciScalarCD[]");
        assert_eq!(notices_of_equal(&format!("{properties}{text}"), &expected, ""), "");
    }
    for (text, cause) in [
        (r"\psi_{a}::AntiCommuting. \psi_{a} \psi_{a};", "`AntiCommuting`"),
        ("{a,b}::Indices. ex := R_{a b}; vary(_, $R_{a b} -> 0$);", "`vary` is not carried out"),
    ] {
        assert_contains(&simplify(text, "").err, cause);
    }
}

#[test]
fn epsilon_and_delta_are_cadabras() {
    let square = r"y := \epsilon_{a b c} \epsilon^{a b c};";
    for (text, expected) in [
        (format!(r"\epsilon{{#}}::EpsilonTensor(delta=\delta). {square}"), "6"),
        (
            format!(r"g_{{a b}}::Metric. \epsilon{{#}}::EpsilonTensor(metric=g_{{a b}}). {square}"),
            "6",
        ),
        (
            format!(
                r"\epsilon{{#}}::EpsilonTensor(metric=g_{{a b}}). g_{{a b}}::Metric(signature=-1). {square}"
            ),
            "-6",
        ),
        (r"y := \delta_{a b c d} \delta_{a b} \delta_{c d};".into(), "3"),
        (r"T_{a c} := \delta_{a b c d} \delta_{b d}; y := T_{a a};".into(), "0"),
        (r"y := \delta^{a}_{a}^{b}_{b}^{c}_{c};".into(), "1"),
        (r"y := \delta^{a}_{b}^{c}_{d};".into(), "(g[a,-b] g[c,-d] - g[c,-b] g[a,-d])/2"),
    ] {
        assert_eq!(notices_of_equal(&format!("{THREE}{text}"), expected, ""), "");
    }
    assert_eq!(quiet_answer(r"e_{a b}::EpsilonTensor. y := e_{a b} e_{a b};", ""), "2");
    let stacked = format!(r"{THREE} y := \delta^{{a b}}_{{a b}};");
    assert_eq!(noticed_answer(&stacked, "", "pairs each index"), "0");
    assert_eq!(noticed_answer(r"y := \delta^{a b}_{a b};", "", "determinant"), "12");
    let unnamed =
        format!(r"{THREE} g_{{a b}}::Metric(signature=-1). \epsilon{{#}}::EpsilonTensor. {square}");
    assert_eq!(noticed_answer(&unnamed, "", "metric=..."), "-6");
}

#[test]
fn the_range_of_the_indices_is_the_dimension() {
    for (declarations, expected) in [
        ("{p,q}::Indices(values={u,v,w}).", "3"),
        ("{p,q}::Indices(space, values={0..5}, position=fixed).", "6"),
        ("{p,q#}::Indices. q::Integer(range=0..1).", "2"),
        ("{p,q}::Indices. n::Integer(1..10). k::Integer.", "4"),
        ("{p,q}::Indices(flat). {i,j}::Indices(space). {i,j}::Integer(1..3).", "4"),
        ("{p,q}::Integer(0..9). {i,j}::Integer(1..3).", "10"),
    ] {
        let text = format!(r"{declarations} \delta_{{p q}}::KroneckerDelta. y := \delta_{{p p}};");
        assert_eq!(quiet_answer(&text, ""), expected, "{text}");
    }
    let used = format!(r"{THREE} {{i,j}}::Integer(1..2). x := \delta_{{i i}}; y := 2 @(x);");
    assert_eq!(quiet_answer(&used, ""), "4");
    let mixed = r"{i,j}::Integer(1..2). y := \delta_{a a} \delta_{i i};";
    assert!(answers_beside_refusal(mixed, "one range").is_empty());
    for component in ["t::Coordinate. y := g_{t t};", "{i,j}::Indices(values={u,v}). y := R_{u u};"]
    {
        assert!(answers_beside_refusal(component, "component").is_empty());
    }
}

#[test]
fn expressions_have_names_of_their_own() {
    for (text, expected) in [
        ("R_{a b c d}::RiemannTensor; obj6a:= R_{a b c d} + R_{b a c d};", "0"),
        (r"y := \nabla_{p}{R_{p q}} - 1/2 \nabla_{q}{R};", "0"),
        ("# no declaration\nex1 := \\alpha R_{a a};\ncanonicalise(_);", "α RicciScalarCD[]"),
        (r"my_2nd := \alpha R_{a a}. y := @(my_2nd) - \alpha R;", "0"),
        ("{a,b}::Indices. A := A_{a} A_{a}; y := @(A) - A_{b} A_{b};", "0"),
        ("{a,b}::Indices. ex := R_{a a};\nex;", "RicciScalarCD[]"),
        (r"ex := \alpha R_{a a}.", "α RicciScalarCD[]"),
        ("i::ImaginaryI. y := i**2;", "-1"),
    ] {
        assert_eq!(quiet_answer(text, ""), expected);
    }
    let bare = noticed_answer("{a,b}::Indices. x := R_{a a}; y := 2 x;", "", "`@(x)`");
    assert_eq!(bare, "RicciScalarCD[]\n2 x");
    assert!(answers_beside_refusal("y := @(x);", "no expression is named").is_empty());
}

#[test]
fn python_that_keeps_the_values_is_skipped() {
    let python = r#"import sympy, cdb.core.manip as manip
from cdb.utils.develop import *
def tidy(ex):
    distribute(ex)

    canonicalise(ex)
    return ex

def unused(ex):
    y := A_{a}.
    substitute(ex, $A_{a} -> 0$)

y := R_{a a} - R;
tidy(y)
converge(y):
    sort_product(_)
    rename_dummies(_)
;
for i in range(3):
    meld(y);
y.canonicalise();
assert(y == 0)
print("done; it's 0.", y)
z := @(y) + 1;
"#;
    assert_eq!(quiet_answer(&format!("{THREE}{python}"), ""), "1");
}

#[test]
fn nothing_is_answered_that_may_depend_on_a_refusal() {
    let (first, last) = ("x := 1; y := 2;\n", "\nu := 10 @(x); v := 10 @(y); w := 3;");
    for (line, answers) in [
        ("substitute(_, $R_{a b} -> 0$, partial=False);", &["2", "10", "3"][..]),
        ("vary(x, $R_{a b} -> h_{a b}$)", &["1", "20", "3"]),
        ("canonicalise(x); slot_asym(_, $_{a}, _{b}$);", &["1", "2", "3"]),
        ("print(evaluate(x))", &["1", "20", "3"]),
        ("x = x + y", &["1", "2", "3"]),
        ("n = 3", &["10", "20", "3"]),
        ("p = x\nsubstitute(p, $q -> 0$)", &["1", "2", "3"]),
        ("converge(x):\n    substitute(x, $q -> 0$)", &["1", "20", "3"]),
        ("from shared import *", &["1", "2"]),
        ("setup()", &["1", "2"]),
        ("Symmetric($A_{a b}$)", &["1", "2"]),
        ("__cdbkernel__ = create_scope()", &["1", "2"]),
        ("def post_process(ex):\n    substitute(ex, $q -> 0$)", &["1", "2"]),
        ("if True:\n    x := 5;", &["1", "2"]),
    ] {
        let text = format!("{first}{line}{last}");
        assert_eq!(answers_beside_refusal(&text, "not carried out"), answers, "{line}");
    }
}

#[test]
fn a_property_is_honoured_or_refused() {
    for text in [
        "A_{a b}::Traceless. A_{a b}::Symmetric. y := A_{a a};",
        "A{#}::AntiSymmetric. y := A_{a b c} + A_{b a c};",
        "R_{a b c d}::TableauSymmetry(shape={2,2}, indices={0,2,1,3}). y := R_{a b a b} - R;",
        r"F_{a b}::AntiSymmetric. \nabla_{a}{F_{b c}}::SatisfiesBianchi.
        y := \nabla_{a}{F_{b c}} + \nabla_{b}{F_{c a}} + \nabla_{c}{F_{a b}};",
        r#"g_{a b}::Metric. g_{a}^{b}::KroneckerDelta. x::LaTeXForm("\bar{x}. (;"). y := g_{a}^{a} - 3;"#,
    ] {
        assert_eq!(quiet_answer(&format!("{THREE}{text}"), ""), "0");
    }
    for (declaration, expression) in [
        ("g_{a b}::Diagonal", "g_{a a}"),
        ("g_{a b}::Metric(signature=3)", "g_{a a}"),
        ("g_{a b}::Metric. h_{a b}::Metric", "h_{a b} - g_{a b}"),
        ("Q_{a b c}::TableauSymmetry(shape={1,2}, indices={0,1,2})", "Q_{a b b}"),
        (r"\nabla_{a}{v_{b}}::AntiSymmetric", r"\nabla_{a}{v_{a}}"),
        ("A_{a b}::Symmetric. A_{a b}::AntiSymmetric", "A_{a a}"),
        ("A#_{a b}::Symmetric", "A1_{a b}"),
        ("A_{a a}::Symmetric", "A_{a b}"),
        (r"{\psi, \chi}::AntiCommuting", r"\psi \chi"),
        (r"\bar{#}::DiracBar", r"\bar{q} q"),
        ("D{#}::Derivative", "D_{a}{q}"),
        ("{aa,bb}::Indices", "v_{aa}"),
    ] {
        let text = format!("{declaration}.\nx := {expression};\ny := 7;");
        assert_eq!(answers_beside_refusal(&text, "is not supported"), ["7"], "{text}");
    }
    for (text, cause) in [
        ("A_{a b}::Traceless. y := A_{a a};", "`Traceless`"),
        ("A_{a b}::AntiSymmetric. y := A_{a b c} + A_{b a c};", "with 2 indices"),
        ("h_{a b}::Metric. y := h R;", "`h` was not declared with 0"),
        ("A?::SelfAntiCommuting. y := q q;", "may depend"),
    ] {
        assert!(answers_beside_refusal(text, cause).is_empty(), "{text}");
    }
    for (text, doubt) in [
        ("y := A_{a a}; A_{a b}::AntiSymmetric. canonicalise(y);", "declared after it"),
        (r"y := \nabla_{a}{v_{a}}; unwrap(y);", "no `Depends`"),
        ("R_{a b}::Traceless. y := R_{a a};", "`Traceless` of `R_{a b}` is not used"),
        (
            r"C_{a b c d}::WeylTensor. \nabla_{e}{C_{a b c d}}::SatisfiesBianchi. y := 1;",
            "not used",
        ),
        ("F_{a b}::TableauSymmetry(shape={1,1}, indices={0,1}, selfdual). y := 1;", "selfdual"),
        ("g_{a b}::Metric(-1). y := 1;", "`signature=-1`"),
        ("{i,j}::Indices(space, parent=all). y := 1;", "subspace"),
    ] {
        noticed_answer(&format!("{THREE}{text}"), "", doubt);
    }
}
