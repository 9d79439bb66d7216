//! Colours, frames, annotated signs and the `physics` package.
//!
//! What a command adds is cut out around what it holds, so that an error still points inside.

use std::ops::Range;

use super::super::{Respelt, command, nearby};
use super::commands::{Typesetting, meaning};
use super::{Braced, bracket_step, is_among, is_relation, token};
use crate::text::Doubt;

const FRACTIONS: &str = r"\frac \tfrac \dfrac \cfrac \nicefrac \flatfrac";

struct Editor<'a, 'd> {
    braced: Braced<'a>,
    respelt: Respelt,
    /// The end of the last replacement.
    done: usize,
    /// The replacements that close the commands now open, the nearest last.
    pending: Vec<(Range<usize>, &'static str)>,
    doubts: &'d mut Vec<Doubt>,
}

pub fn strip(text: &str, doubts: &mut Vec<Doubt>) -> Option<Respelt> {
    let mut commands = text.match_indices('\\').map(|(at, _)| command(&text[at..]));
    commands.find_map(meaning)?;
    let (braced, respelt) = (Braced::new(text), Respelt::default());
    let mut editor = Editor { braced, respelt, done: 0, pending: Vec::new(), doubts };
    let mut at = 0;
    loop {
        let limit = editor.pending.last().map_or(text.len(), |(range, _)| range.start);
        if let Some(found) = text.get(at..limit).and_then(|part| part.find('\\')) {
            let (start, name) = (at + found, command(&text[at + found..]));
            let end = start + 1 + name.len();
            if let Some((dropped, effect)) = meaning(name)
                && let Some(end) = editor.after(dropped, end)
            {
                editor.apply(effect, start..end);
            }
            at = editor.done.max(end);
        } else if let Some((range, spelling)) = editor.pending.pop() {
            editor.replace(range, spelling);
            at = at.max(editor.done);
        } else {
            return editor.respelt.finish(text);
        }
    }
}

impl<'a> Editor<'a, '_> {
    /// Where commands overlap, as they can in broken text, the grammar is left to refuse the rest.
    fn replace(&mut self, range: Range<usize>, spelling: &str) {
        if range.start >= self.done {
            self.done = range.end;
            self.respelt.replace(self.braced.text, range, spelling);
        }
    }

    /// The end of the arguments from `at` that `dropped` describes.
    fn after(&self, dropped: &str, at: usize) -> Option<usize> {
        dropped.bytes().try_fold(at, |at, kind| {
            let rest = nearby(&self.braced.text[at..]);
            match kind {
                b'*' => Some(at + usize::from(rest.starts_with('*'))),
                b'o' if rest.starts_with('[') => Some(at + rest.find(']')? + 1),
                b'o' => Some(at),
                _ => Some(self.braced.argument(at)?.end),
            }
        })
    }

