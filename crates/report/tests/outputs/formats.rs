use calamine::{Data, Reader};
use lotsize_core::{Instance, ItemSpec, Order, Outcome, Plan, Settings, Solver, SupplierSpec, check};
use lotsize_dp::Dp;
use lotsize_planner::Worth;
use lotsize_report::{CheckReport, Report};
use serde_json::json;

use crate::{given, parsed, squeezed, workbook};

const AWKWARD: [&str; 3] = ["<b>&", "=1+1", "bell\u{7}\u{1b}[2J\nline"];

/// Two products from one slow supplier, with labels, opening stock, a capacity and a warehouse.
fn workshop() -> (Instance, Plan) {
    let acme = SupplierSpec::new("Acme", 50.0).lead_time(1).price(0, 2.0).price(1, 3.0).capacity(0, 30.0);
    let instance = Instance::builder(3)
        .period_labels(["Jan", "Feb", "Mar"].map(String::from).into())
        .item(ItemSpec::new("nut", [5.0, 10.0, 20.0]).initial_inventory(5.0).holding_cost(1.0).space(2.0))
        .item(ItemSpec::new("bolt", [0.0, 4.0, 0.0]))
        .supplier(acme)
        .storage(40.0)
        .build()
        .unwrap();
    (instance, Plan::new(vec![Order::new(0, 0, 30.0), Order::new(0, 0, 4.0).of_item(1)]))
}

#[test]
fn csv_charges_a_shared_order_cost_once() {
    let (instance, plan) = workshop();
    let caution = instance.closed_end_caution(&plan).unwrap().replace('"', "\"\"");
    let csv = Report::new(&instance, &given(&instance, Outcome::optimal(plan))).csv().unwrap();
    let expected = format!(
        "period,supplier,item,quantity,period_label,arrival_period,arrival_label,covers_from,covers_to,\
         covers_from_label,covers_to_label,unit_price,purchase_cost,order_cost,capacity,warnings,order_number\n\
         1,Acme,nut,30,Jan,2,Feb,2,3,Feb,Mar,2,60,50,30,\"{caution}\",1\n\
         1,Acme,bolt,4,Jan,2,Feb,2,2,Feb,Feb,3,12,0,,,1\n"
    );
    assert_eq!(String::from_utf8(csv).unwrap(), expected);
}

#[test]
fn products_and_limits_reach_every_format() {
    let (instance, plan) = workshop();
    let solution = given(&instance, Outcome::optimal(plan));
    let report = Report::new(&instance, &solution);

    let json = parsed(report.json());
    assert_eq!(
        json["costs"],
        json!({"ordering": 50.0, "purchase": 72.0, "holding": 20.0, "backlog": 0.0, "lost_sales": 0.0, "safety_stock": 0.0})
    );
    assert_eq!([&json["orders"][1]["item"], &json["orders"][0]["covers_to_label"]], ["bolt", "Mar"]);
    assert_eq!(json["items"][0]["closing_stock"], json!([0.0, 20.0, 0.0]));
    assert_eq!(json["storage"], json!({"used": [0.0, 40.0, 0.0], "limit": [40.0, 40.0, 40.0]}));

    let text = squeezed(&report.text(false));
    for row in
        ["nut 30 Feb 2.00 60.00 Feb to Mar", "nut 30 60.00 20.00", "Feb 40 40 100.00% 1", "the most that the supplier"]
    {
        assert!(text.contains(row), "{row} is not in\n{text}");
    }
    // The orders, all products together, the warehouse, and each product.
    assert_eq!(report.html().unwrap().matches("<svg").count(), 5);

    let mut workbook = workbook(&report);
    assert_eq!(workbook.sheet_names(), ["Plan", "Order now", "Orders", "Products", "Summary", "Stock", "Warehouse"]);
    let stock = workbook.worksheet_range("Stock").unwrap();
    assert_eq!(stock[2].iter().map(Data::to_string).collect::<Vec<_>>(), ["nut", "2", "Feb", "10", "30", "20"]);
}

#[test]
fn an_open_gap_is_never_called_optimal() {
    let (instance, plan) = workshop();
    let solution = given(&instance, Outcome::feasible(plan).with_bound(71.0));
    let report = Report::new(&instance, &solution);
    let json = parsed(report.json());
    assert_eq!([&json["status"], &json["bound"], &json["gap"]], [&json!("feasible"), &json!(71.0), &json!(0.5)]);
    for shown in [report.text(false), report.html().unwrap()] {
        assert!(
            shown.contains("not proved cheapest") && shown.contains("a gap of 50.00%") && !shown.contains("Optimal")
        );
    }
}

#[test]
fn a_plan_that_can_be_beaten_shows_negative_savings() {
    let instance = Instance::paper_example();
    let solution = given(&instance, Outcome::feasible(Plan::new(vec![Order::new(0, 1, 125.0)])));
    let worth = Worth::assess(&instance, &solution, &Settings::default()).unwrap();
    let report = Report::new(&instance, &solution).with_worth(&worth);
    let text = squeezed(&report.text(false));
    assert!(
        text.contains("Best single supplier: Acme 472.50 -85.00") && text.contains("cheaper than this plan"),
        "{text}"
    );
    assert_eq!(parsed(report.json())["comparison"]["without_supplier"][0]["status"], "unproved");
}

