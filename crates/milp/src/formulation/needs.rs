//! One product's needs, net of all stock that no plan can change. That stock may be of any size without harm.

use lotsize_core::{Instance, Item, Term};

use crate::scaling::{quantity_unit, too_small};

pub(super) struct Needs<'a> {
    pub index: usize,
    pub item: &'a Item,
    /// What each period takes out of the stock above `least_stock`. It is negative where a receipt can serve demand
    /// that has waited.
    pub net: Vec<f64>,
    /// The closing stock that every plan has.
    pub least_stock: Vec<f64>,
    /// The stock above `least_stock` that a period aims for, and the cost of each unit below it.
    pub targets: Vec<Option<(f64, f64)>>,
    /// A line of this much, arriving in a period, leaves nothing more to buy.
    pub remaining: Vec<f64>,
    /// What it costs to hold a unit from a period to the end.
    pub holding_to_end: Vec<f64>,
    /// The most units that the warehouse can keep from a period to the end.
    pub room_to_end: Vec<f64>,
    /// The smallest need that is not zero.
    pub smallest: f64,
    pub unit: f64,
}

impl<'a> Needs<'a> {
    pub fn new(instance: &'a Instance, index: usize) -> Self {
        let (item, periods) = (&instance.items()[index], instance.periods());
        let (net, least_stock): (Vec<f64>, Vec<f64>) = item.requirements().unzip();
        let mut remaining: Vec<f64> = match item.lost_sale_cost() {
            Some(_) => net.clone(),
            None => item.latest_purchases().map(|(due, _)| due).collect(),
        };
        if item.uses(Term::BacklogCost) && item.uses(Term::Receipts) {
            // It may pay to buy what a later receipt would bring.
            let needed: f64 = item.net_demand().iter().sum();
            remaining[periods - 1] += (needed - remaining.iter().sum::<f64>()).max(0.0);
        }
        let room = |period| instance.storage(period).filter(|_| item.space() > 0.0).map(|all| all / item.space());
        let mut room_to_end: Vec<f64> = (0..periods).map(|period| room(period).unwrap_or(f64::INFINITY)).collect();
        let mut holding_to_end = item.holding_cost().to_vec();
        for period in (1..periods).rev() {
            remaining[period - 1] += remaining[period];
            holding_to_end[period - 1] += holding_to_end[period];
            room_to_end[period - 1] = room_to_end[period - 1].min(room_to_end[period]);
        }
        let above_least = |(period, least): (usize, &f64)| {
            item.target_stock(period).map(|(units, cost)| (units - least, cost)).filter(|&(units, _)| units > 0.0)
        };
        let targets: Vec<_> = least_stock.iter().enumerate().map(above_least).collect();
        let mut highest_target = 0.0_f64;
        for (remaining, target) in remaining.iter_mut().zip(&targets).rev() {
            highest_target = highest_target.max(target.map_or(0.0, |(units, _)| units));
            *remaining += highest_target;
        }
        let smallest = net.iter().copied().filter(|&need| need > 0.0).fold(f64::INFINITY, f64::min);
        let unit =
            if net.iter().all(|&need| need == 0.0) { quantity_unit(&[highest_target]) } else { quantity_unit(&net) };
        Self { index, item, net, least_stock, targets, remaining, holding_to_end, room_to_end, smallest, unit }
    }

    /// Leaves out the needs that are too small for a library. Every plan then has their units in stock, so those come
    /// off the stock that it is charged for, and the model's bound still holds.
    pub fn drop_small(&mut self) {
        let mut dropped = vec![0.0; self.net.len()];
        for period in too_small(&self.net) {
            let need = std::mem::take(&mut self.net[period]);
            // Goods that come in are taken to come with the largest need before them.
            let largest = (0..period).max_by(|&a, &b| self.net[a].total_cmp(&self.net[b])).filter(|_| need < 0.0);
            if let Some(largest) = largest {
                self.net[largest] = (self.net[largest] + need).max(0.0);
            }
            dropped[largest.unwrap_or(period)] += need.abs();
        }
        let mut surplus = 0.0;
        for (stock, units) in self.least_stock.iter_mut().zip(dropped) {
            surplus += units;
            *stock -= surplus;
        }
        self.unit = quantity_unit(&self.net);
    }

    pub fn has_targets(&self) -> bool {
        self.targets.iter().any(Option::is_some)
    }

    pub fn unavoidable_holding(&self) -> f64 {
        self.least_stock.iter().zip(self.item.holding_cost()).map(|(stock, cost)| stock * cost).sum()
    }
}
