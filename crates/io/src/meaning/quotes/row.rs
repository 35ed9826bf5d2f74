//! One record of quotes or terms.

use lotsize_core::{Dimension, Discount, UNAVAILABLE};

use super::basis::{Bases, Basis, BasisColumns, purchase};
use super::lead_time;
use super::validity::Validity;
use crate::context::Purchase;
use crate::diagnostic::DiagnosticKind;
use crate::diagnostic::DiagnosticKind::{Assumed, Converted, LeftOut, OutOfScale, Requested};
use crate::error::{ReadError, quoted};
use crate::meaning::items::Items;
use crate::series::{BLANK, stated};
use crate::table::{Column, Table};
use crate::words::field::{Field, MIN_QUANTITY, MULTIPLE};
use crate::words::terms::discount_kind;

pub(super) const NET_PRICE: &str = "took the price paid to be the price less its discount, plus its freight";

/// With no supplier or no item, it holds for all of them. One with no prices gives terms to those that have.
pub(super) struct QuoteRow<'a> {
    pub table: &'a Table<'a>,
    pub record: usize,
    pub supplier: Option<usize>,
    pub item: Option<usize>,
    pub validity: Validity,
    /// Its name, where the supplier has several for the item.
    pub packaging: Option<Box<str>>,
    /// Prices for one unit before any discount, by rising quantity. A quantity that is not stated is 0.
    pub prices: Vec<(f64, f64)>,
    pub states_quantity: bool,
    /// If there is anything to say of it.
    pub purchase: Option<Box<Purchase>>,
    /// The other cells that are not empty.
    figures: Vec<(Field, f64)>,
}

impl<'a> QuoteRow<'a> {
    pub fn new(
        table: &'a Table,
        record: usize,
        supplier: Option<usize>,
        item: Option<usize>,
        validity: Validity,
    ) -> Self {
        Self {
            table,
            record,
            supplier,
            item,
            validity,
            prices: Vec::new(),
            states_quantity: false,
            purchase: None,
            packaging: None,
            figures: Vec::new(),
        }
    }

    pub fn figure(&self, field: Field) -> Option<f64> {
        self.figures.iter().find(|(held, _)| *held == field).map(|&(_, value)| value)
    }

    pub fn figures(&self) -> &[(Field, f64)] {
        &self.figures
    }

    /// The particular overrides the general.
    pub fn precedence(&self) -> impl Ord + Copy + use<> {
        (self.specificity(), self.validity.order)
    }

    pub fn specificity(&self) -> (bool, bool, bool, bool) {
        (!self.prices.is_empty(), self.validity.is_one_period, self.item.is_some(), self.supplier.is_some())
    }

