//! A problem made ready for the DP: simpler offers, tighter levels, and everything counted in whole steps.

use std::ops::Range;

use lotsize_core::{Offer, nearest};

use super::closing::CountedClosing;
use super::problem::{Closing, Delivery, StockProblem};
use super::refusal::Refusal;
use super::step::{CommonStep, MOST_STEPS, Step};
use crate::vectors::{greater, lesser};

/// The `most` of an offer that has no end.
pub const ENDLESS: i64 = 2 * MOST_STEPS;

/// The share by which a pack may differ from its whole steps.
const PACK_ERROR: f64 = 1e-12;

/// An offer in steps: from `least` to `most`, in packs.
#[derive(Clone, Copy, Debug)]
pub struct CountedOffer {
    pub fixed: f64,
    pub price: f64,
    pub least: i64,
    pub most: i64,
    pub pack: i64,
    /// If packs could be cut, an earlier offer of the period would bring any of its quantities for this much less.
    /// It is negative if there is no such offer.
    pub excess: f64,
}

impl CountedOffer {
    #[inline(always)]
    pub fn cost(&self, quantity: i64) -> f64 {
        self.fixed + self.price * quantity as f64
    }
}

/// A [`Delivery`], without the offers that have no room.
#[derive(Clone, Debug)]
pub struct CountedDelivery {
    pub arrival: usize,
    pub source: usize,
    pub offers: Range<usize>,
    pub drop_cost: f64,
    /// The least excess and the lowest price of its offers.
    pub excess: f64,
    price: f64,
}

#[derive(Debug, Default)]
pub struct Horizon {
    pub closings: Vec<CountedClosing>,
    /// By arrival, and then the lowest price first, since that line leaves the least for the others to improve.
    pub deliveries: Vec<CountedDelivery>,
    /// Where each period's deliveries start, and where the last one's end.
    first_deliveries: Vec<usize>,
    /// In the places of the problem's offers.
    pub offers: Vec<CountedOffer>,
    /// The holding and drop costs that every plan pays, which the closings and deliveries leave out.
    pub constant_cost: f64,
    /// The closings before they are counted.
    limits: Vec<Closing>,
    /// From this level on, nothing more is needed or worth having.
    need: f64,
    pub step: Step,
    /// The most steps in a pack.
    largest_pack: i64,
    /// The offers of a period that others are compared with.
    rivals: Vec<CountedOffer>,
    /// The most that can arrive in each period.
    supplies: Vec<i64>,
}

/// How an offer's least quantity compares with the need and the storage.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Usual,
    /// Far more than all needs, which ends the plan however large it is. It is counted as less, so that the
    /// step can be fine enough for the needs.
    Oversized,
    NoRoom,
}

impl Horizon {
    /// Returns whether the levels leave room for a plan.
    pub fn prepare(&mut self, problem: &StockProblem) -> Result<bool, Refusal> {
        self.make_limits_rise(problem);
        // A line may be taken just to save its drop cost, at any level.
        let kept = problem.deliveries.iter().filter(|delivery| delivery.drop_cost > 0.0);
        self.need += kept
            .map(|it| problem.offers[it.offers.clone()].iter().map(|offer| offer.least).fold(0.0, greater))
            .sum::<f64>();
        let deliveries = if self.need > 0.0 { &problem.deliveries[..] } else { &[] };
        // Past this level, the last line of a plan could be cut or left out.
        let top =
            self.need + deliveries.iter().map(|delivery| self.largest_least(problem, delivery)).fold(0.0, greater);
        self.step = self.common_step(problem, deliveries, top.max(f64::MIN_POSITIVE.sqrt()));
        let top = self.step.of_most(top, 0.0) + 1;
        self.count_offers(problem, deliveries, top)?;
        if problem.drop_costs > 0.0 {
            let avoidable: f64 = self.deliveries.iter().map(|delivery| delivery.drop_cost).sum();
            self.constant_cost += (problem.drop_costs - avoidable).max(0.0);
        }
        self.order_deliveries(top);
        Ok(self.count_closings(problem, top))
    }

    /// The indices of a period's deliveries.
    pub fn deliveries_in(&self, period: usize) -> Range<usize> {
        self.first_deliveries[period]..self.first_deliveries[period + 1]
    }

