//! Brings numbers into the plan's units: its currency, single items and periods. What cannot be converted is refused.

use lotsize_core::limits::MAX_PERIODS;
use lotsize_core::{Dimension, Term};

use super::{Column, Table};
use crate::diagnostic::DiagnosticKind::{Assumed, Converted};
use crate::error::{ReadError, quoted};
use crate::mapping::DAYS_OR_SECONDS;
use crate::mapping::Role;
use crate::words::calendar::{Length, TimeUnit};
use crate::words::currency::{are_alike, is_currency};
use crate::words::duration::SECONDS_IN_A_DAY;
use crate::words::field::{CAPACITY, Field, MULTIPLE, RECEIPTS};

use crate::words::unit::{Measure, Unit};

impl Table<'_> {
    /// Checks the units in the headings. Call it once the length of a period is known.
    pub fn check_units(&self) -> Result<(), ReadError> {
        for column in self.columns.iter().filter(|column| column.field().dimension().is_some()) {
            if column.field() == Field::LeadTime {
                continue;
            }
            let has_basis = [&column.unit].into_iter().chain(&column.key_units).any(|unit| unit.basis().is_some());
            column.has_basis.set(is_for_each_unit(column.field()) && (has_basis || self.has_units_in_cells(column)));
            if let Some(basis) = column.unit.basis().filter(|_| column.field() == Field::Price) {
                // A price for a box may be divided by the pack size beside it.
                let is_divided = Measure::parse(basis).is_none()
                    && self.columns.iter().any(|other| matches!(other.field(), MULTIPLE | Field::UnitSize));
                if !is_divided && self.common.assumed_unit.borrow().is_empty() {
                    self.common.assumed_unit.replace(basis.into());
                }
            }
            if let Some(unit) =
                column.unit.in_what.as_ref().filter(|_| column.field().dimension() == Some(Dimension::Space))
            {
                self.report_of(
                    Assumed,
                    column,
                    &format!("took the storage and each item's space to be in {}", quoted(unit)),
                );
            }
            let scaled = self.scaled(1.0, column, &column.unit).map_err(|cause| self.heading_error(column, cause))?;
            let currency = column.unit.currency.as_deref().filter(|_| column.field().is_money());
            let rate = currency.map_or(1.0, |mark| self.common.money.rate(mark, || self.heading_place(column)));
            let has_one_unit =
                column.currency_column.is_none() && column.key_units.is_empty() && column.positions().next().is_some();
            column.is_plain.set(scaled == 1.0 && rate == 1.0 && has_one_unit);
            if column.unit.currency.is_some() && currency.is_none() {
                self.report_of(Assumed, column, "took this for a quantity, though it names a currency");
            }
        }
        Ok(())
    }

    /// What a cell's heading says that it is in. In a matrix, each supplier's has its own.
    pub fn heading_unit<'c>(&self, record: usize, column: &'c Column) -> &'c Unit {
        column.key_units.get(record % self.keys()).unwrap_or(&column.unit)
    }

    /// A cell's number in the plan's units. `currency` is that of money that names none.
    pub(super) fn converted(&self, record: usize, column: &Column, currency: Option<&str>) -> Result<f64, ReadError> {
        let fail = |cause: String| self.cell_error(record, column, cause);
        let (number, own) = self.measure(record, column)?;
        if !number.is_finite() {
            return Ok(number);
        }
        if matches!(column.field(), Field::HoldingRate | Field::DiscountPercent | Field::ServiceLevel) {
            return self.share(record, column, number, own);
        }
        if own.is_percentage {
            return Err(fail("a percentage cannot be used; give the amount itself".into()));
        }
        if own.currency.is_some() && !column.field().is_money() && self.text(record, column)?.parse::<f64>().is_err() {
            self.report_at(Assumed, record, column, "took this for a quantity, though it names a currency");
        }
        let rate = if column.field().is_money() && number > 0.0 {
            self.currency(record, column, &own, currency)?.map_or(1.0, |(_, rate)| rate)
        } else {
            1.0
        };
        let value = self.scaled(number, column, &own.or(self.heading_unit(record, column))).map_err(fail)? * rate;
        self.in_range(record, column, value)
    }

    /// The currency of a cell whose own unit is `own`, and what one of it is worth.
    pub fn currency<'t>(
        &'t self,
        record: usize,
        column: &'t Column,
        own: &'t Unit,
        otherwise: Option<&'t str>,
    ) -> Result<Option<(&'t str, f64)>, ReadError> {
        let in_heading = &self.heading_unit(record, column).currency;
        let stated = in_heading.as_deref().map_or_else(|| self.row_currency(record, column), |mark| Ok(Some(mark)))?;
        let mark = match (own.currency.as_deref(), stated) {
            (Some(shown), Some(stated)) if !are_alike(shown, stated) => {
                let cause = format!("this shows {shown}, but its row or heading says {stated}");
                // A whole column is often given one format, whatever its rows hold.
                if in_heading.is_some() || self.text(record, column)?.parse::<f64>().is_err() {
                    return Err(self.cell_error(record, column, format!("{cause}; correct one of them")));
                }
                self.report_at(Assumed, record, column, &format!("{cause}, which was taken"));
                Some(stated)
            }
            (Some(shown), None) => Some(otherwise.filter(|usual| are_alike(shown, usual)).unwrap_or(shown)),
            (_, stated) => stated.or(otherwise),
        };
        Ok(mark.map(|mark| (mark, self.common.money.rate(mark, || self.place(record, column)))))
    }

    /// Looks for currencies with no rate once a fault has ended the reading, so that the refusal lists them too.
    pub fn note_lacking_rates(&self) {
        let Some(column) = self.column(Field::Currency).filter(|_| self.role == Role::Quotes) else { return };
        for &record in &self.records {
            if let Some(mark) = self.text(record, column).ok().filter(|mark| is_currency(mark)) {
                self.common.money.rate(mark, || self.place(record, column));
            }
        }
    }

    fn row_currency(&self, record: usize, column: &Column) -> Result<Option<&str>, ReadError> {
        let Some(currencies) = column.currency_column.map(|index| &self.columns[index]) else { return Ok(None) };
        let mut mark = self.text(record, currencies)?;
        if mark.is_empty() && self.role.is_one_table() {
            mark = self.text(self.records[0], currencies)?;
        }
        if mark.is_empty() && !currencies.is_spread() {
            self.report_at(
                Assumed,
                record,
                currencies,
                "took money with no currency to be in the plan's; if it repeats the one above, give --fill-down \
                 currency",
            );
        }
        Ok(Some(mark).filter(|mark| !mark.is_empty()))
    }

    /// A number for one unit and one period. Each part of the unit is applied here, left to `quantities`, or refused.
    fn scaled(&self, number: f64, column: &Column, unit: &Unit) -> Result<f64, String> {
        let dimension = column.field().dimension();
        let is_per_unit = is_for_each_unit(column.field());
        let takes_basis = column.has_basis.get() || matches!(column.field(), Field::Price | MULTIPLE | Field::UnitSize);
        let is_in_goods = unit.in_what.is_some() && dimension == Some(Dimension::Money);
        let is_quantity = dimension == Some(Dimension::Quantity);
        if unit.is_percentage
            || unit.per.is_some() && !is_per_unit
            || unit.count.is_some() && !is_quantity
            || unit.basis().is_some() && !takes_basis
            || is_in_goods
        {
            return Err("this unit is not converted; give plain amounts, or leave this out with --ignore-column".into());
        }
        let (times, per) = (unit.scale.unwrap_or(1.0) * unit.count.unwrap_or(1.0), unit.per.unwrap_or(1.0));
        if times != 1.0 {
            self.report_of(Converted, column, &format!("multiplied the figures by {times}"));
        }
        if per != 1.0 {
            self.report_of(Converted, column, &format!("divided the figures that are for {per} units by {per}"));
        }
        unit.time.map_or(Ok(number * times / per), |time| self.per_period(number * times / per, column, time))
    }

    fn per_period(&self, number: f64, column: &Column, stated: TimeUnit) -> Result<f64, String> {
        let (length, period) = (Length::of(1.0, stated), self.common.period_length.get());
        let is_charge =
            matches!(column.field(), Field::HoldingCost | Field::Term(Term::BacklogCost | Term::SafetyStockCost));
        if matches!(column.field(), Field::Term(Term::SafetyStock) | RECEIPTS | Field::InitialInventory) {
            return Err(format!(
                "this is in {stated}s, and not in units; give units, or leave it out with --ignore-column"
            ));
        }
        match period {
            Some(period) if period == length => Ok(number),
            Some(period) if is_charge => {
                self.report_of(Converted, column, &format!("turned the cost for a {stated} into one for {period}"));
                Ok(period.share_of(length, number))
            }
            None if matches!(stated, TimeUnit::Week | TimeUnit::Month | TimeUnit::Quarter) => {
                self.report_of(
                    Assumed,
                    column,
                    &format!("took a period to be a {stated}; if it is not, give --bucket"),
                );
                Ok(number)
            }
            _ => {
                let period = period.map_or("is not known to be one".into(), |period| format!("is {period}"));
                let or_flag = if is_charge || column.field() == CAPACITY && period.starts_with("is not") {
                    ", or give --bucket"
                } else {
                    ""
                };
                Err(format!("this goes by the {stated}, but a period {period}; give it per period{or_flag}"))
            }
        }
    }

    /// A lead time in whole periods, and whether anything says what it was counted in. `stated` is a cell beside it.
    pub fn lead_time(&self, record: usize, column: &Column, stated: &str) -> Result<Option<(usize, bool)>, ReadError> {
        let fail = |cause: String| self.cell_error(record, column, cause);
        let (count, own) = self.measure(record, column)?;
        if count.is_nan() {
            return Ok(None);
        }
        let fallback = self.options.lead_time_unit.map_or("", |unit| unit.name());
        // No one waits for ten years.
        let is_seconds = column.mapping.unit == DAYS_OR_SECONDS && own.time.is_none() && count >= 3600.0;
        let count = if is_seconds { count / SECONDS_IN_A_DAY } else { count };
        let (beside, heading) = (Unit::parse(stated), self.heading_unit(record, column));
        if own.is_percentage
            || beside.has_strange_words
            || heading.has_strange_words && heading.time.is_none() && fallback.is_empty()
        {
            return Err(fail(format!(
                "{} is not a known unit of time; give --lead-time-unit",
                quoted(&format!("{stated}{}", column.mapping.unit))
            )));
        }
        let fallback = Unit::parse(fallback);
        let unit = [&own, &beside, heading]
            .into_iter()
            .find(|unit| unit.time.is_some() || unit.counts_periods)
            .unwrap_or(&fallback);
        let count = count * unit.scale.unwrap_or(1.0);
        let periods = match (unit.time, self.common.period_length.get()) {
            (None, _) if count.fract() != 0.0 => {
                return Err(fail(format!(
                    "{count} is not a whole number of periods; if it is in another unit, give --lead-time-unit"
                )));
            }
            (None, _) => count,
            (Some(time), Some(period)) => {
                let count = if unit.is_working_time && time == TimeUnit::Day { count * 7.0 / 5.0 } else { count };
                if Length::of(1.0, time) != period || count.fract() != 0.0 {
                    let working = if unit.is_working_time { "working " } else { "" };
                    self.report_of(
                        Converted,
                        column,
                        &format!("turned lead times in {working}{time}s into periods of {period}, rounded up"),
                    );
                }
                Length::of(count, time).in_periods(period)
            }
            (Some(TimeUnit::Day | TimeUnit::Year), None) => {
                self.common.notes.lack_period_length(self.place(record, column), "a lead time in days or years");
                0.0
            }
            (Some(time), None) => self.per_period(count.ceil(), column, time).map_err(fail)?,
        };
        if periods > MAX_PERIODS as f64 {
            return Err(fail(format!("{periods} periods are more than the limit of {MAX_PERIODS}")));
        }
        Ok(Some((periods as usize, unit.time.is_some() || unit.counts_periods)))
    }
}

fn is_for_each_unit(field: Field) -> bool {
    field.dimension() == Some(Dimension::MoneyPerUnit) || field == Field::Space
}
