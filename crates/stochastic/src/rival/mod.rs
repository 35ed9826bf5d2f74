//! The usual ways to plan for uncertain demand. Each gives a policy, which the evaluator prices.

mod replanning;
mod static_dynamic;

use std::fmt;

use lotsize_core::{End, Instance, Outcome, Plan, Settings, Solution, SolveError, Solver, Statistics};

use crate::horizon::Horizon;
use crate::refusal::Watch;
use crate::scope;
use crate::solver::{outcome_of, without_policy};

/// A rival of [`StochasticDp`](crate::StochasticDp) in a study. It takes the same instances, with a closed end.
///
/// Its solution is feasible, and costs what its policy is expected to. It displays as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rival {
    /// `milp-static`: the MILP that fixes the order periods and their order-up-to levels in advance, on HiGHS.
    StaticDynamic,
    /// `replan`: each period, the first orders of the best plan for the mean demand, with a tuned safety stock.
    Replanning,
}

impl Rival {
    /// Every rival.
    pub const ALL: &[Self] = &[Self::StaticDynamic, Self::Replanning];

    /// The rival with this name, if there is one.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rival| rival.name() == name)
    }

    /// Fails, saying how to get it, if this rival needs HiGHS and the build has none.
    pub fn ensure_available(self) -> Result<(), SolveError> {
        if self == Self::Replanning || lotsize_milp::highs_version().is_some() {
            return Ok(());
        }
        Err(SolveError::Unsupported(format!(
            "`{self}` needs HiGHS, which this build leaves out. Install a C++ compiler, cmake and libclang, then repeat \
             `cargo install` without `--no-default-features`"
        )))
    }
}

impl Solver for Rival {
    fn name(&self) -> &'static str {
        match self {
            Self::StaticDynamic => "milp-static",
            Self::Replanning => "replan",
        }
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        self.solve(instance, settings).map(|solution| outcome_of(&solution))
    }

    fn solve(&self, instance: &Instance, settings: &Settings) -> Result<Solution, SolveError> {
        self.ensure_available()?;
        let (outline, watch) = (scope::outline(instance)?, Watch::start(settings));
        if instance.end() != End::Closed {
            // Policies that leave different stocks cannot be ranked by what the stated periods cost.
            return Err(SolveError::Unsupported(format!("`{self}` takes only a closed end")));
        }
        let solve = || {
            let horizon = Horizon::new(outline, &watch)?;
            match self {
                Self::StaticDynamic => static_dynamic::solve(&horizon, &watch),
                Self::Replanning => Ok((replanning::solve(&horizon, &watch)?, Statistics::default())),
            }
        };
        match solve() {
            Ok((evaluation, statistics)) => {
                let outcome = Outcome::feasible(Plan::new(evaluation.first_orders.clone())).with_statistics(statistics);
                Solution::of_policy(instance, self.name(), outcome, &evaluation.expectation(&outline))
            }
            Err(failure) => without_policy(instance, self.name(), failure),
        }
    }
}

impl fmt::Display for Rival {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
