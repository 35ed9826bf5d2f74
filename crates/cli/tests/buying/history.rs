//! Orders from sales history, and its replay.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::{Desk, assert_has, number};

const STARTER: &str = "--history sales.csv --quotes sales-quotes.csv --table sales-items.csv --unmet lost";

fn desk_with_starter() -> Desk {
    let (desk, starters) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../../data/starters"));
    for name in ["sales.csv", "sales-quotes.csv", "sales-items.csv"] {
        fs::copy(starters.join(name), desk.path(name)).unwrap();
    }
    desk
}

/// Sixty weeks of 8 to 12 units, whose mean is 10.
fn desk_with_steady_sales() -> Desk {
    let (desk, history) = (Desk::new(), Vec::from_iter((0..60).map(|week| 8 + week * 3 % 5)));
    let item =
        json!({"name": "nut", "history": history, "holding_cost": 0.1, "lost_sale_cost": 9, "initial_inventory": 30});
    let supplier = json!({"name": "Acme", "order_cost": 20, "lead_time": 1, "prices": {"nut": 3}});
    desk.write("sales.json", &json!({"horizon": 8, "items": [item], "suppliers": [supplier]}).to_string());
    desk
}

fn series(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(number).collect()
}

#[test]
fn the_starter_gives_whole_orders_that_check() {
    let desk = desk_with_starter();
    let ran = desk.run(&format!("solve {STARTER} --work-limit 0.5 --format json --report page.html"), 0);
    let (result, orders) = (ran.json(), ran.json()["orders"].as_array().unwrap().clone());
    assert!(!orders.is_empty() && orders.iter().all(|line| number(&line["quantity"]).fract() == 0.0));
    assert_eq!(result["end"], "open");
    for item in result["items"].as_array().unwrap() {
        assert_eq!([series(&item["forecast"]).len(), series(&item["safety_stock"]).len()], [13, 13]);
    }
    assert_has(&desk.read("page.html"), &["orecast"]);
    let verdict = desk.run_with_input(&format!("check {STARTER} - --work-limit 0.1 --format json"), &ran.stdout, 0);
    assert_eq!(verdict.json()["total_cost"], result["total_cost"]);

    assert_has(&desk.run(&format!("inspect {STARTER} --horizon 6 --save-options weekly.txt"), 0).stdout, &["history "]);
    let shorter = desk.run("solve --options weekly.txt --work-limit 0.1 --format json", 0).json();
    assert_eq!(series(&shorter["items"][0]["forecast"]).len(), 6);
}

#[test]
fn the_forecast_follows_the_history_and_the_cushion_the_service_level() {
    let desk = desk_with_steady_sales();
    let item = |level| {
        desk.run(&format!("solve sales.json --service-level {level} --format json"), 0).json()["items"][0].take()
    };
    let (low, high) = (item("90%"), item("99.9%"));
    assert!(series(&low["forecast"]).iter().all(|units| (units - 10.0).abs() < 1.0), "{low}");
    assert!(series(&low["safety_stock"])[7] < series(&high["safety_stock"])[7]);
}

#[test]
fn too_short_a_history_is_refused() {
    let desk = Desk::new();
    desk.write("sales.csv", "period,demand\n1,5\n");
    desk.write("quotes.csv", "supplier,order_cost,price\nAcme,15,2\n");
    for command in ["solve", "replay"] {
        let ran = desk.run(&format!("{command} --history sales.csv --quotes quotes.csv --holding-cost 1"), 2);
        assert_has(&ran.stderr, &["history"]);
    }
    assert_has(&desk.run("solve --quotes quotes.csv", 2).stderr, &["--demand", "--history"]);
}

#[test]
fn a_replay_sets_four_policies_side_by_side_in_every_format() {
    let desk = desk_with_steady_sales();
    let ran = desk.run("replay sales.json --from 41 --format json --report page.html", 0);
    let result = ran.json();
    let policies = result["policies"].as_array().unwrap();
    assert_eq!(Vec::from_iter(policies.iter().map(|it| &it["policy"])), ["lotsize", "min-max", "top-up", "hindsight"]);
    assert_eq!([number(&result["periods"]), number(&result["demand"])], [20.0, 200.0]);
    assert!(
        policies.iter().all(|it| number(&it["total_cost"]) >= number(&policies[3]["total_cost"]) - 1e-6),
        "{result}"
    );
    assert!(number(&policies[0]["fill_rate"]) > 0.9);
    assert_eq!(desk.run("replay sales.json --from 41 --format json --threads 1", 0).stdout, ran.stdout);

    assert_has(&desk.read("page.html"), &["<svg", "min/max"]);
    assert_has(&desk.run("replay sales.json --from 41", 0).stdout, &["min/max", "hindsight"]);
    desk.run("replay sales.json --from 41 -o result.csv", 0);
    assert_eq!(desk.read("result.csv").lines().count(), 5);
}

#[test]
fn a_replay_starts_at_a_date() {
    let ran =
        desk_with_starter().run(&format!("replay {STARTER} --from 2026-12-09 --work-limit 0.05 --format json"), 0);
    assert_eq!(ran.json()["periods"], 4);
}

#[test]
fn a_replay_refuses_what_it_cannot_do() {
    let desk = desk_with_steady_sales();
    for (flags, cause) in [
        ("--from 61", "60"),
        ("--from 1", "history"),
        ("--from soon", "--from"),
        ("-o result.xlsx", "workbook"),
        ("-o sales.json", "is an input file"),
        ("--solver dp-stochastic", "dp-stochastic"),
        ("--allow-shortage", "--allow-shortage"),
    ] {
        assert_has(&desk.run(&format!("replay sales.json {flags}"), 2).stderr, &[cause]);
    }
}
