//! A superscript of letters, which may be indices or an exponent.

use itertools::Itertools;

use super::super::evidence::Seen;
use super::super::names::Base;
use super::super::rows::IndexRow;
use super::super::scanner::Scanner;
use super::super::scripts::Scripts;
use crate::error::Result;
use crate::text::{NameRole, Notation, labels, letters};
use crate::vocabulary::Role;

impl Scanner<'_> {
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

    /// `T^{11}` and `u^1` are more often components than powers.
    pub fn check_numbered_superscript(&mut self, base: &Base, scripts: &Scripts, start: usize) {
        let Some(number) = scripts.powers.first().and_then(|power| power.expr.as_integer()) else {
            return;
        };
        let is_component = matches!(number, 0 | 1)
            || matches!(&base.name[..], "T" | "F" | "G" | "g" | "h")
                && labels::is_usual_component(&base.name.to_uppercase(), &number.to_string());
        if is_component && !base.underlined {
            let help = "underline the name for a power";
            self.doubt(
                start,
                format!("`{number}` is an exponent, and components are not read; {help}"),
            );
        }
    }

    fn is_exponent(&mut self, base: &Base, row: &IndexRow, is_e: bool) -> bool {
        let (name, letters) = (base.symbol(), row.letters().collect_vec());
        if self.notation == Notation::Cadabra
            && self.text[row.at + 1..].starts_with('{')
            && name.name() != "R"
            && !(is_e && row.letters().any(|letter| letters::is_usual_field(letter.name())))
        {
            return false;
        }
        if is_e || letters.len() == 1 && self.role(base, 0) == Some(Role::RicciScalar) {
            self.doubt_exponent(row);
            return true;
        }
        let all_are = |role| letters.iter().all(|&letter| self.is_declared(letter, role));
        if self.role(base, letters.len()).is_some()
            || self.hints.tensors.contains(&name) && !letters::is_usual_field(&base.name)
            || all_are(NameRole::Index)
        {
            return false;
        }
        if all_are(NameRole::Constant)
            || [NameRole::Constant, NameRole::Field].iter().any(|&r| self.is_declared(name, r))
        {
            return true;
        }
        if self.evidence.shows(name, Seen::of_rank(letters.len())) {
            return false;
        }
        let is_known = letters.iter().any(|&letter| self.evidence.is_index(letter));
        let is_usual =
            matches!(letters[..], [letter] if labels::is_usual_power(&base.name, letter.name()));
        let is_scalar = self.is_field(base)
            || letters.iter().any(|&letter| self.evidence.shows(letter, Seen::Factor));
        let is_vector = labels::is_usual_vector(&base.name);
        let (is_power, is_plain) = match letters[..] {
            _ if is_usual && !is_known => (true, true),

            // `c_n x^n` is more often a series than a contraction.
            [letter] if is_known => (false, letter.name() != "n" || is_vector),

            [letter] if labels::is_like_exponent(letter.name()) => {
                (true, matches!(letter.name(), "n" | "D") && !is_vector)
            }
            [_] if is_scalar => (true, false),
            [letter] => (false, is_vector || "μνρσ".contains(letter.name())),
            _ => (false, is_known || !is_scalar),
        };
        let text = letters.iter().join(" ");
        let (index, exponent) = (format!("`{{}}^{{{text}}}`"), format!("`^{{{{{text}}}}}`"));
        if !is_plain {
            let reading = if is_power { "an exponent" } else { "an index" };
            let help = format!("write an index as {index}, or an exponent as {exponent}");
            self.doubt(row.at, format!("`{text}` is {reading}; {help}"));
        }
        is_power
    }
}
