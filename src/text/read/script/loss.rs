//! What a statement that was refused may have changed, told from its words alone.

use itertools::Itertools;

use super::super::{name, recovery, trivia};
use super::{UPDATE, UPDATE_AFTER};
use crate::expr::Symbol;
use crate::text::maple_names::{Keyword, keyword};
use crate::text::preamble::{ESSENTIAL, SIGNS};
use crate::vocabulary::{is_among, is_geometric, names_a_derivative};

/// Commands that change the names in their first argument.
const CHANGERS: &str = "Set Unset SetDelayed UpSet UpSetDelayed TagSet TagSetDelayed TagUnset \
    IndexSet IndexSetDelayed AutomaticRules ClearAutomaticRules AddTo SubtractFrom TimesBy DivideBy \
    ApplyTo AppendTo PrependTo Increment Decrement PreIncrement PreDecrement ComponentValue \
    AllComponentValues MetricInBasis assign";

/// Commands that change the names in any argument.
const CLEARERS: &str = "Clear ClearAll Remove unassign alias macro Define";

/// Commands that may change anything.
const LOADERS: &str = "Get ToExpression NotebookEvaluate Setup";

/// Heads on the left of a definition that it does not define.
const SCAFFOLDING: &str = "HoldPattern Evaluate Condition Pattern Blank LI Scalar Plus Times Power \
    List Derivative Subscript Format MakeBoxes";

/// More words than this on the left of one assignment are not looked through.
const MOST_WORDS: usize = 1_000;

/// `DefChart`, `UndefBasis` and `SetAttributes`, but not `Defer` or `SetA`.
fn is_declaring(name: &str) -> bool {
    let object = ["Def", "Undef", "Set"].iter().find_map(|verb| name.strip_prefix(verb));
    object.is_some_and(|object| {
        object.len() > 3 && object.starts_with(|c: char| c.is_ascii_uppercase())
    })
}

/// Whether `name` is a command that changes what later statements mean.
pub fn changes_state(name: Symbol) -> bool {
    let name = name.name();
    name.len() > 2
        && (is_declaring(name)
            || [CHANGERS, CLEARERS, LOADERS].iter().any(|all| is_among(all, name)))
}

#[derive(Clone, Copy, PartialEq)]
enum Lexeme<'a> {
    Name(&'a str),
    /// A name before `_`.
    Blank,
    Text,
    Open(u8),
    Close,
    /// `,` or `;`
    Separator,
    /// `=`, `:=`, `+=`, `++` and their kin.
    Assigns,
    /// `^=`, which assigns to the arguments.
    AssignsUp,
    /// `/;`
    Condition,
    /// `<<`
    Loads,
    Other(u8),
}

fn lexemes(text: &str) -> Vec<Lexeme<'_>> {
    let (bytes, mut lexemes) = (text.as_bytes(), Vec::new());
    let mut at = trivia::skip(text, 0, true);
    while let Some(character) = text[at..].chars().next() {
        let (length, lexeme) = match bytes[at..] {
            _ if name::starts(&text[at..]) => {
                let word = &text[at..at + name::length(&text[at..])];
                let is_blank = bytes.get(at + word.len()) == Some(&b'_');
                (word.len(), if is_blank { Lexeme::Blank } else { Lexeme::Name(word) })
            }
            [b'"', ..] => (recovery::long_string_end(bytes, at) - at, Lexeme::Text),
            [open @ (b'(' | b'[' | b'{'), ..] => (1, Lexeme::Open(open)),
            [b')' | b']' | b'}', ..] => (1, Lexeme::Close),
            [b'/', b';', ..] => (2, Lexeme::Condition),
            [b',' | b';', ..] => (1, Lexeme::Separator),
            [b'<', b'<', ..] => (2, Lexeme::Loads),
            [b'=', b'=' | b'!', b'=', ..] => (3, Lexeme::Other(b'=')),
            [b'=' | b'!' | b'<' | b'>', b'=', ..] => (2, Lexeme::Other(b'=')),
            [b'^', b':', b'=', ..] => (3, Lexeme::AssignsUp),
            [b'^', b'=', ..] => (2, Lexeme::AssignsUp),
            [b'=', ..] => (1, Lexeme::Assigns),
            [b'+', b'+', ..] | [b'-', b'-', ..] => (2, Lexeme::Assigns),
            _ => (character.len_utf8(), Lexeme::Other(bytes[at])),
        };
        lexemes.push(lexeme);
        at = trivia::skip(text, at + length, true);
    }
    lexemes
}

