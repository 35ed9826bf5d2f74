//! Planning again: an open end, firm lines, the previous plan, and a limit on work.

use std::collections::BTreeMap;
use std::fs;

use calamine::{Data, Reader, Xlsx};
use rust_xlsxwriter::{Format, Workbook};
use serde_json::{Value, json};

use crate::{Desk, EXAMPLE, assert_has, number};

const MONDAYS: [&str; 8] =
    ["2027-01-04", "2027-01-11", "2027-01-18", "2027-01-25", "2027-02-01", "2027-02-08", "2027-02-15", "2027-02-22"];

/// Each line's quantity, by its period, supplier and item.
fn lines(result: &Value) -> BTreeMap<String, f64> {
    let line = |it: &Value| (format!("{} {} {}", it["period"], it["supplier"], it["item"]), number(&it["quantity"]));
    result["orders"].as_array().unwrap().iter().map(line).collect()
}

fn lines_changed(before: &Value, after: &Value) -> usize {
    let (before, after) = (lines(before), lines(after));
    let gone = before.keys().filter(|line| !after.contains_key(*line)).count();
    gone + after.iter().filter(|(line, quantity)| before.get(*line) != Some(quantity)).count()
}

/// Saves the workbook again, with these cells changed in one row of the sheet `Orders`.
fn edit_orders(desk: &Desk, name: &str, supplier: &str, edits: &[(&str, Data)]) {
    let (mut old, mut new) = (calamine::open_workbook::<Xlsx<_>, _>(desk.path(name)).unwrap(), Workbook::new());
    for (title, mut cells) in old.worksheets() {
        if title == "Orders" {
            let find =
                |text: &str| cells.cells().find(|(.., cell)| **cell == *text).map(|(row, column, _)| (row, column));
            let row = find(supplier).unwrap().0;
            let columns: Vec<usize> = edits.iter().map(|(heading, _)| find(heading).unwrap().1).collect();
            columns.into_iter().zip(edits).for_each(|(column, (_, value))| cells[(row, column)] = value.clone());
        }
        let (sheet, date) = (new.add_worksheet().set_name(title).unwrap(), Format::new().set_num_format("yyyy-mm-dd"));
        for (row, column, cell) in cells.used_cells() {
            let (row, column) = (row as u32, column as u16);
            match cell {
                Data::Float(value) => sheet.write(row, column, *value),
                Data::DateTime(value) => sheet.write_with_format(row, column, value.as_f64(), &date),
                other => sheet.write(row, column, other.to_string()),
            }
            .unwrap();
        }
    }
    new.save(desk.path(name)).unwrap();
}

#[test]
fn an_open_end_buys_the_lot_that_a_long_plan_would() {
    let desk = Desk::new();
    // The economic lot is the root of 2 × 500 × 10 / 1.
    let instance = |periods| {
        let suppliers = json!([{"name": "Acme", "order_cost": 500, "price": 2}]);
        json!({"demand": vec![10; periods], "holding_cost": 1, "suppliers": suppliers}).to_string()
    };
    desk.write("short.json", &instance(4));
    let closed = desk.run("solve short.json --format json", 0).json();
    assert_eq!([&closed["end"], &closed["orders"][0]["quantity"]], [&json!("closed"), &json!(40.0)]);
    assert_has(&closed["warnings"].to_string(), &["--end open"]);

    let open = desk.run("solve short.json --end open --format json", 0);
    let lot = number(&open.json()["orders"][0]["quantity"]);
    // A lot of one more period costs 0.5% more.
    assert!(open.json()["end"] == "open" && (100.0..=110.0).contains(&lot), "{lot}");
    assert_eq!(open.json()["total_cost"], 500.0 + 2.0 * lot + (4.0 * lot - 100.0));
    assert_has(&open.stderr, &["The end is open"]);
    let checked = desk.run_with_input("check short.json - --end open --format json", &open.stdout, 0).json();
    assert_eq!(checked["above_optimum"], 0.0);
    assert_has(&desk.run("inspect short.json --end open", 0).stdout, &["open end"]);
    let [closed, open] =
        ["closed", "open"].map(|end| desk.run(&format!("export short.json --format lp --end {end}"), 0));
    assert!(open.stdout.len() > closed.stdout.len() && open.stdout.contains("The end is open"));
}

