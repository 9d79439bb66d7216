//! The commands that rewrite an expression, with the arguments and options of the paclet's.

use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::settings::{Level, MODULI, Modulo, OUTPUTS, Output, Settings};
use crate::text::preamble::items;

#[derive(Clone, Copy, PartialEq)]
enum Parameter {
    Level,
    CurvatureRelations,
    Metrics,
}

struct CallForm {
    name: &'static str,
    /// The arguments after the expression.
    parameters: &'static [Parameter],
    /// Whether it applies the identities of the settings, or only slot symmetries.
    simplifies: bool,
    /// `None` for that of the settings.
    output: Option<Output>,
}

const REWRITERS: &[CallForm] = {
    use Parameter::{CurvatureRelations, Level, Metrics};
    const fn new(
        name: &'static str,
        parameters: &'static [Parameter],
        simplifies: bool,
        output: Option<Output>,
    ) -> CallForm {
        CallForm { name, parameters, simplifies, output }
    }
    &[
        new("RiemannSimplify", &[Level, CurvatureRelations, Metrics], true, None),
        new("InvSimplify", &[Level], true, Some(Output::Inv)),
        new("RiemannToInv", &[Metrics], false, Some(Output::Inv)),
        new("RiemannToPerm", &[Metrics], false, Some(Output::Perm)),
        new("InvToRiemann", &[CurvatureRelations], false, None),
        new("PermToRiemann", &[CurvatureRelations], false, None),
        new("InvToPerm", &[], false, Some(Output::Perm)),
        new("PermToInv", &[], false, Some(Output::Inv)),
        new("RiemannToRicci", &[Metrics], false, Some(Output::Ricci)),
    ]
};

/// xAct's functions that ask for a form that Invar can write. A derivative may follow the operand.
const CONVERSIONS: [(&str, Output); 3] = [
    ("RiemannToWeyl", Output::Weyl),
    ("RicciToRiemann", Output::Riemann),
    ("ToRiemann", Output::Riemann),
];

fn rewriter(name: Symbol) -> Option<&'static CallForm> {
    let name = name.name();
    REWRITERS.iter().find(|rewriter| rewriter.name == name)
}

fn conversion(name: Symbol) -> Option<Output> {
    CONVERSIONS.iter().find(|(known, _)| *known == name.name()).map(|(_, output)| *output)
}

pub fn is_rewriter(name: Symbol) -> bool {
    rewriter(name).is_some() || conversion(name).is_some()
}

/// The names that the call `head[args]` gives as metrics.
pub fn metrics_given(head: Symbol, args: &[Expr]) -> impl Iterator<Item = Symbol> {
    let position = match rewriter(head) {
        Some(rewriter) => rewriter.parameters.iter().position(|&p| p == Parameter::Metrics),
        None => (head.name() == "ContractMetric").then_some(0),
    };
    let given = position.and_then(|position| args.get(position + 1));
    let names = given.into_iter().flat_map(items).filter_map(Expr::as_symbol);
    names.filter(|name| !matches!(name.name(), "Automatic" | "$Metrics"))
}

/// One call of such a command.
pub struct Rewriting {
    pub operand: Expr,
    pub settings: Settings,
    /// Whether it is `RiemannToRicci`, which changes nothing but traces.
    pub only_traces: bool,
    /// The metrics that it names, if the expression's is not among them.
    pub other_metric: Option<Expr>,
}

impl Rewriting {
    /// `None` if `expr` is no such call.
    pub fn read(expr: &Expr, settings: &Settings) -> Result<Option<Self>> {
        let Some((head, args)) = expr.parts() else { return Ok(None) };
        let Some(name) = head.as_symbol().filter(|&name| is_rewriter(name)) else {
            return Ok(None);
        };
        let Some((operand, rest)) = args.split_first() else {
            return Err(refusal(format!("`{name}` needs an expression")));
        };
        let (operand, settings) = (operand.clone(), settings.clone());
        let only_traces = name.name() == "RiemannToRicci";
        let mut call = Self { operand, settings, only_traces, other_metric: None };
        let settings = &mut call.settings;
        let Some(rewriter) = rewriter(name) else {
            settings.output = conversion(name).unwrap_or(settings.output);
            return Ok(Some(call));
        };
        if !rewriter.simplifies {
            settings.level = Level::Permutation;
        }
        settings.output = match (rewriter.output, settings.output) {
            (None, Output::Inv) if !rewriter.simplifies => Output::Ricci,
            (own, output) => own.unwrap_or(output),
        };
        let positional = take_options(rest, settings)?;
        if positional.len() > rewriter.parameters.len() {
            let most = rewriter.parameters.len() + 1;
            return Err(refusal(format!("`{name}` takes at most {most} arguments before options")));
        }
        for (parameter, given) in rewriter.parameters.iter().zip(positional) {
            match parameter {
                _ if given.as_symbol().is_some_and(is_default) => {}
                Parameter::Level => settings.level = level(given)?,
                Parameter::CurvatureRelations => {
                    settings.output = with_relations(settings.output, given)?
                }
                Parameter::Metrics => {
                    let names =
                        items(given).iter().map(Expr::as_symbol).collect::<Option<Vec<_>>>();
                    let names =
                        names.ok_or_else(|| bad_value(given, "a metric, or a list of them"))?;
                    let ours = settings.vocabulary.metric;
                    if ours.is_some_and(|metric| !names.contains(&metric)) {
                        call.other_metric = Some(given.clone());
                    }
                }
            }
        }
        Ok(Some(call))
    }
}

