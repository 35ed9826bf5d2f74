//! How quickly, and in how much memory, the plan for a catalogue of 20,000 products and 52 weeks is written.

#[path = "targets/memory.rs"]
mod memory;

use std::io;

use lotsize_benches::{race, run_parts, verdict};
use lotsize_core::{Instance, Settings, Solution, Solver};
use lotsize_harness::{Family, Recipe};
use lotsize_io::{Input, ReadOptions, read_plan};
use lotsize_planner::Method;
use lotsize_report::Report;

use crate::memory::peak_bytes;

const WORKBOOK_SECONDS: f64 = 2.0;
const WORKBOOK_MEBIBYTES: f64 = 500.0;

type Writer = fn(&Report) -> io::Result<Vec<u8>>;

const FORMATS: [(&str, Writer); 3] =
    [("csv", |report| report.csv()), ("json", |report| report.json()), ("xlsx", |report| report.xlsx())];

fn main() {
    run_parts(&[("catalogue", || bench(Family::Catalogue)), ("terms", || bench(Family::CatalogueTerms))]);
}

fn bench(family: Family) {
    let instance = Recipe::new(500, 52, 1).with_items(20_000).with_family(family).generate().unwrap();
    // Any first plan will do.
    let solution = Method::Lagrange.solve(&instance, &Settings::default().with_gap(1.0)).unwrap();
    println!("  {} order lines", solution.plan().unwrap().orders().len());
    for (format, write) in FORMATS {
        measure(&instance, &solution, format, write);
    }
}

/// Checks that the plan reads back. The time and the memory include building the report, and the file's own bytes.
fn measure(instance: &Instance, solution: &Solution, format: &str, write: Writer) {
    let (written, mut file) = (|| write(&Report::new(instance, solution)).unwrap(), Vec::new());
    let mebibytes = peak_bytes(|| file = written()) / f64::from(1 << 20);
    let ([seconds], megabytes) = (race(5, [&|| drop(written())]), file.len() as f64 / 1e6);

    let read = read_plan(&Input::from_bytes("plan", file), instance, &ReadOptions::default()).unwrap();
    assert!(Some(read.plan()) == solution.plan(), "the {format} file holds another plan");
    let target =
        if format == "xlsx" { verdict(seconds <= WORKBOOK_SECONDS && mebibytes <= WORKBOOK_MEBIBYTES) } else { "" };
    println!("  {format:<5} {megabytes:5.1} MB: {:5.0} ms, {mebibytes:4.0} MiB of memory  {target}", seconds * 1e3);
}
