//! The expression as callers see it: something to read, pass on and write.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;
use crate::expr::Expr;
use crate::limits::with_stack;
use crate::text::{Format, parse};
use crate::vocabulary::Vocabulary;

/// An expression, read from Wolfram Language or Maple text with [`str::parse`].
///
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
pub struct Expression(pub(crate) Expr);

impl Expression {
    /// The expression as one line of text.
    pub fn render(&self, format: Format) -> String {
        self.0.render(format, &Vocabulary::default())
    }
}

impl FromStr for Expression {
    type Err = Error;

    /// Reads one expression. Assignments that it uses, such as `x = R[];`, may come before it.
    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text).map(Self)
    }
}

impl From<i64> for Expression {
    fn from(integer: i64) -> Self {
        Self(integer.into())
    }
}

impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        with_stack(|| self.0 == other.0)
    }
}

impl Eq for Expression {}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Expression({self})")
    }
}
