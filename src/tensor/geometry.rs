//! The dimension and the signs of one call, as coefficients.

use super::number::{decimal, is_not_finite};
use super::option::{is_symbolic, worked_out};
use crate::error::{Error, ErrorKind, Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::polynomial::{Atom, Coefficient, Enclosed, Monomial, Polynomial, Size, Term};
use crate::settings::Settings;

/// 1, -1, or a symbol whose square is 1.
#[derive(Clone)]
pub enum Sign {
    Plus,
    Minus,
    /// The symbol, and whether the sign is its negative.
    Symbolic(Atom, bool),
}

impl Sign {
    fn new(given: &Expr, what: &str) -> Result<Self> {
        let value = worked_out(given, what)?;
        let (symbol, negative) = match value.args_of(Symbol::TIMES) {
            Some([minus, symbol]) if minus.as_integer() == Some(-1) => (symbol, true),
            _ => (&value, false),
        };
        match value.as_integer() {
            Some(1) => Ok(Sign::Plus),
            Some(-1) => Ok(Sign::Minus),
            _ if is_symbolic(symbol) => {
                Ok(Sign::Symbolic(Atom::Sign(Enclosed::new(symbol.clone())), negative))
            }
            _ => Err(refusal(format!("{what} must be -1, 1 or a symbol, not `{given}`"))),
        }
    }

    /// Multiplies `term` by a power of the sign.
    pub fn apply(&self, term: &mut Term, exponent: usize) {
        match self {
            Sign::Minus => term.negate_if(exponent % 2 == 1),
            Sign::Symbolic(atom, negative) if exponent % 2 == 1 => {
                term.multiply_atom(atom, 1);
                term.negate_if(*negative);
            }
            _ => {}
        }
    }

    fn matters(&self, exponent: usize) -> bool {
        exponent % 2 == 1 && !matches!(self, Sign::Plus)
    }
}

#[derive(Clone)]
pub struct Geometry {
    pub dimension: Coefficient,
    /// The dimension, unless it is symbolic.
    pub integer: Option<usize>,
    /// What the variable of a coefficient stands for.
    pub variable: Expr,
    pub sign: Sign,
    pub riemann_sign: Sign,
    pub ricci_sign: Sign,
}

/// Reads a sum of numbers and multiples of one symbol, such as `2 n + 1`.
fn linear(expr: &Expr, variable: &mut Option<Symbol>) -> Option<Coefficient> {
    let mut simple = |expr: &Expr| match expr {
        Expr::Number(number) => Some(Coefficient::from(number.clone())),
        Expr::Symbol(symbol) => {
            (variable.get_or_insert(*symbol) == symbol).then(Coefficient::variable)
        }
        _ => None,
    };
    let terms = expr.operands(Symbol::PLUS);
    terms.iter().try_fold(Coefficient::from(0), |sum, term| {
        Some(sum.plus(&match term.args_of(Symbol::TIMES) {
            Some([Expr::Number(number), factor]) => simple(factor)?.scaled(number),
            _ => simple(term)?,
        }))
    })
}

impl Geometry {
    pub fn new(settings: &Settings) -> Result<Self> {
        let given = &settings.dimension;
        let (value, mut symbol) = (worked_out(given, "the dimension")?, None);
        let (dimension, variable) = match linear(&value, &mut symbol) {
            Some(dimension) => (dimension, symbol.map_or(value, Expr::from)),
            None => (Coefficient::variable(), value),
        };
        let integer =
            dimension.as_number().map(|number| number.to_i64().and_then(|n| n.try_into().ok()));
        if !integer.map_or_else(|| is_symbolic(&variable), |integer| integer >= Some(2)) {
            let message =
                format!("the dimension must be an integer from 2 up or a symbol, not `{given}`");
            return Err(refusal(message));
        }
        let geometry = Self {
            dimension,
            integer: integer.flatten(),
            variable,
            sign: Sign::new(&settings.sign, "the sign of the determinant")?,
            riemann_sign: Sign::new(&settings.riemann_sign, "the sign of Riemann")?,
            ricci_sign: Sign::new(&settings.ricci_sign, "the sign of Ricci")?,
        };
        match geometry.as_sign(&geometry.variable) {
            Some(_) => Err(refusal(format!(
                "`{}` cannot be both the dimension and a sign",
                geometry.variable
            ))),
            None => Ok(geometry),
        }
    }

    /// The dimension plus `offset`.
    pub fn shifted(&self, offset: i64) -> Coefficient {
        self.dimension.plus(&offset.into())
    }

    pub fn has_weyl(&self) -> bool {
        self.integer.is_none_or(|dimension| dimension >= 4)
    }

    /// The atom of a symbolic sign that is spelt `expr`.
    pub fn as_sign(&self, expr: &Expr) -> Option<Atom> {
        [&self.sign, &self.riemann_sign, &self.ricci_sign].into_iter().find_map(|sign| match sign {
            Sign::Symbolic(atom @ Atom::Sign(value), _) if **value == *expr => Some(atom.clone()),
            _ => None,
        })
    }

    /// A scalar without curvature, as a factor.
    pub fn constant(&self, expr: &Expr) -> Result<Term> {
        if self.integer.is_none() && *expr == self.variable {
            return Ok(Coefficient::variable().into());
        }
        if is_not_finite(expr) {
            let message = format!("`{expr}` is not a finite number, so it cannot be a coefficient");
            return Err(Error::new(ErrorKind::Undefined, message));
        }
        if let Expr::Real(text) = expr
            && let Some(number) = decimal(text)?
        {
            return Ok(Coefficient::from(number).into());
        }
        let imaginary = (expr.as_symbol() == Some(Symbol::I)).then_some(Atom::ImaginaryUnit);
        Ok(self.as_sign(expr).or(imaginary).unwrap_or_else(|| Atom::opaque(expr.clone())).into())
    }

    /// Converts a term of this size between these signs and those of the store, either way.
    /// Two epsilons carry the sign of the determinant, and each Riemann tensor its own sign.
    pub fn convert_term(&self, term: &mut Term, size: Size) {
        self.sign.apply(term, size.duals / 2);
        self.riemann_sign.apply(term, size.degree);
    }

    pub fn convert(&self, sum: &mut Polynomial) -> Result<()> {
        let signs = [&self.sign, &self.riemann_sign];
        let odd = |monomial: &Monomial| {
            let size = monomial.invariants.size();
            [signs[0].matters(size.duals / 2), signs[1].matters(size.degree)]
        };
        if !signs.iter().any(|sign| matches!(sign, Sign::Symbolic(..))) {
            sum.negate_terms(|monomial| matches!(odd(monomial), [true, false] | [false, true]));
            return Ok(());
        }
        let changing = sum.take_terms(|monomial| odd(monomial).contains(&true));
        changing.into_iter().try_for_each(|mut term| {
            let size = term.monomial.invariants.size();
            self.convert_term(&mut term, size);
            sum.push(term)
        })
    }
}
