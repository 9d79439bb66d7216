//! A name with its scripts: a tensor with its derivatives, a label or a scalar.

use itertools::Itertools;

use super::super::build::Parsed;
use super::dual::{StarSide, no_dual};
use super::evidence::Seen;
use super::names::Base;
use super::rows::{IndexRow, Mark, Placed, Staggering};
use super::scanner::Scanner;
use super::scripts::Scripts;
use super::{argument, command, nearby};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::text::{NameRole, Reason, letters};
use crate::vocabulary::Role;

impl Scanner<'_> {
    /// Takes a name with its scripts and arguments, if one comes next.
    pub fn named(&mut self) -> Result<Option<Parsed>> {
        let start = self.at;
        if let Some(node) = self.label_or_string()? {
            return self.scripts_on(node, start).map(Some);
        }
        let groups = self.groups_around_name();
        let Some(base) = self.base()? else {
            self.at = start;
            return Ok(None);
        };
        self.with_scripts(base, groups, start, None).map(Some)
    }

    /// Takes all that follows the name `base`, before which a star may have stood.
    pub fn with_scripts(
        &mut self,
        mut base: Base,
        groups: usize,
        start: usize,
        star: Option<StarSide>,
    ) -> Result<Parsed> {
        let mut scripts = self.scripts(groups)?;
        let stars =
            star.into_iter().chain(scripts.is_starred.then_some(StarSide::Right)).collect_vec();
        self.check_numbered_superscript(&base, &scripts, start);
        self.complete_name(&mut base, &mut scripts)?;
        self.take_power_from_rows(&mut base, &mut scripts)?;
        let call = if stars.is_empty() { self.call(&base, &mut scripts, start)? } else { None };
        let node = match call {
            Some(call) => self.scripts_on(call, start)?,
            None => {
                if scripts.primes > 0
                    && !matches!(&base.name[..], "α" | "alpha")
                    && !base.underlined
                {
                    let name = &base.name;
                    let help = "a derivative needs its argument, and a constant an underline";
                    self.doubt(start, format!("`{name}'` is a name of its own; {help}"));
                }
                base.name += &"Prime".repeat(scripts.primes.min(9));
                let node = self.tensor(&base, &mut scripts, &stars, start)?;
                let is_bare = scripts.rows.is_empty() && scripts.powers.is_empty();
                if is_bare { self.factorial(node, start)? } else { node }
            }
        };
        scripts.powers.into_iter().try_fold(node, |node, power| node.power(power, start))
    }

    fn tensor(
        &mut self,
        base: &Base,
        scripts: &mut Scripts,
        stars: &[StarSide],
        start: usize,
    ) -> Result<Parsed> {
        let (indices, staggering) = self.indices(&scripts.rows)?;
        let rank = indices.iter().take_while(|placed| placed.derivative.is_none()).count();
        let (own, derivatives) = indices.split_at(rank);
        self.check_partials(&scripts.rows)?;
        if rank == 0 && !stars.is_empty() {
            return Err(no_dual(start));
        }
        let role = self.role(base, rank).filter(|_| scripts.labels.is_empty());
        let is_sure = !scripts.is_guessed
            && (role.is_some()
                || indices.len() > 1
                || scripts.rows.iter().any(|row| row.lower || row.parted));
        if is_sure || scripts.is_guessed {
            let seen = if is_sure { Seen::Index } else { Seen::Lowered };
            let letters = scripts.rows.iter().flat_map(IndexRow::letters);
            letters.for_each(|name| self.evidence.note(name, seen));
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
            if (is_sure || scripts.is_guessed) && role.is_none() && rank > 0 {
                self.evidence.note(head, Seen::Tensor);
            }
            if is_sure && role.is_none() && rank > 0 {
                self.evidence.note(head, Seen::of_rank(rank));
            }
            if rank == 0 && base.name == "δ" && !base.underlined && self.factor_ahead() {
                self.doubt(
                    start,
                    r"this `\delta` is a field with an order; write a variation as `\delta^2`",
                );
            } else if rank == 0
                && letters::is_usual_constant(&base.name)
                && !base.underlined
                && !is_marked
            {
                let help = "give a constant a subscript, and a field the argument `(x)`";
                self.doubt(start, format!("with its order, `{head}` is a scalar field; {help}"));
            } else if role.is_none() && rank > 0 && head != Symbol::GDELTA {
                let reason = match is_sure {
                    _ if self.hints.tensors.contains(&head) => Reason::Declared,
                    true => Reason::Shown("it has indices"),
                    false => Reason::Default,
                };
                self.rule(head, NameRole::Tensor, reason);
            }
            self.doubt_order(head, role, &indices, staggering, start);
            let labels = std::mem::take(&mut scripts.labels);
            let labels = (!labels.is_empty()).then(|| Parsed::named("LI", labels, start));
            let slots = own.iter().map(|placed| Ok(Parsed::leaf(placed.index)));
            Parsed::call(Parsed::leaf(head), labels.into_iter().chain(slots).try_collect()?, start)?
        } else if is_marked && role.is_none() {
            self.rule(base.symbol(), NameRole::Field, Reason::Shown("it has the argument (x)"));
            Parsed::call(Parsed::leaf(base.symbol()), Vec::new(), start)?
        } else {
            if derivatives.len() > 2 {
                self.doubt_order(base.symbol(), None, &indices, staggering, start);
            }
            let is_squared = scripts.powers.first().is_some_and(|p| p.expr.as_integer() == Some(2));
            self.doubt_constant(base, is_squared, start)?;
            self.scalar(base, start)?
        };
        let node = if stars.is_empty() { node } else { self.dual(node, stars, start)? };
        self.postfix_derivatives(node, derivatives, start)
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
        let is_mixed =
            |indices: &[&Placed]| !indices.iter().map(|p| p.index.is_lower()).all_equal();
        let is_free = match role {
            Some(Role::Riemann | Role::Weyl | Role::Epsilon) => {
                let lower = own.iter().filter(|placed| placed.index.is_lower()).count();
                staggering == Staggering::Stacked && lower % 2 == 0 && own.len() % 2 == 0
            }
            Some(_) => true,
            None if head.name() == "Christoffel" => {
                own.first().is_some_and(|p| !p.index.is_lower())
            }
            None => self.hints.symmetric.contains(&head) || head == Symbol::GDELTA,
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

    /// A comma is a partial derivative, which must be by a coordinate.
    fn check_partials(&mut self, rows: &[IndexRow]) -> Result<()> {
        for row in rows {
            let comma = row.marks.iter().position(|&mark| mark == Mark::Sign(b','));
            if let Some(&Mark::Letter(name)) = comma.and_then(|comma| row.marks.get(comma + 1)) {
                self.check_partial_index(name, row.at)?;
            }
        }
        Ok(())
    }

    /// `I_{3,2}`, `D_{\{0,2\},3}`, or a `\text` that is no name.
    fn label_or_string(&mut self) -> Result<Option<Parsed>> {
        let (start, near) = (self.at, nearby(self.rest()));
        if command(near) == "text" && follows_call(&self.text[..start]) && self.depth > 0 {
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

/// Whether an argument starts after `text`. The bracket of `+ (\text{perms})` is no call's.
fn follows_call(text: &str) -> bool {
    let Some(name) = text.trim_end().strip_suffix('(') else {
        return text.trim_end().ends_with(',');
    };
    name.trim_end_matches(r"\left").ends_with(|c: char| c.is_alphanumeric() || "{}!'".contains(c))
}
