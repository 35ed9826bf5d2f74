//! Runs a library until the checker confirms its proof, or nothing is left to try.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lotsize_core::{Instance, Outcome, Plan, Settings, SolveError, Statistics, check, is_decided_by_count};

use crate::attempt::{Attempt, Priced};
use crate::backend::{Backend, Findings};
use crate::formulation::{Blueprint, Unbuilt};
use crate::model::Model;
use crate::scaling::{Money, are_alike};
use crate::top_up::top_up;

/// Each round has a better scale of money, a higher ceiling on costs, tighter tolerances or fewer needs. One is the rule.
const MOST_ROUNDS: usize = 10;
/// How often a search branches by itself, after the last round.
const MOST_BRANCHES: usize = 16;

pub struct Search<'a> {
    blueprint: &'a Blueprint<'a>,
    instance: &'a Instance,
    settings: &'a Settings,
    started: Instant,
    backend: Backend,
    best: Option<Priced>,
    /// What plans are taken to cost until there is one.
    estimate: f64,
    has_high_ceiling: bool,
    drops_small_needs: bool,
    /// The bound of each round. One that a plan undercuts is the library's mistake.
    bounds: Vec<f64>,
    is_infeasible: bool,
    nodes: u64,
    work: f64,
    solve_time: Duration,
}

impl<'a> Search<'a> {
    pub fn new(blueprint: &'a Blueprint<'a>, backend: Backend, settings: &'a Settings, started: Instant) -> Self {
        let instance = blueprint.instance();
        let (best, estimate) = first_plan(blueprint, &|| settings.should_stop(started));
        Self {
            blueprint,
            instance,
            settings,
            started,
            backend: if settings.allows_presolve() { backend } else { backend.careful() },
            best,
            estimate,
            has_high_ceiling: false,
            drops_small_needs: false,
            bounds: Vec::new(),
            is_infeasible: false,
            nodes: 0,
            work: 0.0,
            solve_time: Duration::ZERO,
        }
    }

    pub fn run(mut self) -> Result<Outcome, SolveError> {
        for _ in 0..MOST_ROUNDS {
            let Some((model, money)) = self.build()? else { break };
            let model = Arc::new(model);
            let may_do_better = self.solve_round(&model, money)?
                || model.is_too_wide && !self.is_proved() && !std::mem::replace(&mut self.drops_small_needs, true);
            if !may_do_better || self.should_stop() {
                break;
            }
        }
        Ok(self.outcome())
    }

    pub fn root_bound(self) -> Result<Option<f64>, SolveError> {
        let Some((model, money)) = self.build()?.filter(|(model, _)| !model.is_too_wide) else { return Ok(None) };
        let findings =
            self.backend.run(&Arc::new(model.relaxed()), money, &self.settings_left(), self.started, &|_, _| false)?;
        Ok(findings.bound.filter(|_| findings.is_proved))
    }

    /// The model and the scale of its money, or `None` if time ran out.
    fn build(&self) -> Result<Option<(Model, Money)>, SolveError> {
        let model = match self.blueprint.build(self.cost().unwrap_or(f64::INFINITY), self.drops_small_needs) {
            Ok(model) => model,
            Err(Unbuilt::Stopped) => return Ok(None),
            Err(other) => return Err(other.into_error()),
        };
        let money = Money::new(&model, self.instance.floor(), self.cost().unwrap_or(self.estimate));
        Ok(Some((model, if self.has_high_ceiling { money.with_high_ceiling() } else { money })))
    }

