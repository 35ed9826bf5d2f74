//! Shares the writing of a large plan among threads.

use std::{panic, thread};

/// From this many lines on, the speed of writing counts for more than the look or size of a file.
pub(crate) const LARGE_PLAN: usize = 50_000;

/// Does each of a few `jobs` on a thread of its own.
pub(crate) fn in_parallel<Job: Send, Done: Send>(
    jobs: impl IntoIterator<Item = Job>,
    work: impl Fn(Job) -> Done + Sync,
) -> Vec<Done> {
    thread::scope(|scope| {
        let workers: Vec<_> = jobs.into_iter().map(|job| scope.spawn(|| work(job))).collect();
        workers.into_iter().map(|worker| worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause))).collect()
    })
}
