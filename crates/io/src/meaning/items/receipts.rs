//! Orders already placed: a column beside the demand or the stock, or a table of their own.

use std::collections::BTreeMap;

use lotsize_core::{Series, Term};

use super::schedule::Schedule;
use crate::diagnostic::DiagnosticKind::{Assumed, Converted, Skipped};
use crate::draft::DraftItem;
use crate::error::{ReadError, quoted};
use crate::limits::MAX_HORIZON;
use crate::meaning::faults::Faults;
use crate::meaning::join::Scope;
use crate::meaning::period::Timeline;
use crate::series::{constant, stated};
use crate::table::{Column, Table};
use crate::words::dates::When;
use crate::words::field::{Field, RECEIPTS};
use crate::words::unit::Measure;

const UNDATED: &str = "no date says when this arrives, so it was counted in the first period, here and below";
const ARRIVED: &str = "took the receipts before the first period to have arrived";

#[derive(Default)]
pub(super) struct Receipts {
    /// By item and period.
    dated: BTreeMap<(usize, usize), f64>,
    /// The tables that gave any.
    dated_tables: usize,
}

impl Receipts {
    /// Adds an item's column, if the table has one.
    pub fn add_column(&mut self, schedule: &Schedule, item: usize) -> Result<(), ReadError> {
        let table = schedule.table;
        let Some(column) = table.column(RECEIPTS) else { return Ok(()) };
        let mut values = schedule.read_one(column)?;
        let is_undated =
            table.period_column().is_none() && !table.role.holds_demand() || table.is_crossed() && !column.is_spread();
        // A total on order, repeated in each of an item's rows, does not arrive in each.
        let is_repeated = values.len() > 1
            && constant(&values) > Some(0.0)
            && schedule.blanks(&values).is_empty()
            && schedule.records().nth(1).is_some();
        let mut first = schedule.first;
        if is_undated
            || is_repeated && (table.is_repeat(schedule.records().last().unwrap_or(0), column) || column.mapping.unsure)
        {
            (values, first) = (values.into_iter().find_map(stated).into_iter().collect(), 0);
            if table.common.has_open_orders.get() {
                table.report_of(Skipped, column, "left this out, since a table of open orders gives their dates");
                return Ok(());
            } else if values.first() > Some(&0.0) {
                let fix =
                    if is_undated { "" } else { "; if it arrives in every period, give --column receipts=HEADING" };
                table.report_at(Assumed, schedule.first_record(), column, &format!("{UNDATED}{fix}"));
            }
        } else if table.common.has_open_orders.get() {
            table.report_of(
                Assumed,
                column,
                "added this to the table of open orders; if they are the same orders, give --ignore-column",
            );
        }
        for (period, value) in values.into_iter().enumerate().filter(|&(_, value)| value > 0.0) {
            match usize::try_from(period as i64 - first) {
                Ok(period) => *self.dated.entry((item, period)).or_default() += value,
                Err(_) => table.report_of(Assumed, column, ARRIVED),
            }
        }
        Ok(())
    }

    pub fn add_orders(
        &mut self,
        table: &Table,
        scopes: &[Scope],
        items: &mut [DraftItem],
        faults: &Faults,
        timeline: &Timeline,
    ) -> Result<(), ReadError> {
        let (column, is_open) = (table.required(RECEIPTS)?, table.common.has_open_end.get());
        let dates = table.column(Field::DueDate).or(table.period_column());
        self.dated_tables += usize::from(!table.is_crossed());
        if self.dated_tables > 1 {
            table.report(Assumed, "added these open orders to those of another table");
        }
        let arrivals = dates.map_or(Ok(Vec::new()), |dates| timeline.locate(table, dates))?;
        for (index, (&record, &scope)) in table.records.iter().zip(scopes).enumerate() {
            let item = match scope {
                Scope::One(item) => item,
                Scope::All if items.len() == 1 => 0,
                Scope::All => return Err(table.missing(record, table.required(Field::Item)?)),
                Scope::Outside => continue,
            };
            let quantity =
                faults.excuse(Some(item), open_quantity(table, record, column, &mut items[item].caption.unit))?;
            let Some(quantity) = quantity.filter(|&quantity| quantity > 0.0) else { continue };
            let place = dates.unwrap_or(column);
            let Some(arrival) = faults.excuse(Some(item), arrivals.get(index).cloned().unwrap_or(Ok(None)))? else {
                continue;
            };
            let period = match arrival {
                Some(When::In(period)) => period,
                Some(When::After(period)) if is_open && period < timeline.periods + MAX_HORIZON => period,
                Some(When::After(_)) => {
                    let when = if is_open { format!("more than {MAX_HORIZON} periods after") } else { "after".into() };
                    let note = format!("left out this order, and any others due {when} the last period");
                    table.report_at(Skipped, record, place, &note);
                    continue;
                }
                // Beside an item's past demand, its past receipts have arrived.
                Some(When::Before) if table.mapping.role().holds_demand() => {
                    table.report_of(Assumed, column, ARRIVED);
                    continue;
                }
                overdue_or_undated => {
                    let overdue = "this order is overdue, and was counted in the first period, as were any others";
                    table.report_at(
                        Assumed,
                        record,
                        place,
                        if overdue_or_undated.is_some() { overdue } else { UNDATED },
                    );
                    0
                }
            };
            *self.dated.entry((item, period)).or_default() += quantity;
        }
        Ok(())
    }

    pub fn give_to(self, items: &mut [DraftItem], periods: usize) {
        for ((item, period), quantity) in self.dated {
            let terms = &mut items[item].terms;
            if terms.last().is_none_or(|(term, _)| *term != Term::Receipts) {
                terms.push((Term::Receipts, vec![0.0; periods].into()));
            }
            if let Some((_, Series::PerPeriod(values))) = terms.last_mut() {
                values.resize(values.len().max(period + 1), 0.0);
                values[period] = quantity;
            }
        }
    }
}

/// What is still to come of an order's line, in the `own` unit of its item.
fn open_quantity(table: &Table, record: usize, column: &Column, own: &mut String) -> Result<f64, ReadError> {
    let Some(mut quantity) = stated(table.value(record, column)?) else {
        return if table.is_crossed() || table.options.allow_blanks {
            Ok(0.0)
        } else {
            Err(table.missing(record, column))
        };
    };
    if let Some(received) = table.column(Field::Received) {
        table.report_of(Converted, received, "took this off the quantity ordered");
        quantity -= stated(table.value(record, received)?).unwrap_or(0.0);
    }
    if quantity < 0.0 {
        table.report_at(
            Skipped,
            record,
            column,
            "less than nothing is left to come, so this line adds none, as do any like it",
        );
    }
    if quantity <= 0.0 {
        return Ok(0.0);
    }
    let unit = table.text_of(record, Field::Unit)?;
    if own.is_empty()
        && table.stated_size(record)?.is_none_or(|size| size == 1.0)
        && Measure::parse(unit).is_some_and(|unit| !unit.is_count())
    {
        let fix = "if it is not, give the items a column for their unit";
        table.report_at(
            Assumed,
            record,
            column,
            &format!("took the demand to be counted in {}, as the order is; {fix}", quoted(unit)),
        );
        *own = unit.into();
    }
    Ok(quantity * table.unit_size(record, column, own, None)?)
}
