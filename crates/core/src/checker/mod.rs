//! Prices a plan by playing it forward. It reads the terms as they were given, not the offers that solvers see.

mod faults;
mod orders;
mod stock;

use faults::Faults;
use stock::{Lateness, Stock, Warehouse};

use crate::{Costs, Instance, Plan, Shortage, Violation};

/// What a plan costs and which rules it breaks.
#[derive(Clone, Debug, PartialEq)]
pub struct Assessment {
    costs: Costs,
    supplier_costs: Vec<Costs>,
    stocks: Vec<Stock>,
    violations: Vec<Violation>,
    violation_count: usize,
}

impl Assessment {
    /// Whether the plan meets all demand and breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.violation_count == 0
    }

    /// The plan's cost. Invalid orders and unmet demand cost nothing.
    pub fn costs(&self) -> Costs {
        self.costs
    }

    /// What is paid to each supplier; holding and backlog are paid to none.
    pub fn supplier_costs(&self) -> &[Costs] {
        &self.supplier_costs
    }

    /// An item's stock on hand at the end of each period.
    pub fn closing_stock(&self, item: usize) -> &[f64] {
        &self.stocks[item].on_hand
    }

    /// An item's demand that is still waiting at the end of each period. It is empty if none ever waits.
    pub fn waiting(&self, item: usize) -> &[f64] {
        &self.stocks[item].waiting
    }

    /// The first thousand violations found, by period. Unmet demand is lost, so each shortage is its period's own.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// How many violations there are in all.
    pub fn violation_count(&self) -> usize {
        self.violation_count
    }
}

/// Prices any plan and lists the rules that it breaks. An order of nothing is no order.
pub fn check(instance: &Instance, plan: &Plan) -> Assessment {
    assess(instance, plan, &mut Lateness::Refused)
}

/// As [`check`], but demand that is not met waits at no cost, and is listed instead of counting as a violation.
pub fn check_allowing_shortage(instance: &Instance, plan: &Plan) -> (Assessment, Vec<Shortage>) {
    let mut shortages = Vec::new();
    let assessment = assess(instance, plan, &mut Lateness::Listed(&mut shortages));
    shortages.sort_by_key(Shortage::period);
    (assessment, shortages)
}

fn assess(instance: &Instance, plan: &Plan, lateness: &mut Lateness) -> Assessment {
    let mut faults = Faults::new(instance);
    let mut arrivals = vec![vec![0.0; instance.periods()]; instance.items().len()];
    let supplier_costs = orders::place(instance, plan, &mut arrivals, &mut faults);
    let mut warehouse = Warehouse::new(instance);
    let play = |(item, arrivals)| Stock::play(instance, item, arrivals, lateness, &mut warehouse, &mut faults);
    let stocks: Vec<Stock> = arrivals.into_iter().enumerate().map(play).collect();
    warehouse.check(instance, &stocks, &mut faults);

    let (holding, backlog) = stock::holding_and_backlog(instance, &stocks);
    let ordering = supplier_costs.iter().map(Costs::ordering).sum();
    let purchase = supplier_costs.iter().map(Costs::purchase).sum();
    let (violations, violation_count) = faults.finish();
    let costs = Costs { ordering, purchase, holding, backlog };
    Assessment { costs, supplier_costs, stocks, violations, violation_count }
}