#[test]
fn each_weeks_plan_starts_from_the_last_by_dates() {
    let desk = Desk::new();
    // The demand of the last weeks.
    let write_demand = |demand: &[u32]| {
        let weeks = MONDAYS[MONDAYS.len() - demand.len()..].iter();
        let rows: String = weeks.zip(demand).map(|(week, units)| format!("{week},{units}\n")).collect();
        desk.write("demand.csv", &format!("week,demand\n{rows}"));
    };
    // A lot lasts two weeks: holding 10 units for a week saves an order, and for two it does not.
    desk.write("quotes.csv", "supplier,order_cost,price\nAcme,15,2\n");
    let solve = |today: &str, stock: u32, more: &str| {
        let files = "--demand demand.csv --quotes quotes.csv --holding-cost 1";
        desk.run(&format!("solve {files} --as-of {today} --initial-inventory {stock} -o plan.json{more}"), 0);
        serde_json::from_str::<Value>(&desk.read("plan.json")).unwrap()
    };
    write_demand(&[10; 8]);
    let first = solve("2027-01-06", 0, "");
    assert_eq!((lines(&first).len(), first.get("changes")), (4, None));

    write_demand(&[10; 7]);
    let second = solve("2027-01-13", 10, " --previous plan.json");
    assert_eq!([&second["orders"][0]["period"], &second["orders"][0]["period_label"]], [&json!(2), &json!(MONDAYS[2])]);
    assert_eq!(second["changes"], json!([]));

    write_demand(&[10, 10, 10, 12, 10, 10]);
    let third = solve("2027-01-18", 0, " --previous plan.json");
    let [change] = &third["changes"].as_array().unwrap()[..] else { panic!("{}", third["changes"]) };
    assert_eq!([&change["kind"], &change["period_label"]], ["resized", MONDAYS[4]]);
    assert_eq!([&change["previous_quantity"], &change["quantity"]], [20.0, 22.0]);
}

#[test]
fn a_line_marked_firm_in_the_workbook_is_planned_around() {
    let desk = Desk::new();
    desk.run("solve example.json -o edited.xlsx", 0);
    edit_orders(&desk, "edited.xlsx", "Acme", &[("Quantity", Data::Float(65.0)), ("Firm", Data::String("x".into()))]);
    let result = desk.run("solve example.json --firm edited.xlsx --format json", 0).json();
    // Acme's 65 cost 50 + 130 and 35 to hold; Bolt's 60 in period 3 cost 80 + 150 and 20 to hold.
    assert_eq!([&result["total_cost"], &result["orders"][0]["quantity"]], [465.0, 65.0]);
    assert_eq!([&result["orders"][0]["firm"], &result["orders"][1]["firm"]], [&json!(true), &json!(null)]);

    desk.run("inspect example.json --firm edited.xlsx --save-options weekly.txt", 0);
    assert_has(&desk.run("inspect --options weekly.txt", 0).stdout, &["Firm lines", "65 from Acme in period 1"]);
    assert_eq!(desk.run("solve --options weekly.txt --format json", 0).json()["orders"], result["orders"]);
    desk.run("solve example.json -o free.csv", 0);
    let checked = desk.run("check --options weekly.txt free.csv --format json", 1).json();
    assert_eq!([&checked["violations"][0]["kind"], &checked["optimum"]], [&json!("firm-order"), &json!(465.0)]);
    assert_ne!(
        desk.run("export --options weekly.txt --format lp", 0).stdout,
        desk.run("export example.json --format lp", 0).stdout
    );
}

#[test]
fn every_changed_line_saves_the_change_cost() {
    let desk = Desk::new();
    let mut instance = desk.run("generate --suppliers 3 --items 4 --periods 8 --seed 5", 0).json();
    desk.write("old.json", &instance.to_string());
    let old = desk.run("solve old.json --format json", 0);
    desk.write("plan.json", &old.stdout);
    for supplier in instance["suppliers"].as_array_mut().unwrap() {
        supplier["order_cost"] = json!(300);
    }
    desk.write("new.json", &instance.to_string());
    let kept = number(&desk.run("check new.json plan.json --format json", 0).json()["total_cost"]);

    let changed = [0.0, 30.0, 150.0, 1e6].map(|cost| {
        let new = desk.run(&format!("solve new.json --previous plan.json --change-cost {cost} --format json"), 0);
        let (changed, total) = (lines_changed(&old.json(), &new.json()), number(&new.json()["total_cost"]));
        assert!(kept - total >= changed as f64 * cost - 1e-6, "{changed} lines save {}", kept - total);
        assert_eq!(new.json()["changes"] == json!([]), changed == 0);
        assert_eq!(desk.run_with_input("check new.json - --format json", &new.stdout, 0).json()["total_cost"], total);
        changed
    });
    assert!(
        changed.is_sorted_by(|cheaper, dearer| cheaper >= dearer) && changed[1] > 0 && changed[3] == 0,
        "{changed:?}"
    );
}

