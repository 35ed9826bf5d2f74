//! The columns that each system imports. Each function names the files of the system's source that define them.

use std::io;

use lotsize_io::Purchase;

use super::draft::{Draft, Fact, columns};
use crate::model::PurchaseOrder;
use crate::quoted::{Currency, QuotedLine};
use crate::table::{Cell, Table};
use crate::words::{is_whole, without_noise};
use crate::xlsx;

const COMPANY: Fact = Fact { name: "the company", remedy: "give --company" };
const WAREHOUSE: Fact = Fact { name: "the warehouse", remedy: "give --warehouse" };
const CURRENCY: Fact = Fact { name: "the currency's code", remedy: "give --currency, such as EUR" };
const REFERENCE: Fact = Fact { name: "references that no order has yet", remedy: "give --first-order-number" };
const UNIT: Fact = Fact { name: "the unit", remedy: "give the items a column Unit" };

/// The lines of each order. An order in these systems has one currency, so one with two is split.
fn by_order_and_currency(mut lines: Vec<QuotedLine>) -> impl Iterator<Item = (bool, QuotedLine)> {
    lines.sort_by_key(|quoted| (quoted.line.order, quoted.currency.code));
    let mut previous = None;
    lines.into_iter().map(move |quoted| {
        let order = Some((quoted.line.order, quoted.currency.code));
        (std::mem::replace(&mut previous, order) != order, quoted)
    })
}

/// An order's own cells stand on its first line only.
fn on_first_line<const N: usize>(is_first: bool, order_cells: usize, mut row: [Cell; N]) -> [Cell; N] {
    if !is_first {
        row[..order_cells].fill_with(|| Cell::Empty);
    }
    row
}

/// `purchase_order.py` and `purchase_order_line.py`.
pub(super) fn odoo(draft: &mut Draft) -> io::Result<Vec<u8>> {
    const HEADINGS: [&str; 10] = [
        "Order Reference",
        "Company",
        "Vendor",
        "Order Deadline",
        "Currency",
        "Order Lines/Product",
        "Order Lines/Quantity",
        "Order Lines/Unit of Measure",
        "Order Lines/Unit Price",
        "Order Lines/Expected Arrival",
    ];
    const ALWAYS: [&str; 4] = ["Vendor", "Order Lines/Product", "Order Lines/Quantity", "Order Lines/Unit Price"];
    const ODOO_UNIT: Fact = Fact {
        remedy: "give the items a column Unit, or Odoo counts every line in its product's default unit for purchases",
        ..UNIT
    };
    let (captions, lines) = (draft.captions, draft.lines);
    // An empty cell would override Odoo's default, so the units are given for all lines or for none.
    let lacking_unit = || lines.iter().filter(|line| QuotedLine::in_named_unit(captions, line).unit.is_none());
    lacking_unit().for_each(|line| draft.lack(ODOO_UNIT, captions.product(line.item)));
    let has_units = lacking_unit().next().is_none();
    let quote = if has_units { QuotedLine::in_named_unit } else { QuotedLine::in_own_unit };
    let row = |(is_first, quoted): (bool, QuotedLine)| {
        let line = quoted.line;
        let cells = [
            // Otherwise Odoo's own sequence goes on.
            Cell::any(captions.has_own_order_numbers().then(|| captions.order_number(line))),
            Cell::any(captions.company()),
            Cell::text(captions.supplier(line.supplier)),
            draft.date(line.period),
            Cell::any(quoted.currency.iso_code()),
            draft.product(line),
            Cell::Number(quoted.quantity),
            Cell::any(quoted.unit.filter(|_| has_units)),
            Cell::Price(quoted.price),
            draft.date(line.arrival),
        ];
        on_first_line(is_first, 5, cells)
    };
    let rows = by_order_and_currency(lines.iter().map(|line| quote(captions, line)).collect()).map(row).collect();
    let mut columns = columns(HEADINGS, rows);
    columns.retain(|column| ALWAYS.contains(&&*column.header) || !column.is_blank());
    draft.csv(&columns)
}

