//! Tests of the mathematics, written as tensor expressions against the public interface.

mod bad_input;
mod canonical;
mod coefficients;
mod derivatives;
mod everything;
mod foreign;
mod fractions;
mod high_degree;
mod judge;
mod monomial;
mod named;
mod paper;
mod support;
mod tensors;
mod values;
mod weyl_form;
