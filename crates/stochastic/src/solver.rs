use lotsize_core::{End, Instance, Outcome, Plan, Settings, Solution, SolveError, Solver};

use crate::evaluator::{Evaluation, Failure, evaluate};
use crate::horizon::Horizon;
use crate::policy::{Policy, Tables};
use crate::recursion::Window;
use crate::refusal::{Refusal, Watch};
use crate::{recursion, scope};

/// The recursion's value and the evaluator's price must agree to this share.
const AGREEMENT: f64 = 1e-7;

/// `dp-stochastic`: the best policy for one product with uncertain demand, and any purchase terms.
///
/// With x the [position](Policy), c<sub>t</sub>(q) the cheapest lines that bring q, D<sub>t</sub> the demand, and
/// L<sub>t</sub>(y) the expected holding and shortage cost of the period in which an order arrives,
///
/// ```text
/// V_t(x) = min over q of  c_t(q) + L_t(x + q) + E V_t+1(x + q − D_t)
/// ```
///
/// as in Scarf (1960). The cost of the solution is not this value, but the price that an evaluator puts on the policy.
/// [`why_not_exact`](crate::why_not_exact) says which instances it refuses. It has no policy until it has the best.
///
/// ```
/// use lotsize_core::{Distribution, Instance, ItemSpec, Settings, SupplierSpec};
/// use lotsize_stochastic::StochasticDp;
///
/// let item = ItemSpec::unnamed([20.0, 40.0, 60.0, 40.0]).distribution(Distribution::Poisson);
/// let instance = Instance::builder(4)
///     .item(item.holding_cost(1.0).backlog_cost(10.0))
///     .supplier(SupplierSpec::new("Acme", 100.0).price(0, 0.0))
///     .build()?;
/// let (solution, policy) = StochasticDp.solve_with_policy(&instance, &Settings::default())?;
/// assert!((solution.cost().unwrap() - 332.1767).abs() < 1e-4);
/// assert_eq!((policy.rules()[0].reorder_point(), policy.rules()[0].order_up_to()), (Some(15), Some(67)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct StochasticDp;

impl StochasticDp {
    /// The first period's orders with the expected cost, and the policy. A solve that is stopped has the status
    /// `Unknown` and no rules.
    pub fn solve_with_policy(
        &self,
        instance: &Instance,
        settings: &Settings,
    ) -> Result<(Solution, Policy), SolveError> {
        let (outline, watch) = (scope::outline(instance)?, Watch::start(settings));
        let solve = || {
            let horizon = Horizon::new(outline, &watch)?;
            let optimum = recursion::solve(&horizon, Window::guess(&horizon), &watch)?;
            Ok((price(&horizon, &optimum.tables, &watch)?, optimum))
        };
        let (evaluation, optimum) = match solve() {
            Ok(found) => found,
            Err(failure) => return Ok((without_policy(instance, self.name(), failure)?, Policy::default())),
        };
        let (value, cost) = (optimum.value, evaluation.free_cost.value());
        if (value - cost).abs() > AGREEMENT * cost + 1e-9 || value.is_nan() {
            return Err(refuted(self.name(), &format!("its value is {value}, and its policy costs {cost}")));
        }
        let mut outcome = Outcome::optimal(Plan::new(evaluation.first_orders.clone()));
        if instance.end() == End::Closed {
            outcome = outcome.with_bound(evaluation.stated_cost());
        }
        let solution = Solution::of_policy(instance, self.name(), outcome, &evaluation.expectation(&outline))?;
        Ok((solution, Policy::new(&outline, optimum.tables, &evaluation.outlooks)))
    }
}

impl Solver for StochasticDp {
    fn name(&self) -> &'static str {
        "dp-stochastic"
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        self.solve(instance, settings).map(|solution| outcome_of(&solution))
    }

    fn solve(&self, instance: &Instance, settings: &Settings) -> Result<Solution, SolveError> {
        self.solve_with_policy(instance, settings).map(|(solution, _)| solution)
    }
}

pub fn price(horizon: &Horizon, tables: &Tables, watch: &Watch) -> Result<Evaluation, Failure> {
    let mut decide = |period, position, orders: &mut Vec<_>| tables.append_orders(period, position, orders);
    evaluate(horizon, horizon.periods.len(), &mut decide, watch)
}

/// A solve that was stopped has a solution without a plan. Any other failure is an error.
pub fn without_policy(instance: &Instance, solver: &'static str, failure: Failure) -> Result<Solution, SolveError> {
    match failure {
        Failure::Refused(Refusal::Stopped) => Solution::check(instance, solver, Outcome::unknown()),
        Failure::Invalid(cause) => Err(refuted(solver, &cause)),
        other => Err(other.into()),
    }
}

/// Only the evaluator can say what a policy costs, so a policy's `search` does all that its `solve` does.
pub fn outcome_of(solution: &Solution) -> Outcome {
    let Some(plan) = solution.plan().cloned() else { return Outcome::unknown() };
    let is_optimal = solution.status() == lotsize_core::Status::Optimal;
    let outcome = if is_optimal { Outcome::optimal(plan) } else { Outcome::feasible(plan) };
    outcome.with_bound(solution.bound().unwrap_or(f64::NAN)).with_statistics(solution.statistics())
}

fn refuted(solver: &str, cause: &str) -> SolveError {
    SolveError::Refuted(format!("internal fault: the evaluator refutes `{solver}`: {cause}"))
}
