//! The role that a name was given, and the evidence for it. `docs/names.md` states the rules.

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use crate::error::{Error, refusal};
use crate::expr::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum NameRole {
    Constant,
    /// A scalar that depends on the point.
    Field,
    Tensor,
    Function,
    Operator,
    Index,
}

/// Why a name has its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Declared,
    /// Its letter usually has this role.
    Usual,
    /// What its spelling or its use shows.
    Shown(&'static str),
    /// Nothing shows any other role.
    Default,
}

/// One name may have several roles, as `d` has in `d R_{abcd}`.
pub type Rulings = FxHashMap<(Symbol, NameRole), Reason>;

impl fmt::Display for NameRole {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Constant => "constant",
            Self::Field => "field",
            Self::Tensor => "tensor",
            Self::Function => "function",
            Self::Operator => "operator",
            Self::Index => "index",
        })
    }
}

impl FromStr for NameRole {
    type Err = Error;

    /// Reads a role that the command's `--role` can give.
    fn from_str(text: &str) -> Result<Self, Error> {
        let roles = [Self::Constant, Self::Field, Self::Function, Self::Index];
        roles.into_iter().find(|role| text.eq_ignore_ascii_case(&role.to_string())).ok_or_else(
            || {
                refusal(
                    "a role is constant, field, function or index; a tensor has an option of its own",
                )
            },
        )
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Declared => "declared",
            Self::Usual => "its usual meaning",
            Self::Shown(evidence) => evidence,
            Self::Default => "by default",
        })
    }
}
