//! The letters that have a meaning in print. The LaTeX writer underlines a name to take it away.

use unicode_normalization::UnicodeNormalization;

use super::characters;
use crate::expr::Symbol;
use crate::vocabulary::Role;

/// `phi` for `ϕ`.
pub fn spelt_name(letter: Symbol) -> Option<Symbol> {
    let command = characters::tex(letter.name().parse().ok()?)?;
    (!command.contains('{')).then(|| Symbol::new(&command[1..]))
}

/// The geometric object that `name` stands for with `rank` indices.
pub fn role(name: &str, rank: usize) -> Option<Role> {
    Some(match (name, rank) {
        ("R" | "ℛ" | "Riem" | "Rm" | "Riemann", 4) => Role::Riemann,
        ("R" | "ℛ" | "Ric" | "Ricci", 2) => Role::Ricci,
        ("R" | "ℛ", 0) => Role::RicciScalar,
        ("C" | "W" | "Weyl", 4) => Role::Weyl,
        ("S", 2) => Role::TraceFreeRicci,
        ("G", 2) => Role::Einstein,
        ("P", 2) => Role::Schouten,
        ("K", 0) => Role::Kretschmann,
        ("g" | "δ" | "delta", 2) => Role::Metric,
        ("ϵ" | "ε" | "epsilon", 2..) => Role::Epsilon,
        _ => return None,
    })
}

/// Whether `name` is a scalar field even where nothing differentiates it.
pub fn is_usual_field(name: &str) -> bool {
    matches!(name, "ϕ" | "φ" | "Φ" | "ψ" | "Ψ" | "phi" | "varphi" | "Phi" | "psi" | "Psi")
}

/// Whether `name` is so rarely a field that a derivative may pass over it with no notice.
pub fn is_usual_constant(name: &str) -> bool {
    let stem = name.split(|c: char| c == '_' || c.is_ascii_digit()).next().unwrap_or(name);
    let names = [
        "Λ",
        "κ",
        "α",
        "β",
        "ξ",
        "G",
        "m",
        "M",
        "ℓ",
        "c",
        "d",
        "D",
        "Lambda",
        "kappa",
        "alpha",
        "beta",
        "xi",
        "αPrime",
        "alphaPrime",
    ];
    // `G_4` and `G_X` are functions in Horndeski's theory.
    names.contains(&stem) && (stem != "G" || matches!(name, "G" | "G_N"))
}

/// If the letter is a usual coordinate, the letters beside which it is an index like any other.
pub fn neighbours_of_coordinate(name: &str) -> Option<&'static str> {
    Some(match name {
        "t" => "s u",
        "r" => "p q s",
        "x" | "y" | "z" => "w",
        "θ" => "ζ η ι",
        "ϕ" | "φ" => "χ ψ ω",
        _ => return None,
    })
}

pub fn is_coordinate(name: &str) -> bool {
    neighbours_of_coordinate(name).is_some()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Alphabet {
    Latin,
    Capital,
    Greek,
    /// With the bar of a complex manifold, or the dot of a spinor.
    Accented,
}

/// The alphabet of an index such as `a` or `μ1`. A dummy that was made has none.
pub fn alphabet(index: &str) -> Option<Alphabet> {
    if matches!(index, "mu" | "nu" | "rho" | "sigma" | "alpha" | "beta") {
        return Some(Alphabet::Greek);
    }
    if !index.is_ascii() && index.nfd().any(|mark| matches!(mark, '\u{304}' | '\u{307}')) {
        return Some(Alphabet::Accented);
    }
    let mut characters = index.chars();
    match (characters.next()?, characters.all(|c| c.is_ascii_digit())) {
        ('a'..='z', true) => Some(Alphabet::Latin),
        ('A'..='Z', true) => Some(Alphabet::Capital),
        ('α'..='ω' | 'ϵ' | 'ϕ', true) => Some(Alphabet::Greek),
        _ => None,
    }
}

/// Whether `name` is an operator of some notation, and so neither a constant nor a function.
pub fn is_operator_word(name: &str) -> bool {
    let words = [
        "Tr",
        "tr",
        "trace",
        "Trace",
        "det",
        "Det",
        "grad",
        "div",
        "curl",
        "rot",
        "lap",
        "Lap",
        "laplacian",
        "Laplacian",
        "diff",
        "sum",
        "Sum",
        "int",
        "integral",
        "Lie",
        "wedge",
        "Nabla",
    ];
    name.len() > 1 && words.contains(&name)
}

/// Whether `name(...)` is more often a function than a factor, as with `f` and `V_1`.
pub fn is_usual_function(name: &str) -> bool {
    let mut characters = name.chars();
    characters.next().is_some_and(|first| "fFVUℱℒΓ".contains(first))
        && characters.next().is_none_or(|second| !second.is_alphabetic())
}

/// Why `name` with `rank` indices is no tensor, and what to write in its place.
pub fn objection(name: &str, rank: usize) -> Option<(&'static str, &'static str)> {
    Some(match (name, rank) {
        ("R" | "ℛ", 1 | 3 | 5..) => (
            "has 0, 2 or 4 indices",
            "put all the indices in braces, and those of derivatives after a `;`",
        ),
        ("D" | r"\[ScriptCapitalD]", 1) => {
            ("may be a derivative of some other connection", r"write the metric's as `\nabla`")
        }
        ("δ", 1) => {
            ("with one index may be a variation", r"write one as `\delta` or `\pounds_\xi`")
        }
        ("Γ", 3) => ("is a connection, which is no tensor", r"write derivatives with `\nabla`"),
        ("Riem" | "Ric" | "Rm" | "Riemann" | "Ricci" | "Weyl" | "Tr" | "tr", 0) => {
            ("does not show how its indices are contracted", "write the indices out")
        }
        ("Nabla" | "Del" | "del", 1) => {
            ("may be a derivative of any kind", r"write the covariant one as `\nabla`")
        }

        _ => return None,
    })
}

/// Whether the user's own `name` with `rank` indices would be read as something else.
pub fn is_reserved(name: &str, rank: usize) -> bool {
    role(name, rank).is_some()
        || objection(name, rank).is_some()
        || matches!((name, rank), ("δ", 0 | 3..) | ("Δ", 0) | ("e" | "ℒ", 1..))
}
