use std::fmt;
use std::str::FromStr;

use lotsize_core::{Instance, Outcome, Settings, SolveError, Solver};
use lotsize_dp::{Dp, PaperDp, RuleOfThumb};
use lotsize_lagrange::Lagrange;
use lotsize_milp::Milp;

/// One of the solvers. It parses from and displays as the name that `--solver` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Method {
    /// The tuned DP, for one product without limits.
    Dp,
    /// The paper's recurrence, for one product without limits.
    DpPaper,
    /// The paper's model on HiGHS.
    Milp,
    /// The facility-location model on HiGHS.
    MilpStrong,
    /// The paper's model by plain branch-and-bound.
    Bb,
    /// Lagrangian relaxation on the tuned DP, for several products, capacities and storage.
    Lagrange,
    /// Order each period's demand by itself.
    LotForLot,
    /// The Silver–Meal rule.
    SilverMeal,
    /// The least-unit-cost rule.
    LeastUnitCost,
    /// Part-period balancing.
    PartPeriod,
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
    ];

    /// The solvers that prove nothing.
    pub const RULES_OF_THUMB: &[Self] = &[Self::LotForLot, Self::SilverMeal, Self::LeastUnitCost, Self::PartPeriod];

    /// The DP where it is exact, and the Lagrangian solver elsewhere.
    pub fn best_for(instance: &Instance) -> Self {
        if lotsize_dp::is_exact_for(instance) { Self::Dp } else { Self::Lagrange }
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
        self.as_milp().map_or(Ok(None), |milp| milp.root_bound(instance, settings))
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
        self.solver().search(instance, settings)
    }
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
