//! Each test plants its answer in random polynomials.

use fastrand::Rng;
use itertools::Itertools;

use super::*;
use crate::error::ErrorKind;
use crate::monitor::Unwatched;

/// Variables, terms, degree and bits: dense and sparse, with short and long words and numbers.
const SHAPES: [(usize, usize, u32, u32); 7] = [
    (1, 6, 9, 4),
    (2, 3, 2, 2),
    (3, 40, 4, 8),
    (3, 40, 4, 62),
    (4, 9, 3, 100),
    (7, 12, 3, 5),
    (21, 8, 2, 5),
];

fn random(
    rng: &mut Rng,
    (variables, terms, degree, bits): (usize, usize, u32, u32),
) -> Multivariate {
    let mut term = |_| {
        let monomial = (0..variables.min(4)).fold(PowerProduct::default(), |all, _| {
            all.lcm(&PowerProduct::power(rng.usize(..variables), rng.u32(..=degree)))
        });
        (monomial, (rng.i128(-(1 << bits)..1 << bits) | 1).into())
    };
    let highest = (PowerProduct::power(0, degree + 1), Whole::Small(3));
    Multivariate::new((0..terms).map(&mut term).chain([highest]).collect())
}

fn plain_product(a: &Multivariate, b: &Multivariate) -> Vec<(PowerProduct, Whole)> {
    let product = |x: &PowerProduct, y: &PowerProduct| {
        let powers = (0..24).map(|v| PowerProduct::power(v, x.exponent(v) + y.exponent(v)));
        powers.fold(PowerProduct::default(), |all, power| all.lcm(&power))
    };
    let pairs = itertools::iproduct!(a.terms(), b.terms());
    pairs.map(|((x, m), (y, n))| (product(x, y), (m.to_big() * n.to_big()).into())).collect()
}

fn for_each_triple(check: impl Fn([Multivariate; 3], &Effort) -> Result<()>) {
    let mut rng = Rng::with_seed(23);
    for shape in SHAPES.into_iter().cycle().take(4 * SHAPES.len()) {
        check([(); 3].map(|()| random(&mut rng, shape)), &Effort::new(1 << 34, &Unwatched))
            .unwrap();
    }
}

#[test]
fn products_agree_with_the_schoolbook_and_division_undoes_them() {
    for_each_triple(|[a, b, c], effort| {
        let sum = Multivariate::sum_of_products(&[(&a, &b), (&c, &b)], effort)?;
        assert_eq!(sum, Multivariate::new([plain_product(&a, &b), plain_product(&c, &b)].concat()));
        let quotient = Multivariate::new([a.terms(), c.terms()].concat());
        assert_eq!(sum.exact_quotient(&b, effort)?, Some(quotient));
        // The change keeps the first and last terms, and the value at 1.
        let mut near = sum.clone();
        near.0[1].1.add(&Whole::Small(2));
        near.0[2].1.add(&Whole::Small(-2));
        assert_eq!(Multivariate::new(near.0).exact_quotient(&b, effort)?, None);
        Ok(())
    });
}

#[test]
fn a_planted_divisor_is_found() {
    for_each_triple(|[a, b, c], effort| {
        // a and a b + 1 are coprime.
        let one = Multivariate::one();
        let b = Multivariate::sum_of_products(&[(&a, &b), (&one, &one)], effort)?;
        assert_eq!(a.times(&c, effort)?.gcd(&b.times(&c, effort)?, effort)?, c);
        Ok(())
    });
}

#[test]
fn splitting_keeps_the_value_and_finds_a_square() {
    for_each_triple(|[a, b, _], effort| {
        let [a, b] = [a, b].map(|own| own.clone().lowered(&own.lowest()).primitive().1);
        let product = a.pow(2, effort)?.times(&b, effort)?;
        let (mut all, mut repeated) = (Multivariate::one(), Multivariate::one());
        for (factor, count) in product.clone().split(effort)? {
            all = all.times(&factor.pow(count, effort)?, effort)?;
            repeated = repeated.times(&factor.pow(count / 2, effort)?, effort)?;
        }
        assert_eq!(all, product);
        assert!(repeated.exact_quotient(&a, effort)?.is_some());
        Ok(())
    });
}

#[test]
fn an_exponent_past_its_bits_is_refused() {
    let high = Multivariate::term(PowerProduct::power(9, GREATEST_EXPONENT), Whole::ONE);
    let error = high.times(&Multivariate::variable(9), &Effort::new(1000, &Unwatched)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn planted_factors_are_found() {
    let (mut rng, effort) = (Rng::with_seed(24), &Effort::new(1 << 34, &Unwatched));
    for shape in [(1, 3, 3, 4), (2, 3, 1, 3), (3, 4, 1, 3)].into_iter().cycle().take(30) {
        let parts = [(); 3].map(|()| random(&mut rng, shape));
        let parts = parts.map(|own| own.clone().lowered(&own.lowest()).primitive().1);
        let irreducibles = |of: Multivariate| {
            let parts = of.split(effort).unwrap().into_iter();
            let each =
                parts.flat_map(|(part, count)| vec![part.factors(effort).unwrap(); count as usize]);
            each.flatten().counts()
        };
        let whole =
            parts.iter().fold(Multivariate::one(), |all, own| all.times(own, effort).unwrap());
        let mut expected = std::collections::HashMap::new();
        for (factor, count) in parts.into_iter().flat_map(irreducibles) {
            *expected.entry(factor).or_default() += count;
        }
        assert_eq!(irreducibles(whole), expected);
    }
}
