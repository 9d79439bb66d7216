//! Scripts that look like indices, and are an exponent or part of a name.

use itertools::Itertools;

use super::evidence::Seen;
use super::names::Base;
use super::rows::IndexRow;
use super::scanner::Scanner;
use super::scripts::Scripts;
use crate::error::Result;
use crate::text::{Notation, letters};
use crate::vocabulary::Role;

impl Scanner<'_> {
    /// `G_N`, `M_p^2` and `\mathcal{L}_m` have no index.
    pub fn take_name_from_rows(&mut self, base: &mut Base, scripts: &mut Scripts) {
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
    pub fn take_power_from_rows(&mut self, base: &mut Base, scripts: &mut Scripts) -> Result<()> {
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

    pub fn is_exponent(&mut self, base: &Base, row: &IndexRow, is_e: bool) -> bool {
        let (name, letters) = (base.symbol(), row.letters().collect_vec());
        if is_e || letters.len() == 1 && self.role(base, 0) == Some(Role::RicciScalar) {
            self.doubt_exponent(row);
            return true;
        }
        if self.role(base, letters.len()).is_some()
            || self.hints.tensors.contains(&name) && !letters::is_usual_field(&base.name)
            || self.evidence.shows(name, Seen::Tensor)
        {
            return false;
        }
        let is_known = letters.iter().any(|&letter| self.evidence.shows(letter, Seen::Index));
        // `c_n x^n` is more often a series than a contraction.
        if is_known && !matches!(letters[..], [letter] if letter.name() == "n") {
            return false;
        }
        let is_scalar = self.is_field(base)
            || letters.iter().any(|&letter| self.evidence.shows(letter, Seen::Factor));
        let (is_power, is_plain) = match letters[..] {
            [_] if is_known => (false, false),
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
}
