//! The second Bianchi identity: R_ab[cd;e] = 0, where e is the innermost derivative.

use crate::catalog::CaseId;
use crate::error::Result;
use crate::identities::eliminate;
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
            for pair in [start, start + 2] {
                let (mut relation, mut term) = (Polynomial::default(), contraction.clone());
                for _ in 0..3 {
                    labeller.add(&term, 1, &mut relation)?;
                    term.names.swap(pair, pair + 1);
                    term.names.swap(pair + 1, start + 4);
                }
                relations.push(reducer.reduce(relation)?);
            }
        }
    }
    Ok(eliminate::solve(&relations))
}
