//! `riemann_invar._native`, which only translates. `riemann_invar/_native.pyi` has its Python types.

mod call;
mod handle;
mod tokens;

use std::ffi::OsString;

use invar::unstable::commands::COMMANDS;
use invar::unstable::guard::fork;
use invar::unstable::option::Syntax;
use invar::unstable::spellings::python_keyword;
use pyo3::prelude::*;

/// A command's word, and the keyword, flag, syntax, repetition and placeholder of one of its options.
type Row = (&'static str, String, &'static str, &'static str, bool, &'static str);

#[pyfunction]
fn options() -> Vec<Row> {
    let commands = COMMANDS.iter().filter(|command| !command.word.is_empty());
    let rows = commands.flat_map(|command| {
        command.flag_options().map(|option| {
            let syntax = match option.syntax {
                Syntax::Switch => "switch",
                Syntax::Members | Syntax::Document => "document",
                _ => "text",
            };
            let (flag, keyword) = (option.flag, python_keyword(option.flag));
            (command.word, keyword, flag, syntax, option.is_repeated, option.placeholder)
        })
    });
    rows.collect()
}

#[pyfunction]
fn run_command_line(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| invar::unstable::run_command_line(words))
}

#[pyfunction]
fn before_fork(py: Python) {
    py.detach(fork::before);
}

#[pyfunction]
fn after_fork_in_parent() {
    fork::in_parent();
}

#[pyfunction]
fn after_fork_in_child() {
    fork::in_child();
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::call::{panic, run, seconds_in_rust, typed};
    #[pymodule_export]
    use super::handle::{Handle, combine, declared_by, number};
    #[pymodule_export]
    use super::tokens::{foreign_name, from_foreign, from_tokens};
    #[pymodule_export]
    use super::{
        after_fork_in_child, after_fork_in_parent, before_fork, options, run_command_line,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