    pub fn offers_of(&self, delivery: usize) -> &[CountedOffer] {
        &self.offers[self.deliveries[delivery].offers.clone()]
    }

    /// No plan costs more than this.
    pub fn highest_cost(&self) -> f64 {
        let offers = (0..self.deliveries.len()).flat_map(|delivery| self.offers_of(delivery));
        let top = self.closings.iter().fold(0, |top, closing| top.max(closing.most).max(closing.empty + 1));
        let costs = offers.map(|offer| offer.cost(top).max(0.0)).chain(self.deliveries.iter().map(|it| it.drop_cost));
        costs.chain(self.closings.iter().map(|closing| closing.highest_cost(top))).sum()
    }

    /// A low guess at what it costs to round an order up to the largest pack: its holding, or a little of its price.
    pub fn pack_cost(&self) -> f64 {
        const SHARE_OF_PRICE: f64 = 1.0 / 512.0;
        let holding_cost = self.closings.iter().map(|closing| closing.holding_cost).fold(f64::INFINITY, lesser);
        let price = self.deliveries.iter().map(|delivery| delivery.price).reduce(lesser).unwrap_or(0.0);
        (self.largest_pack - 1) as f64 * holding_cost.max(SHARE_OF_PRICE * price * self.step.size)
    }

    /// A count of an offer, in the problem's own units.
    pub fn quantity(&self, problem: &StockProblem, delivery: usize, offer: usize, count: i64) -> f64 {
        let (delivery, counted, stated) = (&self.deliveries[delivery], &self.offers[offer], &problem.offers[offer]);
        if self.fit(problem, delivery.arrival, stated) == Fit::Oversized {
            return stated.least;
        } else if stated.multiple > 0.0 {
            return (count / counted.pack) as f64 * stated.multiple;
        }
        // The ends were rounded outwards, and the upper one may be that of a later offer.
        let ends_alike = |later: &CountedOffer| later.most == counted.most && later.least < later.most;
        let last = offer + self.offers[offer..delivery.offers.end].iter().rposition(ends_alike).unwrap_or(0);
        (count as f64 * self.step.size).min(problem.offers[last].most).max(stated.least)
    }

    /// Nothing bought is given back, so a lower limit holds from then on, and an upper one until then.
    fn make_limits_rise(&mut self, problem: &StockProblem) {
        self.limits.clone_from(&problem.closings);
        let (mut least, mut most) = (0.0, f64::INFINITY);
        (self.need, self.constant_cost) = (0.0, 0.0);
        for closing in &mut self.limits {
            least = closing.least.max(least);
            self.constant_cost += closing.holding_cost * (least - closing.empty).max(0.0);
            (closing.least, closing.empty) = (least, closing.empty.max(least));
            self.need = self.need.max(closing.empty).max(closing.target);
        }
        for closing in self.limits.iter_mut().rev() {
            most = closing.most.min(most);
            closing.most = most;
        }
    }

    #[inline]
    fn fit(&self, problem: &StockProblem, arrival: usize, offer: &Offer) -> Fit {
        let room = self.limits[arrival].most;
        if offer.least > room + problem.noise {
            Fit::NoRoom
        } else if offer.least > 2.0 * self.need && problem.drop_costs == 0.0 {
            Fit::Oversized
        } else {
            Fit::Usual
        }
    }

    /// The highest level from which an oversized offer fits the storage.
    fn room_before(&self, arrival: usize, offer: &Offer) -> f64 {
        (self.limits[arrival].most - offer.least).max(0.0)
    }

    /// What an oversized offer is counted as: the need, or as much more as makes it fit from just the same levels.
    fn oversized_count(&self, problem: &StockProblem, arrival: usize, offer: &Offer, top: i64) -> i64 {
        let need = self.step.of_need(self.need, problem.noise).ceil() as i64;
        let noise = problem.noise + f64::EPSILON * offer.least;
        match self.step.of_most(self.room_before(arrival, offer), noise) {
            room if room < need => self.step.of_most(self.limits[arrival].most, problem.noise).min(top) - room,
            _ => need.max(1),
        }
    }

