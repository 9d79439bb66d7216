//! A denominator as a product of powers, in a form that depends on its value alone.
//!
//! Full factorisation is not needed for that. Irreducible factors stay multiplied together if they
//! have the same variables and the same multiplicity, and greatest common divisors part the rest.
//! Only x + k, for a small integer k, always stands alone.

use std::collections::BTreeMap;

use super::rational_function::SMALL_ROOTS;
use super::{Coefficient, Ground, Polynomial, Sparse};
use crate::error::Result;

/// Powers of monic, square-free and coprime polynomials, none of which a variable divides. The
/// irreducible factors of each have the same variables.
#[derive(Default)]
pub struct Factored(Vec<(Sparse, i64)>);

impl Factored {
    /// Multiplies by a power of a monic polynomial that no variable divides.
    pub fn multiply(&mut self, monic: Sparse, exponent: i64, ground: &dyn Ground) -> Result<()> {
        let mut unsplit = vec![(monic, exponent)];
        'next: while let Some((factor, exponent)) = unsplit.pop() {
            if factor.is_constant() {
                continue;
            }
            if let Some(divisor) = evident_divisor(&factor, ground)? {
                unsplit.extend([(factor.over(&divisor, ground)?, exponent), (divisor, exponent)]);
                continue;
            }
            let variables = factor.variables();
            for at in 0..self.0.len() {
                if self.0[at].0.variables() != variables {
                    continue;
                }
                let common = factor.gcd(&self.0[at].0, ground)?;
                if !common.is_constant() {
                    unsplit.push((factor.over(&common, ground)?, exponent));
                    self.change(at, common, exponent, ground)?;
                    continue 'next;
                }
            }
            self.0.push((factor, exponent));
        }
        Ok(())
    }

    /// Adds to the exponent of a divisor of one factor, which stays at its place.
    fn change(&mut self, at: usize, divisor: Sparse, by: i64, ground: &dyn Ground) -> Result<()> {
        let (rest, exponent) = (self.0[at].0.over(&divisor, ground)?, self.0[at].1);
        self.0[at] = (divisor, exponent + by);
        if !rest.is_constant() {
            self.0.push((rest, exponent));
        }
        Ok(())
    }

    /// Divides this and `numerator` by what they have in common.
    pub fn cancel(&mut self, numerator: &mut Sparse, ground: &dyn Ground) -> Result<()> {
        let mut at = 0;
        while let Some((factor, exponent)) = self.0.get(at) {
            let common = if *exponent > 0 { factor.gcd(numerator, ground)? } else { factor.one() };
            if common.is_constant() {
                at += 1;
            } else {
                *numerator = numerator.over(&common, ground)?;
                self.change(at, common, -1, ground)?;
            }
        }
        self.0.retain(|(_, exponent)| *exponent > 0);
        Ok(())
    }

    /// The unique form. Small roots are sought in the variables that are `plain`.
    pub fn into_powers(
        self,
        plain: impl Fn(usize) -> bool,
        ground: &dyn Ground,
    ) -> Result<Vec<(Sparse, i64)>> {
        let (mut powers, mut classes) = (Vec::new(), BTreeMap::<_, Sparse>::new());
        for (factor, exponent) in self.0 {
            let class = classes.entry((factor.variables(), exponent)).or_insert(factor.one());
            *class = class.times(&factor, ground)?;
        }
        for ((variables, exponent), mut factor) in classes {
            if let [variable] = variables[..]
                && plain(variable)
            {
                for root in SMALL_ROOTS {
                    if !(2..=SEARCHED_DEGREE).contains(&factor.degree(variable)) {
                        break;
                    }
                    let linear = linear(&factor, variable, root)?;
                    if let Some((quotient, remainder)) =
                        factor.divided(&linear, usize::MAX, ground)?
                        && remainder.is_zero()
                    {
                        powers.push((linear, exponent));
                        factor = quotient;
                    }
                }
            }
            powers.push((factor, exponent));
        }
        Ok(powers)
    }
}

/// The highest degree at which small roots are sought.
const SEARCHED_DEGREE: i64 = 64;

/// `variable - root`, in the variables of `like`.
fn linear(like: &Sparse, variable: usize, root: i64) -> Result<Sparse> {
    let constant = vec![0; like.leading().0.len()];
    let mut exponents = constant.clone();
    exponents[variable] = 1;
    let mut linear = Sparse::monomial(exponents);
    linear.push(constant, Polynomial::of(Coefficient::from(-root)))?;
    Ok(linear)
}

/// A divisor that lacks one of the variables, or else the repeated factors.
fn evident_divisor(factor: &Sparse, ground: &dyn Ground) -> Result<Option<Sparse>> {
    let variables = factor.variables();
    for &variable in &variables {
        let content = factor.content(variable, ground)?;
        if !content.is_constant() {
            return Ok(Some(content));
        }
    }
    let variable = variables.into_iter().min_by_key(|&v| factor.degree(v)).expect("no constant");
    let repeated = factor.gcd(&factor.derivative(variable, ground)?, ground)?;
    Ok(Some(repeated).filter(|repeated| !repeated.is_constant()))
}
