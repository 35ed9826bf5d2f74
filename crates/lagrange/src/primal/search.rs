//! Annealing for any terms. A move opens and closes a few orders, and the products that it touches are planned anew.

use std::ops::Range;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::moves::Move;
use super::order::{Access, Limits};
use super::passes::{LONGEST_WINDOW, has_part_in_fault};
use super::replan::{Replanner, Task};
use super::working_plan::WorkingPlan;
use crate::pace::Pace;
use crate::problem::OrderLine;
use crate::product::Kind;

/// How many periods before and after a move a product with small capacities is planned anew.
const SMALL_CAPACITY_REACH: usize = 3;
/// The first temperature, as a share of an order cost.
const HOTTEST: f64 = 0.03;
/// What a product pays, in usual prices, for a limit that another has just broken and that it cannot repair alone.
const PENALTY: f64 = 1.0;
/// A step that finds no move in this many draws is given up.
const MOST_DRAWS: usize = 200;
/// About the seconds that a draw takes.
const DRAW_WORK: f64 = 2e-8;

struct Search<'a, 'b> {
    plan: &'b mut WorkingPlan<'a>,
    replanner: Replanner<'b>,
    rng: ChaCha8Rng,
    /// What the move under way has replaced.
    undo: Vec<(usize, Range<usize>, Vec<OrderLine>)>,
}

/// Improves a feasible plan. Each product that is planned anew counts as a step.
pub fn anneal(plan: &mut WorkingPlan, openness: &[f64], pace: Pace, seed: u64) {
    let (replanner, rng) = (Replanner::new(pace.record), ChaCha8Rng::seed_from_u64(seed));
    let mut search = Search { plan, replanner, rng, undo: Vec::new() };
    let (mut change, mut steps) = (Move::default(), pace.progress());
    while let Some(progress) = steps.next() {
        if !(0..MOST_DRAWS).any(|_| change.draw(search.plan, openness, &mut search.rng)) {
            pace.record.spend(DRAW_WORK * MOST_DRAWS as f64);
            continue;
        }
        let order_costs = change.cells().map(|cell| search.plan.problem.order_cost[cell]);
        // The last fifth only descends.
        let temperature = HOTTEST * (0.8 - progress).max(0.0) * order_costs.fold(f64::INFINITY, f64::min);
        let most = search.plan.cost() - temperature * (1.0 - search.rng.random::<f64>()).ln();
        let is_done = search.apply(&change, &mut || steps.next().is_some());
        search.conclude(is_done && search.plan.is_feasible() && search.plan.cost() < most);
    }
}

impl Search<'_, '_> {
    /// Says whether every product found a plan, with `may_go_on` asked before each.
    fn apply(&mut self, change: &Move, may_go_on: &mut dyn FnMut() -> bool) -> bool {
        let access = |is_first: bool| {
            move |plan: &WorkingPlan, cell| match cell {
                _ if change.closed.contains(&cell) => Access::Barred,
                _ if is_first && change.opened.contains(&cell) => Access::Given,
                _ if change.waived == Some(cell) => Access::Waiving,
                _ if plan.is_open(cell) || plan.problem.is_free(cell) => Access::Marginal,
                _ => Access::Barred,
            }
        };
        let items = self.touched_items(change);
        for &item in &items {
            if !may_go_on() || !self.replan(item, self.window(item, change), &access(true)) {
                return false;
            }
        }
        // A new order may be too small, and a product may have taken more than was left of a limit.
        for item in items {
            let window = self.window(item, change);
            if !self.plan.is_feasible() && has_part_in_fault(self.plan, item, &window) && may_go_on() {
                self.replan(item, window, &access(false));
            }
        }
        true
    }

    /// Those that must leave a closed order, and then those that may join an opened one.
    fn touched_items(&mut self, change: &Move) -> Vec<usize> {
        let (plan, problem) = (&*self.plan, self.plan.problem);
        let range = |cell: &usize| problem.ranges[cell / problem.periods].iter().copied();
        let mut quotes: Vec<(bool, usize)> = change.opened.iter().flat_map(range).map(|quote| (true, quote)).collect();
        for cell in change.closed.iter().chain(&change.waived) {
            let is_in_order = |&quote: &usize| {
                let arrival = cell % problem.periods + problem.quote(quote).lead_time();
                let lines = plan.lines(problem.quote(quote).item(), &(arrival..arrival + 1));
                lines.iter().any(|line| line.quote == quote)
            };
            quotes.extend(range(cell).filter(is_in_order).map(|quote| (false, quote)));
        }
        let mut items: Vec<_> =
            quotes.into_iter().map(|(is_free, quote)| (problem.quote(quote).item(), is_free)).collect();
        items.sort_unstable();
        items.dedup_by_key(|(item, _)| *item);
        items.shuffle(&mut self.rng);
        items.sort_by_key(|&(_, is_free)| is_free);
        items.into_iter().map(|(item, _)| item).take(if change.waived.is_some() { 1 } else { usize::MAX }).collect()
    }

    /// The periods of arrival around a move.
    fn window(&self, item: usize, change: &Move) -> Range<usize> {
        let problem = self.plan.problem;
        let reach = match problem.products[item].kind {
            Kind::SmallCapacity => SMALL_CAPACITY_REACH,
            Kind::Uncapacitated | Kind::General if problem.periods <= LONGEST_WINDOW => problem.periods,
            Kind::Uncapacitated | Kind::General => LONGEST_WINDOW / 3,
        };
        let arrival = |cell: usize| {
            let quote = problem.instance.quote(item, cell / problem.periods)?;
            Some((cell % problem.periods + quote.lead_time()).min(problem.periods - 1))
        };
        let arrivals = change.cells().filter_map(arrival);
        let (first, last) = arrivals.fold((usize::MAX, 0), |(first, last), next| (next.min(first), next.max(last)));
        first.saturating_sub(reach)..problem.periods.min(last + reach + 1)
    }

    /// Keeps to the limits if it can, and otherwise leaves them for the next products to repair.
    fn replan(&mut self, item: usize, window: Range<usize>, access: &dyn Fn(&WorkingPlan, usize) -> Access) -> bool {
        let (is_broken, has_limits) = (!self.plan.is_feasible(), self.plan.problem.instance.has_limits());
        let ways = [
            Some(Limits::Enforced),
            is_broken.then_some(Limits::Penalised(PENALTY)),
            has_limits.then_some(Limits::Ignored),
        ];
        let replan = |limits| self.replanner.replan(self.plan, &Task { item, window: window.clone(), access, limits });
        let Some(old) = ways.into_iter().flatten().find_map(replan) else { return false };
        self.undo.push((item, window, old));
        true
    }

    fn conclude(&mut self, is_kept: bool) {
        for (item, window, lines) in self.undo.drain(..).rev().filter(|_| !is_kept) {
            self.plan.replace(item, &window, &lines);
        }
    }
}
