//! The lower bound, by Lagrangian relaxation. Each constraint that ties the products together gets a multiplier:
//! - λ for *a line needs its order*, which the line pays as a fixed cost;
//! - μ for *total capacity*, which is added to the price;
//! - ν for *minimum order value and free freight*, which is taken off the price as a fraction of it;
//! - σ for *storage*, which is added to the holding cost for each unit of space.
//!
//! With B the least that an order costs at those multipliers, and λ that add up to no more, no plan costs less than
//!
//! ```text
//! Σ products  DP(fixed costs λ, prices·(1 − ν) + μ, holding + σ·space)  +  Σ orders min(0, B)  −  Σ σ·storage
//! ```
//!
//! The multipliers take subgradient steps with momentum, each in proportion to its own size.

mod linking;
mod multipliers;
mod terms;

use lotsize_core::Sum;
pub use multipliers::Detail;
use multipliers::{Answer, Multipliers};
use rayon::prelude::*;
use terms::TermMultipliers;

use crate::pace::{Pace, cooled};
use crate::problem::Problem;
use crate::record::Record;
use crate::single::{Subproblem, play};

/// The share of the sums in a bound that is given up to cover their rounding errors.
const ROUNDING: f64 = 1e-13;
/// A thread takes at least this many slots at a time.
const SLOTS_A_TASK: usize = 2000;

pub struct Relaxation<'a> {
    multipliers: Multipliers<'a>,
    answers: Vec<Answer>,
    /// By period, the running average of the space that is used beyond what there is.
    overflow: Vec<f64>,
}

/// What an ascent has learnt about good plans.
pub struct Guide {
    /// By cell, an estimate of its order variable in the LP solution.
    pub openness: Vec<f64>,
    pub term_multipliers: Vec<TermMultipliers>,
    /// By period.
    pub storage_multipliers: Vec<f64>,
}

impl<'a> Relaxation<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let answers = problem.products.iter().map(|_| Answer::default()).collect();
        Self { multipliers: Multipliers::new(problem), answers, overflow: vec![0.0; problem.periods] }
    }

    /// Takes steps whose size falls from the first of `sizes` to the second, and enters each bound in the record.
    pub fn ascend(&mut self, pace: Pace, sizes: (f64, f64), detail: Detail) -> Guide {
        let problem = self.multipliers.problem;
        let mut openness = vec![0.0; problem.order_cost.len()];
        for (index, progress) in pace.progress().enumerate() {
            let Some(bound) = self.evaluate(detail, pace.record) else { break };
            if bound == f64::INFINITY {
                pace.record.offer_infeasibility();
                break;
            }
            pace.record.offer_bound(bound);
            self.step(cooled(sizes, progress));
            // Later steps count for more.
            let (weight, latest) =
                (3.0 / (index + 3) as f64, self.multipliers.suppliers.iter().flat_map(|it| it.openness()));
            openness.iter_mut().zip(latest).for_each(|(mean, latest)| *mean += weight * (latest - *mean));
        }
        let term_multipliers =
            self.multipliers.suppliers.iter().flat_map(|it| (0..problem.periods).map(|t| it.term_multipliers(t)));
        Guide {
            openness,
            term_multipliers: term_multipliers.collect(),
            storage_multipliers: self.multipliers.space.clone(),
        }
    }

    /// For a plain problem: each product's value of a unit of each period's demand.
    pub fn unit_values(&self) -> Option<Vec<Vec<f64>>> {
        let products = self.multipliers.problem.products.par_iter();
        products
            .map_init(Subproblem::new, |subproblem, product| self.multipliers.unit_values(product, subproblem))
            .collect()
    }

    /// The bound at the present multipliers, or `None` if the solve ended first.
    fn evaluate(&mut self, detail: Detail, record: &Record) -> Option<f64> {
        let (multipliers, problem) = (&self.multipliers, self.multipliers.problem);
        let batch =
            if detail != Detail::Lots { 1 } else { SLOTS_A_TASK * problem.products.len() / problem.slots().max(1) };
        let tasks = problem.products.par_iter().zip(&mut self.answers).with_min_len(batch.max(1));
        tasks.try_for_each_init(Subproblem::new, |subproblem, (product, answer)| {
            multipliers.answer(product, detail, record, subproblem, answer);
            answer.work = subproblem.take_work(product);
            // An answer from a menu that was cut short is no bound.
            (!record.is_over()).then_some(())
        })?;
        record.spend(self.answers.iter().map(|answer| answer.work).sum());

        if self.answers.iter().any(|answer| answer.cost == f64::INFINITY) {
            return Some(f64::INFINITY);
        }
        let orders = multipliers.suppliers.iter().map(|supplier| supplier.value(problem));
        let space = multipliers.space.iter().zip(&problem.free_space).filter(|(price, _)| **price > 0.0);
        let parts = self.answers.iter().map(|answer| answer.cost).chain(orders);
        // Summed in order, so that the number of threads cannot change the result.
        let mut bound = Sum::default();
        for part in parts.chain(space.map(|(price, free)| -price * free)).chain([problem.fixed_cost]) {
            bound.add(part - ROUNDING * part.abs());
        }
        Some(bound.value())
    }

    fn step(&mut self, size: f64) {
        let Multipliers { problem, suppliers, places, .. } = &mut self.multipliers;
        for answer in &self.answers {
            for (index, line) in answer.lines.iter().enumerate() {
                let fullness = answer.fullness.get(index).copied().unwrap_or(1.0);
                suppliers[problem.quote(line.quote).supplier()].add_usage(problem, places[line.quote], line, fullness);
            }
        }
        let batch = 10 * SLOTS_A_TASK * suppliers.len() / problem.slots().max(1);
        suppliers.par_iter_mut().with_min_len(batch.max(1)).for_each(|supplier| supplier.step(problem, size));
        if problem.free_space.iter().any(|free| free.is_finite()) {
            self.step_storage_multipliers(size);
        }
    }

    fn step_storage_multipliers(&mut self, size: f64) {
        const RECENCY: f64 = 0.5;
        const DAMPING: f64 = 0.5;
        let problem = self.multipliers.problem;
        let mut used = vec![0.0; problem.periods];
        for (product, answer) in problem.products.iter().zip(&self.answers) {
            let stocks = play(0.0, 0, &product.demand, &answer.lines, product.lost_sale_cost.is_some());
            used.iter_mut().zip(stocks).for_each(|(used, stock)| *used += product.item.space() * stock.max(0.0));
        }
        for (period, free) in problem.free_space.iter().enumerate().filter(|(_, free)| free.is_finite()) {
            let (price, overflow) = (&mut self.multipliers.space[period], &mut self.overflow[period]);
            *overflow += RECENCY * (((used[period] - free) / problem.usual_space).clamp(-1.0, 1.0) - *overflow);
            *price = (*price + DAMPING * size * (problem.usual_space_price + *price) * *overflow).max(0.0);
        }
    }
}
