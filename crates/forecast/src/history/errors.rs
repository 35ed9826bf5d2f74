//! The size of a forecast's errors, and how far they persist. An item with few errors of its own borrows from the rest.

use super::{Index, Sales};

/// Persistence is measured on the error of this many periods together.
const SPAN: usize = 4;
/// Each period makes an error count this much less.
const DISCOUNT: f64 = 0.98;
/// The share of an item's usual demand that is added to a forecast, in scaling its variance.
const USUAL_SHARE: f64 = 0.4;
/// For one item, the other items count as this many errors of a period, and as this many of a span.
const POOLED_ERRORS: f64 = 10.0;
const POOLED_SPANS: f64 = 40.0;
/// Until spans have been measured their variance is taken to grow by this, which counts as so many of them.
const PRIOR_GROWTH: f64 = 1.4;
const PRIOR_SPANS: f64 = 20.0;

/// How an item's demand is spread about any forecast of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread {
    dispersion: f64,
    usual_demand: f64,
    pub persistence: f64,
}

impl Spread {
    /// Of independent periods with this mean and variance.
    pub(super) fn of(mean: f64, variance: f64) -> Self {
        Self { dispersion: variance / scale(mean, mean), usual_demand: mean, persistence: 0.0 }
    }

    /// Of one period's demand with this mean.
    pub fn variance(&self, mean: f64) -> f64 {
        if mean > 0.0 { self.dispersion * scale(mean, self.usual_demand) } else { 0.0 }
    }
}

/// Variance grows faster than the mean, and a forecast of nearly nothing can still be wrong.
fn scale(mean: f64, usual_demand: f64) -> f64 {
    let mean = mean + USUAL_SHARE * usual_demand;
    mean * mean.sqrt()
}

/// Discounted sums over an item's past forecasts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Errors {
    usual_demand: f64,
    one_period: Squares,
    span: Squares,
}

#[derive(Clone, Copy, Debug, Default)]
struct Squares {
    errors: f64,
    scales: f64,
    count: f64,
}

impl Squares {
    fn add(&mut self, error: f64, scale: f64) {
        self.errors = DISCOUNT * self.errors + error * error;
        self.scales = DISCOUNT * self.scales + scale;
        self.count = DISCOUNT * self.count + 1.0;
    }

    fn dispersion(&self) -> Option<f64> {
        (self.scales > 0.0).then(|| self.errors / self.scales)
    }
}

impl Errors {
    pub fn new(sales: &Sales, index: &Index, levels: &[f64]) -> Self {
        let mut errors = Self { usual_demand: sales.mean(), ..Self::default() };
        let first_sale = sales.first_sale().unwrap_or(levels.len());
        for (origin, &level) in levels.iter().enumerate().skip(first_sale) {
            let error = |period: usize| {
                let (actual, forecast) = ((*sales.units.get(period)?)?, level * index.unseen[period]);
                Some((actual - forecast, scale(forecast, errors.usual_demand)))
            };
            let Some(first) = error(origin + 1) else { continue };
            let span =
                (2..=SPAN).try_fold(first, |sum, ahead| error(origin + ahead).map(|it| (sum.0 + it.0, sum.1 + it.1)));
            errors.one_period.add(first.0, first.1);
            if let Some((error, scale)) = span {
                errors.span.add(error, scale);
            }
        }
        errors
    }

    /// The variance of the span's demand, over what it would be if errors were independent.
    fn growth(&self) -> Option<f64> {
        Some(self.span.dispersion()? / self.one_period.dispersion().filter(|&dispersion| dispersion > 0.0)?)
    }
}

/// What the errors of all items have in common.
pub(super) struct PooledErrors {
    /// Dispersion is about `factor` × (usual demand)^`power`. `None` if no item has erred.
    factor: Option<f64>,
    power: f64,
    growth: f64,
    /// How many forecasts all this rests on.
    count: f64,
}

impl PooledErrors {
    pub fn new(items: &[Errors]) -> Self {
        let measured = |item: &Errors| {
            let dispersion = item.one_period.dispersion().filter(|&dispersion| dispersion > 0.0)?;
            Some((item.one_period.count, item.usual_demand.ln(), dispersion.ln()))
        };
        let points: Vec<(f64, f64, f64)> = items.iter().filter_map(measured).collect();
        let count: f64 = points.iter().map(|point| point.0).sum();
        let mean =
            |value: &dyn Fn(f64, f64) -> f64| points.iter().map(|&(n, x, y)| n * value(x, y)).sum::<f64>() / count;
        let (mean_x, mean_y) = (mean(&|x, _| x), mean(&|_, y| y));
        let power = mean(&|x, y| (x - mean_x) * (y - mean_y)) / (mean(&|x, _| (x - mean_x).powi(2)) + 0.1);
        let power = if count > 0.0 { power.clamp(-0.5, 0.5) } else { 0.0 };
        let factor = (count > 0.0).then(|| mean(&|x, y| (y - power * x).exp()));

        let growths = items.iter().filter_map(|item| Some((item.span.count, item.growth()?.min(2.0 * SPAN as f64))));
        let (weight, sum) = growths
            .fold((PRIOR_SPANS, PRIOR_SPANS * PRIOR_GROWTH), |sum, (count, it)| (sum.0 + count, sum.1 + count * it));
        Self { factor, power, growth: sum / weight, count }
    }

    pub fn spread(&self, item: &Errors) -> Spread {
        let (count, usual_demand) = (item.one_period.count, item.usual_demand);
        // Where nothing has been measured, a demand is taken to vary by half of its mean.
        let pooled = self.factor.map(|factor| factor * usual_demand.powf(self.power));
        let dispersion = match (item.one_period.dispersion(), pooled) {
            _ if usual_demand == 0.0 => pooled.filter(|it| it.is_normal()).unwrap_or(1.0),
            (None, pooled) => pooled.unwrap_or(0.25 * usual_demand.sqrt()),
            (Some(own), pooled) => {
                let pooled_count = (self.count - count).clamp(0.0, POOLED_ERRORS);
                // Few errors understate the spread, as Student's t does the normal.
                let few = 1.0 + 2.0 / (count + pooled_count);
                let (own, pooled) = (own.sqrt(), pooled.unwrap_or(own).sqrt());
                few * ((count * own + pooled_count * pooled) / (count + pooled_count)).powi(2)
            }
        };

        let (own, count, prior) = (item.growth().unwrap_or(self.growth), item.span.count, POOLED_SPANS);
        let growth = (count * own.min(2.0 * SPAN as f64) + prior * self.growth) / (count + prior);
        // With persistence a, four periods have the variance of 4 + 12a + 14a² independent ones.
        let persistence = ((144.0 + 56.0 * 4.0 * (growth - 1.0).max(0.0)).sqrt() - 12.0) / 28.0;
        Spread { dispersion, usual_demand, persistence: persistence.min(1.0) }
    }
}
