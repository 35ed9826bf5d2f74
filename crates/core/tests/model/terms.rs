//! Each purchase term: what it costs, how a plan breaks it, and what contradicts it.

use lotsize_core::{
    Discount, Instance, ItemSpec, Order, Outcome, Plan, Solution, SupplierSpec, UNAVAILABLE, ViolationKind, check,
    find_infeasibility,
};

use crate::{faults, plan, sole_supplier};

fn acme() -> SupplierSpec {
    SupplierSpec::new("Acme", 50.0).price(0, 3.0)
}

fn ten_a_period() -> ItemSpec {
    ItemSpec::unnamed(10.0).holding_cost(1.0)
}

fn kinds(instance: &Instance, plan: &Plan) -> Vec<ViolationKind> {
    check(instance, plan).violations().iter().map(|violation| violation.kind()).collect()
}

#[test]
fn a_broken_term_is_named() {
    for (supplier, kind, message) in [
        (
            acme().min_quantity(0, 40.0),
            ViolationKind::MinQuantity,
            "30 is ordered from \"Acme\", whose minimum quantity is 40",
        ),
        (acme().multiple(0, 12.0), ViolationKind::Multiple, "30 is ordered from \"Acme\", whose multiple is 12"),
        (
            acme().min_order_value(91.0),
            ViolationKind::MinOrderValue,
            "goods for 90 are ordered from \"Acme\", whose minimum order value is 91",
        ),
        (
            acme().total_capacity(29.0),
            ViolationKind::TotalCapacity,
            "30 units in all are ordered from \"Acme\", whose total capacity is 29",
        ),
    ] {
        let (instance, plan) = (sole_supplier(ten_a_period(), supplier).build().unwrap(), plan(&[(0, 0, 30.0)]));
        assert_eq!(
            (kinds(&instance, &plan), faults(&instance, &plan)),
            (vec![kind], vec![format!("period 1: {message}")])
        );
    }
    let at_the_edge = acme().min_quantity(0, 30.0).multiple(0, 0.1).min_order_value(90.0).total_capacity(30.0);
    assert_eq!(kinds(&sole_supplier(ten_a_period(), at_the_edge).build().unwrap(), &plan(&[(0, 0, 30.0)])), []);
}

#[test]
fn breaks_line_costs_and_free_freight_are_priced() {
    let with_breaks = acme().price_break(0, 40.0, 1.0).price_break(0, 20.0, 2.0).line_cost(0, 7.0);
    let paid = |supplier: SupplierSpec, quantity: f64| {
        let instance = sole_supplier(ten_a_period(), supplier).build().unwrap();
        let costs = check(&instance, &plan(&[(0, 0, quantity)])).costs();
        (costs.ordering(), costs.purchase())
    };
    assert_eq!([39.0, 40.0].map(|quantity| paid(with_breaks.clone(), quantity)), [(57.0, 78.0), (57.0, 40.0)]);
    assert_eq!(paid(with_breaks.clone().discount(Discount::Incremental), 45.0), (57.0, 60.0 + 40.0 + 5.0));
    // The break takes the goods back below the value from which freight is free.
    assert_eq!([39.0, 40.0].map(|quantity| paid(with_breaks.clone().free_from(78.0), quantity).0), [7.0, 57.0]);
}

#[test]
fn lines_with_their_own_lead_times_share_one_order() {
    let instance = Instance::builder(2)
        .item(ItemSpec::new("nut", [4.0, 0.0]).holding_cost(1.0))
        .item(ItemSpec::new("bolt", [0.0, 5.0]).holding_cost(1.0))
        .supplier(acme().price(1, 2.0).item_lead_time(1, 1).min_order_value(22.0))
        .build()
        .unwrap();
    let bolts = instance.quote(1, 0).unwrap().order_arriving(1, 5.0);
    let assessment = check(&instance, &Plan::new(vec![Order::new(0, 0, 4.0), bolts]));
    assert_eq!((assessment.is_feasible(), assessment.costs().total()), (true, 72.0));
}

#[test]
fn receipts_and_safety_stock_net_out_once_an_order_can_arrive() {
    let item = ten_a_period().initial_inventory(11.0).receipts([0.0, 0.0, 20.0]).safety_stock(5.0);
    let instance = sole_supplier(item, acme().lead_time(1)).build().unwrap();
    assert_eq!(instance.items()[0].net_demand(), [0.0, 14.0, 0.0]);
    assert_eq!(instance.floor(), 14.0 * 3.0 + 1.0 + 5.0 + 15.0);
    assert_eq!(check(&instance, &plan(&[(0, 0, 14.0)])).costs().total(), instance.floor() + 50.0);
    assert_eq!(
        faults(&instance, &plan(&[(0, 0, 13.0)])),
        ["period 2: the closing stock is 4, below the safety stock of 5"]
    );
    assert_eq!(
        instance.warnings(),
        ["Safety stock is not required before a new order can arrive: it is kept from period 2."]
    );
}

