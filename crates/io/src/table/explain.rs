//! Says which columns were read as what, and which were left out.

use std::collections::{BTreeSet, HashSet};

use super::column::{Cells, Column};
use super::header::Header;
use super::{Layout, Table};
use crate::diagnostic::DiagnosticKind::{Assumed, Recognised, Skipped, Unread};
use crate::error::{listed, quoted};
use crate::notes::Notes;
use crate::words::field::Field;
use crate::words::heading::{Heading, words};
use crate::words::vocabulary::{HARMLESS, TOTALS};

impl Header<'_> {
    /// Records one line: what the table was taken for, its columns, and the headings that were not read.
    pub(super) fn explain(&self, columns: &[Column], notes: &Notes) {
        let meaning = |column: &Column| {
            let from = column.heading.from.map_or(String::new(), |from| format!(" from {from}"));
            let whose = column.supplier().map_or(String::new(), |name| format!(" of {}", quoted(name)));
            let what = match (&column.cells, &self.keys[..]) {
                (Cells::Keys, [first, .., last]) => format!("the headings {} to {}", quoted(&first.1), quoted(&last.1)),
                (Cells::Keys, [only]) => format!("the heading {}", quoted(&only.1)),
                (Cells::Spread(_), _) => "the cells under them".into(),
                _ => quoted(self.view.text(self.line, column.position)),
            };
            format!("{what} = {}{from}{whose}", column.field().name())
        };
        let used: HashSet<usize> = columns.iter().flat_map(Column::positions).collect();
        let others = (0..self.view.positions(self.line)).filter(|position| !used.contains(position));
        let others = listed(
            others.map(|position| self.view.text(self.line, position)).filter(|title| !title.is_empty()).map(quoted),
        );
        let (name, line, layout) = (self.view.name(), self.view.line_name(self.line), self.layout.name());
        let read = if columns.is_empty() { "no heading".into() } else { listed(columns.iter().map(meaning)) };
        let unread = if others.is_empty() { String::new() } else { format!("; not read: {others}") };
        notes.explain(&format!("{name}, {line}, as {layout}: {read}{unread}"));
    }
}

impl Table<'_> {
    pub(super) fn explain(&self) {
        self.header.explain(&self.columns, self.common.notes);
        let is_bare = |key: &(usize, String)| Heading::parse(self.view.text(self.header.line, key.0)).is_none();
        for column in self.columns.iter().filter(|column| column.heading.rank == Heading::INFERRED) {
            let (title, name) =
                (self.view.text(self.header.line, column.position), self.view.position_name(column.position));
            match (column.field(), &column.cells) {
                (Field::Period, Cells::Own) if !title.is_empty() => {
                    self.report(Recognised, format!("took the periods from {name}"))
                }
                (Field::Item, _) => self.report(Recognised, format!("took the items from {name} ({})", quoted(title))),
                (Field::Supplier, _) if !self.view.is_across && self.header.keys.iter().any(is_bare) => {
                    let names = listed(self.header.keys.iter().map(|key| quoted(&key.1)));
                    self.report(
                        Assumed,
                        format!("took {names} for suppliers, with their prices below; --ignore-column leaves one out"),
                    );
                }
                _ => {}
            }
        }
        self.note_unused_columns();
        self.doubt_tables_side_by_side();
    }

    /// A list of suppliers may stand beside the demand, with an empty column between, and share nothing with its rows.
    fn doubt_tables_side_by_side(&self) {
        let Some(suppliers) = self.column(Field::Supplier).filter(|_| self.layout == Layout::Flat) else { return };
        let demand = self.period_column().map_or(0, |column| column.position);
        let is_empty = |position| {
            self.lines.iter().chain([&self.header.line]).all(|&line| self.view.text(line, position).is_empty())
        };
        if (demand.min(suppliers.position)..demand.max(suppliers.position)).any(is_empty) {
            let fix = "if these are two tables, put each in its own sheet or file";
            self.report_of(Assumed, suppliers, &format!("took each quote to be for the demand in its row; {fix}"));
        }
    }

    /// Whether `solve` wrote this plan, whose other columns then only describe it.
    pub fn is_written_plan(&self) -> bool {
        let mut titles =
            (0..self.view.positions(self.header.line)).map(|position| self.view.text(self.header.line, position));
        self.layout == Layout::Plan
            && (titles.any(|title| title == "arrival_period")
                || self.column(Field::DueDate).is_some() && self.page().sheet.name() == Some("Orders"))
    }

    fn note_unused_columns(&self) {
        if self.is_written_plan() {
            return;
        }
        let (view, line) = (self.view, self.header.line);
        let headings = 0..view.positions(line);
        let used: HashSet<usize> =
            self.columns.iter().flat_map(Column::positions).chain(self.used.iter().copied()).collect();
        let mut unused: BTreeSet<usize> = headings.clone().filter(|position| !used.contains(position)).collect();
        let mut shown: BTreeSet<usize> =
            unused.extract_if(.., |&position| !view.text(line, position).is_empty()).collect();
        for &record in &self.lines {
            let length = view.positions(record);
            shown.extend(unused.extract_if(..length, |&position| !view.text(record, position).is_empty()));
            shown.extend((headings.end..length).filter(|&position| !view.text(record, position).is_empty()));
        }
        let describe = |position: usize| match view.text(line, position) {
            "" => format!("{} (no heading)", view.position_name(position)),
            title => format!("{} ({})", view.position_name(position), quoted(title)),
        };
        let is_harmless = |&position: &usize| {
            let title = view.text(line, position);
            let is_total = self.is_crossed() && words(title).iter().any(|word| TOTALS.has(word));
            let is_about_an_order = self.layout == Layout::Orders
                && Heading::parse(title)
                    .is_some_and(|heading| heading.field.is_supplier_term() || heading.field == Field::Supplier);
            let is_empty = || {
                self.lines.iter().all(|&line| view.text(line, position).is_empty() || view.is_covered(line, position))
            };
            HARMLESS.has(title) || is_total || is_about_an_order || self.header.is_ignored(title) || is_empty()
        };
        let (harmless, others): (Vec<usize>, Vec<usize>) = shown.into_iter().partition(is_harmless);
        if !others.is_empty() {
            self.report(
                Unread,
                format!(
                    "ignored {}; --column FIELD=HEADING says what one means",
                    listed(others.into_iter().map(describe))
                ),
            );
        }
        if !harmless.is_empty() {
            self.report(Skipped, format!("ignored {}", listed(harmless.into_iter().map(describe))));
        }
    }
}
