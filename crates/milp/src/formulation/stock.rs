//! A product's stock from period to period, counted from the stock that every plan has.

use super::draft::Draft;
use super::line::Delivery;
use super::needs::Needs;
use crate::model::{Label, Relation};
use crate::scaling::too_small;

/// What a balance is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// All of the stock, which pays for holding and backlog and takes space.
    Stock,
    /// All of the stock, where its costs are paid elsewhere.
    Space,
    /// The goods that no share stands for.
    Pool,
}

/// The columns that meet each period's need.
pub(super) struct Balance {
    pub inflows: Vec<Vec<(usize, f64)>>,
    most_arriving: Vec<f64>,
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
    pub fn add_rows(self, draft: &mut Draft, needs: &Needs, role: Role) {
        let [row, stock, backlog] = if role == Role::Pool { ["serve", "H", "L"] } else { ["c2", "I", "B"] };
        let takes_space = role != Role::Pool && draft.is_stored(needs);
        let charged = |cost: f64| if role == Role::Space { 0.0 } else { cost };
        let (mut carried, mut most_stock) = (Vec::new(), 0.0);
        for (period, mut terms) in self.inflows.into_iter().enumerate() {
            let (model, label) = (&mut draft.model, |stem| Label::new(stem, [needs.index, period]));
            let held = model.add_column(label(stock), charged(needs.item.holding_cost()[period]), needs.unit);
            let waiting = needs.item.backlog_cost(period);
            let waiting = waiting.map(|cost| model.add_column(label(backlog), charged(cost), needs.unit));
            let closing: Vec<_> = [(held, 1.0)].into_iter().chain(waiting.map(|column| (column, -1.0))).collect();
            terms.extend(closing.iter().map(|&(column, sign)| (column, -sign)));
            terms.extend(std::mem::replace(&mut carried, closing));
            model.add_row(label(row), terms, Relation::Equal, needs.net[period], needs.unit);
            if role != Role::Pool && needs.least_stock[period] > 0.0 {
                model.origins.push((held, needs.least_stock[period]));
            }
            most_stock += self.most_arriving[period] + (-needs.net[period]).max(0.0);
            if takes_space {
                draft.store(period, held, needs.item.space(), most_stock);
            }
        }
        if takes_space {
            draft.store_least_stock(needs);
        }
        draft.model.is_too_wide |= !too_small(&needs.net).is_empty();
    }
}
