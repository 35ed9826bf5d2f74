//! Which record speaks for each period of a product.

use std::collections::BTreeMap;

use lotsize_core::{Dimension, Term, UNAVAILABLE};

use super::sites::add_up_sites;
use crate::diagnostic::DiagnosticKind::{Assumed, Requested};
use crate::error::{ReadError, quoted};
use crate::mapping::Role;
use crate::meaning::agreed::Agreed;
use crate::options::Duplicates;
use crate::series::{BLANK, carry_forward, fill_blanks, stated};
use crate::table::{Column, Table};
use crate::words::field::{Field, Owner, RECEIPTS};

/// Records, each with its period.
pub(in crate::meaning) type Entries = Vec<(usize, usize)>;

pub(in crate::meaning) struct Schedule<'a> {
    pub table: &'a Table<'a>,
    /// `None` for a period that the table leaves out.
    pub record_of: Vec<Option<usize>>,
    /// The further records of a period, whose quantities are added to those of its first.
    summed: BTreeMap<usize, Vec<usize>>,
    /// What the product is counted in, if any table says.
    pub unit: &'a str,
    /// The period that is the plan's first.
    pub first: i64,
}

impl<'a> Schedule<'a> {
    pub fn new(table: &'a Table, periods: usize, entries: Entries, unit: &'a str) -> Result<Self, ReadError> {
        let in_heading = table.column(Field::Demand).and_then(|demand| demand.unit.in_what.as_deref());
        let unit = in_heading.filter(|_| unit.is_empty()).unwrap_or(unit);
        let mut schedule = Self { table, record_of: vec![None; periods], summed: BTreeMap::new(), unit, first: 0 };
        let is_demand = table.role.holds_demand();
        for (record, period) in entries {
            if schedule.unit.is_empty()
                && table.states_units()
                && table.stated_size(record)?.is_none_or(|size| size == 1.0)
            {
                schedule.unit = table.text_of(record, Field::Unit)?;
            }
            let first = *schedule.record_of[period].get_or_insert(record);
            if first == record {
                continue;
            }
            // Lines in one bucket are always added up, and whether other tables' rows may be is up to each column.
            let is_bucket = is_demand
                && table.options.bucket.is_some()
                && table.options.duplicates != Some(Duplicates::Sum)
                && table.common.is_bucketed.get();
            let done = match table.options.duplicates {
                Some(Duplicates::First) if !is_bucket => "kept the first",
                Some(Duplicates::Last) if !is_bucket => {
                    schedule.record_of[period] = Some(record);
                    "kept the last"
                }
                None if is_demand && !is_bucket => return Err(repeated(table, first, record)),
                _ => {
                    schedule.summed.entry(period).or_default().push(record);
                    if is_bucket || !is_demand {
                        continue;
                    }
                    "added up the demand"
                }
            };
            let (column, what) = table.period_column().map_or((&table.columns[0], "item"), |column| (column, "period"));
            table.report_at(Requested, record, column, &format!("{done} for this repeated {what}, and any others"));
        }
        Ok(schedule)
    }

    pub fn records_in(&self, period: usize) -> impl Iterator<Item = usize> + Clone {
        self.record_of[period].into_iter().chain(self.summed.get(&period).into_iter().flatten().copied())
    }

    /// By period.
    pub fn records(&self) -> impl Iterator<Item = usize> {
        (0..self.record_of.len()).flat_map(|period| self.records_in(period))
    }

    pub fn first_record(&self) -> usize {
        self.records().next().expect("an item has a record")
    }

    /// A cell's value for the product's own unit. Of a sales line, that is what is still to be delivered.
    pub fn value(&self, record: usize, column: &Column) -> Result<f64, ReadError> {
        let table = self.table;
        let mut value = table.value(record, column)?;
        if !self.converts(column) || value.is_nan() {
            return Ok(value);
        } else if column.has_basis.get() {
            return Ok(value / table.cost_basis(record, column, self.unit)?);
        }
        if let Some(delivered) = table.column(Field::Received).filter(|_| column.field() == Field::Demand) {
            let rest = value - stated(table.value(record, delivered)?).unwrap_or(0.0);
            value = if value < 0.0 { rest.min(0.0) } else { rest.max(0.0) };
        }
        Ok(value * table.unit_size(record, column, self.unit, None)?)
    }

    fn converts(&self, column: &Column) -> bool {
        let has = |field| self.table.column(field).is_some();
        let has_row_units =
            || !self.unit.is_empty() && self.table.states_units() || has(Field::UnitSize) || has(Field::Received);
        column.has_basis.get() && column.field() != Field::Price
            || column.field().dimension() == Some(Dimension::Quantity)
                && (column.unit.in_what.is_some() || has_row_units())
    }

    /// Each column's value in each period, [`BLANK`] where there is none.
    pub fn read(&self, columns: &[&Column]) -> Result<Vec<Vec<f64>>, ReadError> {
        let table = self.table;
        let mut all: Vec<Vec<f64>> = columns.iter().map(|_| Vec::with_capacity(self.record_of.len())).collect();
        // Cells lie record by record and results column by column. A tile between them keeps both in cache.
        let mut tile = Vec::new();
        for records in self.record_of.chunks(64).filter(|_| !columns.is_empty()) {
            tile.clear();
            tile.resize(records.len() * columns.len(), BLANK);
            for (record, values) in records.iter().zip(tile.chunks_exact_mut(columns.len())) {
                if let Some(record) = *record {
                    table.read_values(record, columns, values)?;
                }
            }
            for (index, values) in all.iter_mut().enumerate() {
                values.extend(tile.chunks_exact(columns.len()).map(|record| record[index]));
            }
        }
        for (values, column) in all.iter_mut().zip(columns) {
            let periods: Vec<usize> =
                if self.converts(column) { (0..values.len()).collect() } else { self.summed.keys().copied().collect() };
            for period in periods {
                values[period] = self.merge(period, column)?;
            }
        }
        Ok(all)
    }

