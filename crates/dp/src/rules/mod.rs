//! The rules of thumb.

mod lots;
mod sizing;
mod top_up;

use std::time::Instant;

use lots::Buyer;
use lotsize_core::{Instance, Outcome, Plan, Settings, SolveError, Solver, Term, find_infeasibility};
pub use sizing::RuleOfThumb;

impl Solver for RuleOfThumb {
    fn name(&self) -> &'static str {
        match self {
            Self::LotForLot => "lot-for-lot",
            Self::SilverMeal => "silver-meal",
            Self::LeastUnitCost => "least-unit-cost",
            Self::PartPeriod => "part-period",
        }
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        instance.ensure_honoured(self.name(), honours)?;
        if find_infeasibility(instance).is_some() {
            return Ok(Outcome::infeasible());
        }
        let with_limits = instance.uses(Term::SafetyStockCost).then(|| with_targets_as_demand(instance)).flatten();
        let instance = with_limits.as_ref().unwrap_or(instance);
        let (started, mut buyer) = (Instant::now(), Buyer::new(*self, instance));
        if !(0..instance.items().len()).all(|item| buyer.cover(item, || settings.should_stop(started))) {
            return Ok(Outcome::unknown());
        }
        let plan = Plan::new(buyer.into_orders());
        if !instance.uses(Term::MinOrderValue) {
            return Ok(Outcome::feasible(plan));
        }
        top_up::to_minimum_values(instance, &plan).map(Outcome::feasible).ok_or_else(|| {
            SolveError::Unsupported(format!("`{}` cannot reach a minimum order value; `lagrange` can", self.name()))
        })
    }
}

/// Stock is counted from the safety stock up: a rise in that is demand, and a fall is a receipt.
fn with_targets_as_demand(instance: &Instance) -> Option<Instance> {
    let items = instance.items().iter().map(|item| {
        let rise = |t: usize| item.safety_stock(t) - t.checked_sub(1).map_or(0.0, |before| item.safety_stock(before));
        let series = |value: &dyn Fn(usize) -> f64| (0..instance.periods()).map(value).collect::<Vec<f64>>();
        let spec = item.with_demand(series(&|period| item.demand()[period] + rise(period).max(0.0)));
        spec.receipts(series(&|period| item.receipts(period) + (-rise(period)).max(0.0))).safety_stock(0.0)
    });
    instance.with_items(items).build().ok()
}

fn honours(term: Term) -> bool {
    match term {
        Term::Storage | Term::Capacity | Term::TotalCapacity => false,
        // A rule serves all demand that it can, keeps a target as it would a limit, and ignores the previous plan.
        Term::LostSaleCost | Term::SafetyStockCost | Term::ChangeCost => true,
        Term::Receipts
        | Term::Packagings
        | Term::SafetyStock
        | Term::BacklogCost
        | Term::ItemLeadTime
        | Term::MinQuantity
        | Term::Multiple
        | Term::LineCost
        | Term::AllUnitsBreaks
        | Term::IncrementalBreaks
        | Term::MinOrderValue
        | Term::FreeFrom => true,
    }
}

#[cfg(test)]
mod tests {
    use lotsize_core::{ItemSpec, Order, SupplierSpec};

    use super::*;

    #[test]
    fn each_rule_sizes_lots_as_worked_by_its_definition() {
        // Order cost 100, holding cost 1. From period 1, lots of 1 to 4 periods hold for 0, 10, 90 and 120:
        // per period 100, 55, 63.3; per unit 0.990, 0.991; away from the order cost by 100, 90, 10, 20.
        let instance = Instance::builder(4)
            .item(ItemSpec::unnamed([101.0, 10.0, 40.0, 10.0]).holding_cost(1.0))
            .supplier(SupplierSpec::new("Acme", 100.0).price(0, 1.0))
            .build()
            .unwrap();
        for (rule, expected) in [
            (RuleOfThumb::LotForLot, &[101.0, 10.0, 40.0, 10.0][..]),
            (RuleOfThumb::SilverMeal, &[111.0, 50.0]),
            (RuleOfThumb::LeastUnitCost, &[101.0, 60.0]),
            (RuleOfThumb::PartPeriod, &[151.0, 10.0]),
        ] {
            assert_eq!(quantities(rule, &instance), expected, "{rule:?}");
        }
    }

    #[test]
    fn lots_are_rounded_up_and_the_surplus_serves_later_demand() {
        let lot_for_lot = |terms: fn(SupplierSpec) -> SupplierSpec| {
            let item = ItemSpec::unnamed([10.0, 20.0, 40.0, 5.0]).holding_cost(1.0);
            let supplier = terms(SupplierSpec::new("Acme", 100.0).price(0, 2.0));
            quantities(RuleOfThumb::LotForLot, &Instance::builder(4).item(item).supplier(supplier).build().unwrap())
        };
        assert_eq!(lot_for_lot(|acme| acme.multiple(0, 12.0)), [12.0, 24.0, 36.0, 12.0]);
        assert_eq!(lot_for_lot(|acme| acme.multiple(0, 12.0).min_quantity(0, 30.0)), [36.0, 36.0, 36.0]);
        assert_eq!(lot_for_lot(|acme| acme.min_order_value(64.0)), [32.0, 38.0, 32.0]);
        assert_eq!(lot_for_lot(|acme| acme.price_break(0, 41.0, 1.0)), [10.0, 20.0, 40.0, 5.0]);
    }

    #[test]
    fn the_lines_of_an_order_share_its_minimum_value() {
        let instance = Instance::builder(1)
            .item(ItemSpec::new("nut", 10.0))
            .item(ItemSpec::new("bolt", 20.0))
            .supplier(SupplierSpec::new("Acme", 5.0).price(0, 1.0).price(1, 2.0).min_order_value(100.0))
            .build()
            .unwrap();
        assert_eq!(quantities(RuleOfThumb::LotForLot, &instance), [20.0, 40.0]);
    }

    fn quantities(rule: RuleOfThumb, instance: &Instance) -> Vec<f64> {
        let solution = rule.solve(instance, &Settings::default()).unwrap();
        solution.plan().unwrap().orders().iter().map(Order::quantity).collect()
    }
}
