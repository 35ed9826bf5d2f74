//! What each output keeps of a plan that is too large for people to read.

use calamine::Reader;
use lotsize_core::{Instance, ItemSpec, Order, Outcome, Plan, SupplierSpec};
use lotsize_report::Report;

use crate::{assert_reads, given, page, sheet, text, workbook};

const PRODUCTS: usize = 2_600;
const PERIODS: usize = 104;
const PERIODS_WITH_ORDERS: usize = 10;

/// Each product is needed once, and is dearer than the one before.
fn catalogue() -> (Instance, Plan) {
    let needed = |item: usize| 1 + item % PERIODS_WITH_ORDERS;
    let (mut builder, mut acme) = (Instance::builder(PERIODS), SupplierSpec::new("Acme", 0.0).lead_time(1));
    for item in 0..PRODUCTS {
        let demand: Vec<f64> = (0..PERIODS).map(|period| f64::from(period == needed(item) + 1)).collect();
        builder = builder.item(ItemSpec::new(format!("P{item}"), demand).safety_stock(f64::from(item == 0) / 2.0));
        acme = acme.price(item, 1.0 + item as f64);
    }
    let orders = (0..PRODUCTS).map(|item| Order::new(needed(item), 0, 1.0).of_item(item));
    let plan = Plan::new(orders.chain([Order::new(0, 0, 0.5)]).collect());
    (builder.supplier(acme).build().unwrap(), plan)
}

#[test]
fn records_lose_periods_before_products_and_say_what_is_left_out() {
    let (instance, plan) = catalogue();
    let solution = given(&instance, Outcome::optimal(plan));
    let report = Report::new(&instance, &solution);

    let records = sheet(&report, "Products");
    assert!(records.starts_with("Of 104 periods, these are the first 100.\n"));
    assert_eq!(records.matches("Closing stock").count(), PRODUCTS);
    let parts = ["Order in period 9", "Later still 2 purchase orders", "the 2,000 that cost most", "the first 55"];
    assert_reads(&page(&report), &parts);

    let report = report.with_detail(true);
    let shown = text(&report);
    assert_reads(&shown, &["Of 2,600 products, these are the 20 that cost most", "the first 15", "P2599"]);
    let end = format!(
        "{}\nOrder now: 1 purchase order, 0.50\nCheck first: 1 warning at the top could change the plan.\n",
        report.headline()
    );
    assert!(shown.ends_with(&end), "{}", &shown[shown.len() - 200..]);
}

/// Long lists take another way into the workbook than short ones, and must hold the same.
#[test]
fn a_long_list_has_the_cells_and_formats_of_a_short_one() {
    const NAMES: [&str; 6] =
        ["<b>&amp;\"'", " spaced ", "_x0041_x", "bell\u{7}\r\n\t\u{FFFF}", "=1+1", "007 Müller 部品"];
    let workbook_of = |items: usize| {
        let mut builder = Instance::builder(2).period_labels(vec!["2027-01-04".into(), "2027-01-11".into()]);
        let mut acme = SupplierSpec::new("</row>", 5.0);
        for item in 0..items {
            let name = NAMES.get(item).map_or_else(|| format!("P{item}"), |&name| name.into());
            builder = builder.item(ItemSpec::new(name, [1e10, item as f64 / 3.0]).holding_cost(1.0));
            acme = acme.price(item, 1e-7 + item as f64);
        }
        let instance = builder.supplier(acme).build().unwrap();
        let orders = (0..items).map(|item| Order::new(0, 0, 1e10 + item as f64 / 3.0).of_item(item));
        workbook(&Report::new(&instance, &given(&instance, Outcome::feasible(Plan::new(orders.collect())))))
    };
    const ITEMS: usize = 12_000;
    let (mut short, mut long) = (workbook_of(NAMES.len()), workbook_of(ITEMS));
    for (name, rows_per_item) in [("Plan", 1), ("Orders", 1), ("Products", 4), ("Stock", 2)] {
        let (expected, found) = (short.worksheet_range(name).unwrap(), long.worksheet_range(name).unwrap());
        assert_eq!(found.height(), 1 + rows_per_item * ITEMS, "{name}");
        // The cause of the order, in the last column, depends on all of its lines.
        let width = expected.width() - usize::from(name == "Orders");
        assert_eq!(found.width(), expected.width(), "{name}");
        for (expected, found) in expected.rows().zip(found.rows()) {
            assert_eq!(found[..width], expected[..width], "{name}");
        }
        let declared = long.worksheet_cells_reader(name).unwrap().dimensions().end;
        assert_eq!(Some(declared), found.end(), "{name}");
    }
}
