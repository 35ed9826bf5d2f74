//! Every format, mostly on plans that are given rather than solved.

mod catalogue;
mod decisions;
mod extras;
mod formats;
mod round_trip;
mod sending;
mod terms;
mod uncertain;
mod verdicts;

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use lotsize_core::{Instance, ItemSpec, Order, Outcome, Plan, Solution, SupplierSpec};
use lotsize_report::Report;
use serde_json::Value;

fn given(instance: &Instance, outcome: Outcome) -> Solution {
    Solution::check(instance, "given", outcome).unwrap()
}

fn parsed(json: std::io::Result<Vec<u8>>) -> Value {
    serde_json::from_slice(&json.unwrap()).unwrap()
}

fn workbook(report: &Report) -> Xlsx<Cursor<Vec<u8>>> {
    Xlsx::new(Cursor::new(report.xlsx().unwrap())).unwrap()
}

/// The text with each run of spaces made one, so that a row can be looked for whatever the column widths.
fn squeezed(text: &str) -> String {
    text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// A sheet as text, a row to a line.
fn sheet(report: &Report, name: &str) -> String {
    let cells = workbook(report).worksheet_range(name).unwrap();
    let row = |cells: &[Data]| squeezed(&cells.iter().map(Data::to_string).collect::<Vec<_>>().join(" "));
    cells.rows().map(|cells| row(cells) + "\n").collect()
}

/// The page without its markup.
fn page(report: &Report) -> String {
    let html = report.html().unwrap();
    let body = html.split_once("<body>").unwrap().1;
    squeezed(&body.split('<').map(|part| part.rsplit('>').next().unwrap()).collect::<Vec<_>>().join(" "))
}

fn text(report: &Report) -> String {
    squeezed(&report.text(false))
}

/// Asserts that the parts are there, in this order.
#[track_caller]
fn assert_reads(whole: &str, parts: &[&str]) {
    let mut rest = whole;
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("{part:?} is missing or out of place in:\n{whole}")).1;
    }
}

/// Three products over four weeks, with most terms, and a plan that costs 835.
fn hardware() -> (Instance, Plan) {
    let acme = SupplierSpec::new("Acme", 45.0).free_from(500.0).price(0, 0.5).multiple(0, 24.0).item_lead_time(0, 1);
    let instance = Instance::builder(4)
        .period_labels(["2027-01-04", "2027-01-11", "2027-01-18", "2027-01-25"].map(String::from).into())
        .item(ItemSpec::new("nut", 50.0).initial_inventory(70.0).safety_stock(20.0).receipts([0.0, 10.0, 0.0, 0.0]))
        .item(ItemSpec::new("bolt", 115.0))
        .item(ItemSpec::new("glue", [3.0, 2.0, 0.0, 0.0]).holding_cost(1.0).backlog_cost(4.0))
        .supplier(acme.price(1, 1.5).price_break(1, 500.0, 1.25))
        .supplier(SupplierSpec::new("Klebe", 25.0).price(2, 11.0).min_quantity(2, 8.0).line_cost(2, 4.0))
        .build()
        .unwrap();
    let orders = [(0, 0, 0, 144.0), (0, 0, 1, 500.0), (1, 1, 2, 8.0)];
    let order = |(period, supplier, item, quantity)| Order::new(period, supplier, quantity).of_item(item);
    (instance, Plan::new(orders.map(order).into()))
}
