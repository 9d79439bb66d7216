//! Refusals name their cause, and what is merely large works.

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use invar::unstable::{Monitor, Settings, Unwatched, parse, verify};
use invar::{ErrorKind, Level, Options};
use itertools::Itertools;

use crate::monomial::Monomial;
use crate::support::{assert_gives, labels, read, simplified, symbolic};

#[track_caller]
fn assert_refused(text: &str, options: &Options, kind: ErrorKind, cause: &str) {
    let error = invar::simplify(&read(text), options).expect_err(text);
    assert!(
        error.kind() == kind && error.to_string().contains(cause),
        "{:?}: {error}",
        error.kind()
    );
}

#[test]
fn misused_indices() {
    for (text, cause) in [
        ("R[a,b,c,d] R[-a,-b,-c,-d] R[a,e]", "`a` appears three times"),
        ("CD[-a][R[a,b]] R[a,-b]", "`a` appears three times"),
        ("R[a,b]^3", "appears 3 times"),
        ("R[a,b,c]", "takes 4 or 2 or 0 indices, not 3"),
        ("RiemannCD[a,b,c,d,e]", "takes 4 indices, not 5"),
        ("epsilon[a,b,c]", "takes 4 indices, not 3"),
        ("Scalar[R[a,b]]", "is free inside Scalar"),
        ("Scalar[R[a,b] + Foo[-a]]", "different free indices"),
        ("Scalar[R[a,b] + Foo[a,b]]", "is free inside Scalar"),
        ("Scalar[x (y R[a,b] + Foo[-a,-b])]", "is free inside Scalar"),
    ] {
        assert_refused(text, &labels(), ErrorKind::Index, cause);
    }
}

#[test]
fn labels_that_do_not_exist() {
    for (text, cause) in [
        ("RInv[3,10]", "degree 3 has labels 1 to 9"),
        ("DualRInv[2,0]", "dual degree 2 has labels 1 to 4"),
        ("RInv[8,1]", "degree 8 is out of range"),
        ("RInv[{2,0},1]", "increasing order"),
        ("RInv[{1},1]", "even number of derivatives"),
        ("RInv[0,1]", "at least one Riemann tensor"),
        ("RInv[2]", "takes a case and a label"),
        ("RPerm[{{0},0},{1,2,2,4}]", "a permutation of 1 to 4"),
        ("RPerm[{{0},0},Cycles[{{0,9}}]]", "a permutation of 1 to 4"),
        ("NarlikarKarmarkar[\"J9\"]", "takes one of the names"),
        ("EulerInvariant[6]", "from 0 to 5"),
    ] {
        assert_refused(text, &labels(), ErrorKind::Label, cause);
    }
}

#[test]
fn values_that_do_not_exist() {
    assert_refused(
        "1/(RInv[2,2] - 2 RInv[2,3])",
        &labels(),
        ErrorKind::Undefined,
        "division by zero",
    );
    assert_refused("R[]/(g[a,-a] - 4)", &labels(), ErrorKind::Undefined, "division by zero");
    assert_refused(
        "SchoutenCD[a,-a]",
        &labels().dimension(2),
        ErrorKind::Undefined,
        "two dimensions",
    );
    assert_refused("R[]", &labels().dimension(1), ErrorKind::Option, "from 2 up");
    assert_refused("R[]", &labels().sign(2), ErrorKind::Option, "must be -1, 1 or a symbol");
}

#[test]
fn past_a_limit() {
    let long_ring = Monomial::ring(1001, [0, 1, 2, 3]).to_string();
    let weyls = Monomial::circulant(20, 5).to_string().replace("Riemann", "Weyl");
    let derivatives =
        (0..102).fold("R[]".to_string(), |inner, n| format!("CD[i{}][{inner}]", n % 51));
    for (text, cause) in [
        ("R[]^1000001", "exponent"),
        ("(R[]^1000000)^1000000", "exponent"),
        ("3^1000000", "bits"),
        ("(a + b + c + d + R[])^1000", "expanding one term"),
        ("RInv[7,16000]^40", "expanding one term"),
        (&long_ring, "degree"),
        (&format!("{}R[]{}", "f[RInv[3,3] ".repeat(100), "]".repeat(100)), "repeat large factors"),
        (&weyls, "expanding one term"),
        ("R[a,b] R[c,d] R[e,f] CD[-a,-b,-c,-d,-e,-f,p,-p,q,-q,r,-r][R[]]", "expanding one term"),
    ] {
        assert_refused(text, &labels(), ErrorKind::Limit, cause);
    }
    assert_refused(&derivatives, &labels(), ErrorKind::Limit, "derivatives");
    assert_refused("(dim + 1)^1000", &symbolic(), ErrorKind::Limit, "function of the dimension");
}

#[test]
fn nesting_500_deep_works() {
    let nested = (0..500).fold("R[]".to_string(), |inner, _| format!("(R[] + 1/2 (2 {inner}))"));
    assert_gives(&nested, &labels(), "501 RInv[1,1]");
    let functions = |core: &str| format!("{}{core}{}", "f[".repeat(500), "]".repeat(500));
    assert_eq!(simplified(&functions("2 RInv[2,3]"), &labels()), functions("RInv[2,2]"));
    let horner = (0..500).rev().fold("R[i500,a]".to_string(), |inner, n| {
        format!("(g[i{n},a] + g[i{n},i{}] {inner})", n + 1)
    });
    assert_gives(
        &format!("g[-i0,-a] {horner}"),
        &labels().level(Level::Permutation),
        "2000 + RInv[1,1]",
    );
}

#[test]
fn a_damaged_store_is_named() {
    let sound = include_bytes!("../../data/invar.store");
    let changed = |at: usize| {
        let mut bytes = sound.to_vec();
        bytes[at] ^= 4;
        bytes
    };
    for (bytes, cause) in [
        (Vec::new(), "does not start as a store does"),
        (changed(8), "format version 6"),
        (changed(30), "the checksum of its directory is wrong"),
        (changed(sound.len() / 2), "the checksum of the"),
        (sound[..sound.len() - 1].to_vec(), "cut short"),
        ([sound, &b"x"[..]].concat(), "bytes after its end"),
    ] {
        let error = verify(Some(&bytes), &Unwatched).unwrap_err();
        assert!(error.kind() == ErrorKind::Store && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn an_aborted_call_leaves_the_next_one_sound() {
    struct After(AtomicUsize);
    impl Monitor for After {
        fn aborted(&self) -> bool {
            self.0.fetch_add(1, Ordering::Relaxed) > 20
        }
    }
    let mut rng = Rng::with_seed(22);
    let sum = (0..3).map(|_| Monomial::nonzero(&[0; 8], true, &mut rng)).join(" + ");
    let aborted =
        invar::unstable::simplify(&parse(&sum).unwrap(), &Settings::default(), &After(0.into()));
    assert_eq!(aborted.err().map(|error| error.kind()), Some(ErrorKind::Aborted));
    assert_gives(&format!("{sum} - ({})", simplified(&sum, &labels())), &labels(), "0");
}
