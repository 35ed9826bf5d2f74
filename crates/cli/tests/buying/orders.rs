//! The flags for sending orders, to a supplier or to a planning system.

use crate::{Desk, assert_has};

const SOLVE: &str = "solve --demand demand.csv --quotes quotes.csv --holding-cost 0.01 --order-cost 10";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("demand.csv", "Item,Unit,Date,Demand\nNUT,Nos,2027-01-04,30\nNUT,Nos,2027-01-11,20\n");
    desk.write("quotes.csv", "Supplier,Item,Price,Currency\nAcme,NUT,2,EUR\n");
    desk
}

#[test]
fn what_a_system_still_needs_is_named_until_it_is_given() {
    let desk = desk();
    let ran = desk.run(&format!("{SOLVE} --orders-for erpnext new/orders"), 0);
    assert_has(&ran.stderr, &["the company: give --company", "the warehouse: give --warehouse"]);
    assert_has(&ran.stdout, &["Optimal plan"]);

    let ran = desk.run(&format!("{SOLVE} --orders-for erpnext new/orders --company Oak --warehouse Stores"), 0);
    assert!(!ran.stderr.contains("still need"), "{}", ran.stderr);
    let row = "\nPUR-ORD-.YYYY.-,Acme,Oak,2027-01-04,EUR,1,NUT,NUT,2027-01-04,50,Nos,Nos,1,2,Stores\n";
    assert_has(&desk.read("new/orders/erpnext-orders.csv"), &[row]);
}

#[test]
fn the_buyer_and_the_number_reach_the_outputs() {
    let desk = desk();
    let flags = "--company Oak --address Mill --address Leeds --first-order-number B-0099 --report plan.html";
    assert_has(&desk.run(&format!("{SOLVE} {flags} --format csv"), 0).stdout, &["order_number\n", ",B-0099\n"]);
    assert_has(&desk.read("plan.html"), &["Purchase order B-0099", "From Oak<br>Mill<br>Leeds"]);
}

#[test]
fn nothing_is_written_for_a_wrong_flag_or_without_a_plan() {
    let desk = desk();
    assert_has(&desk.run(&format!("{SOLVE} --orders-for sap orders"), 2).stderr, &["\"sap\"", "odoo, erpnext"]);
    assert_has(&desk.run(&format!("{SOLVE} --first-order-number PO"), 2).stderr, &["PO-0042"]);
    assert_has(&desk.run(&format!("{SOLVE} --orders-for odoo quotes.csv"), 2).stderr, &["quotes.csv"]);
    desk.run("solve late.json --orders-for odoo orders", 1);
    assert!(!desk.path("orders/odoo-orders.csv").exists());
}
