//! Telling the notation of a text from what only that notation has.

use super::trivia;
use crate::text::{Notation, letters};

/// The signs of each notation that a text shows outside Wolfram's comments and strings.
#[derive(Default)]
struct Signs<'a> {
    /// `\frac`, or a display `\[`
    command: bool,
    /// `::`
    property: bool,
    /// `R[`
    call: bool,
    /// `_{`, or a row of upper indices such as `T^{a[bc]}`
    braced_indices: bool,
    /// `^{`, or the `{}` of `R{}`
    braced_above: bool,
    /// `R**2`
    starred_power: bool,
    /// `∇` or `²`
    symbol: bool,
    /// A word or a run of indices, which LaTeX would take apart.
    word: bool,
    /// Where `R_ab` or the like first stands.
    tensor: Option<usize>,
    /// Where the first `R` stands.
    scalar: Option<usize>,
    /// The letters after each `_` of a single letter, with their place, and after each `^`.
    below: Vec<(usize, &'a str)>,
    above: Vec<&'a str>,
}

/// How many runs of letters are compared with one another.
const MOST_RUNS: usize = 64;

/// The notation, and in Wolfram text the place of a name that plain text would read as a tensor.
pub fn notation(text: &str) -> (Notation, Option<usize>) {
    if is_surely_wolfram(text) {
        return (Notation::Wolfram, None);
    }
    let signs = Signs::of(text);
    let tensor = signs.tensor.or_else(|| signs.contracted());
    let trimmed = text.trim_start_matches('\u{feff}').trim();
    // A star after the bracket may also be a dual, as in `(*R)_{abcd}`.
    let is_commented =
        trimmed.starts_with("(*") && trimmed[2..].starts_with([' ', '*', '=', ':', '\n', '\r']);
    let is_marked = trimmed.starts_with('%') || trimmed.starts_with('$') && trimmed.ends_with('$');
    let is_braced = signs.braced_indices || signs.braced_above && !signs.call;
    let notation = match () {
        _ if is_commented && signs.call => Notation::Wolfram,
        _ if signs.property && (signs.command || is_braced || !signs.call) => Notation::Cadabra,
        _ if (signs.command || is_braced) && only_names_expressions(trimmed) => Notation::Cadabra,
        _ if signs.command || is_marked && (is_braced || !signs.call) => Notation::Latex,
        _ if is_braced && text.contains(":=") && trimmed.ends_with(';') => Notation::Cadabra,
        _ if is_braced && !signs.word && !signs.starred_power => Notation::Latex,
        _ if is_braced || !signs.call && (signs.symbol || tensor.is_some()) => Notation::Plain,
        _ => return (Notation::Wolfram, tensor.or(signs.scalar.filter(|_| !signs.call))),
    };
    (notation, None)
}

/// The quick answer for a long sum.
fn is_surely_wolfram(text: &str) -> bool {
    // No early exit within a block, so that the compiler uses vector instructions.
    let unusual = |found, &byte: &u8| found | (byte == b'\\') | (byte == b'_') | (byte >= 0x80);
    text.contains('[')
        && !(text.contains('{') && text.contains("^{"))
        && !text.as_bytes().chunks(4096).any(|block| block.iter().fold(false, unusual))
}

/// Whether `text`, which follows `::`, starts like `Symmetric`. Wolfram's `f::usage` does not.
fn starts_property(text: &str) -> bool {
    text.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_uppercase())
}

