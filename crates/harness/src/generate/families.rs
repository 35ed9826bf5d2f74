//! The draws behind each [`Family`]. Money is drawn in whole cents and divided once, so every platform rounds alike.

use std::ops::RangeInclusive;

use lotsize_core::{Instance, InstanceBuilder, ItemSpec, Series, SupplierSpec, UNAVAILABLE};

use super::dice::Dice;
use super::quantity::Scale;
use super::{Family, Recipe, item_name};

const MOST_DEMAND: u64 = 200;
const DEMAND: RangeInclusive<u64> = 1..=MOST_DEMAND;
const HOLDING_COST: RangeInclusive<u64> = 1..=5;
const ORDER_COST: RangeInclusive<u64> = 1000..=2000;
const WHOLE_PRICE: RangeInclusive<u64> = 20..=50;
const PRICE_IN_CENTS: RangeInclusive<u64> = 2000..=5000;
const MINIMUMS: [f64; 4] = [0.0, 50.0, 100.0, 200.0];
const MULTIPLES: [f64; 5] = [1.0, 5.0, 10.0, 12.0, 25.0];
/// Where each break may start, and the percentage of the price that is paid from there.
const BREAKS: [(RangeInclusive<u64>, u64); 2] = [(200..=400, 95), (500..=800, 90)];

pub fn draw(recipe: &Recipe) -> InstanceBuilder {
    let (dice, scale) = (Dice::new(recipe.seed), Scale::new(recipe.quantity_factor, recipe.seed));
    let mut draws = Draws { dice, scale, family: recipe.family(), recipe, going_rates: Vec::new() };
    let mut builder = Instance::builder(recipe.periods);
    let mut total_space = 0.0;
    for index in 0..recipe.items {
        let space = if draws.family == Family::TightCapacity { draws.dice.roll(1..=3) as f64 } else { 1.0 };
        total_space += space;
        builder = builder.item(draws.item(index).space(space));
    }
    if draws.family == Family::NearTies {
        let rates = (0..recipe.periods).map(|_| (draws.dice.roll(ORDER_COST), draws.dice.roll(PRICE_IN_CENTS)));
        draws.going_rates = rates.collect();
    }
    for index in 0..recipe.suppliers {
        builder = builder.supplier(draws.supplier(index));
    }
    match draws.family {
        Family::Buyer => builder.period_labels((1..=recipe.periods).map(|week| format!("W{week}")).collect()),
        Family::TightCapacity => builder.storage(draws.scale.quantity(50.0 * total_space)),
        _ => builder,
    }
}

struct Draws<'a> {
    dice: Dice,
    scale: Scale,
    family: Family,
    recipe: &'a Recipe,
    /// For near ties, each period's order cost and price in cents.
    going_rates: Vec<(u64, u64)>,
}

/// Climbs from 0 to 26 and back in 52 periods. A sine would not round alike everywhere.
fn season(period: u64) -> u64 {
    26 - (period % 52).abs_diff(26)
}

fn from_cents(cents: u64) -> f64 {
    cents as f64 / 100.0
}

