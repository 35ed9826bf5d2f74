use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::costs::{avoidable_gap, costs_agree, gap};
use crate::{Instance, Plan};

type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// How a solver may run. The default is one thread, no time limit and no observer.
#[derive(Clone, Default)]
#[must_use]
pub struct Settings {
    time_limit: Option<Duration>,
    work_limit: Option<f64>,
    start: Option<Arc<Plan>>,
    threads: Option<NonZeroUsize>,
    stop: Option<Arc<AtomicBool>>,
    observer: Option<Observer>,
    avoids_presolve: bool,
    gap: f64,
}

/// The best that a running solver knows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    cost: Option<f64>,
    bound: Option<f64>,
}

impl Progress {
    /// The cost of the best plan so far.
    pub fn cost(&self) -> Option<f64> {
        self.cost
    }

    /// No plan costs less than this.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// (cost − bound) / cost, once both are known.
    pub fn gap(&self) -> Option<f64> {
        Some(gap(self.cost?, self.bound?))
    }
}

impl Settings {
    /// Stop after this long, with the best plan found.
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit), ..self }
    }

    /// Stop after this much work, with the best plan found. A unit takes roughly a second. Unless a time limit or the
    /// stop flag ends it first, a run then repeats exactly, on any number of threads.
    pub fn with_work_limit(self, units: f64) -> Self {
        Self { work_limit: Some(units.max(0.0)), ..self }
    }

    /// Start the search from this plan, which need not be valid any more. The exact DPs have no use for one.
    pub fn with_start(self, plan: Plan) -> Self {
        Self { start: (!plan.orders().is_empty()).then(|| plan.into()), ..self }
    }

    /// Stop once the [avoidable gap](crate::Solution::avoidable_gap) is at most this share, such as 0.01.
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap: gap.max(0.0), ..self }
    }

    /// Use up to this many threads, and at least one.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: NonZeroUsize::new(threads), ..self }
    }

    /// Stop, as at a time limit, once this flag is set.
    pub fn with_stop_flag(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// Call this, from any thread, as a long solve improves its plan or bound.
    pub fn with_observer(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// Run HiGHS without its presolve and with tighter tolerances: slower, but a second opinion.
    pub fn without_presolve(self) -> Self {
        Self { avoids_presolve: true, ..self }
    }

    /// Whether HiGHS may presolve.
    pub fn allows_presolve(&self) -> bool {
        !self.avoids_presolve
    }

    /// The time limit, if any.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// The limit on work, if any.
    pub fn work_limit(&self) -> Option<f64> {
        self.work_limit
    }

    /// The plan to start from, if any.
    pub fn start(&self) -> Option<&Plan> {
        self.start.as_deref()
    }

    /// What is left of the time limit of a solve that began at `started`.
    pub fn time_left(&self, started: Instant) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(started.elapsed()))
    }

    /// The avoidable gap at which to stop; 0 asks for a proof.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// For solvers: whether a plan's cost and a bound are as close as was asked for.
    pub fn is_gap_reached(&self, instance: &Instance, cost: f64, bound: f64) -> bool {
        let is_near = || self.gap > 0.0 && cost.is_finite() && avoidable_gap(cost, bound, instance.floor()) <= self.gap;
        costs_agree(cost, bound) || instance.differ_by_rounding(cost, bound) || is_near()
    }

    /// The most threads to use.
    pub fn threads(&self) -> usize {
        self.threads.map_or(1, NonZeroUsize::get)
    }

    /// For solvers: whether a solve that began at `started` is out of time or was told to stop.
    pub fn should_stop(&self, started: Instant) -> bool {
        self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed))
            || self.time_limit.is_some_and(|limit| started.elapsed() >= limit)
    }

    /// For solvers: tells the observer the best cost and bound so far.
    pub fn report(&self, cost: Option<f64>, bound: Option<f64>) {
        if let Some(observer) = &self.observer {
            observer(Progress { cost, bound });
        }
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Settings");
        fields.field("time_limit", &self.time_limit).field("threads", &self.threads()).finish_non_exhaustive()
    }
}
