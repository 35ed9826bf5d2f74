//! Lines that every plan holds exactly.

use super::validation::bad_value;
use super::{End, Instance, InstanceError, Quote};
use crate::limits::MAX_VALUE;
use crate::rounding::{Rounding, reaches};
use crate::violation::tidy;
use crate::{Order, Plan};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct FirmOrders {
    /// One for each line.
    lines: Plan,
    /// The orders that have a firm line above zero, by period and supplier.
    pub orders: Vec<FirmOrder>,
}

/// The firm part of one supplier's order of one period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FirmOrder {
    pub period: usize,
    pub supplier: usize,
    pub goods: f64,
    pub units: f64,
    /// Whether any other line can join it.
    pub can_grow: bool,
    /// It is below its minimum value, and no other lines can make that up.
    pub stays_too_small: bool,
}

impl FirmOrders {
    pub fn new(instance: &Instance, given: &Plan) -> Result<Self, InstanceError> {
        given.orders().iter().try_for_each(|line| check_line(instance, line))?;
        let lines = given.merged();
        let mut quotes_of = vec![Vec::new(); if lines.orders().is_empty() { 0 } else { instance.suppliers.len() }];
        for quote in instance.quotes.iter().take_while(|_| !lines.orders().is_empty()) {
            quotes_of[quote.supplier()].push(quote);
        }
        let placed = lines.by_order().filter(|order| order.iter().any(|line| line.quantity() > 0.0));
        let orders = placed.map(|order| FirmOrder::new(instance, order, &quotes_of[order[0].supplier()])).collect();
        Ok(Self { lines, orders })
    }

    fn order(&self, supplier: usize, period: usize) -> Option<&FirmOrder> {
        let index = self.orders.binary_search_by_key(&(period, supplier), |order| (order.period, order.supplier));
        index.ok().map(|index| &self.orders[index])
    }
}

impl FirmOrder {
    fn new(instance: &Instance, lines: &[Order], quotes: &[&Quote]) -> Self {
        let (period, supplier) = (lines[0].period(), lines[0].supplier());
        let goods: f64 = lines.iter().filter_map(|line| nearest_goods_cost(instance, line)).sum();
        let (seller, units) = (&instance.suppliers[supplier], lines.iter().map(Order::quantity).sum::<f64>());
        let room = seller.total_capacity(period).map_or(f64::INFINITY, |capacity| capacity - units);

        let is_free = |quote: &&&Quote| {
            lines.binary_search_by_key(&(quote.item(), quote.packaging()), |it| (it.item(), it.packaging())).is_err()
        };
        // The most that each other line can be worth, and the highest price, which bounds what fits the room.
        let (mut can_grow, mut most_goods, mut highest_price, mut offers) = (false, 0.0, 0.0_f64, Vec::new());
        for quote in quotes.iter().filter(is_free) {
            offers.clear();
            instance.offers(quote, period, &mut offers);
            let fitting = || offers.iter().filter_map(|offer| offer.within(0.0, room));
            let worth =
                fitting().map(|offer| if offer.price > 0.0 { offer.goods(offer.most) } else { offer.fixed_goods });
            most_goods += worth.fold(0.0, f64::max);
            highest_price = fitting().fold(highest_price, |highest, _| highest.max(offers[0].price));
            can_grow |= fitting().next().is_some();
        }
        let most_goods =
            if room.is_finite() { f64::min(most_goods, room.max(0.0) * highest_price) } else { most_goods };
        let stays_too_small = !seller.is_enough(period, goods + most_goods);
        Self { period, supplier, goods, units, can_grow, stays_too_small }
    }
}

fn check_line(instance: &Instance, line: &Order) -> Result<(), InstanceError> {
    let refused = |cause: String| Err(InstanceError::new("firm orders", cause));
    let Some((seller, item)) = instance.suppliers.get(line.supplier()).zip(instance.items.get(line.item())) else {
        return refused(format!(
            "there is no supplier with index {} or no item with index {}",
            line.supplier(),
            line.item()
        ));
    };
    let (name, item, periods) = (seller.name(), item.described(), instance.periods);
    if line.period() >= periods {
        refused(format!("{item} from {name:?} is ordered in period {}, and there are {periods}", line.period() + 1))
    } else if !(0.0..=MAX_VALUE).contains(&line.quantity()) {
        Err(bad_value(format!("firm orders, {item} from {name:?}"), line.quantity()))
    } else if nearest_goods_cost(instance, line).is_none() {
        refused(format!("{name:?} quotes no price for {item} in any period"))
    } else if nearest(instance, line.period(), |period| instance.order_cost(line.supplier(), period)).is_none() {
        refused(format!("{name:?} takes no orders in any period"))
    } else {
        Ok(())
    }
}

