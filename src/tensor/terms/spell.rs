//! From a term of a polynomial to one contraction of all its tensors.

use itertools::Itertools;

use crate::canonical::{Contraction, Name, Tensor};
use crate::catalog::{Case, CaseId};
use crate::declaration::Kind;
use crate::error::Result;
use crate::expr::Index;
use crate::general::{FIRST_DUMMY, SlotGroup};
use crate::limits::{self};
use crate::polynomial::{Atom, Monomial, Polynomial, Term};
use crate::rational::Rational;
use crate::settings::Level;
use crate::tensor::Context;

/// A scalar times tensors.
#[derive(Clone)]
pub struct Spelled {
    pub scalar: Term,
    pub tensors: Contraction,
}

impl From<Term> for Spelled {
    fn from(scalar: Term) -> Self {
        Self { scalar, tensors: Contraction::default() }
    }
}

/// A tensor, multiplied out: what an operator takes and gives.
#[derive(Clone)]
pub struct Expanded {
    pub sum: Polynomial,
    /// Sorted.
    pub free: Vec<Index>,
}

/// The factors of a term that are spelled out. Each choice includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// The connected parts that have a free index.
    FreeIndices,
    Components,
    Invariants,
    ScalarFields,
}

/// The free indices of a term, sorted.
pub fn free_indices(monomial: &Monomial) -> Vec<Index> {
    let components = monomial.scalars.bases().filter_map(Atom::component);
    components.flat_map(|component| component.free.iter().copied()).sorted().collect()
}

/// 2 for each curvature tensor and 1 for each derivative.
pub fn order(tensors: &Contraction) -> usize {
    let factors = tensors.factors.iter();
    factors.map(|f| usize::from(f.derivatives) + 2 * usize::from(f.tensor.is_curvature())).sum()
}

impl Spelled {
    /// Multiplies by a power of `part`, whose first names stand for these `legs`.
    fn include(&mut self, part: &Contraction, legs: &[Name], copies: i64) -> Result<()> {
        for _ in 0..copies {
            let fresh = self.tensors.fresh_name().max(FIRST_DUMMY);
            let rename = |&name: &Name| legs.get(name as usize).copied().unwrap_or(fresh + name);
            self.tensors.factors.extend_from_slice(&part.factors);
            self.tensors.names.extend(part.names.iter().map(rename));
            limits::check_contraction(self.tensors.factors.len(), self.tensors.names.len())?;
        }
        Ok(())
    }
}

/// Whether there are only Riemann tensors, and at most one epsilon of four dimensions.
pub fn is_invariant(tensors: &Contraction) -> bool {
    let epsilons = tensors.count(Tensor::Epsilon);
    epsilons <= 1 && tensors.count(Tensor::Riemann) + epsilons == tensors.factors.len()
}

/// Whether the scalar core lacks the identities that derivatives bring to `case`.
pub fn is_past_the_store(context: &Context, case: &Case) -> bool {
    context.settings.level >= Level::Bianchi && !case.is_algebraic() && CaseId::of(case).is_none()
}

/// The scalar field that `atom` is.
pub fn scalar_field(context: &Context, atom: &Atom) -> Result<Option<Tensor>> {
    let Atom::Opaque(expr) = atom else { return Ok(None) };
    Ok(context.fields()?.read(expr).map(|(tensor, _)| tensor).filter(|tensor| tensor.rank() == 0))
}

/// Each free index gets its place in `free` as its name. Denominators stay in the scalar.
pub fn spell(context: &Context, term: &Term, free: &[Index], reach: Reach) -> Result<Spelled> {
    let mut spelled =
        Spelled { scalar: term.coefficient.clone().into(), tensors: Contraction::default() };
    for (invariant, copies) in term.monomial.invariants.iter() {
        match reach >= Reach::Invariants && copies > 0 {
            true => spelled.include(&context.store.contraction(invariant)?, &[], copies)?,
            false => spelled.scalar.monomial.invariants.multiply_by(invariant.clone(), copies),
        }
    }
    for (atom, copies) in term.monomial.scalars.iter() {
        let field = if reach == Reach::ScalarFields { scalar_field(context, atom)? } else { None };
        match (atom.component(), field) {
            (Some(component), _)
                if copies > 0 && (reach > Reach::FreeIndices || !component.free.is_empty()) =>
            {
                let leg = |index| free.partition_point(|known| known < index) as Name;
                let legs = component.free.iter().map(leg).collect_vec();
                spelled.include(&component.contraction, &legs, copies)?;
            }
            (_, Some(field)) if copies > 0 => {
                let mut bare = Contraction::default();
                bare.push(field, &[]);
                spelled.include(&bare, &[], copies)?;
            }
            _ => spelled.scalar.multiply_atom(atom, copies),
        }
    }
    Ok(spelled)
}

/// The part of `terms` that has the symmetry of a `kind` in its first `rank` names. Traces stay.
pub fn symmetrised(terms: &[Spelled], kind: &Kind, rank: usize) -> Result<Vec<Spelled>> {
    if let Kind::Young(young) = kind {
        return young
            .tableaux
            .iter()
            .try_fold(terms.to_vec(), |all, own| young_projected(all, own));
    }
    let names = (0..rank as Name).collect_vec();
    permuted(terms, &names, &SlotGroup::of_kind(kind, rank)?)
}

/// Antisymmetrises the `columns` of a tableau, symmetrises its rows, and antisymmetrises again. With
/// sums in place of the first two means, and divided by the hook lengths, that is a projection.
fn young_projected(mut terms: Vec<Spelled>, columns: &[Vec<u8>]) -> Result<Vec<Spelled>> {
    let row = |at| columns.iter().filter_map(|column| column.get(at).copied()).collect_vec();
    let (rows, mut weight) = ((0..columns[0].len()).map(row).collect_vec(), Rational::ONE);
    for (across, column) in columns.iter().enumerate() {
        for (down, row) in rows[..column.len()].iter().enumerate() {
            let hook = (row.len() - across) + (column.len() - down) - 1;
            weight = &weight * &Rational::new(((across + 1) * (down + 1)) as i64, hook as i64);
        }
    }
    let antisymmetric = (columns, Kind::Antisymmetric);
    for (sets, kind) in [antisymmetric.clone(), (&rows, Kind::Symmetric), antisymmetric] {
        for slots in sets {
            let names = slots.iter().map(|&slot| Name::from(slot)).collect_vec();
            terms = permuted(&terms, &names, &SlotGroup::of_kind(&kind, names.len())?)?;
        }
    }
    terms
        .iter_mut()
        .for_each(|term| term.scalar.coefficient = term.scalar.coefficient.scaled(&weight));
    Ok(terms)
}

/// The mean of `terms` over a `group` that permutes these `names`.
pub fn permuted(terms: &[Spelled], names: &[Name], group: &SlotGroup) -> Result<Vec<Spelled>> {
    limits::check_arrangements(group.len().saturating_mul(terms.len().max(1)))?;
    let mut all = Vec::new();
    for (images, negative) in group.elements() {
        let weight = Rational::new(if negative { -1 } else { 1 }, group.len() as i64);
        all.extend(terms.iter().cloned().map(|mut term| {
            for name in &mut term.tensors.names {
                if let Some(at) = names.iter().position(|own| own == name) {
                    *name = names[usize::from(images[at])];
                }
            }
            term.scalar.coefficient = term.scalar.coefficient.scaled(&weight);
            term
        }));
    }
    Ok(all)
}
