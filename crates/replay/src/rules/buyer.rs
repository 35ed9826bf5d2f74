//! A buyer who follows a simple rule, buys each item from its usual source, and keeps to that source's terms.

use std::convert::Infallible;

use lotsize_core::{Offer, Order, Plan, Quote};

use super::setting::{Lot, Safety, Setting};
use crate::scenario::{Scenario, Source, is_whole};
use crate::stock::{Present, play};

/// An order is raised to its minimum value by this factor on the periods that it covers, at most this many times.
const RAISE: f64 = 1.1;
const MOST_RAISES: usize = 80;

/// By period and item: the moving average of the known periods before it.
pub(crate) struct Averages(Vec<Vec<Average>>);

#[derive(Clone, Copy)]
struct Average {
    mean: f64,
    deviation: f64,
    is_whole: bool,
}

impl Averages {
    pub fn new(scenario: &Scenario, window: usize) -> Self {
        let average = |past: &[Option<f64>]| {
            let recent = || past.iter().rev().flatten().take(window);
            let count = recent().count() as f64;
            let mean = recent().sum::<f64>() / count.max(1.0);
            let variance = recent().map(|units| (units - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0);
            Average { mean, deviation: variance.sqrt(), is_whole: is_whole(&past[past.len().saturating_sub(window)..]) }
        };
        let of_period = |period| (0..scenario.sources.len()).map(|item| average(scenario.past(item, period))).collect();
        Self((0..scenario.periods()).map(of_period).collect())
    }
}

pub(crate) struct Buyer<'a> {
    scenario: &'a Scenario<'a>,
    averages: &'a Averages,
    setting: Setting,
    /// By supplier: the items bought there, and the first period in which its next order is due.
    ranges: Vec<Vec<(usize, Source)>>,
    due: Vec<usize>,
    offers: Vec<Offer>,
}

/// An item that could join an order.
struct Candidate<'a> {
    quote: &'a Quote,
    average: Average,
    /// What is missing to its maximum, and whether it is below its minimum.
    missing: f64,
    is_low: bool,
}

impl<'a> Buyer<'a> {
    pub fn new(scenario: &'a Scenario<'a>, averages: &'a Averages, setting: Setting) -> Self {
        let mut ranges = vec![Vec::new(); scenario.actual.suppliers().len()];
        for (item, source) in scenario.sources.iter().enumerate() {
            source.iter().for_each(|source| ranges[source.supplier].push((item, *source)));
        }
        Self { scenario, averages, setting, due: vec![0; ranges.len()], ranges, offers: Vec::new() }
    }

    pub fn play(mut self) -> Plan {
        let Ok(plan) = play(self.scenario, |present| Ok::<_, Infallible>(self.orders(&present)));
        plan
    }

    fn orders(&mut self, present: &Present) -> Vec<Order> {
        let (period, mut room, mut lines) = (present.period, self.room(present), Vec::new());
        for supplier in 0..self.ranges.len() {
            if period < self.due[supplier] || self.scenario.actual.order_cost(supplier, period).is_none() {
                continue;
            }
            let candidates: Vec<Candidate> =
                self.ranges[supplier].iter().map(|&(item, source)| self.candidate(present, item, source)).collect();
            let order = self.order(supplier, period, &candidates, room);
            if let Some(&(_, source)) =
                self.ranges[supplier].first().filter(|_| self.setting.is_periodic && !order.is_empty())
            {
                self.due[supplier] = period + self.lot_periods(source) as usize;
            }
            room -= order
                .iter()
                .map(|line| line.quantity() * self.scenario.actual.items()[line.item()].space())
                .sum::<f64>();
            lines.extend(order);
        }
        lines
    }

    fn lot_periods(&self, source: Source) -> f64 {
        match self.setting.lot {
            Lot::Periods(periods) => periods,
            Lot::Economic(factor) if self.setting.is_periodic => (factor * source.order_cycle).round().max(1.0),
            Lot::Economic(factor) => (factor * source.lot_periods).max(1.0),
        }
    }

