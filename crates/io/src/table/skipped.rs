//! Says which lines were skipped, and doubts those that tell how the figures are meant.

use super::Table;
use crate::diagnostic::DiagnosticKind::{Skipped, Unread};
use crate::error::{listed, quoted};
use crate::mapping::Role;
use crate::view::CAPTION_POSITIONS;
use crate::words::currency::are_alike;
use crate::words::field::{Field, STORAGE};
use crate::words::unit::Unit;

/// How many skipped lines are searched for a unit.
const LINES_SEARCHED: usize = 100;

impl Table<'_> {
    /// The first text in a line.
    pub(super) fn caption(&self, line: usize) -> &str {
        let mut cells = (0..CAPTION_POSITIONS).map(|position| self.view.text(line, position));
        cells.find(|text| !text.is_empty()).unwrap_or_default()
    }

    pub(super) fn note_skipped(&self, what: &str, lines: Vec<usize>) {
        let with_caption =
            lines.into_iter().map(|line| (line, self.caption(line))).filter(|(_, text)| !text.is_empty());
        let list = listed(with_caption.map(|(line, text)| format!("{} ({})", self.view.line_name(line), quoted(text))));
        if !list.is_empty() {
            self.report(Skipped, format!("skipped {what}: {list}"));
        }
    }

    /// The same for titles, footnotes and lines of units.
    pub(super) fn note_skipped_text(&self, what: &str, lines: Vec<usize>) {
        let positions = |&line: &usize| (0..self.view.positions(line).min(CAPTION_POSITIONS)).map(move |at| (line, at));
        let cells = lines.iter().take(LINES_SEARCHED).flat_map(positions);
        let units = cells.filter(|&(line, position)| self.states_a_unit(line, position));
        let units = listed(
            units.map(|(line, at)| format!("{} in {}", quoted(self.view.text(line, at)), self.view.address(line, at))),
        );
        if !units.is_empty() && !self.is_written_plan {
            let fix = "if it says what the figures are in, add that to their heading, as in \"Price (USD per 100)\"";
            self.report(Unread, format!("did not use {units}; {fix}"));
        }
        for &line in lines.iter().take(LINES_SEARCHED).filter(|_| self.role != Role::Plan) {
            self.doubt_figures(line);
        }
        self.note_skipped(what, lines);
    }

    fn doubt_figures(&self, line: usize) {
        for (position, field) in self.view.lone_figures(line) {
            let has_flag = matches!(
                field,
                Field::InitialInventory | Field::HoldingCost | Field::HoldingRate | Field::OrderCost | STORAGE
            );
            let flag = if has_flag { format!(", or give --{}", field.name().replace('_', "-")) } else { String::new() };
            let (title, address) = (quoted(self.view.text(line, position)), self.view.address(line, position));
            self.report(
                Unread,
                format!(
                    "did not use {title} in {address}, which is outside the table; add a column for {}{flag}",
                    field.name()
                ),
            );
        }
    }

    fn states_a_unit(&self, line: usize, position: usize) -> bool {
        let unit = Unit::parse(self.view.text(line, position));
        let is_own = |mark: &String| self.options.currency.as_ref().is_some_and(|own| are_alike(&own.0, mark));
        let has_bare_money =
            self.columns.iter().any(|column| column.field().is_money() && column.unit.currency.is_none());
        let is_under_a_time = self.columns.iter().any(|column| {
            column.position == position && matches!(column.field(), Field::LeadTime | Field::HoldingCost)
        });
        // Other figures after a slash are parts of dates.
        matches!(unit.per, Some(100.0 | 1000.0))
            || unit.scale.is_some()
            || unit.currency.is_some_and(|mark| !is_own(&mark))
                && has_bare_money
                && self.column(Field::Currency).is_none()
            || unit.time.is_some() && !unit.has_strange_words && is_under_a_time
    }
}
