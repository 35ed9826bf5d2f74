//! Passes that plan each product anew in turn: to repair the limits that they share, and to lower the cost.

use std::ops::Range;

use lotsize_core::FLOAT_ERROR;

use super::order::{Access, Limits};
use super::replan::{Replanner, Task};
use super::working_plan::WorkingPlan;
use crate::record::Record;

/// A longer horizon is planned in windows of this many periods, which overlap by half.
pub const LONGEST_WINDOW: usize = 64;
/// The penalty on a broken limit starts this low and grows this much in each pass, so the cheapest remedies come first.
const FIRST_PENALTY: f64 = 0.05;
const PENALTY_GROWTH: f64 = 3.0;
const MOST_PASSES: i32 = 24;

fn windows(periods: usize) -> impl Iterator<Item = Range<usize>> {
    let starts = (0..periods.saturating_sub(LONGEST_WINDOW / 2).max(1)).step_by(LONGEST_WINDOW / 2);
    starts.map(move |start| start..periods.min(start + LONGEST_WINDOW))
}

/// Says whether the plan keeps to every limit in the end.
pub fn repair(plan: &mut WorkingPlan, record: &Record) -> bool {
    let (problem, mut replanner) = (plan.problem, Replanner::new(record));
    for pass in 0..MOST_PASSES {
        // Windows keep the stock at their ends, which may be the very fault.
        let spans: Vec<_> = if pass % 4 == 3 {
            std::iter::once(0..problem.periods).collect()
        } else {
            windows(problem.periods).collect()
        };
        for (item, window) in
            spans.iter().flat_map(|window| (0..problem.products.len()).map(move |item| (item, window)))
        {
            if plan.is_feasible() || record.is_over() {
                return plan.is_feasible();
            }
            if has_part_in_fault(plan, item, window) {
                let limits = Limits::Penalised(FIRST_PENALTY * PENALTY_GROWTH.powi(pass));
                replanner
                    .replan(plan, &Task { item, window: window.clone(), access: &|_, _| Access::Marginal, limits });
            }
        }
    }
    plan.is_feasible()
}

pub fn has_part_in_fault(plan: &WorkingPlan, item: usize, window: &Range<usize>) -> bool {
    plan.lines(item, window).iter().any(|line| plan.is_faulty(plan.problem.cell(line)))
        || window.clone().any(|period| plan.overflows(period) && plan.stocks(item)[period] > 0.0)
}

/// Gives each product of a feasible plan its best answer to the others, with every order to choose from.
pub fn polish(plan: &mut WorkingPlan, record: &Record, should_stop: &dyn Fn() -> bool) {
    let (problem, mut replanner) = (plan.problem, Replanner::new(record));
    let spans: Vec<_> = match problem.products.len() {
        1 if problem.periods > LONGEST_WINDOW => {
            std::iter::once(0..problem.periods).chain(windows(problem.periods)).collect()
        }
        _ => windows(problem.periods).collect(),
    };
    // The lines of an earlier plan stay where others merely tie with them.
    let least_gain = record.settings().start().map_or(0.0, |_| FLOAT_ERROR * plan.cost().abs());
    let tasks = spans.iter().flat_map(|window| (0..problem.products.len()).map(move |item| (item, window.clone())));
    for (item, window) in tasks.take_while(|_| !should_stop()) {
        let (task, cost) =
            (Task { item, window, access: &|_, _| Access::Marginal, limits: Limits::Enforced }, plan.cost());
        if let Some(old) = replanner.replan(plan, &task)
            && (plan.cost() > cost - least_gain || !plan.is_feasible())
        {
            plan.replace(item, &task.window, &old);
        }
    }
}
