//! Any bytes give an instance or an error, never a panic.

use std::io::{Cursor, Read, Write};

use lotsize_core::Instance;
use lotsize_io::{Duplicates, Gaps, ReadOptions, read_firm_orders, read_instance, read_plan, read_tidy};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::cases::{Case, TOPICS, cases};
use crate::workbooks::{FORMATS, SAVED_ODS, SAVED_XLSX, repacked};
use crate::{EXAMPLE, data, defaults, input};

const TEXT_FILES: [&str; 7] = [
    EXAMPLE,
    include_str!("../../../../data/starters/one-table.csv"),
    include_str!("../../../../data/starters/periods-across.csv"),
    include_str!("../../../../data/starters/products.json"),
    include_str!("../../../../data/starters/products-demand.csv"),
    include_str!("../../../../data/starters/products-quotes.csv"),
    include_str!("../../../../data/starters/plan.csv"),
];
const SPLINTERS: &str = "|,|;|\n|\r|\"|'|-|.|0|9|99999999999|e9|€|İ|(|)|[|{|<|>|/|:| |closed|null|Total|price|year|W|Jan|%|+|\
    days|Item|Supplier|Qty|Box|^";
const HEADINGS: &str = "Name|Remark|item|Item number|supplier|period|due date|Jan 2027|demand|Net requirement|quantity|\
    price|Price 1|Price 2|Qty 2|Price 500+|Acme price|Best price|order_cost|Acme order_cost|MOQ (t)|unit|status|currency|\
    On hand|receipts|lead_time|valid from|holding_cost|unit_cost|Year|Site";
const PERIODS: &str = "|0|1|2|12|52|53|-1|W1|W52|Q4|Q1|Dec|Jan|29 Feb|1 Mar|31 Dec|1/2|13/2|1/2/27|2027-01|2026-W53|\
    2027-01-31|2027-02-28|2028-02-29|202701|46391|x|Total";

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// Where to cut, how many bytes, and what to put in their place.
type Edit = (Index, usize, &'static str);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    vec((any::<Index>(), 0..8_usize, select(SPLINTERS.split('|').collect::<Vec<_>>())), 1..4)
}

fn edited(mut bytes: Vec<u8>, edits: &[Edit]) -> Vec<u8> {
    for (index, length, splinter) in edits {
        let start = index.index(bytes.len());
        bytes.splice(start..bytes.len().min(start + length), splinter.bytes());
    }
    bytes
}

fn options() -> impl Strategy<Value = ReadOptions> {
    let lenient = |gaps| defaults().with_gaps(gaps).with_duplicates(Duplicates::Sum).with_allow_blanks(true);
    let moved = lenient(Gaps::Ignore).set("as-of", "2027-01-20").unwrap().with_horizon(2);
    select(vec![defaults(), lenient(Gaps::Ignore), moved])
}

/// The cases of every layout that are text, since a workbook cannot be made of just any cells.
fn layouts() -> Vec<Case> {
    let is_text =
        |case: &Case| !case.tables.is_empty() && case.tables.iter().all(|table| !table.0.starts_with("sheet"));
    TOPICS.iter().flat_map(|topic| cases(topic)).filter(is_text).collect()
}

/// A table with one cell emptied, or replaced by another of its cells.
fn with_cell_moved(text: &str, to: Index, from: Option<Index>) -> String {
    let mut cells: Vec<&str> = text.split_inclusive([',', ';', '\n']).collect();
    let (to, source) = (to.index(cells.len()), from.map_or(",", |from| *from.get(&cells)));
    let moved = format!("{}{}", &source[..source.len() - 1], &cells[to][cells[to].len() - 1..]);
    cells[to] = &moved;
    cells.concat()
}

/// The same .xls file with some bytes of its records overwritten.
fn with_records_changed(file: &[u8], changes: &[(Index, u8)]) -> Vec<u8> {
    let (mut file, mut records) = (cfb::CompoundFile::open(Cursor::new(file.to_vec())).unwrap(), Vec::new());
    file.open_stream("Workbook").unwrap().read_to_end(&mut records).unwrap();
    changes.iter().for_each(|(index, byte)| *index.get_mut(&mut records) = *byte);
    file.create_stream("Workbook").unwrap().write_all(&records).unwrap();
    file.into_inner().into_inner()
}

