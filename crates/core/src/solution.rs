use crate::{
    Assessment, Instance, Outcome, Plan, SolveError, Statistics, Status, Violation, check, costs_agree,
    find_infeasibility,
};

/// A solver's answer, checked and priced.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    solver: &'static str,
    outcome: Outcome,
    assessment: Option<Assessment>,
    infeasibility: Option<Violation>,
}

impl Solution {
    /// Checks a solver's claim. A broken plan, a bound above the plan's cost and a false "infeasible" are errors.
    /// An "optimal" plan that costs more than the solver's own bound is only feasible.
    pub fn check(instance: &Instance, solver: &'static str, mut outcome: Outcome) -> Result<Self, SolveError> {
        let refuted = |claim: String| Err(SolveError::Refuted(format!("the checker refutes `{solver}`: {claim}")));
        let assessment = outcome.plan.as_ref().map(|plan| check(instance, plan));
        let mut infeasibility = None;
        if let Some(assessment) = &assessment {
            if let Some(violation) = assessment.violations().first() {
                return refuted(format!("its plan fails in {violation}"));
            }
            let cost = assessment.costs().total();
            match outcome.bound {
                Some(bound) if costs_agree(bound, cost) => outcome.bound = Some(bound.min(cost)),
                Some(bound) if bound > cost => return refuted(format!("its bound {bound} exceeds its cost {cost}")),
                Some(_) => outcome.status = Status::Feasible,
                None => {}
            }
            if outcome.status == Status::Optimal {
                outcome.bound = Some(cost);
            }
        } else if outcome.status == Status::Infeasible {
            infeasibility = find_infeasibility(instance);
            if infeasibility.is_none() {
                return refuted("it calls the instance infeasible, but a plan exists".into());
            }
        }
        Ok(Self { solver, outcome, assessment, infeasibility })
    }

    /// The solver's name.
    pub fn solver(&self) -> &'static str {
        self.solver
    }

    /// How far the solver got.
    pub fn status(&self) -> Status {
        self.outcome.status
    }

    /// The plan, if one was found.
    pub fn plan(&self) -> Option<&Plan> {
        self.outcome.plan()
    }

    /// The checker's account of the plan.
    pub fn assessment(&self) -> Option<&Assessment> {
        self.assessment.as_ref()
    }

    /// The plan's total cost, as the checker prices it.
    pub fn cost(&self) -> Option<f64> {
        self.assessment.as_ref().map(|assessment| assessment.costs().total())
    }

    /// No plan costs less than this. For an optimal plan it is the cost.
    pub fn bound(&self) -> Option<f64> {
        self.outcome.bound
    }

    /// (cost − bound) / cost, where both are known.
    pub fn gap(&self) -> Option<f64> {
        Some(crate::costs::gap(self.cost()?, self.bound()?))
    }

    /// What the solve took.
    pub fn statistics(&self) -> Statistics {
        self.outcome.statistics
    }

    /// Why no plan exists, if none does.
    pub fn infeasibility(&self) -> Option<&Violation> {
        self.infeasibility.as_ref()
    }
}
