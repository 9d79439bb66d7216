//! The Python around Cadabra's expressions. None of it is run, so it matters only what it may change.

use rustc_hash::FxHashSet;

use super::super::layout::is_among;
use crate::text::maple_names;

/// The algorithms that keep the value, and what only looks at one.
const IDLE: &str = "canonicalise sort_product sort_sum rename_dummies distribute collect_terms \
    collect_factors meld young_project_product young_project_tensor product_rule eliminate_metric \
    eliminate_kronecker expand_power unwrap simplify factor_in factor_out expand_delta \
    epsilon_to_delta reduce_delta decompose_product indexsort flatten_sum \
    display print assert len str repr range format converge";
/// These change the expression that they are given, and nothing else.
const CHANGING: &str = "substitute vary evaluate complete asym sym slot_asym slot_sym young_project \
    keep_weight drop_weight keep_terms integrate_by_parts rewrite_indices split_index expand \
    lower_free_indices raise_free_indices eliminate_vielbein map_sympy take_match replace_match \
    zoom unzoom decompose combine expand_dummies explicit_indices einsteinify order lhs rhs copy Ex";
const BLOCKS: &str = "def class for while if elif else try except finally with converge";
/// The modules that declare no property.
const LIBRARIES: &str = "cdb cadabra2 sympy numpy scipy matplotlib math time timeit os sys re json \
    itertools functools";

/// What a statement of Python may do.
#[derive(PartialEq)]
pub enum Consequence<'a> {
    Nothing,
    /// It defines a function that keeps the value of its argument.
    IdleFunction(&'a str),
    /// It changes the expressions that it names.
    Changes(&'a str),
    /// It gives this name a value, and may change the expressions that it names.
    Assigns(&'a str),
    Anything,
}

pub fn identifier(text: &str) -> &str {
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let length = text.bytes().take_while(is_name).count();
    if text.starts_with(|c: char| c.is_ascii_digit()) { "" } else { &text[..length] }
}

/// The bytes of `text` with their places, but for strings and `$...$`.
fn code(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut quote, mut last) = (None, b' ');
    text.bytes().enumerate().filter(move |&(_, byte)| {
        // After a letter or a brace, `'` is a prime.
        let is_prime =
            byte == b'\'' && (last.is_ascii_alphanumeric() && last != b'r' || last == b'}');
        let was_quoted = quote.is_some();
        quote = match quote {
            Some(open) if byte == open || byte == b'\n' => None,
            None if matches!(byte, b'"' | b'\'' | b'$') && !is_prime => Some(byte),
            quote => quote,
        };
        last = byte;
        !was_quoted && quote.is_none() || byte == b'\n'
    })
}

/// The length of a declaration or a line of Python, without the mark that ends it.
pub fn line_length(text: &str) -> usize {
    let (mut depth, mut is_declaration) = (0, false);
    let end = code(text).find(|&(at, byte)| {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        is_declaration |= text.as_bytes()[at..].starts_with(b"::");
        let is_last = text.as_bytes().get(at + 1).is_none_or(u8::is_ascii_whitespace);
        depth <= 0 && (b";\n\r".contains(&byte) || byte == b'.' && (is_last || is_declaration))
    });
    end.map_or(text.len(), |(at, _)| at)
}

/// The names in `text`, each with the text after it.
pub fn names(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut end = 0;
    code(text).filter_map(move |(at, byte)| {
        (at >= end && byte.is_ascii()).then_some(())?;
        let name = Some(identifier(&text[at..])).filter(|name| !name.is_empty())?;
        end = at + name.len();
        Some((name, text[end..].trim_start_matches([' ', '!'])))
    })
}

/// The length of the Python at `start`, with any indented block. `None` if it is mathematics.
pub fn length(text: &str, start: usize, line: &str, known: &FxHashSet<&str>) -> Option<usize> {
    let word = identifier(line.trim_start_matches('@'));
    let after = line.trim_start_matches('@')[word.len()..].trim_start();
    if is_among(word, BLOCKS)
        && code(line).any(|(_, byte)| byte == b':')
        && !after.starts_with(":=")
    {
        let indent = |line: &str| line.len() - line.trim_start().len();
        let own = start - text[..start].trim_end_matches([' ', '\t']).len();
        let mut lines = text[start..].split_inclusive(['\n', '\r']);
        let first = lines.next().map_or(0, str::len);
        let block = lines.take_while(|line| line.trim().is_empty() || indent(line) > own);
        return Some(line.len().max(first + block.map(str::len).sum::<usize>()));
    }
    let has_mathematics = code(line).any(|(_, byte)| matches!(byte, b'\\' | b'{' | b'@' | b'^'));
    let is_function = word.starts_with(char::is_lowercase) && maple_names::is_elementary(word)
        || is_among(word, "Box box nabla partial Scalar det");
    let is_python = match after.as_bytes() {
        _ if word.is_empty() => line.starts_with(['"', '\'', '$']),
        _ if is_among(word, "import from del return pass global raise assert print _") => true,
        [b'(' | b'!', ..] => word.len() > 2 && !is_function || known.contains(word),
        [b'=', b'=', ..] => false,
        [b'=' | b'[', ..] | [b'+' | b'-' | b'*' | b'/', b'=', ..] => !has_mathematics,
        [b',', ..] => !has_mathematics && after.contains('='),
        [b'.', next, ..] => next.is_ascii_alphabetic(),
        _ => false,
    };
    is_python.then_some(line.len())
}

/// `idle` has the user's functions that keep the value.
pub fn consequence<'a>(statement: &'a str, idle: &FxHashSet<&str>) -> Consequence<'a> {
    let mut words = names(statement).map(|(name, _)| name);
    let (first, second) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
    if matches!(first, "import" | "from") {
        let modules = statement[first.len()..].split(if first == "from" { "\n" } else { "," });
        let mut modules = modules.map(|module| identifier(module.trim_start()));
        let is_known = modules.all(|module| is_among(module, LIBRARIES));
        return if is_known { Consequence::Nothing } else { Consequence::Anything };
    }
    let is_keyword = |name: &str| is_among(name, BLOCKS) || is_among(name, "in not and or return");
    let is_idle = |name: &str| is_among(name, IDLE) || idle.contains(name) || is_keyword(name);
    let calls = names(statement).skip(if first == "def" { 2 } else { 0 });
    let calls = calls.filter(|(name, after)| after.starts_with('(') && !is_idle(name));
    let calls: Vec<_> = calls.map(|(name, _)| name).collect();
    let (mut depth, bytes) = (0, statement.as_bytes());
    let assigns = code(statement).any(|(at, byte)| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        let is_comparison =
            bytes.get(at + 1) == Some(&b'=') || at > 0 && b"=!<>".contains(&bytes[at - 1]);
        byte == b'=' && depth == 0 && !is_comparison
    });
    let declares = statement.contains("::");
    let is_quiet = calls.is_empty() && !assigns && !declares && first != "del";
    match first {
        "def" if is_quiet => Consequence::IdleFunction(second),
        // Cadabra calls `post_process` by itself.
        "def" if second != "post_process" && !is_idle(second) && !is_among(second, CHANGING) => {
            Consequence::Nothing
        }
        _ if is_quiet => Consequence::Nothing,
        _ if declares || first == "def" || !calls.iter().all(|name| is_among(name, CHANGING)) => {
            Consequence::Anything
        }
        _ if assigns && is_among(first, BLOCKS) => Consequence::Anything,
        _ if assigns => Consequence::Assigns(first),
        _ => Consequence::Changes(calls.first().copied().unwrap_or(first)),
    }
}
