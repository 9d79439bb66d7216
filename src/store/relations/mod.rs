//! Independent relations, solved modulo primes one equation at a time. Exact elimination would
//! pass through numbers of hundreds of digits, though the equations have short ones.
//!
//! The columns of the eliminated members make a square matrix. The combination of relations that
//! isolates one of them is found modulo each prime. What it gives on the other members is lifted to
//! the rationals, and confirmed at random solutions of the relations modulo two further primes.
//! That takes seven factorisations, which pay only if many equations are wanted: `lifting` is the
//! quicker way for a few sums.

mod lifting;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;
use itertools::Itertools;
use once_cell::race::OnceBox;
use once_cell::sync::OnceCell;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::rules::Coefficients;
use super::{Equation, incomplete, terms};
use crate::error::Result;
use crate::modular::{Field, LANES, Lift, Row, Span, combine, confirms};
use crate::monitor::Monitor;
use crate::polynomial::{Polynomial, Product};
use crate::rational::Rational;
use crate::sharing::each;

/// After this many sums, lifting has cost about as much as the factorisations that it spares.
const LIFTED_SUMS: usize = 64;

#[derive(Serialize, Deserialize)]
pub struct Relations<Member = Product> {
    /// In the order of the basis.
    members: Vec<Member>,
    /// Whole numbers.
    rows: Vec<Coefficients>,
    /// The last independent columns, in increasing order.
    eliminated: Vec<u32>,
    #[serde(skip)]
    solving: OnceCell<Solving>,
    #[serde(skip)]
    square: OnceBox<Option<Span>>,
    /// How many sums have been asked for.
    #[serde(skip)]
    asked: AtomicUsize,
}

/// What has been worked out so far. Threads may race to make a part; none waits for another.
struct Solving {
    free: Vec<u32>,
    /// One for each solving field; `None` if the square matrix is singular there.
    systems: Vec<OnceBox<Option<Factorised>>>,
    /// For each confirming field, the value of each member at some solutions.
    solutions: OnceBox<Vec<Vec<Vec<u32>>>>,
    equations: Vec<OnceBox<Coefficients>>,
}

/// The relations modulo a prime.
struct Factorised {
    on_eliminated: Span,
    on_free: Vec<Vec<u32>>,
}

impl Relations {
    pub fn eliminated(&self) -> impl Iterator<Item = &Product> {
        self.eliminated.iter().map(|&column| &self.members[column as usize])
    }

    pub fn eliminates(&self, product: &Product) -> bool {
        self.place(product).is_some()
    }

    /// Its place among the eliminated members.
    fn place(&self, product: &Product) -> Option<usize> {
        let compare = |&column: &u32| self.members[column as usize].basis_order(product);
        self.eliminated.binary_search_by(compare).ok()
    }

    /// The values of some numeric `sums` of eliminated members. `None` once so many have been asked
    /// for that [`Self::equations`], which are remembered, are the quicker way.
    pub fn lifted_values(
        &self,
        sums: &[Polynomial],
        monitor: &dyn Monitor,
    ) -> Result<Option<Vec<Polynomial>>> {
        if self.asked.fetch_add(sums.len(), Relaxed) + sums.len() > LIFTED_SUMS {
            return Ok(None);
        }
        let Some(square) = self.square(monitor)? else { return Ok(None) };
        let value = |sum: &Polynomial| {
            let column = |product| self.eliminated[self.place(product).expect("eliminated")];
            let row =
                sum.numeric_terms().map(|(product, n)| (column(product), n.clone())).collect();
            let mut value = Polynomial::default();
            for (product, number) in terms(self.lifted(&row, square, monitor)?, &self.members) {
                value.add_term(product.into(), number.into())?;
            }
            Ok(value)
        };
        each(sums, "solving relations", monitor, value).map(Some)
    }

    /// The equations of those `products` that are eliminated.
    pub fn equations(
        &self,
        products: impl Iterator<Item = Product>,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Equation>> {
        let places = products.filter_map(|product| self.place(&product)).collect_vec();
        let equation = |(left, right): (u32, Row)| {
            (self.members[left as usize].clone(), terms(right, &self.members))
        };
        Ok(self.rows_at(&places, monitor)?.into_iter().map(equation).collect())
    }
}

impl<Member: Sync> Relations<Member> {
    /// `rows` are independent. It is quickest if those with earlier members come first.
    pub fn new(members: Vec<Member>, rows: Vec<Row>, monitor: &dyn Monitor) -> Result<Self> {
        let whole = |row: Row| {
            let common = Rational::gcd(row.iter().map(|(_, number)| number));
            Coefficients::new(row.iter().map(|(at, n)| (*at, n / &common)).sorted().collect())
        };
        let rows = rows.into_par_iter().map(whole).collect();
        let (eliminated, solving, square, asked) = Default::default();
        let mut relations = Self { members, rows, eliminated, solving, square, asked };
        let field = Field::solving()[0];
        let (mut span, count) = (Span::new(field), relations.rows.len());
        for (at, column) in relations.columns(field).iter().enumerate().rev() {
            monitor.check()?;
            if span.rank() < count && span.insert(column) {
                relations.eliminated.push(at as u32);
                monitor.progress("choosing a basis", span.rank(), count);
            }
        }
        relations.eliminated.reverse();
        if span.rank() == count { Ok(relations) } else { Err(incomplete("independent relations")) }
    }

