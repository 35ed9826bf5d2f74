//! The periods that are assumed to follow an open end. `docs/replanning.md` gives the reasons.
//!
//! Each item's demand goes on at its recent mean. What the plan's stock and late arrivals do not cover is bought just in
//! time, at the long-run average cost of a unit from the best source that can deliver by then. For one product and a
//! steady demand that is the value of closing stock of Fisher, Ramdas and Zheng (2001).

use std::iter::repeat_n;
use std::sync::Arc;

use super::{End, Instance, InstanceError, Item, UsualLot};
use crate::limits::{MAX_VALUE, check_shape};
use crate::rounding::nearest;
use crate::{Ledger, Order, Plan, Sum, Term};

/// Once everything has arrived, an item's usual lot is split into this many periods. A sole product costs little to
/// solve, and gets up to the second number, so that its lot can end in any period.
const PARTS_OF_A_LOT: (usize, usize) = (6, 60);
/// The two periods after those last these shares of a lot.
const LAST_PERIODS: [f64; 2] = [1.0 / 3.0, 2.0 / 3.0];

#[derive(Debug)]
pub(crate) struct Tail {
    pub(super) items: Vec<ItemTail>,
    /// By period; infinite once everything has arrived.
    pub(super) storage: Vec<f64>,
    /// The share of the stated periods in the value of all demand.
    pub(super) stated_share: f64,
}

/// By period after the end. No price is above the one before, so it never pays to buy ahead.
#[derive(Debug)]
pub(super) struct ItemTail {
    /// The safety stock is part of it, so that no plan lives off that.
    pub demand: Vec<f64>,
    pub holding_cost: Vec<f64>,
    pub price: Vec<f64>,
}

/// What a plan leaves to be done after the end.
pub(crate) struct Played {
    pub cost: f64,
    pub overflows: bool,
    /// From a supplier after the last.
    pub purchases: Vec<Order>,
}

impl Instance {
    /// `None` for a closed end.
    pub(crate) fn tail(&self) -> Option<&Tail> {
        (self.end == End::Open).then(|| &**self.tail.get(|| Arc::new(Tail::new(self))))
    }

    /// The periods after the end in which an order or a receipt may arrive, and at least one.
    fn arrival_periods(&self) -> usize {
        let lead_times = self.quotes.iter().map(|quote| quote.lead_time());
        lead_times.chain(self.items.iter().map(|item| item.later_receipts.len())).fold(1, usize::max)
    }

    fn most_parts(&self) -> usize {
        if self.items.len() == 1 { PARTS_OF_A_LOT.1 } else { PARTS_OF_A_LOT.0 }
    }

    pub(super) fn check_tail_size(&self) -> Result<(), InstanceError> {
        if self.end == End::Closed {
            return Ok(());
        }
        let periods = self.periods + self.arrival_periods() + self.most_parts() + LAST_PERIODS.len();
        check_shape(self.suppliers.len(), self.items.len(), periods).map_err(|error| {
            InstanceError::new("with the lead times and receipts after the open end", error.to_string())
        })
    }
}

impl Tail {
    fn new(instance: &Instance) -> Self {
        let (arrival_periods, mut lots) = (instance.arrival_periods(), instance.usual_lots_by_source());
        lots.iter_mut().for_each(|lots| lots.sort_by(|first, second| first.unit_cost().total_cmp(&second.unit_cost())));
        let first_lot = lots[0].first().map_or(0, |lot| lot.periods().ceil() as usize);
        let parts = first_lot.clamp(PARTS_OF_A_LOT.0, instance.most_parts());
        let tail_of =
            |(item, lots): (usize, &Vec<UsualLot>)| ItemTail::new(instance, item, lots, arrival_periods, parts);
        let items: Vec<ItemTail> = lots.iter().enumerate().map(tail_of).collect();

        let (mut stated, mut assumed) = (0.0, 0.0);
        for (item, tail) in instance.items.iter().zip(&items) {
            let price = tail.price[tail.price.len() - 1];
            stated += price * item.demand.profile.total(instance.periods);
            assumed += price * tail.demand.iter().sum::<f64>();
        }
        let stated_share = if stated > 0.0 { stated / (stated + assumed) } else { 1.0 };
        let mut storage = storage(instance, arrival_periods);
        storage.resize(items[0].demand.len(), f64::INFINITY);
        Self { items, storage, stated_share }
    }