    /// Runs the library once, and says whether another round could do better.
    fn solve_round(&mut self, model: &Arc<Model>, money: Money) -> Result<bool, SolveError> {
        let findings = match self.call_library(model, money) {
            Ok(findings) => findings,
            Err(_) if self.take_more_care() => return Ok(true),
            Err(error) => return if self.best.is_some() { Ok(false) } else { Err(error) },
        };
        let Some(values) = &findings.values else {
            if !findings.is_proved {
                self.bounds.extend(trusted(model, money, findings.bound));
                return Ok(false);
            }
            return Ok(self.doubt_infeasibility(model));
        };
        self.keep_plan(model, money, &findings);
        self.bounds.extend(trusted(model, money, findings.bound));

        if self.is_proved() && findings.is_proved {
            self.refine_small_costs(model, money, values);
            return Ok(false);
        }
        if self.cost().is_some_and(|cost| self.is_close_enough(cost, self.bound())) {
            return Ok(false);
        }
        if self.cost().is_some_and(|cost| !money.suits(cost)) {
            return Ok(true);
        }
        if money.is_ceiling_paid(model, values) && !std::mem::replace(&mut self.has_high_ceiling, true) {
            return Ok(true);
        }
        if model.is_too_wide && self.best.is_some() {
            return Ok(false);
        } else if self.take_more_care() {
            return Ok(true);
        }
        let bound = self.branch(model, money, &findings, &mut (0..MOST_BRANCHES));
        self.is_infeasible = bound == f64::INFINITY && !model.is_too_wide && !is_decided_by_count(self.instance);
        self.bounds.extend(
            trusted(model, money, Some(bound.min(self.cost().unwrap_or(f64::INFINITY))))
                .filter(|bound| bound.is_finite()),
        );
        Ok(false)
    }

    /// Branches on a column that the library took for whole although it is not, and gives the bound that results. A
    /// binary within tolerance of zero can carry goods for which a real plan must place an order.
    fn branch(&mut self, model: &Model, money: Money, findings: &Findings, branches: &mut Range<usize>) -> f64 {
        let bound = findings.bound.unwrap_or(0.0);
        let Some(values) = &findings.values else { return if findings.is_proved { f64::INFINITY } else { bound } };
        let is_open = findings.is_proved && !self.is_proved_by(bound) && !self.should_stop();
        let Some(halves) = model.split_at_fraction(values).filter(|_| is_open && branches.next().is_some()) else {
            return bound;
        };
        let bound_of = |half: Model| {
            let half = Arc::new(half);
            let Ok(found) = self.backend.run(&half, money, &self.settings_left(), self.started, &|_, _| false) else {
                return bound;
            };
            (self.nodes, self.work) = (self.nodes + found.nodes, self.work + found.work);
            self.keep_plan(&half, money, &found);
            self.branch(&half, money, &found, branches).max(bound)
        };
        halves.into_iter().map(bound_of).fold(f64::INFINITY, f64::min)
    }

    fn keep_plan(&mut self, model: &Model, money: Money, findings: &Findings) {
        if let Some(values) = &findings.values {
            let attempt = self.attempt(model, money, values);
            self.best = Priced::cheaper(attempt.plan(findings.cost.unwrap_or(0.0)), self.best.take());
        }
    }

    fn call_library(&mut self, model: &Arc<Model>, money: Money) -> Result<Findings, SolveError> {
        let watch = |found: Option<f64>, bound: Option<f64>| {
            let cost =
                found.filter(|&cost| money.is_below_ceiling(cost)).into_iter().chain(self.cost()).reduce(f64::min);
            let bound = trusted(model, money, bound).map_or(self.bound(), |bound| bound.max(self.bound()));
            self.settings.report(cost, Some(cost.map_or(bound, |cost| bound.min(cost))));
            cost.is_some_and(|cost| self.is_close_enough(cost, bound)) || found.is_some_and(|cost| money.blurs(cost))
        };
        let began = Instant::now();
        let findings = self.backend.run(model, money, &self.settings_left(), self.started, &watch)?;
        self.solve_time += began.elapsed().saturating_sub(findings.load_time.unwrap_or_default());
        (self.nodes, self.work) = (self.nodes + findings.nodes, self.work + findings.work);
        Ok(findings)
    }

    /// A library's "infeasible" stands only if nothing speaks against it, and it holds under the tightest tolerances.
    fn doubt_infeasibility(&mut self, model: &Model) -> bool {
        let is_in_doubt = self.take_more_care();
        let may_be_true = !is_decided_by_count(self.instance);
        self.is_infeasible = !is_in_doubt && may_be_true && !model.is_too_wide;
        is_in_doubt
    }

