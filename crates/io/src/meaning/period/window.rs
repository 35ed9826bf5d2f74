//! Chooses which of a table's periods are planned, and which are history.

use super::timeline::Timeline;
use crate::diagnostic::DiagnosticKind::{Assumed, Unread};
use crate::draft::{Stated, Window};
use crate::error::ReadError;
use crate::table::Table;
use crate::words::dates::Calendar;
use crate::words::field::Field;

impl Timeline {
    /// The periods to plan for the table of demand. `horizon` is that of the files.
    pub fn planned(self, table: &Table, horizon: Option<usize>) -> Result<Self, ReadError> {
        let stated = self.stated_in(table);
        let first = match table.mapping.history {
            true => stated.period_of_today()?.unwrap_or(self.periods as i64),
            false if table.options.as_of.is_none() && table.column(Field::History).is_some() => {
                self.periods_with_demand(table).min().unwrap_or(self.periods) as i64
            }
            false => stated.first_planned()?,
        };
        let is_all_history = table.mapping.history || first > 0 && !self.has_demand_from(first, table);
        let window =
            if is_all_history { stated.window_of_forecast(first, horizon)? } else { stated.window_of_demand(first)? };
        if horizon.is_some_and(|horizon| horizon != window.periods) && table.options.horizon.is_none() {
            table.report(Unread, "did not use the horizon, which is for a history; --horizon shortens a demand");
        }
        let has_finished_lines = !table.left_out.is_empty() || table.column(Field::Received).is_some();
        if first > 0 && !table.mapping.history && has_finished_lines {
            let cause =
                "what is still open from before --as-of is not planned, and what is finished is not in the history";
            table.report(Assumed, format!("{cause}; give past sales as --history, and date overdue lines again"));
        }
        self.moved(table, window, is_all_history)
    }

    /// The periods of a history that stands beside a plan of so many periods, which may be dated.
    pub fn ending_before(self, table: &Table, plan: Option<&Calendar>, periods: usize) -> Result<Self, ReadError> {
        let stated = self.stated_in(table);
        let first = match self.dates.as_ref().zip(plan) {
            // The two need not start their weeks on the same day.
            Some((own, plan)) => {
                let (start, next) = (plan.starts[0], plan.starts.get(1).copied().unwrap_or(plan.end));
                own.period_of(start + (next - start) / 2)
            }
            None if plan.is_some() => self.periods as i64,
            None => stated.period_of_today()?.unwrap_or(self.periods as i64),
        };
        let window = stated.window(first, periods)?;
        self.moved(table, window, true)
    }

    /// The labels of a history that is not dated.
    pub fn history_labels(&self) -> Option<Vec<String>> {
        Some(self.stated.labels.as_ref().filter(|_| self.dates.is_none())?.get(..self.window.past())?.to_vec())
    }

    fn stated_in<'a>(&'a self, table: &'a Table) -> Stated<'a> {
        let (options, notes) = (table.options, table.common.notes);
        Stated { place: &table.name, periods: self.periods, calendar: self.dates.as_ref(), options, notes }
    }

    fn periods_with_demand(&self, table: &Table) -> impl Iterator<Item = usize> {
        let column = table.column(Field::Demand).or(table.column(Field::NetDemand));
        let has_figure = move |record| column.is_some_and(|column| !table.text_as_shown(record, column).is_empty());
        let records = table.records.iter().zip(&self.stated.period_of);
        records.filter(move |&(&record, _)| has_figure(record)).map(|(_, &period)| period)
    }

    /// Lines up to today are sales so far, and no demand for the period that they are in.
    fn has_demand_from(&self, first: i64, table: &Table) -> bool {
        self.stated.last_day.is_none_or(|day| Some(day) > table.options.as_of)
            && self.periods_with_demand(table).any(|period| period as i64 >= first)
    }

    fn moved(self, table: &Table, window: Window, is_all_history: bool) -> Result<Self, ReadError> {
        if is_all_history && window.first <= 0 {
            return Err(table.error("the history has no period before the first that is planned"));
        } else if window.is_whole() {
            return Ok(self);
        }
        self.stated_in(table).note_history(window, is_all_history);
        if let Some((day, dates)) = self.stated.last_day.zip(self.dates.as_ref()).filter(|_| is_all_history) {
            let (rest, length) = (dates.end - day, dates.end - dates.starts[self.periods - 1]);
            if window.past() == self.periods
                && table.options.as_of.is_none()
                && rest.num_days() > 4.max(length.num_days() / 4)
            {
                let fix = "if that is not over, give today's date as --as-of";
                table.report(Assumed, format!("the lines end on {day}, and were taken for a whole period; {fix}"));
            }
        }
        let labels = window.labels(self.labels.as_deref(), self.dates.as_ref());
        let length = self.length.filter(|_| window.periods <= 2);
        let dates = labels.as_ref().and_then(|labels| Calendar::of(labels, self.period_dates, length));
        Ok(Self { periods: window.periods, labels, dates, window, is_all_history, ..self })
    }
}
