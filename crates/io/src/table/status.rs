//! Leaves out the lines whose status or site says that they do not count, and those that cannot be placed.

use std::collections::{BTreeSet, HashMap};

use super::{Column, Table};
use crate::diagnostic::DiagnosticKind::Status;
use crate::error::{ReadError, listed, quoted};
use crate::mapping::{Role, Verdict};
use crate::words::field::Field;
use crate::words::period::Spelling;
use crate::words::status::is_unusable_site;
use crate::words::vocabulary::{EVERY_PERIOD, NO_DATE};

impl Table<'_> {
    pub(super) fn apply_statuses(&mut self) -> Result<(), ReadError> {
        let is_stock = self.column(Field::InitialInventory).is_some();
        let is_judged = |column: &&Column| match column.field() {
            Field::Site | Field::Lot => is_stock || !column.mapping.skip.is_empty(),
            field => field == Field::Status,
        };
        let mut left_out = BTreeSet::new();
        for column in self.columns.iter().filter(is_judged) {
            let (mut verdicts, mut skipped, mut unknown) = (HashMap::new(), Vec::new(), Vec::new());
            for record in self.lines.iter().map(|line| line * self.keys()) {
                if left_out.contains(&record) {
                    continue;
                }
                let text = self.text_as_shown(record, column);
                if !verdicts.contains_key(text) {
                    let verdict = self.verdict(record, column, text)?;
                    skipped.extend((verdict == Verdict::Skip).then_some((record, text)));
                    unknown.extend((verdict == Verdict::Unknown).then_some((record, text)));
                    verdicts.insert(text, verdict);
                }
                left_out.extend((verdicts[text] == Verdict::Skip).then_some(record));
            }
            let doubt = ", which is not known to mean open or usable; if they should not count, remove them, or list \
                         it under skip in a --mapping";
            for (found, done, doubt) in [(skipped, "left out", ""), (unknown, "counted", doubt)] {
                if let Some(&(record, _)) = found.first() {
                    let texts = listed(found.into_iter().map(|(_, text)| quoted(text)));
                    self.report_at(Status, record, column, &format!("{done} the rows with {texts} here{doubt}"));
                }
            }
        }
        // Without its line, a period of the demand would be a gap.
        if !self.role.holds_demand() || self.options.bucket.is_some() {
            let keys = self.keys();
            self.lines.retain(|line| !left_out.contains(&(line * keys)));
        }
        self.left_out = left_out;
        Ok(())
    }

    fn verdict(&self, record: usize, column: &Column, text: &str) -> Result<Verdict, ReadError> {
        match column.mapping.verdict(text) {
            Some(verdict) => Ok(verdict),
            None if column.field() == Field::Status => {
                let cause = format!("the mapping does not know the status {}; list it under use or skip", quoted(text));
                Err(self.cell_error(record, column, cause))
            }
            None => Ok(if is_unusable_site(text) { Verdict::Unknown } else { Verdict::Use }),
        }
    }

    /// Whether a record's status keeps it out of the plan.
    pub fn is_left_out(&self, record: usize) -> bool {
        !self.left_out.is_empty() && self.left_out.contains(&(record - record % self.keys()))
    }

    /// A line with the wrong number of cells, no item or no date would fail its whole table. A few such lines are set
    /// aside, to cost only their items. Many are a fault of the table.
    pub(super) fn set_aside_faulty_lines(&mut self) -> Result<(), ReadError> {
        let mut faults = self.ragged_lines();
        let first_ragged = faults.first().map(|(_, fault)| fault.clone());
        let (keys, most) = (self.keys(), self.lines.len() / 10);
        let items =
            self.column(Field::Item).filter(|_| most > 0 && self.role != Role::Plan && !self.role.is_one_table());
        if let Some(items) = items {
            let needs_item = self.role != Role::Quotes && self.column(Field::ItemAlias).is_none();
            let item_fault =
                |record| if needs_item { self.name(record, items).err() } else { self.text(record, items).err() };
            let found = self.lines.iter().filter_map(|&line| Some((line, item_fault(line * keys)?)));
            faults.extend(found.take(most + 1));
            for column in self.columns.iter().filter(|column| column.field().is_date() && !column.is_spread()) {
                faults.extend(self.undated_lines(column, most));
            }
        }
        let Some(items) = items.filter(|_| faults.len() <= most) else { return first_ragged.map_or(Ok(()), Err) };
        let named = |(line, fault): &(usize, ReadError)| (self.text_as_shown(line * keys, items).into(), fault.clone());
        self.faults = faults.iter().filter(|(line, _)| !self.is_left_out(line * keys)).map(named).collect();
        let faulty: BTreeSet<usize> = faults.into_iter().map(|(line, _)| line).collect();
        self.lines.retain(|line| !faulty.contains(line));
        Ok(())
    }

    /// The lines with no date in a column of dates. There are none if the column holds names.
    fn undated_lines(&self, column: &Column, most: usize) -> Vec<(usize, ReadError)> {
        let is_needed = self.role.holds_demand() && column.field() == Field::Period;
        let (mut known, mut undated, mut dated) = (HashMap::new(), Vec::new(), 0);
        for &line in self.lines.iter().filter(|_| column.field() != Field::PeriodLabel) {
            let text = self.text_as_shown(line * self.keys(), column);
            // `None` is a way to say that there is no date.
            let is_date = || match Spelling::of(text, column.time_unit()) {
                _ if !is_needed
                    && (text.chars().all(|c| "0./-*".contains(c)) || NO_DATE.has(text) || EVERY_PERIOD.has(text)) =>
                {
                    None
                }
                spelling => Some(!matches!(spelling, Spelling::Name | Spelling::Impossible)),
            };
            let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
            match if is_number { Some(true) } else { *known.entry(text).or_insert_with(is_date) } {
                Some(true) => dated += 1,
                Some(false) if undated.len() > most => return Vec::new(),
                Some(false) => undated.push((line, text)),
                None => {}
            }
        }
        let fault = |(line, text)| {
            (line, self.cell_error(line * self.keys(), column, format!("{} is not a date", quoted(text))))
        };
        if undated.len() < dated { undated.into_iter().map(fault).collect() } else { Vec::new() }
    }
}
