//! A plan as a buyer thinks of it: purchase orders with their lines, and each product's record by period.
//! Every output is drawn from this.

mod cover;
mod extra;
mod line;
mod order;
mod record;
mod stock;

use lotsize_core::{Assessment, Instance, Plan};

pub(crate) use self::line::{Extra, ExtraReason, FULL_SHARE, OrderLine};
pub(crate) use self::order::PurchaseOrder;
pub(crate) use self::record::StockRecord;
pub(crate) use self::stock::{ItemTotals, StockFlow, Warehouse};

pub(crate) struct Purchases<'a> {
    pub instance: &'a Instance,
    pub assessment: &'a Assessment,
    /// By period, then supplier, then item.
    pub lines: Vec<OrderLine>,
    /// For each item, the indices of its lines by arrival.
    deliveries: Vec<Vec<usize>>,
    totals: Vec<ItemTotals>,
}

impl<'a> Purchases<'a> {
    /// The checker must have passed the plan, and given this `assessment`.
    pub fn new(instance: &'a Instance, plan: &Plan, assessment: &'a Assessment) -> Self {
        let mut lines = line::lines_of(instance, plan);
        let mut deliveries = vec![Vec::new(); instance.items().len()];
        lines.iter().enumerate().for_each(|(index, line)| deliveries[line.item].push(index));
        let mut order_goods = Vec::with_capacity(lines.len());
        for order in PurchaseOrder::all(&lines) {
            order_goods.extend(std::iter::repeat_n((order.goods(), order.lines.len()), order.lines.len()));
        }
        let mut totals = Vec::with_capacity(deliveries.len());
        for (item, deliveries) in deliveries.iter_mut().enumerate() {
            deliveries.sort_by_key(|&index| lines[index].arrival);
            cover::assign(instance.items()[item].net_demand(), assessment.waiting(item), deliveries, &mut lines);
            extra::explain(instance, deliveries, &order_goods, &mut lines);
            totals.push(ItemTotals::new(instance, assessment, item, deliveries.iter().map(|&index| &lines[index])));
        }
        Self { instance, assessment, lines, deliveries, totals }
    }

    pub fn orders(&self) -> impl Iterator<Item = PurchaseOrder<'_>> {
        PurchaseOrder::all(&self.lines)
    }

    /// The lines that are ordered in the first period, and the others.
    pub fn now_and_later(&self) -> (&[OrderLine], &[OrderLine]) {
        self.lines.split_at(self.lines.partition_point(|line| line.period == 0))
    }

    /// For each supplier, the number of its orders.
    pub fn order_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.instance.suppliers().len()];
        self.orders().for_each(|order| counts[order.supplier()] += 1);
        counts
    }

    pub fn record(&self, item: usize) -> StockRecord<'a> {
        StockRecord::new(
            self.instance,
            self.assessment,
            item,
            self.deliveries[item].iter().map(|&index| &self.lines[index]),
        )
    }

    pub fn totals(&self, item: usize) -> &ItemTotals {
        &self.totals[item]
    }

    /// All items in the order of the instance or, of more than `most`, those that cost most, the dearest first.
    pub fn main_items(&self, most: usize) -> Vec<usize> {
        let mut items: Vec<usize> = (0..self.instance.items().len()).collect();
        if items.len() > most {
            let costs: Vec<f64> = items.iter().map(|&item| self.totals(item).cost()).collect();
            items.sort_by(|&first, &second| costs[second].total_cmp(&costs[first]));
            items.truncate(most);
        }
        items
    }

    pub fn flow_in_units(&self, item: usize) -> StockFlow {
        let mut flow = StockFlow::new(self.instance.periods());
        flow.add(&self.record(item), 1.0);
        flow
    }

    /// The flow of all products together, whose units would not add up.
    pub fn flow_in_money(&self) -> StockFlow {
        let mut flow = StockFlow::new(self.instance.periods());
        for item in 0..self.instance.items().len() {
            flow.add(&self.record(item), self.totals(item).unit_value);
        }
        flow
    }

    /// What the orders placed in each period cost.
    pub fn spending(&self) -> Vec<f64> {
        let mut spending = vec![0.0; self.instance.periods()];
        self.orders().for_each(|order| spending[order.period()] += order.total());
        spending
    }
}

#[cfg(test)]
mod tests {
    use lotsize_core::{ItemSpec, Order, SupplierSpec, check};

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
        let plan = Plan::new(orders.collect());
        Purchases::new(&instance, &plan, &check(&instance, &plan)).lines.iter().map(|line| line.covers).collect()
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
