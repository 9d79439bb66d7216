//! Writes a result in something other than the normal form: the user's own expressions, or few
//! terms. Both find a combination of candidates whose normal forms add up to the result's.

mod combination;
mod exchange;
mod own_basis;
mod shortest;

use super::Context;
use crate::error::Result;
use crate::expr::Expr;
use crate::settings::Output;

impl Context<'_> {
    /// Whether a result is the normal form as it stands.
    pub fn answers_in_normal_form(&self) -> bool {
        self.settings.basis.is_empty() && self.settings.output != Output::Shortest
    }

    /// The result for a whole expression.
    pub fn answer(&self, expr: &Expr) -> Result<Expr> {
        let sum = self.polynomial(expr)?;
        if !self.settings.basis.is_empty() {
            return self.in_own_basis(sum);
        }
        let normal = self.finish_whole(sum)?;
        match self.settings.output {
            Output::Shortest => self.shortest(expr, normal),
            _ => self.write(normal),
        }
    }
}
