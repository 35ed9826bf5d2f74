//! A distributor's catalogue: few sources for each product, and skewed sales and prices.
//!
//! Only +, × and ÷ touch a draw, since `exp` and `ln` do not round alike on every platform.

use lotsize_core::{Instance, InstanceBuilder, ItemSpec, SupplierSpec};

use super::dice::Dice;
use super::quantity::Scale;
use super::{Recipe, item_name};

/// The most sources of a product.
const MOST_SOURCES: usize = 3;
/// 25% a year, in weeks of 7/365.
const WEEKLY_HOLDING_RATE: f64 = 0.25 * 7.0 / 365.0;
/// A product that sells fewer a week sells about this many at a time, in only some weeks.
const SMALLEST_SALE: f64 = 5.0;

/// With the same seed, the catalogue with terms is the one without, and its terms.
pub fn draw(recipe: &Recipe) -> InstanceBuilder {
    let (Recipe { suppliers, items, periods, seed, .. }, has_terms) = (*recipe, recipe.family().has_purchase_terms());
    let (dice, scale) = (&mut Dice::new(seed), &mut Scale::new(recipe.quantity_factor, seed));
    let sellers: Vec<_> = (0..suppliers).map(|index| seller(dice, index)).collect();
    let mut ranges = vec![Vec::new(); suppliers];
    let popularity = Popularity::new(suppliers);
    let mut builder = Instance::builder(periods).period_labels((1..=periods).map(|week| format!("W{week}")).collect());
    for item in 0..items {
        let (rate, price) = (lognormal(dice, 2.2, 1.3), lognormal(dice, 1.8, 1.1));
        let name = item_name(item, items);
        builder = builder.item(product(dice, scale, name, rate, price, periods));
        for supplier in popularity.draw_sources(dice) {
            ranges[supplier].push(Listing::draw(dice, item, rate, price));
        }
    }
    for (seller, range) in sellers.into_iter().zip(ranges) {
        builder =
            builder.supplier(range.iter().fold(seller, |seller, listing| listing.add_to(seller, scale, has_terms)));
    }
    builder
}

fn seller(dice: &mut Dice, index: usize) -> SupplierSpec {
    SupplierSpec::new(format!("S{}", index + 1), dice.roll(40..=600) as f64).lead_time(dice.roll(0..=3) as usize)
}

fn product(dice: &mut Dice, scale: &mut Scale, name: String, rate: f64, price: f64, periods: usize) -> ItemSpec {
    let sale = rate.max(SMALLEST_SALE);
    let week = |_| if share(dice) * sale < rate { (sale * (0.5 + share(dice))).round() } else { 0.0 };
    let demand: Vec<f64> = (0..periods).map(week).map(|demand| scale.demand(demand)).collect();
    // Four weeks outlast the longest lead time, so a plan exists.
    let opening_stock = demand.iter().take(dice.roll(4..=9) as usize).sum();
    let holding_cost = scale.unit_cost((price * WEEKLY_HOLDING_RATE * 1e5).round() / 1e5);
    ItemSpec::new(name, demand).holding_cost(holding_cost).initial_inventory(opening_stock)
}

/// One supplier's quote for one product.
#[derive(Clone)]
struct Listing {
    item: usize,
    cents: f64,
    pack: f64,
    least_packs: f64,
    /// Where the price falls by 4%, if it does.
    break_packs: Option<f64>,
}

impl Listing {
    fn draw(dice: &mut Dice, item: usize, rate: f64, price: f64) -> Self {
        let cents = (price * (95.0 + 10.0 * share(dice))).round().max(1.0);
        let (pack, least_packs) = (dice.roll(1..=50) as f64, dice.roll(1..=5) as f64);
        let break_packs = (8.0 * rate / pack).round().max(least_packs + 1.0);
        Self { item, cents, pack, least_packs, break_packs: (dice.roll(1..=5) <= 2).then_some(break_packs) }
    }

    fn add_to(&self, seller: SupplierSpec, scale: &Scale, has_terms: bool) -> SupplierSpec {
        let mut seller = seller.price(self.item, scale.unit_cost(self.cents / 100.0));
        if has_terms {
            let minimum = scale.quantity(self.pack * self.least_packs);
            seller = seller.multiple(self.item, self.pack).min_quantity(self.item, minimum);
            if let Some(packs) = self.break_packs {
                let price = scale.unit_cost(self.cents * 96.0 / 10_000.0);
                seller = seller.price_break(self.item, scale.quantity(self.pack * packs), price);
            }
        }
        seller
    }
}

/// The n-th supplier carries 1/n as much of the range as the first. Holds the running totals of those weights.
struct Popularity(Vec<u64>);

impl Popularity {
    fn new(suppliers: usize) -> Self {
        let running_total = |total: &mut u64, rank: u64| {
            *total += (1 << 32) / rank;
            Some(*total)
        };
        Self((1..=suppliers as u64).scan(0, running_total).collect())
    }

    fn draw_sources(&self, dice: &mut Dice) -> Vec<usize> {
        let count = self.0.len().min(dice.roll(1..=MOST_SOURCES as u64) as usize);
        let mut sources = Vec::new();
        while sources.len() < count {
            let ticket = dice.roll(1..=self.0[self.0.len() - 1]);
            let supplier = self.0.partition_point(|&total| total < ticket);
            if !sources.contains(&supplier) {
                sources.push(supplier);
            }
        }
        sources
    }
}

/// Uniform from 0 up to 1.
fn share(dice: &mut Dice) -> f64 {
    dice.roll(0..=u64::from(u32::MAX)) as f64 / (1u64 << 32) as f64
}

fn lognormal(dice: &mut Dice, mu: f64, sigma: f64) -> f64 {
    const HALVINGS: u32 = 20;
    // Twelve uniform draws add up to a variance of 1, and eˣ is the limit of (1 + x/n)ⁿ.
    let normal = (0..12).map(|_| share(dice)).sum::<f64>() - 6.0;
    (0..HALVINGS).fold(1.0 + (mu + sigma * normal) / f64::from(1 << HALVINGS), |power, _| power * power)
}
