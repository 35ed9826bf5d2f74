use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use lotsize_planner::Method;

use crate::ReplayError;

type Observer = Arc<dyn Fn(usize, usize) + Send + Sync>;

/// How a replay runs. By default it takes one thread, and repeats exactly.
#[derive(Clone, Default)]
#[must_use]
pub struct ReplaySettings {
    pub(crate) from: Option<usize>,
    pub(crate) threads: usize,
    pub(crate) work_limit: Option<f64>,
    pub(crate) gap: Option<f64>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) method: Option<Method>,
    pub(crate) stop: Option<Arc<AtomicBool>>,
    pub(crate) observer: Option<Observer>,
}

impl ReplaySettings {
    /// Start with this period, counted from 0 in the longest history. By default the last year or the last half is
    /// replayed, whichever is less.
    pub fn with_from(self, period: usize) -> Self {
        Self { from: Some(period), ..self }
    }

    /// Use up to this many threads.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Give each period's plan this much [work](lotsize_core::Settings::with_work_limit). The default grows with the items.
    pub fn with_work_limit(self, units: f64) -> Self {
        Self { work_limit: Some(units), ..self }
    }

    /// Stop each period's plan at this [gap](lotsize_core::Settings::with_gap).
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap: Some(gap), ..self }
    }

    /// Share this time among all plans of the replay. A run that it cuts short need not repeat.
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit), ..self }
    }

    /// Make each plan with this solver, and not with the one that suits it best.
    pub fn with_method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Fail with [`ReplayError::Stopped`] once this flag is set.
    pub fn with_stop_flag(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// Call this after each step, with the steps done and the steps in all.
    pub fn with_observer(self, observer: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    pub(crate) fn ensure_not_stopped(&self) -> Result<(), ReplayError> {
        let is_stopped = self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed));
        if is_stopped { Err(ReplayError::Stopped) } else { Ok(()) }
    }
}

impl fmt::Debug for ReplaySettings {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("ReplaySettings");
        fields.field("from", &self.from).field("work_limit", &self.work_limit).finish_non_exhaustive()
    }
}
