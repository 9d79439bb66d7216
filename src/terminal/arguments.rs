//! The command line, built from the engine's tables of commands and options.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, FromArgMatches, Subcommand};
use encoding_rs::Encoding;
use itertools::Itertools;

use super::store::StoreArguments;
use crate::api::{Expression, Options, with_speller};
use crate::engine::command::{Command, Effect};
use crate::engine::commands::{COMMANDS, SIMPLIFY};
use crate::engine::option::{OptionSpec, Syntax};
use crate::engine::options::STRICT;
use crate::spelling::Speller;
use crate::text::Format;

const EXAMPLES: &str = "\
Examples:
  invar simplify 'R[a,b,c,d] R[-a,-c,-b,-d]'
  invar simplify --file lagrangian.wl --dim d --output weyl --format latex
  invar simplify 'CD[-a][F[-b,-c]] CD[b][F[a,c]]' --tensor F:closed
  invar simplify 'R_{ab}R^{ab} - 2\\nabla^a\\nabla^b R_{ab}' --format latex
  invar vary 'R[]^2' --dim d
  invar basis --order 6 --modulo divergences

Exit status: 0 done, 1 input refused, 2 wrong usage.";

/// Where the expressions come from. The doc comments here and below are text of `--help`.
#[derive(Args, Default)]
pub struct InputArguments {
    /// Text in Wolfram Language, Maple, LaTeX, Cadabra's notation or plain text. R[a,b,-c,-d] is
    /// R^ab_cd [default: standard input]
    #[arg(allow_hyphen_values = true, value_parser = not_a_flag)]
    pub expr: Option<String>,
    /// Read the expressions from a file
    #[arg(long, conflicts_with = "expr")]
    pub file: Option<PathBuf>,
    /// The code page of text that is not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
}

#[derive(Args, Clone, Copy)]
pub struct Layout {
    /// The notation of the results
    #[arg(long, default_value = "wolfram", value_parser = format())]
    format: Format,
    /// Break a long result into lines of about N characters
    #[arg(long, value_name = "N")]
    width: Option<usize>,
}

impl Layout {
    pub fn render(self, result: &Expression) -> String {
        match self.width {
            Some(width) => result.render_lines(self.format, width),
            None => result.render(self.format),
        }
    }
}