impl Draws<'_> {
    fn each_period(&mut self, mut value: impl FnMut(&mut Self, u64) -> f64) -> Vec<f64> {
        (0..self.recipe.periods as u64).map(|period| value(self, period)).collect()
    }

    /// The draws are the costs of `units` units.
    fn cost_series(
        &mut self,
        units: f64,
        constant: RangeInclusive<u64>,
        mut varying: impl FnMut(&mut Self, u64) -> f64,
    ) -> Series {
        match self.family {
            Family::BasnetLeung | Family::TightCapacity | Family::CostlyOrders => {
                (self.dice.roll(constant) as f64 / units).into()
            }
            _ => self.each_period(|draws, period| varying(draws, period) / units).into(),
        }
    }

    fn item(&mut self, index: usize) -> ItemSpec {
        let demand = self.each_period(Self::demand);
        let initial_inventory = match self.family {
            // Enough to bridge the longest lead time.
            Family::Buyer => {
                let bridging: f64 = demand.iter().take(4).sum();
                bridging + self.dice.roll(0..=demand.get(4).map_or(0, |&next| next as u64)) as f64
            }
            _ => 0.0,
        };
        let name = item_name(index, self.recipe.items);
        let holding_cost = self.cost_series(self.scale.quantity(1.0), HOLDING_COST, |draws, _| draws.holding_cost());
        ItemSpec::new(name, demand).holding_cost(holding_cost).initial_inventory(initial_inventory)
    }

    fn supplier(&mut self, index: usize) -> SupplierSpec {
        let items = self.recipe.items as u64;
        let constant = if self.family == Family::CostlyOrders { 50 * items..=100 * items } else { ORDER_COST };
        let order_cost = self.cost_series(1.0, constant, |draws, period| draws.order_cost(index, period));
        let mut supplier = SupplierSpec::new(format!("S{}", index + 1), order_cost);
        if self.family == Family::Buyer {
            supplier = supplier.lead_time(self.dice.roll(0..=4) as usize);
        }
        for item in 0..self.recipe.items {
            if self.family == Family::Terms {
                supplier = self.quote_with_terms(supplier, item);
                continue;
            }
            let price =
                self.cost_series(self.scale.quantity(1.0), WHOLE_PRICE, |draws, period| draws.price(index, period));
            supplier = supplier.price(item, price);
            if self.family == Family::TightCapacity {
                let together = self.dice.roll(MOST_DEMAND..=MOST_DEMAND * 3 / 2);
                let capacity = together.div_ceil(self.recipe.suppliers as u64) as f64;
                supplier = supplier.capacity(item, self.scale.quantity(capacity));
            }
        }
        supplier
    }

    fn quote_with_terms(&mut self, mut supplier: SupplierSpec, item: usize) -> SupplierSpec {
        let cents: Vec<u64> = (0..self.recipe.periods).map(|_| self.dice.roll(PRICE_IN_CENTS)).collect();
        let prices = |percent: u64| {
            cents.iter().map(|cents| self.scale.unit_cost((cents * percent) as f64 / 1e4)).collect::<Vec<_>>()
        };
        for (from, percent) in BREAKS {
            supplier = supplier.price_break(item, self.scale.quantity(self.dice.roll(from) as f64), prices(percent));
        }
        let (minimum, multiple) = (self.dice.pick(&MINIMUMS), self.dice.pick(&MULTIPLES));
        supplier.price(item, prices(100)).min_quantity(item, self.scale.quantity(minimum)).multiple(item, multiple)
    }

    fn demand(&mut self, period: u64) -> f64 {
        let demand = self.dice.roll(DEMAND);
        let demand = match self.family {
            Family::Seasonal => (demand * (26 + 8 * season(period))).div_ceil(130),
            Family::Intermittent if !self.dice.one_in(5) => 0,
            _ => demand,
        };
        self.scale.demand(demand as f64)
    }

    fn holding_cost(&mut self) -> f64 {
        match self.family {
            Family::RisingPrices | Family::LongLots => from_cents(self.dice.roll(HOLDING_COST)),
            Family::LargeHull => 0.0,
            _ => self.dice.roll(HOLDING_COST) as f64,
        }
    }

    fn order_cost(&mut self, supplier: usize, period: u64) -> f64 {
        let periods_left = self.recipe.periods as u64 - period;
        (match self.family {
            Family::LongLots => self.dice.roll(1_000_000..=2_000_000),
            Family::NearTies => self.going_rates[period as usize].0 + self.dice.roll(0..=1),
            Family::LargeHull if supplier == 0 => 0,
            Family::LargeHull => {
                // At most 200 units a period, at a discount that shrinks by a cent a period to nothing.
                let most_saved = periods_left * (periods_left + 1) * self.recipe.items as u64;
                self.dice.roll(most_saved..=2 * most_saved)
            }
            // The first supplier is always open in the first period, so that a plan exists.
            Family::Buyer if self.dice.one_in(10) && (supplier, period) != (0, 0) => return UNAVAILABLE,
            _ => self.dice.roll(ORDER_COST),
        }) as f64
    }

    fn price(&mut self, supplier: usize, period: u64) -> f64 {
        let falling = PRICE_IN_CENTS.start() + self.recipe.periods as u64 - period;
        from_cents(match self.family {
            Family::Seasonal => self.dice.roll(PRICE_IN_CENTS) + 50 * season(period),
            Family::RisingPrices => self.dice.roll(PRICE_IN_CENTS) + 3 * period,
            Family::NearTies => self.going_rates[period as usize].1 + self.dice.roll(0..=2),
            Family::LargeHull if supplier == 0 => falling,
            Family::LargeHull => self.dice.roll(*PRICE_IN_CENTS.start()..=falling),
            _ => self.dice.roll(PRICE_IN_CENTS),
        })
    }
}
