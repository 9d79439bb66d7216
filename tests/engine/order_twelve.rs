//! Order 12, whose rules are partly derived on demand. Counts, labels and the example are those of
//! Martín-García, Yllanes and Portugal, Comput. Phys. Commun. 179 (2008) 586.

use fastrand::Rng;
use invar::{Level, Notice, Options};
use itertools::Itertools;

use crate::judge::{Conventions, Spacetime};
use crate::monomial::Monomial;
use crate::support::{
    LEVELS, assert_gives, basis, cases, labels, noticed, read, simplified, symbolic,
};
use crate::values::assert_keeps_value;

/// The cases of order 12 with derivatives, but at most `most` on a factor.
fn twelves(most: u8) -> Vec<Vec<usize>> {
    let is_kept =
        |case: &Vec<usize>| case.len() < 6 && 2 * case.len() + case.iter().sum::<usize>() == 12;
    cases(12, false, most).into_iter().filter(is_kept).collect()
}

#[test]
fn the_example_of_invar_2_vanishes() {
    let example = "CD[-a]@CD[e]@R[a,b,c,d] CD[-h]@CD[-d]@R[-c,-f,-z,-i] CD[i]@CD[h]@R[-b,-e,f,z]
        - CD[-e]@CD[e]@R[a,b,c,d] CD[-h]@CD[-i]@R[-c,-d,-f,-z] CD[i]@CD[h]@R[-a,-b,f,z]/8";
    let example = example.replace('\n', " ");
    assert_eq!(simplified(&example, &labels()), "0");
    assert_ne!(simplified(&example, &labels().level(Level::Cyclic)), "0");
}

#[test]
fn published_counts_labels_and_rules() {
    let counts = |case: &[usize]| LEVELS.map(|l| basis(case, false, &labels().level(l)).len());
    assert_eq!(counts(&[0, 0, 0, 0, 2]), [12722, 2495, 1371, 549, 66, 58]);
    assert_eq!(counts(&[2, 2, 2]), [9104, 3879, 715, 66, 49, 49]);
    assert_eq!(counts(&[10]), [15120, 11970, 6615, 1, 1, 1]);
    let at = |level| labels().level(level);
    let monomial = "R[a,b,c,d] R[-a,e,f,z] R[h,i,j,k] CD[-e]@R[-b,-c,-f,-z] CD[-d]@R[-h,-i,-j,-k]";
    assert_eq!(simplified(monomial, &at(Level::Permutation)), "RInv[{0,0,0,1,1},27015]");
    assert_gives(monomial, &at(Level::Cyclic), "-2 RInv[{0,0,0,1,1},26365]");
    assert_gives(
        monomial,
        &at(Level::Bianchi),
        "8 RInv[{0,0,0,1,1},26327] - 8 RInv[{0,0,0,1,1},26335]",
    );
    assert_gives(
        "RInv[{0,3,3},100]",
        &at(Level::Commutation),
        "RInv[{0,3,3},28] + RInv[{0,0,1,3},22] + 2 RInv[{0,0,1,3},386]",
    );
}

#[test]
fn monomials_keep_their_value_in_four_dimensions() {
    let mut rng = Rng::with_seed(31);
    let conventions = Conventions { riemann_sign: -1, ..Conventions::USUAL };
    let spacetime = Spacetime::new(conventions, 4, 1);
    for (case, level) in twelves(4).into_iter().zip(LEVELS[1..5].iter().cycle()) {
        for options in [conventions.options(), conventions.options().level(*level)] {
            let monomial = Monomial::nonzero(&case, false, &mut rng).to_string();
            simplified(&assert_keeps_value(&monomial, &options, &spacetime), &options);
        }
    }
}

/// Only in few dimensions can the judge hold many derivatives.
#[test]
fn monomials_keep_their_value_in_fewer_dimensions() {
    let mut rng = Rng::with_seed(32);
    for (dimension, most) in [(2, 10), (3, 6)] {
        let conventions = Conventions { dimension, ..Conventions::USUAL };
        let spacetime = Spacetime::new(conventions, most, rng.u64(..));
        // The identities of four dimensions hold in fewer too.
        let four = Options::new().level(Level::Dimension);
        let options = [four, Options::new().dimension(read("dim"))];
        for (case, options) in twelves(most as u8).into_iter().zip(options.iter().cycle()) {
            let monomial = Monomial::nonzero(&case, false, &mut rng).to_string();
            simplified(&assert_keeps_value(&monomial, options, &spacetime), options);
        }
    }
}

#[test]
fn antisymmetrising_over_five_indices_gives_zero() {
    let mut rng = Rng::with_seed(33);
    for case in twelves(6).into_iter().filter(|case| case.len() > 2) {
        let draw = || Monomial::nonzero(&case, false, &mut rng).antisymmetrised(5, &mut rng);
        let leading = symbolic().level(Level::Bianchi);
        let mut sums = std::iter::repeat_with(draw);
        let sum = sums.find(|sum| simplified(sum, &leading) != "0").unwrap();
        assert_eq!(simplified(&sum, &labels()), "0", "{sum}");
    }
}

#[test]
fn labels_reduce_alike_in_sums_products_and_with_any_coefficient() {
    let (a, b) = ("RInv[{0,3,3},100]", "RInv[{1,1,4},15073]");
    let [x, y] = [a, b].map(|label| simplified(label, &symbolic()));
    let shape = |a: &str, b: &str| {
        format!("3 ({a}) - ({b})/2 + k ({a}) + ({b})/(dim - 1) + ({a})^2 + ({a}) ({b}) RInv[1,1]")
    };
    assert_gives(&shape(a, b), &symbolic(), &shape(&x, &y));
}

#[test]
fn sums_that_share_their_commutators_reduce_as_each_does_alone() {
    let rng = &mut Rng::with_seed(5);
    let terms = (0..4).map(|_| Monomial::nonzero(&[0, 2, 4], false, rng).to_string()).collect_vec();
    let sum =
        |terms: &[String]| (0..).zip(terms).map(|(at, own)| format!("c{at} ({own})")).join(" + ");
    let alone = terms.iter().map(|term| simplified(term, &symbolic())).collect_vec();
    assert_gives(&sum(&terms), &symbolic(), &sum(&alone));
}

#[test]
fn other_dimensions_say_that_identities_are_missing() {
    let results = [3, 11, 12].map(|d| noticed("RInv[{0,3,3},100]", &labels().dimension(d)));
    let notices = results.iter().map(|(_, notices)| notices.clone()).collect_vec();
    assert_eq!(notices, [vec![Notice::NotMinimal], vec![Notice::NotMinimal], vec![]]);
    let refused = invar::basis(&[2, 2, 2], false, &labels().dimension(5)).unwrap_err();
    assert_eq!(refused.kind(), invar::ErrorKind::Limit);
}
