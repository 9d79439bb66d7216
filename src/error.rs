//! Why an input was refused.

use crate::place::{Offset, Place};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A refusal. Its text names the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    stop: Stop,
    message: String,
    help: Option<String>,
    places: Vec<Place>,
}

/// Why work stopped. Only a refusal is meant for the user, who sees either of the others as an
/// [`ErrorKind::Limit`] if no caller had another way to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The input cannot be taken, by any method.
    Refused(ErrorKind),
    /// A method passed a bound on its size or work. Another may take over.
    FallBack,
    /// The value has no unique form of the kind that was sought. It can stay as it is, with a notice.
    NotUnique,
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
        Self::stopped(Stop::Refused(kind), message)
    }

    pub(crate) fn stopped(stop: Stop, message: impl Into<String>) -> Self {
        Self(Box::new(Details { stop, message: message.into(), help: None, places: Vec::new() }))
    }

    pub(crate) fn stop(&self) -> Stop {
        self.0.stop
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
        match self.0.stop {
            Stop::Refused(kind) => kind,
            Stop::FallBack | Stop::NotUnique => ErrorKind::Limit,
        }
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
