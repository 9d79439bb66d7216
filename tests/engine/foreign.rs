//! Free indices and other people's tensors.

use invar::{Notice, Options};

use crate::judge::{Conventions, Spacetime};
use crate::support::{labels, noticed, simplified};
use crate::values::assert_keeps_value;

#[test]
fn curvature_scalars_are_reduced_beside_other_tensors() {
    for (text, expected) in [
        ("2 R[p,q] R[a,b,c,d] R[-a,-c,-b,-d]", "RInv[2,2] R[p,q]"),
        ("T[a,b] R[-a,-b] R[c,d] R[-c,-d] + R[]", "RInv[1,1] + RInv[2,1] Scalar[R[a,b] T[-a,-b]]"),
        ("x (T[a] T[-a] + RInv[2,3]) - x RInv[2,2]/2", "x Scalar[T[a] T[-a]]"),
        ("Sqrt[v[a] v[-a]] R[a,b] R[-a,-b]", "Sqrt[Scalar[v[a] v[-a]]] RInv[2,1]"),
        (
            "CD[-a][phi[] R[]] CD[a][R[]]",
            "phi[] RInv[{1,1},1] + RInv[1,1] Scalar[CD[a][R[]] CD[-a][phi[]]]",
        ),
        ("T[-a] (RInv[2,2] - 2 RInv[2,3])", "0"),
    ] {
        assert_eq!(simplified(text, &labels()), expected);
    }
}

#[test]
fn what_is_no_tensor_is_returned() {
    for (text, expected) in [
        ("2 RInv[2,3] PD[-a][RInv[2,3]] v[a]", "RInv[2,2] v[a] PD[-a][RInv[2,3]]"),
        ("CD[a][CD[-a][phi]]", "CD[a][CD[-a][phi]]"),
        ("RiemannCD[{a,B},b,-b,c] R[]", "RInv[1,1] RiemannCD[{a,B},b,-b,c]"),
    ] {
        assert_eq!(noticed(text, &labels()), (expected.into(), vec![Notice::NotCurvatureScalar]));
    }
}

#[test]
fn dummies_of_foreign_tensors_never_collide() {
    let spacetime = Spacetime::new(Conventions::USUAL, 0, 3);
    for text in [
        "(T[a,b] RicciCD[-a,-b] + RicciScalarCD[])^2",
        "(v[a] v[-a] + 1) (v[a] RicciCD[-a,-b] v[b] + RiemannCD[a,b,c,d] RiemannCD[-a,-c,-b,-d])",
        "(v[a] RicciCD[-a,-b] u[b])^2",
        "((v[a] + u[a]) RicciCD[-a,-b] u[b] + RicciScalarCD[])^2",
        "Scalar[v[a] RicciCD[-a,-b] v[b]]^2 v[a] u[-a]",
        "Scalar[v[a] u[a]] Scalar[v[a] v[-a] + 2]",
        "(T[b,-b] u[a] + T[b,-b] u[a]) RicciCD[-a,b] v[-b]",
        "RicciCD[a,p] (RicciCD[-a,q] + x g[-a,q] RiemannCD[p,b,c,d] RiemannCD[-p,-c,-b,-d])",
    ] {
        assert_keeps_value(text, &Options::new(), &spacetime);
    }
}

#[test]
fn an_epsilon_of_another_dimension_is_left_alone() {
    for text in ["R[a,b,c,d] R[-a,-b,e,f] epsilon[-c,-d,-e,-f]", "DualRInv[2,3]"] {
        let (result, notices) =
            noticed(&format!("2 RInv[2,3] Scalar[{text}]"), &labels().dimension(5));
        assert!(result.contains(text) && result.ends_with(" RInv[2,2]"), "{result}");
        assert_eq!(notices, [Notice::NotMinimal]);
    }
    let pair = "epsilon[a,b,c,d,e] epsilon[-a,-b,-c,-d,-e]";
    assert_eq!(simplified(pair, &labels().dimension(5)), "-120");
}
