//! A basis for the wirings of one connected multigraph.
//!
//! A *state* gives each factor a word, whose letters are the edges at that factor. Products of the
//! factors' own bases span all states to leading order, and the only relations left among them say
//! that an automorphism of the multigraph changes nothing.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cache::{Memo, Session};
use super::factor_space::{FactorSpace, Rewritten};
use super::graph::{FIRST_DUMMY, Graph, LEG};
use super::member::traced_rank;
use super::reduce::{Combination, add_to};
use super::search::{Automorphism, Labelling};
use super::theory::Freedom;
use super::word::{Word, rename_traces};
use crate::canonical::{Contraction, Name};
use crate::error::Result;
use crate::identities::elimination::Elimination;
use crate::limits;
use crate::modular::Row;
use crate::rational::Rational;

/// The words of all factors, end to end.
pub type State = SmallVec<[u8; 32]>;

pub struct Multigraph {
    pub graph: Graph,
    vertices: Vec<Vertex>,
    /// The letter of each slot of the graph.
    letters: State,
    /// The states among which a basis is chosen, the preferred ones first.
    columns: Vec<State>,
    /// The column of each product of the factors' bases, numbered with the last factor fastest.
    products: Vec<u32>,
    /// Each relation says that a column equals a state.
    relations: Vec<(u32, State)>,
    solved: Elimination,
    leading: Memo<State, Arc<Row>>,
    pub has_remainder: bool,
}

struct Vertex {
    slots: std::ops::Range<usize>,
    space: Arc<FactorSpace>,
    /// The edge of each letter that is not a trace: a leg, or else its first slot.
    edges: SmallVec<[u16; 8]>,
}

impl Multigraph {
    /// `graph` is canonical.
    pub fn new(graph: &Graph, session: &mut Session) -> Result<Self> {
        let (mut vertices, mut letters) = (Vec::new(), State::new());
        for (slots, &factor) in graph.ranges().zip(&graph.factors) {
            let is_trace = |slot: usize| slots.contains(&graph.links[slot].into());
            let ends = slots.clone().filter(|&slot| !is_trace(slot)).collect_vec();
            let letter = |slot: usize| match ends.binary_search(&slot) {
                Ok(at) => at as u8,
                Err(_) => (ends.len() + slot.min(graph.links[slot].into()) - slots.start) as u8,
            };
            let mut seed: Word = slots.clone().map(letter).collect();
            rename_traces(&mut seed, ends.len() as u8);
            letters.extend_from_slice(&seed);
            let edge = |&slot: &usize| match graph.links[slot] {
                leg @ LEG.. => leg,
                other => other.min(slot as u16),
            };
            let (space, edges) =
                (session.factor_space(factor, seed)?, ends.iter().map(edge).collect());
            vertices.push(Vertex { slots, space, edges });
        }
        let theory = &session.core.theory;
        let mut multigraph = Self {
            graph: graph.clone(),
            vertices,
            letters,
            columns: Vec::new(),
            products: Vec::new(),
            relations: Vec::new(),
            solved: Elimination::new(0),
            leading: Memo::default(),
            has_remainder: graph.factors.iter().any(|&factor| theory.has_remainder(factor)),
        };
        multigraph.solve(session)?;
        Ok(multigraph)
    }

    fn solve(&mut self, session: &mut Session) -> Result<()> {
        let bases = || self.vertices.iter().map(|vertex| &vertex.space.basis);
        let count = bases().map(Vec::len).fold(1, usize::saturating_mul);
        limits::check_wirings(count)?;
        if count == 0 {
            return Ok(());
        }
        let mut states =
            session.labelled_forms(&self.graph)?.iter().map(|f| self.state(f)).collect_vec();
        let labelled = states.len();
        let products = bases().multi_cartesian_product();
        states.extend(products.map(|words| words.into_iter().flatten().copied().collect()));
        let legs = (0..FIRST_DUMMY).collect_vec();
        let rank =
            |&at: &usize| Reverse(traced_rank(&self.contraction(&states[at], &legs, FIRST_DUMMY)));
        let order = (0..states.len()).sorted_by_cached_key(rank).collect_vec();
        let mut columns = vec![0; states.len()];
        (0..).zip(&order).for_each(|(column, &at)| columns[at] = column);
        self.products = columns.split_off(labelled);
        self.columns = order.iter().map(|&at| states[at].clone()).collect();

        self.relations = columns.into_iter().zip(states).collect();
        for automorphism in session.label(&self.graph, Freedom::Pooled, true)?.automorphisms {
            for &column in &self.products {
                let moved = self.moved(&self.columns[column as usize], &automorphism);
                if moved != self.columns[column as usize] {
                    self.relations.push((column, moved));
                }
            }
        }
        let (mut rows, mut entries) = (Vec::new(), 0);
        for (column, state) in &self.relations {
            let mut row = self.on_products(state, session)?;
            row.push((*column, Rational::MINUS_ONE));
            entries += row.len();
            limits::check_elimination(16 * entries, limits::ELIMINATION[1])?;
            rows.push(row);
        }
        self.solved = Elimination::of(self.columns.len(), rows, session.monitor)?;
        Ok(())
    }