    /// The largest least quantity of a line, as it is counted.
    #[inline]
    fn largest_least(&self, problem: &StockProblem, delivery: &Delivery) -> f64 {
        let counted = |offer: &Offer| match self.fit(problem, delivery.arrival, offer) {
            Fit::Usual => offer.least,
            Fit::Oversized => self.need,
            Fit::NoRoom => 0.0,
        };
        problem.offers[delivery.offers.clone()].iter().map(counted).fold(0.0, greater)
    }

    /// Packs alone decide which levels can be reached. A divisible line can stop wherever a limit or a cost changes, and
    /// lost sales stop where the stock is used up.
    fn common_step(&self, problem: &StockProblem, deliveries: &[Delivery], top: f64) -> Step {
        let (mut step, mut is_divisible) = (CommonStep::new(top), problem.lost_sale_cost.is_some());
        for delivery in deliveries {
            let offer = &problem.offers[delivery.offers.start];
            if self.fit(problem, delivery.arrival, offer) == Fit::Usual {
                is_divisible |= offer.multiple == 0.0;
                step.include_typed(offer.multiple);
            }
        }
        if !is_divisible {
            return step.finish();
        }
        let mut of_packs = step;
        let divisible = problem.offers.iter().filter(|offer| offer.multiple == 0.0);
        for end in divisible.flat_map(|offer| [offer.least, offer.most]).filter(|&end| end <= top) {
            step.include_typed(end);
        }
        let levels =
            self.limits.iter().flat_map(|closing| [closing.least, closing.empty, closing.most, closing.target]);
        let offers =
            deliveries.iter().flat_map(|it| problem.offers[it.offers.clone()].iter().map(|offer| (it.arrival, offer)));
        let oversized = offers.filter(|&(arrival, offer)| self.fit(problem, arrival, offer) == Fit::Oversized);
        let levels = levels.chain(oversized.map(|(arrival, offer)| self.room_before(arrival, offer)));
        for level in levels.filter(|&level| level <= top) {
            step.include_sum(level.max(0.0), problem.noise);
            if !step.is_common {
                of_packs.is_common = false;
                return of_packs.finish();
            }
        }
        step.finish()
    }

    fn count_offers(&mut self, problem: &StockProblem, deliveries: &[Delivery], top: i64) -> Result<(), Refusal> {
        self.offers.clear();
        self.offers.reserve(problem.offers.len());
        self.deliveries.clear();
        self.deliveries.reserve(deliveries.len());
        self.largest_pack = 1;
        // From the start of the period `held_from` to the end.
        let (step, mut held_from, mut holding_cost) = (self.step, usize::MAX, 0.0);
        for &Delivery { arrival, source, ref offers, drop_cost } in deliveries {
            let (stated, mut offers) = (&problem.offers[offers.clone()], offers.clone());
            let multiple = stated[0].multiple;
            let (pack, per_pack) = if multiple > 0.0 { (step.of_pack(multiple), 1.0 / multiple) } else { (1, 0.0) };
            let packs = |quantity: f64| (nearest(quantity * per_pack) as i64).saturating_mul(pack);
            for offer in stated {
                let (least, most) = match multiple > 0.0 {
                    true => (packs(offer.least), packs(offer.most)),
                    false => (step.of_least(offer.least).max(1), step.of_most(offer.most, 0.0)),
                };
                let (price, most) = (offer.price * step.size, if most >= top { ENDLESS } else { most });
                let mut counted = CountedOffer { fixed: offer.fixed, price, least, most, pack, excess: -1.0 };
                match self.fit(problem, arrival, offer) {
                    Fit::Usual
                        if multiple > 0.0 && (pack as f64 * step.size - multiple).abs() > PACK_ERROR * multiple =>
                    {
                        return Err(Refusal::Rounding);
                    }
                    Fit::Usual => self.largest_pack = self.largest_pack.max(pack),
                    // Such offers are the last of their line.
                    Fit::NoRoom => offers.end -= 1,
                    Fit::Oversized => {
                        if std::mem::replace(&mut held_from, arrival) != arrival {
                            holding_cost = self.limits[arrival..].iter().map(|closing| closing.holding_cost).sum();
                        }
                        let count = self.oversized_count(problem, arrival, offer, top);
                        let fixed = offer.cost(offer.least) + (offer.least - count as f64 * step.size) * holding_cost;
                        counted = CountedOffer { fixed, price: 0.0, least: count, most: count, pack: 1, ..counted };
                    }
                }
                self.offers.push(counted);
            }
            if !offers.is_empty() {
                merge_price_bands(&mut self.offers[offers.clone()]);
                let price = problem.offers[offers.end - 1].price;
                self.deliveries.push(CountedDelivery { arrival, source, offers, drop_cost, excess: -1.0, price });
            }
        }
        Ok(())
    }

