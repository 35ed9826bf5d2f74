//! Lost sales, target stock, firm lines, change costs and an open end, against costs worked out by hand.

use lotsize_core::{
    End, Instance, InstanceBuilder, ItemSpec, Order, Plan, SupplierSpec, UNAVAILABLE, ViolationKind, check,
};

fn plan<const N: usize>(lines: [Order; N]) -> Plan {
    Plan::new(lines.into())
}

fn faults(instance: &Instance, plan: &Plan) -> Vec<ViolationKind> {
    check(instance, plan).violations().iter().map(|violation| violation.kind()).collect()
}

/// The economic lot is 40, which lasts four periods.
fn steady(periods: usize, lead_time: usize) -> InstanceBuilder {
    let item = ItemSpec::unnamed(10.0).holding_cost(1.0).initial_inventory(10.0 * lead_time as f64);
    Instance::builder(periods).item(item).supplier(SupplierSpec::new("Acme", 80.0).price(0, 2.0).lead_time(lead_time))
}

#[test]
fn lost_demand_is_not_bought_later_and_a_target_is_due_once_an_order_can_arrive() {
    let item = ItemSpec::unnamed([10.0, 10.0, 10.0]).initial_inventory(4.0).lost_sale_cost(5.0);
    let instance = Instance::builder(3)
        .item(item.safety_stock(3.0).safety_stock_cost(0.5))
        .supplier(SupplierSpec::new("Acme", 0.0).price(0, 2.0).lead_time(1))
        .build()
        .unwrap();
    let assessment = check(&instance, &plan([Order::new(0, 0, 12.0)]));
    assert!(assessment.is_feasible());
    assert_eq!((assessment.lost(0), assessment.closing_stock(0)), (&[6.0, 0.0, 8.0][..], &[0.0, 2.0, 0.0][..]));
    let costs = assessment.costs();
    assert_eq!((costs.lost_sales(), costs.safety_stock(), costs.total()), (70.0, 2.0, 96.0));
    assert_eq!(instance.floor(), 52.0);
}

#[test]
fn a_least_stock_goes_with_neither_backlog_nor_lost_sales() {
    let refusal =
        |item: ItemSpec| Instance::builder(2).item(item).supplier(SupplierSpec::new("Acme", 0.0)).build().err();
    let item = || ItemSpec::unnamed(1.0).lost_sale_cost(1.0);
    assert!(refusal(item().backlog_cost(1.0)).unwrap().to_string().contains("not both"));
    assert!(
        refusal(item().safety_stock(1.0).safety_stock_cost([1.0, UNAVAILABLE]))
            .unwrap()
            .to_string()
            .contains("safety_stock_cost")
    );
    assert_eq!(refusal(item().safety_stock([1.0, 0.0]).safety_stock_cost([1.0, UNAVAILABLE])), None);
}

#[test]
fn what_an_open_end_leaves_to_buy_costs_the_long_run_average() {
    let instance = steady(2, 0).end(End::Open).build().unwrap();
    let lot = instance.usual_lots()[0].unwrap();
    assert_eq!((lot.quantity(), lot.periods(), lot.unit_cost()), (40.0, 4.0, 2.0 + 80.0 / 40.0 + 1.5));
    // Thirteen periods follow. The 20 left serve two of them, and 10 are held for one.
    let assessment = check(&instance, &plan([Order::new(0, 0, 40.0)]));
    assert_eq!((assessment.costs().total(), assessment.after_end()), (210.0, 110.0 * 5.5 + 10.0));
    assert!(assessment.objective() < check(&instance, &plan([Order::new(0, 0, 20.0)])).objective());
}

