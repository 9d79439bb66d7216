//! Which components of a result are independent.
//!
//! A symmetry must be the expression's own, or its reader could not tell a component that is left
//! out from one that is zero. The values only show which symmetries are worth proving.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Evaluator;
use super::network::FreeIndex;
use crate::declaration::{Declaration, Kind, Meaning, SlotSymmetry};
use crate::error::{ErrorKind, Result};
use crate::expr::{Expr, Index, Symbol};
use crate::metric::array::{Array, Component};
use crate::metric::ring::Ring;
use crate::settings::Settings;
use crate::tensor::{Context, answer};

fn exchange(rank: usize, pairs: &[(usize, usize)], negative: bool) -> SlotSymmetry {
    let mut images = (0..rank as u8).collect_vec();
    pairs.iter().for_each(|&(a, b)| images.swap(a, b));
    SlotSymmetry { images, negative }
}

fn slots(symmetry: &SlotSymmetry) -> Vec<usize> {
    symmetry.images.iter().map(|&slot| slot.into()).collect()
}

/// The slot symmetries that generate those of a kind.
pub fn generators(kind: &Kind, rank: usize) -> Vec<SlotSymmetry> {
    let neighbours =
        |negative| (1..rank).map(|at| exchange(rank, &[(at - 1, at)], negative)).collect();
    match kind {
        Kind::Generated(own) => {
            own.iter().filter(|own| own.images.len() == rank).cloned().collect()
        }
        Kind::Symmetric | Kind::TraceFree => neighbours(false),
        Kind::Antisymmetric | Kind::Closed => neighbours(true),
        Kind::Riemann if rank == 4 => {
            vec![exchange(4, &[(0, 1)], true), exchange(4, &[(0, 2), (1, 3)], false)]
        }
        Kind::Young(young) if rank == young.rank.into() => young.generators(),
        Kind::Riemann | Kind::Young(_) => Vec::new(),
    }
}

pub fn obeys(ring: &Ring, array: &Array, symmetry: &SlotSymmetry) -> Result<bool> {
    let (slots, sign) = (slots(symmetry), (if symmetry.negative { -1 } else { 1 }).into());
    for (at, value) in &array.entries {
        let Some(image) = array.get(at.picked(&slots)) else { return Ok(false) };
        if !ring.difference(value, &image.scaled(&sign))?.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The exchanges of two slots, or of two pairs, that all the `arrays` obey and that are `accepted`.
fn symmetries(
    ring: &Ring,
    arrays: &[&Array],
    mut accepted: impl FnMut(&SlotSymmetry) -> Result<bool>,
) -> Result<Vec<SlotSymmetry>> {
    let lower = &arrays[0].lower;
    let singles = (0..lower.len())
        .array_combinations()
        .map(|[a, b]| (a, b))
        .filter(|&(a, b)| lower[a] == lower[b])
        .collect_vec();
    let doubles = singles
        .iter()
        .array_combinations()
        .map(|[a, b]| (a, b))
        .filter(|(x, y)| [x.0, x.1, y.0, y.1].iter().all_unique());
    let (mut found, mut exchanged) = (Vec::new(), Vec::new());
    for pairs in singles.iter().map(|&own| vec![own]).chain(doubles.map(|(x, y)| vec![*x, *y])) {
        for symmetry in [false, true].map(|negative| exchange(lower.len(), &pairs, negative)) {
            if !pairs.iter().any(|own| exchanged.contains(own))
                && arrays.iter().try_fold(true, |all, own| {
                    Ok::<_, crate::error::Error>(all && obeys(ring, own, &symmetry)?)
                })?
                && accepted(&symmetry)?
            {
                exchanged.extend(pairs.iter().copied().exactly_one());
                found.push(symmetry);
            }
        }
    }
    Ok(found)
}

/// Whether no symmetry takes `component` to an earlier one.
pub fn is_first(component: Component, symmetries: &[SlotSymmetry]) -> bool {
    let (mut seen, mut unvisited) = (FxHashSet::from_iter([component]), vec![component]);
    while let Some(next) = unvisited.pop() {
        for image in symmetries.iter().map(|own| next.picked(&slots(own))) {
            if image < component {
                return false;
            }
            unvisited.extend(seen.insert(image).then_some(image));
        }
    }
    true
}

impl Evaluator<'_, '_> {
    /// The symmetries of the `sides`, which have these `arrays` and `free` indices.
    pub(super) fn symmetries(
        &mut self,
        sides: &[Expr],
        free: &[FreeIndex],
        arrays: &[&Array],
    ) -> Result<Vec<SlotSymmetry>> {
        if free.len() < 2 {
            return Ok(Vec::new());
        }
        let mut settings = self.plain_settings(&Expr::list(sides.to_vec()))?;
        let christoffel = Symbol::new("Christoffel$at");
        let mut known = vec![(christoffel, vec![exchange(3, &[(1, 2)], false)])];
        for (&place, array) in self.fields.iter().sorted_by_key(|own| own.0) {
            let head = self.scene.fields[place].0.head();
            let is_alone = self.scene.fields.iter().filter(|own| own.0.head() == head).count() == 1;
            if let Some((head, array)) = head
                .zip(array.as_ref())
                .filter(|(_, own)| is_alone && own.rank() > 1 && !own.entries.is_empty())
            {
                let lowered =
                    self.spacetime.with_heights(self.ring, array, &vec![true; array.rank()])?;
                known.push((head, symmetries(self.ring, &[&lowered], |_| Ok(true))?));
            }
        }
        for (head, own) in known {
            settings.vocabulary.declared.retain(|old| old.head != head);
            let meaning = Meaning::Tensor { kind: Kind::Generated(own), lower: None };
            settings.vocabulary.declared.push(Declaration { head, meaning });
        }
        let mut prepared = Vec::new();
        for side in sides {
            let side = side.replace(&mut |part| {
                let (_, args) = part
                    .parts()
                    .filter(|(head, args)| args.len() == 3 && self.is_christoffel(head))?;
                Some(Expr::call(christoffel, args.into_owned()))
            });
            prepared.push(self.prepared(&side)?);
        }
        let ring = &*self.ring;
        symmetries(ring, arrays, |symmetry| {
            prepared.iter().try_fold(true, |all, side| {
                Ok(all && is_proved(side, free, symmetry, &settings, ring)?)
            })
        })
    }
}

fn is_proved(
    expr: &Expr,
    free: &[FreeIndex],
    symmetry: &SlotSymmetry,
    settings: &Settings,
    ring: &Ring,
) -> Result<bool> {
    let image = expr.map_indices(&mut |index| match free
        .iter()
        .position(|own| own.symbol == index.symbol())
    {
        Some(slot) => Index::new(free[usize::from(symmetry.images[slot])].symbol, index.is_lower()),
        None => index,
    });
    let sign = if symmetry.negative { 1 } else { -1 };
    let difference = Expr::sum(vec![expr.clone(), Expr::product(vec![sign.into(), image])]);
    let context = Context::new(Some(&difference), settings, ring.effort.monitor);
    match context.and_then(|context| answer(&context, &difference)) {
        Err(error) if error.kind() == ErrorKind::Aborted => Err(error),
        result => Ok(result.is_ok_and(|rest| rest.as_integer() == Some(0))),
    }
}
