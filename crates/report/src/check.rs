use std::{fmt, io};

use lotsize_core::{Assessment, Instance, Shortage, Solution, SolveError, Status};
use lotsize_forecast::Forecast;
use lotsize_io::Context;
use serde::Serialize;

use crate::alternatives::{difference, share};
use crate::captions::Captions;
use crate::json;
use crate::json::costs::{CostsByKind, Objective, SupplierCosts};
use crate::json::decisions::ShortItemEntry;
use crate::json::faults::{ShortageEntry, ViolationEntry};
use crate::model::Shortfall;
use crate::tables::{costs, decisions};
use crate::terminal::{BAD, DOUBTFUL, GOOD, HEADING, TerminalText};
use crate::verdict::{cost_in_all, has_own_objective, scope};
use crate::warnings::{CAUTIONS_TITLE, REMARKS_TITLE, Warnings};
use crate::words::{count, percent};

const MOST_SHORTAGES: usize = 5_000;

/// The verdict on someone's own plan: its cost, its faults, and its distance from the optimum. It displays as its
/// [`text`](Self::text).
#[must_use]
pub struct CheckReport<'a> {
    instance: &'a Instance,
    assessment: &'a Assessment,
    shortfall: Shortfall<'a>,
    best: &'a Solution,
    captions: Captions<'a>,
    warnings: Warnings,
}

#[derive(Serialize)]
struct Verdict<'a> {
    version: u32,
    feasible: bool,
    warnings: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    internal_fault: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    currency: Option<&'a str>,
    end: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    expected: bool,
    total_cost: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<Objective>,
    costs: CostsByKind,
    suppliers: Vec<SupplierCosts<'a>>,
    violation_count: usize,
    violations: Vec<ViolationEntry<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    shortages: Vec<ShortageEntry<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    short_items: Vec<ShortItemEntry<'a>>,
    optimum: Option<f64>,
    above_optimum: Option<f64>,
    best_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    best_objective: Option<f64>,
    bound: Option<f64>,
    above_bound: Option<f64>,
    infeasibility: Option<ViolationEntry<'a>>,
}

impl<'a> CheckReport<'a> {
    /// Sets the checker's `assessment` of a plan against the `best` solution of the same instance.
    pub fn new(instance: &'a Instance, assessment: &'a Assessment, best: &'a Solution) -> Self {
        Self {
            instance,
            assessment,
            shortfall: Shortfall::new(instance, &[], Some(assessment).filter(|_| !best.is_expected()), None),
            best,
            captions: Captions::new(instance),
            warnings: Warnings::of(instance),
        }
    }

    /// Adds what the instance's files say beside it. A second call adds the warnings of the plan's file.
    pub fn with_context(mut self, context: &'a Context) -> Self {
        if self.captions.context.is_none() {
            self.captions.set_context(context);
        }
        self.warnings.add(context);
        self
    }

    /// Adds warnings that could change the verdict.
    pub fn with_cautions(mut self, cautions: &[String]) -> Self {
        self.warnings.append(cautions, &[]);
        self
    }

    /// Adds warnings that only say what was done.
    pub fn with_remarks(mut self, remarks: &[String]) -> Self {
        self.warnings.append(&[], remarks);
        self
    }

    /// Adds the forecast that this report's instance was made from, with its warnings.
    pub fn with_forecast(mut self, forecast: &'a Forecast) -> Self {
        self.captions.forecast = Some(forecast);
        self.with_cautions(forecast.warnings())
    }

    /// Adds the shortages that the assessment allowed. They are listed, and the plan's cost is then compared with no optimum.
    pub fn with_shortages(self, shortages: &'a [Shortage]) -> Self {
        let certain = Some(self.assessment).filter(|_| !self.best.is_expected());
        Self { shortfall: Shortfall::new(self.instance, shortages, certain, None), ..self }
    }

    /// The internal fault, if the plan works and costs less than the solver proved possible. The text and the JSON then
    /// say so, and show nothing that the solver proved.
    pub fn internal_fault(&self) -> Option<SolveError> {
        self.best.ensure_not_undercut(self.instance, self.comparable_cost()?).err()
    }

