use crate::Instance;

/// A period in which an item falls short. Demand that is not met waits, and is served before later demand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shortage {
    item: usize,
    period: usize,
    quantity: f64,
    waiting: f64,
    below_safety_stock: f64,
}

impl Shortage {
    /// From all that is `missing` at the end of the period; `None` if only earlier periods' demand is.
    pub(crate) fn new(instance: &Instance, item: usize, period: usize, missing: f64) -> Option<Self> {
        let product = &instance.items()[item];
        let below_safety_stock = missing.min(product.least_stock(period));
        let waiting = missing - below_safety_stock;
        // Demand that was allowed to wait until now falls short now.
        let has_waited = period > 0 && product.backlog_cost(period - 1).is_some();
        let quantity = if has_waited { waiting } else { waiting.min(product.demand()[period]) };
        (quantity + below_safety_stock > 0.0).then_some(Self { item, period, quantity, waiting, below_safety_stock })
    }

    /// The item's index.
    pub fn item(&self) -> usize {
        self.item
    }

    /// When it falls short.
    pub fn period(&self) -> usize {
        self.period
    }

    /// How much of the demand that is due in this period is not met in it. It is 0 if only safety stock is short.
    pub fn quantity(&self) -> f64 {
        self.quantity
    }

    /// All demand that is still waiting at the end of the period, that of earlier periods included.
    pub fn waiting(&self) -> f64 {
        self.waiting
    }

    /// How far the stock on hand is below the safety stock.
    pub fn below_safety_stock(&self) -> f64 {
        self.below_safety_stock
    }
}
