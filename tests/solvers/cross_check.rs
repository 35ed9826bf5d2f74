//! Holds every solver that claims a proof against an optimum, and keeps each one's smallest failure.

use std::collections::BTreeMap;
use std::time::Duration;

use lotsize_core::{Instance, Settings, Solution, Solver, Status, costs_agree};
use lotsize_planner::Method;

use crate::every_plan;

/// Turns a solver that never ends into a failure. No instance here needs a hundredth of it.
const PATIENCE: Duration = Duration::from_secs(20);

/// The exact solvers of this build that are meant for the instance.
fn provers(instance: &Instance) -> impl Iterator<Item = Method> {
    let is_meant = |method: &Method| match method {
        Method::Dp | Method::DpPaper => instance.items().len() == 1 && instance.terms().next().is_none(),
        Method::DpStochastic => false,
        Method::DpStock => Method::best_for(instance) != Method::Lagrange,
        _ => method.is_exact() && method.ensure_available().is_ok(),
    };
    Method::ALL.iter().copied().filter(is_meant)
}

/// An optimal plan, or a proof that there is none.
fn proof(method: Method, instance: &Instance) -> Result<Solution, String> {
    // Not `solve`, in which one solver may hand over to another.
    let outcome = method.search(instance, &Settings::default().with_time_limit(PATIENCE));
    let solution = outcome.and_then(|outcome| Solution::check(instance, method.name(), outcome));
    match solution.map_err(|error| error.to_string())? {
        solution if matches!(solution.status(), Status::Optimal | Status::Infeasible) => Ok(solution),
        other => Err(format!(
            "it ends {}, at {:?} with the bound {:?}",
            other.status(),
            other.objective(),
            other.objective_bound()
        )),
    }
}

#[derive(Default)]
pub struct CrossCheck {
    pub instances: usize,
    pub infeasible: usize,
    /// Instances of several products whose optimum splits units, so that brute force only bounds it.
    pub split: usize,
    /// For each solver, the instances on which it is right.
    pub agreed: BTreeMap<Method, usize>,
    /// The share by which a cost may differ, where the optimum is that of the numbers before they were rounded.
    pub tolerance: f64,
    /// For each solver, the size and the account of each failure.
    failures: BTreeMap<Method, Vec<(usize, String)>>,
}

impl CrossCheck {
    pub fn against_brute_force(&mut self, case: &str, instance: &Instance) {
        let answers = answers(instance);
        let mut expected = every_plan::cheapest(instance);
        if !every_plan::misses_no_optimum(instance) {
            let splits_units = |solution: &&Solution| {
                solution.plan().is_some_and(|plan| plan.orders().iter().any(|order| order.quantity().fract() != 0.0))
            };
            let costs =
                answers.iter().flat_map(|(_, answer)| answer).filter(splits_units).filter_map(Solution::objective);
            let least = costs.chain(expected).reduce(f64::min);
            if !are_same(least, expected) {
                (expected, self.split) = (least, self.split + 1);
            }
        }
        self.judge(case, instance, answers, expected);
    }

    /// `None` expects a proof that there is no plan.
    pub fn judge(&mut self, case: &str, instance: &Instance, answers: Answers, expected: Option<f64>) {
        let tolerance = self.tolerance;
        let is_near = |found: f64| expected.is_some_and(|meant| (found - meant).abs() <= tolerance * meant.max(1.0));
        self.instances += 1;
        self.infeasible += usize::from(expected.is_none());
        for (method, answer) in answers {
            let fault = match answer.map(|solution| solution.objective()) {
                Ok(found) if are_same(found, expected) || found.is_some_and(is_near) => {
                    *self.agreed.entry(method).or_default() += 1;
                    continue;
                }
                Ok(found) => format!("it proves {found:?}"),
                Err(cause) => cause,
            };
            let json = json(instance);
            let account = format!("{case}: the optimum is {expected:?}, but {fault}\n{json}");
            self.failures.entry(method).or_default().push((json.len(), account));
        }
    }

    pub fn assert_passed(&self) {
        let describe = |(method, failures): (&Method, &Vec<(usize, String)>)| {
            let (count, smallest) = (failures.len(), &failures.iter().min().unwrap().1);
            format!("{method} fails {count} of {}. The smallest is {smallest}\n", self.instances)
        };
        assert!(self.failures.is_empty(), "\n{}", self.failures.iter().map(describe).collect::<String>());
    }
}

/// On one line, for a message.
pub fn json(instance: &Instance) -> String {
    let mut json = Vec::new();
    lotsize_io::write_instance_json(instance, &mut json).unwrap();
    String::from_utf8(json).unwrap().split_whitespace().collect()
}

pub type Answers = Vec<(Method, Result<Solution, String>)>;

pub fn answers(instance: &Instance) -> Answers {
    provers(instance).map(|method| (method, proof(method, instance))).collect()
}

fn are_same(found: Option<f64>, expected: Option<f64>) -> bool {
    found.zip(expected).map_or(found == expected, |(found, expected)| costs_agree(found, expected))
}