    /// Respells the command at `head`. One that is not in its usual form stays, and is refused.
    fn apply(&mut self, effect: Typesetting, head: Range<usize>) -> Option<()> {
        let (text, rest) = (self.braced.text, nearby(&self.braced.text[head.end..]));
        let argument = self.braced.argument(head.end);
        match effect {
            Typesetting::Spelt(spelling) => self.replace(head, spelling),
            Typesetting::Kern => {
                let unit = rest.trim_start_matches(|c: char| "0123456789.-+ ".contains(c));
                is_among(unit.get(..2)?, "mu pt em ex mm cm").then_some(())?;
                let space = if rest.trim_start().starts_with('-') { r"\!" } else { r"\," };
                self.replace(head.start..head.end + rest.len() - unit.len() + 2, space);
            }
            Typesetting::Switch => {
                let brace = text[..head.start].trim_end().len().saturating_sub(1);
                match self.braced.partners.get(&brace) {
                    Some(&close) if brace >= self.done && close >= head.end => {
                        self.unwrap(brace..close + 1, head.end..close, false)
                    }
                    _ => self.replace(head, " "),
                }
            }
            Typesetting::Ink | Typesetting::Frame | Typesetting::Struck => {
                let argument = argument?;
                if effect == Typesetting::Struck {
                    self.doubts.push(Doubt::new(head.start, "what is struck out is kept"));
                }
                let inside = self.braced.inside(&argument);
                self.unwrap(head.start..argument.end, inside, effect != Typesetting::Ink);
            }
            Typesetting::TextFrame => {
                let argument = argument?;
                let inside = self.braced.inside(&argument);
                let content = text[inside.clone()].trim();
                let start = token(text, inside.start)?.end;
                if let Some(formula) = content.strip_prefix('$').and_then(|f| f.strip_suffix('$')) {
                    let mut parts = self.braced.arguments(start..start + formula.len());
                    parts.all(|part| part != "$").then_some(())?;
                    drop(parts);
                    self.unwrap(head.start..argument.end, start..start + formula.len(), true);
                } else if matches!(content, "" | "." | "," | ";") {
                    self.replace(head.start..argument.end, &format!("{{}} {content} "));
                }
            }
            Typesetting::Brace => {
                let argument = argument?;
                let mark = if text[head.start..].starts_with(r"\under") { "_" } else { "^" };
                let end = match token(text, argument.end) {
                    Some(next) if text[next.clone()] == *mark => self.script_end(next.end)?,
                    _ => argument.end,
                };
                self.unwrap(head.start..end, self.braced.inside(&argument), true);
            }
            Typesetting::Annotated => {
                let (note, sign) = (argument.clone()?, self.braced.argument(argument?.end)?);
                let spelling = text[self.braced.inside(&sign)].trim();
                let is_sign = is_relation(spelling) && command(spelling).len() < spelling.len()
                    || is_among(spelling, r"+ - := \Rightarrow \Longrightarrow \implies");
                is_sign.then_some(())?;
                let mut words = text[note].split(|c: char| !c.is_ascii_alphabetic());
                let defines = matches!(spelling, "=" | r"\equiv")
                    && words.any(|word| is_among(word, "def Def df defn Delta triangle"));
                let spelling = if defines { ":=" } else { spelling };
                self.replace(head.start..sign.end, &format!(" {spelling} "));
            }
            Typesetting::Fenced(open, close) => {
                let argument = argument?;
                self.fence(head.start..argument.end, self.braced.inside(&argument), open, close);
            }
            Typesetting::Pair([open, middle, close]) => {
                let (first, second) = (argument.clone()?, self.braced.argument(argument?.end)?);
                let (left, right) = (self.braced.inside(&first), self.braced.inside(&second));
                self.pending.push((right.end..second.end, close));
                self.fence(head.start..right.start, left, open, middle);
            }
            Typesetting::Quantity => {
                let mut argument = argument?;
                if is_among(&text[argument.clone()], r"\big \Big \bigg \Bigg") {
                    argument = self.braced.argument(argument.end)?;
                }
                match text.as_bytes()[argument.start] {
                    b'(' | b'[' | b'|' => self.replace(head.start..argument.start, r"\left "),
                    // `\qty{3}{m}` is of `siunitx`.
                    b'{' if !text[argument.end..].starts_with('{')
                        || text[argument.end..].starts_with("{}") =>
                    {
                        return self.apply(
                            Typesetting::Fenced(r"\left(", ")"),
                            head.start..argument.start,
                        );
                    }
                    _ => {}
                }
            }
            Typesetting::Leibniz(d) => {
                let end = self.after("o", head.end)?;
                let order = text[head.end..end].trim_matches(['[', ']']);
                let order = if order.is_empty() { String::new() } else { format!("^{{{order}}}") };
                let group =
                    |at: usize| self.braced.argument(at).filter(|_| text[at..].starts_with('{'));
                let first = group(end)?;
                let (function, variable) = match group(first.end) {
                    Some(second) => (self.braced.inside(&first), second),
                    None => (end..end, first),
                };
                let is_sum =
                    self.braced.arguments(function.clone()).any(|part| is_among(part, "+ -"));
                (!is_sum && group(variable.end).is_none()).then_some(())?;
                let (above, below) = (&text[function], &text[self.braced.inside(&variable)]);
                let fraction = format!(r"\frac{{{d}{order} {above}}}{{{d} {below}{order}}}");
                self.replace(head.start..variable.end, &fraction);
            }
            Typesetting::Raised => {
                let (power, after) = rest.strip_prefix('[')?.split_once(']')?;
                (after.starts_with('(') && power.parse::<i32>().is_ok()).then_some(())?;
                self.replace(head.end..head.end + power.len() + 2, &format!("^{{{power}}}"));
            }
        }
        Some(())
    }

    /// The end of a script such as `{= 0}` or `\text{zero}`.
    fn script_end(&self, at: usize) -> Option<usize> {
        let first = self.braced.argument(at)?;
        let name = command(&self.braced.text[first.clone()]);
        let takes_argument = name.starts_with("text") || name.starts_with("math");
        self.after(if takes_argument || name == "substack" { "a" } else { "" }, first.end)
    }

