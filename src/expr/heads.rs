//! The one table of built-in heads: what each is, and what its arguments are.
//!
//! The walk in `scope.rs` reads from a row which indices of a call are free. So the readers, the
//! writers and the paclet all know an operator once it has a row.

use super::{Expr, Symbol};

/// What kind of thing a built-in head is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadClass {
    /// Arithmetic, lists and equations. Their arguments are never indices.
    Structure,
    /// A scalar by its label or its permutation, as `RInv[3,2]`.
    Label,
    /// A scalar by its name in the literature.
    NamedInvariant,
    /// A part of another thing, as `LI[1]` and `Derivative[1]`, or a number.
    Datum,
    /// A tensor that no metric owns.
    Tensor,
    /// An operator that the engine carries out.
    Operator,
    /// A command that passes on the free indices of its operand.
    Command,
    /// An operator of xAct or Wolfram that is left as it is.
    Inert,
}

/// What an argument is to the indices of its call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// An expression whose free indices are those of the call.
    Operand,
    /// An expression that has no free index, and hides its dummies.
    Closed,
    /// The `v[c]` of `LieD[v[c]][x]`, whose index is not seen outside.
    Direction,
    /// The `A[-a]` of `VarD[A[-a]][x]`, whose indices are free in the call, at the other height.
    Varied,
    /// A list of indices that are free in the operand.
    IndexList,
    /// A number or a name, with no indices.
    Setting,
}

/// The arguments within one pair of brackets. Those after the first `required` may be left out.
#[derive(Clone, Copy, Debug)]
pub struct Arity {
    pub arguments: &'static [Argument],
    pub required: usize,
}

/// A row of the table.
#[derive(Clone, Copy, Debug)]
pub struct BuiltIn {
    /// The name, with no context.
    pub symbol: Symbol,
    pub class: HeadClass,
    /// One entry for `f[x]`, and two for `f[v][x]`. With none, the arguments are not described.
    pub brackets: &'static [Arity],
}

macro_rules! heads {
    ($($class:ident $constant:ident $name:literal
        $([$($required:ident),* $(; $($optional:ident),*)?])*,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant),* }

        #[allow(dead_code, reason = "a row need not be named in the code")]
        impl Symbol {
            $(pub const $constant: Self = Self::of_row(Position::$constant as u32);)*
        }

        pub(super) const NAMES: &[&str] = &[$($name),*];

        pub(super) fn named(name: &str) -> Option<Symbol> {
            match name {
                $($name => Some(Symbol::$constant),)*
                _ => None,
            }
        }

        const TABLE: &[BuiltIn] = &[$(BuiltIn {
            symbol: Symbol::$constant,
            class: HeadClass::$class,
            brackets: &[$(Arity {
                arguments: &[$(Argument::$required,)* $($(Argument::$optional,)*)?],
                required: <[Argument]>::len(&[$(Argument::$required),*]),
            }),*],
        }),*];
    };
}

// The class, the constant of `Symbol`, the name, and each pair of brackets as `[required; optional]`.
heads! {
    Structure PLUS "Plus",
    Structure TIMES "Times",
    Structure POWER "Power",
    Structure LIST "List",
    Structure RULE "Rule",
    Structure EQUAL "Equal",
    Structure SCALAR "Scalar" [Closed],

    Label RINV "RInv",
    Label DUAL_RINV "DualRInv",
    Label RPERM "RPerm",
    NamedInvariant NARLIKAR_KARMARKAR "NarlikarKarmarkar",
    NamedInvariant CARMINATI_MCLENAGHAN "CarminatiMcLenaghan",
    NamedInvariant EULER_INVARIANT "EulerInvariant",

    Datum CYCLES "Cycles",
    Datum LI "LI",
    Datum DERIVATIVE "Derivative",
    Datum COMPLEX "Complex",
    Datum RATIONAL "Rational",
    Datum DIRECTED_INFINITY "DirectedInfinity",

    Command REPLACE_ALL "ReplaceAll" [Operand, Setting],
    Command REPLACE_REPEATED "ReplaceRepeated" [Operand, Setting],

    Tensor GDELTA "Gdelta",

    Operator SYMMETRIZE "Symmetrize" [Operand; IndexList],
    Operator ANTISYMMETRIZE "Antisymmetrize" [Operand; IndexList],
    Operator VAR_L "VarL" [Varied; Setting] [Closed],
    Operator VAR_D "VarD" [Varied; Setting] [Closed],
    Operator LIE_D "LieD" [Direction; Setting] [Operand],
    Operator LIE_D_TO_COV_D "LieDToCovD" [Operand; Setting],
    Operator PERTURBATION "Perturbation" [Operand; Setting],
    Operator PERTURBED "Perturbed" [Operand, Setting],
    Operator EXPAND_PERTURBATION "ExpandPerturbation" [Operand],
    Operator CONFORMAL_CHANGE "ConformalChange" [Operand, Closed],

    Inert BOX "Box",
    Inert BRACKET "Bracket",
    Inert OVER_DOT "OverDot",
    Inert PARAM_D "ParamD",
    Inert PD "PD",
    Inert DT "Dt",
    Inert INTEGRATE "Integrate",
    Inert LIMIT "Limit",
    Inert PRODUCT "Product",
    Inert SERIES "Series",
    Inert SUM "Sum",
    Inert DEFER "Defer",
    Inert HOLD "Hold",
    Inert HOLD_FORM "HoldForm",
    Inert INACTIVE "Inactive",
}

