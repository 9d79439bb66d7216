//! The functions of xAct and Invar in the text.

use crate::*;

/// `X` stands for a contraction that the cyclic identity halves.
fn with_contraction(text: &str) -> String {
    text.replace('X', "R[a,b,c,d] R[-a,-c,-b,-d]")
}

#[test]
fn a_wrapper_keeps_the_value_wherever_it_stands() {
    for text in [
        "X // ContractMetric // ToCanonical // NoScalar",
        "FullSimplification[][X]",
        "RiemannSimplification[g, 6][X]",
        "xAct`xTensor`ToCanonical[X, UseMetricOnVBundle -> None]",
        "3 Simplification[X] - Simplify[2 PutScalar[X]]",
        "RiemannSimplify[SortCovDs[X] + ToCanonical[x] - x]",
    ] {
        assert_eq!(quiet_answer(&with_contraction(text), "--output inv"), "RInv[2,2]/2", "{text}");
    }
    assert_eq!(answer("RiemannToWeyl[RInv[2,2]]", ""), answer("RInv[2,2]", "--output weyl"));
}

#[test]
fn every_call_form_is_carried_out() {
    for (text, expected) in [
        ("RiemannSimplify[R[], 4, False]", "Scalar[R[a,b,-a,-b]]"),
        ("RiemannSimplify[h[a,b] R[-a,-b], 6, True, h]", "R[]"),
        ("RiemannSimplify[X, \"Cyclic\", True, {g}, \"Output\" -> \"Inv\"]", "RInv[2,2]/2"),
        ("InvSimplify[g[a,-a] + R[], Dimension -> 7, \"Vacuum\" -> True]", "7"),
        ("RiemannSimplify[X + R[], \"Output\" -> \"Shortest\", \"Vacuum\" -> True] - X", "0"),
        ("RiemannSimplify[R[] + CD[a][CD[-a][R[]]], \"Modulo\" -> \"Divergences\"]", "R[]"),
        ("RiemannSimplify[R[], \"Given\" -> {R[a,b] == L g[a,b]}, Modulo -> None]", "4 L"),
        ("RiemannSimplify[X, \"Basis\" -> {K -> 2 X}]", "K/2"),
        ("RiemannToInv[X, g]", "RInv[2,3]"),
        ("X // RiemannToPerm // PermToInv", "RInv[2,3]"),
        ("InvToPerm[RInv[1,1]]", "RPerm[{{0},0},Cycles[{{2,3}}]]"),
        ("PermToRiemann[RiemannToPerm[R[]], True]", "RicciScalarCD[]"),
        ("InvToRiemann[RInv[1,1], False]", "Scalar[RiemannCD[a,b,-a,-b]]"),
        ("{RiemannToInv[X], InvSimplify[X], R[a,-a]}", "{RInv[2,3],RInv[2,2]/2,R[]}"),
        ("RiemannToInv[X] + 2 RiemannToInv[R[]]", "2 RInv[1,1] + RInv[2,3]"),
        ("R[] + RiemannToInv[X] - InvSimplify[X]", "R[]"),
        ("MaxIndex[3]", "9"),
        ("MaxIndex( 3 ) + AbsorbMetric(g[a,-a])", "13"),
        ("DualInvs[4, 3]", "{DualRInv[3,2],DualRInv[3,13]}"),
        ("RInvs[g][\"Cyclic\", {0,0}]", "{RInv[g][{0,0},1],RInv[g][{0,0},2]}"),
        ("RInvRules[2, 2]", "{RInv[2,3] -> RInv[2,2]/2}"),
        ("InvarCases[6, 2]", "{{0,2},{1,1}}"),
    ] {
        assert_eq!(quiet_answer(&with_contraction(text), ""), expected, "{text}");
    }
    assert_eq!(answer("RandomRiemannMonomial[2]", "").matches("RiemannCD").count(), 2);
}

#[test]
fn what_is_assumed_of_a_result_does_not_reach_the_lagrangian() {
    let nested = "RiemannVariation[RiemannSimplify[R[]] + 1]";
    assert_eq!(quiet_answer(nested, "--vacuum"), "g[a,b]/2");
    let einstein = ["simplify", "RiemannVariation[R[]]", "--given", "R[a,b] == L g[a,b]"];
    assert_eq!(invar(&einstein, "").out, "L g[a,b]\n");
}

#[test]
fn a_kind_holds_within_its_own_command() {
    let own = r#"RiemannSimplify[W[a,b,c,d] + W[b,a,c,d], "Tensors" -> {W -> "Symmetric"}]"#;
    assert_eq!(
        quiet_answer(&format!("{{{own}, W[a,b,c,d] + W[b,a,c,d]}}"), ""),
        "{2 W[a,b,c,d],0}"
    );
    assert_contains(&refusal(format!("R[] {own}")), "different dimensions, signs or curvature");
}

#[test]
fn a_command_for_another_metric_changes_nothing() {
    let text = "RiemannSimplify[g[a,b] R[-a,-b], 4, True, h]";
    assert_eq!(noticed_answer(text, "", "another metric"), "g[a,b] R[-a,-b]");
}

#[test]
fn a_wrong_call_is_refused() {
    for (text, cause) in [
        ("RiemannSimplify[]", "needs an expression"),
        ("RiemannSimplify[R[], 4, 7]", "True or False"),
        ("InvSimplify[R[], 4, True]", "at most 2"),
        ("RiemannSimplify[R[], Colour -> 1]", "not `Colour`"),
        ("R[] + InvSimplify[R[], Dimension -> 5]", "different dimensions"),
        ("RInvs[2]", "RInvs[level, case]"),
    ] {
        assert_contains(&refusal(text), cause);
    }
}
