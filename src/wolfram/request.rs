//! What `Kernel/Library.wl` sends: `{command, scalar, options, geometries, HoldComplete[input]}`.

use super::geometry::Manifold;
use super::glossary::Glossary;
use super::names::Names;
use super::overlap::while_reading;
use super::read::TokenReader;
use super::token::{TokenSource, Unread};
use crate::engine::HeadStart;
use crate::error::{Error, ErrorKind};
use crate::expr::{Expr, Symbol};
use crate::settings::{Level, MODULI, Modulo, OUTPUTS, Output};

pub struct Request {
    pub command: Service,
    pub names: Names,
    pub options: CallOptions,
    pub geometries: Vec<Manifold>,
    pub input: Expr,
    pub head_start: Option<HeadStart>,
}

#[derive(Clone, Copy)]
pub enum Service {
    /// The library's version and the names of tensors without xTensor. Its form never changes,
    /// so that any package can tell that the library is not its own.
    Describe,
    Simplify,
    TracesToRicci,
    /// The input is `{lagrangian, field}`, with `Automatic` for the metric.
    Variation,
    /// The input is `{order, free indices or their number, symmetry, other factors, dual}`.
    BasisOfOrder,
    /// The input is `{text, notation, xTensor's tensors}`.
    Transcribe,
    /// The input of this command and the next two is `{case, dual}`.
    Basis,
    Rules,
    MaxIndex,
    /// The input is `{order, dual}`, with `All` for every case that has labels.
    Cases,
    /// The input is `{case, seed}`.
    RandomMonomial,
    /// Panics, so that a test can show that a built library survives it on its own system.
    Panic,
}

#[derive(Default)]
pub struct CallOptions {
    pub level: Level,
    pub output: Output,
    pub vacuum: bool,
    pub modulo: Modulo,
    pub given: Vec<Expr>,
    pub basis: Vec<Expr>,
    pub labels_name_metric: bool,
    pub glossary: Glossary,
}

const COMMANDS: [(&str, Service); 12] = [
    ("Describe", Service::Describe),
    ("Simplify", Service::Simplify),
    ("TracesToRicci", Service::TracesToRicci),
    ("Variation", Service::Variation),
    ("BasisOfOrder", Service::BasisOfOrder),
    ("Transcribe", Service::Transcribe),
    ("Basis", Service::Basis),
    ("Rules", Service::Rules),
    ("MaxIndex", Service::MaxIndex),
    ("Cases", Service::Cases),
    ("RandomMonomial", Service::RandomMonomial),
    ("Panic", Service::Panic),
];

const LEVELS: [(&str, Level); 6] = [
    ("Permutation", Level::Permutation),
    ("Cyclic", Level::Cyclic),
    ("Bianchi", Level::Bianchi),
    ("Commutation", Level::Commutation),
    ("Dimension", Level::Dimension),
    ("Signature", Level::Signature),
];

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
        let command = choose(&reader.expr()?, &COMMANDS)?;
        let Expr::String(scalar) = reader.expr()? else {
            return Err(Unread::expected("the name of Scalar"));
        };
        reader.names = Names::new(scalar.to_string());
        let (options, geometries) = (CallOptions::read(&reader.expr()?)?, reader.expr()?);
        let geometries = geometries.args_of(Symbol::LIST).unwrap_or_default().iter().enumerate();
        let geometries = geometries
            .map(|(position, rules)| Manifold::read(position, rules, &mut reader.names))
            .collect::<Result<Vec<_>, _>>()?;
        if let Some(first) = geometries.first() {
            first.check_stated(&options.glossary)?;
        }
        let (held, head_start) = match command {
            Service::Simplify => while_reading(&geometries, &options, |share| reader.held(share)),
            _ => (reader.expr(), None),
        };
        let input = held?.parts().and_then(|(_, args)| args.first().cloned());
        Ok(Self {
            command,
            names: std::mem::replace(&mut reader.names, Names::new(String::new())),
            options,
            geometries,
            input: input.ok_or_else(|| Unread::expected("an input"))?,
            head_start,
        })
    }
}

impl CallOptions {
    fn read(rules: &Expr) -> Result<Self, Unread> {
        let fields = RequestParts::new(rules)?;
        if fields.0.is_empty() {
            return Ok(Self::default());
        }
        Ok(Self {
            level: choose(fields.get("Level")?, &LEVELS)?,
            output: choose(fields.get("Output")?, &OUTPUTS)?,
            vacuum: fields.flag("Vacuum")?,
            modulo: fields.get("Modulo").map_or(Ok(Modulo::Nothing), |m| choose(m, &MODULI))?,
            given: fields.held("Given"),
            basis: fields.held("Basis"),
            labels_name_metric: fields.flag("LabelsNameMetric")?,
            glossary: Glossary::read(&fields)?,
        })
    }
}

pub fn choose<T: Clone>(name: &Expr, choices: &[(&str, T)]) -> Result<T, Unread> {
    let choice = choices.iter().find(|choice| matches!(name, Expr::String(n) if **n == *choice.0));
    choice
        .map(|choice| choice.1.clone())
        .ok_or_else(|| Unread::expected("a known command, level, form or kind"))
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
    fn held(&self, key: &str) -> Vec<Expr> {
        let parts = self.get(key).ok().and_then(Expr::parts);
        parts.map(|(_, items)| items.into_owned()).unwrap_or_default()
    }

    pub fn flag(&self, key: &str) -> Result<bool, Unread> {
        self.get(key).map(is_true)
    }
}

pub fn is_true(expr: &Expr) -> bool {
    expr.as_symbol().is_some_and(|symbol| symbol.name() == "True")
}

/// The items of an input that is a list of `N`.
pub fn arguments<const N: usize>(input: &Expr) -> Result<&[Expr; N], Error> {
    let items = input.args_of(Symbol::LIST).and_then(|items| items.try_into().ok());
    items.ok_or_else(|| Error::new(ErrorKind::Label, format!("{N} arguments are needed")))
}

pub fn count(expr: &Expr) -> Result<usize, Error> {
    let message = "a degree, an order or a number of derivatives or indices is out of range";
    let count = expr.as_integer().and_then(|n| n.try_into().ok());
    count.ok_or_else(|| Error::new(ErrorKind::Label, message))
}
