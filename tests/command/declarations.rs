//! Declarations and conventions in the text, and `--tensor`.

use invar::{Expression, Format, Notice, Options, TensorKind};

use crate::*;

const EPSILON_SQUARED: &str = "epsilon[a,b,c,d] epsilon[-a,-b,-c,-d]";

#[test]
fn the_geometry_is_the_declared_one() {
    assert_eq!(
        quiet_answer("DefManifold[M,6,{a,b}]; EulerInvariant[3]", ""),
        answer("EulerInvariant[3]", "--dim 6")
    );
    for (text, expected) in [
        ("n = 5; DefManifold[M,n,IndexRange[a,f]]; g[a,-a]", "5"),
        ("DefConstantSymbol /@ {n,m}; Quiet@DefManifold[M,n,{a}]; g[a,-a]", "n"),
        ("$RicciSign = -1; R[a,b,-a,-b]", "-R[]"),
        ("$RiemannSign = xAct`xTensor`$RicciSign = -1; $RiemannSign R[a,b,-a,-b]", "R[]"),
        ("$RicciSign = 1; $RicciSign =.; R[a,b,-a,-b]", "$RicciSign R[]"),
        ("R[a,b,-a,-b]\n$RicciSign = -1\nR[a,b,-a,-b]", "R[]\n-R[]"),
        ("DefManifold[M,3,{a}]; UndefManifold[M]; DefManifold[M,5,{a}]; g[a,-a]", "5"),
        ("DefManifold[S,2,{A}]; DefManifold[M,5,{a,b}]; DefMetric[1,h[-a,-b],D]; h[a,-a]", "5"),
        ("$CurvatureRelations = False; R[]", "Scalar[R[a,b,-a,-b]]"),
        ("$InvSimplifyLevel = 1; InvSimplify[RInv[2,3]]", "RInv[2,3]"),
        (
            "<<xAct`xTras`\n<< xAct`Invar`; Get[\"xAct`xPert`\"]; $PrePrint = ScreenDollarIndices;
             PrintAs[RicciScalarCD] ^= \"R\"; SetOptions[ContractMetric, AllowUpperDerivatives -> True]; 1",
            "1",
        ),
    ] {
        assert_eq!(quiet_answer(text, ""), expected, "{text}");
    }
    for (sign, expected) in [("1", "24"), ("{3,1,0}", "-24"), ("{2,2,0}", "24"), ("s", "24 s")] {
        let text = format!("DefMetric[{sign}, g[-a,-b], CD, PrintAs -> \"g\"]; {EPSILON_SQUARED}");
        assert_eq!(quiet_answer(&text, ""), expected);
    }
    let commutator = "R[a,c] (CD[-a]@CD[-b]@R[b,-c] - CD[-b]@CD[-a]@R[b,-c])";
    assert_eq!(
        answer(format!("$RiemannSign = -1; {commutator}"), ""),
        answer(commutator, "--riemann-sign -1")
    );
}

#[test]
fn a_flag_wins_with_a_notice() {
    let text = "DefManifold[M,6,{a,b}]; g[a,-a]";
    assert_eq!(noticed_answer(text, "--dim 4", "overrides a declaration"), "4");
    assert_eq!(quiet_answer(text, "--dim 6"), "6");
    assert_eq!(
        noticed_answer("$RicciSign = -1; R[a,b,-a,-b]", "--ricci-sign 1", "$RicciSign"),
        "R[]"
    );
}

#[test]
fn the_library_keeps_declarations_with_an_expression() {
    let text = "DefManifold[M,6,{a,b}]; DefMetric[-1,h[-a,-b],D]; h[a,-a] RInv[1,1]";
    let expression: Expression = text.parse().unwrap();
    let result = invar::simplify(&expression, &Options::new()).unwrap();
    assert_eq!(
        (result.expression.to_string(), result.notices),
        ("6 RicciScalarD[]".into(), vec![])
    );
    assert_eq!(result.expression.render(Format::Latex), r"6\, R");
    assert_eq!(expression.render(Format::Latex), r"\delta^{a}{}_{a}\, I_{1,1}");

    let result = invar::simplify(&expression, &Options::new().dimension(4)).unwrap();
    assert_eq!(result.expression.to_string(), "4 RicciScalarD[]");
    assert_eq!(result.notices, [Notice::DeclarationOverridden]);
    assert!(invar::simplify(&expression, &Options::new().tensor("h", TensorKind::Closed)).is_err());
}

