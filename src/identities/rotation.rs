//! The identities that say a factor vanishes when some slots are antisymmetrised. It is already
//! antisymmetric in all of them but one, so the signed sum over their rotations is enough.

use std::ops::Range;

/// R_a[bcd] = 0.
pub const CYCLIC: Range<usize> = 1..4;

/// R_ab[cd;e] = 0, where e is the innermost derivative.
pub const BIANCHI: Range<usize> = 2..5;

/// Each rotation of the indices in `slots`, with its sign.
pub fn terms<T, W: AsMut<[T]> + Clone>(
    mut word: W,
    slots: Range<usize>,
) -> impl Iterator<Item = (W, i64)> {
    (0..slots.len()).map(move |turn| {
        let term = word.clone();
        word.as_mut()[slots.clone()].rotate_left(1);
        (term, if ((slots.len() - 1) * turn).is_multiple_of(2) { 1 } else { -1 })
    })
}
