//! What the lines of one order share. With G the cost of its goods:
//!
//! ```text
//! worth   min order value·Y ≤ G
//! settle  Y = P + F, where P pays the order cost and F does not
//! waive   min order value·P + free from·F ≤ G
//! total   Σ quantities ≤ total capacity·Y
//! ```

use std::collections::HashMap;

use lotsize_core::reaches;

use super::survey::{Scope, Unbuilt};
use crate::model::{Label, Model, Relation};
use crate::scaling::{MARGIN, unit_for};

/// The terms of an order that can matter.
#[derive(Clone, Copy)]
pub(super) struct OrderTerms {
    pub supplier: usize,
    pub placed: usize,
    pub cost: f64,
    pub min_value: f64,
    pub free_from: Option<f64>,
    pub capacity: Option<f64>,
}

impl OrderTerms {
    pub fn is_valued(&self) -> bool {
        self.min_value > 0.0 || self.free_from.is_some()
    }

    /// The least that the order costs if its lines cost this much.
    pub fn least_cost(&self, lines: f64) -> f64 {
        let lines = lines.max(self.min_value);
        (lines + self.cost).min(self.free_from.map_or(f64::INFINITY, |value| value.max(lines)))
    }
}

/// A column of a line. Each of its units, of which there are at most `most`, is this quantity and these goods.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub column: usize,
    pub quantity: f64,
    pub goods: f64,
    pub most: f64,
    /// What the goods of its line cost without it.
    pub goods_before: f64,
}

struct Placed {
    terms: OrderTerms,
    switch: usize,
    parts: Vec<Part>,
    /// Whether the starting plan has this order, and gets its freight free.
    starts_free: bool,
}

pub(super) struct Orders {
    budget: f64,
    placed: Vec<Placed>,
    positions: HashMap<(usize, usize), usize>,
    /// The cost of the goods of each order of the starting plan.
    start: HashMap<(usize, usize), f64>,
}

impl Orders {
    pub fn new(scope: Scope, budget: f64) -> Self {
        let mut start = HashMap::new();
        for line in scope.start.iter().flat_map(|plan| plan.orders()) {
            let goods =
                scope.instance.quote_of(line).and_then(|quote| quote.goods_cost(line.period(), line.quantity()));
            *start.entry((line.supplier(), line.period())).or_default() += goods.unwrap_or(0.0);
        }
        Self { budget, placed: Vec::new(), positions: HashMap::new(), start }
    }

    /// `None` if the supplier takes no order then.
    pub fn terms(&self, scope: Scope, supplier: usize, placed: usize) -> Option<OrderTerms> {
        let (seller, cost) = (&scope.instance.suppliers()[supplier], scope.instance.order_cost(supplier, placed)?);
        let (min_value, free_from) = (seller.min_order_value(placed), seller.free_from(placed));
        let cost = if free_from.is_some_and(|value| value <= min_value) { 0.0 } else { cost };
        let free_from = free_from.filter(|&value| cost > 0.0 && value <= self.budget);
        let capacity = seller.total_capacity(placed);
        Some(OrderTerms { supplier, placed, cost, min_value, free_from, capacity })
    }

    /// The column of Y, made on first use: (4), and its term in (1).
    pub fn switch(&mut self, model: &mut Model, terms: OrderTerms) -> usize {
        let key = (terms.supplier, terms.placed);
        let position = *self.positions.entry(key).or_insert_with(|| {
            let switch = model.add_binary(Label::new("Y", [key.0, key.1]), terms.cost);
            let goods = self.start.get(&key);
            model.columns[switch].start = goods.is_some().into();
            let starts_free = goods.zip(terms.free_from).is_some_and(|(&goods, value)| reaches(goods, value));
            self.placed.push(Placed { terms, switch, parts: Vec::new(), starts_free });
            self.placed.len() - 1
        });
        self.placed[position].switch
    }

    /// Counts a column towards an order that has its switch.
    pub fn add_part(&mut self, terms: OrderTerms, part: Part) {
        if terms.is_valued() || terms.capacity.is_some() {
            self.placed[self.positions[&(terms.supplier, terms.placed)]].parts.push(part);
        }
    }

    pub fn add_rows(&self, scope: Scope, model: &mut Model) -> Result<(), Unbuilt> {
        for order in self.placed.iter().filter(|order| !order.parts.is_empty()) {
            scope.keep_going()?;
            order.limit_quantity(model);
            if order.terms.min_value > 0.0 {
                order.require_goods(model, "worth", vec![(order.switch, order.terms.min_value)], order.terms.min_value);
            }
            order.offer_free_freight(model);
        }
        Ok(())
    }
}

impl Placed {
    fn label(&self, stem: &'static str) -> Label {
        Label::new(stem, [self.terms.supplier, self.terms.placed])
    }

    fn limit_quantity(&self, model: &mut Model) {
        let most: f64 = self.parts.iter().map(|part| part.quantity * part.most).sum();
        let Some(capacity) = self.terms.capacity.filter(|&capacity| capacity < most) else { return };
        let terms = self.parts.iter().map(|part| (part.column, part.quantity)).chain([(self.switch, -capacity)]);
        model.add_row(self.label("total"), terms.collect(), Relation::AtMost, 0.0, unit_for(capacity));
    }

    fn offer_free_freight(&self, model: &mut Model) {
        let most: f64 = self.parts.iter().map(|part| part.goods * part.most).sum();
        let Some(value) = self.terms.free_from.filter(|&value| value <= most * MARGIN) else { return };
        model.columns[self.switch].cost = 0.0;
        let (paid, free) = (model.add_binary(self.label("P"), self.terms.cost), model.add_binary(self.label("F"), 0.0));
        let starting = if self.starts_free { free } else { paid };
        model.columns[starting].start = model.columns[self.switch].start;
        let either = vec![(paid, 1.0), (free, 1.0), (self.switch, -1.0)];
        model.add_row(self.label("settle"), either, Relation::Equal, 0.0, 1.0);
        self.require_goods(model, "waive", vec![(paid, self.terms.min_value), (free, value)], value);
    }

    /// Keeps `terms`, which never exceed `value`, within the cost of the goods. Goods past that value count for nothing.
    fn require_goods(&self, model: &mut Model, stem: &'static str, mut terms: Vec<(usize, f64)>, value: f64) {
        for part in self.parts.iter().filter(|part| part.goods_before < value * (1.0 - 1e-12)) {
            let is_whole = model.columns[part.column].is_integer;
            terms.push((part.column, -if is_whole { part.goods.min(value) } else { part.goods }));
        }
        model.add_row(self.label(stem), terms, Relation::AtMost, 0.0, unit_for(value));
    }
}
