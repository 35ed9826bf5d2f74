//! The cushion: a safety stock and a cost for each unit below it, which stand for the expected cost of uncertain demand.
//!
//! The safety stock is where the expected cost of an order cycle is least. Its cost is the slope of a secant to that
//! cost, so that the solver weighs an early order, a dearer source or a larger pack against about the true risk.

mod backtest;
mod cycle;
mod lead_time;

pub(crate) use backtest::{Tested, shortfall_factor};
use cycle::Cycle;
pub(crate) use cycle::Goal;
use lead_time::LeadTime;

use crate::demand::Demand;

/// A cushion is taken to be held this much longer for each cycle's demand in a standard deviation, up to a limit.
const LINGERING: f64 = 0.4;
const MOST_LINGERING: f64 = 1.5;

/// How an item is bought and held.
#[derive(Clone, Debug)]
pub(crate) struct Supply {
    /// The opening stock and all that arrives in any case, up to each period before the usual arrival.
    pub available: Vec<f64>,
    /// The first period in which any order can arrive, and that in which one from the usual source can.
    pub first_arrival: usize,
    pub usual_arrival: usize,
    /// The periods that an order must cover before another can follow it.
    pub review_period: usize,
    /// The least that is worth adding to an order.
    pub lot: f64,
    pub holding_cost: f64,
    pub may_wait: bool,
}

/// By period.
#[derive(Clone, Debug)]
pub(crate) struct Cushion {
    /// The demand to plan for.
    pub demand: Vec<f64>,
    pub safety_stock: Vec<f64>,
    pub safety_stock_cost: Vec<f64>,
    pub fill_rate: f64,
    pub shortage_cost: f64,
    /// Whether it pays to order even when nothing is left.
    pub is_stocked: bool,
}

/// The two-piece cost of the last period of a cycle.
#[derive(Clone, Copy, Debug)]
struct Target {
    /// The closing stock to aim for, if the mean demand falls. It may be negative.
    stock: f64,
    /// How far the reorder level lies below the mean demand, if it does.
    unplanned: f64,
    cost: f64,
    /// Of the demand up to then.
    deviation: f64,
    fill_rate: f64,
    shortage_cost: f64,
    is_stocked: bool,
}

impl Target {
    /// `idle_level` is the level if nothing is ordered, where that is known.
    fn new(lead_time: &LeadTime, periods: usize, idle_level: Option<f64>, problem: &Problem, goal: Goal) -> Self {
        let Problem { demand, supply, .. } = *problem;
        let own_demand = lead_time.mean_of(periods);
        let demands = lead_time.demands(periods);
        // When a forecast turns out too high, a cushion of many periods' demand outlasts the cycle that it was bought for.
        let spread = demands[demands.len() - 1].deviation / own_demand.max(supply.lot);
        let lingering = if problem.may_plan_less { (LINGERING * spread).min(MOST_LINGERING) } else { 0.0 };
        let cycle = Cycle {
            demands,
            waiting: supply.may_wait.then(|| lead_time.with_demand_of(0)),
            periods: periods as f64,
            own_demand,
            holding_cost: supply.holding_cost * (1.0 + lingering),
            lot: supply.lot,
            is_whole: demand.is_whole,
        };
        let rule = cycle.rule(goal, lead_time.used);
        let (mean, deviation) = (cycle.last().mean, cycle.last().deviation);
        let unplanned = if problem.may_plan_less { (mean - rule.reorder_level).clamp(0.0, own_demand) } else { 0.0 };

        // The secant runs down to the reorder level, or to the stock that is known to be left without an order.
        let idle_depth = idle_level.map_or(0.0, |idle| rule.best_level - idle);
        let depth = cycle.usual_depth(&rule).max(idle_depth).min(rule.best_level - mean + unplanned);
        let depth = depth.max(if demand.is_whole { 0.5 } else { 1e-6 * supply.lot });
        let risk = |level: f64| cycle.risk(level, rule.shortage_cost);
        let saved = risk(rule.best_level - depth) - risk(rule.best_level + (supply.lot - depth).max(0.0));
        let rate = own_demand / periods as f64;
        let units_below: f64 = (0..periods).map(|earlier| (depth - earlier as f64 * rate).max(0.0)).sum();
        Self {
            stock: rule.best_level - mean,
            unplanned,
            cost: saved.max(0.0) / units_below,
            deviation,
            fill_rate: cycle.fill_rate(rule.reorder_level),
            shortage_cost: rule.shortage_cost,
            is_stocked: supply.may_wait || rule.reorder_level > lead_time.used,
        }
    }
}

/// One item's cushion to size.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub demand: &'a Demand,
    pub supply: &'a Supply,
    /// Whether less than the mean demand may be planned for, which a user's own demand rules out.
    pub may_plan_less: bool,
}

