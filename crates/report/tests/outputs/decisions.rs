//! Why each order is placed, what else could be done, and what needs a decision.

use lotsize_core::{
    End, Instance, InstanceBuilder, ItemSpec, Order, Outcome, Plan, Settings, Solver, SupplierSpec, check,
};
use lotsize_planner::{AllowShortage, Method, Worth};
use lotsize_report::{CheckReport, Report};
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::{assert_reads, given, page, parsed, sheet, text};

/// Each line is a period, a supplier, an item and a quantity.
fn plan_of(lines: &[(usize, usize, usize, f64)]) -> Plan {
    let order = |&(period, supplier, item, quantity)| Order::new(period, supplier, quantity).of_item(item);
    Plan::new(lines.iter().map(order).collect())
}

fn json_of(instance: &Instance, lines: &[(usize, usize, usize, f64)]) -> Value {
    parsed(Report::new(instance, &given(instance, Outcome::feasible(plan_of(lines)))).json())
}

/// The values of these keys in each entry of a list.
fn fields(list: &Value, keys: &[&str]) -> Value {
    let entry = |entry: &Value| keys.iter().map(|&key| entry[key].clone()).collect::<Value>();
    list.as_array().unwrap().iter().map(entry).collect()
}

fn weeks(periods: usize) -> InstanceBuilder {
    Instance::builder(periods).period_labels((0..periods).map(|week| format!("2027-01-{:02}", 4 + 7 * week)).collect())
}

#[test]
fn a_dip_below_safety_stock_is_named_as_the_cause() {
    let instance = weeks(3)
        .item(ItemSpec::new("nut", 10.0).initial_inventory(29.0).safety_stock(10.0))
        .item(ItemSpec::new("bolt", [0.0, 0.0, 900.0]))
        .supplier(SupplierSpec::new("Acme", 0.0).lead_time(1).price(0, 1.0).min_quantity(0, 6_400.0).price(1, 1.0))
        .build()
        .unwrap();
    let solution = given(&instance, Outcome::feasible(plan_of(&[(0, 0, 0, 6_400.0), (0, 0, 1, 900.0)])));
    let report = Report::new(&instance, &solution);
    let cause = "nut falls 1 below safety stock on 2027-01-11";
    let trigger = json!({"reason": "safety-stock", "item": "nut", "period": 2, "quantity": 1.0, "other_items": 0, "message": cause});
    assert_eq!(parsed(report.json())["purchase_orders"][0]["trigger"], trigger);
    for shown in [text(&report), page(&report), sheet(&report, "Summary")] {
        assert_reads(&shown, &["Order now: 1 purchase order, 7,300.00", "Acme 2 7", cause, "safety_stock_cost"]);
    }
    assert!(sheet(&report, "Orders").contains(cause) && sheet(&report, "Order now").contains(cause));
}

#[test]
fn running_out_counts_before_safety_stock_and_lost_demand_does_not_wait() {
    let instance = Instance::builder(4)
        .item(ItemSpec::new("nut", 10.0).initial_inventory(500.0).safety_stock(490.0))
        .item(ItemSpec::new("bolt", 4.0).lost_sale_cost(9.0))
        .supplier(SupplierSpec::new("Acme", 0.0).lead_time(1).price(0, 1.0).price(1, 1.0))
        .build()
        .unwrap();
    let json = json_of(&instance, &[(0, 0, 0, 30.0), (0, 0, 1, 9.0), (1, 0, 1, 3.0)]);
    let triggers: Value = json["purchase_orders"].as_array().unwrap().iter().map(|it| it["trigger"].clone()).collect();
    let expected = json!([["runs-out", "bolt", 2, 4.0, 1], ["runs-out", "bolt", 4, 3.0, 0]]);
    assert_eq!(fields(&triggers, &["reason", "item", "period", "quantity", "other_items"]), expected);
    assert_eq!([&json["items"][1]["lost"], &json["costs"]["lost_sales"]], [&json!([4.0, 0.0, 0.0, 0.0]), &json!(36.0)]);
}

