//! `E^(p Log[w])` is `w^p` for all complex p and w, since that is how a power is defined. The
//! converse, `Log[E^x] == x`, fails for complex x and is not used.

use itertools::Itertools;

use super::{Reader, Value};
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::polynomial::{Atom, Finished, Monomial, Polynomial, Structure};
use crate::tensor::finish::raised;

/// The exponent, if `atom` is a power of `E`.
fn as_exponential(atom: &Atom) -> Option<&Polynomial> {
    match atom.enclosed()?.structure()? {
        Structure::Power(base, exponent) if base.as_symbol()?.system_name() == "E" => {
            Some(exponent)
        }
        _ => None,
    }
}

/// The factor `Log[w]` and its w, if `monomial` has no other logarithm. Neither of the two in
/// `Log[v] Log[w]` has the better claim.
fn lone_logarithm(monomial: &Monomial) -> Option<(Atom, Expr)> {
    let log = Symbol::new("Log");
    let has_log = |(atom, _): &(&Atom, i64)| atom.enclosed().is_some_and(|e| e.has_head(log));
    let (atom, count) = monomial.scalars.iter().filter(has_log).exactly_one().ok()?;
    let (head, args) = atom.enclosed()?.parts()?;
    match &args[..] {
        [base] if count == 1 && head.as_symbol() == Some(log) => Some((atom.clone(), base.clone())),
        _ => None,
    }
}

impl Reader<'_> {
    /// Takes the logarithms out of the exponent of `E` in a product of powers.
    pub(super) fn without_logarithms(&mut self, powers: Polynomial) -> Result<Polynomial> {
        let Some(mut others) = powers.as_term() else { return Ok(powers) };
        let exponential = others.monomial.scalars.take(|atom| as_exponential(atom).is_some());
        let Some(mut exponent) = exponential.as_single().and_then(as_exponential).cloned() else {
            return Ok(powers);
        };
        let terms = exponent.take_terms(|monomial| lone_logarithm(monomial).is_some());
        if terms.is_empty() {
            return Ok(powers);
        }
        let e = Polynomial::of(Atom::Symbol(Symbol::letter(b'E')));
        let mut product = Polynomial::default();
        product.add_multiple(&raised(self.context, e, &exponent)?, &others)?;
        for mut term in terms {
            let (logarithm, base) = lone_logarithm(&term.monomial).expect("taken as one");
            term.multiply_atom(&logarithm, -1);
            let multiple = self.context.write(Finished::assume(Polynomial::of(term)))?;
            match self.value(&Expr::call(Symbol::POWER, vec![base, multiple]))? {
                Value::Scalar(power) => product = product.times(&power, &self.calculus.budget)?,
                Value::Open(_) => return Ok(powers),
            }
        }
        Ok(product)
    }
}
