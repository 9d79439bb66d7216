//! Tensors, functions and operators.

use itertools::Itertools;

use super::{Directive, Preamble, named_call, symmetry};
use crate::declaration::{Declaration, DeclaredEquation, Kind, Meaning};
use crate::error::{Result, refusal};
use crate::expr::{Expr, Index, Symbol};
use crate::vocabulary::is_geometric;

#[derive(Clone, Debug)]
pub struct DeclaredHead {
    pub head: Symbol,
    meaning: Meaning,
    /// A later metric may decide whether these indices and manifolds are its own.
    indices: Vec<Index>,
    manifolds: Vec<Symbol>,
    pub(super) equations: Vec<DeclaredEquation>,
}

impl DeclaredHead {
    pub fn new(head: Symbol, meaning: Meaning) -> Self {
        Self { head, meaning, indices: Vec::new(), manifolds: Vec::new(), equations: Vec::new() }
    }
}

impl Preamble {
    /// In the order of their names.
    pub fn declarations(&self) -> Vec<Declaration> {
        self.heads.keys().sorted().filter_map(|&head| self.declaration(head)).collect()
    }

    pub fn declaration(&self, head: Symbol) -> Option<Declaration> {
        let known = self.heads.get(&head)?;
        let is_other = known.indices.iter().any(|index| self.is_other_index(index.symbol()))
            || self.other_bundles().any(|other| known.manifolds.contains(&other.name));
        let meaning = if is_other { Meaning::Inert } else { known.meaning.clone() };
        Some(Declaration { head, meaning })
    }

    /// Those of the options `KillingVectorOf` and `OrthogonalTo`, in the order of the tensors' names.
    pub fn declared_equations(&self) -> Vec<DeclaredEquation> {
        let heads = self.heads.iter().sorted_by_key(|(head, _)| **head);
        heads.flat_map(|(_, known)| known.equations.iter().copied()).collect()
    }

    /// Whether the option `key` of the declaration of `head` gave it an equation.
    pub(super) fn has_equation(&self, head: Symbol, key: &str) -> bool {
        let mut equations = self.heads.get(&head).into_iter().flat_map(|known| &known.equations);
        equations.any(|equation| match equation {
            DeclaredEquation::Killing(_) => key == "KillingVectorOf",
            DeclaredEquation::Orthogonal { .. } => key == "OrthogonalTo",
        })
    }

    /// Gives a tensor its identities, in place of any that it had.
    pub fn set_kind(&mut self, head: Symbol, kind: Kind) {
        self.insert_head(DeclaredHead::new(head, Meaning::Tensor { kind, lower: None }));
    }

    fn insert_head(&mut self, new: DeclaredHead) {
        if is_geometric(new.head) {
            self.reserved.insert_mut(new.head);
        }
        self.heads.insert_mut(new.head, new);
    }

    pub(super) fn check_is_no_head(&self, name: Symbol) -> Result<()> {
        if self.declares(name) { Err(declared_twice(name)) } else { Ok(()) }
    }

    pub fn declares(&self, head: Symbol) -> bool {
        self.heads.contains_key(&head)
    }

    pub(super) fn add_head(&mut self, new: DeclaredHead) -> Result<()> {
        let name = new.head;
        if self.heads.get(&name).is_some_and(|known| {
            (&known.meaning, &known.equations) == (&new.meaning, &new.equations)
        }) {
            return Ok(());
        }
        if self.constants.contains(&name) || self.metric.as_ref().is_some_and(|g| g.name == name) {
            return Err(declared_twice(name));
        }
        self.check_is_no_head(name)?;
        self.insert_head(new);
        Ok(())
    }

    pub(super) fn define_tensors(&mut self, directive: &Directive) -> Result<()> {
        let (tensors, manifolds, symmetry) = match &directive.args[..] {
            [tensors, manifolds] => (tensors, manifolds, None),
            [tensors, manifolds, symmetry] => (tensors, manifolds, Some(symmetry)),
            _ => return Err(directive.malformed("T[-a,-b], M, Symmetric[{-a,-b}]")),
        };
        tensors.items().iter().try_for_each(|tensor| {
            let (head, slots) =
                named_call(tensor).ok_or_else(|| directive.malformed("phi[], M"))?;
            let kind = symmetry.map_or(Ok(Kind::Generated(Vec::new())), |symmetry| {
                symmetry::read(symmetry, &slots)
            })?;
            self.add_tensor(directive, head, &slots, manifolds, kind)
        })
    }

