//! Writes a sheet from top to bottom, in the workbook's one style.

use std::ops::Range;

use chrono::Datelike;
use rust_xlsxwriter::{Color, ExcelDateTime, Format, FormatAlign, FormatBorder, Worksheet, XlsxError};

use crate::plan_sheet::LONGEST_TEXT;
use crate::table::{Cell, Table};
use crate::words::{is_whole, printable, shortened};

/// The rows of a sheet, less its header.
pub(super) const MOST_ROWS: usize = 1_048_575;
/// A column is as wide as its first rows need, within these characters.
const WIDTHS: Range<usize> = 8..56;
const ROWS_MEASURED: usize = 2_000;
const LINE_HEIGHT: f64 = 15.0;
/// Spreadsheets disagree about earlier dates, and hold no later ones.
const YEARS: Range<i32> = 1901..10_000;
const SHADE: Color = Color::RGB(0xE4_EA_F0);

pub(super) type WriteResult = Result<(), XlsxError>;

/// The format of each kind of cell.
pub(super) struct Styles {
    text: Format,
    label: Format,
    date: Format,
    whole: Format,
    fraction: Format,
    price: Format,
    money: Format,
    share: Format,
}

impl Styles {
    pub fn on(base: &Format) -> Self {
        let figure = |pattern: &str| base.clone().set_num_format(pattern);
        // The indent keeps words clear of the figures to their left.
        let left = |format: Format| format.set_align(FormatAlign::Left).set_indent(1);
        Self {
            // Formatted as text, a code such as 007 that is typed in stays one.
            text: left(figure("@")),
            label: base.clone().set_align(FormatAlign::Right),
            date: left(figure("yyyy-mm-dd")),
            whole: figure("#,##0"),
            fraction: figure("#,##0.0#####"),
            price: figure("#,##0.00####"),
            money: figure("#,##0.00"),
            share: figure("0.00%"),
        }
    }
}

pub(super) struct SheetWriter<'a> {
    pub sheet: &'a mut Worksheet,
    /// The first free row.
    pub row: u32,
    widths: Vec<usize>,
}

impl<'a> SheetWriter<'a> {
    pub fn new(sheet: &'a mut Worksheet) -> Self {
        Self { sheet, row: 0, widths: Vec::new() }
    }

    pub fn cell(&mut self, column: u16, cell: &Cell, styles: &Styles) -> WriteResult {
        let (sheet, row) = (&mut *self.sheet, self.row);
        let (value, format) = match cell {
            Cell::Empty => return Ok(()),
            Cell::Date(date) if YEARS.contains(&date.year()) => {
                let date = ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?;
                return sheet.write_datetime_with_format(row, column, date, &styles.date).map(drop);
            }
            Cell::Date(date) => return self.cell(column, &Cell::Text(date.to_string()), styles),
            Cell::Text(text) | Cell::Label(text) => {
                let format = if matches!(cell, Cell::Text(_)) { &styles.text } else { &styles.label };
                return sheet.write_string_with_format(row, column, shortened(text, LONGEST_TEXT), format).map(drop);
            }
            Cell::Number(value) if *value == 0.0 || is_whole(*value) => (value, &styles.whole),
            Cell::Number(value) => (value, &styles.fraction),
            Cell::Price(value) => (value, &styles.price),
            Cell::Money(amount) => (amount, &styles.money),
            Cell::Share(part) => (part, &styles.share),
        };
        sheet.write_number_with_format(row, column, *value, format).map(drop)
    }

    /// Makes the columns wide enough for the table, and no narrower than they are.
    pub fn fit(&mut self, table: &Table) -> WriteResult {
        for (index, column) in table.columns.iter().enumerate() {
            let cells = column.cells.iter().take(ROWS_MEASURED).map(|cell| cell.shown().chars().count());
            // A heading shares its cell with the filter's button.
            self.widen(index, cells.fold(column.header.chars().count() + 1, usize::max))?;
        }
        Ok(())
    }

