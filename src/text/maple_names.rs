//! The functions that Maple text calls with parentheses.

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
];

pub fn to_wolfram(maple: &str) -> Option<&'static str> {
    FUNCTIONS.iter().find(|names| names.0 == maple).map(|names| names.1)
}

pub fn from_wolfram(wolfram: &str) -> Option<&'static str> {
    FUNCTIONS.iter().find(|names| names.1 == wolfram).map(|names| names.0)
}
