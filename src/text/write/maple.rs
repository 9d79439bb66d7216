//! The paper's Maple notation: its names for the tensors, and no `Scalar`.

use super::linear::MapleSyntax;
use super::scalars::{self, PowerStyle};
use crate::expr::{Expr, Indexed, Symbol};
use crate::limits::with_stack;
use crate::vocabulary::{Role, Vocabulary};

pub fn render(expr: &Expr, vocabulary: &Vocabulary) -> String {
    let renamed = with_paper_names(expr, vocabulary);
    // Maple spreads an integer power over a product, which would tear a contraction apart.
    MapleSyntax(&scalars::unwrap(&renamed, &Vocabulary::default(), PowerStyle::Repeat)).to_string()
}

fn with_paper_names(expr: &Expr, vocabulary: &Vocabulary) -> Expr {
    match expr {
        Expr::Indexed(tensor) => {
            let head = match vocabulary.role(tensor.head, tensor.indices().len()) {
                Some(Role::Riemann | Role::Ricci | Role::RicciScalar) => Symbol::letter(b'R'),
                Some(Role::Weyl) => Symbol::letter(b'C'),
                Some(Role::Metric) => Symbol::letter(b'g'),
                Some(Role::Epsilon) => Symbol::new("epsilon"),
                _ => tensor.head,
            };
            Expr::Indexed(Indexed::new(head, tensor.indices(), tensor.at).unwrap_or(*tensor))
        }
        Expr::Call(call) => with_stack(|| {
            let args = call.args.iter().map(|arg| with_paper_names(arg, vocabulary)).collect();
            Expr::call(call.head.clone(), args)
        }),
        _ => expr.clone(),
    }
}
