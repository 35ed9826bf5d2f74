//! `runs.csv`, the raw measurements: one row for each instance and solver.

mod journal;
mod read;

use std::fmt;

pub(crate) use journal::Journal;
pub(crate) use read::read_runs;
use serde::{Deserialize, Serialize};

use crate::{Family, QuantityFactor, Size, text};

pub(crate) const RUNS_FILE: &str = "runs.csv";

/// One row. Readers go by column name, and a new column must be optional and come last, so that older files still
/// open and resume.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    #[serde(default = "default_family")]
    pub family: String,
    pub suppliers: usize,
    #[serde(default = "one")]
    pub items: usize,
    pub periods: usize,
    pub seed: u64,
    pub solver: String,
    pub status: RunStatus,
    #[serde(default)]
    pub timed_out: bool,
    pub cost: Option<f64>,
    pub bound: Option<f64>,
    pub gap: Option<f64>,
    pub optimum: Option<f64>,
    pub root_bound: Option<f64>,
    pub nodes: Option<u64>,
    pub seconds: Option<f64>,
    pub build_seconds: Option<f64>,
    pub solve_seconds: Option<f64>,
    pub repeats: Option<u64>,
    pub peak_memory_bytes: Option<u64>,
    pub time_limit: Option<f64>,
    pub threads: Option<usize>,
    #[serde(default)]
    pub cpu: String,
    #[serde(default)]
    pub detail: String,
    pub floor: Option<f64>,
    pub avoidable_gap: Option<f64>,
    pub first_plan_seconds: Option<f64>,
    /// Empty if it was drawn from the seed.
    #[serde(default)]
    pub instance: String,
    #[serde(default)]
    pub quantity_factor: QuantityFactor,
}

fn default_family() -> String {
    Family::default_for(1).to_string()
}

fn one() -> usize {
    1
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum RunStatus {
    Optimal,
    Feasible,
    Infeasible,
    #[default]
    Unknown,
    Overrun,
    OutOfMemory,
    Crashed,
    Missing,
    Refused,
    Failed,
    Imprecise,
    Refuted,
}

impl fmt::Display for RunStatus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}

/// What a study runs exactly once.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RunKey {
    instance: InstanceKey,
    solver: String,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct InstanceKey {
    family: String,
    size: Size,
    quantity_factor: QuantityFactor,
    seed: u64,
    name: String,
}

impl Run {
    pub fn size(&self) -> Size {
        Size { items: self.items, suppliers: self.suppliers, periods: self.periods }
    }

    pub fn key(&self) -> RunKey {
        RunKey { instance: self.instance_key(), solver: self.solver.clone() }
    }

    pub fn instance_key(&self) -> InstanceKey {
        let (family, name) = (self.family.clone(), self.instance.clone());
        InstanceKey { family, size: self.size(), quantity_factor: self.quantity_factor, seed: self.seed, name }
    }

    pub fn is_on_given_instance(&self) -> bool {
        !self.instance.is_empty()
    }

    pub fn instance_name(&self) -> String {
        match self.quantity_factor.get() {
            _ if self.is_on_given_instance() => self.instance.clone(),
            1 => format!("{} {}, seed {}", self.family, self.size(), self.seed),
            factor => format!("{} {}, quantity factor {factor}, seed {}", self.family, self.size(), self.seed),
        }
    }

    pub fn name(&self) -> String {
        format!("{} on {}", self.solver, self.instance_name())
    }

    /// Whether the solver settled the instance.
    pub fn is_proved(&self) -> bool {
        matches!(self.status, RunStatus::Optimal | RunStatus::Infeasible)
    }

    pub fn hit_time_limit(&self) -> bool {
        !self.is_proved() && (self.timed_out || matches!(self.status, RunStatus::Unknown | RunStatus::Overrun))
    }

    /// Whether the solver came to its own end with an answer, proved or not. Only then is `seconds` a solve time.
    pub fn is_finished(&self) -> bool {
        self.is_proved() || (self.status == RunStatus::Feasible && !self.timed_out)
    }

    pub fn is_fault(&self) -> bool {
        !self.is_finished() && !self.hit_time_limit()
    }

    pub fn solve_time(&self) -> Option<f64> {
        self.seconds.filter(|_| self.is_finished())
    }

    /// How long a run that hit its time limit was given.
    pub fn time_given(&self) -> Option<f64> {
        self.time_limit.or(self.seconds).filter(|_| self.hit_time_limit())
    }

    /// How the run ended, in a few words.
    pub fn describe(&self) -> String {
        match (self.solve_time(), self.time_given()) {
            (Some(seconds), _) => format!("{} in {}", self.status, text::time(seconds)),
            (_, Some(limit)) => format!("timed out at {} ({})", text::time(limit), self.status),
            _ => format!("{}: {}", self.status, self.detail),
        }
    }

    /// Keeps free text on one line, and from being read as a formula by a spreadsheet.
    pub fn with_safe_text(mut self) -> Self {
        for field in [&mut self.cpu, &mut self.detail, &mut self.instance] {
            *field = text::safe_cell(field);
        }
        self
    }
}