    fn candidate(&self, present: &Present, item: usize, source: Source) -> Candidate<'a> {
        let (average, lot_periods) = (self.averages.0[present.period][item], self.lot_periods(source));
        let review_period = if self.setting.is_periodic { lot_periods } else { 1.0 };
        let exposed = source.lead_time as f64 + review_period;
        let safety_stock = match self.setting.safety {
            Safety::Periods(periods) => periods * average.mean,
            Safety::Deviations(count) => count * average.deviation * exposed.sqrt(),
        };
        let rounded = |units: f64| if average.is_whole { units.round() } else { units };
        let minimum = exposed * average.mean + safety_stock;
        let maximum = minimum + (lot_periods - review_period) * average.mean;
        let position = present.stocks[item].position();
        let quote = &self.scenario.actual.packagings(item, source.supplier)[source.packaging];
        Candidate { quote, average, missing: rounded(maximum) - position, is_low: position < rounded(minimum) }
    }

    /// The space that is left beside what each item should hold once its open orders are in, and the demand that makes
    /// room before a new order has arrived.
    fn room(&self, present: &Present) -> f64 {
        let Some(storage) = self.scenario.actual.storage(present.period) else { return f64::INFINITY };
        let held = self.scenario.actual.items().iter().enumerate().map(|(index, item)| {
            let periods = self.scenario.sources[index].map_or(0, |source| source.lead_time) + 1;
            let rate = self.averages.0[present.period][index].mean;
            item.space() * (present.stocks[index].position() - periods as f64 * rate).max(-rate)
        });
        storage - held.sum::<f64>()
    }

    /// The items below their minimum. If those do not reach the minimum value, the other items join, and then all cover
    /// more periods.
    fn order(&mut self, supplier: usize, period: usize, candidates: &[Candidate], room: f64) -> Vec<Order> {
        let (actual, raises) = (&self.scenario.actual, if self.setting.waits_for_minimum { 0 } else { MOST_RAISES });
        for raise in 0..=raises {
            let more_periods = RAISE.powi(raise as i32 - 1).max(1.0) - 1.0;
            let wanted = |it: &Candidate| {
                if it.is_low || raise > 0 { (it.missing + more_periods * it.average.mean).max(0.0) } else { 0.0 }
            };
            let space = |it: &Candidate| actual.items()[it.quote.item()].space();
            // Under a shared limit every line shrinks alike.
            let mut capacity = actual.suppliers()[supplier].total_capacity(period).unwrap_or(f64::INFINITY);
            let (units, spaces) =
                candidates.iter().fold((0.0, 0.0), |sum, it| (sum.0 + wanted(it), sum.1 + wanted(it) * space(it)));
            let share = (capacity / units).min(room.max(0.0) / spaces).min(1.0);

            let (mut lines, mut goods, mut room) = (Vec::new(), 0.0, room.max(0.0));
            for candidate in candidates.iter().filter(|it| wanted(it) > 0.0) {
                let most = capacity.min(room / space(candidate));
                let Some((quantity, value)) = self.line(candidate, period, share * wanted(candidate), most) else {
                    continue;
                };
                (goods, capacity, room) =
                    (goods + value, capacity - quantity, (room - quantity * space(candidate)).max(0.0));
                lines.push(candidate.quote.order_arriving(period + candidate.quote.lead_time(), quantity));
            }
            if lines.is_empty() || actual.suppliers()[supplier].is_enough(period, goods) {
                return lines;
            }
        }
        Vec::new()
    }

    /// The cheapest quantity that is at least the one wanted, which may be a price break, or else the most that is
    /// allowed. With the value of its goods.
    fn line(&mut self, candidate: &Candidate, period: usize, wanted: f64, most: f64) -> Option<(f64, f64)> {
        let Candidate { quote, average, .. } = *candidate;
        let (wanted, most) = if average.is_whole { (wanted.round(), most.floor()) } else { (wanted, most) };
        self.offers.clear();
        self.scenario.actual.offers(quote, period, &mut self.offers);
        let enough = self.offers.iter().filter_map(|offer| offer.within(wanted, most));
        let cheapest = enough.min_by(|a, b| a.cost(a.least).total_cmp(&b.cost(b.least))).map(|offer| offer.least);
        let quantity = cheapest.or_else(|| Some(self.offers.iter().rev().find_map(|it| it.within(0.0, most))?.most));
        let quantity = quantity.filter(|_| wanted > 0.0)?;
        Some((quantity, quote.goods_cost(period, quantity)?))
    }
}
