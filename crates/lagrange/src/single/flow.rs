//! One product whose lines are divisible and pay their fixed cost in proportion to how full they are.
//!
//! The cost of a closing stock is then convex, and is kept as its slopes: parcels of units, each at a unit cost. The
//! cheapest are *owed* to the demand so far, and become final once that demand may wait no longer. The rest are *spare*.

use super::needs::ZERO;
use super::parcels::{End, Parcel, Parcels};
use super::{Menu, Needs};
use crate::problem::OrderLine;

/// Holding is added to the parcels themselves before it grows this many times a unit's cost, and rounds that away.
const COST_RANGE: f64 = 4096.0;

#[derive(Default)]
pub struct Flow {
    owed: Parcels,
    spare: Parcels,
    /// For each entry of the menu, and then for each period if demand may be lost.
    supplies: Vec<Supply>,
}

#[derive(Clone, Copy)]
struct Supply {
    unit_cost: f64,
    most: f64,
    bought: f64,
}

impl Flow {
    /// The least cost, with its lines, or `None` if there is no plan. No plan from the menu costs less, unless
    /// there are targets.
    pub fn solve(&mut self, needs: &Needs, menu: &Menu, lines: &mut Vec<OrderLine>) -> Option<f64> {
        self.list_supplies(menu, needs.total());
        let losses =
            needs.demand.iter().map_while(|&most| Some(Supply { unit_cost: needs.lost_sale_cost?, most, bought: 0.0 }));
        self.supplies.extend(losses);
        self.serve(needs, menu)?;
        self.supplies.truncate(menu.entries().len());
        lines.clear();
        let mut cost = 0.0;
        for (entry, supply) in menu.entries().iter().zip(&self.supplies).filter(|(_, supply)| supply.bought > 0.0) {
            lines.push(entry.line(supply.bought.min(supply.most)));
            cost += supply.unit_cost * supply.bought;
        }
        Some(cost + needs.stock_cost(lines))
    }

    /// How full each of the last lines is.
    pub fn fullness(&self) -> impl Iterator<Item = f64> {
        self.supplies.iter().filter(|supply| supply.bought > 0.0).map(|supply| supply.bought / supply.most)
    }

    fn list_supplies(&mut self, menu: &Menu, useful: f64) {
        self.supplies.clear();
        self.supplies.extend(menu.entries().iter().map(|entry| {
            let mut supply = Supply { unit_cost: f64::INFINITY, most: 0.0, bought: 0.0 };
            for offer in menu.offers_of(entry) {
                let most = offer.most.min(useful);
                supply.unit_cost = supply.unit_cost.min(offer.price + offer.fixed / most);
                supply.most = supply.most.max(most);
            }
            supply
        }));
    }

    fn serve(&mut self, needs: &Needs, menu: &Menu) -> Option<()> {
        let least = |costs: &mut dyn Iterator<Item = f64>| costs.filter(|&it| it > 0.0).fold(f64::INFINITY, f64::min);
        let cheapest = least(&mut self.supplies.iter().map(|supply| supply.unit_cost));
        let most_surcharge = COST_RANGE * cheapest.min(1e3 * least(&mut needs.holding_cost.iter().copied()));
        self.owed.clear();
        self.spare.clear();
        // `due` is the demand that is not yet final, and is negative while there is stock that cost nothing.
        let (mut entries, mut due, mut turnover) = (menu.entries().iter().enumerate().peekable(), 0.0_f64, 0.0);
        for (index, period) in needs.window.clone().enumerate() {
            due += needs.demand[index];
            turnover += needs.demand[index].abs();
            let arriving = std::iter::from_fn(|| Some(entries.next_if(|(_, entry)| entry.arrival == period)?.0));
            for entry in arriving.chain(needs.lost_sale_cost.map(|_| menu.entries().len() + index)) {
                let Supply { unit_cost, most, .. } = self.supplies[entry];
                let is_owed = self.owed.dearest().is_some_and(|dearest| unit_cost < dearest);
                let side = if is_owed { &mut self.owed } else { &mut self.spare };
                if most > 0.0 {
                    side.insert(Parcel { unit_cost, entry, quantity: most });
                }
            }
            let missing = self.cover(due.max(0.0), ZERO * turnover);
            if needs.backlog_cost[index].is_finite() {
                self.owed.add_cost(-needs.backlog_cost[index], most_surcharge);
            } else if missing > 0.0 {
                return None;
            } else {
                self.owed.iter().for_each(|parcel| self.supplies[parcel.entry].bought += parcel.quantity);
                self.owed.clear();
                if due >= 0.0 {
                    (due, turnover) = (0.0, 0.0);
                }
            }
            self.spare.keep_cheapest((needs.room[index] + due.min(0.0)).max(0.0));
            self.spare.add_cost(needs.holding_cost[index], most_surcharge);
        }
        // These spared more backlog than they cost, before receipts made them surplus.
        for parcel in self.spare.iter().take_while(|parcel| parcel.unit_cost < 0.0) {
            self.supplies[parcel.entry].bought += parcel.quantity;
        }
        Some(())
    }

    /// Makes the cheapest units the owed ones, as many as are due. Returns how many are missing.
    fn cover(&mut self, due: f64, zero: f64) -> f64 {
        let mut missing = due - self.owed.iter().map(|parcel| parcel.quantity).sum::<f64>();
        while missing < -zero
            && let Some(parcel) = self.owed.take(End::Dearest, -missing)
        {
            missing += parcel.quantity;
            self.spare.insert(parcel);
        }
        while missing > zero
            && let Some(parcel) = self.spare.take(End::Cheapest, missing)
        {
            missing -= parcel.quantity;
            self.owed.insert(parcel);
        }
        if missing > 10.0 * zero { missing } else { 0.0 }
    }
}
