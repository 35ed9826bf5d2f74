//! Purchase orders for a supplier, and for a planning system to import.

use lotsize_core::{Instance, Order, Outcome, Plan, Solution};
use lotsize_io::{Context, Input, ReadOptions, read_tidy};
use lotsize_report::{Buyer, Erp, OrderImport, OrderNumber, Report};

use crate::{assert_reads, given, hardware, page, parsed, sheet, text};

const DEMAND: &str =
    "Item,Unit,2027-01-04,2027-01-11,2027-01-18\nNUT,pcs,0,100,100\nBOLT,pcs,0,0,48\nGLUE,kg,2.5,0,1\n";
/// Acme quotes in dollars, and its bolts by the dozen.
const QUOTES: &str = "Supplier,Item,Supplier item code,Price,Currency,Unit,Lead time (days)
Acme,NUT,A-1,2,USD,pcs,7
Acme,BOLT,A-2,36,USD,Dozens,14
Birk,GLUE,,4,GBP,kg,0
";
/// The period, supplier, item and quantity of each line. The last is not placed now.
const LINES: [(usize, usize, usize, f64); 4] = [(0, 0, 0, 200.0), (0, 0, 1, 48.0), (0, 1, 2, 2.5), (2, 1, 2, 1.0)];

struct Planned {
    instance: Instance,
    context: Context,
    solution: Solution,
}

impl Planned {
    fn new(demand: &str, quotes: &str, tables: &[(&str, &[u8])], lines: &[(usize, usize, usize, f64)]) -> Self {
        let (instance, context) = read(demand, quotes, tables);
        let orders =
            lines.iter().map(|&(period, supplier, item, units)| Order::new(period, supplier, units).of_item(item));
        let solution = given(&instance, Outcome::feasible(Plan::new(orders.collect())));
        Self { instance, context, solution }
    }

    fn report(&self) -> Report<'_> {
        Report::new(&self.instance, &self.solution).with_context(&self.context)
    }
}

fn read(demand: &str, quotes: &str, tables: &[(&str, &[u8])]) -> (Instance, Context) {
    let settings = [("holding-cost", "0.01"), ("order-cost", "7.9"), ("currency", "GBP"), ("rate", "USD=0.79")];
    let options =
        settings.iter().fold(ReadOptions::default(), |options, (name, value)| options.set(name, value).unwrap());
    let options =
        tables.iter().fold(options, |options, &(name, bytes)| options.with_table(Input::from_bytes(name, bytes)));
    let (demand, quotes) = (Input::from_bytes("demand.csv", demand), Input::from_bytes("quotes.csv", quotes));
    read_tidy(&demand, &quotes, &options).unwrap().into_parts()
}

fn buyer() -> Buyer {
    Buyer::default().with_name("Oak & Ash").with_address("12 Mill Lane\nLeeds").with_warehouse("Stores")
}

fn file(import: &OrderImport, index: usize) -> &str {
    str::from_utf8(&import.files()[index].1).unwrap()
}

fn receipts(instance: &Instance) -> Vec<Vec<f64>> {
    instance.items().iter().map(|item| (0..instance.periods()).map(|period| item.receipts(period)).collect()).collect()
}

/// What people are shown of the orders to place now.
fn shown(report: &Report) -> [String; 3] {
    [text(report), page(report), sheet(report, "Order now")]
}

#[test]
fn a_supplier_is_sent_its_own_code_unit_and_currency() {
    let (planned, buyer) = (Planned::new(DEMAND, QUOTES, &[], &LINES), buyer());
    let report = planned.report().with_buyer(&buyer);
    let parts = ["NUT A-1 200 pcs 2027-01-11 2.00 400.00", "BOLT A-2 4 Dozens 2027-01-18 36.00 144.00", "48 pcs"];
    let sums = ["Goods 544.00", "Order cost 10.00", "Total USD 554.00", "437.66 GBP in the plan", "Total GBP 17.90"];
    for shown in [text(&report), page(&report)] {
        assert_reads(&shown, &[&parts[..], &sums].concat());
    }
    assert_reads(&page(&report), &["Acme", "PO-270104001", "554.00 USD", "From Oak &amp; Ash 12 Mill Lane Leeds"]);
    let head = "Purchase order PO-270104001\nTo Acme\nFrom Oak & Ash\n12 Mill Lane\nLeeds\nDeliver to Stores\n";
    assert_reads(&sheet(&report, "Order now"), &[head, "NUT A-1 200 pcs 46398 2 400", "Total USD 554"]);
    assert!(!page(&report).contains("Before you send") && page(&planned.report()).contains("--company"));
    // Programs get the plan's own figures.
    assert_eq!(parsed(report.json())["orders"][0]["unit_price"], 1.58);
}