/// Whether the text refers to `@(ex)`, or each of its statements is `ex := ...;` or a call.
/// As LaTeX, such a text would have nothing but definitions.
fn only_names_expressions(text: &str) -> bool {
    if !text.contains(":=") || text.contains(r"\begin") {
        return false;
    }
    let code: String = (text.split_inclusive(trivia::LINE_ENDS))
        .map(|line| if line.trim_start().starts_with('#') { "\n" } else { line })
        .map(|line| line.split_once(" #").map_or(line, |(code, _comment)| code))
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect();
    let mut depth = 0;
    let statements = code.split(|character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        character == ';' && depth == 0
    });
    let mut statements = statements.flat_map(|part| part.split(".\n")).map(str::trim);
    let is_cadabras = |statement: &str| {
        let rest = statement.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
        let name = &statement[..statement.len() - rest.len()];
        let rest = if name.len() > 1 {
            rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_')
        } else {
            rest
        };
        statement.is_empty()
            || !name.is_empty() && rest.trim_start().starts_with(":=")
            || name.len() > 3 && rest.starts_with('(')
            || matches!(name, "from" | "import")
    };
    // In print too, the definition of a letter may end with a full stop.
    let is_marked = code.contains(';') || letter_run(code.trim_start()).len() > 1;
    let is_ended = is_marked && code.trim_end().ends_with([';', '.', ':', ')']);
    code.contains("@(") || is_ended && statements.all(is_cadabras)
}

fn letter_run(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len())]
}

impl<'a> Signs<'a> {
    fn of(text: &'a str) -> Self {
        let mut signs = Self::default();
        let (mut at, mut braces) = (0, 0_usize);
        while let Some(character) = text[at..].chars().next() {
            let mut end = at + character.len_utf8();
            let rest = &text[end..];
            match character {
                '(' | '#' => end = trivia::comment_end(text, at).unwrap_or(end),
                '"' | '“' => end = super::recovery::long_string_end(text.as_bytes(), end - 1),
                // Wolfram's typeset boxes.
                '\\' if rest.starts_with(r"!\(") => return Self::default(),
                // Maple doubles the backslash of a named character within its backquotes.
                '\\' if rest.starts_with(r"\[") && is_named_character(&rest[1..]) => {}
                '\\' if starts_tex_command(rest) => {
                    // The rest of a long text need not be walked.
                    signs.property |= rest.split("::").skip(1).any(starts_property);
                    signs.command = true;
                    break;
                }
                '\\' if rest.starts_with('[') => end += 1 + letter_run(&rest[1..]).len(),
                ':' => signs.property |= rest.strip_prefix(':').is_some_and(starts_property),
                '*' if rest.starts_with('*') => {
                    signs.starred_power |=
                        text[..at].ends_with(|c: char| c.is_alphanumeric() || c == ')')
                }
                '{' => {
                    signs.braced_above |= rest.starts_with('}')
                        && text[..at].ends_with(|c: char| c.is_alphanumeric() || c == ')');
                    braces += 1;
                }
                '}' => braces = braces.saturating_sub(1),
                '_' if rest.starts_with('{') => signs.braced_indices = true,
                '^' if rest.starts_with('{') => {
                    signs.braced_above = true;
                    signs.braced_indices |=
                        text[..at].ends_with(char::is_alphabetic) && is_index_row(&rest[1..]);
                }
                '_' | '^' => end += signs.script(text, at),
                '∇'
                | '□'
                | '◻'
                | '☐'
                | '∂'
                | '£'
                | '√'
                | '∫'
                | '²'
                | '³'
                | '¼'..='¾'
                | 'ᵃ'..='ᵪ'
                | '⁰'..='ₜ'
                | '⅐'..='⅞' => signs.symbol = true,
                _ if character.is_ascii_alphabetic() => {
                    end += rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
                    signs.call |=
                        text[end..].starts_with(['[', '@']) || is_maple_call(&text[end..]);
                    signs.scalar = signs
                        .scalar
                        .or((&text[at..end] == "R" && !text[end..].starts_with(['_', '$', '`']))
                            .then_some(at));
                    signs.word |= braces == 0 && letter_run(&text[at..end]).len() > 2;
                }
                _ => signs.call |= character.is_alphabetic() && rest.starts_with('['),
            }
            at = end;
        }
        signs
    }

