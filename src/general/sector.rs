//! All contractions of some factors, with a number of free indices.

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::cache::Session;
use super::graph::{FIRST_DUMMY, Graph, to_set};
use super::member::{Member, Site};
use super::theory::Freedom;
use crate::canonical::{Contraction, Factor, Name, Tensor};
use crate::error::Result;
use crate::limits;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sector {
    /// Sorted, without metrics.
    pub factors: Vec<Factor>,
    pub free: usize,
}

/// Tensors, and a number of derivatives to share among them.
#[derive(Clone)]
pub struct Content {
    /// Sorted, without metrics.
    pub tensors: Vec<Tensor>,
    pub derivatives: usize,
    pub free: usize,
    /// A tensor that stands for free indices, and so takes no derivative.
    pub probe: Option<Tensor>,
}

impl Content {
    /// The factors of each way to place the derivatives.
    pub fn placings(&self) -> Result<Vec<Vec<Factor>>> {
        Ok(self.sectors()?.into_iter().map(|sector| sector.factors).collect())
    }

    pub(super) fn sectors(&self) -> Result<Vec<Sector>> {
        let mut partial = vec![(Vec::<Factor>::new(), self.derivatives)];
        for &tensor in &self.tensors {
            let mut longer = Vec::new();
            for (factors, left) in partial {
                let like = factors.last().filter(|last| last.tensor == tensor);
                let most = if tensor.varies() && Some(tensor) != self.probe { left } else { 0 };
                limits::check_derivatives(most)?;
                for count in like.map_or(0, |last| last.derivatives)..=most as u8 {
                    let factors = [&factors[..], &[Factor { tensor, derivatives: count }]].concat();
                    longer.push((factors, left - usize::from(count)));
                }
                limits::check_slot_orders(longer.len())?;
            }
            partial = longer;
        }
        let whole = partial.into_iter().filter(|(_, left)| *left == 0);
        Ok(whole.map(|(factors, _)| Sector { factors, free: self.free }).collect())
    }
}

impl Sector {
    pub fn of(member: &Member) -> Self {
        let factors = member.factors().filter(|factor| factor.tensor != Tensor::Metric);
        Self { factors: factors.sorted().collect(), free: member.free() }
    }

    pub fn content(&self) -> Content {
        let tensors = self.factors.iter().map(|factor| factor.tensor).collect();
        let derivatives = self.factors.iter().map(|factor| usize::from(factor.derivatives)).sum();
        Content { tensors, derivatives, free: self.free, probe: None }
    }

    /// Free indices count as slots.
    pub fn slots(&self) -> usize {
        self.free + self.factors.iter().map(|factor| factor.slots()).sum::<usize>()
    }

    /// A basis to leading order, with no identity of a dimension.
    pub fn members(&self, session: &mut Session) -> Result<Vec<Member>> {
        if self.slots() % 2 == 1 {
            return Ok(Vec::new());
        }
        limits::check_listed_slots(self.slots())?;
        let mut seen = FxHashSet::default();
        Joiner::new(self, session)?.join(0, 0, &mut |term| {
            session.monitor.check()?;
            let mut parts = Vec::new();
            for (graph, legs) in Graph::components(term) {
                parts.push((session.label(&graph, Freedom::Pooled, false)?.graph, to_set(&legs)));
            }
            parts.sort_unstable();
            seen.insert(parts);
            limits::check_members(seen.len() / 2)
        })?;
        let members = |session: &mut Session, parts: &Vec<(Graph, u64)>| {
            let mut members = vec![Member::default()];
            for (graph, legs) in parts {
                let site = Site { multigraph: session.multigraph(graph)?, legs: *legs };
                let basis = site.multigraph.basis().collect_vec();
                limits::check_members(members.len() * basis.len())?;
                let pairs = members.iter().cartesian_product(basis);
                members =
                    pairs.map(|(member, column)| member.times(&site, column)).unique().collect();
            }
            Ok(members)
        };
        let (graphs, mut all) = (seen.into_iter().collect_vec(), Vec::new());
        for (done, batch) in graphs.chunks(64).enumerate() {
            session.monitor.progress("solving multigraphs", 64 * done, graphs.len());
            let found: Vec<_> = match graphs.len() {
                ..32 => batch.iter().map(|parts| members(session, parts)).collect::<Result<_>>()?,
                _ => {
                    batch.par_iter().map_init(|| session.fork(), members).collect::<Result<_>>()?
                }
            };
            all.extend(found.into_iter().flatten());
            limits::check_members(all.len())?;
        }
        session.monitor.progress("solving multigraphs", graphs.len(), graphs.len());
        all.sort_unstable();
        Ok(all)
    }
}