    pub fn read_one(&self, column: &Column) -> Result<Vec<f64>, ReadError> {
        let table = self.table;
        // One cell beside a line of periods holds for them all.
        if table.is_crossed() && !column.is_spread() && self.summed.is_empty() {
            let value = self.value(self.first_record(), column)?;
            return Ok(self.record_of.iter().map(|record| record.map_or(BLANK, |_| value)).collect());
        }
        Ok(self.read(&[column])?.remove(0))
    }

    /// The value of a period that has several records.
    fn merge(&self, period: usize, column: &Column) -> Result<f64, ReadError> {
        let (table, records) = (self.table, self.records_in(period));
        match column.field() {
            Field::Demand | Field::NetDemand | Field::History | RECEIPTS if table.role != Role::Quotes => {
                let mut sum = None;
                for record in records {
                    match stated(self.value(record, column)?) {
                        Some(value) => sum = Some(sum.unwrap_or(0.0) + value),
                        None if matches!(column.field(), RECEIPTS | Field::History) || table.options.allow_blanks => {}
                        // A sum of which a part is unknown would understate the history.
                        None if table.mapping.history || (period as i64) < self.first => {
                            let note = "took the whole period of this empty cell as unknown, here and below";
                            table.report_at(Assumed, record, column, &format!("{note}; --allow-blanks reads it as 0"));
                            return Ok(BLANK);
                        }
                        None if table.is_crossed() => {}
                        None => return Err(table.missing(record, column)),
                    }
                }
                Ok(sum.unwrap_or(BLANK))
            }
            Field::Term(Term::SafetyStock) => add_up_sites(table, records, column, |record| self.value(record, column)),
            field => {
                let rule = match table.role.holds_demand() {
                    true => "only quantities are added up, so give --duplicates first or last",
                    false if field.owner() == Owner::Item => "an item has one, so give --duplicates first or last",
                    false => "the rows must agree",
                };
                Agreed::among(table, records, column, rule)?
                    .record()
                    .map_or(Ok(BLANK), |record| self.value(record, column))
            }
        }
    }

    /// The periods whose cell is there but empty, and their records.
    pub fn blanks(&self, values: &[f64]) -> Vec<(usize, usize)> {
        let blank_periods = values.iter().enumerate().filter(|(_, value)| value.is_nan());
        blank_periods.filter_map(|(period, _)| Some((period, self.record_of[period]?))).collect()
    }

    /// Whether only the first of several rows has a value.
    pub fn is_stated_once(&self, column: &Column, values: &[f64]) -> Result<bool, ReadError> {
        let first = self.records().min().expect("an item has a record");
        Ok(values.iter().filter(|value| !value.is_nan()).count() == 1 && !self.table.value(first, column)?.is_nan())
    }

    /// A term in each period, or `None` if no cell states it. One written only in the first row holds throughout.
    pub fn read_term(&self, column: &Column, neutral: f64) -> Result<Option<Vec<f64>>, ReadError> {
        let mut values = self.read_one(column)?;
        let blanks = self.blanks(&values);
        if values.iter().all(|value| value.is_nan()) {
            return Ok(None);
        }
        if let Some(&(_, record)) = blanks.first() {
            if self.is_stated_once(column, &values)? {
                self.table.report_at(
                    Assumed,
                    self.first_record(),
                    column,
                    "took a value that is written once for every period",
                );
            } else {
                let fix = format!("if it repeats the one above, give --fill-down {}", column.field().name());
                self.table.report_at(
                    Assumed,
                    record,
                    column,
                    &format!("read an empty cell as none, here and below; {fix}"),
                );
                blanks.into_iter().for_each(|(period, _)| values[period] = neutral);
            }
        }
        carry_forward(&mut values);
        Ok(Some(values))
    }

    /// Capacities, where an empty cell sets no limit.
    pub fn read_limits(&self, column: &Column) -> Result<Vec<f64>, ReadError> {
        let mut values = self.read_one(column)?;
        for (period, record) in self.blanks(&values) {
            note_no_limit(self.table, record, column);
            values[period] = UNAVAILABLE;
        }
        carry_forward(&mut values);
        fill_blanks(&mut values, UNAVAILABLE);
        Ok(values)
    }
}

fn repeated(table: &Table, first: usize, record: usize) -> ReadError {
    let period = table.period_column().expect("without one, each record is a period");
    let (column, what) =
        table.column(Field::Item).filter(|_| table.is_crossed()).map_or((period, "period"), |item| (item, "item"));
    let difference = table.unread_difference(first, record);
    let (text, first) = (quoted(table.text(record, column).unwrap_or_default()), table.address(first, column));
    let or_item =
        if table.column(Field::Item).is_none() { "; for several products, --column item=HEADING" } else { "" };
    let fix = match difference {
        // Adding up a forecast and its parts would count it twice.
        Some(difference) => format!(
            "{difference}; if that says what each holds, give --column measure=HEADING, and if where it is needed, \
             --column site=HEADING{or_item}"
        ),
        None => format!(
            "if both are needed, give --duplicates sum, or for dated lines --bucket; if one repeats or includes the \
             other, --duplicates first or last{or_item}"
        ),
    };
    table.cell_error(record, column, format!("the {what} {text} appears twice, also in {first}; {fix}"))
}

pub(in crate::meaning) fn note_no_limit(table: &Table, record: usize, column: &Column) {
    let fix = format!("if it repeats the one above, give --fill-down {}", column.field().name());
    table.report_at(Assumed, record, column, &format!("read an empty cell as no limit, here and below; {fix}"));
}
