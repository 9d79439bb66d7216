//! The functions that Maple text calls with parentheses.

use crate::vocabulary::is_among;

/// Each Maple name with its Wolfram name.
const FUNCTIONS: &[(&str, &str)] = &[
    ("sqrt", "Sqrt"),
    ("exp", "Exp"),
    ("ln", "Log"),
    ("log", "Log"),
    ("abs", "Abs"),
    ("signum", "Sign"),
    ("factorial", "Factorial"),
    ("GAMMA", "Gamma"),
    ("sin", "Sin"),
    ("cos", "Cos"),
    ("tan", "Tan"),
    ("cot", "Cot"),
    ("sec", "Sec"),
    ("csc", "Csc"),
    ("coth", "Coth"),
    ("sech", "Sech"),
    ("csch", "Csch"),
    ("sinh", "Sinh"),
    ("cosh", "Cosh"),
    ("tanh", "Tanh"),
    ("arcsin", "ArcSin"),
    ("arccos", "ArcCos"),
    ("arctan", "ArcTan"),
    ("arcsinh", "ArcSinh"),
    ("arccosh", "ArcCosh"),
    ("arctanh", "ArcTanh"),
    ("Scalar", "Scalar"),
    ("RiemannSimplify", "RiemannSimplify"),
    ("InvSimplify", "InvSimplify"),
    ("RiemannToInv", "RiemannToInv"),
    ("InvToRiemann", "InvToRiemann"),
    ("RiemannToRicci", "RiemannToRicci"),
    ("RiemannToPerm", "RiemannToPerm"),
    ("PermToRiemann", "PermToRiemann"),
    ("PermToInv", "PermToInv"),
    ("InvToPerm", "InvToPerm"),
    ("RicciToRiemann", "RicciToRiemann"),
    ("WeylToRiemann", "WeylToRiemann"),
    ("RiemannToWeyl", "RiemannToWeyl"),
    ("MaxIndex", "MaxIndex"),
    ("MaxDualIndex", "MaxDualIndex"),
    ("Canonical", "Canonical"),
    ("AbsorbMetric", "AbsorbMetric"),
    ("with", "Needs"),
    ("Simplify", "Simplify"),
    ("simplify", "Simplify"),
    ("combine", "Simplify"),
    ("expand", "Expand"),
    ("Expand", "Expand"),
    ("factor", "Factor"),
    ("normal", "Together"),
];

/// Whether `name` is a function of numbers, as `sin` is and `simplify` is not.
pub fn is_elementary(name: &str) -> bool {
    FUNCTIONS.iter().take_while(|names| names.0 != "Scalar").any(|names| names.0 == name)
}

pub fn to_wolfram(maple: &str) -> Option<&'static str> {
    FUNCTIONS.iter().find(|names| names.0 == maple).map(|names| names.1)
}

pub fn from_wolfram(wolfram: &str) -> Option<&'static str> {
    FUNCTIONS.iter().find(|names| names.1 == wolfram).map(|names| names.0)
}

/// Where a keyword of Maple stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    /// It opens a block of statements.
    Block,
    /// It starts any other statement.
    Opening,
    /// It stands between two operands.
    Joining,
    /// It ends or continues a statement, and is read as a name.
    Other,
}

const KEYWORDS: [(Keyword, &str); 4] = [
    (Keyword::Block, "do for if module proc try while"),
    (Keyword::Opening, "elif else from local not read return"),
    (Keyword::Joining, "and assuming implies intersect minus mod or then union xor"),
    (
        Keyword::Other,
        "break by catch description done end error export fi finally global in next od option \
        options quit save stop subset to until use uses",
    ),
];

pub fn keyword(word: &str) -> Option<Keyword> {
    if word.len() < 2 || !word.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return None;
    }
    KEYWORDS.iter().find(|(_, words)| is_among(words, word)).map(|&(keyword, _)| keyword)
}
