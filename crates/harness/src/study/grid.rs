//! The runs that a study's options stand for, and the record of those options.

use std::time::Duration;

use lotsize_planner::Method;
use serde_json::json;

use super::Study;
use super::manifest::Manifest;
use crate::worker::{Job, Subject};
use crate::{Engine, Rival};

/// A solver of a study.
struct Entrant<'a> {
    name: String,
    engine: Option<&'a Engine>,
    time_limit: Duration,
}

impl Study {
    pub(super) fn run_count(&self) -> usize {
        self.instance_count().saturating_mul(self.solvers.len() + self.rivals.len() + self.engines.len())
    }

    fn entrants(&self) -> Vec<Entrant<'_>> {
        let own = |solver: &Method| {
            let limit = self.own_time_limits.iter().rfind(|(owner, _)| owner == solver).map(|&(_, limit)| limit);
            Entrant { name: solver.to_string(), engine: None, time_limit: limit.unwrap_or(self.time_limit) }
        };
        let outside = self.engines.iter().map(|it| Entrant {
            name: it.name().into(),
            engine: Some(it),
            time_limit: self.time_limit,
        });
        let rival = |rival: &Rival| Entrant { name: rival.to_string(), engine: None, time_limit: self.time_limit };
        self.solvers.iter().map(own).chain(self.rivals.iter().map(rival)).chain(outside).collect()
    }

    pub(super) fn jobs(&self) -> Vec<Job> {
        let entrants = self.entrants();
        // Gaps need an optimum that we trust, and one for each instance is enough.
        let lacks_optimum = self.solvers.iter().all(|solver| !solver.is_exact());
        let mut jobs = Vec::new();
        for (_, subject) in self.subjects().iter().enumerate().filter(|&(index, _)| self.shard.holds(index)) {
            let job = |(place, entrant)| self.job(subject, entrant, lacks_optimum && place == 0);
            jobs.extend(entrants.iter().enumerate().map(job));
        }
        jobs
    }

    fn job(&self, subject: &Subject, entrant: &Entrant, find_optimum: bool) -> Job {
        Job {
            subject: subject.clone(),
            solver: entrant.name.clone(),
            engine: entrant.engine.cloned().map(Box::new),
            scratch: None,
            threads: self.threads,
            time_limit: entrant.time_limit,
            gap: self.gap,
            grace: self.grace.unwrap_or(Duration::from_secs(2) + entrant.time_limit / 4),
            memory_limit: self.memory_limit,
            find_root_bound: self.root_bounds,
            find_optimum,
        }
    }

    pub(super) fn manifest(&self) -> Manifest {
        let entrants = self.entrants();
        let own = [
            ("solvers", json!(entrants.iter().map(|it| &it.name).collect::<Vec<_>>())),
            ("time_limits", json!(entrants.iter().map(|it| it.time_limit.as_secs_f64()).collect::<Vec<_>>())),
            ("grace", json!(self.grace.map(|grace| grace.as_secs_f64()))),
            ("memory_limit_bytes", json!(self.memory_limit)),
            ("threads", json!(self.threads)),
            ("root_bounds", json!(self.root_bounds)),
            ("lotsize_version", json!(env!("CARGO_PKG_VERSION"))),
            ("highs_version", json!(lotsize_planner::highs_version())),
            ("build", json!(if cfg!(debug_assertions) { "debug" } else { "release" })),
        ];
        // Left out unless set, as in the studies of earlier releases.
        let gap = (self.gap > 0.0).then(|| ("gap", json!(self.gap)));
        let own = own.into_iter().chain(gap).map(|(name, value)| (name.to_owned(), value));
        let engines = self.engines.iter().map(|engine| (format!("engine {}", engine.name()), json!(engine.digest())));
        Manifest {
            version: 1,
            runs: self.run_count(),
            shard: self.shard.to_string(),
            settings: self.instance_settings().into_iter().chain(own).chain(engines).collect(),
        }
    }
}
