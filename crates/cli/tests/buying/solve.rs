use lotsize_planner::Method;
use serde_json::json;

use crate::{Desk, EXAMPLE, assert_has};

#[test]
fn the_table_gives_the_plan_and_its_worth_without_colour() {
    let ran = Desk::new().run("solve example.json", 0);
    assert_has(
        &ran.stdout,
        &["Optimal plan: total cost 455.00", "solver dp", "2 to 4", "Silver–Meal", "472.50", "490.00"],
    );
    assert_eq!(ran.stdout.lines().nth(2), Some("The plan saves 10.00 over the best rule of thumb."));
    assert!(!ran.stdout.contains('\u{1b}'));
}

#[test]
fn json_keeps_its_promised_keys() {
    let json = Desk::new().run_with_input("solve - --format json", EXAMPLE, 0).json();
    assert_eq!([&json["version"], &json["status"], &json["solver"]], [&json!(1), &json!("optimal"), &json!("dp")]);
    assert_eq!(json["total_cost"], 455.0);
    assert_eq!(
        json["costs"],
        json!({"ordering": 125.0, "purchase": 250.0, "holding": 80.0, "backlog": 0.0, "lost_sales": 0.0, "safety_stock": 0.0})
    );
    let order = &json["orders"][1];
    assert_eq!([&order["period"], &order["supplier"], &order["quantity"]], [&json!(2), &json!("Bolt"), &json!(95.0)]);
    assert!(order.get("item").is_none() && json.get("comparison").is_none());
}

#[test]
fn every_solver_answers_or_says_how_to_get_it() {
    let desk = Desk::new();
    for method in Method::ALL {
        let arguments = format!("solve example.json --format json --solver {method}");
        if method.ensure_available().is_err() {
            assert_has(&desk.run(&arguments, 2).stderr, &["HiGHS"]);
            continue;
        }
        let json = desk.run(&arguments, 0).json();
        assert_eq!(json["solver"], method.to_string());
        assert_eq!(json["status"], if method.is_exact() { "optimal" } else { "feasible" }, "{method}");
        let excess = json["total_cost"].as_f64().unwrap() - 455.0;
        assert!(excess > -1e-6 && (excess < 1e-6 || !method.is_exact()), "{method}");
    }
}

#[test]
fn the_comparison_comes_and_goes_on_request() {
    let desk = Desk::new();
    assert!(!desk.run("solve example.json --no-compare", 0).stdout.contains("Lot-for-lot"));
    let json = desk.run("solve example.json --format json --compare", 0).json();
    let single = json!({"name": "Acme", "status": "exact", "total_cost": 472.5, "extra_cost": 17.5});
    assert_eq!(json["comparison"]["best_single_supplier"], single);
    assert_eq!(json["comparison"]["without_supplier"][0]["extra_cost"], 35.0);
}

#[test]
fn a_large_instance_is_not_compared_unasked() {
    let supplier = |index| json!({"name": format!("S{index}"), "order_cost": 10, "price": 1});
    let suppliers: Vec<_> = (0..1000).map(supplier).collect();
    let instance = json!({"demand": vec![1; 11], "holding_cost": 1, "suppliers": suppliers});
    let ran = Desk::new().run_with_input("solve -", &instance.to_string(), 0);
    assert!(ran.stderr.contains("--compare") && !ran.stdout.contains("Lot-for-lot"));
}

#[test]
fn several_products_get_lagrange() {
    let desk = Desk::new();
    let ran = desk.run("solve products.json --format json", 0);
    assert_eq!(ran.json()["solver"], "lagrange");
    assert!((ran.json()["total_cost"].as_f64().unwrap() - 170.0).abs() < 1e-6);
    assert_eq!(ran.json()["orders"][0]["item"], "nut");

    let limited = desk.run("solve products.json --time-limit 30 --threads 1", 0);
    assert_has(&limited.stdout, &["Cost by product", "Warehouse", "no plan without it"]);
    assert_has(&desk.run("solve products.json --solver dp", 2).stderr, &["lagrange"]);
}

#[test]
fn an_infeasible_instance_names_the_period_in_every_format() {
    let desk = Desk::new();
    assert_has(&desk.run("solve late.json --report late.html", 1).stdout, &["period 1 (May)", "lead time"]);
    assert_has(&desk.read("late.html"), &["period 1 (May)"]);
    let json = desk.run("solve late.json --format json", 1).json();
    assert_eq!([&json["status"], &json["infeasibility"]["period_label"]], ["infeasible", "May"]);
    let csv = desk.run("solve late.json --format csv", 1);
    assert!(csv.stdout.is_empty() && csv.stderr.contains("period 1 (May)"));
    desk.run("solve late.json --initial-inventory 5", 0);
}

