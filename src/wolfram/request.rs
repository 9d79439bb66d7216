//! What `Kernel/Library.wl` sends: `{command, scalar, options, geometries, HoldComplete[input]}`.

use super::geometry::Manifold;
use super::glossary::Glossary;
use super::names::Names;
use super::perturbation::session_changes;
use super::read::TokenReader;
use super::token::{TokenSource, Unread};
use crate::engine::chosen::Chosen;
use crate::engine::command::{Command, Effect};
use crate::engine::option::{is_true, sides, word};
use crate::engine::options::{GEOMETRY, LEVEL, OUTPUT, TENSORS};
use crate::engine::spellings::WolframRules;
use crate::engine::{commands, values};
use crate::error::{Error, Misuse};
use crate::expr::{Expr, Symbol};
use crate::settings::{Output, Settings};
use crate::spelling::Speller;

pub struct Request {
    pub command: Service,
    pub names: Names,
    pub options: CallOptions,
    pub geometries: Vec<Manifold>,
    pub input: Expr,
}

#[derive(Clone, Copy)]
pub enum Service {
    /// The library's version and the names of tensors without xTensor. Its form never changes,
    /// so that any package can tell that the library is not its own.
    Describe,
    Run(&'static Command),
    /// Panics, so that a test can show that a built library survives it on its own system.
    Panic,
}

#[derive(Default)]
pub struct CallOptions {
    /// The user's options, less those that the geometries and the glossary carry out.
    pub chosen: Chosen,
    /// What all passes share: no geometry, no names and no formulas.
    pub settings: Settings,
    pub labels_name_metric: bool,
    pub glossary: Glossary,
}

impl Service {
    fn read(name: &Expr) -> Result<Self, Unread> {
        match word(name) {
            "Describe" => Ok(Self::Describe),
            "Panic" => Ok(Self::Panic),
            name => (commands::named(Symbol::new(name)).map(Self::Run))
                .ok_or_else(|| Unread::expected("a known command")),
        }
    }
}

impl Request {
    /// Takes the whole request off the link, even when it is refused.
    pub fn read(source: &mut impl TokenSource) -> Result<Self, Unread> {
        let mut reader = TokenReader::new(source);
        let request = Self::read_parts(&mut reader);
        reader.drain();
        request
    }

    fn read_parts(reader: &mut TokenReader<impl TokenSource>) -> Result<Self, Unread> {
        reader.open_list(5)?;
        let command = Service::read(&reader.expr()?)?;
        let Expr::String(scalar) = reader.expr()? else {
            return Err(Unread::expected("the name of Scalar"));
        };
        reader.names = Names::new(scalar.to_string());
        let (options, geometries) = (reader.expr()?, reader.expr()?);
        let options = match command {
            Service::Run(command) => CallOptions::read(&options, command, &reader.names)?,
            _ => CallOptions::default(),
        };
        let geometries = geometries.args_of(Symbol::LIST).unwrap_or_default().iter().enumerate();
        let geometries = geometries
            .map(|(position, rules)| Manifold::read(position, rules, &mut reader.names))
            .collect::<Result<Vec<_>, _>>()?;
        if let Some(first) = geometries.first() {
            first.check_stated(&options.glossary)?;
        }
        let input = reader.expr()?.parts().and_then(|(_, args)| args.first().cloned());
        Ok(Self {
            command,
            names: std::mem::replace(&mut reader.names, Names::new(String::new())),
            options,
            geometries,
            input: input.ok_or_else(|| Unread::expected("an input"))?,
        })
    }
}

impl CallOptions {
    fn read(rules: &Expr, command: &Command, names: &Names) -> Result<Self, Unread> {
        let fields = RequestParts::new(rules)?;
        let refused = |error: Error| Unread::Refused(error.caused(|cause| names.shorten(cause)));
        let option = |name| {
            let mut all = command.arguments.iter().copied().chain(command.rule_options());
            all.find(|option| option.name == word(&name))
        };
        let named = fields.held("Chosen").into_iter().map(|rule| {
            let (name, value) = sides(&rule)?;
            Some((option(name)?, value))
        });
        let named =
            named.collect::<Option<_>>().ok_or_else(|| Unread::expected("known options"))?;
        let mut chosen = command.choose(named).map_err(refused)?;
        // The geometries have these options. An explicit metric is also checked against them.
        if !command.is_on_a_metric {
            GEOMETRY.iter().for_each(|option| drop(chosen.take(option)));
        }
        let mut glossary = Glossary::read(&fields, &chosen.take(&TENSORS))?;
        let mut outer = session_settings(&fields, command, &chosen).map_err(refused)?;
        outer.changes = session_changes(&fields, &chosen, &mut glossary);
        let settings =
            command.settings(outer, &chosen.without_formulas(), false).map_err(refused)?;
        let names_metric = fields.flag("NamesMetric").unwrap_or(false);
        let labels_name_metric = command.effect != Effect::Tabulates || names_metric;
        Ok(Self { chosen, settings, labels_name_metric, glossary })
    }
}

/// The settings that the session's global variables give. A bad value counts only where it is used.
fn session_settings(
    fields: &RequestParts,
    command: &Command,
    chosen: &Chosen,
) -> Result<Settings, Error> {
    let mut settings = Settings { speller: Speller(&WolframRules), ..Settings::default() };
    let mut started = settings.clone();
    (command.starts)(&mut started);
    let is_reduced = command.effect != Effect::Tabulates && started.level == settings.level;
    if let (Ok(level), true) = (fields.get("Level"), is_reduced && !chosen.has(&LEVEL)) {
        settings.level = values::level(level)?;
    }
    let is_in_tensors = started.output == Output::Ricci && !chosen.has(&OUTPUT);
    if let (Ok(relations), true) = (fields.get("CurvatureRelations"), is_in_tensors) {
        let output = values::with_relations(Output::Ricci, relations);
        settings.output = output.map_err(|error| error.misusing(Misuse::Value))?;
    }
    Ok(settings)
}

/// A list of rules whose keys are strings. The first rule for a key counts.
pub struct RequestParts<'a>(&'a [Expr]);

impl<'a> RequestParts<'a> {
    pub fn new(rules: &'a Expr) -> Result<Self, Unread> {
        rules.args_of(Symbol::LIST).map(Self).ok_or_else(|| Unread::expected("a list of rules"))
    }

    pub fn get(&self, key: &str) -> Result<&'a Expr, Unread> {
        let value = self.0.iter().find_map(|rule| match rule.args_of(Symbol::RULE)? {
            [Expr::String(name), value] if **name == *key => Some(value),
            _ => None,
        });
        value.ok_or_else(|| Unread::expected(key))
    }

    pub fn list(&self, key: &str) -> Result<&'a [Expr], Unread> {
        self.get(key)?.args_of(Symbol::LIST).ok_or_else(|| Unread::expected(key))
    }

    /// The contents of a `HoldComplete`. One that is missing is empty.
    pub fn held(&self, key: &str) -> Vec<Expr> {
        let parts = self.get(key).ok().and_then(Expr::parts);
        parts.map(|(_, items)| items.into_owned()).unwrap_or_default()
    }

    pub fn flag(&self, key: &str) -> Result<bool, Unread> {
        self.get(key).map(is_true)
    }
}
