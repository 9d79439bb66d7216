//! Every kind of expression, and the forms of a result.

use crate::{holds, value};

#[test]
fn labels_and_named_invariants() {
    holds(
        "RInv[2,2] == KretschmannCD[] == NarlikarKarmarkar[\"J1\"] == 8 Re[CarminatiMcLenaghan[\"W1\"]]",
        "kerr",
        &[],
    );
    holds("DualRInv[2,2]^2 == (epsilon[a,b,c,d] R[-a,-b,e,f] R[-c,-d,-e,-f])^2", "kerr", &[]);
    holds("EulerInvariant[2] == 24 (k + a'[t]^2) a''[t]/a[t]^3", "flrw", &[]);
    holds("EulerInvariant[3] == 0", "myers-perry", &[]);
    holds("RInv[1,1] == -R[] == 4 Lambda", "de-sitter", &["ricci-sign=-1"]);
    assert_eq!(value("a R[a,b,c,d] R[-a,-b,-c,-d]", "kerr", &["at=theta = Pi/2"]), "48 a m^2/r^6");
}

#[test]
fn operators_see_the_coordinates_vary() {
    let flags = &["set=k[a] = {0, r, 0, 0}", "set=h[-a,-b] = r g[-a,-b]"];
    for equation in [
        "LieD[k[c]][g[-a,-b]] == CD[-a][k[-b]] + CD[-b][k[-a]]",
        "LieD[k[c]][f[r] r^2] == r D[f[r] r^2, r]",
        "LieD[k[c]][h[-a,-b]] == h[-a,-b] + r LieD[k[c]][g[-a,-b]]",
        "CD[-a,-b][r] == CD[-a][CD[-b][r]]",
        "Antisymmetrize[CD[-a][r k[-b]]] == (PD[-a][r k[-b]] - PD[-b][r k[-a]])/2",
        "CD[-a][k[b]] == PD[-a][k[b]] + ChristoffelCD[b,-a,-c] k[c]",
        "Gdelta[a,b,-a,-b] == 12",
        "ConformalChange[R[], r] == -6 Box[r]/r^3",
    ] {
        holds(equation, "schwarzschild", flags);
    }
    let varied = "VarL[g[a,b]][w R[]] == g[-a,-b] Box[w] - CD[-a][CD[-b][w]]";
    holds(varied, "schwarzschild", &["set=w = r^2"]);
}

#[test]
fn a_command_inside_takes_the_dimension_and_the_coordinates_of_the_metric() {
    let equation = "RiemannVariation[EulerInvariant[2]] g[-a,-b] == EulerInvariant[2]/2";
    holds(equation, "tangherlini", &[]);
    holds("RiemannSimplify[CD[a][r CD[-a][r]]] == 3 - 4 m/r", "schwarzschild", &[]);
    assert_eq!(value("r^2 R[] /. r -> 2", "de-sitter", &[]), "16 Lambda");
    assert_eq!(value("RiemannSimplify[EulerInvariant[2]]", "tangherlini", &[]), "72 m^2/r^8");
}

#[test]
fn only_a_symmetry_of_the_expression_hides_a_component() {
    let sphere = |input, flags: &[&str]| value(input, "dx^2 + Sin[x]^2 dy^2", flags);
    assert_eq!(sphere("R[-a,-b,-c,-d]", &[]), "{{x,y,x,y} -> Sin[x]^2}");
    assert_eq!(sphere("R[a,-b,-c,-d]", &[]), "{{x,y,x,y} -> Sin[x]^2,{y,x,x,y} -> -1}");
    assert_eq!(sphere("epsilon[-a,-b]", &[]), "{{x,y} -> Sin[x]}");
    assert_eq!(sphere("epsilon[-a,-b]", &["coordinates=y,x", "at=x = -Pi/2"]), "{{y,x} -> 1}");
    assert_eq!(sphere("CD[-a][R[]]", &[]), "0");
    assert_eq!(sphere(r"\Gamma^a_{bc}", &[]), sphere("ChristoffelCD[a,-b,-c]", &[]));
    assert_eq!(sphere("VarL[g[a,b]][R[]]", &["arrays=true"]), "{{0,0},{0,0}}");
    assert_eq!(
        sphere("CD[-a][k[-b]]", &["set=k[a] = {0, 1}"]),
        "{{x,y} -> Sin[x] Cos[x],{y,x} -> -Sin[x] Cos[x]}"
    );
    assert_eq!(
        sphere("h[-a,-b] + R[-a,-b] == g[-a,-b]", &["set=h[-a,-b] = {{0, q}, {q, 0}}"]),
        "{{x,y} -> q == 0}"
    );
}

#[test]
fn values_come_before_differentiating_and_a_point_after() {
    let metric = "-f[r] dt^2 + dr^2/f[r]";
    assert_eq!(value("R[]", metric, &["at=r = 2 m"]), "-Derivative[2][f][2 m]");
    assert_eq!(value("R[]", metric, &["set=f[x] = 1 - 2 m/x", "at=r = 2 m", "at=m = 1"]), "1/2");
    assert_eq!(value("Box[r^2]", metric, &["at=f[r] = 0"]), "2 r Derivative[1][f][r]");
    assert_eq!(value("V'[R[]]", "de-sitter", &["set=V[x] = x^3"]), "48 Lambda^2");
}

#[test]
fn a_function_of_the_metric_may_have_the_name_of_a_tensor() {
    let flags = &["set=A[-a] = {A[r], 0, 0, 0}", "set=B[r] = 1"];
    holds("A[a] A[-a] == -A[r]", "static-spherical", flags);
    holds("R[] R[t,x] == 2 D[R[t,x], t, t]", "-dt^2 + R[t,x]^2 dx^2", &[]);
}
