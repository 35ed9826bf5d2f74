//! What a purchase order repeats of a quote and its supplier.

use std::collections::HashMap;

use super::row::QuoteRow;
use crate::context::Purchase;
use crate::draft::DraftSupplier;
use crate::mapping::Role;
use crate::meaning::items::Items;
use crate::names::Names;
use crate::table::Table;
use crate::words::field::Field;

/// Of all the rows that bear on one quote.
pub(super) fn purchase_of(rows: &[&QuoteRow]) -> Option<Box<Purchase>> {
    rows.iter().find(|row| row.purchase.is_some() || row.figure(Field::FreightPerUnit).is_some())?;
    let usual_freight =
        rows.iter().filter(|row| row.prices.is_empty()).find_map(|row| row.figure(Field::FreightPerUnit));
    let of_row = |row: &&QuoteRow| Purchase {
        freight_per_unit: row.figure(Field::FreightPerUnit).or(usual_freight).unwrap_or(0.0),
        ..row.purchase.as_deref().cloned().unwrap_or(Purchase::PLAIN)
    };
    let all = rows.iter().filter(|row| !row.prices.is_empty() && !row.is_closed()).map(of_row);
    all.reduce(|purchase, other| purchase.merged(&other)).map(Box::new)
}

/// Adds the addresses in lists of suppliers, and the suppliers' codes in lists of items.
pub(super) fn add_listed_facts(suppliers: &mut [DraftSupplier], names: &Names, tables: &[Table], items: &Items) {
    let mut codes = HashMap::new();
    for table in tables.iter().filter(|table| matches!(table.role, Role::Suppliers | Role::Items)) {
        let Some(column) = table.column(Field::Address).or(table.column(Field::SupplierItemCode)) else { continue };
        for &record in &table.records {
            let find = |names: &Names, fields: [Field; 2]| {
                fields.into_iter().find_map(|field| Some(names.find_loosely(table.text_of(record, field).ok()?)?.0))
            };
            let text = table.text(record, column).unwrap_or_default();
            match (find(names, [Field::Supplier, Field::SupplierAlias]), table.role) {
                (Some(supplier), Role::Suppliers) => suppliers[supplier].address = text.into(),
                (Some(supplier), _) => codes
                    .extend(find(&items.names, [Field::Item, Field::ItemAlias]).map(|item| ((supplier, item), text))),
                (None, _) => {}
            }
        }
    }
    for (index, supplier) in suppliers.iter_mut().enumerate().filter(|_| !codes.is_empty()) {
        for quote in &mut supplier.quotes {
            if let Some(&code) = codes.get(&(index, quote.item)) {
                let purchase = quote.purchase.get_or_insert_with(|| Purchase::PLAIN.into());
                if purchase.supplier_item_code.is_empty() {
                    purchase.supplier_item_code = code.into();
                }
            }
        }
    }
}
