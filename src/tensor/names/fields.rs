//! The tensors of one call that are not curvature.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::census::Census;
use super::motion::Motions;
use crate::canonical::Tensor;
use crate::declaration::{Kind, Meaning};
use crate::error::{Error, Result, refusal};
use crate::expr::{Expr, Index, Indexed, Symbol};
use crate::general::SlotGroup;
use crate::limits;
use crate::place::Offset;
use crate::settings::Settings;
use crate::text::Reason;
use crate::vocabulary::Vocabulary;

/// Further ones are carried. The numbers that are left serve the given equations.
pub const MOST_FIELDS: usize = 200;

/// Scalar fields sort last.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct FieldName {
    pub is_scalar: bool,
    pub head: Symbol,
    /// Such as the `LI[1]` of xPert's `h[LI[1],-a,-b]`.
    pub labels: Vec<Expr>,
    pub rank: usize,
}

#[derive(Default)]
pub struct Fields {
    /// Sorted, so that no result depends on the order of the input.
    names: Vec<FieldName>,
    pub kinds: Vec<Kind>,
    reasons: Vec<Reason>,
    /// How the heads were read that may be tensors or functions.
    pub doubts: Vec<String>,
    /// Whether the input has an `ExpandPerturbation`.
    is_perturbed: bool,
}

/// Reads a head with labels and then indices.
pub fn name_and_indices(expr: &Expr) -> Option<(FieldName, Vec<Index>)> {
    let (head, args) = expr.parts()?;
    let labels = args.iter().take_while(|arg| arg.labels().is_some()).cloned().collect_vec();
    let indices: Vec<_> = args[labels.len()..].iter().map(Expr::as_index).collect::<Option<_>>()?;
    let rank = indices.len();
    Some((FieldName { is_scalar: rank == 0, head: head.as_symbol()?, labels, rank }, indices))
}

fn declared_kind(name: &FieldName, vocabulary: &Vocabulary) -> Result<Option<Kind>> {
    let Some(Meaning::Tensor { kind, .. }) = vocabulary.meaning(name.head) else { return Ok(None) };
    SlotGroup::of_kind(kind, name.rank)
        .map(|_| Some(kind.clone()))
        .map_err(|error| Error::new(error.kind(), format!("`{}`: {error}", name.head)))
}

impl Fields {
    pub fn of<'a>(
        inputs: impl Iterator<Item = &'a Expr> + Clone,
        vocabulary: &Vocabulary,
    ) -> Result<Self> {
        let mut census = Census::new(vocabulary);
        let doubts = census.take(inputs);
        census.fault.map_or(Ok(()), Err)?;
        let (names, reasons): (Vec<_>, _) = census.tensors.into_iter().take(MOST_FIELDS).unzip();
        let kinds = names.iter().map(|name| {
            Ok(declared_kind(name, vocabulary)?.unwrap_or(Kind::Generated(Vec::new())))
        });
        Ok(Self {
            kinds: kinds.collect::<Result<_>>()?,
            names,
            reasons,
            doubts,
            is_perturbed: census.is_perturbed,
        })
    }

    /// Adds the perturbations that expanding the `inputs` may bring in.
    pub fn with_perturbations<'a>(
        self,
        inputs: impl Iterator<Item = &'a Expr>,
        settings: &Settings,
    ) -> Result<Self> {
        if !self.is_perturbed {
            return Ok(self);
        }
        let inputs = inputs.collect_vec();
        let needed = Motions::new(settings)
            .needed(inputs.into_iter(), self.names.iter().zip(&self.kinds))?;
        if needed.is_empty() {
            return Ok(self);
        }
        let mut all: BTreeMap<_, _> =
            self.names.into_iter().zip(self.kinds.into_iter().zip(self.reasons)).collect();
        for (name, usual) in needed {
            let declared = declared_kind(&name, &settings.vocabulary)?;
            let known =
                all.entry(name).or_insert((usual.clone(), Reason::Shown("it is a perturbation")));
            // What is inherited from a field may be met again, with no identities, as a field itself.
            if declared.is_some() || known.0 == Kind::Generated(Vec::new()) {
                known.0 = declared.unwrap_or(usual);
            }
        }
        limits::check_perturbed_fields(all.len())?;
        let (names, (kinds, reasons)) = all.into_iter().unzip();
        Ok(Self { names, kinds, reasons, ..self })
    }

    pub fn name(&self, id: u8) -> &FieldName {
        &self.names[usize::from(id)]
    }

    /// The tensors that have these `names`, which [`Self::with_perturbations`] has added.
    pub fn find_all(&self, names: Vec<FieldName>) -> Result<Vec<Tensor>> {
        let find = |name: FieldName| match self.names.binary_search(&name) {
            Ok(id) => Ok(self.tensor(id as u8)),
            Err(_) => Err(refusal(format!(
                "the perturbation `{}` cannot be perturbed in turn",
                name.head
            ))),
        };
        names.into_iter().map(find).collect()
    }

    /// The tensor that `expr` is, with its indices.
    pub fn read(&self, expr: &Expr) -> Option<(Tensor, Vec<Index>)> {
        let (name, indices) = name_and_indices(expr)?;
        let id = self.names.binary_search(&name).ok()?;
        Some((Tensor::Field { id: id as u8, rank: name.rank as u8 }, indices))
    }

    /// Why `name` is a tensor, if it is one.
    pub fn reason(&self, name: &FieldName) -> Option<Reason> {
        Some(self.reasons[self.names.binary_search(name).ok()?])
    }

    /// [`Self::read`] for the fast path.
    pub fn find(&self, head: Symbol, labels: &[Expr], rank: usize) -> Option<Tensor> {
        let is_it =
            |name: &FieldName| name.head == head && name.rank == rank && name.labels == labels;
        Some(Tensor::Field { id: self.names.iter().position(is_it)? as u8, rank: rank as u8 })
    }

    pub fn write(&self, id: u8, indices: &[Index]) -> Expr {
        self.write_with(id, indices, Expr::from)
    }

    /// The same, with a `written` that may share the nodes of lower indices.
    pub fn write_with(
        &self,
        id: u8,
        indices: &[Index],
        written: impl FnMut(Index) -> Expr,
    ) -> Expr {
        let name = &self.names[usize::from(id)];
        if name.labels.is_empty()
            && let Some(tensor) = Indexed::new(name.head, indices, Offset::NONE)
        {
            return Expr::Indexed(tensor);
        }
        let indices = indices.iter().copied().map(written);
        Expr::call(name.head, name.labels.iter().cloned().chain(indices).collect())
    }

    /// The tensors that have this `head`, one for each rank and label.
    pub fn tensors_of(&self, head: Symbol) -> Vec<Tensor> {
        self.names
            .iter()
            .positions(|name| name.head == head)
            .map(|id| self.tensor(id as u8))
            .collect()
    }

    /// The ranks with which `head` is used.
    pub fn ranks(&self, head: Symbol) -> impl Iterator<Item = usize> {
        self.names.iter().filter(move |name| name.head == head).map(|name| name.rank)
    }

    pub fn tensor(&self, id: u8) -> Tensor {
        Tensor::Field { id, rank: self.names[usize::from(id)].rank as u8 }
    }

    pub fn head(&self, id: u8) -> Symbol {
        self.names[usize::from(id)].head
    }
}
