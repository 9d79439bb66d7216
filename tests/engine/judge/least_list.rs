//! The canonical form from its definition: try the orders of the factors and of their slots.

use itertools::Itertools;

use crate::monomial::Monomial;

#[derive(Clone)]
struct Attempt {
    unused: Vec<usize>,
    names: Vec<usize>,
    sign: i32,
}

/// Indices a, -a, b, -b, ... as 1, 2, 3, 4, ...
fn list(names: &[usize]) -> Vec<usize> {
    let order = names.iter().unique().collect_vec();
    let entry = |(slot, name)| {
        2 * order.iter().position(|&known| known == name).unwrap()
            + 1
            + usize::from(names[..slot].contains(name))
    };
    names.iter().enumerate().map(entry).collect()
}

/// The least list and its sign, which is 0 if both occur. An `exhaustive` search tries the whole
/// group; the other drops a choice once it is behind.
pub fn least_list(monomial: &Monomial, exhaustive: bool) -> (Vec<usize>, i32) {
    let factors = &monomial.0;
    let class = |at: usize| {
        let (head, rank, names) = &factors[at];
        (*head == "epsilong", names.len(), *head, *rank)
    };
    let mut attempts =
        vec![Attempt { unused: (0..factors.len()).collect(), names: Vec::new(), sign: 1 }];
    for wanted in (0..factors.len()).map(class).sorted() {
        let rank = wanted.3;
        let orders = (0..rank)
            .permutations(rank)
            .filter(|order| wanted.0 || rank < 4 || order[0] / 2 == order[1] / 2)
            .collect_vec();
        let mut longer = Vec::new();
        for attempt in &attempts {
            for (&at, order) in
                attempt.unused.iter().filter(|&&at| class(at) == wanted).cartesian_product(&orders)
            {
                let (mut next, names) = (attempt.clone(), &factors[at].2);
                next.unused.retain(|&other| other != at);
                next.names.extend(
                    order.iter().map(|&slot| names[slot]).chain(names[rank..].iter().copied()),
                );
                next.sign *= order
                    .iter()
                    .array_combinations()
                    .map(|[a, b]| if rank == 4 { b.cmp(a) as i32 } else { 1 })
                    .product::<i32>();
                longer.push(next);
            }
        }
        attempts =
            if exhaustive { longer } else { longer.into_iter().min_set_by_key(|a| list(&a.names)) };
    }
    let least = attempts.into_iter().min_set_by_key(|attempt| list(&attempt.names));
    (list(&least[0].names), least.iter().map(|attempt| attempt.sign).all_equal_value().unwrap_or(0))
}