/// `purchase_order.json`, `purchase_order_item.json`, and Frappe's `importer.py`.
pub(super) fn erpnext(draft: &mut Draft) -> io::Result<Vec<u8>> {
    const HEADINGS: [&str; 15] = [
        "Series",
        "Supplier",
        "Company",
        "Date",
        "Currency",
        "Exchange Rate",
        "Item Code (Items)",
        "Item Name (Items)",
        "Required By (Items)",
        "Quantity (Items)",
        "UOM (Items)",
        "Stock UOM (Items)",
        "UOM Conversion Factor (Items)",
        "Rate (Items)",
        "Target Warehouse (Items)",
    ];
    let (captions, lines) = (draft.captions, draft.lines);
    let row = |(is_first, quoted): (bool, QuotedLine)| {
        let (line, product) = (quoted.line, captions.product(quoted.line.item));
        let cells = [
            Cell::text("PUR-ORD-.YYYY.-"),
            Cell::text(captions.supplier(line.supplier)),
            draft.required(COMPANY, None, captions.company()),
            draft.date(line.period),
            draft.required(CURRENCY, None, quoted.currency.iso_code()),
            Cell::Number(without_noise(quoted.currency.rate)),
            draft.product(line),
            Cell::any(captions.description(line.item).or(product)),
            draft.date(line.arrival),
            Cell::Number(quoted.quantity),
            Cell::any(quoted.unit),
            draft.required(UNIT, product, captions.unit(line.item)),
            Cell::Number(quoted.unit_size),
            Cell::Price(quoted.price),
            draft.required(WAREHOUSE, None, captions.warehouse(line.item)),
        ];
        on_first_line(is_first, 6, cells)
    };
    let quoted = lines.iter().map(|line| QuotedLine::in_named_unit(captions, line)).collect();
    let rows = by_order_and_currency(quoted).map(row).collect();
    draft.csv(&columns(HEADINGS, rows))
}

/// `order/serializers.py` and `importer/models.py`. It links records by their ids, and counts in the supplier's packs.
pub(super) fn inventree(draft: &mut Draft) -> io::Result<[Vec<u8>; 2]> {
    const ORDER_HEADINGS: [&str; 4] = ["supplier", "reference", "order_currency", "target_date"];
    const LINE_HEADINGS: [&str; 6] =
        ["order", "part", "quantity", "purchase_price", "purchase_price_currency", "target_date"];
    const SUPPLIER_ID: Fact = Fact { name: "the id", remedy: "put it in place of the supplier's name" };
    const PART_ID: Fact = Fact {
        name: "the supplier part's id",
        remedy: "add InvenTree's export of supplier parts to your files, or fill in the column part and count in packs",
    };
    const WHOLE_PACKS: Fact = Fact { name: "whole packs", remedy: "give the pack size as the quote's Multiple" };
    const ORDER_ID: Fact = Fact {
        name: "each order's id",
        remedy: "import the orders first, and put the ids that they get in place of their references in the file of lines",
    };
    let (captions, mut orders, mut lines) = (draft.captions, Vec::new(), Vec::new());
    for order in PurchaseOrder::all(draft.lines) {
        let (supplier, number) = (captions.supplier(order.supplier()), captions.order_number(&order.lines[0]));
        let quoted: Vec<_> = order.lines.iter().map(|line| QuotedLine::in_suppliers_unit(captions, line)).collect();
        let last_arrival = order.lines.iter().map(|line| line.arrival).fold(0, usize::max);
        let currency = Currency::of_order(&quoted, captions).iso_code();
        orders.push([
            Cell::text(supplier),
            Cell::text(&number),
            draft.required(CURRENCY, None, currency),
            draft.date(last_arrival),
        ]);
        for quoted in quoted {
            let product = captions.product(quoted.line.item);
            if quoted.unit_size != 1.0 && !is_whole(quoted.quantity) {
                draft.lack(WHOLE_PACKS, product);
            }
            lines.push([
                Cell::text(&number),
                draft.required(PART_ID, product, quoted.purchase.and_then(Purchase::supplier_item_id)),
                Cell::Number(quoted.quantity),
                Cell::Price(quoted.price),
                Cell::any(quoted.currency.iso_code()),
                draft.date(quoted.line.arrival),
            ]);
        }
        if supplier.parse::<u64>().is_err() {
            draft.lack(SUPPLIER_ID, Some(supplier));
        }
        if captions.do_order_numbers_restart() {
            draft.lack(REFERENCE, None);
        }
        draft.lack(ORDER_ID, None);
    }
    Ok([draft.csv(&columns(ORDER_HEADINGS, orders))?, draft.csv(&columns(LINE_HEADINGS, lines))?])
}

/// `purchase-orders.rst`. It is a workbook, since the separator that frePPLe expects in CSV depends on its language.
pub(super) fn frepple(draft: &mut Draft) -> io::Result<Vec<u8>> {
    const HEADINGS: [&str; 8] =
        ["Reference", "Item", "Location", "Supplier", "Ordering Date", "Receipt Date", "Quantity", "Status"];
    let (captions, mut rows) = (draft.captions, Vec::new());
    for (line, position) in PurchaseOrder::all(draft.lines).flat_map(|order| order.lines.iter().zip(1..)) {
        if captions.do_order_numbers_restart() {
            draft.lack(REFERENCE, None);
        }
        rows.push([
            Cell::Text(format!("{}-{position}", captions.order_number(line))),
            draft.product(line),
            draft.required(WAREHOUSE, None, captions.warehouse(line.item)),
            Cell::text(captions.supplier(line.supplier)),
            draft.date(line.period),
            draft.date(line.arrival),
            Cell::Number(without_noise(line.quantity)),
            Cell::text("approved"),
        ]);
    }
    xlsx::of_one_table("purchase order", Table { columns: columns(HEADINGS, rows), ..Table::new("") })
}
