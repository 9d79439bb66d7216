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
    let (format, settings) = (shared.format, shared.settings(output));
    for invariant in unstable::basis(&case, &settings, console)? {
        console.result(&invariant.render(format, &settings.vocabulary))?;
    }
    Ok(())
}
