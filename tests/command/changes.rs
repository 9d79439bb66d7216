//! `invar perturb` and `invar conformal`, and the operators in a text.

use crate::{assert_contains, invar, noticed_answer, quiet_answer};

/// The output and then the messages of a command line.
fn shown(line: &str) -> String {
    let arguments = shlex::split(line).unwrap();
    let run = invar(&arguments.iter().map(String::as_str).collect::<Vec<_>>(), "");
    (run.out + &run.err).trim_end().to_owned()
}

#[test]
fn declarations_name_the_perturbations_and_fix_the_heights() {
    let declared = "DefMetricPerturbation[g,k,t]; DefTensor[v[a],M]; DefTensor[w[a],M];
        DefTensorPerturbation[dv[LI[n],a],v[a],M];";
    for (text, expected) in [
        ("RiemannPerturbation[v[a] u[-b], 2]", "dv[LI[2],a] u[-b]"),
        ("RiemannPerturbation[w[-a], 2]", "k[LI[2],-a,b] w[-b]"),
        ("ExpandPerturbation[Perturbed[v[a], 1]]", "t dv[LI[1],a] + v[a]"),
        (
            "RiemannPerturbation[dv[LI[2],a] + k[LI[1],-b,-c] w[b] w[c] w[a]]",
            "dv[LI[3],a] + Scalar[k[LI[2],b,c] w[-b] w[-c]] w[a]",
        ),
    ] {
        let rest = quiet_answer(&format!("{declared} {text} == {expected}"), "");
        assert_eq!(rest, "True", "{text}");
    }
}

#[test]
fn perturbations_nest_and_their_results_keep_their_symmetry() {
    for text in [
        "ExpandPerturbation[Perturbation[Perturbation[R[-a,-b]]] - Perturbation[R[-a,-b], 2]]",
        "RiemannPerturbation[RiemannPerturbation[1/R[]]] - RiemannPerturbation[1/R[], 2]",
        "RiemannPerturbation[c[1] + f[x] R[]] - f[x] RiemannPerturbation[R[]]",
        "RiemannPerturbation[g[a,b]] + h[LI[1],b,a]",
        "RiemannPerturbation[Perturbation[g[-a,-b]], 0] - h[LI[1],-b,-a]",
        "ConformalChange[ConformalChange[R[-a,-b], w[]], 1/w[]] - R[-a,-b]",
        "u[a] x[c] y[-c] (LieD[v[a]][T[-a,c] x[-c]] - LieDToCovD[LieD[v[b]][T[-a,c] x[-c]], CD])",
        "LieD[v[c]][LieD[w[c]][T[-a]]] - LieD[w[c]][LieD[v[c]][T[-a]]] - LieD[LieD[v[c]][w[b]]][T[-a]]",
        "VarD[g[-a,-b], CD][Sqrt[-Detg[]] f[R[]]] - Sqrt[-Detg[]] VarL[g[-a,-b]][f[R[]]]",
    ] {
        assert_eq!(quiet_answer(text, ""), "0", "{text}");
    }
}

#[test]
fn the_background_acts_only_on_the_result() {
    let linearised = shown("perturb R[] --linear --vacuum");
    assert_ne!(linearised, "0");
    assert_eq!(shown("perturb R[] --linear --given R[-a,-b]==0"), linearised);
    assert_eq!(shown("perturb Exp[R[]] --linear --vacuum"), linearised);
    assert_eq!(shown("conformal R[] --vacuum"), "-6 Scalar[CD[-a][CD[a][Omega[]]]]/Omega[]^3");
    assert_eq!(quiet_answer("LieD[v[a]][R[-b,-c]]", "--vacuum"), "0");
}

#[test]
fn a_default_that_may_not_be_meant_gets_a_notice() {
    for (line, part) in [
        ("perturb phi[]", "`phi` has no perturbation"),
        ("perturb 'phi R[]' --perturbation phi:dphi", "`phi` is no field of the input"),
        ("conformal psi[] --weight phi:-1", "its weight is not used"),
        ("conformal R[] --factor Exp[w]", "taken as constants"),
        ("perturb R[] --modulo divergences", "the volume element is not changed"),
        ("perturb 'c[n] R[]'", "`c` is a tensor; declare it"),
        ("conformal v[a]", "`v` is a tensor; declare it"),
        ("perturb RicciScalarCD", "read as the scalar curvature"),
        ("simplify VarD[phi[]][phi[]^2]", "with the covariant derivative"),
        ("vary CD[a][CD[b][R[-a,-b]]]phi[] --field R[-a,-b,-c,-d]", "order of the derivatives"),
    ] {
        assert_contains(&shown(line), part);
    }
}

#[test]
fn what_cannot_be_changed_stays_in_its_operator() {
    for text in [
        "ExpandPerturbation[Perturbation[PD[-a][v[b]]]]",
        "LieD[v[c]][Abs[phi[]]]",
        "ConformalChange[R[],Detg[]]",
    ] {
        assert_eq!(noticed_answer(text, "", "left as they are"), text);
    }
}

#[test]
fn bad_changes_are_refused_with_their_cause() {
    for (line, part) in [
        ("perturb R[] --order 51", "limit of 50 for the order"),
        ("perturb R[] --order x", "an integer from 0 up"),
        ("simplify ExpandPerturbation[Perturbation[R[],n]]", "an integer from 0 up"),
        ("perturb R[] --perturbation R", "has a meaning of its own"),
        ("perturb R[] --perturbation g[a,b]:k", "with lower indices"),
        ("perturb R[] --tensor h:antisymmetric", "symmetric tensor of rank 2"),
        ("perturb phi[] --perturbation phi:h", "names another one"),
        ("perturb v[-a] --perturbation v[]:dv", "with rank 0"),
        ("perturb S[-a,-b] --tensor S:trace-free", "cannot be held fixed"),
        ("conformal R[] --factor 0", "must be positive"),
        ("conformal R[] --factor v[-a]", "must be a scalar"),
        ("conformal phi[] --weight phi:phi[]", "must be a constant"),
        ("conformal R[] --weight g:2", "takes no weight"),
        ("simplify LieD[T[a,-b]][R[]]", "is along a vector"),
    ] {
        let message = shown(line);
        assert!(message.starts_with("error: ") && message.contains(part), "{line}: {message}");
    }
}
