//! Characters beyond ASCII: their Wolfram names, their plain spellings and their TeX commands.

/// Each letter with its Wolfram name and its TeX.
const LETTERS: &[(char, &str, &str)] = &[
    ('α', "Alpha", r"\alpha"),
    ('β', "Beta", r"\beta"),
    ('γ', "Gamma", r"\gamma"),
    ('δ', "Delta", r"\delta"),
    ('ϵ', "Epsilon", r"\epsilon"),
    ('ε', "CurlyEpsilon", r"\varepsilon"),
    ('ζ', "Zeta", r"\zeta"),
    ('η', "Eta", r"\eta"),
    ('θ', "Theta", r"\theta"),
    ('ϑ', "CurlyTheta", r"\vartheta"),
    ('ι', "Iota", r"\iota"),
    ('κ', "Kappa", r"\kappa"),
    ('ϰ', "CurlyKappa", r"\varkappa"),
    ('λ', "Lambda", r"\lambda"),
    ('μ', "Mu", r"\mu"),
    ('ν', "Nu", r"\nu"),
    ('ξ', "Xi", r"\xi"),
    ('ο', "Omicron", r"\mathrm{o}"),
    ('π', "Pi", r"\pi"),
    ('ϖ', "CurlyPi", r"\varpi"),
    ('ρ', "Rho", r"\rho"),
    ('ϱ', "CurlyRho", r"\varrho"),
    ('σ', "Sigma", r"\sigma"),
    ('ς', "FinalSigma", r"\varsigma"),
    ('τ', "Tau", r"\tau"),
    ('υ', "Upsilon", r"\upsilon"),
    ('ϕ', "Phi", r"\phi"),
    ('φ', "CurlyPhi", r"\varphi"),
    ('χ', "Chi", r"\chi"),
    ('ψ', "Psi", r"\psi"),
    ('ω', "Omega", r"\omega"),
    ('Α', "CapitalAlpha", r"\mathrm{A}"),
    ('Β', "CapitalBeta", r"\mathrm{B}"),
    ('Γ', "CapitalGamma", r"\Gamma"),
    ('Δ', "CapitalDelta", r"\Delta"),
    ('Ε', "CapitalEpsilon", r"\mathrm{E}"),
    ('Ζ', "CapitalZeta", r"\mathrm{Z}"),
    ('Η', "CapitalEta", r"\mathrm{H}"),
    ('Θ', "CapitalTheta", r"\Theta"),
    ('Ι', "CapitalIota", r"\mathrm{I}"),
    ('Κ', "CapitalKappa", r"\mathrm{K}"),
    ('Λ', "CapitalLambda", r"\Lambda"),
    ('Μ', "CapitalMu", r"\mathrm{M}"),
    ('Ν', "CapitalNu", r"\mathrm{N}"),
    ('Ξ', "CapitalXi", r"\Xi"),
    ('Ο', "CapitalOmicron", r"\mathrm{O}"),
    ('Π', "CapitalPi", r"\Pi"),
    ('Ρ', "CapitalRho", r"\mathrm{P}"),
    ('Σ', "CapitalSigma", r"\Sigma"),
    ('Τ', "CapitalTau", r"\mathrm{T}"),
    ('Υ', "CapitalUpsilon", r"\Upsilon"),
    ('Φ', "CapitalPhi", r"\Phi"),
    ('Χ', "CapitalChi", r"\mathrm{X}"),
    ('Ψ', "CapitalPsi", r"\Psi"),
    ('Ω', "CapitalOmega", r"\Omega"),
    ('ℏ', "HBar", r"\hbar"),
    ('ℵ', "Aleph", r"\aleph"),
    ('ℓ', "ScriptL", r"\ell"),
    ('ℬ', "ScriptCapitalB", r"\mathcal{B}"),
    ('ℰ', "ScriptCapitalE", r"\mathcal{E}"),
    ('ℱ', "ScriptCapitalF", r"\mathcal{F}"),
    ('ℋ', "ScriptCapitalH", r"\mathcal{H}"),
    ('ℐ', "ScriptCapitalI", r"\mathcal{I}"),
    ('ℒ', "ScriptCapitalL", r"\mathcal{L}"),
    ('ℳ', "ScriptCapitalM", r"\mathcal{M}"),
    ('ℛ', "ScriptCapitalR", r"\mathcal{R}"),
];

