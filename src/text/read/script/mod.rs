//! Carrying out a script's statements, as Mathematica would.
//!
//! Only assignments and substitution happen here. The result of each statement is a tree with no
//! defined name left, which the engine then simplifies.

mod assign;
mod clear;
mod differentiate;
mod doubts;
mod effects;
mod history;
mod loss;
mod numbers;
mod runner;
mod scoping;
mod timing;

use rustc_hash::FxHashMap;

use self::assign::{assigned_name, is_assignment};
use self::history::History;
use self::loss::Loss;
pub use self::loss::changes_state;
pub use self::numbers::{with_numbers, with_numbers_added};
pub use self::runner::{Opening, Runner};
pub use self::scoping::with_fresh_locals;
use super::build::Parsed;
use super::definitions::{Definitions, Spot};
use super::{syntax_error, unexpected};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::spelling::Speller;

/// `x += 1` is `UPDATE[x, x + 1]`. `x++` gives the old value, and is `UPDATE_AFTER[x, x + 1]`.
pub const UPDATE: &str = "Invar`Private`Update";
pub const UPDATE_AFTER: &str = "Invar`Private`UpdateAfter";

/// Maple's `x = y`, which assigns nothing.
pub const EQUATE: &str = "Invar`Private`Equate";

const RANDOM: &str = "RandomRiemannMonomial";

/// The option that each draw is given, so that a name keeps one monomial.
const SEED: &str = "Seed";

fn is_seed(argument: &Expr) -> bool {
    matches!(argument.args_of(Symbol::RULE), Some([Expr::String(name), _]) if **name == *SEED)
}

/// What a text has shown of its language. It decides what `:=` means.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    Unknown,
    Wolfram,
    Maple,
}

/// The state of a script, besides its values.
#[derive(Default)]
pub struct Program {
    /// Whether the text has anything to carry out. Typeset text never has.
    pub is_on: bool,
    pub language: Language,
    pub history: History,
    pub speller: Speller,
    /// The number of the statement that is being carried out, if it only assigns.
    pub statement: Option<usize>,
    /// The settings, such as `$RicciSign`, that it has assigned or cleared.
    pub settings: Vec<(Symbol, Option<Expr>)>,
    /// Whether the sides of a `T[a] = ...` are being worked out.
    pub is_equating: bool,
    /// Whether the value being put in will not be worked out again, and so may hold its own name.
    pub may_recur: bool,
    /// Whether a random monomial may be used twice.
    pub keeps_draws: bool,
    /// The names whose values the statement has taken.
    taken: Vec<Symbol>,
    /// For each name, those whose `:=` may be Maple's and took its value.
    takers: FxHashMap<Symbol, Vec<Symbol>>,
    /// For each of those, a name whose value has changed since.
    outdated: FxHashMap<Symbol, Symbol>,
    /// The definitions within which it was refused, whose assignments were not made.
    implicated: FxHashMap<Symbol, Expr>,
}

impl Program {
    pub fn start(&mut self, statement: Option<usize>) {
        (self.statement, self.is_equating) = (statement, false);
        self.settings.clear();
        self.taken.clear();
        self.implicated = FxHashMap::default();
    }

    /// Maple's signs are the surer, since it too has `x = y`.
    pub fn shows(&mut self, language: Language) {
        if self.language != Language::Maple {
            self.language = language;
        }
    }

    pub fn note_taken(&mut self, name: Symbol) {
        if self.language == Language::Unknown {
            self.taken.push(name);
        }
    }

    pub fn implicate(&mut self, name: Symbol, value: &Expr) {
        self.implicated.entry(name).or_insert_with(|| value.clone());
    }

    /// What the definitions within which the statement was refused may have changed.
    pub fn losses(&self) -> impl Iterator<Item = Loss> {
        let mut acts =
            |part: &Expr| part.head().is_some_and(|h| takes_no_indices(h) || changes_state(h));
        let programs = self.implicated.values().filter(move |value| value.any(&mut acts));
        programs.map(|value| Loss::of(&value.to_string()))
    }
}

