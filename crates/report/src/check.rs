use std::io;

use lotsize_core::{Assessment, Instance, Solution, Status};
use serde::Serialize;

use crate::alternatives::{difference, share};
use crate::json::{self, CostsByKind, Fault, SupplierCosts};
use crate::tables::costs;
use crate::text::{BAD, GOOD, Screen};
use crate::words::{count, money, percent};

/// The verdict on someone's own plan: its cost, its faults, and its distance from the optimum.
#[must_use]
pub struct CheckReport<'a> {
    instance: &'a Instance,
    assessment: &'a Assessment,
    best: &'a Solution,
}

#[derive(Serialize)]
struct Verdict<'a> {
    version: u32,
    feasible: bool,
    total_cost: f64,
    costs: CostsByKind,
    suppliers: Vec<SupplierCosts<'a>>,
    violation_count: usize,
    violations: Vec<Fault<'a>>,
    optimum: Option<f64>,
    above_optimum: Option<f64>,
    best_cost: Option<f64>,
    bound: Option<f64>,
    above_bound: Option<f64>,
    infeasibility: Option<Fault<'a>>,
}

impl<'a> CheckReport<'a> {
    /// Sets the checker's `assessment` of a plan against the `best` solution of the same instance.
    pub fn new(instance: &'a Instance, assessment: &'a Assessment, best: &'a Solution) -> Self {
        Self { instance, assessment, best }
    }

    /// The verdict for a terminal.
    pub fn text(&self, colour: bool) -> String {
        let assessment = self.assessment;
        let (cost, faults) = (money(assessment.costs().total()), assessment.violation_count());
        let mut screen = Screen::new(colour);
        if assessment.is_feasible() {
            screen.styled_line(&format!("The plan is feasible: total cost {cost}"), GOOD);
        } else {
            screen.styled_line(&format!("The plan fails, with {}", count(faults, "fault")), BAD);
            screen.line(&format!("It costs {cost}, leaving out unmet demand and orders that cannot be placed."));
        }
        self.distance().iter().for_each(|sentence| screen.line(sentence));
        if !assessment.is_feasible() {
            screen.heading("Faults");
            assessment.violations().iter().for_each(|violation| screen.line(&violation.to_string()));
            if faults > assessment.violations().len() {
                screen.line(&format!("Not shown: {}.", count(faults - assessment.violations().len(), "more fault")));
            }
        }
        screen.table(&costs::by_kind(assessment));
        screen.table(&costs::by_supplier(self.instance, assessment, &[]));
        screen.finish()
    }

    /// The verdict for programs.
    pub fn json(&self) -> io::Result<Vec<u8>> {
        let (instance, assessment) = (self.instance, self.assessment);
        json::to_bytes(&Verdict {
            version: json::VERSION,
            feasible: assessment.is_feasible(),
            total_cost: assessment.costs().total(),
            costs: CostsByKind::new(assessment),
            suppliers: SupplierCosts::all(instance, assessment),
            violation_count: assessment.violation_count(),
            violations: assessment.violations().iter().map(|violation| Fault::new(instance, violation)).collect(),
            optimum: self.optimum(),
            above_optimum: self.optimum().and_then(|optimum| self.above(optimum)),
            best_cost: self.best.cost(),
            bound: self.best.bound(),
            above_bound: self.best.bound().and_then(|bound| self.above(bound)),
            infeasibility: self.best.infeasibility().map(|reason| Fault::new(instance, reason)),
        })
    }

    fn optimum(&self) -> Option<f64> {
        self.best.cost().filter(|_| self.best.status() == Status::Optimal)
    }

    /// How much dearer the plan is than `base`. The cost of a plan that fails compares with nothing.
    fn above(&self, base: f64) -> Option<f64> {
        self.assessment.is_feasible().then(|| difference(self.assessment.costs().total(), base))
    }

    fn distance(&self) -> Vec<String> {
        if let Some(reason) = self.best.infeasibility() {
            return vec![format!("No plan can serve {reason}")];
        }
        if let Some(optimum) = self.optimum() {
            return vec![self.against("the optimum", optimum)];
        }
        let mut sentences = vec!["The optimum was not proved before the search stopped.".to_owned()];
        sentences.extend(self.best.cost().map(|cost| self.against("the best plan found", cost)));
        sentences.extend(self.best.bound().map(|bound| self.against("the lower bound on the optimum", bound)));
        sentences
    }

    fn against(&self, name: &str, base: f64) -> String {
        let Some(excess) = self.above(base) else { return format!("For comparison, {name} is {}.", money(base)) };
        if excess == 0.0 {
            return format!("That equals {name}.");
        }
        let side = if excess > 0.0 { "above" } else { "below" };
        let relative = share(excess.abs(), base).map_or_else(String::new, |share| format!(" ({})", percent(share)));
        format!("That is {}{relative} {side} {name}, {}.", money(excess.abs()), money(base))
    }
}
