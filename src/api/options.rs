//! The choices that a caller makes.

use std::sync::Arc;

use super::Expression;
use super::supplied::Supplied;
use super::watcher::Watcher;
use crate::declaration::TensorKind;
use crate::engine::option::OptionSpec;
use crate::engine::options::*;
use crate::engine::spellings::RustSetters;
use crate::expr::Expr;
use crate::settings::{Level, MODULI, Modulo, Output};
use crate::spelling::Speller;
use crate::text::{Hints, Notation};

/// The identities to apply, the geometry, and the form of the result.
///
/// A value that an option cannot take is refused when the options are used. An option that is set
/// wins over a declaration in the text, with a notice. One that is not set follows the declaration.
///
/// ```
/// use invar::{Expression, Options};
///
/// let euclidean = Options::new().dimension(3).sign(1);
/// let generic = Options::new().dimension("d".parse::<Expression>()?);
/// # Ok::<(), invar::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    /// By the flags of the table of options, in the order in which they were set.
    pub(super) supplied: Vec<(Arc<str>, Supplied)>,
    pub(super) watcher: Watcher,
    pub(super) speller: Speller,
    /// What other expressions have declared, for the reading of each text.
    pub(super) inherited: Option<Arc<Hints>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            supplied: Vec::new(),
            watcher: Watcher::default(),
            speller: Speller(&RustSetters),
            inherited: None,
        }
    }
}

impl Options {
    /// Every identity of four Lorentzian dimensions, with results in [`Output::Ricci`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets any option of the `invar` command, by its flag without the dashes, to what the command
    /// would be given. A switch takes `true` or `false`. An option that may be repeated gains a value.
    ///
    /// ```
    /// let options = invar::Options::new().set("dim", "3").set("tensor", "F:closed");
    /// let result = invar::simplify(&"g[a,-a] + F[a,-a]".parse()?, &options)?;
    /// assert_eq!(result.expression.to_string(), "3");
    /// # Ok::<(), invar::Error>(())
    /// ```
    pub fn set(self, flag: &str, value: &str) -> Self {
        self.supply(flag, Supplied::Text(value.into()))
    }

    pub(super) fn supply(mut self, flag: &str, value: Supplied) -> Self {
        self.supplied.push((flag.into(), value));
        self
    }

    pub(super) fn with_value(self, option: &OptionSpec, value: Expr) -> Self {
        self.supply(option.flag, Supplied::Values(vec![value]))
    }

    /// Stops a call, with [`ErrorKind::Aborted`](crate::ErrorKind), once `should_stop` gives `true`.
    /// Any thread may ask it, often, so it must be cheap.
    ///
    /// ```
    /// let options = invar::Options::new().cancel_if(|| true);
    /// let error = invar::simplify(&"R[]".parse()?, &options).unwrap_err();
    /// assert_eq!(error.kind(), invar::ErrorKind::Aborted);
    /// # Ok::<(), invar::Error>(())
    /// ```
    pub fn cancel_if(mut self, should_stop: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.watcher.set_should_stop(Arc::new(should_stop));
        self
    }

    /// Has long work call `show` with its task, the steps done and their total, from any thread.
    pub fn on_progress(
        mut self,
        show: impl Fn(&str, usize, usize) + Send + Sync + 'static,
    ) -> Self {
        self.watcher.set_progress(Arc::new(show));
        self
    }

    /// The identities to apply. The default is [`Level::Signature`], which is all of them.
    pub fn level(self, level: Level) -> Self {
        self.with_value(&LEVEL, Expr::string(&format!("{level:?}")))
    }

    /// An integer from 2 up, or something symbolic such as `d` or `n + 1`. The default is 4.
    pub fn dimension(self, dimension: impl Into<Expression>) -> Self {
        self.with_value(&DIMENSION, dimension.into().expr)
    }

    /// The sign of the metric's determinant: -1 (the default), 1 or a symbol.
    pub fn sign(self, sign: impl Into<Expression>) -> Self {
        self.with_value(&SIGN, sign.into().expr)
    }