#[test]
fn only_with_an_open_end_may_goods_arrive_after_the_last_period() {
    let late = plan([Order::new(1, 0, 40.0)]);
    assert_eq!(faults(&steady(2, 3).build().unwrap(), &late), [ViolationKind::InvalidOrder]);
    let open = steady(2, 3).end(End::Open).build().unwrap();
    assert_eq!(faults(&open, &late), []);
    assert_eq!(faults(&open, &plan([Order::new(2, 0, 40.0)])), [ViolationKind::InvalidOrder]);

    let with_receipts = |end| {
        let item = open.items()[0].with_demand(vec![10.0; 2]).receipts([0.0, 0.0, 0.0, 25.0]);
        open.with_items([item]).end(end).build()
    };
    assert!(with_receipts(End::Closed).is_err());
    let supplied = with_receipts(End::Open).unwrap();
    assert_eq!(supplied.to_builder().build().unwrap().items()[0].later_receipts(), [0.0, 25.0]);
    assert!(check(&supplied, &late).after_end() < check(&open, &late).after_end());
}

#[test]
fn a_closed_end_gets_a_caution_only_where_it_bears_on_the_first_period() {
    let caution =
        |periods, lead_time, plan: &Plan| steady(periods, lead_time).build().unwrap().closed_end_caution(plan);
    let now = plan([Order::new(0, 0, 30.0)]);
    assert!(caution(3, 0, &now).unwrap().contains("--end open"));
    assert_eq!(caution(12, 0, &now), None);
    assert_eq!(caution(3, 0, &Plan::default()), None);
    assert!(caution(12, 10, &Plan::default()).is_some());
    assert_eq!(Instance::paper_example().closed_end_caution(&now), None);
}

fn two_items(acme: SupplierSpec, firm: Order) -> Instance {
    let builder = Instance::builder(2).item(ItemSpec::new("nut", 0.0)).item(ItemSpec::new("bolt", 0.0));
    builder.supplier(acme.price(0, 2.0).price(1, 1.0)).firm_orders(plan([firm])).build().unwrap()
}

#[test]
fn a_firm_line_is_held_exactly_and_may_break_its_own_terms() {
    let firm = Order::new(0, 0, 7.0);
    let instance = two_items(SupplierSpec::new("Acme", 10.0).multiple(0, 5.0), firm);
    assert!(instance.warnings()[0].contains("7 is no multiple of 5"));
    assert_eq!((faults(&instance, &plan([firm])), check(&instance, &plan([firm])).costs().total()), (vec![], 24.0));
    for other in [Plan::default(), plan([firm.with_quantity(10.0)])] {
        assert_eq!(faults(&instance, &other), [ViolationKind::FirmOrder]);
    }
    let closed = two_items(SupplierSpec::new("Acme", [UNAVAILABLE, 30.0]), firm);
    assert_eq!(check(&closed, &plan([firm])).costs().total(), 44.0);
    assert_eq!(faults(&closed, &plan([firm, firm.of_item(1)])), [ViolationKind::InvalidOrder]);
}

#[test]
fn a_firm_order_keeps_to_its_minimum_value_if_other_lines_can_reach_it() {
    let (firm, acme) = (Order::new(0, 0, 7.0), SupplierSpec::new("Acme", 0.0).min_order_value(20.0));
    let instance = two_items(acme.clone(), firm);
    assert_eq!(faults(&instance, &plan([firm])), [ViolationKind::MinOrderValue]);
    assert_eq!(faults(&instance, &plan([firm, Order::new(0, 0, 6.0).of_item(1)])), []);

    let instance = two_items(acme.capacity(1, 5.0), firm);
    assert_eq!(faults(&instance, &plan([firm])), []);
    assert!(instance.warnings().iter().any(|warning| warning.contains("stay below the minimum order value of 20")));
}

#[test]
fn each_line_that_is_new_dropped_or_resized_pays_the_change_cost() {
    let line = |period, quantity| Order::new(period, 0, quantity);
    let previous = plan([line(0, 20.0), line(2, 10.0), line(3, 10.0), line(9, 10.0)]);
    let instance = steady(4, 0).build().unwrap().with_change_cost(&previous, 7.0).unwrap();
    let assessment = check(&instance, &plan([line(0, 10.0), line(1, 20.0), line(3, 10.0)]));
    assert_eq!((assessment.change_costs(), assessment.objective() - assessment.costs().total()), (21.0, 21.0));
    assert!(instance.with_change_cost(&previous, -1.0).is_err());
}
