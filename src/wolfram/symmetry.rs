//! xPerm's groups of slot symmetries, and the kinds of tensor that a user may name.

use itertools::Itertools;

use crate::declaration::{Kind, SlotSymmetry};
use crate::expr::{Expr, Symbol};
use crate::parity::sort_with_parity;

/// Reads a signed permutation of `labels` slots that hold labels, and then `rank` that hold indices.
///
/// `None` if it moves a label or is not in cycles. Leaving a symmetry out is never wrong.
pub fn read(permutation: &Expr, labels: usize, rank: usize) -> Option<SlotSymmetry> {
    let (negative, permutation) = match permutation.args_of(Symbol::TIMES) {
        Some([sign, permutation]) if sign.as_integer() == Some(-1) => (true, permutation),
        _ => (false, permutation),
    };
    let slot = |number: &Expr| {
        let slot = usize::try_from(number.as_integer()?).ok()?.checked_sub(labels + 1)?;
        u8::try_from(slot).ok().filter(|_| slot < rank)
    };
    let mut images = (0..u8::try_from(rank).ok()?).collect_vec();
    for cycle in permutation.args_of(Symbol::CYCLES)? {
        let cycle: Vec<_> = cycle.args_of(Symbol::LIST)?.iter().map(slot).collect::<Option<_>>()?;
        for (&from, &to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            images[usize::from(from)] = to;
        }
    }
    images.iter().all_unique().then_some(SlotSymmetry { images, negative })
}

/// Whether every tensor of this kind has the symmetry.
pub fn implies(kind: &Kind, symmetry: &SlotSymmetry) -> bool {
    let SlotSymmetry { images, negative } = symmetry;
    match (kind, images.as_slice()) {
        (Kind::Symmetric | Kind::TraceFree, _) => !negative,
        (Kind::Antisymmetric | Kind::Closed, _) => {
            *negative == sort_with_parity(&mut images.clone())
        }
        (Kind::Riemann, &[a, b, c, d]) => a / 2 == b / 2 && *negative == ((a > b) != (c > d)),
        (Kind::Riemann, _) => false,
        (Kind::Young(young), _) => young.implies(symmetry),
        (Kind::Generated(generators), _) => generators.contains(symmetry),
    }
}
