//! A product's demand, and the warehouse that all share.

use lotsize_core::{Series, UNAVAILABLE};

use super::schedule::{Schedule, note_no_limit};
use crate::diagnostic::DiagnosticKind::{Assumed, Recognised, Requested};
use crate::draft::DraftItem;
use crate::error::{ReadError, quoted};
use crate::meaning::agreed::Agreed;
use crate::meaning::period::Timeline;
use crate::options::Gaps;
use crate::series::{BLANK, carry_forward, fill_blanks};
use crate::table::{Column, Table};
use crate::words::field::{Field, STORAGE};

/// The gross demand, or else the net.
pub(super) fn demand_column<'a>(table: &'a Table) -> Result<&'a Column, ReadError> {
    table.column(Field::Demand).or(table.column(Field::NetDemand)).map_or_else(|| table.required(Field::Demand), Ok)
}

/// The demand of each stated period. An earlier one than the plan's first may be [`BLANK`], which is unknown.
/// It stops there if the table says nothing of the item from then on.
pub(super) fn read_demand(schedule: &Schedule, item: &DraftItem, timeline: &Timeline) -> Result<Vec<f64>, ReadError> {
    let table = schedule.table;
    let column = demand_column(table)?;
    let mut demand = schedule.read_one(column)?;
    let past = timeline.window.past().min(demand.len());
    if let Some(history) = table.column(Field::History) {
        let earlier = demand[..past].iter_mut().zip(schedule.read_one(history)?);
        earlier.filter(|(demand, _)| demand.is_nan()).for_each(|(demand, history)| *demand = history);
    }
    let may_be_none = table.options.allow_blanks || table.options.gaps == Some(Gaps::Zero);
    if timeline.is_all_history || past > 0 && !may_be_none && demand[past..].iter().all(|demand| demand.is_nan()) {
        demand.truncate(past);
        if !timeline.is_all_history {
            let message = "forecast from their history the items with no demand in the planned periods:";
            table.report_each(Assumed, schedule.first_record(), column, message, item.title());
        }
    }
    complete_history(schedule, column, &mut demand[..past]);
    if let Some(&(_, record)) = schedule.blanks(&demand).iter().find(|blank| blank.0 >= past) {
        // A pivot table leaves a cell empty where there is nothing to add up.
        let note = "read an empty cell as no demand, here and below";
        match (table.options.allow_blanks, table.is_crossed()) {
            (true, _) => table.report_at(Requested, record, column, note),
            (false, true) => table.report_at(Assumed, record, column, note),
            (false, false) => return Err(table.missing(record, column)),
        }
    }
    if table.has_merged_cells()
        && let Some(record) = schedule.records().find(|&record| table.is_repeat(record, column))
    {
        table.report_at(
            Assumed,
            record,
            column,
            "took a merged cell for the demand of each period or row that it covers, not for their total",
        );
    }
    if let Some(period) = (past..demand.len()).find(|&period| schedule.record_of[period].is_none())
        && !item.name.is_empty()
        && !table.common.is_bucketed.get()
        && !table.is_crossed()
    {
        let label = timeline.stated.labels.as_ref().map_or((period + 1).to_string(), |labels| quoted(&labels[period]));
        let (first, item_column) = (schedule.first_record(), table.required(Field::Item)?);
        if !may_be_none && table.left_out.is_empty() && table.faults.is_empty() {
            let fix = "add it, or give --gaps zero to read it as 0; for dated lines, --bucket";
            return Err(table.cell_error(
                first,
                item_column,
                format!("{} has no demand for period {label}; {fix}", item.title()),
            ));
        }
        table.report_at(
            if may_be_none { Requested } else { Assumed },
            first,
            item_column,
            "gave this item, and any others, no demand where it is not listed",
        );
    }
    fill_blanks(&mut demand[past..], 0.0);
    if let Some((_, &Some(record))) = demand.iter().zip(&schedule.record_of).find(|(sum, _)| **sum < 0.0) {
        table.report_each(
            Assumed,
            record,
            column,
            "took the demand to be 0 in periods with more returns than sales, for",
            item.title(),
        );
        demand.iter_mut().filter(|sum| **sum < 0.0).for_each(|sum| *sum = 0.0);
    }
    Ok(demand)
}

