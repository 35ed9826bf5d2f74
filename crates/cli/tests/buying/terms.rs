//! Every term, for one product and among several, from the file to each output and back through `check`.

use serde_json::{Value, json};

use crate::{Desk, assert_has};

/// The cheapest plan where there is no term. It costs 220.
const PLAIN_PLAN: &str = "period,supplier,item,quantity\n1,Acme,nut,30\n3,Acme,nut,30\n";
/// What the second product adds to every plan.
const BOLTS: (&str, f64) = ("1,Bolt,bolt,1\n", 7.0);

/// What is added to the nut and to its supplier, the optimum as worked out by hand, and what the buyer reads.
struct Case {
    item: Value,
    supplier: Value,
    optimum: f64,
    shown: &'static str,
    /// What `check` says of the plain plan, if the term forbids that.
    broken: Option<&'static str>,
}

fn cases() -> Vec<Case> {
    let of_supplier = |supplier, optimum, shown, broken| Case { item: json!({}), supplier, optimum, shown, broken };
    let of_item = |item, optimum, shown, broken| Case { item, supplier: json!({}), optimum, shown, broken };
    let breaks = |from: u32, price: f64| json!({"nut": [{"from": from, "price": price}]});
    let (packs, price_from) = ("to make whole packs of 25", "10 more than needed, to reach the price from 70");
    let minimum = "5 more than needed, to reach the minimum of 65";
    let order_value = "5 more than needed, to reach the minimum order value of 130.00";
    vec![
        of_supplier(json!({"min_quantity": {"nut": 65}}), 265.0, minimum, Some("minimum quantity")),
        of_supplier(json!({"multiple": {"nut": 25}}), 305.0, packs, Some("multiple")),
        of_supplier(json!({"line_cost": {"nut": 30}}), 270.0, "Line costs", None),
        of_supplier(json!({"price_breaks": breaks(70, 0.5)}), 185.0, price_from, None),
        of_supplier(json!({"price_breaks": breaks(30, 0.5), "discount": "incremental"}), 195.0, "1.25", None),
        of_supplier(json!({"min_order_value": 130}), 265.0, order_value, Some("minimum order value")),
        of_supplier(json!({"free_from": 120}), 200.0, "free freight saves the order cost of 40.00", None),
        of_supplier(json!({"total_capacity": 25}), 245.0, "the most that the supplier", Some("total capacity")),
        of_supplier(json!({"capacity": {"nut": 25}}), 245.0, "the most that the supplier", Some("capacity")),
        of_item(json!({"receipts": [0, 20, 0]}), 160.0, "Receipts", None),
        of_item(json!({"safety_stock": 5}), 245.0, "Safety stock", Some("safety stock")),
        of_item(json!({"backlog_cost": 0.5}), 180.0, "Demand waiting", None),
        Case {
            item: json!({"initial_inventory": 10}),
            ..of_supplier(json!({"lead_time": {"nut": 1}}), 170.0, "period 2", Some("after the last period"))
        },
    ]
}

fn instance(item: &Value, supplier: &Value, has_bolts: bool) -> String {
    let with = |mut base: Value, more: &Value| {
        base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        base
    };
    let mut items = vec![with(json!({"name": "nut", "demand": [10, 20, 30], "holding_cost": 1}), item)];
    let mut suppliers = vec![with(json!({"name": "Acme", "order_cost": 40, "prices": {"nut": 2}}), supplier)];
    if has_bolts {
        items.push(json!({"name": "bolt", "demand": [1, 0, 0], "holding_cost": 1}));
        suppliers.push(json!({"name": "Bolt", "order_cost": 4, "prices": {"bolt": 3}}));
    }
    json!({"items": items, "suppliers": suppliers}).to_string()
}

fn follow_every_term(has_bolts: bool) {
    let (desk, (bolt_line, bolt_cost)) = (Desk::new(), if has_bolts { BOLTS } else { ("", 0.0) });
    desk.write("plain.csv", &format!("{PLAIN_PLAN}{bolt_line}"));
    desk.write("plain.json", &instance(&json!({}), &json!({}), has_bolts));
    let model = |file: &str, solver: &str| {
        let text = desk.run(&format!("export {file} --format lp --solver {solver}"), 0).stdout;
        text.split_once("Minimize").unwrap().1.to_owned()
    };
    for Case { item, supplier, optimum, shown, broken } in cases() {
        desk.write("term.json", &instance(&item, &supplier, has_bolts));
        let headline = format!("Optimal plan: total cost {:.2}", optimum + bolt_cost);
        let text = desk.run("solve term.json --detail --report plan.html", 0).stdout;
        assert_has(&text, &[&headline, shown, "What this plan saves"]);
        assert_has(&desk.read("plan.html"), &[&headline, shown]);
        for plan in ["plan.json", "plan.csv", "plan.xlsx"] {
            desk.run(&format!("solve term.json --output {plan} --no-compare"), 0);
            assert_has(&desk.run(&format!("check term.json {plan}"), 0).stdout, &["That equals the optimum"]);
        }
        let verdict = desk.run("check term.json plain.csv", i32::from(broken.is_some())).stdout;
        assert_has(&verdict, &[broken.unwrap_or("above the optimum")]);
        for solver in ["milp", "milp-strong"] {
            assert_ne!(model("term.json", solver), model("plain.json", solver), "{item} {supplier}");
        }
    }
}

#[test]
fn every_term_reaches_every_command_for_one_product() {
    follow_every_term(false);
}

#[test]
fn every_term_reaches_every_command_for_several_products() {
    follow_every_term(true);
}

#[test]
fn the_saving_is_over_lots_that_are_rounded_up_to_the_terms() {
    let desk = Desk::new();
    desk.write("packs.json", &instance(&json!({}), &json!({"multiple": {"nut": 25}}), false));
    let json = desk.run("solve packs.json --compare --format json", 0).json();
    // A pack in each period.
    let rounded = json!({"name": "lot-for-lot", "status": "exact", "total_cost": 320.0, "extra_cost": 15.0});
    assert_eq!(json["comparison"]["rules_of_thumb"][0], rounded);
}
