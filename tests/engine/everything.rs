//! Random scalars of every tensor under random options: each keeps its value, and its result reads
//! back to itself.

use fastrand::Rng;
use invar::{Level, Options, Output};
use itertools::Itertools;

use crate::judge::{Conventions, Spacetime};
use crate::monomial::Monomial;
use crate::support::{LEVELS, noticed, read};

const SPACETIMES: u64 = 24;
const SCALARS_IN_EACH: usize = 40;

/// Those of rank 4 come first, and each name before those that it holds.
const CURVATURE: [(&str, usize); 7] = [
    ("RiemannCD", 4),
    ("WeylCD", 4),
    ("TFRicciCD", 2),
    ("RicciCD", 2),
    ("EinsteinCD", 2),
    ("SchoutenCD", 2),
    ("RicciScalarCD", 0),
];

const COEFFICIENTS: [&str; 10] = [
    "1",
    "1",
    "-3/7",
    "x",
    "(dim + 1)",
    "sigma sr",
    "phi[]/(1 + x)",
    "x/(dim x - 1)",
    "1/(2 + RicciScalarCD[])",
    "1/(x + Scalar[RiemannCD[a,b,c,d] RiemannCD[-a,-b,-c,-d]])",
];

/// A contraction of at most `derivatives` on a factor.
fn monomial(dimension: usize, has_duals: bool, derivatives: usize, rng: &mut Rng) -> Monomial {
    let exists =
        |(head, _): &(&str, usize)| dimension > 2 || !matches!(*head, "WeylCD" | "SchoutenCD");
    let heads = CURVATURE.into_iter().filter(exists).collect_vec();
    loop {
        let mut shape = Vec::new();
        for _ in 0..rng.usize(1..=4) {
            let (head, rank) = heads[rng.usize(..heads.len())];
            shape.push((head, rank, rng.usize(..=derivatives)));
        }
        let order: usize = shape.iter().map(|factor| 2 + factor.2).sum();
        shape.extend(vec![("g", 2, 0); rng.usize(..3)]);
        shape.extend(vec![
            ("epsilong", 4, 0);
            if has_duals { rng.usize(..5) / 2 * rng.usize(..2) } else { 0 }
        ]);
        if order.is_multiple_of(2) && order <= 10 {
            return Monomial::of(&shape, rng);
        }
    }
}

/// The judge's Weyl tensor serves as the Riemann tensor of a vacuum, if there are no derivatives.
fn in_vacuum(text: &str, dimension: usize) -> String {
    let riemann = if dimension < 4 { "Zero" } else { "WeylCD" };
    let traces = CURVATURE[2..].iter().map(|(head, _)| *head);
    let text =
        traces.fold(text.replace("RiemannCD", riemann), |text, head| text.replace(head, "Zero"));
    // The judge takes an unknown head for a random tensor, of one rank.
    let mut parts = text.split("Zero");
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let (indices, rest) = part.split_at(part.find(']').unwrap() + 1);
        format!("{text}(0 Rank{}{indices}){rest}", indices.matches(',').count())
    })
}

#[test]
fn every_tensor_keeps_its_value_and_is_a_fixed_point_under_every_option() {
    let mut nonzero = 0;
    for seed in 0..SPACETIMES {
        let mut rng = Rng::with_seed(seed);
        let dimension = [4, 3, 4, 2, 4, 5][seed as usize % 6];
        let [sign, riemann_sign, ricci_sign] = [(); 3].map(|()| if rng.bool() { 1 } else { -1 });
        let conventions = Conventions { dimension, sign, riemann_sign, ricci_sign };
        let spacetime = Spacetime::new(conventions, 2, seed);
        for _ in 0..SCALARS_IN_EACH {
            // An option that is a symbol has the value of the conventions in the judge.
            let mut spelt = |number: i64, symbol: &str| match rng.usize(..4) {
                0 => symbol.to_owned(),
                _ => number.to_string(),
            };
            // Results in a symbolic dimension have poles at 2.
            let dim = spelt(dimension as i64, if dimension == 2 { "2" } else { "dim" });
            let base = Options::new()
                .dimension(read(&dim))
                .sign(read(&spelt(sign, "sigma")))
                .riemann_sign(read(&spelt(riemann_sign, "sR")))
                .ricci_sign(read(&spelt(ricci_sign, "sr")));
            let output =
                rng.choice([Output::Ricci, Output::Riemann, Output::Weyl, Output::Inv]).unwrap();
            let (level, vacuum) = (rng.choice(LEVELS).unwrap(), rng.usize(..6) == 0);
            let options = base.clone().level(level).output(output).vacuum(vacuum);
            let derivatives = rng.usize(..3);
            let terms = (0..rng.usize(1..=2)).map(|_| {
                let monomial = monomial(dimension, dim == "4", derivatives, &mut rng);
                format!("({}) {monomial}", rng.choice(COEFFICIENTS).unwrap())
            });
            let text = terms.collect_vec().join(" + ");
            let case = format!(
                "{text} in {dim} dimensions with {level:?}, {output:?}, vacuum {vacuum}, seed {seed}"
            );

            let mut result = noticed(&text, &options).0;
            assert_eq!(noticed(&result, &options).0, result, "{case}");
            nonzero += usize::from(result != "0");
            if output == Output::Inv {
                result = noticed(&result, &base.level(Level::Permutation)).0;
            }
            let value = |text: &str| match vacuum {
                true => spacetime.value(&in_vacuum(text, dimension)),
                false => spacetime.value(text),
            };
            if !vacuum || derivatives == 0 {
                assert_eq!(value(&result), value(&text), "{case} became {result}");
            }
        }
    }
    assert!(3 * nonzero > SPACETIMES as usize * SCALARS_IN_EACH);
}
