use lotsize_core::{Instance, ItemSpec, SupplierSpec};
use lotsize_forecast::{ItemForecast, forecast};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub struct Draws(ChaCha8Rng);

impl Draws {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    pub fn of<T: Copy>(&mut self, values: &[T]) -> T {
        values[self.below(values.len())]
    }

    /// Counts the arrivals of a Poisson process.
    pub fn poisson(&mut self, mean: f64) -> f64 {
        let mut time = 0.0;
        let gaps = std::iter::repeat_with(|| -self.0.random::<f64>().ln());
        gaps.take_while(|gap| {
            time += gap;
            time < mean
        })
        .count() as f64
    }

    pub fn poissons(&mut self, mean: f64, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.poisson(mean)).collect()
    }
}

/// Eight periods of one item that is free to order, with holding 1 and lost sales at 9.
pub fn sole(item: ItemSpec, lead_time: usize) -> Instance {
    let supplier = SupplierSpec::new("Acme", 0.0).price(0, 0.0).lead_time(lead_time);
    Instance::builder(8).item(item.holding_cost(1.0).lost_sale_cost(9.0)).supplier(supplier).build().unwrap()
}

pub fn first_forecast(history: Vec<Option<f64>>) -> ItemForecast {
    forecast(&sole(ItemSpec::from_history("nut", history), 1)).unwrap().1.items()[0].clone()
}

/// Several items on the same terms.
pub fn catalogue(histories: impl Iterator<Item = Vec<f64>>, season: Option<usize>) -> Instance {
    let (mut builder, mut supplier) = (Instance::builder(8), SupplierSpec::new("Acme", 0.0));
    for (item, history) in histories.enumerate() {
        let spec = ItemSpec::from_history(format!("{item}"), history.into_iter().map(Some).collect());
        (builder, supplier) = (builder.item(spec.holding_cost(1.0).lost_sale_cost(9.0)), supplier.price(item, 0.0));
    }
    season.into_iter().fold(builder.supplier(supplier), |builder, season| builder.season(season)).build().unwrap()
}
