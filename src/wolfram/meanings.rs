//! What the heads and indices of an input mean to one geometry.

use itertools::Itertools;

use super::glossary::{DefinedTensor, Glossary};
use crate::declaration::{Declaration, DeclaredEquation, Kind, KindSpec, Meaning};
use crate::expr::{HeadClass, Symbol};
use crate::vocabulary::{Inventory, Role};

/// Heads of ``System` `` that depend only on the values of their arguments, and are not numeric.
const LOGICAL: [&str; 13] = [
    "And",
    "Boole",
    "ConditionalExpression",
    "Greater",
    "GreaterEqual",
    "If",
    "Inequality",
    "Less",
    "LessEqual",
    "Not",
    "Or",
    "Piecewise",
    "Unequal",
];

pub struct Viewpoint<'a> {
    pub glossary: &'a Glossary,
    pub input: &'a Inventory,
    pub bundle: Option<Symbol>,
    /// Whether xTensor declares the geometry. If not, its tensors are not the geometry's.
    pub declared: bool,
    /// The geometry's own heads.
    pub heads: &'a [(Symbol, Role)],
    /// The usual names of tensors that the input uses for functions, as in `R[t]`.
    pub functions: &'a [Symbol],
}

impl Viewpoint<'_> {
    /// Sorted by head.
    pub fn declarations(&self) -> Vec<Declaration> {
        // The `f` of `Derivative[1][f]` is no head.
        let heads = self
            .input
            .heads()
            .chain(self.glossary.functions.iter().chain(&self.glossary.perturbations).copied());
        let heads = heads
            .filter(|&head| !is_read_by_engine(head) && self.heads.iter().all(|own| own.0 != head));
        let known = heads.sorted().dedup().map(|head| (head, self.meaning(head))).collect_vec();

        // Beside xTensor an unknown head may be any operator, unless it has nothing to act on.
        let unknown = known.iter().filter(|known| self.declared && known.1.is_none());
        let is_index = |symbol| self.glossary.indices.iter().any(|known| known.0 == symbol);
        let plain = self.input.coefficients_among(unknown.map(|known| known.0).collect(), is_index);
        let declare = |(head, meaning): (Symbol, Option<Meaning>)| {
            let guess = if plain.contains(&head) { Meaning::Function } else { Meaning::Inert };
            Some(Declaration { head, meaning: meaning.or(self.declared.then_some(guess))? })
        };
        known.into_iter().filter_map(declare).collect()
    }

    /// What xAct knows of the geometry's tensors. A vector may be Killing's for another metric.
    pub fn equations(&self) -> Vec<DeclaredEquation> {
        let is_ours = |metric| self.heads.contains(&(metric, Role::Metric));
        let of = |tensor: &DefinedTensor| {
            let killing = tensor.killed_metric.filter(|&metric| is_ours(metric));
            let killing = killing.map(|_| DeclaredEquation::Killing(tensor.head));
            let orthogonal = tensor.orthogonal.iter().map(|&(slot, vector)| {
                DeclaredEquation::Orthogonal { tensor: tensor.head, slot, vector }
            });
            orthogonal.chain(killing).collect_vec()
        };
        self.glossary.tensors.iter().filter(|_| self.declared).flat_map(of).collect()
    }

    fn meaning(&self, head: Symbol) -> Option<Meaning> {
        let glossary = self.glossary;
        let stated = glossary.stated_for(head).and_then(KindSpec::identities);
        if let Some(tensor) = glossary.tensor(head) {
            let is_ours = tensor.bundle.is_none() || self.declared && tensor.bundle == self.bundle;
            if !is_ours || self.input.has_components(head) {
                return Some(Meaning::Inert);
            }
            let kind = stated.unwrap_or_else(|| Kind::Generated(tensor.symmetries.clone()));
            return Some(Meaning::Tensor { kind, lower: Some(tensor.lower.clone()) });
        }
        if glossary.inert.contains(&head) {
            return Some(Meaning::Inert);
        }
        if let Some(kind) = stated.filter(|_| !self.declared) {
            return Some(Meaning::Tensor { kind, lower: None });
        }
        let is_function = glossary.functions.contains(&head)
            || self.functions.contains(&head)
            || LOGICAL.contains(&head.name());
        is_function.then_some(Meaning::Function)
    }

    pub fn other_indices(&self) -> Vec<Symbol> {
        let indices = self.glossary.indices.iter();
        let used = || indices.clone().filter(|known| self.input.has_index(known.0));
        // A geometry that options describe takes any one bundle for its own.
        if !self.declared && used().map(|known| known.1).all_equal() {
            return Vec::new();
        }
        used().filter(|known| Some(known.1) != self.bundle).map(|known| known.0).collect()
    }
}

fn is_read_by_engine(head: Symbol) -> bool {
    head.class().is_some_and(|class| class != HeadClass::Inert)
}
