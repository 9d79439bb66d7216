//! The sign of a permutation.

/// Sorts `items` by exchanges, and says whether their number was odd.
pub fn sort_with_parity<T: Ord>(items: &mut [T]) -> bool {
    let mut odd = false;
    for end in 1..items.len() {
        for at in (0..end).rev() {
            if items[at] <= items[at + 1] {
                break;
            }
            items.swap(at, at + 1);
            odd = !odd;
        }
    }
    odd
}