/// Slots that can be exchanged.
struct Socket {
    /// Those that are not joined yet. A free index is a metric's second slot.
    open: Vec<usize>,
    owner: usize,
    /// Whether a trace within it vanishes.
    negative: bool,
}

/// Reaches every multigraph of a sector at least once. A socket's edges go to later sockets in
/// order, and of like factors that have no edge yet, only the first gets one.
struct Joiner {
    term: Contraction,
    sockets: Vec<Socket>,
    edges: Vec<usize>,
    next_name: Name,
    steps: usize,
}

impl Joiner {
    fn new(sector: &Sector, session: &mut Session) -> Result<Self> {
        let (mut term, mut sockets) = (Contraction::default(), Vec::new());
        for leg in 0..sector.free {
            term.push(Tensor::Metric, &[leg as Name, 0]);
            sockets.push(Socket { open: vec![2 * leg + 1], owner: leg, negative: false });
        }
        for &factor in
            sector.factors.iter().sorted_by_key(|factor| std::cmp::Reverse(factor.slots()))
        {
            let (start, owner) = (term.names.len(), term.factors.len());
            term.push(factor.tensor, &vec![0; factor.slots()]);
            sockets.extend(session.group(factor, Freedom::Pooled)?.blocks.iter().map(|block| {
                let open = block.slots.iter().map(|&slot| start + usize::from(slot)).collect();
                Socket { open, owner, negative: block.negative }
            }));
        }
        Ok(Self {
            edges: vec![0; term.factors.len()],
            term,
            sockets,
            next_name: FIRST_DUMMY,
            steps: 0,
        })
    }

    /// Joins a slot of socket `from` to one of a socket from `least` up, and goes on.
    fn join(
        &mut self,
        from: usize,
        least: usize,
        visit: &mut dyn FnMut(&Contraction) -> Result<()>,
    ) -> Result<()> {
        self.steps += 1;
        limits::check_enumeration(self.steps)?;
        let Some(socket) = self.sockets.get_mut(from) else {
            self.steps += self.term.names.len();
            let mut term = self.term.clone();
            term.absorb_metrics();
            return visit(&term);
        };
        let Some(slot) = socket.open.pop() else { return self.join(from + 1, from + 1, visit) };
        let (owner, name) = (socket.owner, self.next_name);
        self.next_name += 1;
        self.edges[owner] += 1;
        for to in least.max(from + usize::from(socket.negative))..self.sockets.len() {
            let (other, factors) = (self.sockets[to].owner, &self.term.factors);
            let waits = other > 0
                && factors[other].tensor != Tensor::Metric
                && factors[other - 1] == factors[other]
                && self.edges[other - 1] + self.edges[other] == 0;
            if !waits && let Some(end) = self.sockets[to].open.pop() {
                (self.term.names[slot], self.term.names[end]) = (name, name);
                self.edges[other] += 1;
                self.join(from, to, visit)?;
                self.edges[other] -= 1;
                self.sockets[to].open.push(end);
            }
        }
        self.edges[owner] -= 1;
        self.next_name -= 1;
        self.sockets[from].open.push(slot);
        Ok(())
    }
}
