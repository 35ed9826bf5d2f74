//! Policies, forecasts and replays.

use lotsize_core::{Instance, ItemSpec, Settings, Solver, SupplierSpec};
use lotsize_planner::{AllowShortage, Method};
use lotsize_replay::{Policy, ReplaySettings, replay};
use lotsize_report::{ReplayReport, Report, money, percent};
use lotsize_stochastic::StochasticDp;

use crate::{assert_reads, page, parsed, sheet, squeezed, text};
use serde_json::json;

/// The case of Xiang, Rossi, Martin-Barragan and Tarim (2018).
#[test]
fn a_policy_is_a_table_and_a_chart_with_its_expected_cost() {
    let item = ItemSpec::unnamed([20.0, 40.0, 60.0, 40.0]).demand_sd([5.0, 10.0, 15.0, 10.0]);
    let instance = Instance::builder(4)
        .item(item.holding_cost(1.0).backlog_cost(10.0))
        .supplier(SupplierSpec::new("<b>Acme", 100.0).price(0, 0.0))
        .build()
        .unwrap();
    let (solution, policy) = StochasticDp.solve_with_policy(&instance, &Settings::default()).unwrap();
    let report = Report::new(&instance, &solution).with_policy(&policy);

    let json = parsed(report.json());
    assert!((json["total_cost"].as_f64().unwrap() - 362.5839).abs() < 1e-4 && json["expected"] == true);
    assert_eq!([&json["policy"][1]["reorder_point"], &json["policy"][1]["order_up_to"]], [29, 141]);
    assert!(json["orders"].as_array().unwrap().len() == 1 && json["orders"][0]["quantity"] == 70.0);
    assert!(json.get("short_items").is_none() && json["warnings"][0] == policy.notes()[0]);
    for shown in [text(&report), page(&report), sheet(&report, "Order now") + &sheet(&report, "Policy")] {
        assert_reads(
            &shown,
            &["Optimal policy: expected cost 362.58", "Reorder point", "1 14 70", "2 29 141", "4 28 53"],
        );
    }
    let html = report.html().unwrap();
    assert!(html.contains("Chart by period: Position before ordering") && !html.contains("<b>Acme"));
}

/// Two products with 30 periods of sales, one of which is unknown, and a third that is new.
fn shop() -> Instance {
    let sales = |scale: usize| (0..30).map(|week| (week != 7).then_some((scale * (5 + week * 7 % 5)) as f64)).collect();
    let items = [("nut", sales(3)), ("<b>bolt", sales(1)), ("new", vec![None; 30])];
    let acme = (0..3).fold(SupplierSpec::new("Acme", 20.0).lead_time(1), |acme, item| acme.price(item, 2.0));
    let item = |(name, history)| ItemSpec::from_history(name, history).holding_cost(0.1).lost_sale_cost(6.0);
    items
        .map(item)
        .into_iter()
        .fold(Instance::builder(6).supplier(acme), |builder, item| builder.item(item))
        .build()
        .unwrap()
}

#[test]
fn a_plan_for_a_forecast_shows_it_and_says_that_it_is_not_exact() {
    let (instance, forecast) = lotsize_forecast::forecast(&shop()).unwrap();
    let solution = AllowShortage(Method::best_for(&instance)).solve(&instance, &Settings::default()).unwrap();
    let report = Report::new(&instance, &solution).with_forecast(&forecast).with_detail(true);

    let (json, nut) = (parsed(report.json()), &forecast.items()[0]);
    assert_eq!(
        [&json["items"][0]["forecast"], &json["items"][0]["safety_stock"]],
        [&json!(nut.forecast()), &json!(nut.safety_stock())]
    );
    let caution = forecast.warnings().iter().find(|warning| warning.contains("\"new\"")).unwrap();
    assert!(report.cautions().contains(caution) && json["for_forecast"] == true);
    for shown in [text(&report), page(&report), sheet(&report, "Order now") + &sheet(&report, "Products")] {
        assert_reads(
            &shown,
            &["for the forecast of 6 periods", "no exact policy", "Short: 2 products", "Forecast", "Sales lost"],
        );
    }
    let html = report.html().unwrap();
    assert!(html.matches("Forecast, History").count() >= 2 && html.contains("<polygon"));
    assert!(!html.contains("NaN") && !html.contains("<b>bolt"));
}

#[test]
fn a_replay_gives_the_same_figures_in_every_format() {
    let replay = replay(&shop(), &ReplaySettings::default().with_from(24).with_threads(1)).unwrap();
    let (report, ours) = (ReplayReport::new(&replay), replay.policy(Policy::Lotsize).unwrap());
    let json = parsed(report.json());
    assert_eq!([&json["from"], &json["periods"], &json["policies"][0]["orders"]], [25, 6, ours.orders()]);

    let csv = report.csv().unwrap();
    let rows: Vec<std::collections::HashMap<String, String>> =
        csv::Reader::from_reader(&csv[..]).deserialize().map(Result::unwrap).collect();
    assert_eq!(
        rows.iter().map(|row| &*row["policy"]).collect::<Vec<_>>(),
        ["lotsize", "min-max", "top-up", "hindsight"]
    );
    for ((row, entry), result) in rows.iter().zip(json["policies"].as_array().unwrap()).zip(replay.policies()) {
        let parts: f64 = entry["costs"].as_object().unwrap().values().map(|cost| cost.as_f64().unwrap()).sum();
        assert!((parts - result.total()).abs() < 1e-6 && row["total_cost"] == result.total().to_string());
    }

    let best_rule = replay.policies()[1].total().min(replay.policies()[2].total());
    let side = if ours.total() < best_rule { "less than" } else { "more than" };
    assert_reads(
        &report.headline(),
        &[&money((best_rule - ours.total()).abs()), side, &percent(replay.saving().unwrap().abs())],
    );
    let parts =
        ["6 periods from period 25", "Total cost", &money(ours.total()), "Fill rate", &percent(ours.fill_rate())];
    assert_reads(&squeezed(&report.text(false)), &parts);
    let html = report.html().unwrap();
    assert_reads(&html, &parts);
    assert_eq!(html.matches("<circle").count(), 4);
}
