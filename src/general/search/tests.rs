use fastrand::Rng;
use itertools::Itertools;

use super::surroundings::mix;
use super::{GraphSearch, Labelling};
use crate::canonical::{Contraction, Factor, Tensor};
use crate::declaration::{Kind, SlotSymmetry};
use crate::general::graph::{FIRST_DUMMY, Graph};
use crate::general::slot_group::{SlotGroup, generators};

/// The generators of a random signed group, which may be 0.
fn symmetries(rng: &mut Rng, rank: usize) -> Vec<SlotSymmetry> {
    match rng.u8(..6) {
        0 => generators(&Kind::Symmetric, rank),
        1 => generators(&Kind::Antisymmetric, rank),
        2 if rank >= 4 => generators(&Kind::Riemann, rank),
        _ => (0..rng.u8(..3))
            .map(|_| {
                let mut images = (0..rank as u8).collect_vec();
                for end in 1..rng.u8(1..=rank as u8) {
                    images.swap(end.into(), rng.u8(..=end).into());
                }
                SlotSymmetry { images, negative: rng.u8(..4) == 0 }
            })
            .collect(),
    }
}

/// A few kinds of tensor, of which none is 0.
fn kinds(rng: &mut Rng) -> Vec<(usize, Vec<SlotSymmetry>)> {
    let count = rng.u8(1..4).into();
    let kind = || {
        let rank = rng.u8(1..7).into();
        (rank, symmetries(rng, rank))
    };
    let kinds = std::iter::repeat_with(kind);
    kinds.filter(|(rank, own)| SlotGroup::generated(*rank, own).is_ok()).take(count).collect()
}

fn groups(kinds: &[(usize, Vec<SlotSymmetry>)], listed: usize) -> Vec<SlotGroup> {
    kinds
        .iter()
        .map(|(rank, own)| SlotGroup::listing_at_most(listed, *rank, own).unwrap())
        .collect()
}

fn random_term(rng: &mut Rng, groups: &[SlotGroup], factors: u8) -> Contraction {
    let mut term = Contraction::default();
    for _ in 0..factors {
        let id = rng.u8(..groups.len() as u8);
        let rank = groups[usize::from(id)].block_of.len() as u8;
        term.factors.push(Factor::plain(Tensor::Field { id, rank }));
    }
    let slots: usize = term.factors.iter().map(|factor| factor.slots()).sum();
    let free = slots.min(slots % 2 + 2 * usize::from(rng.u8(..4) == 0)) as u32;
    term.names.extend((0..free).chain((0..slots as u32 - free).map(|at| FIRST_DUMMY + at / 2)));
    for end in 1..slots {
        term.names.swap(end, rng.u32(..=end as u32) as usize);
    }
    term
}

fn group_of<'a>(groups: &'a [SlotGroup], factor: &Factor) -> &'a SlotGroup {
    let Tensor::Field { id, .. } = factor.tensor else { unreachable!("all are fields") };
    &groups[usize::from(id)]
}

/// The same term with its factors shuffled and turned, and whether that negates it.
fn scrambled(rng: &mut Rng, term: &Contraction, groups: &[SlotGroup]) -> (Contraction, bool) {
    let (mut factors, mut result, mut negative) =
        (term.iter().collect_vec(), Contraction::default(), false);
    rng.shuffle(&mut factors);
    for (factor, names) in factors {
        let (slots, sign) = rng.choice(group_of(groups, &factor).elements()).unwrap();
        result.push(factor.tensor, &slots.iter().map(|&s| names[usize::from(s)]).collect_vec());
        negative ^= sign;
    }
    (result, negative)
}

fn label(graph: &Graph, groups: &[SlotGroup], wants_all: bool) -> Labelling {
    let groups = graph.factors.iter().map(|factor| group_of(groups, factor)).collect_vec();
    GraphSearch::default().run(graph, &groups, wants_all).unwrap()
}

/// The sorted forms of the parts, and the sign, which is 0 if the term vanishes.
fn form(term: &Contraction, groups: &[SlotGroup]) -> (Vec<Contraction>, i8) {
    let (mut parts, mut sign) = (Vec::new(), 1);
    for (graph, legs) in Graph::components(term) {
        let form = label(&graph, groups, false);
        sign *= i8::from(form.automorphisms.is_empty()) * (1 - 2 * i8::from(form.negative));
        parts.push(form.graph.contraction(&legs, FIRST_DUMMY));
    }
    parts.sort();
    (parts, sign)
}

fn assert_scrambling_keeps_the_form(rng: &mut Rng, term: &Contraction, groups: &[SlotGroup]) {
    let ((parts, sign), (other, negative)) = (form(term, groups), scrambled(rng, term, groups));
    assert_eq!(form(&other, groups), (parts, if negative { -sign } else { sign }), "{term:?}");
}

/// The digest is that of the search of 0.2.0. Printed results depend on these forms.
#[test]
fn forms_are_those_of_earlier_releases() {
    let mut digest = 0;
    for seed in 0..1_000 {
        let rng = &mut Rng::with_seed(seed);
        let (groups, factors) = (groups(&kinds(rng), 5_040), rng.u8(1..=24));
        let (parts, sign) = form(&random_term(rng, &groups, factors), &groups);
        digest = mix(digest, (sign + 1) as u64);
        for (factor, names) in parts.iter().flat_map(Contraction::iter) {
            digest = mix(digest, factor.sort_key().into());
            digest = names.iter().fold(digest, |all, &name| mix(all, name.into()));
        }
    }
    assert_eq!(digest, 0x6a81a41f7048280c);
}

#[test]
fn large_graphs_have_one_form() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let (groups, factors) = (groups(&kinds(rng), 5_040), rng.u8(25..140));
        let term = random_term(rng, &groups, factors);
        assert_scrambling_keeps_the_form(rng, &term, &groups);
    }
}

/// The number of permutations that the automorphisms generate.
fn order(form: &Labelling) -> usize {
    let unsigned = form.automorphisms.iter().map(|own| SlotSymmetry {
        images: own.images.iter().map(|&image| image as u8).collect(),
        negative: false,
    });
    SlotGroup::listing_at_most(0, form.sources.len(), &unsigned.collect_vec()).unwrap().len()
}

#[test]
fn a_chain_agrees_with_the_list_of_its_cosets() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let (kinds, factors) = (kinds(rng), rng.u8(1..5));
        let (listed, chained) = (groups(&kinds, 5_040), groups(&kinds, 1));
        for (listed, chained) in listed.iter().zip(&chained) {
            let elements = |group: &SlotGroup| group.elements().into_iter().sorted().collect_vec();
            assert_eq!(elements(listed), elements(chained));
        }
        let term = random_term(rng, &listed, factors);
        assert_scrambling_keeps_the_form(rng, &term, &chained);
        // The chain's form is the term itself, with the right sign.
        for (graph, legs) in Graph::components(&term) {
            let own = label(&graph, &chained, false);
            let (parts, sign) = form(&graph.contraction(&legs, FIRST_DUMMY), &listed);
            assert_eq!(sign == 0, !own.automorphisms.is_empty());
            let again = form(&own.graph.contraction(&legs, FIRST_DUMMY), &listed);
            assert_eq!(again, (parts, if own.negative { -sign } else { sign }));
            assert_eq!(order(&label(&graph, &listed, true)), order(&label(&graph, &chained, true)));
        }
    }
}
