use std::io::{Cursor, Read, Write};

use lotsize_core::Instance;
use lotsize_io::{read_instance, read_tidy};
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::cases::facts;
use crate::{EXAMPLE, assert_noted, assert_refused, data, defaults, input, read, read_with};

/// The one-table starter as LibreOffice saves it, with a title, dates, currencies, formulas, a comment and totals.
pub const SAVED_XLSX: &[u8] = include_bytes!("../fixtures/one-table.xlsx");
pub const SAVED_ODS: &[u8] = include_bytes!("../fixtures/one-table.ods");

/// One workbook in each format: dates from 1904, merged cells, units in formats, and formulas that give 0 and "".
pub const FORMATS: [&[u8]; 4] = [
    include_bytes!("../fixtures/formats.xls"),
    include_bytes!("../fixtures/formats.xml"),
    include_bytes!("../fixtures/formats.xlsx"),
    include_bytes!("../fixtures/formats.ods"),
];

/// A workbook of sheets written as CSV. A cell is text, a number, or a number and its format, as in `14{0" days"}`.
/// `^` is merged with the cell above, `<` with that to its left, and `=7` is a formula whose saved result is 7.
pub fn xlsx(sheets: &[(&str, &str)], edit: impl Fn(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, csv) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
        for (row, cells) in rows.iter().enumerate() {
            for (column, cell) in cells.iter().enumerate().filter(|(_, cell)| !["^", "<"].contains(cell)) {
                let down = rows[row + 1..].iter().take_while(|below| below.get(column) == Some(&"^")).count() as u32;
                let across = cells[column + 1..].iter().take_while(|&&next| next == "<").count() as u16;
                let (value, code) = cell.strip_suffix('}').and_then(|cell| cell.split_once('{')).unwrap_or((cell, ""));
                let (row, column, format) = (row as u32, column as u16, Format::new().set_num_format(code));
                if down > 0 || across > 0 {
                    sheet.merge_range(row, column, row + down, column + across, "", &format).unwrap();
                }
                match (value.parse::<f64>(), value.strip_prefix('=')) {
                    (Ok(number), _) => sheet.write_with_format(row, column, number, &format),
                    (_, Some(result)) => sheet.write(row, column, Formula::new(value).set_result(result)),
                    _ => sheet.write(row, column, value.trim_start_matches('\'')),
                }
                .unwrap();
            }
        }
        edit(sheet);
    }
    workbook.save_to_buffer().unwrap()
}

/// The same archive with the text of one part changed.
pub fn repacked(archive: &[u8], part: &str, edit: impl Fn(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let mut old = ZipArchive::new(Cursor::new(archive)).unwrap();
    let mut contents = Vec::new();
    old.by_name(part).unwrap().read_to_end(&mut contents).unwrap();
    let mut new = ZipWriter::new(Cursor::new(Vec::new()));
    new.start_file(part, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored)).unwrap();
    new.write_all(&edit(contents)).unwrap();
    let edited = old.index_for_name(part).unwrap();
    for index in (0..old.len()).filter(|&index| index != edited) {
        new.raw_copy_file(old.by_index_raw(index).unwrap()).unwrap();
    }
    new.finish().unwrap().into_inner()
}

fn replaced(archive: &[u8], part: &str, from: &str, to: &str) -> Vec<u8> {
    repacked(archive, part, |xml| {
        let xml = String::from_utf8(xml).unwrap();
        assert!(xml.contains(from), "{from} is not in {part}");
        xml.replacen(from, to, 1).into()
    })
}

#[test]
fn files_saved_by_a_spreadsheet_equal_the_csv() {
    let starter = read_instance(&data("starters/one-table.csv"), &defaults()).unwrap().into_instance();
    for file in [SAVED_XLSX, SAVED_ODS] {
        let loaded = read(file).unwrap();
        assert_eq!(loaded.instance(), &starter);
        assert_noted(&loaded, "skipped totals: row 16");
    }
}

