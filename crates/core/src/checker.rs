//! Prices a plan by playing it forward. It shares no code with any solver.

use crate::limits::{MAX_PERIODS, MAX_VALUE};
use crate::sum::Sum;
use crate::violation::tidy;
use crate::{Costs, Instance, Order, Plan, Violation, ViolationKind};

/// A limit may be passed by this share of the quantities involved: rounding, not goods.
const TOLERANCE: f64 = 1e-9;
/// Stock below this share of the delivery it remains from is a rounding error, and pays no holding cost.
const DUST: f64 = 1e-14;
const MOST_VIOLATIONS_KEPT: usize = 1000;

/// What a plan costs and which rules it breaks.
#[derive(Clone, Debug, PartialEq)]
pub struct Assessment {
    costs: Costs,
    supplier_costs: Vec<Costs>,
    closing_stock: Vec<Vec<f64>>,
    violations: Vec<Violation>,
    violation_count: usize,
}

impl Assessment {
    /// Whether the plan meets all demand and breaks no rule.
    pub fn is_feasible(&self) -> bool {
        self.violation_count == 0
    }

    /// The plan's cost. Invalid orders and unmet demand cost nothing.
    pub fn costs(&self) -> Costs {
        self.costs
    }

    /// What is paid to each supplier; holding is paid to none.
    pub fn supplier_costs(&self) -> &[Costs] {
        &self.supplier_costs
    }

    /// An item's stock at the end of each period.
    pub fn closing_stock(&self, item: usize) -> &[f64] {
        &self.closing_stock[item]
    }

    /// The first thousand violations found, by period. Unmet demand is lost, so each shortage is its period's own.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// How many violations there are in all.
    pub fn violation_count(&self) -> usize {
        self.violation_count
    }
}

/// Prices any plan and lists the rules that it breaks. An order of nothing is no order.
pub fn check(instance: &Instance, plan: &Plan) -> Assessment {
    let mut faults = Faults { instance, kept: Vec::new(), count: 0 };
    // Each item's arrivals, which `play_stock` then overwrites with its closing stock.
    let mut stock = vec![vec![0.0; instance.periods()]; instance.items().len()];
    let supplier_costs = place_orders(instance, plan, &mut stock, &mut faults);
    let mut holding = Sum::default();
    for (item, stock) in stock.iter_mut().enumerate() {
        play_stock(instance, item, stock, &mut faults);
        stock.iter().zip(instance.items()[item].holding_cost()).for_each(|(units, cost)| holding.add(units * cost));
    }
    check_storage(instance, &stock, &mut faults);

    faults.kept.sort_by_key(Violation::period);
    Assessment {
        costs: Costs {
            ordering: supplier_costs.iter().map(Costs::ordering).sum(),
            purchase: supplier_costs.iter().map(Costs::purchase).sum(),
            holding: holding.value(),
        },
        supplier_costs,
        closing_stock: stock,
        violations: faults.kept,
        violation_count: faults.count,
    }
}

struct Faults<'a> {
    instance: &'a Instance,
    kept: Vec<Violation>,
    count: usize,
}

impl Faults<'_> {
    fn add(&mut self, kind: ViolationKind, period: usize, item: Option<usize>, cause: impl FnOnce() -> String) {
        self.count += 1;
        if self.kept.len() < MOST_VIOLATIONS_KEPT {
            self.kept.push(Violation::new(self.instance, kind, period, item, cause()));
        }
    }
}

