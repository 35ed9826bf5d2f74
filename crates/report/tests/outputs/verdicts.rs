//! What is said of a plan that is unproved, short, broken, or cheaper than a proof allows.

use lotsize_core::{Certificate, Instance, ItemSpec, Order, Outcome, Plan, Settings, Solver, SupplierSpec, check};
use lotsize_planner::{AllowShortage, Method, Worth};
use lotsize_report::{CheckReport, Report};
use serde_json::json;

use crate::{assert_reads, given, hardware, page, parsed, sheet, text};

#[test]
fn an_open_gap_is_told_in_money_and_in_plain_words() {
    let (instance, plan) = hardware();
    // The floor of 700 says more than a bound below it.
    for (bound, saving, share) in [(808.0, 27.0, "20.00%"), (100.0, 135.0, "100.00%")] {
        let solution = given(&instance, Outcome::feasible(plan.clone()).with_bound(bound));
        let report = Report::new(&instance, &solution);
        let json = parsed(report.json());
        assert_eq!([&json["possible_saving"], &json["avoidable_gap"]], [saving, saving / 135.0]);
        for shown in [text(&report), page(&report), sheet(&report, "Order now")] {
            assert_reads(&shown, &[&format!("At most {saving}.00 could still be saved: {share}"), "Order now"]);
            let first = shown.split("Cost by kind").next().unwrap();
            assert!(["bound", "solver", "gap", "nodes"].iter().all(|word| !first.contains(word)), "{first}");
        }
    }
}

#[test]
fn every_shortage_is_listed_with_a_plan_or_without() {
    let instance = Instance::builder(3)
        .item(ItemSpec::new("nut", [5.0, 6.0, 7.0]))
        .item(ItemSpec::new("bolt", [0.0, 2.0, 2.0]))
        .supplier(SupplierSpec::new("Slow", 10.0).lead_time(2).price(0, 1.0).price(1, 1.0))
        .build()
        .unwrap();
    let refused = Method::Lagrange.solve(&instance, &Settings::default()).unwrap();
    let allowed = AllowShortage(Method::Lagrange).solve(&instance, &Settings::default()).unwrap();
    for (solution, status, advice) in
        [(refused, "infeasible", "--allow-shortage"), (allowed, "short", "total cost 32.00")]
    {
        let report = Report::new(&instance, &solution);
        let json = parsed(report.json());
        let last = json!({"period": 2, "item": "bolt", "quantity": 2.0, "waiting": 2.0, "below_safety_stock": 0.0,
            "value": 2.0, "rank": 2, "open_order": null});
        assert_eq!([&json["status"], &json["shortages"][2]], [&json!(status), &last]);
        for shown in [text(&report), page(&report), sheet(&report, "Summary") + &sheet(&report, "Shortages")] {
            assert_reads(&shown, &[advice, "1 nut 5 5", "2 nut 6 11", "2 bolt 2 2"]);
        }
        if solution.plan().is_some() {
            assert_reads(&String::from_utf8(report.csv().unwrap()).unwrap(), &["2 products cannot arrive in time"]);
        }
    }
}

#[test]
fn a_verdict_names_the_term_that_is_broken() {
    let acme = SupplierSpec::new("Acme", 1.0).price(0, 1.0).min_quantity(0, 20.0).multiple(0, 4.0);
    let instance = Instance::builder(2)
        .item(ItemSpec::unnamed(8.0).safety_stock(5.0))
        .supplier(acme.min_order_value(15.0).total_capacity(40.0))
        .build()
        .unwrap();
    let best = given(&instance, Outcome::optimal(Plan::new(vec![Order::new(0, 0, 24.0)])));
    let assessment = check(&instance, &Plan::new(vec![Order::new(0, 0, 10.0), Order::new(1, 0, 44.0)]));
    let verdict = CheckReport::new(&instance, &assessment, &best);
    let json = parsed(verdict.json());
    let kinds: Vec<_> = json["violations"].as_array().unwrap().iter().map(|fault| fault["kind"].clone()).collect();
    assert_eq!(kinds, ["min-quantity", "multiple", "min-order-value", "safety-stock", "total-capacity"]);
    let terms = ["minimum quantity", "multiple", "minimum order value", "safety stock", "total capacity"];
    assert_reads(&verdict.to_string(), &terms);
}

#[test]
fn a_plan_below_a_proved_optimum_is_an_internal_fault() {
    let (instance, settings) = (Instance::paper_example(), Settings::default());
    let right = Method::Dp.solve(&instance, &settings).unwrap();
    let wrong = given(&instance, Outcome::optimal(Plan::new(vec![Order::new(0, 0, 125.0)])));

    let verdict = CheckReport::new(&instance, right.assessment().unwrap(), &wrong);
    let (shown, json) = (verdict.text(false), parsed(verdict.json()));
    assert!(verdict.internal_fault().is_some() && shown.contains("internal fault") && !shown.contains("optimum"));
    assert!(json["internal_fault"].is_string() && json["optimum"].is_null() && json["bound"].is_null());
    assert!(CheckReport::new(&instance, wrong.assessment().unwrap(), &right).internal_fault().is_none());

    let worth = Worth::assess(&instance, &right, &settings).unwrap();
    let report = Report::new(&instance, &wrong).with_worth(&worth);
    let csv = String::from_utf8(report.csv().unwrap()).unwrap();
    for shown in [text(&report), page(&report), sheet(&report, "Order now"), sheet(&report, "Summary"), csv] {
        assert!(shown.contains("internal fault") && !shown.contains("Optimal"), "{shown}");
    }
    let json = parsed(report.json());
    assert!(json["status"] == "feasible" && json["internal_fault"].is_string() && json.get("bound").is_none());
}

#[test]
fn only_a_bound_that_the_report_has_verified_is_shown() {
    let instance = Instance::paper_example();
    let (right, empty) = (lotsize_dp::certify(&instance).unwrap(), Certificate::new(vec![0.0; instance.periods()]));
    let best = Method::Dp.solve(&instance, &Settings::default()).unwrap().plan().unwrap().clone();
    let best = given(&instance, Outcome::feasible(best));
    let json = parsed(Report::new(&instance, &best).with_certificate(&right, 9_999.0).json());
    assert_eq!([&json["status"], &json["certificate"]["bound"]], [&json!("optimal"), &json!(455.0)]);

    let dear = given(&instance, Outcome::feasible(Plan::new(vec![Order::new(0, 0, 125.0)])));
    for (solution, certificate) in [(&best, &empty), (&dear, &right), (&given(&instance, Outcome::unknown()), &right)] {
        let report = Report::new(&instance, solution).with_certificate(certificate, 475.0);
        let (shown, json) = (text(&report), parsed(report.json()));
        assert!(shown.contains("not accepted") && !shown.contains("Optimal") && !shown.contains("verified"), "{shown}");
        assert!(json["status"] != "optimal" && json.get("certificate").is_none() && json.get("bound").is_none());
    }
}