    fn order_deliveries(&mut self, top: i64) {
        let Self { deliveries, offers, rivals, first_deliveries, supplies, .. } = self;
        supplies.clear();
        supplies.resize(self.limits.len(), 0);
        first_deliveries.clear();
        let mut first = 0;
        for period in deliveries.chunk_by_mut(|first, second| first.arrival == second.arrival) {
            first_deliveries.resize(period[0].arrival + 1, first);
            first += period.len();
            period.sort_unstable_by_key(|delivery| delivery.price.to_bits());
            rivals.clear();
            for delivery in period {
                let offers = &mut offers[delivery.offers.clone()];
                if delivery.drop_cost == 0.0 {
                    delivery.excess = compare_with_rivals(offers, rivals);
                }
                let most = offers.iter().fold(0, |most, offer| offer.most.max(most));
                supplies[delivery.arrival] = top.min(supplies[delivery.arrival] + most);
            }
        }
        first_deliveries.resize(self.limits.len() + 1, first);
    }

    /// Tightens the limits by what can have arrived, and what can still arrive. Returns whether they leave any level.
    fn count_closings(&mut self, problem: &StockProblem, top: i64) -> bool {
        self.closings.clear();
        self.closings.extend(self.limits.iter().map(|closing| CountedClosing::new(closing, self.step, problem.noise)));
        let (mut supplied, mut due, mut least_before) = (0, 0, 0);
        for (closing, supply) in self.closings.iter_mut().zip(&self.supplies) {
            supplied += supply;
            if let Some(cost) = problem.lost_sale_cost {
                closing.lose_from(std::mem::replace(&mut least_before, closing.least), cost * self.step.size);
                supplied = supplied.max(closing.least);
            }
            supplied = closing.most.min(supplied).min(top);
            closing.most = supplied;
        }
        let must_be_bought = problem.lost_sale_cost.is_none();
        for (closing, supply) in self.closings.iter_mut().zip(&self.supplies).rev().take_while(|_| must_be_bought) {
            closing.least = closing.least.max(due);
            due = closing.least - supply;
        }
        self.closings.iter().all(|closing| closing.least <= closing.most)
    }
}

/// An offer need not end where a better one takes over, and offers without an end are quicker to add.
fn merge_price_bands(offers: &mut [CountedOffer]) {
    for index in (1..offers.len()).rev() {
        let (next, offer) = (offers[index], &mut offers[index - 1]);
        let takes_over = next.pack == offer.pack && (offer.least..=offer.most + offer.pack).contains(&next.least);
        // Incremental breaks cost the same on both sides, but for rounding.
        let is_better = next.cost(next.least) <= offer.cost(next.least) * (1.0 + 4.0 * f64::EPSILON);
        if takes_over && is_better && next.least < next.most && next.price <= offer.price {
            offer.most = offer.most.max(next.most);
        }
    }
}

/// Sets the excess of a line's offers, and returns the least. Those that have none become rivals, if their line can
/// take on any further quantity.
#[inline]
fn compare_with_rivals(offers: &mut [CountedOffer], rivals: &mut Vec<CountedOffer>) -> f64 {
    let mut least_excess = f64::INFINITY;
    for offer in &mut *offers {
        let cost = offer.cost(offer.least);
        for rival in &*rivals {
            let covers = (rival.least <= offer.least) & (rival.price <= offer.price);
            offer.excess = greater(offer.excess, if covers { cost - rival.cost(offer.least) } else { -1.0 });
        }
        least_excess = lesser(least_excess, offer.excess);
    }
    if least_excess < 0.0 && offers.iter().all(|offer| offer.most == ENDLESS) {
        rivals.extend(offers.iter().filter(|offer| offer.excess < 0.0));
    }
    least_excess
}
