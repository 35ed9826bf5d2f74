//! Tells which rows of one supplier and item are of different packagings, such as cut tape and a reel.

use std::collections::HashMap;

use super::row::QuoteRow;
use crate::diagnostic::DiagnosticKind::Assumed;
use crate::names::fold;
use crate::words::field::{Field, MULTIPLE};

/// Names the packaging of each row, where its supplier has several for its item.
pub(super) fn assign(rows: &mut [QuoteRow]) {
    let may_tell = |row: &QuoteRow| {
        row.table
            .columns
            .iter()
            .any(|column| matches!(column.field(), Field::Packaging | Field::SupplierItemId | MULTIPLE))
    };
    let mut quotes: Vec<&mut QuoteRow> = rows.iter_mut().filter(|row| may_tell(row)).collect();
    quotes.sort_by_cached_key(|row| (row.supplier, row.item));
    let quotes = quotes.chunk_by_mut(|first, second| (first.supplier, first.item) == (second.supplier, second.item));
    for rows in quotes.filter(|rows| rows.iter().any(|row| may_differ(row, rows[0]))) {
        let names = with_multiples(rows, stated_names(rows));
        if names.iter().any(|name| *name != names[0]) {
            rows.iter_mut().zip(names).for_each(|(row, name)| row.packaging = Some(name.into()));
        }
    }
}

fn may_differ(row: &QuoteRow, other: &QuoteRow) -> bool {
    let differs = |field| {
        row.table.column(field).or(other.table.column(field)).is_some()
            && row.table.text_of(row.record, field) != other.table.text_of(other.record, field)
    };
    row.figure(MULTIPLE) != other.figure(MULTIPLE) || differs(Field::Packaging) || differs(Field::SupplierItemId)
}

/// Two items of a supplier's list are two packagings, whatever they are called.
fn stated_names(rows: &[&mut QuoteRow]) -> Vec<String> {
    let mut owners = HashMap::new();
    let name = |row: &&mut QuoteRow<'_>| {
        let [name, code, key] = [Field::Packaging, Field::SupplierItemCode, Field::SupplierItemId]
            .map(|field| row.table.text_of(row.record, field).unwrap_or_default());
        let name = if name.is_empty() && !key.is_empty() { code } else { name };
        let owner = owners.entry(fold(name)).or_insert_with(|| (name.to_string(), key.to_string()));
        if owner.1 == key { owner.0.clone() } else { format!("{name} {key}").trim().into() }
    };
    rows.iter().map(name).collect()
}

/// Rows of one name that hold at once in different multiples are packagings too. An empty cell repeats the one above.
fn with_multiples(rows: &[&mut QuoteRow], mut names: Vec<String>) -> Vec<String> {
    let (mut above, mut at_once, mut mixed) = (HashMap::new(), HashMap::new(), Vec::new());
    let mut multiples = Vec::new();
    for (row, name) in rows.iter().zip(&names) {
        let multiple = above.entry(name).or_insert(None);
        *multiple = row.figure(MULTIPLE).or(*multiple);
        let first = *at_once.entry((name, &row.validity)).or_insert(*multiple);
        if first.unwrap_or(1.0) != multiple.unwrap_or(1.0) && !mixed.contains(name) {
            row.report(
                Assumed,
                MULTIPLE,
                "took rows that differ here for packagings with their own prices, here and below",
            );
            mixed.push(name.clone());
        }
        multiples.push(*multiple);
    }
    for (name, multiple) in names.iter_mut().zip(multiples).filter(|(name, _)| mixed.contains(name)) {
        let pack =
            multiple.filter(|&size| size != 1.0).map_or("single units".into(), |size| format!("packs of {size}"));
        *name = format!("{name} {pack}").trim().into();
    }
    names
}
