//! The roles that options and typeset texts give to names, passed on to the engine and listed.

use std::borrow::Cow;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::reading::Reading;
use super::{Expression, Options, commands};
use crate::declaration::{Declaration, Meaning};
use crate::error::Result;
use crate::expr::Symbol;
use crate::notice::Notice;
use crate::settings::Settings;
use crate::tensor::{self, Casting, Fields};
use crate::text::{NameRole, Reason, Statement};
use crate::vocabulary::Vocabulary;

impl Reading {
    /// [`Reading::new`], with every name in the role that was declared or shown.
    pub fn with_roles(
        expression: &Expression,
        companion: Option<&Expression>,
        options: &Options,
    ) -> Result<Self> {
        let roles: Vec<_> = options.declared_roles().try_collect()?;
        let mut expression = Cow::Borrowed(expression);
        for &(name, _) in roles.iter().filter(|(_, role)| *role == NameRole::Constant) {
            let expression = expression.to_mut();
            Arc::make_mut(&mut expression.preamble).constants.insert_mut(name);
            expression.maybe_called.take_if(|called| *called == name);
        }
        let mut reading = Self::new(&expression, companion, options)?;
        reading.settings.vocabulary.shown.is_typeset = expression.preamble.is_typeset;
        for &(name, role) in &roles {
            reading.declare(name, role);
        }
        let others = options.given.iter().chain(&options.basis).chain(companion);
        for text in [&*expression].into_iter().chain(others) {
            follow_rulings(text, &mut reading.settings.vocabulary);
        }
        Ok(reading)
    }

    fn declare(&mut self, name: Symbol, role: NameRole) {
        let Settings { given, basis, vocabulary, .. } = &mut self.settings;
        match role {
            NameRole::Field => {
                let trees = given.iter_mut().chain(basis).chain(&mut self.companion);
                for tree in trees.chain([&mut self.expr]) {
                    *tree = tensor::bracket_field(tree, name);
                }
            }
            NameRole::Function if !vocabulary.shown.is_typeset => {
                vocabulary.declared.push(Declaration { head: name, meaning: Meaning::Function })
            }
            _ => {}
        }
    }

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
fn follow_rulings(text: &Expression, vocabulary: &mut Vocabulary) {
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
    let reading = Reading::with_roles(&Expression::of(statement)?, None, options)?;
    let declared: Vec<_> = options.declared_roles().try_collect()?;
    let row = |casting: Casting| {
        let key = (casting.name, casting.role);
        let ruled = statement.preamble.rulings.get().and_then(|rulings| rulings.get(&key));
        let (role, reason) = match ruled.filter(|_| casting.is_own) {
            _ if commands::is_command(casting.name) && casting.role != NameRole::Constant => {
                (NameRole::Operator, Reason::Shown("a command"))
            }
            _ if declared.contains(&key) => (casting.role, Reason::Declared),
            ruled => (casting.role, ruled.copied().unwrap_or(casting.reason)),
        };
        [casting.name.to_string(), role.to_string(), reason.to_string()]
    };
    // The dummies that `\Box` and the like bring are not in the text.
    let written = reading.cast()?.into_iter().filter(|casting| !casting.name.name().contains("$0"));
    Ok(written.map(row).unique().collect())
}