#[test]
fn an_odd_part_of_the_suppliers_unit_is_ordered_in_single_units() {
    let lines = [LINES[0], (0, 0, 1, 50.0), LINES[2], LINES[3]];
    assert_reads(
        &text(&Planned::new(DEMAND, QUOTES, &[], &lines).report()),
        &["BOLT A-2 50 pcs 2027-01-18 3.00 150.00"],
    );
}

#[test]
fn freight_is_no_part_of_a_price_and_currencies_are_never_added_up() {
    let quotes =
        "Supplier,Item,Price,Currency,Freight per unit\nAcme,NUT,2,USD,0.5\nAcme,BOLT,3,GBP,\nBirk,GLUE,4,GBP,\n";
    let planned = Planned::new(DEMAND, quotes, &[], &LINES);
    let parts = ["USD 2.00 400.00", "GBP 3.00 144.00", "Goods 460.00", "Freight 79.00", "Total GBP 546.90"];
    assert_reads(&text(&planned.report()), &parts);
    let orders = ["\nAcme,2027-01-04,GBP,BOLT,48,pcs,3,", "\nAcme,2027-01-04,USD,NUT,200,pcs,2,", "\nBirk,"];
    assert_reads(file(&planned.report().orders_for(Erp::Odoo).unwrap(), 0), &orders);
}

#[test]
fn order_numbers_do_not_restart() {
    let numbers = |report: Report| -> Vec<String> {
        let orders = parsed(report.json())["purchase_orders"].take();
        orders.as_array().unwrap().iter().map(|order| order["order_number"].as_str().unwrap().into()).collect()
    };
    let planned = Planned::new(DEMAND, QUOTES, &[], &LINES);
    assert_eq!(numbers(planned.report()), ["PO-270104001", "PO-270104002", "PO-270118002"]);
    let next_week = DEMAND.replace("2027-01-04,2027-01-11,2027-01-18", "2027-01-11,2027-01-18,2027-01-25");
    assert_eq!(numbers(Planned::new(&next_week, QUOTES, &[], &LINES).report())[0], "PO-270111001");

    for (first, expected) in [("B7/0099", ["B7/0099", "B7/0100", "B7/0101"]), (" 9 ", ["9", "10", "11"])] {
        let buyer = Buyer::default().with_first_order_number(first.parse().unwrap());
        assert_eq!(numbers(planned.report().with_buyer(&buyer)), expected);
    }
    for wrong in ["", "PO", "1-A", "P\n1", "PO-1234567890123456789", &("P".repeat(64) + "1")] {
        assert!(wrong.parse::<OrderNumber>().is_err(), "{wrong}");
    }
}

#[test]
fn a_fraction_of_a_piece_is_a_caution_and_one_of_a_kilogram_is_not() {
    assert!(!Planned::new(DEMAND, QUOTES, &[], &LINES).report().cautions().concat().contains("fraction"));
    let planned = Planned::new(DEMAND, QUOTES, &[], &[(0, 0, 0, 200.4), LINES[1], LINES[2], LINES[3]]);
    for shown in shown(&planned.report()) {
        assert_reads(&shown, &["Check first", "a fraction of a piece: 200.4 pcs of NUT on 2027-01-04;", "Total"]);
    }
}

#[test]
fn each_system_gets_the_orders_of_today_in_its_own_columns() {
    let (planned, buyer) = (Planned::new(DEMAND, QUOTES, &[], &LINES), buyer());
    let import = |system| planned.report().with_buyer(&buyer).orders_for(system).unwrap();
    let odoo = "Company,Vendor,Order Deadline,Currency,Order Lines/Product,Order Lines/Quantity,\
                Order Lines/Unit of Measure,Order Lines/Unit Price,Order Lines/Expected Arrival\n\
                Oak & Ash,Acme,2027-01-04,USD,NUT,200,pcs,2,2027-01-11\n\
                ,,,,BOLT,4,Dozens,36,2027-01-18\n\
                Oak & Ash,Birk,2027-01-04,GBP,GLUE,2.5,kg,4,2027-01-04\n";
    assert_eq!(file(&import(Erp::Odoo), 0), odoo);
    let erpnext = "\nPUR-ORD-.YYYY.-,Acme,Oak & Ash,2027-01-04,USD,0.79,NUT,NUT,2027-01-11,200,pcs,pcs,1,2,Stores\n\
                   ,,,,,,BOLT,BOLT,2027-01-18,4,Dozens,pcs,12,36,Stores\n";
    assert_reads(file(&import(Erp::ErpNext), 0), &[erpnext]);
    for system in [Erp::Odoo, Erp::ErpNext, Erp::Frepple] {
        assert!(import(system).missing().is_empty(), "{:?}", import(system).missing());
    }
    assert_reads(
        &import(Erp::InvenTree).missing().concat(),
        &["supplier part's id of BOLT, GLUE, NUT", "id of Acme, Birk"],
    );
}

