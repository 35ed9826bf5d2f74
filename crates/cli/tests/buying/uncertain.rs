//! Demand with a distribution.

use serde_json::{Value, json};

use crate::{Desk, assert_has, number};

/// The case of Xiang, Rossi, Martin-Barragan and Tarim (2018), with any changes.
fn desk_with_published_case(change: impl FnOnce(&mut Value)) -> Desk {
    let mut instance = json!({"demand": [20, 40, 60, 40], "demand_sd": [5, 10, 15, 10], "holding_cost": 1,
        "backlog_cost": 10, "suppliers": [{"name": "Acme", "order_cost": 100, "price": 0}]});
    change(&mut instance);
    let desk = Desk::new();
    desk.write("case.json", &instance.to_string());
    desk
}

fn add_slow_supplier(instance: &mut Value) {
    instance["suppliers"]
        .as_array_mut()
        .unwrap()
        .push(json!({"name": "Far", "order_cost": 60, "price": 0, "lead_time": 1}));
}

#[test]
fn the_published_case_gets_its_cost_and_policy() {
    let desk = desk_with_published_case(|_| {});
    let result = desk.run("solve case.json --format json", 0).json();
    assert_eq!([&result["status"], &result["solver"]], ["optimal", "dp-stochastic"]);
    assert!((number(&result["total_cost"]) - 362.5839).abs() < 1e-4);
    let rule = |rule: &Value| (number(&rule["reorder_point"]), number(&rule["order_up_to"]));
    let rules: Vec<_> = result["policy"].as_array().unwrap().iter().map(rule).collect();
    assert_eq!(rules, [(14.0, 70.0), (29.0, 141.0), (58.0, 114.0), (28.0, 53.0)]);
    assert_eq!((result["orders"].as_array().unwrap().len(), number(&result["orders"][0]["quantity"])), (1, 70.0));

    let ran = desk.run("solve case.json --solver dp-stochastic --compare --report page.html", 0);
    assert_has(&ran.stdout, &["expected cost 362.58", "141"]);
    assert_has(&ran.stderr, &["a policy is not compared"]);
    assert_has(&desk.read("page.html"), &["<svg", "141"]);
}

#[test]
fn a_plan_is_checked_by_its_expected_cost() {
    let desk = desk_with_published_case(|_| {});
    for plan in ["plan.json", "plan.csv", "plan.xlsx"] {
        desk.run(&format!("solve case.json -o {plan}"), 0);
        let verdict = desk.run(&format!("check case.json {plan} --format json"), 0).json();
        assert!(
            (number(&verdict["total_cost"]) - 362.5839).abs() < 1e-4 && number(&verdict["above_optimum"]).abs() < 1e-6
        );
    }
    // So much stock never runs out. It closes at 980, 1040, 980 and 940 on average.
    desk.write("mine.csv", "period,supplier,quantity\n1,Acme,1000\n2,Acme,100\n");
    let verdict = desk.run("check case.json mine.csv --format json", 0).json();
    assert!((number(&verdict["total_cost"]) - 4140.0).abs() < 0.01, "{verdict}");
    assert_has(&verdict["warnings"].to_string(), &["as it stands"]);

    let packs = desk_with_published_case(|instance| instance["suppliers"][0]["multiple"] = json!(12));
    packs.write("mine.csv", "period,supplier,quantity\n1,Acme,190\n");
    assert_eq!(packs.run("check case.json mine.csv --format json", 1).json()["violations"][0]["kind"], "multiple");
}

#[test]
fn lead_times_that_differ_get_a_plan_that_is_not_called_exact() {
    let desk = desk_with_published_case(add_slow_supplier);
    let ran = desk.run("solve case.json --format json", 0);
    let result = ran.json();
    assert_eq!(
        [&result["status"], &result["policy"], &result["bound"]],
        [&json!("feasible"), &json!(null), &json!(null)]
    );
    assert_eq!(result["items"][0]["forecast"], json!([20.0, 40.0, 60.0, 40.0]));
    assert!(result["items"][0]["safety_stock"].as_array().unwrap().iter().any(|units| number(units) > 0.0));
    assert_has(&result["warnings"].to_string(), &["not exact", "lead times differ"]);
    let verdict = desk.run_with_input("check case.json - --format json", &ran.stdout, 0).json();
    assert_eq!(verdict["total_cost"], result["total_cost"]);
    assert_has(&verdict["warnings"].to_string(), &["not exact"]);
    assert_has(&desk.run("solve case.json --solver dp-stochastic", 2).stderr, &["lead times differ"]);
}

#[test]
fn a_solver_for_certain_demand_plans_for_the_mean_and_says_so() {
    let result = desk_with_published_case(|_| {}).run("solve case.json --solver dp-stock --format json", 0).json();
    assert_eq!([&result["status"], &result["solver"]], ["feasible", "dp-stock"]);
    assert_has(&result["warnings"].to_string(), &["not exact", "dp-stochastic"]);
}

#[test]
fn a_policy_changes_only_the_first_period_of_a_previous_plan() {
    let desk = desk_with_published_case(|_| {});
    desk.write("last.csv", "period,supplier,quantity\n1,Acme,60\n3,Acme,100\n");
    let changes = &desk.run("solve case.json --previous last.csv --format json", 0).json()["changes"];
    assert_eq!((changes.as_array().unwrap().len(), &changes[0]["kind"]), (1, &json!("resized")));
}

#[test]
fn the_other_commands_say_what_they_make_of_uncertain_demand() {
    let desk = desk_with_published_case(|_| {});
    assert_has(&desk.run("inspect case.json", 0).stdout, &["normal", "demand_sd 5 to 15"]);
    let exported = desk.run("export case.json --format lp", 0);
    assert_has(&exported.stdout, &["for the forecast", "Minimize"]);
    assert_has(&exported.stderr, &["for the forecast"]);
    for arguments in ["solve case.json --certify", "tableau case.json"] {
        assert_has(&desk.run(arguments, 2).stderr, &["uncertain demand"]);
    }
    assert_has(&desk.run("replay case.json", 2).stderr, &["--history"]);
}
