//! The choices that a caller makes.

use std::str::FromStr;

use super::Expression;
use crate::declaration::TensorKind;
use crate::error::{Error, ErrorKind, refusal};
use crate::expr::{Expr, Symbol};
use crate::settings::{Level, Modulo, Output};
use crate::text::{Hints, NameRole, Notation, parse};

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
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) level: Option<Level>,
    pub(super) dimension: Option<Expr>,
    pub(super) sign: Option<Expr>,
    pub(super) riemann_sign: Option<Expr>,
    pub(super) ricci_sign: Option<Expr>,
    pub(super) output: Option<Output>,
    pub(super) vacuum: bool,
    pub(super) tensors: Vec<(String, TensorKind)>,
    pub(super) given: Vec<Expression>,
    pub(super) modulo: Modulo,
    pub(super) basis: Vec<Expression>,
    pub(super) strict: bool,
    input: Option<Notation>,
    roles: Vec<(String, NameRole)>,
}

impl Options {
    /// Every identity of four Lorentzian dimensions, with results in [`Output::Ricci`].
    pub fn new() -> Self {
        Self::default()
    }

    /// The identities to apply. The default is [`Level::Signature`], which is all of them.
    pub fn level(self, level: Level) -> Self {
        Self { level: Some(level), ..self }
    }

    /// An integer from 2 up, or something symbolic such as `d` or `n + 1`. The default is 4.
    pub fn dimension(self, dimension: impl Into<Expression>) -> Self {
        Self { dimension: Some(dimension.into().expr), ..self }
    }

    /// The sign of the metric's determinant: -1 (the default), 1 or a symbol.
    pub fn sign(self, sign: impl Into<Expression>) -> Self {
        Self { sign: Some(sign.into().expr), ..self }
    }

    /// The `s` in (∇_a ∇_b − ∇_b ∇_a) w_c = s R_abc^d w_d: 1 (the default), -1 or a symbol.
    pub fn riemann_sign(self, sign: impl Into<Expression>) -> Self {
        Self { riemann_sign: Some(sign.into().expr), ..self }
    }

    /// The `s` in R_ac = s R_abc^b: 1 (the default), -1 or a symbol.
    pub fn ricci_sign(self, sign: impl Into<Expression>) -> Self {
        Self { ricci_sign: Some(sign.into().expr), ..self }
    }

    /// The objects in which results are written. The default is [`Output::Ricci`].
    pub fn output(self, output: Output) -> Self {
        Self { output: Some(output), ..self }
    }

    /// Whether the Ricci tensor is zero. By default it is not.
    pub fn vacuum(self, vacuum: bool) -> Self {
        Self { vacuum, ..self }
    }

    /// Declares the tensor `name`, whose use gives its rank. Two kinds for one name are refused,
    /// but a closed form may be an antisymmetric `DefTensor`, and a trace-free tensor a symmetric one.
    pub fn tensor(mut self, name: impl Into<String>, kind: TensorKind) -> Self {
        self.tensors.push((name.into(), kind));
        self
    }

    /// Adds an equation `LEFT == RIGHT` that holds everywhere, so that its derivatives do too.
    pub fn given(mut self, equation: Expression) -> Self {
        self.given.push(equation.into_equation());
        self
    }

    /// The notation in which [`Expression::read`] takes a text. By default it is recognised.
    pub fn input(self, notation: Notation) -> Self {
        Self { input: Some(notation), ..self }
    }

    /// Whether to refuse an input whose reading is in doubt, in place of answering with a notice.
    ///
    /// ```
    /// let coupling = r"f(\chi) R".parse()?;
    /// assert!(invar::vary(&coupling, None, &invar::Options::new().strict(true)).is_err());
    /// # Ok::<(), invar::Error>(())
    /// ```
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    pub(super) fn declared_roles(&self) -> impl Iterator<Item = Result<(Symbol, NameRole), Error>> {
        self.roles.iter().map(|(name, role)| {
            let is_other = |(other, own): &(String, NameRole)| other == name && own != role;
            let is_tensor = self.tensors.iter().any(|(other, _)| other == name);
            if *role != NameRole::Index
                && (is_tensor || self.roles.iter().any(|x| is_other(x) && x.1 != NameRole::Index))
            {
                return Err(refusal(format!("`{name}` is given two roles")));
            }
            Ok((name_in(name).ok_or_else(|| refusal(format!("`{name}` is not a name")))?, *role))
        })
    }

    /// The declared tensors. A name may be in any notation.
    pub(super) fn tensor_heads(&self) -> impl Iterator<Item = Result<(Symbol, TensorKind), Error>> {
        self.tensors.iter().map(|(name, kind)| {
            let head = name_in(name)
                .ok_or_else(|| refusal(format!("`{name}` is not the name of a tensor")))?;
            Ok((head, *kind))
        })
    }

    /// A bad name is refused later, when the options are used.
    pub(super) fn hints(&self) -> Hints {
        use TensorKind::{Antisymmetric, Closed, Metric, Symmetric, TraceFree};
        let is_action = self.modulo != Modulo::Nothing;
        let mut hints = Hints { notation: self.input, is_action, ..Hints::default() };
        for (head, kind) in self.tensor_heads().flatten() {
            hints.tensors.push(head);
            hints.symmetric.extend(matches!(kind, Symmetric | TraceFree | Metric).then_some(head));
            hints.antisymmetric.extend(matches!(kind, Antisymmetric | Closed).then_some(head));
        }
        hints.roles.extend(self.declared_roles().flatten());
        hints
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
    pub fn basis(mut self, member: Expression) -> Self {
        self.basis.push(member);
        self
    }

    /// What is dropped from a whole scalar. The default is [`Modulo::Nothing`].
    pub fn modulo(self, modulo: Modulo) -> Self {
        Self { modulo, ..self }
    }
}

/// `options` with the role of one more name, as the command's `--role` gives it.
pub fn with_role(mut options: Options, name: &str, role: NameRole) -> Options {
    options.roles.push((name.into(), role));
    options
}

/// The name that `text` spells, in any notation.
fn name_in(text: &str) -> Option<Symbol> {
    // Alone, `R_GB` would be the Ricci tensor of plain text.
    if text.starts_with(char::is_alphabetic)
        && text.contains('_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
    {
        return Some(Symbol::new(text));
    }
    match parse(text).ok()? {
        Expr::Symbol(name) => Some(name),
        Expr::Indexed(field) if text.starts_with('\\') && field.indices().is_empty() => {
            Some(field.head)
        }
        _ => None,
    }
}

impl FromStr for Level {
    type Err = Error;

    /// Reads a level's name in either case, or the paper's 1 to 4. 5 and 6 are Invar 2's last two.
    fn from_str(text: &str) -> Result<Self, Error> {
        match text.to_ascii_lowercase().as_str() {
            "permutation" | "1" => Ok(Self::Permutation),
            "cyclic" => Ok(Self::Cyclic),
            "bianchi" => Ok(Self::Bianchi),
            "commutation" | "2" => Ok(Self::Commutation),
            "dimension" | "3" | "5" => Ok(Self::Dimension),
            "signature" | "4" | "6" => Ok(Self::Signature),
            _ => Err(Error::new(
                ErrorKind::Option,
                "a level is permutation, cyclic, bianchi, commutation, dimension, signature, \
                 or an integer from 1 to 6",
            )),
        }
    }
}
