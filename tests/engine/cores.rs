//! The scalar core and the general one judge each other.

use fastrand::Rng;
use invar::unstable::{Settings, Unwatched, parse, simplify, simplify_by_general_core};
use invar::{Level, Output};

use crate::monomial::Monomial;
use crate::support::{LEVELS, cases};
use crate::trial::seeds;

#[test]
fn a_scalar_has_one_form_in_both_cores() {
    let (plain, duals) = (cases(8, false, 6), cases(6, true, 4));
    for seed in seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let dimension = rng.choice(["dim", "2", "3", "4", "4", "5", "6"]).unwrap();
        let dual = dimension == "4" && rng.bool();
        let case = rng.choice(if dual { &duals } else { &plain }).unwrap();
        let mut sign = || rng.choice([-1, 1]).unwrap().into();
        let settings = Settings {
            sign: sign(),
            riemann_sign: sign(),
            ricci_sign: sign(),
            dimension: parse(dimension).unwrap(),
            // Only the scalar core keeps a product of two duals.
            level: rng.choice(LEVELS).unwrap().min(Level::Dimension),
            output: rng
                .choice([Output::Ricci, Output::Riemann, Output::Weyl, Output::Inv])
                .unwrap(),
            vacuum: rng.usize(..6) == 0,
            ..Settings::default()
        };
        let text = Monomial::nonzero(case, dual, &mut rng).to_string();
        let expr = parse(&text).unwrap();
        assert_eq!(
            simplify_by_general_core(&expr, &settings).unwrap().expr.to_string(),
            simplify(&expr, &settings, &Unwatched).unwrap().expr.to_string(),
            "{text} in {dimension} dimensions, {:?}",
            (settings.level, settings.output, settings.vacuum, seed),
        );
    }
}