    /// The `s` in (∇_a ∇_b − ∇_b ∇_a) w_c = s R_abc^d w_d: 1 (the default), -1 or a symbol.
    pub fn riemann_sign(self, sign: impl Into<Expression>) -> Self {
        self.with_value(&RIEMANN_SIGN, sign.into().expr)
    }

    /// The `s` in R_ac = s R_abc^b: 1 (the default), -1 or a symbol.
    pub fn ricci_sign(self, sign: impl Into<Expression>) -> Self {
        self.with_value(&RICCI_SIGN, sign.into().expr)
    }

    /// The objects in which results are written. The default is [`Output::Ricci`].
    pub fn output(self, output: Output) -> Self {
        self.with_value(&OUTPUT, Expr::string(&format!("{output:?}")))
    }

    /// Whether the Ricci tensor is zero. By default it is not.
    pub fn vacuum(self, vacuum: bool) -> Self {
        self.with_value(&VACUUM, Expr::boolean(vacuum))
    }

    /// Declares the tensor `name`, whose use gives its rank. Two kinds for one name are refused,
    /// but a closed form may be an antisymmetric `DefTensor`, and a trace-free tensor a symmetric one.
    pub fn tensor(self, name: impl Into<String>, kind: TensorKind) -> Self {
        self.set(TENSORS.flag, &format!("{}:{kind:?}", name.into()))
    }

    /// Adds an equation `LEFT == RIGHT` that holds everywhere, so that its derivatives do too.
    pub fn given(self, equation: Expression) -> Self {
        self.supply(GIVEN.flag, Supplied::Formula(equation))
    }

    /// Adds a rule `left -> right`, or a list of them. It is applied until no `left` is left.
    ///
    /// ```
    /// let options = invar::Options::new().rule("R[-a,-b] -> L g[-a,-b]".parse()?);
    /// assert_eq!(invar::simplify(&"R[]".parse()?, &options)?.expression.to_string(), "4 L");
    /// # Ok::<(), invar::Error>(())
    /// ```
    pub fn rule(self, rule: Expression) -> Self {
        self.supply(RULES.flag, Supplied::Formula(rule))
    }

    /// Adds a name for a scalar, `X = value`. The input may use it, and results keep it.
    pub fn keep(self, name: Expression) -> Self {
        self.supply(KEEP.flag, Supplied::Formula(name))
    }

    /// The notation in which [`Expression::read`] takes a text. By default it is recognised.
    pub fn input(self, notation: Notation) -> Self {
        self.with_value(&NOTATION, Expr::string(&format!("{notation:?}")))
    }

    /// Whether to refuse an input whose reading is in doubt, in place of answering with a notice.
    ///
    /// ```
    /// let coupling = r"f(\chi) R".parse()?;
    /// assert!(invar::vary(&coupling, None, &invar::Options::new().strict(true)).is_err());
    /// # Ok::<(), invar::Error>(())
    /// ```
    pub fn strict(self, strict: bool) -> Self {
        self.with_value(&STRICT, Expr::boolean(strict))
    }

    /// Adds an expression, or a list of them, in which results are written, with their products.
    /// One that is read from `I1 = ...` or `I1 -> ...` is written by its name.
    ///
    /// ```
    /// let options = invar::Options::new().basis("K = R[a,b,c,d]^2".parse()?);
    /// let result = invar::simplify(&"R[a,b,c,d] R[-a,-c,-b,-d]".parse()?, &options)?;
    /// assert_eq!(result.expression.to_string(), "K/2");
    /// # Ok::<(), invar::Error>(())
    /// ```
    pub fn basis(self, member: Expression) -> Self {
        self.supply(BASIS.flag, Supplied::Formula(member))
    }

    /// What is dropped from a whole scalar. The default is [`Modulo::Nothing`].
    pub fn modulo(self, modulo: Modulo) -> Self {
        let (name, _) = MODULI.iter().find(|known| known.1 == modulo).expect("each has a name");
        self.with_value(&MODULO, Expr::string(name))
    }
}
