//! Seeks a few vectors whose span holds a target, modulo a prime.
//!
//! A tableau has every vector, and the target, in terms of a basis among the vectors. Bringing one
//! more into the basis can cancel several of the target's terms at once. Such exchanges are made
//! while they help, and seeded ones that do not help are tried in between.

use fastrand::Rng;
use itertools::Itertools;

use crate::error::Result;
use crate::modular::Field;
use crate::monitor::Monitor;

/// Entries of the tableau that one search may visit, and the most exchanges that it makes.
const WORK: usize = 12_000_000;
const EXCHANGES: usize = 400;

pub struct Tableau {
    field: Field,
    /// The target is the last.
    columns: Vec<Vec<u32>>,
    /// The column that each row stands for.
    basis: Vec<Option<usize>>,
}

impl Tableau {
    /// The basis takes the `first` vectors first. `None` if the target is outside their span.
    pub fn new(field: Field, columns: Vec<Vec<u32>>, first: &[usize]) -> Option<Self> {
        let (rows, vectors) = (columns.last()?.len(), columns.len() - 1);
        let mut tableau = Self { field, columns, basis: vec![None; rows] };
        for column in first.iter().copied().chain(0..vectors) {
            let is_open =
                |&row: &usize| tableau.basis[row].is_none() && tableau.columns[column][row] != 0;
            if let Some(row) = (0..rows).find(is_open) {
                tableau.pivot(row, column);
            }
        }
        let is_spanned = tableau.terms().all(|row| tableau.basis[row].is_some());
        is_spanned.then_some(tableau)
    }

    fn terms(&self) -> impl Iterator<Item = usize> {
        self.columns[self.columns.len() - 1].iter().positions(|&entry| entry != 0)
    }

    fn support(&self) -> Vec<usize> {
        self.terms().filter_map(|row| self.basis[row]).sorted().collect()
    }

    /// No support has fewer vectors than this. The vectors fall into groups whose spans are
    /// independent, and the target needs at least one from each group in which it has a part.
    pub fn least_support(&self) -> usize {
        let mut groups = (0..self.basis.len()).collect_vec();
        for vector in &self.columns[..self.columns.len() - 1] {
            let linked = vector.iter().positions(|&entry| entry != 0).map(|row| groups[row]);
            let linked = linked.sorted().dedup().collect_vec();
            let is_linked = |group: &&mut usize| linked.binary_search(group).is_ok();
            groups.iter_mut().filter(is_linked).for_each(|group| *group = linked[0]);
        }
        self.terms().map(|row| groups[row]).unique().count()
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let field = self.field;
        let inverse = field.div(1, self.columns[column][row]);
        let entries = self.columns[column]
            .iter()
            .copied()
            .enumerate()
            .filter(|&(_, entry)| entry != 0)
            .collect_vec();
        for other in self.columns.iter_mut().filter(|other| other[row] != 0) {
            let multiple = field.mul(other[row], inverse);
            for &(at, entry) in &entries {
                other[at] = field.sub(other[at], field.mul(multiple, entry));
            }
            other[row] = multiple;
        }
        self.basis[row] = Some(column);
    }

    /// For each vector outside the basis, its best exchange: the change in the number of terms,
    /// the row and the column.
    fn exchanges(&self) -> Vec<(isize, usize, usize)> {
        let (field, (target, vectors)) = (self.field, self.columns.split_last().expect("a target"));
        let inverses = self.terms().map(|row| (row, field.div(1, target[row]))).collect_vec();
        let best = |(column, vector): (usize, &Vec<u32>)| {
            let shared = inverses.iter().filter(|(row, _)| vector[*row] != 0);
            let ratios = shared
                .map(|&(row, inverse)| (field.mul(vector[row], inverse), row))
                .sorted()
                .collect_vec();
            let cancelled = ratios.chunk_by(|a, b| a.0 == b.0).max_by_key(|same| same.len())?;
            let added = 1 + vector.iter().filter(|&&entry| entry != 0).count() - ratios.len();
            let row = cancelled[0].1;
            (self.basis[row] != Some(column)).then_some((
                added as isize - cancelled.len() as isize,
                row,
                column,
            ))
        };
        vectors.iter().enumerate().filter_map(best).collect()
    }

    /// The fewest vectors found.
    pub fn search(mut self, monitor: &dyn Monitor) -> Result<Vec<usize>> {
        let (mut best, mut rng) = (self.support(), Rng::with_seed(0));
        let pick = |rng: &mut Rng, count: usize| rng.u32(..count as u32) as usize;
        for _ in 0..(WORK / (self.basis.len() * self.columns.len()).max(1)).clamp(8, EXCHANGES) {
            monitor.check()?;
            let exchanges = self.exchanges();
            let Some(least) =
                exchanges.iter().map(|&(change, ..)| change).min().filter(|_| best.len() > 1)
            else {
                break;
            };
            let allowed = if least < 0 { least } else { least + isize::from(rng.u8(..4) == 0) };
            let choices = exchanges.iter().filter(|(change, ..)| *change <= allowed).collect_vec();
            let &(_, row, column) = choices[pick(&mut rng, choices.len())];
            self.pivot(row, column);
            // An exchange that leaves the target as it is changes what the next one can cancel.
            let column = pick(&mut rng, self.columns.len() - 1);
            let target = &self.columns[self.columns.len() - 1];
            if let Some(row) =
                (0..target.len()).find(|&row| target[row] == 0 && self.columns[column][row] != 0)
            {
                self.pivot(row, column);
            }
            if self.terms().count() < best.len() {
                best = self.support();
            }
        }
        Ok(best)
    }
}
