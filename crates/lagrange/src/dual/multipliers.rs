//! All the multipliers, and one product's cheapest plan at them.

use lotsize_dp::Refusal;

use super::linking::SupplierMultipliers;
use crate::problem::{OrderLine, Problem};
use crate::product::{Kind, Product};
use crate::record::Record;
use crate::single::Subproblem;

pub struct Multipliers<'a> {
    pub problem: &'a Problem<'a>,
    /// By supplier.
    pub suppliers: Vec<SupplierMultipliers>,
    /// Each quote's place in its supplier's range.
    pub places: Vec<usize>,
    /// By period, for a unit of space.
    pub space: Vec<f64>,
}

/// How closely a general product is solved. Each gives a bound.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Without the terms of its lines.
    Lots,
    /// With every term, but that packs may be cut. They take half of the time, and hardly move a multiplier.
    CutPacks,
    Exact,
}

/// A product's last answer.
#[derive(Default)]
pub struct Answer {
    /// No plan for the product costs less at the multipliers; infinite if it has none.
    pub cost: f64,
    pub lines: Vec<OrderLine>,
    /// How much of each line's λ is paid; empty if all of each.
    pub fullness: Vec<f64>,
    /// About the seconds that it took.
    pub work: f64,
    /// The DP over the stock has refused the product, and is not asked again.
    is_refused: bool,
}

impl<'a> Multipliers<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let mut places = vec![0; problem.instance.quotes().len()];
        for range in &problem.ranges {
            range.iter().enumerate().for_each(|(place, &quote)| places[quote] = place);
        }
        let suppliers = (0..problem.ranges.len()).map(|supplier| SupplierMultipliers::new(problem, supplier)).collect();
        Self { problem, suppliers, places, space: vec![0.0; problem.periods] }
    }

    /// Renews the answer.
    pub fn answer(
        &self,
        product: &Product,
        detail: Detail,
        record: &Record,
        subproblem: &mut Subproblem,
        answer: &mut Answer,
    ) {
        self.load_needs(product, subproblem);
        answer.fullness.clear();
        let (is_general, is_thorough) = (product.kind == Kind::General, detail != Detail::Lots);
        if is_general && is_thorough && !answer.is_refused && subproblem.may_solve_exactly(product) {
            self.load_menu(product, detail, subproblem);
            match subproblem.solve_exactly(&|| record.is_over()) {
                Ok(cost) => return answer.take(cost.unwrap_or(f64::INFINITY), subproblem),
                Err(refusal) => answer.is_refused = refusal != Refusal::Stopped,
            }
        }
        answer.cost = f64::NEG_INFINITY;
        subproblem.needs.targets.clear();
        if product.kind != Kind::SmallCapacity && !product.may_wait {
            self.load_lots(product, subproblem);
            let cost = subproblem.lots.solve(&subproblem.needs, &mut subproblem.lines);
            answer.take(cost.unwrap_or(f64::INFINITY), subproblem);
        }
        let sees_limits = is_general && is_thorough && self.problem.instance.has_limits();
        if answer.cost == f64::NEG_INFINITY || sees_limits {
            self.load_menu(product, detail, subproblem);
            if record.is_over() {
                return;
            }
            // The count has shown that a flow exists, so only rounding can hide it.
            let cost = subproblem.flow.solve(&subproblem.needs, &subproblem.menu, &mut subproblem.lines).unwrap_or(0.0);
            if cost > answer.cost {
                answer.take(cost, subproblem);
                answer.fullness.extend(subproblem.flow.fullness());
            }
        }
    }

    /// For a product of whole lots.
    pub fn unit_values(&self, product: &Product, subproblem: &mut Subproblem) -> Option<Vec<f64>> {
        self.load_needs(product, subproblem);
        self.load_lots(product, subproblem);
        subproblem.lots.unit_values(&subproblem.needs)
    }

    /// Holding pays for its space too, and the product cannot have more than all of it.
    fn load_needs(&self, product: &Product, Subproblem { needs, lines, .. }: &mut Subproblem) {
        needs.reset(product, 0..self.problem.periods);
        lines.clear();
        let space = product.item.space();
        for (period, free) in self.problem.free_space.iter().enumerate() {
            if free.is_finite() && space > 0.0 {
                let storage = self.problem.instance.storage(period).unwrap_or(0.0);
                needs.holding_cost[period] += space * self.space[period];
                needs.room[period] = (free + 1e-13 * storage) / space;
            }
        }
    }

    fn load_lots(&self, product: &Product, Subproblem { needs, lots, .. }: &mut Subproblem) {
        lots.reset(product.quotes.clone(), needs);
        for index in product.quotes.clone() {
            let quote = self.problem.quote(index);
            let supplier = &self.suppliers[quote.supplier()];
            let slots = self.problem.lowest_prices(index).iter().zip(supplier.of(self.places[index])).enumerate();
            for (placed, (&price, linking)) in slots.filter(|(_, (price, _))| price.is_finite()) {
                let price = supplier.term_multipliers(placed).unit_price(price);
                lots.set(index, placed + quote.lead_time(), linking + quote.line_cost(placed), price);
            }
        }
    }

    fn load_menu(&self, product: &Product, detail: Detail, Subproblem { menu, .. }: &mut Subproblem) {
        menu.load(self.problem, product, 0..self.problem.periods, |slot, offers| {
            let (supplier, first) = (&self.suppliers[slot.quote.supplier()], offers.len());
            self.problem.instance.offers(slot.quote, slot.placed, offers);
            for offer in &mut offers[first..] {
                supplier.term_multipliers(slot.placed).apply(offer);
                offer.fixed += supplier.at(self.places[slot.index], slot.placed);
                offer.multiple = if detail == Detail::CutPacks { 0.0 } else { offer.multiple };
            }
        });
    }
}

impl Answer {
    fn take(&mut self, cost: f64, subproblem: &Subproblem) {
        self.cost = cost;
        self.lines.clone_from(&subproblem.lines);
    }
}
