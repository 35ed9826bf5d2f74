use std::collections::BTreeMap;

use super::sample::Sample;
use super::trial::{Agreement, Trial};
use crate::runs::Run;
use crate::{QuantityFactor, Size};

/// The instances of one family, size and quantity factor.
#[derive(Debug)]
pub(crate) struct Group {
    pub family: String,
    pub size: Size,
    pub quantity_factor: QuantityFactor,
    pub trials: Vec<Trial>,
}

impl Group {
    /// Sorted by family, size and factor, whatever the order of the runs.
    pub fn all_of(runs: &[Run]) -> Vec<Self> {
        let mut sorted: BTreeMap<_, BTreeMap<_, Vec<Run>>> = BTreeMap::new();
        for run in runs {
            let trials = sorted.entry((run.family.clone(), run.size(), run.quantity_factor)).or_default();
            trials.entry(run.instance_key()).or_default().push(run.clone());
        }
        let group = |((family, size, quantity_factor), trials): (_, BTreeMap<_, _>)| Self {
            family,
            size,
            quantity_factor,
            trials: trials.into_values().map(Trial::new).collect(),
        };
        sorted.into_iter().map(group).collect()
    }

    pub fn sample(&self, solver: &str) -> Sample<'_> {
        Sample { runs: self.trials.iter().filter_map(|trial| trial.run_of(solver)).collect() }
    }

    pub fn agreement(&self) -> Agreement {
        self.trials.iter().map(Trial::agreement).max().unwrap_or(Agreement::Undecided)
    }

    pub fn count(&self, test: impl Fn(&Trial) -> bool) -> usize {
        self.trials.iter().filter(|trial| test(trial)).count()
    }
}
