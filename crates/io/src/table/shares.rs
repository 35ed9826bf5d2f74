//! Percentages, which people write as 24, as 0.24 and as 24%.

use super::{Column, Table};
use crate::diagnostic::DiagnosticKind::Assumed;
use crate::error::ReadError;
use crate::series::BLANK;
use crate::words::calendar::Length;
use crate::words::field::Field;
use crate::words::unit::Unit;

impl Table<'_> {
    /// A service level, a discount as a share of the price, or a holding rate as a share for a year.
    /// `own` is the cell's unit.
    pub(super) fn share(&self, record: usize, column: &Column, number: f64, own: Unit) -> Result<f64, ReadError> {
        let fail = |cause: String| Err(self.cell_error(record, column, cause));
        let heading = self.heading_unit(record, column);
        if own.currency.is_some() || heading.currency.is_some() {
            return fail(format!(
                "{} is a percentage, not money; leave this out with --ignore-column",
                column.field().name()
            ));
        }
        if column.field() == Field::ServiceLevel {
            let share = if !own.is_percentage && number > 1.0 { number / 100.0 } else { number };
            // Systems export a level that was never entered as 0.
            return match share {
                0.0 => Ok(BLANK),
                ..1.0 => Ok(share),
                _ => fail("a service level is below 100%".into()),
            };
        }
        let in_doubt = |taken: f64| {
            self.report_at(
                Assumed,
                record,
                column,
                &format!(
                    "took figures with no % sign to be {}; write them as percentages if they are not",
                    if taken == number { "shares, so 0.2 is 20%" } else { "percentages, so 0.5 is 0.5% and 20 is 20%" }
                ),
            )
        };
        if column.field() == Field::DiscountPercent {
            let share = if own.is_percentage { number } else { number / 100.0 };
            let (is_bare, is_small) = (!own.is_percentage && number > 0.0, number < 1.0);
            if is_bare && is_small && !heading.is_percentage && column.mapping.unsure {
                return fail(format!(
                    "this may be {number}%, a share or money; write it with a % sign, or give --column \
                     discount_percent=HEADING"
                ));
            } else if is_bare && (is_small || !heading.is_percentage && column.mapping.unsure) {
                in_doubt(share);
            }
            return if share <= 1.0 { Ok(share) } else { fail("a discount is at most 100%".into()) };
        }
        if !own.is_percentage && !heading.is_percentage && number > 0.0 && column.mapping.unsure {
            return fail("this column mixes percentages and costs; put the percentages under holding_rate".into());
        }
        let (is_bare, unit) = (!own.is_percentage, own.or(heading));
        let stated = unit.time.map(|time| Length::of(1.0, time)).or(self
            .common
            .period_length
            .get()
            .filter(|_| unit.counts_periods));
        if unit.counts_periods && stated.is_none() {
            self.common.notes.lack_period_length(self.heading_place(column), "a holding rate");
        }
        let years = stated.map_or(1.0, |length| length.share_of_year(1.0));
        // No one holds stock for less than 1% a year, or more than all it is worth.
        let is_percentage = is_bare && (number > years || heading.is_percentage && number >= years);
        let share = if is_percentage { number / 100.0 } else { number };
        if is_bare && number > 0.0 && is_percentage != heading.is_percentage {
            in_doubt(share);
        }
        Ok(share / years)
    }
}
