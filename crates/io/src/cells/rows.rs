//! A table that another language holds in memory, such as a data frame.

use std::borrow::Cow;

use super::collector::{Collector, Fallible};
use super::{Kind, Origin, Sheet};
use crate::ReadError;
use crate::tree::Tree;

const NO_LIST: &str = "expected a list of rows";

pub(crate) fn read(name: &str, rows: &Tree) -> Result<Vec<Sheet>, ReadError> {
    let sheets = collect(rows).map_err(|cause| ReadError::new(name, format!("cannot read the table: {cause}")))?;
    Ok(sheets.into_iter().map(|sheet| Sheet { origin: Origin::Memory, ..sheet }).collect())
}

fn collect(rows: &Tree) -> Fallible<Vec<Sheet>> {
    let mut collector = Collector::default();
    collector.start_sheet(String::new())?;
    for (row, cells) in rows.elements().ok_or(NO_LIST)?.enumerate() {
        for (column, cell) in cells.elements().ok_or(NO_LIST)?.enumerate() {
            let (kind, text) = content(&cell);
            if !text.is_empty() {
                collector.put(row, column, kind.into(), &text)?;
            }
        }
    }
    collector.into_sheets()
}

fn content(cell: &Tree) -> (Kind, Cow<'_, str>) {
    match cell {
        Tree::Null => (Kind::Text, "".into()),
        Tree::Boolean(truth) => (Kind::Text, truth.to_string().into()),
        Tree::Number(number) => (Kind::Number, number.to_string().into()),
        Tree::Text(text) => (Kind::Text, text.into()),
        Tree::Foreign(description) => (Kind::Error, description.into()),
        Tree::Numbers(_) | Tree::List(_) | Tree::Object(_) => (Kind::Error, "several values".into()),
    }
}