#[test]
fn a_shortage_can_be_allowed_in_solving_and_in_checking() {
    let desk = Desk::new();
    assert_has(&desk.run("solve late.json", 1).stdout, &["--allow-shortage", "Shortages"]);
    let json = desk.run("solve late.json --allow-shortage --format json", 0).json();
    assert_eq!([&json["status"], &json["total_cost"]], [&json!("short"), &json!(11.0)]);
    assert_eq!([&json["shortages"][0]["period"], &json["shortages"][0]["quantity"]], [1.0, 5.0]);
    assert_has(&desk.run("solve late.json --allow-shortage -o plan.xlsx", 0).stderr, &["Short: 1 product", "May"]);
    desk.run("check late.json plan.xlsx", 1);
    assert_has(&desk.run("check late.json plan.xlsx --allow-shortage", 0).stdout, &["with shortages", "11.00"]);
    assert_eq!(desk.run("solve example.json --allow-shortage --format json", 0).json()["status"], "optimal");
}

#[test]
fn a_short_plan_claims_only_what_is_proved() {
    let desk = Desk::new();
    let items = ["nut", "bolt"].map(|name| json!({"name": name, "demand": [100, 100], "holding_cost": 1}));
    for (limit, units, is_proved) in
        [("capacity", json!({"nut": 2, "bolt": 3}), true), ("total_capacity", json!(5), false)]
    {
        let suppliers = json!([{"name": "Acme", "order_cost": 10, "prices": {"nut": 1, "bolt": 1}, limit: units}]);
        desk.write("scarce.json", &json!({"items": items, "suppliers": suppliers}).to_string());
        let json = desk.run("solve scarce.json --allow-shortage --format json", 0).json();
        assert_eq!([&json["total_cost"], &json["least_late"]], [&json!(30.0), &json!(is_proved)]);
        assert!(json["floor"].as_f64().unwrap() <= 30.0);
        assert_eq!(desk.run("solve scarce.json --allow-shortage", 0).stdout.contains("as early as can be"), is_proved);
    }
}

#[test]
fn a_certificate_proves_only_an_optimal_plan() {
    let desk = Desk::new();
    assert_has(&desk.run("solve example.json --certify", 0).stdout, &["Certificate verified", "bound of 455.00"]);
    let certificate = &desk.run("solve example.json --certify --format json", 0).json()["certificate"];
    assert!((certificate["bound"].as_f64().unwrap() - 455.0).abs() < 1e-9);
    assert_eq!(certificate["unit_values"].as_array().unwrap().len(), 4);

    let dear = desk.run("solve example.json --certify --solver lot-for-lot --format json", 1);
    assert!(dear.stderr.contains("Not certified") && dear.json().get("certificate").is_none());
    assert_has(&desk.run("solve products.json --certify", 2).stderr, &["--certify"]);
    assert_has(&desk.run("solve late.json --certify", 1).stdout, &["Infeasible"]);
}

#[test]
fn two_tidy_tables_give_the_same_plan() {
    let desk = Desk::new();
    desk.write("demand.csv", "period,demand,remark\n1,30,rush\n2,35,\n");
    desk.write("quotes.csv", "supplier,order_cost,price\nAcme,50,2\n");
    let tables = "--demand demand.csv --quotes quotes.csv --holding-cost 1 --format json";
    let ran = desk.run(&format!("solve {tables}"), 0);
    assert_eq!(ran.json()["total_cost"], 215.0);
    assert_has(&ran.stderr, &["note:", "remark"]);
    assert_has(&ran.json()["warnings"].to_string(), &["remark"]);
    assert_eq!(desk.run_with_input(&format!("check {tables} -"), &ran.stdout, 0).json()["above_optimum"], 0.0);
}

#[test]
fn bad_usage_and_bad_input_exit_with_2() {
    let desk = Desk::new();
    desk.write("bad.json", &EXAMPLE.replace("35", "-35"));
    for (arguments, message) in [
        ("solve", "FILE"),
        ("solve missing.csv", "missing.csv"),
        ("solve bad.json", "negative"),
        ("solve --demand example.json", "--quotes"),
        ("solve example.json --demand a --quotes b", "cannot be used"),
        ("solve --demand - --quotes -", "standard input"),
        ("solve example.json --solver best", "dp-paper"),
        ("solve example.json --time-limit -1", "above zero"),
        ("solve example.json --gap much", "--gap"),
        ("solve example.json --threads 0", "--threads"),
        ("solve example.json --holding-cost nan", "--holding-cost"),
    ] {
        let ran = desk.run(arguments, 2);
        assert_has(&ran.stderr, &[message]);
        assert_eq!(ran.stdout, "");
    }
}