/// The plain spelling of some characters, and of the Wolfram names that stand for them.
const SIGNS: &[(&str, &str, &[&str])] = &[
    ("-", "−‐‑‒–—﹣", &["Minus", "Dash", "LongDash", "Hyphen"]),
    ("*", "×·⋅∗\u{2062}", &["Times", "InvisibleTimes"]),
    ("/", "÷∕⁄", &["Divide"]),
    ("->", "→\u{f522}", &["Rule"]),
    ("==", "⩵\u{f431}\u{f7d9}", &["Equal", "LongEqual"]),
    ("!=", "≠", &["NotEqual"]),
    ("<=", "≤", &["LessEqual"]),
    (">=", "≥", &["GreaterEqual"]),
    ("'", "′", &["Prime"]),
    ("_", "⎵", &["UnderBracket"]),
    ("μ", "\u{b5}", &["Micro"]),
    ("Ω", "\u{2126}", &[]),
    (" I ", "ⅈ\u{f74e}", &["ImaginaryI", "ImaginaryJ"]),
    (" E ", "ⅇ\u{f74d}", &["ExponentialE"]),
    (" Infinity ", "∞", &["Infinity"]),
    ("\n", "\u{85}\u{2028}\u{2029}\u{f3a3}", &["NewLine", "IndentingNewLine"]),
    (" ", "\u{f360}", &["InvisibleSpace", "NonBreakingSpace", "NoBreak"]),
    (" ", "", &["VeryThinSpace", "ThinSpace", "MediumSpace", "ThickSpace"]),
    ("", "\u{feff}\u{ad}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}", &[]),
];

/// Wolfram's alphabets, whose letters mostly have no place in Unicode, with their TeX fonts.
/// TeX has no small script or double-struck letters, so those take other fonts.
const ALPHABETS: [(&str, [&str; 2]); 4] = [
    ("Script", [r"\mathbf", r"\mathcal"]),
    ("Gothic", [r"\mathfrak", r"\mathfrak"]),
    ("DoubleStruck", [r"\mathtt", r"\mathbb"]),
    ("Formal", [r"\mathsf", r"\mathsf"]),
];

/// The letter that Wolfram writes `\[name]`.
pub fn named_letter(name: &str) -> Option<char> {
    LETTERS.iter().find(|letter| letter.1 == name).map(|letter| letter.0)
}

/// The plain spelling of the operator, space or constant that Wolfram writes `\[name]`.
pub fn named_sign(name: &str) -> Option<&'static str> {
    SIGNS.iter().find(|sign| sign.2.contains(&name)).map(|sign| sign.0)
}

/// The plain spelling of a typographic character.
pub fn plain_spelling(character: char) -> Option<&'static str> {
    if ('Α'..='ϵ').contains(&character) {
        return None;
    }
    let sign = SIGNS.iter().find(|sign| sign.1.contains(character));
    sign.map(|sign| sign.0).or(character.is_whitespace().then_some(" "))
}

pub fn tex(letter: char) -> Option<&'static str> {
    LETTERS.iter().find(|known| known.0 == letter).map(|known| known.2)
}

/// The letter whose TeX is `\command`, such as `alpha` or `mathcal{L}`.
pub fn tex_letter(command: &str) -> Option<char> {
    LETTERS.iter().find(|known| known.2[1..] == *command).map(|known| known.0)
}

/// The name of `letter` in the TeX font `\font`.
pub fn in_font(font: &str, letter: char) -> Option<String> {
    if let Some(known) = tex_letter(&format!("{font}{{{letter}}}")) {
        return Some(known.into());
    }
    let capital = letter.is_ascii_uppercase();
    let (style, _) =
        ALPHABETS.iter().find(|(_, fonts)| fonts[usize::from(capital)][1..] == *font)?;
    let case = if capital { "Capital" } else { "" };
    letter
        .is_ascii_alphabetic()
        .then(|| format!(r"\[{style}{case}{}]", letter.to_ascii_uppercase()))
}

/// The combining marks that math mode has.
pub const ACCENTS: [(char, &str); 10] = [
    ('\u{300}', r"\grave"),
    ('\u{301}', r"\acute"),
    ('\u{302}', r"\hat"),
    ('\u{303}', r"\tilde"),
    ('\u{304}', r"\bar"),
    ('\u{306}', r"\breve"),
    ('\u{307}', r"\dot"),
    ('\u{308}', r"\ddot"),
    ('\u{30c}', r"\check"),
    ('\u{20d7}', r"\vec"),
];

/// A letter such as `\[ScriptA]`, which stays so spelled within a name.
pub struct StyledLetter {
    pub length: usize,
    pub font: &'static str,
    pub letter: char,
}

/// The styled letter with which `text` starts.
pub fn styled_letter(text: &str) -> Option<StyledLetter> {
    let name = text.strip_prefix(r"\[")?;
    let (rest, fonts) =
        ALPHABETS.iter().find_map(|&(style, fonts)| Some((name.strip_prefix(style)?, fonts)))?;
    let capital = rest.strip_prefix("Capital");
    let rest = capital.unwrap_or(rest);
    let &[letter @ b'A'..=b'Z', b']', ..] = rest.as_bytes() else { return None };
    let letter = if capital.is_some() { letter } else { letter.to_ascii_lowercase() };
    let font = fonts[usize::from(capital.is_some())];
    Some(StyledLetter { length: text.len() - rest.len() + 2, font, letter: letter.into() })
}