#[test]
fn the_next_best_source_arrives_in_time_and_pays_only_for_an_order_that_is_new() {
    let builder = Instance::builder(3)
        .item(ItemSpec::new("nut", [0.0, 10.0, 0.0]))
        .item(ItemSpec::new("bolt", [0.0, 5.0, 0.0]))
        .item(ItemSpec::new("glue", [0.0, 1.0, 0.0]))
        .supplier(SupplierSpec::new("Acme", 30.0).price(0, 1.0).price(1, 2.0))
        .supplier(SupplierSpec::new("Bolt", 20.0).lead_time(1).price(0, 1.5).multiple(0, 12.0).price(2, 7.0))
        .supplier(SupplierSpec::new("Late", 0.0).lead_time(2).price(0, 0.1).price(1, 0.1))
        .supplier(SupplierSpec::new("Tiny", 0.0).price(0, 0.1).capacity(0, 9.0))
        .supplier(SupplierSpec::new("Grand", 4.0).min_order_value(99.0).price(0, 0.1).price(2, 6.0));
    let instance = builder.build().unwrap();
    let lines = [(0, 1, 2, 1.0), (1, 0, 0, 10.0), (1, 0, 1, 5.0)];
    let expected = json!([
        [{"supplier": "Grand", "period": 2, "quantity": 1.0, "cost": 10.0, "extra_cost": -17.0, "below_min_order_value": true}],
        [{"supplier": "Bolt", "period": 1, "quantity": 12.0, "cost": 18.0, "extra_cost": 8.0}],
        [null]
    ]);
    assert_eq!(fields(&json_of(&instance, &lines)["orders"], &["next_best"]), expected);

    // The checker agrees with the extra cost.
    let cost = |lines: &[_]| check(&instance, &plan_of(lines)).costs().total();
    assert_eq!(cost(&[lines[0], (0, 1, 0, 12.0), lines[2]]) - cost(&lines), 8.0);
    let solution = given(&instance, Outcome::feasible(plan_of(&lines)));
    let report = Report::new(&instance, &solution);
    for shown in [text(&report), page(&report)] {
        assert_reads(&shown, &["-17.00 Grand (below its minimum value)", "+8.00 Bolt", "Next best: the cheapest"]);
    }
}

#[test]
fn open_orders_are_brought_forward_put_back_or_cancelled() {
    let builder = |end| {
        Instance::builder(4)
            .end(end)
            .item(ItemSpec::new("late", 5.0).initial_inventory(5.0).receipts([0.0, 0.0, 0.0, 15.0]))
            .item(ItemSpec::new("early", 5.0).initial_inventory(10.0).receipts([10.0, 0.0, 0.0, 7.0]))
            .item(ItemSpec::new("right", 5.0).initial_inventory(5.0).receipts([0.0, 15.0, 0.0, 0.0]))
            // Its safety stock is not due before a new order could come, but the open order restores it.
            .item(ItemSpec::new("low", 1.0).initial_inventory(4.0).safety_stock(5.0).receipts([9.0, 0.0, 0.0, 0.0]))
            .supplier((0..4).fold(SupplierSpec::new("Acme", 0.0).lead_time(1), |acme, item| acme.price(item, 2.0)))
    };
    let messages = |end| {
        let json = json_of(&builder(end).build().unwrap(), &[(0, 0, 0, 10.0)]);
        fields(&json["open_orders"], &["action", "item", "period", "needed_period", "value"])
    };
    let (forward, back) = (json!(["bring-forward", "late", 4, 2, 30.0]), json!(["put-back", "early", 1, 3, 20.0]));
    assert_eq!(messages(End::Closed), json!([forward, ["cancel", "early", 4, null, 14.0], back]));
    assert_eq!(messages(End::Open), json!([forward, back, ["put-back", "early", 4, null, 14.0]]));
}

