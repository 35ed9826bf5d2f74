//! Reads files through the public API, as the command line does.

mod cases;
mod earlier_plans;
mod fuzz;
mod history;
mod json;
mod mappings;
mod one_table;
mod packagings;
mod periods;
mod plans;
mod terms;
mod tidy;
mod workbooks;
mod writing;

use std::fmt::Debug;

use lotsize_io::{Input, Loaded, ReadError, ReadOptions, read_instance};

const EXAMPLE: &str = include_str!("../../../../data/example.csv");

fn defaults() -> ReadOptions {
    ReadOptions::default()
}

fn input(bytes: impl AsRef<[u8]>) -> Input {
    Input::from_bytes("file", bytes.as_ref())
}

fn data(path: &str) -> Input {
    Input::open(format!("{}/../../data/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Loaded, ReadError> {
    read_with(bytes, defaults())
}

fn read_with(bytes: impl AsRef<[u8]>, options: ReadOptions) -> Result<Loaded, ReadError> {
    read_instance(&input(bytes), &options)
}

fn demand(loaded: &Loaded) -> &[f64] {
    loaded.instance().items()[0].demand()
}

#[track_caller]
fn assert_refused(result: Result<impl Debug, ReadError>, parts: &[&str]) {
    let message = result.expect_err("should be refused").to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "expected {parts:?} in: {message}");
}

#[track_caller]
fn assert_noted(loaded: &Loaded, part: &str) {
    assert!(loaded.notes().iter().any(|note| note.contains(part)), "expected {part:?} in {:#?}", loaded.notes());
}
