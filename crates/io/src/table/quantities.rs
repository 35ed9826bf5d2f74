//! Brings quantities into the unit that their item is counted in.

use super::{Column, Layout, Table};
use crate::diagnostic::DiagnosticKind::{Assumed, Converted};
use crate::error::{ReadError, quoted};
use crate::words::field::Field;
use crate::words::unit::{Measure, conversion};

impl Table<'_> {
    /// Beside a price, a unit is what the price is for. Elsewhere it is what the row's quantities are in.
    pub fn states_units(&self) -> bool {
        matches!(self.layout, Layout::Demand | Layout::Items | Layout::Stock | Layout::Orders)
            && self.column(Field::Unit).is_some()
    }

    /// How many of the item's `own` units make one of a cell's. `pack` is the size of a box that states none.
    pub fn unit_size(&self, record: usize, column: &Column, own: &str, pack: Option<f64>) -> Result<f64, ReadError> {
        match &self.heading_unit(record, column).in_what {
            Some(stated) => Ok(self.size_in_heading(column, stated, own, pack)),
            None if self.states_units() => self.size_in_row(record, own),
            None => Ok(1.0),
        }
    }

    fn size_in_heading(&self, column: &Column, stated: &str, own: &str, pack: Option<f64>) -> f64 {
        let in_packs = pack.filter(|_| Measure::parse(stated).is_none());
        match (conversion(stated, own), in_packs) {
            (Some(1.0), _) => 1.0,
            (Some(size), _) => {
                self.report_of(Converted, column, &format!("counted {} as {size} {own}", quoted(stated)));
                size
            }
            (None, Some(size)) => {
                self.report_of(Assumed, column, &format!("took {} to hold the pack size beside it", quoted(stated)));
                size
            }
            (None, None) => {
                let fix = "if it is not, give these figures in the demand's unit";
                self.report_of(
                    Assumed,
                    column,
                    &format!("took the demand to be counted in {} too; {fix}", quoted(stated)),
                );
                1.0
            }
        }
    }

    fn size_in_row(&self, record: usize, own: &str) -> Result<f64, ReadError> {
        let column = self.required(Field::Unit)?;
        let stated = self.text(record, column)?;
        if stated.is_empty() || stated == own {
            return Ok(1.0);
        }
        let own = if own.is_empty() { "units" } else { own };
        let size = conversion(stated, own).ok_or_else(|| {
            let cause =
                format!("{} cannot be turned into {}, in which the item is counted", quoted(stated), quoted(own));
            let fix = "write its size, as in \"Box of 50\", or give --ignore-column";
            self.cell_error(record, column, format!("{cause}; {fix}"))
        })?;
        if size != 1.0 {
            self.report_at(Converted, record, column, &format!("counted {} as {size} {own}", quoted(stated)));
        }
        Ok(size)
    }
}