fn is_default(name: Symbol) -> bool {
    matches!(name.name(), "Automatic" | "$Metrics" | "$InvSimplifyLevel" | "$CurvatureRelations")
}

/// Applies the rules that end `args`, and returns the arguments before them.
pub fn take_options<'a>(args: &'a [Expr], settings: &mut Settings) -> Result<&'a [Expr]> {
    let is_rule = |item: &Expr| item.args_of(Symbol::RULE).is_some();
    let is_option = |arg: &&Expr| items(arg).first().is_some_and(is_rule);
    let (positional, options) =
        args.split_at(args.len() - args.iter().rev().take_while(is_option).count());
    let given = settings.given.clone();
    // Of two rules for one option, the first counts.
    for option in options.iter().flat_map(items).rev() {
        let Some([key, value]) = option.args_of(Symbol::RULE) else {
            return Err(bad_value(option, "an option, such as \"Dimension\" -> 5"));
        };
        match word(key) {
            _ if value.as_symbol().is_some_and(is_default) => {}
            "Dimension" => settings.dimension = value.clone(),
            "Sign" => settings.sign = value.clone(),
            "RiemannSign" => settings.riemann_sign = value.clone(),
            "RicciSign" => settings.ricci_sign = value.clone(),
            "Vacuum" => settings.vacuum = truth(value)?,
            "Output" => {
                let output = named(value, &OUTPUTS).filter(|&output| output != Output::Perm);
                let known = "Ricci, Riemann, Weyl, Inv or Shortest";
                settings.output = output.ok_or_else(|| bad_value(value, known))?;
            }
            "Modulo" if word(value) == "None" => settings.modulo = Modulo::Nothing,
            "Modulo" => {
                let known = "None, Divergences or Topological";
                settings.modulo = named(value, &MODULI).ok_or_else(|| bad_value(value, known))?;
            }
            "Given" => settings.given = [&given, items(value)].concat(),
            "Basis" => settings.basis = items(value).to_vec(),
            _ => {
                let known = "Dimension, Sign, RiemannSign, RicciSign, Vacuum, Output, Modulo, Given or Basis";
                return Err(bad_value(key, known));
            }
        }
    }
    Ok(positional)
}

pub fn bad_value(given: &Expr, expected: &str) -> Error {
    refusal(format!("expected {expected}, not `{given}`"))
}

/// The text of a string or a symbol.
fn word(given: &Expr) -> &str {
    match given {
        Expr::String(text) => text,
        _ => given.as_symbol().map_or("", Symbol::name),
    }
}

fn named<T: Copy>(given: &Expr, values: &[(&str, T)]) -> Option<T> {
    values.iter().find(|(name, _)| name.eq_ignore_ascii_case(word(given))).map(|(_, value)| *value)
}

fn truth(given: &Expr) -> Result<bool> {
    match given.as_symbol().map(Symbol::name) {
        Some("True" | "true") => Ok(true),
        Some("False" | "false") => Ok(false),
        _ => Err(bad_value(given, "True or False")),
    }
}

/// `output`, with traces written as Ricci tensors or not as `given` says.
pub fn with_relations(output: Output, given: &Expr) -> Result<Output> {
    Ok(match (output, truth(given)?) {
        (Output::Ricci, false) => Output::Riemann,
        (Output::Riemann, true) => Output::Ricci,
        _ => output,
    })
}

pub fn level(given: &Expr) -> Result<Level> {
    match word(given) {
        "" => given.to_string().parse(),
        // Maple's name for its default.
        "DDI" => Ok(Level::default()),
        name => name.parse(),
    }
}
