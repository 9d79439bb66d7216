//! Tensors that the user defines, and `Box`.

use crate::latex::assert_quiet;
use crate::*;

#[test]
fn each_use_of_a_definition_has_dummies_of_its_own() {
    assert_quiet(
        r"Q[a_,b_] := RicciCD[a,c] RicciCD[-c,b]; Q[c,d] Q[-c,-d] => Ric[a,b] Ric[-b,c] Ric[-c,d] Ric[-d,-a]
        Q[a_] := v[a] (w[c] w[-c] + 1) + T[a,c] w[-c]; Q[-c] => v[-c] (w[e] w[-e] + 1) + T[-c,e] w[-e]
        Q[-a_,b_Symbol] = Module[{c}, T[-a,c] T[-c,b] c]; Q[c,-c] => c T[a,b] T[-b,-a]
        A[a_] := CD[a][B[]]; B[] := RicciCD[c,-c]; A[-c] => CD[-c][R[]]
        square[x_] := x^2; square[square[RicciScalarCD[]] + 1] => (R[]^2 + 1)^2
        S_{ab} := a R_{ac} R^c_b; S^{c}{}_{d} v_c => a Ric[c,e] Ric[-e,-d] v[-c]
        L \coloneqq R_{ab}R^{ab}, \quad L^2 + \nabla_a L \, v^a => Scalar[Ric[a,b]^2]^2 + v[c] CD[-c][Ric[a,b] Ric[-a,-b]]",
        "",
    );
}

#[test]
fn a_definition_holds_in_the_options() {
    let text = "Q[a_,b_] := RicciCD[a,b] - L g[a,b]; RicciScalarCD[]";
    assert_eq!(invar(&["simplify", text, "--given", "Q[-a,-b] == 0"], "").out, "4 L\n");
    let given = "Q[a_,b_] := L g[a,b]; RicciCD[a,b] == Q[a,b]";
    assert_eq!(invar(&["simplify", "RicciScalarCD[]", "--given", given], "").out, "4 L\n");
}

#[test]
fn bad_definitions_are_refused() {
    let doubling: String = (0..60)
        .map(|n| format!("f{n}[x_] := f{0}[x] {1} f{0}[x]; ", n + 1, " ".repeat(4000)))
        .collect();
    for (text, cause) in [
        ("A[a_] := B[a]; B[a_] := A[a]; A[c]".into(), "in terms of itself"),
        ("A[a_,a_] := v[a]; A[c,d]".into(), "must differ"),
        ("A[a_] := v[a] ?; A[c]".into(), "definition of `A` was refused"),
        ("A[a] := v[a]".into(), "S[a_,b_] :="),
        (doubling + "f0[y]", "limit"),
    ] {
        assert_contains(&refusal(text), cause);
    }
}

#[test]
fn box_is_the_derivative_of_the_expression() {
    assert_quiet("Box@Box[RicciCD[a,b]] => CD[c][CD[-c][CD[d][CD[-d][Ric[a,b]]]]]", "");
    assert_eq!(quiet_answer("Box[RicciScalarcd[]] - cd[a]@cd[-a]@RicciScalarcd[]", ""), "0");
    assert_eq!(answer("DefInertHead[Box]; Box[x]", ""), "Box[x]");
}
