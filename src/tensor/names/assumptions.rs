//! The defaults on which an action rests. A constant that was meant as a field changes no
//! simplified form, but it does change a field equation, and what is a divergence.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::roles::Casting;
use crate::expr::Symbol;
use crate::settings::Settings;
use crate::text::{NameRole, Reason};
use crate::vocabulary::is_among;

const FIELDS: &str =
    "ϕ φ Φ ψ Ψ χ ϑ θ h Ω Omega phi varphi Phi psi Psi chi vartheta theta dilaton axion";

/// Beside a scalar field, these are its kinetic term, or functions that lack their argument.
const DEPENDENTS: &str = "X V U f F";

/// `F` for `F̃` and for `F2`.
fn stem(name: Symbol) -> String {
    let name = name.short_name().trim_end_matches(|c: char| matches!(c, '1'..='9'));
    name.nfd().filter(|&c| !is_combining_mark(c)).collect()
}

fn has_stem_among(names: &str, name: Symbol) -> bool {
    is_among(names, &stem(name))
}

fn is_matter_lagrangian(name: Symbol) -> bool {
    let name = name.short_name();
    name.starts_with("ℒ_") || matches!(name, "L_m" | "L_M" | "Lm" | "L_matter")
}

fn is_field_strength(tensor: &Casting) -> bool {
    match &stem(tensor.name)[..] {
        "F" | "ℱ" => tensor.rank >= 2,
        "H" | "G" => tensor.rank >= 3,
        _ => false,
    }
}

/// The constants of `cast` that may have been meant as fields, in words. The `varied` name has a
/// notice of its own.
pub fn held_constant(cast: &[Casting], varied: Option<Symbol>, settings: &Settings) -> Vec<String> {
    let has_field = cast.iter().any(|other| other.role == NameRole::Field && other.is_own);
    let is_doubtful = |constant: &&Casting| {
        let name = constant.name;
        (constant.role, constant.reason) == (NameRole::Constant, Reason::Default)
            && Some(name) != varied
            && settings.dimension.as_symbol() != Some(name)
            && (constant.is_argument
                || has_stem_among(FIELDS, name)
                || is_matter_lagrangian(name)
                || has_field && constant.is_factor && has_stem_among(DEPENDENTS, name))
    };
    let words = |constant: &Casting| {
        let name = constant.name.short_name();
        let help = match settings.vocabulary.shown.is_typeset {
            true => {
                let role = settings.speller.option("role", &format!("{name}:constant"));
                format!("write a field as `{name}(x)`, or give {role}")
            }
            false => format!("write a field as `{name}[]`, or declare it by DefConstantSymbol"),
        };
        format!("`{name}` is held constant; define it, {help}")
    };
    cast.iter().filter(is_doubtful).map(words).collect()
}

/// What a variation takes for granted of the tensors of `cast`. `varied` has a name and a rank.
pub fn of_tensors(
    cast: &[Casting],
    varied: Option<(Symbol, usize)>,
    settings: &Settings,
) -> Vec<String> {
    let mut all = Vec::new();
    for tensor in cast.iter().filter(|tensor| tensor.role == NameRole::Tensor && tensor.is_own) {
        let (name, is_varied) =
            (tensor.name.short_name(), varied == Some((tensor.name, tensor.rank)));
        let is_declared = tensor.reason == Reason::Declared;
        let is_form = is_field_strength(tensor) || tensor.rank == 2 && stem(tensor.name) == "B";
        if !is_declared && (is_form || is_varied && tensor.rank >= 2) {
            let kind = if is_form { "antisymmetric" } else { "symmetric" };
            let [likely, general] = [kind, "general"]
                .map(|kind| settings.speller.option("tensor", &format!("{name}:{kind}")));
            let help = format!("give {likely} or {general}, or use DefTensor");
            all.push(format!("`{name}` has no symmetry; {help}"));
        }
        if let Some((potential, _)) = varied.filter(|&(_, rank)| rank + 1 == tensor.rank)
            && is_field_strength(tensor)
        {
            let help =
                format!("define it as the curl of `{}`, or rename it", potential.short_name());
            all.push(format!("`{name}` is held fixed; {help}"));
        }
        // A typeset text has said so already, at its place.
        if !is_declared && tensor.has_two_alphabets && !settings.vocabulary.shown.is_typeset {
            let reading = "are all of the manifold, and none is a colour";
            all.push(format!("the indices of `{name}` {reading}; use one alphabet, or DefTensor"));
        }
    }
    all
}