    /// The column of a field, or else any by which the row can be pointed at.
    pub fn column(&self, field: Field) -> &'a Column {
        let table = self.table;
        [field, Field::Price, Field::Supplier]
            .into_iter()
            .find_map(|field| table.column(field))
            .unwrap_or(&table.columns[0])
    }

    pub fn report(&self, kind: DiagnosticKind, field: Field, message: &str) {
        self.table.report_at(kind, self.record, self.column(field), message);
    }

    /// The error for a figure that another row contradicts.
    pub fn differs(&self, other: &QuoteRow, field: Field, rule: &str) -> ReadError {
        let text = |row: &QuoteRow| row.table.text(row.record, row.column(field)).unwrap_or_default().to_string();
        let cause =
            format!("{} differs from {} in {}; {rule}", text(self), text(other), other.address_from(self, field));
        self.table.cell_error(self.record, self.column(field), cause)
    }

    /// Its cell, with its table if the other row is in another.
    pub fn address_from(&self, other: &QuoteRow, field: Field) -> String {
        let address = self.table.address(self.record, self.column(field));
        if self.table.name == other.table.name { address } else { format!("{}, cell {address}", self.table.name) }
    }

    /// `currency` is the supplier's, for money that names none.
    pub fn read_figures(&mut self, currency: Option<&str>, periods: usize) -> Result<(), ReadError> {
        let (table, record) = (self.table, self.record);
        for column in table.columns.iter().filter(|column| {
            column.field().is_supplier_term()
                && (column.mapping.number.is_none() || column.field() == Field::DiscountPercent)
        }) {
            let value = match column.field() {
                Field::Price => continue,
                Field::DiscountKind => read_kind(table, record, column)?,
                Field::LeadTime => {
                    let lead_time = lead_time::read(table, record, column, table.column(Field::LeadTimeUnit), periods)?;
                    lead_time.map_or(BLANK, |lead_time| lead_time as f64)
                }
                field if field.is_numeric() => table.value_in(record, column, currency)?,
                _ => continue,
            };
            // Systems export a multiple that was never entered as 0.
            let value = stated(value).filter(|&value| column.field() != MULTIPLE || value > 0.0);
            match (self.figures.iter_mut().find(|(field, _)| *field == column.field()), value) {
                // A second discount comes off what the first leaves.
                (Some((_, discount)), Some(further)) => *discount += (1.0 - *discount) * further,
                (_, value) => self.figures.extend(value.map(|value| (column.field(), value))),
            }
        }
        if self.figure(Field::DiscountPercent).or(self.figure(Field::FreightPerUnit)) > Some(0.0) {
            table.report(Converted, NET_PRICE);
        }
        Ok(())
    }

    /// Turns figures such as `MOQ (boxes)` into the `unit` that the item is counted in.
    pub fn convert_quantities(&mut self, unit: &str) -> Result<(), ReadError> {
        let is_quantity = |column: &&Column| column.field().dimension() == Some(Dimension::Quantity);
        let has_unit = |column: &&Column| self.table.heading_unit(self.record, column).in_what.is_some();
        let mut stated: Vec<&Column> = self.table.columns.iter().filter(is_quantity).filter(has_unit).collect();
        // The others may be counted in packs.
        stated.sort_by_key(|column| column.field() != MULTIPLE);
        for column in stated {
            let pack = self.figure(MULTIPLE).filter(|_| column.field() != MULTIPLE);
            if let Some((_, value)) = self.figures.iter_mut().find(|(field, _)| *field == column.field()) {
                *value *= self.table.unit_size(self.record, column, unit, pack)?;
            }
        }
        Ok(())
    }

    /// Turns freight such as that for a tonne into that for one `unit`.
    pub fn convert_freight(&mut self, unit: &str) -> Result<(), ReadError> {
        let column = self.table.column(Field::FreightPerUnit);
        if let Some((column, (_, freight))) =
            column.zip(self.figures.iter_mut().find(|(field, _)| *field == Field::FreightPerUnit))
        {
            *freight /= if column.has_basis.get() { self.table.cost_basis(self.record, column, unit)? } else { 1.0 };
        }
        Ok(())
    }

    /// Reads the prices, after the figures.
    pub fn read_prices(&mut self, currency: Option<&str>, bases: &mut Bases, items: &Items) -> Result<(), ReadError> {
        let (table, record) = (self.table, self.record);
        let columns = || table.columns.iter().filter(|column| column.field() == Field::Price);
        // Unless a column of its own holds the breaks, a row's minimum is where its price starts.
        let from_field = if table.column(Field::BreakFrom).is_some() { Field::BreakFrom } else { MIN_QUANTITY };
        let (mut least, mut is_first) = (self.figure(from_field), true);
        for price in columns() {
            let Some(mut listed) = stated(table.value_in(record, price, currency)?) else { continue };
            if listed == 0.0 && price.mapping.zero_is_none {
                table.report_at(
                    LeftOut,
                    record,
                    price,
                    "took a price of 0 to mean that none was entered, and left out such quotes",
                );
                listed = UNAVAILABLE;
            }
            let (mut size, per, multiple) = (1.0, table.column(Field::PricePer), table.column(MULTIPLE));
            if listed.is_finite() {
                let columns = BasisColumns { price, per, unit: table.column(Field::Unit), multiple };
                let (basis, unit) = bases.read(table, record, columns, items, self.item)?;
                size = basis.size;
                if std::mem::take(&mut is_first) {
                    self.count_in_single_units(basis, least);
                    least = self.figure(from_field);
                    self.purchase = purchase(table, record, price, (basis, unit), currency)?;
                }
            }
            let is_partner =
                |column: &&Column| column.field() == Field::BreakFrom && column.mapping.number == price.mapping.number;
            let paired = price.mapping.number.and_then(|_| table.columns.iter().find(is_partner));
            let from = match (price.mapping.from, paired) {
                (Some(from), _) => Some(if from <= 1.0 { 0.0 } else { from }),
                (None, Some(paired)) => {
                    Some(stated(table.value(record, paired)?).ok_or_else(|| table.missing(record, paired))?)
                }
                (None, None)
                    if columns().any(|other| other.mapping.from.is_some() || other.mapping.number.is_some()) =>
                {
                    Some(0.0)
                }
                (None, None) => {
                    self.figures.retain(|(field, _)| *field != from_field);
                    least
                }
            };
            if listed == 0.0 && price.mapping.from.is_none() {
                table.report_at(
                    OutOfScale,
                    record,
                    price,
                    "took a price of 0 to mean that the item is free, here and below",
                );
            } else if listed == 0.0 {
                // Systems fill the breaks that a quote does not have with zeros.
                table.report_at(
                    Assumed,
                    record,
                    price,
                    "took a price of 0 to mean that there is no such break, here and below",
                );
                continue;
            }
            if paired.is_none() || listed > 0.0 || from > Some(0.0) {
                self.states_quantity |= from.is_some();
                self.prices.push((from.unwrap_or(0.0), listed / size));
            }
        }
        self.prices.sort_by(|first, second| first.0.total_cmp(&second.0));
        if let Some(price) = columns().next().filter(|_| self.prices.is_empty()) {
            let is_closed = self.figure(Field::OrderCost) == Some(UNAVAILABLE) || price.is_spread();
            self.prices.push((
                least.unwrap_or(0.0),
                if is_closed { UNAVAILABLE } else { table.blank_as_closed(record, price)? },
            ));
        }
        Ok(())
    }

    /// Converts the quantities that count the row's unit, and doubts the others.
    fn count_in_single_units(&mut self, basis: Basis, least: Option<f64>) {
        let table = self.table;
        let is_in_row_unit = |field: Field| table.column(field).is_some_and(|column| column.mapping.in_row_unit);
        self.figures
            .iter_mut()
            .filter(|(field, _)| is_in_row_unit(*field))
            .for_each(|(_, value)| *value *= basis.unit_size);
        let is_doubtful = least > Some(1.0) || self.figure(MULTIPLE).is_some_and(|size| size != basis.size);
        if basis.size != 1.0
            && is_doubtful
            && table.column(Field::PricePer).is_none()
            && !table.columns.iter().any(|column| column.mapping.in_row_unit)
        {
            self.report(
                Assumed,
                Field::Unit,
                "took minimums, breaks and multiples to be in single units, though the price is for several",
            );
        }
    }

    pub fn is_closed(&self) -> bool {
        !self.prices.is_empty() && self.prices.iter().all(|(_, price)| *price == UNAVAILABLE)
    }
}

/// The kind of the price breaks as a figure, so that it is agreed on as the others are: 1 for incremental.
pub(super) fn read_kind(table: &Table, record: usize, column: &Column) -> Result<f64, ReadError> {
    let text = table.text(record, column)?;
    match discount_kind(text) {
        Some(kind) => Ok(f64::from(kind == Discount::Incremental)),
        None if text.is_empty() => Ok(BLANK),
        None => {
            Err(table.cell_error(record, column, format!("{} is not \"all-units\" or \"incremental\"", quoted(text))))
        }
    }
}

/// Notes that `--order-cost` fills an empty cell.
pub(super) fn given_order_cost(table: &Table, record: usize, column: &Column, cost: f64) -> f64 {
    table.report_at(
        Requested,
        record,
        column,
        &format!("filled an empty cell from --order-cost {cost}, here and below"),
    );
    table.common.notes.use_order_cost();
    cost
}
