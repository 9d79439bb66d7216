//! Formulas with the layout that papers give them.
