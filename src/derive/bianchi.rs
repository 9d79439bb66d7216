//! The second Bianchi identity: R_ab[cd;e] = 0, where e is the innermost derivative.

use crate::catalog::CaseId;
use crate::error::Result;
use crate::identities::eliminate;
use crate::identities::rotation::{self, BIANCHI};
use crate::monitor::Monitor;
use crate::polynomial::Polynomial;
use crate::reduce::Reducer;
use crate::settings::Level;
use crate::store::{Equation, Labeller, Store};

pub fn derive(case: CaseId, store: &Store, monitor: &dyn Monitor) -> Result<Vec<Equation>> {
    if case.case().is_algebraic() {
        return Ok(Vec::new());
    }
    let mut labeller = Labeller::new(store);
    let reducer = Reducer::new(store, Level::Cyclic, None, monitor);
    let mut relations = Vec::new();
    for invariant in reducer.at(Level::Permutation).independent(case.case())? {
        let contraction = store.contraction(&invariant)?;
        for factor in
            (0..contraction.factors.len()).filter(|&f| contraction.factors[f].derivatives > 0)
        {
            let start = contraction.start(factor);
            // With either pair of the tensor last.
            for turn in [2, 0] {
                let (mut relation, mut term) = (Polynomial::default(), contraction.clone());
                term.names[start..start + 4].rotate_left(turn);
                let slots = start + BIANCHI.start..start + BIANCHI.end;
                for (names, sign) in rotation::terms(term.names.clone(), slots) {
                    term.names = names;
                    labeller.add(&term, sign, &mut relation)?;
                }
                relations.push(reducer.reduce(relation)?);
            }
        }
    }
    Ok(eliminate::solve(&relations))
}
