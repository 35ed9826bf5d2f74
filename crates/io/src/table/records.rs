//! Separates a table's records from its totals and remarks, and refuses ragged rows.

use super::column::Cells;
use super::totals::KeyColumns;
use super::{Column, Table};
use crate::cells::Kind;
use crate::error::ReadError;
use crate::limits::MAX_TEXT_CELLS;
use crate::mapping::Role;
use crate::view::CAPTION_POSITIONS;
use crate::words::field::{Field, RECEIPTS};
use crate::words::heading::{Heading, mentions_total};
use crate::words::number::lenient_value;
use crate::words::period;
use crate::words::vocabulary::{CLOSED, REMARKS};

impl Table<'_> {
    pub(super) fn find_lines(&mut self) -> Result<(), ReadError> {
        let lines = self.heading_line + 1..self.view.lines();
        if self.role == Role::Settings {
            // Any further line explains the first.
            self.lines.extend(lines.take(1));
            return Ok(());
        }
        if lines.len().saturating_mul(self.view.positions(self.heading_line)) > MAX_TEXT_CELLS {
            return Err(self.error(format!("the table has more than the limit of {MAX_TEXT_CELLS} cells")));
        }
        let is_filled = |column: &&Column| column.mapping.fill_down;
        let filled: Vec<usize> = self.columns.iter().filter(is_filled).flat_map(Column::positions).collect();
        let on_first_line: Vec<usize> =
            self.listed.iter().filter(|(_, column)| column.first_line).map(|(&at, _)| at).collect();
        let mut first_line = None;
        let [period, item, supplier] = [self.period_column(), self.column(Field::Item), self.column(Field::Supplier)]
            .map(Option::<&Column>::cloned);
        let keys = KeyColumns { period: period.as_ref(), item: item.as_ref(), supplier: supplier.as_ref() };
        let (mut totals, mut remarks) = (Vec::new(), Vec::new());
        for line in lines {
            first_line = Some(line)
                .filter(|_| on_first_line.iter().any(|&at| !self.view.text(line, at).is_empty()))
                .or(first_line);
            if self.is_totals(line, keys, totals.last().copied()) {
                totals.push(line);
            } else if self.orders_nothing(line, keys) {
                remarks.push(line);
            } else if let Some(first) = first_line.filter(|&first| first != line) {
                let is_read = |column: &Column| !self.view.text(line, column.position).is_empty();
                self.lines.extend(self.columns.iter().any(is_read).then_some(line));
                self.filled.extend(on_first_line.iter().map(|&position| ((line, position), first)));
            } else if !filled.is_empty() && self.holds_only(line, &filled) {
                // It heads the lines below, which repeat it.
            } else if !self.is_remark(line, keys) {
                self.lines.push(line);
            } else if !self.caption(line).is_empty() {
                remarks.push(line);
            }
        }
        if let Some(&line) = totals.last() {
            self.check_reaches_totals(line)?;
        }
        self.note_skipped("totals", totals);
        self.note_skipped_text("text with no figures", remarks);

        filled.into_iter().for_each(|position| self.fill_down(position));
        Ok(())
    }

    /// Odoo lists an order's sections and notes as lines of no product and a quantity of 0.
    fn orders_nothing(&self, line: usize, keys: KeyColumns) -> bool {
        let is_zero = |field| {
            self.column(field)
                .is_some_and(|column| !column.is_spread() && lenient_value(self.cell(line, Some(column))) == Some(0.0))
        };
        keys.item.is_some_and(|items| !items.mapping.fill_down && self.cell(line, Some(items)).is_empty())
            && (self.role == Role::Orders && is_zero(RECEIPTS) || self.role == Role::Demand && is_zero(Field::Demand))
    }

    fn holds_only(&self, line: usize, positions: &[usize]) -> bool {
        (0..self.view.positions(line)).all(|at| positions.contains(&at) || self.view.text(line, at).is_empty())
    }

    /// Lets each empty cell at this position repeat the one above, which may head a group in a line of its own.
    fn fill_down(&mut self, position: usize) {
        let mut above = None;
        for line in self.heading_line + 1..self.view.lines() {
            let text = self.view.text(line, position);
            if text.is_empty() {
                self.filled.extend(above.map(|above| ((line, position), above)));
            } else if !mentions_total(text) || self.lines.binary_search(&line).is_ok() {
                above = Some(line);
            }
        }
    }

    pub(super) fn cell(&self, line: usize, column: Option<&Column>) -> &str {
        column.filter(|column| column.cells != Cells::Keys).map_or("", |column| self.view.text(line, column.position))
    }

    /// A line with no figures is a remark, unless it starts like a record whose figures were forgotten.
    fn is_remark(&self, line: usize, keys: KeyColumns) -> bool {
        let has_figure = |position| {
            let text = self.view.text(line, position);
            text.starts_with(|first: char| first.is_ascii_digit())
                || self.view.kind(line, position) != Kind::Text
                || lenient_value(text).is_some()
                || !text.is_empty() && CLOSED.has(text)
        };
        let key_column = match self.role {
            Role::Quotes | Role::Suppliers if keys.supplier.is_some_and(|column| !column.is_spread()) => keys.supplier,
            Role::Quotes | Role::Items | Role::Stock | Role::Orders | Role::SupplierItems => keys.item,
            _ if self.is_crossed() => keys.item,
            _ => keys.period.or(keys.supplier),
        };
        let key = self.cell(line, key_column);
        let is_heading = key_column.is_some_and(|column| column.title() == key);
        let mut figures = self.columns.iter().filter(|column| column.field().is_numeric()).flat_map(Column::positions);
        if !(is_heading && self.is_crossed()) && figures.any(has_figure) {
            return false;
        }
        let is_alone = (0..self.view.positions(line).min(CAPTION_POSITIONS))
            .filter(|&position| !self.view.text(line, position).is_empty())
            .count()
            <= 1;
        // A row of a matrix may name a currency, and a row of items may hold just a description.
        let has_other_facts = !is_alone
            && (matches!(self.role, Role::Items | Role::Suppliers | Role::SupplierItems)
                || self.is_crossed() && Heading::parse(key).is_some());
        let is_prose = key.starts_with('#') || key.contains(':') || key.split_whitespace().count() > 2;
        let is_rule = !key.contains(char::is_alphanumeric);
        is_heading || (is_prose && !has_other_facts || REMARKS.has(key) || is_rule) && !period::is_period(key)
    }

    /// Where periods run across, a cell left out of the demand would bring its total under the last period.
    fn check_reaches_totals(&self, totals: usize) -> Result<(), ReadError> {
        let view = self.view;
        match self.column(Field::Demand).filter(|_| view.is_across && !self.is_crossed() && view.delimiter().is_some())
        {
            Some(demand) if view.sheet.row_length(demand.position) <= totals => {
                Err(self.cell_error(totals, demand, "the row ends before the column of totals, so a cell is missing"))
            }
            _ => Ok(()),
        }
    }

    /// A cell too many or too few moves the rest of its row under the wrong headings.
    pub(super) fn ragged_lines(&self) -> Vec<(usize, ReadError)> {
        let view = self.view;
        if view.is_across || view.delimiter().is_none() {
            return Vec::new();
        }
        let width = view.positions(self.heading_line);
        let needed = self
            .columns
            .iter()
            .filter(|column| {
                column.field().is_numeric() || matches!(column.field(), Field::Period | Field::Item | Field::Supplier)
            })
            .flat_map(Column::positions)
            .max()
            .map_or(0, |last| last + 1);
        let has_number = |line, position| lenient_value(view.text(line, position)).is_some();
        let are_alike = self.lines.windows(2).all(|pair| view.positions(pair[0]) == view.positions(pair[1]));
        let has_unused_numbers =
            !are_alike && self.lines.iter().any(|&line| (needed..width).any(|at| has_number(line, at)));
        let mut ragged = Vec::new();
        for &line in &self.lines {
            let length = view.positions(line);
            let overflows = (width..length).any(|position| !view.text(line, position).is_empty());
            if overflows || length < needed || length != width && has_unused_numbers {
                let hint = if length > width { "; put quotes round a cell that holds the delimiter" } else { "" };
                let cause = format!("{} has {length} cells, but the headings have {width}{hint}", view.line_name(line));
                ragged.push((line, ReadError::new(view.place(line, length.min(width)), cause)));
            }
            if ragged.len() > self.lines.len() / 10 {
                break;
            }
        }
        ragged
    }
}
