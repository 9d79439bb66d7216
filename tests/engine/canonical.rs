//! Step A against its definition.

use fastrand::Rng;
use invar::unstable::{Canonicaliser, Contraction, Tensor};
use invar::{Level, Options, Output};
use itertools::Itertools;

use crate::judge::least_list;
use crate::monomial::Monomial;
use crate::support::{cases, labels, simplified};

fn step_a() -> Options {
    labels().level(Level::Permutation)
}

/// The list that a canonical product of tensors spells, with its sign; `None` for several scalars.
fn engines_list(monomial: &Monomial) -> Option<(Vec<usize>, i32)> {
    let result = simplified(&monomial.to_string(), &step_a().output(Output::Perm));
    if result == "0" {
        return Some((Vec::new(), 0));
    }
    let (_, cycles) = result.split_once("Cycles").filter(|(_, rest)| !rest.contains(['R', '^']))?;
    let mut list = (1..=monomial.names().len()).collect_vec();
    for cycle in cycles.split('}') {
        let points =
            cycle.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok()).collect_vec();
        points
            .iter()
            .circular_tuple_windows()
            .for_each(|(&from, &to): (&usize, _)| list[from - 1] = to);
    }
    Some((list, if result.starts_with('-') { -1 } else { 1 }))
}

/// Gives the number of monomials that were connected and not zero.
fn compare(monomials: impl Iterator<Item = Monomial>, exhaustive: bool) -> usize {
    let compared = monomials.filter_map(|monomial| {
        let (list, sign) = engines_list(&monomial)?;
        let (least, expected_sign) = least_list(&monomial, exhaustive);
        assert_eq!(sign, expected_sign, "{monomial}");
        (sign != 0).then(|| assert_eq!(list, least, "{monomial}"))
    });
    compared.count()
}

#[test]
fn agrees_with_brute_force_at_low_degree() {
    let mut rng = Rng::with_seed(1);
    for (dual, order) in [(false, 8), (true, 6)] {
        let small =
            cases(order, dual, 8).into_iter().filter(|case| case.len() + usize::from(dual) <= 3);
        let draws = small
            .flat_map(|case| vec![case; 25])
            .map(|case| Monomial::random(&case, dual, &mut rng));
        assert!(compare(draws, true) > 30);
    }
}

const HEADS: [(&str, Tensor); 9] = [
    ("RiemannCD", Tensor::Riemann),
    ("WeylCD", Tensor::Weyl),
    ("RicciCD", Tensor::Ricci),
    ("TFRicciCD", Tensor::TraceFreeRicci),
    ("EinsteinCD", Tensor::Einstein),
    ("SchoutenCD", Tensor::Schouten),
    ("RicciScalarCD", Tensor::Scalar),
    ("g", Tensor::Metric),
    ("epsilong", Tensor::Epsilon),
];

/// The product of the canonical forms of the connected parts, and its sign.
fn engines_form(monomial: &Monomial) -> (Monomial, i32) {
    let (mut contraction, mut canonicaliser) = (Contraction::default(), Canonicaliser::default());
    for (head, _, names) in &monomial.0 {
        let tensor = HEADS.iter().find(|known| known.0 == *head).unwrap().1;
        contraction.push(tensor, &names.iter().map(|&name| name as u32).collect_vec());
    }
    let mut parts = Vec::new();
    let sign = canonicaliser.load_scalar(&contraction).unwrap().split(|form| {
        parts.push(form.to_canonical());
        Ok(())
    });
    let mut whole = Contraction::default();
    parts.iter().sorted().for_each(|part| whole.multiply(&part.contraction()));
    let factors = whole.iter().map(|(factor, names)| {
        let head = HEADS.iter().find(|known| known.1 == factor.tensor).unwrap().0;
        (head, factor.tensor.rank(), names.iter().map(|&name| name as usize).collect())
    });
    (Monomial(factors.collect()), sign.unwrap().into())
}

