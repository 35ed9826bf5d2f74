//! The policies that call a solver: ours, and hindsight.

use std::time::Instant;

use lotsize_core::{End, Instance, ItemSpec, Order, Plan, Settings, Solver, Term};
use lotsize_planner::{AllowShortage, Method};

use crate::scenario::{Scenario, has_shortage_cost};
use crate::stock::{Present, Stock, play};
use crate::terms::Window;
use crate::{ReplayError, ReplaySettings};

/// The default work for one plan, for each item and at least.
const WORK_FOR_AN_ITEM: f64 = 0.002;
const LEAST_WORK: f64 = 0.1;
const DEFAULT_GAP: f64 = 0.002;
/// Hindsight's one long plan gets the work and time of this many others.
const HINDSIGHT_PLANS: usize = 10;
/// The steps after our last period: the two rules, and hindsight.
const LATER_STEPS: usize = 3;

pub(crate) struct Planning<'a> {
    scenario: &'a Scenario<'a>,
    settings: &'a ReplaySettings,
    started: Instant,
    steps_done: usize,
    periods_without_plan: usize,
}

impl<'a> Planning<'a> {
    pub fn new(scenario: &'a Scenario<'a>, settings: &'a ReplaySettings) -> Self {
        Self { scenario, settings, started: Instant::now(), steps_done: 0, periods_without_plan: 0 }
    }

    pub fn count_step(&mut self) {
        self.steps_done += 1;
        self.settings.observer.iter().for_each(|tell| tell(self.steps_done, self.scenario.periods() + LATER_STEPS));
    }

    /// In those, the last plan was followed.
    pub fn periods_without_plan(&self) -> usize {
        self.periods_without_plan
    }

    /// Plans in each period, and places that period's orders.
    pub fn period_by_period(&mut self) -> Result<Plan, ReplayError> {
        let mut rest: Option<Plan> = None;
        play(self.scenario, |present| {
            let (certain, _) = lotsize_forecast::forecast(&self.as_seen(&present)?)?;
            let certain = with_waiting_demand(certain, present.stocks)?;
            let settings = self.limits(1, self.scenario.periods() - present.period + HINDSIGHT_PLANS);
            let found = self.solve(&certain, rest.iter().cloned().fold(settings, Settings::with_start))?;
            self.periods_without_plan += usize::from(found.is_none());
            let plan = found.or(rest.take()).unwrap_or_default();

            let (now, later) = plan.orders().split_at(plan.orders().partition_point(|line| line.period() == 0));
            rest = Some(Plan::new(later.iter().map(|line| in_period(line, line.period() - 1)).collect()));
            self.count_step();
            Ok(now.iter().map(|line| in_period(line, present.period)).collect())
        })
    }

    /// Knows that nothing follows the replay, and serves all demand whose loss has no price.
    pub fn with_hindsight(&mut self) -> Result<Plan, ReplayError> {
        let (given, periods) = (self.scenario.given, self.scenario.periods());
        let window = Window { instance: given, periods_back: periods, periods };
        let items =
            given.items().iter().zip(self.scenario.actual.items()).map(|(item, actual)| {
                match has_shortage_cost(item) {
                    true => actual.with_demand(actual.demand().to_vec()),
                    false => window
                        .with_costs(ItemSpec::new(item.name(), actual.demand().to_vec()), item)
                        .initial_inventory(actual.initial_inventory()),
                }
            });
        let known = window.builder(items).end(End::Closed).build()?;
        let plan = self.solve(&known, self.limits(HINDSIGHT_PLANS, HINDSIGHT_PLANS))?;
        self.count_step();
        Ok(plan.unwrap_or_default())
    }

    /// The instance that the user would have given in this period.
    fn as_seen(&self, present: &Present) -> Result<Instance, ReplayError> {
        let (given, periods_back) = (self.scenario.given, self.scenario.periods() - present.period);
        let window = Window { instance: given, periods_back, periods: given.periods() };
        let items = given.items().iter().zip(present.stocks).enumerate().map(|(index, (item, stock))| {
            let mut receipts = vec![0.0; given.periods()];
            for &(arrival, units) in &stock.on_order {
                receipts.resize(receipts.len().max(arrival - present.period + 1), 0.0);
                receipts[arrival - present.period] += units;
            }
            let past = self.scenario.past(index, present.period);
            let mut spec = window.with_costs(ItemSpec::from_history(item.name(), past.to_vec()), item);
            for term in [Term::SafetyStock, Term::SafetyStockCost] {
                spec = spec.term(term, window.series(|period| item.term(term, period)));
            }
            let spec = item.service_level().into_iter().fold(spec, ItemSpec::service_level);
            spec.initial_inventory(stock.on_hand.max(0.0)).receipts(receipts)
        });
        Ok(window.builder(items).end(given.end()).build()?)
    }

    /// For a solve that counts as this many of the plans that are left.
    fn limits(&self, plans: usize, plans_left: usize) -> Settings {
        let usual_work = LEAST_WORK.max(WORK_FOR_AN_ITEM * self.scenario.given.items().len() as f64);
        let settings = Settings::default()
            .with_threads(self.settings.threads)
            .with_gap(self.settings.gap.unwrap_or(DEFAULT_GAP))
            .with_work_limit(plans as f64 * self.settings.work_limit.unwrap_or(usual_work));
        let time_left = self.settings.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()));
        let share = time_left.map(|left| left / plans_left as u32 * plans as u32);
        let settings = share.into_iter().fold(settings, Settings::with_time_limit);
        self.settings.stop.iter().cloned().fold(settings, Settings::with_stop_flag)
    }

    fn solve(&self, instance: &Instance, settings: Settings) -> Result<Option<Plan>, ReplayError> {
        let method = self.settings.method.unwrap_or_else(|| Method::best_for(instance));
        let solution = AllowShortage(method).solve(instance, &settings)?;
        self.settings.ensure_not_stopped()?;
        Ok(solution.plan().cloned())
    }
}

/// An opening stock cannot be negative, so demand that waits joins that of the first period.
fn with_waiting_demand(certain: Instance, stocks: &[Stock]) -> Result<Instance, ReplayError> {
    if stocks.iter().all(|stock| stock.on_hand >= 0.0) {
        return Ok(certain);
    }
    let items = certain.items().iter().zip(stocks).map(|(item, stock)| {
        let mut demand = item.demand().to_vec();
        demand[0] -= stock.on_hand.min(0.0);
        item.with_demand(demand)
    });
    Ok(certain.with_items(items).build()?)
}

fn in_period(line: &Order, period: usize) -> Order {
    Order::new(period, line.supplier(), line.quantity()).of_item(line.item()).in_packaging(line.packaging())
}
