//! Files of many expressions.

use crate::*;

#[test]
fn each_expression_gives_one_line() {
    assert_eq!(
        labels("R[]\n\n2 R[] +\n R[]; (R[]\n - R[])\n-R[]"),
        "RInv[1,1]\n3 RInv[1,1]\n0\n-RInv[1,1]"
    );
}

#[test]
fn a_line_that_looks_like_a_continuation_gets_a_notice() {
    let run = simplify("R[]\n + x\n-y", "");
    assert_eq!(run.out, "R[]\nx\n-y\n");
    assert_eq!(run.err.lines().count(), 1);
    assert_contains(&run.err, ":2: this line was read as a new expression");
}

#[test]
fn an_assignment_is_answered_only_if_nothing_uses_it() {
    assert_eq!(
        labels("Needs[\"Invar`\"]\nx = R[];\ny = x^2;\nx = 3;\nx y\nz = 2 y;"),
        "3 RInv[1,1]^2\n2 RInv[1,1]^2"
    );
    assert_contains(&refusal("x = R[] ?;\n2 x"), "the assignment to `x` was refused");
}

#[test]
fn an_assigned_value_keeps_its_dummies_to_itself() {
    for (text, expected) in [
        ("Q = R[a,b] R[-a,-b]; Q Q R[a,b] R[-a,-b]", "RInv[2,1]^3"),
        ("Q = R[a,-a]; (2 Q) R[a$1,a] R[-a$1,-a]", "2 RInv[1,1] RInv[2,1]"),
        ("Q = b R[a,b] (R[-b,c] + 0 R[c,-b]); Q R[-a,b] g[-b,-c] - b R[a,b] R[-b,c] R[-c,-a]", "0"),
        ("Q = (1 + f[a]) R[a,-a]; Q R[a,-a] - (1 + f[a]) R[]^2", "0"),
        ("Q = R[a,-a]; CD[a][Q] CD[-a][Q] - CD[a][R[]] CD[-a][R[]]", "0"),
    ] {
        assert_eq!(labels(text), expected, "{text}");
    }
}

#[test]
fn the_papers_commands_choose_level_and_output() {
    let twisted = "R[a,b,c,d] R[-a,-c,-b,-d]";
    assert_eq!(answer(format!("RiemannToInv[{twisted}]"), ""), "RInv[2,3]");
    assert_eq!(answer(format!("InvSimplify[RiemannToInv[{twisted}]]"), ""), "RInv[2,2]/2");
    assert_eq!(answer("InvSimplify[RInv[2,3], 1]", ""), "RInv[2,3]");
    assert_eq!(labels("RiemannSimplify(RInv[2,3], Cyclic);"), "RInv[2,2]/2");
    assert_eq!(labels("InvToRiemann[RInv[1,1]]"), "RicciScalarCD[]");
    assert_contains(&refusal("RiemannSimplify[R[], 9]"), "a level is");
}

#[test]
fn good_expressions_are_answered_around_bad_ones() {
    let text = "1 R[]\nR[a,b\n2 R[]\nf[x ? y,\n  z] +\n  w\n3 R[]; x ? y; 4 R[]\nR[a,a,a,b]\n(x +\n  y\n5 R[]";
    let run = simplify(text, "");
    assert_eq!((run.status, run.out.as_str()), (1, "R[]\n2 R[]\n3 R[]\n4 R[]\n5 R[]\n"));
    let places: Vec<_> = run.err.lines().filter_map(|line| line.split_once("<stdin>:")).collect();
    let lines: Vec<_> = places.iter().map(|(_, place)| &place[..1]).collect();
    assert_eq!(lines, ["2", "4", "7", "8", "9"]);
}

#[test]
fn many_expressions_keep_their_order() {
    let lines =
        |term: &str| (2..3000).map(|n| format!("{n} {term}")).collect::<Vec<_>>().join("\n");
    assert_eq!(labels(lines("2 R[a,b,c,d] R[-a,-c,-b,-d]")), lines("RInv[2,2]"));
}

#[test]
fn an_expression_gets_each_notice_once() {
    let run = simplify("PD[-a][x[]] R[] + PD[-a][y[]]\nR[]\nPD[-a][x[]]", "");
    assert_eq!((run.status, run.out.lines().count()), (0, 3));
    let notices: Vec<_> = run.err.lines().map(|line| &line[..18]).collect();
    assert_eq!(notices, ["notice: <stdin>:1:", "notice: <stdin>:3:"]);
}
