//! Whether the letters of a script look like indices, as in `F_{ab}`, or like a label, as in `M_{Pl}`.
//!
//! Only the letters count here. The reader adds what the rest of the text shows, and the writer
//! marks the indices that do not look like any.

use itertools::Itertools;

use super::letters;

#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    Label,
    LikelyLabel,
    LikelyIndices,
    Indices,
}

const WORDS: &[&str] = &[
    "Pl", "pl", "PL", "Planck", "planck", "eff", "Eff", "vac", "mat", "matt", "matter", "rad",
    "tot", "total", "crit", "max", "min", "int", "ext", "kin", "pot", "grav", "gauge", "bulk",
    "brane", "bdy", "phys", "bare", "ren", "obs", "dust", "fluid", "cut", "tree", "loop", "AdS",
    "dS", "phi", "chi", "psi", "GB", "YM", "EH", "CS", "GR", "BH", "UV", "IR", "DM", "EM", "SM",
    "BI", "TT", "KK", "QCD", "GUT", "dCS",
];

pub fn is_word(text: &str) -> bool {
    text.len() > 1 && WORDS.contains(&text)
}

/// Whether these letters are variables, by which `f_R` and `G_{\phi X}` may be derivatives.
pub fn are_variables(base: &str, letters: &[&str]) -> bool {
    let is_function = base.starts_with(['f', 'F', 'G', 'K', 'P', 'V', 'U', 'L', 'ℒ']);
    letters.iter().all(|&letter| {
        letters::is_usual_field(letter)
            || is_function && matches!(letter, "R" | "X")
            || base == "f" && matches!(letter, "T" | "G" | "Q")
    })
}

/// Masses, lengths, couplings, densities and Lagrangians, which often have a label.
pub fn is_often_labelled(base: &str) -> bool {
    ["m", "M", "c", "G", "g", "ℓ", "L", "ℒ", "Λ", "κ", "ρ", "Ω", "Lambda", "kappa", "rho", "Omega"]
        .contains(&base)
}

/// Couplings that are also the names of vectors.
pub fn is_sometimes_labelled(base: &str) -> bool {
    ["l", "λ", "α", "β", "γ", "μ", "lambda", "alpha", "beta", "gamma", "mu"].contains(&base)
}

pub fn is_usual_vector(base: &str) -> bool {
    ["u", "v", "w", "n", "k", "A", "B", "J", "V", "ξ", "ζ", "xi"].contains(&base)
}

/// The look of the only subscript of `base`. `is_raised` says whether a power follows.
pub fn subscript(base: &str, letters: &[&str], is_raised: bool) -> Look {
    let is_geometric = letters::role(base, letters.len()).is_some();
    let is_word = is_word(&letters.concat());
    match letters {
        // On anything but a constant, these are a trace and a pair of indices.
        ["c", "c"] | ["d", "e" | "m"] if matches!(base, "Λ" | "ρ" | "Ω") => Look::Label,
        _ if is_word && is_geometric => Look::LikelyLabel,
        _ if is_word => Look::Label,
        _ if is_geometric => Look::Indices,
        _ if are_variables(base, letters) => {
            let is_coupling = !base.starts_with(['G', 'L', 'ℒ'])
                && (is_often_labelled(base) || is_sometimes_labelled(base) || base == "ξ");
            if is_coupling { Look::Label } else { Look::LikelyLabel }
        }
        _ if base == "ℒ" => Look::Label,
        [letter] => letter.parse().map_or(Look::Indices, |only| one_letter(base, only, is_raised)),
        _ => several_letters(base, letters, is_raised),
    }
}

/// The look of a superscript, or of a script beside the `others`, as in `T^{eff}_{ab}`.
pub fn beside_indices(base: &str, letters: &[&str], others: &[&str]) -> Look {
    let is_geometric = letters::role(base, letters.len() + others.len()).is_some();
    let is_source = others.len() == 2 && !others.iter().any(|other| letters::is_coordinate(other));
    let is_field = matches!(letters, [only] if letters::is_usual_field(only));
    match letters {
        _ if base == "e" => Look::Indices,
        ["m"] if base == "T" && is_source && !others.concat().is_ascii() => Look::LikelyLabel,
        _ if !(is_word(&letters.concat()) || is_field && is_source) => Look::Indices,
        _ if is_geometric => Look::LikelyLabel,
        _ => Look::Label,
    }
}