    /// The state of the contraction whose canonical form is `form`.
    pub fn state(&self, form: &Labelling) -> State {
        let mut state = self.letters.clone();
        for vertex in &self.vertices {
            let sources = &form.sources[vertex.slots.clone()];
            let first = sources.iter().min().copied().unwrap_or(0);
            let word = &mut state[vertex.slots.clone()];
            for (source, &letter) in sources.iter().zip(&self.letters[vertex.slots.clone()]) {
                word[usize::from(source - first)] = letter;
            }
            rename_traces(word, vertex.space.ends);
        }
        state
    }

    /// Gives the traces of each factor their letters in order.
    pub fn rename_traces(&self, state: &mut State) {
        for Vertex { slots, space, .. } in &self.vertices {
            if usize::from(space.ends) + 2 < slots.len() {
                rename_traces(&mut state[slots.clone()], space.ends);
            }
        }
    }

    /// The same contraction, with the edges named as `automorphism` takes them.
    fn moved(&self, state: &State, automorphism: &Automorphism) -> State {
        let mut moved = state.clone();
        for vertex in self.vertices.iter().filter(|vertex| !vertex.slots.is_empty()) {
            let image = |slot: usize| usize::from(automorphism.images[slot]);
            let target =
                self.vertices.iter().find(|v| v.slots.contains(&image(vertex.slots.start)));
            let word = &mut moved[target.expect("every slot has a factor").slots.clone()];
            for (new, old) in word.iter_mut().zip(&state[vertex.slots.clone()]) {
                let slot = vertex.slots.clone().find(|&slot| self.letters[slot] == *old);
                *new = self.letters[image(slot.expect("every letter has a slot"))];
            }
            rename_traces(word, vertex.space.ends);
        }
        moved
    }

    /// A state to leading order, in the columns that are products of the factors' bases.
    fn on_products(&self, state: &State, session: &mut Session) -> Result<Row> {
        let mut row = Row::new();
        self.each_product(state, &Rational::ONE, session, |column, n| row.push((column, n)))?;
        Ok(row)
    }

    /// Visits the entries of `number` times that row.
    fn each_product(
        &self,
        state: &State,
        number: &Rational,
        session: &mut Session,
        mut visit: impl FnMut(u32, Rational),
    ) -> Result<()> {
        let mut factors = SmallVec::<[_; 8]>::new();
        for Vertex { slots, space, .. } in &self.vertices {
            let word = space.rewrite(&Word::from_slice(&state[slots.clone()]), session)?;
            factors.push((space.basis.len(), word));
        }
        multiply_out(&factors, 0, number, &mut |product, n| visit(self.products[product], n));
        Ok(())
    }

    /// The columns that are a basis.
    pub fn basis(&self) -> impl Iterator<Item = u32> {
        self.solved.free()
    }

    /// A state on the basis, to leading order.
    pub fn leading(&self, state: &State, session: &mut Session) -> Result<Arc<Row>> {
        self.leading.get_or_try(state, || {
            if self.columns.is_empty() {
                return Ok(Arc::default());
            }
            Ok(Arc::new(self.solved.reduce(self.on_products(state, session)?)))
        })
    }

    fn sum_on_products(
        &self,
        states: &FxHashMap<State, Rational>,
        session: &mut Session,
    ) -> Result<Row> {
        let mut sum = vec![Rational::ZERO; self.columns.len()];
        for (state, number) in states.iter().filter(|_| !self.columns.is_empty()) {
            self.each_product(state, number, session, |column, n| sum[column as usize] += &n)?;
        }
        Ok((0..).zip(sum).filter(|(_, number)| !number.is_zero()).collect())
    }

