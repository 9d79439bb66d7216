//! Building nodes, so that `InputForm` and `FullForm` give one tree, within the limits.

use super::syntax_error;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::limits;
use crate::place::Offset;
use crate::rational::Rational;
use crate::vocabulary::{STEMS, glue};

/// An expression, with a bound on the levels below its root.
#[derive(Clone)]
pub struct Parsed {
    pub expr: Expr,
    pub depth: usize,
}

impl Parsed {
    pub fn leaf(expr: impl Into<Expr>) -> Self {
        Self { expr: expr.into(), depth: 0 }
    }

    /// An expression whose depth is not known.
    pub fn of(expr: Expr) -> Self {
        Self { depth: expr.depth(), expr }
    }

    /// `x == y`, or `x < y <= z`, with the relation between each side and the next.
    pub fn chain(mut sides: Vec<Parsed>, heads: &[&str], at: usize) -> Result<Self> {
        match heads {
            [] => Ok(sides.remove(0)),
            [head, ..] if heads.iter().all(|other| other == head) => Self::named(head, sides, at),
            _ => {
                let heads = heads.iter().map(|head| Self::leaf(Symbol::new(head)));
                Self::named("Inequality", itertools::interleave(sides, heads).collect(), at)
            }
        }
    }

    /// `head[args]`, where nothing in the head or the arguments is deeper than `depth`.
    #[inline]
    pub fn branch(head: impl Into<Expr>, args: Vec<Expr>, depth: usize, at: usize) -> Result<Self> {
        if depth >= limits::DEPTH {
            return Err(too_deep(at));
        }
        Ok(Self { expr: Expr::call_at(head.into(), args, Offset::new(at)), depth: depth + 1 })
    }

    /// `head[args]` just as it stands.
    pub fn call(head: Parsed, args: Vec<Parsed>, at: usize) -> Result<Self> {
        let depth = args.iter().fold(head.depth, |depth, arg| depth.max(arg.depth));
        Self::branch(head.expr, args.into_iter().map(|arg| arg.expr).collect(), depth, at)
    }

    pub fn named(head: &str, args: Vec<Parsed>, at: usize) -> Result<Self> {
        Self::call(Self::leaf(Symbol::new(head)), args, at)
    }

    pub fn power(self, exponent: Parsed, at: usize) -> Result<Self> {
        Self::call(Self::leaf(Symbol::POWER), vec![self, exponent], at)
    }

    fn reciprocal(self, at: usize) -> Result<Self> {
        match (&self.expr, self.expr.args_of(Symbol::POWER)) {
            (Expr::Number(number), _) if !number.is_zero() => {
                Ok(Self::leaf(Expr::Number(number.recip())))
            }
            (_, Some([base, Expr::Number(exponent)])) if !exponent.is_negative() => {
                let base = Self { expr: base.clone(), depth: self.depth.saturating_sub(1) };
                base.power(Self::leaf(Expr::Number(-exponent)), at)
            }
            _ => self.power(Self::leaf(-1), at),
        }
    }

    pub fn negated(self, at: usize) -> Result<Self> {
        Self::product([Self::leaf(-1), self], at)
    }

    /// `factor` times `self`, as one product.
    pub fn scaled(self, factor: Parsed, at: usize) -> Result<Self> {
        let Some(own) = self.expr.args_of(Symbol::TIMES) else {
            return Self::product([factor, self], at);
        };
        let own =
            own.iter().map(|expr| Self { expr: expr.clone(), depth: self.depth.saturating_sub(1) });
        Self::product([factor].into_iter().chain(own), at)
    }

    fn product(factors: impl IntoIterator<Item = Parsed>, at: usize) -> Result<Self> {
        let mut stack = Vec::new();
        let mut product = OpenProduct::new(&stack, at);
        for factor in factors {
            product.multiply(&mut stack, factor)?;
        }
        product.finish(&mut stack)
    }

    /// `head[args]`, with the arithmetic that has a name turned into `Plus`, `Times` and `Power`.
    pub fn apply(head: Parsed, args: Vec<Parsed>, at: usize) -> Result<Self> {
        let head = accessed(&head.expr).map_or(head, Self::leaf);
        let name = head.expr.as_symbol().map_or("", Symbol::name);
        match (name, &args[..]) {
            ("Times", _) => Self::product(args, at),
            ("Plus", []) => Ok(Self::leaf(0)),
            ("Plus", [only]) => Ok(only.clone()),
            ("Minus", [x]) => x.clone().negated(at),
            ("Subtract", [x, y]) => {
                Self::named("Plus", vec![x.clone(), y.clone().negated(at)?], at)
            }
            ("Divide" | "Rational", [x, y]) => {
                let mut stack = Vec::new();
                let mut product = OpenProduct::new(&stack, at);
                product.multiply(&mut stack, x.clone())?;
                product.divide(&mut stack, y.clone(), at)?;
                product.finish(&mut stack)
            }
            ("Sqrt", [x]) => x.clone().power(Self::leaf(Expr::Number(Rational::new(1, 2))), at),
            ("Exp", [x]) if x.expr.as_integer() == Some(1) => Ok(Self::leaf(Symbol::letter(b'E'))),
            ("Power" | "Subtract" | "Divide" | "Rational", [] | [_] | [_, _, _, ..]) => {
                Err(syntax_error(format!("`{name}` takes two arguments"), at))
            }
            _ => Self::call(head, args, at),
        }
    }
}

