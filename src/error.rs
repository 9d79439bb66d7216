//! Why an input was refused.

use crate::place::{Offset, Place};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A refusal. Its text names the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    places: Vec<Place>,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not an expression.
    Syntax,
    /// Indices are used wrongly.
    Index,
    /// A label, a case or a named invariant does not exist.
    Label,
    /// The expression has no value, as with a division by zero.
    Undefined,
    /// An option has a value that it cannot take.
    Option,
    /// The input is past a stated limit.
    Limit,
    /// The syzygy store is damaged, or disagrees with its derivation.
    Store,
    /// The caller asked to stop.
    Aborted,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), help: None, places: Vec::new() }))
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn at(self, at: Offset) -> Self {
        self.at_place(Place { at, argument: None })
    }

    pub(crate) fn at_place(mut self, place: Place) -> Self {
        if place.at.get().is_some() {
            self.0.places.push(place);
        }
        self
    }

    /// Points at `at` unless the error already points somewhere.
    pub(crate) fn or_at(self, at: Offset) -> Self {
        if self.0.places.is_empty() { self.at(at) } else { self }
    }

    /// Forgets places that lie in another text.
    pub(crate) fn unplaced(mut self) -> Self {
        self.0.places.clear();
        self
    }

    pub(crate) fn places(&self) -> &[Place] {
        &self.0.places
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// A suggested fix.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

/// The error for an option or a declaration that cannot be honoured.
pub fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Option, message)
}
