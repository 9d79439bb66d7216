//! Numbers that are not spelt as fractions: decimals, infinities, and the primes under a root.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Symbol};
use crate::limits;
use crate::rational::Rational;

/// Primes below this are taken out of the base of a power.
const TRIAL_DIVISORS: u32 = 1 << 16;

/// Whether `expr` is infinite or indeterminate, so that it does not cancel against itself.
pub fn is_not_finite(expr: &Expr) -> bool {
    let name = match expr {
        Expr::Symbol(name) => Some(*name),
        Expr::Indexed(call) => Some(call.head),
        Expr::Call(call) => call.head.as_symbol(),
        _ => None,
    };
    matches!(
        name.map(Symbol::system_name),
        Some("Infinity" | "ComplexInfinity" | "Indeterminate" | "DirectedInfinity")
    )
}

/// The fraction that a decimal such as ``-1.5`20*^-3`` spells, if `text` is one.
pub fn decimal(text: &str) -> Result<Option<Rational>> {
    let (mantissa, exponent) =
        text.split_once("*^").or(text.split_once(['e', 'E'])).unwrap_or((text, "0"));
    let digits = mantissa.split_once('`').map_or(mantissa, |(digits, _)| digits);
    let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
    // Each digit takes over three bits.
    let most = limits::NUMBER_BITS as usize / 3;
    let too_long = || {
        let message = format!("a decimal is past the limit of {} bits", limits::NUMBER_BITS);
        Error::new(ErrorKind::Limit, message)
    };
    if text.len() > most {
        return Err(too_long());
    }
    let (Ok(digits), Ok(exponent)) =
        (format!("{whole}{places}").parse::<BigInt>(), exponent.parse::<BigInt>())
    else {
        return Ok(None);
    };
    let shift = i32::try_from(exponent - places.len()).ok();
    let shift = shift.filter(|shift| shift.unsigned_abs() as usize <= most).ok_or_else(too_long)?;
    let scale = Rational::from(10).pow(shift.unsigned_abs());
    let number = &Rational::from(digits) * &if shift < 0 { scale.recip() } else { scale };
    limits::check_number(&number).map(|()| Some(number))
}

/// The size of a number other than zero, as powers of primes. A factor without small primes is
/// left whole, except that it is no perfect square or cube.
pub fn prime_powers(number: &Rational, budget: &limits::Budget) -> Result<Vec<(Rational, i64)>> {
    let (mut powers, fraction) = (Vec::new(), number.to_big());
    for (integer, sign) in [(fraction.numer(), 1), (fraction.denom(), -1)] {
        let mut rest = integer.magnitude().clone();
        for divisor in std::iter::once(2).chain((3..TRIAL_DIVISORS).step_by(2)) {
            if rest < (divisor * divisor).into() {
                break;
            }
            let mut count = 0;
            budget.spend(rest.bits() as usize >> 12)?;
            while (&rest % divisor).is_zero() {
                rest /= divisor;
                count += sign;
            }
            powers.extend((count != 0).then(|| (i64::from(divisor).into(), count)));
        }
        if rest.is_one() {
            continue;
        }
        let mut count = sign;
        for degree in [2, 3] {
            while let Some(root) = Some(rest.nth_root(degree)).filter(|r| r.pow(degree) == rest) {
                (rest, count) = (root, count * i64::from(degree));
            }
        }
        powers.push((BigInt::from(rest).into(), count));
    }
    Ok(powers)
}
