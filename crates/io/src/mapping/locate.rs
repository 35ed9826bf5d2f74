//! Finds the tables of a saved mapping in this week's files.

use std::collections::HashMap;

use super::{Mapping, Placed, Role, TableMapping};
use crate::diagnostic::DiagnosticKind::{Assumed, Unread};
use crate::error::{ReadError, listed, quoted};
use crate::names::fold;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::view::{InputFile, View};
use crate::words::field::Field;
use crate::words::heading::Heading;

const MAKE_ANOTHER: &str = "if the export has changed, correct the mapping or save a new one";

impl Mapping {
    pub fn locate<'a>(self, files: &'a [InputFile], notes: &Notes) -> Result<Vec<Placed<'a>>, ReadError> {
        let mut free: Vec<(&InputFile, View)> =
            files.iter().flat_map(|file| file.views().map(move |view| (file, view))).collect();
        let sheets: Vec<String> = self.tables.iter().filter_map(|table| table.sheet.as_deref().map(fold)).collect();
        let (mut placed, has_history_file) = (Vec::new(), files.iter().any(|file| file.is_history));
        let (ignored, read): (Vec<_>, Vec<_>) =
            self.tables.into_iter().partition(|table| table.role() == Role::Ignored);
        for mapping in read {
            let is_open = |file: &InputFile, view: View| {
                let name = view.sheet.name().map(fold);
                let is_anothers = name.as_ref().is_some_and(|name| sheets.contains(name));
                file.may_hold(&mapping, has_history_file)
                    && (name == mapping.sheet.as_deref().map(fold) || !is_anothers)
            };
            let open = free.iter().enumerate().filter(|(_, (file, view))| is_open(file, *view));
            let found = open.map(|(index, &(_, view))| {
                let view = View { is_across: mapping.turned, ..view };
                let (line, missing) = mapping.nearest_line(view);
                (missing, mapping.differences(view), index, view, line)
            });
            let Some((missing, _, index, view, line)) = found.min_by_key(|found| (found.0.len(), found.1)) else {
                let sheet = mapping.sheet.as_ref().map_or(String::new(), |name| format!(", sheet {}", quoted(name)));
                let (role, file) = (mapping.role().name(), quoted(&mapping.file));
                return Err(ReadError::new(
                    "--mapping",
                    format!("no file holds its table of {role}, once in {file}{sheet}"),
                ));
            };
            if !missing.is_empty() {
                let (missing, role) = (listed(missing.into_iter().map(quoted)), mapping.role().name());
                let cause =
                    format!("the mapping's table of {role} has the heading {missing}, which is not here as it was");
                return Err(ReadError::new(view.name(), format!("{cause}; {MAKE_ANOTHER}")));
            }
            if let Some(sheet) = mapping.sheet.as_ref().filter(|_| mapping.differences(view).0) {
                notes.add(Assumed, view.name(), format!("took this for the mapping's sheet {}", quoted(sheet)));
            }
            free.remove(index);
            placed.push(Placed { view, line, mapping });
        }
        for (file, view) in free {
            let is_it = |table: &&TableMapping| {
                !table.differences(view).0 && (table.sheet.is_some() || !table.differences(view).1)
            };
            match ignored.iter().find(is_it) {
                Some(mapping) => placed.push(Placed { view, line: 0, mapping: mapping.clone() }),
                None if file.sheets.len() > 1 => {
                    notes.add(Unread, view.name(), "ignored this sheet, which is not in the mapping")
                }
                None => {
                    return Err(ReadError::new(
                        view.name(),
                        format!("this table is not in the mapping; {MAKE_ANOTHER}"),
                    ));
                }
            }
        }
        Ok(placed)
    }

    /// Refuses an option that would have been guessed from, and that the mapping does not follow.
    pub fn check_options(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let columns = || self.tables.iter().flat_map(|table| &table.columns);
        let is_read = |heading: &str| {
            columns().any(|column| fold(&column.heading) == fold(heading) && column.field != Field::Ignored)
        };
        let has_line =
            |heading: &str| columns().flat_map(|column| column.lines.keys()).any(|line| fold(line) == fold(heading));
        let is_field = |field: &str, heading: &str| {
            let named = Heading::of_option(field).map(|named| named.field);
            self.tables.iter().any(|table| {
                let as_history = (named == Some(Field::History) && table.history).then_some(Field::Demand);
                let fields = [named, named.and_then(|named| table.role().reads(named)), as_history];
                let is_it = |found: Field| fields.contains(&Some(found)) || named.is_some_and(Field::is_vague);
                table.columns.iter().any(|column| fold(&column.heading) == fold(heading) && is_it(column.field))
            })
        };
        let is_sheet_read = |name: &str| {
            let mut read = self.tables.iter().filter(|table| table.role() != Role::Ignored);
            read.any(|table| table.sheet.as_deref().map(fold) == Some(fold(name)))
        };
        let has_sheets = self.tables.iter().any(|table| table.sheet.is_some());
        let is_filled =
            |name: &str| columns().any(|column| column.fill_down && column.field.is_called(&column.heading, name));
        if options.history.is_some() && self.tables.iter().all(|table| !table.history) {
            return Err(ReadError::new("--history", "no table of the mapping has history = true; correct it there"));
        }
        let unfollowed = [
            (
                "column",
                options
                    .columns
                    .iter()
                    .find(|(field, heading)| !is_field(field, heading) && !has_line(heading))
                    .map(|given| &given.1),
            ),
            ("ignore-column", options.ignored_columns.iter().find(|heading| is_read(heading))),
            ("fill-down", options.filled_down.iter().find(|name| !is_filled(name))),
            ("sheet", options.sheets.iter().find(|name| has_sheets && !is_sheet_read(name))),
            ("ignore-sheet", options.ignored_sheets.iter().find(|name| is_sheet_read(name))),
        ];
        match unfollowed.into_iter().find_map(|(option, value)| Some((option, value?))) {
            Some((option, value)) => Err(ReadError::new(
                format!("--{option}"),
                format!("the mapping says otherwise of {}; correct it there", quoted(value)),
            )),
            None => Ok(()),
        }
    }
}