    pub fn periods(&self) -> usize {
        self.storage.len()
    }

    /// Goes on from each item's stock at the end of the last period, which is negative if demand waits.
    pub fn play(&self, instance: &Instance, plan: &Plan, left: impl Iterator<Item = f64>) -> Played {
        let mut arrivals = vec![vec![0.0; self.periods()]; self.items.len()];
        late_lines(instance, plan).for_each(|(item, period, quantity)| arrivals[item][period] += quantity);
        let (mut cost, mut used_space, mut purchases) = (Sum::default(), vec![0.0; self.periods()], Vec::new());
        for (index, ((item, tail), left)) in instance.items.iter().zip(&self.items).zip(left).enumerate() {
            let mut ledger = Ledger::new(left);
            for (period, used) in used_space.iter_mut().enumerate() {
                let arriving = arrivals[index][period] + item.later_receipts.get(period).unwrap_or(&0.0);
                let stock = ledger.close_period(arriving, tail.demand[period]);
                if stock < 0.0 {
                    ledger = Ledger::new(0.0);
                    purchases
                        .push(Order::new(instance.periods + period, instance.suppliers.len(), -stock).of_item(index));
                }
                cost.add(if stock < 0.0 { -stock * tail.price[period] } else { stock * tail.holding_cost[period] });
                *used += item.space * stock.max(0.0);
            }
        }
        // The copy that solvers search may pass a limit by the rounding of all demand as well.
        let allowance = || instance.items.iter().map(|item| 4.0 * item.space * item.total_allowance()).sum::<f64>();
        let exceeds = |(&used, &most): (&f64, &f64)| used > most && instance.rounding.exceeds(used - allowance(), most);
        Played { cost: cost.value(), overflows: used_space.iter().zip(&self.storage).any(exceeds), purchases }
    }
}

/// The item, the period after the end and the quantity of each line that arrives then.
fn late_lines(instance: &Instance, plan: &Plan) -> impl Iterator<Item = (usize, usize, f64)> {
    let placed = plan.orders().iter().filter(|line| line.period() < instance.periods && line.quantity() > 0.0);
    placed.filter_map(|line| {
        let arrival = line.period() + instance.quote_of(line)?.lead_time();
        Some((line.item(), arrival.checked_sub(instance.periods)?, line.quantity()))
    })
}

/// The last period's storage goes on. It grows by what arrives in any case, so that it never rules every plan out.
fn storage(instance: &Instance, arrival_periods: usize) -> Vec<f64> {
    let mut storage = vec![f64::INFINITY; arrival_periods];
    if let Some(last) = instance.storage(instance.periods - 1) {
        let mut added = vec![0.0; arrival_periods];
        for item in &instance.items {
            added.iter_mut().zip(&item.later_receipts).for_each(|(space, units)| *space += item.space * units);
        }
        for (item, period, units) in late_lines(instance, instance.firm_orders()) {
            added[period] += instance.items[item].space * units;
        }
        let mut limit = last;
        for (storage, added) in storage.iter_mut().zip(added) {
            limit += added;
            *storage = limit;
        }
    }
    storage
}