#[test]
fn what_is_written_reads_back_as_open_orders() {
    let (planned, buyer) = (Planned::new(DEMAND, QUOTES, &[], &LINES), buyer());
    let numbered = buyer.clone().with_first_order_number("PO-0042".parse().unwrap());
    for system in [Erp::Odoo, Erp::ErpNext, Erp::Frepple] {
        for buyer in [&Buyer::default(), &buyer, &numbered] {
            let import = planned.report().with_buyer(buyer).orders_for(system).unwrap();
            let (name, bytes) = &import.files()[0];
            let (instance, _) = read(DEMAND, QUOTES, &[(name, bytes)]);
            assert_eq!(receipts(&instance), [[0.0, 200.0, 0.0], [0.0, 0.0, 48.0], [2.5, 0.0, 0.0]], "{system}");
        }
    }
}

#[test]
fn inventree_gets_its_ids_and_packs_and_they_read_back() {
    let demand = "Item,2027-01-04,2027-01-11\n5,150,50\n6,0,7\n";
    let prices = "ID,Part,Quantity,Price,Currency,Supplier,Updated\n1,6,1,100,USD,9,\n2,5,1,3,USD,9,\n";
    let parts = "ID,Part,SKU,Supplier,Pack Quantity,Pack quantity native,Active\n6,5,A-1,9,50,50.0,True\n5,6,A-2,9,1,1.0,True\n";
    let mut tables = vec![("parts.csv", parts.as_bytes())];
    let planned = Planned::new(demand, prices, &tables, &[(0, 0, 0, 200.0), (0, 0, 1, 7.0)]);
    assert_reads(&text(&planned.report()), &["5 A-1 4 pack of 50"]);

    let import = planned.report().orders_for(Erp::InvenTree).unwrap();
    assert_eq!(file(&import, 0), "supplier,reference,order_currency,target_date\n9,PO-270104001,USD,2027-01-04\n");
    let lines = "order,part,quantity,purchase_price,purchase_price_currency,target_date\n\
                 PO-270104001,6,4,100,USD,2027-01-04\nPO-270104001,5,7,3,USD,2027-01-04\n";
    assert_eq!(file(&import, 1), lines);
    assert!(matches!(import.missing(), [only] if only.contains("each order's id")), "{:?}", import.missing());

    tables.extend(import.files().iter().map(|(name, bytes)| (*name, &bytes[..])));
    assert_eq!(receipts(&read(demand, prices, &tables).0), [[200.0, 0.0], [7.0, 0.0]]);
}

#[test]
fn facts_that_are_not_known_are_named_and_never_made_up() {
    let instance = Instance::paper_example();
    let solution = given(&instance, Outcome::feasible(Plan::new(vec![Order::new(0, 0, 125.0)])));
    let report = Report::new(&instance, &solution);
    for &system in Erp::ALL {
        assert_reads(&report.orders_for(system).unwrap().missing().concat(), &["still need dates"]);
    }
    let missing = report.orders_for(Erp::ErpNext).unwrap().missing().concat();
    assert_reads(&missing, &["--company", "--currency", "product's code", "the unit", "--warehouse"]);
    // An empty cell would override Odoo's default.
    let odoo = report.orders_for(Erp::Odoo).unwrap();
    assert!(file(&odoo, 0).starts_with("Vendor,Order Lines/Product,Order Lines/Quantity,Order Lines/Unit Price\n"));
    assert!(Report::new(&instance, &given(&instance, Outcome::unknown())).orders_for(Erp::Odoo).is_err());
}

#[test]
fn a_name_is_never_a_formula() {
    let (instance, plan) = hardware();
    let (solution, buyer) = (given(&instance, Outcome::feasible(plan)), Buyer::default().with_name("=1+1"));
    let import = Report::new(&instance, &solution).with_buyer(&buyer).orders_for(Erp::Odoo).unwrap();
    assert_reads(file(&import, 0), &["\n'=1+1,Acme,"]);
    assert_reads(&import.missing().concat(), &["the exact spelling of =1+1"]);
}

#[test]
fn with_nothing_to_order_now_the_files_are_empty_and_still_read_back() {
    let demand = "Item,2027-01-04,2027-01-11\nNUT,0,5\n";
    let quotes = "Supplier,Item,Price\nAcme,NUT,2\n";
    let planned = Planned::new(demand, quotes, &[], &[(1, 0, 0, 5.0)]);
    for &system in Erp::ALL {
        let import = planned.report().orders_for(system).unwrap();
        assert!(import.missing().is_empty() && import.files().len() == system.file_names().len());
        let (name, bytes) = &import.files()[0];
        assert_eq!(receipts(&read(demand, quotes, &[(name, bytes)]).0), [[0.0, 0.0]], "{system}");
    }
}
