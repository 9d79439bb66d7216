//! What multiplies the invariants, and what holds them.

use invar::Options;

use crate::support::{assert_gives, labels, read, simplified, symbolic};

const HALF_K: &str = "R[a,b,c,d] R[-a,-c,-b,-d]";

#[test]
fn symbols_and_long_numbers_cancel_exactly() {
    assert_gives(
        &format!("alpha {HALF_K} + (beta - alpha/2) RInv[2,2]"),
        &labels(),
        "beta RInv[2,2]",
    );
    assert_eq!(
        simplified(&format!("2^128 {HALF_K}/3"), &labels()),
        format!("{} RInv[2,2]/3", 1u128 << 127)
    );
    assert_eq!(simplified("x/y R[] y + (x + 1)^2 R[] - x^2 R[]", &labels()), "(1 + 3 x) RInv[1,1]");
    assert_eq!(
        simplified("s^3 R[] - R[]/s + (I R[])^2 + Complex[1, 0] R[]^2", &labels().sign(read("s"))),
        "0"
    );
}

#[test]
fn functions_of_the_dimension_cancel_exactly() {
    assert_gives("(dim^2 - 3 dim + 2)/(dim - 1) R[]", &symbolic(), "(dim - 2) RInv[1,1]");
    assert_gives("(1/(dim - 2) - 1/(dim - 1) - 1/(dim^2 - 3 dim + 2)) R[]", &symbolic(), "0");
    assert_gives(
        "(dim^4 - 10^4)/((dim^2 + 100) (3 dim - 30)) + 1/(2 dim + 1) - 2/(4 dim + 2)",
        &symbolic(),
        "(dim + 10)/3",
    );
    assert_eq!(
        simplified("W[a,b,c,d] W[-a,-b,-c,-d]", &symbolic()),
        "2 RInv[1,1]^2/((dim - 1) (dim - 2)) - 4 RInv[2,1]/(dim - 2) + RInv[2,2]"
    );
    assert_eq!(
        simplified("g[a,b] EinsteinCD[-a,-b] + n R[]/2", &labels().dimension(read("n + 1"))),
        "RInv[1,1]/2"
    );
}

#[test]
fn dummies_avoid_the_symbols_of_the_result() {
    let result = simplified("a RInv[2,2]", &Options::new().dimension(read("d")));
    assert_eq!(result, "a Scalar[RiemannCD[b,c,e,f] RiemannCD[-b,-c,-e,-f]]");
}

#[test]
fn other_scalars_are_carried_unchanged() {
    for scalar in ["f[x]", "Sin[(a + b)^2]", "Exp[-x]", "2^x", "C[1]", "phi[]"] {
        let expected = format!("{} RInv[2,2]", read(scalar));
        assert_eq!(simplified(&format!("2 {scalar} {HALF_K}"), &labels()), expected);
    }
}

#[test]
fn scalars_are_simplified_where_they_stand() {
    assert_eq!(simplified(&format!("Sqrt[2 {HALF_K}]"), &labels()), "Sqrt[RInv[2,2]]");
    assert_eq!(simplified(&format!("f[x, 2 {HALF_K}] - f[x, RInv[2,2]]"), &labels()), "0");
    assert_eq!(simplified(&format!("1/(1 + 2 {HALF_K})"), &labels()), "1/(1 + RInv[2,2])");
    assert_eq!(
        simplified(&format!("RInv[2,2]^2/({HALF_K}) + R[]/RInv[2,1]"), &labels()),
        "RInv[1,1]/RInv[2,1] + 2 RInv[2,2]"
    );
    assert_eq!(
        simplified("{RInv[2,3] -> x, R[] == 0}", &labels()),
        read("{RInv[2,2]/2 -> x, RInv[1,1] == 0}").to_string()
    );
}

#[test]
fn denominators_have_one_form_however_they_are_grouped() {
    for difference in [
        "x/(2 a - 2) - x/(2 (a - 1))",
        "x/((a + b) f[y]) - x/(a + b)/f[y]",
        "((3 + phi[])^-2)^-1 - (9 + 6 phi[] + phi[]^2)",
        "1/(1/(RInv[2,3] + x)) - x - RInv[2,2]/2",
        "Power[Times[R[a,b], 1 + x, R[-a,-b]], -1] - 1/RInv[2,1]/(1 + x)",
    ] {
        assert_eq!(simplified(difference, &labels()), "0", "{difference}");
    }
    assert_eq!(simplified("(d - 1) (d - 2)", &labels()), "2 - 3 d + d^2");
}

#[test]
fn a_functions_argument_may_have_the_name_of_a_dummy() {
    assert_eq!(simplified(&format!("2 f[a] {HALF_K}"), &labels()), "f[a] RInv[2,2]");
}
