//! The paper's tabular method, laid out as its Tables 4–6.

use lotsize_core::{Instance, SolveError};
use lotsize_dp::Tableau;

use crate::captions::Captions;
use crate::table::{Cell, Column, Table};
use crate::terminal::TerminalText;
use crate::words::number;

/// Each supplier's layer, the combined table and the Min row, for a terminal. Fails where [`Tableau::new`] does.
pub fn tableau_text(instance: &Instance, colour: bool) -> Result<String, SolveError> {
    let tableau = Tableau::new(instance)?;
    let mut screen = TerminalText::new(colour);
    screen.line("Column t, row r: the cost of periods 1 to t when the last order covers r periods.");
    for (index, supplier) in instance.suppliers().iter().enumerate() {
        let title = format!("Layer {}: {}", index + 1, supplier.name());
        let cell = |row, column| tableau.layer(index, row, column);
        screen.table(&triangle(instance, title, cell, "Least", |column| tableau.layer_minimum(index, column)));
    }
    let cell = |row, column| tableau.combined(row, column);
    screen.table(&triangle(instance, "Combined".into(), cell, "Min", |column| tableau.minimum(column)));

    let item = &instance.items()[0];
    let opening: f64 = item.unavoidable_stock().zip(item.holding_cost()).map(|(left, cost)| left * cost).sum();
    if opening > 0.0 {
        let stock = if instance.has_terms() { "opening stock, receipts and safety stock" } else { "opening stock" };
        screen.line(&format!("Holding the {stock} adds {} to every plan.", number(opening)));
    }
    Ok(screen.finish())
}

fn triangle(
    instance: &Instance,
    title: String,
    cell: impl Fn(usize, usize) -> Option<f64>,
    last_row: &str,
    minimum: impl Fn(usize) -> Option<f64>,
) -> Table {
    let rows = || 0..instance.periods();
    let row_names = rows().map(|row| Cell::Text((row + 1).to_string())).chain([Cell::text(last_row)]);
    let (mut table, captions) = (Table::new(title), Captions::new(instance));
    table.columns.push(Column::new(r"r \ t", row_names.collect()));
    for column in 0..instance.periods() {
        let costs = rows().map(|row| cell(row, column)).chain([minimum(column)]);
        let cells = costs.map(|cost| cost.map_or(Cell::Empty, Cell::Number)).collect();
        table.columns.push(Column::new(captions.period(column), cells));
    }
    table
}
