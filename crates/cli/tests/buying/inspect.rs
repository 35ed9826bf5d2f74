//! `inspect`, and reading options that are kept in a file.

use crate::{Desk, assert_has};

const FLAGS: &str = "--demand sales.csv --quotes prices.csv --table stock.csv --bucket month --order-cost 10 \
    --holding-rate 60% --column price=Betrag --lead-time-unit days --currency EUR --rate USD=0.5";

/// 30 nuts are needed, and 5 are in stock. One order of 25 at 2 EUR costs 60, and holding 20 for a month costs 2.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("sales.csv", "Date,Item,Qty\n2027-01-05,nut,4\n2027-01-19,nut,6\n2027-02-20,nut,20\n");
    desk.write("prices.csv", "Vendor,Item,Betrag,Currency,Lead time,Colour\nAcme,nut,4,USD,0,red\n");
    desk.write("stock.csv", "Item,On hand\nnut,5\n");
    desk
}

#[test]
fn it_shows_how_the_files_were_understood() {
    let shown = desk().run(&format!("inspect {FLAGS}"), 0).stdout;
    assert_has(&shown, &["\"Betrag\" = price", "not read: \"Colour\"", "demand 30 in all, opening stock 5"]);
    assert_has(&shown, &["nut from Acme: price 2\n", "Check these", "converted USD at 0.5"]);
}

#[test]
fn its_formats_give_the_same_plan_with_no_flags() {
    let desk = desk();
    for format in ["json", "csv", "demand", "quotes"] {
        desk.write(format, &desk.run(&format!("inspect {FLAGS} --format {format}"), 0).stdout);
    }
    for files in [FLAGS, "json", "csv", "--demand demand --quotes quotes"] {
        assert_eq!(desk.run(&format!("solve {files} --format json"), 0).json()["total_cost"], 62.0, "{files}");
    }
}

#[test]
fn saved_options_are_used_again_from_any_folder() {
    let desk = desk();
    std::fs::create_dir(desk.path("kept")).unwrap();
    for file in ["weekly.txt", "kept/weekly.txt"] {
        desk.run(&format!("inspect {FLAGS} --save-options {file}"), 0);
        let cost = |more: &str| {
            desk.run(&format!("solve --options {file} --format json{more}"), 0).json()["total_cost"].clone()
        };
        assert_eq!([cost(""), cost(" --order-cost 20")], [62.0, 72.0]);
    }
}

#[test]
fn a_file_of_options_holds_only_flags_for_reading() {
    let desk = desk();
    desk.write("weekly.txt", "# Mondays\nexample.json\n--solver dp\n");
    assert_has(&desk.run("solve --options weekly.txt", 2).stderr, &["weekly.txt", "--solver", "one flag for reading"]);
}

#[test]
fn a_saved_mapping_is_obeyed_and_notices_a_changed_export() {
    let desk = desk();
    desk.run(&format!("inspect {FLAGS} --save-mapping map.toml --save-options weekly.txt"), 0);
    let cost = || desk.run("solve --options weekly.txt --format json", 0).json()["total_cost"].clone();
    assert_eq!(cost(), 62.0);
    desk.write("map.toml", &desk.read("map.toml").replace("field = \"initial_inventory\"", "field = \"ignore\""));
    assert_eq!(cost(), 72.0);
    desk.write("prices.csv", &desk.read("prices.csv").replace("Lead time", "Delivery time"));
    assert_has(&desk.run("solve --options weekly.txt", 2).stderr, &["prices.csv", "\"Lead time\""]);
    assert_has(&desk.run("inspect example.json --save-mapping other.toml", 2).stderr, &["JSON"]);
}