#[test]
fn shortages_are_ranked_by_money_with_the_order_to_chase() {
    let instance = Instance::builder(4)
        .item(ItemSpec::new("nut", 50.0))
        .item(ItemSpec::new("motor", 1.0).receipts([0.0, 0.0, 0.0, 3.0]))
        .item(ItemSpec::new("glue", 4.0).lost_sale_cost(20.0))
        .supplier(SupplierSpec::new("Slow", 1.0).lead_time(2).price(0, 0.5).price(1, 300.0).price(2, 1.0))
        .build()
        .unwrap();
    let settings = Settings::default();
    let solution = AllowShortage(Method::Lagrange).solve(&instance, &settings).unwrap();
    let worth = Worth::assess(&instance, &solution, &settings).unwrap();
    let report = Report::new(&instance, &solution).with_worth(&worth);
    let json = parsed(report.json());
    let expected = json!([
        ["motor", 2.0, 0.0, 600.0, "purchase_price", {"period": 4, "quantity": 3.0}],
        ["glue", 0.0, 8.0, 160.0, "lost_sale_cost", null],
        ["nut", 100.0, 0.0, 50.0, "purchase_price", null]
    ]);
    assert_eq!(fields(&json["short_items"], &["item", "late", "lost", "value", "valued_at", "open_order"]), expected);
    let by_period = json!([["nut", 1, 3, 25.0], ["motor", 1, 1, 300.0], ["nut", 2, 3, 25.0], ["motor", 2, 1, 300.0]]);
    assert_eq!(fields(&json["shortages"], &["item", "period", "rank", "value"]), by_period);
    for shown in [text(&report), page(&report), report.briefing(), sheet(&report, "Short products")] {
        assert_reads(&shown, &["motor", "3 due in period 4", "glue", "nut"]);
    }
    assert_reads(
        &text(&report),
        &["810.00 at lost_sale_cost, or else at the purchase price", "Lost sales 160.00", "What this plan saves"],
    );
}

fn two_sources(periods: usize) -> InstanceBuilder {
    let supplier = |name| (0..3).fold(SupplierSpec::new(name, 1.0), |supplier, item| supplier.price(item, 1.0));
    let builder = Instance::builder(periods).supplier(supplier("Acme")).supplier(supplier("Bolt"));
    ["nut", "bolt", "glue"].into_iter().fold(builder, |builder, name| builder.item(ItemSpec::new(name, 0.0)))
}

#[test]
fn changes_are_new_dropped_moved_or_resized() {
    let instance = two_sources(4).build().unwrap();
    let previous = plan_of(&[(0, 0, 0, 5.0), (1, 0, 0, 6.0), (2, 0, 0, 7.0), (0, 0, 1, 8.0), (3, 1, 2, 9.0)]);
    let plan = plan_of(&[(0, 0, 0, 5.0), (1, 0, 0, 4.0), (3, 0, 0, 7.0), (0, 1, 1, 10.0), (2, 0, 2, 1.0)]);
    let solution = given(&instance, Outcome::feasible(plan.clone()));
    let report = Report::new(&instance, &solution).with_previous(&previous);
    let keys =
        ["kind", "item", "period", "supplier", "quantity", "previous_quantity", "previous_period", "previous_supplier"];
    let expected = json!([
        ["moved", "bolt", 1, "Bolt", 10.0, 8.0, 1, "Acme"],
        ["resized", "nut", 2, "Acme", 4.0, 6.0, null, null],
        ["moved", "nut", 4, "Acme", 7.0, 7.0, 3, "Acme"],
        ["new", "glue", 3, "Acme", 1.0, 0.0, null, null],
        ["dropped", "glue", 4, "Bolt", 0.0, 9.0, null, null]
    ]);
    assert_eq!(fields(&parsed(report.json())["changes"], &keys), expected);
    for shown in [text(&report), page(&report), sheet(&report, "Order now") + &sheet(&report, "Changes")] {
        assert_reads(
            &shown,
            &["1 new, 1 dropped, 2 moved, 1 resized", "moved bolt Bolt period 1 10 8 from Acme", "7 in period 3"],
        );
    }
    let same = Report::new(&instance, &solution).with_previous(&plan);
    assert!(parsed(same.json())["changes"] == json!([]) && text(&same).contains("previous plan: none"));
    assert!(parsed(Report::new(&instance, &solution).json()).get("changes").is_none());
}

