//! Lays sentences and tables out for a terminal.

use std::ops::Range;

use anstyle::{AnsiColor, Style};
use comfy_table::{CellAlignment, ContentLineStyle, LineStyle, TableStyle};

use crate::table::{OrderForm, Table};
use crate::words::{printable, shortened};

/// Every row is padded to the widest cell, so one endless name must not set the width.
const WIDEST_CELL: usize = 70;
/// Nothing stands to the right of the last column, which may hold a sentence.
const WIDEST_LAST_CELL: usize = 120;
const RULED_HEADER: TableStyle = TableStyle::new()
    .header_lines(ContentLineStyle::none().junction(' '))
    .header_separator(LineStyle::none().fill('-').junction('-'))
    .content_lines(ContentLineStyle::none().junction(' '));
/// The headings, and the rule below them.
const HEADER_LINES: usize = 2;

pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(crate) const HEADING: Style = Style::new().bold();

/// Text for a terminal. Nothing gets in with its control characters.
pub(crate) struct TerminalText {
    text: String,
    colour: bool,
}

impl TerminalText {
    pub fn new(colour: bool) -> Self {
        Self { text: String::new(), colour }
    }

    pub fn line(&mut self, line: &str) {
        self.styled_line(line, Style::new());
    }

    pub fn lines(&mut self, lines: &[String]) {
        lines.iter().for_each(|line| self.line(line));
    }

    pub fn styled_line(&mut self, line: &str, style: Style) {
        let style = if self.colour { style } else { Style::new() };
        self.text += &format!("{style}{}{style:#}\n", printable(line));
    }

    pub fn heading(&mut self, heading: &str, style: Style) {
        self.line("");
        self.styled_line(heading, style);
    }

    /// Sentences under a heading, unless there are none.
    pub fn list(&mut self, heading: &str, style: Style, sentences: &[String]) {
        if !sentences.is_empty() {
            self.heading(heading, style);
            sentences.iter().for_each(|sentence| self.line(&format!("- {sentence}")));
        }
    }

    pub fn table(&mut self, table: &Table) {
        self.forms(table, |_| String::new());
    }

    /// A table that may be divided into forms, each under its `heading`.
    pub fn forms(&mut self, table: &Table, heading: impl Fn(&OrderForm) -> String) {
        self.heading(&table.title, HEADING);
        if table.forms.is_empty() {
            self.untitled(table);
        } else {
            let grid = grid(table);
            for form in &table.forms {
                self.heading(&heading(form), HEADING);
                self.lines(form.trigger.as_slice());
                self.rows(table, &grid, form.rows.clone());
            }
        }
        self.lines(&table.notes);
    }

    /// A table without its title and notes.
    pub fn untitled(&mut self, table: &Table) {
        if table.row_count() > 0 {
            self.rows(table, &grid(table), 0..table.row_count());
        }
    }

    pub fn height(&self) -> usize {
        self.text.lines().count()
    }

    pub fn finish(self) -> String {
        self.text
    }

    fn rows(&mut self, table: &Table, grid: &[String], rows: Range<usize>) {
        self.lines(&grid[..HEADER_LINES]);
        for row in rows {
            self.line(&grid[HEADER_LINES + row]);
            if let Some(row_note) = table.row_note(row) {
                self.styled_line(&format!("  ({row_note})"), Style::new().italic());
            }
        }
    }
}

/// The header's lines, and then a line for each row.
fn grid(table: &Table) -> Vec<String> {
    let mut grid = comfy_table::Table::new();
    grid.load_style(RULED_HEADER).force_no_tty();
    grid.set_header(table.columns.iter().map(|column| shortened(&printable(&column.header), WIDEST_CELL)));
    for row in 0..table.row_count() {
        let widest = |index: usize| if index + 1 == table.columns.len() { WIDEST_LAST_CELL } else { WIDEST_CELL };
        let cells = table.columns.iter().map(|column| column.cells[row].shown()).enumerate();
        grid.add_row(cells.map(|(index, cell)| shortened(&cell, widest(index))));
    }
    for (index, (layout, column)) in grid.column_iter_mut().zip(&table.columns).enumerate() {
        layout.set_padding((u16::from(index > 0), 0));
        if column.holds_figures {
            layout.set_cell_alignment(CellAlignment::Right);
        }
    }
    grid.lines().map(|line| line.trim_end().into()).collect()
}
