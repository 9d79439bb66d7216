//! The divergences that given equations hide.
//!
//! A reduction knows a divergence by its leading terms. Those of a *current*, a vector that the
//! free equations conserve, cancel: with □φ = m φ, the divergence of ∇φ is just m φ. So random
//! divergences are reduced, and what is left of them is dropped from every result.
//!
//! Wave equations conserve only vectors that are linear or bilinear, with few derivatives, and
//! products of closed forms. An equation with more free indices than its tensor, such as Killing's,
//! conserves vectors of every degree. Then a result has a notice.

use fastrand::Rng;
use itertools::Itertools;

use super::gather::Gatherer;
use super::quotient::Quotient;
use super::spell::Spelled;
use crate::canonical::Tensor;
use crate::declaration::Kind;
use crate::error::Result;
use crate::expr::{Expr, Symbol};
use crate::general::{Content, Identity, Session, Theory};
use crate::limits::within_limits;
use crate::notice::{Notice, Remark};
use crate::polynomial::{Coefficient, Monomial, Polynomial};
use crate::rational::Rational;
use crate::tensor::Context;

/// The greatest size of a divergence that is tried: the range of `docs/tensors.md`.
const SIZE: usize = 8;

/// A random sum misses a current with a chance of one in this many.
const MULTIPLES: i64 = 1 << 16;

#[derive(Default)]
pub struct Currents {
    /// By what is left of their divergences.
    quotient: Quotient,
    /// Whether there may be others.
    is_partial: bool,
}

fn is_overdetermined(identity: &Identity) -> bool {
    identity.runs.iter().sum::<usize>() > identity.factor.tensor.rank()
}

/// The contents that the divergence of a current can have.
fn contents(theory: &Theory, epsilon: Option<Tensor>, closed: Vec<Tensor>) -> Vec<Content> {
    let equation = |tensor: &Tensor| {
        let own = theory.given.iter().filter(|identity| identity.factor.tensor == *tensor);
        own.map(|identity| usize::from(identity.factor.derivatives)).max()
    };
    let is_form = |tensor: Tensor| {
        tensor.rank() == 1 || matches!(theory.kind(tensor), Kind::Closed | Kind::Antisymmetric)
    };
    // Beyond those of its equation, a current has only derivatives that its fields contract.
    let contracted = |&tensor: &Tensor| match tensor {
        Tensor::Riemann => 0,
        _ if is_form(tensor) => 1,
        _ => tensor.rank(),
    };
    let size = |tensor: &Tensor| if tensor.is_curvature() { 2 } else { tensor.rank() };
    let ruled = theory.given.iter().map(|identity| identity.factor.tensor);
    let choices = ruled.chain(closed).chain([Tensor::Riemann]).sorted().dedup().collect_vec();
    let mut contents = Vec::new();
    for tensors in (1..=3).flat_map(|n| choices.iter().copied().combinations_with_replacement(n)) {
        let Some(order) = tensors.iter().filter_map(equation).max() else { continue };
        let most = match tensors.len() {
            ..3 => order + tensors.iter().map(contracted).sum::<usize>(),
            _ => tensors.iter().all(|&tensor| is_form(tensor)).into(),
        };
        let own: usize = tensors.iter().map(size).sum();
        let tensors = tensors.into_iter().chain(epsilon).sorted().collect_vec();
        let slots: usize = tensors.iter().map(|tensor| tensor.rank()).sum();
        let counts = (slots % 2..=most).step_by(2).filter(|derivatives| own + derivatives <= SIZE);
        contents.extend(counts.map(|derivatives| Content {
            tensors: tensors.clone(),
            derivatives,
            free: 0,
            probe: None,
        }));
    }
    contents
}

fn has_epsilon(monomial: &Monomial) -> bool {
    let components = monomial.scalars.bases().filter_map(|atom| atom.component());
    monomial.invariants.size().duals > 0
        || components.flat_map(|own| &own.contraction.factors).any(|own| own.tensor.is_epsilon())
}

impl Context<'_> {
    fn closed_fields(&self) -> Result<Vec<Tensor>> {
        let fields = self.fields()?;
        let ids = fields.kinds.iter().positions(|kind| *kind == Kind::Closed).map(|id| id as u8);
        Ok(ids.map(|id| fields.tensor(id)).collect())
    }

    /// Those that can bear on the normal form `sum`.
    fn currents(&self, sum: &Polynomial) -> Result<&Currents> {
        let mut given = self.given.right.iter().flatten().flat_map(|term| &term.tensors.factors);
        let is_dual = given.any(|factor| factor.tensor.is_epsilon())
            || sum.iter().any(|(monomial, _)| has_epsilon(monomial));
        self.currents[usize::from(is_dual)].get_or_try_init(|| {
            let theory = &self.core(self.settings.modulo)?.theory;
            let dimension = theory.dimension.filter(|_| is_dual);
            let epsilon = dimension.and_then(|d| u8::try_from(d).ok()).map(Tensor::epsilon);
            let closed = self.closed_fields()?;
            let is_partial = theory.given.iter().any(is_overdetermined);
            let mut currents = Currents { is_partial, ..Currents::default() };
            for epsilon in [None, epsilon].into_iter().dedup() {
                for content in contents(theory, epsilon, closed.clone()) {
                    let is_done = within_limits(self.seek(&content, &mut currents.quotient))?;
                    currents.is_partial |= is_done != Some(true);
                }
            }
            currents.quotient.reduce_tails(self)?;
            Ok(Box::new(currents))
        })
    }

    /// Reduces random divergences with this content until one says nothing new. Gives whether all
    /// were within the range.
    fn seek(&self, content: &Content, quotient: &mut Quotient) -> Result<bool> {
        let mut session = Session::new(self.core(self.settings.modulo)?, self.monitor);
        let (dropped, mut rng) = (session.dropped_sums(content)?, Rng::with_seed(0));
        let mut gatherer = Gatherer::new(self)?;
        for _ in 0..dropped.len() {
            let mut sum = Polynomial::default();
            for terms in &dropped {
                let multiple = Rational::from(rng.i64(1..=MULTIPLES));
                for (tensors, number) in terms {
                    let scalar = Coefficient::from(number * &multiple).into();
                    gatherer.add(Spelled { scalar, tensors: tensors.clone() }, &[], &mut sum)?;
                }
            }
            let left = self.integrated(sum)?;
            if left.unsettled.iter().any(|monomial| left.sum.contains(monomial)) {
                return Ok(false);
            }
            if !quotient.insert(left.sum, self)? {
                break;
            }
        }
        Ok(true)
    }

    /// Drops the divergences of currents from a normal form. Gives the reason, if it may still not
    /// be unique.
    pub(super) fn drop_currents(&self, sum: &mut Polynomial) -> Result<Option<Remark>> {
        if sum.is_zero() || self.given.identities.is_empty() {
            return Ok(None);
        }
        let currents = self.currents(sum)?;
        currents.quotient.reduce(sum, self)?;
        if let Some(relation) = currents.quotient.unapplied(sum, self)? {
            let integral = Expr::call(Symbol::new("Integral"), vec![self.write(relation.clone())?]);
            let culprit = Some(Expr::call(Symbol::EQUAL, vec![integral, 0.into()]));
            return Ok(Some(Remark { notice: Notice::HiddenConsequence, culprit }));
        }
        let is_partial = currents.is_partial && !sum.is_zero();
        Ok(is_partial.then_some(Remark { notice: Notice::NotMinimal, culprit: None }))
    }
}