#[test]
fn the_changes_turn_the_previous_plan_into_this_one_and_are_those_that_are_charged() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for _ in 0..200 {
        let [mut before, after] = [(); 2].map(|()| [(); 36].map(|()| f64::from(random.random_range(-4..4).max(0))));
        let plan =
            |lines: &[f64; 36]| plan_of(&(0..36).map(|at| (at / 6, at / 3 % 2, at % 3, lines[at])).collect::<Vec<_>>());
        let (previous, instance) = (plan(&before), two_sources(6).build().unwrap());
        let instance = instance.with_change_cost(&previous, 1.0).unwrap();
        let solution = given(&instance, Outcome::feasible(plan(&after)));
        let json = parsed(Report::new(&instance, &solution).with_previous(&previous).json());
        let mut lines_changed = 0.0;
        for change in json["changes"].as_array().unwrap() {
            let item = ["nut", "bolt", "glue"].iter().position(|&name| change["item"] == name).unwrap();
            let at = |period: &Value, supplier: &Value| {
                6 * (period.as_u64().unwrap() as usize - 1) + 3 * usize::from(supplier == "Bolt") + item
            };
            let to = at(&change["period"], &change["supplier"]);
            let from = change.get("previous_period").map_or(to, |period| at(period, &change["previous_supplier"]));
            before[from] -= change["previous_quantity"].as_f64().unwrap();
            before[to] += change["quantity"].as_f64().unwrap();
            lines_changed += if from == to { 1.0 } else { 2.0 };
        }
        assert_eq!(before, after);
        assert_eq!(json["objective"]["change_costs"], lines_changed);
    }
}

#[test]
fn a_line_may_arrive_after_an_open_end() {
    let instance = weeks(3)
        .end(End::Open)
        .item(ItemSpec::new("nut", 10.0).initial_inventory(20.0).holding_cost(0.1))
        .supplier(SupplierSpec::new("Far", 5.0).lead_time(2).price(0, 1.0).multiple(0, 25.0))
        .build()
        .unwrap();
    let solution = given(&instance, Outcome::feasible(plan_of(&[(0, 0, 0, 25.0), (2, 0, 0, 25.0)])));
    let report = Report::new(&instance, &solution);
    let (json, assumed) = (parsed(report.json()), instance.assumed_after_end().unwrap());
    let keys = ["arrival_period", "due_date", "arrival_label", "covers_from", "covers_after_end", "extra_quantity"];
    let expected =
        json!([[3, "2027-01-18", "2027-01-18", 3, true, null], [5, "2027-02-01", "2027-02-01", null, true, null]]);
    assert_eq!(fields(&json["orders"], &keys), expected);
    assert_eq!([&json["end"], &json["assumed_after_end"], &json["warnings"][0]], ["open", &assumed, &assumed]);
    assert_eq!(json["purchase_orders"][1]["trigger"]["reason"], "after-end");
    let part = |key: &str| json["objective"][key].as_f64().unwrap();
    assert!(part("after_end") != 0.0 && (part("total_cost") + part("after_end") - part("value")).abs() < 1e-9);
    for shown in [text(&report), page(&report), sheet(&report, "Orders")] {
        assert_reads(&shown, &["2027-01-18 onward", "after the last period"]);
        assert!(!shown.contains("more than needed"));
    }
}

