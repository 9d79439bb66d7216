//! One normal form for expressions in the Riemann tensor and other fields.
//!
//! Read an [`Expression`] from text, choose [`Options`], and call [`simplify`]. All arithmetic is
//! exact, and what cannot be reduced comes back equal in value, with a [`Notice`].
//!
//! ```
//! use invar::Options;
//!
//! let gauss_bonnet = "R[]^2 - 4 R[a,b] R[-a,-b] + R[a,b,c,d] R[-a,-b,-c,-d]".parse()?;
//! let result = invar::simplify(&gauss_bonnet, &Options::new().dimension(3))?;
//! assert_eq!(result.expression.to_string(), "0");
//! # Ok::<(), invar::Error>(())
//! ```

mod api;
mod canonical;
mod catalog;
mod declaration;
mod derive;
mod engine;
mod error;
mod expr;
mod general;
mod headroom;
mod identities;
mod limits;
mod metric;
mod modular;
mod monitor;
mod multivariate;
mod notice;
mod parity;
mod place;
mod polynomial;
mod rational;
mod reduce;
mod settings;
mod sharing;
mod spelling;
mod store;
mod tensor;
#[cfg(feature = "command")]
mod terminal;
mod text;
#[doc(hidden)]
pub mod unstable;
mod vocabulary;
#[cfg(any(feature = "wstp", test, fuzzing))]
mod wolfram;

pub use api::{
    Expression, Listed, Listing, Options, Simplified, TensorKind, basis, basis_of_order, run,
    simplify, vary,
};
pub use error::{Error, ErrorKind};
pub use notice::Notice;
pub use settings::{Level, Modulo, Output};
pub use text::{Format, Notation};

/// Runs the Rust example of the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