/// The value of a period, or else that of the latest earlier one that has one, or else of the first later one.
fn nearest(instance: &Instance, period: usize, value: impl Fn(usize) -> Option<f64>) -> Option<f64> {
    (0..=period).rev().chain(period + 1..instance.periods).find_map(value)
}

fn nearest_goods_cost(instance: &Instance, line: &Order) -> Option<f64> {
    let quote = instance.quote_of(line)?;
    nearest(instance, line.period(), |period| quote.goods_cost(period, line.quantity()))
}

impl Instance {
    /// The lines that every plan holds exactly, each once.
    #[inline]
    pub fn firm_orders(&self) -> &Plan {
        &self.firm.lines
    }

    /// Whether the quantity of this line is fixed, be it at this one or another.
    #[inline]
    pub fn is_firm(&self, line: &Order) -> bool {
        !self.firm.lines.orders().is_empty() && self.firm.lines.quantity_of(line).is_some()
    }

    /// What the goods of a line cost after breaks, or `None` if it has no price. A firm line in a period without a price
    /// pays the last one before, or else the first one after.
    pub fn goods_cost(&self, line: &Order) -> Option<f64> {
        if self.is_firm(line) {
            return nearest_goods_cost(self, line);
        }
        self.quote_of(line).filter(|_| line.period() < self.periods)?.goods_cost(line.period(), line.quantity())
    }

    /// As [`order_cost`](Self::order_cost). A firm order in a closed period pays that of the last open one before, or
    /// else of the first one after.
    pub fn charged_order_cost(&self, supplier: usize, period: usize) -> Option<f64> {
        match self.firm.order(supplier, period) {
            Some(_) => nearest(self, period, |period| self.order_cost(supplier, period)),
            None => self.order_cost(supplier, period),
        }
    }

    #[inline]
    pub(crate) fn waives_min_order_value(&self, supplier: usize, period: usize) -> bool {
        self.firm.order(supplier, period).is_some_and(|order| order.stays_too_small)
    }

    pub(super) fn faults_of_firm_orders(&self) -> impl Iterator<Item = String> {
        let of_lines = self.firm_orders().orders().iter().filter(|line| line.quantity() > 0.0).filter_map(|line| {
            let (quote, period) = (self.quote_of(line)?, self.describe_period(line.period()));
            let fault = self.fault_of_firm_line(quote, line.period(), line.quantity())?;
            Some(format!("{}, in {period}, where {fault}", self.describe_quote(quote)))
        });
        let of_orders = self.firm.orders.iter().filter_map(|order| {
            let (seller, period) = (&self.suppliers[order.supplier], order.period);
            let fault = if order.stays_too_small {
                format!(
                    "goods for {} stay below the minimum order value of {}",
                    tidy(order.goods),
                    seller.min_order_value(period)
                )
            } else {
                let capacity =
                    seller.total_capacity(period).filter(|_| !seller.has_capacity_for(period, order.units))?;
                format!("{} units are above the total capacity of {capacity}", tidy(order.units))
            };
            Some(format!("supplier {:?}, in {}, where {fault}", seller.name(), self.describe_period(period)))
        });
        of_lines.chain(of_orders)
    }

    fn fault_of_firm_line(&self, quote: &Quote, period: usize, quantity: f64) -> Option<String> {
        let capacity = quote.capacity(period).filter(|&capacity| Rounding::ACCEPTED.exceeds(quantity, capacity));
        if self.order_cost(quote.supplier(), period).and(quote.price(period)).is_none() {
            Some("it is not on offer, and pays the nearest period's costs".into())
        } else if self.end == End::Closed && period + quote.lead_time() >= self.periods {
            Some("it arrives after the last period".into())
        } else if !reaches(quantity, quote.min_quantity(period)) {
            Some(format!("{quantity} is below the minimum quantity of {}", quote.min_quantity(period)))
        } else if let Some(capacity) = capacity {
            Some(format!("{quantity} is above the capacity of {capacity}"))
        } else {
            let multiple = quote.multiple().filter(|_| !quote.is_whole_packs(quantity))?;
            Some(format!("{quantity} is no multiple of {multiple}"))
        }
    }
}
