//! The lines of a plan: each order with its arrival, its cost and the demand that it covers.

use lotsize_core::{Instance, Plan};

/// What is left of a quantity, below this share of it, is rounding and not goods.
const DUST: f64 = 1e-9;

pub(crate) struct Line {
    pub period: usize,
    pub supplier: usize,
    pub item: usize,
    pub quantity: f64,
    pub arrival: usize,
    /// The first and last period whose demand it meets, if any.
    pub covers: Option<(usize, usize)>,
    pub unit_price: f64,
    /// Charged on the first line of a supplier's order in a period, so that the lines add up.
    pub order_cost: f64,
    pub capacity: Option<f64>,
}

impl Line {
    pub fn purchase_cost(&self) -> f64 {
        self.quantity * self.unit_price
    }

    fn is_same_order(&self, other: &Self) -> bool {
        (self.period, self.supplier) == (other.period, other.supplier)
    }
}

/// The lines of a plan that the checker has passed, in the plan's order.
pub(crate) fn lines_of(instance: &Instance, plan: &Plan) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::with_capacity(plan.orders().len());
    for order in plan.orders().iter().filter(|order| order.quantity() > 0.0) {
        let (period, supplier, item) = (order.period(), order.supplier(), order.item());
        let mut line = Line {
            period,
            supplier,
            item,
            quantity: order.quantity(),
            arrival: period + instance.suppliers()[supplier].lead_time(),
            covers: None,
            unit_price: instance.price(item, supplier, period).unwrap_or_default(),
            order_cost: instance.order_cost(supplier, period).unwrap_or_default(),
            capacity: instance.capacity(item, supplier, period),
        };
        if lines.last().is_some_and(|last| last.is_same_order(&line)) {
            line.order_cost = 0.0;
        }
        lines.push(line);
    }

    let mut deliveries: Vec<&mut Line> = lines.iter_mut().collect();
    deliveries.sort_by_key(|line| (line.item, line.arrival));
    for deliveries in deliveries.chunk_by_mut(|first, second| first.item == second.item) {
        cover(instance.items()[deliveries[0].item].net_demand(), deliveries);
    }
    lines
}

/// For each supplier, the number of periods in which it gets an order.
pub(crate) fn order_counts(instance: &Instance, lines: &[Line]) -> Vec<usize> {
    let mut counts = vec![0; instance.suppliers().len()];
    lines.chunk_by(Line::is_same_order).for_each(|order| counts[order[0].supplier] += 1);
    counts
}

/// Hands one item's deliveries to the demand that opening stock leaves, first in, first out.
fn cover(demand: &[f64], deliveries: &mut [&mut Line]) {
    let (mut period, mut met) = (0, 0.0);
    for line in deliveries {
        if period < line.arrival {
            (period, met) = (line.arrival, 0.0);
        }
        let mut left = line.quantity;
        while let Some(&needed) = demand.get(period) {
            let open = needed - met;
            if open <= DUST * needed {
                (period, met) = (period + 1, 0.0);
                continue;
            }
            // Next to a huge lot, a real but small demand is no larger than dust.
            if left <= DUST * line.quantity && left < open / 2.0 {
                break;
            }
            let taken = left.min(open);
            (left, met) = (left - taken, met + taken);
            line.covers = Some((line.covers.map_or(period, |(first, _)| first), period));
        }
    }
}

#[cfg(test)]
mod tests {
    use lotsize_core::{ItemSpec, Order, SupplierSpec};

    use super::*;

    /// Supplier 0 delivers at once, and supplier 1 two periods later.
    fn covers(demand: &[f64], opening: f64, orders: &[(usize, usize, f64)]) -> Vec<Option<(usize, usize)>> {
        let instance = Instance::builder(demand.len())
            .item(ItemSpec::unnamed(demand.to_vec()).initial_inventory(opening))
            .supplier(SupplierSpec::new("near", 1.0).price(0, 1.0))
            .supplier(SupplierSpec::new("far", 1.0).price(0, 1.0).lead_time(2))
            .build()
            .unwrap();
        let orders = orders.iter().map(|&(period, supplier, quantity)| Order::new(period, supplier, quantity));
        lines_of(&instance, &Plan::new(orders.collect())).iter().map(|line| line.covers).collect()
    }

    #[test]
    fn opening_stock_goes_first_and_idle_periods_are_not_covered() {
        assert_eq!(covers(&[5.0, 0.0, 5.0, 5.0, 0.0], 5.0, &[(0, 0, 10.0)]), [Some((2, 3))]);
    }

    #[test]
    fn what_arrives_first_is_used_first() {
        assert_eq!(covers(&[0.0, 5.0, 5.0, 5.0], 0.0, &[(0, 1, 8.0), (1, 0, 7.0)]), [Some((2, 3)), Some((1, 2))]);
    }

    #[test]
    fn rounding_covers_nothing_but_a_small_demand_counts() {
        assert_eq!(covers(&[0.1, 0.2, 4.0], 0.0, &[(0, 0, 0.1 + 0.2), (2, 0, 4.0)]), [Some((0, 1)), Some((2, 2))]);
        assert_eq!(covers(&[1e12, 0.5], 0.0, &[(0, 0, 1e12 + 0.5)]), [Some((0, 1))]);
    }

    #[test]
    fn a_surplus_covers_nothing() {
        assert_eq!(covers(&[1.0, 1.0], 0.0, &[(0, 0, 3.0), (1, 0, 1.0)]), [Some((0, 1)), None]);
    }
}
