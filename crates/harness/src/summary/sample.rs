use super::statistics::{greatest, least, mean, median, shifted_geometric_mean};
use crate::runs::Run;
use crate::text;

/// Runs of one solver that are summarised together.
pub(crate) struct Sample<'a> {
    pub runs: Vec<&'a Run>,
}

/// A time that stands for several runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Time {
    Measured(f64),
    /// Time-outs hide it. It is more than this.
    Above(f64),
    /// Faults hide it, or there are no runs.
    Unknown,
}

impl Time {
    pub fn measured(self) -> Option<f64> {
        if let Self::Measured(seconds) = self { Some(seconds) } else { None }
    }

    pub fn seconds(self) -> Option<f64> {
        if let Self::Above(seconds) = self { Some(seconds) } else { self.measured() }
    }

    pub fn show(self) -> Option<String> {
        let sign = if matches!(self, Self::Above(_)) { "> " } else { "" };
        self.seconds().map(|seconds| format!("{sign}{}", text::time(seconds)))
    }
}

impl Sample<'_> {
    pub fn count(&self, test: impl Fn(&Run) -> bool) -> usize {
        self.runs.iter().filter(|run| test(run)).count()
    }

    pub fn values(&self, value: impl Fn(&Run) -> Option<f64>) -> Vec<f64> {
        self.runs.iter().filter_map(|run| value(run)).collect()
    }

    pub fn mean(&self, value: impl Fn(&Run) -> Option<f64>) -> Option<f64> {
        mean(self.values(value))
    }

    pub fn greatest(&self, value: impl Fn(&Run) -> Option<f64>) -> Option<f64> {
        greatest(self.values(value))
    }

    pub fn median(&self, value: impl Fn(&Run) -> Option<f64>) -> Option<f64> {
        median(self.values(value))
    }

    /// The median over all runs, with the unfinished ones as the slowest. So it is measured only if most finished.
    pub fn median_time(&self) -> Time {
        let seconds = self.median(|run| run.solve_time().or(Some(f64::INFINITY)));
        match seconds.filter(|seconds| seconds.is_finite()) {
            Some(seconds) => Time::Measured(seconds),
            None if self.count(Run::is_fault) > self.count(Run::hit_time_limit) => Time::Unknown,
            None => self.median(time_or_limit).map_or(Time::Unknown, Time::Above),
        }
    }

    pub fn shortest_time(&self) -> Option<f64> {
        least(self.values(Run::solve_time))
    }

    pub fn longest_time(&self) -> Time {
        self.time_of_all(greatest)
    }

    pub fn shifted_geometric_mean_time(&self) -> Time {
        self.time_of_all(shifted_geometric_mean)
    }

    /// A statistic that grows with every run's time, so that a time-out makes it a lower bound.
    fn time_of_all(&self, statistic: impl Fn(Vec<f64>) -> Option<f64>) -> Time {
        match statistic(self.values(time_or_limit)) {
            Some(seconds) if self.count(Run::is_finished) == self.runs.len() => Time::Measured(seconds),
            Some(seconds) if self.count(Run::is_fault) == 0 => Time::Above(seconds),
            _ => Time::Unknown,
        }
    }

    /// The median time for a table, with the count of finished runs unless all did.
    pub fn show_time(&self) -> String {
        let fault = self.runs.iter().find(|run| run.is_fault()).map(|run| run.status.to_string());
        let time = self.median_time().show().or(fault).unwrap_or_else(|| "-".into());
        match self.count(Run::is_finished) {
            finished if finished == self.runs.len() => time,
            finished => format!("{time} ({finished}/{})", self.runs.len()),
        }
    }
}

fn time_or_limit(run: &Run) -> Option<f64> {
    run.solve_time().or(run.time_given())
}

/// How much dearer the plan is than the proved optimum, as a share of that optimum.
pub(super) fn gap_to_optimum(run: &Run) -> Option<f64> {
    let (cost, optimum) = run.cost.zip(run.optimum)?;
    if lotsize_core::costs_agree(cost, optimum) { Some(0.0) } else { (optimum > 0.0).then(|| cost / optimum - 1.0) }
}

/// How far the LP relaxation falls short of the proved optimum, as a share of that optimum.
pub(super) fn root_gap(run: &Run) -> Option<f64> {
    let (bound, optimum) = run.root_bound.zip(run.optimum)?;
    Some(if bound < optimum && optimum > 0.0 { 1.0 - bound / optimum } else { 0.0 })
}

pub(super) fn nodes(run: &Run) -> Option<f64> {
    run.nodes.map(|nodes| nodes as f64)
}

pub(super) fn peak_memory(run: &Run) -> Option<f64> {
    run.peak_memory_bytes.map(|bytes| bytes as f64)
}