    /// Notes the unbraced script at `at`, and returns the length of its letters.
    fn script(&mut self, text: &'a str, at: usize) -> usize {
        let before = text[..at].trim_end_matches(char::is_alphabetic).len();
        let (base, run) = (&text[before..at], letter_run(&text[at + 1..]));
        let (lower, after) = (text[at..].starts_with('_'), &text[at + 1 + run.len()..]);
        let indices = run.chars().take_while(|c| c.is_lowercase()).count();
        let has_calls_after = after.starts_with('[') && !is_index_bracket(after);
        self.call |= has_calls_after && !run.is_empty();
        self.word |= indices > 1 && !after.starts_with(['_', '^']);
        let is_whole = indices == run.chars().count();
        let is_tensor = indices > 0 && letters::role(base, indices).is_some() && !has_calls_after
            || lower && matches!(base, "nabla" | "partial")
            || lower
                && base == "R"
                && (after.starts_with([';', '[', '(']) || run.starts_with("mu"));
        if is_tensor {
            self.tensor.get_or_insert(before);
        }
        // Capitals are more often a word, as in `g_YM`, so they count only as a pair above and below.
        let is_capital = run.len() > 1 && run.bytes().all(|byte| byte.is_ascii_uppercase());
        if (is_whole && indices > 0 || is_capital)
            && self.below.len() + self.above.len() < MOST_RUNS
        {
            match lower {
                true if base.chars().count() == 1 => self.below.push((before, run)),
                false if !base.is_empty() => self.above.push(run),
                _ => {}
            }
        }
        run.len()
    }

    /// The place of a `v_a` whose letters all stand in some `v^a`.
    fn contracted(&self) -> Option<usize> {
        let is_above = |letter| self.above.iter().any(|run| run.contains(letter));
        self.below.iter().find(|(_, run)| run.chars().all(is_above)).map(|&(at, _)| at)
    }
}

/// Whether a backslash before `rest` is TeX's. Wolfram has `\[Mu]`, `\:03bc` and boxes.
fn starts_tex_command(rest: &str) -> bool {
    match rest.as_bytes() {
        [b'[', ..] => bracketed_letters(rest).is_none(),
        [b'(', next, ..] => *next != b'\\',
        [next, ..] => next.is_ascii_alphabetic() || b",;{\\".contains(next),
        [] => false,
    }
}

/// The `Mu` of a `rest` that starts like `[Mu]`.
fn bracketed_letters(rest: &str) -> Option<&str> {
    let name = letter_run(&rest[1..]);
    rest[1 + name.len()..].starts_with(']').then_some(name)
}

/// Whether `rest` starts like the `[ScriptA]` of `\[ScriptA]`. After two backslashes the test is
/// this strict, since TeX has a line break with a skip there, as in `\\[x]`.
fn is_named_character(rest: &str) -> bool {
    bracketed_letters(rest).is_some_and(|name| {
        name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
    })
}

/// Maple Physics's `g_[` and `D_[`.
fn is_maple_call(rest: &str) -> bool {
    rest.starts_with("_[") && !is_index_bracket(&rest[1..])
}

/// Whether `text` starts like `ab}` or `a[bc]}`. Wolfram text would take that for a list as a power.
fn is_index_row(text: &str) -> bool {
    let is_script = |c: char| c.is_alphabetic() || " []()|;".contains(c);
    let rest = text.trim_start_matches(is_script);
    let row = &text[..text.len() - rest.len()];
    rest.starts_with('}')
        && row.chars().filter(|c| c.is_alphabetic()).count() > 1
        && row.match_indices('[').all(|(at, _)| is_index_bracket(&row[at..]))
}

/// Whether `text` starts like the `[bcd]` of `R_a[bcd]`, or the `[a R` of `∇_[a R_bc]de`.
fn is_index_bracket(text: &str) -> bool {
    let run = letter_run(&text[1..]);
    match text.as_bytes()[1 + run.len()..] {
        [b']', ..] => run.chars().count() > 1 && run != "mu" && run != "nu",
        [b' ' | b'|' | b';', ..] => !run.is_empty(),
        _ => false,
    }
}
