//! The contents of the store's sections, other than catalogs.

use itertools::{Either, Itertools};
use once_cell::sync::OnceCell;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::catalog::Label;
use crate::modular::Row;
use crate::polynomial::{Invariant, Product};
use crate::rational::Rational;

/// A product of invariants, and the combination of others that it equals.
pub type Equation = (Product, Vec<(Product, Rational)>);

/// The terms of a row whose columns are these `members`.
pub fn terms(row: Row, members: &[Product]) -> Vec<(Product, Rational)> {
    row.into_iter().map(|(column, number)| (members[column as usize].clone(), number)).collect()
}

/// Rewriting rules. No right side has a member that is a left side.
#[derive(Default, Serialize, Deserialize)]
pub struct Rules {
    /// The products that the right sides share.
    pub(super) members: Vec<Product>,
    /// Sorted by left side.
    pub(super) rows: Vec<(Product, Coefficients)>,
    /// In a table of one case, the row of each label.
    #[serde(skip)]
    by_position: OnceCell<Vec<Option<u32>>>,
}

/// Coefficients on the members.
#[derive(Serialize, Deserialize)]
pub enum Coefficients {
    /// A common denominator, and each numerator with its distance from the member before.
    /// That takes half the bytes.
    Scaled(i64, Vec<(u32, i64)>),
    General(Vec<(u32, Rational)>),
}

impl Coefficients {
    pub fn new(sorted: Row) -> Self {
        let denominator = Rational::common_denominator(sorted.iter().map(|(_, number)| number));
        let mut last = 0;
        let scaled = |(member, number): &(u32, Rational)| {
            Some((
                member - std::mem::replace(&mut last, *member),
                (number * &denominator).to_i64()?,
            ))
        };
        match denominator.to_i64().zip(sorted.iter().map(scaled).collect()) {
            Some((denominator, numerators)) => Coefficients::Scaled(denominator, numerators),
            None => Coefficients::General(sorted),
        }
    }

    /// The common denominator, and the numerator on each member, if they fit machine words.
    pub fn scaled(&self) -> Option<(i64, impl Iterator<Item = (u32, i64)>)> {
        match self {
            Coefficients::Scaled(denominator, entries) => Some((*denominator, numbered(entries))),
            Coefficients::General(_) => None,
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = (u32, Rational)> {
        match self {
            Coefficients::General(terms) => Either::Left(terms.iter().cloned()),
            Coefficients::Scaled(denominator, entries) => Either::Right(
                numbered(entries).map(|(member, n)| (member, Rational::new(n, *denominator))),
            ),
        }
    }
}

/// A right side.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    members: &'a [Product],
    pub row: &'a Coefficients,
}

fn numbered(entries: &[(u32, i64)]) -> impl Iterator<Item = (u32, i64)> {
    entries.iter().scan(0, |member, &(distance, numerator)| {
        *member += distance;
        Some((*member, numerator))
    })
}

impl<'a> Rule<'a> {
    pub fn terms(self) -> impl Iterator<Item = (&'a Product, Rational)> {
        self.row.entries().map(move |(member, number)| (&self.members[member as usize], number))
    }
}

impl Rules {
    pub fn new(mut equations: Vec<Equation>) -> Self {
        equations.sort_by(|a, b| a.0.cmp(&b.0));
        let used = equations.iter().flat_map(|(_, right)| right).map(|(member, _)| member);
        let members = used.unique().cloned().sorted().collect_vec();
        let places: FxHashMap<_, u32> = members.iter().zip(0..).collect();
        let rows = equations.into_iter().map(|(left, right)| {
            let terms = right.into_iter().map(|(member, number)| (places[&member], number));
            (left, Coefficients::new(terms.sorted().collect()))
        });
        let rows = rows.collect();
        Self::of_rows(members, rows)
    }

    pub(super) fn of_rows(members: Vec<Product>, rows: Vec<(Product, Coefficients)>) -> Self {
        Self { members, rows, by_position: OnceCell::new() }
    }

    pub fn members(&self) -> &[Product] {
        &self.members
    }

    /// For a table whose left sides are all of the label's case.
    pub fn of_label(&self, label: Label) -> Option<Rule<'_>> {
        let by_position = self.by_position.get_or_init(|| {
            let mut rows = Vec::new();
            for (row, (left, _)) in (0..).zip(&self.rows) {
                if let Some(Invariant::Label(label)) = left.as_single() {
                    rows.resize(label.position as usize, None);
                    rows.push(Some(row));
                }
            }
            rows
        });
        let row = (*by_position.get(label.position as usize)?)?;
        Some(Rule { members: &self.members, row: &self.rows[row as usize].1 })
    }

    pub fn get(&self, left: &Product) -> Option<Rule<'_>> {
        let at = self.rows.binary_search_by(|(known, _)| known.cmp(left)).ok()?;
        Some(Rule { members: &self.members, row: &self.rows[at].1 })
    }
}

/// The independent algebraic scalars of one degree: generators, and products of earlier ones.
#[derive(Serialize, Deserialize)]
pub struct Basis {
    /// Sorted.
    members: Vec<Product>,
}

impl Basis {
    pub fn new(mut members: Vec<Product>) -> Self {
        members.sort();
        Self { members }
    }

    pub fn members(&self) -> &[Product] {
        &self.members
    }

    pub fn contains(&self, product: &Product) -> bool {
        self.members.binary_search(product).is_ok()
    }

    pub fn generators(&self) -> impl Iterator<Item = &Invariant> {
        self.members.iter().filter_map(Product::as_single)
    }
}
