//! Writes `RInv`, `DualRInv` and `RPerm`.

use crate::canonical::Contraction;
use crate::catalog::{Case, Label};
use crate::expr::{Expr, Symbol};
use crate::tensor::Context;

fn integers(values: impl IntoIterator<Item = impl Into<i64>>) -> Expr {
    Expr::list(values.into_iter().map(|value| value.into().into()).collect())
}

fn call_label(context: &Context, head: Symbol, args: Vec<Expr>) -> Expr {
    match context.style.labels_name_metric {
        true => Expr::call(Expr::call(head, vec![context.style.metric.into()]), args),
        false => Expr::call(head, args),
    }
}

pub fn write_label(context: &Context, label: Label) -> Expr {
    let case = label.case.case();
    let shape = match case.is_algebraic() && !context.style.long_cases {
        true => (case.degree() as i64).into(),
        false => integers(case.derivatives().iter().copied()),
    };
    let head = if case.is_dual() { Symbol::DUAL_RINV } else { Symbol::RINV };
    call_label(context, head, vec![shape, (i64::from(label.position) + 1).into()])
}

pub fn write_permutation(context: &Context, contraction: &Contraction) -> Expr {
    let case = Case::of(&contraction.factors);
    let list = contraction.list();
    let (mut seen, mut cycles) = (vec![false; list.len()], Vec::new());
    for start in 0..list.len() {
        let (mut cycle, mut slot) = (Vec::new(), start);
        while !std::mem::replace(&mut seen[slot], true) {
            cycle.push(slot as i64 + 1);
            slot = list[slot].into();
        }
        cycles.extend((cycle.len() > 1).then(|| integers(cycle)));
    }
    let shape =
        vec![integers(case.derivatives().iter().copied()), i64::from(case.is_dual()).into()];
    call_label(
        context,
        Symbol::RPERM,
        vec![Expr::list(shape), Expr::call(Symbol::CYCLES, vec![Expr::list(cycles)])],
    )
}
