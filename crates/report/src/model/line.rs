//! The lines of a plan, each with its arrival and what it costs.

use lotsize_core::{Instance, Order, Plan, Quote};

use super::trigger::Need;

/// A capacity or the warehouse counts as full from this share of it.
pub(crate) const FULL_SHARE: f64 = 1.0 - 1e-6;

/// One item, in one packaging, in one supplier's order of one period.
pub(crate) struct OrderLine {
    /// The number of its order, counted from 1 over the whole plan.
    pub order: usize,
    pub period: usize,
    pub supplier: usize,
    pub item: usize,
    /// Which of the supplier's quotes for the item it is bought under.
    pub packaging: usize,
    pub quantity: f64,
    /// May lie after the last period.
    pub arrival: usize,
    /// The first and last period whose demand it meets, if any.
    pub covers: Option<(usize, usize)>,
    /// Whether some of it is left after the demand of the last period.
    pub has_leftover: bool,
    /// `None` if the periods need none of it.
    pub need: Option<Need>,
    pub is_firm: bool,
    /// The price paid after breaks: an average, where they are incremental.
    pub unit_price: f64,
    pub goods: f64,
    pub line_cost: f64,
    /// Charged on the first line of an order, so that the lines add up.
    pub order_cost: f64,
    /// On the first line, the order cost that the value of the order waives.
    pub waived: f64,
    pub capacity: Option<f64>,
    /// On the last line, whether the order holds all that the supplier takes in one.
    pub fills_order: bool,
    pub pack: Option<f64>,
    pub extra: Option<Extra>,
}

/// What a line holds beyond the need until its item next arrives, and the term that accounts for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extra {
    pub quantity: f64,
    pub reason: ExtraReason,
}

/// Each holds the quantity or the order value that is reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ExtraReason {
    Pack(f64),
    Minimum(f64),
    PriceBreak(f64),
    OrderValue(f64),
    FreeFreight(f64),
}

impl OrderLine {
    pub fn quote<'a>(&self, instance: &'a Instance) -> &'a Quote {
        &instance.packagings(self.item, self.supplier)[self.packaging]
    }

    pub fn packs(&self) -> Option<f64> {
        self.pack.map(|pack| (self.quantity / pack).round())
    }

    pub fn is_rounded_to_packs(&self) -> bool {
        self.extra.is_some_and(|extra| matches!(extra.reason, ExtraReason::Pack(_)))
    }

    pub fn fills_capacity(&self) -> bool {
        self.capacity.is_some_and(|capacity| self.quantity >= FULL_SHARE * capacity)
    }

    pub(super) fn is_same_order(&self, other: &Self) -> bool {
        (self.period, self.supplier) == (other.period, other.supplier)
    }
}

/// The least whole number of packs that holds `quantity`, in units.
pub(super) fn in_packs(pack: Option<f64>, quantity: f64) -> f64 {
    pack.map_or(quantity, |pack| (quantity / pack * (1.0 - 1e-9)).ceil() * pack)
}

/// The lines of a plan that the checker has passed, in the plan's order.
pub(super) fn lines_of(instance: &Instance, plan: &Plan) -> Vec<OrderLine> {
    let mut lines = Vec::with_capacity(plan.orders().len());
    for repeats in plan.orders().chunk_by(Order::is_same_line) {
        let quantity: f64 = repeats.iter().map(Order::quantity).sum();
        if let Some(quote) = instance.quote_of(&repeats[0]).filter(|_| quantity > 0.0) {
            lines.push(priced(instance, quote, repeats[0].with_quantity(quantity)));
        }
    }
    for (order, number) in lines.chunk_by_mut(OrderLine::is_same_order).zip(1..) {
        order.iter_mut().for_each(|line| line.order = number);
        let (goods, first) = (order.iter().map(|line| line.goods).sum(), &mut order[0]);
        let cost = instance.charged_order_cost(first.supplier, first.period).unwrap_or_default();
        let is_free = instance.suppliers()[first.supplier].waives_order_cost(first.period, goods);
        (first.order_cost, first.waived) = if is_free { (0.0, cost) } else { (cost, 0.0) };
        let most = instance.suppliers()[first.supplier].total_capacity(first.period);
        let units: f64 = order.iter().map(|line| line.quantity).sum();
        order[order.len() - 1].fills_order = most.is_some_and(|most| units >= FULL_SHARE * most);
    }
    lines
}

fn priced(instance: &Instance, quote: &Quote, order: Order) -> OrderLine {
    let (period, quantity) = (order.period(), order.quantity());
    let goods = instance.goods_cost(&order).unwrap_or_default();
    // Dividing would blur a quoted price with rounding.
    let mut quoted =
        quote.price(period).into_iter().chain(quote.price_breaks().iter().filter_map(|step| step.price(period)));
    OrderLine {
        order: 0,
        period,
        supplier: quote.supplier(),
        item: quote.item(),
        packaging: quote.packaging(),
        quantity,
        arrival: period + quote.lead_time(),
        covers: None,
        has_leftover: false,
        need: None,
        is_firm: instance.is_firm(&order),
        unit_price: quoted.find(|price| price * quantity == goods).unwrap_or(goods / quantity),
        goods,
        line_cost: quote.line_cost(period),
        order_cost: 0.0,
        waived: 0.0,
        capacity: quote.capacity(period),
        fills_order: false,
        pack: quote.multiple(),
        extra: None,
    }
}
