//! A command on expressions and texts. The result keeps their declarations, and those of the options.

use std::sync::Arc;

use itertools::Itertools;

use super::Standalone;
use super::arithmetic::joint_facts;
use crate::api::reading::{Reading, worked_out};
use crate::api::{Expression, Options, Simplified, Supplied, answer, with_speller};
use crate::declaration::{Declaration, Meaning};
use crate::engine::command::{Command, Effect};
use crate::engine::option::OptionSpec;
use crate::engine::options::{DIMENSION, RICCI_SIGN, RIEMANN_SIGN, ROLES, SIGN, TENSORS};
use crate::engine::values;
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::monitor::Monitor;
use crate::notice::Notice;
use crate::spelling::Speller;
use crate::text::preamble::{Facts, Preamble, Topic};
use crate::text::{Hints, NameRole, Source};
use crate::vocabulary::{Role, is_wolfram_function};

/// Each topic that an option may state, with its value where nothing states it.
const GEOMETRY: [(Topic, &OptionSpec, i64); 4] = [
    (Topic::Dimension, &DIMENSION, 4),
    (Topic::Sign, &SIGN, -1),
    (Topic::RiemannSign, &RIEMANN_SIGN, 1),
    (Topic::RicciSign, &RICCI_SIGN, 1),
];

pub fn default_geometry(topic: Topic) -> Option<Expr> {
    GEOMETRY.iter().find(|known| known.0 == topic).map(|known| known.2.into())
}

/// An operand, or the value of an option.
#[derive(Clone)]
pub enum Ingredient {
    Text(String),
    Standalone(Standalone),
}

/// One call of a command.
#[derive(Clone)]
pub struct Order {
    pub command: &'static Command,
    pub operand: Option<Ingredient>,
    /// Each flag with its value.
    pub options: Vec<(&'static str, Ingredient)>,
    /// An expression whose declarations hold too, as those of a `Geometry` do.
    pub background: Option<Standalone>,
    pub speller: Speller,
}

/// An error, and the text in which its spans lie.
pub struct Rejection {
    pub error: Error,
    pub text: Option<String>,
}

impl Ingredient {
    fn standalone(&self) -> Option<&Standalone> {
        if let Self::Standalone(standalone) = self { Some(standalone) } else { None }
    }
}

impl Order {
    /// The result, and each notice with its text.
    pub fn carry_out(
        &self,
        monitor: &dyn Monitor,
    ) -> Result<(Standalone, Vec<(Notice, String)>), Rejection> {
        self.result(monitor).map_err(|error| match &self.operand {
            Some(Ingredient::Text(text)) => Rejection { error, text: Some(text.clone()) },
            Some(Ingredient::Standalone(it))
                if matches!(error.kind(), ErrorKind::Index | ErrorKind::Label) =>
            {
                self.in_print(it, &error, monitor).unwrap_or(Rejection { error, text: None })
            }
            _ => Rejection { error, text: None },
        })
    }

    /// An expression has no text of its own, so this looks for the same `error` in its printed form.
    fn in_print(
        &self,
        operand: &Standalone,
        error: &Error,
        monitor: &dyn Monitor,
    ) -> Option<Rejection> {
        let text = operand.expr.to_string();
        let facts = joint_facts([operand].into_iter().chain(&self.background)).ok()?;
        let background = Some(Standalone::new(0.into(), facts));
        let order =
            Self { operand: Some(Ingredient::Text(text.clone())), background, ..self.clone() };
        let same = order.result(monitor).err().filter(|it| it.to_string() == error.to_string())?;
        Some(Rejection { error: same, text: Some(text) })
    }

    fn result(&self, monitor: &dyn Monitor) -> Result<(Standalone, Vec<(Notice, String)>)> {
        // The names of a metric, say, are not those of the operand: its `R` may be a radius.
        let is_formula =
            |flag| self.command.flag_options().any(|it| it.flag == flag && it.is_formula());
        let formulas = self
            .options
            .iter()
            .filter_map(|(flag, value)| value.standalone().filter(|_| is_formula(*flag)));
        let operand = self.operand.iter().filter_map(Ingredient::standalone);
        let known = joint_facts(operand.chain(formulas).chain(&self.background))?;
        let mut options = with_speller(Options::new(), self.speller);
        options.inherited = (!known.is_empty()).then(|| Arc::new(known.hints()));
        for (flag, value) in &self.options {
            let value = match value {
                Ingredient::Text(text) => Supplied::Text(text.clone()),
                Ingredient::Standalone(standalone) => Supplied::Formula(standalone.as_option()),
            };
            options = options.supply(flag, value);
        }
        let (operand, mut facts) = self.read_operand(&known, &options)?;
        if self.command.effect == Effect::Derives {
            // A metric brings its own geometry, and only an option is sure to be checked against it.
            for (topic, option, _) in GEOMETRY {
                let is_open = options.good_values(option).is_empty()
                    && self.command.flag_options().any(|own| own.is(option));
                if let Some(value) = facts.get(topic, None).filter(|_| is_open) {
                    options = options.with_value(option, value.clone());
                }
            }
        }
        let Simplified { expression, notices, remarks } =
            answer(&operand, self.command, &options, monitor)?;

        add_options(&mut facts, &options)?;
        if let Some(declare) = self.command.declares {
            let Reading { chosen, mut settings, .. } =
                Reading::new(&operand, self.command, &options)?;
            let known = settings.vocabulary.declared.len();
            declare(&chosen, &expression.expr, &mut settings);
            settings.vocabulary.declared[known..].iter().for_each(|new| facts.declare(new));
        }
        if self.command.is_on_a_metric && self.command.has_operand() {
            facts = facts_of_value(&expression.expr);
        } else if !matches!(self.command.effect, Effect::Reads | Effect::Derives) {
            add_defaults(&mut facts, &operand.expr, &expression);
        }
        let standalone = Standalone::new(expression.expr, Arc::new(facts));
        let notices = notices.into_iter().zip(remarks).collect();
        Ok((Standalone { vocabulary: expression.vocabulary, ..standalone }, notices))
    }

