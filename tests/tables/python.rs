//! The functions of the Python package, with their types and docstrings.

use invar::unstable::command::{Command, Effect};
use invar::unstable::commands::COMMANDS;
use invar::unstable::option::{OptionSpec, Syntax};
use invar::unstable::spellings::python_keyword;
use itertools::Itertools;

const WIDTH: usize = 100;

const START: &str = r#""""Written by `tests/run bless` from src/engine/commands.rs and options.rs. Edit those."""

from __future__ import annotations

from . import _results
from ._caller import Caller

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._caller import Operand, Progress, Value, Values
    from ._expression import Expression
"#;

const GEOMETRY: &str = r#"
class Geometry(Caller):
    """Holds declarations and keywords, so that they are given once.

    >>> space = Geometry(dim=5, tensor={"F": "closed"})
    >>> space.simplify("g[a,-a] + F[a,-a]")
    5

    Each method is the function of that name, and is given the keywords that it takes. A keyword of
    the call replaces the one that is held, or adds to it if it may have several values.

    Args:
        declarations: A text of declarations, such as xTensor's `DefTensor[...]`.
    """
"#;

/// The type of a command's result, and the function of `_results.py` that gives it that form.
fn result(command: &Command) -> (&'static str, Option<&'static str>) {
    match command.word {
        "solve" => ("_results.Solution | None", Some("as_solution")),
        "petrov" => ("str", Some("as_word")),
        "metrics" => ("list[str] | Any", Some("as_names")),
        _ if command.effect == Effect::Lists => ("_results.Basis | Any", Some("as_list")),
        _ => ("Expression", None),
    }
}

fn parameter(option: &OptionSpec) -> String {
    let annotation = match option.syntax {
        Syntax::Switch => "bool | None",
        _ if !option.choices.is_empty() => "str | None",
        _ if option.is_repeated => "Values",
        _ => "Value",
    };
    format!("{}: {annotation} = None", python_keyword(option.flag))
}

fn signature(name: &str, parameters: impl Iterator<Item = String>, result: &str) -> String {
    let all =
        ["self".into()].into_iter().chain(parameters).chain(["progress: Progress = None".into()]);
    let lines = all.map(|parameter| format!("        {parameter},\n"));
    format!("\n    def {name}(\n{}    ) -> {result}:\n", lines.format(""))
}

/// One entry of a docstring's `Args`.
fn entry(name: &str, text: &str) -> String {
    let mut lines = vec![format!("{:12}{name}:", "")];
    for word in text.replace('\\', r"\\").split(' ') {
        match lines.last_mut().filter(|line| line.chars().count() + word.chars().count() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("{:16}{word}", "")),
        }
    }
    lines.join("\n") + "\n"
}

fn help(option: &OptionSpec) -> String {
    let mut help = format!("{}.", option.help);
    if !option.choices.is_empty() {
        let choices = option.choices.iter().map(|name| format!("{:?}", name.to_lowercase()));
        help += &format!(" One of {}.", choices.format(", "));
    }
    if option.is_repeated {
        let is_pair = [":", "=", "->", "EQUATION"].iter().any(|it| option.placeholder.contains(it));
        help += &match option.syntax {
            Syntax::Members => " Text, a path, a list, or a dict by their names.".into(),
            _ if is_pair => format!(" \"{}\", a list of such, or a dict.", option.placeholder),
            _ => " There may be a list of them.".to_owned(),
        };
    }
    entry(&python_keyword(option.flag), &help)
}

fn method(command: &Command) -> String {
    // A number alone would be a case on the command line, but an order in the paclet.
    let is_argument = |option: &OptionSpec| command.arguments.iter().any(|it| it.is(option));
    let is_clear =
        command.flag_options().all(|option| !option.is_positional || is_argument(option));
    let (arguments, keywords): (Vec<_>, Vec<_>) =
        command.flag_options().partition(|option| is_clear && is_argument(option));
    let operand = command.operand.name();
    let parameters = (operand.map(|name| format!("{name}: Operand")).into_iter())
        .chain(arguments.iter().copied().map(parameter))
        .chain(["*".into()])
        .chain(keywords.iter().copied().map(parameter));

    let operands = "Text in any notation, an Expression, or a list of such.";
    let progress = "False hides the bar of long work. A function is given the task, the steps done \
        and their total.";
    let entries = (operand.map(|name| entry(name, operands)).into_iter())
        .chain(command.flag_options().map(help))
        .chain([entry("progress", progress)]);

    let (word, (result, form)) = (command.word, result(command));
    let operand = operand.map_or("None".into(), |name| format!("{name:?}"));
    let run = format!("self._run({word:?}, locals(), {operand})");
    format!(
        "{}        \"\"\"{}.\n\n        Args:\n{}        \"\"\"\n        return {}\n",
        signature(word, parameters, result),
        command.summary,
        entries.format(""),
        form.map_or(run.clone(), |form| format!("_results.{form}({run})")),
    )
}

pub fn module() -> String {
    let commands = COMMANDS.iter().filter(|command| !command.word.is_empty());
    let words = commands.clone().map(|command| command.word);
    let names =
        ["Geometry"].into_iter().chain(words.clone()).map(|name| format!("    {name:?},\n"));
    let options = commands.clone().flat_map(|command| command.flag_options());
    let held = ["declarations: str | None = None".into(), "*".into()].into_iter();
    let held = held.chain(options.unique_by(|option| option.flag).map(parameter));
    format!(
        "{START}\n__all__ = [\n{}]\n\n{GEOMETRY}{}        self._hold(locals())\n{}\n\n_USUAL = Geometry()\n{}",
        names.format(""),
        signature("__init__", held, "None"),
        commands.map(|command| method(command)).format(""),
        words.map(|word| format!("{word} = _USUAL.{word}\n")).format(""),
    )
}