#[test]
fn every_tensor_has_one_form_which_brute_force_finds_equal_to_it() {
    let (mut rng, mut nonzero) = (Rng::with_seed(24), 0);
    for _ in 0..6000 {
        // Few heads at a time, so that like factors compete.
        let heads = [(); 2].map(|()| rng.choice(HEADS).unwrap());
        let most = rng.usize(..3);
        let mut shape = Vec::new();
        for _ in 0..rng.usize(2..=4) {
            let (head, tensor) = rng.choice(heads).unwrap();
            let derivatives = if tensor.is_curvature() { rng.usize(most / 2..=most) } else { 0 };
            shape.push((head, tensor.rank(), derivatives));
        }
        // Only a lone epsilon has a unique form. Others are expanded.
        if shape.iter().filter(|factor| factor.0 == "epsilong").count() > 1
            || shape.iter().map(|factor| factor.2).sum::<usize>() % 2 == 1
        {
            continue;
        }
        let monomial = Monomial::of(&shape, &mut rng);
        let ((form, sign), (least, least_sign)) =
            (engines_form(&monomial), least_list(&monomial, false));
        let has_vanishing_trace = monomial.0.iter().any(|(head, rank, names)| {
            matches!(*head, "WeylCD" | "TFRicciCD") && !names[..*rank].iter().all_unique()
        });
        assert_eq!(sign == 0, least_sign == 0 || has_vanishing_trace, "{monomial}");
        if sign != 0 {
            assert_eq!(least_list(&form, false), (least, least_sign * sign), "{monomial}");
            let (scrambled, cost) = monomial.scrambled(&mut rng);
            let (same, same_sign) = engines_form(&scrambled);
            assert_eq!((same.0, same_sign * cost), (form.0, sign), "{monomial}");
            nonzero += 1;
        }
    }
    assert!(nonzero > 1500);
}

#[test]
fn a_traced_tensor_of_rank_two_differs_from_an_untraced_one() {
    assert_eq!(
        simplified("g[a,b] CD[c][SchoutenCD[-a,-b]] CD[d][SchoutenCD[-c,-d]]", &labels()),
        simplified("CD[a][R[]] CD[-a][R[]]/36", &labels())
    );
}

#[test]
fn agrees_with_the_plain_search_at_higher_degree() {
    let mut rng = Rng::with_seed(2);
    for dual in [false, true] {
        let mut all = cases(12, dual, 10);
        all.extend([7, 7, 7, 8, 9, 10, 12].map(|degree| vec![0; degree]));
        let draws = all
            .into_iter()
            .flat_map(|case| vec![case; 12])
            .map(|case| Monomial::random(&case, dual, &mut rng));
        assert!(compare(draws, false) > 100);
    }
    let rings = (2..=8).cartesian_product((0..4).permutations(4).filter(|slots| slots[0] == 0));
    assert!(
        compare(
            rings.map(|(degree, slots)| Monomial::ring(degree, slots.try_into().unwrap())),
            false
        ) > 20
    );
}

#[track_caller]
fn assert_scrambling_changes_nothing(monomial: &Monomial, rng: &mut Rng) {
    let (scrambled, sign) = monomial.scrambled(rng);
    let expected = simplified(&monomial.to_string(), &step_a());
    assert_eq!(simplified(&format!("{sign} {scrambled}"), &step_a()), expected, "{monomial}");
}

#[test]
fn a_scrambled_monomial_keeps_its_label_and_sign() {
    let mut rng = Rng::with_seed(3);
    for dual in [false, true] {
        for case in cases(12, dual, 10)
            .into_iter()
            .chain([7, 7, 9, 15, 25, 60].map(|degree| vec![0; degree]))
        {
            for _ in 0..40 {
                assert_scrambling_changes_nothing(
                    &Monomial::random(&case, dual, &mut rng),
                    &mut rng,
                );
            }
        }
    }
}

#[test]
fn symmetric_contractions_of_high_degree_have_a_form() {
    let mut rng = Rng::with_seed(4);
    for degree in [49, 50, 200] {
        for slots in [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2]] {
            let ring = Monomial::ring(degree, slots);
            assert_ne!(simplified(&ring.to_string(), &step_a()), "0");
            assert_scrambling_changes_nothing(&ring, &mut rng);
        }
    }
    assert_scrambling_changes_nothing(&Monomial::circulant(50, 7), &mut rng);
}

#[test]
fn a_product_splits_into_its_connected_factors() {
    let interleaved = "R[a,b] R[c,d,e,f] R[p,q,-p,-q] R[-b,-a] R[-d,-c,-e,-f]";
    assert_eq!(simplified(interleaved, &step_a()), "-RInv[1,1] RInv[2,1] RInv[2,2]");
}

#[test]
fn permutations_are_read_in_each_notation() {
    for permutation in
        ["Cycles[{{2,3},{4,5},{6,7}}]", "Cycles[{2,3},{4,5},{6,7}]", "{1,3,2,5,4,7,6,8}"]
    {
        assert_eq!(
            simplified(&format!("RPerm[{{{{0,0}},0}},{permutation}]"), &step_a()),
            "RInv[2,1]"
        );
    }
    assert_eq!(simplified("RPerm[{{0},0},-Cycles[{2,3}]]", &step_a()), "-RInv[1,1]");
}