#[test]
fn optimal_says_for_what_and_firm_lines_are_marked() {
    let (settings, firm) = (Settings::default(), plan_of(&[(0, 1, 0, 40.0)]));
    let headline = |instance: &Instance| {
        Report::new(instance, &Method::best_for(instance).solve(instance, &settings).unwrap()).headline()
    };
    let closed = Instance::paper_example();
    assert_eq!(headline(&closed), "Optimal plan: total cost 455.00, for these 4 periods with nothing after them");
    let open = closed.to_builder().end(End::Open).build().unwrap().with_change_cost(&firm, 1.0).unwrap();
    assert!(headline(&open).ends_with("for these 4 periods and what is assumed to follow, counting the change cost"));

    let instance = closed.to_builder().firm_orders(firm).build().unwrap();
    let solution = Method::best_for(&instance).solve(&instance, &settings).unwrap();
    let report = Report::new(&instance, &solution);
    assert_reads(&text(&report), &["around the firm lines", "a firm line of the product", "(firm)"]);
    assert_reads(&String::from_utf8(report.csv().unwrap()).unwrap(), &[",firm\n1,Bolt,40,", ",yes\n", ",\n"]);
    assert_reads(&sheet(&report, "Orders"), &["Firm", "Bolt 40 x"]);
    assert_eq!(
        fields(&parsed(report.json())["orders"], &["firm"]).as_array().unwrap()[..2],
        [json!([true]), json!([null])]
    );
}

/// Buying nothing for later is the cheapest within the periods, and must not pass for less than the optimum.
#[test]
fn with_an_open_end_a_check_goes_by_the_objective() {
    let instance = Instance::builder(2)
        .end(End::Open)
        .item(ItemSpec::unnamed(10.0).holding_cost(0.1))
        .supplier(SupplierSpec::new("Acme", 50.0).price(0, 1.0))
        .build()
        .unwrap();
    let best = Method::best_for(&instance).solve(&instance, &Settings::default()).unwrap();
    let assessment = check(&instance, &plan_of(&[(0, 0, 0, 20.0)]));
    let verdict = CheckReport::new(&instance, &assessment, &best);
    let (json, excess) = (parsed(verdict.json()), assessment.objective() - best.objective().unwrap());
    assert!(assessment.costs().total() < best.cost().unwrap() && excess > 0.0 && verdict.internal_fault().is_none());
    assert!((json["above_optimum"].as_f64().unwrap() - excess).abs() < 1e-9);
    assert_reads(&verdict.to_string(), &["in all", "above the optimum", "what is assumed to follow"]);
}

#[test]
fn a_catalogue_fits_a_screen_and_names_what_only_one_supplier_sells() {
    const PRODUCTS: usize = 150;
    let mut builder = Instance::builder(13);
    let mut suppliers: Vec<_> = (0..5).map(|index| SupplierSpec::new(format!("S{index}"), 10.0)).collect();
    for item in 0..PRODUCTS {
        builder = builder.item(ItemSpec::new(format!("P{item}"), 10.0).holding_cost(0.1));
        suppliers[item % 5] = suppliers[item % 5].clone().price(item, 1.0).multiple(item, 12.0);
    }
    let instance = suppliers.into_iter().fold(builder, InstanceBuilder::supplier).build().unwrap();
    let lines: Vec<_> = (0..PRODUCTS).flat_map(|item| [(0, item % 5, item, 72.0), (7, item % 5, item, 60.0)]).collect();
    let solution = given(&instance, Outcome::feasible(plan_of(&lines)));
    let worth = Worth::assess(&instance, &solution, &Settings::default()).unwrap();
    let report = Report::new(&instance, &solution).with_worth(&worth);

    let shown = text(&report);
    assert!(shown.lines().count() < 60, "{shown}");
    let row = "S0 30 2,170.00 1,810.00 period 8 P145 runs out in period 1, 10 short (and 29 more)";
    assert_reads(
        &shown,
        &["Order now: 5 purchase orders, 10,850.00", row, "only it sells P0, P5, P10 and 27 more", "--detail"],
    );
    assert_eq!(parsed(report.json())["comparison"]["without_supplier"][1]["only_source_of"][29], "P146");
    assert_eq!(parsed(report.json())["orders"][0]["extra_term"], "multiple");
    let detail = report.with_detail(true);
    for shown in [text(&detail), page(&detail), sheet(&detail, "Orders")] {
        assert!(shown.contains("P149 72") && !shown.contains("whole packs"));
    }
}
