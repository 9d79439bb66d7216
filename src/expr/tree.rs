//! The expression tree: Wolfram's full form, with tensors held inline.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Index, Symbol};
use crate::place::Offset;
use crate::rational::Rational;

/// An expression. `a - b/c` is `Plus[a, Times[-1, b, Power[c, -1]]]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Expr {
    Number(Rational),
    /// An inexact number, in Wolfram's input form.
    Real(Arc<str>),
    String(Arc<str>),
    Symbol(Symbol),
    Indexed(Indexed),
    Call(Arc<Call>),
}

/// A head such as `R` with at most four arguments, each `a` or `-a`.
///
/// Every such call has this form, unless its head is [structural](Symbol::is_structural).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Indexed {
    pub head: Symbol,
    count: u8,
    indices: [Index; Indexed::CAPACITY],
    pub at: Offset,
}

/// Any other `head[arguments]`. Build it with [`Expr::call`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Call {
    pub head: Expr,
    pub args: Vec<Expr>,
    pub at: Offset,
}

impl Indexed {
    pub const CAPACITY: usize = 4;

    /// `None` if there are too many indices, or the head takes none.
    #[inline]
    pub fn new(head: Symbol, given: &[Index], at: Offset) -> Option<Self> {
        if given.len() > Self::CAPACITY || head.is_structural() {
            return None;
        }
        let unused = Index::new(Symbol::letter(0), false);
        let indices = std::array::from_fn(|slot| given.get(slot).copied().unwrap_or(unused));
        Some(Self { head, count: given.len() as u8, indices, at })
    }

    pub fn indices(&self) -> &[Index] {
        &self.indices[..self.count.into()]
    }
}

impl Expr {
    pub fn call(head: impl Into<Expr>, args: Vec<Expr>) -> Self {
        Self::call_at(head.into(), args, Offset::NONE)
    }

    pub fn call_at(head: Expr, args: Vec<Expr>, at: Offset) -> Self {
        if let Expr::Symbol(symbol) = head
            && args.len() <= Indexed::CAPACITY
            && !symbol.is_structural()
            && let Some(indices) = args.iter().map(Expr::as_index).collect::<Option<Vec<_>>>()
            && let Some(indexed) = Indexed::new(symbol, &indices, at)
        {
            return Expr::Indexed(indexed);
        }
        Expr::Call(Arc::new(Call { head, args, at }))
    }

    /// The sum of any number of terms.
    pub fn sum(terms: Vec<Expr>) -> Self {
        Self::associative(Symbol::PLUS, 0, terms)
    }

    /// The product of any number of factors.
    pub fn product(factors: Vec<Expr>) -> Self {
        Self::associative(Symbol::TIMES, 1, factors)
    }

    fn associative(head: Symbol, identity: i64, mut args: Vec<Expr>) -> Self {
        match args.len() {
            0 => identity.into(),
            1 => args.swap_remove(0),
            _ => Self::call(head, args),
        }
    }

    pub fn power(self, exponent: i64) -> Self {
        if exponent == 1 { self } else { Self::call(Symbol::POWER, vec![self, exponent.into()]) }
    }

    pub fn list(items: Vec<Expr>) -> Self {
        Self::call(Symbol::LIST, items)
    }

    /// `left -> right`
    pub fn rule(left: Expr, right: Expr) -> Self {
        Self::call(Symbol::RULE, vec![left, right])
    }

    pub fn string(text: &str) -> Self {
        Expr::String(text.into())
    }

    /// `True` or `False`
    pub fn boolean(value: bool) -> Self {
        Symbol::new(if value { "True" } else { "False" }).into()
    }

    /// The arguments of a [`Call`] with this head.
    pub fn args_of(&self, head: Symbol) -> Option<&[Expr]> {
        match self {
            Expr::Call(call) if call.head.as_symbol() == Some(head) => Some(&call.args),
            _ => None,
        }
    }

    /// The arguments if the head is `head`, and else the whole: a lone term is a sum of one.
    pub fn operands(&self, head: Symbol) -> &[Expr] {
        self.args_of(head).unwrap_or(std::slice::from_ref(self))
    }

    /// The items of a list. Anything else is one item.
    pub fn items(&self) -> &[Expr] {
        self.operands(Symbol::LIST)
    }

