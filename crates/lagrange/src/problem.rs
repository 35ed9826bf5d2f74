use lotsize_core::{Arrivals, Instance, Order};

/// The instance with opening stock netted out. A *cell* is a period of arrival and a supplier: `period × U + supplier`.
pub struct Problem<'a> {
    pub instance: &'a Instance,
    pub products: Vec<Arrivals<'a>>,
    pub suppliers: usize,
    pub periods: usize,
    /// For each cell; infinite where no order can be placed.
    pub order_cost: &'a [f64],
    /// For each period, the space that the opening stock leaves; infinite where there is no limit.
    pub free_space: Vec<f64>,
    /// The holding cost of the opening stock, which every plan pays.
    pub fixed_cost: f64,
}

impl<'a> Problem<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let products: Vec<_> = (0..instance.items().len()).map(|item| instance.arrivals(item)).collect();
        let periods = instance.periods();
        let mut free_space: Vec<f64> =
            (0..periods).map(|period| instance.storage(period).unwrap_or(f64::INFINITY)).collect();
        let mut fixed_cost = 0.0;
        for item in instance.items() {
            for (period, left) in item.initial_inventory_left().enumerate() {
                free_space[period] = (free_space[period] - item.space() * left).max(0.0);
                fixed_cost += item.holding_cost()[period] * left;
            }
        }
        let (suppliers, order_cost) = (instance.suppliers().len(), products[0].order_cost);
        Self { instance, products, suppliers, periods, order_cost, free_space, fixed_cost }
    }

    pub fn cells(&self) -> usize {
        self.order_cost.len()
    }

    pub fn space(&self, item: usize) -> f64 {
        self.instance.items()[item].space()
    }

    /// The order that makes this quantity arrive through a cell.
    pub fn order(&self, item: usize, cell: usize, quantity: f64) -> Order {
        let (arrival, supplier) = (cell / self.suppliers, cell % self.suppliers);
        Order::new(arrival - self.instance.suppliers()[supplier].lead_time(), supplier, quantity).of_item(item)
    }
}
