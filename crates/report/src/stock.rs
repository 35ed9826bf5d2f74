//! What a plan means for each product and for the warehouse.

use lotsize_core::{Assessment, Instance};

use crate::lines::Line;

/// What is bought of one item, and what that costs. Order costs are shared, so they belong to no item.
#[derive(Clone, Default)]
pub(crate) struct ItemTotals {
    pub quantity: f64,
    pub purchase: f64,
    pub holding: f64,
}

pub(crate) fn item_totals(instance: &Instance, assessment: &Assessment, lines: &[Line]) -> Vec<ItemTotals> {
    let mut totals = vec![ItemTotals::default(); instance.items().len()];
    for line in lines {
        totals[line.item].quantity += line.quantity;
        totals[line.item].purchase += line.purchase_cost();
    }
    for (index, item) in instance.items().iter().enumerate() {
        let stock = assessment.closing_stock(index).iter();
        totals[index].holding = stock.zip(item.holding_cost()).map(|(units, cost)| units * cost).sum();
    }
    totals
}

/// Units in each period, of one item or of several together.
pub(crate) struct Flow {
    pub demand: Vec<f64>,
    pub arrivals: Vec<f64>,
    pub closing_stock: Vec<f64>,
}

impl Flow {
    /// The flow of one item, or with `None` of all.
    pub fn of(instance: &Instance, assessment: &Assessment, lines: &[Line], item: Option<usize>) -> Self {
        let zeros = || vec![0.0; instance.periods()];
        let mut flow = Self { demand: zeros(), arrivals: zeros(), closing_stock: zeros() };
        let items = item.map_or(0..instance.items().len(), |item| item..item + 1);
        for line in lines.iter().filter(|line| items.contains(&line.item)) {
            flow.arrivals[line.arrival] += line.quantity;
        }
        for item in items {
            add(&mut flow.demand, instance.items()[item].demand(), 1.0);
            add(&mut flow.closing_stock, assessment.closing_stock(item), 1.0);
        }
        flow
    }
}

/// The space that the closing stock takes in each period, and the space there is.
pub(crate) struct Warehouse {
    pub used: Vec<f64>,
    pub limit: Vec<Option<f64>>,
}

impl Warehouse {
    /// `None` if the instance sets no limit on storage.
    pub fn of(instance: &Instance, assessment: &Assessment) -> Option<Self> {
        (0..instance.periods()).find_map(|period| instance.storage(period))?;
        let mut used = vec![0.0; instance.periods()];
        for (index, item) in instance.items().iter().enumerate() {
            add(&mut used, assessment.closing_stock(index), item.space());
        }
        Some(Self { used, limit: (0..instance.periods()).map(|period| instance.storage(period)).collect() })
    }
}

fn add(totals: &mut [f64], values: &[f64], weight: f64) {
    totals.iter_mut().zip(values).for_each(|(total, value)| *total += weight * value);
}