impl TableMapping {
    /// Whether the sheet, and whether the file, has another name than when the mapping was made.
    fn differences(&self, view: View) -> (bool, bool) {
        let now = Self::ignoring(view);
        (now.sheet.as_deref().map(fold) != self.sheet.as_deref().map(fold), now.file != self.file)
    }

    /// The first line that lacks the fewest of the headings that are read, and those.
    fn nearest_line(&self, view: View) -> (usize, Vec<&str>) {
        let missing = |line: usize| {
            let found = self.columns.iter().zip(self.positions(view, line));
            let missing = found.filter(|(column, position)| column.field != Field::Ignored && position.is_none());
            (line, missing.map(|(column, _)| column.heading.as_str()).collect::<Vec<_>>())
        };
        let has_periods =
            |&line: &usize| self.periods_across.is_none() || view.period_headings(line, |_| false).is_some();
        let mut nearest = (0, vec!["of a period"; usize::from(self.periods_across.is_some())]);
        for (rank, found) in view.heading_lines().filter(has_periods).map(missing).enumerate() {
            if rank == 0 || found.1.len() < nearest.1.len() {
                nearest = found;
            }
            if nearest.1.is_empty() {
                break;
            }
        }
        nearest
    }

    /// Where each column stands. Columns with one heading go by their order, and so must be as many as they were.
    pub fn positions(&self, view: View, line: usize) -> Vec<Option<usize>> {
        let (mut found, mut listed) = (HashMap::<String, Vec<usize>>::new(), HashMap::<String, usize>::new());
        for (position, heading) in view.headings(line, self.stacked).iter().enumerate() {
            found.entry(fold(heading)).or_default().push(position);
        }
        let mut occurrence = |heading: String| {
            let count = listed.entry(heading.clone()).or_default();
            *count += 1;
            (heading, *count - 1)
        };
        let occurrences: Vec<_> = self.columns.iter().map(|column| occurrence(fold(&column.heading))).collect();
        let position = |(heading, occurrence): &(String, usize)| {
            let positions =
                found.get(heading).filter(|positions| heading.is_empty() || positions.len() == listed[heading]);
            positions?.get(*occurrence).copied()
        };
        occurrences.iter().map(position).collect()
    }
}