impl ItemTail {
    /// From the item's lots by rising unit cost.
    fn new(instance: &Instance, index: usize, lots: &[UsualLot], arrival_periods: usize, parts: usize) -> Self {
        let (item, holding_cost) = (&instance.items[index], instance.items[index].recent_holding_cost());
        let part = lots.first().map_or(1.0, |lot| (lot.periods() / parts as f64).round().max(1.0));
        let last_periods = LAST_PERIODS.map(|share| (share * parts as f64).round() * part);
        let lengths: Vec<f64> =
            repeat_n(1.0, arrival_periods).chain(repeat_n(part, parts)).chain(last_periods).collect();
        // A unit is held from the middle of one period to the middle of the next.
        let between = |period: usize| (lengths[period] + lengths.get(period + 1).unwrap_or(&lengths[period])) / 2.0;

        let first_delivery = instance.first_delivery(index);
        let demand = first_delivery.map_or(vec![0.0; lengths.len()], |(quote, placed)| {
            assumed_demand(item, &lengths, (placed + quote.lead_time()).saturating_sub(instance.periods))
        });
        // An item without recent demand may still have a safety stock, or demand that waits.
        let waiting = item.backlog_cost(instance.periods - 1).unwrap_or(0.0);
        let fallback = first_delivery.and_then(|(quote, placed)| quote.price(placed)).unwrap_or(0.0)
            + waiting * instance.periods as f64;
        let price = |period: usize| {
            unit_cost(item, lots, period)
                .map_or(fallback, rounded)
                .min(item.lost_sale_cost().unwrap_or(MAX_VALUE))
                .min(MAX_VALUE)
        };
        Self {
            demand,
            holding_cost: (0..lengths.len()).map(|period| (holding_cost * between(period)).min(MAX_VALUE)).collect(),
            price: (0..lengths.len()).map(price).collect(),
        }
    }
}

/// The recent mean, in the steps in which the item is counted. Before any order of the plan can arrive, only the demand
/// that stock covers counts, since no plan can change what becomes of the rest.
fn assumed_demand(item: &Item, lengths: &[f64], first_arrival: usize) -> Vec<f64> {
    let (rate, steps_in_a_unit) = (item.recent_rate(), nearest(item.step().recip().min(1e6)));
    let (mut elapsed, mut steps) = (0.0, 0.0);
    let of_period = |length: &f64| {
        elapsed += length;
        let before = std::mem::replace(&mut steps, nearest(rate * elapsed * steps_in_a_unit));
        ((steps - before) / steps_in_a_unit).min(MAX_VALUE)
    };
    let mut demand: Vec<f64> = lengths.iter().map(of_period).collect();

    let mut stock = if first_arrival > 0 { item.unavoidable_stock().last().unwrap_or(0.0) } else { 0.0 };
    for (period, demand) in demand.iter_mut().enumerate().take(first_arrival) {
        stock += item.later_receipts.get(period).unwrap_or(&0.0);
        *demand = demand.min(stock);
        stock -= *demand;
    }
    let last = item.periods - 1;
    if item.safety_stock_cost(last).is_none_or(|cost| cost > item.recent_holding_cost()) {
        demand[first_arrival] += item.term(Term::SafetyStock, last);
    }
    demand
}

/// What a unit costs this many periods after the end, from lots by rising unit cost.
fn unit_cost(item: &Item, lots: &[UsualLot], period: usize) -> Option<f64> {
    let (rate, last) = (item.recent_rate(), item.periods - 1);
    // The dearest source that is needed to keep up with the demand sets the price.
    let marginal = |period: usize| {
        let (mut supplied, mut dearest) = (0.0, None);
        for lot in lots.iter().filter(|lot| lot.lead_time() <= period) {
            if supplied < rate {
                (supplied, dearest) = (supplied + lot.most_rate, Some(lot));
            }
        }
        dearest.map(|lot| if supplied < rate { lots[lots.len() - 1].unit_cost() } else { lot.unit_cost() })
    };
    marginal(period).or_else(|| {
        // Nothing that is ordered after the end can arrive yet. A period without stock costs more than any order for it.
        let soonest = lots.iter().min_by_key(|lot| lot.lead_time())?;
        let first = marginal(soonest.lead_time())?;
        let periods_left = (soonest.lead_time() - period) as f64;
        let ordering = 2.0 * soonest.least_order / rate.max(item.step());
        let holding = 2.0 * item.recent_holding_cost() * (periods_left + 1.0);
        let penalty = item.backlog_cost(last).map_or(first.max(ordering).max(holding), |cost| cost * periods_left);
        Some(item.lost_sale_cost().unwrap_or(first + penalty))
    })
}

/// To five digits.
fn rounded(price: f64) -> f64 {
    format!("{price:.4e}").parse().unwrap_or(price)
}