#[test]
fn demand_waits_at_a_cost_but_not_past_the_end() {
    let instance = sole_supplier(ten_a_period().backlog_cost(2.0), acme()).storage(0.0).build().unwrap();
    let assessment = check(&instance, &plan(&[(2, 0, 30.0)]));
    assert_eq!((assessment.is_feasible(), assessment.costs().backlog()), (true, 60.0));
    assert_eq!((assessment.waiting(0), assessment.closing_stock(0)), (&[10.0, 20.0, 0.0][..], &[0.0; 3][..]));
    assert_eq!(faults(&instance, &plan(&[(2, 0, 5.0)])), ["period 3: short by 25, with the demand that has waited"]);
}

#[test]
fn the_count_knows_packs_and_backlog() {
    let is_infeasible = |item, supplier| find_infeasibility(&sole_supplier(item, supplier).build().unwrap()).is_some();
    assert!(is_infeasible(ten_a_period(), acme().capacity(0, 11.0).multiple(0, 3.0)));
    assert!(!is_infeasible(ten_a_period(), acme().capacity(0, 12.0).multiple(0, 3.0)));
    assert!(!is_infeasible(ten_a_period().backlog_cost(1.0), acme().lead_time(2)));
    assert!(is_infeasible(ten_a_period().backlog_cost([1.0, UNAVAILABLE, 1.0]), acme().lead_time(2)));
    assert!(!is_infeasible(ten_a_period().backlog_cost(1.0).receipts([0.0, 0.0, 30.0]), acme().lead_time(3)));
}

#[test]
fn an_infeasible_instance_lists_every_shortage() {
    let instance = sole_supplier(ten_a_period().initial_inventory(4.0), acme().lead_time(2)).build().unwrap();
    let solution = Solution::check(&instance, "given", Outcome::infeasible()).unwrap();
    let listed = solution.shortages().iter().map(|short| (short.period(), short.quantity(), short.waiting()));
    assert_eq!(listed.collect::<Vec<_>>(), [(0, 6.0, 6.0), (1, 10.0, 16.0)]);
}

#[test]
fn a_solvers_proof_of_infeasibility_stands_where_counting_cannot_tell() {
    let instance = sole_supplier(ten_a_period(), acme().multiple(0, 25.0)).storage(10.0).build().unwrap();
    let solution = Solution::check(&instance, "given", Outcome::infeasible()).unwrap();
    assert!(solution.infeasibility().unwrap().to_string().ends_with("storage, multiple"));
}

#[test]
fn contradictions_name_the_quote() {
    let refusal = |item: ItemSpec, supplier| sole_supplier(item, supplier).build().unwrap_err().to_string();
    let nut = || ItemSpec::new("nut", 1.0);
    for (supplier, cause) in [
        (acme().min_quantity(0, 50.0).capacity(0, 40.0), "the minimum quantity of 50 is above the capacity of 40"),
        (acme().multiple(0, 50.0).total_capacity(40.0), "the multiple of 50 is above the total capacity of 40"),
        (
            acme().multiple(0, 25.0).min_quantity(0, 30.0).capacity(0, 40.0),
            "no multiple of 25 lies between the minimum quantity of 30 and the capacity of 40",
        ),
    ] {
        let warnings = sole_supplier(nut(), supplier).build().unwrap().warnings();
        let left_out = "A quote whose terms allow no quantity is left out";
        assert_eq!(warnings, [format!("{left_out}: supplier \"Acme\", item \"nut\", where {cause}.")]);
    }
    for (supplier, cause) in [
        (acme().price_break(0, 5.0, 2.0).price_break(0, 5.0, 1.0), "two price breaks start at 5"),
        (
            acme().price_break(0, 5.0, 4.0).discount(Discount::Incremental),
            "in period 1 the price from 5 is 4, above the 3 before that break",
        ),
    ] {
        assert_eq!(refusal(nut(), supplier), format!("supplier \"Acme\", item \"nut\": {cause}"));
    }
    assert!(refusal(nut().safety_stock(1.0).backlog_cost(1.0), acme()).contains("not both"));
    assert!(refusal(nut(), acme().multiple(0, 0.0)).starts_with("supplier \"Acme\", multiple of \"nut\""));
}

#[test]
fn terms_that_block_only_some_orders_are_warned_of() {
    let warnings = |supplier| sole_supplier(ten_a_period(), supplier).build().unwrap().warnings().join(" ");
    let dips = warnings(acme().min_quantity(0, 50.0).capacity(0, [60.0, 40.0, 0.0]));
    assert!(dips.contains("\"Acme\", first in period 2, where the minimum quantity of 50 is above"), "{dips}");
    assert!(warnings(acme().capacity(0, 10.0).min_order_value(31.0)).contains("minimum value: supplier \"Acme\""));
    assert_eq!(warnings(acme().capacity(0, [10.0, 0.0, 10.0]).min_order_value(30.0)), "");
}
