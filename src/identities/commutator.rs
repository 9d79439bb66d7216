//! Commuting derivatives: w_c;ba - w_c;ab = R_abc^e w_e, with a term for each index of w.

use crate::canonical::{Contraction, Tensor};

/// The terms by which `contraction` exceeds itself with slot `inner` of a factor, a derivative,
/// exchanged with the next.
pub fn commutator(contraction: &Contraction, factor: usize, inner: usize) -> Vec<Contraction> {
    let (fresh, tensor) = (contraction.fresh_name(), contraction.factors[factor].tensor);
    let mut others = contraction.clone();
    let names = others.remove(factor);
    let on_slot = |slot: usize| {
        let (mut term, mut operand) = (Contraction::default(), names[..inner].to_vec());
        term.push(Tensor::Riemann, &[names[inner + 1], names[inner], names[slot], fresh]);
        operand[slot] = fresh;
        term.push(tensor, &operand);
        term
    };
    let mut terms: Vec<_> = (0..inner).map(on_slot).collect();
    for &outer in &names[inner + 2..] {
        terms = terms.iter().flat_map(|term| term.derivative(outer)).collect();
    }
    terms.iter_mut().for_each(|term| term.append(&others));
    terms
}
