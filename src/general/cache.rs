//! What has been derived for a theory so far, and one thread's access to it.

use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::factor_space::FactorSpace;
use super::graph::Graph;
use super::multigraph::Multigraph;
use super::scalars::LabelledForms;
use super::search::{GraphSearch, Labelling};
use super::sector::Sector;
use super::slot_group::SlotGroup;
use super::system::System;
use super::theory::{Freedom, Theory};
use super::word::Word;
use crate::canonical::Factor;
use crate::catalog::CaseId;
use crate::error::Result;
use crate::monitor::Monitor;

/// Between calls, this many theories are remembered, each while it has this few multigraphs.
const KEPT_THEORIES: usize = 8;
const KEPT_MULTIGRAPHS: usize = 50_000;

/// Threads may race to make a value. None waits for another, and all get the first one made.
pub struct Memo<K, V>(RwLock<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}

impl<K: Clone + Eq + Hash, V: Clone> Memo<K, V> {
    pub fn get_or_try(&self, key: &K, make: impl FnOnce() -> Result<V>) -> Result<V> {
        if let Some(value) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(key) {
            return Ok(value.clone());
        }
        let value = make()?;
        let mut known = self.0.write().unwrap_or_else(PoisonError::into_inner);
        Ok(known.entry(key.clone()).or_insert(value).clone())
    }

    fn len(&self) -> usize {
        self.0.read().unwrap_or_else(PoisonError::into_inner).len()
    }
}

pub struct Core {
    pub theory: Theory,
    groups: Memo<(Factor, Freedom), Arc<SlotGroup>>,
    spaces: Memo<(Factor, Word), Arc<FactorSpace>>,
    multigraphs: Memo<Graph, Arc<Multigraph>>,
    pub(super) labelled: Memo<CaseId, Arc<LabelledForms>>,
    pub(super) gauges: Memo<Sector, usize>,
    /// `None` for one that is too large.
    pub(super) systems: Memo<Vec<Sector>, Option<Arc<System>>>,
}

impl Core {
    pub fn of(theory: Theory) -> Arc<Self> {
        static RECENT: Mutex<Vec<Arc<Core>>> = Mutex::new(Vec::new());
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        recent.retain(|core| core.multigraphs.len() <= KEPT_MULTIGRAPHS);
        let core = match recent.iter().position(|core| core.theory == theory) {
            Some(at) => recent.remove(at),
            None => Arc::new(Self {
                theory,
                groups: Memo::default(),
                spaces: Memo::default(),
                multigraphs: Memo::default(),
                labelled: Memo::default(),
                gauges: Memo::default(),
                systems: Memo::default(),
            }),
        };
        recent.insert(0, core.clone());
        recent.truncate(KEPT_THEORIES);
        core
    }
}

fn group_key(factor: Factor, freedom: Freedom) -> u64 {
    u64::from(factor.sort_key()) << 8 | freedom as u64
}

/// One thread's work on a [`Core`].
pub struct Session<'a> {
    pub core: &'a Core,
    pub(super) monitor: &'a dyn Monitor,
    search: GraphSearch,
    /// By [`group_key`].
    groups: FxHashMap<u64, Arc<SlotGroup>>,
}

impl<'a> Session<'a> {
    pub fn new(core: &'a Core, monitor: &'a dyn Monitor) -> Self {
        Self { core, monitor, search: GraphSearch::default(), groups: FxHashMap::default() }
    }

    /// One for another thread.
    pub(super) fn fork(&self) -> Self {
        Self::new(self.core, self.monitor)
    }

    /// Every factor of every term is looked up, so this takes no lock and counts no reference.
    #[inline]
    pub(super) fn borrowed_group(
        &mut self,
        factor: Factor,
        freedom: Freedom,
    ) -> Result<&Arc<SlotGroup>> {
        Ok(match self.groups.entry(group_key(factor, freedom)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                let make = || self.core.theory.group(factor, freedom).map(Arc::new);
                place.insert(self.core.groups.get_or_try(&(factor, freedom), make)?)
            }
        })
    }

    /// Gives slot symmetries to a factor that the theory does not have.
    pub(super) fn set_group(&mut self, factor: Factor, group: Arc<SlotGroup>) {
        self.groups.insert(group_key(factor, Freedom::Exact), group);
    }

    pub(super) fn group(&mut self, factor: Factor, freedom: Freedom) -> Result<Arc<SlotGroup>> {
        self.borrowed_group(factor, freedom).cloned()
    }

    pub(super) fn label(
        &mut self,
        graph: &Graph,
        freedom: Freedom,
        wants_all: bool,
    ) -> Result<Labelling> {
        loop {
            let mut groups = SmallVec::<[&SlotGroup; 32]>::new();
            let known = |&factor: &Factor| self.groups.get(&group_key(factor, freedom));
            groups.extend(graph.factors.iter().map_while(known).map(Arc::as_ref));
            let Some(&new) = graph.factors.get(groups.len()) else {
                return self.search.run(graph, &groups, wants_all);
            };
            drop(groups);
            self.borrowed_group(new, freedom)?;
        }
    }

    pub(super) fn factor_space(&mut self, factor: Factor, seed: Word) -> Result<Arc<FactorSpace>> {
        let key = (factor, seed);
        self.core.spaces.get_or_try(&key, || FactorSpace::new(factor, &key.1, self).map(Arc::new))
    }

    pub(super) fn multigraph(&mut self, graph: &Graph) -> Result<Arc<Multigraph>> {
        self.core.multigraphs.get_or_try(graph, || Multigraph::new(graph, self).map(Arc::new))
    }
}
