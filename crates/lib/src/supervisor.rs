//! Keeps the stages of one call of a request in reach of its clock, the stop flag and the observer.

use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use lotsize_core::{Progress, Settings, SolveError};
use lotsize_planner::Method;
use lotsize_replay::ReplaySettings;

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
    pub work_limit: Option<f64>,
    pub gap: f64,
    pub threads: Option<usize>,
    pub stop: Option<Arc<AtomicBool>>,
    pub observer: Option<Observer>,
}

/// What the work of a stage has last told.
#[derive(Default)]
struct Latest {
    progress: Mutex<Option<Progress>>,
    /// Of a replay: those that are done, and all.
    steps: Mutex<Option<(usize, usize)>>,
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

    pub fn work_limit(&self) -> Option<f64> {
        self.controls.work_limit
    }

    /// The limit of a search that might never end. A work limit takes its place, so that the run can repeat.
    pub fn usual_time_limit(&self) -> Option<Duration> {
        Method::usual_settings().time_limit().filter(|_| self.work_limit().is_none())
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
        self.prepare(Stage::Reading, read)
    }

    /// Reads or forecasts, unless the time limit passes first.
    pub fn prepare<Done: Send + 'static>(
        &self,
        stage: Stage,
        work: impl FnOnce() -> Result<Done> + Send + 'static,
    ) -> Result<Done> {
        let task = if stage == Stage::Reading { "the files were read" } else { "demand was forecast" };
        let done = self.stage(stage, self.time_left(), Arc::default(), work)?;
        done.unwrap_or_else(|| Err(Error::OutOfTime(format!("the time limit passed while {task}; raise --time-limit"))))
    }

    /// The result of a `search` that stops when its settings say so, or `None` if it had no plan and would not stop.
    pub fn search<Found: Send + 'static>(
        &self,
        stage: Stage,
        time_limit: Option<Duration>,
        search: impl FnOnce(Settings) -> Found + Send + 'static,
    ) -> Result<Option<Found>> {
        let latest: Arc<Latest> = Arc::default();
        let noted = Arc::clone(&latest);
        let settings = Settings::default()
            .with_threads(self.threads())
            .with_gap(self.controls.gap)
            .with_stop_flag(Arc::clone(&self.stop))
            .with_observer(move |progress| *lock(&noted.progress) = Some(progress));
        let settings = time_limit.into_iter().fold(settings, Settings::with_time_limit);
        let settings = self.work_limit().into_iter().fold(settings, Settings::with_work_limit);
        self.stage(stage, time_limit, latest, move || search(settings))
    }

    /// The result of a `replay` with these settings and the request's limits. Only the stop flag has it given up.
    pub fn replay<Done: Send + 'static>(
        &self,
        settings: ReplaySettings,
        replay: impl FnOnce(ReplaySettings) -> Done + Send + 'static,
    ) -> Result<Done> {
        let latest: Arc<Latest> = Arc::default();
        let noted = Arc::clone(&latest);
        let settings = settings
            .with_threads(self.threads())
            .with_stop_flag(Arc::clone(&self.stop))
            .with_observer(move |done, steps| *lock(&noted.steps) = Some((done, steps)));
        let settings = if self.controls.gap > 0.0 { settings.with_gap(self.controls.gap) } else { settings };
        let settings = self.time_left().into_iter().fold(settings, ReplaySettings::with_time_limit);
        let settings = self.work_limit().into_iter().fold(settings, ReplaySettings::with_work_limit);
        self.stage(Stage::Replaying, None, latest, move || replay(settings))?.ok_or(Error::Cancelled)
    }

    fn threads(&self) -> usize {
        self.controls.threads.unwrap_or_else(|| Method::usual_settings().threads())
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
        latest: Arc<Latest>,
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
            let progress = *lock(&latest.progress);
            self.tell(Event::Working(progress))?;
            let steps = *lock(&latest.steps);
            steps.into_iter().try_for_each(|(done, steps)| self.tell(Event::Replaying { done, steps }))?;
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

fn lock<Value>(value: &Mutex<Value>) -> MutexGuard<'_, Value> {
    value.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A time that no clock can add is no limit.
fn from_now(time: Option<Duration>) -> Option<Instant> {
    Instant::now().checked_add(time?)
}
