//! Results on standard output. Remarks and the progress bar on standard error.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;
use crate::monitor::Monitor;

/// How long work goes on, with nothing printed, before a bar appears.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Console {
    shows_progress: bool,
    streams: Mutex<Streams>,
}

struct Streams {
    out: BufWriter<Stdout>,
    out_is_terminal: bool,
    bar: Option<ProgressBar>,
    last_shown: Instant,
}

impl Console {
    pub fn new() -> Self {
        let streams = Streams {
            out: BufWriter::new(io::stdout()),
            out_is_terminal: io::stdout().is_terminal(),
            bar: None,
            last_shown: Instant::now(),
        };
        Self { shows_progress: io::stderr().is_terminal(), streams: Mutex::new(streams) }
    }

    fn streams(&self) -> MutexGuard<'_, Streams> {
        self.streams.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn result(&self, line: &str) -> Result<(), Failure> {
        let mut streams = self.streams();
        if streams.out_is_terminal {
            streams.clear_bar();
        }
        writeln!(streams.out, "{line}").map_err(Failure::Output)?;
        if streams.out_is_terminal || streams.last_shown.elapsed() > PATIENCE {
            streams.out.flush().map_err(Failure::Output)?;
        }
        Ok(())
    }

    /// Writes to standard error, after the results so far. A failure there cannot be reported.
    pub fn remark(&self, text: &str) {
        let mut streams = self.streams();
        streams.clear_bar();
        streams.out.flush().ok();
        writeln!(io::stderr(), "{text}").ok();
    }

    pub fn finish(&self) -> Result<(), Failure> {
        let mut streams = self.streams();
        streams.clear_bar();
        streams.out.flush().map_err(Failure::Output)
    }
}

impl Streams {
    fn clear_bar(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
        self.last_shown = Instant::now();
    }
}

impl Monitor for Console {
    /// All long work asks this, so work that reports no steps still shows that it is going on.
    fn aborted(&self) -> bool {
        if self.shows_progress
            && let Ok(mut streams) = self.streams.try_lock()
            && streams.bar.is_none()
            && streams.last_shown.elapsed() > PATIENCE
        {
            streams.bar = Some(new_bar().with_message("working"));
        }
        false
    }

    fn progress(&self, task: &str, done: usize, total: usize) {
        if self.shows_progress
            && let Ok(mut streams) = self.streams.try_lock()
            && streams.last_shown.elapsed() > PATIENCE
        {
            let bar = streams.bar.get_or_insert_with(new_bar);
            if bar.message() != task {
                bar.set_message(task.to_owned());
            }
            if bar.length() != Some(total as u64) {
                bar.set_length(total as u64);
            }
            bar.set_position(done as u64);
        }
    }
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{wide_bar}] {pos}/{len} {elapsed}");
    let bar = ProgressBar::no_length()
        .with_style(style.expect("the template is valid").progress_chars("=> "));
    bar.enable_steady_tick(PATIENCE);
    bar
}
