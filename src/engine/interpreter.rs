//! The commands within an expression, so that a notebook's lines run as text.

use super::chosen::Chosen;
use super::command::{Command, Effect, Invocation, is_default};
use super::option::bad_value;
use super::options::{METRICS, RULES};
use super::{Outcome, commands, euler};
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, HeadClass, Symbol};
use crate::limits::with_stack;
use crate::monitor::Monitor;
use crate::notice::{Notice, Remarks};
use crate::settings::{Level, Settings};
use crate::tensor;
use crate::vocabulary::{is_wrapper, unwrapped, wrapped};

/// The comparisons that are decided as `==` is, and the value of each if its sides agree.
const COMPARISONS: [(&str, &str); 3] =
    [("SameQ", "True"), ("UnsameQ", "False"), ("Unequal", "False")];

fn if_sides_agree(comparison: Symbol) -> Option<&'static str> {
    COMPARISONS.iter().find(|(name, _)| *name == comparison.name()).map(|(_, value)| *value)
}

pub fn is_command(name: Symbol) -> bool {
    is_wrapper(name)
        || commands::named(name).is_some()
        || name.name() == euler::NAME
        || name.class() == Some(HeadClass::Command)
        || matches!(name.name(), "MakeRule" | "IndexRule" | "RuleDelayed" | "Pattern")
        || if_sides_agree(name).is_some()
}

/// The names that the call `head[args]` gives as metrics.
pub fn metrics_given(head: Symbol, args: &[Expr]) -> Vec<Symbol> {
    let position = match commands::named(head) {
        Some(command) => (command.arguments.iter().position(|option| option.is(&METRICS)))
            .map(|position| position + usize::from(command.has_operand())),
        None => (head.name() == "ContractMetric").then_some(1),
    };
    let given = position.and_then(|position| args.get(position));
    let names = given.into_iter().flat_map(Expr::items).filter_map(Expr::as_symbol);
    names.filter(|&name| !is_default(name)).collect()
}

/// Carries out the commands in the operand of `call`, and then `command` itself.
///
/// `is_output_asked` says whether the caller chose the form of results, which then holds for all.
pub fn interpret(command: &Command, call: &Invocation, is_output_asked: bool) -> Result<Outcome> {
    let Invocation { operand, monitor, .. } = *call;
    let mut settings = call.settings.clone();
    operand.visit(&mut |node| {
        if let Some(declare) =
            node.head().and_then(commands::named).and_then(|inner| inner.declares)
            && let Ok(Some(inner)) = read_call(node)
        {
            declare(&inner.chosen, operand, &mut settings);
        }
    });
    let (settings, call) = (&settings, &Invocation { settings: &settings, ..*call });
    let mut interpreter = Interpreter { monitor, is_output_asked, notices: Remarks::default() };
    let expr = if command.effect == Effect::Simplifies {
        interpreter.whole(operand, settings)?
    } else {
        let (operand, settings) = &command.prepared(call, settings)?;
        let (operand, demands) = interpreter.parts(&unwrapped(operand), settings)?;
        demands.check_geometry(settings)?;
        interpreter.run(command, &Invocation { operand: &operand, ..*call })?
    };
    Ok(Outcome { expr, notices: interpreter.notices })
}

struct Interpreter<'a> {
    monitor: &'a dyn Monitor,
    is_output_asked: bool,
    notices: Remarks,
}

/// What the parts of an expression ask of the whole.
#[derive(Default)]
struct Demands {
    /// The distinct settings of its commands.
    settings: Vec<Settings>,
    has_tensors_outside: bool,
}

impl Demands {
    fn check_geometry(&self, outer: &Settings) -> Result<()> {
        let is_alike = |own: &Settings| {
            own.geometry() == outer.geometry() && own.vocabulary.heads == outer.vocabulary.heads
        };
        if self.settings.iter().all(is_alike) {
            return Ok(());
        }
        Err(refusal("the parts of this expression have different dimensions, signs or curvature")
            .with_help("give the options to one command around all of it"))
    }
}