#[derive(Default)]
pub struct Loss {
    /// The names that it assigns with `=`, and any others that it may define.
    pub assigned: Vec<Symbol>,
    pub defined: Vec<Symbol>,
    /// The part of it that leaves the meaning of every name unknown.
    pub everything: Option<String>,
}

impl Loss {
    pub fn of(text: &str) -> Self {
        let (lexemes, mut loss) = (lexemes(text), Self::default());
        // Where the current argument starts, at each level of brackets.
        let mut starts = vec![0];
        let mut locals = Vec::new();
        for (at, &lexeme) in lexemes.iter().enumerate() {
            let (start, after) = (*starts.last().unwrap_or(&0), &lexemes[at + 1..]);
            match lexeme {
                _ if loss.everything.is_some() => break,
                Lexeme::Open(_) => starts.push(at + 1),
                Lexeme::Close => drop(starts.pop()),
                Lexeme::Loads => loss.lose_everything("<<"),
                Lexeme::Assigns | Lexeme::AssignsUp => match &lexemes[start..at] {
                    [Lexeme::Name(name)] | [Lexeme::Name(name), Lexeme::Other(b':')] => {
                        loss.assigned.push(name::symbol(name))
                    }
                    // `++x`
                    [] => loss.add(&after[..after.len().min(1)], false),
                    left if lexeme == Lexeme::Assigns
                        && (starts.len() == 1 || left.len() <= MOST_WORDS)
                        && is_equation(left) => {}
                    left => loss.add(left, lexeme == Lexeme::AssignsUp),
                },
                Lexeme::Name(word) => match name::symbol(word).name() {
                    "With" | "Module" | "Block" => locals.extend(local_names(after)),
                    word => loss.add_command(word, after, &lexemes),
                },
                _ => {}
            }
            if matches!(lexeme, Lexeme::Separator | Lexeme::Assigns | Lexeme::AssignsUp) {
                starts.pop();
                starts.push(at + 1);
            }
        }
        // The statement's own target is no local, whatever its value holds.
        let own =
            matches!(lexemes[..], [Lexeme::Name(_), Lexeme::Assigns | Lexeme::Other(b':'), ..]);
        let own = loss.assigned.first().copied().filter(|_| own);
        let locals: rustc_hash::FxHashSet<_> = locals.into_iter().collect();
        loss.assigned.retain(|name| !locals.contains(name) || Some(*name) == own);
        loss.defined.retain(|name| !locals.contains(name));
        loss
    }

    fn lose_everything(&mut self, cause: &str) {
        self.everything.get_or_insert_with(|| cause.to_owned());
    }

    fn add_command(&mut self, word: &str, after: &[Lexeme], all: &[Lexeme]) {
        let has_operand = matches!(
            after,
            [Lexeme::Name(_) | Lexeme::Text | Lexeme::Open(b'(') | Lexeme::Other(b'0'..=b'9'), ..]
        );
        let is_block = (keyword(word) == Some(Keyword::Block) || word == "read") && has_operand;
        if is_block || is_among(LOADERS, word) || ESSENTIAL.contains(&word) || SIGNS.contains(&word)
        {
            return self.lose_everything(word);
        }
        let is_clearer = is_among(CLEARERS, word);
        if !is_clearer
            && !is_among(CHANGERS, word)
            && !is_declaring(word)
            && ![UPDATE, UPDATE_AFTER].contains(&word)
        {
            return;
        }
        let arguments = match after {
            [Lexeme::Open(_), inside @ ..] => bracketed(inside, is_clearer),
            _ => &[],
        };
        if is_clearer
            && arguments
                .iter()
                .chain(if arguments.is_empty() { all } else { &[] })
                .contains(&Lexeme::Text)
        {
            self.lose_everything(word);
        } else if arguments.is_empty() || arguments.contains(&Lexeme::Other(b'#')) {
            // It is mapped over something.
            self.add(all, true);
        } else {
            self.add(arguments, false);
        }
    }

