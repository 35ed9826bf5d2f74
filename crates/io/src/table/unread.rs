//! Says which cells of a table are not read, and which are read though they cannot be seen.

use std::collections::{BTreeSet, HashSet};

use super::{Column, Table};
use crate::cells::Kind;
use crate::diagnostic::DiagnosticKind::{Hidden, Skipped, Unread};
use crate::error::{listed, quoted};
use crate::mapping::Role;
use crate::words::field::Field;
use crate::words::heading::mentions_total;

impl Table<'_> {
    /// How the user says what a column or a line means.
    pub(super) fn to_name_one(&self, what: &str) -> String {
        match self.options.mapping {
            Some(_) => "; the mapping may give one a field, or ignore it for certain".into(),
            None => format!("; --column FIELD={what} says what one means"),
        }
    }

    pub(super) fn report_unread_columns(&self) {
        if self.is_written_plan {
            return;
        }
        let (view, line) = (self.view, self.heading_line);
        let headings = 0..view.positions(line);
        let used: HashSet<usize> = self.columns.iter().flat_map(Column::positions).collect();
        let mut unused: BTreeSet<usize> = headings.clone().filter(|position| !used.contains(position)).collect();
        let mut shown: BTreeSet<usize> =
            unused.extract_if(.., |&position| !view.text(line, position).is_empty()).collect();
        for &record in &self.lines {
            let length = view.positions(record);
            shown.extend(unused.extract_if(..length, |&position| !view.text(record, position).is_empty()));
            shown.extend((headings.end..length).filter(|&position| !view.text(record, position).is_empty()));
        }
        let is_empty = |position| {
            self.lines.iter().all(|&line| view.text(line, position).is_empty() || view.is_covered(line, position))
        };
        let (mut harmless, mut doubtful, mut new) = (Vec::new(), Vec::new(), Vec::new());
        for position in shown {
            let title = view.text(line, position);
            let group = match self.listed.get(&position) {
                None if self.options.mapping.is_some()
                    && !title.is_empty()
                    && !(self.is_crossed() && mentions_total(title)) =>
                {
                    &mut new
                }
                Some(column) if !column.unsure && self.role == Role::Settings => continue,
                Some(column) if !column.unsure => &mut harmless,
                _ if is_empty(position) => &mut harmless,
                _ => &mut doubtful,
            };
            let title = if title.is_empty() { "no heading".into() } else { quoted(title) };
            group.push(format!("{} ({title})", view.position_name(position)));
        }
        let groups = [
            (Unread, new, ", which the mapping does not list; if the export has changed, correct it".into()),
            (Unread, doubtful, self.to_name_one("HEADING")),
            (Skipped, harmless, String::new()),
        ];
        for (kind, columns, fix) in groups.into_iter().filter(|(_, columns, _)| !columns.is_empty()) {
            self.report(kind, format!("ignored {}{fix}", listed(columns)));
        }
    }

    /// A column of words that is not read, and in which two records differ. They may then be figures of different kinds.
    pub fn unread_difference(&self, first: usize, second: usize) -> Option<String> {
        let (view, lines) = (self.view, [first, second].map(|record| record / self.keys()));
        let differs = |&position: &usize| {
            let is_doubted =
                self.listed.get(&position).is_some_and(|column| column.unsure && column.field == Field::Ignored);
            let is_words = |line| !view.text(line, position).contains(|c: char| c.is_ascii_digit());
            is_doubted
                && view.text(lines[0], position) != view.text(lines[1], position)
                && lines.into_iter().all(is_words)
        };
        let position = (0..view.positions(self.heading_line)).find(differs)?;
        let [title, first, second] =
            [self.heading_line, lines[0], lines[1]].map(|line| quoted(view.text(line, position)));
        Some(format!("they differ under {title}, as {first} and {second}"))
    }

    pub(super) fn report_hidden_cells(&self) {
        let (view, sheet) = (self.view, self.view.sheet);
        let read: BTreeSet<usize> = self.columns.iter().flat_map(Column::positions).collect();
        if sheet.hidden.is_sheet {
            self.report(Hidden, "read this sheet, though it is hidden; --ignore-sheet leaves it out");
        }
        let lines = self.lines.iter().filter(|&&line| view.is_hidden(line)).map(|&line| view.line_name(line));
        let positions = read.iter().filter(|&&at| view.turned().is_hidden(at)).map(|&at| view.position_name(at));
        let hidden = listed(lines.chain(positions));
        if !hidden.is_empty() {
            self.report(Hidden, format!("read {hidden}, though hidden or filtered out; delete what should not count"));
        }
        // Where such a cell is needed, its row is refused. It may also have been a heading, or a row's only cell.
        let lines = (self.heading_line..view.lines()).filter(|_| sheet.has_uncomputed_cells && !self.is_written_plan);
        let cells = lines.flat_map(|line| (0..view.positions(line)).map(move |position| (line, position)));
        let uncomputed = listed(
            cells
                .filter(|&(line, at)| view.kind(line, at) == Kind::Uncomputed)
                .map(|(line, at)| view.address(line, at)),
        );
        if !uncomputed.is_empty() {
            let fix = "recalculate the file in a spreadsheet and save it";
            self.report(Hidden, format!("the formulas in {uncomputed} have no saved result, and were not used; {fix}"));
        }
    }
}
