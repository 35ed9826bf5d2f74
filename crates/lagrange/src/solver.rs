//! What `lagrange` accepts, and how a solve begins and ends.

use lotsize_core::{Instance, Outcome, Settings, SolveError, Solver, Term, find_infeasibility};

use crate::problem::Problem;
use crate::record::Record;
use crate::rounds::Rounds;

/// The sweep recurses once for each order that may be placed.
const STACK_BYTES: usize = 32 << 20;

/// `lagrange`: any instance, to a proved optimum or, at the time limit, to a plan with a proved gap.
///
/// It uses the threads that the [`Settings`] allow, reports its progress to their observer, and returns its best plan
/// when stopped. Without a time limit or a gap, a large instance may run for very long.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lagrange;

impl Solver for Lagrange {
    fn name(&self) -> &'static str {
        "lagrange"
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        self.run(instance, settings, true)
    }
}

impl Lagrange {
    /// As `search`, but it ends where it would call a MILP, so that its bound and its plan are its own.
    pub fn search_without_milp(self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        self.run(instance, settings, false)
    }

    fn run(self, instance: &Instance, settings: &Settings, may_call_milp: bool) -> Result<Outcome, SolveError> {
        if lotsize_dp::is_exact_for(instance) {
            return lotsize_dp::Dp.search(instance, settings);
        }
        instance.ensure_honoured(self.name(), honours)?;
        Problem::check_size(instance)?;
        instance
            .search_with_rounding(settings, |instance, settings| Self::run_exactly(instance, settings, may_call_milp))
    }

    fn run_exactly(instance: &Instance, settings: &Settings, may_call_milp: bool) -> Result<Outcome, SolveError> {
        let record = Record::new(instance, settings);
        if find_infeasibility(instance).is_some() {
            return Ok(Outcome::infeasible());
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(settings.threads()).stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|error| SolveError::Failed(format!("cannot start the threads: {error}")))?;
        pool.install(|| {
            if let Some(problem) = Problem::new(instance, &record) {
                Rounds::run(&problem, &record, may_call_milp);
            }
        });
        Ok(record.into_outcome())
    }
}

fn honours(term: Term) -> bool {
    match term {
        // A product's needs hold these (`single::Needs`).
        Term::Receipts | Term::SafetyStock | Term::BacklogCost | Term::LostSaleCost | Term::SafetyStockCost => true,
        // Its offers hold these (`single::Menu`), and `product::kind` says which method can take them.
        Term::ItemLeadTime
        | Term::Capacity
        | Term::MinQuantity
        | Term::Multiple
        | Term::LineCost
        | Term::AllUnitsBreaks
        | Term::IncrementalBreaks
        | Term::Packagings
        | Term::ChangeCost => true,
        // The products share these: `dual` has a multiplier for each, and `primal::WorkingPlan` keeps its count.
        Term::Storage | Term::MinOrderValue | Term::FreeFrom | Term::TotalCapacity => true,
    }
}
