use crate::diagnostic::DiagnosticKind::{Assumed, LeftOut};
use crate::error::ReadError;
use crate::table::{Column, Table};
use crate::words::calendar::Length;

/// A lead time in periods. One that states no unit counts periods, with a warning where it may well be in days.
pub(super) fn read(
    table: &Table,
    record: usize,
    column: &Column,
    unit: Option<&Column>,
    periods: usize,
) -> Result<Option<usize>, ReadError> {
    let unit = unit.map_or(Ok(""), |unit| table.text(record, unit))?;
    let Some((lead_time, is_unit_known)) = table.lead_time(record, column, unit)? else { return Ok(None) };
    let length = table.common.period_length.get();
    let is_doubtful = length != Some(Length::Days(1.0))
        && (column.mapping.unsure && length.is_some() || lead_time >= 7 && 2 * lead_time >= periods);
    if lead_time >= periods && !table.common.has_open_end.get() {
        let fix = if is_unit_known { "" } else { "; if it is not in periods, give --lead-time-unit" };
        table.report_at(
            LeftOut,
            record,
            column,
            &format!("with this lead time, and any as long, no order arrives by the last period{fix}"),
        );
    } else if lead_time > 0 && !is_unit_known && is_doubtful {
        table.report_of(
            Assumed,
            column,
            "took the lead times to be in periods; if they are in days, give --lead-time-unit days",
        );
    }
    Ok(Some(lead_time))
}