#[test]
fn what_cannot_be_honoured_is_refused_with_all_that_follows() {
    for (declaration, cause) in [
        ("DefMetric[-1, g[-a,-b], CD, Torsion -> True]", "torsion"),
        ("DefCovD[cd[-a], Torsion -> True]", "torsion"),
        ("DefMetric[-1, g[-a,-b], CD]; DefMetric[-1, h[-a,-b], cd]", "a second metric"),
        ("DefMetric[1, h[-a,-b], cd, InducedFrom -> {g, n}]", "induced"),
        ("DefMetric[-1, eta[-a,-b], PD, FlatMetric -> True]", "flat"),
        ("DefMetric[{3,0,1}, g[-a,-b], CD]", "degenerate"),
        ("DefManifold[M, {M1, M2}, {a,b}]", "product manifold"),
        ("DefManifold[M, 4, {a}]; DefManifold[M, 5, {b}]", "already declared"),
        ("DefManifold[M, 1, {a}]", "dimension must be"),
        ("DefManifold[M, 5, {a,b} ?]", "unexpected"),
        ("DefMetric[g]", "DefMetric[-1, g[-a,-b], CD]"),
        ("$RicciSign = 2", "sign of Ricci"),
        ("Block[{$RicciSign = -1}, R[a,b,-a,-b]]", "statement of its own"),
        ("DefTensor[T[-a,-b], M, Symmetric[{-a,-c}]]", "not a symmetry"),
        ("DefTensor[T[-a,-b], M, GenSet[Cycles[{1,3}]]]", "not a symmetry"),
        ("DefTensor[T[-a,-b], M, GenSet[Images[{2,2}]]]", "not a symmetry"),
        ("DefScalarFunction[T]; DefTensor[T[-a], M]", "declared twice"),
        ("DefTensor[RicciCD[-a,-b], M]", "cannot be declared"),
    ] {
        assert_contains(&refusal(format!("{declaration};\nR[]")), cause);
    }
    assert_contains(&refusal("<< definitions.m"), "loading a file");
}

/// `--tensor` is accepted exactly where the `DefTensor` was read as the same kind.
#[test]
fn every_notation_of_a_symmetry_is_read() {
    for (tensor, symmetry, kinds) in [
        ("T[-a,-b]", "Symmetric[{-a,-b}]", "symmetric trace-free"),
        ("T[a,b,c]", "Antisymmetric[{3,1,2}, Cycles]", "antisymmetric closed"),
        ("T[a,b,c,d,e]", "Antisymmetric[All]", "antisymmetric closed"),
        ("T[-a,-b,-c,-d]", "RiemannSymmetric[{1,2,3,4}]", "riemann"),
        ("T[-a,-b]", "GenSet[-Cycles[{1,2}]]", "antisymmetric closed"),
        ("T[-a,-b]", "StrongGenSet[{1}, GenSet[Cycles[{{1,2}}], ID]]", "symmetric trace-free"),
        ("T[a,b,c]", "GenSet[Images[{2,1,3}], Rules[2 -> 3, 3 -> 2]]", "symmetric trace-free"),
        ("T[LI[n],-a,-b]", "Symmetric[{2,3}]", "symmetric trace-free"),
        ("T[a,b,c]", "Symmetric[{a,b}]", ""),
        ("T[a,b,c]", "JoinSGS[Symmetric[{1,2}], Symmetric[{2,3}]]", "symmetric trace-free"),
        ("T[-a]", "GenSet[]", "closed"),
        ("T[-a,-b]", "Symmetric[{1,2}], WeightOfTensor -> 2", ""),
        ("T[-A,-B]", "Symmetric[{1,2}]", ""),
    ] {
        let text = format!("DefVBundle[V,M,3,{{A,B}}]; DefTensor[{tensor}, M, {symmetry}]; 1");
        assert_eq!(quiet_answer(&text, ""), "1");
        let all = ["symmetric", "trace-free", "antisymmetric", "closed", "riemann", "metric"];
        let agrees = |kind: &&str| {
            let options = Options::new().tensor("T", kind.parse().unwrap());
            invar::simplify(&text.parse().unwrap(), &options).is_ok()
        };
        assert_eq!(all.into_iter().filter(agrees).collect::<Vec<_>>().join(" "), kinds, "{text}");
    }
}

#[test]
fn a_declared_name_is_no_longer_curvature() {
    assert_eq!(answer("C[a,b,-a,-b]", ""), "0");
    assert_ne!(answer("C[a,b,-a,-b]", "--tensor C:riemann"), "0");
    assert_contains(&answer("DefTensor[g[-a,-b], M]; g[a,-a]", ""), "g[");
    assert_eq!(answer("DefScalarFunction[W]; W[x] R[a,-a]", ""), "W[x] R[]");
    assert_eq!(quiet_answer("eta[a,b] R[-a,-b]", "--tensor eta:metric"), "R[]");
}

#[test]
fn a_bad_tensor_flag_is_wrong_usage() {
    for (flags, cause) in [
        ("--tensor F", "F:closed"),
        ("--tensor F:round", "a kind is"),
        ("--tensor F[a]:closed", "not the name"),
        ("--tensor F:closed --tensor F:symmetric", "two different kinds"),
    ] {
        let run = simplify("1", flags);
        assert_eq!(run.status, 2);
        assert_contains(&run.err, cause);
    }
}