impl Symbol {
    /// The row of this head. xAct's heads and Wolfram's are known in any context.
    pub fn built_in(self) -> Option<&'static BuiltIn> {
        self.own_row().or_else(|| {
            let (_context, name) =
                Some(self.name()).filter(|name| name.len() > 2)?.rsplit_once('`')?;
            named(name)?.own_row().filter(|row| {
                use HeadClass::*;
                !matches!(row.class, Structure | Label | NamedInvariant)
            })
        })
    }

    #[inline]
    fn own_row(self) -> Option<&'static BuiltIn> {
        TABLE.get(self.row()?)
    }

    pub fn class(self) -> Option<HeadClass> {
        self.built_in().map(|row| row.class)
    }

    /// Whether this is `built_in`, in any context: ``xAct`xTensor`LI`` is [`Symbol::LI`].
    pub fn is(self, built_in: Symbol) -> bool {
        self == built_in || self.built_in().is_some_and(|row| row.symbol == built_in)
    }

    #[inline]
    pub fn is_structural(self) -> bool {
        self.own_row().is_some_and(|row| row.class == HeadClass::Structure)
    }

    /// Whether this is `RInv`, `DualRInv` or `RPerm`.
    pub fn is_label(self) -> bool {
        self.own_row().is_some_and(|row| row.class == HeadClass::Label)
    }

    pub fn is_named_invariant(self) -> bool {
        self.own_row().is_some_and(|row| row.class == HeadClass::NamedInvariant)
    }

    /// Whether this is a label or a named invariant.
    pub fn is_invariant(self) -> bool {
        self.is_label() || self.is_named_invariant()
    }
}

/// A call of a built-in head, whose brackets hold as many arguments as its row allows.
pub struct BuiltInCall {
    pub symbol: Symbol,
    /// The arguments of all its brackets, in order: `v[c]` and `x` for `LieD[v[c]][x]`.
    pub arguments: Vec<(Argument, Expr)>,
}

impl Expr {
    /// This built-in call with other arguments, in the order of [`BuiltInCall::arguments`].
    pub fn with_arguments(&self, mut arguments: Vec<Expr>) -> Expr {
        let Some((head, args)) = self.parts() else { return self.clone() };
        let last = arguments.split_off(arguments.len() - args.len());
        let head = match head.head() {
            Some(name) => Expr::call_at(name.into(), arguments, head.offset()),
            None => head.into_owned(),
        };
        Expr::call_at(head, last, self.offset())
    }

    /// `None` unless the table describes the arguments of this call.
    pub fn built_in_call(&self) -> Option<BuiltInCall> {
        let name = match self {
            Expr::Call(call) => call.head.head().or(self.head()),
            _ => self.head(),
        };
        let row = name?.built_in()?;
        let (head, args) = self.parts()?;
        let parameters = head.parts().map(|(_, parameters)| parameters);
        let given: Vec<&[Expr]> = parameters.as_deref().into_iter().chain([&*args]).collect();
        let mut arguments = Vec::new();
        for (arity, given) in row.brackets.iter().zip(&given) {
            if !(arity.required..=arity.arguments.len()).contains(&given.len()) {
                return None;
            }
            arguments.extend(arity.arguments.iter().copied().zip(given.iter().cloned()));
        }
        (row.brackets.len() == given.len()).then_some(BuiltInCall { symbol: row.symbol, arguments })
    }
}
