//! The expression as callers see it: something to read, pass on and write.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::Options;
use super::reading::Reading;
use crate::engine::command::Command;
use crate::engine::commands::{READ, SIMPLIFY};
use crate::engine::guard::guarded;
use crate::error::Error;
use crate::expr::{Expr, Symbol};
use crate::limits::with_stack;
use crate::text::preamble::Preamble;
use crate::text::{Doubt, Format, Hints, Source, Statement, broken, parse_statement};
use crate::vocabulary::Vocabulary;

/// An expression, read from text in any [`Notation`](crate::Notation) with [`str::parse`].
///
/// It carries the declarations that came before it in the text, and so does its simplified form.
/// It displays in Wolfram's input form. `==` compares the form, so simplify both sides first to
/// compare values. A clone is cheap.
///
/// ```
/// use invar::{Expression, Format};
///
/// let square: Expression = "Scalar[RicciCD[a, b]*RicciCD[-a, -b]]/2".parse()?;
/// assert_eq!(square.to_string(), "Scalar[RicciCD[a,b] RicciCD[-a,-b]]/2");
/// assert_eq!(square.render(Format::Maple), "R[a,b]*R[-a,-b]/2");
/// assert_eq!(square.render(Format::Latex), r"\frac{1}{2} R^{a b}\, R_{a b}");
/// # Ok::<(), invar::Error>(())
/// ```
#[derive(Clone)]
pub struct Expression {
    pub(super) expr: Expr,
    pub(super) preamble: Arc<Preamble>,
    /// The `f` of an `f(...)` that was read as a product.
    pub(super) maybe_called: Option<Symbol>,
    /// How its ambiguous spellings were read, each with its place.
    pub(super) doubts: Vec<String>,
    /// The name to which its text assigns it.
    pub(super) name: Option<Symbol>,
    /// For a result, the meaning of its names.
    pub(super) vocabulary: Option<Arc<Vocabulary>>,
    /// The text that it was read from, in which an error has its place.
    origin: Option<Arc<(String, Hints)>>,
}

/// A text that may hold many expressions, to be read for `command`.
pub fn source<'a>(text: &'a str, command: &Command, options: &Options) -> Source<'a> {
    Source::new(text, options.hints(command))
}

impl Expression {
    /// Reads one expression, as [`str::parse`] does, but in the notation that `options` may name.
    /// A tensor that they declare takes its letter from the curvature.
    ///
    /// ```
    /// use invar::{Expression, Notation, Options};
    ///
    /// let square = Expression::read("R^2", &Options::new().input(Notation::Latex))?;
    /// assert_eq!(square.to_string(), "RicciScalarCD[]^2");
    /// # Ok::<(), invar::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text does not hold exactly one expression, or is past a limit.
    pub fn read(text: &str, options: &Options) -> Result<Self, Error> {
        guarded(|| Self::read_with(text, options.hints(&SIMPLIFY)))
    }

    pub(super) fn read_with(text: &str, hints: Hints) -> Result<Self, Error> {
        let source = Source::new(text, hints.clone());
        let located = |error: Error| error.located(|place| source.span(place));
        let statement = parse_statement(&source).map_err(located)?;
        let doubts = statement.doubts.iter().map(|doubt| source.described(doubt)).collect();
        let origin = Some(Arc::new((text.to_owned(), hints)));
        Ok(Self { doubts, origin, ..Self::of(&statement).map_err(located)? })
    }

    /// `error` with its places as bytes of the text that this was read from.
    pub(super) fn locate(&self, error: Error) -> Error {
        let Some((text, hints)) = self.origin.as_deref() else { return error };
        let source = Source::new(text, hints.clone());
        error.located(|place| source.span(place))
    }

    /// Reads every expression of a text, such as the members of a [basis](Options::basis).
    ///
    /// # Errors
    ///
    /// If one cannot be read. The error names its line.
    pub fn read_all(text: &str, options: &Options) -> Result<Vec<Self>, Error> {
        guarded(|| Self::read_all_with(text, options.hints(&SIMPLIFY)))
    }

