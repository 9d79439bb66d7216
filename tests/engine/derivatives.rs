//! Invariants with covariant derivatives. Counts and labels are those of Martín-García, Yllanes
//! and Portugal, Comput. Phys. Commun. 179 (2008) 586.

use fastrand::Rng;
use invar::{Notice, Options};
use itertools::iproduct;

use crate::judge::{Conventions, Spacetime};
use crate::monomial::Monomial;
use crate::support::{
    LEVELS, assert_gives, basis, cases, labels, noticed, read, simplified, symbolic,
};
use crate::values::assert_keeps_value;

#[test]
fn every_case_keeps_its_value_on_a_random_metric_for_each_sign() {
    let mut rng = Rng::with_seed(18);
    for (riemann_sign, ricci_sign) in iproduct!([1, -1], [1, -1]) {
        let conventions = Conventions { dimension: 4, sign: -ricci_sign, riemann_sign, ricci_sign };
        let spacetime = Spacetime::new(conventions, 4, rng.u64(..));
        let symbols = conventions
            .options()
            .riemann_sign(read("sR"))
            .ricci_sign(read("sr"))
            .sign(read("sigma"));
        for (dual, order) in [(false, 10), (true, 8)] {
            for case in cases(order, dual, 4) {
                let lower = conventions.options().level(LEVELS[rng.usize(1..5)]);
                for options in [conventions.options(), symbols.clone(), lower] {
                    let monomial = Monomial::nonzero(&case, dual, &mut rng).to_string();
                    simplified(&assert_keeps_value(&monomial, &options, &spacetime), &options);
                }
            }
        }
    }
}

#[test]
fn other_dimensions_keep_the_value_too() {
    let mut rng = Rng::with_seed(19);
    for (dimension, most) in [(2, 8), (3, 6), (5, 3), (6, 2), (7, 2)] {
        let conventions = Conventions { dimension, ..Conventions::USUAL };
        let spacetime = Spacetime::new(conventions, most, rng.u64(..));
        for (case, options) in iproduct!(
            cases(10, false, most as u8),
            [conventions.options(), Options::new().dimension(read("dim"))]
        ) {
            assert_keeps_value(
                &Monomial::nonzero(&case, false, &mut rng).to_string(),
                &options,
                &spacetime,
            );
        }
    }
}

#[test]
fn derivatives_of_every_tensor() {
    let mut rng = Rng::with_seed(20);
    let spacetime = Spacetime::new(Conventions::USUAL, 2, 1);
    let shapes = [
        [("WeylCD", 4, 1), ("WeylCD", 4, 1), ("SchoutenCD", 2, 0)],
        [("EinsteinCD", 2, 2), ("TFRicciCD", 2, 1), ("RicciScalarCD", 0, 1)],
        [("WeylCD", 4, 2), ("SchoutenCD", 2, 2), ("g", 2, 0)],
    ];
    for (shape, dimension, _) in iproduct!(shapes, ["4", "dim"], 0..10) {
        assert_keeps_value(
            &Monomial::of(&shape, &mut rng).to_string(),
            &Options::new().dimension(read(dimension)),
            &spacetime,
        );
    }
}

#[test]
fn published_counts_and_labels() {
    let counts =
        |case: &[usize], dual| LEVELS.map(|level| basis(case, dual, &labels().level(level)).len());
    assert_eq!(counts(&[0, 0, 1, 1], false), [1749, 564, 194, 194, 76, 74]);
    assert_eq!(counts(&[0, 1, 3], false), [3099, 1387, 442, 53, 42, 42]);
    assert_eq!(counts(&[8], false), [1155, 945, 525, 1, 1, 1]);
    assert_eq!(counts(&[0, 0, 2], true), [967, 212, 98, 29, 6, 6]);
    let monomial = "R[a,b,c,d] CD[-e]@R[-a,e,f,z] CD[-d]@CD[-z]@CD[-h]@R[-b,-c,-f,h]";
    assert_eq!(simplified(monomial, &labels().level(LEVELS[0])), "RInv[{0,1,3},2595]");
    assert_gives(
        "RInv[{0,0,1,1},800]",
        &labels(),
        "-DualRInv[2,2] DualRInv[{1,1},1]/16 - RInv[{0,0,1,1},367]/2",
    );
}

#[test]
fn the_leibniz_rule() {
    let same = |a: &str, b: &str| {
        assert_eq!(simplified(a, &symbolic()), simplified(b, &symbolic()), "{a}")
    };
    let box_of_square = "2 R[b,c] CD[a]@CD[-a]@R[-b,-c] + 2 CD[a]@R[b,c] CD[-a]@R[-b,-c]";
    for square in ["R[b,c] R[-b,-c]", "Scalar[R[a,b] R[-a,-b]]", "RInv[2,1] + 7"] {
        same(&format!("CD[a][CD[-a][{square}]]"), box_of_square);
    }
    same(
        "CD[a][R[]^3] CD[-a][KretschmannCD[]]",
        "6 R[]^2 CD[a]@R[] R[b,c,d,e] CD[-a]@R[-b,-c,-d,-e]",
    );
    same("CD[a][CD[b][R[-a,-b] - g[-a,-b] R[]/2]]", "0");
    same(
        "CD[a][R[-a,b] CD[-b][R[]]/dim]",
        "(CD[a]@R[] CD[-a]@R[]/2 + R[a,b] CD[-a]@CD[-b]@R[])/dim",
    );
    same(
        "R[a,c,d,e] R[b,f] CD[-a,-b][R[-c,-d,-e,-f]]",
        "R[a,c,d,e] R[b,f] (CD[-a]@CD[-b]@R[-c,-d,-e,-f] + CD[-b]@CD[-a]@R[-c,-d,-e,-f])/2",
    );
    assert_gives("CD[a][epsilon[-a,b,c,d] g[-b,-c]] CD[-d][R[]]", &labels(), "0");
}

#[test]
fn a_symbol_under_a_derivative_is_a_constant_and_that_is_said() {
    let expected = ("alpha RInv[{2},1]".to_string(), vec![Notice::SymbolsTakenAsConstant]);
    assert_eq!(noticed("CD[a][CD[-a][alpha R[]]]", &labels()), expected);
}

#[test]
fn past_the_labels_the_value_is_kept_with_one_notice() {
    let mut rng = Rng::with_seed(21);
    let spacetime = Spacetime::new(Conventions::USUAL, 2, 2);
    for (case, dual) in
        [(vec![0, 0, 0, 0, 0, 2], false), (vec![0, 0, 0, 0, 1, 1], false), (vec![0, 0, 0, 2], true)]
    {
        let mut draws =
            std::iter::repeat_with(|| Monomial::random(&case, dual, &mut rng).to_string());
        let monomial = draws.find(|text| !spacetime.is_zero(text)).unwrap();
        assert_keeps_value(&monomial, &Options::new(), &spacetime);
        assert_eq!(noticed(&monomial, &Options::new()).1, [Notice::NotMinimal]);
    }
}

/// The identities of these are solved with multiples of hundreds of bits.
#[test]
fn duals_of_order_10_keep_their_value() {
    let mut rng = Rng::with_seed(33);
    let spacetime = Spacetime::new(Conventions::USUAL, 2, 1);
    let mut monomial = |case: &[usize]| Monomial::nonzero(case, true, &mut rng).to_string();
    let sum =
        [&[0, 2, 2][..], &[0, 0, 0, 2], &[0, 0, 1, 1], &[0; 5]].map(&mut monomial).join(" + ");
    assert_keeps_value(&sum, &Options::new(), &spacetime);
}
