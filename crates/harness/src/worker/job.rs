//! What the parent asks of a child.

use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use lotsize_core::Instance;
use lotsize_io::{Input, ReadOptions, read_instance};
use serde::{Deserialize, Serialize};

use crate::runs::Run;
use crate::{Engine, Family, HarnessError, QuantityFactor, Size};

/// One solver on one instance.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Job {
    pub subject: Subject,
    pub solver: String,
    /// For an outside solver: what it is, and once it is started, the folder for its files.
    pub engine: Option<Box<Engine>>,
    pub scratch: Option<PathBuf>,
    pub threads: usize,
    pub time_limit: Duration,
    pub gap: f64,
    pub grace: Duration,
    pub memory_limit: u64,
    pub find_root_bound: bool,
    pub find_optimum: bool,
}

/// An instance of a study.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Subject {
    pub family: String,
    pub size: Size,
    pub quantity_factor: QuantityFactor,
    pub origin: Origin,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Origin {
    Seed(u64),
    Given {
        name: String,
        bytes: usize,
        /// It follows the job's line.
        #[serde(skip)]
        json: Arc<[u8]>,
    },
}

impl Job {
    /// The row of this job, with no result yet.
    pub fn blank_run(&self) -> Run {
        let Subject { family, size, quantity_factor, origin } = &self.subject;
        let (seed, instance) = match origin {
            Origin::Seed(seed) => (*seed, String::new()),
            Origin::Given { name, .. } => (0, name.clone()),
        };
        Run {
            family: family.clone(),
            suppliers: size.suppliers,
            items: size.items,
            periods: size.periods,
            seed,
            instance,
            quantity_factor: *quantity_factor,
            solver: self.solver.clone(),
            time_limit: Some(self.time_limit.as_secs_f64()),
            threads: Some(self.threads),
            ..Run::default()
        }
    }

    pub(super) fn send(&self, mut child: impl Write) -> io::Result<()> {
        writeln!(child, "{}", serde_json::to_string(self)?)?;
        match &self.subject.origin {
            Origin::Seed(_) => Ok(()),
            Origin::Given { json, .. } => child.write_all(json),
        }
    }

    /// The job, and the JSON of its instance if that was given.
    pub(super) fn receive(mut parent: impl BufRead) -> io::Result<(Self, Vec<u8>)> {
        let mut line = String::new();
        parent.read_line(&mut line)?;
        let job: Self = serde_json::from_str(&line)?;
        let mut json = vec![0; if let Origin::Given { bytes, .. } = job.subject.origin { bytes } else { 0 }];
        parent.read_exact(&mut json)?;
        Ok((job, json))
    }
}

impl Subject {
    pub(super) fn instance(&self, json: Vec<u8>) -> Result<Instance, HarnessError> {
        match &self.origin {
            Origin::Seed(seed) => {
                let family: Family = self.family.parse().map_err(HarnessError::new)?;
                let recipe = self.size.recipe(family, *seed).with_quantity_factor(self.quantity_factor);
                recipe.generate().map_err(HarnessError::new)
            }
            Origin::Given { name, .. } => {
                let loaded = read_instance(&Input::from_bytes(name, json), &ReadOptions::default());
                loaded.map(|loaded| loaded.into_instance()).map_err(HarnessError::new)
            }
        }
    }
}