    /// [`Self::leading`] for a sum.
    pub fn sum_leading(
        &self,
        states: &FxHashMap<State, Rational>,
        session: &mut Session,
    ) -> Result<Row> {
        Ok(self.solved.reduce(self.sum_on_products(states, session)?))
    }

    /// What a sum of states is beyond its leading terms.
    pub fn remainder(
        &self,
        mut states: FxHashMap<State, Rational>,
        legs: &[Name],
        session: &mut Session,
    ) -> Result<Combination> {
        let row = self.sum_on_products(&states, session)?;
        // Take away the leading terms and the relations that led to them. What is left cancels
        // once each factor is rewritten, so it equals the remainders of those rewritings.
        for (column, number) in self.solved.reduce(row.clone()) {
            add_to(&mut states, self.columns[column as usize].clone(), -&number);
        }
        for (relation, multiple) in self.solved.relations_used(row) {
            let (column, state) = &self.relations[relation as usize];
            add_to(&mut states, state.clone(), -&multiple);
            add_to(&mut states, self.columns[*column as usize].clone(), multiple);
        }
        let mut terms = Combination::new();
        let theory = &session.core.theory;
        let vertices = self.vertices.iter().zip(&self.graph.factors).enumerate();
        // The factor with the longest remainders comes last, when the others are in few states.
        for (at, (Vertex { slots, space, edges }, &factor)) in
            vertices.sorted_by_key(|(_, (_, f))| f.derivatives)
        {
            let by_others = std::mem::take(&mut states).into_iter().map(|(mut state, number)| {
                let word = Word::from_slice(&state[slots.clone()]);
                state[slots.clone()].copy_from_slice(&self.letters[slots.clone()]);
                (state, (word, number))
            });
            for (mut state, words) in by_others.into_group_map() {
                session.monitor.check()?;
                if theory.has_remainder(factor) {
                    let remainder = space.remainder(&words, session)?;
                    let mut others = self.contraction(&state, legs, FIRST_DUMMY);
                    let fresh = others.fresh_name().max(FIRST_DUMMY);
                    others.remove(at);
                    let rename = |name: Name| match edges.get(name as usize) {
                        Some(&edge) => edge_name(edge, legs, FIRST_DUMMY),
                        None => fresh + name,
                    };
                    limits::check_remainder(terms.len() + remainder.len())?;
                    terms.extend(remainder.into_iter().map(|(part, weight)| {
                        let mut term = others.clone();
                        term.factors.extend_from_slice(&part.factors);
                        term.names.extend(part.names.iter().map(|&name| rename(name)));
                        (term, weight)
                    }));
                }
                for (word, number) in words {
                    for (member, weight) in &space.rewrite(&word, session)?.leading {
                        state[slots.clone()].copy_from_slice(&space.basis[*member as usize]);
                        add_to(&mut states, state.clone(), weight * &number);
                    }
                }
            }
        }
        assert!(states.is_empty(), "the leading terms of a remainder cancel");
        Ok(terms)
    }

    pub fn column(&self, column: u32) -> &State {
        &self.columns[column as usize]
    }

    /// Dummies get names from `first_dummy` up, fewer than twice as many as there are slots.
    pub fn contraction(&self, state: &State, legs: &[Name], first_dummy: Name) -> Contraction {
        let mut names = SmallVec::new();
        for Vertex { slots, edges, .. } in &self.vertices {
            names.extend(state[slots.clone()].iter().map(|&letter| {
                match edges.get(usize::from(letter)) {
                    Some(&edge) => edge_name(edge, legs, first_dummy),
                    None => first_dummy + (state.len() + slots.start) as Name + Name::from(letter),
                }
            }));
        }
        Contraction { factors: self.graph.factors.clone(), names }
    }
}

/// Visits each term of a product of rewritten words, each with the length of its basis. `before` and
/// `number` are the index and the coefficient of what the earlier factors gave.
fn multiply_out(
    factors: &[(usize, Arc<Rewritten>)],
    before: usize,
    number: &Rational,
    visit: &mut impl FnMut(usize, Rational),
) {
    let Some(((length, word), later)) = factors.split_first() else {
        return visit(before, number.clone());
    };
    for (member, weight) in &word.leading {
        multiply_out(later, before * length + *member as usize, &(number * weight), visit);
    }
}

fn edge_name(edge: u16, legs: &[Name], first_dummy: Name) -> Name {
    if edge & LEG == 0 { first_dummy + Name::from(edge) } else { legs[usize::from(edge ^ LEG)] }
}
