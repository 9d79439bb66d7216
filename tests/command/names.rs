//! Which metric and connection a name belongs to, and names that are easily misread.

use crate::*;

#[test]
fn names_follow_xtensors_rule() {
    for (text, expected) in [
        ("Riemanncd[a,b,-a,-b]", "RicciScalarcd[]"),
        ("Pkg`RiemannCD[a,b,-a,-b] Pkg`g[c,-c]", "4 Pkg`RicciScalarCD[]"),
        ("RiemannDownCD[a,b,-a,-b] - RicciScalarCD[]", "0"),
        ("Riemann[cd][a,b,-a,-b] - RicciScalar[cd][]", "0"),
        ("metric[a,b] RicciCD[-a,-b]", "RicciScalarCD[]"),
        ("met[a,-a]", "4"),
        ("h[a,b] epsilonh[-a,c,d,e] RiemannCD[-b,-c,-d,-e]", "0"),
        ("2 Dx[a]@Dx[b]@RicciDx[-a,-b]", "Scalar[Dx[-a][Dx[a][RicciScalarDx[]]]]"),
        ("2 cd[a]@cd[b]@R[-a,-b] - cd[a](cd[-a](R[]))", "0"),
        ("Weyl[a,b,-a,-b] + Ricci[a,a] - Riemann[a,b,a,b]", "0"),
        ("Ricci[a,-a]", "RicciScalar[]"),
        ("DefMetric[-1,h[-a,-b],D]; RInv[h][1,1] - R[]", "0"),
        ("RInv[h][2,3]", "Scalar[RiemannCD[a,b,c,d] RiemannCD[-a,-b,-c,-d]]/2"),
    ] {
        assert_eq!(quiet_answer(text, ""), expected, "{text}");
        let maple = answer(text, "--format maple");
        assert_eq!(quiet_answer(&maple, "--format maple"), maple);
    }
    assert_eq!(answer("Riemanncd[a,b,-a,-b]", "--format maple"), "RicciScalarcd[]");
    assert_eq!(
        answer("cd[a]@Riccicd[b,-b] cd[-a]@RicciScalarcd[]", "--format latex"),
        r"\nabla^{a} R\, \nabla_{a} R"
    );
}

#[test]
fn two_metrics_or_connections_are_never_merged() {
    for text in [
        "RInv[h][1,1] - R[]",
        "RInv[h][1,1] - RInv[1,1]",
        "RInv[h][1,1] - RInv[g][1,1]",
        "RicciScalarcd[] - RicciScalarCD[]",
        "RicciScalarcd[] - R[]",
        "RicciScalarcd1[] - RicciScalarcd2[]",
        "One`RicciScalarCD[] - Two`RicciScalarCD[]",
        "cd[a]@cd[-a]@R[] - CD[a]@CD[-a]@R[]",
        "(g[a,b] - met[a,b]) R[-a,-b]",
        "(metric[a,b] - met[a,b]) R[-a,-b]",
        "(epsilonh[a,b,c,d] - epsilon[a,b,c,d]) R[-a,-b,e,f] R[-c,-d,-e,-f]",
        "DefMetric[-1,h[-a,-b],cd]; (g[a,b] - h[a,b]) R[-a,-b]",
        "DefMetric[-1,h[-a,-b],cd]; RiemannCD[a,b,-a,-b] - RicciScalarcd[]",
        "DefCovD[CD[-a]]; RiemannCD[a,b,c,d] (RiemannCD[-a,-b,-c,-d] - RiemannCD[-c,-d,-a,-b])",
    ] {
        assert_ne!(noticed_answer(text, "", "another metric"), "0", "{text}");
    }
}

#[test]
fn curvature_beside_torsion_is_refused() {
    for text in ["TorsionCD[a,-a,b] CD[-b][phi[]]", "Torsioncd[a,b,c] Torsioncd[-a,-b,-c] + R[]"] {
        assert_contains(&refusal(text), "connection with torsion");
    }
}

#[test]
fn a_bare_scalar_curvature_gets_its_brackets() {
    for (text, expected) in [
        ("R - R[]", "0"),
        ("CD[a][CD[b][R[-a,-b] - g[-a,-b] R/2]]", "0"),
        ("f[R] + Exp[-R] - f[R[a,-a]] - Exp[-R[]]", "0"),
        ("RicciScalarcd^2", "RicciScalarcd[]^2"),
        ("KretschmannCD - RiemannCD[a,b,c,d]^2", "0"),
        ("R R[R,S] R[-R,-S]", "R[] Scalar[R[a,b] R[-a,-b]]"),
    ] {
        assert_eq!(noticed_answer(text, "", "bare name"), expected, "{text}");
    }
    assert_eq!(noticed_answer("R", "", "`R` is a constant"), "R");
    for text in ["R RicciScalarCD[]", "DefConstantSymbol[R]; R R[]"] {
        assert!(text.ends_with(&quiet_answer(text, "")));
    }
    assert_eq!(quiet_answer("CarminatiMcLenaghan[R] - R[]", ""), "0");
}

#[test]
fn a_doubtful_reading_is_told() {
    assert_eq!(noticed_answer("f(R[]) + R[]^2", "", "`f(...)` is a product"), "f R[] + R[]^2");
    assert_eq!(noticed_answer("x = f(R[]); 2 x", "", "`f(...)`"), "2 f R[]");
    assert_eq!(quiet_answer("DefConstantSymbol[f]; f(R[]) + h (R[]) - h*(R[])", ""), "f R[]");
    noticed_answer("WeylDual[a,b,-a,-b]", "", "derivative `Dual`");
    noticed_answer("Ricci[a,a] - R", "", "`R` is a constant");
}

#[test]
fn a_combining_accent_equals_its_composed_form() {
    assert_eq!(quiet_answer("(e\u{301} - \u{e9}) R[]", ""), "0");
    assert_eq!(quiet_answer("R[n\u{303},-\u{f1}] x\u{302}", ""), "x\u{302} R[]");
    assert_eq!(answer("\u{e9} μ\u{302}", "--format latex"), r"\acute{e}\, \hat{\mu}");
}
