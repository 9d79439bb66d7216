//! What an `Expression` holds.

use invar::unstable::guard::caught;
use invar::unstable::spellings::PythonKeywords;
use invar::unstable::standalone::{Compound, Postfix, Standalone};
use invar::unstable::{Expr, Speller};
use invar::{Error, Format};
use num_bigint::BigInt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::call::{exception, in_engine};
use crate::tokens::to_python;

/// A walk over fewer nodes than this is not worth another thread.
pub const SMALL: usize = 2_000;

#[pyclass(frozen, module = "riemann_invar._native")]
pub struct Handle(pub Standalone);

/// Does `work` on the `operands`, which may be interrupted if they are large.
fn walk<T: Send + 'static>(
    py: Python,
    operands: Vec<Standalone>,
    work: impl Fn(&[Standalone]) -> Result<T, Error> + Send + Sync + 'static,
) -> PyResult<T> {
    if operands.iter().map(|it| it.tree().size(SMALL)).sum::<usize>() < SMALL {
        return caught(|| work(&operands)).map_err(|error| exception(py, &error, None));
    }
    in_engine(py, None, move |_| work(&operands))
}

fn wrapped(all: Vec<Standalone>) -> Vec<Handle> {
    all.into_iter().map(Handle).collect()
}

impl Handle {
    fn walk<T: Send + 'static>(
        &self,
        py: Python,
        work: impl Fn(&Standalone) -> Result<T, Error> + Send + Sync + 'static,
    ) -> PyResult<T> {
        walk(py, vec![self.0.clone()], move |only| work(&only[0]))
    }
}

#[pymethods]
impl Handle {
    fn head(&self) -> Option<&'static str> {
        self.0.tree().head().map(|head| head.name())
    }

    /// The name of a symbol, or the text of a string.
    fn word(&self) -> Option<&str> {
        match self.0.tree() {
            Expr::String(text) => Some(text),
            tree => tree.as_symbol().map(|symbol| symbol.name()),
        }
    }

    fn ratio(&self) -> Option<(BigInt, BigInt)> {
        let Expr::Number(number) = self.0.tree() else { return None };
        Some(number.to_big().into_raw())
    }

    fn parts(&self) -> Option<Vec<Self>> {
        self.0.parts().map(wrapped)
    }

    fn declarations(&self) -> Vec<(&'static str, String)> {
        self.0.declarations()
    }

    fn render(&self, py: Python, format: &str, width: Option<usize>) -> PyResult<String> {
        let format = match format {
            "wolfram" => Format::Wolfram,
            "maple" => Format::Maple,
            "latex" => Format::Latex,
            _ => {
                let message = format!("a format is 'wolfram', 'maple' or 'latex', not '{format}'");
                return Err(PyValueError::new_err(message));
            }
        };
        self.walk(py, move |it| it.render(format, width))
    }

    fn abridged(&self, py: Python, nodes: usize) -> PyResult<Self> {
        self.walk(py, move |it| Ok(Self(it.abridged(nodes))))
    }

    fn identity(&self, py: Python) -> PyResult<String> {
        self.walk(py, |it| Ok(it.identity()))
    }

    fn terms(&self, py: Python) -> PyResult<Vec<Self>> {
        self.walk(py, |it| it.terms().map(wrapped))
    }

    fn coefficients(&self, py: Python) -> PyResult<Vec<(Self, Self)>> {
        let pairs = self.walk(py, Standalone::coefficients)?;
        Ok(pairs.into_iter().map(|(product, factor)| (Self(product), Self(factor))).collect())
    }

    fn check_is_plain(&self, py: Python) -> PyResult<()> {
        self.walk(py, Standalone::check_is_plain)
    }

    fn tokens<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyList>, Bound<'py, PyList>)> {
        let [tree, facts] = self.walk(py, |it| Ok(it.tokens()))?;
        Ok((to_python(py, tree)?, to_python(py, facts)?))
    }
}

#[pyfunction]
pub fn number(py: Python, numerator: BigInt, denominator: BigInt) -> PyResult<Handle> {
    let made = Standalone::from_foreign(vec![Postfix::Number(numerator, denominator)], &[]);
    made.map(Handle).map_err(|error| exception(py, &error, None))
}

#[pyfunction]
pub fn combine(py: Python, head: &str, operands: Vec<Bound<Handle>>) -> PyResult<Handle> {
    let operation = match head {
        "Plus" => Compound::Sum,
        "Times" => Compound::Product,
        "Power" => Compound::Power,
        "List" => Compound::List,
        "Equal" => Compound::Equation,
        "Rule" => Compound::Rule,
        _ => return Err(PyValueError::new_err(format!("there is no operation `{head}`"))),
    };
    let operands = operands.iter().map(|it| it.get().0.clone()).collect();
    walk(py, operands, move |all| Standalone::combined(operation, all).map(Handle))
}

#[pyfunction]
pub fn declared_by(py: Python, text: String) -> PyResult<Handle> {
    let (own, speller) = (text.clone() + "\n0", Speller(&PythonKeywords));
    let read = in_engine(py, None, move |_| Ok(Standalone::declared_by(&text, speller)))?;
    read.map(Handle).map_err(|error| exception(py, &error, Some(&own)))
}
