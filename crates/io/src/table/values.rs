//! Reads the cells of numeric columns.

use lotsize_core::limits::MAX_VALUE;
use lotsize_core::{Dimension, UNAVAILABLE};

use super::column::Cells;
use super::{Column, Table};
use crate::cells::Kind;
use crate::diagnostic::DiagnosticKind::{Assumed, Recognised, Requested, Unread};
use crate::draft::{MAX_QUANTITY, beyond_any_plan, check_range};
use crate::error::{ReadError, quoted};
use crate::mapping::Role;
use crate::options::Decimal;
use crate::series::BLANK;
use crate::words::duration;
use crate::words::field::{Field, MIN_QUANTITY, MULTIPLE, RECEIPTS};
use crate::words::number::{self, Spelling, end_of_range, split_unit};
use crate::words::tier;
use crate::words::unit::{Measure, Unit};
use crate::words::vocabulary::{AT_ONCE, CLOSED, FREE, NEVER, NOT_KNOWN, UNLIMITED};

/// What is known about the decimal mark of a table's text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    /// No cell has needed it yet.
    NotSought,
    Known(Decimal),
    /// No cell shows it, but commas separate the cells, so 1.234 is taken as written.
    PointByDelimiter,
    Unknown,
}

impl Table<'_> {
    /// A number in the plan's units, [`BLANK`], or [`UNAVAILABLE`] for "closed" or "unlimited".
    pub fn value(&self, record: usize, column: &Column) -> Result<f64, ReadError> {
        self.value_in(record, column, None)
    }

    /// The same, where money that names no currency is in this one.
    #[inline]
    pub fn value_in(&self, record: usize, column: &Column, currency: Option<&str>) -> Result<f64, ReadError> {
        let plain = if currency.is_none() { self.plain_value(record, column) } else { None };
        plain.map_or_else(|| self.converted(record, column, currency), Ok)
    }

    /// [`Self::value`] for several columns of a record. Reading a large file spends its time here.
    pub fn read_values(&self, record: usize, columns: &[&Column], values: &mut [f64]) -> Result<(), ReadError> {
        let is_text_row = self.view.delimiter().is_some() && !self.view.is_across && !self.is_crossed();
        let (row, mut mark) = (is_text_row.then(|| self.view.sheet.row(record)), self.mark_byte());
        for (value, column) in values.iter_mut().zip(columns) {
            let row = row.filter(|_| column.is_plain.get());
            if let Some(plain) = row.and_then(|row| number::plain(row.bytes(column.position), mark)) {
                *value = plain;
            } else {
                *value = self.value(record, column)?;
                mark = self.mark_byte();
            }
        }
        Ok(())
    }

    /// The value of a cell that is only figures, in a column that needs no conversion.
    fn plain_value(&self, record: usize, column: &Column) -> Option<f64> {
        let (line, position) = self.locate(record, column).filter(|_| column.is_plain.get())?;
        let ((row, at), sheet) = (self.view.row_and_column(line, position), self.view.sheet);
        match self.view.delimiter() {
            Some(_) => number::plain(sheet.row(row).bytes(at), self.mark_byte()),
            None => number::plain(sheet.bare_number(row, at)?.as_bytes(), Some(b'.')),
        }
    }

    fn mark_byte(&self) -> Option<u8> {
        match self.mark.get() {
            Mark::Known(Decimal::Point) | Mark::PointByDelimiter => Some(b'.'),
            Mark::Known(Decimal::Comma) => Some(b','),
            Mark::NotSought | Mark::Unknown => None,
        }
    }

    /// A cell's number as it stands, and the unit that its text or format gives. A percentage is given as a share.
    pub fn measure(&self, record: usize, column: &Column) -> Result<(f64, Unit), ReadError> {
        let text = self.text(record, column)?;
        let Some((line, position)) = self.locate(record, column).filter(|_| !text.is_empty()) else {
            return Ok((BLANK, Unit::default()));
        };
        if let Some(days) = (column.field() == Field::LeadTime).then(|| duration::in_days(text)).flatten() {
            return Ok((days, Unit::parse("days")));
        } else if let (Cells::Joined(_), Ok(value)) = (&column.cells, text.parse()) {
            return Ok((value, Unit::default()));
        }
        let (kind, mark) = (self.view.kind(line, position), self.mark_byte());
        let longer = (column.field() == Field::LeadTime).then(|| end_of_range(text)).flatten();
        let text = longer
            .inspect(|_| self.report_at(Assumed, record, column, "took the longer end of a range, here and below"))
            .unwrap_or(text);
        let is_as_written = kind != Kind::Text || mark == Some(b'.') && text.starts_with(|c: char| c.is_ascii_digit());
        let is_unknown = |value: &f64| value.is_nan() && self.mapping.history;
        let as_written =
            || text.parse::<f64>().ok().filter(|value| (is_as_written || !value.is_finite()) && !is_unknown(value));
        let (value, unit) = if let Some(value) = number::plain(text.as_bytes(), mark).or_else(as_written) {
            let affix = self.view.affix(line, position);
            // A format's scale and count change only what is shown.
            let shown = Unit { scale: None, count: None, ..Unit::beside_figure(affix) };
            if shown.has_strange_words && (column.field().is_money() || column.field() == Field::LeadTime) {
                let note = format!("ignored {} in the format of this cell, and of any others", quoted(affix));
                self.report_at(Unread, record, column, &note);
            }
            let value = if shown.is_percentage && kind != Kind::Percentage { value / 100.0 } else { value };
            (value, Unit { is_percentage: shown.is_percentage || kind == Kind::Percentage, ..shown })
        } else {
            let (figures, unit) = split_unit(text);
            let (spelling, mut unit) = (Spelling::of(figures), unit.unwrap_or_default());
            unit.currency = unit.currency.or(spelling.currency.map(Into::into));
            match self.spelled_value(record, column, figures, &spelling)? {
                Some(value) => (if unit.is_percentage { value / 100.0 } else { value }, unit),
                None => return Ok((self.word_value(record, column, text)?, Unit::default())),
            }
        };
        if value > MAX_VALUE && may_be_unavailable(column.field()) && (value.is_finite() || is_limit(column.field())) {
            self.report_at(Recognised, record, column, &beyond_any_plan());
            return Ok((UNAVAILABLE, unit));
        }
        Ok((self.in_range(record, column, value)?, unit))
    }

    /// Passes a value that the column can hold. Returns, bins that were overdrawn and orders that were overfilled are
    /// negative, and ordinary in a list.
    pub(super) fn in_range(&self, record: usize, column: &Column, value: f64) -> Result<f64, ReadError> {
        let most = if column.field() == Field::Quantity { MAX_QUANTITY } else { MAX_VALUE };
        let may_be_negative = || match column.field() {
            Field::Demand | Field::History | Field::Received => {
                self.common.is_bucketed.get()
                    || self.mapping.history
                    || !self.role.is_one_table() && self.column(Field::Item).is_some()
            }
            Field::InitialInventory => !self.role.is_one_table(),
            field => field == RECEIPTS && self.role == Role::Orders,
        };
        if (-most..0.0).contains(&value) && may_be_negative() {
            if column.field() == Field::Demand {
                self.report_at(
                    Assumed,
                    record,
                    column,
                    "took this negative line, and any others, off the demand of its period",
                );
            }
            return Ok(value);
        }
        check_range(value, most).map_err(|cause| self.cell_error(record, column, cause))
    }

    fn spelled_value(
        &self,
        record: usize,
        column: &Column,
        text: &str,
        spelling: &Spelling,
    ) -> Result<Option<f64>, ReadError> {
        let (with_point, with_comma) = (spelling.value(Decimal::Point), spelling.value(Decimal::Comma));
        if with_point == with_comma && !text.contains(['.', ',']) || with_point.or(with_comma).is_none() {
            return Ok(with_point);
        }
        if self.mark.get() == Mark::NotSought {
            self.mark.set(self.seek_mark());
        }
        let cause = match (self.mark.get(), with_point, with_comma) {
            (Mark::Known(Decimal::Point), Some(value), _) | (Mark::Known(Decimal::Comma), _, Some(value)) => {
                return Ok(Some(value));
            }
            (Mark::PointByDelimiter, ..) if !text.contains(',') => return Ok(with_point),
            _ if with_point == with_comma => return Ok(with_point),
            (_, Some(with_point), Some(with_comma)) => {
                format!(
                    "may be {with_point} or {with_comma}; give --decimal point for the first or --decimal comma for \
                     the second"
                )
            }
            _ if self.options.decimal.is_some() => "does not fit the --decimal that was given".into(),
            _ if self.mapping.decimal.is_some() => "does not fit the decimal of the mapping".into(),
            _ => {
                // A cell that is filled down from outside the records is the only one to tell.
                let Some((line, position, _)) = self.first_telling_cell() else { return Ok(with_point.or(with_comma)) };
                let (address, other) = (self.view.address(line, position), quoted(self.view.text(line, position)));
                format!("has another decimal mark than {other} in {address}; use one throughout")
            }
        };
        Err(self.cell_error(record, column, format!("{} {cause}", quoted(text))))
    }

    fn seek_mark(&self) -> Mark {
        match self.first_telling_cell() {
            Some((.., decimal)) => Mark::Known(decimal),
            None if self.view.delimiter() == Some(b',') => Mark::PointByDelimiter,
            None => Mark::Unknown,
        }
    }

    /// The first cell that is a number with only one of the marks. One that is not read counts if it shows both.
    fn first_telling_cell(&self) -> Option<(usize, usize, Decimal)> {
        let positions = self.columns.iter().filter(|column| column.field().is_numeric()).flat_map(Column::positions);
        let read = self.lines.iter().flat_map(|&line| positions.clone().map(move |position| (line, position)));
        let all =
            self.lines.iter().flat_map(|&line| (0..self.view.positions(line)).map(move |position| (line, position)));
        let shows_both = |&(line, position): &(usize, usize)| {
            ['.', ','].iter().all(|&mark| self.view.text(line, position).contains(mark))
        };
        read.chain(all.filter(shows_both)).find_map(|(line, position)| {
            let text = self.view.text(line, position);
            if !text.contains(['.', ',']) || self.view.kind(line, position) != Kind::Text {
                return None;
            }
            let spelling = Spelling::of(split_unit(text).0);
            match (spelling.value(Decimal::Point), spelling.value(Decimal::Comma)) {
                (Some(_), None) => Some((line, position, Decimal::Point)),
                (None, Some(_)) => Some((line, position, Decimal::Comma)),
                _ => None,
            }
        })
    }

    /// What a dash or a word stands for, which depends on the column.
    fn word_value(&self, record: usize, column: &Column, text: &str) -> Result<f64, ReadError> {
        let word = text.to_lowercase();
        let is_dash = Spelling::of(text).is_dash();
        let read_as = |value: f64, meaning: &str| {
            if !["closed", "unlimited", "never"].contains(&word.as_str()) {
                self.report_at(
                    Recognised,
                    record,
                    column,
                    &format!("read {} as {meaning}, here and below", quoted(text)),
                );
            }
            Ok(value)
        };
        let expected = match column.field() {
            // It may be a free order or none at all; the price beside it tells.
            Field::OrderCost if is_dash => return Ok(BLANK),
            Field::OrderCost | Field::Price if is_dash || CLOSED.has(text) => {
                return read_as(UNAVAILABLE, "taking no orders");
            }
            Field::OrderCost | Field::FreightPerUnit if FREE.has(text) => return read_as(0.0, "zero"),
            Field::LeadTime if AT_ONCE.has(text) => return read_as(0.0, "no lead time"),
            Field::OrderCost | Field::Price => "a number or \"closed\"",
            field if is_limit(field) && UNLIMITED.has(text) => return read_as(UNAVAILABLE, "no limit"),
            field if is_limit(field) => "a number or \"unlimited\"",
            field if may_be_unavailable(field) && (is_dash || NEVER.has(text)) => return read_as(UNAVAILABLE, "never"),
            field if may_be_unavailable(field) => "a number or \"never\"",
            MIN_QUANTITY | Field::BreakFrom if let Some(("", from)) = tier::split(text) => {
                self.report_at(
                    Recognised,
                    record,
                    column,
                    "took the start of a band for its least quantity, here and below",
                );
                return Ok(from);
            }
            MULTIPLE if let Some(pack) = Measure::parse(text).filter(Measure::is_count) => {
                return read_as(pack.size, &format!("{} units", pack.size));
            }
            Field::LostSaleCost | Field::SellingPrice | Field::ServiceLevel | Field::DemandSd
                if is_dash || NEVER.has(text) =>
            {
                return read_as(BLANK, "none");
            }
            Field::Demand if self.mapping.history && NOT_KNOWN.has(text) => return read_as(BLANK, "unknown"),
            Field::Term(_) if NEVER.has(text) => return read_as(0.0, "none"),
            _ if is_dash => return read_as(0.0, "zero"),
            _ => "a number",
        };
        Err(self.cell_error(record, column, format!("{} is not {expected}", quoted(text))))
    }

    /// The error for a [`BLANK`] that the layout cannot do without.
    pub fn missing(&self, record: usize, column: &Column) -> ReadError {
        let cause = match column.field() {
            _ if self.text(record, column).is_ok_and(|text| !text.is_empty()) => {
                "a dash beside a price may mean a free order or none at all; write 0 or \"closed\""
            }
            Field::Demand => "the value is missing; write 0, or give --allow-blanks to read empty cells as no demand",
            RECEIPTS => {
                "the value is missing; write 0, or if this line only heads those of its item, give --fill-down item"
            }
            Field::Quantity => "the value is missing; write 0, or give --allow-blanks to skip such lines",
            Field::OrderCost | Field::Price => {
                "the value is missing; write \"closed\" if no orders are taken, or give --allow-blanks to read empty \
                 cells so"
            }
            field => {
                let fix = format!("if it repeats the one above, give --fill-down {}", field.name());
                return self.cell_error(record, column, format!("the value is missing; {fix}"));
            }
        };
        self.cell_error(record, column, cause)
    }

    /// Closes an offer whose order cost or price is [`BLANK`], if the user allows that.
    pub fn blank_as_closed(&self, record: usize, column: &Column) -> Result<f64, ReadError> {
        if !self.options.allow_blanks || !self.text(record, column)?.is_empty() {
            return Err(self.missing(record, column));
        }
        self.report_at(Requested, record, column, "read an empty cell as taking no orders, here and below");
        Ok(UNAVAILABLE)
    }
}

fn may_be_unavailable(field: Field) -> bool {
    match field {
        Field::Term(term) => term.neutral() == UNAVAILABLE,
        _ => matches!(field, Field::OrderCost | Field::Price | Field::MaxQuantity),
    }
}

fn is_limit(field: Field) -> bool {
    may_be_unavailable(field) && matches!(field.dimension(), Some(Dimension::Quantity | Dimension::Space))
}
