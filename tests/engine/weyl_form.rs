//! Results in the Weyl tensor, and in a vacuum.

use fastrand::Rng;
use invar::{Level, Options, Output};
use itertools::iproduct;

use crate::judge::{Conventions, Spacetime};
use crate::monomial::Monomial;
use crate::support::{LEVELS, assert_gives, basis, cases, labels, read, simplified};
use crate::values::assert_keeps_value;

fn weyl() -> Options {
    Options::new().output(Output::Weyl)
}

#[test]
fn kretschmann_splits_into_its_three_parts() {
    assert_eq!(
        simplified("KretschmannCD[]", &weyl()).replace("CD", ""),
        "RicciScalar[]^2/6 + 2 Scalar[TFRicci[a,b] TFRicci[-a,-b]] + Scalar[Weyl[a,b,c,d] Weyl[-a,-b,-c,-d]]"
    );
    assert_eq!(
        simplified("W[a,b,c,d] W[-a,-c,-b,-d]", &weyl()),
        "Scalar[W[a,b,c,d] W[-a,-b,-c,-d]]/2"
    );
}

#[test]
fn the_weyl_form_has_the_value_and_the_normal_form_of_its_input() {
    let mut rng = Rng::with_seed(12);
    for (dimension, ricci_sign) in [(2, 1), (3, -1), (4, 1), (4, -1), (5, 1)] {
        let conventions = Conventions { dimension, ricci_sign, riemann_sign: ricci_sign, sign: -1 };
        let spacetime = Spacetime::new(conventions, 2, rng.u64(..));
        let duals = cases(8, true, 2)
            .into_iter()
            .filter(|case| dimension == 4 && case.len() > 1)
            .map(|case| (case, true));
        for (case, dual) in cases(10, false, 2).into_iter().map(|case| (case, false)).chain(duals) {
            let monomial = Monomial::nonzero(&case, dual, &mut rng).to_string();
            let options = conventions.options().output(Output::Weyl);
            let result = assert_keeps_value(&monomial, &options, &spacetime);
            assert!(
                !result.contains("Riemann") && !result.replace("TFRicci", "").contains("RicciCD"),
                "{result}"
            );
            assert_eq!(
                simplified(&result, &conventions.options()),
                simplified(&monomial, &conventions.options())
            );
        }
    }
}

#[test]
fn every_level_and_a_symbolic_dimension_have_a_weyl_form() {
    let mut rng = Rng::with_seed(13);
    let spacetime = Spacetime::new(Conventions::USUAL, 2, 1);
    for (level, dimension, case) in iproduct!(LEVELS, ["4", "dim"], [vec![0; 4], vec![0, 0, 2]]) {
        let options = weyl().level(level).dimension(read(dimension));
        assert_keeps_value(
            &Monomial::nonzero(&case, false, &mut rng).to_string(),
            &options,
            &spacetime,
        );
    }
}

#[test]
fn below_four_dimensions_the_weyl_form_of_each_level_reads_back_to_itself() {
    let mut rng = Rng::with_seed(25);
    for dimension in [2, 3] {
        let conventions = Conventions { dimension, ..Conventions::USUAL };
        let spacetime = Spacetime::new(conventions, 4, rng.u64(..));
        for (level, case) in iproduct!(LEVELS, cases(10, false, 4)) {
            let options = conventions.options().level(level).output(Output::Weyl);
            let monomial = Monomial::nonzero(&case, false, &mut rng).to_string();
            assert_keeps_value(&monomial, &options, &spacetime);
        }
    }
}

#[test]
fn the_new_generators_have_a_weyl_form() {
    let spacetime = Spacetime::new(Conventions::USUAL, 0, 2);
    for (degree, dual) in iproduct!(6..=9, [false, true]) {
        for generator in basis(&vec![0; degree], dual, &Options::new()) {
            assert_keeps_value(&generator, &weyl(), &spacetime);
        }
    }
}

#[test]
fn a_vacuum_has_four_algebraic_generators() {
    let vacuum = labels().vacuum(true);
    let all: Vec<_> = iproduct!(1..=12, [false, true])
        .flat_map(|(n, dual)| basis(&vec![0; n], dual, &vacuum))
        .collect();
    assert_eq!(all, ["RInv[2,2]", "DualRInv[2,2]", "RInv[3,5]", "DualRInv[3,13]"]);
    assert_gives("W[a,b,c,d] W[-a,-b,-c,-d] + R[] + R[a,b] R[-a,-b]", &vacuum, "RInv[2,2]");
    assert_gives("KretschmannCD[]", &vacuum.clone().dimension(3).level(Level::Cyclic), "0");
    assert_eq!(
        simplified("R[a,b,c,d] R[-a,-b,-c,-d]", &weyl().vacuum(true)),
        "Scalar[W[a,b,c,d] W[-a,-b,-c,-d]]"
    );
}

#[test]
fn whatever_has_a_ricci_tensor_reduces_to_terms_that_have_one() {
    let mut rng = Rng::with_seed(14);
    for (dual, order) in [(false, 10), (true, 8)] {
        for case in
            cases(order, dual, 8).into_iter().chain([6, 7, 8, 9].map(|degree| vec![0; degree]))
        {
            for ricci in 0..case.len() {
                let factor = |(at, &count)| {
                    if at == ricci { ("RicciCD", 2, count) } else { ("RiemannCD", 4, count) }
                };
                let shape: Vec<_> = case
                    .iter()
                    .enumerate()
                    .map(factor)
                    .chain(dual.then_some(("epsilong", 4, 0)))
                    .collect();
                let normal_form =
                    simplified(&Monomial::of(&shape, &mut rng).to_string(), &labels());
                assert_eq!(simplified(&normal_form, &labels().vacuum(true)), "0");
            }
        }
    }
}
