//! `invar basis`

use invar::unstable::{self, Case};
use invar::{Listing, Output};

use crate::Failure;
use crate::arguments::{BasisArguments, CaseArgument};
use crate::console::Console;

pub fn run(arguments: BasisArguments, console: &Console) -> Result<(), Failure> {
    let BasisArguments { case, order, free, with, dual, output, shared } = arguments;
    let (layout, with) =
        (shared.layout, with.map(|text| shared.expression("--with", &text, false)));
    let options = |output| shared.with_given(shared.options(output), false);
    let members = if let Some(case) = case {
        let case = match case {
            CaseArgument::Degree(degree) => Case::algebraic(degree, dual)?,
            CaseArgument::Derivatives(counts) => Case::new(&counts, dual)?,
        };
        unstable::basis_of_case(&case, &options(output.or(Some(Output::Inv))), console)?
    } else {
        let (free, symmetry) = free.unwrap_or_default();
        let mut listing = Listing::order(order.unwrap_or_default()).free(free).dual(dual);
        listing = symmetry.into_iter().fold(listing, Listing::symmetry);
        listing = with.into_iter().fold(listing, Listing::with);
        let listed = unstable::basis_of_listing(&listing, &options(output), console)?;
        listed.remarks.iter().for_each(|remark| console.remark(&format!("notice: {remark}")));
        listed.expressions
    };
    for member in members {
        console.result(&layout.render(&member))?;
    }
    Ok(())
}
