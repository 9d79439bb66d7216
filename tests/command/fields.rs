//! What is a tensor, what is a function, and what is left alone.

use crate::{Run, assert_contains, invar, noticed_answer, quiet_answer, simplify};

const LEFT: &str = "were left as they are";

fn vary(arguments: &[&str]) -> Run {
    invar(&[&["vary"], arguments].concat(), "")
}

#[test]
fn no_equation_acts_inside_an_operator() {
    for text in [
        "Perturbation[R[a,b] R[-a,-b]]",
        "LieD[v[a],PD][R[-b,-c]]",
        "VarD[g[-a,-b],PD][R[]]",
        "Antisymmetrize[R[a,b,c,d] R[-a,-b,-c,-d],{a,b}]",
    ] {
        assert_eq!(noticed_answer(text, "--vacuum", LEFT), text);
        assert_eq!(noticed_answer(text, "--given R[-a,-b]==L*g[-a,-b]", LEFT), text);
    }
    assert_eq!(quiet_answer("VarL[g[-a,-b]][R[]]", "--given R[-a,-b]==L*g[-a,-b]"), "L g[a,b]");
}

#[test]
fn no_metric_moves_through_what_is_no_tensor() {
    for text in ["g[a,b] PD[-c][v[-b]]", "ChristoffelCD[a,-b,-c] g[b,c]", "g[a,b] T[0,-a]"] {
        assert_eq!(noticed_answer(text, "", LEFT), text);
    }
}

#[test]
fn each_order_of_a_perturbation_is_a_tensor() {
    let text = "DefMetricPerturbation[g,h,eps]; h[LI[1],-a,-b] - h[LI[1],-b,-a] + h[LI[2],-b,-a]";
    assert_eq!(quiet_answer(text, ""), "h[LI[2],-a,-b]");
}

#[test]
fn a_function_that_may_be_a_tensor_is_read_with_a_notice() {
    noticed_answer("f[x] CD[-a][f[x] phi[]]", "", "`f` is a tensor; declare it");
    noticed_answer("CD[a][CD[-a][s[t] R[]]]", "", "`s` is a tensor; declare it");
    let declared = "DefScalarFunction[f]; DefConstantSymbol[x]; f[x] CD[-a][f[x] phi[]]";
    assert_eq!(quiet_answer(declared, ""), "f[x]^2 CD[-a][phi[]]");
    assert_eq!(quiet_answer("CD[-a][v[b]]", ""), "CD[-a][v[b]]");
    assert_eq!(vary(&["c[n] R[]"]).out, vary(&["x R[]"]).out.replace('x', "c[n]"));
}

#[test]
fn a_bare_r_in_a_lagrangian_is_the_scalar_curvature() {
    for (bare, bracketed) in [("R^2", "R[]^2"), ("f[R]", "f[R[]]")] {
        let (run, expected) = (vary(&[bare]), vary(&[bracketed]).out);
        assert_eq!(run.out, expected);
        assert_contains(&run.err, "read as the scalar curvature");
        let text = format!("VarL[g[-a,-b]][{bare}]");
        assert_eq!(noticed_answer(&text, "", "scalar curvature"), expected.trim_end());
    }
    assert_eq!(vary(&["DefConstantSymbol[R]; R"]).out, "R g[a,b]/2\n");
}

#[test]
fn contradictions_are_refused() {
    for (run, cause) in [
        (simplify("F[a,b] F[-a,-b,-c]", "--tensor F:closed"), "takes 2 indices, not 3"),
        (simplify("Q[a,b]", "--tensor Q:riemann"), "takes 4 indices, not 2"),
        (simplify("F[a,b]", "--tensor F:closed --tensor F:symmetric"), "declared twice"),
        (simplify("R[a,b]", "--modulo divergences"), "is a free index"),
        (vary(&["R[a,b]"]), "is a free index"),
        (vary(&["v[a] v[-a]", "--field", "v[a,b]"]), "`v` has rank 1 in the Lagrangian, not 2"),
        (vary(&["F[a,b]^2", "--field", "F[a,b]", "--tensor", "F:closed"]), "its potential"),
        (invar(&["basis", "--order", "14", "--free", "4"], ""), "past the limit"),
    ] {
        assert!(run.status != 0 && run.out.is_empty(), "{}", run.out);
        assert_contains(&run.err, cause);
    }
}
