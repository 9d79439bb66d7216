//! The tokens of an expression as Python's own values. Pickles hold these, so see `docs/python.md`.

use std::collections::HashMap;

use invar::unstable::Symbol;
use invar::unstable::guard::caught;
use invar::unstable::standalone::{self, Postfix, Standalone};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyString};

use crate::call::exception;
use crate::handle::Handle;

pub fn to_python(py: Python<'_>, tokens: Vec<Postfix>) -> PyResult<Bound<'_, PyList>> {
    // A pickle stores an object once, however often it occurs.
    let (list, mut names) = (PyList::empty(py), HashMap::new());
    for token in tokens {
        py.check_signals()?;
        list.append(match token {
            Postfix::Symbol(name) => names
                .entry(name)
                .or_insert_with(|| PyString::new(py, name.name()))
                .clone()
                .into_any(),
            Postfix::Call(count) => count.into_bound_py_any(py)?,
            Postfix::Number(above, below) => (above, below).into_bound_py_any(py)?,
            Postfix::Real(digits) => ("real", &*digits).into_bound_py_any(py)?,
            Postfix::String(text) => ("string", &*text).into_bound_py_any(py)?,
        })?;
    }
    Ok(list)
}

fn from_python(token: &Bound<PyAny>) -> PyResult<Postfix> {
    token.py().check_signals()?;
    if let Ok(name) = token.cast::<PyString>() {
        return Ok(Postfix::Symbol(Symbol::new(&name.to_cow()?)));
    }
    if token.is_instance_of::<PyInt>() {
        return token.extract().map(Postfix::Call);
    }
    let (first, second): (Bound<PyAny>, Bound<PyAny>) = token.extract()?;
    let Ok(tag) = first.cast::<PyString>() else {
        return Ok(Postfix::Number(first.extract()?, second.extract()?));
    };
    match &*tag.to_cow()? {
        "real" => Ok(Postfix::Real(second.extract::<String>()?.into())),
        "string" => Ok(Postfix::String(second.extract::<String>()?.into())),
        _ => Err(PyValueError::new_err(format!("{token} is no token of an expression"))),
    }
}

fn all_from_python(tokens: &Bound<PyList>) -> PyResult<Vec<Postfix>> {
    tokens.iter().map(|token| from_python(&token)).collect()
}

#[pyfunction]
pub fn from_tokens(py: Python, tree: Bound<PyList>, facts: Bound<PyList>) -> PyResult<Handle> {
    let (tree, facts) = (all_from_python(&tree)?, all_from_python(&facts)?);
    let read = caught(|| Standalone::from_tokens(tree, facts));
    read.map(Handle).map_err(|error| exception(py, &error, None))
}

#[pyfunction]
pub fn from_foreign(py: Python, tree: Bound<PyList>, functions: Vec<String>) -> PyResult<Handle> {
    let tree = all_from_python(&tree)?;
    let functions: Vec<_> = functions.iter().map(|name| Symbol::new(name)).collect();
    let read = caught(|| Standalone::from_foreign(tree, &functions));
    read.map(Handle).map_err(|error| exception(py, &error, None))
}

#[pyfunction]
pub fn foreign_name(py: Python, name: &str, is_function: bool) -> PyResult<&'static str> {
    let own = caught(|| standalone::foreign_name(name, is_function));
    own.map(Symbol::name).map_err(|error| exception(py, &error, None))
}