#[test]
fn every_format_gives_its_merges_units_and_dates() {
    let expected = "demand nut: 10 20 30; holding_cost nut: 0.04; safety_stock nut: 5; demand bolt: 4 0 6; \
        holding_cost bolt: 0.06; order_cost Acme: 50; order_cost Birk: 20; price Acme nut: 2; capacity Acme nut: 80; \
        price Acme bolt: 3; lead_time Acme bolt: 1; capacity Acme bolt: 80; price Birk bolt: - 4 4; \
        lead_time Birk bolt: 2; capacity Birk bolt: 40; periods: 2027-01-01 2027-02-01 2027-03-01; currency: EUR";
    for file in FORMATS {
        assert_refused(read(file), &["--rate GBP="]);
        let loaded = read_with(file, defaults().with_rate("GBP".parse().unwrap(), 2.0)).unwrap();
        assert_eq!(facts(&loaded).join("; "), expected);
    }
}

#[test]
fn the_starter_workbook_leaves_no_doubt() {
    let loaded = read_instance(&data("starters/buying.xlsx"), &defaults()).unwrap();
    let (instance, facts) = (loaded.instance(), facts(&loaded));
    assert_eq!([loaded.context().cautions(), &instance.warnings()].concat(), [""; 0]);
    assert_eq!((instance.items().len(), instance.suppliers().len(), instance.periods()), (5, 3, 8));
    for fact in [
        "stock HNG-110: 380",
        "safety_stock GLU-D3: 10",
        "receipts HDL-128: 0 0 200 0 0 0 0 0",
        "holding_cost GLU-D3: 0.038663",
        "free_from Alder Fittings: 2500",
        "min_order_value Brookvale Hardware: 1000",
        "lead_time Brookvale Hardware HDL-128: 2",
        "min_quantity Alder Fittings HNG-110: 100",
        "multiple Alder Fittings HNG-110: 100",
        "break Alder Fittings HNG-110 1000+: 1.72",
        "description GLU-D3: Wood glue D3",
        "end: open",
        "currency: EUR",
    ] {
        assert!(facts.iter().any(|found| found == fact), "{fact} is not in {facts:#?}");
    }
}

#[test]
fn the_sheet_is_found_by_its_headings_or_named() {
    let one = read(xlsx(&[("Read me", "Hello"), ("Data", EXAMPLE)], |_| ())).unwrap();
    assert_eq!(one.instance(), &Instance::paper_example());
    assert_noted(&one, "sheet \"Data\"");

    let two = xlsx(&[("Old", &EXAMPLE.replace("30", "31")), ("New", EXAMPLE)], |_| ());
    assert_refused(read(&two), &["\"Old\", \"New\"", "--sheet"]);
    assert_refused(read_with(&two, defaults().with_sheet("Newer")), &["\"Old\", \"New\""]);
    assert_eq!(read_with(&two, defaults().with_sheet("new")).unwrap().instance(), &Instance::paper_example());
}

#[test]
fn both_tidy_tables_may_share_a_workbook() {
    let book =
        xlsx(&[("Q", "supplier,order_cost,price\nA,5,1.234"), ("D", "period,demand,holding_cost\n1,7,1")], |_| ());
    let instance = read_tidy(&input(&book), &input(&book), &defaults()).unwrap().into_instance();
    assert_eq!(instance.price(0, 0, 0), Some(1.234));
    assert_eq!(read(&book).unwrap().instance(), &instance);
}

