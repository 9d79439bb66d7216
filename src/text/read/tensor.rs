//! The short way through `R[a,b,-c,d] R[...]`, which is nearly all of a long input.
//!
//! It takes only what the grammar would read the same way, and leaves the rest to the grammar.

use super::parser::Parser;
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::place::Offset;

impl Parser<'_> {
    /// Pushes the plain tensors that come next in a product. Returns whether there were any.
    #[inline]
    pub fn plain_factors(&mut self) -> bool {
        let bytes = self.text.as_bytes();
        let start = self.at;
        let mut taken = start;
        while let Some(tensor) = self.plain_tensor() {
            // What follows must bind no tighter than a product.
            let after = skip_spaces(bytes, self.at);
            let next = match bytes[after..] {
                [b'*', b'*', ..] => break,
                [b'*', ..] => skip_spaces(bytes, after + 1),
                [b'+' | b'-' | b'/' | b']' | b')' | b',' | b';', ..] | [] => after,
                [letter, ..] if letter.is_ascii_alphabetic() => after,
                _ => break,
            };
            self.factors.push(Expr::Indexed(tensor));
            (taken, self.at) = (after, next);
        }
        self.at = taken;
        taken > start
    }

    /// Takes `R[a,b,-c,d]` if it comes next, with nothing unusual in it.
    #[inline]
    pub fn plain_tensor(&mut self) -> Option<Indexed> {
        if !self.context.shortcuts {
            return None;
        }
        let bytes = self.text.as_bytes();
        let (head, mut at) = self.plain_name(self.at)?;
        if bytes.get(at) != Some(&b'[') {
            return None;
        }
        let mut indices = [Index::new(head, false); Indexed::CAPACITY];
        let mut count = 0;
        while bytes[at] != b']' {
            at = skip_spaces(bytes, at + 1);
            if count == 0 && bytes.get(at) == Some(&b']') {
                break;
            }
            let lower = bytes.get(at) == Some(&b'-');
            let (symbol, end) = self.plain_name(at + usize::from(lower))?;
            *indices.get_mut(count)? = Index::new(symbol, lower);
            (count, at) = (count + 1, end);
            if !matches!(bytes.get(at), Some(b',' | b']')) {
                return None;
            }
        }
        let tensor = Indexed::new(head, &indices[..count], Offset::new(self.at))?;
        self.at = at + 1;
        Some(tensor)
    }

    /// The symbol at `at` and its end. The caller checks that a bracket or a comma follows.
    #[inline(always)]
    fn plain_name(&mut self, at: usize) -> Option<(Symbol, usize)> {
        let rest = &self.text.as_bytes()[at..];
        if let [letter, b',' | b']' | b'[', ..] = *rest
            && letter.is_ascii_alphabetic()
        {
            return Some((Symbol::letter(letter), at + 1));
        }
        match self.short_names.find(rest) {
            Some((symbol, length)) => Some((symbol, at + length)),
            None => self.new_name(at),
        }
    }

    /// [`Self::plain_name`] for one that is long, or not yet among the short names.
    #[inline(never)]
    fn new_name(&mut self, at: usize) -> Option<(Symbol, usize)> {
        let (name, end) = self.name_at(at).filter(|(name, _)| !name.arithmetic)?;
        self.short_names.note(&self.text.as_bytes()[at..], end - at, name.symbol);
        Some((name.symbol, end))
    }
}

#[inline]
fn skip_spaces(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at) == Some(&b' ') {
        at += 1;
    }
    at
}