    fn take_more_care(&mut self) -> bool {
        let careful = self.backend.careful();
        std::mem::replace(&mut self.backend, careful) != careful
    }

    /// Beside a vast cost that must be paid, or a product worth vastly more, the library cannot see small costs. They
    /// do not touch the proof, but a buyer would notice, so they get a run of their own.
    fn refine_small_costs(&mut self, model: &Model, money: Money, values: &[f64]) {
        if !money.hides_a_cost_of(model) || self.should_stop() {
            return;
        }
        let rest = Arc::new(model.clone().with_dear_columns_of(values, 16.0 * money.unit));
        let money = Money::new(&rest, 0.0, rest.objective(values));
        let found = self.backend.run(&rest, money, &self.settings_left(), self.started, &|_, _| false);
        let Ok(Findings { values: Some(values), .. }) = found else { return };
        let attempt = self.attempt(model, money, &values);
        self.best = Priced::cheaper(attempt.plan(f64::INFINITY), self.best.take());
    }

    fn attempt<'b>(&self, model: &'b Model, money: Money, values: &'b [f64]) -> Attempt<'b>
    where
        'a: 'b,
    {
        let must_repeat = self.settings.work_limit().is_some();
        Attempt { instance: self.instance, model, backend: self.backend, money, values, must_repeat }
    }

    fn should_stop(&self) -> bool {
        self.settings.should_stop(self.started) || self.settings.work_limit().is_some_and(|limit| self.work >= limit)
    }

    fn settings_left(&self) -> Settings {
        let work_left = self.settings.work_limit().map(|limit| limit - self.work);
        work_left.into_iter().fold(self.settings.clone(), Settings::with_work_limit)
    }

    fn cost(&self) -> Option<f64> {
        self.best.as_ref().map(|best| best.cost)
    }

    fn bound(&self) -> f64 {
        let cost = self.cost().unwrap_or(f64::INFINITY);
        let standing = self.bounds.iter().copied().filter(|&bound| bound <= cost || are_alike(bound, cost));
        standing.fold(self.instance.floor(), f64::max).min(cost)
    }

    fn is_proved(&self) -> bool {
        self.is_proved_by(self.bound())
    }

    fn is_proved_by(&self, bound: f64) -> bool {
        self.cost()
            .is_some_and(|cost| are_alike(cost, bound.min(cost)) || self.instance.differ_by_rounding(cost, bound))
    }

    fn is_close_enough(&self, cost: f64, bound: f64) -> bool {
        self.settings.gap() > 0.0 && self.settings.is_gap_reached(self.instance, cost, bound)
    }

    fn outcome(self) -> Outcome {
        let (bound, is_proved) = (self.bound(), self.is_proved());
        let outcome = match self.best {
            Some(best) if is_proved => Outcome::optimal(best.plan).with_bound(bound),
            Some(best) => Outcome::feasible(best.plan).with_bound(bound),
            None if self.is_infeasible => Outcome::infeasible(),
            None => Outcome::unknown().with_bound(bound),
        };
        let build_time = self.started.elapsed().saturating_sub(self.solve_time);
        outcome.with_statistics(Statistics::default().with_nodes(self.nodes).with_times(build_time, self.solve_time))
    }
}

/// As much of a library's bound as holds.
fn trusted(model: &Model, money: Money, bound: Option<f64>) -> Option<f64> {
    bound.filter(|_| !model.is_too_wide).map(|bound| money.less_blur(bound))
}

/// A plan of the model if one is easy to find, and about what a plan costs.
pub fn first_plan(blueprint: &Blueprint, should_stop: &dyn Fn() -> bool) -> (Option<Priced>, f64) {
    let instance = blueprint.instance();
    if let Some(start) = blueprint.start().and_then(|plan| Priced::new(instance, plan.clone())) {
        let cost = start.cost;
        return (Some(start), cost);
    }
    let plan = top_up(instance, &Plan::default(), should_stop).unwrap_or_default();
    let assessment = check(instance, &plan);
    let cost = assessment.objective();
    (assessment.is_feasible().then_some(Priced { plan, cost }), cost.max(instance.floor()))
}