    /// The verdict for a terminal.
    pub fn text(&self, colour: bool) -> String {
        let (assessment, captions) = (self.assessment, &self.captions);
        let (cost, faults) = (captions.money(assessment.costs().total()), assessment.violation_count());
        let mut screen = TerminalText::new(colour);
        if !assessment.is_feasible() {
            screen.styled_line(&format!("The plan fails, with {}", count(faults, "fault")), BAD);
            screen.line(&format!("It costs {cost}, leaving out unmet demand and orders that cannot be placed."));
        } else if self.shortfall.shortages.is_empty() {
            let kind = if self.best.is_expected() { "expected" } else { "total" };
            screen.styled_line(&format!("The plan is feasible: {kind} cost {cost}"), GOOD);
        } else {
            screen.styled_line(&format!("The plan keeps to the terms, with shortages: total cost {cost}"), DOUBTFUL);
        }
        screen.lines(cost_in_all(captions, assessment).as_slice());
        match self.internal_fault() {
            Some(fault) => screen.styled_line(&fault.to_string(), BAD),
            None => screen.lines(&self.distance()),
        }
        screen.list(CAUTIONS_TITLE, DOUBTFUL, &self.warnings.cautions);
        if !assessment.is_feasible() {
            screen.heading("Faults", HEADING);
            assessment.violations().iter().for_each(|violation| screen.line(&violation.to_string()));
            if faults > assessment.violations().len() {
                screen.line(&format!("Not shown: {}.", count(faults - assessment.violations().len(), "more fault")));
            }
        }
        let shortages = [decisions::short_items, decisions::shortages]
            .map(|table| table(captions, &self.shortfall, MOST_SHORTAGES));
        let costs = [costs::by_kind(captions, assessment), costs::by_supplier(captions, assessment, &[])];
        shortages.iter().flatten().chain(&costs).for_each(|table| screen.table(table));
        screen.list(REMARKS_TITLE, HEADING, &self.warnings.remarks);
        screen.finish()
    }

    /// The verdict for programs.
    pub fn json(&self) -> io::Result<Vec<u8>> {
        let (captions, assessment, fault) = (&self.captions, self.assessment, self.internal_fault());
        let proved = Some(self.best).filter(|_| fault.is_none());
        let (optimum, bound) = (proved.and_then(optimum), proved.and_then(Solution::objective_bound));
        let has_objective = has_own_objective(self.instance);
        json::to_bytes(&Verdict {
            version: json::VERSION,
            feasible: assessment.is_feasible(),
            warnings: self.warnings.all(),
            internal_fault: fault.map(|fault| fault.to_string()),
            currency: captions.currency(),
            end: self.instance.end().to_string(),
            expected: self.best.is_expected(),
            total_cost: assessment.costs().total(),
            objective: has_objective.then(|| Objective::new(assessment, bound)),
            costs: CostsByKind::new(assessment),
            suppliers: SupplierCosts::all(captions, assessment),
            violation_count: assessment.violation_count(),
            violations: assessment
                .violations()
                .iter()
                .map(|violation| ViolationEntry::new(captions, violation))
                .collect(),
            shortages: ShortageEntry::all(captions, &self.shortfall),
            short_items: ShortItemEntry::all(captions, &self.shortfall),
            optimum,
            above_optimum: optimum.and_then(|optimum| self.above(optimum)),
            best_cost: self.best.cost(),
            best_objective: self.best.objective().filter(|_| has_objective),
            bound,
            above_bound: bound.and_then(|bound| self.above(bound)),
            infeasibility: proved.and_then(Solution::infeasibility).map(|reason| ViolationEntry::new(captions, reason)),
        })
    }

    /// The objective, which is mostly the total cost. That of a plan that fails or is short compares with nothing.
    fn comparable_cost(&self) -> Option<f64> {
        (self.assessment.is_feasible() && self.shortfall.shortages.is_empty()).then(|| self.assessment.objective())
    }

    /// How much dearer the plan is than `base`.
    fn above(&self, base: f64) -> Option<f64> {
        self.comparable_cost().map(|cost| difference(cost, base))
    }

    fn distance(&self) -> Vec<String> {
        if let Some(reason) = self.best.infeasibility() {
            return vec![format!("No plan can serve {reason}")];
        }
        if let Some(optimum) = optimum(self.best) {
            return vec![
                self.against("the optimum", optimum),
                format!("The optimum is {}.", scope(&self.captions, self.best)),
            ];
        }
        if let Some(cost) = self.best.objective().filter(|_| self.best.status() == Status::Short) {
            let how = if self.best.is_least_late() { "delivers as early as can be" } else { "has shortages" };
            return vec![self.against(&format!("the best plan found, which {how},"), cost)];
        }
        let mut sentences = vec!["The optimum was not proved before the search stopped.".to_owned()];
        sentences.extend(self.best.objective().map(|cost| self.against("the best plan found", cost)));
        sentences
            .extend(self.best.objective_bound().map(|bound| self.against("the least that any plan can cost", bound)));
        sentences
    }

    fn against(&self, name: &str, base: f64) -> String {
        let money = |amount| self.captions.money(amount);
        let Some(excess) = self.above(base) else { return format!("For comparison, {name} is {}.", money(base)) };
        if excess == 0.0 {
            return format!("That equals {name}.");
        }
        let side = if excess > 0.0 { "above" } else { "below" };
        let relative = share(excess.abs(), base).map_or_else(String::new, |share| format!(" ({})", percent(share)));
        format!("That is {}{relative} {side} {name}, {}.", money(excess.abs()), money(base))
    }
}

fn optimum(best: &Solution) -> Option<f64> {
    best.objective().filter(|_| best.status() == Status::Optimal)
}

impl fmt::Display for CheckReport<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text(false).trim_end())
    }
}
