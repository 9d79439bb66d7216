//! The heads that act on the form of an expression, and are no functions of its value.

use super::is_wolfram_function;
use crate::expr::{Expr, HeadClass, Symbol};

/// The functions of xAct and Wolfram that change only the form of their first argument.
const WRAPPERS: &str = "ToCanonical ContractMetric Simplification NoScalar PutScalar BreakScalars \
    ScreenDollarIndices ReplaceDummies SameDummies SortCovDs CommuteCovDs SortCovDsToBox \
    SortCovDsToDiv SymmetrizeCovDs ExpandSymCovDs ExpandGdelta ContractCurvature CollectTensors \
    CollectConstants WeylToRiemann RicciToEinstein EinsteinToRicci RicciToTFRicci TFRicciToRicci \
    RicciToSchouten SchoutenToRicci KretschmannToRiemann RiemannToRiemannDown RiemannDownToRiemann \
    ToRicci Simplify FullSimplify Expand ExpandAll Factor Together Collect Evaluate InputForm \
    Canonical AbsorbMetric Cancel Identity StandardForm TraditionalForm";

/// These take their settings first, as in `FullSimplification[][x]`.
const CURRIED: [&str; 3] = ["FullSimplification", "RiemannSimplification", "SeparateMetric"];

/// A name that has one of these words is a command's.
const COMMAND_WORDS: &str = "apply background canon coeff coefficient collect commute compute \
    contract convert curl dagger deriv derivative diff div divergence eval expand grad \
    gradient laplacian lie linear order pert perturb perturbation project reduce replace simp \
    simplify solve sort subs substitute to trace truncate variation vary";

/// So is one of these, which are Wolfram's or Maple's.
const OTHER_COMMANDS: &str = "Apart Cases Count Denominator Depth Det Do Drop Echo Exponent Export \
    First Flatten Fold For Function Head If Inverse Last Length Map Nest Normal Numerator Outer \
    Part Print Put Rest Save Select Switch Table Take Thread Timing Total Tr Transpose Variables \
    Which While add factor int limit map nops normal op seq series sum taylor";

/// A name that ends in one of these words is a function's.
const FUNCTION_WORDS: &str =
    "coupling density eff energy factor field fun func function lagrangian mass potential";

/// Whether `word` is one of the `words`, which spaces part.
pub fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Whether `head` is a known operator, and no user's symbol of that name.
pub fn is_operator(head: Symbol) -> bool {
    let name = head.name();
    let is_users =
        name.contains('`') && !["System`", "xAct`", "Invar`"].iter().any(|c| name.starts_with(c));
    // A name of one letter has no row.
    let is_listed = matches!(head.class(), Some(HeadClass::Operator | HeadClass::Inert));
    !is_users && (is_listed || head.short_name() == "D")
}

/// `first` and `order` for `FirstOrder`. Empty for the name of a function.
fn words(head: Symbol) -> Vec<String> {
    let name = head.short_name();
    if name.len() < 2 || is_wolfram_function(head) {
        return Vec::new();
    }
    let mut words = vec![String::new()];
    for character in name.chars().filter(char::is_ascii_alphabetic) {
        words.extend(character.is_ascii_uppercase().then(String::new));
        words.last_mut().expect("there is a word").push(character.to_ascii_lowercase());
    }
    if words.last().is_some_and(|last| is_among(FUNCTION_WORDS, last)) { Vec::new() } else { words }
}

/// Whether `head` says what it does, as `FirstOrder`, `linearize` and `Length` do.
pub fn names_a_command(head: Symbol) -> bool {
    let is_verb = |word: &String| {
        is_among(COMMAND_WORDS, word)
            || word.len() > 6 && ["ize", "ise", "ify"].iter().any(|end| word.ends_with(end))
    };
    let name = head.short_name();
    name.len() > 1 && (is_among(OTHER_COMMANDS, name) || words(head).iter().any(is_verb))
}

/// Also true of any name in Wolfram's style, such as `HodgeDual`, but not of `Veff` or
/// `ScalarPotential`.
pub fn sounds_like_a_command(head: Symbol) -> bool {
    let is_capitalised = head.short_name().starts_with(|first: char| first.is_ascii_uppercase());
    names_a_command(head)
        || is_capitalised && words(head).iter().filter(|word| word.len() > 2).count() > 1
}

pub fn is_wrapper(name: Symbol) -> bool {
    let name = name.name();
    name.len() > 5 && (is_among(WRAPPERS, name) || CURRIED.contains(&name))
}

/// What the wrapper at the top of `expr` holds.
pub fn wrapped(expr: &Expr) -> Option<Expr> {
    let (head, args) = expr.parts()?;
    let is_wrapped = match (head.parts(), &args[..]) {
        (Some((curried, _)), _) => CURRIED.contains(&curried.as_symbol()?.name()),
        // `Collect[x, y, f]` applies `f` to each coefficient.
        (None, [_, _, each]) if head.as_symbol()?.name() == "Collect" => {
            is_wrapper(each.as_symbol()?)
        }
        (None, _) => is_wrapper(head.as_symbol()?),
    };
    args.first().filter(|_| is_wrapped).cloned()
}

/// `expr` without the wrappers at its top.
pub fn unwrapped(expr: &Expr) -> Expr {
    std::iter::successors(wrapped(expr), wrapped).last().unwrap_or_else(|| expr.clone())
}
