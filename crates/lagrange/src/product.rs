//! One product, and which method suits its terms.

use std::borrow::Cow;
use std::ops::Range;

use lotsize_core::{Instance, Item, Term};

/// Even where holding is free, this share of the price is taken to be at stake in a period.
const LEAST_TIMING_COST: f64 = 0.002;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Lots cover whole periods, and the tuned DP is exact.
    Uncapacitated,
    /// Lines are small beside the demand and mostly full, so a flow is nearly exact.
    SmallCapacity,
    /// It takes the DP over the stock.
    General,
}

/// A stock to aim for, and the cost of each unit on hand that is missing to it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Target {
    pub units: f64,
    pub cost: f64,
}

pub struct Product<'a> {
    pub item: &'a Item,
    pub quotes: Range<usize>,
    pub kind: Kind,
    pub may_wait: bool,
    pub lost_sale_cost: Option<f64>,
    /// By period, as far as they lie above the stock that no plan avoids. Empty if it has none.
    pub targets: Vec<Target>,
    /// Net of the stock that no plan avoids. It is negative where a receipt serves demand that has waited.
    pub demand: Cow<'a, [f64]>,
    /// The total net demand.
    pub need: f64,
    /// The lowest of all its prices, or 0 if it has none.
    pub lowest_price: f64,
    /// About what it costs to have a unit one period early. It only scales steps.
    pub timing_cost: f64,
}

impl<'a> Product<'a> {
    pub fn new(instance: &'a Instance, index: usize, lowest_prices: &[f64]) -> Self {
        let (item, periods) = (&instance.items()[index], instance.periods());
        let first = instance.quotes().partition_point(|quote| quote.item() < index);
        let quotes = first..first + instance.quotes_for(index).len();
        let prices = lowest_prices[quotes.start * periods..quotes.end * periods].iter().copied();
        let lowest_price = Some(prices.fold(f64::INFINITY, f64::min)).filter(|price| price.is_finite()).unwrap_or(0.0);

        let may_wait = item.uses(Term::BacklogCost);
        let demand =
            if may_wait { item.requirements().map(|(need, _)| need).collect() } else { item.net_demand().into() };
        let need = item.net_demand().iter().sum();
        // The median, since a huge holding cost may stand for "not in this period".
        let mut holding = item.holding_cost().to_vec();
        let timing_cost = *holding.select_nth_unstable_by(periods / 2, f64::total_cmp).1;
        let timing_cost = timing_cost + LEAST_TIMING_COST * lowest_price;
        let target = |(period, (_, stock)): (usize, (f64, f64))| {
            item.target_stock(period).map_or(Target::default(), |(units, cost)| Target { units: units - stock, cost })
        };
        let targets =
            item.requirements().enumerate().take_while(|_| item.uses(Term::SafetyStockCost)).map(target).collect();
        let (kind, lost_sale_cost) = (kind(instance, index, need), item.lost_sale_cost());
        Self { item, quotes, kind, may_wait, lost_sale_cost, targets, demand, need, lowest_price, timing_cost }
    }

    /// What a closing stock passes on to the next period. A negative one is demand that waits, or else was lost.
    pub fn carried(&self, stock: f64) -> f64 {
        if self.lost_sale_cost.is_some() { stock.max(0.0) } else { stock }
    }

    /// What a closing stock costs.
    #[inline]
    pub fn stock_cost(&self, period: usize, stock: f64) -> f64 {
        let lack_cost = || self.lost_sale_cost.or(self.item.backlog_cost(period));
        stock_cost(stock, self.item.holding_cost()[period], lack_cost, self.targets.get(period))
    }
}

/// A lack of stock that has no cost can only be a rounding error.
#[inline]
pub fn stock_cost(stock: f64, holding_cost: f64, lack_cost: impl Fn() -> Option<f64>, target: Option<&Target>) -> f64 {
    let shortfall = target.map_or(0.0, |target| target.cost * (target.units - stock.max(0.0)).max(0.0));
    shortfall + if stock >= 0.0 { stock * holding_cost } else { -stock * lack_cost().unwrap_or(0.0) }
}

fn kind(instance: &Instance, index: usize, need: f64) -> Kind {
    let quotes = instance.quotes_for(index);
    let terms = || instance.items()[index].terms().chain(quotes.iter().flat_map(|quote| quote.terms()));
    if instance.uses(Term::ChangeCost) || terms().any(needs_stock_levels) {
        return Kind::General;
    }
    let (is_sole, periods) = (instance.items().len() == 1, instance.periods());
    let supplies = || {
        let supplies = quotes.iter().flat_map(|quote| (0..periods).map(move |placed| instance.supply(quote, placed)));
        supplies.filter(|&most| most > 0.0)
    };
    let is_limited =
        is_sole && instance.uses(Term::Storage) || instance.has_limits() && supplies().any(|most| most < need);
    if !is_limited {
        Kind::Uncapacitated
    } else if !is_sole
        && terms().all(|term| term != Term::LineCost)
        && supplies().all(|most| most * periods as f64 <= need)
    {
        Kind::SmallCapacity
    } else {
        Kind::General
    }
}

/// Whether a term of an item or a line can make it pay to order while there is stock, or to run out.
fn needs_stock_levels(term: Term) -> bool {
    match term {
        Term::BacklogCost | Term::MinQuantity | Term::Multiple | Term::AllUnitsBreaks | Term::IncrementalBreaks => true,
        Term::LostSaleCost | Term::SafetyStockCost | Term::ChangeCost => true,
        Term::Receipts | Term::SafetyStock | Term::ItemLeadTime | Term::LineCost | Term::Packagings => false,
        // It depends on its size.
        Term::Capacity => false,
        // The products share these, and the bound has multipliers for them.
        Term::Storage | Term::MinOrderValue | Term::FreeFrom | Term::TotalCapacity => false,
    }
}
