//! Keeps the stages of one call of a request in reach of its clock, the stop flag and the observer.

use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use lotsize_core::{Progress, Settings, SolveError};
use lotsize_planner::Method;

use crate::error::{Error, Result};
use crate::event::{Event, Stage};

const TICK: Duration = Duration::from_millis(50);
/// How long work that has nothing to show may go on after the stop flag, or past its time. It is then given up.
const GRACE: Duration = Duration::from_millis(600);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

type Observer = Arc<dyn Fn(Event) -> ControlFlow<()> + Send + Sync>;

/// The part of a request that bounds and watches its work.
#[derive(Clone, Default)]
pub(crate) struct Controls {
    pub time_limit: Option<Duration>,
    pub gap: f64,
    pub threads: Option<usize>,
    pub stop: Option<Arc<AtomicBool>>,
    pub observer: Option<Observer>,
}

pub(crate) struct Supervisor<'a> {
    controls: &'a Controls,
    deadline: Option<Instant>,
    kept_for_writing: Duration,
    /// What the solvers watch. It is not the caller's flag, since it is also set when the call ends.
    stop: Arc<AtomicBool>,
}

impl<'a> Supervisor<'a> {
    /// Starts the clock.
    pub fn begin(controls: &'a Controls) -> Self {
        Self {
            controls,
            deadline: from_now(controls.time_limit),
            kept_for_writing: Duration::ZERO,
            stop: Arc::default(),
        }
    }

    /// Keeps this long from the searches, though never more than two thirds of what is left.
    pub fn keep_for_writing(&mut self, needed: Duration) {
        self.kept_for_writing = needed.min(self.time_left().unwrap_or_default() / 3 * 2);
    }

    /// What is left of the time limit for searching.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now() + self.kept_for_writing))
    }

    /// Whether the caller has set the stop flag, which is then passed on to the solvers.
    pub fn is_stopped(&self) -> bool {
        let is_set = self.controls.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed));
        self.stop.fetch_or(is_set, Ordering::Relaxed) || is_set
    }

    pub fn is_observed(&self) -> bool {
        self.controls.observer.is_some()
    }

    pub fn tell(&self, event: Event) -> Result<()> {
        let is_cancelled = self.controls.observer.as_ref().is_some_and(|observer| observer(event).is_break());
        if is_cancelled { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Reads files, unless the time limit passes first.
    pub fn read<Read: Send + 'static>(&self, read: impl FnOnce() -> Result<Read> + Send + 'static) -> Result<Read> {
        const CAUSE: &str = "the time limit passed while the files were read; raise --time-limit";
        let read = self.stage(Stage::Reading, self.time_left(), Arc::default(), read)?;
        read.unwrap_or_else(|| Err(Error::OutOfTime(CAUSE.into())))
    }

    /// The result of a `search` that stops when its settings say so, or `None` if it had no plan and would not stop.
    pub fn search<Found: Send + 'static>(
        &self,
        stage: Stage,
        time_limit: Option<Duration>,
        search: impl FnOnce(Settings) -> Found + Send + 'static,
    ) -> Result<Option<Found>> {
        let latest: Arc<Mutex<Option<Progress>>> = Arc::default();
        let noted = Arc::clone(&latest);
        let settings = Settings::default()
            .with_threads(self.controls.threads.unwrap_or_else(|| Method::usual_settings().threads()))
            .with_gap(self.controls.gap)
            .with_stop_flag(Arc::clone(&self.stop))
            .with_observer(move |progress| *noted.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress));
        let settings = time_limit.into_iter().fold(settings, Settings::with_time_limit);
        self.stage(stage, time_limit, latest, move || search(settings))
    }

    /// Lays the outputs out. That is never given up, since a late plan is better than none.
    pub fn draft<RenderedOutputs: Send + 'static>(
        &self,
        draft: impl FnOnce() -> RenderedOutputs + Send + 'static,
    ) -> Result<RenderedOutputs> {
        self.stage(Stage::Writing, None, Arc::default(), draft)?.ok_or(Error::Cancelled)
    }

    /// The result of `work`, or `None` if it was given up. It gets a thread of its own if there is anything to watch.
    fn stage<Done: Send + 'static>(
        &self,
        stage: Stage,
        time_limit: Option<Duration>,
        latest: Arc<Mutex<Option<Progress>>>,
        work: impl FnOnce() -> Done + Send + 'static,
    ) -> Result<Option<Done>> {
        if self.deadline.is_none() && self.controls.stop.is_none() && !self.is_observed() {
            return panic::catch_unwind(AssertUnwindSafe(work)).map(Some).map_err(|_| Error::Panicked(stage.name()));
        }
        self.tell(Event::Began { stage, time_limit })?;
        let is_stopped = || stage.can_stop() && self.is_stopped();
        let mut end = if is_stopped() { Some(Instant::now()) } else { from_now(time_limit) };
        let (sender, receiver) = mpsc::channel();
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(work())));
        worker.map_err(|cause| SolveError::Failed(format!("cannot start a thread: {cause}")))?;
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(done) => return Ok(Some(done)),
                Err(RecvTimeoutError::Disconnected) => return Err(Error::Panicked(stage.name())),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let progress = *latest.lock().unwrap_or_else(PoisonError::into_inner);
            self.tell(Event::Working(progress))?;
            if is_stopped() {
                end = end.into_iter().chain([Instant::now()]).min();
            }
            let has_plan = progress.is_some_and(|progress| progress.cost().is_some());
            if !has_plan && end.is_some_and(|end| end.elapsed() > GRACE) {
                return Ok(None);
            }
        }
    }
}

impl Drop for Supervisor<'_> {
    /// A search that was given up must not go on in the caller's process.
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}

/// A time that no clock can add is no limit.
fn from_now(time: Option<Duration>) -> Option<Instant> {
    Instant::now().checked_add(time?)
}

pub(crate) fn usual_time_limit() -> Option<Duration> {
    Method::usual_settings().time_limit()
}
