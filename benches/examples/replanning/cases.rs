//! The instances that are planned week after week. Their prices and terms never change.

use lotsize_core::{Instance, ItemSpec, SupplierSpec};
use lotsize_harness::{Family, Recipe};

/// Whole numbers from 1 to 200, evenly: the demand of the paper's family, which a seed fixes.
fn draws(count: usize, seed: u64) -> Vec<f64> {
    Recipe::new(1, count, seed).generate().expect("the size is valid").items()[0].demand().to_vec()
}

/// Evenly from one end to the other, for a draw.
fn between(draw: f64, least: f64, most: f64) -> f64 {
    least + (most - least) * (draw - 1.0) / 199.0
}

/// How each period's demand lies about its mean.
#[derive(Clone, Copy)]
pub enum Demand {
    /// Within a fifth of it.
    Smooth,
    /// Within a half of it.
    Steady,
    /// From nothing to twice it.
    Erratic,
    /// Steady about a season that swings by two fifths in 52 periods.
    Seasonal,
}

impl Demand {
    fn draw(self, mean: f64, periods: usize, seed: u64) -> Vec<f64> {
        let demand = |(period, draw): (usize, f64)| match self {
            Self::Smooth => between(draw, 0.8, 1.2),
            Self::Steady => between(draw, 0.5, 1.5),
            Self::Erratic => between(draw, 0.0, 2.0),
            Self::Seasonal => {
                between(draw, 0.5, 1.5) * (1.0 + 0.4 * (period as f64 * std::f64::consts::TAU / 52.0).sin())
            }
        };
        draws(periods, seed).into_iter().enumerate().map(|draw| (mean * demand(draw)).round()).collect()
    }
}

/// One product with packs and a break, whose lots last 3 to 10 periods. For an odd seed the order cost makes them that
/// long, and the break is 1 to 5% near that size. For an even seed a break of 5 to 15% does.
pub fn one_product(demand: Demand, periods: usize, seed: u64) -> Instance {
    let [mean, lasts, pack, ratio, cut] = draws(5, !seed)[..] else { unreachable!("five were drawn") };
    let (mean, lasts, holding_cost) = (between(mean, 40.0, 160.0), between(lasts, 3.0, 10.0), 0.1);
    let (economic_lot, break_lot, cents_off) = match seed % 2 {
        1 => (lasts, lasts * between(ratio, 0.7, 1.4), between(cut, 10.0, 50.0)),
        _ => (lasts * between(ratio, 0.3, 0.9), lasts, between(cut, 50.0, 150.0)),
    };
    let acme = SupplierSpec::new("Acme", (holding_cost * mean * economic_lot * economic_lot / 2.0).round())
        .price(0, 10.0)
        .multiple(0, between(pack, 5.0, 50.0).round())
        .price_break(0, (mean * break_lot).round(), 10.0 - cents_off.round() / 100.0);
    let item = ItemSpec::unnamed(demand.draw(mean, periods, seed)).holding_cost(holding_cost);
    Instance::builder(periods).item(item).supplier(acme).build().expect("the case is valid")
}

/// Six products from a supplier ten weeks away with a minimum value, or dearer from one that is a week away.
pub fn far_supplier(demand: Demand, periods: usize, seed: u64) -> Instance {
    let terms = draws(20, !seed);
    let mut far = SupplierSpec::new("Far", between(terms[18], 700.0, 2000.0).round()).lead_time(10);
    let mut near = SupplierSpec::new("Near", 60.0).lead_time(1);
    let (mut builder, mut weekly_value) = (Instance::builder(periods), 0.0);
    for (item, terms) in terms.chunks_exact(3).enumerate() {
        let (mean, price, pack) =
            (between(terms[0], 40.0, 240.0), between(terms[1], 4.0, 16.0).round(), between(terms[2], 10.0, 50.0));
        let demand = demand.draw(mean, periods, 100 * seed + item as u64);
        let opening_stock = demand.iter().take(12).sum();
        let spec = ItemSpec::new(format!("P{}", item + 1), demand).holding_cost(price / 200.0);
        builder = builder.item(spec.initial_inventory(opening_stock));
        far = far.price(item, price).multiple(item, pack.round());
        near = near.price(item, 1.25 * price);
        weekly_value += mean * price;
    }
    let far = far.min_order_value((weekly_value * between(terms[19], 2.0, 8.0)).round());
    builder.supplier(far).supplier(near).build().expect("the case is valid")
}

pub fn catalogue(items: usize, periods: usize, seed: u64) -> Instance {
    let recipe = Recipe::new(items / 10, periods, seed).with_items(items).with_family(Family::CatalogueTerms);
    recipe.generate().expect("the size is valid")
}
