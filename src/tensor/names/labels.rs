//! `RInv`, `DualRInv` and `RPerm`: invariants by name.

use itertools::Itertools;

use crate::canonical::{Contraction, Tensor};
use crate::catalog::{Case, CaseId, LABELLED, Label};
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::store::Store;

/// Reads `RInv` or `RInv[g]`, and the like.
pub fn head(expr: &Expr) -> Option<(Symbol, Option<Symbol>)> {
    let (head, metric) = match expr {
        Expr::Symbol(head) => (*head, None),
        Expr::Indexed(tagged) => match tagged.indices() {
            [metric] if !metric.is_lower() => (tagged.head, Some(metric.symbol())),
            _ => return None,
        },
        _ => return None,
    };
    head.is_label().then_some((head, metric))
}

pub enum Named {
    Label(Label),
    Permutation(Contraction),
}

impl Named {
    pub fn is_dual(&self) -> bool {
        match self {
            Named::Label(label) => label.case.case().is_dual(),
            Named::Permutation(contraction) => contraction.count(Tensor::Epsilon) > 0,
        }
    }
}

fn refusal(message: String) -> Error {
    Error::new(ErrorKind::Label, message)
}

fn natural(expr: &Expr) -> Option<usize> {
    expr.as_integer()?.try_into().ok()
}

fn naturals(list: &Expr) -> Option<Vec<usize>> {
    list.args_of(Symbol::LIST)?.iter().map(natural).collect()
}

fn case(expr: &Expr, dual: bool) -> Result<Case> {
    match (natural(expr), naturals(expr)) {
        (Some(degree), _) => Case::algebraic(degree, dual),
        (_, Some(derivatives)) => Case::new(&derivatives, dual),
        _ => Err(refusal(
            "a case is a degree, such as 3, or derivative counts, such as {0,2}".into(),
        )),
    }
}

/// The id of a case, or a refusal if it has no labels.
pub fn labelled(case: &Case) -> Result<CaseId> {
    CaseId::of(case).ok_or_else(|| {
        let dual = usize::from(case.is_dual());
        let (degree, order) = (LABELLED.degree[dual], LABELLED.order[dual]);
        refusal(format!("{case} is out of range: it has no labels")).with_help(format!(
            "labels go to degree {degree}, and to order {order} with derivatives; past that, write tensors"
        ))
    })
}

/// Reads `head[args]`, and whether it is negated. `None` if a number is still a symbol.
pub fn read(head: Symbol, args: &[Expr], store: &Store) -> Result<Option<(Named, bool)>> {
    match args {
        _ if args.iter().any(|arg| arg.as_symbol().is_some()) => Ok(None),
        [shape, permutation] if head == Symbol::RPERM => {
            read_permutation(shape, permutation).map(Some)
        }
        [given, Expr::Number(number)] => {
            let id = labelled(&case(given, head == Symbol::DUAL_RINV)?)?;
            let count = store.catalog(id)?.len();
            let position = number.to_i64().filter(|number| (1..=count as i64).contains(number));
            let position = position.ok_or_else(|| {
                refusal(format!(
                    "label {number} is out of range: {} has labels 1 to {count}",
                    id.case()
                ))
            })?;
            Ok(Some((Named::Label(Label { case: id, position: position as u32 - 1 }), false)))
        }
        _ => Err(refusal(format!("`{head}` takes a case and a label")).with_help(
            "write RInv[3,2], RInv[{0,2},3] or RPerm[{{0,0},0},Cycles[{{2,3},{4,5},{6,7}}]]",
        )),
    }
}

fn read_permutation(shape: &Expr, given: &Expr) -> Result<(Named, bool)> {
    let case = match shape.args_of(Symbol::LIST) {
        Some([derivatives, epsilons]) if matches!(natural(epsilons), Some(0 | 1)) => {
            case(derivatives, natural(epsilons) == Some(1))?
        }
        _ => {
            return Err(refusal(
                "`RPerm` starts with a case and 0 or 1 epsilons, as in {{0,0},0}".into(),
            ));
        }
    };
    let (given, negated) = match given.args_of(Symbol::TIMES) {
        Some([sign, permutation]) if sign.as_integer() == Some(-1) => (permutation, true),
        _ => (given, false),
    };
    let slots = case.slots();
    let images = naturals(given).or_else(|| images_of_cycles(given, slots));
    let images = images.filter(|images| images.iter().copied().sorted().eq(1..=slots));
    let images = images
        .ok_or_else(|| refusal(format!("`RPerm` of {case} needs a permutation of 1 to {slots}")))?;
    let list = images.iter().map(|&image| image as u16 - 1).collect_vec();
    Ok((Named::Permutation(Contraction::from_list(&case.factors(), &list)), negated))
}

/// Reads `Cycles[{{2,3},{4,5}}]`, or xPerm's `Cycles[{2,3},{4,5}]`.
fn images_of_cycles(expr: &Expr, slots: usize) -> Option<Vec<usize>> {
    let (_, args) = expr.parts().filter(|(head, _)| head.as_symbol() == Some(Symbol::CYCLES))?;
    let all = |cycles: &[Expr]| cycles.iter().map(naturals).collect::<Option<Vec<_>>>();
    let cycles =
        all(&args).or_else(|| all(args.iter().exactly_one().ok()?.args_of(Symbol::LIST)?))?;
    let mut images = (1..=slots).collect_vec();
    for (&from, &to) in cycles.iter().flat_map(|cycle| cycle.iter().circular_tuple_windows()) {
        *images.get_mut(from.checked_sub(1)?)? = to;
    }
    cycles.iter().flatten().all_unique().then_some(images)
}