#[test]
fn cells_with_no_usable_value_are_named() {
    let with_formula =
        |formula: Formula| xlsx(&[("S", EXAMPLE)], |sheet| _ = sheet.write(2, 1, formula.clone()).unwrap());
    assert_eq!(
        read(with_formula(Formula::new("=B2+5").set_result("35"))).unwrap().instance(),
        &Instance::paper_example()
    );
    assert_refused(
        read(with_formula(Formula::new("=1/0").set_result("#DIV/0!"))),
        &["sheet \"S\", cell B3", "#DIV/0!"],
    );
    let placeholder = with_formula(Formula::new("=B2+5"));
    assert_refused(read(&placeholder), &["cell B3", "no saved result"]);
    assert_refused(
        read(replaced(&placeholder, "xl/worksheets/sheet1.xml", "<v>0</v>", "")),
        &["cell B3", "no saved result"],
    );
    let percent = Format::new().set_num_format("0%");
    let rate = xlsx(&[("S", EXAMPLE)], |sheet| _ = sheet.write_with_format(1, 3, 0.02, &percent).unwrap());
    assert_refused(read(rate), &["cell D2", "percentage"]);

    let demand = "office:value-type=\"float\" office:value=\"510\" calcext:value-type=\"float\"><text:p>510</text:p>";
    let ods = |cell| read(replaced(SAVED_ODS, "content.xml", demand, cell));
    assert_refused(ods("table:formula=\"of:=1+1\">"), &["cell B6", "no saved result"]);
    assert_refused(ods("calcext:value-type=\"error\"><text:p>Err:502</text:p>"), &["cell B6", "Err:502"]);
}

#[test]
fn a_far_cell_or_a_false_dimension_costs_nothing() {
    let far = xlsx(&[("S", EXAMPLE)], |sheet| _ = sheet.write(1_048_575, 16_383, "stray").unwrap());
    assert_eq!(read(far).unwrap().instance(), &Instance::paper_example());
    let declared = replaced(&xlsx(&[("S", EXAMPLE)], |_| ()), "xl/worksheets/sheet1.xml", "A1:G5", "A1:XFD1048576");
    assert_eq!(read(declared).unwrap().instance(), &Instance::paper_example());
}

#[test]
fn ods_repeats_are_counted_before_they_are_expanded() {
    let with_block = |cell: &str| {
        let row = format!(
            "<table:table-row table:number-rows-repeated=\"4000000000\">\
             <table:table-cell table:number-columns-repeated=\"4000000000\" {cell}/></table:table-row></table:table>"
        );
        read(replaced(SAVED_ODS, "content.xml", "</table:table>", &row))
    };
    assert_eq!(with_block("").unwrap().instance().periods(), 12);
    assert_refused(with_block("office:value-type=\"float\" office:value=\"1\""), &["limit", "cells"]);
}

#[test]
fn an_archive_may_not_unpack_to_more_than_the_limit_or_its_word() {
    let declaring = |size: u32| {
        let mut bytes = SAVED_XLSX.to_vec();
        let entry = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        read(bytes)
    };
    assert_refused(declaring(4_000_000_000), &["unpacks to more than the limit"]);
    assert_refused(declaring(1), &["cannot read the workbook"]);
    assert_refused(read(b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"), &[".xls"]);
}

#[test]
fn what_is_hidden_is_read_and_reported() {
    let rows = [("Plan", "period,demand,holding_cost,order_cost,price\n1,5,1,9,2\n2,6,1,9,2\n3,7,1,9,2")];
    let cautions = |bytes: &[u8]| read(bytes).unwrap().context().cautions().join("\n");
    assert_eq!(cautions(&xlsx(&rows, |_| ())), "");
    let hidden = xlsx(&rows, |sheet| _ = sheet.set_row_hidden(2).unwrap().set_column_hidden(4).unwrap());
    assert!(cautions(&hidden).contains("read row 3, column E, though hidden"));
    assert_eq!(crate::demand(&read(&hidden).unwrap()), [5.0, 6.0, 7.0]);
    assert!(
        cautions(&replaced(&hidden, "xl/workbook.xml", "<sheet ", "<sheet state=\"hidden\" ")).contains("it is hidden")
    );
    let filtered = repacked(SAVED_ODS, "content.xml", |xml| {
        String::from_utf8(xml)
            .unwrap()
            .replace("<table:table-row ", "<table:table-row table:visibility=\"filter\" ")
            .into()
    });
    assert!(cautions(&filtered).contains("filtered out"));
}
