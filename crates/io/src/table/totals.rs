//! Tells the lines that only add up others.

use super::{Column, Table};
use crate::diagnostic::DiagnosticKind::Assumed;
use crate::error::quoted;
use crate::mapping::Role;
use crate::view::CAPTION_POSITIONS;
use crate::words::field::Field;
use crate::words::heading::{mentions_total, words};
use crate::words::number::lenient_value;
use crate::words::vocabulary::{BESIDE_TOTALS, TOTALS};

/// How many lines may follow a line of totals that is known only by its sums.
const REMARKS_BELOW: usize = 10;
const MOST_NESTED_GROUPS: usize = 3;

/// The columns that say what a line is for, looked up once for all lines.
#[derive(Clone, Copy)]
pub(super) struct KeyColumns<'a> {
    pub period: Option<&'a Column>,
    pub item: Option<&'a Column>,
    pub supplier: Option<&'a Column>,
}

impl Table<'_> {
    /// `previous` is the line of totals before it.
    pub(super) fn is_totals(&self, line: usize, keys: KeyColumns, previous: Option<usize>) -> bool {
        let [period, item, supplier] = [keys.period, keys.item, keys.supplier].map(|column| self.cell(line, column));
        if self.is_written_plan && !supplier.is_empty() && !period.is_empty() {
            return false;
        }
        if period.is_empty() && self.heads_a_group(line)
            || item.is_empty() && keys.item.is_some() && self.ends_a_supplier(line, supplier)
        {
            return true;
        }
        let is_among_items = || self.lines.first().is_some_and(|&first| self.cell(first, keys.item) != item);
        let is_new = || self.lines.last().is_none_or(|&last| self.cell(last, keys.item) != item);
        if mentions_total(period)
            || item.len() < 30
                && is_new()
                && is_just_total(item)
                && self.role != Role::Quotes
                && self.role != Role::Plan
                && is_among_items()
        {
            return true;
        }
        if matches!(self.role, Role::Quotes | Role::Suppliers) && !supplier.is_empty() {
            return is_just_total(supplier) && self.sums_the_suppliers(line, supplier);
        }
        if !period.is_empty() || self.role == Role::Quotes && item.len() > 30 {
            return false;
        }
        if item.is_empty() || !mentions_total(item) {
            return item.is_empty() && mentions_total(self.caption(line));
        }
        // `Total hinges` sums the lines above it, but `Total Care 50 ml` is a product.
        let figures = self.columns.iter().filter(|column| column.field().is_numeric()).flat_map(Column::positions);
        let adds_up = |position| self.sums_lines(line, position, previous) || self.sums_lines(line, position, None);
        let is_totals = is_just_total(item)
            || figures.clone().filter(|&position| adds_up(position)).count() * 2 >= figures.count().max(1);
        if let Some(items) = keys.item.filter(|_| !is_totals) {
            self.report_at(
                Assumed,
                line * self.keys(),
                items,
                "took this for an item, not for totals, as with any like it",
            );
        }
        is_totals
    }

    /// Odoo exports a grouped list with a line of sums above each group, headed as `Acme (2)`.
    fn heads_a_group(&self, line: usize) -> bool {
        let Some((name, count)) = self.view.text(line, 0).strip_suffix(')').and_then(|text| text.rsplit_once(" ("))
        else {
            return false;
        };
        let texts = |line| {
            let cells = (0..self.view.positions(line).min(CAPTION_POSITIONS)).map(move |at| self.view.text(line, at));
            cells.filter(|text| !text.is_empty() && lenient_value(text).is_none())
        };
        let mut members = (line + 1..self.view.lines()).take(MOST_NESTED_GROUPS);
        count.parse::<u32>().is_ok()
            && texts(line).count() == 1
            && members.any(|member| texts(member).count() > 1 && texts(member).any(|text| text == name))
    }

    /// `Acme Total`, under the rows of Acme.
    fn ends_a_supplier(&self, line: usize, supplier: &str) -> bool {
        let Some(&last) = self.lines.last().filter(|&&last| last + 1 == line) else {
            return false;
        };
        let above = self.cell(last, self.column(Field::Supplier));
        !above.is_empty() && supplier.strip_prefix(above).or(supplier.strip_suffix(above)).is_some_and(is_just_total)
    }

    /// Total may also be a supplier's name.
    fn sums_the_suppliers(&self, line: usize, supplier: &str) -> bool {
        let is_last = line + REMARKS_BELOW >= self.view.lines();
        let is_blank = self.role == Role::Quotes
            && self.column(Field::Price).is_some()
            && self.cell(line, self.column(Field::Price)).is_empty();
        let is_totals = is_blank || is_last && (self.is_sum(line, Field::OrderCost) || self.is_sum(line, Field::Price));
        if !is_totals {
            self.report(Assumed, format!("took {} for a supplier, not for totals", quoted(supplier)));
        }
        is_totals
    }

    /// Whether a cell holds the sum of those above it.
    pub(crate) fn is_sum(&self, line: usize, field: Field) -> bool {
        let column = self.columns.iter().find(|column| column.field() == field);
        column.is_some_and(|column| self.sums_lines(line, column.position, None))
    }

    fn sums_lines(&self, line: usize, position: usize, after: Option<usize>) -> bool {
        const MOST_LINES: usize = 10_000;
        let value = |line| lenient_value(self.view.text(line, position));
        let Some(total) = value(line) else { return false };
        let above =
            self.lines.iter().rev().skip_while(|&&above| above >= line).take_while(|&&above| Some(above) > after);
        let mut sums = above.take(MOST_LINES).filter_map(|&above| value(above)).scan(0.0, |sum, value| {
            *sum += value;
            Some(*sum)
        });
        let is_total = |sum: f64| sum > 0.0 && (total - sum).abs() <= 1e-6 * sum;
        if self.is_crossed() {
            sums.find(|&sum| sum >= total * (1.0 - 1e-6)).is_some_and(is_total)
        } else {
            sums.last().is_some_and(is_total)
        }
    }
}

fn is_just_total(text: &str) -> bool {
    mentions_total(text) && words(text).iter().all(|word| TOTALS.has(word) || BESIDE_TOTALS.has(word))
}
