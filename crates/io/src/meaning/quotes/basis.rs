//! How many units a price is for.

use std::collections::HashMap;

use crate::context::Purchase;
use crate::diagnostic::DiagnosticKind::{Assumed, Converted};
use crate::error::{ReadError, quoted};
use crate::meaning::items::Items;
use crate::names::code_and_name;
use crate::series::{BLANK, stated};
use crate::table::{Column, Table};
use crate::words::currency::code_of;
use crate::words::field::Field;
use crate::words::unit::{Measure, conversion};

/// The columns that bear on it.
#[derive(Clone, Copy)]
pub(super) struct BasisColumns<'a> {
    pub price: &'a Column,
    pub per: Option<&'a Column>,
    pub unit: Option<&'a Column>,
    pub multiple: Option<&'a Column>,
}

/// For each item whose unit no table gives, that of its first quote, in which its demand is then taken to be.
#[derive(Default)]
pub(super) struct Bases(HashMap<Option<usize>, String>);

/// What a price is for.
#[derive(Clone, Copy)]
pub(super) struct Basis {
    /// In the item's own units.
    pub size: f64,
    /// The size of the unit in which the supplier counts. A price per 100 of them is for more.
    pub unit_size: f64,
}

const WRITE_ITS_SIZE: &str = "write its size, as in \"Box of 50\"";

/// The unit that a price is for, and the cell that says so.
#[derive(Clone, Copy)]
struct Stated<'a> {
    table: &'a Table<'a>,
    record: usize,
    column: &'a Column,
    unit: &'a str,
}

impl Stated<'_> {
    fn doubt(&self, note: &str) {
        self.table.report_at(Assumed, self.record, self.column, note);
    }

    fn warn_that_demand_is_in_it(&self, fix: &str) {
        self.doubt(&format!(
            "took the demand to be counted in {}, as the price is; if it is not, {fix}",
            quoted(self.unit)
        ));
    }
}

impl Bases {
    /// The unit of an item, or else the one in which its demand is taken to be.
    pub fn unit<'u>(&'u self, items: &'u Items, item: Option<usize>) -> &'u str {
        Some(items.unit(item))
            .filter(|own| !own.is_empty())
            .or(self.0.get(&item).map(String::as_str))
            .unwrap_or_default()
    }

    /// Also gives the name of the supplier's unit, which may be empty.
    pub fn read(
        &mut self,
        table: &Table,
        record: usize,
        columns: BasisColumns,
        items: &Items,
        item: Option<usize>,
    ) -> Result<(Basis, String), ReadError> {
        let own = items.unit(item);
        let beside = table.measure(record, columns.price)?.1.or(table.heading_unit(record, columns.price));
        let in_price = beside.basis();
        let unit = in_price.map_or_else(|| cell(table, record, columns.unit), Ok)?;
        let (count, unit) = count_and_unit(table, record, columns, unit, own)?;
        let column = columns.unit.filter(|_| in_price.is_none()).or(columns.per).unwrap_or(columns.price);
        let stated = Stated { table, record, column, unit };
        let measured = match table.stated_size(record)? {
            None if unit.is_empty() => Some(1.0),
            None => self.measured_size(stated, item, own),
            size => size,
        };
        let (size, unit_size) = match measured {
            Some(size) => (size, size),
            None if count > 1.0 => (self.packed_size(stated, item, own, Some(1.0))?, count),
            None => {
                // A multiple that counts boxes says nothing of their size.
                let multiple = columns.multiple.filter(|packs| !packs.mapping.in_row_unit);
                let pack =
                    Some(multiple.map_or(Ok(BLANK), |pack| table.value(record, pack))?).filter(|&size| size > 1.0);
                let size = self.packed_size(stated, item, own, pack.or(items.pack_size(item, unit)))?;
                (size, size)
            }
        };
        let counts = [count, size, beside.per.unwrap_or(1.0)];
        if counts.iter().any(|&one| one != 1.0 && counts.iter().filter(|&&other| other == one).count() > 1) {
            let cause =
                "the price's basis is stated twice, and may mean either or both; leave one out with --ignore-column";
            return Err(table.cell_error(record, column, cause));
        }
        if count * size != 1.0 {
            table.report_at(
                Converted,
                record,
                column,
                &format!("took a price to be for {} units, where the basis says so", count * size),
            );
        }
        let is_named = unit.contains(char::is_alphabetic);
        let unit_size = if is_named || table.column(Field::UnitSize).is_some() { unit_size } else { 1.0 };
        Ok((Basis { size: count * size, unit_size }, if is_named { unit.into() } else { String::new() }))
    }

    /// How many of the item's units make one of the price's, if their names tell.
    fn measured_size(&mut self, stated: Stated, item: Option<usize>, own: &str) -> Option<f64> {
        let ((figure, named), is_assumed) = (Measure::parts(stated.unit), own.is_empty());
        // The demand beside a price for `25 kg` is in kilograms.
        let word = || stated.unit.split(|c: char| !c.is_alphabetic()).find(|word| Measure::parse(word).is_some());
        let own = match named.filter(|_| is_assumed) {
            Some(measure) if measure.is_count() => self.0.entry(item).or_insert("units".into()),
            Some(_) => self.0.entry(item).or_insert_with(|| {
                let assumed = stated.table.common.assumed_unit.borrow();
                if conversion(stated.unit, &assumed).is_some() {
                    assumed.clone()
                } else {
                    word().unwrap_or(stated.unit).into()
                }
            }),
            None => own,
        };
        let size = conversion(stated.unit, own).or(figure.filter(|_| named.is_none()))?;
        let is_counted = named.is_none_or(|measure| measure.is_count());
        if !is_counted && size != 1.0 {
            let (from, to) = (quoted(stated.unit), quoted(own));
            stated.doubt(&format!(
                "turned prices for {from} into prices for {to}, in which the item's demand is taken to be"
            ));
        } else if !is_counted && is_assumed {
            stated.warn_that_demand_is_in_it("give the items a column for their unit");
        }
        Some(size)
    }

