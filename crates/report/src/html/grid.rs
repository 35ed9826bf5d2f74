//! Lays tables out for the page.

use std::ops::Range;

use maud::{Markup, html};

use crate::table::{Cell, Column, Table};
use crate::tables::line::OWN_COLUMNS;
use crate::words::{count, printable};

/// A longer table scrolls in a frame of its own, so that what follows it stays in reach.
const MOST_ROWS_UNFRAMED: usize = 30;
/// A code or a span of dates stays on one line, where a browser would break it at a hyphen.
const LONGEST_UNBROKEN: usize = 24;

/// A table with its title and its notes.
pub(crate) fn section(table: &Table) -> Markup {
    let rows = table.row_count();
    html! {
        section {
            h2 { (printable(&table.title)) }
            @if rows > MOST_ROWS_UNFRAMED {
                p .note .screen-only { "Scroll the table to see its " (count(rows, "row")) "." }
            }
            @if rows > 0 { div .scroll .long[rows > MOST_ROWS_UNFRAMED] tabindex="0" { (grid(table, 0..rows)) } }
            (notes(&table.notes))
        }
    }
}

pub(super) fn notes(notes: &[String]) -> Markup {
    html! { @for note in notes { p .note { (printable(note)) } } }
}

/// Some rows of a table, under its headings. Most cells hold figures, so it is the others that have a class.
pub(super) fn grid(table: &Table, rows: Range<usize>) -> Markup {
    let class = |column: &Column, cell: Option<&Cell>| match cell {
        _ if column.holds_figures => None,
        _ if !table.forms.is_empty() && OWN_COLUMNS.contains(&&*column.header) => Some("words own"),
        Some(Cell::Text(text)) if text.chars().count() > LONGEST_UNBROKEN => Some("words prose"),
        _ => Some("words"),
    };
    html! {
        table {
            thead {
                tr {
                    @for column in &table.columns {
                        th class=[class(column, None)] { (printable(&column.header)) }
                    }
                }
            }
            tbody {
                @for row in rows {
                    tr {
                        @for column in &table.columns {
                            @let cell = &column.cells[row];
                            td class=[class(column, Some(cell))] { (cell.shown()) }
                        }
                    }
                    @if let Some(row_note) = table.row_note(row) {
                        // One on a sum stands below its figure, since nothing stands on the left of that row.
                        @let is_on_sum = matches!(table.columns[0].cells[row], Cell::Empty);
                        tr .row-note .on-sum[is_on_sum] { td colspan=(table.columns.len()) { (printable(row_note)) } }
                    }
                }
            }
        }
    }
}
