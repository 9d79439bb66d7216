//! The commands of Invar and xAct within an expression, so that a notebook's lines run as text.

mod euler;
mod listing;
mod rewriting;

pub use rewriting::{level, metrics_given, with_relations};

use self::rewriting::Rewriting;
use crate::engine::{self, Outcome};
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, STRUCTURAL, Symbol};
use crate::limits::with_stack;
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::settings::{Modulo, Settings};
use crate::vocabulary::{is_wrapper, unwrapped, wrapped};

/// The comparisons that are decided as `==` is, and the value of each if its sides agree.
const COMPARISONS: [(&str, &str); 3] =
    [("SameQ", "True"), ("UnsameQ", "False"), ("Unequal", "False")];

fn if_sides_agree(comparison: Symbol) -> Option<&'static str> {
    COMPARISONS.iter().find(|(name, _)| *name == comparison.name()).map(|(_, value)| *value)
}

pub fn is_command(name: Symbol) -> bool {
    is_wrapper(name)
        || rewriting::is_rewriter(name)
        || listing::is_lister(name)
        || name.name() == euler::NAME
        || if_sides_agree(name).is_some()
}

/// Carries out the commands in `expr`, and simplifies what lies around them.
pub fn evaluate(expr: &Expr, settings: &Settings, monitor: &dyn Monitor) -> Result<Outcome> {
    let mut interpreter = Interpreter { monitor, notices: Remarks::default() };
    let expr = interpreter.whole(expr, settings)?;
    Ok(Outcome { expr, notices: interpreter.notices })
}

struct Interpreter<'a> {
    monitor: &'a dyn Monitor,
    notices: Remarks,
}

/// What the parts of an expression ask of the whole.
#[derive(Default)]
struct Demands {
    /// The distinct settings of its commands.
    settings: Vec<Settings>,
    has_tensors_outside: bool,
}

impl Interpreter<'_> {
    fn whole(&mut self, expr: &Expr, settings: &Settings) -> Result<Expr> {
        let expr = unwrapped(expr);
        if let Some((result, _)) = self.command(&expr, settings)? {
            return Ok(result);
        }
        if let Some(items) = expr.args_of(Symbol::LIST) {
            let items = items.iter().map(|item| with_stack(|| self.whole(item, settings)));
            return Ok(Expr::list(items.collect::<Result<_>>()?));
        }
        if let (Some(head), Some((_, sides))) = (expr.head(), expr.parts())
            && let Some(value) = if_sides_agree(head).filter(|_| sides.len() > 1)
        {
            let equation = Expr::call_at(Symbol::EQUAL.into(), sides.into_owned(), expr.offset());
            let equation = with_stack(|| self.whole(&equation, settings))?;
            let sides = equation.args_of(Symbol::EQUAL);
            return Ok(
                sides.map_or(Symbol::new(value).into(), |all| Expr::call(head, all.to_vec()))
            );
        }
        let (expr, demands) = self.parts(&expr, settings)?;
        let geometry =
            |s: &Settings| [&s.dimension, &s.sign, &s.riemann_sign, &s.ricci_sign].map(Expr::clone);
        match &demands.settings[..] {
            // A sum of `RiemannToInv`s stays in labels.
            [only] if !demands.has_tensors_outside => {
                let Settings { vacuum, given, modulo, basis, .. } = settings.clone();
                self.simplify(&expr, &Settings { vacuum, given, modulo, basis, ..only.clone() })
            }
            all if all.iter().all(|own| geometry(own) == geometry(settings)) => {
                self.simplify(&expr, settings)
            }
            _ => Err(refusal("the parts of this expression have different dimensions or signs")
                .with_help("give the options to one command around all of it")),
        }
    }

    fn simplify(&mut self, expr: &Expr, settings: &Settings) -> Result<Expr> {
        let outcome = engine::simplify(expr, settings, self.monitor)?;
        self.notices.merge(outcome.notices);
        Ok(outcome.expr)
    }

    /// The result of the command at the top of `expr`, and its settings. `None` if there is none.
    fn command(&mut self, expr: &Expr, settings: &Settings) -> Result<Option<(Expr, Settings)>> {
        let placed = |error: Error| error.or_at(expr.offset());
        let Some(rewriting) = Rewriting::read(expr, settings).map_err(placed)? else {
            return listing::run(expr, settings, self.monitor).map_err(placed);
        };
        let Rewriting { operand, settings: own, only_traces, other_metric } = rewriting;
        let operand = unwrapped(&operand);
        let operand = match with_stack(|| self.command(&operand, settings))? {
            Some((result, _)) => result,
            None => self.parts(&operand, settings)?.0,
        };
        let result = if let Some(metric) = other_metric {
            self.notices.add(Notice::OtherGeometry, Some(&metric));
            operand
        } else if only_traces {
            engine::traces_to_ricci(&operand, &own)?
        } else {
            self.simplify(&operand, &own)?
        };
        Ok(Some((result, own)))
    }

    /// `expr` with the commands below its top carried out.
    fn parts(&mut self, expr: &Expr, settings: &Settings) -> Result<(Expr, Demands)> {
        // A command may stand inside an operator, where no equation holds and nothing is dropped.
        let settings = Settings {
            vacuum: false,
            given: Vec::new(),
            modulo: Modulo::Nothing,
            basis: Vec::new(),
            ..settings.clone()
        };
        let mut demands = Demands::default();
        let replaced = self.replace(expr, &settings, &mut demands)?;
        Ok((replaced.unwrap_or_else(|| expr.clone()), demands))
    }

    /// `None` if `expr` holds no command.
    fn replace(
        &mut self,
        expr: &Expr,
        settings: &Settings,
        demands: &mut Demands,
    ) -> Result<Option<Expr>> {
        let head = match expr {
            Expr::Indexed(tensor) if settings.vocabulary.roles(tensor.head).next().is_some() => {
                demands.has_tensors_outside = true;
                return Ok(None);
            }
            Expr::Call(call) => call.head.as_symbol(),
            Expr::Indexed(tensor) => Some(tensor.head),
            _ => return Ok(None),
        };
        if !head.is_some_and(|head| STRUCTURAL.contains(&head)) {
            if let Some(operand) = wrapped(expr) {
                let replaced = with_stack(|| self.replace(&operand, settings, demands))?;
                return Ok(Some(replaced.unwrap_or(operand)));
            }
            if let Some((result, own)) = with_stack(|| self.command(expr, settings))? {
                if !demands.settings.contains(&own) {
                    demands.settings.push(own);
                }
                return Ok(Some(result));
            }
            demands.has_tensors_outside = true;
            if let Some(density) = euler::density(expr, settings)? {
                return Ok(Some(density));
            }
        }
        let Expr::Call(call) = expr else { return Ok(None) };
        let mut changed: Option<Vec<Expr>> = None;
        for (at, arg) in call.args.iter().enumerate() {
            if let Some(arg) = with_stack(|| self.replace(arg, settings, demands))? {
                changed.get_or_insert_with(|| call.args.clone())[at] = arg;
            }
        }
        Ok(changed.map(|args| Expr::call_at(call.head.clone(), args, call.at)))
    }
}
