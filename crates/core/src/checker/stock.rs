//! Plays each item's stock through the periods.

use super::faults::Faults;
use crate::rounding::FLOAT_ERROR;
use crate::sum::Sum;
use crate::violation::tidy;
use crate::{Costs, Instance, Item, Shortage, Term, ViolationKind};

/// Stock below this share of the delivery it remains from is a floating-point error, and pays no holding cost.
const ZERO: f64 = 1e-14;

/// What becomes of demand that is not met and may not wait.
pub(super) enum Lateness<'a> {
    /// It is a violation, and is lost.
    Refused,
    /// It waits all the same.
    Listed(&'a mut Vec<Shortage>),
}

/// One item at the end of each period.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stock {
    pub on_hand: Vec<f64>,
    /// Empty if no demand ever waits.
    pub waiting: Vec<f64>,
    /// Empty if no demand is lost at a price.
    pub lost: Vec<f64>,
}

impl Stock {
    /// At the end of the last period. It is negative if demand waits.
    pub fn left(&self) -> f64 {
        self.on_hand[self.on_hand.len() - 1] - self.waiting.last().unwrap_or(&0.0)
    }

    pub(super) fn play(
        instance: &Instance,
        index: usize,
        arrivals: Vec<f64>,
        lateness: &mut Lateness,
        warehouse: &mut Warehouse,
        faults: &mut Faults,
    ) -> Self {
        let (item, periods) = (&instance.items()[index], instance.periods());
        // Each period's arrivals are overwritten with its closing stock.
        let (mut on_hand, mut waiting, mut lost) = (arrivals, Vec::new(), Vec::new());
        let (has_terms, mut stock) = (item.terms().next().is_some(), Sum::default());
        stock.add(item.initial_inventory());
        // The most on hand or waiting since there was last neither, which sets the size of floating-point errors.
        let mut peak = 0.0_f64;
        // All shortages together may come to the rounding of the demand so far.
        let (rounding, mut demanded, mut forgiven) = (item.rounding, 0.0, 0.0);
        for (period, (slot, &demand)) in on_hand.iter_mut().zip(item.demand()).enumerate() {
            stock.add(*slot);
            let mut reserve = 0.0;
            if has_terms {
                stock.add(item.receipts(period));
                reserve = item.least_stock(period);
            }
            peak = peak.max(stock.value());
            stock.add(-demand);
            demanded += demand;
            let (left, mut allowance, mut waits) = (stock.value(), rounding.of(demanded) - forgiven, false);
            warehouse.add(period, item, left + allowance, demanded);
            if has_terms && item.backlog_cost(period).is_some() {
                // What waits is not lost, so only the rounding of this stock need be forgiven.
                allowance = allowance.min(rounding.of(peak));
            }
            allowance = (allowance + rounding.of(reserve)).max(0.0) + FLOAT_ERROR * peak;
            if left >= reserve - allowance {
                forgiven += (-left - FLOAT_ERROR * peak).max(0.0);
            } else if item.lost_sale_cost().is_some() {
                lost.resize(periods, 0.0);
                lost[period] = -left;
            } else {
                let late = if left < -allowance { -left } else { 0.0 };
                match (item.backlog_cost(period), &mut *lateness) {
                    (Some(_), _) => waits = true,
                    (None, Lateness::Listed(shortages)) => {
                        shortages.extend(Shortage::new(instance, index, period, reserve - left));
                        waits = late > 0.0;
                    }
                    (None, Lateness::Refused) if late > 0.0 => {
                        faults.add(ViolationKind::Shortage, period, Some(index), || match late > demand {
                            true => format!("short by {}, with the demand that has waited", tidy(late)),
                            false => format!("short by {} of a demand of {demand}", tidy(late)),
                        });
                    }
                    (None, Lateness::Refused) => faults.add(ViolationKind::SafetyStock, period, Some(index), || {
                        format!("the closing stock is {}, below the safety stock of {reserve}", tidy(left.max(0.0)))
                    }),
                }
            }
            if waits {
                waiting.resize(periods, 0.0);
                (waiting[period], peak) = (-left, peak.max(-left));
            } else if left <= ZERO * peak {
                (stock, peak) = (Sum::default(), 0.0);
            }
            *slot = if waits { 0.0 } else { stock.value() };
        }
        Self { on_hand, waiting, lost }
    }
}

/// What the stocks cost, and the lack of them.
pub(super) fn costs(instance: &Instance, stocks: &[Stock]) -> Costs {
    let [mut holding, mut backlog, mut lost_sales, mut safety_stock] = [Sum::default(); 4];
    for (item, stock) in instance.items().iter().zip(stocks) {
        stock.on_hand.iter().zip(item.holding_cost()).for_each(|(units, cost)| holding.add(units * cost));
        for (period, units) in stock.waiting.iter().enumerate() {
            backlog.add(units * item.backlog_cost(period).unwrap_or(0.0));
        }
        stock.lost.iter().for_each(|units| lost_sales.add(units * item.lost_sale_cost().unwrap_or(0.0)));
        if item.uses(Term::SafetyStockCost) {
            for (period, units) in stock.on_hand.iter().enumerate() {
                let below = item.safety_stock(period) - units;
                let below = if below > FLOAT_ERROR * units { below } else { 0.0 };
                safety_stock.add(below * item.safety_stock_cost(period).unwrap_or(0.0));
            }
        }
    }
    let [holding, backlog, lost_sales, safety_stock] = [holding, backlog, lost_sales, safety_stock].map(Sum::value);
    Costs { holding, backlog, lost_sales, safety_stock, ..Costs::default() }
}

/// For each period, the space that the stock takes if every demand is less by its rounding, and how much of that space
/// is rounding. Empty if there is no storage limit.
pub(super) struct Warehouse(Vec<(f64, f64)>);

impl Warehouse {
    pub fn new(instance: &Instance) -> Self {
        Self(vec![(0.0, 0.0); if instance.uses(Term::Storage) { instance.periods() } else { 0 }])
    }

    #[inline]
    fn add(&mut self, period: usize, item: &Item, stock: f64, demanded: f64) {
        if let Some((used, allowance)) = self.0.get_mut(period) {
            *used += item.space() * stock.max(0.0);
            // A demand may have been rounded either way.
            *allowance += item.space() * (2.0 * item.rounding.of(demanded) + FLOAT_ERROR * item.demand()[period]);
        }
    }

    pub fn check(&self, instance: &Instance, stocks: &[Stock], faults: &mut Faults) {
        for (period, (used, allowance)) in self.0.iter().enumerate() {
            if let Some(storage) =
                instance.storage(period).filter(|&most| instance.rounding.exceeds(used - allowance, most))
            {
                faults.add(ViolationKind::Storage, period, None, || {
                    let used =
                        instance.items().iter().zip(stocks).map(|(item, stock)| item.space() * stock.on_hand[period]);
                    format!("the closing stock takes a space of {}, and the storage is {storage}", tidy(used.sum()))
                });
            }
        }
    }
}