/// Whether `head` is a statement or a scope, so that `head[x, -y]` is no tensor.
pub fn takes_no_indices(head: Symbol) -> bool {
    matches!(
        head.name(),
        "Set"
            | EQUATE
            | "Unset"
            | UPDATE
            | UPDATE_AFTER
            | "CompoundExpression"
            | "Out"
            | "DummyIn"
            | "Quiet"
            | "With"
            | "Module"
            | "Block"
    )
}

/// Whether a text that has `name` needs more than reading.
pub fn is_carried_out(name: Symbol) -> bool {
    takes_no_indices(name)
        || matches!(name.name(), "D" | "Derivative" | RANDOM)
        || changes_state(name)
}

/// Whether `expr` may stand before a `;`, and so be there for its effect.
pub fn may_be_statement(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(_))
        && expr.head().is_none_or(|head| head == Symbol::LIST || !head.is_structural())
        || expr.head().is_some_and(is_carried_out)
}

pub fn is_null(expr: &Expr) -> bool {
    expr.as_symbol().is_some_and(|name| name.name() == "Null")
}

fn null() -> Parsed {
    Parsed::leaf(Symbol::new("Null"))
}

impl Definitions<'_> {
    /// The value of `expr`, if its head decides how its arguments are worked out.
    pub fn carry_out(&mut self, expr: &Expr, spot: Spot) -> Result<Option<Parsed>> {
        let Some(head) = expr.head().filter(|head| !head.is_structural()) else {
            return Ok(None);
        };
        let name = head.name();
        let is_known =
            takes_no_indices(head) || name == RANDOM || scoping::ITERATORS.contains(&name);
        let is_users = || {
            self.defines(head) || spot.preamble.has_template(head) || spot.preamble.declares(head)
        };
        let Some((_, args)) = (is_known && !is_users()).then(|| expr.parts()).flatten() else {
            return Ok(None);
        };
        Ok(Some(match (name, &args[..]) {
            ("Set", [target, value]) => self.set(target, value, spot)?,
            (EQUATE, [left, right]) => self.equate(left, right, Spot { is_held: true, ..spot })?,
            ("Unset", [target]) => self.unset(target, spot)?,
            (UPDATE | UPDATE_AFTER, [target, value]) => {
                self.update(target, value, name == UPDATE_AFTER, spot)?
            }
            ("CompoundExpression", [steps @ .., last]) => {
                for step in steps {
                    let result = self.evaluated(step, spot)?.expr;
                    let is_text = |arg: &Expr| matches!(arg, Expr::String(_));
                    let prints_text = result
                        .args_of(Symbol::new("Print"))
                        .is_some_and(|all| all.iter().all(is_text));
                    if !is_assignment(step) && !is_null(&result) && !prints_text {
                        let at = step.offset().get().unwrap_or(spot.at);
                        return Err(unexpected::idle_step(at));
                    }
                }
                self.evaluated(last, spot)?
            }
            ("DummyIn", [_]) => Parsed::leaf(self.dummies.fresh()),
            ("Quiet", [inner, ..]) => self.evaluated(inner, spot)?,
            ("Out", [Expr::Number(number)]) => self.earlier_result(number, spot)?,
            // These may name tensors.
            ("With" | "Module" | "Block", _) if matches!(expr, Expr::Indexed(_)) => {
                return Ok(None);
            }
            ("With" | "Module" | "Block", [locals, body]) => {
                self.scoped(name, locals, body, spot)?
            }
            (RANDOM, args) if self.program.keeps_draws && !args.iter().any(is_seed) => {
                let mut args = args.to_vec();
                let seed = vec![Expr::String(SEED.into()), fastrand::i64(0..).into()];
                args.push(Expr::call(Symbol::RULE, seed));
                self.evaluated(&Expr::call_at(head.into(), args, expr.offset()), spot)?
            }
            _ if scoping::ITERATORS.contains(&name) => self.iterating(expr, &args, spot)?,
            _ if name == RANDOM => return Ok(None),
            _ => {
                return Err(syntax_error(
                    format!("the arguments of `{name}` cannot be read"),
                    spot.at,
                ));
            }
        }))
    }
}
