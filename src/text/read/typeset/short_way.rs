//! The short way through `\frac{1}{2} R^{a b}\, \nabla_{a} R_{b c}`, nearly all of a long input.
//!
//! It takes only what the grammar would read the same way, and leaves the rest to the grammar.

use smallvec::SmallVec;

use super::super::build::Parsed;
use super::evidence::Seen;
use super::scanner::Scanner;
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::place::Offset;
use crate::rational::Rational;
use crate::text::letters;

const R: Symbol = Symbol::letter(b'R');
const MOST_DERIVATIVES: usize = 16;

impl Scanner<'_> {
    /// Takes the factor that comes next, if there is nothing unusual in it.
    #[inline]
    pub fn plain_factor(&mut self) -> Option<Parsed> {
        let next = self.ahead();
        let (start, gap) = (self.at, self.gap);
        let factor = match next {
            _ if !self.takes_short_ways => None,
            [b'R', ..] => self.plain_riemann().map(|tensor| Parsed::leaf(Expr::Indexed(tensor))),
            [b'\\', b'f', ..] => self.plain_fraction(),
            [b'\\', b'n' | b'B', ..] => self.plain_derivative(),
            _ => None,
        };
        if factor.is_none() {
            (self.at, self.gap) = (start, gap);
        }
        factor
    }

    /// Whether what comes next belongs to the factor before it.
    #[inline]
    fn script_ahead(&mut self) -> bool {
        matches!(self.ahead(), [b'^' | b'_' | b'\'' | b'{' | b'!', ..] | [b'*', b'*', ..])
            || matches!(self.ahead(), [b'(' | b'[', ..]) && !self.gap.spaced
    }

    fn plain_fraction(&mut self) -> Option<Parsed> {
        fn number(text: &str) -> Option<(i64, &str)> {
            let text = text.strip_prefix('{')?;
            let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
            Some((digits.parse().ok()?, rest.strip_prefix('}')?))
        }
        let (above, rest) = number(self.rest().strip_prefix(r"\frac")?)?;
        let (below, rest) = number(rest).filter(|&(below, _)| below > 0)?;
        self.at = self.text.len() - rest.len();
        (!self.script_ahead()).then(|| Parsed::leaf(Expr::Number(Rational::new(above, below))))
    }

    /// Takes `\nabla_{a} \Box R^{a b}`.
    fn plain_derivative(&mut self) -> Option<Parsed> {
        // A `\Box` has no index yet.
        let mut operators = SmallVec::<[(usize, Option<Index>); 8]>::new();
        while operators.len() < MOST_DERIVATIVES {
            let (at, rest) = (self.at, self.rest());
            let (index, rest) = match rest.strip_prefix(r"\nabla").map(str::as_bytes) {
                Some([height @ (b'^' | b'_'), b'{', ..]) => {
                    let (letter, rest) = self.index_letter(&rest[r"\nabla_{".len()..])?;
                    (Some(Index::new(letter, *height == b'_')), rest.strip_prefix('}')?)
                }
                _ if rest.starts_with(r"\Box ") => (None, &rest[r"\Box".len()..]),
                _ => break,
            };
            operators.push((at, index));
            self.at = self.text.len() - rest.trim_start_matches(' ').len();
        }
        let mut node = Parsed::leaf(Expr::Indexed(self.plain_riemann()?));
        if operators.is_empty() || !self.gap.spaced && self.factor_ahead() {
            return None;
        }
        for (at, index) in operators.into_iter().rev() {
            let inner = index.unwrap_or_else(|| Index::new(self.dummy(), true));
            let outer = index.is_none().then(|| Index::new(inner.symbol(), false));
            index.inspect(|index| self.evidence.note(index.symbol(), Seen::Index));
            for index in [inner].into_iter().chain(outer) {
                let operator = Expr::Indexed(Indexed::new(Symbol::CD, &[index], Offset::new(at))?);
                node = Parsed::branch(operator, vec![node.expr], node.depth, at).ok()?;
            }
        }
        Some(node)
    }

    /// Takes `R^{a b}{}_{c d}` or `R`.
    #[inline]
    fn plain_riemann(&mut self) -> Option<Indexed> {
        let bytes = self.text.as_bytes();
        let mut has_row = match bytes[self.at..] {
            [b'R', b'^' | b'_', b'{', ..] => true,
            [b'R', b' ' | b'\\', ..] => false,
            _ => return None,
        };
        let (mut indices, mut count, mut at) = ([Index::new(R, false); 4], 0, self.at + 1);
        while has_row {
            let lower = bytes[at] == b'_';
            at += 2;
            loop {
                let letter = match bytes[at..] {
                    [b' ', ..] => {
                        at += 1;
                        continue;
                    }
                    [b'}', ..] => break,
                    // `mu`, `nu` and `rho` may be spelt out, and `tt` may be a component.
                    [b'm'..=b'z', b'a'..=b'z', ..] if bytes[at] > b'q' || bytes[at + 1] == b'u' => {
                        return None;
                    }
                    [b'b', b'e', b't', ..] => return None,
                    [letter, ..0x80, ..] if letter.is_ascii_alphabetic() => {
                        at += 1;
                        Symbol::letter(letter)
                    }
                    _ => {
                        let (letter, rest) = self.index_letter(&self.text[at..])?;
                        if letters::is_usual_field(letter.name()) {
                            return None;
                        }
                        at = bytes.len() - rest.len();
                        letter
                    }
                };
                *indices.get_mut(count)? = Index::new(letter, lower);
                count += 1;
            }
            has_row = matches!(bytes[at + 1..], [b'{', b'}', b'^' | b'_', b'{', ..]);
            at += if has_row { 3 } else { 1 };
        }
        let is_capital = |index: &Index| index.symbol().name().starts_with(char::is_uppercase);
        let head = match count {
            // `R_{GB}` has a label.
            1.. if is_capital(&indices[0]) => return None,
            0 if at == self.at + 1 => Symbol::RICCI_SCALAR_CD,
            2 if indices[0] != indices[1] => Symbol::RICCI_CD,
            4 => Symbol::RIEMANN_CD,
            _ => return None,
        };
        let start = std::mem::replace(&mut self.at, at);
        if self.script_ahead()
            || self.brackets.are_open()
            || self.hints.tensors.contains(&R)
            || self.aliases.contains_key(&R)
            || count == 0 && !self.hints.roles.is_empty()
            || self.preamble.curvature_letters.first() != Some(&R)
        {
            return None;
        }
        indices[..count].iter().for_each(|index| self.evidence.note(index.symbol(), Seen::Index));
        Indexed::new(head, &indices[..count], Offset::new(start))
    }
}
