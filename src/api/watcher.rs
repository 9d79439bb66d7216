//! A caller's functions for cancellation and progress, as the engine's monitor.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::monitor::Monitor;

type ShouldStop = Arc<dyn Fn() -> bool + Send + Sync>;
type ShowProgress = Arc<dyn Fn(&str, usize, usize) + Send + Sync>;

#[derive(Clone, Default)]
pub struct Watcher {
    should_stop: Option<ShouldStop>,
    progress: Option<ShowProgress>,
}

// `Options` must stay usable within `catch_unwind`, and no state here is changed by a call.
impl UnwindSafe for Watcher {}
impl RefUnwindSafe for Watcher {}

impl Watcher {
    pub fn set_should_stop(&mut self, should_stop: ShouldStop) {
        self.should_stop = Some(should_stop);
    }

    pub fn set_progress(&mut self, progress: ShowProgress) {
        self.progress = Some(progress);
    }
}

impl Monitor for Watcher {
    fn aborted(&self) -> bool {
        self.should_stop.as_ref().is_some_and(|should_stop| should_stop())
    }

    fn progress(&self, task: &str, done: usize, total: usize) {
        self.progress.iter().for_each(|show| show(task, done, total));
    }
}

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Watcher").finish_non_exhaustive()
    }
}
