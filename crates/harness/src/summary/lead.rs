//! How many times sooner `dp-stock` has its proof than the quickest MILP solver.

use std::fmt;

use lotsize_planner::Method;

use super::Group;
use super::statistics::{least, median};
use super::trial::Trial;
use crate::runs::Run;
use crate::text;

const RIVALS: [Method; 3] = [Method::Milp, Method::MilpStrong, Method::Bb];

/// Over the instances of one size.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    pub median: Ratio,
    pub least: Ratio,
}

#[derive(Clone, Copy)]
pub(super) struct Ratio {
    pub value: f64,
    /// Whether a run without a proof stands in for the time of one.
    pub is_lower_bound: bool,
}

impl Lead {
    /// `None` unless every instance has a ratio, so that no hard one drops out unseen.
    pub fn of(group: &Group) -> Option<Self> {
        let ratios: Vec<Ratio> = group.trials.iter().map(Ratio::of).collect::<Option<_>>()?;
        let summarise = |statistic: fn(Vec<f64>) -> Option<f64>| {
            let value = statistic(ratios.iter().map(|ratio| ratio.value).collect())?;
            let at_most = ratios.iter().map(|ratio| if ratio.is_lower_bound { f64::INFINITY } else { ratio.value });
            Some(Ratio { value, is_lower_bound: statistic(at_most.collect())? > value })
        };
        Some(Self { median: summarise(median)?, least: summarise(least)? })
    }
}

impl Ratio {
    fn of(trial: &Trial) -> Option<Self> {
        let proof_time = |run: &Run| run.solve_time().filter(|_| run.is_proved());
        let own = trial.run_of(&Method::DpStock.to_string()).and_then(proof_time).filter(|&seconds| seconds > 0.0)?;
        let rivals = || RIVALS.iter().filter_map(|rival| trial.run_of(&rival.to_string()));
        // A rival that ends early without a proof counts with that time, lest the other's limit flatter the ratio.
        let quickest = least(rivals().filter_map(|run| run.solve_time().or(run.time_given())))?;
        let is_lower_bound = !rivals().any(|run| proof_time(run) == Some(quickest));
        Some(Self { value: quickest / own, is_lower_bound })
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}×", if self.is_lower_bound { "> " } else { "" }, text::three_digits(self.value))
    }
}
