//! xTras's `EulerDensity[CD]`, which has the sign of the metric's determinant.

use crate::error::{Result, refusal};
use crate::expr::{Expr, Symbol};
use crate::settings::Settings;
use crate::vocabulary::Role;

pub const NAME: &str = "EulerDensity";

/// `None` if `expr` is no Euler density of our derivative.
pub fn density(expr: &Expr, settings: &Settings) -> Result<Option<Expr>> {
    let is_density =
        |head: Symbol| head.name() == NAME && settings.vocabulary.meaning(head).is_none();
    let Some((_, args)) = expr.parts().filter(|_| expr.head().is_some_and(is_density)) else {
        return Ok(None);
    };
    let (derivative, dimension) = match &args[..] {
        [Expr::Symbol(derivative)] => (*derivative, &settings.dimension),
        [Expr::Symbol(derivative), dimension] => (*derivative, dimension),
        _ => return Ok(None),
    };
    if settings.vocabulary.role(derivative, 1) != Some(Role::Derivative) {
        return Ok(None);
    }
    let Some(even) = dimension.as_integer().filter(|d| d % 2 == 0) else {
        let error = refusal(format!("`{NAME}` needs an even dimension, not `{dimension}`"));
        return Err(error
            .with_help("give the degree, as in `EulerInvariant[2]`")
            .at(expr.offset()));
    };
    // `EulerInvariant` has the sign of Ricci for each Riemann tensor, and xTras has none.
    Ok(Some(Expr::product(vec![
        settings.sign.clone(),
        settings.ricci_sign.clone().power(even / 2),
        Expr::call_at(Symbol::EULER_INVARIANT.into(), vec![(even / 2).into()], expr.offset()),
    ])))
}
