//! Cross tables whose headings are periods. Each cell becomes a record, so later stages see tidy tables.

use super::candidate::Candidate;
use super::header::Header;
use crate::view::LINES_SAMPLED;
use crate::words::field::Field;
use crate::words::heading::Heading;

impl Header<'_> {
    pub(super) fn with_periods_across(&self, field: Field) -> Option<Self> {
        let keys =
            self.view.period_headings(self.line, |position| self.is_ignored(self.view.text(self.line, position)))?;
        let mut header = Self { keys, columns: Vec::new(), ..self.clone() };
        let first = header.keys[0].0;
        let is_key = |position| header.keys.binary_search_by_key(&position, |key| key.0).is_ok();
        let others = (0..self.view.positions(self.line)).filter(|&position| !is_key(position));
        let inferred = self
            .columns
            .iter()
            .filter(|column| column.field() == Field::Item && column.heading.rank == Heading::INFERRED);
        let column_at = |position| {
            let inferred = inferred.clone().find(|column| column.position == position).cloned();
            inferred.or_else(|| header.column_at(self.line, position, self.role))
        };
        let mut columns: Vec<Candidate> = others.filter_map(column_at).collect();
        // The corner may say what the headings are, as in `Week`.
        let corner = columns.iter().find(|column| column.field() == Field::Period).map(|column| column.title.clone());
        columns.retain(|column| {
            !matches!(column.field(), Field::Period | Field::PeriodLabel | Field::Year) && column.field() != field
        });
        if field == Field::Demand
            && !columns.iter().any(|column| matches!(column.field(), Field::Item | Field::ItemName | Field::Name))
        {
            let is_free = |position: usize| columns.iter().all(|column| column.position != position);
            let position = (0..first)
                .find(|&position| is_free(position) && !self.view.text(self.line + 1, position).is_empty())?;
            // Lines headed `Price` or `Order cost` are the fields of one product, and no products.
            let is_field = |heading: Heading| {
                heading.field.is_numeric() && (heading.supplier.is_none() || heading.field == Field::OrderCost)
            };
            let lines = (self.line + 1..self.view.lines()).take(LINES_SAMPLED);
            if lines.filter_map(|line| Heading::parse(self.view.text(line, position))).any(is_field) {
                return None;
            }
            columns.push(Candidate::new(position, "item", Heading::inferred(Field::Item)));
        }
        columns.push(Candidate::spread(first, corner.as_deref().unwrap_or("period"), Field::Period));
        columns.push(Candidate::spread(first, field.name(), field));
        columns.sort_by_key(|column| column.position);
        header.columns = columns;
        header.settle_unit_costs();
        header.keys.iter().any(|key| self.has_figures(key.0)).then_some(header)
    }
}
