//! Why an input was refused.

use std::ops::Range;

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
    spans: Vec<Range<usize>>,
    misuse: Option<Misuse>,
}

/// What is wrong with a call, as against its expression. The paclet has a message for each, and the
/// command exits with 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misuse {
    Arguments,
    Value,
    Level,
    Case,
    /// A given equation that the Wolfram kernel has decided.
    False,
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
    /// A fault of Invar's own, such as a panic. Later calls are not affected.
    Internal,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::stopped(Stop::Refused(kind), message)
    }

    pub(crate) fn stopped(stop: Stop, message: impl Into<String>) -> Self {
        let (message, places, spans) = (message.into(), Vec::new(), Vec::new());
        Self(Box::new(Details { stop, message, help: None, places, spans, misuse: None }))
    }

    /// The same error, with its cause put in other words.
    pub(crate) fn caused(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        self.0.message = reword(&self.0.message);
        self
    }

    /// Marks the error as a misuse, unless it is marked already.
    pub(crate) fn misusing(mut self, misuse: Misuse) -> Self {
        self.0.misuse.get_or_insert(misuse);
        self
    }

    pub(crate) fn misuse(&self) -> Option<Misuse> {
        self.0.misuse
    }

    /// Turns its places into bytes of the text, as `span` finds them.
    pub(crate) fn located(mut self, span: impl Fn(Place) -> Option<Range<usize>>) -> Self {
        self.0.spans = self.0.places.iter().copied().filter_map(span).collect();
        self.0.spans.sort_by_key(|span| span.start);
        self.0.spans.dedup();
        self
    }

    /// The bytes at which the cause lies, in the text from which the expression was read. They are in
    /// order, and there may be none.
    ///
    /// ```
    /// let text = "R[] + R[a,b,-a]";
    /// let error = invar::simplify(&text.parse()?, &invar::Options::new()).unwrap_err();
    /// assert_eq!(error.spans()[0].start, 6);
    /// # Ok::<(), invar::Error>(())
    /// ```
    pub fn spans(&self) -> &[Range<usize>] {
        &self.0.spans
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
        self.0.spans.clear();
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
