//! A function of quantities: by its definition where it has one, and else as a new generator.

use itertools::Itertools;

use super::powers::EULER;
use super::{Genesis, Quantity, Ring, RingGenerator, undefined};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::multivariate::{Multivariate, PowerProduct, Whole};
use crate::text::parse;
use crate::vocabulary::is_wolfram_function;

/// Functions that are written in others.
const DEFINITIONS: [(&str, &str); 23] = [
    ("Sqrt", "x^(1/2)"),
    ("Tan", "Sin[x]/Cos[x]"),
    ("Cot", "Cos[x]/Sin[x]"),
    ("Sec", "1/Cos[x]"),
    ("Csc", "1/Sin[x]"),
    ("Tanh", "Sinh[x]/Cosh[x]"),
    ("Coth", "Cosh[x]/Sinh[x]"),
    ("Sech", "1/Cosh[x]"),
    ("Csch", "1/Sinh[x]"),
    ("Sinc", "Sin[x]/x"),
    ("ArcCot", "ArcTan[1/x]"),
    ("ArcSec", "ArcCos[1/x]"),
    ("ArcCsc", "ArcSin[1/x]"),
    ("ArcCoth", "ArcTanh[1/x]"),
    ("ArcSech", "ArcCosh[1/x]"),
    ("ArcCsch", "ArcSinh[1/x]"),
    ("Log2", "Log[x]/Log[2]"),
    ("Log10", "Log[x]/Log[10]"),
    ("Erfc", "1 - Erf[x]"),
    ("RealAbs", "Abs[x]"),
    ("Sign", "Abs[x]/x"),
    ("RealSign", "Abs[x]/x"),
    ("LambertW", "ProductLog[x]"),
];

/// Functions that are generators, with their derivatives and their values at 0 and 1.
const TRANSCENDENTS: [(&str, &str, [Option<&str>; 2]); 8] = [
    ("ArcSin", "1/Sqrt[1 - x^2]", [Some("0"), Some("Pi/2")]),
    ("ArcCos", "-1/Sqrt[1 - x^2]", [Some("Pi/2"), Some("0")]),
    ("ArcTan", "1/(1 + x^2)", [Some("0"), Some("Pi/4")]),
    ("ArcSinh", "1/Sqrt[1 + x^2]", [Some("0"), None]),
    ("ArcCosh", "1/Sqrt[x^2 - 1]", [None, Some("0")]),
    ("ArcTanh", "1/(1 - x^2)", [Some("0"), Some("1/(x - 1)")]),
    ("Erf", "2 E^(-x^2)/Sqrt[Pi]", [Some("0"), None]),
    ("ProductLog", "ProductLog[x]/(x (1 + ProductLog[x]))", [Some("0"), None]),
];

fn is_inverse(generator: &RingGenerator) -> bool {
    matches!(&generator.genesis, Genesis::Call { head, .. } if is_wolfram_function(*head))
}

