//! Without limits, every unit comes from the open cell that lands it most cheaply.

use std::sync::Arc;

use lotsize_core::Plan;

use super::{Layout, flip, span};
use crate::problem::Problem;

/// Stands for "cannot be had". Unlike infinity, it can be subtracted and multiplied by a demand of zero.
const UNOBTAINABLE: f64 = 1e200;

/// The products side by side, so that a move is priced for all of them with vector instructions.
struct Tables {
    /// By cell, then item.
    price: Vec<f64>,
    /// By period, then item, as is the next.
    demand: Vec<f64>,
    /// The cost of bringing a unit from the period before.
    carry_in: Vec<f64>,
}

#[derive(Clone)]
pub struct Unlimited<'a> {
    problem: &'a Problem<'a>,
    tables: Arc<Tables>,
    open: Vec<bool>,
    /// By period, then item: the lowest price among the period's open cells.
    lowest: Vec<f64>,
    /// The least that a unit costs in each period, holding included. A row of padding comes first.
    landed: Vec<f64>,
    /// The same two as a move would leave them, valid only in the periods that it reaches.
    new_lowest: Vec<f64>,
    new_landed: Vec<f64>,
}

fn min(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}

impl<'a> Unlimited<'a> {
    /// With every cell open that can be.
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let (items, periods) = (problem.products.len(), problem.periods);
        let by_item = |rows: usize, value: &dyn Fn(usize, usize) -> f64| {
            (0..rows).flat_map(|row| (0..items).map(move |item| value(row, item))).collect()
        };
        let tables = Tables {
            price: by_item(problem.cells(), &|cell, item| problem.products[item].price[cell].min(UNOBTAINABLE)),
            demand: by_item(periods, &|period, item| problem.products[item].demand[period]),
            carry_in: by_item(periods, &|period, item| problem.products[item].holding_cost[period.saturating_sub(1)]),
        };
        let rows = || vec![UNOBTAINABLE; (periods + 1) * items];
        let mut layout = Self {
            problem,
            tables: Arc::new(tables),
            open: vec![false; problem.cells()],
            lowest: rows(),
            landed: rows(),
            new_lowest: rows(),
            new_landed: rows(),
        };
        let all: Vec<usize> = (0..problem.cells()).filter(|&cell| problem.order_cost[cell].is_finite()).collect();
        if !all.is_empty() {
            layout.try_flip(&all, f64::INFINITY);
        }
        layout
    }

    fn open_cells(&self, period: usize) -> impl Iterator<Item = usize> {
        (period * self.problem.suppliers..(period + 1) * self.problem.suppliers).filter(|&cell| self.open[cell])
    }
}

impl Layout for Unlimited<'_> {
    fn open(&self) -> &[bool] {
        &self.open
    }

    fn try_flip(&mut self, cells: &[usize], threshold: f64) -> bool {
        let Problem { suppliers, periods, order_cost, .. } = *self.problem;
        let (items, tables) = (self.problem.products.len(), &*self.tables);
        let row = |index: usize| index * items..(index + 1) * items;
        let changed = span(cells, suppliers);
        let mut change = flip(&mut self.open, cells, order_cost);

        for period in changed.clone() {
            let lowest = &mut self.new_lowest[row(period)];
            lowest.fill(UNOBTAINABLE);
            for (supplier, _) in
                self.open[period * suppliers..][..suppliers].iter().enumerate().filter(|(_, is_open)| **is_open)
            {
                let prices = &tables.price[row(period * suppliers + supplier)];
                lowest.iter_mut().zip(prices).for_each(|(lowest, &price)| *lowest = min(*lowest, price));
            }
        }
        // The change travels forward until every product has met an order that it likes better.
        self.new_landed[row(changed.start)].copy_from_slice(&self.landed[row(changed.start)]);
        let mut end = changed.start;
        while end < periods {
            let lowest = &if end < changed.end { &self.new_lowest } else { &self.lowest }[row(end)];
            let (before, landed) = self.new_landed[end * items..(end + 2) * items].split_at_mut(items);
            let sources = before.iter().zip(&tables.carry_in[row(end)]).zip(lowest);
            landed
                .iter_mut()
                .zip(sources)
                .for_each(|(landed, ((before, carry), &lowest))| *landed = min(before + carry, lowest));
            let (extra, is_same) = extra_cost(landed, &self.landed[row(end + 1)], &tables.demand[row(end)]);
            change += extra;
            end += 1;
            if is_same && end >= changed.end {
                break;
            }
        }

        if change >= threshold {
            flip(&mut self.open, cells, order_cost);
            return false;
        }
        let (lowest, landed) =
            (changed.start * items..changed.end * items, (changed.start + 1) * items..(end + 1) * items);
        self.lowest[lowest.clone()].copy_from_slice(&self.new_lowest[lowest]);
        self.landed[landed.clone()].copy_from_slice(&self.new_landed[landed]);
        true
    }

    fn plan(&self) -> Plan {
        let mut orders = Vec::new();
        for (item, product) in self.problem.products.iter().enumerate() {
            // The cell in use, a unit's cost from it, and the quantity bought through it.
            let (mut source, mut unit_cost, mut quantity) = (0, f64::INFINITY, 0.0);
            for period in 0..self.problem.periods {
                for cell in self.open_cells(period) {
                    if product.price[cell] < unit_cost {
                        orders.extend((quantity > 0.0).then(|| self.problem.order(item, source, quantity)));
                        (source, unit_cost, quantity) = (cell, product.price[cell], 0.0);
                    }
                }
                quantity += product.demand[period];
                unit_cost += product.holding_cost[period];
            }
            orders.extend((quantity > 0.0).then(|| self.problem.order(item, source, quantity)));
        }
        Plan::new(orders)
    }
}

/// Σ demand × (new − old), and whether the two rows are the same. Separate lanes let the compiler vectorise the sums.
fn extra_cost(new: &[f64], old: &[f64], demand: &[f64]) -> (f64, bool) {
    const LANES: usize = 4;
    let (mut extra, mut moved) = ([0.0; LANES], [0.0; LANES]);
    let mut add = |new: &[f64], old: &[f64], demand: &[f64]| {
        for (lane, ((new, old), demand)) in new.iter().zip(old).zip(demand).enumerate() {
            extra[lane] += demand * (new - old);
            moved[lane] += (new - old).abs();
        }
    };
    let ((new, new_rest), (old, old_rest)) = (new.as_chunks::<LANES>(), old.as_chunks::<LANES>());
    let (demand, demand_rest) = demand.as_chunks::<LANES>();
    new.iter().zip(old).zip(demand).for_each(|((new, old), demand)| add(new, old, demand));
    add(new_rest, old_rest, demand_rest);
    (extra.iter().sum(), moved.iter().sum::<f64>() == 0.0)
}
