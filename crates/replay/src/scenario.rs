//! The replayed periods as they happened, and what any policy's orders would have cost in them.

use lotsize_core::{End, Instance, Item, ItemSpec, Order, Plan, Quote, Term, UsualLot, ViolationKind, check, reaches};
use lotsize_forecast::MIN_HISTORY;

use crate::terms::Window;
use crate::{Point, Policy, PolicyResult, ReplayError};

/// The opening stock is the mean demand of this many known periods, for the lead time and a few periods more.
pub(crate) const OPENING_WINDOW: usize = 13;
pub(crate) const OPENING_COVER: usize = 2;

pub(crate) struct Scenario<'a> {
    /// As the user gave it.
    pub given: &'a Instance,
    pub from: usize,
    /// The replayed periods with their demand, in which every shortage has a price.
    pub actual: Instance,
    /// For each item, the quote from which it is usually bought, as far as the periods before the replay show.
    pub sources: Vec<Option<Source>>,
    lowest_prices: Vec<f64>,
}

/// An item's usual quote, and the economic lot and order cycle in periods.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source {
    pub supplier: usize,
    pub packaging: usize,
    pub lead_time: usize,
    pub lot_periods: f64,
    pub order_cycle: f64,
}

impl<'a> Scenario<'a> {
    pub fn new(given: &'a Instance, from: Option<usize>) -> Result<Self, ReplayError> {
        let length = given.items().iter().map(|item| history(item).len()).max().unwrap_or(0);
        let first = given.items().iter().filter_map(|item| {
            let mut known = (length - history(item).len()..).zip(history(item)).filter(|(_, units)| units.is_some());
            Some(known.nth(MIN_HISTORY - 1)?.0 + 1).filter(|_| known.next().is_some())
        });
        let first = first.min().ok_or(ReplayError::NoHistory)?;
        let last_year = given.season().filter(|&season| season > 1).unwrap_or(length);
        let from = from.unwrap_or(first.max(length - last_year.min(length / 2)));
        if !(first..length).contains(&from) {
            return Err(ReplayError::From { given: from, first, last: length - 1 });
        }

        let periods = length - from;
        let rates: Vec<f64> = given.items().iter().map(|item| recent_mean(before(item, periods))).collect();
        let sources = sources(given, &rates)?;
        let lowest_prices: Vec<f64> = (0..rates.len()).map(|item| lowest_price(given, item)).collect();
        let window = Window { instance: given, periods_back: periods, periods };
        let items = given.items().iter().enumerate().map(|(index, item)| {
            let mut demand: Vec<f64> = history(item).iter().rev().take(periods).map(|it| it.unwrap_or(0.0)).collect();
            demand.resize(periods, 0.0);
            demand.reverse();
            let opening = rates[index] * (sources[index].map_or(0, |source| source.lead_time) + OPENING_COVER) as f64;
            let opening = if is_whole(before(item, periods)) { opening.round() } else { opening };
            let spec = window.with_costs(ItemSpec::new(item.name(), demand).initial_inventory(opening), item);
            if has_shortage_cost(item) { spec } else { spec.lost_sale_cost(lowest_prices[index]) }
        });
        let actual = window.builder(items).end(End::Open).build()?;
        Ok(Self { given, from, actual, sources, lowest_prices })
    }

    pub fn periods(&self) -> usize {
        self.actual.periods()
    }

