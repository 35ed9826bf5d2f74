use std::sync::Arc;

use lotsize_core::{Certificate, Instance, Plan, Solution, Status};
use lotsize_io::Context;
use lotsize_planner::Worth;
use lotsize_report::{Buyer, Report};

use crate::source::{InstanceSource, LoadedInstance};

/// All that [`Request::solve`](crate::Request::solve) has found. Its clones share the instance and the plan.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) loaded: Arc<LoadedInstance>,
    pub(crate) solution: Arc<Solution>,
    pub(crate) worth: Option<Worth>,
    /// A certificate, and the bound that its verification gave.
    pub(crate) proof: Option<(Certificate, f64)>,
    pub(crate) buyer: Buyer,
    pub(crate) notes: Vec<String>,
}

impl Answer {
    pub(crate) fn new(loaded: Arc<LoadedInstance>, solution: Solution, buyer: Buyer) -> Self {
        Self { loaded, solution: solution.into(), worth: None, proof: None, buyer, notes: Vec::new() }
    }

    /// What was solved.
    pub fn instance(&self) -> &Instance {
        &self.loaded.instance
    }

    /// What the files say beside the instance, their warnings included.
    pub fn context(&self) -> &Context {
        &self.loaded.context
    }

    /// The solver's answer, checked and priced.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The status that every output gives. A certificate proves a plan optimal, whichever solver found it.
    pub fn status(&self) -> Status {
        if self.proof.is_some() { Status::Optimal } else { self.solution.status() }
    }

    /// The plan, if one was found.
    pub fn plan(&self) -> Option<&Plan> {
        self.solution.plan()
    }

    /// The plan's total cost.
    pub fn cost(&self) -> Option<f64> {
        self.solution.cost()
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
        let report = self.worth.iter().fold(report, Report::with_worth);
        self.proof.iter().fold(report, |report, (certificate, bound)| report.with_certificate(certificate, *bound))
    }
}

impl From<&Answer> for InstanceSource {
    fn from(answer: &Answer) -> Self {
        Self::of(&answer.loaded)
    }
}
