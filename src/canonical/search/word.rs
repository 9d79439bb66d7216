//! The least *word*, or stretch of the list, that one factor can contribute.

use super::ties::{NEW, TRACE};
use crate::canonical::wiring::Wiring;

const TAG_BITS: u32 = 14;

/// A factor with its slots in one of the orders that its symmetries allow.
#[derive(Clone, Copy)]
pub struct Placement {
    pub factor: u16,
    pub order: [u8; 4],
    pub negative: bool,
}

impl Placement {
    pub fn with_pairs_exchanged(mut self) -> Self {
        let [a, b, c, d] = self.order;
        self.order = [c, d, a, b];
        self
    }
}

fn pack(low: u16, high: u16) -> u64 {
    u64::from(low) << TAG_BITS | u64::from(high)
}

/// A number that sorts as the factor's least word does, the placement that gives it, and whether
/// exchanging the pairs gives it too.
#[inline]
pub fn least(tags: &[u16], wiring: &Wiring, factor: u16) -> (u64, Placement, bool) {
    let tensor = wiring.factors[usize::from(factor)].tensor;
    let start = usize::from(wiring.start[usize::from(factor)]);
    let [a, b, c, d] = match tags[start..start + tensor.rank()] {
        [a, b, c, d] => [a, b, c, d],
        [a, b] => [a, b, NEW, NEW],
        _ => [NEW; 4],
    };
    let (flip_left, flip_right) = (u8::from(a > b), u8::from(c > d));
    let mut pairs = [(a.min(b), a.max(b)), (c.min(d), c.max(d))];
    let mut placement = Placement {
        factor,
        order: [flip_left, flip_left ^ 1, 2 + flip_right, 3 - flip_right],
        negative: tensor.rank() == 4 && flip_left != flip_right,
    };
    let (left, right) = (pack(pairs[0].0, pairs[0].1), pack(pairs[1].0, pairs[1].1));
    if right < left {
        pairs.swap(0, 1);
        placement = placement.with_pairs_exchanged();
    }
    // In the first pair a trace opens an index, like any slot that is new.
    let opened = |tag: u16| if tag >= TRACE { NEW } else { tag };
    let first = match pairs[0] {
        // Only a tensor of rank 2 can close that index within the pair.
        (TRACE, TRACE) => pack(NEW, TRACE),
        (low, high) => pack(opened(low), opened(high)),
    };
    let word = (first << (2 * TAG_BITS) | left.max(right)) << 8 | u64::from(tensor.code());
    (word, placement, left == right && tensor.rank() == 4)
}

/// The placement of a totally antisymmetric factor with these tags.
pub fn sorted(tags: &[u16], factor: u16) -> Placement {
    let mut placement = Placement { factor, order: [0, 1, 2, 3], negative: false };
    for at in [0, 1, 2, 0, 1, 0] {
        let order = &mut placement.order;
        if tags[usize::from(order[at])] > tags[usize::from(order[at + 1])] {
            order.swap(at, at + 1);
            placement.negative ^= true;
        }
    }
    placement
}
