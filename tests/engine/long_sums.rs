//! Work that is done on a whole sum at once gives what its terms give one by one.

use fastrand::Rng;
use invar::unstable::commands::LIST_BASIS;
use invar::unstable::{Monitor, Settings, answer, parse, simplify};
use invar::{ErrorKind, Options, Output};
use itertools::{Itertools, iproduct};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::monomial::Monomial;
use crate::support::{labels, read, simplified};

/// Few of the terms at a time are far too short for any fast path.
fn by_pieces(terms: &[String], options: &Options) -> String {
    terms.chunks(40).map(|piece| simplified(&piece.join(" + "), options)).join(" + ")
}

#[test]
fn an_ansatz_is_the_sum_of_its_terms_under_each_option() {
    let mut rng = Rng::with_seed(31);
    for (dimension, output, sign) in
        iproduct!(["3", "4", "5", "d", "p + 1"], [Output::Ricci, Output::Weyl], ["-1", "s"])
    {
        let options = Options::new().dimension(read(dimension)).output(output);
        let options = options.sign(read(sign)).riemann_sign(read(sign));
        let term = |at: usize| {
            let number = ["2/3", "-1", "9223372036854775807/5", "p", "f[x]", "R[]"][rng.usize(..6)];
            let label = rng.usize(1..=38);
            format!("{number} c{} RInv[4,{label}]", at % 150)
        };
        let terms = (0..600).map(term).collect_vec();
        let (whole, pieces) =
            (simplified(&terms.join(" + "), &options), by_pieces(&terms, &options));
        let plain = options.output(Output::Ricci);
        let difference = format!("{whole} - ({pieces})");
        assert_eq!(simplified(&difference, &plain), "0", "{dimension} {output:?} {sign}");
    }
}

#[test]
fn the_weyl_form_of_a_sum_is_the_sum_of_the_weyl_forms() {
    let mut rng = Rng::with_seed(32);
    for (dimension, case) in iproduct!(["3", "5", "d"], [vec![0; 5], vec![0, 1, 1]]) {
        let options = Options::new().dimension(read(dimension));
        let term = |factor| format!("{factor} {}", Monomial::nonzero(&case, false, &mut rng));
        let sum = ["2", "x", "x", "d", "R[]", "R[]", "-1/7", "5"].map(term).join(" + ");
        let in_weyl = simplified(&sum, &options.clone().output(Output::Weyl));
        let options = options.output(Output::Inv);
        assert_eq!(simplified(&in_weyl, &options), simplified(&sum, &options), "{sum}");
    }
}

#[test]
fn a_long_result_is_written_alike_by_threads() {
    let text = (0..7_000).map(|at| format!("({at} - 3000)/7 c{at}")).join(" + ");
    let result = invar::simplify(&read(&format!("({text}) R[]")), &labels()).unwrap().expression;
    assert_eq!(result.render(invar::Format::Wolfram), result.to_string());
}

/// Counts how often the engine asks whether to stop, as a measure of its work.
#[derive(Default)]
struct Polls(AtomicUsize);

impl Monitor for Polls {
    fn aborted(&self) -> bool {
        self.0.fetch_add(1, Ordering::Relaxed);
        false
    }
}

#[test]
fn a_list_is_refused_at_its_first_fault() {
    let work = |count: usize| {
        let list = format!("{{{}}}", vec!["RInv[7,16000]^40"; count].join(","));
        let (polls, pool) = (Polls::default(), rayon::ThreadPoolBuilder::new().num_threads(2));
        let refuse = || simplify(&parse(&list).unwrap(), &Settings::default(), &polls).err();
        let error = pool.build().unwrap().install(refuse);
        assert_eq!(error.map(|error| error.kind()), Some(ErrorKind::Limit));
        polls.0.into_inner()
    };
    let one = work(1);
    for count in [30, 300] {
        assert!(work(count) <= 3 * one, "{count}");
    }
}

#[test]
fn a_basis_that_is_too_long_is_refused_before_it_is_listed() {
    let (polls, options) = (Polls::default(), Options::new().set("dim", "d").set("order", "16"));
    let listed = answer(&0.into(), &LIST_BASIS, &options, &polls);
    assert!(listed.unwrap_err().to_string().contains("members of a basis"));
    assert!(polls.0.into_inner() < 1_000);
}

/// Only the first term of a sum with free indices is read the general way.
#[test]
fn later_terms_with_free_indices_are_read_as_a_first_one_is() {
    let terms = [
        "R[a,-b]",
        "2 x R[a,c,-b,-c] R[]",
        "CD[-b][h[LI[2],a,c]] v[-c]",
        "R[c,-c,a,-b]",
        "CD[a][R[]] v[-b] Scalar[v[a] v[-a]]",
        "U[a,c,-b,e,-c] v[-e] RInv[2,1]",
        "epsilon[a,-b,c,e] F[-c,-e]",
        "CD[c][CD[-c][h[LI[1],-b,a]]]",
    ];
    for (level, sign) in iproduct!(["permutation", "commutation"], ["1", "s"]) {
        let options = Options::new().set("level", level).ricci_sign(read(sign));
        let apart = terms.iter().map(|term| format!("({term} + 0)")).join(" + ");
        assert_eq!(simplified(&terms.join(" + "), &options), simplified(&apart, &options));
    }
    for wrong in [
        "R[a,b]",
        "R[a,-c]",
        "R[]",
        "v[a]",
        "R[a,-b] v[c]",
        "R[a,-b,c,c] v[c]",
        "R[a,-b] v[a] v[a]",
    ] {
        let sum = read(&format!("R[a,-b] + v[a] v[-b] + {wrong}"));
        let error = invar::simplify(&sum, &Options::new()).expect_err(wrong);
        assert_eq!(error.kind(), ErrorKind::Index, "{wrong}");
    }
}
