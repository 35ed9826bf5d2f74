//! Writes a sheet from top to bottom, in the workbook's one style.

use std::ops::Range;

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Worksheet};

use super::cells::{self, Formats, RowSink, SheetRows, WriteResult, formats, list_formats};
use super::long_list::LongList;
use crate::plan_sheet::LONGEST_TEXT;
use crate::table::{Cell, Table};
use crate::words::{printable, shortened};

/// The rows of a sheet, less its header.
pub(super) const MOST_ROWS: usize = 1_048_575;
/// A column is as wide as its first rows need, within these characters.
const WIDTHS: Range<usize> = 8..56;
const ROWS_MEASURED: usize = 2_000;
const LINE_HEIGHT: f64 = 15.0;
/// The rows of a list with more cells are streamed. No sheet is so wide that these are only a few rows.
const MOST_CELLS_HELD: usize = 100_000;
const SHADE: Color = Color::RGB(0xE4_EA_F0);

pub(super) struct SheetWriter<'a> {
    pub sheet: Worksheet,
    /// The first free row.
    pub row: u32,
    /// Rows that are written once the workbook is saved.
    pub long_list: Option<LongList<'a>>,
    widths: Vec<usize>,
}

impl<'a> SheetWriter<'a> {
    pub fn new() -> Self {
        Self { sheet: Worksheet::new(), row: 0, long_list: None, widths: Vec::new() }
    }

    fn cell(&mut self, column: u16, cell: &Cell, formats: &Formats) -> WriteResult {
        let (value, style) = cells::stored(cell);
        cells::write(&mut self.sheet, self.row, column, value, &formats[style as usize])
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
        let formats = formats(&heading_format());
        for (column, (heading, holds_figures)) in (0..).zip(headings) {
            let cell = if holds_figures { Cell::Label } else { Cell::Text };
            self.cell(column, &cell(heading.into()), &formats)?;
        }
        self.row += 1;
        Ok(())
    }

    pub fn headings_of(&mut self, table: &Table) -> WriteResult {
        self.headings(table.columns.iter().map(|column| (&*column.header, column.holds_figures)))
    }

    pub fn rows(&mut self, table: &Table, rows: Range<usize>, formats: &Formats) -> WriteResult {
        for row in rows {
            (0..).zip(&table.columns).try_for_each(|(index, column)| self.cell(index, &column.cells[row], formats))?;
            self.row += 1;
        }
        Ok(())
    }

    /// The `rows` of the sheet's one list, below its headings.
    pub fn list_rows(
        &mut self,
        rows: usize,
        write_rows: impl Fn(&mut dyn RowSink) -> WriteResult + Send + Sync + 'a,
    ) -> WriteResult {
        let (sheet, row) = (&mut self.sheet, self.row);
        if rows * self.widths.len() > MOST_CELLS_HELD {
            self.long_list = Some(LongList::reserve(sheet, row, rows as u32, Box::new(write_rows))?);
        } else {
            write_rows(&mut SheetRows { sheet, row, column: 0, formats: list_formats() })?;
        }
        self.row += rows as u32;
        Ok(())
    }

    /// Fills the sheet with one list that can be sorted and filtered.
    pub fn list(&mut self, table: Table) -> WriteResult {
        self.fit(&table)?;
        // On the right, a heading would hide behind the filter's button.
        self.headings(table.columns.iter().map(|column| (&*column.header, false)))?;
        let (rows, Table { columns, notes, .. }) = (table.row_count(), table);
        self.list_rows(rows, move |sink| {
            (0..rows).try_for_each(|row| {
                columns.iter().try_for_each(|column| sink.push_cell(&column.cells[row], false))?;
                sink.end_row()
            })
        })?;
        self.filter(0, 0)?;
        self.row += 1;
        self.sentences(&notes, &Format::new())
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