    /// An item's history up to the start of a replayed period.
    pub fn past(&self, item: usize, period: usize) -> &'a [Option<f64>] {
        before(&self.given.items()[item], self.periods() - period)
    }

    pub fn total_demand(&self) -> f64 {
        self.actual.items().iter().flat_map(Item::demand).sum()
    }

    /// Whether the cheapest setting of a rule would not be the one that the user wants.
    pub fn aims_at_service(&self) -> bool {
        let aims = |item: &Item| item.service_level().is_some() || !has_shortage_cost(item);
        self.given.items().iter().filter(|item| item.history().is_some()).any(aims)
    }

    /// Has the checker play and price the orders. Demand that falls short of a forecast can overfill the storage, so that
    /// is counted and not refused.
    pub fn price(&self, policy: Policy, plan: &Plan) -> Result<PolicyResult, ReplayError> {
        let (assessment, periods) = (check(&self.actual, plan), self.periods());
        let is_by_chance = |kind| matches!(kind, ViolationKind::Storage | ViolationKind::Shortage);
        if let Some(violation) = assessment.violations().iter().find(|it| !is_by_chance(it.kind())) {
            return Err(ReplayError::BrokenTerm(policy, violation.to_string()));
        }
        let lines: Vec<_> = plan.orders().iter().filter(|line| line.quantity() > 0.0).collect();
        let is_open =
            |line: &Order| self.actual.quote_of(line).is_some_and(|it| line.period() + it.lead_time() >= periods);
        let open_lines = lines.iter().filter(|line| is_open(line));
        let on_order: f64 = open_lines.map(|line| line.quantity() * self.lowest_prices[line.item()]).sum();

        let (mut stock_change, mut floor, mut stock, mut stock_value) = (-on_order, 0.0, 0.0, 0.0);
        let (mut demand, mut unserved) = (0.0, 0.0);
        let mut used_space = vec![0.0; periods];
        for (index, (item, price)) in self.actual.items().iter().zip(&self.lowest_prices).enumerate() {
            let (closing, waiting) = (assessment.closing_stock(index), assessment.waiting(index));
            stock_change += price * (item.initial_inventory() - closing[periods - 1] + waiting.last().unwrap_or(&0.0));
            floor += price.min(item.lost_sale_cost().unwrap_or(*price)) * item.demand().iter().sum::<f64>();
            // Before an order can arrive, the service is that of the assumed opening stock.
            let reached = self.sources[index].map_or(0, |source| source.lead_time).min(periods - 1);
            for (period, &units) in item.demand().iter().enumerate().skip(reached) {
                let short = assessment.lost(index).get(period).or(waiting.get(period));
                (demand, unserved) = (demand + units, unserved + short.map_or(0.0, |short| short.min(units)));
            }
            let held = closing.iter().sum::<f64>() / periods as f64;
            (stock, stock_value) = (stock + held, stock_value + held * price);
            used_space.iter_mut().zip(closing).for_each(|(space, units)| *space += item.space() * units);
        }
        let is_over = |&t: &usize| self.actual.storage(t).is_some_and(|most| !reaches(most, used_space[t]));
        let costs = assessment.costs();
        let total = costs.total() + stock_change;
        let point =
            Point { fill_rate: if demand > 0.0 { 1.0 - unserved / demand } else { 1.0 }, avoidable: total - floor };
        Ok(PolicyResult {
            policy,
            setting: String::new(),
            purchase: costs.purchase(),
            ordering: costs.ordering(),
            holding: costs.holding(),
            backlog: costs.backlog(),
            lost_sales: costs.lost_sales(),
            stock_change,
            total,
            avoidable: point.avoidable,
            fill_rate: point.fill_rate,
            mean_stock: stock,
            mean_stock_value: stock_value,
            orders: lines.chunk_by(|a, b| (a.period(), a.supplier()) == (b.period(), b.supplier())).count(),
            lines: lines.len(),
            periods_over_storage: (0..periods).filter(is_over).count(),
            curve: vec![point],
        })
    }
}

pub(crate) fn history(item: &Item) -> &[Option<f64>] {
    item.history().unwrap_or_default()
}

pub(crate) fn has_shortage_cost(item: &Item) -> bool {
    item.lost_sale_cost().is_some() || item.uses(Term::BacklogCost)
}

pub(crate) fn is_whole(history: &[Option<f64>]) -> bool {
    history.iter().flatten().all(|units| units.fract() == 0.0)
}

/// The history without its last periods.
fn before(item: &Item, periods: usize) -> &[Option<f64>] {
    &history(item)[..history(item).len().saturating_sub(periods)]
}

fn recent_mean(history: &[Option<f64>]) -> f64 {
    let recent = || history.iter().rev().flatten().take(OPENING_WINDOW);
    recent().sum::<f64>() / recent().count().max(1) as f64
}

/// In any period and for any quantity; 0 if the item has no price.
fn lowest_price(instance: &Instance, item: usize) -> f64 {
    let in_period = |quote: &Quote, period| {
        let price = instance.order_cost(quote.supplier(), period).and(quote.price(period))?;
        Some(quote.price_breaks().iter().filter_map(|next| next.price(period)).fold(price, f64::min))
    };
    let of_quote = |quote| (0..instance.periods()).filter_map(move |period| in_period(quote, period));
    instance.quotes_for(item).iter().flat_map(of_quote).reduce(f64::min).unwrap_or(0.0)
}

/// An item that has not sold yet gets the source that would suit one unit in the opening window.
fn sources(given: &Instance, rates: &[f64]) -> Result<Vec<Option<Source>>, ReplayError> {
    let window = Window { instance: given, periods_back: 0, periods: given.periods() };
    let steady = given.items().iter().zip(rates).map(|(item, &rate)| {
        let rate = if rate > 0.0 { rate } else { 1.0 / OPENING_WINDOW as f64 };
        window.with_costs(ItemSpec::new(item.name(), rate), item)
    });
    let source = |lot: UsualLot| Source {
        supplier: lot.supplier(),
        packaging: lot.packaging(),
        lead_time: lot.lead_time(),
        lot_periods: lot.periods(),
        order_cycle: lot.order_cycle(),
    };
    Ok(window.builder(steady).build()?.usual_lots().into_iter().map(|lot| lot.map(source)).collect())
}
