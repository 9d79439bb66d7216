//! Arguments, options and exit statuses.

use crate::*;

#[test]
fn an_expression_may_start_with_a_minus_sign() {
    assert_eq!(invar(&["simplify", "-R[a,-a]", "--sign", "-1"], "").out, "-R[]\n");
    assert_eq!(invar(&["simplify", "--sign", "-1", "-2"], "").out, "-2\n");
    assert_eq!(invar(&["simplify", "-h R[]"], "").out, "-h R[]\n");
}

#[test]
fn each_option_reaches_the_engine() {
    let gauss_bonnet = "R[]^2 - 4 R[a,b] R[-a,-b] + R[a,b,c,d] R[-a,-b,-c,-d]";
    for (text, flags, expected) in [
        (gauss_bonnet, "--dim 3", "0"),
        (gauss_bonnet, "--vacuum --output inv", "RInv[2,2]"),
        ("g[a,-a]", "--dim n", "n"),
        ("epsilon[a,b,c,d] epsilon[-a,-b,-c,-d]", "", "-24"),
        ("epsilon[a,b,c,d] epsilon[-a,-b,-c,-d]", "--sign s", "24 s"),
        ("R[a,b,-a,-b]", "--ricci-sign -1", "-R[]"),
        ("RInv[2,3]", "--level permutation --output inv", "RInv[2,3]"),
        ("RInv[2,3]", "--level 2 --output inv", "RInv[2,2]/2"),
    ] {
        assert_eq!(answer(text, flags), expected, "{text} {flags}");
    }
    let commutator = "R[a,c] (CD[-a]@CD[-b]@R[b,-c] - CD[-b]@CD[-a]@R[b,-c])";
    let reversed = answer(commutator, "--riemann-sign -1 --output inv");
    assert_ne!(reversed, "0");
    assert_eq!(labels(format!("{commutator} + {reversed}")), "0");
}

#[test]
fn wrong_usage_has_status_2() {
    for arguments in [
        "simplify --dim 1",
        "simplify --dim -4",
        "simplify --dim 5/2",
        "simplify --dim 4.5",
        "simplify --sign 0",
        "simplify --sign 2",
        "simplify --riemann-sign 2",
        "simplify --ricci-sign [",
        "simplify --level 7",
        "simplify --output tensors",
        "simplify --encoding morse",
        "simplify --no-such-option",
        "simplify R[] --file a.wl",
        "basis",
        "basis 0",
        "basis three",
        "store",
    ] {
        let run = invar(&arguments.split(' ').collect::<Vec<_>>(), "R[]");
        assert_eq!((run.status, run.out.as_str()), (2, ""), "{arguments}");
    }
}

#[test]
fn a_file_that_cannot_be_used_is_named() {
    for arguments in [["simplify", "--file"], ["store", "verify"]] {
        let run = invar(&[arguments[0], arguments[1], "missing.wl"], "");
        assert_eq!(run.status, 1);
        assert_contains(&run.err, "cannot read missing.wl");
    }
    let run = invar(&["store", "build", "--out", "missing/invar.store"], "");
    assert_eq!(run.status, 1);
    assert_contains(&run.err, "cannot write missing/invar.store");
}

#[test]
fn a_damaged_store_is_refused() {
    let mut store = include_bytes!("../../data/invar.store").to_vec();
    let middle = store.len() / 2;
    store[middle] ^= 1;
    let run = invar(&["store", "verify", &scratch_file("damaged.store", store)], "");
    assert_eq!(run.status, 1);
    assert_contains(&run.err, "damaged");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = command(&["simplify"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all("R[]\n".repeat(10_000).as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