/// The head for which xTensor's `Riemann[cd]` or `epsilon[g]` stands.
fn accessed(head: &Expr) -> Option<Symbol> {
    let Expr::Indexed(accessor) = head else { return None };
    let [owner] = accessor.indices() else { return None };
    let stem = accessor.head.name();
    let is_stem = stem == "epsilon" || STEMS.iter().any(|(known, _)| *known == stem);
    (is_stem && !owner.is_lower()).then(|| glue(stem, owner.symbol()))
}

/// Whether [`Parsed::apply`] may rewrite a call of `name` whose arguments look like indices.
pub fn is_arithmetic(name: &str) -> bool {
    matches!(name, "Minus" | "Subtract" | "Divide" | "Rational" | "Sqrt")
}

/// An unfinished product. Its numbers are multiplied out, and its other factors wait on a stack.
pub struct OpenProduct {
    coefficient: Rational,
    base: usize,
    depth: usize,
    at: usize,
}

impl OpenProduct {
    pub fn new(stack: &[Expr], at: usize) -> Self {
        Self { coefficient: Rational::ONE, base: stack.len(), depth: 0, at }
    }

    pub fn negate(&mut self) {
        self.coefficient = -&self.coefficient;
    }

    pub fn multiply(&mut self, stack: &mut Vec<Expr>, factor: Parsed) -> Result<()> {
        if let Expr::Number(number) = &factor.expr {
            self.coefficient = &self.coefficient * number;
            if self.coefficient.bits() > limits::NUMBER_BITS {
                return Err(too_long(self.at));
            }
        } else {
            self.depth = self.depth.max(factor.depth);
            stack.push(factor.expr);
        }
        Ok(())
    }

    /// As in Mathematica, `x/(2 y)` is `x/2/y`. Factors that may share indices stay together.
    pub fn divide(&mut self, stack: &mut Vec<Expr>, divisor: Parsed, at: usize) -> Result<()> {
        let Some(factors) = divisor.expr.args_of(Symbol::TIMES) else {
            return self.multiply(stack, divisor.reciprocal(at)?);
        };
        let part =
            |expr: &Expr| Parsed { expr: expr.clone(), depth: divisor.depth.saturating_sub(1) };
        let (scalars, tensors): (Vec<_>, Vec<_>) = factors.iter().partition(|x| is_scalar(x));
        for scalar in scalars {
            self.multiply(stack, part(scalar).reciprocal(at)?)?;
        }
        self.multiply(stack, Parsed::product(tensors.into_iter().map(part), at)?.reciprocal(at)?)
    }

    pub fn finish(self, stack: &mut Vec<Expr>) -> Result<Parsed> {
        let (count, scaled) = (stack.len() - self.base, !self.coefficient.is_one());
        if count == 0 {
            return Ok(Parsed::leaf(Expr::Number(self.coefficient)));
        }
        if count == 1
            && !scaled
            && let Some(expr) = stack.pop()
        {
            return Ok(Parsed { expr, depth: self.depth });
        }
        let mut factors = Vec::with_capacity(count + usize::from(scaled));
        if scaled {
            factors.push(Expr::Number(self.coefficient));
        }
        factors.extend(stack.drain(self.base..));
        Parsed::branch(Symbol::TIMES, factors, self.depth, self.at)
    }
}

/// Whether `expr` surely has no index to share with another factor.
fn is_scalar(expr: &Expr) -> bool {
    let call = match expr {
        Expr::Call(call) => call,
        Expr::Indexed(tensor) => return tensor.indices().is_empty(),
        _ => return true,
    };
    match (call.head.as_symbol(), &call.args[..]) {
        (Some(Symbol::POWER), [_, exponent]) if exponent.as_integer().is_none_or(|n| n < 0) => true,
        (Some(Symbol::PLUS | Symbol::TIMES | Symbol::POWER), args) => {
            limits::with_stack(|| args.iter().all(is_scalar))
        }
        (head, _) => matches!(head, Some(Symbol::SCALAR | Symbol::RINV | Symbol::DUAL_RINV)),
    }
}

pub fn too_deep(at: usize) -> Error {
    let message = format!("the expression is nested past the limit of {} levels", limits::DEPTH);
    Error::new(ErrorKind::Limit, message).at(Offset::new(at))
}

pub fn too_long(at: usize) -> Error {
    let message = format!("a number is longer than the limit of {} bits", limits::NUMBER_BITS);
    Error::new(ErrorKind::Limit, message).at(Offset::new(at))
}
