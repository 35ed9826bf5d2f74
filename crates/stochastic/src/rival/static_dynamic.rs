//! Poses the MILP of `lotsize_milp::schedule_cycles`, and turns its schedule into a policy.

use lotsize_core::{Offer, Settings, Statistics};
use lotsize_milp::{CyclePoint, CycleStart, ScheduledOrder, schedule_cycles};

use crate::evaluator::{Evaluation, Failure};
use crate::horizon::{Horizon, Rates};
use crate::market::{Market, WholeOffer};
use crate::pmf::{Loss, Pmf};
use crate::policy::{Table, Tables};
use crate::recursion::Buying;
use crate::refusal::{Refusal, Watch};
use crate::scope::check_positions;
use crate::solver::price;

/// The breakpoints of a cycle's cost, in standard deviations of its demand to either side of its cheapest level.
const BREAKPOINTS: [f64; 8] = [0.0, 0.2, 0.4, 0.7, 1.0, 1.5, 2.2, 3.2];
/// A cycle lasts at most this many economic lots, of the offer for which they are largest, and two more periods.
const LOTS_IN_A_CYCLE: f64 = 2.0;
/// The most periods × periods × chances of a demand.
const MOST_SIZE: f64 = 1e8;

pub fn solve(horizon: &Horizon, watch: &Watch) -> Result<(Evaluation, Statistics), Failure> {
    let periods = horizon.outline.order_periods();
    let widest = horizon.periods.iter().map(|period| period.exposure.chances().len()).max().unwrap_or(1);
    if (periods as f64).powi(2) * widest as f64 > MOST_SIZE {
        return Err(Refusal::TooLarge.into());
    }
    let markets: Vec<Market> = (0..periods).map(|period| Market::new(&horizon.outline, period)).collect();
    let (mut cycle, stock) = (Cycle::new(horizon, 0), horizon.inflow(0));
    let mut opening = vec![cycle.point(stock)];
    while cycle.end() < periods {
        watch.check()?;
        cycle.lengthen();
        opening.push(cycle.point(stock));
    }
    let starts = (0..periods).map(|period| watch.check().map(|()| start(horizon, &markets, period)));
    let starts = starts.collect::<Result<Vec<_>, _>>()?;
    let (schedule, statistics) =
        schedule_cycles(&opening, &starts, watch.settings, watch.started).map_err(Failure::Solver)?;

    // The best schedule at the time limit is priced all the same.
    let (schedule, unlimited, mut tables) = (schedule.ok_or(Refusal::Stopped)?, Settings::default(), Tables::default());
    let watch = Watch::start(&unlimited);
    for (period, market) in markets.iter().enumerate() {
        let order = schedule.iter().find(|order| order.period == period);
        tables.push(order.map_or(Ok(Table::default()), |order| table(horizon, market, order, &watch))?)?;
    }
    Ok((price(horizon, &tables, &watch)?, statistics))
}

/// The periods that one order serves.
struct Cycle<'a> {
    horizon: &'a Horizon<'a>,
    start: usize,
    /// From the order until the close of the last period.
    demand: Pmf,
    /// For each period: its costs, what has flowed in since the order, and the loss function of the demand since.
    periods: Vec<(Rates, i64, Loss)>,
}

impl<'a> Cycle<'a> {
    fn new(horizon: &'a Horizon<'a>, start: usize) -> Self {
        Self { horizon, start, demand: Pmf::certain(0), periods: Vec::new() }
    }

    fn end(&self) -> usize {
        self.start + self.periods.len()
    }

    fn lengthen(&mut self) {
        let served = self.horizon.served_from(self.end());
        let (demand, inflow) = match self.periods.last() {
            None => ((*served.exposure).clone(), 0),
            Some((_, inflow, _)) => {
                (self.demand.plus(&served.demand, self.horizon.outline.precision), inflow + served.arrivals)
            }
        };
        self.periods.push((served.rates, inflow, Loss::of(&demand)));
        self.demand = demand;
    }

    fn cost(&self, level: i64) -> f64 {
        let of_period = |(index, (rates, inflow, loss)): (usize, &(Rates, i64, Loss))| {
            // A sale is lost only once, and the last period's shortage includes all before it.
            let is_counted_later = self.horizon.outline.loses_sales && index + 1 < self.periods.len();
            Rates { shortage: if is_counted_later { 0.0 } else { rates.shortage }, ..*rates }
                .expected_cost(loss, level + inflow)
        };
        self.periods.iter().enumerate().map(of_period).sum()
    }

    /// The expected position at the end, after this level.
    fn left(&self, level: i64) -> f64 {
        let Some((_, inflow, loss)) = self.periods.last() else { return level as f64 };
        let kept = match self.horizon.outline.loses_sales {
            true => loss.at(level + inflow).0,
            false => {
                (level + inflow) as f64
                    - self.horizon.periods[self.start..self.end()]
                        .iter()
                        .map(|period| period.demand.mean())
                        .sum::<f64>()
            }
        };
        kept + self.horizon.inflow(self.end()) as f64
    }

    fn point(&self, level: i64) -> CyclePoint {
        CyclePoint { end: self.end(), level: level as f64, cost: self.cost(level), left: self.left(level) }
    }

    /// By bisection, as the cost is convex.
    fn cheapest_level(&self) -> i64 {
        let highest_target = self.periods.iter().map(|(rates, ..)| rates.target).fold(0.0, f64::max);
        let (mut low, mut high) = (0, self.demand.last() + highest_target as i64);
        while low < high {
            let middle = (low + high) / 2;
            if self.cost(middle + 1) < self.cost(middle) { low = middle + 1 } else { high = middle }
        }
        low
    }
}

