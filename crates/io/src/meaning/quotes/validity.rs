//! The periods in which a row of quotes holds.

use std::cmp::Reverse;
use std::ops::Range;

use crate::diagnostic::DiagnosticKind::LeftOut;
use crate::draft::Window;
use crate::error::ReadError;
use crate::mapping::FROM_ONE;
use crate::meaning::period::{Numbers, PeriodIndex, Timeline};
use crate::table::{Column, Table};
use crate::words::field::Field;
use crate::words::vocabulary::EVERY_PERIOD;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Validity {
    pub periods: Range<usize>,
    /// It names one period, and so overrides a row that does not.
    pub is_one_period: bool,
    /// Where rows overlap, the later start wins, and then the earlier end.
    pub order: (i64, Reverse<i64>),
}

/// That of each record, or `None` for one that holds in no period.
pub(super) fn read(table: &Table, timeline: &Timeline) -> Result<Vec<Option<Validity>>, ReadError> {
    let always = Validity { periods: 0..timeline.periods, is_one_period: false, order: (i64::MIN, Reverse(i64::MAX)) };
    let mut all = vec![Some(always); table.records.len()];
    for field in [Field::ValidFrom, Field::ValidTo] {
        let Some(column) = table.column(field) else { continue };
        let bounds = timeline.bounds(table, column, field == Field::ValidTo)?;
        for (validity, (period, at)) in
            all.iter_mut().flatten().zip(bounds).filter_map(|(validity, bound)| Some((validity, bound?)))
        {
            match field {
                Field::ValidFrom => (validity.periods.start, validity.order.0) = (period, at),
                _ => (validity.periods.end, validity.order.1) = (period, Reverse(at)),
            }
        }
    }
    for (validity, &record) in all.iter_mut().zip(&table.records) {
        if let Some(empty) = validity.take_if(|validity| validity.periods.is_empty()) {
            let column = table
                .column(Field::ValidTo)
                .filter(|_| empty.periods.start < timeline.periods)
                .or(table.column(Field::ValidFrom));
            let column = column.expect("a date made it empty");
            if empty.order.0 > empty.order.1.0 {
                return Err(table.cell_error(record, column, "the quote ends before it starts"));
            }
            table.report_at(
                LeftOut,
                record,
                column,
                "skipped this quote, and any others in whose dates no period starts",
            );
        }
    }
    if table.role.holds_demand() {
        // Beside a pivot's demand, the terms are the same in every period.
        let periods =
            timeline.stated.period_of.iter().filter(|_| !table.is_crossed() && !table.common.is_bucketed.get());
        all.iter_mut()
            .zip(periods)
            .for_each(|(validity, &period)| narrow(validity, timeline.window.periods_of(period)));
    } else if let Some(column) = table.period_column() {
        read_periods(table, column, timeline, &mut all)?;
    }
    Ok(all)
}

fn narrow(validity: &mut Option<Validity>, periods: Range<usize>) {
    *validity = validity.take().and_then(|validity| {
        let periods = periods.start.max(validity.periods.start)..periods.end.min(validity.periods.end);
        (!periods.is_empty()).then_some(Validity { periods, is_one_period: true, ..validity })
    });
}

fn read_periods(
    table: &Table,
    column: &Column,
    timeline: &Timeline,
    all: &mut [Option<Validity>],
) -> Result<(), ReadError> {
    // Beside demand, quotes go by its periods as they are stated. Beside a history, they go by the plan's.
    let (window, labels) = match timeline.is_all_history {
        true => (Window::whole(timeline.periods), &timeline.labels),
        false => (timeline.window, &timeline.stated.labels),
    };
    let index = PeriodIndex::new(window.stated, labels.as_deref());
    let numbers = if column.mapping.unit == FROM_ONE { Numbers::CountFromOne } else { Numbers::PreferLabels };
    let mut outside = Vec::new();
    for (position, (&record, period)) in table.records.iter().zip(index.read(table, column, numbers)?).enumerate() {
        let text = table.text(record, column)?;
        match period {
            Some(period) => narrow(&mut all[position], window.periods_of(period)),
            None if text.is_empty() || text == "*" || EVERY_PERIOD.has(text) => {}
            None => {
                if outside.is_empty() {
                    outside = index.outside(table, column)?;
                }
                if !outside[position] {
                    return Err(index.unknown(table, record, column));
                }
                table.report_at(
                    LeftOut,
                    record,
                    column,
                    &format!("skipped this quote, and any others outside the demand's periods; {MAY_BE_A_START}"),
                );
                all[position] = None;
            }
        }
    }
    Ok(())
}

pub(super) const MAY_BE_A_START: &str = "if a quote holds from its date on, give --column valid_from=HEADING";