fn read_every_way(bytes: &[u8], options: &ReadOptions) -> Result<(), TestCaseError> {
    let file = input(bytes);
    let errors = [
        read_instance(&file, options).err(),
        read_tidy(&file, &data("starters/products-quotes.csv"), options).err(),
        read_tidy(&data("starters/products-demand.csv"), &file, options).err(),
        read_plan(&file, &Instance::paper_example(), options).err(),
        read_firm_orders(&file, &Instance::paper_example(), options).err(),
    ];
    for message in errors.into_iter().flatten().map(|error| error.to_string()) {
        prop_assert!(message.starts_with("file") || message.contains("products-"), "names no file: {message}");
        prop_assert!(!message.replace("\n  ", "").contains(char::is_control), "unsafe on a terminal: {message:?}");
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn random_bytes(start in select(vec![&b""[..], b"{", b"PK\x03\x04", b"\xFF\xFE", b"\xD0\xCF\x11\xE0"]), rest in vec(any::<u8>(), 0..200)) {
        read_every_way(&[start, &rest].concat(), &defaults())?;
    }

    #[test]
    fn damaged_text(file in select(&TEXT_FILES[..]), edits in edits(), options in options()) {
        read_every_way(&edited(file.into(), &edits), &options)?;
    }

    #[test]
    fn damaged_xls_records(changes in vec((any::<Index>(), any::<u8>()), 1..6)) {
        read_every_way(&with_records_changed(FORMATS[0], &changes), &defaults())?;
    }

    #[test]
    fn any_periods_keep_all_their_demand(
        periods in vec(select(PERIODS.split('|').collect::<Vec<_>>()), 1..4),
        gaps in select(vec![Gaps::Zero, Gaps::Ignore]),
    ) {
        let rows: String = periods.iter().map(|period| format!("{period},1,1,1,1\n")).collect();
        let options = defaults().with_gaps(gaps).with_duplicates(Duplicates::Sum);
        if let Ok(loaded) = read_instance(&input(format!("period,demand,holding,setup,price\n{rows}")), &options) {
            let listed = periods.iter().filter(|&&period| period != "Total").count();
            prop_assert_eq!(crate::demand(&loaded).iter().sum::<f64>(), listed as f64);
        }
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn damaged_layouts(
        mut case in select(layouts()),
        table in any::<Index>(),
        moves in vec(any::<(Index, Option<Index>)>(), 0..4),
        edits in proptest::option::of(edits()),
    ) {
        let (_, text) = table.get_mut(&mut case.tables);
        moves.into_iter().for_each(|(to, from)| *text = with_cell_moved(text, to, from));
        *text = String::from_utf8_lossy(&edited(text.clone().into(), &edits.unwrap_or_default())).into();
        if let Err(error) = case.read() {
            prop_assert!(error.to_string().contains(": "), "names no place: {error}");
        }
    }

    #[test]
    fn other_headings(
        mut case in select(layouts()),
        changes in vec((any::<(Index, Index)>(), select(HEADINGS.split('|').collect::<Vec<_>>())), 1..4),
    ) {
        for ((table, column), heading) in changes {
            let (_, text) = table.get_mut(&mut case.tables);
            let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
            let mut headings: Vec<&str> = first.split(',').collect();
            *column.get_mut(&mut headings) = heading;
            *text = format!("{}\n{rest}", headings.join(","));
        }
        if let Err(error) = case.read() {
            prop_assert!(error.to_string().contains(": "), "names no place: {error}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn damaged_archives(file in select([&FORMATS[..], &[SAVED_XLSX, SAVED_ODS]].concat()), edits in edits()) {
        read_every_way(&edited(file.into(), &edits), &defaults())?;
    }

    #[test]
    fn damaged_workbook_parts(
        part in select(vec!["content.xml", "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml", "xl/sharedStrings.xml"]),
        files in select(vec![[SAVED_XLSX, SAVED_ODS], [FORMATS[2], FORMATS[3]]]),
        edits in edits(),
    ) {
        let file = files[usize::from(part == "content.xml")];
        read_every_way(&repacked(file, part, |xml| edited(xml, &edits)), &defaults())?;
    }
}
