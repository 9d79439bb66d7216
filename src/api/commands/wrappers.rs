//! The functions of xAct and Wolfram that change only the form of their first argument.

use crate::expr::{Expr, Symbol};

const WRAPPERS: &str = "ToCanonical ContractMetric Simplification NoScalar PutScalar BreakScalars \
    ScreenDollarIndices ReplaceDummies SameDummies SortCovDs CommuteCovDs SortCovDsToBox \
    SortCovDsToDiv SymmetrizeCovDs ExpandSymCovDs ExpandGdelta ContractCurvature CollectTensors \
    CollectConstants WeylToRiemann RicciToEinstein EinsteinToRicci RicciToTFRicci TFRicciToRicci \
    RicciToSchouten SchoutenToRicci KretschmannToRiemann RiemannToRiemannDown RiemannDownToRiemann \
    ToRicci Simplify FullSimplify Expand ExpandAll Factor Together Collect Evaluate InputForm \
    Canonical AbsorbMetric";

/// These take their settings first, as in `FullSimplification[][x]`.
const CURRIED: [&str; 3] = ["FullSimplification", "RiemannSimplification", "SeparateMetric"];

pub fn is_wrapper(name: Symbol) -> bool {
    let name = name.name();
    name.len() > 5 && WRAPPERS.split(' ').chain(CURRIED).any(|wrapper| wrapper == name)
}

/// What the wrapper at the top of `expr` holds.
pub fn operand(expr: &Expr) -> Option<Expr> {
    let (head, args) = expr.parts()?;
    let is_wrapped = match head.parts() {
        Some((curried, _)) => CURRIED.contains(&curried.as_symbol()?.name()),
        None => is_wrapper(head.as_symbol()?),
    };
    args.first().filter(|_| is_wrapped).cloned()
}

/// `expr` without the wrappers at its top.
pub fn unwrapped(expr: &Expr) -> Expr {
    std::iter::successors(operand(expr), operand).last().unwrap_or_else(|| expr.clone())
}
