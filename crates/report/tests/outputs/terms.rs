//! Terms, descriptions, dates and warnings reach every output.

use calamine::{Data, Reader};
use lotsize_core::{Instance, ItemSpec, Order, Outcome, Plan, Settings, Solver, SupplierSpec};
use lotsize_io::{Input, ReadOptions, read_tidy};
use lotsize_planner::Method;
use lotsize_report::{Erp, Report};
use serde_json::json;

use crate::{assert_reads, given, hardware, page, parsed, sheet, text, workbook};

#[test]
fn json_gives_what_is_really_paid() {
    let (instance, plan) = hardware();
    let json = parsed(Report::new(&instance, &given(&instance, Outcome::optimal(plan))).json());
    assert_eq!(
        json["costs"],
        json!({"ordering": 29.0, "purchase": 785.0, "holding": 9.0, "backlog": 12.0, "lost_sales": 0.0, "safety_stock": 0.0})
    );
    let field = |key: &str| json["orders"].as_array().unwrap().iter().map(|line| line[key].clone()).collect::<Vec<_>>();
    assert_eq!(field("unit_price"), [0.5, 1.25, 11.0]);
    assert_eq!(field("order_cost"), [0.0, 0.0, 25.0]);
    assert_eq!(field("order_cost_waived"), [json!(45.0), json!(null), json!(null)]);
    assert_eq!(field("line_cost"), [json!(null), json!(null), json!(4.0)]);
    assert_eq!(field("due_date"), ["2027-01-11", "2027-01-04", "2027-01-11"]);
    assert_eq!(field("covers_from"), [2, 1, 1]);
    assert_eq!(field("extra_quantity"), [4.0, 40.0, 3.0]);
    assert_eq!(field("extra_term"), ["multiple", "price_breaks", "min_quantity"]);
    assert_eq!([&json["purchase_orders"][0]["total"], &json["purchase_orders"][1]["total"]], [697.0, 117.0]);
    assert_eq!(json["items"][2]["waiting"], json!([3.0, 0.0, 0.0, 0.0]));
    assert_eq!([&json["items"][2]["backlog"], &json["floor"], &json["avoidable_gap"]], [12.0, 700.0, 0.0]);
}

#[test]
fn csv_adds_the_columns_of_the_terms_in_use() {
    let (instance, plan) = hardware();
    let csv = Report::new(&instance, &given(&instance, Outcome::optimal(plan))).csv().unwrap();
    let ends = [
        "unit_price,purchase_cost,order_cost,packs,pack_size,line_cost,order_cost_waived,extra_quantity,extra_reason",
        ",order_number\n",
        ",0.5,72,0,6,24,0,45,4,\"4 more than needed, to make whole packs of 24\",",
        "add --end open.\",PO-270104001\n",
        ",1.25,625,0,,,0,0,40,\"40 more than needed, to reach the price from 500\",,PO-270104001\n",
        ",11,88,25,,,4,0,3,\"3 more than needed, to reach the minimum of 8\",,PO-270111002\n",
    ];
    assert_reads(&String::from_utf8(csv).unwrap(), &ends);
}

#[test]
fn people_get_purchase_orders_first_and_then_each_record() {
    let (instance, plan) = hardware();
    let solution = given(&instance, Outcome::optimal(plan));
    let report = Report::new(&instance, &solution).with_detail(true);
    let parts = [
        "Order now: 1 purchase order, 697.00",
        "nut 144 6 × 24 2027-01-11 0.50 72.00",
        "bolt 500 2027-01-04 1.25 625.00",
        "40 more than needed, to reach the price from 500",
        "Order cost 0.00",
        "free freight saves the order cost of 45.00",
        "Total 697.00",
        "Later orders: 1 purchase order, 117.00",
        "Line costs 4.00",
        "Total 117.00",
        "Need 50 50 50 50",
        "Receipts 10",
        "Orders arriving 144",
        "Closing stock 70 20 124 74 24",
        "Safety stock 20 20 20",
        "Demand waiting 3",
        "Backlog 12.00",
        "solver given",
    ];
    assert_reads(&text(&report), &parts);
    assert_reads(&page(&report), &parts);
    assert_reads(
        &sheet(&report, "Order now"),
        &["Purchase order PO-270104001", "To Acme", "nut 144 6 × 24", "the price from 500", "Total 697"],
    );
    assert_reads(&sheet(&report, "Products"), &["nut Receipts 10", "nut Closing stock 70 20 124 74 24"]);
    let orders = workbook(&report).worksheet_range("Orders").unwrap();
    assert!(matches!(orders[1][1], Data::DateTime(date) if date.as_f64() == 46391.0), "{:?}", &orders[1]);
}

