//! Scarf's recursion over the position. `docs/uncertain.md` gives it, and why its window loses nothing.
//!
//! Costs are written out within a window of positions. Outside it, a line stands in that is never above the true cost,
//! so the value is always a lower bound. The window is widened until the best policy makes no use of those lines.

mod buying;
mod window;

pub use buying::Buying;
use buying::{Beyond, SLACK};
use window::Side;
pub use window::Window;

use crate::horizon::Horizon;
use crate::market::Market;
use crate::pmf::Loss;
use crate::policy::{Table, Tables};
use crate::refusal::{Refusal, Watch};

/// A rule is kept only for positions that leave the window with at most this chance.
const KEPT_ESCAPE: f64 = 1e-3;

/// The best policy.
pub struct Optimum {
    /// For each period in which an order can be placed.
    pub tables: Tables,
    /// Its expected cost, without that of the firm lines.
    pub value: f64,
}

pub fn solve(horizon: &Horizon, mut window: Window, watch: &Watch) -> Result<Optimum, Refusal> {
    loop {
        match solve_within(horizon, window, watch) {
            Ok(optimum) => return Ok(optimum),
            Err(Halt::Widen(side)) => window = window.widened(side, horizon),
            Err(Halt::Refused(refusal)) => return Err(refusal),
        }
    }
}

enum Halt {
    Widen(Side),
    Refused(Refusal),
}

impl From<Refusal> for Halt {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

/// The least expected cost from some period on, by position.
struct CostToGo {
    lowest: i64,
    values: Vec<f64>,
    /// At no position x is the cost below `intercept` − `unit_worth` × x.
    intercept: f64,
    unit_worth: f64,
    /// From the highest position on, it rises by at least this for each unit.
    slope_above: f64,
    /// From the lowest position up to the last at which it is not 0, the chance of falling below the window later.
    escape: Vec<f64>,
    /// After the last order nothing more is paid, within the window or outside it.
    is_final: bool,
}

impl CostToGo {
    fn after_last_order(lowest: i64) -> Self {
        let (values, escape) = (vec![0.0], Vec::new());
        Self { lowest, values, intercept: 0.0, unit_worth: 0.0, slope_above: 0.0, escape, is_final: true }
    }

    fn highest(&self) -> i64 {
        self.lowest + self.values.len() as i64 - 1
    }

    #[inline]
    fn at(&self, position: i64) -> f64 {
        if position < self.lowest {
            return self.intercept - self.unit_worth * position as f64;
        }
        let within = position.min(self.highest());
        self.values[(within - self.lowest) as usize] + self.slope_above * (position - within) as f64
    }

    fn escape_at(&self, position: i64) -> f64 {
        match usize::try_from(position - self.lowest) {
            Ok(index) => self.escape.get(index).copied().unwrap_or(0.0),
            Err(_) => f64::from(!self.is_final),
        }
    }
}

fn solve_within(horizon: &Horizon, window: Window, watch: &Watch) -> Result<Optimum, Halt> {
    let outline = &horizon.outline;
    let highest = window.highest(horizon, Market::new(outline, 0).offers().count())?;
    let (mut later, mut tables) = (CostToGo::after_last_order(window.lowest()), Tables::default());
    for period in (0..outline.order_periods()).rev() {
        watch.check()?;
        let step = Step { horizon, period, later: &later, lowest: window.lowest(), highest: highest[period] };
        let table;
        (later, table) = step.take(watch)?;
        // Each rule must hold for an empty shelf, whether or not that can occur.
        let starts = [0, if period == 0 { horizon.inflow(0) } else { 0 }];
        if starts.iter().any(|&position| later.escape_at(position) > 10.0 * outline.precision.tail) {
            return Err(Halt::Widen(Side::Below));
        }
        tables.push(table)?;
    }
    let early_costs = horizon
        .before_first_arrival()
        .map(|(early, stock)| early.rates.expected_cost(&Loss::of(&early.exposure), stock));
    Ok(Optimum { tables: tables.reversed(), value: later.at(horizon.inflow(0)) + early_costs.sum::<f64>() })
}

/// One period of the recursion.
struct Step<'a> {
    horizon: &'a Horizon<'a>,
    period: usize,
    later: &'a CostToGo,
    lowest: i64,
    highest: i64,
}

