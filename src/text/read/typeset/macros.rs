//! `\newcommand` and its kin, and the macros of the `tensor` package.

use rustc_hash::FxHashMap;

use super::super::definitions::allowance;
use super::{Respelt, argument, command, nearby};

/// What stands in place of a macro that cannot be expanded. The grammar reports it.
pub const UNEXPANDED: &str = "unexpandable";

const DEFINERS: [&str; 9] = [
    "newcommand",
    "renewcommand",
    "providecommand",
    "DeclareRobustCommand",
    "DeclareMathOperator",
    "DeclarePairedDelimiter",
    "def",
    "gdef",
    "let",
];
const MOST_LEVELS: usize = 40;

struct Macro {
    parameters: usize,
    /// The value of its first parameter, if that is optional.
    default: Option<String>,
    /// Whether a star or a size may follow it, as in `\abs*{x}` and `\abs[\big]{x}`.
    is_sized: bool,
    /// `None` if it has a delimited parameter.
    body: Option<String>,
}

struct Macros<'a> {
    by_name: FxHashMap<&'a str, Macro>,
    /// The bytes that expansion may still make or search.
    left: usize,
}

pub fn expand(text: &str) -> Option<Respelt> {
    let signs = ["command", r"\Declare", r"\gdef", r"\def", r"\let", r"\tensor", r"\indices"];
    if !signs.iter().any(|sign| text.contains(sign)) {
        return None;
    }
    let mut macros = Macros { by_name: FxHashMap::default(), left: allowance(text) };
    let (mut respelt, mut rest) = (Respelt::default(), text);
    while let Some(found) = rest.find('\\') {
        let (start, name) = (text.len() - rest.len() + found, command(&rest[found..]));
        rest = &rest[found + 1 + name.len()..];
        let spelling = if DEFINERS.contains(&name) {
            let Some(after) = macros.define(name, rest) else { continue };
            rest = after;
            String::new()
        } else if macros.knows(name) {
            let mut spelling = String::new();
            match macros.call(name, rest, &mut spelling, 0) {
                Some(after) => rest = after,
                None => spelling = format!(r"\{UNEXPANDED} "),
            }
            spelling
        } else {
            continue;
        };
        respelt.replace(text, start..text.len() - rest.len(), &spelling);
    }
    respelt.finish(text)
}

impl<'a> Macros<'a> {
    fn knows(&self, name: &str) -> bool {
        self.by_name.contains_key(name) || matches!(name, "tensor" | "indices")
    }

    /// [`argument`], with a charge for the search of a brace that is never closed.
    fn argument<'t>(&mut self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let found = argument(if self.left == 0 { "" } else { text });
        self.left = self.left.saturating_sub(if found.is_none() { text.len() } else { 0 });
        found
    }

    /// Reads the definition with which `text` starts, and returns the text after it.
    fn define(&mut self, definer: &str, text: &'a str) -> Option<&'a str> {
        let (name, mut rest) = self.argument(text.strip_prefix('*').unwrap_or(text))?;
        let name = Some(command(name.trim())).filter(|name| !name.is_empty())?;
        let (mut signature, mut default) = (String::new(), None);
        match definer {
            "let" => rest = rest.trim_start().trim_start_matches('='),
            "def" | "gdef" => {
                let written;
                (written, rest) = rest.split_at(nearby(rest).find('{')?);
                signature = written.split_whitespace().collect();
            }
            _ => {
                signature.extend(optional(&mut rest).map(|count| format!("[{}]", count.trim())));
                default = optional(&mut rest).map(str::to_owned);
            }
        }
        let (body, mut rest) = self.argument(rest)?;
        let is_sized = definer == "DeclarePairedDelimiter";
        let parameters = match signature.as_bytes() {
            _ if is_sized => Some(1),
            [b'[', count @ b'0'..=b'9', b']'] => Some(usize::from(count - b'0')),
            _ => "#1#2#3#4#5#6#7#8#9".starts_with(&signature).then_some(signature.len() / 2),
        };
        let body = match definer {
            "DeclareMathOperator" => format!(r"\operatorname{{{body}}}"),
            _ if is_sized => {
                let close;
                (close, rest) = self.argument(rest)?;
                format!(r"\left{body} #1 \right{close}")
            }
            _ => body.to_owned(),
        };
        if definer != "providecommand" || !self.knows(name) {
            let (body, parameters) = (parameters.and(Some(body)), parameters.unwrap_or(0));
            self.by_name.insert(name, Macro { parameters, default, is_sized, body });
        }
        Some(rest)
    }

    /// Writes the value of the macro `name`, whose arguments start `rest`. Returns what is left.
    fn call<'t>(
        &mut self,
        name: &str,
        mut rest: &'t str,
        out: &mut String,
        level: usize,
    ) -> Option<&'t str> {
        let known = self.by_name.get(name).map(|known| known.parameters);
        let default = self.by_name.get(name).and_then(|known| known.default.clone());
        let mut arguments =
            Vec::from_iter(default.as_deref().map(|it| optional(&mut rest).unwrap_or(it)));
        if self.by_name.get(name).is_some_and(|known| known.is_sized) {
            rest = rest.strip_prefix('*').unwrap_or(rest);
            optional(&mut rest);
        }
        for _ in arguments.len()..known.unwrap_or(if name == "tensor" { 2 } else { 1 }) {
            let (argument, after) = self.argument(rest)?;
            arguments.push(argument);
            rest = after;
        }
        let value = match (self.by_name.get(name), &arguments[..]) {
            (Some(known), _) => substituted(known.body.as_ref()?, &arguments, self.left)?,
            (None, ["[" | "*", _] | ["*"]) => return None,
            (None, [base, scripts]) => format!("{base}{}", staggered(scripts)),
            (None, scripts) => staggered(scripts.first()?),
        };
        self.left = self.left.checked_sub(value.len() + 1).filter(|_| level < MOST_LEVELS)?;
        // The spaces keep a letter from joining the name of a command.
        out.push(' ');
        let mut unread = &value[..];
        while let Some(found) = unread.find('\\') {
            let name = command(&unread[found..]);
            let after = &unread[found + 1 + name.len()..];
            *out += &unread[..if self.knows(name) { found } else { unread.len() - after.len() }];
            unread = if self.knows(name) { self.call(name, after, out, level + 1)? } else { after };
        }
        *out += unread;
        out.push(' ');
        Some(rest)
    }
}

/// Takes the argument in square brackets with which `text` starts.
fn optional<'t>(text: &mut &'t str) -> Option<&'t str> {
    let rest = nearby(text).trim_start().strip_prefix('[').and(text.trim_start().get(1..))?;
    let (inside, _) = nearby(rest).split_once(']')?;
    *text = &rest[inside.len() + 1..];
    Some(inside)
}

fn substituted(body: &str, arguments: &[&str], longest: usize) -> Option<String> {
    let mut pieces = body.split('#');
    let mut value = pieces.next()?.to_owned();
    for piece in pieces {
        let number = piece.get(..1)?.parse::<usize>().ok()?.checked_sub(1)?;
        value += &format!(" {} {}", arguments.get(number)?, &piece[1..]);
        longest.checked_sub(value.len())?;
    }
    Some(value)
}

/// `{}^a{}_b` for `^a_b`.
fn staggered(scripts: &str) -> String {
    let mut depth = 0;
    let mut out = String::new();
    for character in scripts.chars() {
        match character {
            '{' => depth += 1,
            '}' => depth -= 1,
            '^' | '_' if depth == 0 => out += "{}",
            _ => {}
        }
        out.push(character);
    }
    out
}
