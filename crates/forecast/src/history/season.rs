//! Seasonal indices: one pooled over all items, times one of each item's own.
//!
//! Each has a smooth part, such as a summer, and a sharp one, such as a holiday week. A part counts only as far as one
//! year has predicted the next.

use super::Sales;

/// The smooth part is a moving average over this share of a year, on either side.
const SMOOTH_REACH: f64 = 1.0 / 14.0;
/// No period is expected to sell less than this share of the level.
const LEAST_INDEX: f64 = 0.05;
/// An index whose values depart from 1 by this much on average is reported as a season.
const MARKED: f64 = 0.04;

/// How well a pattern that all items share is taken to repeat, until a second year shows it.
const USUAL_CORRELATIONS: Parts<f64> = [0.6, 0.75];
/// How many pairs of periods a prior correlation counts as: for the pooled index, for the items' own indices together,
/// and for one item's.
const POOLED_PRIOR_PAIRS: f64 = 8.0;
const CATALOGUE_PRIOR_PAIRS: f64 = 10.0;
const ITEM_PRIOR_PAIRS: f64 = 20.0;

/// For the smooth and the sharp part.
type Parts<T> = [T; 2];

/// An item's seasonal index.
#[derive(Clone, Debug)]
pub(super) struct Index {
    /// By period of its history.
    pub past: Vec<f64>,
    /// The same from the other years alone, where there are any. Errors are measured with this.
    pub unseen: Vec<f64>,
    /// For one year, from the first period to plan.
    next_year: Vec<f64>,
}

impl Index {
    fn flat(periods: usize) -> Self {
        Self { past: vec![1.0; periods], unseen: vec![1.0; periods], next_year: vec![1.0] }
    }

    pub fn ahead(&self, period: usize) -> f64 {
        self.next_year[period % self.next_year.len()]
    }

    pub fn is_marked(&self) -> bool {
        self.next_year.iter().map(|index| (index - 1.0).abs()).sum::<f64>() > MARKED * self.next_year.len() as f64
    }

    /// The product with an index of a history that is at least as long, and ends with it.
    fn times(mut self, other: &Self) -> Self {
        for (own, other) in [(&mut self.past, &other.past), (&mut self.unseen, &other.unseen)] {
            own.iter_mut().rev().zip(other.iter().rev()).for_each(|(own, other)| *own *= other);
        }
        let next_year = (0..other.next_year.len()).map(|period| self.ahead(period) * other.ahead(period)).collect();
        Self { next_year, ..self }
    }
}

/// How closely deviations a year apart agree.
#[derive(Clone, Copy, Debug, Default)]
struct Agreement {
    products: f64,
    squares: f64,
    /// How many independent pairs that is worth.
    pairs: f64,
}

impl Agreement {
    fn between(first: &[f64], second: &[f64], weights: impl Iterator<Item = f64>, pairs_in_a_period: f64) -> Self {
        let mut sum = Self::default();
        for ((first, second), weight) in first.iter().zip(second).zip(weights).filter(|(_, weight)| *weight > 0.0) {
            sum.products += weight * first * second;
            sum.squares += weight * (first * first + second * second) / 2.0;
            sum.pairs += pairs_in_a_period;
        }
        sum
    }

    /// The correlation, drawn towards a prior that counts as this many pairs. On Fisher's scale a close
    /// agreement outweighs the prior.
    fn correlation(self, prior: f64, prior_pairs: f64) -> f64 {
        let measured = if self.squares > 0.0 { self.products / self.squares } else { 0.0 };
        let fisher = |correlation: f64| correlation.clamp(-0.999, 0.999).atanh();
        ((self.pairs * fisher(measured) + prior_pairs * fisher(prior)) / (self.pairs + prior_pairs)).tanh()
    }
}

/// How far each period's demand lay from what was expected, as a share of that.
struct Deviations {
    season: usize,
    /// 0 where the demand is unknown.
    expected: Vec<f64>,
    parts: Parts<Vec<f64>>,
}

impl Deviations {
    fn new(actual: &[f64], expected: Vec<f64>, season: usize) -> Self {
        let (periods, reach) = (actual.len(), reach(season));
        let mut sums = Vec::with_capacity(periods + 1);
        sums.push((0.0, 0.0));
        for (period, (actual, expected)) in actual.iter().zip(&expected).enumerate() {
            sums.push((sums[period].0 + actual, sums[period].1 + expected));
        }
        let split = |period: usize| {
            let (before, after) = (sums[period.saturating_sub(reach)], sums[(period + reach + 1).min(periods)]);
            let smooth = (after.0 - before.0) / (after.1 - before.1);
            let is_known = expected[period] > 0.0 && smooth.is_finite();
            if is_known { (smooth - 1.0, actual[period] / expected[period] - smooth) } else { (0.0, 0.0) }
        };
        let (smooth, sharp) = (0..periods).map(split).unzip();
        Self { season, expected, parts: [smooth, sharp] }
    }

    /// With the deviations of `other`, this many periods later.
    fn agreement(&self, other: &Self, lag: usize) -> Parts<Agreement> {
        let pairs_in_a_period = [1.0 / (2 * reach(self.season) + 1) as f64, 1.0];
        [0, 1].map(|part| {
            let weights = self.expected.iter().zip(&other.expected[lag..]).map(|(first, second)| first.min(*second));
            Agreement::between(&self.parts[part], &other.parts[part][lag..], weights, pairs_in_a_period[part])
        })
    }