    /// Adds the names that a definition of `left` may be about.
    fn add(&mut self, left: &[Lexeme], takes_arguments: bool) {
        if left.len() > MOST_WORDS {
            return self.lose_everything("=");
        }
        let (mut names, mut brackets) = (Vec::new(), Vec::new());
        let left = left.split(|&lexeme| lexeme == Lexeme::Condition).next().unwrap_or(left);
        for (at, &lexeme) in left.iter().enumerate() {
            let is_head =
                matches!(left.get(at + 1), Some(Lexeme::Open(b'[' | b'(') | Lexeme::Other(b'@')));
            match lexeme {
                Lexeme::Open(bracket) => brackets.push(bracket),
                Lexeme::Close => drop(brackets.pop()),
                Lexeme::Name(word) if is_head || takes_arguments || !brackets.contains(&b'[') => {
                    names.push(name::symbol(word))
                }
                _ => {}
            }
        }
        let is_subscripted =
            names.iter().any(|name| matches!(name.name(), "Subscript" | "Derivative" | "Evaluate"));
        if is_subscripted && !takes_arguments {
            return self.add(left, true);
        }
        names.retain(|name| !is_among(SCAFFOLDING, name.name()) && !changes_state(*name));
        // Any tensor may turn into curvature.
        let (geometry, others): (Vec<_>, Vec<_>) =
            names.into_iter().partition(|&name| is_geometric(name));
        if let (Some(name), []) = (geometry.first(), &others[..]) {
            self.lose_everything(&format!("{name}[...] = ..."));
        }
        self.defined.extend(others);
    }
}

/// Whether `left = ...` would have assigned nothing: `left` is a sum or curvature, with no pattern.
fn is_equation(left: &[Lexeme]) -> bool {
    let is_definition =
        |lexeme: &Lexeme| matches!(lexeme, Lexeme::Blank | Lexeme::Other(b':' | b'_'));
    let is_curvature = matches!(left, [Lexeme::Name(head), Lexeme::Open(b'['), ..] if is_geometric(name::symbol(head)) && !names_a_derivative(name::symbol(head)));
    let mut depth = 0;
    // The last sign may be that of `+=`.
    let is_sum = left[..left.len() - 1].iter().any(|&lexeme| {
        depth += i64::from(matches!(lexeme, Lexeme::Open(_))) - i64::from(lexeme == Lexeme::Close);
        depth == 0 && matches!(lexeme, Lexeme::Other(b'+' | b'-'))
    });
    (is_curvature || is_sum) && !left.iter().any(is_definition)
}

/// The lexemes of the first argument, or of `all`, where `inside` follows an opening bracket.
fn bracketed<'a, 'b>(inside: &'a [Lexeme<'b>], all: bool) -> &'a [Lexeme<'b>] {
    let mut depth = 0;
    let is_within = |lexeme: &&Lexeme| {
        depth +=
            i64::from(matches!(lexeme, Lexeme::Open(_))) - i64::from(**lexeme == Lexeme::Close);
        depth > 0 || depth == 0 && (all || **lexeme != Lexeme::Separator)
    };
    &inside[..inside.iter().take(MOST_WORDS + 1).take_while(is_within).count()]
}

/// The names of the `[{x, y = 1}, ...` that starts `after`.
fn local_names(after: &[Lexeme]) -> Vec<Symbol> {
    let [Lexeme::Open(b'['), Lexeme::Open(b'{'), inside @ ..] = after else { return Vec::new() };
    let (mut rest, mut names) = (bracketed(inside, true), Vec::new());
    while let [first, ..] = rest {
        if let Lexeme::Name(word) = first {
            names.push(name::symbol(word));
        }
        rest = rest.get(bracketed(rest, false).len() + 1..).unwrap_or_default();
    }
    names
}
