//! Policies, forecasts and replays.

use lotsize_core::{Instance, ItemSpec, Settings, SupplierSpec};
use lotsize_report::Report;
use lotsize_stochastic::StochasticDp;

use crate::{assert_reads, page, parsed, sheet, text};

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
