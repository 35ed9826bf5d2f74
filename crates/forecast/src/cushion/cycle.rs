//! The periods from one arrival to the next, and the stock that is best for them.

use crate::loss::Loss;

/// The secant spans at least this many standard deviations.
const LEAST_DEPTH: f64 = 0.7;

/// What a cushion is sized for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Goal {
    /// The least cost, at this cost for a unit short: once if it is lost, and in each period if it waits.
    Cost(f64),
    FillRate(f64),
}

/// Levels count all that is available up to the end of the cycle, as its demands do.
pub(super) struct Cycle {
    /// The demand up to the end of some of its periods, evenly spaced and with the last among them.
    pub demands: Vec<Loss>,
    /// The demand before it, if what was not served then still waits.
    pub waiting: Option<Loss>,
    pub periods: f64,
    /// The mean demand of its own periods.
    pub own_demand: f64,
    pub holding_cost: f64,
    /// The least that is added if anything is.
    pub lot: f64,
    pub is_whole: bool,
}

/// Order if the level is below the reorder level, and then enough to reach about the best level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    pub reorder_level: f64,
    pub best_level: f64,
    /// As given, or as the fill rate implies.
    pub shortage_cost: f64,
}

impl Cycle {
    pub fn last(&self) -> &Loss {
        &self.demands[self.demands.len() - 1]
    }

    /// The expected loss, summed over the periods.
    fn losses(&self, level: f64) -> f64 {
        self.demands.iter().map(|demand| demand.at(level)).sum::<f64>() * self.periods / self.demands.len() as f64
    }

    /// The units that pay the shortage cost.
    fn short(&self, level: f64) -> f64 {
        if self.waiting.is_some() { self.losses(level) } else { self.last().at(level) }
    }

    /// The expected cost beyond the holding of the mean stock.
    pub fn risk(&self, level: f64, shortage_cost: f64) -> f64 {
        let losses = self.losses(level);
        self.holding_cost * losses + shortage_cost * if self.waiting.is_some() { losses } else { self.last().at(level) }
    }

    /// What it saves to add this much to a level.
    fn saving(&self, level: f64, added: f64, shortage_cost: f64) -> f64 {
        self.risk(level, shortage_cost)
            - self.risk(level + added, shortage_cost)
            - self.holding_cost * self.periods * added
    }

    pub fn fill_rate(&self, reorder_level: f64) -> f64 {
        if self.own_demand > 0.0 { (1.0 - self.unserved(reorder_level) / self.own_demand).clamp(0.0, 1.0) } else { 1.0 }
    }

    /// In the long run the level lies evenly between the reorder level and a lot above that.
    pub fn unserved(&self, reorder_level: f64) -> f64 {
        const POINTS: usize = 6;
        let unserved = |level: f64| {
            let waiting = self.waiting.as_ref().map_or(0.0, |before| before.at(level));
            (self.last().at(level) - waiting).min(self.own_demand)
        };
        // A long lot runs short only near its end.
        let width = self.lot.min(self.far_above() - reorder_level).max(0.0) / POINTS as f64;
        let total: f64 = (0..POINTS).map(|point| unserved(reorder_level + width * (point as f64 + 0.5))).sum();
        total * width / self.lot
    }

    /// The reorder level that serves this share of the demand.
    pub fn reorder_level(&self, share: f64, empty: f64) -> f64 {
        // Lost sales do not run the stock below nothing, so a lower reorder level would never be reached.
        let least = match self.waiting {
            Some(_) => empty - self.lot - self.last().deviation,
            None => empty + 0.1 * self.own_demand.min(self.lot),
        };
        first_where(least, self.far_above(), |level| self.fill_rate(level) >= share)
    }

    fn far_above(&self) -> f64 {
        self.last().mean
            + self.lot.min(self.last().deviation)
            + 12.0 * self.last().deviation
            + 8.0 * self.tail_scale()
            + f64::from(self.is_whole)
    }

    /// Far out, a skewed demand falls off by a factor of e over its variance divided by its mean.
    fn tail_scale(&self) -> f64 {
        self.last().deviation.powi(2) / self.last().mean.max(self.last().deviation / 20.0).max(f64::MIN_POSITIVE)
    }

    /// `empty` is the level at which nothing is in stock when the cycle starts.
    pub fn rule(&self, goal: Goal, empty: f64) -> Rule {
        let (low, high) = (empty - self.lot - self.last().deviation, self.far_above());
        let (reorder_level, shortage_cost) = match goal {
            Goal::Cost(cost) => (first_where(low, high, |level| self.saving(level, self.lot, cost) <= 0.0), cost),
            Goal::FillRate(share) => {
                let level = self.reorder_level(share, empty);
                let fewer_short = self.short(level) - self.short(level + self.lot);
                let cost = -self.saving(level, self.lot, 0.0) / fewer_short.max(1e-6 * self.lot);
                (level, cost.max(1e-3 * self.holding_cost))
            }
        };
        let step = if self.is_whole { 1.0 } else { (1e-3 * self.last().deviation).max(1e-9 * self.lot).min(self.lot) };
        let is_enough = |level: f64| self.saving(level, step, shortage_cost) <= 0.0;
        let best_level = first_where(reorder_level, reorder_level + self.lot, is_enough) + step / 2.0;
        Rule { reorder_level, best_level, shortage_cost }
    }

    /// How far below the best level the two-piece cost is made to agree with the expected cost.
    pub fn usual_depth(&self, rule: &Rule) -> f64 {
        (rule.best_level - rule.reorder_level).max(LEAST_DEPTH * self.last().deviation)
    }
}

/// By bisection, the lowest level from which the test holds.
fn first_where(mut low: f64, mut high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..16 {
        let middle = (low + high) / 2.0;
        if holds(middle) { high = middle } else { low = middle }
    }
    (low + high) / 2.0
}
