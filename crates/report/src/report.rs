use std::io;

use lotsize_core::{Certificate, Instance, Solution, Status};
use lotsize_planner::Worth;

use crate::lines::{Line, lines_of};
use crate::words::{count, money, percent};

/// The answer to one instance, ready to be shown in any format.
#[must_use]
pub struct Report<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) solution: &'a Solution,
    pub(crate) lines: Vec<Line>,
    pub(crate) worth: Option<&'a Worth>,
    /// A certificate and the bound that it proves.
    pub(crate) proof: Option<(&'a Certificate, f64)>,
}

impl<'a> Report<'a> {
    /// A report of `solution`, which must be a solution of `instance`.
    pub fn new(instance: &'a Instance, solution: &'a Solution) -> Self {
        let lines = solution.plan().map_or_else(Vec::new, |plan| lines_of(instance, plan));
        Self { instance, solution, lines, worth: None, proof: None }
    }

    /// Adds the comparison with other ways of buying.
    pub fn with_worth(self, worth: &'a Worth) -> Self {
        Self { worth: Some(worth), ..self }
    }

    /// Adds a certificate, with the bound that [`Certificate::verify`] gave for this plan.
    pub fn with_certificate(self, certificate: &'a Certificate, bound: f64) -> Self {
        Self { proof: Some((certificate, bound)), ..self }
    }

    /// The answer in one sentence: the cost and whether it is proved, or why there is no plan.
    pub fn headline(&self) -> String {
        let solution = self.solution;
        match (solution.cost(), solution.infeasibility()) {
            (Some(cost), _) if self.is_optimal() => format!("Optimal plan: total cost {}", money(cost)),
            (Some(cost), _) => format!("Feasible plan, not proved cheapest: total cost {}", money(cost)),
            (None, Some(reason)) => format!("Infeasible: no plan can serve {reason}"),
            (None, None) => "No plan was found before the search stopped".into(),
        }
    }

    /// Tables for a terminal. Very long ones are cut short, and say so.
    pub fn text(&self, colour: bool) -> String {
        crate::text::report(self, colour)
    }

    /// Everything, for programs.
    pub fn json(&self) -> io::Result<Vec<u8>> {
        crate::json::report(self)
    }

    /// The orders, one to a row, with exact quantities.
    pub fn csv(&self) -> io::Result<Vec<u8>> {
        crate::plan_sheet::csv(self)
    }

    /// A workbook whose first sheet holds the orders. Fails if they do not fit a sheet.
    pub fn xlsx(&self) -> io::Result<Vec<u8>> {
        crate::xlsx::workbook(self).map_err(io::Error::other)
    }

    /// One page with charts, which needs no script and no other file.
    pub fn html(&self) -> io::Result<String> {
        crate::html::page(self)
    }

    /// A verified certificate proves a plan optimal, whichever solver found it.
    pub(crate) fn status(&self) -> Status {
        if self.proof.is_some() { Status::Optimal } else { self.solution.status() }
    }

    pub(crate) fn is_optimal(&self) -> bool {
        self.status() == Status::Optimal
    }

    /// The lower bound on the cost, and the gap that it leaves.
    pub(crate) fn bound_and_gap(&self) -> (Option<f64>, Option<f64>) {
        if self.is_optimal() { (self.solution.cost(), Some(0.0)) } else { (self.solution.bound(), self.solution.gap()) }
    }

    /// The sentences that follow the headline: the size, the solver, and any bound.
    pub fn remarks(&self) -> Vec<String> {
        let instance = self.instance;
        let mut size = vec![count(instance.periods(), "period"), count(instance.suppliers().len(), "supplier")];
        if instance.items().len() > 1 {
            size.push(count(instance.items().len(), "product"));
        }
        let mut remarks = vec![format!("{}; solver {}.", size.join(", "), self.solution.solver())];
        if let (Some(bound), Some(gap)) = self.bound_and_gap()
            && !self.is_optimal()
        {
            remarks.push(format!("No plan costs less than the bound of {}: a gap of {}.", money(bound), percent(gap)));
        }
        if let Some((_, bound)) = self.proof {
            remarks.push(format!("Certificate verified: no plan costs less than the bound of {}.", money(bound)));
        }
        remarks
    }
}
