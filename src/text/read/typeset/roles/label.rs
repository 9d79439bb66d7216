//! Scripts that are part of a name, as in `M_{Pl}`, `c_1` and `T^{\rm eff}_{ab}`.

use itertools::Itertools;

use super::super::evidence::Seen;
use super::super::names::Base;
use super::super::rows::IndexRow;
use super::super::scanner::Scanner;
use super::super::scripts::Scripts;
use super::Contents;
use crate::error::Result;
use crate::expr::Symbol;
use crate::text::labels::{self, Look};
use crate::text::read::syntax_error;
use crate::text::{NameRole, Notation, letters};

/// Whether `row` is like that of `p_m`: one Latin letter, which neither it nor the name vouches for.
fn is_weak(base: &Base, row: &IndexRow) -> bool {
    let letter = row.letters().exactly_one().map_or("", Symbol::name);
    row.lower
        && matches!(letter.as_bytes(), [b'a'..=b'z'])
        && !labels::is_usual_vector(&base.name)
        && !"ijk".contains(letter)
}

impl Scanner<'_> {
    /// Moves the scripts that are labels into the name.
    pub fn complete_name(&mut self, base: &mut Base, scripts: &mut Scripts) -> Result<()> {
        if let Some((at, written)) = scripts.suffix.take() {
            let suffix = self.name_suffix(at, &written)?;
            self.check_suffix(base, scripts, at, &written, &suffix)?;
            base.name += &suffix;
        }
        self.doubt_lie_derivative(base, scripts);
        self.take_name_from_rows(base, scripts);
        Ok(())
    }

    fn has_declaration(&self, name: &str) -> bool {
        let name = Symbol::new(name);
        let roles = [NameRole::Constant, NameRole::Field, NameRole::Function];
        self.hints.tensors.contains(&name) || roles.iter().any(|&role| self.is_declared(name, role))
    }

    /// How to say that `base_label` is one name.
    fn how_to_label(&self, base: &str, label: &str) -> String {
        match self.notation {
            Notation::Latex => format!(r"write a label as `_{{\rm {label}}}`"),
            _ => format!(
                "give {} for a name",
                self.role_option(format!("{base}_{label}"), "constant")
            ),
        }
    }

    /// A subscript that is surely no row of indices may be a component or a derivative.
    fn check_suffix(
        &mut self,
        base: &Base,
        scripts: &Scripts,
        at: usize,
        written: &str,
        suffix: &str,
    ) -> Result<()> {
        let (stem, name) = (&base.name[..], format!("{}{suffix}", base.name));
        let is_upright = written.contains(r"\rm") || written.contains(['{', '(']);
        if base.underlined || is_upright || self.has_declaration(&name) {
            return Ok(());
        }
        let marks = written.replace(' ', "");
        let is_slot = |c: char| c.is_alphanumeric() || "+-".contains(c);
        if matches!(stem, "R" | "g")
            && marks.len() > 1
            && marks.chars().all(is_slot)
            && self.is_conventional(base)
        {
            return Err(
                syntax_error("components are not read", at).with_help("indices are letters")
            );
        }
        let rank =
            marks.len() + scripts.rows.iter().map(|row| row.letters().count()).sum::<usize>();
        let is_number = marks.bytes().all(|byte| byte.is_ascii_digit());
        let is_coupling = labels::is_often_labelled(stem)
            || labels::is_sometimes_labelled(stem)
            || matches!(stem, "a" | "b");
        let variables = suffix.split(|c: char| !c.is_alphabetic()).join("");
        let variables = variables.split("").filter(|letter| !letter.is_empty()).collect_vec();
        if is_number {
            let is_tensor = rank <= 2
                && marks.bytes().all(|digit| digit <= b'3')
                && self.evidence.shows(base.symbol(), Seen::of_rank(rank));
            let is_parted = self.notation == Notation::Cadabra && marks != written;
            if is_tensor || is_parted || labels::is_usual_component(stem, &marks) {
                let help = format!(r"write a name as `\mathit{{{name}}}`");
                self.doubt(at, format!("`{name}` is a name of its own, and no component; {help}"));
            }
        } else if !variables.is_empty()
            && labels::are_variables(stem, &variables)
            && (!is_coupling || stem.starts_with(['G', 'L', 'ℒ']))
        {
            self.doubt_derivative(&name, at);
        } else if !is_coupling
            && (!variables.is_empty() && marks.starts_with(char::is_alphanumeric)
                || rank > 1 && !marks.starts_with('\\'))
        {
            let help = self.how_to_label(stem, written);
            self.doubt(
                at,
                format!("the subscript `{written}` is part of a name, and no component; {help}"),
            );
        }
        Ok(())
    }

    fn doubt_derivative(&mut self, name: &str, at: usize) {
        let help = format!(
            "write that as `f'(R)`, or give {} or `:field`",
            self.role_option(name, "constant")
        );
        self.doubt(at, format!("`{name}` is a name of its own, and no derivative; {help}"));
    }

    /// Nothing shows the `X` of `\mathcal{L}_X g_{ab}` to be a vector, though it may be one.
    fn doubt_lie_derivative(&mut self, base: &Base, scripts: &Scripts) {
        let (true, [row]) = (matches!(&base.name[..], "ℒ" | "L"), &scripts.rows[..]) else {
            return;
        };
        let Ok(vector) = row.letters().exactly_one().map(Symbol::name) else { return };
        let is_vector = labels::is_usual_vector(vector) || "XYKNtlℓβχη".contains(vector);
        if !is_vector || !row.lower || row.parted || base.underlined || !self.factor_ahead() {
            return;
        }
        let help = format!(r"write one as `\pounds_{vector}`, or a label as `_{{\rm {vector}}}`");
        self.doubt(row.at, format!("this `L` is no Lie derivative; {help}"));
    }

    /// `G_N`, `M_{Pl}^2` and `\mathcal{L}_m` have no index, and `T^{eff}_{ab}` has two.
    pub fn take_name_from_rows(&mut self, base: &mut Base, scripts: &mut Scripts) {
        let is_scalar = scripts.rows.len() == 1
            && (base.name == "e" || base.name == "R" && scripts.rows[0].marks.len() == 1);
        for row in scripts.rows.iter().filter(|row| !row.lower && !is_scalar) {
            row.letters().for_each(|letter| self.evidence.note(letter, Seen::Raised));
        }
        if scripts.rows.len() > 2 || base.underlined || self.brackets.are_open() {
            return;
        }
        for position in 0..scripts.rows.len() {
            let row = &scripts.rows[position];
            let is_marked = row.parted && self.notation != Notation::Cadabra;
            let is_usual = row.letters().any(|letter| matches!(letter.name(), "μ" | "ν"))
                && row.marks.len() > 1;
            if is_marked || is_usual || !row.has_only_letters() || row.label.is_some() {
                continue;
            }
            let text = row.letters().join("");
            let name = format!("{}_{text}", base.name);
            let look = match self.has_declaration(&name) {
                true => Look::Label,
                false => self.look(base, row, scripts),
            };
            let is_called = self.rest().starts_with('(')
                && self.contents() == Contents::Arguments
                && !self.rest().starts_with("(x)");
            let look = if is_called && look == Look::LikelyIndices { Look::Label } else { look };
            match look {
                Look::Indices => {
                    scripts.is_guessed |=
                        scripts.rows.len() == 1 && is_weak(base, row) && self.is_conventional(base);
                    continue;
                }
                Look::LikelyIndices => {
                    self.doubt_script(base, row, "is indices");
                    scripts.is_guessed = true;
                    continue;
                }
                Look::LikelyLabel
                    if labels::are_variables(
                        &base.name,
                        &row.letters().map(Symbol::name).collect_vec(),
                    ) =>
                {
                    self.doubt_derivative(&name, row.at)
                }
                Look::Label if self.has_declaration(&name) || self.shows_label(row, &text) => {}
                Look::Label | Look::LikelyLabel => {
                    self.doubt_script(base, row, "is part of a name")
                }
            }
            base.name = name;
            scripts.rows.remove(position);
            return;
        }
    }

    /// Whether this notation sets a label as `row` is set. In plain text, `m_phi` is like `R_abc`.
    fn shows_label(&self, row: &IndexRow, text: &str) -> bool {
        match self.notation {
            Notation::Plain => row.marks.len() == 1 || self.text[row.at + 1..].starts_with('{'),
            Notation::Cadabra => labels::is_word(text),
            _ => true,
        }
    }

    fn doubt_script(&mut self, base: &Base, row: &IndexRow, reading: &str) {
        let (text, height) = (row.letters().join(""), if row.lower { '_' } else { '^' });
        let label = self.how_to_label(&base.name, &text);
        let help = format!("{label}, or write indices as `{{}}{height}{{{text}}}`");
        self.doubt(row.at, format!("the script `{text}` {reading}; {help}"));
    }

    /// The look of `row`, in the light of the rest of the text.
    fn look(&mut self, base: &Base, row: &IndexRow, scripts: &Scripts) -> Look {
        let letters = row.letters().map(Symbol::name).collect_vec();
        let (is_raised, is_word) = (!scripts.powers.is_empty(), labels::is_word(&letters.concat()));
        let others = scripts.rows.iter().filter(|other| other.at != row.at);
        let others = others.flat_map(IndexRow::letters).map(Symbol::name).collect_vec();
        let is_geometric = self.role(base, letters.len() + others.len()).is_some();
        let is_alone = row.lower && others.is_empty();
        let look = match is_alone {
            true => self.look_of_subscript(base, row, &letters, is_raised),
            false => labels::beside_indices(&base.name, &letters, &others),
        };
        if look == Look::Indices
            || row.letters().all(|letter| self.is_declared(letter, NameRole::Index))
            || is_alone && self.is_known_tensor(base, letters.len(), is_word)
        {
            return Look::Indices;
        }
        let is_decided = base.name == "ℒ"
            || base.name == "G" && letters == ["N"]
            || letters::is_usual_field(letters[0])
            || !is_alone && !is_word;
        let has_partners = row.letters().all(|letter| {
            self.evidence.shows(letter, Seen::Index)
                || row.lower && self.evidence.shows(letter, Seen::Raised)
        });
        match (look, has_partners) {
            _ if is_decided => look,
            (Look::Label, false) if !is_raised && self.has_neighbour(&letters) => {
                Look::LikelyIndices
            }
            (_, false) => look,
            (Look::LikelyIndices, true) => Look::Indices,
            // A power hides its indices, so their partners are no evidence. Nor are those of `eff`.
            _ if is_raised && !is_geometric || is_word && letters.len() > 2 => Look::LikelyLabel,
            (Look::Label, true) if letters.len() == 1 && labels::is_often_labelled(&base.name) => {
                Look::LikelyIndices
            }
            _ => Look::Indices,
        }
    }

    /// Where the indices are Greek, a lone Latin letter is hardly one, unless it is abstract.
    fn look_of_subscript(
        &mut self,
        base: &Base,
        row: &IndexRow,
        letters: &[&str],
        is_raised: bool,
    ) -> Look {
        let look = labels::subscript(&base.name, letters, is_raised);
        let is_stranger = is_weak(base, row)
            && !"abcdef".contains(letters[0])
            && self.evidence.shows(Symbol::new("μ"), Seen::Index);
        match look {
            Look::Indices if is_stranger && letters::objection(&base.name, 1).is_none() => {
                Look::LikelyLabel
            }
            Look::LikelyIndices if is_stranger => Look::Label,
            _ => look,
        }
    }

    /// `M_{ab}` elsewhere does not make a tensor of `M_{Pl}`, but a declaration does.
    fn is_known_tensor(&mut self, base: &Base, rank: usize, has_word: bool) -> bool {
        self.hints.tensors.contains(&base.symbol()) && !letters::is_usual_field(&base.name)
            || !has_word && self.evidence.shows(base.symbol(), Seen::of_rank(rank))
    }

    /// Whether the next letter to a lone one is an index, as in `\nabla_n \Lambda_m`.
    fn has_neighbour(&mut self, letters: &[&str]) -> bool {
        let [letter @ b'a'..=b'z'] = *letters.concat().as_bytes() else { return false };
        [letter - 1, letter + 1]
            .iter()
            .any(|&next| self.evidence.shows(Symbol::letter(next), Seen::Index))
    }
}