#[test]
fn what_the_files_say_reaches_every_output_and_stays_text() {
    let demand = "period,item,demand,holding_cost,odd\n2027-01,nut,30,1,7\n2027-02,nut,35,1,8\n";
    let quotes = "supplier,item,description,order_cost,price,currency\nAcme,nut,=<b>Hex nut,50,2,EUR\n";
    let [demand, quotes] = [demand, quotes].map(|table| Input::from_bytes("file.csv", table));
    let (instance, context) = read_tidy(&demand, &quotes, &ReadOptions::default()).unwrap().into_parts();
    let solution = Method::Dp.solve(&instance, &Settings::default()).unwrap();
    let report = Report::new(&instance, &solution).with_context(&context);
    let [caution] = context.cautions() else { panic!("{context:?}") };

    let parts = ["215.00 EUR", "Check first", "odd", "Hex nut 65", "Total EUR"];
    for shown in [text(&report), page(&report), sheet(&report, "Order now")] {
        assert_reads(&shown, &parts);
    }
    assert!(report.html().unwrap().contains("=&lt;b&gt;Hex nut"));
    assert_reads(&sheet(&report, "Summary"), &[caution]);
    assert_reads(&String::from_utf8(report.csv().unwrap()).unwrap(), &["warnings", "'=<b>Hex nut", "EUR", "odd"]);
    let json = parsed(report.json());
    assert_eq!(
        [&json["warnings"][0], &json["currency"], &json["items"][0]["description"]],
        [caution, "EUR", "=<b>Hex nut"]
    );
}

#[test]
fn each_packaging_is_a_line_of_its_own_with_its_own_terms() {
    let tape = SupplierSpec::new("Acme", 10.0).packaging(0, "Cut tape").price(0, 0.1);
    let acme = tape.packaging(0, "Reel").price(0, 0.02).multiple(0, 5_000.0);
    let instance = Instance::builder(2).item(ItemSpec::new("R1", [5_300.0, 5_100.0])).supplier(acme).build().unwrap();
    let order = |period, tape| [Order::new(period, 0, tape), Order::new(period, 0, 5_000.0).in_packaging(1)];
    let solution = given(&instance, Outcome::feasible(Plan::new([order(0, 300.0), order(1, 100.0)].concat())));
    let report = Report::new(&instance, &solution);

    let parts = ["R1 Cut tape 300", "0.10 30.00", "R1 Reel 5,000 1 × 5,000", "0.02 100.00", "Total 140.00"];
    for shown in [text(&report), page(&report)] {
        assert_reads(
            &shown,
            &[&parts[..], &["Later orders: 1 purchase order", "Cut tape 100", "Total 120.00"]].concat(),
        );
    }
    for name in ["Plan", "Order now", "Orders"] {
        assert_reads(&sheet(&report, name), &["ackaging", "Cut tape", "Reel"]);
    }
    assert_reads(&String::from_utf8(report.csv().unwrap()).unwrap(), &[",packaging\n", ",Cut tape\n", ",Reel\n"]);
    assert_eq!(parsed(report.json())["orders"][1]["packaging"], "Reel");
    assert_reads(&report.orders_for(Erp::Odoo).unwrap().missing().concat(), &["the packaging of R1"]);
}
