//! Maple's derivative of a function: `D(f)(x)`, `(D@@2)(f)(x)` and `D[1,2](f)(x,y)`.

use super::build::Parsed;
use super::parser::Parser;
use super::syntax_error;
use crate::error::Result;

impl Parser<'_> {
    /// Takes such a derivative if it comes next, as `Derivative[n,...][f][x,...]`.
    #[inline]
    pub fn maple_derivative(&mut self) -> Result<Option<Parsed>> {
        let start = self.at;
        let Some((orders, rest)) = operator(&self.text[start..]) else { return Ok(None) };
        let Some(rest) = rest.strip_prefix('(') else { return Ok(None) };
        let function = self.name_at(self.text.len() - rest.len());
        let Some((function, end)) = function.filter(|(_, end)| self.text[*end..].starts_with(")("))
        else {
            return Ok(None);
        };
        self.at = end + 1;
        let args = self.sequence(b')')?;
        let mut counts = vec![0; args.len()];
        for (argument, order) in orders {
            let count = argument.checked_sub(1).and_then(|slot| counts.get_mut(slot));
            *count.ok_or_else(|| {
                syntax_error(format!("this function has no argument {argument}"), start)
            })? += i64::from(order);
        }
        let counts = counts.into_iter().map(Parsed::leaf).collect();
        let operator = Parsed::named("Derivative", counts, start)?;
        let derivative = Parsed::call(operator, vec![Parsed::leaf(function.symbol)], start)?;
        Parsed::call(derivative, args, start).map(Some)
    }
}

/// The arguments that the operator at the start of `text` differentiates, each with its order,
/// and the text after it.
fn operator(text: &str) -> Option<(Vec<(usize, u32)>, &str)> {
    let numbers = |text: &str| text.bytes().take_while(|b| b"0123456789, ".contains(b)).count();
    if let Some(rest) = text.strip_prefix("(D@@") {
        let (order, rest) = rest.split_at(numbers(rest));
        return Some((vec![(1, order.trim().parse().ok()?)], rest.strip_prefix(')')?));
    }
    let rest = text.strip_prefix('D')?;
    let Some(rest) = rest.strip_prefix('[') else { return Some((vec![(1, 1)], rest)) };
    let (list, rest) = rest.split_at(numbers(rest));
    let arguments = list.split(',').map(|argument| Some((argument.trim().parse().ok()?, 1)));
    Some((arguments.collect::<Option<_>>()?, rest.strip_prefix(']')?))
}
