//! A listed basis is independent, is in normal form, and spans every tensor of its kind.

use std::collections::BTreeSet;

use invar::unstable::{Expr, parse};
use invar::{Listing, Modulo, Options};
use itertools::Itertools;

use crate::judge::{Field, Spacetime, rank};
use crate::monomial::Monomial;
use crate::trial::{FIELDS, OUTPUTS, Trial, answer, declared, seeds};

fn basis(listing: Listing, fields: &[Field], options: &Options) -> Vec<String> {
    let written =
        |field: &Field| format!("{}[{}]", field.head, ["a", "b", "c", "d"][..field.rank].join(","));
    let with = fields.iter().map(written).chain(["1".into()]).join(" ");
    let listed = invar::basis_of_order(&listing.with(declared(&with)), options).unwrap();
    assert_eq!(listed.notices, []);
    listed.expressions.iter().map(ToString::to_string).collect()
}

/// The different products of tensors in a sum.
fn products(sum: &str) -> BTreeSet<String> {
    fn parts(expr: &Expr, name: &str) -> Vec<Expr> {
        match expr.parts() {
            Some((head, args)) if head.to_string() == name => args.to_vec(),
            _ => vec![expr.clone()],
        }
    }
    let product = |term: &Expr| {
        let factors = parts(term, "Times").into_iter().map(|factor| factor.to_string());
        factors.filter(|factor| factor.contains('[')).join(" ")
    };
    parts(&parse(sum).unwrap(), "Plus").iter().map(product).filter(|own| !own.is_empty()).collect()
}

#[test]
fn a_basis_is_independent_and_spans_a_long_random_sum() {
    let mut members_seen = 0;
    for seed in seeds(200) {
        let mut trial = Trial::new(seed, &[3, 2, 4, 3, 0]);
        let (order, free) = (trial.rng.usize(..=4), trial.rng.usize(..=3));
        let (fields, dimension) = (trial.fields(&FIELDS, 3), trial.conventions.dimension);
        let dual = !trial.is_symbolic && trial.rng.usize(..3) == 0;
        let ranks = fields.iter().map(|field| field.rank).sum::<usize>();
        let slots = ranks + order + free + if dual { dimension } else { 0 };
        if slots > 8 || slots % 2 == 1 || fields.is_empty() && order < 2 {
            continue;
        }
        let output = trial.choose(&OUTPUTS);
        let options = trial.options.clone().output(output);
        let members = basis(Listing::order(order).free(free).dual(dual), &fields, &options);
        let heads = fields.iter().map(|field| field.head).join(" ");
        let case = format!("order {order}, {free} free, {heads}, dual {dual}, {output:?}, {trial}");
        for member in &members {
            let own = answer(member, &options).0;
            assert_eq!(products(&own).len(), 1, "{member} became {own}, {case}");
            assert_eq!(answer(&format!("{own} - ({member})"), &options).0, "0", "{case}");
        }

        let term = |count: usize| {
            let mut factors = trial.factors(order, &fields);
            factors.extend(dual.then_some(("epsilong", dimension, 0)));
            factors.extend(vec![("g", 2, 0); trial.rng.usize(..=free / 2)]);
            let slots: usize = factors.iter().map(|(_, rank, more)| rank + more).sum();
            (slots >= free)
                .then(|| format!("{count} {}", Monomial::open(&factors, free, &mut trial.rng)))
        };
        let sum = (1..=60 + 3 * members.len()).filter_map(term).join(" + ");
        let result = answer(&format!("{sum} + 0"), &options).0;
        assert!(products(&result).len() <= members.len(), "{result}, {case}");

        // A symbolic dimension has more members than any one that the judge can afford.
        let points = members.len().div_ceil([1, 2, 3, 4][free]) + 1;
        if !trial.is_symbolic && points <= 25 {
            let spacetime = |point| {
                Spacetime::new(trial.conventions, order.max(1) - 1, point as u64)
                    .with_fields(&FIELDS)
            };
            let spacetimes = (0..points).map(spacetime).collect_vec();
            let row = |member: &String| {
                let member = trial.unlabelled(member);
                spacetimes.iter().flat_map(|own| own.components(&member)).collect()
            };
            assert_eq!(rank(members.iter().map(row).collect()), members.len(), "{case}");
            members_seen += members.len();
        }
    }
    assert!(members_seen > 100, "{members_seen}");
}

#[test]
fn independent_couplings_have_independent_variations() {
    let [phi, _, vector, ..] = FIELDS;
    let closed = FIELDS[14];
    for (dimension, order, fields) in [
        (2, 4, vec![]),
        (3, 6, vec![]),
        (4, 4, vec![]),
        (3, 4, vec![phi; 2]),
        (3, 4, vec![phi; 3]),
        (3, 2, vec![vector; 2]),
        (4, 2, vec![closed; 2]),
    ] {
        let trial = Trial::new(order as u64, &[dimension]);
        let options = trial.options.clone().modulo(Modulo::Topological);
        let members = basis(Listing::order(order), &fields, &options);
        let varied = |point| {
            let derivatives = order - 2 + usize::from(!fields.is_empty());
            Spacetime::new(trial.conventions, derivatives, point)
                .with_fields(&FIELDS)
                .varied("g", 2)
        };
        let spacetimes = (0..members.len() as u64).map(varied).collect_vec();
        let row =
            |member: &String| spacetimes.iter().map(|own| own.change_of_action(member)).collect();
        assert!(!members.is_empty());
        assert_eq!(rank(members.iter().map(row).collect()), members.len(), "{members:?}");
        for member in &members {
            assert_eq!(products(&answer(member, &options).0), products(member));
        }
    }
}
