//! The canonical form under any signed group of slot symmetries, against a search of the group.

use std::collections::HashMap;

use fastrand::Rng;
use invar::{Level, Options};
use itertools::Itertools;

use crate::judge::{Signed, generated};
use crate::monomial::Monomial;
use crate::support::{read, simplified};
use crate::trial::seeds;

fn generator(rank: usize, rng: &mut Rng) -> Signed {
    let mut slots = (0..rank).collect_vec();
    rng.shuffle(&mut slots);
    let moved = &slots[..rng.usize(2..=rank)];
    let mut images = (0..rank).collect_vec();
    for cycle in moved.chunks(rng.usize(2..=moved.len())) {
        cycle.iter().circular_tuple_windows().for_each(|(&from, &to)| images[from] = to);
    }
    (images, if rng.usize(..3) == 0 { -1 } else { 1 })
}

/// The least list of indices of a product of like tensors, and its sign, which is 0 if it vanishes.
fn least(term: &Monomial, group: &[Signed], free: usize) -> (Vec<usize>, i64) {
    let (copies, mut least) = (term.0.len(), (vec![usize::MAX], 0));
    for factors in term.0.iter().permutations(copies) {
        for elements in vec![group; copies].into_iter().multi_cartesian_product() {
            let moved = factors.iter().zip(&elements);
            let moved = moved.flat_map(|(own, (images, _))| images.iter().map(|&at| own.2[at]));
            let mut seen = (0..free).collect_vec();
            let number = |name| {
                seen.iter().position(|&own| own == name).unwrap_or_else(|| {
                    seen.push(name);
                    seen.len() - 1
                })
            };
            let list = moved.map(number).collect_vec();
            let sign = elements.iter().map(|(_, sign)| sign).product();
            if list < least.0 {
                least = (list, sign);
            } else if list == least.0 && sign != least.1 {
                least.1 = 0;
            }
        }
    }
    least
}

#[test]
fn terms_have_one_form_exactly_if_the_group_relates_them() {
    let (options, mut related) = (Options::new().level(Level::Permutation), 0);
    for seed in seeds(250) {
        let mut rng = Rng::with_seed(seed);
        let rank = rng.usize(2..=6);
        let generators = (0..rng.usize(1..=3)).map(|_| generator(rank, &mut rng)).collect_vec();
        let group = generated(&generators, rank);
        let cost = |copies: usize| group.len().pow(copies as u32) * (1..=copies).product::<usize>();
        let copies = (1..=rng.usize(2..=4)).rfind(|&copies| cost(copies) <= 1_500).unwrap_or(1);
        let free = (rank * copies % 2 + 2 * rng.usize(..2)).min(rank * copies);
        let written = generators.iter().map(|(images, sign)| {
            let images = images.iter().map(|image| image + 1).join(",");
            format!("{}Images[{{{images}}}]", if *sign < 0 { "-" } else { "" })
        });
        let slots = ["-a", "-b", "-c", "-d", "-e", "-f"][..rank].join(",");
        let declaration = format!("DefTensor[T[{slots}], M, GenSet[{}]];", written.format(","));

        if !group.iter().map(|(images, _)| images).all_unique() {
            let zero = read(&format!("{declaration} T[{slots}]"));
            let error = invar::simplify(&zero, &options).unwrap_err();
            assert!(error.to_string().contains("make the tensor zero"), "{error}");
            continue;
        }
        let mut forms = HashMap::new();
        for _ in 0..6 {
            let mut term = Monomial::open(&vec![("T", rank, 0); copies], free, &mut rng);
            for _ in 0..3 {
                let (list, sign) = least(&term, &group, free);
                let text = format!("{declaration} {} {term}", if sign < 0 { "-" } else { "" });
                let form = simplified(&text, &options);
                assert_eq!(form == "0", sign == 0, "{text}");
                related += usize::from(sign != 0 && forms.contains_key(&list));
                assert_eq!(*forms.entry(list).or_insert(form.clone()), form, "{text}");
                for (_, _, names) in &mut term.0 {
                    *names = rng.choice(&group).unwrap().0.iter().map(|&at| names[at]).collect();
                }
                term = term.reordered(&mut rng);
            }
        }
        let nonzero = forms.values().filter(|form| *form != "0");
        assert!(nonzero.map(|form| form.trim_start_matches('-')).all_unique(), "{declaration}");
    }
    assert!(related > 500, "{related}");
}

/// Declares `T`, of rank 16, whose eight pairs may be exchanged, with this `sign`.
fn in_pairs(sign: &str, within: &str) -> String {
    let slots = (0..16).map(|slot| format!("-a{slot}")).join(",");
    let exchange = |a| format!("{sign}Cycles[{{{a},{}}},{{{},{}}}]", a + 2, a + 1, a + 3);
    format!(
        "DefTensor[T[{slots}], M, GenSet[{}{within}]];",
        (1..15).step_by(2).map(exchange).join(",")
    )
}

#[test]
fn a_tensor_may_have_more_symmetries_than_can_be_listed() {
    let (mut rng, options) = (Rng::with_seed(16), Options::new().level(Level::Permutation));
    let tensor = |sign: &str, pairs: &[[usize; 2]]| {
        format!("T[{}]", pairs.iter().flatten().map(|name| format!("{sign}a{name}")).join(","))
    };
    let straight = (0..8).map(|pair| [2 * pair, 2 * pair + 1]).collect_vec();
    // Rings through all eight pairs, and through three and five.
    let ring = (0..8).map(|pair| [(2 * pair + 2) % 16, 2 * pair + 1]).collect_vec();
    let mut rings = ring.clone();
    (rings[2][0], rings[7][0]) = (0, 6);
    for within in ["", ",Cycles[{1,2}]"] {
        let declared = in_pairs("", within);
        let mut form = |lower: &[[usize; 2]]| {
            let [mut upper, mut lower] = [straight.clone(), lower.to_vec()];
            rng.shuffle(&mut upper);
            rng.shuffle(&mut lower);
            simplified(
                &format!("{declared} {} {}", tensor("", &upper), tensor("-", &lower)),
                &options,
            )
        };
        let forms = [&straight, &ring, &rings].map(|lower| [form(lower), form(lower)]);
        assert!(forms.iter().all(|[first, second]| first == second && first != "0"), "{forms:?}");
        assert!(forms.iter().all_unique(), "{forms:?}");
    }
    let mut exchanged = straight.clone();
    exchanged.swap(1, 6);
    let sum = format!("{} + {}", tensor("", &straight), tensor("", &exchanged));
    assert_eq!(simplified(&format!("{} {sum}", in_pairs("-", "")), &options), "0");
    let twice = simplified(&format!("{} {sum}", in_pairs("", "")), &options);
    assert!(twice.starts_with("2 T[a0,a1,a10,a11,"), "{twice}");
}
