use std::time::Instant;

use lotsize_core::{Instance, Outcome, Plan, Settings, SolveError, Solver, check, find_infeasibility};

use crate::backend::Backend;
use crate::formulation::{Blueprint, Formulation, Scope, Unbuilt};
use crate::search::Search;

/// A formulation and the library that solves it. Every one takes every term.
///
/// Libraries work to tolerances, so the checker prices each solution. Where it disagrees with HiGHS, the model is
/// solved again without presolve and with tighter tolerances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Milp {
    name: &'static str,
    formulation: Formulation,
    backend: Backend,
}

impl Milp {
    /// `milp`: the paper's model (1)–(5) on HiGHS.
    pub const PAPER: Self = Self { name: "milp", formulation: Formulation::Paper, backend: Backend::Highs };
    /// `milp-strong`: the facility-location form on HiGHS.
    pub const STRONG: Self = Self { name: "milp-strong", formulation: Formulation::Strong, backend: Backend::Highs };
    /// `bb`: the paper's model on microlp, which stands in for the paper's plain branch-and-bound.
    pub const BRANCH_AND_BOUND: Self = Self { name: "bb", formulation: Formulation::Paper, backend: Backend::Microlp };

    /// The formulation on the best library in this build, for solvers that finish with a MILP.
    pub fn on_best_library(formulation: Formulation) -> Self {
        Self { name: "milp", formulation, backend: Backend::best() }
    }

    /// Fails, saying how to get it, if this solver needs HiGHS and the build has none.
    pub fn ensure_available(&self) -> Result<(), SolveError> {
        if self.backend.is_available() {
            return Ok(());
        }
        Err(SolveError::Unsupported(format!(
            "`{}` needs HiGHS, which this build leaves out. Install a C++ compiler, cmake and libclang, then repeat \
             `cargo install` without `--no-default-features`; or use `bb`, `dp` or `lagrange`",
            self.name
        )))
    }

    /// The optimum of the LP relaxation, before any presolve or cut; `None` if it has none or time runs out.
    pub fn root_bound(&self, instance: &Instance, settings: &Settings) -> Result<Option<f64>, SolveError> {
        Ok(self.prepare(instance, settings, None, |search| search.root_bound())?.flatten())
    }

    /// As `search`, starting from a plan.
    pub fn search_from(
        &self,
        instance: &Instance,
        settings: &Settings,
        start: Option<&Plan>,
    ) -> Result<Outcome, SolveError> {
        instance.search_with_rounding(settings, |instance, settings| {
            let run = |search: Search| {
                if find_infeasibility(instance).is_some() { Ok(Outcome::infeasible()) } else { search.run() }
            };
            Ok(self.prepare(instance, settings, start, run)?.unwrap_or_else(Outcome::unknown))
        })
    }

    /// Refuses a model that is too large, and hands the search for any other to `work`. `None` if time ran out first.
    fn prepare<T>(
        &self,
        instance: &Instance,
        settings: &Settings,
        start: Option<&Plan>,
        work: impl FnOnce(Search) -> Result<T, SolveError>,
    ) -> Result<Option<T>, SolveError> {
        self.ensure_available()?;
        instance.ensure_honoured(self.name, |_| true)?;
        let started = Instant::now();
        let should_stop = || settings.should_stop(started);
        match Blueprint::new(self.formulation, Scope { instance, start, should_stop: &should_stop }) {
            Ok(blueprint) => work(Search::new(&blueprint, self.backend, settings, started)).map(Some),
            Err(Unbuilt::Stopped) => Ok(None),
            Err(other) => Err(other.into_error()),
        }
    }
}

impl Solver for Milp {
    fn name(&self) -> &'static str {
        self.name
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        // The caller's start may no longer be valid, and would then mislead the library.
        let start = settings.start().filter(|plan| check(instance, plan).is_feasible());
        self.search_from(instance, settings, start)
    }
}
