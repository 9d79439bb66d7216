//! Among curvature scalars, the general core prefers those that the scalar core does. It takes no
//! relation from the store, so each core can judge the other.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cache::Session;
use super::graph::{FIRST_DUMMY, Graph, LEG};
use super::member::Member;
use super::search::Labelling;
use super::theory::Freedom;
use crate::canonical::Tensor;
use crate::catalog::{Case, CaseId};
use crate::error::Result;
use crate::polynomial::{Polynomial, Product};
use crate::reduce::Reducer;
use crate::settings::Level;
use crate::store::{Labeller, Store};

/// The independent labels of a case, by their multigraphs.
pub type LabelledForms = FxHashMap<Graph, Vec<Labelling>>;

fn labelled_case(graph: &Graph) -> Option<CaseId> {
    let count = |tensor| graph.factors.iter().filter(|factor| factor.tensor == tensor).count();
    let (riemanns, epsilons) = (count(Tensor::Riemann), count(Tensor::Epsilon));
    let is_scalar = epsilons <= 1
        && riemanns + epsilons == graph.factors.len()
        && graph.links.iter().all(|link| link & LEG == 0);
    is_scalar.then(|| CaseId::of(&Case::of(&graph.factors)))?
}

impl Session<'_> {
    /// The independent labels that have this multigraph.
    pub(super) fn labelled_forms(&mut self, graph: &Graph) -> Result<Vec<Labelling>> {
        let Some(case) = labelled_case(graph) else { return Ok(Vec::new()) };
        let forms = self.core.labelled.get_or_try(&case, || {
            let (store, mut forms) = (Store::shipped()?, LabelledForms::default());
            let reducer = Reducer::new(store, self.core.theory.level, None, self.monitor);
            for invariant in reducer.independent(case.case())? {
                let (graph, _) = Graph::components(&store.contraction(&invariant)?).remove(0);
                let form = self.label(&graph, Freedom::Pooled, false)?;
                forms.entry(form.graph.clone()).or_default().push(form);
            }
            Ok(Arc::new(forms))
        })?;
        Ok(forms.get(graph).cloned().unwrap_or_default())
    }

    /// Whether the scalar core would leave the labelled curvature scalars in `member` as they are.
    pub(super) fn has_reduced_scalars(&self, member: &Member) -> Result<bool> {
        let (store, theory) = (Store::shipped()?, &self.core.theory);
        let (mut labeller, mut product) = (Labeller::new(store), Product::default());
        for (site, column) in &member.0 {
            let multigraph = &site.multigraph;
            if labelled_case(&multigraph.graph).is_some() {
                let scalar = multigraph.contraction(multigraph.column(*column), &[], FIRST_DUMMY);
                labeller.canonicaliser.load_scalar(&scalar)?;
                labeller.multiply_loaded(&mut product)?;
            }
        }
        if product.is_one() || product.size().degree > crate::catalog::LABELLED.degree[0] {
            return Ok(true);
        }
        let level = theory.level.min(Level::Dimension);
        let scalar = Polynomial::of(product);
        Ok(Reducer::new(store, level, theory.dimension, self.monitor).reduce(scalar.clone())?
            == scalar)
    }
}
