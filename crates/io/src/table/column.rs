use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use lotsize_core::Dimension;

use crate::mapping::ColumnMapping;
use crate::names::Names;
use crate::words::calendar::TimeUnit;
use crate::words::field::Field;
use crate::words::unit::Unit;

/// A column, or a row where records run across.
#[derive(Clone)]
pub(crate) struct Column {
    pub(super) position: usize,
    pub(super) cells: Cells,
    pub mapping: ColumnMapping,
    /// What the mapping says that the numbers are in.
    pub unit: Unit,
    /// In a matrix, that of each supplier.
    pub(super) key_units: Vec<Unit>,
    /// Whether a bare number is known to need no conversion.
    pub(super) is_plain: Cell<bool>,
    /// Whether a cost is for something else than one unit, such as a tonne.
    pub has_basis: Cell<bool>,
    /// The index of the column that names this one's currency.
    pub(super) currency_column: Option<usize>,
}

/// Where a column's cells are. In a cross table, each line holds a record for every key.
#[derive(Clone, PartialEq)]
pub(super) enum Cells {
    /// At the column's position.
    Own,
    /// They are the keys, which stand in the headings.
    Keys,
    /// At another position for each key, if at any.
    Spread(Vec<Option<usize>>),
    /// In another table, under the text at the column's position.
    Joined(Rc<HashMap<String, String>>),
}

/// The periods or suppliers of a cross table, each with its position.
pub(super) type Keys = Vec<(usize, String)>;

impl Column {
    pub(super) fn new(position: usize, cells: Cells, mapping: ColumnMapping) -> Self {
        let mut unit = if mapping.field.is_numeric() { Unit::parse(&mapping.unit) } else { Unit::default() };
        // `Price (kg)` is a price per kilogram.
        if mapping.field.dimension() == Some(Dimension::MoneyPerUnit) && unit.per_what.is_none() {
            unit.per_what = unit.in_what.take();
        }
        let (key_units, is_plain, has_basis, currency_column) = Default::default();
        Self { position, cells, mapping, unit, key_units, is_plain, has_basis, currency_column }
    }

    pub fn field(&self) -> Field {
        self.mapping.field
    }

    pub fn title(&self) -> &str {
        if self.mapping.heading.is_empty() { self.field().name() } else { &self.mapping.heading }
    }

    pub fn supplier(&self) -> Option<&str> {
        self.mapping.supplier.as_deref()
    }

    /// Whether it is part of a cross table, and so differs between the records of one line.
    pub fn is_spread(&self) -> bool {
        matches!(self.cells, Cells::Keys | Cells::Spread(_))
    }

    /// What a column of periods counts.
    pub fn time_unit(&self) -> Option<TimeUnit> {
        self.mapping.unit.split(' ').find_map(TimeUnit::named)
    }

    /// Every position that holds its cells.
    pub(super) fn positions(&self) -> impl Iterator<Item = usize> + Clone {
        let spread = if let Cells::Spread(positions) = &self.cells { &positions[..] } else { &[] };
        spread.iter().flatten().copied().chain((self.cells == Cells::Own).then_some(self.position))
    }
}

/// Turns columns such as `Acme price` and `Birk price` into one for each field, spread over the suppliers.
pub(super) fn spread_over_suppliers(columns: &mut Vec<Column>) -> Keys {
    let named: Vec<Column> = columns.extract_if(.., |column| column.supplier().is_some()).collect();
    let (mut names, mut keys) = (Names::default(), Keys::new());
    for column in named.iter().filter(|column| column.field() == Field::Price).chain(&named) {
        let name = column.supplier().unwrap_or_default();
        if names.find_or_add(name) == keys.len() {
            keys.push((column.position, name.into()));
        }
    }
    for column in named {
        let kind = |column: &Column| (column.field(), column.mapping.from, column.mapping.number);
        let index = columns.iter().position(|other| kind(other) == kind(&column)).unwrap_or(columns.len());
        // A column that names no supplier holds for those who have none of their own.
        if columns.get(index).is_none_or(|other| !other.is_spread()) {
            let shared = columns.get(index).map(|shared| (shared.position, shared.unit.clone())).unzip();
            let (heading, unit) = (column.field().name().into(), String::new());
            let mapping = ColumnMapping { heading, unit, supplier: None, ..column.mapping.clone() };
            let spread = Column::new(column.position, Cells::Spread(vec![shared.0; keys.len()]), mapping);
            let spread = Column { key_units: vec![shared.1.unwrap_or_default(); keys.len()], ..spread };
            columns.splice(index..(index + 1).min(columns.len()), [spread]);
        }
        let key = names.find_or_add(column.supplier().unwrap_or_default());
        if let Column { cells: Cells::Spread(positions), key_units, .. } = &mut columns[index] {
            (positions[key], key_units[key]) = (Some(column.position), column.unit);
        }
    }
    let suppliers = |first: &(usize, _)| Column::new(first.0, Cells::Keys, ColumnMapping::new("", Field::Supplier, ""));
    columns.extend(keys.first().map(suppliers));
    keys
}
