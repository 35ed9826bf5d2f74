//! Lays tables out for a terminal.

use anstyle::{AnsiColor, Style};
use comfy_table::{CellAlignment, ContentLineStyle, LineStyle, TableStyle};

use crate::Report;
use crate::tables::{self, Table};
use crate::words::{printable, shortened};

const MOST_ROWS: usize = 5_000;
/// Every row is padded to the widest cell, so one endless name must not set the width.
const WIDEST_CELL: usize = 70;
const RULED_HEADER: TableStyle = TableStyle::new()
    .header_lines(ContentLineStyle::none().junction(' '))
    .header_separator(LineStyle::none().fill('-').junction('-'))
    .content_lines(ContentLineStyle::none().junction(' '));

pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();

pub(crate) fn report(report: &Report, colour: bool) -> String {
    let has_plan = report.solution.plan().is_some();
    let style = match (has_plan, report.is_optimal()) {
        (true, true) => GOOD,
        (true, false) => DOUBTFUL,
        (false, _) => BAD,
    };
    let mut screen = Screen::new(colour);
    screen.styled_line(&report.headline(), style);
    report.remarks().iter().for_each(|remark| screen.line(remark));
    if has_plan {
        screen.table(&tables::orders::orders(report, MOST_ROWS));
    }
    tables::summaries(report, MOST_ROWS).iter().for_each(|table| screen.table(table));
    screen.finish()
}

/// Text for a terminal. Nothing gets in with its control characters.
pub(crate) struct Screen {
    text: String,
    colour: bool,
}

impl Screen {
    pub fn new(colour: bool) -> Self {
        Self { text: String::new(), colour }
    }

    pub fn line(&mut self, line: &str) {
        self.styled_line(line, Style::new());
    }

    pub fn styled_line(&mut self, line: &str, style: Style) {
        let style = if self.colour { style } else { Style::new() };
        self.text += &format!("{style}{}{style:#}\n", printable(line));
    }

    pub fn heading(&mut self, heading: &str) {
        self.line("");
        self.styled_line(heading, Style::new().bold());
    }

    pub fn table(&mut self, table: &Table) {
        self.heading(&table.title);
        if table.row_count() > 0 {
            grid(table).lines().for_each(|line| self.line(line.trim_end()));
        }
        table.notes.iter().for_each(|note| self.line(note));
    }

    pub fn finish(self) -> String {
        self.text
    }
}

fn grid(table: &Table) -> comfy_table::Table {
    let mut grid = comfy_table::Table::new();
    grid.load_style(RULED_HEADER).force_no_tty();
    grid.set_header(table.columns.iter().map(|column| shortened(&printable(&column.header), WIDEST_CELL)));
    for row in 0..table.row_count() {
        grid.add_row(table.columns.iter().map(|column| shortened(&column.cells[row].shown(), WIDEST_CELL)));
    }
    for (index, (layout, column)) in grid.column_iter_mut().zip(&table.columns).enumerate() {
        layout.set_padding((u16::from(index > 0), 0));
        if column.holds_figures() {
            layout.set_cell_alignment(CellAlignment::Right);
        }
    }
    grid
}