/// The cycles that may start in a period, each with the breakpoints of its cost.
fn start(horizon: &Horizon, markets: &[Market], period: usize) -> CycleStart {
    let lines = worthwhile_lines(&markets[period]);
    let Some(mut openings) = longest_cycle(horizon, &markets[period..], period, &lines) else {
        return CycleStart::default();
    };
    let demanded = horizon.periods[..period].iter().map(|past| past.demand.mean()).sum::<f64>() as i64;
    let stocked = ((0..=period).map(|past| horizon.inflow(past)).sum::<i64>() - demanded).max(0);
    let forced = stocked + lines.iter().flatten().map(|offer| offer.least as i64).max().unwrap_or(0);
    // Levels far below the cheapest weaken the relaxation, and only a lack of supply calls for them.
    let may_lack_supply = !markets.iter().all(|market| market.offers().any(WholeOffer::is_unlimited));
    let deepest = if may_lack_supply && !horizon.outline.loses_sales { -demanded } else { 0 };
    let (mut cycle, mut points) = (Cycle::new(horizon, period), Vec::new());
    while cycle.end() < markets.len() && openings > 0.0 {
        cycle.lengthen();
        openings -= f64::from(markets.get(cycle.end()).is_some_and(|market| !market.sellers.is_empty()));
        let (middle, deviation) = (cycle.cheapest_level(), cycle.demand.variance().sqrt());
        let distances = BREAKPOINTS.iter().map(|deviations| (deviations * deviation).round() as i64);
        let mut levels: Vec<i64> = distances.flat_map(|distance| [middle - distance, middle + distance]).collect();
        levels.push(middle.max(forced + (3.0 * deviation) as i64));
        levels.extend([deepest, 0, middle / 2].into_iter().filter(|_| may_lack_supply));
        levels.sort_unstable();
        levels.dedup();
        points.extend(levels.into_iter().filter(|&level| level >= deepest).map(|level| cycle.point(level)));
    }
    CycleStart { points, lines }
}

/// In periods that take orders; `None` if this one does not. Prices that rise later make it longer.
fn longest_cycle(horizon: &Horizon, markets: &[Market], period: usize, lines: &[Vec<Offer>]) -> Option<f64> {
    let (holding, mean) = (horizon.served_from(period).rates.holding, horizon.outline.mean_demand);
    let lot = |offer: &Offer| (2.0 * offer.fixed * mean / holding).sqrt().max(offer.least);
    let largest_lot = lines.iter().flatten().map(lot).reduce(f64::max)?;
    let highest_price = markets.iter().map(Market::lowest_price).filter(|price| price.is_finite()).fold(0.0, f64::max);
    let buying_ahead = ((highest_price - markets[0].lowest_price()) / holding).max(0.0);
    Some(LOTS_IN_A_CYCLE * largest_lot / mean + buying_ahead + 2.0)
}

/// Without the offers that a line with no capacity beats at every quantity.
fn worthwhile_lines(market: &Market) -> Vec<Vec<Offer>> {
    let mut lines: Vec<Vec<WholeOffer>> = Vec::new();
    for seller in &market.sellers {
        let with_order_cost = |offer: &WholeOffer| WholeOffer { fixed: offer.fixed + seller.shared_cost, ..*offer };
        lines.extend(seller.lines.iter().map(|line| line.offers.iter().map(with_order_cost).collect()));
    }
    let unlimited: Vec<WholeOffer> =
        lines.iter().filter(|line| line.iter().any(WholeOffer::is_unlimited)).flatten().copied().collect();
    let is_beaten = |offer: &WholeOffer| {
        let beats = |other: &WholeOffer| {
            other.least <= offer.least
                && other.price <= offer.price
                && other.cost(offer.least) < offer.cost(offer.least)
        };
        unlimited.iter().any(beats)
    };
    let as_offer = |offer: &WholeOffer| {
        let (least, most) = (offer.least as f64, offer.most as f64);
        Offer { fixed: offer.fixed, fixed_goods: 0.0, price: offer.price, least, most, multiple: 0.0 }
    };
    lines.iter().map(|line| line.iter().filter(|offer| !is_beaten(offer)).map(as_offer).collect()).collect()
}

/// Orders up to the scheduled level, from whoever is cheapest for the quantity that this turns out to take. Where the
/// terms favour another quantity, or none, it weighs that against the expected cost of the cycle.
fn table(horizon: &Horizon, market: &Market, order: &ScheduledOrder, watch: &Watch) -> Result<Table, Refusal> {
    let (mut cycle, target) = (Cycle::new(horizon, order.period), order.level.round() as i64);
    (order.period..order.end).for_each(|_| cycle.lengthen());
    let largest_demand = horizon.periods.iter().map(|period| period.demand.last()).max().unwrap_or(0);
    let reach = 2 * (largest_demand + order.quantity as i64);
    let (lowest, highest) = (if horizon.outline.loses_sales { 0 } else { target.min(0) - reach }, target + reach);
    check_positions(&horizon.outline, (highest - lowest) as f64, market.offers().count())?;
    // A unit is worth what makes the scheduled level the best one. Beyond it, none is worth more than it can be bought for.
    let worth = order.price + (cycle.cost(target + 1) - cycle.cost(target - 1)) / 2.0;
    let worth_beyond = worth.min(market.lowest_price());
    let cost =
        |level: i64| cycle.cost(level) - (level - target) as f64 * if level < target { worth } else { worth_beyond };
    let buying = Buying::new(market, (lowest..=highest).map(cost).collect(), None, watch)?;
    Ok(Table::of(&buying, lowest))
}
