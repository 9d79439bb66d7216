//! `invar basis`

use invar::unstable::{self, Case};

use crate::Failure;
use crate::arguments::{self, BasisArguments};
use crate::console::Console;

pub fn run(arguments: BasisArguments, console: &Console) -> Result<(), Failure> {
    let BasisArguments { case, dual, output, shared } = arguments;
    let case = match case {
        arguments::CaseArgument::Degree(degree) => Case::algebraic(degree, dual)?,
        arguments::CaseArgument::Derivatives(counts) => Case::new(&counts, dual)?,
    };
    let (format, options) = (shared.format, shared.options(Some(output)));
    for invariant in unstable::basis_of_case(&case, &options, console)? {
        console.result(&invariant.render(format))?;
    }
    Ok(())
}
