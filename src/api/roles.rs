//! The roles that options and typeset texts give to names, passed on to the engine and listed.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::reading::Reading;
use super::{Expression, Options};
use crate::declaration::KindSpec;
use crate::engine::chosen::Chosen;
use crate::engine::commands::READ;
use crate::engine::options::ROLES;
use crate::engine::{interpreter, values};
use crate::error::{Result, refusal};
use crate::expr::Symbol;
use crate::notice::Notice;
use crate::settings::Settings;
use crate::tensor::{self, Casting, Fields};
use crate::text::{NameRole, Reason, Statement};
use crate::vocabulary::Vocabulary;

/// The roles that the options declare. A name may be an index besides, and nothing else.
pub fn declared_roles(
    chosen: &Chosen,
    tensors: &[(Symbol, KindSpec)],
) -> Result<Vec<(Symbol, NameRole)>> {
    let roles: Vec<_> = chosen.all(&ROLES).iter().map(values::declared_role).try_collect()?;
    let proper = roles.iter().filter(|(_, role)| *role != NameRole::Index).unique();
    let names = proper.map(|(name, _)| name).chain(tensors.iter().map(|(name, _)| name).unique());
    match names.duplicates().next() {
        Some(name) => Err(refusal(format!("`{name}` is given two roles"))),
        None => Ok(roles),
    }
}

impl Reading {
    fn fields(&self) -> Result<Fields> {
        let Settings { given, basis, vocabulary, .. } = &self.settings;
        Fields::of([&self.expr].into_iter().chain(given).chain(basis), vocabulary)
    }

    fn cast(&self) -> Result<Vec<Casting>> {
        Ok(tensor::roles(&self.expr, &self.fields()?, &self.settings.vocabulary))
    }

    /// Adds the doubts that the engine would raise on telling tensors from functions.
    pub fn doubt_fields(&mut self) {
        for doubt in self.fields().map(|fields| fields.doubts).unwrap_or_default() {
            self.notices.say(Notice::Ambiguous, &doubt);
        }
    }

    /// Tells of the constants that, as fields, would change what is a divergence.
    pub fn doubt_action(&mut self) {
        for words in tensor::held_constant(&self.cast().unwrap_or_default(), None, &self.settings) {
            self.notices.say(Notice::Assumed, &words);
        }
    }
}

/// A head with two roles is left to the census, which tells its uses apart.
pub fn follow_rulings(text: &Expression, vocabulary: &mut Vocabulary) {
    let Some(rulings) = text.preamble.rulings.get().filter(|all| !all.is_empty()) else { return };
    let mut names = FxHashSet::default();
    text.expr.for_each_name(&mut |name| names.extend([name]));
    for name in names.into_iter().sorted() {
        let has = |role| rulings.contains_key(&(name, role));
        match (has(NameRole::Tensor), has(NameRole::Function)) {
            (true, false) => vocabulary.shown.tensors.extend([name]),
            (false, true) if !has(NameRole::Field) => vocabulary.shown.functions.extend([name]),
            _ => {}
        }
        if let Some(Reason::Declared | Reason::Usual) = rulings.get(&(name, NameRole::Constant)) {
            vocabulary.constants.push(name);
        }
    }
}

/// Each name of `statement` with its role and the evidence, in order of appearance.
pub fn names(statement: &Statement, options: &Options) -> Result<Vec<[String; 3]>> {
    let reading = Reading::new(&Expression::of(statement)?, &READ, options)?;
    let row = |casting: Casting| {
        let key = (casting.name, casting.role);
        let ruled = statement.preamble.rulings.get().and_then(|rulings| rulings.get(&key));
        let (role, reason) = match ruled.filter(|_| casting.is_own) {
            _ if interpreter::is_command(casting.name) && casting.role != NameRole::Constant => {
                (NameRole::Operator, Reason::Shown("a command"))
            }
            _ if reading.roles.contains(&key) => (casting.role, Reason::Declared),
            ruled => (casting.role, ruled.copied().unwrap_or(casting.reason)),
        };
        [casting.name.to_string(), role.to_string(), reason.to_string()]
    };
    // The dummies that `\Box` and the like bring are not in the text.
    let written = reading.cast()?.into_iter().filter(|casting| !casting.name.name().contains("$0"));
    Ok(written.map(row).unique().collect())
}