    /// The operand under its own declarations and the `known` ones, and all of these.
    fn read_operand(&self, known: &Facts, options: &Options) -> Result<(Expression, Facts)> {
        let (mut operand, mut facts) = match &self.operand {
            Some(Ingredient::Text(text)) => {
                let operand = Expression::read_with(text, options.hints(self.command))?;
                let mut facts = operand.preamble.facts();
                for (topic, ..) in GEOMETRY {
                    if let Some(value) = facts.get(topic, None).map(worked_out) {
                        facts.set(topic, None, value);
                    }
                }
                (operand, facts)
            }
            Some(Ingredient::Standalone(it)) => {
                (Expression::from_tree(it.expr.clone()), (*it.facts).clone())
            }
            None => (0.into(), Facts::default()),
        };
        if !known.is_empty() {
            let is_typeset = facts.get(Topic::Typeset, None).cloned();
            facts.join(known)?;
            facts.forget(Topic::Typeset);
            is_typeset.into_iter().for_each(|value| facts.set(Topic::Typeset, None, value));
            operand.preamble = Arc::new(operand.preamble.with_facts(&facts)?);
        }
        Ok((operand, facts))
    }
}

impl Standalone {
    /// This as the value of an option. Its declarations go to the operand, so it keeps only whether it
    /// was typeset.
    fn as_option(&self) -> Expression {
        let mut expression = Expression::from_tree(self.expr.clone());
        let mut preamble = Preamble::default();
        preamble.is_typeset = self.facts.get(Topic::Typeset, None).is_some();
        expression.preamble = Arc::new(preamble);
        expression
    }

    /// Zero, under the declarations that make up `text`.
    pub fn declared_by(text: &str, speller: Speller) -> Result<Self> {
        let hints = Hints { speller, ..Hints::default() };
        let refused = || {
            refusal("this text holds more than declarations")
                .with_help("keep an expression in a variable, and give a definition as a rule")
        };
        if Source::new(text, hints.clone()).statements().iter().any(|it| it.expr.is_ok()) {
            return Err(refused());
        }
        let zero = Expression::read_with(&format!("{text}\n0"), hints)?;
        if zero.preamble.has_templates() || !zero.preamble.values.is_empty() {
            return Err(refused());
        }
        Ok(Self::new(0.into(), Arc::new(zero.preamble.facts())))
    }
}

/// Adds what the `options` declare. They have been used, so they are good, and win over the `facts`.
fn add_options(facts: &mut Facts, options: &Options) -> Result<()> {
    for (topic, option, _) in GEOMETRY {
        if let Some(value) = options.good_values(option).last() {
            facts.set(topic, None, worked_out(value));
        }
    }
    for (head, kind) in options.good_values(&TENSORS).iter().flat_map(values::declared_tensor) {
        match kind.identities() {
            Some(kind) => {
                facts.declare(&Declaration { head, meaning: Meaning::Tensor { kind, lower: None } })
            }
            None => facts.set_role(head, "metric"),
        }
    }
    let roles: Vec<_> =
        options.good_values(&ROLES).iter().map(values::declared_role).try_collect()?;
    for (name, role) in roles {
        if matches!(role, NameRole::Constant | NameRole::Function) {
            facts.set_role(name, &role.to_string());
        }
    }
    Ok(())
}

/// Adds the default dimension and signs where none is stated, since a `result` that was reduced under
/// them may be wrong under others. The sign of the determinant counts only beside an epsilon tensor.
fn add_defaults(facts: &mut Facts, operand: &Expr, result: &Expression) {
    let has_head = |expr: &Expr, test: &dyn Fn(Symbol) -> bool| {
        expr.any_node(&mut |node| node.head().is_some_and(test))
    };
    if !has_head(&result.expr, &|head| !head.is_structural()) {
        return;
    }
    let heads = result.vocabulary.iter().flat_map(|vocabulary| &vocabulary.heads);
    let epsilons = heads.filter(|(_, role)| *role == Role::Epsilon).collect_vec();
    let is_dual = |head: Symbol| {
        head.is_invariant() && !head.is(Symbol::RINV) || epsilons.iter().any(|it| it.0 == head)
    };
    let has_sign = has_head(operand, &is_dual) || has_head(&result.expr, &is_dual);
    for (topic, _, usual) in GEOMETRY {
        if facts.get(topic, None).is_none() && (has_sign || topic != Topic::Sign) {
            facts.set(topic, None, usual.into());
        }
    }
}

/// A value on a metric has no tensors, so its `R[t,r]` is an unknown function.
fn facts_of_value(value: &Expr) -> Facts {
    let mut facts = Facts::default();
    value.visit(&mut |node| {
        let head = node.as_derivative().map_or(node.head(), |(_, function)| function.as_symbol());
        if let Some(head) = head.filter(|&it| it.built_in().is_none() && !is_wolfram_function(it)) {
            facts.set_role(head, "function");
        }
    });
    facts
}
