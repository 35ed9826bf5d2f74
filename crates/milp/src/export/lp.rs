use std::fmt::{Result, Write};

use super::Number;
use crate::model::{Model, Relation};

/// Some readers limit the length of a line.
const TERMS_PER_LINE: usize = 4;

pub(super) fn write(text: &mut String, model: &Model, legend: &[String]) -> Result {
    legend.iter().try_for_each(|line| writeln!(text, "\\ {line}"))?;
    write!(text, "Minimize\n cost:")?;
    write_terms(text, model, model.columns.iter().map(|column| column.cost).enumerate())?;
    writeln!(text, "\nSubject To")?;
    for row in &model.rows {
        write!(text, " {}:", row.label)?;
        write_terms(text, model, row.terms.iter().copied())?;
        let relation = if row.relation == Relation::Equal { "=" } else { "<=" };
        writeln!(text, " {relation} {}", Number(row.right_side))?;
    }
    if model.columns.iter().any(|column| column.is_integer) {
        writeln!(text, "Binary")?;
    }
    model
        .columns
        .iter()
        .filter(|column| column.is_integer)
        .try_for_each(|column| writeln!(text, " {}", column.label))?;
    writeln!(text, "End")
}

fn write_terms(text: &mut String, model: &Model, terms: impl Iterator<Item = (usize, f64)>) -> Result {
    for (position, (column, coefficient)) in terms.enumerate() {
        if position > 0 && position % TERMS_PER_LINE == 0 {
            write!(text, "\n ")?;
        }
        let sign = if coefficient < 0.0 { '-' } else { '+' };
        write!(text, " {sign} {} {}", Number(coefficient.abs()), model.columns[column].label)?;
    }
    Ok(())
}