fn place_orders(instance: &Instance, plan: &Plan, arrivals: &mut [Vec<f64>], faults: &mut Faults) -> Vec<Costs> {
    let mut paid = vec![(Sum::default(), Sum::default()); instance.suppliers().len()];
    let mut last_charged = None;
    let line = |order: &Order| (order.period(), order.supplier(), order.item());
    for repeats in plan.orders().chunk_by(|first, second| line(first) == line(second)) {
        let (period, supplier, item) = line(&repeats[0]);
        if repeats.iter().all(|order| order.quantity() == 0.0) {
            continue;
        }
        let (order_cost, price) = match terms(instance, repeats) {
            Ok(terms) => terms,
            Err(cause) => {
                faults.add(ViolationKind::InvalidOrder, period, Some(item), || cause);
                continue;
            }
        };
        let quantity: f64 = repeats.iter().map(Order::quantity).sum();
        let seller = &instance.suppliers()[supplier];
        if let Some(capacity) = instance.capacity(item, supplier, period)
            && quantity > capacity * (1.0 + TOLERANCE)
        {
            faults.add(ViolationKind::Capacity, period, Some(item), || {
                format!("{} is ordered from {:?}, whose capacity is {capacity}", tidy(quantity), seller.name())
            });
        }
        if last_charged.replace((period, supplier)) != Some((period, supplier)) {
            paid[supplier].0.add(order_cost);
        }
        paid[supplier].1.add(price * quantity);
        arrivals[item][period + seller.lead_time()] += quantity;
    }
    let costs = |(ordering, purchase): (Sum, Sum)| Costs {
        ordering: ordering.value(),
        purchase: purchase.value(),
        holding: 0.0,
    };
    paid.into_iter().map(costs).collect()
}

/// The order cost and price of orders that share a period, supplier and item, or why they cannot be placed.
fn terms(instance: &Instance, repeats: &[Order]) -> Result<(f64, f64), String> {
    let most = MAX_VALUE * MAX_PERIODS as f64;
    if let Some(order) = repeats.iter().find(|order| !(0.0..=most).contains(&order.quantity())) {
        return Err(format!("{} is not a quantity that can be ordered", order.quantity()));
    }
    let (period, supplier, item) = (repeats[0].period(), repeats[0].supplier(), repeats[0].item());
    let seller = instance.suppliers().get(supplier).ok_or_else(|| format!("no supplier has the index {supplier}"))?;
    let name = seller.name();
    if item >= instance.items().len() {
        return Err(format!("no item has the index {item}"));
    }
    if period.saturating_add(seller.lead_time()) >= instance.periods() {
        return Err(format!("an order from {name:?} would arrive after the last period"));
    }
    let order_cost = instance.order_cost(supplier, period).ok_or_else(|| format!("{name:?} takes no orders then"))?;
    let price = instance.price(item, supplier, period).ok_or_else(|| format!("{name:?} quotes no price then"))?;
    Ok((order_cost, price))
}

fn play_stock(instance: &Instance, item: usize, arrivals_then_stock: &mut [f64], faults: &mut Faults) {
    let product = &instance.items()[item];
    let mut stock = Sum::default();
    stock.add(product.initial_inventory());
    // The highest stock since it was last empty, which sets the size of rounding errors.
    let mut peak = 0.0_f64;
    for (period, (slot, &demand)) in arrivals_then_stock.iter_mut().zip(product.demand()).enumerate() {
        stock.add(*slot);
        peak = peak.max(stock.value());
        stock.add(-demand);
        let left = stock.value();
        if left < -TOLERANCE * peak {
            faults.add(ViolationKind::Shortage, period, Some(item), || {
                format!("short by {} of a demand of {demand}", tidy(-left))
            });
        }
        if left <= DUST * peak {
            (stock, peak) = (Sum::default(), 0.0);
        }
        *slot = stock.value();
    }
}

fn check_storage(instance: &Instance, stock: &[Vec<f64>], faults: &mut Faults) {
    for period in 0..instance.periods() {
        let Some(storage) = instance.storage(period) else { continue };
        let (mut used, mut turnover) = (0.0, 0.0);
        for (item, stock) in instance.items().iter().zip(stock) {
            used += item.space() * stock[period];
            turnover += item.space() * item.demand()[period];
        }
        if used > storage + TOLERANCE * (storage + turnover) {
            faults.add(ViolationKind::Storage, period, None, || {
                format!("the closing stock takes a space of {}, and the storage is {storage}", tidy(used))
            });
        }
    }
}
