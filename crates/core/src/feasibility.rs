//! Decides by counting whether any plan exists.
//!
//! Buying everything as late as the capacities allow leaves the least stock of every item in every period at once.
//! So a plan exists exactly when that one meets demand and fits the warehouse.

use crate::sum::Sum;
use crate::violation::tidy;
use crate::{Arrivals, Instance, Violation, ViolationKind};

/// Well inside the checker's tolerance, so that a plan exists whenever the count says so.
const TOLERANCE: f64 = 1e-13;

/// The first period that no plan can serve and the reason, or `None` if a plan exists.
pub fn find_infeasibility(instance: &Instance) -> Option<Violation> {
    let shortages = (0..instance.items().len()).filter_map(|item| first_shortage(instance, item));
    let shortage = shortages.min_by_key(Violation::period);
    let servable = shortage.as_ref().map_or(instance.periods(), Violation::period);
    first_overflow(instance, servable).or(shortage)
}

fn supply_in(arrivals: &Arrivals, period: usize) -> f64 {
    (0..arrivals.suppliers).map(|supplier| arrivals.supply(period * arrivals.suppliers + supplier)).sum()
}

fn first_shortage(instance: &Instance, item: usize) -> Option<Violation> {
    let arrivals = instance.arrivals(item);
    let (mut needed, mut supply) = (Sum::default(), Sum::default());
    for (period, &demand) in arrivals.demand.iter().enumerate() {
        let arriving = supply_in(&arrivals, period);
        if arriving.is_infinite() {
            return None;
        }
        supply.add(arriving);
        needed.add(demand);
        if needed.value() <= supply.value() * (1.0 + TOLERANCE) {
            continue;
        }
        let (needed, supply) = (tidy(needed.value()), tidy(supply.value()));
        let beyond = if instance.items()[item].initial_inventory() > 0.0 { " beyond the opening stock" } else { "" };
        let (kind, cause) = if supply > 0.0 {
            let cause =
                format!("{needed} is needed by then{beyond}, and the suppliers' capacity delivers at most {supply}");
            (ViolationKind::Capacity, cause)
        } else {
            (
                ViolationKind::Shortage,
                format!("{needed} is needed{beyond}, but {}", why_nothing_arrives(instance, item)),
            )
        };
        return Some(Violation::new(instance, kind, period, Some(item), cause));
    }
    None
}

fn why_nothing_arrives(instance: &Instance, item: usize) -> String {
    let first_order = |supplier: usize| {
        let is_open = |&period: &usize| {
            instance.order_cost(supplier, period).is_some()
                && instance.price(item, supplier, period).is_some()
                && instance.capacity(item, supplier, period) != Some(0.0)
        };
        (0..instance.periods()).find(is_open)
    };
    let deliveries = instance.suppliers().iter().enumerate().filter_map(|(index, supplier)| {
        first_order(index).map(|placed| (placed + supplier.lead_time(), placed, supplier))
    });
    match deliveries.min_by_key(|&(arrival, ..)| arrival) {
        None => "no supplier offers it in any period".into(),
        Some((arrival, placed, supplier)) => format!(
            "nothing can arrive before {}: {:?} takes its first order in {} and has a lead time of {}",
            instance.describe_period(arrival),
            supplier.name(),
            instance.describe_period(placed),
            supplier.lead_time()
        ),
    }
}

/// The first period whose least possible stock overflows, when only the first `servable` periods are served.
fn first_overflow(instance: &Instance, servable: usize) -> Option<Violation> {
    (0..servable).find_map(|period| instance.storage(period))?;
    let mut least_space = vec![0.0; servable];
    let mut turnover = 0.0;
    // For each period, the item that takes the most space and how much.
    let mut bulkiest = vec![(0, 0.0); servable];
    for (index, item) in instance.items().iter().enumerate() {
        let arrivals = instance.arrivals(index);
        let opening_left: Vec<f64> = item.initial_inventory_left().collect();
        let mut bought_ahead = 0.0_f64;
        for period in (0..servable).rev() {
            let space = item.space() * (opening_left[period] + bought_ahead);
            least_space[period] += space;
            if space > bulkiest[period].1 {
                bulkiest[period] = (index, space);
            }
            bought_ahead = (bought_ahead + arrivals.demand[period] - supply_in(&arrivals, period)).max(0.0);
        }
        turnover += item.space() * item.demand().iter().copied().fold(0.0, f64::max);
    }
    (0..servable).find_map(|period| {
        let storage = instance.storage(period)?;
        (least_space[period] > storage + TOLERANCE * (storage + turnover)).then(|| {
            let cause = format!(
                "opening stock and what must be bought ahead take a space of at least {}, and the storage is {storage}",
                tidy(least_space[period])
            );
            Violation::new(instance, ViolationKind::Storage, period, Some(bulkiest[period].0), cause)
        })
    })
}
