//! How each table and column is read. It is plain data: `guess` makes it, a person may edit it, `table` carries it out.

mod check;
pub(crate) mod known;
mod locate;
mod role;
mod write;

use std::collections::BTreeMap;

use serde::Deserialize;

pub(crate) use role::Role;
pub(crate) use write::to_toml;

use crate::names::fold;
use crate::options::{DateOrder, Decimal};
use crate::view::View;
use crate::words::field::Field;

const VERSION: u32 = 1;
/// The unit of frePPLe's durations.
pub(crate) const DAYS_OR_SECONDS: &str = "days or seconds";
/// The unit of a column whose numbers count the periods, whatever their labels.
pub(crate) const FROM_ONE: &str = "from 1";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Mapping {
    version: u32,
    #[serde(rename = "table")]
    tables: Vec<TableMapping>,
}

/// `docs/formats.md` gives the meaning of each key.
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct TableMapping {
    /// It only decides between files with the same headings.
    pub file: String,
    pub sheet: Option<String>,
    pub role: Option<Role>,
    /// Its demand is all past.
    pub history: bool,
    /// The name of a known export, and the headings that tell it.
    pub export: Option<String>,
    pub recognised_by: Vec<String>,
    /// What the reader must say whenever it reads this table.
    pub caution: Option<String>,
    /// Whose prices these are, where no column says.
    pub supplier: Option<String>,
    /// The headings run down a column.
    pub turned: bool,
    /// The headings take two lines.
    pub stacked: bool,
    pub periods_across: Option<PeriodsAcross>,
    #[serde(deserialize_with = "check::parsed")]
    pub decimal: Option<Decimal>,
    #[serde(deserialize_with = "check::parsed")]
    pub date_order: Option<DateOrder>,
    pub columns: Vec<ColumnMapping>,
}

/// Headings that are periods. They are not listed, since they move on from one export to the next.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PeriodsAcross {
    /// Of the cells below them.
    pub field: Field,
    #[serde(default)]
    pub unit: String,
    /// What numbered headings count.
    #[serde(default)]
    pub period_unit: String,
}

#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct ColumnMapping {
    pub heading: String,
    pub field: Field,
    pub unit: String,
    pub supplier: Option<String>,
    /// The quantity from which a price holds.
    pub from: Option<f64>,
    /// Pairs a price with its `break_from`, or tells one discount from the next.
    pub number: Option<u8>,
    /// A quantity counts what the row's price is for, and not single units.
    pub in_row_unit: bool,
    pub fill_down: bool,
    /// It stands on the first line of a record. A line that leaves all such columns empty continues that record.
    pub first_line: bool,
    /// What an empty cell stands for.
    pub empty: Option<String>,
    /// A price of 0 was never entered.
    pub zero_is_none: bool,
    /// The heading leaves room for doubt, which the reader keeps raising.
    pub unsure: bool,
    /// The statuses or sites whose rows count, do not count, and count with a caution. `*` at the end matches any text.
    #[serde(rename = "use")]
    pub used: Vec<String>,
    pub skip: Vec<String>,
    pub unknown: Vec<String>,
    /// For a cell that says what its line holds, that field, and after it any unit.
    pub lines: BTreeMap<String, String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    Use,
    Skip,
    Unknown,
}

/// A table's mapping, and the line that holds its headings.
pub(crate) struct Placed<'a> {
    pub view: View<'a>,
    pub line: usize,
    pub mapping: TableMapping,
}

impl TableMapping {
    pub fn role(&self) -> Role {
        self.role.unwrap_or(Role::Ignored)
    }

    pub fn has(&self, field: Field) -> bool {
        let in_lines = |column: &ColumnMapping| {
            column.lines.values().any(|meaning| field_and_unit(meaning).is_some_and(|line| line.0 == field))
        };
        self.columns.iter().any(|column| column.field == field || in_lines(column))
            || self.periods_across.as_ref().is_some_and(|across| [across.field, Field::Period].contains(&field))
    }

    /// That of a sheet which is not read.
    pub fn ignoring(view: View) -> Self {
        let file = view.file.rsplit(['/', '\\']).next().unwrap_or_default().into();
        Self { file, sheet: view.sheet.name().map(Into::into), role: Some(Role::Ignored), ..Self::default() }
    }
}

impl ColumnMapping {
    pub fn new(heading: &str, field: Field, unit: &str) -> Self {
        Self { heading: heading.into(), field, unit: unit.into(), ..Self::default() }
    }

    /// What the lists say of a status or a site. One that is listed in full wins over a pattern.
    pub fn verdict(&self, text: &str) -> Option<Verdict> {
        let plain = |text: &str| text.parse::<f64>().map_or_else(|_| fold(text), |number| number.to_string());
        let text = plain(text);
        let lists = [(&self.skip, Verdict::Skip), (&self.used, Verdict::Use), (&self.unknown, Verdict::Unknown)];
        let find = |fits: &dyn Fn(&str) -> bool| {
            lists.iter().find(|(list, _)| list.iter().any(|listed| fits(listed))).map(|&(_, verdict)| verdict)
        };
        find(&|listed| plain(listed) == text)
            .or_else(|| find(&|listed| listed.strip_suffix('*').is_some_and(|start| text.starts_with(&fold(start)))))
    }
}

/// The field and the unit in a value of [`ColumnMapping::lines`].
pub(crate) fn field_and_unit(meaning: &str) -> Option<(Field, &str)> {
    let (name, unit) = meaning.split_once(' ').unwrap_or((meaning, ""));
    Some((Field::named(name)?, unit))
}
