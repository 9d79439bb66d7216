//! The paper's Maple notation: its names in place of those of `g` and `CD`, and no `Scalar`.

use super::linear;
use super::scalars::{self, PowerStyle};
use super::tensor::Slotted;
use crate::expr::{Expr, Symbol};
use crate::vocabulary::{Role, Vocabulary};

pub fn render(expr: &Expr, vocabulary: &Vocabulary) -> String {
    // Beside the paper's names, another derivative's curvature would read back as foreign.
    let is_usual = vocabulary.roles(Symbol::CD).next().is_some();
    let renamed = if is_usual { with_paper_names(expr, vocabulary) } else { expr.clone() };
    // Maple spreads an integer power over a product, which would tear a contraction apart.
    linear::render(&scalars::unwrap(&renamed, vocabulary, PowerStyle::Repeat), true)
}

fn with_paper_names(expr: &Expr, vocabulary: &Vocabulary) -> Expr {
    if let Some(tensor @ Slotted { role: Some(role), .. }) = Slotted::of(expr, vocabulary) {
        let papers = match role {
            Role::Riemann | Role::Ricci | Role::RicciScalar => Symbol::letter(b'R'),
            Role::Weyl => Symbol::letter(b'C'),
            Role::Metric => Symbol::letter(b'g'),
            Role::Epsilon => Symbol::new("epsilon"),
            _ => tensor.head,
        };
        let is_usual = tensor.head == Vocabulary::usual_head(role)
            || Vocabulary::is_papers(tensor.head)
            || tensor.head.name() == "delta";
        let is_free = vocabulary.roles(papers).any(|known| known == role);
        let head = if is_usual && is_free { papers } else { tensor.head };
        return tensor.with(head, tensor.indices.iter().copied());
    }
    expr.map_args(|arg| with_paper_names(arg, vocabulary))
}