fn one_letter(base: &str, letter: char, is_raised: bool) -> Look {
    let (often, sometimes) = (is_often_labelled(base), is_sometimes_labelled(base));
    let is_usual_index = "abcdefijk".contains(letter);
    match letter {
        _ if !letter.is_ascii() && !('Α'..='ω').contains(&letter) => Look::Indices,
        _ if letter.is_uppercase() && (often || sometimes) => Look::Label,
        _ if letter.is_uppercase() => Look::LikelyLabel,
        'c' | 's' if base == "R" => Look::Label,
        'μ' | 'ν' | 'ρ' | 'σ' | 'α' | 'β' if often && is_raised => Look::LikelyIndices,
        'μ' | 'ν' | 'ρ' | 'σ' | 'α' | 'β' => Look::Indices,
        'a' | 'b' | 'i' | 'j' if is_usual_vector(base) => Look::Indices,
        _ if !is_usual_index && (often || sometimes && is_raised) => Look::Label,
        _ if !letter.is_ascii() && is_raised && !is_usual_vector(base) => Look::LikelyIndices,
        _ if !letter.is_ascii() => Look::Indices,
        _ if is_raised => Look::LikelyLabel,
        _ if often || sometimes => Look::LikelyIndices,
        _ => Look::Indices,
    }
}

/// Indices are mostly neighbours in the alphabet, or in its order. The letters of a word are not.
fn several_letters(base: &str, letters: &[&str], is_raised: bool) -> Look {
    let text = letters.concat().into_bytes();
    let are_neighbours = text.iter().sorted().tuple_windows().all(|(a, b)| b - a <= 3);
    let is_coupling = is_often_labelled(base) || is_sometimes_labelled(base);
    if text.len() > letters.len() || are_neighbours {
        let is_like_initials = text.iter().all(u8::is_ascii_uppercase)
            && (is_coupling || !text.iter().any(|letter| b"AIMP".contains(letter)));
        return if is_like_initials { Look::LikelyLabel } else { Look::Indices };
    }
    let is_long = text.len() > 2 && !text.is_sorted();
    match text.iter().all(u8::is_ascii_uppercase) {
        true if is_coupling => Look::Label,
        true => Look::LikelyLabel,
        false if is_coupling && is_long => Look::LikelyLabel,
        false if is_coupling || is_raised || is_long => Look::LikelyIndices,
        false => Look::Indices,
    }
}

/// Whether `letter` alone above a name is more often an exponent than an index.
pub fn is_like_exponent(letter: &str) -> bool {
    matches!(letter, "n" | "m" | "k" | "p" | "q" | "d" | "D" | "N" | "Δ")
}

/// Whether `base^letter` is a power of a scalar, as `\Omega^d` and `\phi^n` are.
pub fn is_usual_power(base: &str, letter: &str) -> bool {
    matches!(letter, "n" | "p" | "d" | "D")
        && (is_often_labelled(base) || letters::is_usual_field(base))
        || base == "μ" && matches!(letter, "ϵ" | "ε")
}

/// Whether `base` with these digits below it is more often a component than a numbered constant.
pub fn is_usual_component(base: &str, digits: &str) -> bool {
    let is_tensor = base.starts_with(|c: char| c.is_ascii_uppercase() || "hγηδϵεΓ".contains(c));
    // Newton's constant in ten and eleven dimensions
    let is_newtons = base == "G" && matches!(digits, "10" | "11");
    is_tensor
        && !is_newtons
        && base.chars().count() == 1
        && (2..=4).contains(&digits.len())
        && digits.bytes().all(|digit| (b'0'..=b'3').contains(&digit))
}
