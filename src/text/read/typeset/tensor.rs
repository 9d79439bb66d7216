//! What a name with its scripts is: curvature, another tensor, a field or a constant.

use std::sync::Arc;

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use super::super::build::Parsed;
use super::super::syntax_error;
use super::evidence::Seen;
use super::names::Base;
use super::rows::{Mark, Placed, Row, Staggering};
use super::scanner::Scanner;
use super::scripts::Scripts;
use super::{argument, command, nearby};
use crate::error::Result;
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::place::Offset;
use crate::text::{Notation, letters};
use crate::vocabulary::{Role, Vocabulary};

impl Scanner<'_> {
    /// The short way through `R^{a b}{}_{c d}`, which is nearly all of a long input. It takes only
    /// what [`Self::named`] would read the same way.
    #[inline]
    pub fn plain_riemann(&mut self) -> Option<Indexed> {
        let [b'R', b'^' | b'_', b'{', ..] = self.ahead() else { return None };
        let (bytes, r) = (self.text.as_bytes(), Symbol::letter(b'R'));
        let (mut indices, mut count, mut at) = ([Index::new(r, false); 4], 0, self.at + 1);
        loop {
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
                        at = bytes.len() - rest.len();
                        letter
                    }
                };
                *indices.get_mut(count)? = Index::new(letter, lower);
                count += 1;
            }
            match bytes[at + 1..] {
                [b'{', b'}', b'^' | b'_', b'{', ..] => at += 3,
                _ => break,
            }
        }
        let head = match count {
            2 if indices[0] != indices[1] => Symbol::RICCI_CD,
            4 => Symbol::RIEMANN_CD,
            _ => return None,
        };
        let start = std::mem::replace(&mut self.at, at + 1);
        if matches!(self.ahead(), [b'^' | b'_' | b'\'' | b'{', ..] | [b'*', b'*', ..])
            || self.brackets.are_open()
            || self.hints.tensors.contains(&r)
            || self.preamble.curvature_letters.first() != Some(&r)
        {
            self.at = start;
            return None;
        }
        indices[..count].iter().for_each(|index| self.evidence.note(index.symbol(), Seen::Index));
        Indexed::new(head, &indices[..count], Offset::new(start))
    }

    /// The braces around a name and its scripts, as in `{R^a}_b`, if those come next.
    pub fn groups_around_name(&mut self) -> usize {
        let near = nearby(self.rest());
        let inner = near.trim_start_matches(['{', ' ']);
        let mut groups = near[..near.len() - inner.len()].matches('{').count();
        let mut rest = match command(inner) {
            _ if groups == 0 => return 0,
            "nabla" | "partial" | "Box" | "square" => &inner[1 + command(inner).len()..],
            "cal" | "rm" | "it" => {
                groups -= 1;
                inner.split_once('}').map_or("", |(_, rest)| rest)
            }
            _ => match super::names::after_name(inner) {
                Some(rest) => rest,
                None => return 0,
            },
        };
        let mut open = groups;
        while open > 0 {
            rest = match rest.trim_start().as_bytes() {
                [b'}', ..] => {
                    open -= 1;
                    &rest.trim_start()[1..]
                }
                [b'\'', ..] => &rest.trim_start()[1..],
                [b'{', b'}', ..] => &rest.trim_start()[2..],
                [b'^' | b'_', ..] => argument(&rest.trim_start()[1..]).map_or("", |(_, rest)| rest),
                _ => return 0,
            };
        }
        for _ in 0..groups {
            self.eat("{");
        }
        groups
    }

    /// Whether the name that comes next is curvature, a field, or has indices.
    pub fn tensor_ahead(&mut self) -> bool {
        let (start, gap, doubts) = (self.at, self.gap, self.doubts.len());
        self.groups_around_name();
        let found = self.base().ok().flatten().is_some_and(|base| {
            self.role(&base, 0).is_some()
                || self.is_field(&base)
                || matches!(self.ahead(), [b'^' | b'_', ..]) && self.row(false).is_some()
        });
        (self.at, self.gap) = (start, gap);
        self.doubts.truncate(doubts);
        found
    }

    /// Whether the letter keeps the meaning that it has in print.
    pub fn is_conventional(&self, base: &Base) -> bool {
        !base.underlined && !self.hints.tensors.contains(&base.symbol())
    }

    fn role(&self, base: &Base, rank: usize) -> Option<Role> {
        letters::role(&base.name, rank).filter(|_| self.is_conventional(base))
    }

    pub fn is_field(&mut self, base: &Base) -> bool {
        !base.underlined
            && (letters::is_usual_field(&base.name)
                || self.hints.tensors.contains(&base.symbol())
                || self.evidence.shows(base.symbol(), Seen::Field))
    }

    /// Takes a name with its scripts and arguments, if one comes next.
    pub fn named(&mut self) -> Result<Option<Parsed>> {
        let start = self.at;
        if let Some(node) = self.label_or_string()? {
            return self.scripts_on(node, start).map(Some);
        }
        let groups = self.groups_around_name();
        let Some(mut base) = self.base()? else {
            self.at = start;
            return Ok(None);
        };
        let mut scripts = self.scripts(groups)?;
        if let Some((at, written)) = scripts.suffix.take() {
            let is_component =
                written.len() > 1 && written.chars().all(|c| c.is_alphanumeric() || c == ' ');
            if matches!(&base.name[..], "R" | "g") && is_component && self.is_conventional(&base) {
                return Err(
                    syntax_error("components are not read", at).with_help("indices are letters")
                );
            }
            base.name += &self.name_suffix(at, &written)?;
        }
        self.take_name_from_rows(&mut base, &mut scripts);
        self.take_power_from_rows(&mut base, &mut scripts)?;
        let (node, scripts) = match self.call(&base, &mut scripts, start)? {
            Some(call) => (self.scripts_on(call, start)?, scripts),
            None => {
                if scripts.primes > 0 && !matches!(&base.name[..], "α" | "alpha") {
                    let name = &base.name;
                    self.doubt(
                        start,
                        format!("`{name}'` is a name of its own; a derivative needs its argument"),
                    );
                }
                base.name += &"Prime".repeat(scripts.primes.min(9));
                (self.tensor(&base, &mut scripts, start)?, scripts)
            }
        };
        scripts.powers.into_iter().try_fold(node, |node, power| node.power(power, start)).map(Some)
    }

    /// `G_N`, `M_p^2` and `\mathcal{L}_m` have no index.
    fn take_name_from_rows(&mut self, base: &mut Base, scripts: &mut Scripts) {
        let [row] = &scripts.rows[..] else { return };
        let text = row.letters().join("");
        if !row.lower
            || !row.has_only_letters()
            || !self.is_conventional(base)
            || self.brackets.are_open()
        {
            return;
        }
        let is_capital = text.bytes().all(|byte| byte.is_ascii_uppercase());
        let is_raised = text.len() == 1 && !scripts.powers.is_empty();
        let is_like_name = (is_capital || is_raised)
            && self.role(base, row.marks.len()).is_none()
            && !self.evidence.shows(base.symbol(), Seen::Tensor)
            && !row.letters().all(|letter| self.evidence.shows(letter, Seen::Index));
        if is_like_name || base.name == "ℒ" {
            let help = format!(r"write `_{{\rm {text}}}`, or declare the tensor");
            self.doubt(row.at, format!("the subscript `{text}` is part of a name; {help}"));
            base.name = format!("{}_{text}", base.name);
            scripts.rows.clear();
        }
    }

    /// Decides whether the letters of a lone superscript are an exponent, as in `R^n` and `e^\phi`.
    fn take_power_from_rows(&mut self, base: &mut Base, scripts: &mut Scripts) -> Result<()> {
        let is_e = base.name == "e" && self.is_conventional(base);
        if let [row] = &scripts.rows[..]
            && !row.lower
            && (!row.parted || self.notation == Notation::Cadabra)
            && (row.has_only_letters() || is_e)
            && scripts.labels.is_empty()
            && scripts.powers.is_empty()
            && self.is_exponent(base, row, is_e)
        {
            scripts.powers.push(self.row_as_exponent(row)?);
            scripts.rows.clear();
        }
        // `e^2` may be the square of a charge, and stays a power of a symbol.
        let is_exponential = scripts.powers.first().is_some_and(|p| p.expr.as_integer().is_none());
        base.upright |= is_e && is_exponential && scripts.rows.is_empty();
        Ok(())
    }

    fn is_exponent(&mut self, base: &Base, row: &Row, is_e: bool) -> bool {
        let (name, letters) = (base.symbol(), row.letters().collect_vec());
        if is_e || letters.len() == 1 && self.role(base, 0) == Some(Role::RicciScalar) {
            self.doubt_exponent(row);
            return true;
        }
        if self.role(base, letters.len()).is_some()
            || self.hints.tensors.contains(&name) && !letters::is_usual_field(&base.name)
            || letters.iter().any(|&letter| self.evidence.shows(letter, Seen::Index))
            || self.evidence.shows(name, Seen::Tensor)
        {
            return false;
        }
        let is_scalar = self.is_field(base)
            || letters.iter().any(|&letter| self.evidence.shows(letter, Seen::Factor));
        let (is_power, is_plain) = match letters[..] {
            [letter] => {
                (is_scalar || "nmkpqdDN".contains(letter.name()), "μνρσ".contains(letter.name()))
            }
            _ => (false, !is_scalar),
        };
        let text = letters.iter().join(" ");
        if is_power {
            self.doubt(
                row.at,
                format!("`{text}` is an exponent; write an index as `{{}}^{{{text}}}`"),
            );
        } else if !is_plain {
            self.doubt(
                row.at,
                format!("`{text}` is an index; write an exponent as `^{{{{{text}}}}}`"),
            );
        }
        is_power
    }

    fn tensor(&mut self, base: &Base, scripts: &mut Scripts, start: usize) -> Result<Parsed> {
        let (indices, staggering) = self.indices(&scripts.rows)?;
        let rank = indices.iter().take_while(|placed| placed.derivative.is_none()).count();
        let (own, derivatives) = indices.split_at(rank);
        self.check_partials(&scripts.rows, rank, start)?;
        let role = self.role(base, rank).filter(|_| scripts.labels.is_empty());
        let is_sure =
            role.is_some() || indices.len() > 1 || scripts.rows.iter().any(|row| row.lower);
        if is_sure {
            scripts
                .rows
                .iter()
                .flat_map(Row::letters)
                .for_each(|name| self.evidence.note(name, Seen::Index));
        }
        let is_marked = self.gap.start == self.at && self.eat("(x)");
        if is_marked && matches!(self.ahead(), [b'^', ..]) && self.eat("^") {
            scripts.powers.push(self.exponent()?);
        }
        if rank == 0 && role.is_none() && (is_marked || !derivatives.is_empty()) && !base.underlined
        {
            self.evidence.note(base.symbol(), Seen::Field);
        }
        let node = if rank > 0 || !scripts.labels.is_empty() {
            let head = self.head(base, role, rank, start)?;
            if is_sure && role.is_none() && rank > 0 {
                self.evidence.note(head, Seen::Tensor);
            }
            self.doubt_order(head, role, &indices, staggering, start);
            let labels = std::mem::take(&mut scripts.labels);
            let labels = (!labels.is_empty()).then(|| Parsed::named("LI", labels, start));
            let slots = own.iter().map(|placed| Ok(Parsed::leaf(placed.index)));
            Parsed::call(Parsed::leaf(head), labels.into_iter().chain(slots).try_collect()?, start)?
        } else if is_marked && role.is_none() {
            Parsed::call(Parsed::leaf(base.symbol()), Vec::new(), start)?
        } else {
            if derivatives.len() > 2 {
                self.doubt_order(base.symbol(), None, &indices, staggering, start);
            }
            let is_squared = scripts.powers.first().is_some_and(|p| p.expr.as_integer() == Some(2));
            self.doubt_constant(base, is_squared, start)?;
            self.scalar(base, start)?
        };
        self.postfix_derivatives(node, derivatives, start)
    }

    /// A name with no indices.
    pub fn scalar(&mut self, base: &Base, start: usize) -> Result<Parsed> {
        let role = self.role(base, 0);
        let head = self.head(base, role, 0, start)?;
        if role.is_none() && !base.underlined {
            if self.evidence.shows(head, Seen::Tensor) {
                self.doubt(
                    start,
                    format!(
                        "`{head}` is a scalar of its own, and no trace or square of the tensor"
                    ),
                );
            } else if self.evidence.shows(head, Seen::Function) {
                self.doubt(start, format!("`{head}` is a scalar of its own, and not the function"));
            }
        }
        if role.is_some() || self.is_field(base) {
            return Parsed::call(Parsed::leaf(head), Vec::new(), start);
        }
        self.evidence.note(head, Seen::Factor);
        Ok(Parsed::leaf(head))
    }

    /// Names that are often more than a constant.
    fn doubt_constant(&mut self, base: &Base, is_squared: bool, start: usize) -> Result<()> {
        let name = &base.name[..];
        let is_letter = self.text[start..].starts_with(['{', '\\']) && name.len() > 1;
        let meant = match name {
            _ if !self.is_conventional(base) => return Ok(()),
            "δ" if self.factor_ahead() => {
                return Err(syntax_error(r"`\delta` with no indices may be a variation", start)
                    .with_help(
                        r"vary with `invar vary`, or write a constant as `\underline{\delta}`",
                    ));
            }
            "Δ" if self.factor_ahead() => r"a Laplacian, which is `\Box`",
            "C" | "W" if is_squared => "the Weyl tensor",
            r"\[ScriptCapitalG]" | "GB" => "the Gauss-Bonnet term",
            _ if base.upright && is_letter && name.is_ascii() => "a word",
            _ if name.nfd().any(|mark| matches!(mark, '\u{307}' | '\u{308}')) => "a derivative",
            _ if name.nfd().next() == Some('R') && !name.is_ascii() => "curvature",
            _ => return Ok(()),
        };
        self.doubt(start, format!("`{name}` is a name of its own, and not {meant}"));
        Ok(())
    }

    fn head(
        &mut self,
        base: &Base,
        role: Option<Role>,
        rank: usize,
        start: usize,
    ) -> Result<Symbol> {
        let (name, symbol) = (&base.name[..], base.symbol());
        if let Some(role) = role {
            if !self.preamble.curvature_letters.contains(&symbol) {
                let letters = &mut Arc::make_mut(&mut self.preamble).curvature_letters;
                letters.insert(if name == "R" { 0 } else { letters.len() }, symbol);
            }
            let meaning = match role {
                Role::TraceFreeRicci => "the trace-free Ricci tensor",
                Role::Schouten => "the Schouten tensor",
                Role::Kretschmann => "the Kretschmann scalar",
                _ => return Ok(Vocabulary::usual_head(role)),
            };
            self.doubt(
                start,
                format!("`{name}` is {meaning}; if it is your own, declare or underline it"),
            );
            return Ok(Vocabulary::usual_head(role));
        }
        if !self.is_conventional(base) {
            return Ok(symbol);
        }
        if let Some((cause, help)) = letters::objection(name, rank) {
            return Err(syntax_error(format!("`{name}` {cause}"), start).with_help(help));
        }
        let bare: String = name.nfd().take(1).collect();
        let meant = match (name, rank) {
            ("δ", 4..) if rank % 2 == 0 => return Ok(Symbol::new("Gdelta")),
            (_, 0) => return Ok(symbol),
            ("η", 2) => "the metric",
            _ if letters::is_usual_field(name) => "a derivative of the field",
            _ if !name.is_ascii() && letters::role(&bare, rank).is_some() => "a dual or curvature",
            _ => return Ok(symbol),
        };
        self.doubt(start, format!("`{name}` is a tensor of its own, and not {meant}"));
        Ok(symbol)
    }

    /// Says so if the value depends on an order of indices that the text does not show.
    fn doubt_order(
        &mut self,
        head: Symbol,
        role: Option<Role>,
        indices: &[Placed],
        staggering: Staggering,
        start: usize,
    ) {
        let (own, derivatives): (Vec<&Placed>, Vec<_>) =
            indices.iter().partition(|p| p.derivative.is_none());
        if let [first, second] = own[..]
            && first.index == second.index
            && "t r x y z θ ϕ φ".split(' ').any(|name| name == first.index.symbol().name())
        {
            self.doubt(start, "the repeated index is summed over; components are not read");
        }
        if let Some(field) = indices
            .iter()
            .map(|placed| placed.index.symbol())
            .find(|name| letters::is_usual_field(name.name()))
        {
            self.doubt(
                start,
                format!("`{field}` is an index here, and no derivative by the field"),
            );
        }
        let is_mixed =
            |indices: &[&Placed]| !indices.iter().map(|p| p.index.is_lower()).all_equal();
        let is_free = match role {
            Some(Role::Riemann | Role::Weyl | Role::Epsilon) => {
                let lower = own.iter().filter(|placed| placed.index.is_lower()).count();
                staggering == Staggering::Stacked && lower % 2 == 0 && own.len() % 2 == 0
            }
            Some(_) => true,
            None => self.hints.symmetric.contains(&head) || head.name() == "Gdelta",
        };
        if staggering != Staggering::Shown && (is_mixed(&own) && !is_free || is_mixed(&derivatives))
        {
            let how = if staggering == Staggering::Stacked {
                "as they are typed"
            } else {
                "by the spaces"
            };
            self.doubt(start, format!("the order of stacked indices matters here, and is taken {how}; stagger them with `{{}}`"));
        }
    }

    /// A comma is a partial derivative, which is covariant only as the first on a scalar.
    fn check_partials(&mut self, rows: &[Row], rank: usize, start: usize) -> Result<()> {
        for row in rows {
            let Some(comma) = row.marks.iter().position(|&mark| mark == Mark::Sign(b',')) else {
                continue;
            };
            if let Some(&Mark::Letter(name)) = row.marks.get(comma + 1) {
                self.check_partial_index(name, row.at)?;
            }
            if rank > 0 {
                return Err(super::operators::partial_of_tensor(start));
            }
        }
        Ok(())
    }

    /// `I_{3,2}`, `D_{\{0,2\},3}`, or a `\text` that is no name.
    fn label_or_string(&mut self) -> Result<Option<Parsed>> {
        let (start, near) = (self.at, nearby(self.rest()));
        if command(near) == "text"
            && self.text[..start].trim_end().ends_with(['(', ','])
            && self.depth > 0
        {
            self.at += r"\text".len();
            let mut text = self.raw_argument()?.replace(r"\textbackslash{}", "\0");
            text = text.replace(r"\textasciicircum{}", "^").replace(r"\textasciitilde{}", "~");
            return Ok(Some(Parsed::leaf(Expr::String(
                text.replace('\\', "").replace('\0', "\\").into(),
            ))));
        }
        let head = match near.as_bytes() {
            [b'I', b'_', b'{', ..] => Symbol::RINV,
            [b'D', b'_', b'{', ..] => Symbol::DUAL_RINV,
            _ => return Ok(None),
        };
        let is_label = |inside: &str| {
            inside.contains(',') && inside.bytes().all(|b| br"0123456789, \{}".contains(&b))
        };
        if !argument(&near[2..]).is_some_and(|(inside, _)| is_label(inside)) {
            return Ok(None);
        }
        let is_case = near[3..].starts_with('\\');
        self.at += 2;
        let mut args = self.bracketed()?.1;
        if is_case && args[0].expr.as_integer().is_some() {
            args[0] = Parsed::named("List", vec![args[0].clone()], start)?;
        }
        Parsed::call(Parsed::leaf(head), args, start).map(Some)
    }
}
