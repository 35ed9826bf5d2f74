//! Finds the line of headings in a sheet.

use super::candidate::Candidate;
use super::header::Header;
use super::neighbours::count_items;
use super::page::Page;
use crate::mapping::Role;
use crate::names::Names;
use crate::view::View;
use crate::words::field::Field::{Demand, Item, Period, Price, Supplier};
use crate::words::field::RECEIPTS;
use crate::words::heading::Heading;
use crate::words::period;

/// After this many rows with no heading, a column is not one of headings.
const LONGEST_SILENCE: usize = 200;
/// How far into a sheet a cross table may start, if no heading names its items.
const UNTITLED_LINES: usize = 10;

impl<'a> Header<'a> {
    /// The first line with every required heading, or else the line that comes nearest. The items, where they are
    /// known, show which column names them.
    pub fn find(page: Page<'a>, role: Role, items: Option<&Names>) -> Option<Self> {
        if let Some(known) = page.known {
            let header = (known.mapping.role() == role).then(|| Self::read(page, page.view(), known.line, role))?;
            return Some(if header.is_complete() { header } else { header.crossed().unwrap_or(header) });
        }
        let (mut nearest, mut crossed): (Option<Self>, Option<Self>) = (None, None);
        let hits = std::cell::OnceCell::new();
        for is_across in [false, true] {
            if is_across && matches!(role, Role::Items | Role::Stock | Role::Orders) {
                break;
            }
            let view = View { file: page.file, sheet: page.sheet, is_across };
            for line in view.heading_lines() {
                let mut header = Self::read(page, view, line, role);
                if let Some(items) = items.filter(|_| !is_across && role != Role::Suppliers) {
                    header.find_items(hits.get_or_init(|| count_items(view, items)), items);
                }
                if header.is_complete() {
                    return Some(header);
                }
                if let Some(above) = crossed.take_if(|above| role == Role::Quotes && above.is_right_above(&header)) {
                    // What looked like a matrix's suppliers may only group the real headings.
                    let is_better =
                        |below: &Self| below.is_stacked || below.has_titled(Item) && !above.has_titled(Item);
                    crossed = header.crossed().filter(is_better).or(Some(above));
                } else if crossed.is_none() {
                    crossed = header.crossed().or_else(|| header.with_items_across(items?));
                    if crossed.as_ref().is_some_and(|crossed| crossed.has_titled(Item)) && role != Role::Quotes {
                        return crossed;
                    }
                }
                let merit = |header: &Self| (header.missing().len(), usize::MAX - header.columns.len());
                if !header.columns.is_empty() && nearest.as_ref().is_none_or(|best| merit(&header) < merit(best)) {
                    nearest = Some(header);
                }
            }
        }
        crossed.or(nearest)
    }

    /// The same line as the headings of a cross table, if it is one.
    fn crossed(&self) -> Option<Self> {
        match self.role {
            _ if !self.has(Item) && self.line >= UNTITLED_LINES => None,
            Role::Demand | Role::Flat => self.with_periods_across(Demand),
            Role::Orders if self.has(Item) => self.with_periods_across(RECEIPTS),
            Role::Quotes if self.has(Supplier) => self.with_periods_across(Price),
            Role::Quotes if self.has(Item) && !self.view.is_across => self.with_suppliers_across(),
            _ => None,
        }
    }

    fn is_right_above(&self, other: &Self) -> bool {
        self.line + 1 == other.line && self.view.is_across == other.view.is_across
    }

    fn read(page: Page<'a>, view: View<'a>, line: usize, role: Role) -> Self {
        let (columns, keys, passed_over) = Default::default();
        let mut header = Self { page, role, view, line, is_stacked: false, columns, keys, passed_over };
        for position in 0..view.positions(line) {
            let last = header.columns.last().map_or(0, |column| column.position);
            if view.is_across && position > last + LONGEST_SILENCE {
                break;
            }
            header.columns.extend(header.column_at(line, position, role));
        }
        if role.is_one_table() {
            header.stack();
            header.mend_trailing_names();
            header.mend_supplier_names();
        } else {
            header.take_names_for_qualifiers();
        }
        header.settle_unit_costs();
        if role.holds_demand() && header.has(Demand) && !header.has(Period) {
            header.find_untitled_periods();
        }
        header
    }

    /// The corner of a table is often empty, or holds a title.
    fn find_untitled_periods(&mut self) {
        let (view, line) = (self.view, self.line);
        let is_old_hand = |column: &&Candidate| column.field().is_numeric() || column.field() == Item;
        let first = self.columns.iter().find(is_old_hand).map_or(0, |column| column.position);
        let holds_periods = |&position: &usize| {
            let (title, cell) = (view.text(line, position), view.text(line + 1, position));
            let is_corner = title.is_empty() && !cell.is_empty() && position + 1 == first;
            let is_free = self.columns.iter().all(|column| column.position != position);
            is_free && !self.is_ignored(title) && (is_corner || period::is_period(cell))
        };
        if let Some(position) = (0..first).rev().find(holds_periods) {
            self.columns.push(Candidate::new(position, Period.name(), Heading::inferred(Period)));
            self.columns.sort_by_key(|column| column.position);
        }
    }
}