/// Once an item has a row, a period without one had no demand. An empty cell stays unknown.
fn complete_history(schedule: &Schedule, column: &Column, history: &mut [f64]) {
    let (table, mut is_listed) = (schedule.table, false);
    for (demand, record) in history.iter_mut().zip(&schedule.record_of) {
        is_listed |= record.is_some();
        match *record {
            Some(record) if demand.is_nan() && table.options.allow_blanks => {
                table.report_at(Requested, record, column, "read an empty cell as no demand, here and below");
            }
            None if is_listed => {
                let is_usual = table.common.is_bucketed.get() || table.options.gaps == Some(Gaps::Zero);
                let note = "took a period with no row for an item as 0, and those before its first row as unknown";
                table.report_of(if is_usual { Recognised } else { Assumed }, column, note);
            }
            _ => continue,
        }
        *demand = 0.0;
    }
}

/// A pivot table leaves a cell empty where nothing was sold, and so shows no 0 at all.
pub(super) fn note_unknown_demand(table: &Table, items: &[DraftItem], timeline: &Timeline) {
    let stated = timeline.window.past().min(timeline.stated.periods);
    let histories = || items.iter().filter_map(|item| item.history.as_ref()?.get(..stated));
    let has_holes = |history: &[f64]| history.iter().skip_while(|demand| demand.is_nan()).any(|demand| demand.is_nan());
    let is_last_empty = stated > 0 && histories().all(|history| history[stated - 1].is_nan());
    if is_last_empty && table.options.as_of.is_none() && histories().next().is_some() {
        let fix = "if that is yet to come, give today's date as --as-of";
        table.report(Assumed, format!("no item has a figure in the last period of the history; {fix}"));
    }
    if histories().any(has_holes) {
        let kind = if histories().flatten().any(|&demand| demand == 0.0) { Recognised } else { Assumed };
        let fix = "if nothing was wanted then, give --allow-blanks";
        table.report(kind, format!("took the empty cells of the history as unknown, as in a stock-out; {fix}"));
    }
}

/// The warehouse is shared, so a period's records must agree on it.
pub(super) struct Storage {
    stated: Vec<Agreed>,
    /// A record of each period, whatever its cell holds.
    records: Vec<Option<usize>>,
}

impl Storage {
    pub fn new(periods: usize) -> Self {
        Self { stated: vec![Agreed::default(); periods], records: vec![None; periods] }
    }

    pub fn add(&mut self, schedule: &Schedule) -> Result<(), ReadError> {
        let table = schedule.table;
        let Some(column) = table.column(STORAGE) else { return Ok(()) };
        for (period, value) in schedule.read_one(column)?.into_iter().enumerate() {
            if let Some(record) = schedule.record_of[period] {
                self.stated[period].state(table, record, column, value, "all items share one storage in a period")?;
                self.records[period].get_or_insert(record);
            }
        }
        Ok(())
    }

    /// A figure written only once holds throughout.
    pub fn finish(self, table: &Table) -> Option<Series> {
        let column = table.column(STORAGE)?;
        let stated: Vec<(f64, usize)> =
            self.stated.iter().filter_map(|agreed| agreed.value().zip(agreed.record())).collect();
        if let [(space, record)] = stated[..]
            && (record == table.records[0] && self.stated.len() > 1 || self.stated.len() == 1)
        {
            if self.stated.len() > 1 {
                table.report_at(Recognised, record, column, "took a storage that is written once for every period");
            }
            return Some(space.into());
        }
        let value = |(agreed, record): (Agreed, Option<usize>)| {
            agreed
                .value()
                .or_else(|| record.inspect(|&record| note_no_limit(table, record, column)).map(|_| UNAVAILABLE))
        };
        let mut values: Vec<f64> =
            self.stated.into_iter().zip(self.records).map(|period| value(period).unwrap_or(BLANK)).collect();
        carry_forward(&mut values);
        fill_blanks(&mut values, UNAVAILABLE);
        Some(crate::series::compact(values))
    }
}
