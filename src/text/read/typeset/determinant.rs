//! The determinant of the metric: `\det g`, and the `g` of `\sqrt{-g}` and `|g|^{1/2}`.

use itertools::Itertools;

use super::super::build::Parsed;
use super::super::syntax_error;
use super::scanner::Scanner;
use super::{argument, nearby};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::place::Offset;
use crate::text::Notation;

const BARS: [&str; 8] = ["|", r"\vert", r"\lvert", r"\rvert", r"\mid", r"\|", r"\lVert", r"\rVert"];
const HALVES: [&str; 6] =
    ["1/2", r"\frac12", r"\frac{1}{2}", r"\tfrac12", r"\tfrac{1}{2}", r"1\over2"];

/// Brackets and signs within one another.
const MOST_LEVELS: usize = 8;

/// What surrounds `g`, as far as it was read.
#[derive(Clone, Copy, Default)]
struct Surround {
    level: usize,
    /// Within `\det`, brackets and bars only hold the matrix.
    is_matrix: bool,
    /// After a minus, bars are those of a determinant, and not of an absolute value.
    is_negated: bool,
}

fn is_named(determinant: &str) -> bool {
    determinant.contains("det") || determinant.contains("Det")
}

impl Scanner<'_> {
    /// Takes the argument of a root if it is the determinant of the metric.
    pub fn determinant(&mut self) -> Option<Parsed> {
        let is_fenced = matches!(self.ahead(), [b'{' | b'(', ..]);
        let (start, gap) = (self.at, self.gap);
        let value = self.signed_determinant(Surround::default());
        if value.is_none() || !is_fenced && self.text[start..self.at].contains(['_', '^']) {
            (self.at, self.gap) = (start, gap);
            self.doubt_other_determinant();
            return None;
        }
        value.map(Parsed::of)
    }

    /// Takes `\det g`, `|\det g|` or `(-g)^{1/2}`, if that comes next.
    pub fn bare_determinant(&mut self) -> Result<Option<Parsed>> {
        if !matches!(self.ahead(), [b'(' | b'|' | b'g' | b'd' | b'\\' | b'{', ..]) {
            return Ok(None);
        }
        let (start, gap) = (self.at, self.gap);
        let value = if self.half_ahead(start + 1) && self.eat("g") {
            Some(self.metric_determinant(start))
        } else {
            self.signed_determinant(Surround::default())
        };
        let written = &self.text[start..self.at];

        if let Some(value) = value.filter(|_| is_named(written) || self.half_ahead(self.at)) {
            return self.scripts_on(Parsed::of(value), start).map(Some);
        }
        (self.at, self.gap) = (start, gap);
        // In plain text, `det` with no argument is a name like any other.
        let is_name = self.ahead().starts_with(b"det") && !self.rest()[3..].starts_with(['(', '[']);
        if !is_name && self.eat_determinant_name() {
            return Err(syntax_error("only the determinant of the metric is read", start)
                .with_help(r"write `\det g`, with any sign before it"));
        }
        Ok(None)
    }

    /// Whether the exponent 1/2 or -1/2 stands at `at`.
    fn half_ahead(&self, at: usize) -> bool {
        let Some(power) = self.text.get(at..).and_then(|rest| rest.strip_prefix('^')) else {
            return false;
        };
        let power = nearby(power);
        let power = argument(power).map(|(power, _)| power).filter(|power| power.len() > 1);
        power.is_some_and(|power| HALVES.contains(&power.replace(' ', "").trim_start_matches('-')))
    }

    /// Takes `\det`, `det`, or that word in a font, as in `\text{det }` and `{\rm det}`.
    fn eat_determinant_name(&mut self) -> bool {
        let name = self.command();
        let near = nearby(self.rest());
        let group = match name {
            "mathrm" | "operatorname" | "text" | "textrm" | "mbox" => &near[1 + name.len()..],
            _ if near.starts_with(r"{\rm") => near,
            _ => {
                let is_longer_word = self.notation != Notation::Latex
                    && near.get(3..).is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
                return self.eat(r"\det") || !is_longer_word && self.eat("det");
            }
        };
        let is_name = |word: &str| {
            let word = word.trim_start_matches(r"\rm").trim_matches([' ', '~', '\\', ',', ';']);
            matches!(word, "det" | "Det")
        };
        let rest = argument(group).filter(|(word, _)| is_name(word)).map(|(_, rest)| rest);
        self.at += rest.map_or(0, |rest| near.len() - rest.len());
        rest.is_some()
    }

    fn metric_determinant(&self, at: usize) -> Expr {
        Expr::call_at(Symbol::new("Detg").into(), Vec::new(), Offset::new(at))
    }

    fn signed_determinant(&mut self, outer: Surround) -> Option<Expr> {
        let inner = Surround { level: outer.level + 1, ..outer };
        (inner.level < MOST_LEVELS).then_some(())?;
        let eat_bar = |scanner: &mut Self| BARS.iter().any(|bar| scanner.eat(bar));
        let absolute = |value| Expr::call(Symbol::new("Abs"), vec![value]);
        if !outer.is_matrix && self.eat_determinant_name() {
            return self.signed_determinant(Surround { is_matrix: true, ..inner });
        }
        for (open, close) in [("{", "}"), ("(", ")"), ("[", "]")] {
            if self.eat(open) {
                return self.signed_determinant(inner).filter(|_| self.eat(close));
            }
        }
        if eat_bar(self) {
            let start = self.at;
            let value = self.signed_determinant(inner).filter(|_| eat_bar(self))?;
            let is_bare = !is_named(&self.text[start..self.at]);
            let is_plain = outer.is_matrix || outer.is_negated && is_bare;
            let unsigned = value.operands(Symbol::TIMES).last()?.clone();
            return Some(if is_plain { value } else { absolute(unsigned) });
        }
        // The sign of `\det(-g)` depends on the dimension.
        if outer.is_matrix {
            return self.metric_letter();
        }
        if self.eat("-") {
            let value = self.signed_determinant(Surround { is_negated: true, ..inner })?;
            return Some(Expr::product(vec![(-1).into(), value]));
        }
        if self.eat_word("abs") {
            return self.signed_determinant(inner).map(absolute);
        }
        self.metric_letter()
    }

    /// Takes `g`, `g_{\mu\nu}` or `g^{\mu\nu}(x)`, and gives its determinant.
    fn metric_letter(&mut self) -> Option<Expr> {
        self.ahead();
        let mut value = self.metric_determinant(self.at);
        let is_word = self.notation != Notation::Latex
            && self.rest().get(1..).is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
        (!is_word && self.eat("g")).then_some(())?;
        let (end, gap) = (self.at, self.gap);
        if let [mark @ (b'_' | b'^'), ..] = self.ahead() {
            let is_coordinate = |name: Symbol| "trxyzθϕφ".contains(name.name());
            let pair = self.row(false).and_then(|row| row.letters().collect_tuple());
            match pair.filter(|&(a, b)| a != b && !(is_coordinate(a) && is_coordinate(b))) {
                Some(_) if matches!(self.ahead(), [b'^' | b'_', ..]) => return None,
                Some(_) => value = value.power(if *mark == b'^' { -1 } else { 1 }),
                None if *mark == b'_' => return None,
                None => (self.at, self.gap) = (end, gap),
            }
        } else {
            (self.at, self.gap) = (end, gap);
        }
        self.at += if self.rest().starts_with("(x)") { 3 } else { 0 };
        Some(value)
    }

    /// `\sqrt{-\tilde g}` and `\sqrt{h}` are the measures of other metrics.
    fn doubt_other_determinant(&mut self) {
        let Some((written, _)) = argument(nearby(self.rest())) else { return };
        let inside = written.trim_matches([' ', '-', '|']);
        let Some(rest) = super::names::after_name(inside) else { return };
        let name = &inside[..inside.len() - rest.len()];
        let is_metric =
            name.trim_end_matches('}').ends_with(['g', 'G', 'h', 'q']) || name == r"\gamma";
        let is_alone = rest.is_empty()
            || rest.starts_with(['_', '^', '\''])
                && argument(&rest[1..]).is_none_or(|(_, after)| after.trim().is_empty());
        let is_measure = self.integral.is_some() || written.trim_start().starts_with('-');
        if is_metric && is_alone && is_measure {
            let reading = format!("`{inside}` is a name of its own, and no determinant");
            self.doubt(self.at, reading);
        }
    }
}
