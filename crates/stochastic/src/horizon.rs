//! The item of an instance period by period, with the periods that are assumed to follow an open end.
//!
//! The *position* of a period is the stock on hand, less the demand that waits, plus all that arrives until a new order
//! would. Its *level* is the position after ordering.

use std::collections::HashMap;
use std::rc::Rc;

use lotsize_core::{End, Instance, Item, Order, Quote, Term};

use crate::convolution::Precision;
use crate::demand::Demand;
use crate::pmf::{Loss, Pmf};
use crate::refusal::{Refusal, Watch};

/// After an open end come this many lots, within these numbers of periods.
const LOTS_AFTER_END: f64 = 12.0;
const PERIODS_AFTER_END: (f64, f64) = (100.0, 2000.0);

/// What does not depend on the distributions' details, and is cheap to know.
#[derive(Clone, Copy)]
pub struct Outline<'a> {
    pub instance: &'a Instance,
    pub item: &'a Item,
    pub lead_time: usize,
    /// The stated periods and those that are assumed to follow.
    pub periods: usize,
    pub loses_sales: bool,
    pub precision: Precision,
    pub mean_demand: f64,
    /// The economic order quantity, of the supplier for which it is least.
    pub lot: f64,
}

impl<'a> Outline<'a> {
    pub fn new(instance: &'a Instance, lead_time: usize) -> Self {
        let (item, stated) = (&instance.items()[0], instance.periods());
        let average = |series: &[f64]| series.iter().sum::<f64>() / stated as f64;
        let (mean_demand, holding_cost) = (average(item.demand()), average(item.holding_cost()));
        let lot_of = |quote: &Quote| {
            let open = (0..stated).rfind(|&period| instance.supply(quote, period) > 0.0)?;
            let fixed = instance.order_cost(quote.supplier(), open)? + quote.line_cost(open);
            let economic = (2.0 * fixed * mean_demand / holding_cost).sqrt();
            Some(economic.max(quote.min_quantity(open)).max(quote.multiple().unwrap_or(1.0)))
        };
        let lot = instance.quotes().iter().filter_map(lot_of).reduce(f64::min).unwrap_or(1.0);
        let mut periods = stated;
        if instance.end() == End::Open {
            let lots = (LOTS_AFTER_END * lot / mean_demand).clamp(PERIODS_AFTER_END.0, PERIODS_AFTER_END.1);
            periods += lead_time.max(item.later_receipts().len()) + lots as usize;
        }
        let (loses_sales, lot) = (item.lost_sale_cost().is_some(), lot.min(mean_demand * periods as f64));
        let precision = Precision::for_contrast(1.0);
        let outline = Self { instance, item, lead_time, periods, loses_sales, precision, mean_demand, lot };
        Self { precision: Precision::for_contrast(outline.contrast()), ..outline }
    }

    /// The largest cost per unit of closing stock, over the least cost of a unit too many or too few.
    fn contrast(&self) -> f64 {
        let rates = || (0..self.instance.periods()).map(|period| self.rates(period));
        let largest =
            rates().map(|rates| rates.holding.max(rates.shortage).max(rates.below_target)).fold(0.0, f64::max);
        let least = |costs: &mut dyn Iterator<Item = f64>| costs.filter(|&cost| cost > 0.0).reduce(f64::min);
        let of_excess = least(&mut rates().map(|rates| rates.holding))
            .or_else(|| least(&mut self.instance.quotes().iter().filter_map(|quote| quote.price(0))));
        let of_shortage = least(&mut rates().map(|rates| rates.shortage));
        largest / of_excess.unwrap_or(1.0).min(of_shortage.unwrap_or(f64::INFINITY))
    }

    /// The periods in which an order can be placed and still arrive.
    pub fn order_periods(&self) -> usize {
        self.periods.saturating_sub(self.lead_time)
    }

    /// The stated periods' demands repeat in turn: those of the last year, if there is a whole one.
    pub fn demand(&self, period: usize) -> Option<Demand> {
        let stated = self.instance.periods();
        let cycle = self.instance.season().filter(|&season| season <= stated).unwrap_or(stated);
        Demand::of(self.item, if period < stated { period } else { stated - cycle + (period - stated) % cycle })
    }

    /// The stated period whose terms hold for a supplier in `period`. After the end it is the last in which it is open.
    pub fn terms_period(&self, supplier: usize, period: usize) -> Option<usize> {
        let stated = self.instance.periods();
        let is_open = |&period: &usize| self.instance.order_cost(supplier, period).is_some();
        if period < stated { Some(period).filter(is_open) } else { (0..stated).rfind(is_open) }
    }

    pub fn rates(&self, period: usize) -> Rates {
        let (item, stated) = (self.item, period.min(self.instance.periods() - 1));
        // Without this, a backlog that is cheap beside the price would be left to wait through all that follows an open end.
        let settlement = if period > stated && period + 1 == self.periods { self.last_price() } else { 0.0 };
        Rates {
            holding: item.holding_cost()[stated],
            shortage: item.lost_sale_cost().unwrap_or_else(|| item.term(Term::BacklogCost, stated) + settlement),
            target: if period == stated { item.safety_stock(period) } else { item.term(Term::SafetyStock, stated) },
            below_target: item.safety_stock_cost(stated).unwrap_or(0.0),
        }
    }

