//! Tests of the mathematics, written as tensor expressions against the public interface.

mod actions;
mod any_tensor;
mod bad_input;
mod bases;
mod canonical;
mod coefficients;
mod cores;
mod derivatives;
mod everything;
mod express;
mod foreign;
mod fractions;
mod given;
mod high_degree;
mod judge;
mod long_sums;
mod monomial;
mod named;
mod order_twelve;
mod paper;
mod slot_groups;
mod support;
mod tensors;
mod trial;
mod values;
mod weyl_form;
