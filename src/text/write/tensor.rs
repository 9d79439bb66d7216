//! Tensors of any rank, told from calls of functions.

use crate::declaration::Meaning;
use crate::expr::{Expr, Index, Symbol};
use crate::vocabulary::{Role, Vocabulary};

/// A call whose arguments are indices, after any labels such as xPert's `LI[1]`.
pub struct Slotted<'a> {
    pub head: Symbol,
    pub labels: &'a [Expr],
    pub indices: Vec<Index>,
    pub role: Option<Role>,
    /// Whether its name or its labels show that it is a tensor.
    pub is_known: bool,
}

impl<'a> Slotted<'a> {
    pub fn of(expr: &'a Expr, vocabulary: &Vocabulary) -> Option<Self> {
        let (head, labels, indices) = match expr {
            Expr::Indexed(tensor) => (tensor.head, &[][..], tensor.indices().to_vec()),
            Expr::Call(call) => {
                let head = call.head.as_symbol().filter(|head| !head.is_structural())?;
                let count = call.args.iter().take_while(|arg| arg.labels().is_some()).count();
                let (labels, indices) = call.args.split_at(count);
                (head, labels, indices.iter().map(Expr::as_index).collect::<Option<_>>()?)
            }
            _ => return None,
        };
        let role = vocabulary.role(head, indices.len());
        let role = role.or(vocabulary.roles(head).find(|&role| role == Role::Epsilon));
        let role = role.filter(|_| labels.is_empty());
        let is_known = role.is_some()
            || !labels.is_empty()
            || vocabulary.shown.tensors.contains(&head)
            || matches!(vocabulary.meaning(head), Some(Meaning::Tensor { .. }));
        // `Gamma[a,-b,-c]` is not Euler's function.
        let is_function = !is_known
            && vocabulary.is_function(head)
            && (indices.len() < 3 || vocabulary.meaning(head).is_some());
        (!is_function).then_some(Self { head, labels, indices, role, is_known })
    }

    /// The same tensor under another name or with other indices.
    pub fn with(&self, head: Symbol, indices: impl IntoIterator<Item = Index>) -> Expr {
        let indices = indices.into_iter().map(Expr::from);
        Expr::call(head, self.labels.iter().cloned().chain(indices).collect())
    }
}

/// The orders and the function of `Derivative[1,0][f]`.
pub fn differentiated(head: &Expr) -> Option<(Vec<Expr>, &Expr)> {
    let Expr::Call(call) = head else { return None };
    let (operator, orders) = call.head.parts()?;
    let [function] = &call.args[..] else { return None };
    (operator.as_symbol()? == Symbol::DERIVATIVE).then(|| (orders.into_owned(), function))
}
