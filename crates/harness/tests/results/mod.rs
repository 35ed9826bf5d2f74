//! Reads the files that a study writes.

use std::collections::HashMap;
use std::path::Path;

pub type Row = HashMap<String, String>;

pub fn rows(path: impl AsRef<Path>) -> Vec<Row> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

/// The cells of these columns, joined by commas.
pub fn cells(row: &Row, columns: &str) -> String {
    columns.split(',').map(|column| row[column].as_str()).collect::<Vec<_>>().join(",")
}
