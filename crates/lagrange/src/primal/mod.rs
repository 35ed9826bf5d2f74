//! Plans. A choice of orders is filled with lines, repaired where it breaks a shared limit, and then annealed.

mod fill;
mod moves;
mod order;
mod passes;
mod replan;
mod schedule;
mod search;
mod working_plan;

use fill::{Filling, likely_orders, lines_on_offer, spaced_orders};
use lotsize_core::Plan;
use rayon::prelude::*;
use schedule::Scheduler;
use working_plan::WorkingPlan;

use crate::dual::Guide;
use crate::pace::Pace;
use crate::problem::Problem;
use crate::product::Kind;
use crate::record::Record;

/// The noise with which runs over whole schedules start, by turns.
const HEATS: [f64; 3] = [0.5, 0.25, 0.8];

/// The search for plans, and the best that it has.
pub struct PrimalSearch<'a> {
    problem: &'a Problem<'a>,
    record: &'a Record<'a>,
    /// None where capacities are small, since it ignores capacities.
    scheduler: Option<Scheduler<'a>>,
    is_plain: bool,
    best: Option<WorkingPlan<'a>>,
    runs: u64,
}

impl<'a> PrimalSearch<'a> {
    /// Enters a first plan in the record, as soon as can be.
    pub fn start(problem: &'a Problem<'a>, record: &'a Record<'a>) -> Self {
        let scheduler = (!problem.has(Kind::SmallCapacity)).then(|| Scheduler::new(problem));
        let mut open = vec![scheduler.is_none(); problem.order_cost.len()];
        if let Some(scheduler) = &scheduler {
            scheduler.anneal(
                &mut open,
                Pace { steps: 0, time: record.time_left().map(|left| left / 5), record },
                0.0,
                0,
            );
        }
        let mut primal = Self { problem, record, scheduler, is_plain: problem.is_plain(), best: None, runs: 0 };
        record.settings().start().into_iter().for_each(|start| record.offer_plan(start.clone()));
        primal.keep(primal.fill(&open, None, true));
        record.settings().start().into_iter().for_each(|start| primal.resume(start));
        primal
    }

    /// Goes on from an earlier plan. A product whose lines no longer meet its demand is planned anew in that plan's orders.
    fn resume(&mut self, start: &Plan) {
        let (problem, record, kept) = (self.problem, self.record, lines_on_offer(self.problem, start));
        let mut open = vec![false; problem.order_cost.len()];
        kept.iter().flatten().for_each(|line| open[problem.cell(line)] = true);
        let filling = Filling { problem, record, open: &open, guide: None, is_hasty: false, kept: Some(&kept) };
        if let Some(mut plan) = filling.working_plan()
            && passes::repair(&mut plan, record)
        {
            passes::polish(&mut plan, record, &|| record.is_over());
            self.keep(Some(plan));
        }
    }

    /// One round of search, in this many independent runs. A step takes about as long as one of the bound's.
    pub fn improve(&mut self, guide: &Guide, pace: Pace, runs: usize) {
        let seeds = self.runs..self.runs + runs as u64;
        self.runs = seeds.end;
        let found: Vec<_> = if self.is_plain {
            seeds.into_par_iter().map(|seed| self.reschedule(guide, pace, seed)).collect()
        } else {
            let pace = pace.after(|| self.round(guide, pace));
            seeds.into_par_iter().map(|seed| self.anneal(guide, pace, seed)).collect()
        };
        found.into_iter().for_each(|plan| self.keep(plan));
    }

    /// For a plain problem: tries these orders, and what descends from them.
    pub fn try_orders(&mut self, cells: &[usize]) {
        let mut open = vec![false; self.problem.order_cost.len()];
        cells.iter().for_each(|&cell| open[cell] = true);
        self.keep(self.fill(&open, None, true));
        if let Some(scheduler) = self.scheduler.as_ref().filter(|_| !self.record.is_over()) {
            scheduler.anneal(&mut open, Pace { steps: 0, time: None, record: self.record }, 0.0, 0);
            self.keep(self.fill(&open, None, true));
        }
    }

    fn reschedule(&self, guide: &Guide, pace: Pace, seed: u64) -> Option<WorkingPlan<'a>> {
        let mut open = match &self.best {
            Some(best) if seed > 0 => (0..guide.openness.len()).map(|cell| best.is_open(cell)).collect(),
            _ => spaced_orders(self.problem, guide),
        };
        self.scheduler.as_ref()?.anneal(&mut open, pace, HEATS[seed as usize % HEATS.len()], seed);
        self.fill(&open, None, true)
    }

    /// Tries the orders that the relaxation suggests, and those that would be best without terms.
    fn round(&mut self, guide: &Guide, pace: Pace) {
        let mut choices = vec![spaced_orders(self.problem, guide)];
        if let Some(scheduler) = &self.scheduler {
            let mut open = choices[0].clone();
            scheduler.anneal(&mut open, pace.part(0.1), HEATS[1], self.runs);
            choices.push(open);
        }
        if self.problem.instance.has_limits() {
            choices.push(likely_orders(guide));
        }
        let is_late = pace.part(0.6).timer();
        for open in choices.into_iter().take_while(|_| !is_late()) {
            if let Some(mut plan) = self.fill(&open, Some(guide), false) {
                passes::polish(&mut plan, self.record, &is_late);
                self.keep(Some(plan));
            }
        }
    }

    fn anneal(&self, guide: &Guide, pace: Pace, seed: u64) -> Option<WorkingPlan<'a>> {
        let (mut plan, is_late) = (self.best.clone()?, pace.timer());
        let windows = if self.problem.has(Kind::SmallCapacity) { self.problem.periods.div_ceil(6) } else { 2 };
        let steps = pace.steps.saturating_mul(self.problem.products.len() * windows);
        search::anneal(&mut plan, &guide.openness, pace.part(0.95).of(steps), seed);
        passes::polish(&mut plan, self.record, &is_late);
        Some(plan)
    }

    /// A feasible plan that prefers these orders, if one is found.
    fn fill(&self, open: &[bool], guide: Option<&Guide>, is_hasty: bool) -> Option<WorkingPlan<'a>> {
        let mut plan =
            Filling { problem: self.problem, record: self.record, open, guide, is_hasty, kept: None }.working_plan()?;
        passes::repair(&mut plan, self.record).then_some(plan)
    }

    fn keep(&mut self, plan: Option<WorkingPlan<'a>>) {
        if let Some(plan) = plan.filter(|new| self.best.as_ref().is_none_or(|best| new.cost() < best.cost())) {
            self.record.offer_plan(plan.to_plan());
            self.best = Some(plan);
        }
    }
}
