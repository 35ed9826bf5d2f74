//! The level of demand: a few exponential smoothings, weighted by their errors on the periods that followed.

use super::{Index, Sales};

const SMOOTHING: [f64; 4] = [0.03, 0.08, 0.2, 0.5];
/// One for each smoothing constant, and one that follows a trend.
const CANDIDATES: usize = SMOOTHING.len() + 1;
/// A candidate is judged by its error over this many periods, as an order is.
const AHEAD: usize = 3;
/// Each period makes an error count this much less.
const DISCOUNT: f64 = 0.98;

/// A candidate's weight is its relative error to the power of minus this for each of the item's forecasts.
const EVIDENCE: f64 = 0.3;
/// The other items' forecasts add to that power, up to this.
const MOST_POOLED_EVIDENCE: f64 = 20.0;
/// Before there is any evidence, a trend is less likely than a level.
const HANDICAPS: [f64; CANDIDATES] = [0.0, 0.0, 0.0, 0.0, 1.0];

/// How the candidates have done.
#[derive(Clone, Debug, Default)]
pub(super) struct Trials {
    /// The logarithm of each one's absolute error over that of the best.
    regrets: [f64; CANDIDATES],
    /// The discounted number of forecasts.
    count: f64,
    /// The best one's discounted absolute error.
    least_error: f64,
}

impl Trials {
    pub fn new(sales: &Sales, index: &Index) -> Self {
        let (mut errors, mut count) = ([0.0; CANDIDATES], 0.0);
        let origins = candidates(sales, index).enumerate().take(sales.units.len().saturating_sub(AHEAD));
        for (origin, levels) in origins {
            let Some(levels) = levels else { continue };
            let (actual, exposure) = sales.following(origin, AHEAD, &index.unseen);
            if exposure > 0.0 {
                count = DISCOUNT * count + 1.0;
                for (error, level) in errors.iter_mut().zip(levels) {
                    *error = DISCOUNT * *error + (actual - level * exposure).abs();
                }
            }
        }
        let (least_error, floor) = (errors.into_iter().fold(f64::INFINITY, f64::min), 1e-6 * sales.mean());
        let regrets =
            errors.map(|error| if floor > 0.0 { ((error + floor) / (least_error + floor)).ln() } else { 0.0 });
        Self { regrets, count, least_error }
    }

    /// The mean over the items, in which larger errors count for more.
    pub fn pooled(items: &[Self]) -> Self {
        let weight = |item: &Self| item.least_error.sqrt();
        let total = items.iter().map(weight).sum::<f64>().max(f64::MIN_POSITIVE);
        let mut pooled = Self::default();
        for item in items {
            let share = weight(item) / total;
            pooled.regrets.iter_mut().zip(item.regrets).for_each(|(pooled, regret)| *pooled += share * regret);
            pooled.count += item.count;
        }
        pooled
    }

    /// The weighted level after each period. It is NaN before the first known one.
    pub fn levels(&self, pooled: &Self, sales: &Sales, index: &Index) -> Vec<f64> {
        let own_weight = EVIDENCE * self.count;
        let pooled_weight = (EVIDENCE * (pooled.count - self.count)).min(MOST_POOLED_EVIDENCE);
        let scores: [f64; CANDIDATES] = std::array::from_fn(|at| {
            own_weight * self.regrets[at] + pooled_weight * pooled.regrets[at] + HANDICAPS[at]
        });
        let best = scores.into_iter().fold(f64::INFINITY, f64::min);
        let weights = scores.map(|score| (best - score).exp());
        let total: f64 = weights.iter().sum();
        let weighted = |levels: [f64; CANDIDATES]| levels.iter().zip(weights).map(|(a, b)| a * b).sum::<f64>() / total;
        candidates(sales, index).map(|levels| levels.map_or(f64::NAN, weighted)).collect()
    }
}

/// Each candidate's level after each period. A level is a discounted mean, so it needs no starting value, and an unknown
/// period only ages what came before.
fn candidates(sales: &Sales, index: &Index) -> impl Iterator<Item = Option<[f64; CANDIDATES]>> {
    let (mut means, mut weights) = ([0.0; SMOOTHING.len()], [0.0; SMOOTHING.len()]);
    let mut levels = None;
    sales.units.iter().zip(&index.past).map(move |(units, &index)| {
        weights.iter_mut().zip(SMOOTHING).for_each(|(weight, alpha)| *weight *= 1.0 - alpha);
        if let Some(units) = units {
            // Little is learned of the level out of season.
            let (adjusted, information) = (units / index, index.min(1.0));
            for (mean, weight) in means.iter_mut().zip(&mut weights) {
                *weight += information;
                *mean += (adjusted - *mean) * information / *weight;
            }
            // The faster a mean, the less it lags a trend, so the line through two of them leads.
            let trend = (2.0 * means[3] - means[2]).clamp(0.5 * means[3], 2.0 * means[3]);
            levels = Some([means[0], means[1], means[2], means[3], trend]);
        }
        levels
    })
}
