//! The letters that have a meaning in print. The LaTeX writer underlines a name to take it away.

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
        ("δ", 1) => ("with one index may be a variation", "vary with `invar vary`"),
        ("Γ", 3) => ("is a connection, which is no tensor", r"write derivatives with `\nabla`"),
        ("Riem" | "Ric" | "Rm" | "Riemann" | "Ricci" | "Weyl" | "Tr" | "tr", 0) => {
            ("does not show how its indices are contracted", "write the indices out")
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
