//! The best plan and bound of a solve, and its clock. Any thread may use it.
//!
//! Under a limit on work the clock counts work in place of time. The search then does one thing at a time, so that
//! every reading of the clock, and with it the whole run, repeats.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use lotsize_core::{Instance, Outcome, Plan, Settings, check, costs_agree};

pub struct Record<'a> {
    instance: &'a Instance,
    settings: &'a Settings,
    started: Instant,
    /// A unit of work counts as a second.
    work_limit: Option<Duration>,
    worked_nanoseconds: AtomicU64,
    best: Mutex<Best>,
    is_settled: AtomicBool,
}

struct Best {
    plan: Option<Plan>,
    cost: f64,
    /// Infinite once it is proved that no plan exists.
    bound: f64,
}

impl<'a> Record<'a> {
    pub fn new(instance: &'a Instance, settings: &'a Settings) -> Self {
        let started = Instant::now();
        let best = Mutex::new(Best { plan: None, cost: f64::INFINITY, bound: instance.floor() });
        let work_limit = settings.work_limit().map(|units| Duration::from_secs_f64(units.min(1e9)));
        Self { instance, settings, started, work_limit, worked_nanoseconds: 0.into(), best, is_settled: false.into() }
    }

    fn best(&self) -> MutexGuard<'_, Best> {
        self.best.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    /// Keeps the plan if the checker accepts it and finds it cheaper.
    pub fn offer_plan(&self, plan: Plan) {
        let assessment = check(self.instance, &plan);
        let mut best = self.best();
        if assessment.is_feasible() && assessment.objective() < best.cost {
            (best.plan, best.cost) = (Some(plan), assessment.objective());
            self.announce(&best);
        }
    }

    pub fn offer_bound(&self, bound: f64) {
        let mut best = self.best();
        if bound > best.bound && bound.is_finite() {
            best.bound = bound;
            self.announce(&best);
        }
    }

    /// Enters a proof that no plan exists. Beside a plan that the checker has accepted, it is no proof.
    pub fn offer_infeasibility(&self) {
        let mut best = self.best();
        if best.plan.is_none() {
            best.bound = f64::INFINITY;
            self.is_settled.store(true, Ordering::Relaxed);
        }
    }

    fn announce(&self, best: &Best) {
        let cost = best.plan.as_ref().map(|_| best.cost);
        if cost.is_some_and(|cost| best.bound > cost || self.settings.is_gap_reached(self.instance, cost, best.bound)) {
            self.is_settled.store(true, Ordering::Relaxed);
        }
        self.settings.report(cost, Some(best.bound.min(best.cost)));
    }

    pub fn plan(&self) -> Option<Plan> {
        self.best().plan.clone()
    }

    /// Infinite until there is a plan.
    pub fn cost(&self) -> f64 {
        self.best().cost
    }

    pub fn bound(&self) -> f64 {
        self.best().bound
    }

    /// In money; infinite until there is a plan.
    pub fn gap(&self) -> f64 {
        self.cost() - self.bound()
    }

    pub fn settings(&self) -> &Settings {
        self.settings
    }

    /// Whether the run is to repeat exactly.
    pub fn counts_work(&self) -> bool {
        self.work_limit.is_some()
    }

    /// The threads that may work on different things at once.
    pub fn independent_threads(&self) -> usize {
        if self.counts_work() { 1 } else { self.settings.threads() }
    }

    /// Counts work that takes about this many seconds.
    pub fn spend(&self, seconds: f64) {
        if self.counts_work() {
            self.worked_nanoseconds.fetch_add((1e9 * seconds) as u64, Ordering::Relaxed);
        }
    }

    pub fn elapsed(&self) -> Duration {
        match self.counts_work() {
            true => Duration::from_nanos(self.worked_nanoseconds.load(Ordering::Relaxed)),
            false => self.started.elapsed(),
        }
    }

    fn limit(&self) -> Option<Duration> {
        self.work_limit.or(self.settings.time_limit())
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.limit().map(|limit| limit.saturating_sub(self.elapsed()))
    }

    /// Whether this share of the limit, if there is one, has passed.
    pub fn has_spent(&self, share: f64) -> bool {
        self.limit().is_some_and(|limit| self.elapsed() >= limit.mul_f64(share))
    }

    /// The settings for another solver that is to use what is left of the limits.
    pub fn settings_for_the_rest(&self) -> Settings {
        let settings =
            self.settings.time_left(self.started).into_iter().fold(self.settings.clone(), Settings::with_time_limit);
        let work_left = self.time_left().filter(|_| self.counts_work());
        work_left.map(|left| left.as_secs_f64()).into_iter().fold(settings, Settings::with_work_limit)
    }

    /// Whether the gap is as small as was asked for, time is up, or the caller has asked to stop. Once true it stays
    /// so, and work that it has cut short can be told by asking again.
    pub fn is_over(&self) -> bool {
        if self.settings.should_stop(self.started) || self.counts_work() && self.has_spent(1.0) {
            self.is_settled.store(true, Ordering::Relaxed);
        }
        self.is_settled.load(Ordering::Relaxed)
    }

    pub fn into_outcome(self) -> Outcome {
        let mut best = self.best();
        let outcome = match best.plan.take() {
            Some(plan) if costs_agree(best.cost, best.bound) => Outcome::optimal(plan),
            Some(plan) => Outcome::feasible(plan),
            None if best.bound.is_infinite() => Outcome::infeasible(),
            None => Outcome::unknown(),
        };
        outcome.with_bound(best.bound)
    }
}