impl Interpreter<'_> {
    fn whole(&mut self, expr: &Expr, settings: &Settings) -> Result<Expr> {
        let expr = unwrapped(expr);
        if tensor::is_rule(&expr) {
            return Ok(expr);
        }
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
        match &demands.settings[..] {
            // A sum of `RiemannToInv`s stays in labels.
            [only] if !demands.has_tensors_outside => {
                self.simplify(&expr, &only.clone().with_assumptions_of(settings))
            }
            _ => demands.check_geometry(settings).and_then(|()| self.simplify(&expr, settings)),
        }
    }

    fn simplify(&mut self, operand: &Expr, settings: &Settings) -> Result<Expr> {
        let (chosen, monitor) = (&Chosen::default(), self.monitor);
        self.run(&commands::SIMPLIFY, &Invocation { operand, chosen, settings, monitor })
    }

    fn run(&mut self, command: &Command, call: &Invocation) -> Result<Expr> {
        let mut operand = call.operand.clone();
        // The rules of the text hold for a command that takes none itself.
        if call.settings.has_rules() && !command.rule_options().any(|option| option.is(&RULES)) {
            let rules = Expr::list(call.settings.for_a_part().definitions);
            let notices;
            (operand, notices) =
                tensor::replaced(&operand, &rules, true, call.settings, self.monitor)?;
            self.notices.merge(notices);
        }
        let outcome = (command.run)(&Invocation { operand: &operand, ..*call })?;
        self.notices.merge(outcome.notices);
        Ok(outcome.expr)
    }

    /// The result of the command at the top of `expr`, and settings that keep its form. `None` if
    /// there is no command.
    fn command(&mut self, expr: &Expr, outer: &Settings) -> Result<Option<(Expr, Settings)>> {
        let placed = |error: Error| error.or_at(expr.offset());
        let Some(WrittenCall { command, operand, chosen }) = read_call(expr).map_err(placed)?
        else {
            return Ok(None);
        };
        let mut own =
            command.settings(outer.clone(), &chosen, self.is_output_asked).map_err(placed)?;
        let call = Invocation {
            operand: &operand,
            chosen: &chosen,
            settings: &own,
            monitor: self.monitor,
        };
        let (operand, inner) = command.prepared(&call, outer).map_err(placed)?;
        let operand = self.operand(command, &unwrapped(&operand), &inner)?;
        let metrics = chosen.get(&METRICS);
        let names = metrics.map(metric_names).transpose().map_err(placed)?;
        match (names.as_deref(), own.vocabulary.metric) {
            (Some(&[metric]), _) if command.effect == Effect::Tabulates => {
                own.vocabulary.metric = Some(metric);
                own.vocabulary.labels_name_metric = true;
            }
            (Some(names), Some(ours)) if !names.contains(&ours) && command.keeps_value() => {
                self.notices.add(Notice::OtherGeometry, metrics);
                return Ok(Some((operand, own)));
            }
            (Some(names), Some(ours)) if !names.contains(&ours) => {
                let message = format!("`{}` knows only the metric `{ours}`", command.name);
                return Err(placed(refusal(message)));
            }
            _ => {}
        }
        let monitor = self.monitor;
        let call = Invocation { operand: &operand, chosen: &chosen, settings: &own, monitor };
        let result = match self.run(command, &call) {
            Err(error) if !command.keeps_value() => return Err(placed(error)),
            result => result?,
        };
        if matches!(command.effect, Effect::Lists | Effect::Tabulates) {
            own.level = Level::Permutation;
        }
        Ok(Some((result, own)))
    }

    /// `operand` with its commands carried out. What holds of a result need not hold of what is varied,
    /// so only a `command` that keeps the value passes the assumptions on.
    fn operand(&mut self, command: &Command, operand: &Expr, outer: &Settings) -> Result<Expr> {
        if command.keeps_value()
            && let Some((result, _)) = with_stack(|| self.command(operand, outer))?
        {
            return Ok(result);
        }
        Ok(self.parts(operand, outer)?.0)
    }

    /// `expr` with the commands below its top carried out.
    fn parts(&mut self, expr: &Expr, settings: &Settings) -> Result<(Expr, Demands)> {
        // A command may stand inside an operator, where no equation holds and nothing is dropped.
        let settings = settings.for_a_part();
        let mut demands = Demands::default();
        let replaced = self.replace(expr, &settings, &mut demands)?;
        Ok((replaced.unwrap_or_else(|| expr.clone()), demands))
    }

    /// The value of `x /. rules` or `x //. rules`. `None` if `expr` is neither.
    fn replacement(
        &mut self,
        expr: &Expr,
        settings: &Settings,
        demands: &mut Demands,
    ) -> Result<Option<Expr>> {
        let Some(head @ (Symbol::REPLACE_ALL | Symbol::REPLACE_REPEATED)) = expr.head() else {
            return Ok(None);
        };
        let mut sides = Vec::new();
        for side in expr.parts().map(|(_, args)| args).unwrap_or_default().iter() {
            sides.push(self.replace(side, settings, demands)?.unwrap_or_else(|| side.clone()));
        }
        let [operand, rules] = &sides[..] else {
            return Err(
                refusal(format!("`{head}` takes an expression and rules")).at(expr.offset())
            );
        };
        let mut under = |rules: &Expr| {
            let repeats = head == Symbol::REPLACE_REPEATED;
            let replaced = tensor::replaced(operand, rules, repeats, settings, self.monitor);
            let (result, notices) =
                replaced.map_err(|error| error.or_at(rules.offset()).or_at(expr.offset()))?;
            self.notices.merge(notices);
            Ok(result)
        };
        // Each list within a list is one solution.
        Ok(Some(match rules.args_of(Symbol::LIST) {
            Some(each @ [_, _, ..]) if each.iter().all(|own| own.head() == Some(Symbol::LIST)) => {
                Expr::list(each.iter().map(under).collect::<Result<_>>()?)
            }
            _ => under(rules)?,
        }))
    }

    /// `None` if `expr` holds no command.
    fn replace(
        &mut self,
        expr: &Expr,
        settings: &Settings,
        demands: &mut Demands,
    ) -> Result<Option<Expr>> {
        let head = match expr {
            Expr::Indexed(tensor) if settings.vocabulary.has_role(tensor.head) => {
                demands.has_tensors_outside = true;
                return Ok(None);
            }
            Expr::Call(call) => call.head.as_symbol(),
            Expr::Indexed(tensor) => Some(tensor.head),
            _ => return Ok(None),
        };
        if !head.is_some_and(|head| head.is_structural()) {
            if let Some(result) = with_stack(|| self.replacement(expr, settings, demands))? {
                return Ok(Some(result));
            }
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

struct WrittenCall {
    command: &'static Command,
    operand: Expr,
    chosen: Chosen,
}

/// `None` if `expr` is no call of a command.
fn read_call(expr: &Expr) -> Result<Option<WrittenCall>> {
    let Some((head, args)) = expr.parts() else { return Ok(None) };
    let (name, metric) = match &*head {
        Expr::Symbol(name) => (*name, None),
        Expr::Indexed(tagged) => (tagged.head, tagged.indices().first()),
        _ => return Ok(None),
    };
    let fits = |command: &&Command| head.parts().is_none() || command.effect == Effect::Tabulates;
    let Some(command) = commands::named(name).filter(fits) else { return Ok(None) };
    let (operand, rest) = match args.split_first() {
        _ if !command.has_operand() => (Symbol::new("Null").into(), &args[..]),
        Some((operand, _)) if command.is_xacts && command.arguments.is_empty() => {
            (operand.clone(), &[][..])
        }
        Some((operand, rest)) => (operand.clone(), rest),
        None => return Err(refusal(format!("`{name}` needs an expression"))),
    };
    let mut chosen = command.read_arguments(rest)?;
    metric.into_iter().for_each(|metric| chosen.add(&METRICS, vec![metric.symbol().into()]));
    Ok(Some(WrittenCall { command, operand, chosen }))
}

fn metric_names(given: &Expr) -> Result<Vec<Symbol>> {
    let names = given.items().iter().map(Expr::as_symbol).collect::<Option<Vec<_>>>();
    names.ok_or_else(|| bad_value(given, "a metric, or a list of them"))
}
