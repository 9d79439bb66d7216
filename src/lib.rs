//! Simplifies scalar polynomials in the Riemann tensor.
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
mod identities;
mod limits;
mod modular;
mod monitor;
mod notice;
mod place;
mod polynomial;
mod rational;
mod reduce;
mod settings;
mod store;
mod tensor;
mod text;
#[doc(hidden)]
pub mod unstable;
mod vocabulary;
#[cfg(any(feature = "wstp", test, fuzzing))]
mod wolfram;

pub use api::{Expression, Options, Simplified, TensorKind, basis, simplify};
pub use error::{Error, ErrorKind};
pub use notice::Notice;
pub use settings::{Level, Output};
pub use text::Format;
