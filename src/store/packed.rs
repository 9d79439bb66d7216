//! A shorter encoding of long tables in which one case's labels equal sums of its other labels.
//! Like numbers lie together and labels are given by their distances, so that it compresses well.

use itertools::{Itertools, izip};
use serde::{Deserialize, Serialize};

use super::rules::{Coefficients, Rules};
use crate::catalog::{CaseId, Label};
use crate::polynomial::{Invariant, Product};

#[derive(Deserialize)]
#[serde(from = "PackedColumns")]
pub struct Packed(pub Rules);

#[derive(Serialize, Deserialize)]
struct PackedColumns {
    case: CaseId,
    /// Each label of a right side, by its distance from the one before.
    members: Vec<u32>,
    /// The same for the left sides.
    lefts: Vec<u32>,
    denominators: Vec<i64>,
    lengths: Vec<usize>,
    /// The member of each term, by its distance from that of the term before, in any row.
    steps: Vec<i64>,
    numerators: Vec<i64>,
}

fn label(product: &Product) -> Label {
    match product.as_single() {
        Some(Invariant::Label(label)) => *label,
        _ => panic!("only tables of single labels are packed"),
    }
}

fn distances<'a>(products: impl Iterator<Item = &'a Product>) -> Vec<u32> {
    let positions = products.map(|product| label(product).position);
    [0].into_iter().chain(positions).tuple_windows().map(|(last, next)| next - last).collect()
}

impl Serialize for Packed {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Rules { members, rows, .. } = &self.0;
        let mut columns = PackedColumns {
            case: label(&rows[0].0).case,
            members: distances(members.iter()),
            lefts: distances(rows.iter().map(|(left, _)| left)),
            denominators: Vec::new(),
            lengths: Vec::new(),
            steps: Vec::new(),
            numerators: Vec::new(),
        };
        let mut last = 0;
        for (_, row) in rows {
            let Coefficients::Scaled(denominator, entries) = row else {
                return Err(serde::ser::Error::custom("only short numbers are packed"));
            };
            columns.denominators.push(*denominator);
            columns.lengths.push(entries.len());
            let mut member = 0;
            for &(distance, numerator) in entries {
                member += i64::from(distance);
                columns.steps.push(member - std::mem::replace(&mut last, member));
                columns.numerators.push(numerator);
            }
        }
        columns.serialize(serializer)
    }
}

impl From<PackedColumns> for Packed {
    fn from(columns: PackedColumns) -> Self {
        let products = |distances: Vec<u32>| {
            distances.into_iter().scan(0, |position, distance| {
                *position += distance;
                Some(Invariant::Label(Label { case: columns.case, position: *position }).into())
            })
        };
        let (mut terms, mut member) = (columns.steps.into_iter().zip(columns.numerators), 0);
        let rows = izip!(products(columns.lefts), columns.denominators, columns.lengths);
        let rows = rows.map(|(left, denominator, length)| {
            let mut last = 0;
            let entries = terms.by_ref().take(length).map(|(step, numerator)| {
                member += step;
                ((member - std::mem::replace(&mut last, member)) as u32, numerator)
            });
            (left, Coefficients::Scaled(denominator, entries.collect()))
        });
        Self(Rules::of_rows(products(columns.members).collect(), rows.collect()))
    }
}