    /// A perturbation has the symmetry of its tensor, unless it is given one.
    pub(super) fn define_tensor_perturbation(&mut self, directive: &Directive) -> Result<()> {
        let malformed = || directive.malformed("dT[LI[n],-a], T[-a], M");
        let [perturbation, tensor, manifolds, own @ ..] = &directive.args[..] else {
            return Err(malformed());
        };
        let (head, slots) = named_call(perturbation).ok_or_else(malformed)?;
        let (perturbed, its_slots) = named_call(tensor).ok_or_else(malformed)?;
        let known = self.heads.get(&perturbed);
        let kind = match known.map(|known| &known.meaning) {
            Some(Meaning::Inert) => return self.add_head(DeclaredHead::new(head, Meaning::Inert)),
            _ if !own.is_empty() => symmetry::read(&own[0], &slots)?,
            Some(Meaning::Tensor { kind, .. }) if slots.get(1..) == Some(&its_slots) => {
                kind.clone()
            }
            _ => Kind::Generated(Vec::new()),
        };
        self.perturbations.push((tensor.clone(), head));
        self.add_tensor(directive, head, &slots, manifolds, kind)
    }

    pub(super) fn define_metric_perturbation(&mut self, directive: &Directive) -> Result<()> {
        let [Expr::Symbol(metric), Expr::Symbol(head), Expr::Symbol(parameter)] =
            directive.args[..]
        else {
            return Err(directive.malformed("g, h, eps"));
        };
        let meaning = Meaning::Tensor { kind: Kind::Symmetric, lower: Some(vec![true; 2]) };
        self.add_head(DeclaredHead::new(head, meaning))?;
        self.perturbations.push((metric.into(), head));
        self.parameter = Some(parameter);
        if self.constants.contains(&parameter) {
            return Ok(());
        }
        self.add_head(DeclaredHead::new(parameter, Meaning::Inert))
    }

    fn add_tensor(
        &mut self,
        directive: &Directive,
        head: Symbol,
        slots: &[Expr],
        manifolds: &Expr,
        kind: Kind,
    ) -> Result<()> {
        let indices = slots.iter().filter(|slot| slot.labels().is_none()).map(Expr::as_index);
        let indices: Vec<_> = indices.collect::<Option<_>>().ok_or_else(|| {
            refusal(format!("each slot of `{head}` must hold an index, or a label `LI[...]`"))
        })?;
        let lower = Some(indices.iter().map(|index| index.is_lower()).collect());
        let meaning = match directive.turns_on("WeightOfTensor") {
            true => Meaning::Inert,
            false => Meaning::Tensor { kind, lower },
        };
        let manifolds = manifolds.items().iter().filter_map(Expr::as_symbol).collect();
        let mut equations = orthogonality(directive, head, &indices).unwrap_or_default();
        let metric = self.metric.as_ref().map_or(Symbol::letter(b'g'), |own| own.name);
        if indices.len() == 1 && directive.option("KillingVectorOf") == Some(&metric.into()) {
            equations.push(DeclaredEquation::Killing(head));
        }
        self.add_head(DeclaredHead { head, meaning, indices, manifolds, equations })
    }
}

/// In `OrthogonalTo`, a vector with an index names the slot that has that index. A bare one stands for
/// every slot. `None` if it holds anything else.
fn orthogonality(
    directive: &Directive,
    tensor: Symbol,
    indices: &[Index],
) -> Option<Vec<DeclaredEquation>> {
    let mut equations = Vec::new();
    for given in directive.option("OrthogonalTo").into_iter().flat_map(Expr::items) {
        let in_one_slot = || {
            let (vector, index) = named_call(given)?;
            let index = index.iter().exactly_one().ok()?.as_index()?;
            let slot = indices.iter().position(|own| own.symbol() == index.symbol())?;
            Some((vector, slot..slot + 1))
        };
        let in_every_slot = given.as_symbol().map(|vector| (vector, 0..indices.len()));
        let (vector, slots) = in_every_slot.or_else(in_one_slot)?;
        equations.extend(slots.map(|slot| DeclaredEquation::Orthogonal { tensor, slot, vector }));
    }
    Some(equations)
}

pub fn declared_twice(name: Symbol) -> crate::error::Error {
    refusal(format!("`{name}` is declared twice, as two different kinds"))
        .with_help("keep one declaration, or rename one of the two")
}
