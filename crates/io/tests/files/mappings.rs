//! Mappings that were saved, and then met other files or were edited. That a saved one reads its own files the same is
//! tested with every case.

use lotsize_io::{DiagnosticKind, Input, Loaded, ReadError, read_tidy};

use crate::cases::facts;
use crate::{assert_refused, defaults};

const DEMAND: &str = "Item,Holding cost,Jan 2027,Feb 2027\nnut,1,10,20\n";
const QUOTES: &str = "Vendor,Item,Order cost,Price,Lead time,Colour\nAcme,nut,50,\"2,5\",1,red\n";
const ORDERS: &str = "PO,Item,Qty,Due,Status\nP1,nut,5,2027-02-03,Open\nP2,nut,7,2027-02-03,Parked\n";

fn read(tables: [&str; 3], mapping: Option<&str>) -> Result<Loaded, ReadError> {
    let name = |name: &str| format!("{name}{}.csv", if mapping.is_some() { "-next-week" } else { "" });
    let mut options = defaults().with_table(Input::from_bytes(name("a"), tables[2]));
    if let Some(mapping) = mapping {
        options = options.with_mapping(Input::from_bytes("map.toml", mapping));
    }
    read_tidy(&Input::from_bytes(name("b"), tables[0]), &Input::from_bytes(name("c"), tables[1]), &options)
}

fn saved() -> String {
    read([DEMAND, QUOTES, ORDERS], None).unwrap().context().mapping().unwrap().into()
}

fn edited(from: &str, to: &str) -> Result<Loaded, ReadError> {
    assert!(saved().contains(from), "{from} is not in {}", saved());
    read([DEMAND, QUOTES, ORDERS], Some(&saved().replacen(from, to, 1)))
}

#[track_caller]
fn assert_fact(loaded: Result<Loaded, ReadError>, fact: &str) {
    let facts = facts(&loaded.unwrap());
    assert!(facts.iter().any(|found| found == fact), "{facts:?}");
}

#[test]
fn periods_titles_and_the_order_of_columns_may_change() {
    let demand = "Forecast of February\nHolding cost,Item,Feb 2027,Mar 2027,Apr 2027\n1,nut,1,2,3\n";
    assert_fact(read([demand, QUOTES, ORDERS], Some(&saved())), "demand nut: 1 2 3");
    // Last week's cells showed the decimal mark.
    assert_fact(read([DEMAND, &QUOTES.replace("2,5", "2,500"), ORDERS], Some(&saved())), "price Acme nut: 2.5");
}

#[test]
fn a_changed_export_is_noticed() {
    let with = |quotes: &str, orders: &str| read([DEMAND, quotes, orders], Some(&saved()));
    assert_refused(with(&QUOTES.replace("Price", "Price per 100"), ORDERS), &["c-next-week.csv", "\"Price\""]);
    assert_refused(with(&QUOTES.replace("Colour", "Price"), ORDERS), &["\"Price\""]);
    assert_refused(with(QUOTES, &ORDERS.replace("Open", "Ordered")), &["cell E2", "\"Ordered\"", "use or skip"]);
    let loaded = with(&QUOTES.replace("Colour", "MOQ").replace("red", "99"), ORDERS).unwrap();
    assert!(!facts(&loaded).concat().contains("min_quantity"));
    let new = loaded.context().diagnostics().iter().find(|found| found.message().contains("\"MOQ\"")).unwrap();
    assert_eq!((new.kind(), new.place()), (DiagnosticKind::Unread, "c-next-week.csv"));
}

#[test]
fn edits_are_obeyed_and_end_the_doubts() {
    assert_fact(edited("field = \"price\"", "field = \"price\", unit = \"per 100\""), "price Acme nut: 0.025");
    assert_fact(edited("unknown = ", "skip = "), "receipts nut: 0 5");
    assert_eq!(edited("version = 1", "version = 1").unwrap().context().cautions().len(), 3);
    let settled = saved().replace("unknown = ", "skip = ").replace("\"lead_time\"", "\"lead_time\", unit = \"days\"");
    let loaded = read([DEMAND, QUOTES, ORDERS], Some(&settled.replace(", unsure = true", ""))).unwrap();
    assert!(matches!(loaded.context().cautions(), [only] if only.contains("left out the rows with \"Parked\"")));
}

#[test]
fn a_mapping_that_would_not_be_carried_out_is_refused() {
    for (from, to, cause) in [
        ("field = \"price\"", "field = \"prize\"", "there is no field \"prize\""),
        ("field = \"price\"", "field = \"price\", units = \"kg\"", "unknown field `units`"),
        ("field = \"price\"", "field = \"price\", unit = \"per furlong\"", "this unit does not go with price"),
        ("field = \"price\"", "field = \"ignore\"", "no column is price"),
        ("field = \"price\"", "field = \"demand\"", "a table of quotes has no demand"),
        ("field = \"order_cost\"", "field = \"price\"", "another is price too"),
        ("role = \"quotes\"", "role = \"ignored\"", "map.toml, table 2"),
        ("version = 1", "version = 2", "expected version 1"),
        ("version = 1", "version", "map.toml, line "),
    ] {
        assert_refused(edited(from, to), &["map.toml", cause]);
    }
}

#[test]
fn messages_spell_options_as_the_front_end_does() {
    let options = defaults().with_option_spelling(|name| format!("{}=", name.replace('-', "_")));
    let table = "period,demand,order_cost,price\n1,--bucket,1,1\n";
    assert_refused(crate::read_with(table, options), &["\"--bucket\" is not", "give holding_cost= H"]);
}