impl Problem<'_> {
    /// `planned` is the demand as the solver will see it, such as in whole units.
    pub fn cushion(&self, mut planned: Vec<f64>, goal: Goal) -> Cushion {
        let Self { demand, supply, .. } = *self;
        let (periods, arrival, review) = (planned.len(), supply.usual_arrival, supply.review_period);
        let lead_time = self.lead_time(arrival);
        let cycle_end = Target::new(&lead_time, review, (review == 1).then(|| self.idle_level(arrival)), self, goal);
        let cost = Goal::Cost(cycle_end.shortage_cost);
        let first = match review {
            1 => cycle_end,
            _ => Target::new(&lead_time, 1, Some(self.idle_level(arrival)), self, cost),
        };
        let (mut safety_stock, mut safety_stock_cost) = (vec![0.0; periods], vec![0.0; periods]);

        // A faster source can step in before the usual one.
        if supply.first_arrival < arrival.min(periods) {
            let idle_level = self.idle_level(supply.first_arrival);
            let urgent = Target::new(&self.lead_time(supply.first_arrival), 1, Some(idle_level), self, cost);
            safety_stock[..arrival.min(periods)].fill(self.rounded(urgent.stock).max(0.0));
            safety_stock_cost[..arrival.min(periods)].fill(urgent.cost);
        }

        // Through the first cycle the target is a level, from which the solver will take the planned demand.
        let (mut level_used, mut mean) = (self.planned_use(&planned), lead_time.used);
        let mut closing = (self.rounded(cycle_end.stock).max(0.0), cycle_end.cost);
        for period in arrival..(arrival + review).min(periods) {
            let share = if review > 1 { (period - arrival) as f64 / (review - 1) as f64 } else { 1.0 };
            let between = |first: f64, last: f64| first + (last - first) * share;
            mean += demand.mean(period);
            let level = self.rounded(mean + between(first.stock, cycle_end.stock));
            let unplanned = between(first.unplanned, cycle_end.unplanned);
            if self.may_plan_less {
                let most = if unplanned > 0.0 { self.rounded(mean - unplanned).min(level) } else { level };
                planned[period] = planned[period].min(most - level_used).max(0.0);
            }
            level_used += planned[period];
            closing = ((level - level_used).max(0.0), between(first.cost, cycle_end.cost));
            (safety_stock[period], safety_stock_cost[period]) = closing;
        }

        let later = (arrival + review).min(periods)..periods;
        let steady = self.steady_target(cycle_end, later.clone(), goal);
        for period in later {
            let stock = steady.stock * self.deviation_up_to(period) / steady.deviation.max(f64::MIN_POSITIVE);
            (safety_stock[period], safety_stock_cost[period]) = (self.rounded(stock).max(0.0), steady.cost);
            if self.may_plan_less && !cycle_end.is_stocked && !steady.is_stocked {
                planned[period] = 0.0;
            }
        }
        // What follows an open end keeps the last period's safety stock.
        if arrival >= periods {
            (safety_stock[periods - 1], safety_stock_cost[periods - 1]) = closing;
        }
        Cushion {
            demand: planned,
            safety_stock,
            safety_stock_cost,
            fill_rate: steady.fill_rate,
            shortage_cost: steady.shortage_cost.max(cycle_end.shortage_cost),
            is_stocked: cycle_end.is_stocked || steady.is_stocked,
        }
    }

    fn lead_time(&self, arrival: usize) -> LeadTime<'_> {
        match self.supply.may_wait {
            true => LeadTime::served(self.demand, 0, arrival),
            false => LeadTime::with_lost_sales(self.demand, &self.supply.available[..arrival]),
        }
    }

    fn idle_level(&self, arrival: usize) -> f64 {
        self.supply.available[arrival]
    }

    /// What the planned demand uses of the stock before the usual arrival.
    fn planned_use(&self, planned: &[f64]) -> f64 {
        let periods = planned.iter().zip(&self.supply.available).take(self.supply.usual_arrival);
        periods.fold(
            0.0,
            |used, (demand, &most)| if self.supply.may_wait { used + demand } else { most.min(used + demand) },
        )
    }

    /// The target of a later cycle: the one whose demand is nearest to the mean of those with any.
    fn steady_target(&self, first: Target, later: std::ops::Range<usize>, goal: Goal) -> Target {
        let deviations: Vec<(usize, f64)> =
            later.map(|period| (period, self.deviation_up_to(period))).filter(|(_, it)| *it > 0.0).collect();
        let usual = deviations.iter().map(|(_, it)| it).sum::<f64>() / deviations.len() as f64;
        let nearest = deviations.iter().min_by(|a, b| (a.1 - usual).abs().total_cmp(&(b.1 - usual).abs()));
        nearest.map_or(first, |&(period, _)| {
            let (arrival, review) = (self.supply.usual_arrival, self.supply.review_period);
            Target::new(
                &LeadTime::served(self.demand, period + 1 - arrival - review, arrival),
                review,
                None,
                self,
                goal,
            )
        })
    }

    /// Of the demand in the lead time and review period that end with this period.
    fn deviation_up_to(&self, period: usize) -> f64 {
        let span = self.supply.usual_arrival + self.supply.review_period;
        self.demand.variance(period + 1 - span, &vec![1.0; span]).sqrt()
    }

    fn rounded(&self, units: f64) -> f64 {
        if self.demand.is_whole { units.round() } else { units }
    }
}
