//! The checker and the feasibility count, on the paper's model with limits.

use lotsize_core::{
    Instance, ItemSpec, Order, Outcome, Plan, Solution, SolveError, Status, SupplierSpec, UNAVAILABLE, ViolationKind,
    check, find_infeasibility,
};

use crate::{faults, plan, sole_supplier};

#[test]
fn prices_by_kind_and_by_supplier() {
    let assessment = check(&Instance::paper_example(), &plan(&[(1, 1, 90.0), (0, 0, 30.0), (1, 1, 5.0), (3, 0, 0.0)]));
    let costs = assessment.costs();
    assert_eq!((costs.ordering(), costs.purchase(), costs.holding()), (125.0, 250.0, 80.0));
    assert_eq!(assessment.supplier_costs().iter().map(|costs| costs.total()).collect::<Vec<_>>(), [110.0, 265.0]);
    assert_eq!(assessment.closing_stock(0), [0.0, 60.0, 20.0, 0.0]);
}

#[test]
fn names_each_shortage_however_small() {
    let found = faults(&Instance::paper_example(), &plan(&[(0, 0, 29.999_999), (1, 1, 75.0)]));
    assert!(found[0].starts_with("period 1: short by 0.00000"), "{found:?}");
    assert_eq!(found[1..], ["period 4: short by 20 of a demand of 20"]);
}

#[test]
fn a_lead_time_costs_as_of_the_order_and_holds_from_arrival() {
    let item = ItemSpec::unnamed([4.0, 3.0, 2.0]).holding_cost([1.0, 10.0, 100.0]).initial_inventory(5.0);
    let supplier = SupplierSpec::new("Acme", [7.0, UNAVAILABLE, 9.0]).price(0, [2.0, 3.0, 4.0]).lead_time(1);
    let instance = sole_supplier(item, supplier).build().unwrap();
    assert_eq!(check(&instance, &plan(&[(0, 0, 4.0)])).costs().total(), 7.0 + 8.0 + 1.0 + 20.0);
    assert_eq!((instance.order_cost(0, 2), instance.order_cost(0, 1)), (Some(9.0), None));
    assert_eq!(
        faults(&instance, &plan(&[(0, 0, 4.0), (1, 0, 1.0), (2, 0, 1.0), (0, 5, 1.0), (0, 6, f64::NAN)])),
        [
            "period 1: no supplier has the index 5",
            "period 1: NaN is not a quantity that can be ordered",
            "period 2: \"Acme\" takes no orders then",
            "period 3: an order from \"Acme\" would arrive after the last period",
        ]
    );
}

#[test]
fn products_share_the_order_cost_and_the_warehouse() {
    let instance = Instance::builder(2)
        .item(ItemSpec::new("nut", [1.0, 4.0]).space(2.0))
        .item(ItemSpec::new("bolt", [1.0, 3.0]))
        .supplier(SupplierSpec::new("Acme", 50.0).price(0, 1.0).price(1, 1.0).capacity(0, 4.0))
        .storage(10.0)
        .build()
        .unwrap();
    let all_at_once = Plan::new(vec![Order::new(0, 0, 5.0), Order::new(0, 0, 4.0).of_item(1)]);
    assert_eq!(check(&instance, &all_at_once).costs().total(), 59.0);
    assert_eq!(
        faults(&instance, &all_at_once),
        [
            "period 1, item \"nut\": 5 is ordered from \"Acme\", whose capacity is 4",
            "period 1: the closing stock takes a space of 11, and the storage is 10",
        ]
    );
}

#[test]
fn the_count_names_the_first_period_and_the_limit_at_fault() {
    let (nut, acme) = (ItemSpec::new("nut", [2.0, 2.0, 11.0]), SupplierSpec::new("Acme", 1.0).price(0, 1.0));
    let fault = |builder: lotsize_core::InstanceBuilder| {
        find_infeasibility(&builder.build().unwrap()).map(|fault| (fault.kind(), fault.period(), fault.item()))
    };
    let late = sole_supplier(nut.clone().initial_inventory(3.0), acme.clone().lead_time(2));
    assert_eq!(fault(late), Some((ViolationKind::Shortage, 1, Some(0))));
    let with_capacity = |capacity: f64| sole_supplier(nut.clone(), acme.clone().capacity(0, capacity));
    assert_eq!(fault(with_capacity(4.9)), Some((ViolationKind::Capacity, 2, Some(0))));
    assert_eq!(fault(with_capacity(5.0).storage(5.9)), Some((ViolationKind::Storage, 1, Some(0))));
    assert_eq!(fault(with_capacity(5.0).storage(6.0)), None);
}

#[test]
fn a_solver_cannot_mark_its_own_work() {
    let instance = Instance::paper_example();
    let best = || plan(&[(0, 0, 30.0), (1, 1, 95.0)]);
    let judge = |outcome| Solution::check(&instance, "liar", outcome).map(|solution| solution.status());
    for outcome in
        [Outcome::optimal(Plan::default()), Outcome::infeasible(), Outcome::feasible(best()).with_bound(456.0)]
    {
        assert!(matches!(judge(outcome), Err(SolveError::Refuted(_))));
    }
    assert_eq!(judge(Outcome::optimal(best()).with_bound(454.99)), Ok(Status::Feasible));
    assert_eq!(judge(Outcome::optimal(best()).with_bound(455.0)), Ok(Status::Optimal));
}

#[test]
fn a_plan_below_a_proof_is_an_internal_fault() {
    let instance = Instance::paper_example();
    let wrong = Solution::check(&instance, "liar", Outcome::optimal(plan(&[(0, 0, 125.0)]))).unwrap();
    assert_eq!(
        [wrong.ensure_not_undercut(&instance, 475.0), wrong.ensure_not_undercut(&instance, 500.0)],
        [Ok(()), Ok(())]
    );
    let fault = wrong.ensure_not_undercut(&instance, 455.0);
    assert!(
        matches!(fault, Err(SolveError::Refuted(text)) if text.starts_with("internal fault") && text.contains("`liar`"))
    );
}

#[test]
fn the_builder_names_the_place_and_the_cause() {
    let (item, acme) = (ItemSpec::unnamed(1.0), SupplierSpec::new("Acme", 1.0));
    for (builder, expected) in [
        (sole_supplier(ItemSpec::unnamed([1.0, -2.0, 3.0]), acme.clone()), "demand, period 2: -2 is negative"),
        (sole_supplier(ItemSpec::unnamed(UNAVAILABLE), acme.clone()), "demand: inf is not a finite number"),
        (sole_supplier(item.clone(), acme.clone().price(0, [1.0])), "supplier \"Acme\", price: 1 values for 3 periods"),
        (sole_supplier(item.clone(), acme.clone()).supplier(acme), "supplier 2: \"Acme\" appears twice"),
        (Instance::builder(3).item(item), "suppliers: there must be at least one"),
    ] {
        assert_eq!(builder.build().unwrap_err().to_string(), expected);
    }
}
