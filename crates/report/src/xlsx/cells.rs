//! What a sheet stores for a cell, and the formats that it is shown in.

use std::borrow::Cow;
use std::ops::Range;

use chrono::{Datelike, NaiveDate};
use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Worksheet, XlsxError};

use crate::plan_sheet::LONGEST_TEXT;
use crate::table::Cell;
use crate::words::{is_whole, shortened};

/// Spreadsheets disagree about earlier dates, and hold no later ones.
const YEARS: Range<i32> = 1901..10_000;
/// A spreadsheet stores a date as the days since this one.
const EPOCH: NaiveDate = NaiveDate::from_ymd_opt(1899, 12, 30).unwrap();

pub(super) type WriteResult = Result<(), XlsxError>;

pub(super) enum Stored<'a> {
    Empty,
    Text(Cow<'a, str>),
    Number(f64),
}

/// How a cell is shown. It indexes the array of [`formats`].
#[derive(Clone, Copy)]
pub(super) enum Style {
    General,
    Text,
    Label,
    Date,
    Whole,
    Fraction,
    Price,
    Money,
    Share,
}

const STYLES: usize = Style::Share as usize + 1;

pub(super) type Formats = [Format; STYLES];

/// The format of each [`Style`], with the font and the borders of `base`.
pub(super) fn formats(base: &Format) -> Formats {
    let figure = |pattern: &str| base.clone().set_num_format(pattern);
    // The indent keeps words clear of the figures to their left.
    let left = |format: Format| format.set_align(FormatAlign::Left).set_indent(1);
    [
        base.clone(),
        // Formatted as text, a code such as 007 that is typed in stays one.
        left(figure("@")),
        base.clone().set_align(FormatAlign::Right),
        left(figure("yyyy-mm-dd")),
        figure("#,##0"),
        figure("#,##0.0#####"),
        figure("#,##0.00####"),
        figure("#,##0.00"),
        figure("0.00%"),
    ]
}

/// The formats that the rows of a list can have: the plain ones, and then those with a rule above.
pub(super) fn list_formats() -> Vec<Format> {
    [formats(&Format::new()), formats(&Format::new().set_border_top(FormatBorder::Thin))].concat()
}

pub(super) fn stored(cell: &Cell) -> (Stored<'_>, Style) {
    match cell {
        Cell::Empty => (Stored::Empty, Style::General),
        Cell::Text(words) => (fitting(words), Style::Text),
        Cell::Label(words) => (fitting(words), Style::Label),
        Cell::Date(day) if YEARS.contains(&day.year()) => {
            (Stored::Number((*day - EPOCH).num_days() as f64), Style::Date)
        }
        Cell::Date(day) => (Stored::Text(day.to_string().into()), Style::Text),
        &(Cell::Number(value) | Cell::Rough(value)) if value == 0.0 || is_whole(value) => {
            (Stored::Number(value), Style::Whole)
        }
        &Cell::Number(value) => (Stored::Number(value), Style::Fraction),
        &Cell::Rough(value) => (Stored::Number(value), Style::Money),
        &Cell::Price(value) => (Stored::Number(value), Style::Price),
        &Cell::Money(amount) => (Stored::Number(amount), Style::Money),
        &Cell::Share(part) => (Stored::Number(part), Style::Share),
    }
}

fn fitting(text: &str) -> Stored<'_> {
    Stored::Text(if text.len() <= LONGEST_TEXT { text.into() } else { shortened(text, LONGEST_TEXT).into() })
}

pub(super) fn write(sheet: &mut Worksheet, row: u32, column: u16, value: Stored, format: &Format) -> WriteResult {
    match value {
        Stored::Empty => Ok(()),
        Stored::Text(text) => sheet.write_string_with_format(row, column, text, format).map(drop),
        Stored::Number(number) => sheet.write_number_with_format(row, column, number, format).map(drop),
    }
}

/// Takes the rows of a list, cell by cell from the left.
pub(super) trait RowSink {
    /// `format` indexes [`list_formats`].
    fn push(&mut self, value: Stored, format: usize) -> WriteResult;

    fn end_row(&mut self) -> WriteResult;

    fn push_cell(&mut self, cell: &Cell, has_rule_above: bool) -> WriteResult {
        let (value, style) = stored(cell);
        self.push(value, style as usize + if has_rule_above { STYLES } else { 0 })
    }
}

/// Puts the rows of a list into a worksheet.
pub(super) struct SheetRows<'a> {
    pub sheet: &'a mut Worksheet,
    pub row: u32,
    pub column: u16,
    pub formats: Vec<Format>,
}

impl RowSink for SheetRows<'_> {
    fn push(&mut self, value: Stored, format: usize) -> WriteResult {
        self.column += 1;
        write(self.sheet, self.row, self.column - 1, value, &self.formats[format])
    }

    fn end_row(&mut self) -> WriteResult {
        (self.row, self.column) = (self.row + 1, 0);
        Ok(())
    }
}