    /// Puts `open` and `close` in place of what `whole` has around `inside`.
    fn fence(
        &mut self,
        whole: Range<usize>,
        inside: Range<usize>,
        open: &str,
        close: &'static str,
    ) {
        self.replace(whole.start..inside.start, open);
        self.pending.push((inside.end..whole.end, close));
    }

    /// Leaves `inside` of `whole`, as a group only where the print shows one.
    fn unwrap(&mut self, whole: Range<usize>, inside: Range<usize>, is_visible: bool) {
        let (mut depth, mut is_sum, mut is_factor, mut needs_group) = (0, false, true, false);
        let mut parts: Vec<_> =
            self.braced.arguments(inside.clone()).filter(|part| !is_space(part)).collect();
        if let [r"\color", _, ..] = parts[..] {
            parts.drain(..2);
        }
        for (number, &part) in parts.iter().enumerate() {
            depth += bracket_step(part);
            match part {
                r"\over" | r"\rm" | r"\cal" | r"\it" | r"\bf" | r"\sf" => needs_group = true,
                "+" | "-" if number == 0 || number + 1 == parts.len() => is_factor = false,
                "+" | "-" => is_sum |= depth == 0,
                "&" | r"\\" | "," | "." => is_factor &= depth != 0,
                _ => is_factor &= depth >= 0 && !is_relation(part),
            }
        }
        let may_group = is_factor && depth == 0 && self.has_neighbour(&whole);
        let is_group = may_group && is_visible;
        let is_argument = self.is_argument(whole.start);
        if is_group && is_sum && !is_argument {
            let reading = "this sum is one factor, though it has no brackets";
            self.doubts.push(Doubt::new(whole.start, reading));
            self.fence(whole, inside, r"\,(", ")");
        } else if is_group || is_argument || needs_group {
            self.fence(whole, inside, "{", "}");
        } else {
            if may_group && is_sum {
                let reading = "this sum has no brackets in print, and is not one factor";
                self.doubts.push(Doubt::new(whole.start, reading));
            }
            self.fence(whole, inside, " ", " ");
        }
    }

    /// Whether a minus, a factor or a script stands beside `whole`, so that a group would matter.
    fn has_neighbour(&self, whole: &Range<usize>) -> bool {
        let text = self.braced.text;
        let starts = |part: &str| {
            is_among(part, r"+ { & $ , ; \\ \[ \( \quad \qquad \displaystyle")
                || is_relation(part)
                || bracket_step(part) > 0
        };
        let ends = |part: &str| {
            is_among(part, r"+ - & $ , . ; \\ \] \) \quad \qquad \end \right \label \tag \nonumber")
                || is_relation(part)
                || bracket_step(part) < 0
        };
        let mut before = self.tokens_before(whole.start).filter(|part| !is_space(part));
        let is_first = match before.next() {
            Some(group) if group.len() > 1 && group.starts_with('{') => {
                before.next().is_some_and(|name| is_among(name, r"\begin \label \tag"))
            }
            part => part.is_none_or(starts),
        };
        let after = self.braced.arguments(whole.end..text.len()).find(|part| !is_space(part));
        !is_first || !after.is_none_or(ends)
    }

    /// Whether a script, a fraction, a root or an accent takes what stands at `at`.
    fn is_argument(&self, at: usize) -> bool {
        let mut before = self.tokens_before(at);
        let Some(last) = before.next() else { return false };
        let is_font = last.starts_with(r"\math") && meaning(command(last)).is_none();
        is_font
            || is_among(last, r"^ _ \sqrt \tilde \bar \hat \widetilde \widehat \overline")
            || is_among(last, FRACTIONS)
            || before.next().is_some_and(|name| is_among(name, FRACTIONS))
            || last == "]" && before.take(3).any(|name| name == r"\sqrt")
    }

    /// The nearest few tokens and groups before `at`.
    fn tokens_before(&self, mut at: usize) -> impl Iterator<Item = &'a str> {
        let text = self.braced.text;
        let previous = move || {
            let before = text[..at].trim_end();
            let (last, character) = before.char_indices().next_back()?;
            let letters = before.bytes().rev().take(32).take_while(u8::is_ascii_alphabetic).count();
            let name = if letters > 0 { before.len() - letters } else { last };
            at = match self.braced.partners.get(&last) {
                Some(&open) if character == '}' => open,
                _ if text[..name].ends_with('\\') => name - 1,
                _ => last,
            };
            Some(&before[at..])
        };
        std::iter::from_fn(previous).take(8)
    }
}

fn is_space(token: &str) -> bool {
    matches!(token, "~" | "{}" | r"\," | r"\;" | r"\:" | r"\!" | r"\ " | r"\" | r"\displaystyle")
}