    /// The mean deviation at each time of year, shrunk by the correlation between years.
    fn index(&self, correlations: Parts<f64>) -> Index {
        let known = self.expected.iter().filter(|&&expected| expected > 0.0).count().max(1);
        let usual = (self.expected.iter().sum::<f64>() / known as f64).max(f64::MIN_POSITIVE);
        let priors = correlations.map(|correlation| usual * (1.0 / correlation.clamp(1e-6, 0.99) - 1.0));
        let index = |[weight, smooth, sharp]: [f64; 3]| {
            (1.0 + smooth / (weight + priors[0]) + sharp / (weight + priors[1])).max(LEAST_INDEX)
        };
        let of_period = |t: usize| [1.0, self.parts[0][t], self.parts[1][t]].map(|value| value * self.expected[t]);

        let periods = self.expected.len();
        let mut result = Index { next_year: vec![1.0; self.season], ..Index::flat(periods) };
        for ahead in 0..self.season {
            let years = ((periods + ahead) % self.season..periods).step_by(self.season);
            let sum = years.clone().map(of_period).fold([0.0; 3], |sum, year| [0, 1, 2].map(|at| sum[at] + year[at]));
            result.next_year[ahead] = index(sum);
            for period in years {
                let own = of_period(period);
                let others = [0, 1, 2].map(|at| sum[at] - own[at]);
                result.past[period] = result.next_year[ahead];
                result.unseen[period] = if others[0] > 1e-9 * usual { index(others) } else { result.past[period] };
            }
        }
        result
    }
}

fn reach(season: usize) -> usize {
    ((season as f64 * SMOOTH_REACH).round() as usize).max(1)
}

/// What the items together say about the season.
pub(super) struct Seasons {
    /// `None` without a year of history.
    season: Option<usize>,
    pooled: Index,
    /// The usual correlation between the years of an item's own deviations.
    own_correlations: Parts<f64>,
}

impl Seasons {
    pub fn new(items: &[Sales], season: Option<usize>) -> Self {
        let periods = items.iter().map(|sales| sales.units.len()).max().unwrap_or(0);
        let season = season.filter(|season| (2..=periods).contains(season));
        let pooled = season.map_or(Index::flat(periods), |season| pooled_index(items, periods, season));
        let mut seasons = Self { season, pooled, own_correlations: [0.0; 2] };

        let mut total = [Agreement::default(); 2];
        for (deviations, season) in items.iter().filter_map(|sales| seasons.own_deviations(sales).zip(season)) {
            for (total, own) in total.iter_mut().zip(deviations.agreement(&deviations, season)) {
                total.products += own.pairs * own.correlation(0.0, 1e-9);
                total.squares += own.pairs;
                total.pairs += own.pairs;
            }
        }
        seasons.own_correlations = total.map(|total| total.correlation(0.0, CATALOGUE_PRIOR_PAIRS));
        seasons
    }

    pub fn index(&self, sales: &Sales) -> Index {
        let own = self.own_deviations(sales).map(|deviations| {
            let agreement = deviations.agreement(&deviations, deviations.season);
            deviations
                .index([0, 1].map(|part| agreement[part].correlation(self.own_correlations[part], ITEM_PRIOR_PAIRS)))
        });
        own.unwrap_or_else(|| Index::flat(sales.units.len())).times(&self.pooled)
    }

    /// From the pooled index; `None` with less than a year of history.
    fn own_deviations(&self, sales: &Sales) -> Option<Deviations> {
        let season = self.season.filter(|&season| season <= sales.units.len())?;
        let pooled = &self.pooled.past[self.pooled.past.len() - sales.units.len()..];
        let actual: Vec<f64> = sales.units.iter().map(|units| units.unwrap_or(0.0)).collect();
        Some(Deviations::new(&actual, sales.expected(season, |period| pooled[period]), season))
    }
}

/// Before a second year can confirm it, the index counts as far as two halves of the items agree on it.
fn pooled_index(items: &[Sales], periods: usize, season: usize) -> Index {
    let mut halves = [(); 2].map(|()| (vec![0.0; periods], vec![0.0; periods]));
    for (row, sales) in items.iter().enumerate() {
        let (actual, expected) = &mut halves[row % 2];
        // Between counting each item alike and each unit alike, so that neither the smallest nor the largest prevail.
        let (own, offset) = (sales.expected(season, |_| 1.0), periods - sales.units.len());
        let weight = sales.mean().max(f64::MIN_POSITIVE).powf(-0.7);
        for (period, units) in sales.known() {
            actual[offset + period] += weight * units;
            expected[offset + period] += weight * own[period];
        }
    }
    let sum = |first: &[f64], second: &[f64]| first.iter().zip(second).map(|(first, second)| first + second).collect();
    let actual: Vec<f64> = sum(&halves[0].0, &halves[1].0);
    let all = Deviations::new(&actual, sum(&halves[0].1, &halves[1].1), season);
    let [first, second] = halves.map(|(actual, expected)| Deviations::new(&actual, expected, season));
    let (across_items, across_years) = (first.agreement(&second, 0), all.agreement(&all, season));
    all.index([0, 1].map(|part| {
        let prior = USUAL_CORRELATIONS[part] * across_items[part].correlation(0.0, 1.0);
        across_years[part].correlation(prior, POOLED_PRIOR_PAIRS)
    }))
}
