//! Reads a mapping from TOML, and refuses one that asks for what the reader would not do.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::str::FromStr;

use lotsize_core::Dimension;
use lotsize_core::limits::MAX_VALUE;
use serde::de::{Deserialize, Deserializer, Error};

use super::{ColumnMapping, DAYS_OR_SECONDS, FROM_ONE, Mapping, Role, TableMapping, VERSION, field_and_unit};
use crate::error::{ReadError, quoted};
use crate::input::{Body, Input};
use crate::limits::MAX_MAPPING_BYTES;
use crate::names::fold;
use crate::words::calendar::TimeUnit;
use crate::words::field::{Field, Owner, RECEIPTS};
use crate::words::unit::Unit;

pub(super) fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(text: D) -> Result<Option<T>, D::Error> {
    String::deserialize(text)?.parse().map(Some).map_err(D::Error::custom)
}

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: Deserializer<'de>>(text: D) -> Result<Self, D::Error> {
        let name = String::deserialize(text)?;
        Self::named(&name).ok_or_else(|| D::Error::custom(Self::no_such(&name)))
    }
}

impl Mapping {
    pub fn read(input: &Input) -> Result<Self, ReadError> {
        let file = input.name();
        let text = match input.body()? {
            Body::Bytes(bytes) if bytes.len() <= MAX_MAPPING_BYTES => str::from_utf8(bytes).ok(),
            _ => None,
        };
        let cause = format!("a mapping is UTF-8 text of at most {} MiB", MAX_MAPPING_BYTES >> 20);
        let text = text.ok_or_else(|| ReadError::new(file, cause))?.trim_start_matches('\u{FEFF}');
        let mut mapping: Self = toml::from_str(text).map_err(|error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
            ReadError::new(format!("{file}, line {}", before.matches('\n').count() + 1), error.message())
        })?;
        if mapping.version != VERSION {
            return Err(ReadError::new(
                file,
                format!("expected version {VERSION}, the newest that this release reads"),
            ));
        }
        for (table, number) in mapping.tables.iter().zip(1..) {
            table.check().map_err(|cause| ReadError::new(format!("{file}, table {number}"), cause))?;
        }
        let has_forecast = mapping.tables.iter().any(|table| table.role().holds_demand() && !table.history);
        let is_beside = |table: &TableMapping| has_forecast && table.history;
        mapping.tables.sort_by_key(|table| (is_beside(table), !table.role().holds_demand()));
        let count = |is_it: fn(Role) -> bool| {
            mapping.tables.iter().filter(|table| is_it(table.role()) && !is_beside(table)).count()
        };
        if mapping.tables.iter().filter(|table| table.history).count() > 1 {
            return Err(ReadError::new(file, "at most one table may hold the history"));
        } else if count(Role::holds_demand) != 1 {
            return Err(ReadError::new(file, "exactly one table must hold the demand"));
        } else if mapping.tables[0].role() == Role::Demand && count(|role| role == Role::Quotes) == 0 {
            return Err(ReadError::new(file, "no table has the role \"quotes\""));
        }
        Ok(mapping)
    }
}

impl TableMapping {
    fn check(&self) -> Result<(), String> {
        let role = self.role.ok_or("it has no role")?;
        if self.history && !role.holds_demand() {
            return Err("history is for a table of demand".into());
        }
        let mut seen = BTreeSet::new();
        let across = self.periods_across.iter().flat_map(|across| {
            [(Field::Period, &across.period_unit), (across.field, &across.unit)]
                .map(|(field, unit)| ColumnMapping::new("periods_across", field, unit))
        });
        for column in across.chain(self.columns.iter().cloned()).filter(|column| column.field != Field::Ignored) {
            let key =
                (column.field, column.supplier.as_deref().map(fold), column.from.map(f64::to_bits), column.number);
            let is_second = !seen.insert(key) && !column.field.may_repeat();
            let fault = column.fault(role).or(is_second.then(|| format!("another is {} too", column.field.name())));
            fault.map_or(Ok(()), |fault| Err(format!("column {}: {fault}", quoted(&column.heading))))?;
        }
        let is_matrix = role == Role::Quotes && self.columns.iter().any(|column| column.supplier.is_some());
        if is_matrix && (self.has(Field::Supplier) || self.periods_across.is_some()) {
            return Err("columns that name their supplier go with no supplier column and no periods_across".into());
        }
        let fields_across = [Field::Demand, Field::NetDemand, Field::Price, RECEIPTS];
        if self
            .periods_across
            .as_ref()
            .is_some_and(|across| !fields_across.contains(&across.field) || role.is_one_table())
        {
            return Err("periods_across is for a table of demand, prices or open orders".into());
        }
        let lacks = |field: &&Field| match **field {
            Field::Period => !self.has(Field::Period) && !self.has(Field::PeriodLabel),
            Field::Demand => !self.has(Field::Demand) && !self.has(Field::NetDemand),
            Field::Supplier if role == Role::Quotes => false,
            Field::InitialInventory => false,
            Field::Price if role.is_one_table() => false,
            field => !self.has(field),
        };
        role.required().iter().find(lacks).map_or(Ok(()), |field| Err(format!("no column is {}", field.name())))
    }
}

impl ColumnMapping {
    fn fault(&self, role: Role) -> Option<String> {
        let field = self.field;
        let has_lists = [&self.used, &self.skip, &self.unknown].iter().any(|list| !list.is_empty());
        let may_name_supplier = role.is_one_table() || role == Role::Quotes;
        let is_paired = matches!(field, Field::Price | Field::BreakFrom | Field::DiscountPercent);
        let is_line_quantity = field.owner() == Owner::Line && field.dimension() == Some(Dimension::Quantity);
        let keys = [
            ("supplier", self.supplier.is_some(), may_name_supplier && field.is_supplier_term()),
            (
                "from",
                self.from.is_some(),
                field == Field::Price && self.from <= Some(MAX_VALUE) && self.from >= Some(0.0),
            ),
            ("number", self.number.is_some(), is_paired && !role.is_one_table()),
            ("in_row_unit", self.in_row_unit, role == Role::Quotes && is_line_quantity),
            ("zero_is_none", self.zero_is_none, role == Role::Quotes && field == Field::Price),
            ("a list", has_lists, matches!(field, Field::Status | Field::Site)),
            ("lines", !self.lines.is_empty(), field == Field::Measure || field == Field::Item && role == Role::Quotes),
            ("this unit", !self.unit.is_empty(), takes_unit(field, &self.unit)),
        ];
        let is_line = |meaning: &str| {
            field_and_unit(meaning).is_some_and(|(field, unit)| {
                let fits = role.reads_line(field) && (unit.is_empty() || takes_unit(field, unit));
                fits || field == Field::Ignored
            })
        };
        if !role.holds(field) {
            Some(format!("a table of {} has no {}", role.name(), field.name()))
        } else if let Some((key, ..)) = keys.iter().find(|&&(_, is_given, fits)| is_given && !fits) {
            Some(format!("{key} does not go with {} here", field.name()))
        } else {
            let odd = self.lines.values().find(|meaning| !is_line(meaning))?;
            Some(format!("a line of this table cannot hold {}", quoted(odd)))
        }
    }
}

fn takes_unit(field: Field, unit: &str) -> bool {
    if field.is_date() {
        return unit == FROM_ONE || unit.split(' ').all(|word| word == "ending" || TimeUnit::named(word).is_some());
    }
    field == Field::LeadTime && unit == DAYS_OR_SECONDS || field.is_numeric() && !Unit::parse(unit).has_strange_words
}
