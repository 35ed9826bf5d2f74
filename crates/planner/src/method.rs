use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use lotsize_core::{Instance, Outcome, Settings, Solution, SolveError, Solver, Status, Term};
use lotsize_dp::{Dp, PaperDp, RuleOfThumb, StockDp};
use lotsize_lagrange::Lagrange;
use lotsize_milp::Milp;
use lotsize_stochastic::StochasticDp;

use crate::clock::share_of_time_left;

/// One of the solvers. It parses from and displays as the name that `--solver` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// The tuned DP, for one product without limits or purchase terms.
    Dp,
    /// The paper's recurrence, for one product without limits or purchase terms.
    DpPaper,
    /// The paper's model on HiGHS.
    Milp,
    /// The facility-location model on HiGHS.
    MilpStrong,
    /// The paper's model by plain branch-and-bound.
    Bb,
    /// Lagrangian relaxation on the DPs, for several products with any terms.
    Lagrange,
    /// Order each period's demand by itself.
    LotForLot,
    /// The Silver–Meal rule.
    SilverMeal,
    /// The least-unit-cost rule.
    LeastUnitCost,
    /// Part-period balancing.
    PartPeriod,
    /// The DP over the quantity bought so far, for one product with any terms. Where that runs out of memory or time,
    /// [`solve`](Solver::solve) hands over to [`Lagrange`](Self::Lagrange).
    DpStock,
    /// The best policy for one product with uncertain demand. Where demand is certain, that is the plan of
    /// [`DpStock`](Self::DpStock).
    DpStochastic,
}

impl Method {
    /// Every solver.
    pub const ALL: &[Self] = &[
        Self::Dp,
        Self::DpPaper,
        Self::Milp,
        Self::MilpStrong,
        Self::Bb,
        Self::Lagrange,
        Self::LotForLot,
        Self::SilverMeal,
        Self::LeastUnitCost,
        Self::PartPeriod,
        Self::DpStock,
        Self::DpStochastic,
    ];

    /// The solvers that prove nothing.
    pub const RULES_OF_THUMB: &[Self] = &[Self::LotForLot, Self::SilverMeal, Self::LeastUnitCost, Self::PartPeriod];

    /// For one product `dp`, or with limits or purchase terms `dp-stock`; for several, `lagrange`. For uncertain
    /// demand it is `dp-stochastic`, where that is exact.
    pub fn best_for(instance: &Instance) -> Self {
        match instance.items() {
            [_] if instance.is_uncertain() && lotsize_stochastic::is_exact_for(instance) => Self::DpStochastic,
            [_] if lotsize_dp::is_exact_for(instance) => Self::Dp,
            [_] if !instance.uses(Term::Packagings) => Self::DpStock,
            _ => Self::Lagrange,
        }
    }

    /// What [`solve`](crate::solve) and the command line use: every core, for at most 60 seconds.
    pub fn usual_settings() -> Settings {
        // Counting reads several files, which takes longer than a small solve.
        static CORES: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get));
        Settings::default().with_threads(*CORES).with_time_limit(Duration::from_secs(60))
    }

    /// Whether it proves its plan optimal, given the time.
    pub fn is_exact(self) -> bool {
        !Self::RULES_OF_THUMB.contains(&self)
    }

    /// Fails, saying how to get it, if this solver needs HiGHS and the build has none.
    pub fn ensure_available(self) -> Result<(), SolveError> {
        self.as_milp().map_or(Ok(()), Milp::ensure_available)
    }

    /// The optimum of a MILP solver's LP relaxation; `None` for the others, or if time runs out.
    pub fn root_bound(self, instance: &Instance, settings: &Settings) -> Result<Option<f64>, SolveError> {
        let (searched, constant) = instance.equivalent().map_or((instance, 0.0), |it| (it.instance(), it.constant()));
        let bound = self.as_milp().map_or(Ok(None), |milp| milp.root_bound(searched, settings))?;
        Ok(bound.map(|bound| bound + constant))
    }

    fn as_milp(self) -> Option<&'static Milp> {
        match self {
            Self::Milp => Some(&Milp::PAPER),
            Self::MilpStrong => Some(&Milp::STRONG),
            Self::Bb => Some(&Milp::BRANCH_AND_BOUND),
            _ => None,
        }
    }

    fn solver(self) -> &'static dyn Solver {
        match self {
            Self::Dp => &Dp,
            Self::DpPaper => &PaperDp,
            Self::Milp => &Milp::PAPER,
            Self::MilpStrong => &Milp::STRONG,
            Self::Bb => &Milp::BRANCH_AND_BOUND,
            Self::DpStock => &StockDp,
            Self::DpStochastic => &StochasticDp,
            Self::Lagrange => &Lagrange,
            Self::LotForLot => &RuleOfThumb::LotForLot,
            Self::SilverMeal => &RuleOfThumb::SilverMeal,
            Self::LeastUnitCost => &RuleOfThumb::LeastUnitCost,
            Self::PartPeriod => &RuleOfThumb::PartPeriod,
        }
    }
}

impl Solver for Method {
    fn name(&self) -> &'static str {
        self.solver().name()
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        if *self == Self::DpStochastic && !instance.is_uncertain() {
            return Self::DpStock.search(instance, settings);
        }
        let Some(equivalent) = instance.equivalent() else { return self.solver().search(instance, settings) };
        let outcome = self.solver().search(equivalent.instance(), &equivalent.settings(instance, settings))?;
        Ok(equivalent.restate(instance, outcome))
    }

    fn solve(&self, instance: &Instance, settings: &Settings) -> Result<Solution, SolveError> {
        if let Some(equivalent) = instance.equivalent() {
            return self.solve(equivalent.instance(), &equivalent.settings(instance, settings))?.restate(instance);
        } else if *self == Self::DpStochastic && !instance.is_uncertain() {
            return Solution::check(instance, self.name(), self.search(instance, settings)?);
        } else if *self != Self::DpStock || instance.items().len() > 1 {
            return self.solver().solve(instance, settings);
        }
        // The DP has no plan until it has the best, so it leaves some time to a solver that soon has one.
        let started = Instant::now();
        match StockDp.solve(instance, &share_of_time_left(settings, started, 0.75)) {
            Ok(solution) if solution.status() != Status::Unknown => Ok(solution),
            Ok(_) | Err(SolveError::Unsupported(_)) => {
                Lagrange.solve(instance, &share_of_time_left(settings, started, 1.0))
            }
            Err(error) => Err(error),
        }
    }
}

/// Solves an instance with the method that suits it and the [usual settings](Method::usual_settings).
pub fn solve(instance: &Instance) -> Result<Solution, SolveError> {
    Method::best_for(instance).solve(instance, &Method::usual_settings())
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|method| method.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(Self::name).collect();
            format!("there is no solver {name:?}; choose from {}", names.join(", "))
        })
    }
}