    /// The lowest price before breaks after the end; 0 if nothing is sold then.
    fn last_price(&self) -> f64 {
        let price = |quote: &Quote| quote.price(self.terms_period(quote.supplier(), self.periods)?);
        self.instance.quotes().iter().filter_map(price).reduce(f64::min).unwrap_or(0.0)
    }

    /// By period of arrival, the receipts and the firm lines. The first includes the opening stock.
    pub fn arrivals(&self) -> Vec<f64> {
        let stated = (0..self.instance.periods()).map(|period| self.item.receipts(period));
        let mut arrivals: Vec<f64> = stated.chain(self.item.later_receipts().iter().copied()).collect();
        arrivals.resize(self.periods, 0.0);
        arrivals[0] += self.item.initial_inventory();
        for line in self.instance.firm_orders().orders() {
            if let Some(arriving) = arrivals.get_mut(line.period() + self.lead_time) {
                *arriving += line.quantity();
            }
        }
        arrivals
    }

    /// The firm lines of one period.
    pub fn firm_lines(&self, period: usize) -> &'a [Order] {
        let lines = self.instance.firm_orders().orders();
        let from_period = &lines[lines.partition_point(|line| line.period() < period)..];
        &from_period[..from_period.partition_point(|line| line.period() == period)]
    }
}

/// What a period's closing stock costs for each unit.
#[derive(Clone, Copy, Debug)]
pub struct Rates {
    pub holding: f64,
    /// Of demand that waits, or that is lost.
    pub shortage: f64,
    /// The safety stock, and the cost of being below it.
    pub target: f64,
    pub below_target: f64,
}

impl Rates {
    /// The expected cost at the close, if `level` must serve a demand with this loss function.
    #[inline]
    pub fn expected_cost(&self, loss: &Loss, level: i64) -> f64 {
        let (left, short) = loss.at(level);
        let below = if self.target > 0.0 { self.below_target * loss.below_target(level, self.target) } else { 0.0 };
        self.holding * left + self.shortage * short + below
    }
}

#[derive(Clone)]
pub struct Period {
    pub demand: Rc<Pmf>,
    /// The demand that falls between the last order that can serve this period and its close.
    pub exposure: Rc<Pmf>,
    pub arrivals: i64,
    pub rates: Rates,
}

#[derive(Clone)]
pub struct Horizon<'a> {
    pub outline: Outline<'a>,
    pub periods: Vec<Period>,
}

impl<'a> Horizon<'a> {
    pub fn new(outline: Outline<'a>, watch: &Watch) -> Result<Self, Refusal> {
        let (mut known, mut demands) = (HashMap::new(), Vec::new());
        for period in 0..outline.periods {
            watch.check()?;
            let demand = outline.demand(period).ok_or(Refusal::Distribution)?;
            demands
                .push(Rc::clone(known.entry(demand.key()).or_insert_with(|| Rc::new(demand.pmf(outline.precision)))));
        }
        Self::with_demands(outline, demands, watch)
    }

    pub fn with_demands(outline: Outline<'a>, demands: Vec<Rc<Pmf>>, watch: &Watch) -> Result<Self, Refusal> {
        let exposures = moving_sums(&demands, outline.lead_time + 1, outline.precision, watch)?;
        let series = demands.into_iter().zip(exposures).zip(outline.arrivals()).enumerate();
        let periods = series.map(|(period, ((demand, exposure), arrivals))| Period {
            demand,
            exposure,
            arrivals: arrivals.round() as i64,
            rates: outline.rates(period),
        });
        Ok(Self { outline, periods: periods.collect() })
    }

    /// The period in which an order placed in `period` arrives.
    pub fn served_from(&self, period: usize) -> &Period {
        &self.periods[period + self.outline.lead_time]
    }

    /// What is added to the position at the start of `period`. For the first, that is the whole position.
    pub fn inflow(&self, period: usize) -> i64 {
        let last = period + self.outline.lead_time;
        let due = self.periods.iter().take(last + 1).skip(if period == 0 { 0 } else { last });
        due.map(|period| period.arrivals).sum()
    }

    /// The periods before any order can arrive, each with all that has arrived by then.
    pub fn before_first_arrival(&self) -> impl Iterator<Item = (&Period, i64)> {
        self.periods.iter().take(self.outline.lead_time).scan(0, |so_far, period| {
            *so_far += period.arrivals;
            Some((period, *so_far))
        })
    }
}

/// For each period, the sum of its demand and those before it, `span` in all.
///
/// Each sum is the end of one block of `span` periods plus the start of the next, so it takes three convolutions.
fn moving_sums(demands: &[Rc<Pmf>], span: usize, precision: Precision, watch: &Watch) -> Result<Vec<Rc<Pmf>>, Refusal> {
    if span == 1 {
        return Ok(demands.to_vec());
    }
    let (mut sums, mut ends) = (Vec::new(), Vec::<Pmf>::new());
    for block in demands.chunks(span) {
        let mut start = Pmf::certain(0);
        for demand in block {
            watch.check()?;
            start = start.plus(demand, precision);
            sums.push(Rc::new(ends.pop().map_or_else(|| start.clone(), |end| end.plus(&start, precision))));
        }
        for demand in block[1..].iter().rev() {
            watch.check()?;
            ends.push(ends.last().unwrap_or(&Pmf::certain(0)).plus(demand, precision));
        }
    }
    Ok(sums)
}
