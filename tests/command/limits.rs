//! Large input works, and input past a limit is refused by name.

use crate::*;

#[test]
fn five_hundred_nested_sums_in_products_work() {
    let text = format!("{}R[]{}", "-(R[] + ".repeat(500), ")".repeat(500));
    assert_eq!(labels(text), "RInv[1,1]");
}

#[test]
fn deep_trees_are_written_in_every_format() {
    let text = format!("{}R[]{}", "f[".repeat(2400), "]".repeat(2400));
    assert_eq!(answer(&text, ""), text);
    assert_eq!(answer(&text, "--format maple"), text);
    assert_eq!(answer(&text, "--format latex").matches(r"f\left(").count(), 2400);
}

#[test]
fn every_kind_of_nesting_is_limited() {
    for (before, after) in [
        ("(", ")"),
        ("f[", "]"),
        ("{", "}"),
        ("x^", ""),
        ("f@", ""),
        ("x -> ", ""),
        ("", "[]"),
        ("", " // f"),
        ("", " !"),
        ("", "' "),
    ] {
        let text = format!("{}x{}", before.repeat(100_000), after.repeat(100_000));
        assert_contains(&refusal(text), "nested past the limit");
    }
    assert_contains(&refusal(format!("x = y;{}", "x = f[x];".repeat(2600))), "limit");
}

#[test]
fn numbers_are_limited() {
    assert_eq!(answer("9".repeat(39_000), ""), "9".repeat(39_000));
    for text in ["9".repeat(3_000_000), "1*^1000 ".repeat(50)] {
        assert_contains(&refusal(text), "longer than the limit");
    }
    for text in ["1*^1001", "1*^-99999999999"] {
        assert_contains(&refusal(text), "past the limit of 1000");
    }
}

#[test]
fn assignments_cannot_expand_without_bound() {
    let text = format!("x = y;{}x", "x = f[x, x];".repeat(100));
    assert_contains(&refusal(text), "expand past the limit");
}

#[test]
fn a_sum_long_enough_for_threads_is_added_up_exactly() {
    let text = "2 R[a,b,c,d] R[-a,-c,-b,-d] - (R[] - R[a,-a])/3 + ".repeat(20_000) + "0";
    assert_eq!(labels(text), "20000 RInv[2,2]");
}

#[test]
fn a_long_line_of_slots_is_refused_at_the_first() {
    assert_contains(&refusal("x # & ".repeat(200_000)), "<stdin>:1:3\n");
}

#[test]
fn a_bracket_on_nine_indices_is_refused_only_if_no_terms_are_alike() {
    for text in ["T_{[abcdefhij]}", "T_{(abcdefhij)} + U_{abcdefhij}"] {
        assert_contains(&refusal(text), "330000 distinct terms");
    }
    let alone = answer("T_{abcdefhij}", "--tensor T:antisymmetric --dim n");
    assert_eq!(answer("T_{[abcdefhij]}", "--tensor T:antisymmetric --dim n"), alone);
}

#[test]
fn products_of_long_averages_are_answered() {
    let square = answer("T_{[abcdef]} U^{[abcdef]}", "--dim n");
    assert_eq!(square, answer("T_{abcdef} U^{[abcdef]}", "--dim n"));
    let open = "Symmetrize[T[a,b,c,d,e,f,h]] Symmetrize[U[i,j,k,l]] (x + y)";
    let closed = "Scalar[Symmetrize[T[a,b,c,d,e,f]] U[-a,-b,-c,-d,-e,-f]]";
    let closed = format!("{closed} Scalar[Symmetrize[V[a,b,c,d,e]] X[-a,-b,-c,-d,-e] (x + y)]");
    for product in [open, &closed] {
        assert_eq!(answer(format!("{product} - {product}"), "--dim n"), "0");
    }
    let alike = "Antisymmetrize[F[a,b] F[c,d] F[e,f] F[h,i] v[j]]";
    assert_eq!(answer(alike, "--tensor F:antisymmetric --dim n").matches("v[").count(), 945);
}

/// The count is that of release 0.2.0.
#[test]
fn long_commutators_are_carried_out_where_the_result_is_unique() {
    let result = quiet_answer("CD[a,b,c,d,e,f][R[j,k,l,m]]", "--dim n --vacuum");
    assert_eq!(result.matches("R[").count(), 1_003_596);
}

#[test]
fn eight_symmetrised_derivatives_are_left_in_their_orders() {
    let result = noticed_answer("CD[a,b,c,d,e,f,h,i][phi[]]", "", "may not be minimal");
    assert_eq!(result.matches("/40320").count(), 40_320);
}