/// A subcommand that the table of commands has, with its flags.
pub struct Job {
    pub command: &'static Command,
    pub origin: InputArguments,
    pub layout: Layout,
    pub lists_names: bool,
    pub is_strict: bool,
    /// All flags but those of `files`.
    pub options: Options,
    /// The flags whose value names a file of formulas.
    pub files: Vec<(&'static OptionSpec, PathBuf)>,
}

pub enum Asked {
    Job(Job),
    Store(StoreArguments),
}

/// Wrong usage ends the process.
pub fn parse(words: Vec<OsString>) -> Asked {
    let matches = command_line(&words).get_matches_from(words);
    let (word, matches) = matches.subcommand().expect("a subcommand is required");
    let asked = match COMMANDS.iter().find(|command| command.word == word) {
        Some(command) => job(command, matches).map(Asked::Job),
        None => StoreArguments::from_arg_matches(matches).map(Asked::Store),
    };
    asked.unwrap_or_else(|error| error.exit())
}

pub fn exit_for_misuse(error: &crate::error::Error) -> ! {
    let help = error.help().map(|help| format!("; {help}")).unwrap_or_default();
    command_line(&[]).error(ErrorKind::ValueValidation, format!("{error}{help}")).exit()
}

/// Only a subcommand that is among the `words` gets its flags, which spares each start the others.
fn command_line(words: &[OsString]) -> clap::Command {
    let store = clap::Command::new("store").subcommand_required(true).arg_required_else_help(true);
    let commands = COMMANDS.iter().filter(|command| !command.word.is_empty());
    clap::Command::new("invar")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Reduces expressions in the Riemann tensor and other fields to a unique normal form")
        .after_help(EXAMPLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(commands.map(|command| match words.iter().any(|word| word == command.word) {
            true => subcommand(command),
            false => clap::Command::new(command.word).about(command.summary),
        }))
        .subcommand(
            StoreArguments::augment_subcommands(store)
                .about("Derive or check the store of syzygies"),
        )
}

fn subcommand(command: &'static Command) -> clap::Command {
    let mut line = clap::Command::new(command.word);
    if command.has_operand() {
        line = InputArguments::augment_args(line);
    }
    if command.effect == Effect::Reads {
        let names = Arg::new("names").long("names").action(ArgAction::SetTrue);
        line = line.arg(names.help("List the role of each name, and the evidence for it"));
    }
    if command.effect == Effect::Simplifies {
        line = line.after_help(EXAMPLES);
    }
    let is_required = |option| command.arguments[..command.required].iter().any(|r| r.is(option));
    let flags = command.flag_options().map(|option| flag(option).required(is_required(option)));
    Layout::augment_args(line.args(flags)).about(command.summary).long_about(None)
}

fn flag(option: &'static OptionSpec) -> Arg {
    let mut help = option.help.to_owned();
    if !option.choices.is_empty() {
        help += &format!(" [possible values: {}]", option.choices.iter().join(", ").to_lowercase());
    }
    if option.is_repeated {
        help += ". May be repeated";
    }
    let arg = Arg::new(option.flag).help(help);
    let arg = if option.is_positional { arg } else { arg.long(option.flag) };
    if matches!(option.syntax, Syntax::Switch) {
        return arg.action(ArgAction::SetTrue);
    }
    let checked = |text: &str| match option.is_formula() {
        true => Ok(text.to_owned()),
        false => option.read(text).map(|_| text.to_owned()),
    };
    arg.value_name(option.placeholder)
        .action(if option.is_repeated { ArgAction::Append } else { ArgAction::Set })
        .allow_negative_numbers(true)
        .allow_hyphen_values(matches!(
            option.syntax,
            Syntax::Verbatim | Syntax::Document | Syntax::Equation
        ))
        .value_parser(checked)
}

fn job(command: &'static Command, matches: &ArgMatches) -> Result<Job, clap::Error> {
    let mut options = with_speller(Options::new(), Speller::default());
    let (mut shared, mut files) = (options.clone(), Vec::new());
    for option in command.flag_options() {
        let values = match option.syntax {
            Syntax::Switch => matches.get_flag(option.flag).then_some("true").into_iter().collect(),
            _ => matches
                .get_many(option.flag)
                .into_iter()
                .flatten()
                .map(String::as_str)
                .collect_vec(),
        };
        for value in values {
            match option.syntax {
                Syntax::Members => files.push((option, value.into())),
                Syntax::Document if is_file(value) => files.push((option, value.into())),
                _ => options = options.set(option.flag, value),
            }
            let is_shared = SIMPLIFY.flag_options().any(|other| other.is(option));
            if is_shared && !option.is_formula() && !option.is(&STRICT) {
                shared = shared.set(option.flag, value);
            }
        }
    }
    // Flags that contradict one another are wrong usage, whatever the input.
    if let Err(error) = crate::api::simplify(&0.into(), &shared) {
        return Err(command_line(&[]).error(ErrorKind::ArgumentConflict, error));
    }
    let has_origin = command.has_operand();
    Ok(Job {
        command,
        origin: if has_origin {
            InputArguments::from_arg_matches(matches)?
        } else {
            InputArguments::default()
        },
        layout: Layout::from_arg_matches(matches)?,
        lists_names: command.effect == Effect::Reads && matches.get_flag("names"),
        is_strict: matches.get_flag(STRICT.flag),
        options,
        files,
    })
}

/// Whether the value of a flag that may be a text names a file. A metric's own name comes first.
fn is_file(value: &str) -> bool {
    let path = std::path::Path::new(value);
    let is_like_path =
        path.extension().is_some() && !value.contains(['^', '{', '[', '(', '*', '²']);
    !crate::metric::catalogue::is_name(value) && (is_like_path || path.exists())
}

fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(["wolfram", "maple", "latex"]).map(|name| match name.as_str() {
        "wolfram" => Format::Wolfram,
        "maple" => Format::Maple,
        _ => Format::Latex,
    })
}

/// An expression may start with a minus sign, but `--word` is a mistyped flag.
fn not_a_flag(text: &str) -> Result<String, &'static str> {
    let name = text.strip_prefix("--").and_then(|flag| flag.split('=').next());
    match name {
        Some(name) if name.chars().all(|c| c.is_ascii_alphabetic() || c == '-') => {
            Err("there is no such option")
        }
        _ => Ok(text.to_owned()),
    }
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let find = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
    find(name)
        .or_else(|| find(&name.replace(['-', '_'], "")))
        .or_else(|| find(&name.replace("cp", "windows-")))
        .ok_or("try a name such as windows-1252, iso-8859-7, macintosh, shift_jis or gbk")
}
