//! Puts a second thread to work on a long sum while the kernel's thread is still reading it.
//!
//! The settings are guessed from the first terms. The work is used only if the whole input then
//! has the same ones, so a wrong guess costs time and never changes the result.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;

use super::geometry::{self, Manifold};
use super::request::CallOptions;
use crate::engine::HeadStart;
use crate::engine::guard::STACK_BYTES;
use crate::expr::Expr;
use crate::vocabulary::Inventory;

fn has_second_thread() -> bool {
    let allowed = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    allowed.filter(|&count| count > 0).unwrap_or_else(cores) > 1
}

/// Calls `read` with a function to which it gives the terms of the sum, in order, as they come.
pub fn while_reading<T>(
    geometries: &[Manifold],
    options: &CallOptions,
    read: impl FnOnce(&mut dyn FnMut(Vec<Expr>)) -> T,
) -> (T, Option<HeadStart>) {
    let is_read = &AtomicBool::new(false);
    let (sender, receiver) = mpsc::channel::<Vec<Expr>>();
    let work = move || {
        let first = receiver.recv().ok()?;
        let inventory = Inventory::of(&Expr::list(first.clone()));
        let positions = geometry::occurring(geometries, &options.glossary, &inventory);
        let passes = geometry::passes(geometries, &positions, options, &inventory);
        let [settings] = passes.try_into().ok()?;
        let terms = first.into_iter().chain(receiver.into_iter().flatten());
        HeadStart::new(terms.take_while(|_| !is_read.load(Ordering::Relaxed)), settings).ok()
    };
    thread::scope(|scope| {
        let (mut work, mut thread) = (Some(work), None);
        let result = read(&mut |terms| {
            if let Some(work) = work.take().filter(|_| has_second_thread()) {
                thread =
                    thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok();
            }
            // Nobody listens once a term has been met that is not plain.
            let _ = sender.send(terms);
        });
        is_read.store(true, Ordering::Relaxed);
        drop(sender);
        (result, thread.and_then(|thread| thread.join().ok().flatten()))
    })
}