impl Step<'_> {
    fn take(&self, watch: &Watch) -> Result<(CostToGo, Table), Halt> {
        let (outline, rates) = (&self.horizon.outline, self.horizon.served_from(self.period).rates);
        let market = Market::new(outline, self.period);
        let (costs, beyond) = self.level_costs();
        let mut unit_worth = market.lowest_price();
        if !outline.loses_sales {
            unit_worth = unit_worth.min(rates.shortage + self.later.unit_worth);
        }
        if unit_worth + beyond.slope < -SLACK * costs[costs.len() - 1].abs() - beyond.noise {
            return Err(Halt::Widen(Side::Above));
        }
        let intercept = if outline.loses_sales { 0.0 } else { self.intercept(&costs, unit_worth) };
        let buying = Buying::new(&market, costs, Some(beyond), watch)?;
        if buying.may_miss_an_order {
            return Err(Halt::Widen(Side::Above));
        }
        let (mut table, escape) = (Table::of(&buying, self.lowest), self.escape(&buying.levels));
        table.drop_below(
            self.lowest + escape.iter().rposition(|&chance| chance > KEPT_ESCAPE).map_or(0, |at| at as i64 + 1),
        );
        let (lowest, values, slope_above) = (self.lowest, buying.costs, beyond.slope);
        Ok((CostToGo { lowest, values, intercept, unit_worth, slope_above, escape, is_final: false }, table))
    }

    /// For each level from the lowest to `last`, the mean of a function of the next period's position.
    fn expectation(&self, last: i64, function: impl Fn(i64) -> f64) -> Vec<f64> {
        let (outline, demand) = (&self.horizon.outline, &self.horizon.periods[self.period].demand);
        let (inflow, least) = (self.horizon.inflow(self.period + 1), if outline.loses_sales { 0 } else { i64::MIN });
        let closing = self.lowest - demand.last()..last - demand.first() + 1;
        let values: Vec<f64> = closing.map(|stock| function(stock.max(least) + inflow)).collect();
        outline.precision.convolve(&values, demand.chances())
    }

    /// The expected cost of each level of the window, from the arrival of its order on, and a bound for all above.
    fn level_costs(&self) -> (Vec<f64>, Beyond) {
        let (served, demand) = (self.horizon.served_from(self.period), &self.horizon.periods[self.period].demand);
        let next_highest = (self.later.highest() - self.horizon.inflow(self.period + 1)).max(0);
        let linear_from = self.highest.max(next_highest + demand.last());
        let (mut costs, loss) = (self.expectation(linear_from, |next| self.later.at(next)), Loss::of(&served.exposure));
        let largest = costs.iter().map(|cost| cost.abs()).fold(0.0, f64::max);
        for (level, cost) in (self.lowest..).zip(&mut costs) {
            *cost += served.rates.expected_cost(&loss, level);
        }
        let top = (self.highest - self.lowest) as usize;
        let chords = (1..).zip(&costs[top + 1..]).map(|(distance, cost)| (cost - costs[top]) / f64::from(distance));
        let slope = chords.fold(served.rates.holding + self.later.slope_above, f64::min);
        costs.truncate(top + 1);
        let noise = 10.0 * self.horizon.outline.precision.noise(demand.chances().len()) * largest;
        (costs, Beyond { slope, noise })
    }

    /// The least cost of any level, if every unit of it is bought at `unit_worth` and without terms.
    fn intercept(&self, costs: &[f64], unit_worth: f64) -> f64 {
        let (served, below) = (self.horizon.served_from(self.period), (self.lowest - 1) as f64);
        let next =
            below - self.horizon.periods[self.period].demand.mean() + self.horizon.inflow(self.period + 1) as f64;
        // Further down, this bound rises by at least `unit_worth` for each unit.
        let cost_below = served.rates.shortage * (served.exposure.mean() - below) + self.later.intercept
            - self.later.unit_worth * next;
        let within = (self.lowest..).zip(costs).map(|(level, cost)| cost + unit_worth * level as f64);
        within.fold(cost_below + unit_worth * below, f64::min)
    }

    /// The chances of falling below the window, given the level that each position orders up to.
    fn escape(&self, levels: &[u32]) -> Vec<f64> {
        let (outline, demand) = (&self.horizon.outline, &self.horizon.periods[self.period].demand);
        let at_risk = (self.later.escape.len() + demand.last() as usize).min(levels.len());
        if outline.loses_sales || self.later.is_final || levels.iter().all(|&level| level as usize >= at_risk) {
            return Vec::new();
        }
        let by_level = self.expectation(self.lowest + at_risk as i64 - 1, |next| self.later.escape_at(next));
        let floor = (0.1 * outline.precision.tail).max(outline.precision.noise(demand.chances().len()));
        let of_level = |&level: &u32| by_level.get(level as usize).copied().filter(|&chance| chance > floor);
        let mut escape: Vec<f64> = levels.iter().map(|level| of_level(level).unwrap_or(0.0)).collect();
        escape.truncate(escape.iter().rposition(|&chance| chance > 0.0).map_or(0, |last| last + 1));
        escape
    }
}