    /// The same for a unit such as `Box`, which holds the `pack` beside it or else is the item's own.
    fn packed_size(
        &mut self,
        stated: Stated,
        item: Option<usize>,
        own: &str,
        pack: Option<f64>,
    ) -> Result<f64, ReadError> {
        let unit = quoted(stated.unit);
        if let Some(size) = pack.filter(|_| Measure::parts(stated.unit).1.is_none()) {
            stated.doubt(&format!("took {unit} to hold the pack size or basis that is given for it, here and below"));
            return Ok(size);
        }
        // A system that counts a row's quantities in its unit has another for the stock.
        let is_bought_unit = stated.table.columns.iter().any(|column| column.mapping.in_row_unit);
        let own = if own.is_empty() {
            self.0.entry(item).or_insert(if is_bought_unit { "units" } else { stated.unit }.into())
        } else {
            own
        };
        if conversion(stated.unit, own).is_none() {
            let cause = format!(
                "a price for {unit} cannot be compared with {}, in which the item is counted or quoted",
                quoted(own)
            );
            let message =
                format!("{cause}; {WRITE_ITS_SIZE}, or name a column that holds it with --column unit_size=HEADING");
            return Err(stated.table.cell_error(stated.record, stated.column, message));
        }
        stated.warn_that_demand_is_in_it(WRITE_ITS_SIZE);
        Ok(1.0)
    }
}

/// In one table, a basis in the first row holds throughout.
fn cell<'a>(table: &'a Table, record: usize, column: Option<&'a Column>) -> Result<&'a str, ReadError> {
    let Some(column) = column else { return Ok("") };
    let text = table.text(record, column)?;
    if text.is_empty() && table.role.is_one_table() { table.text(table.records[0], column) } else { Ok(text) }
}

/// What the column of bases makes of a price for one `unit`: it may count them, or name another.
fn count_and_unit<'a>(
    table: &'a Table,
    record: usize,
    columns: BasisColumns<'a>,
    unit: &'a str,
    own: &str,
) -> Result<(f64, &'a str), ReadError> {
    let column = columns.per.unwrap_or(columns.price);
    Ok(match cell(table, record, columns.per)? {
        // Systems export a basis that was never entered as 0.
        "" | "0" | "E" => (1.0, unit),
        // The letters of the electrical and fastener trades. To others, M is a metre.
        letter @ ("C" | "M") if unit.is_empty() && Measure::parse(own).is_none_or(|own| own.is_count()) => {
            let count = if letter == "C" { 100.0 } else { 1000.0 };
            table.report_at(
                Assumed,
                record,
                column,
                &format!("took {} to mean a price for {count} units", quoted(letter)),
            );
            (count, "")
        }
        per if per.contains(char::is_alphabetic) => (1.0, per),
        per => {
            let fault = || table.cell_error(record, column, format!("{} is not a number of units", quoted(per)));
            (Measure::parse(per).ok_or_else(fault)?.size, unit)
        }
    })
}

/// How a record's price is quoted, unless that is just as the plan has it. `currency` is the supplier's.
pub(super) fn purchase(
    table: &Table,
    record: usize,
    price: &Column,
    (basis, unit): (Basis, String),
    currency: Option<&str>,
) -> Result<Option<Box<Purchase>>, ReadError> {
    let shown = table.measure(record, price)?.1;
    let money = table.currency(record, price, &shown, currency)?;
    let [code, id, item, alias] = [Field::SupplierItemCode, Field::SupplierItemId, Field::Item, Field::ItemAlias]
        .map(|field| table.text_of(record, field).unwrap_or_default());
    let written = Some(if item.is_empty() { alias } else { item })
        .filter(|name| code_and_name(name).is_some())
        .unwrap_or_default();
    if money.is_none() && basis.unit_size == 1.0 && [code, id, written, &unit].iter().all(|text| text.is_empty()) {
        return Ok(None);
    }
    let (currency, rate) = money.map_or((String::new(), 1.0), |(mark, rate)| (code_of(mark), rate));
    let [supplier_item_code, supplier_item_id, item_as_written] = [code, id, written].map(String::from);
    let (unit_size, freight_per_unit) = (basis.unit_size, 0.0);
    Ok(Some(Box::new(Purchase {
        supplier_item_code,
        supplier_item_id,
        item_as_written,
        unit,
        unit_size,
        currency,
        rate,
        freight_per_unit,
    })))
}

/// The price paid for one unit. A discount or freight may be [`BLANK`].
pub(super) fn net_price(listed: f64, discount: f64, freight: f64) -> f64 {
    if listed.is_finite() {
        listed * (1.0 - stated(discount).unwrap_or(0.0)) + stated(freight).unwrap_or(0.0)
    } else {
        listed
    }
}
