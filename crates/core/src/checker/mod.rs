//! Prices a plan by playing it forward. It reads the terms as they were given, not the offers that solvers see.

mod faults;
mod orders;
mod stock;

use faults::Faults;
pub(crate) use stock::Stock;
use stock::{Lateness, Warehouse};

use crate::{Costs, Instance, Plan, Shortage, Violation, ViolationKind};

/// What a plan costs and which rules it breaks.
#[derive(Clone, Debug, PartialEq)]
pub struct Assessment {
    costs: Costs,
    supplier_costs: Vec<Costs>,
    stocks: Vec<Stock>,
    after_end: f64,
    change_costs: f64,
    violations: Vec<Violation>,
    violation_count: usize,
}

impl Assessment {
    /// Whether the plan meets all demand and breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.violation_count == 0
    }

    /// The plan's cost within the stated periods. Invalid orders, and unmet demand without a price, cost nothing.
    pub fn costs(&self) -> Costs {
        self.costs
    }

    /// What the demand that is assumed to follow an [open end](crate::End::Open) still costs, given the stock and the
    /// orders that the plan leaves. It is 0 for a closed end.
    pub fn after_end(&self) -> f64 {
        self.after_end
    }

    /// The [change cost](Instance::with_change_cost) of all lines that differ from the previous plan.
    pub fn change_costs(&self) -> f64 {
        self.change_costs
    }

    /// What solvers minimise: the total cost, the cost after the end, and the change costs.
    pub fn objective(&self) -> f64 {
        self.costs.total() + self.after_end + self.change_costs
    }

    /// Each item's stock at the end of the last period, which is negative if demand waits.
    pub(crate) fn left(&self) -> impl Iterator<Item = f64> {
        self.stocks.iter().map(Stock::left)
    }

    /// Of a policy, from what it is expected to pay to each supplier and to hold.
    pub(crate) fn expected(costs: Costs, supplier_costs: Vec<Costs>, stock: Stock) -> Self {
        let (after_end, change_costs, violations, violation_count) = Default::default();
        Self { costs, supplier_costs, stocks: vec![stock], after_end, change_costs, violations, violation_count }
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

    /// An item's demand that is lost in each period, at its lost sale cost. It is empty if none is.
    pub fn lost(&self, item: usize) -> &[f64] {
        &self.stocks[item].lost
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

    let ordering = supplier_costs.iter().map(Costs::ordering).sum();
    let purchase = supplier_costs.iter().map(Costs::purchase).sum();
    let costs = Costs { ordering, purchase, ..stock::costs(instance, &stocks) };
    let after_end = instance.tail().map_or(0.0, |tail| {
        let played = tail.play(instance, plan, stocks.iter().map(Stock::left));
        if played.overflows {
            let cause = || "what arrives after it overflows the storage".into();
            faults.add(ViolationKind::Storage, instance.periods() - 1, None, cause);
        }
        played.cost
    });
    let (change_costs, (violations, violation_count)) = (instance.change_costs(plan), faults.finish());
    Assessment { costs, supplier_costs, stocks, after_end, change_costs, violations, violation_count }
}
