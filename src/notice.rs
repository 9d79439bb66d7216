//! What a caller should know about a result that is correct but may not be final.

use itertools::Itertools;

use crate::expr::Expr;

/// A remark on a result. The result is always equal in value to the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Notice {
    /// Some factors are not tensors of this connection: operators, partial derivatives, components.
    #[error("factors that are not tensors of this connection were left as they are")]
    NotCurvatureScalar,
    /// Some terms lie outside the range in which every identity is known.
    #[error("the result may not be minimal: some terms lie outside the range of known identities")]
    NotMinimal,
    /// A symbol was moved out of a covariant derivative.
    #[error("{TAKEN_AS_CONSTANT}; write a field as `phi[]`")]
    SymbolsTakenAsConstant,
    /// A name without brackets was read as the scalar curvature.
    #[error("a bare name was read as the scalar curvature; if it is a constant, declare it")]
    BareScalarCurvature,
    /// An option and a declaration in the text disagree.
    #[error("an option overrides a declaration in the text")]
    DeclarationOverridden,
    /// The input has objects of a second metric, connection or bundle.
    #[error("objects of another metric, connection or bundle were left as they are")]
    OtherGeometry,
    /// A spelling has two meanings.
    #[error("an ambiguous spelling was read in one of its meanings")]
    Ambiguous,
    /// A Lagrangian has a coefficient that is not constant.
    #[error("terms with a function of the fields may not be minimal modulo divergences")]
    FunctionInAction,
    /// The given equations imply another, which was not applied.
    #[error("the result may not be minimal: the given equations imply one that was not applied")]
    HiddenConsequence,
    /// A member of the user's basis is a combination of those before it.
    #[error("the basis is dependent, so this member of it was not used")]
    DependentBasis,
    /// The user's basis does not span the result.
    #[error("the basis does not span the result, which has a remainder")]
    NotSpanned,
    /// Some fractions or powers were too large to combine, or obey identities of their own.
    #[error("the result may not be minimal: some fractions or powers were not combined")]
    CoefficientNotReduced,
    /// A variation or an action holds something fixed, or gives it no symmetry, only by default.
    #[error("the result rests on a default")]
    Assumed,
    /// A value on a metric has roots or functions among which a relation may hold that is not known.
    #[error("the result may be zero, or shorter, by an identity of this root or function")]
    ZeroNotDecided,
    /// A value was given to a name that neither the metric nor the expression has.
    #[error("a value was not used, since nothing has this name")]
    ValueNotUsed,
    /// A rule was not applied to something that is close to its left side.
    #[error("a rule was not applied everywhere")]
    RuleNotApplied,
    /// No constants make the equations hold.
    #[error("there is no solution, since the equations imply")]
    NoSolution,
    /// Solving divided by factors that hold the dimension or other symbols.
    #[error("the solution may differ where one of these factors vanishes")]
    SpecialValues,
    /// Terms were taken as independent that may not be.
    #[error("there may be more solutions, since some terms may not be independent")]
    MoreSolutions,
}

const TAKEN_AS_CONSTANT: &str = "symbols under a derivative were taken as constants";

impl Notice {
    /// Its text, with advice that suits an input that `is_typeset` or not.
    pub(crate) fn worded(self, is_typeset: bool) -> String {
        match self {
            Self::SymbolsTakenAsConstant if is_typeset => {
                format!("{TAKEN_AS_CONSTANT}; write a field as `X(x)`, or underline a constant")
            }
            _ => self.to_string(),
        }
    }

    /// Whether the input may have been meant otherwise, so that a strict reading refuses it.
    pub(crate) fn is_doubt(self) -> bool {
        use Notice::*;
        matches!(
            self,
            Ambiguous | Assumed | ValueNotUsed | BareScalarCurvature | SymbolsTakenAsConstant
        )
    }
}

/// Parts the doubts of one remark.
const ALSO: &str = ". Also, ";
const MOST_DOUBTS: usize = 16;

/// A notice, and the part of the input or result that gave rise to it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Remark {
    pub notice: Notice,
    pub culprit: Option<Expr>,
}

/// Remarks, sorted, one for each notice. The least culprit is kept, whichever thread met it.
/// Doubts, which come as words, are all kept.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Remarks(Vec<Remark>);

impl Remarks {
    pub fn add(&mut self, notice: Notice, culprit: Option<&Expr>) {
        match self.0.binary_search_by_key(&notice, |remark| remark.notice) {
            Err(at) => self.0.insert(at, Remark { notice, culprit: culprit.cloned() }),
            Ok(at) => {
                let known = &mut self.0[at].culprit;
                if let (true, Some(Expr::String(old)), Some(Expr::String(new))) =
                    (notice.is_doubt(), &mut *known, culprit)
                {
                    let mut all = old.split(ALSO).chain(new.split(ALSO)).unique().collect_vec();
                    // Only these come from several threads.
                    if notice == Notice::Assumed {
                        all.sort();
                    }
                    *old = all[..all.len().min(MOST_DOUBTS)].join(ALSO).into();
                } else if culprit.is_some() && (known.is_none() || culprit < known.as_ref()) {
                    *known = culprit.cloned();
                }
            }
        }
    }

    pub fn say(&mut self, notice: Notice, words: &str) {
        self.add(notice, Some(&Expr::String(words.into())));
    }

    pub fn merge(&mut self, other: Self) {
        other.iter().for_each(|remark| self.add(remark.notice, remark.culprit.as_ref()));
    }

    pub fn remove(&mut self, notice: Notice) {
        self.0.retain(|remark| remark.notice != notice);
    }

    pub fn contains(&self, notice: Notice) -> bool {
        self.iter().any(|remark| remark.notice == notice)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Remark> {
        self.0.iter()
    }
}
