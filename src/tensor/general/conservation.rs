//! Where the [currents](super::currents) of given equations can be.
//!
//! Wave equations conserve only vectors that are linear or bilinear, with few derivatives, and the
//! duals of wedge products of closed forms. An equation with more free indices than its tensor, such
//! as Killing's, conserves vectors of every degree.

use itertools::Itertools;

use crate::canonical::Tensor;
use crate::declaration::Kind;
use crate::general::{Content, Theory};

/// The greatest size of a divergence that is tried: the range of `docs/tensors.md`.
const SIZE: usize = 8;

/// A wedge product of more forms leaves only terms past that size.
const WEDGED: usize = 5;

/// The products of more different forms than this are too many to list.
const FORMS: usize = 12;

pub struct Laws<'a> {
    theory: &'a Theory,
    /// Riemann, the closed forms, and the tensors that have an equation.
    tensors: Vec<Tensor>,
}

impl<'a> Laws<'a> {
    pub fn new(theory: &'a Theory, closed: Vec<Tensor>) -> Self {
        let ruled = theory.given.iter().map(|identity| identity.factor.tensor);
        let tensors = ruled.chain(closed).chain([Tensor::Riemann]).sorted().dedup().collect();
        Self { theory, tensors }
    }

    /// The most derivatives in an equation for `tensor`.
    fn equation(&self, tensor: Tensor) -> Option<usize> {
        let own = self.theory.given.iter().filter(|identity| identity.factor.tensor == tensor);
        own.map(|identity| usize::from(identity.factor.derivatives)).max()
    }

    fn is_form(&self, tensor: Tensor) -> bool {
        tensor.rank() == 1 || matches!(self.theory.kind(tensor), Kind::Closed | Kind::Antisymmetric)
    }

    fn forms(&self) -> Vec<Tensor> {
        self.tensors.iter().copied().filter(|&tensor| self.is_form(tensor)).collect()
    }

    /// Whether [`Self::contents`] may miss some. A form of top degree that has no divergence is a
    /// constant, so that its powers times a current are currents.
    pub fn are_unbounded(&self, has_sources: bool) -> bool {
        let is_constant = |&form: &Tensor| {
            Some(form.rank()) == self.theory.dimension && self.equation(form) == Some(1)
        };
        let mut given = self.theory.given.iter();
        given.any(|own| own.runs.iter().sum::<usize>() > own.factor.tensor.rank())
            || has_sources && (self.forms().len() > FORMS || self.forms().iter().any(is_constant))
    }

    /// The contents that the divergence of a current can have: those within the range, and the rest.
    pub fn contents(&self, epsilon: Option<Tensor>) -> (Vec<Content>, Vec<Content>) {
        let forms = self.forms();
        let most_forms = if forms.len() > FORMS { 3 } else { WEDGED };
        let few = (1..=2).flat_map(|n| self.tensors.iter().combinations_with_replacement(n));
        let many = (3..=most_forms).flat_map(|n| forms.iter().combinations_with_replacement(n));
        let (mut small, mut large) = (Vec::new(), Vec::new());
        for own in few.chain(many) {
            let own = own.into_iter().copied().collect_vec();
            let Some(order) = own.iter().filter_map(|&tensor| self.equation(tensor)).max() else {
                continue;
            };
            // The divergence of a current has the derivatives of the equation, and at most one more
            // for each index of its fields, as in ∇^a∇^b h_ab.
            let contracted = |&tensor: &Tensor| match tensor {
                Tensor::Riemann => 0,
                _ if self.is_form(tensor) => 1,
                _ => tensor.rank(),
            };
            let most =
                if own.len() > 2 { 1 } else { order + own.iter().map(contracted).sum::<usize>() };
            let is_of_forms = own.len() > 2 || order < 2 && own.iter().all(|&t| self.is_form(t));
            let is_wedge = is_of_forms && self.has_wedge(&own, epsilon.is_some());
            let may_be_conserved = |derivatives: usize| match own[..] {
                _ if is_of_forms => derivatives == 1 && is_wedge,
                // X ∇Y − Y ∇X vanishes if X and Y are both the last divergence of one tensor.
                [one, other] if one == other && one.rank() > 0 => derivatives + 2 <= most,
                _ => true,
            };
            let size = |tensor: &Tensor| if tensor.is_curvature() { 2 } else { tensor.rank() };
            let size: usize = own.iter().map(size).sum();
            let tensors = own.iter().copied().chain(epsilon).sorted().collect_vec();
            let slots: usize = tensors.iter().map(|tensor| tensor.rank()).sum();
            for derivatives in (slots % 2..=most).step_by(2) {
                let content =
                    Content { tensors: tensors.clone(), derivatives, free: 0, probe: None };
                let is_possible = derivatives > 0 && may_be_conserved(derivatives);
                match size + derivatives <= SIZE {
                    true if is_possible || own.len() <= 3 => small.push(content),
                    false if is_possible => large.push(content),
                    _ => {}
                }
            }
        }
        (small, large)
    }

    /// Whether the `forms`, some of them replaced by their duals, have a wedge product of one degree
    /// less than the dimension that may have a source. That times an epsilon is a vector.
    fn has_wedge(&self, forms: &[Tensor], has_epsilon: bool) -> bool {
        // A symbolic dimension is taken as so large that only one dual fits.
        let dimension = self.theory.dimension.unwrap_or(1 << 16);
        let choices = forms.iter().map(|&form| [(form, false), (form, true)]);
        choices.multi_cartesian_product().any(|factors| {
            let degree = |&(form, is_dual): &(Tensor, bool)| match is_dual {
                true => self.equation(form).and(dimension.checked_sub(form.rank())),
                false => Some(form.rank()),
            };
            let has_source = |&(form, is_dual): &(Tensor, bool)| {
                is_dual || *self.theory.kind(form) != Kind::Closed
            };
            let duals = factors.iter().filter(|(_, is_dual)| *is_dual).count();
            factors.iter().map(degree).sum::<Option<usize>>() == dimension.checked_sub(1)
                && (duals % 2 == 0) == has_epsilon
                && factors.iter().any(has_source)
                && factors.iter().filter(|own| degree(own).is_some_and(|n| n % 2 == 1)).all_unique()
        })
    }
}
