//! A plan that can be changed one product and one window at a time, and knows its cost and the limits that it breaks.

use std::ops::Range;

use lotsize_core::{FLOAT_ERROR, Plan, Supplier};

use crate::problem::{OrderLine, Problem};
use crate::single::play;

#[derive(Clone)]
pub struct WorkingPlan<'a> {
    pub problem: &'a Problem<'a>,
    /// By product, in order of arrival and then of quote.
    lines: Vec<Vec<OrderLine>>,
    /// By product, then period; negative where demand waits or is lost.
    stocks: Vec<f64>,
    /// By cell.
    tallies: Vec<Tally>,
    /// By period; kept only where there is a limit.
    used_space: Vec<f64>,
    /// Up to a constant.
    cost: f64,
    /// How many orders and periods break a term that the products share.
    faults: isize,
}

/// What an order holds.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub lines: i32,
    pub units: f64,
    pub goods: f64,
}

impl Tally {
    /// With a line added, or taken out if `sign` is −1.
    pub fn with(self, problem: &Problem, line: &OrderLine, sign: i32) -> Self {
        let (lines, sign) = (self.lines + sign, f64::from(sign));
        let (units, goods) = (self.units + sign * line.quantity, self.goods + sign * goods(problem, line));
        if lines == 0 { Self::default() } else { Self { lines, units, goods } }
    }

    pub fn is_too_small(&self, supplier: &Supplier, placed: usize) -> bool {
        self.lines > 0 && !supplier.is_enough(placed, self.goods)
    }

    pub fn is_too_large(&self, supplier: &Supplier, placed: usize) -> bool {
        !supplier.has_capacity_for(placed, self.units)
    }

    fn is_faulty(&self, supplier: &Supplier, placed: usize) -> bool {
        self.is_too_small(supplier, placed) || self.is_too_large(supplier, placed)
    }
}

fn goods(problem: &Problem, line: &OrderLine) -> f64 {
    problem.quote(line.quote).goods_cost(problem.placed(line), line.quantity).unwrap_or(0.0)
}

impl<'a> WorkingPlan<'a> {
    /// With these lines for each product, which meet its demand.
    pub fn new(problem: &'a Problem<'a>, lines: Vec<Vec<OrderLine>>) -> Self {
        let mut plan = Self {
            problem,
            lines: vec![Vec::new(); lines.len()],
            stocks: vec![0.0; lines.len() * problem.periods],
            tallies: vec![Tally::default(); problem.order_cost.len()],
            used_space: vec![0.0; problem.periods],
            cost: 0.0,
            faults: 0,
        };
        for (item, lines) in lines.iter().enumerate() {
            plan.replace(item, &(0..problem.periods), lines);
        }
        plan
    }

    pub fn cost(&self) -> f64 {
        self.cost
    }

    pub fn is_feasible(&self) -> bool {
        self.faults == 0
    }

    pub fn tally(&self, cell: usize) -> Tally {
        self.tallies[cell]
    }

    pub fn is_open(&self, cell: usize) -> bool {
        self.tallies[cell].lines > 0
    }

    pub fn stocks(&self, item: usize) -> &[f64] {
        &self.stocks[item * self.problem.periods..][..self.problem.periods]
    }

    /// The lines that arrive in the window.
    pub fn lines(&self, item: usize, window: &Range<usize>) -> &[OrderLine] {
        &self.lines[item][self.span(item, window)]
    }

    fn span(&self, item: usize, window: &Range<usize>) -> Range<usize> {
        let before = |period| self.lines[item].partition_point(|line| line.arrival < period);
        before(window.start)..before(window.end)
    }

    /// Negative where the warehouse overflows.
    pub fn spare_space(&self, period: usize) -> f64 {
        self.problem.free_space[period] - self.used_space[period]
    }

    pub fn overflows(&self, period: usize) -> bool {
        self.spare_space(period) < -FLOAT_ERROR * (self.problem.free_space[period] + self.problem.usual_space / 100.0)
    }

    /// Whether the order is below its minimum value or above its total capacity.
    pub fn is_faulty(&self, cell: usize) -> bool {
        let (periods, tally) = (self.problem.periods, self.tallies[cell]);
        let (supplier, placed) = (&self.problem.instance.suppliers()[cell / periods], cell % periods);
        tally.is_faulty(supplier, placed)
    }

    pub fn to_plan(&self) -> Plan {
        Plan::new(self.lines.iter().flatten().map(|line| self.problem.order(line)).collect())
    }

    /// Puts these lines in place of those that arrive in the window, and returns the old ones.
    pub fn replace(&mut self, item: usize, window: &Range<usize>, lines: &[OrderLine]) -> Vec<OrderLine> {
        let span = self.span(item, window);
        let old: Vec<OrderLine> = self.lines[item].splice(span.clone(), lines.iter().copied()).collect();
        old.iter().filter(|line| !holds(lines, line)).for_each(|line| self.enter(line, -1));
        lines.iter().filter(|line| !holds(&old, line)).for_each(|line| self.enter(line, 1));
        self.replay(item, window, span.start);
        old
    }

    fn enter(&mut self, line: &OrderLine, sign: i32) {
        let (problem, cell, placed) = (self.problem, self.problem.cell(line), self.problem.placed(line));
        let supplier = &problem.instance.suppliers()[problem.quote(line.quote).supplier()];
        let (before, after) = (self.tallies[cell], self.tallies[cell].with(problem, line, sign));
        let pays = |tally: Tally| f64::from(tally.lines > 0 && !supplier.waives_order_cost(placed, tally.goods));
        let is_faulty = |tally: Tally| tally.is_faulty(supplier, placed);
        self.cost += f64::from(sign) * (goods(problem, line) + problem.quote(line.quote).line_cost(placed));
        self.cost += f64::from(sign) * problem.instance.change_cost_of(&problem.order(line));
        self.cost += (pays(after) - pays(before)) * problem.order_cost[cell];
        self.faults += isize::from(is_faulty(after)) - isize::from(is_faulty(before));
        self.tallies[cell] = after;
    }

    /// Renews the stocks from the start of the window, until they are past its end and as they were.
    fn replay(&mut self, item: usize, window: &Range<usize>, first_line: usize) {
        let (product, row) = (&self.problem.products[item], item * self.problem.periods);
        let opening = window.start.checked_sub(1).map_or(0.0, |before| product.carried(self.stocks[row + before]));
        let lines = std::mem::take(&mut self.lines[item]);
        let (demand, loses_sales) = (&product.demand[window.start..], product.lost_sale_cost.is_some());
        let stocks = play(opening, window.start, demand, &lines[first_line..], loses_sales);
        for (stock, period) in stocks.zip(window.start..) {
            let old = std::mem::replace(&mut self.stocks[row + period], stock);
            if old == stock && period + 1 >= window.end {
                break;
            }
            self.cost += product.stock_cost(period, stock) - product.stock_cost(period, old);
            if self.problem.free_space[period].is_finite() {
                self.faults -= isize::from(self.overflows(period));
                self.used_space[period] += product.item.space() * (stock.max(0.0) - old.max(0.0));
                self.faults += isize::from(self.overflows(period));
            }
        }
        self.lines[item] = lines;
    }
}

fn holds(lines: &[OrderLine], line: &OrderLine) -> bool {
    lines
        .binary_search_by_key(&(line.arrival, line.quote), |it| (it.arrival, it.quote))
        .is_ok_and(|at| lines[at] == *line)
}