    pub(super) fn read_all_with(text: &str, hints: Hints) -> Result<Vec<Self>, Error> {
        let source = Source::new(text, hints);
        let read = |statement: &Statement| {
            let doubts = statement.doubts.iter().map(|doubt| source.described(doubt)).collect();
            let expression = Self::of(statement).map_err(|error| {
                let doubt = Doubt { at: statement.at, reading: error.to_string() };
                error.located(|place| source.span(place)).caused(|_| source.described(&doubt))
            })?;
            Ok(Self { doubts, ..expression })
        };
        source.all_statements().iter().map(read).collect()
    }

    /// The expression in lines of about `width` characters, which read back as one expression.
    /// Long LaTeX is an `aligned` environment.
    pub fn render_lines(&self, format: Format, width: usize) -> String {
        broken(self.render(format), format, width)
    }

    /// The expression as one line of text.
    pub fn render(&self, format: Format) -> String {
        match (format, &self.vocabulary) {
            (Format::Wolfram, _) => self.expr.render(format, &Vocabulary::default()),
            (_, Some(vocabulary)) => self.expr.render(format, vocabulary),
            (_, None) => match Reading::new(self, &READ, &Options::new()) {
                Ok(reading) => reading.expr.render(format, &reading.settings.vocabulary),
                Err(_) => self.expr.render(format, &Vocabulary::default()),
            },
        }
    }

    pub(super) fn of(statement: &Statement) -> Result<Self, Error> {
        let Statement { expr, preamble, maybe_called, .. } = statement;
        let (expr, preamble) = (expr.clone()?, preamble.clone());
        Ok(Self {
            expr,
            preamble,
            maybe_called: *maybe_called,
            name: statement.name,
            doubts: Vec::new(),
            vocabulary: None,
            origin: None,
        })
    }

    /// A lone typeset letter is a field, where a field is asked for.
    pub(super) fn as_field(&self) -> Self {
        let letter = self.expr.as_symbol().filter(|_| self.preamble.is_typeset);
        // And the `a` of `A^a` is surely an index.
        let is_vector = matches!(&self.expr, Expr::Indexed(field) if field.indices().len() == 1);
        Self {
            expr: letter.map_or_else(|| self.expr.clone(), |name| Expr::call(name, Vec::new())),
            doubts: if is_vector { Vec::new() } else { self.doubts.clone() },
            ..self.clone()
        }
    }

    /// `R = 0` is an equation, where an equation is asked for.
    pub(super) fn into_equation(mut self) -> Self {
        let is_equation =
            [Symbol::EQUAL, Symbol::LIST].iter().any(|&head| self.expr.args_of(head).is_some());
        if let Some(name) = self.name.take_if(|_| !is_equation && !self.preamble.is_typeset) {
            let left = if name.name() == "R" { Expr::call(name, Vec::new()) } else { name.into() };
            self.expr = Expr::call(Symbol::EQUAL, vec![left, self.expr]);
        }
        self
    }

    /// A tree that came from no text of its own.
    pub(super) fn from_tree(expr: Expr) -> Self {
        Self {
            expr,
            preamble: Arc::default(),
            maybe_called: None,
            name: None,
            doubts: Vec::new(),
            vocabulary: None,
            origin: None,
        }
    }

    /// Another tree with the same names.
    pub(super) fn with_tree(&self, expr: Expr) -> Self {
        Self { expr, ..self.clone() }
    }

    /// A result that has the declarations of `self`.
    pub(super) fn result(&self, expr: Expr, vocabulary: Arc<Vocabulary>) -> Self {
        Self {
            preamble: self.preamble.clone(),
            vocabulary: Some(vocabulary),
            ..Self::from_tree(expr)
        }
    }
}

impl FromStr for Expression {
    type Err = Error;

    /// Reads one expression. Declarations, and assignments that it uses, may come before it.
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, &Options::new())
    }
}

impl From<i64> for Expression {
    fn from(integer: i64) -> Self {
        Self::from_tree(integer.into())
    }
}

impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        with_stack(|| self.expr == other.expr)
    }
}

impl Eq for Expression {}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.expr.fmt(f)
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Expression({self})")
    }
}