#[test]
fn a_work_limit_gives_the_same_bytes_on_any_number_of_threads() {
    let desk = Desk::new();
    desk.write(
        "hard.json",
        &desk.run("generate --family tight-capacity --suppliers 6 --items 8 --periods 40", 0).stdout,
    );
    let written = [1, 2].map(|threads| {
        let solve = format!("solve hard.json --work-limit 0.05 --compare --threads {threads}");
        desk.run(&format!("{solve} -o plan.xlsx --report plan.html"), 0);
        let json = desk.run(&format!("{solve} --format json"), 0);
        assert_eq!(json.json()["status"], "feasible", "the limit must be what ends the search");
        (json.stdout, desk.read("plan.html"), fs::read(desk.path("plan.xlsx")).unwrap())
    });
    assert!(written[0] == written[1]);
}

#[test]
fn only_a_new_plan_replaces_the_previous_one() {
    let desk = Desk::new();
    desk.run("solve late.json --initial-inventory 5 -o plan.json", 0);
    let plan = desk.read("plan.json");
    assert_has(&desk.run("solve late.json --previous plan.json -o plan.json", 1).stderr, &["No plan was written"]);
    for flags in
        ["--previous plan.json --report plan.json", "--firm plan.json -o plan.json", "--history plan.json -o plan.json"]
    {
        assert_has(&desk.run(&format!("solve late.json {flags}"), 2).stderr, &["is an input file"]);
    }
    assert_eq!(desk.read("plan.json"), plan);

    desk.run("solve example.json -o plan.xlsx", 0);
    desk.run("solve example.json --holding-cost 9 --previous plan.xlsx -o plan.xlsx", 0);
    assert_eq!(desk.run("check example.json plan.xlsx --holding-cost 9 --format json", 0).json()["above_optimum"], 0.0);
}

#[test]
fn unmet_demand_is_lost_at_its_selling_price() {
    let desk = Desk::new();
    desk.write("demand.csv", "item,period,demand\nnut,1,5\nnut,2,5\n");
    desk.write("quotes.csv", "supplier,item,order_cost,price,lead_time\nSlow,nut,1,1,1\n");
    desk.write("items.csv", "item,holding_cost,selling_price\nnut,1,4\n");
    let solve =
        "solve --demand demand.csv --quotes quotes.csv --table items.csv --lead-time-unit periods --format json";
    desk.run(solve, 1);
    let result = desk.run(&format!("{solve} --unmet lost"), 0).json();
    assert_eq!([&result["total_cost"], &result["costs"]["lost_sales"]], [26.0, 20.0]);
    assert_eq!(result["items"][0]["lost"], json!([5.0, 0.0]));
}

#[test]
fn a_plan_with_shortages_is_compared() {
    let result = Desk::new().run("solve late.json --allow-shortage --compare --format json", 0).json();
    assert_eq!([&result["status"], &result["comparison"]["best_single_supplier"]["name"]], ["short", "Slow"]);
}

#[test]
fn the_detail_of_a_large_plan_comes_on_request() {
    let desk = Desk::new();
    desk.write("large.json", &desk.run("generate --family catalogue --suppliers 4 --items 60 --periods 13", 0).stdout);
    let height = |flag: &str| desk.run(&format!("solve large.json --gap 10%{flag}"), 0).stdout.lines().count();
    assert!(height("") < 80 && height(" --detail") > 200);
    assert_has(&desk.run("solve example.json --detail --format csv", 0).stderr, &["--detail"]);
}

#[test]
fn what_cannot_be_done_is_refused_by_name() {
    let desk = Desk::new();
    desk.write("plan.csv", "period,supplier,quantity\n1,Acme,125\n");
    for (arguments, cause) in [
        ("solve example.json --change-cost 5", "needs --previous"),
        ("solve example.json --previous plan.csv --change-cost -5", "--change-cost"),
        ("solve example.json --previous missing.csv", "missing.csv"),
        ("solve example.json --work-limit 0", "above zero"),
        ("solve example.json --end ajar", "open or closed"),
        ("solve - --previous -", "standard input"),
        ("solve - --firm -", "standard input"),
        ("check example.json - --history -", "standard input"),
        ("solve example.json --certify --end open", "--certify does not cover an open end"),
        ("solve example.json --certify --firm plan.csv", "--certify does not cover firm lines"),
        ("solve example.json --certify --previous plan.csv --change-cost 1", "--certify does not cover a change cost"),
        ("tableau example.json --end open", "an open end"),
        ("tableau example.json --firm plan.csv", "firm lines"),
    ] {
        assert_has(&desk.run_with_input(arguments, EXAMPLE, 2).stderr, &[cause]);
    }
    assert_has(&desk.run("solve example.json --certify --previous plan.csv", 0).stdout, &["Certificate verified"]);
}
