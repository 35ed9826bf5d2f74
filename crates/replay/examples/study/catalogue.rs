//! Suppliers and terms for a set of sales, drawn from a seed. They are sized from the periods before the replay.

use lotsize_core::{Instance, InstanceError, ItemSpec, SupplierSpec};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::baseline::{HOLDING_COST, LEAD_TIME};
use crate::sales::{Sales, Series};

const HORIZON: usize = 13;
const ITEMS_OF_A_SUPPLIER: usize = 20;
const YEARLY_HOLDING_RATE: f64 = 0.25;
const PACKS: [f64; 12] = [1.0, 2.0, 4.0, 6.0, 10.0, 12.0, 24.0, 48.0, 100.0, 250.0, 500.0, 1000.0];

/// The retail challenge's terms: lead time 2, holding 0.2, lost sale 1, and no price or order cost.
pub fn challenge(sales: &Sales) -> Result<Instance, InstanceError> {
    let (mut builder, mut supplier) =
        (Instance::builder(HORIZON), SupplierSpec::new("Warehouse", 0.0).lead_time(LEAD_TIME));
    for (item, series) in sales.series.iter().enumerate() {
        builder = builder.item(item_of(series, HOLDING_COST, 1.0, None));
        supplier = supplier.price(item, 0.0);
    }
    builder.supplier(supplier).season(sales.season).build()
}

/// A sample of the series, with order costs, minimum values, free freight, packs, minimums, breaks and second sources.
pub fn generated(
    sales: &Sales,
    items: usize,
    seed: u64,
    service_level: Option<f64>,
) -> Result<Instance, InstanceError> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let sample: Vec<&Series> = sales.series.sample(&mut rng, items).collect();
    let (holding_rate, is_weekly) = (YEARLY_HOLDING_RATE / sales.season as f64, sales.season > 12);
    let suppliers = sample.len().div_ceil(ITEMS_OF_A_SUPPLIER).max(2);

    let (mut builder, mut ranges) = (Instance::builder(HORIZON).season(sales.season), vec![Vec::new(); suppliers]);
    for (item, series) in sample.into_iter().enumerate() {
        let known = || series.history[..sales.from].iter().flatten();
        let rate = (known().sum::<f64>() / known().count().max(1) as f64).max(0.05);
        let selling_price = series.selling_price.unwrap_or_else(|| rng.random_range(1.0..4.5_f64).exp());
        let price = selling_price * rng.random_range(0.45..0.75);
        builder = builder.item(item_of(series, price * holding_rate, selling_price, service_level));
        let main = rng.random_range(0..suppliers);
        ranges[main].push((item, rate, price, true));
        if rng.random_bool(0.4) {
            let second = (main + rng.random_range(1..suppliers)) % suppliers;
            ranges[second].push((item, rate, price * rng.random_range(1.03..1.15), false));
        }
    }
    for (index, range) in ranges.into_iter().enumerate() {
        let turnover: f64 = range.iter().filter(|it| it.3).map(|&(_, rate, price, _)| rate * price).sum();
        let cycle: f64 = if is_weekly { rng.random_range(1.5..7.0) } else { rng.random_range(1.0..4.0) };
        let order_cost = (turnover * holding_rate * cycle * cycle / 2.0).ceil();
        let lead_time = if is_weekly { rng.random_range(1..=6) } else { rng.random_range(0..=2) };
        let mut supplier = SupplierSpec::new(format!("S{index}"), order_cost).lead_time(lead_time);
        match rng.random_range(0..3) {
            0 => supplier = supplier.min_order_value((turnover * cycle * rng.random_range(0.3..1.0)).round()),
            1 => supplier = supplier.free_from((turnover * cycle * rng.random_range(1.0..2.0)).round()),
            _ => {}
        }
        for (item, rate, price, _) in range {
            let lasting = |periods: f64| PACKS.into_iter().rfind(|&pack| pack <= rate * periods).unwrap_or(1.0);
            let pack = lasting(cycle * rng.random_range(0.2..1.5));
            supplier = match rng.random_range(0..4) {
                0 | 1 => supplier.price(item, price).multiple(item, pack),
                2 => supplier.price(item, price).min_quantity(item, lasting(cycle * rng.random_range(0.5..3.0))),
                _ => supplier.price(item, price),
            };
            if rng.random_bool(0.3) {
                let from = pack * (rate * cycle * rng.random_range(1.5..4.0) / pack).ceil().max(2.0);
                supplier = supplier.price_break(item, from, price * rng.random_range(0.93..0.98));
            }
        }
        builder = builder.supplier(supplier);
    }
    builder.build()
}

fn item_of(series: &Series, holding_cost: f64, lost_sale_cost: f64, service_level: Option<f64>) -> ItemSpec {
    let item = ItemSpec::from_history(&series.name, series.history.clone()).holding_cost(holding_cost);
    match service_level {
        Some(share) => item.service_level(share),
        None => item.lost_sale_cost(lost_sale_cost),
    }
}
