//! One item's past demand, cleaned of what says nothing about its future.

/// A run of zeros that would be less likely than this, for an item that is on sale, means that it was not.
const UNLIKELY: f64 = 0.01;
/// That is judged only for items that sell in at least this share of the periods.
const STEADY_SHARE: f64 = 0.7;
/// A spike is judged against the mean of this many periods around it.
const SPIKE_WINDOW: usize = 13;
/// It is capped this many standard deviations above that mean.
const SPIKE_DEVIATIONS: f64 = 6.0;
/// With fewer sales than this, none can be called unusual.
const FEWEST_SALES_FOR_A_SPIKE: usize = 6;

#[derive(Clone, Debug)]
pub(super) struct Sales {
    /// Oldest first; `None` where unknown.
    pub units: Vec<Option<f64>>,
    pub is_whole: bool,
}

impl Sales {
    /// `None` if no period is known. The zeros before a new item's first sale become unknown.
    pub fn new(history: &[Option<f64>]) -> Option<Self> {
        history.iter().flatten().next()?;
        let mut units = history.to_vec();
        if let Some(first) = units.iter().position(|units| units.is_some_and(|units| units > 0.0))
            && is_off_sale(&units[..first], &units[first..])
        {
            units[..first].fill(None);
        }
        Some(Self { units, is_whole: history.iter().flatten().all(|&units| units == (units as u64) as f64) })
    }

    /// The known periods, with their demand.
    pub fn known(&self) -> impl Iterator<Item = (usize, f64)> {
        self.units.iter().enumerate().filter_map(|(period, units)| Some((period, (*units)?)))
    }

    pub fn first_sale(&self) -> Option<usize> {
        self.known().find(|&(_, units)| units > 0.0).map(|(period, _)| period)
    }

    /// The known sales of this many periods after one, and the sum of their seasonal indices.
    pub fn following(&self, origin: usize, periods: usize, index: &[f64]) -> (f64, f64) {
        let known = (origin + 1..=origin + periods).filter_map(|period| Some((self.units[period]?, index[period])));
        known.fold((0.0, 0.0), |sum, period| (sum.0 + period.0, sum.1 + period.1))
    }

    pub fn mean(&self) -> f64 {
        self.known().map(|(_, units)| units).sum::<f64>() / self.known().count() as f64
    }

    pub fn is_intermittent(&self) -> bool {
        2 * self.known().filter(|&(_, units)| units > 0.0).count() < self.known().count()
    }

    /// Whether it sold steadily, and has since sold nothing for too long to be chance.
    pub fn has_stopped(&self) -> bool {
        let last = self.units.iter().rposition(|units| units.is_some_and(|units| units > 0.0));
        last.is_some_and(|last| {
            let (before, since) = self.units.split_at(last + 1);
            since.iter().flatten().count() >= 4 && is_off_sale(since, before)
        })
    }

    /// The demand that a moving average leads one to expect in each period, and 0 where the demand is unknown. The window
    /// is centred, but keeps its width at both ends.
    pub fn expected(&self, width: usize, index: impl Fn(usize) -> f64) -> Vec<f64> {
        let (periods, width) = (self.units.len(), width.min(self.units.len()));
        let mut sums = Vec::with_capacity(periods + 1);
        sums.push((0.0, 0.0));
        for (period, units) in self.units.iter().enumerate() {
            let (sold, exposure) = sums[period];
            sums.push(units.map_or((sold, exposure), |units| (sold + units, exposure + index(period))));
        }
        let expected = |(period, units): (usize, &Option<f64>)| {
            let first = period.saturating_sub(width / 2).min(periods - width);
            let (before, after) = (sums[first], sums[first + width]);
            units.map_or(0.0, |_| index(period) * (after.0 - before.0) / (after.1 - before.1))
        };
        self.units.iter().enumerate().map(expected).collect()
    }

    /// Caps each demand that is far above those around it, and returns its period. Two high periods in a row may be a
    /// new level, and stay.
    pub fn cap_spikes(&mut self, index: &[f64]) -> Vec<usize> {
        let mut adjusted: Vec<f64> = self.known().map(|(period, units)| units / index[period]).collect();
        if adjusted.iter().filter(|&&units| units > 0.0).count() < FEWEST_SALES_FOR_A_SPIKE {
            return Vec::new();
        }
        // The largest few demands are left out of the mean and spread by which they are judged.
        let kept = adjusted.len() - 1 - adjusted.len() / 50;
        let (usual, &mut largest_left_out, _) = adjusted.select_nth_unstable_by(kept, f64::total_cmp);
        let mean = usual.iter().sum::<f64>() / kept as f64;
        let variance = usual.iter().map(|units| (units - mean).powi(2)).sum::<f64>() / kept as f64;
        let margin = SPIKE_DEVIATIONS * variance.max(if self.is_whole { mean.max(0.5) } else { 0.0 }).sqrt();
        let margin = margin.max(mean);

        let adjusted = |period: usize| Some((*self.units.get(period)?)? / index[period]);
        let cap = |(period, units): (usize, f64)| {
            if units / index[period] < largest_left_out.max(mean + margin) {
                return None;
            }
            let around = period.saturating_sub(SPIKE_WINDOW / 2)..=period + SPIKE_WINDOW / 2;
            let around: Vec<f64> = around.filter(|&other| other != period).filter_map(adjusted).collect();
            let level = mean.max(around.iter().sum::<f64>() / around.len() as f64);
            let mut neighbours = [period.wrapping_sub(1), period + 1].into_iter().filter_map(adjusted);
            let is_alone = neighbours.all(|other| other < (level + units / index[period]) / 2.0);
            Some((period, (level + margin) * index[period])).filter(|&(_, cap)| is_alone && units > cap)
        };
        let caps: Vec<(usize, f64)> = self.known().filter_map(cap).collect();
        caps.iter().for_each(|&(period, cap)| self.units[period] = Some(cap));
        caps.into_iter().map(|(period, _)| period).collect()
    }
}

/// Whether a run without sales is too long for an item that otherwise sells as in `on_sale`.
fn is_off_sale(run: &[Option<f64>], on_sale: &[Option<f64>]) -> bool {
    let sales = on_sale.iter().flatten().filter(|&&units| units > 0.0).count() as f64;
    let share = sales / (on_sale.iter().flatten().count() + 1) as f64;
    share >= STEADY_SHARE && (1.0 - share).powi(run.iter().flatten().count() as i32) < UNLIKELY
}