    /// Head and arguments, whichever way they are held.
    pub fn parts(&self) -> Option<(Cow<'_, Expr>, Cow<'_, [Expr]>)> {
        match self {
            Expr::Call(call) => Some((Cow::Borrowed(&call.head), Cow::Borrowed(&call.args))),
            Expr::Indexed(indexed) => {
                let args = indexed.indices().iter().map(|&index| index.into()).collect();
                Some((Cow::Owned(indexed.head.into()), args))
            }
            _ => None,
        }
    }

    /// The name of the head, if it is one.
    pub fn head(&self) -> Option<Symbol> {
        match self {
            Expr::Indexed(tensor) => Some(tensor.head),
            Expr::Call(call) => call.head.as_symbol(),
            _ => None,
        }
    }

    /// The head and the number of arguments of a call whose head is a symbol.
    pub fn signature(&self) -> Option<(Symbol, usize)> {
        match self {
            Expr::Indexed(tensor) => Some((tensor.head, tensor.indices().len())),
            Expr::Call(call) => Some((call.head.as_symbol()?, call.args.len())),
            _ => None,
        }
    }

    /// As [`Expr::signature`], but a symbol counts as a call with no arguments.
    pub fn name_and_arity(&self) -> Option<(Symbol, usize)> {
        self.signature().or(self.as_symbol().map(|name| (name, 0)))
    }

    /// The orders and the function of `Derivative[1,0][f]`.
    pub fn as_derivative(&self) -> Option<(Vec<i64>, Expr)> {
        let (operator, function) = self.parts()?;
        let (name, orders) = operator.parts()?;
        let orders = orders.iter().map(Expr::as_integer).collect::<Option<_>>()?;
        (name.as_symbol()?.is(Symbol::DERIVATIVE) && function.len() == 1)
            .then(|| (orders, function[0].clone()))
    }

    /// The base and the exponent of `x^p`, `Sqrt[x]` or `Exp[p]`.
    pub fn as_power(&self) -> Option<(Expr, Expr)> {
        let name = self.head()?.system_name();
        let (_, args) = matches!(name, "Power" | "Sqrt" | "Exp").then(|| self.parts())??;
        match (name, &args[..]) {
            ("Power", [base, exponent]) => Some((base.clone(), exponent.clone())),
            ("Sqrt", [base]) => Some((base.clone(), Expr::Number(Rational::new(1, 2)))),
            ("Exp", [exponent]) => Some((Symbol::letter(b'E').into(), exponent.clone())),
            _ => None,
        }
    }

    pub fn as_symbol(&self) -> Option<Symbol> {
        match self {
            Expr::Symbol(symbol) => Some(*symbol),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<i64> {
        match self {
            Expr::Number(number) => number.to_i64(),
            _ => None,
        }
    }

    /// Reads `a` or `Times[-1, a]`.
    pub fn as_index(&self) -> Option<Index> {
        match (self, self.args_of(Symbol::TIMES)) {
            (Expr::Symbol(symbol), _) => Some(Index::new(*symbol, false)),
            (_, Some([sign, Expr::Symbol(symbol)])) if sign.as_integer() == Some(-1) => {
                Some(Index::new(*symbol, true))
            }
            _ => None,
        }
    }

    /// The arguments of xTensor's `LI[...]`, which fills a slot but is no index.
    pub fn labels(&self) -> Option<Cow<'_, [Expr]>> {
        let (head, args) = self.parts()?;
        head.as_symbol()?.is(Symbol::LI).then_some(args)
    }

    pub fn offset(&self) -> Offset {
        match self {
            Expr::Indexed(indexed) => indexed.at,
            Expr::Call(call) => call.at,
            _ => Offset::NONE,
        }
    }
}

impl From<i64> for Expr {
    fn from(value: i64) -> Self {
        Expr::Number(value.into())
    }
}

impl From<Symbol> for Expr {
    fn from(symbol: Symbol) -> Self {
        Expr::Symbol(symbol)
    }
}

impl From<Index> for Expr {
    fn from(index: Index) -> Self {
        let symbol = index.symbol().into();
        if index.is_lower() { Expr::product(vec![(-1).into(), symbol]) } else { symbol }
    }
}