#[test]
fn awkward_names_stay_text() {
    let mut builder = Instance::builder(3).period_labels(AWKWARD.map(String::from).into());
    for (index, name) in AWKWARD.into_iter().enumerate() {
        builder = builder.item(ItemSpec::new(name, 1.0)).supplier(SupplierSpec::new(name, 1.0).price(index, 1.0));
    }
    let instance = builder.supplier(SupplierSpec::new("<b>\u{1b}unused", 1.0)).build().unwrap();
    let plan = Plan::new((0..3).map(|index| Order::new(0, index, 3.0).of_item(index)).collect());
    let solution = given(&instance, Outcome::optimal(plan));
    let worth = Worth::assess(&instance, &solution, &Settings::default()).unwrap();
    let report = Report::new(&instance, &solution).with_worth(&worth);

    let (text, html) = (report.text(false), report.html().unwrap());
    let failed = check(&instance, &Plan::default());
    for shown in [&text, &html, &CheckReport::new(&instance, &failed, &solution).text(false)] {
        assert!(!shown.contains(|letter: char| letter.is_control() && letter != '\n'));
        assert!(shown.contains(r"bell\u{7}\u{1b}[2J\nline"));
    }
    assert!(html.contains("&lt;b&gt;&amp;") && !html.contains("<b>") && !html.contains("<script"));
    assert_eq!(parsed(report.json())["orders"][2]["supplier"], AWKWARD[2]);
    assert!(String::from_utf8(report.csv().unwrap()).unwrap().contains("1,'=1+1,'=1+1,3,"));

    let mut workbook = workbook(&report);
    assert_eq!(workbook.worksheet_range("Plan").unwrap()[2][1], Data::String("=1+1".into()));
    assert_eq!(workbook.worksheet_range("Orders").unwrap()[2][2], Data::String("=1+1".into()));
    for sheet in workbook.sheet_names() {
        assert!(workbook.worksheet_formula(&sheet).unwrap().is_empty());
    }
}

#[test]
fn a_workbook_holds_nothing_of_the_clock() {
    let (instance, plan) = workshop();
    let bytes = Report::new(&instance, &given(&instance, Outcome::optimal(plan))).xlsx().unwrap();
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    let properties = std::io::read_to_string(archive.by_name("docProps/core.xml").unwrap()).unwrap();
    assert_eq!(properties.matches("2000-01-01T00:00:00Z").count(), 2, "{properties}");
}

#[test]
fn colour_is_only_added_on_request() {
    let instance = Instance::paper_example();
    let solution = Dp.solve(&instance, &Settings::default()).unwrap();
    let report = Report::new(&instance, &solution);
    assert!(report.text(true).contains('\u{1b}') && !report.text(false).contains('\u{1b}'));
}

#[test]
fn a_long_plan_is_cut_for_people_and_whole_for_programs() {
    const PERIODS: usize = 8_000;
    let instance = Instance::builder(PERIODS)
        .item(ItemSpec::unnamed(1.0).holding_cost(1.0))
        .supplier(SupplierSpec::new("Acme", 0.0).price(0, 1.0))
        .build()
        .unwrap();
    let solution = Dp.solve(&instance, &Settings::default()).unwrap();
    let report = Report::new(&instance, &solution).with_detail(true);
    assert!(report.text(false).contains("Not shown: 6,999 more orders"));
    let html = report.html().unwrap();
    assert!(html.contains("Not shown: 4,999 more orders") && html.contains("average of 67 periods"));
    assert_eq!(report.csv().unwrap().iter().filter(|&&byte| byte == b'\n').count(), PERIODS + 1);
}

#[test]
fn extreme_demands_can_be_shown() {
    for demand in [0.0, 1e-300, 1e-5, 1e15] {
        let instance = Instance::builder(1)
            .item(ItemSpec::unnamed(demand))
            .supplier(SupplierSpec::new("Acme", 0.0).price(0, demand))
            .build()
            .unwrap();
        let solution = Dp.solve(&instance, &Settings::default()).unwrap();
        let worth = Worth::assess(&instance, &solution, &Settings::default()).unwrap();
        let report = Report::new(&instance, &solution).with_worth(&worth);
        for shown in [report.text(false), report.html().unwrap()] {
            assert!(!shown.contains("NaN") && !shown.contains("inf%"), "{shown}");
            assert_eq!(shown.contains("Nothing needs to be ordered"), demand == 0.0);
        }
        assert_eq!(workbook(&report).sheet_names().len(), 6);
    }
}

#[test]
fn a_check_without_a_proved_optimum_measures_from_the_bound() {
    let (instance, plan) = workshop();
    let assessment = check(&instance, &plan);
    let best = given(&instance, Outcome::feasible(plan).with_bound(100.0));
    let report = CheckReport::new(&instance, &assessment, &best);
    let text = report.text(false);
    assert!(
        text.contains("not proved") && text.contains("42.00 (42.00%) above the least that any plan can cost"),
        "{text}"
    );
    let json = parsed(report.json());
    assert!(json["optimum"].is_null() && json["above_optimum"].is_null());
    assert_eq!(json["above_bound"], 42.0);
}
