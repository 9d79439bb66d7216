//! A result has the value of its input, and is a fixed point.

use fastrand::Rng;
use invar::{Level, Options, Output};
use itertools::{Itertools, iproduct};

use crate::judge::{Conventions, Spacetime};
use crate::monomial::Monomial;
use crate::support::{labels, noticed, read, simplified};

/// Gives the result.
#[track_caller]
pub fn assert_keeps_value(text: &str, options: &Options, spacetime: &Spacetime) -> String {
    let (result, _) = noticed(text, options);
    assert_eq!(spacetime.value(&result), spacetime.value(text), "{text} became {result}");
    assert_eq!(noticed(&result, options).0, result, "simplifying twice changes {text}");
    result
}

#[test]
fn the_judge_tells_identities_from_other_sums() {
    let gauss_bonnet = "RicciScalarCD[]^2 - 4 RicciCD[a,b] RicciCD[-a,-b] + RiemannCD[a,b,c,d] RiemannCD[-a,-b,-c,-d]";
    let spacetime =
        |dimension| Spacetime::new(Conventions { dimension, ..Conventions::USUAL }, 2, 1);
    assert!(spacetime(3).is_zero(gauss_bonnet));
    assert!(!spacetime(4).is_zero(gauss_bonnet));
    assert!(spacetime(4).is_zero("CD[a][CD[b][EinsteinCD[-a,-b]]]"));
    assert!(spacetime(4).is_zero("epsilong[a,b,c,d] epsilong[-a,-b,-c,-d] + 24"));
}

#[test]
fn monomials_of_the_papers_range_keep_their_value_at_each_level() {
    let mut rng = Rng::with_seed(5);
    let levels = [Level::Permutation, Level::Cyclic, Level::Dimension, Level::Signature];
    for (sign, level) in iproduct!([-1, 1], levels) {
        let conventions = Conventions { sign, ..Conventions::USUAL };
        let spacetime = Spacetime::new(conventions, 0, rng.u64(..));
        let cases =
            (1..=7).map(|degree| (degree, false)).chain((2..=5).map(|degree| (degree, true)));
        for ((degree, dual), output) in iproduct!(cases, [Output::Ricci, Output::Riemann]) {
            for sign in [sign.into(), read("sigma")] {
                let options = conventions.options().sign(sign).level(level).output(output);
                let monomial = Monomial::nonzero(&vec![0; degree], dual, &mut rng);
                assert_keeps_value(&monomial.to_string(), &options, &spacetime);
            }
        }
    }
}

#[test]
fn monomials_keep_their_value_in_other_dimensions() {
    let mut rng = Rng::with_seed(6);
    for (dimension, top) in [(2, 12), (3, 12), (5, 7), (6, 7), (7, 5), (8, 5), (9, 5)] {
        let conventions = Conventions { dimension, ..Conventions::USUAL };
        let spacetime = Spacetime::new(conventions, 0, rng.u64(..));
        for degree in (2..=top).chain([top]) {
            let monomial = Monomial::nonzero(&vec![0; degree], false, &mut rng).to_string();
            simplified(
                &assert_keeps_value(&monomial, &conventions.options(), &spacetime),
                &conventions.options(),
            );
        }
    }
}

#[test]
fn a_symbolic_dimension_uses_no_identity_of_a_dimension() {
    let mut rng = Rng::with_seed(7);
    let spacetime = Spacetime::new(Conventions { dimension: 6, ..Conventions::USUAL }, 0, 1);
    for degree in 2..=6 {
        let monomial = Monomial::nonzero(&vec![0; degree], false, &mut rng).to_string();
        let result =
            assert_keeps_value(&monomial, &Options::new().dimension(read("dim")), &spacetime);
        assert_eq!(result, simplified(&monomial, &Options::new().level(Level::Cyclic)));
    }
}

#[test]
fn a_long_sum_is_the_sum_of_its_parts_on_any_number_of_threads() {
    let mut rng = Rng::with_seed(8);
    let terms = (1..=3000)
        .map(|weight| format!("{weight} {}", Monomial::random(&[0; 7], false, &mut rng)))
        .collect_vec();
    let parts = terms
        .chunks(100)
        .map(|part| format!("({})", simplified(&part.join(" + "), &labels())))
        .join(" + ");
    let expected = simplified(&parts, &labels());
    assert_ne!(expected, "0");
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(pool.install(|| simplified(&terms.join(" + "), &labels())), expected);
    }
}

#[test]
fn the_fast_reader_agrees_with_the_general_one() {
    let mut rng = Rng::with_seed(9);
    let shape = [
        ("RiemannCD", 4, 0),
        ("RicciCD", 2, 1),
        ("RicciCD", 2, 0),
        ("RicciScalarCD", 0, 1),
        ("epsilong", 4, 0),
        ("RiemannCD", 4, 0),
    ];
    let options = labels().level(Level::Permutation).ricci_sign(read("sr"));
    for _ in 0..300 {
        let term =
            format!("3/7 x RInv[2,1] {}", Monomial::of(&shape[..rng.usize(4..=6)], &mut rng));
        // A metric sends a term down the general path.
        assert_eq!(
            simplified(&term, &options),
            simplified(&format!("{term} g[p,-p]/4"), &options),
            "{term}"
        );
    }
}

#[test]
fn the_tally_of_a_long_sum_agrees_with_plain_substitution() {
    let mut rng = Rng::with_seed(23);
    for greatest in [3, 1 << 20, i64::MAX] {
        let mut number =
            || format!("{}/{}", rng.i64(-greatest..greatest), rng.i64(1..greatest.min(60)));
        let terms = (1..=1613).step_by(3).map(|label| format!("{} RInv[6,{label}]", number()));
        let sum = terms.format(" + ").to_string();
        // A term with a symbol is never tallied.
        let tallied = simplified(&sum, &labels());
        assert_eq!(simplified(&format!("x ({sum}) - x ({tallied})"), &labels()), "0");
    }
}
