use std::fmt::{Result, Write};

use super::Number;
use crate::model::{Model, Relation};

pub(super) fn write(text: &mut String, model: &Model, legend: &[String]) -> Result {
    legend.iter().try_for_each(|line| writeln!(text, "* {line}"))?;
    // CBC reads fixed columns unless the first line says otherwise.
    writeln!(text, "NAME lotsize FREE\nROWS\n N cost")?;
    let mut entries = vec![Vec::new(); model.columns.len()];
    for row in &model.rows {
        writeln!(text, " {} {}", if row.relation == Relation::Equal { 'E' } else { 'L' }, row.label)?;
        row.terms.iter().for_each(|&(column, coefficient)| entries[column].push((&row.label, coefficient)));
    }
    writeln!(text, "COLUMNS")?;
    for (column, entries) in model.columns.iter().zip(entries) {
        writeln!(text, " {} cost {}", column.label, Number(column.cost))?;
        entries.iter().try_for_each(|&(row, value)| writeln!(text, " {} {row} {}", column.label, Number(value)))?;
    }
    writeln!(text, "RHS")?;
    for row in model.rows.iter().filter(|row| row.right_side != 0.0) {
        writeln!(text, " rhs {} {}", row.label, Number(row.right_side))?;
    }
    writeln!(text, "BOUNDS")?;
    for column in model.columns.iter().filter(|column| column.is_integer) {
        writeln!(text, " BV bound {}", column.label)?;
    }
    writeln!(text, "ENDATA")
}