    /// Each eliminated column, with its value in the others.
    pub fn all_equations(&self, monitor: &dyn Monitor) -> Result<Vec<(u32, Row)>> {
        self.rows_at(&(0..self.eliminated.len()).collect_vec(), monitor)
    }

    fn rows_at(&self, places: &[usize], monitor: &dyn Monitor) -> Result<Vec<(u32, Row)>> {
        let solving = self.solving.get_or_init(|| Solving {
            free: (0..self.members.len() as u32)
                .filter(|column| self.eliminated.binary_search(column).is_err())
                .collect(),
            systems: Field::solving().iter().map(|_| OnceBox::new()).collect(),
            solutions: OnceBox::new(),
            equations: self.eliminated.iter().map(|_| OnceBox::new()).collect(),
        });
        let equation = |&place: &usize| {
            let solve = || self.solve(place, solving, monitor).map(Box::new);
            let right = solving.equations[place].get_or_try_init(solve)?.entries().collect();
            Ok((self.eliminated[place], right))
        };
        // The last one needs most primes.
        places.iter().max().map(equation).transpose()?;
        each(places, "solving relations", monitor, equation)
    }

    fn solve(
        &self,
        place: usize,
        solving: &Solving,
        monitor: &dyn Monitor,
    ) -> Result<Coefficients> {
        let (left, free) = (self.eliminated[place], &solving.free);
        let solutions = solving.solutions.get_or_try_init(|| {
            let each = Field::confirming().par_iter().map(|&f| self.solutions(f, free, monitor));
            each.collect::<Result<_>>().map(Box::new)
        })?;
        let holds = |row: &Row| {
            let mut fields = Field::confirming().iter().zip(solutions);
            fields.all(|(&field, values)| confirms(field, row, values, &values[left as usize]))
        };
        let mut lift = Lift::new(free.len());
        for (&field, system) in Field::solving().iter().zip(&solving.systems) {
            monitor.check()?;
            let factorise = || self.factorise(field, free, monitor).map(Box::new);
            let Some(system) = system.get_or_try_init(factorise)? else { continue };
            let mut isolated = vec![0; self.rows.len()];
            isolated[place] = field.neg(1);
            let multiples = system.on_eliminated.express(&isolated).expect("a regular matrix");
            let rows = system.on_free.iter().map(Vec::as_slice);
            lift.include(field, &combine(field, free.len(), multiples.into_iter().zip(rows)));
            let Some(mut row) = lift.guess() else { continue };
            row.iter_mut().for_each(|(column, _)| *column = free[*column as usize]);
            // A later member would show that the prime which chose the basis was unlucky.
            if row.iter().all(|(column, _)| *column < left) && holds(&row) {
                return Ok(Coefficients::new(row));
            }
        }
        Err(incomplete("the rational coefficients of an equation"))
    }

    fn residues(&self, field: Field, row: &Coefficients) -> Vec<u32> {
        let mut residues = vec![0; self.members.len()];
        for (column, number) in row.entries() {
            residues[column as usize] = field.rational(&number).expect("a whole number");
        }
        residues
    }

    fn columns(&self, field: Field) -> Vec<Vec<u32>> {
        let mut columns = vec![Vec::with_capacity(self.rows.len()); self.members.len()];
        for row in &self.rows {
            columns.iter_mut().zip(self.residues(field, row)).for_each(|(all, one)| all.push(one));
        }
        columns
    }

    fn factorise(
        &self,
        field: Field,
        free: &[u32],
        monitor: &dyn Monitor,
    ) -> Result<Option<Factorised>> {
        let split = |row| {
            let residues = self.residues(field, row);
            let on = |columns: &[u32]| columns.iter().map(|&c| residues[c as usize]).collect_vec();
            let mut on_free = on(free);
            on_free.truncate(on_free.iter().rposition(|&entry| entry != 0).map_or(0, |at| at + 1));
            (on(&self.eliminated), on_free)
        };
        let (square, on_free) = self.rows.iter().map(split).unzip();
        let span = Span::of(field, square, monitor)?;
        Ok(span.map(|on_eliminated| Factorised { on_eliminated, on_free }))
    }

    /// Gives the free members random values, and finds those of the others.
    fn solutions(
        &self,
        field: Field,
        free: &[u32],
        monitor: &dyn Monitor,
    ) -> Result<Vec<Vec<u32>>> {
        let columns = self.columns(field);
        let square = self.eliminated.iter().rev().map(|&at| columns[at as usize].clone()).collect();
        let span = Span::of(field, square, monitor)?;
        let span = span.ok_or_else(|| incomplete("solutions of some relations"))?;
        let mut rng = Rng::with_seed(field.prime().into());
        let mut values = vec![Vec::new(); self.members.len()];
        for _ in 0..LANES {
            let chosen = free.iter().map(|&at| (at, rng.u32(..field.prime()))).collect_vec();
            let terms =
                chosen.iter().map(|&(at, value)| (field.neg(value), &columns[at as usize][..]));
            let rest = span.express(&combine(field, self.rows.len(), terms)).expect("spanned");
            let found = self.eliminated.iter().rev().copied().zip(rest);
            found.chain(chosen).for_each(|(at, value)| values[at as usize].push(value));
        }
        Ok(values)
    }
}
