use std::time::{Duration, Instant};

use lotsize_core::{Instance, Outcome, Plan, Settings, check, costs_agree};

/// The best plan and bound of a solve, and its clock.
pub struct Record<'a> {
    instance: &'a Instance,
    settings: &'a Settings,
    started: Instant,
    plan: Option<Plan>,
    cost: f64,
    bound: f64,
}

impl<'a> Record<'a> {
    pub fn new(instance: &'a Instance, settings: &'a Settings) -> Self {
        Self { instance, settings, started: Instant::now(), plan: None, cost: f64::INFINITY, bound: 0.0 }
    }

    /// Keeps the plan if the checker accepts it and finds it cheaper, and says whether it did.
    pub fn offer_plan(&mut self, plan: Plan) -> bool {
        let assessment = check(self.instance, &plan);
        let is_better = assessment.is_feasible() && assessment.costs().total() < self.cost;
        if is_better {
            (self.plan, self.cost) = (Some(plan), assessment.costs().total());
            self.report();
        }
        is_better
    }

    pub fn offer_bound(&mut self, bound: f64) {
        if bound > self.bound {
            self.bound = bound;
            self.report();
        }
    }

    fn report(&self) {
        self.settings.report(self.plan.as_ref().map(|_| self.cost), Some(self.bound.min(self.cost)));
    }

    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    /// Infinite until there is a plan.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    pub fn bound(&self) -> f64 {
        self.bound
    }

    pub fn settings(&self) -> &Settings {
        self.settings
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.settings.time_limit().map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    /// Whether this share of the time limit, if there is one, has passed.
    pub fn has_spent(&self, share: f64) -> bool {
        self.settings.time_limit().is_some_and(|limit| self.started.elapsed() >= limit.mul_f64(share))
    }

    pub fn is_closed(&self) -> bool {
        costs_agree(self.cost, self.bound)
    }

    /// Whether the gap is closed, time is up, or the caller has asked to stop.
    pub fn is_over(&self) -> bool {
        self.is_closed() || self.settings.should_stop(self.started)
    }

    pub fn into_outcome(self) -> Outcome {
        let claim = if self.is_closed() { Outcome::optimal } else { Outcome::feasible };
        self.plan.map_or(Outcome::unknown(), claim).with_bound(self.bound)
    }
}
