//! A product's stock from period to period, counted from the stock that every plan has. With I on hand, B waiting,
//! U lost and G the shortfall from a target:
//!
//! ```text
//! (2)     I_t − B_t = I_(t−1) − B_(t−1) + arrivals + U_t − d_t
//! target  target_t ≤ I_t + G_t
//! ```
//!
//! A shortfall may cost more than it does to keep stock from the demand, which no plan can do. A binary O_t then says
//! whether the period runs out. Nothing is lost or waits unless it does, and then nothing on hand counts.

use super::draft::Draft;
use super::line::Delivery;
use super::needs::Needs;
use crate::model::{Label, Model, Relation};
use crate::scaling::too_small;

/// What a balance is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// All of the stock, which pays for holding and backlog, takes space and meets targets.
    Stock,
    /// All of the stock, where holding and backlog are paid elsewhere.
    Levels,
    /// The goods that no share stands for.
    Pool,
}

/// The columns that meet each period's need.
pub(super) struct Balance {
    pub inflows: Vec<Vec<(usize, f64)>>,
    most_arriving: Vec<f64>,
}

/// The columns at the end of one period, and the most that they can hold.
struct Closing {
    indices: [usize; 2],
    held: usize,
    most_held: f64,
    waiting: Option<usize>,
    most_waiting: f64,
    lost: Option<usize>,
}

/// The column U of each period in which demand can be lost.
pub(super) fn add_lost_sales(model: &mut Model, needs: &Needs) -> Vec<Option<usize>> {
    let column = |(period, &need): (usize, &f64)| {
        let cost = needs.item.lost_sale_cost().filter(|_| need > 0.0)?;
        Some(model.add_column(Label::new("U", [needs.index, period]), cost, needs.unit))
    };
    needs.net.iter().enumerate().map(column).collect()
}

impl Balance {
    pub fn new(needs: &Needs) -> Self {
        Self { inflows: vec![Vec::new(); needs.net.len()], most_arriving: vec![0.0; needs.net.len()] }
    }

    pub fn receive(&mut self, arrival: usize, delivery: &Delivery) {
        self.inflows[arrival].extend(&delivery.terms);
        self.most_arriving[arrival] += delivery.most;
    }

    /// The closing stock and the backlog, (5), and their balance, (2).
    pub fn add_rows(self, draft: &mut Draft, needs: &Needs, role: Role, lost: &[Option<usize>]) {
        let [row, stock, backlog] = if role == Role::Pool { ["serve", "H", "L"] } else { ["c2", "I", "B"] };
        let takes_space = role != Role::Pool && draft.is_stored(needs);
        let charged = |cost: f64| if role == Role::Levels { 0.0 } else { cost };
        let last_target = needs.targets.iter().rposition(Option::is_some).filter(|_| role != Role::Pool);
        let (mut carried, mut most_held, mut most_waiting) = (Vec::new(), 0.0, 0.0);
        for (period, mut terms) in self.inflows.into_iter().enumerate() {
            let (model, indices) = (&mut draft.model, [needs.index, period]);
            let label = |stem| Label::new(stem, indices);
            let held = model.add_column(label(stock), charged(needs.item.holding_cost()[period]), needs.unit);
            let waiting = needs.item.backlog_cost(period);
            let waiting = waiting.map(|cost| model.add_column(label(backlog), charged(cost), needs.unit));
            let closing: Vec<_> = [(held, 1.0)].into_iter().chain(waiting.map(|column| (column, -1.0))).collect();
            terms.extend(closing.iter().map(|&(column, sign)| (column, -sign)));
            terms.extend(std::mem::replace(&mut carried, closing));
            terms.extend(lost[period].map(|column| (column, 1.0)));
            model.add_row(label(row), terms, Relation::Equal, needs.net[period], needs.unit);
            if role != Role::Pool && needs.least_stock[period] > 0.0 {
                model.origins.push((held, needs.least_stock[period]));
            }
            most_held += self.most_arriving[period] + (-needs.net[period]).max(0.0);
            most_waiting += needs.net[period].max(0.0);
            if last_target.is_some_and(|last| period <= last) {
                Closing { indices, held, most_held, waiting, most_waiting, lost: lost[period] }
                    .add_target(draft, needs);
            }
            if takes_space {
                draft.store(period, held, needs.item.space(), most_held);
            }
        }
        if takes_space {
            draft.store_least_stock(needs);
        }
        draft.model.is_too_wide |= !too_small(&needs.net).is_empty();
    }
}

impl Closing {
    fn add_target(&self, draft: &mut Draft, needs: &Needs) {
        let (period, label) = (self.indices[1], |stem| Label::new(stem, self.indices));
        let starts_out = draft.starts_out_of_stock(needs.index, period);
        let model = &mut draft.model;
        let add_row = |model: &mut Model, stem, terms, most| {
            model.add_row(label(stem), terms, Relation::AtMost, most, needs.unit)
        };
        let add_stock_out = |model: &mut Model, lack: usize, most: f64| {
            let runs_out = model.add_binary(label("O"), 0.0);
            model.columns[runs_out].start = starts_out.into();
            add_row(model, "lack", vec![(lack, 1.0), (runs_out, -most)], 0.0);
            runs_out
        };
        // Stock that is kept from demand which is lost would count towards later targets too.
        let runs_out = self.lost.map(|lost| add_stock_out(model, lost, needs.net[period]));
        if let Some(runs_out) = runs_out {
            add_row(model, "empty", vec![(self.held, 1.0), (runs_out, self.most_held)], self.most_held);
        }
        let Some((target, cost)) = needs.targets[period] else { return };
        let shortfall = model.add_column(label("G"), cost, needs.unit);
        add_row(model, "target", vec![(self.held, -1.0), (shortfall, -1.0)], -target);
        if let Some(runs_out) = runs_out.or_else(|| Some(add_stock_out(model, self.waiting?, self.most_waiting))) {
            add_row(model, "missed", vec![(runs_out, target), (shortfall, -1.0)], 0.0);
        }
    }
}
