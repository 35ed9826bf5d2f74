use std::sync::Arc;

use lotsize_core::{Certificate, Instance, Plan, Solution, Status};
use lotsize_forecast::Forecast;
use lotsize_io::Context;
use lotsize_planner::Worth;
use lotsize_report::{Buyer, Change, Report};
use lotsize_stochastic::Policy;

use crate::problem::Problem;
use crate::source::InstanceSource;

/// All that [`Request::solve`](crate::Request::solve) has found. Its clones share the instance and the plan.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) problem: Problem,
    pub(crate) solution: Arc<Solution>,
    pub(crate) policy: Option<Arc<Policy>>,
    pub(crate) worth: Option<Worth>,
    /// A certificate, and the bound that its verification gave.
    pub(crate) proof: Option<(Certificate, f64)>,
    pub(crate) buyer: Buyer,
    pub(crate) shows_detail: bool,
    pub(crate) notes: Vec<String>,
}

impl Answer {
    pub(crate) fn new(problem: Problem, solution: Solution, buyer: Buyer) -> Self {
        let (policy, worth, proof, shows_detail, notes) = Default::default();
        Self { problem, solution: solution.into(), policy, worth, proof, buyer, shows_detail, notes }
    }

    /// What was solved. With a [forecast](Self::forecast), its demand is the one that was planned for.
    pub fn instance(&self) -> &Instance {
        &self.problem.instance
    }

    /// What the files say beside the instance, their warnings included.
    pub fn context(&self) -> &Context {
        &self.problem.stated.context
    }

    /// The solver's answer, checked and priced.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The status that every output gives. A certificate proves a plan optimal, whichever solver found it.
    pub fn status(&self) -> Status {
        if self.proof.is_some() { Status::Optimal } else { self.solution.status() }
    }

    /// The plan, if one was found. Of a [policy](Self::policy), it is the first period's orders.
    pub fn plan(&self) -> Option<&Plan> {
        self.solution.plan()
    }

    /// The plan's total cost, or a policy's expected cost.
    pub fn cost(&self) -> Option<f64> {
        self.solution.cost()
    }

    /// Each period's rule for ordering, if demand is uncertain and `dp-stochastic` has solved it.
    pub fn policy(&self) -> Option<&Policy> {
        self.policy.as_deref()
    }

    /// Each item's forecast and safety stock, if the plan is for those.
    pub fn forecast(&self) -> Option<&Forecast> {
        self.problem.forecast.as_deref()
    }

    /// What is new, dropped, moved or resized, if there is a plan and a [previous one](crate::Request::with_previous).
    pub fn changes(&self) -> Option<Vec<Change>> {
        self.report().changes().map(<[Change]>::to_vec)
    }

    /// The comparison with other ways of buying, if it was made.
    pub fn worth(&self) -> Option<&Worth> {
        self.worth.as_ref()
    }

    /// The certificate, if one was asked for and it proves the plan optimal.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.proof.as_ref().map(|(certificate, _)| certificate)
    }

    /// Sentences on what was asked for and not done: a certificate, a comparison, an output or a part of one. No report holds them.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The same answer for another buyer, or with other order numbers.
    #[must_use]
    pub fn with_buyer(self, buyer: Buyer) -> Self {
        Self { buyer, ..self }
    }

    /// All of this, ready to be shown in any format.
    pub fn report(&self) -> Report<'_> {
        let report = Report::new(self.instance(), &self.solution).with_context(self.context()).with_buyer(&self.buyer);
        let report = report.with_cautions(&self.problem.cautions()).with_remarks(&self.problem.remarks());
        let report = self.forecast().into_iter().fold(report.with_detail(self.shows_detail), Report::with_forecast);
        let report = self.policy().into_iter().fold(report, Report::with_policy);
        let report = match &self.problem.previous {
            // A policy has no lines yet for the later periods.
            Some(previous) if self.policy.is_some() => {
                report.with_previous(&first_period(&previous.plan, self.instance()))
            }
            Some(previous) => report.with_previous(&previous.plan),
            None => report,
        };
        let report = self.worth.iter().fold(report, Report::with_worth);
        self.proof.iter().fold(report, |report, (certificate, bound)| report.with_certificate(certificate, *bound))
    }
}

/// The lines of the first period, and the firm ones.
fn first_period(plan: &Plan, instance: &Instance) -> Plan {
    Plan::new(plan.orders().iter().filter(|line| line.period() == 0 || instance.is_firm(line)).copied().collect())
}

impl From<&Answer> for InstanceSource {
    fn from(answer: &Answer) -> Self {
        Self::of(&answer.problem.stated)
    }
}
