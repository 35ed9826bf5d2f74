//! The lower bound, by Lagrangian relaxation.
//!
//! Three kinds of constraint tie the products together or escape the DP, and each gets a multiplier:
//! - *ordering a product needs the order*: the product pays a share λ of the order cost;
//! - *quantity ≤ capacity × order*: the product pays a rent ρ on the share of the capacity that it uses;
//! - *storage*: every unit of space pays σ on top of the holding cost.
//!
//! For any multipliers that are not negative, no plan costs less than
//!
//! ```text
//! Σ products  DP(order costs λ, prices + ρ/capacity, holding + σ·space)  +  Σ cells min(0, s − Σλ − Σρ)  −  Σ σ·storage
//! ```
//!
//! The multipliers climb by projected subgradient steps with momentum, which shrink geometrically. Moving only on an
//! improvement, as the volume algorithm does, needs several times the steps: gains and losses of far-apart periods add up.

mod cell;
mod product;

use std::ops::Range;

use rayon::prelude::*;

use crate::problem::Problem;
use crate::record::Record;
use cell::{Cell, Charge};
pub use product::Duals;
use product::Product;

/// The weight of the latest plans in the direction of a step.
const RECENCY: f64 = 0.2;

pub struct Relaxation<'a> {
    problem: &'a Problem<'a>,
    products: Vec<Product<'a>>,
    cells: Vec<Cell>,
    space_prices: Vec<SpacePrice>,
    /// A typical amount of space, which puts σ on the scale of the other multipliers.
    space_unit: f64,
    /// A typical multiplier.
    step_unit: f64,
}

#[derive(Clone, Copy, Default)]
struct SpacePrice {
    price: f64,
    /// The running average of the space used beyond what there is.
    overflow: f64,
}

/// The relaxation at its current multipliers, as an LP dual.
pub struct ReducedCosts {
    pub bound: f64,
    pub duals: Vec<Duals>,
    /// For each cell, its order cost less the rents and what the products would gain there.
    pub slack: Vec<f64>,
}

fn mean<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    let finite = values.into_iter().filter(|value| value.is_finite());
    let (sum, count) = finite.fold((0.0, 0.0_f64), |(sum, count), value| (sum + value, count + 1.0));
    sum / count.max(1.0)
}

impl<'a> Relaxation<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let items = problem.products.len() as f64;
        let spaces =
            problem.products.iter().enumerate().map(|(item, product)| problem.space(item) * mean(product.demand));
        let mut step_unit = mean(problem.order_cost) / items.sqrt();
        if problem.instance.has_limits() {
            // Rents follow price differences, even where orders are free.
            let spend = problem.products.iter().map(|product| mean(product.price) * mean(product.demand));
            step_unit = step_unit.max(0.1 * spend.sum::<f64>() / items);
        }
        Self {
            problem,
            products: (0..problem.products.len()).map(|item| Product::new(problem, item)).collect(),
            cells: vec![Cell::default(); problem.cells()],
            space_prices: vec![SpacePrice::default(); problem.periods],
            space_unit: spaces.map(|space| space * space).sum::<f64>().sqrt().max(1e-100),
            step_unit,
        }
    }

    /// Takes up to `count` steps, whose size falls from the start of `sizes` to its end, entering each bound in the record.
    /// Returns, for each cell, an estimate of its order variable in the LP solution.
    pub fn ascend(&mut self, count: usize, sizes: Range<f64>, record: &mut Record) -> Vec<f64> {
        let mut openness = vec![0.0; self.cells.len()];
        for index in 0..count {
            let size = sizes.start * (sizes.end / sizes.start).powf(index as f64 / count as f64);
            record.offer_bound(self.evaluate(size * self.step_unit));
            self.average_in();
            // Later steps count for more.
            let weight = 3.0 / (index + 3) as f64;
            openness.iter_mut().zip(&self.cells).for_each(|(mean, cell)| *mean += weight * (cell.openness() - *mean));
            if record.is_over() {
                break;
            }
        }
        openness
    }

    pub fn reduced_costs(&mut self) -> ReducedCosts {
        let bound = self.evaluate(0.0);
        let duals: Vec<Duals> = self.products.par_iter_mut().map(Product::duals).collect();
        let mut slack: Vec<f64> =
            self.cells.iter().zip(self.problem.order_cost).map(|(cell, cost)| cost - cell.rents()).collect();
        for (product, duals) in self.products.iter().zip(&duals) {
            product.subtract_gains(duals, &mut slack);
        }
        ReducedCosts { bound, duals, slack }
    }

    /// Moves the multipliers by a step of this size, solves the DPs, and returns the bound there.
    fn evaluate(&mut self, step: f64) -> f64 {
        let problem = self.problem;
        let cells = self.cells.par_iter_mut().zip(problem.order_cost).with_min_len(256);
        cells.for_each(|(cell, &order_cost)| cell.step(order_cost, step));
        let mut value = problem.fixed_cost;
        for (index, (cell, order_cost)) in self.cells.iter().zip(problem.order_cost).enumerate() {
            let mut charged = 0.0;
            for charge in cell.charges() {
                self.products[charge.item as usize].set(index, charge);
                charged += charge.amount;
            }
            value += (order_cost - charged).min(0.0);
        }
        for (space, &free) in self.space_prices.iter_mut().zip(&problem.free_space).filter(|(_, free)| free.is_finite())
        {
            space.price = (space.price + step * space.overflow / self.space_unit.powi(2)).max(0.0);
            value -= space.price * free;
        }
        let space_prices = &self.space_prices;
        self.products.par_iter_mut().for_each(|product| product.solve(space_prices.iter().map(|space| space.price)));
        // Summed in order, so that the number of threads cannot change the result.
        value + self.products.iter().map(Product::cost).sum::<f64>()
    }

    fn average_in(&mut self) {
        self.cells.iter_mut().for_each(|cell| cell.fade(1.0 - RECENCY));
        for (space, free) in
            self.space_prices.iter_mut().zip(&self.problem.free_space).filter(|(_, free)| free.is_finite())
        {
            space.overflow = (1.0 - RECENCY) * space.overflow - RECENCY * free;
        }
        for (item, product) in self.products.iter().enumerate() {
            let arrivals = &self.problem.products[item];
            for lot in product.lots() {
                let (cell, quantity) = (lot.arrival * arrivals.suppliers + lot.supplier, lot.quantity(arrivals.demand));
                self.cells[cell].add_usage(Charge::share(item), RECENCY);
                if arrivals.supply(cell).is_finite() {
                    self.cells[cell].add_usage(Charge::rent(item), RECENCY * quantity / arrivals.supply(cell));
                }
                let mut stock = quantity;
                for period in lot.arrival..lot.end {
                    stock -= arrivals.demand[period];
                    self.space_prices[period].overflow += RECENCY * self.problem.space(item) * stock;
                }
            }
        }
    }
}