    pub fn widen(&mut self, column: usize, characters: usize) -> WriteResult {
        self.widths.resize(self.widths.len().max(column + 1), 0);
        self.widths[column] = self.widths[column].max((characters + 3).clamp(WIDTHS.start, WIDTHS.end));
        self.sheet.set_column_width(column as u16, self.widths[column] as f64).map(drop)
    }

    pub fn last_column(&self) -> u16 {
        self.widths.len().saturating_sub(1) as u16
    }

    /// A row of headings, each with whether it stands over figures.
    pub fn headings<'h>(&mut self, headings: impl Iterator<Item = (&'h str, bool)>) -> WriteResult {
        let styles = Styles::on(&heading_format());
        for (column, (heading, holds_figures)) in (0..).zip(headings) {
            let cell = if holds_figures { Cell::Label } else { Cell::Text };
            self.cell(column, &cell(heading.into()), &styles)?;
        }
        self.row += 1;
        Ok(())
    }

    pub fn headings_of(&mut self, table: &Table) -> WriteResult {
        self.headings(table.columns.iter().map(|column| (&*column.header, column.holds_figures)))
    }

    pub fn rows(&mut self, table: &Table, rows: Range<usize>, styles: &Styles) -> WriteResult {
        for row in rows {
            (0..).zip(&table.columns).try_for_each(|(index, column)| self.cell(index, &column.cells[row], styles))?;
            self.row += 1;
        }
        Ok(())
    }

    /// Fills the sheet with one list that can be sorted and filtered.
    pub fn list(&mut self, table: &Table) -> WriteResult {
        self.fit(table)?;
        // On the right, a heading would hide behind the filter's button.
        self.headings(table.columns.iter().map(|column| (&*column.header, false)))?;
        self.rows(table, 0..table.row_count(), &Styles::on(&Format::new()))?;
        self.filter(0, 0)?;
        self.row += 1;
        self.sentences(&table.notes, &Format::new())
    }

    /// Filters the rows below the `headings`, which stay in view with the first `frozen` columns.
    pub fn filter(&mut self, headings: u32, frozen: u16) -> WriteResult {
        let last = self.last_column();
        self.sheet.set_freeze_panes(headings + 1, frozen)?.autofilter(headings, 0, self.row - 1, last)?;
        self.sheet.set_landscape().set_print_fit_to_pages(1, 0).set_repeat_rows(headings, headings).map(drop)
    }

    /// A line of words, which runs on over the cells to its right.
    pub fn line(&mut self, text: &str, format: &Format) -> WriteResult {
        self.sheet.write_string_with_format(self.row, 0, shortened(&printable(text), LONGEST_TEXT), format)?;
        self.row += 1;
        Ok(())
    }

    /// Sentences that wrap at the last column.
    pub fn sentences(&mut self, sentences: &[String], format: &Format) -> WriteResult {
        let (width, format) =
            (self.widths.iter().sum::<usize>(), format.clone().set_text_wrap().set_align(FormatAlign::Top));
        for sentence in sentences {
            let text = shortened(&printable(sentence), LONGEST_TEXT);
            let lines = text.chars().count().div_ceil(width.max(1)).clamp(1, 25);
            self.sheet.set_row_height(self.row, LINE_HEIGHT * lines as f64)?;
            self.sheet.merge_range(self.row, 0, self.row, self.last_column().max(1), &text, &format)?;
            self.row += 1;
        }
        Ok(())
    }

    /// Sentences under a title and after an empty row, unless there are none.
    pub fn titled(&mut self, title: &str, sentences: &[String], format: &Format) -> WriteResult {
        if !sentences.is_empty() {
            self.row += 1;
            self.line(title, &Format::new().set_bold())?;
        }
        self.sentences(sentences, format)
    }
}

pub(super) fn heading_format() -> Format {
    Format::new().set_bold().set_background_color(SHADE).set_border_bottom(FormatBorder::Thin)
}

pub(super) fn title_format() -> Format {
    Format::new().set_bold().set_font_size(13)
}

pub(super) fn caution_format() -> Format {
    Format::new().set_background_color(Color::RGB(0xFD_F0_CE))
}

pub(super) fn note_format() -> Format {
    Format::new().set_font_color(Color::RGB(0x56_61_6B))
}
