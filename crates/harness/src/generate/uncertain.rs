//! The draws behind [`Family::Uncertain`](super::Family::Uncertain). Money is drawn in whole cents.

use lotsize_core::{Instance, InstanceBuilder, ItemSpec, SupplierSpec};

use super::dice::Dice;
use super::quantity::Scale;
use super::{Recipe, item_name};

pub fn draw(recipe: &Recipe) -> InstanceBuilder {
    let (mut dice, mut scale) = (Dice::new(recipe.seed), Scale::new(recipe.quantity_factor, recipe.seed));
    let lead_time = (dice.roll(0..=2) as usize).min(recipe.periods - 1);
    let mut builder = Instance::builder(recipe.periods);
    for index in 0..recipe.items {
        let means: Vec<f64> = (0..recipe.periods).map(|_| scale.demand(dice.roll(1..=200) as f64)).collect();
        let percent = dice.roll(10..=50) as f64;
        let deviations: Vec<f64> = means.iter().map(|mean| mean * percent / 100.0).collect();
        let (bridging, holding) = (means[..lead_time].iter().sum(), dice.roll(50..=150));
        let item = ItemSpec::new(item_name(index, recipe.items), means)
            .demand_sd(deviations)
            .initial_inventory(bridging)
            .holding_cost(scale.unit_cost(holding as f64 / 100.0))
            .backlog_cost(scale.unit_cost((holding * dice.roll(10..=20)) as f64 / 100.0));
        builder = builder.item(item);
    }
    for index in 0..recipe.suppliers {
        let mut supplier =
            SupplierSpec::new(format!("S{}", index + 1), dice.roll(200..=600) as f64).lead_time(lead_time);
        for item in 0..recipe.items {
            let cents = dice.roll(300..=500);
            supplier = supplier
                .price(item, scale.unit_cost(cents as f64 / 100.0))
                .price_break(
                    item,
                    scale.quantity(dice.roll(200..=400) as f64),
                    scale.unit_cost((cents * 95) as f64 / 1e4),
                )
                .min_quantity(item, scale.quantity(dice.pick(&[0.0, 50.0, 100.0])))
                .multiple(item, dice.pick(&[1.0, 5.0, 10.0, 12.0, 25.0]));
            if index % 2 == 1 {
                supplier = supplier.capacity(item, scale.quantity(dice.roll(200..=400) as f64));
            }
        }
        builder = builder.supplier(supplier);
    }
    builder
}
