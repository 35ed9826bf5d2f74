//! Plain branch-and-bound: no presolve, no cuts.

use std::time::Duration;

use microlp::{Error, ResumeOptions, SolveOptions};

use super::{Job, load};
use crate::model::Model;

pub(super) fn solve(model: &Model, job: &Job) -> Result<(), String> {
    // microlp has no callback, so it runs in slices that it resumes from. They grow, so that none is too short for an LP.
    let slice = || {
        let slice = (job.started.elapsed() / 4).max(Duration::from_millis(200));
        Some(job.time_left().map_or(slice, |left| left.min(slice)))
    };
    // good_lp's own `solve` gives neither bound nor nodes.
    let problem = load(model, good_lp::microlp, job);
    let mut options = SolveOptions::default();
    options.time_limit = slice();
    let mut result = problem.as_inner().solve_with(options);
    loop {
        let outcome = match result {
            Ok(outcome) => outcome,
            Err(Error::Infeasible) => {
                job.update(|findings| findings.is_proved = true);
                return Ok(());
            }
            Err(error) => return Err(error.to_string()),
        };
        job.update(|findings| {
            findings.values = outcome.solution().map(|solution| solution.iter().map(|(_, value)| value).collect());
            findings.cost = outcome.solution().map(microlp::Solution::objective);
            findings.bound = outcome.stats().best_bound;
            findings.nodes = outcome.stats().nodes_solved;
            findings.is_proved = outcome.is_optimal();
        });
        if outcome.is_optimal() || job.is_cancelled() || job.time_left() == Some(Duration::ZERO) {
            return Ok(());
        }
        let mut options = ResumeOptions::default();
        options.time_limit = slice();
        result = outcome.resume_with(options);
    }
}
