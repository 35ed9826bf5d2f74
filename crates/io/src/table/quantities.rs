//! Brings quantities, and costs for a quantity, into the unit that their item is counted in.

use super::{Column, Table};
use crate::diagnostic::DiagnosticKind::{Assumed, Converted};
use crate::error::{ReadError, quoted};
use crate::mapping::Role;
use crate::words::field::Field;
use crate::words::unit::{Measure, conversion};

impl Table<'_> {
    /// Beside a price, a unit is what the price is for. Elsewhere it is what the row's quantities are in.
    pub fn states_units(&self) -> bool {
        matches!(self.role, Role::Demand | Role::Items | Role::Stock | Role::Orders)
            && self.column(Field::Unit).or(self.column(Field::UnitSize)).is_some()
    }

    /// How many of the item's units make one of the row's, if a column says.
    pub fn stated_size(&self, record: usize) -> Result<Option<f64>, ReadError> {
        self.column(Field::UnitSize).map_or(Ok(None), |sizes| self.unit_size_in(record, sizes))
    }

    /// Systems export a size that was never entered as 0.
    pub(super) fn unit_size_in(&self, record: usize, sizes: &Column) -> Result<Option<f64>, ReadError> {
        Ok(Some(self.value(record, sizes)?).filter(|&size| size > 0.0))
    }

    /// How many of the item's `own` units make one of a cell's. `pack` is the size of a box that states none.
    pub fn unit_size(&self, record: usize, column: &Column, own: &str, pack: Option<f64>) -> Result<f64, ReadError> {
        match &self.heading_unit(record, column).in_what {
            Some(stated) => self.size_in_heading(column, stated, own, pack),
            None if self.states_units() => self.size_in_row(record, own),
            None => Ok(1.0),
        }
    }

    /// How many of the item's `own` units a cost is for, such as the 1,000 kg of `Freight per tonne`.
    pub fn cost_basis(&self, record: usize, column: &Column, own: &str) -> Result<f64, ReadError> {
        let unit = self.measure(record, column)?.1.or(self.heading_unit(record, column));
        let Some(basis) = unit.basis() else { return Ok(1.0) };
        let assumed_unit = self.common.assumed_unit.borrow();
        let counted_in = if own.is_empty() { assumed_unit.as_str() } else { own };
        let (per, counted) = (quoted(basis), quoted(counted_in));
        match conversion(basis, counted_in) {
            Some(size) if !own.is_empty() => {
                if size != 1.0 {
                    self.report_of(Converted, column, &format!("turned costs for {per} into costs for {counted}"));
                }
                Ok(size)
            }
            size if own.is_empty() && (size.is_some() || Measure::parse(basis).is_some()) => {
                let (unit, fix) =
                    (if size.is_some() { counted } else { per }, "give the items a column for their unit");
                self.report_of(
                    Assumed,
                    column,
                    &format!("took the demand to be counted in {unit}; if it is not, {fix}"),
                );
                Ok(size.unwrap_or(1.0))
            }
            _ => {
                let own = if own.is_empty() { "units".into() } else { counted };
                let cause = format!("nothing says how many {own} a cost for {per} is for");
                Err(self.heading_error(column, format!("{cause}; write its size, as in \"per pallet of 800 kg\"")))
            }
        }
    }

    fn size_in_heading(&self, column: &Column, stated: &str, own: &str, pack: Option<f64>) -> Result<f64, ReadError> {
        let measure = Measure::parse(stated);
        match (conversion(stated, own), pack.filter(|_| measure.is_none())) {
            (Some(1.0), _) => Ok(1.0),
            (Some(size), _) => {
                self.report_of(Converted, column, &format!("counted {} as {size} {own}", quoted(stated)));
                Ok(size)
            }
            (None, Some(size)) => {
                self.report_of(Assumed, column, &format!("took {} to hold the pack size beside it", quoted(stated)));
                Ok(size)
            }
            (None, None) if own.is_empty() => {
                let mut assumed = self.common.assumed_unit.borrow_mut();
                if assumed.is_empty() {
                    *assumed = stated.into();
                }
                let (unit, fix) = (quoted(&assumed), "give the items a column for their unit");
                self.report_of(
                    Assumed,
                    column,
                    &format!("took the demand to be counted in {unit} too; if it is not, {fix}"),
                );
                let cause =
                    || format!("{} cannot be compared with the {unit} of another heading; {fix}", quoted(stated));
                conversion(stated, &assumed).ok_or_else(|| self.heading_error(column, cause()))
            }
            (None, None) if measure.and(Measure::parse(own)).is_some() => {
                Err(self
                    .heading_error(column, format!("{}; give these figures in that unit", no_conversion(stated, own))))
            }
            (None, None) => {
                let fix = "if it is not, give these figures in the demand's unit";
                self.report_of(
                    Assumed,
                    column,
                    &format!("took the demand to be counted in {} too; {fix}", quoted(stated)),
                );
                Ok(1.0)
            }
        }
    }

    fn size_in_row(&self, record: usize, own: &str) -> Result<f64, ReadError> {
        if let Some((size, sizes)) = self.stated_size(record)?.zip(self.column(Field::UnitSize)) {
            if size != 1.0 {
                self.report_of(Converted, sizes, "multiplied each row's quantities by the size of its unit");
            }
            return Ok(size);
        }
        let Some(column) = self.column(Field::Unit) else { return Ok(1.0) };
        let stated = self.text(record, column)?;
        if stated.is_empty() || stated == own {
            return Ok(1.0);
        }
        let own = if own.is_empty() { "units" } else { own };
        let size = conversion(stated, own).ok_or_else(|| {
            let fix =
                "write its size, as in \"Box of 50\", or name a column that holds it with --column unit_size=HEADING";
            self.cell_error(record, column, format!("{}; {fix}", no_conversion(stated, own)))
        })?;
        if size != 1.0 {
            self.report_at(Converted, record, column, &format!("counted {} as {size} {own}", quoted(stated)));
        }
        Ok(size)
    }
}

fn no_conversion(stated: &str, own: &str) -> String {
    format!("{} cannot be turned into {}, in which the item is counted", quoted(stated), quoted(own))
}
