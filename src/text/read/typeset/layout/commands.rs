//! The table of the commands that only decorate a formula, or abbreviate a part of one.

/// What becomes of a command, after the arguments that are dropped.
#[derive(Clone, Copy, PartialEq)]
pub enum Typesetting {
    Spelt(&'static str),
    /// A length follows, as in `\mkern-3mu`.
    Kern,
    /// `\color`, whose group does not show in print.
    Switch,
    /// Its argument is read as it prints: `x \textcolor{red}{- y}` is a difference.
    Ink,
    /// Its argument is a group that shows.
    Frame,
    /// The same, with the formula between dollars.
    TextFrame,
    /// The same, with a note as its script.
    Brace,
    Struck,
    /// Its arguments are a note and a sign.
    Annotated,
    /// Its argument stands between these.
    Fenced(&'static str, &'static str),
    /// Its two arguments stand around the middle one of these.
    Pair([&'static str; 3]),
    /// `\qty(x)`, `\qty\big[x]` or `\qty{x}`
    Quantity,
    /// `\dv[2]{f}{R}`, with the sign of its differential.
    Leibniz(&'static str),
    /// The `\sin[2](x)` of `physics`
    Raised,
}

/// The arguments to drop (`*` a star, `o` an optional one, `a` any other), and the effect.
pub fn meaning(name: &str) -> Option<(&'static str, Typesetting)> {
    use Typesetting::*;
    Some(match name {
        "color" => ("oa", Switch),
        "textcolor" | "mathcolor" => ("oa", Ink),
        "smash" | "mathclap" | "mathllap" | "mathrlap" | "shoveleft" | "shoveright" | "mathrel"
        | "mathbin" | "mathopen" | "mathclose" | "mathinner" | "lefteqn" => ("o", Ink),
        "boxed" | "Aboxed" | "ensuremath" => ("", Frame),
        "tcbhighmath" | "tcboxmath" | "bbox" => ("o", Frame),
        "fbox" | "framebox" | "mbox" | "makebox" | "hbox" | "text" | "ovalbox" | "shadowbox"
        | "doublebox" => ("oo", TextFrame),
        "colorbox" | "raisebox" => ("oa", TextFrame),
        "scalebox" => ("ao", TextFrame),
        "fcolorbox" | "resizebox" => ("*oaa", TextFrame),
        "underbrace" | "overbrace" | "underbracket" | "overbracket" => ("oo", Brace),
        "cancel" | "bcancel" | "xcancel" => ("", Struck),
        "cancelto" => ("a", Struck),
        "overset" | "underset" | "stackrel" => ("", Annotated),
        "qedhere" | "numberthis" | "protect" | "nobreak" | "strut" | "mathstrut" | "hfil"
        | "scriptstyle" | "small" | "footnotesize" | "scriptsize" | "normalsize" | "large"
        | "Large" | "normalcolor" | "middle" | "bigm" | "Bigm" | "biggm" | "Biggm"
        | "allowdisplaybreaks" | "IEEEnonumber" | "IEEEyesnumber" | "fl" => ("", Spelt(" ")),
        "MoveEqLeft" => ("o", Spelt(" ")),
        "footnote" | "marginnote" | "marginpar" | "noalign" => ("oa", Spelt(" ")),
        "medspace" | "thickspace" | "enskip" => ("", Spelt(r"\;")),
        "negthinspace" | "negmedspace" | "negthickspace" => ("", Spelt(r"\!")),
        "mspace" => ("a", Spelt(r"\,")),
        "kern" | "mkern" | "hskip" | "mskip" => ("", Kern),
        "eqno" | "leqno" => ("", Spelt(r"\qquad ")),
        "intertext" | "shortintertext" => ("", Fenced(r"\\ \quad\text{", r" }\quad ")),
        "mleft" => ("", Spelt(r"\left ")),
        "mright" => ("", Spelt(r"\right ")),
        "lparen" => ("", Spelt("(")),
        "rparen" => ("", Spelt(")")),
        "coloneqq" | "coloneq" | "Coloneqq" | "colonequals" | "triangleq" | "defeq" => {
            ("", Spelt(":="))
        }
        "vcentcolon" => ("", Spelt(":")),
        "eqqcolon" | "eqcolon" | "equalscolon" => ("", Spelt("=")),
        "qty" | "quantity" => ("", Quantity),
        "pqty" | "bqty" | "Bqty" => ("*", Fenced(r"\left(", r"\right)")),
        "abs" | "absolutevalue" | "vqty" => ("*", Fenced("|", "|")),
        "comm" | "commutator" => ("*", Pair([r"\left[", ",", "]"])),
        "dv" | "derivative" => ("*", Leibniz("d")),
        "pdv" | "pderivative" | "partialderivative" => ("*", Leibniz(r"\partial")),
        "flatfrac" => ("", Spelt(r"\frac ")),
        "grad" | "gradient" => ("", Spelt(r"\nabla ")),
        "laplacian" => ("", Spelt(r"\nabla^{2}")),
        "qq" | "qqtext" => ("*", Fenced(r"\quad\text{", r"}\quad ")),
        "qc" | "qcomma" => ("", Spelt(r",\quad ")),
        "qand" | "qor" | "qthen" => ("*", Spelt(r"\quad\text{and}\quad ")),
        "qfor" | "qif" | "qin" | "qas" | "qunless" | "qgiven" | "qassume" | "qsince" | "qusing" => {
            ("*", Spelt(r"\quad\text{for}\quad "))
        }
        "sin" | "cos" | "tan" | "sinh" | "cosh" | "tanh" | "ln" | "log" => ("", Raised),
        _ => return None,
    })
}
