//! Lines that hold something else than the rest: an item's receipts among its forecasts, or order costs in a matrix.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Table;
use super::column::{Cells, Column};
use crate::diagnostic::DiagnosticKind::{Skipped, Unread};
use crate::error::{ReadError, listed, quoted};
use crate::mapping::{ColumnMapping, Role, field_and_unit};
use crate::names::fold;
use crate::words::field::{Field, RECEIPTS};

impl Table<'_> {
    /// Takes such lines out of this table, and gives a table for each field that they hold.
    pub(super) fn split_measures(&mut self) -> Result<Vec<Self>, ReadError> {
        let is_labels = |column: &&Column| column.field() == Field::Measure || !column.mapping.lines.is_empty();
        let is_values = |column: &Column| matches!(column.field(), Field::Price | Field::Demand | Field::NetDemand);
        let is_matrix = self.role == Role::Quotes;
        let values =
            self.columns.iter().position(|column| is_values(column) && is_matrix == (column.field() == Field::Price));
        let (Some(labels), Some(values)) = (self.columns.iter().find(is_labels).cloned(), values) else {
            return Ok(Vec::new());
        };
        let meanings: HashMap<String, _> =
            labels.mapping.lines.iter().map(|(label, meaning)| (fold(label), field_and_unit(meaning))).collect();
        let mut groups = BTreeMap::<(Field, &str), Vec<usize>>::new();
        let (mut ignored, mut strangers) = (BTreeSet::new(), BTreeSet::new());
        for &line in &self.lines {
            let label = self.view.text(line, labels.position);
            match meanings.get(&fold(label)).copied().flatten() {
                Some((Field::Ignored, _)) => _ = ignored.insert(label),
                Some(meaning) => groups.entry(meaning).or_default().push(line),
                None if is_matrix => groups.entry((Field::Price, "")).or_default().push(line),
                None => _ = strangers.insert(label),
            }
        }
        for (kind, labels, fix) in [(Skipped, ignored, String::new()), (Unread, strangers, self.to_name_one("NAME"))] {
            if !labels.is_empty() {
                self.report(kind, format!("ignored the lines for {}{fix}", listed(labels.into_iter().map(quoted))));
            }
        }
        let own = [Field::Price, Field::Demand, Field::NetDemand]
            .into_iter()
            .find(|&own| groups.keys().any(|key| key.0 == own));
        let mut own_groups = groups.extract_if(.., |key, _| Some(key.0) == own).collect::<Vec<_>>();
        if own_groups.len() > 1 {
            return Err(self.heading_error(&labels, "the lines that are read differ in their unit; give them one"));
        }
        let folded = groups.into_iter().filter(|(key, _)| key.0 != Field::NetDemand);
        let folded =
            folded.map(|(meaning, lines)| self.of_measure(meaning, lines, &labels, &self.columns[values])).collect();
        let ((field, unit), lines) = own_groups.pop().unwrap_or(((self.columns[values].field(), ""), Vec::new()));
        self.lines = lines;
        if !is_matrix {
            let Column { position, cells, mapping, .. } = self.columns[values].clone();
            let unit = format!("{} {unit}", mapping.unit);
            self.columns[values] = Column::new(position, cells, ColumnMapping { field, unit, ..mapping });
        }
        Ok(folded)
    }

    fn of_measure(&self, (field, unit): (Field, &str), lines: Vec<usize>, labels: &Column, values: &Column) -> Self {
        let role = match field {
            RECEIPTS => Role::Orders,
            field if field.is_supplier_term() => Role::Suppliers,
            _ => Role::Items,
        };
        let is_key = |column: &&Column| {
            column.cells == Cells::Keys
                || role != Role::Suppliers && matches!(column.field(), Field::Item | Field::Period | Field::Year)
        };
        let mapping = ColumnMapping::new(self.view.text(lines[0], labels.position), field, unit);
        let values = Column::new(values.position, values.cells.clone(), mapping);
        let columns = self.columns.iter().filter(is_key).cloned().chain([values]).collect();
        Self { role, columns, lines, left_out: Default::default(), faults: Vec::new(), ..self.clone() }
    }
}