impl Ring<'_> {
    pub(super) fn imaginary_unit(&mut self) -> Result<Quantity> {
        if let Some(variable) = self.imaginary_variable() {
            return Ok(self.generators[variable].value.clone());
        }
        let square = Multivariate::term(PowerProduct::default(), Whole::Small(-1));
        self.generate(Symbol::I.into(), Genesis::ImaginaryUnit, Some((2, square)), false)
    }

    fn imaginary_variable(&self) -> Option<usize> {
        self.generators.iter().position(|own| matches!(own.genesis, Genesis::ImaginaryUnit))
    }

    /// The part without `I`, and the coefficient of `I`. All other generators count as real.
    pub(super) fn complex_parts(&self, value: &Quantity) -> Result<[Quantity; 2]> {
        Ok(match self.imaginary_variable() {
            Some(unit) => [self.coefficient(value, unit, 0)?, self.coefficient(value, unit, 1)?],
            None => [value.clone(), self.number(0)],
        })
    }

    /// Whether no exponential or sine of `value` can undo a function in it.
    pub(super) fn is_plain(&self, value: &Quantity) -> bool {
        let is_special = |own: &RingGenerator| {
            matches!(own.genesis, Genesis::Logarithm(_) | Genesis::ImaginaryUnit) || is_inverse(own)
        };
        self.find_generator(value, |own| own.is_doubtful || is_special(own)).is_none()
    }

    pub(super) fn has_inverse_function(&self) -> bool {
        self.generators.iter().any(is_inverse)
    }

    /// The value of a formula in `x`.
    pub(super) fn formula(&mut self, text: &str, x: &Quantity) -> Result<Quantity> {
        let expr = parse(text).expect("a formula of the tables is well formed");
        self.read_with(&expr, &mut [(Symbol::letter(b'x').into(), x.clone())].into_iter().collect())
    }

    /// `Derivative[orders][head][args]`
    pub fn call(&mut self, head: Symbol, orders: Vec<i64>, args: &[Quantity]) -> Result<Quantity> {
        let name = if is_wolfram_function(head) { head.system_name() } else { "" };
        let transcendent = TRANSCENDENTS.iter().find(|row| row.0 == name);
        if let ([x], [order]) = (args, &orders[..]) {
            let known = match (transcendent, order) {
                (Some((_, derivative, _)), 1) => Some(self.formula(derivative, x)?),
                (_, 0) => self.elementary(name, x)?,
                _ => None,
            };
            if let Some(value) = known {
                return Ok(value);
            }
        }
        if let ("Log", [base, x], [0, 0]) = (name, args, &orders[..]) {
            let (above, below) = (self.logarithm(x)?, self.logarithm(base)?);
            return self.quotient(&above, &below);
        }
        self.effort.spend(self.generators.len())?;
        for known in &self.generators {
            if let Genesis::Call { head: own, orders: counts, args: theirs } = &known.genesis
                && (*own, counts) == (head, &orders)
                && args.iter().zip(theirs).try_fold(true, |all, (a, b)| {
                    Ok::<_, crate::error::Error>(all && self.difference(a, b)?.is_zero())
                })?
            {
                return Ok(known.value.clone());
            }
        }
        let has_doubt = |arg| self.find_generator(arg, |own| own.is_doubtful).is_some();
        let mut is_doubtful = args.iter().any(has_doubt);
        if !name.is_empty() {
            // One inverse function of a rational argument is independent of all but logarithms.
            let is_rival = |own: &RingGenerator| {
                matches!(own.genesis, Genesis::Logarithm(_)) || is_inverse(own)
            };
            let is_symbol = |own: &RingGenerator| matches!(own.genesis, Genesis::Symbol);
            let is_constant = |own: &RingGenerator| matches!(&own.genesis, Genesis::Power { radix: EULER, exponent } if exponent.as_number().is_some());
            is_doubtful |= transcendent.is_none()
                || args.len() != 1
                || self.generators.iter().any(is_rival)
                || self.find_generator(&args[0], is_symbol).is_none()
                || self
                    .find_generator(&args[0], |own| !is_symbol(own) && !is_constant(own))
                    .is_some();
        }
        let mut expr = Expr::from(head);
        if orders.iter().any(|&order| order > 0) {
            let orders = orders.iter().map(|&order| order.into()).collect_vec();
            expr = Expr::call(Expr::call(Symbol::DERIVATIVE, orders), vec![expr]);
        }
        let expr = Expr::call(expr, args.iter().map(|arg| self.write(arg)).try_collect()?);
        self.generate(expr, Genesis::Call { head, orders, args: args.to_vec() }, None, is_doubtful)
    }

    fn elementary(&mut self, name: &str, x: &Quantity) -> Result<Option<Quantity>> {
        let at = x.as_number().and_then(|x| usize::try_from(x.to_i64()?).ok());
        let special =
            TRANSCENDENTS.iter().find(|row| row.0 == name).and_then(|row| *row.2.get(at?)?);
        let definition = DEFINITIONS.iter().find(|row| row.0 == name).map(|row| row.1);
        Ok(Some(match name {
            "Exp" => self.power_of_radix(EULER, x)?,
            "Log" => self.logarithm(x)?,
            "Cos" | "Sin" | "Cosh" | "Sinh" => {
                let [cosine, sine] = self.cosine_and_sine(x, name.ends_with('h'))?;
                if name.starts_with('C') { cosine } else { sine }
            }
            "Re" | "Im" => self.complex_parts(x)?[usize::from(name == "Im")].clone(),
            "Conjugate" => self.formula("Re[x] - I Im[x]", x)?,
            "Abs" => self.formula("Sqrt[Re[x]^2 + Im[x]^2]", x)?,
            "Sign" | "RealSign" if x.is_zero() => x.clone(),
            "Sinc" if x.is_zero() => self.number(1),
            "Factorial" if at.is_some_and(|n| n <= 1_000) => {
                let factors = 1..=at.unwrap_or(0) as i64;
                self.number(factors.fold(crate::rational::Rational::ONE, |all, n| &all * &n.into()))
            }
            _ => match special.or(definition) {
                Some(text) => self.formula(text, x).map_err(|error| match error.to_string() {
                    cause if cause == "division by zero" => {
                        undefined(format!("{cause} in `{name}`"))
                    }
                    _ => error,
                })?,
                None => return Ok(None),
            },
        }))
    }
}
