//! A mapping as text: whole as TOML, or a table in one line.

use super::{ColumnMapping, Placed, TableMapping, VERSION};
use crate::error::{listed, printable, quoted};
use crate::words::field::Field;

const PREFACE: &str = "# How lotsize reads these tables. With this mapping, nothing is guessed.\n# A column that is \
                       not read has the field \"ignore\". docs/formats.md gives the other keys.\n";

/// One column to a line, which the toml crate cannot lay out. `doubts` become comments.
pub(crate) fn to_toml<'a>(tables: &[TableMapping], doubts: impl Iterator<Item = &'a String>) -> String {
    let mut toml: String = doubts.map(|doubt| format!("# Check: {}\n", printable(doubt))).collect();
    toml = format!("{PREFACE}{toml}version = {VERSION}\n");
    for table in tables {
        toml += &format!("\n[[table]]\n{}\n", table.keys().join("\n"));
        if !table.columns.is_empty() {
            let columns: String =
                table.columns.iter().map(|column| format!("  {},\n", inline(column.keys()))).collect();
            toml += &format!("columns = [\n{columns}]\n");
        }
    }
    toml
}

impl TableMapping {
    fn keys(&self) -> Vec<String> {
        let across = self.periods_across.as_ref().map(|across| {
            let units = [text("unit", &across.unit), text("period_unit", &across.period_unit)];
            let keys = text("field", across.field.name()).into_iter().chain(units.into_iter().flatten());
            format!("periods_across = {}", inline(keys.collect()))
        });
        let keys = [
            text("file", &self.file),
            optional("sheet", &self.sheet),
            text("role", &self.role().key()),
            switch("history", self.history),
            optional("export", &self.export),
            optional("caution", &self.caution),
            optional("supplier", &self.supplier),
            switch("turned", self.turned),
            switch("stacked", self.stacked),
            across,
            self.decimal.and_then(|decimal| text("decimal", decimal.name())),
            self.date_order.and_then(|order| text("date_order", order.name())),
        ];
        keys.into_iter().flatten().collect()
    }
}

impl ColumnMapping {
    fn keys(&self) -> Vec<String> {
        let lines = self.lines.iter().map(|(cell, meaning)| format!("{} = {}", string(cell), string(meaning)));
        let keys = [
            Some(format!("heading = {}", string(&self.heading))),
            text("field", self.field.name()),
            text("unit", &self.unit),
            optional("supplier", &self.supplier),
            self.from.map(|from| format!("from = {from:?}")),
            self.number.map(|number| format!("number = {number}")),
            switch("in_row_unit", self.in_row_unit),
            switch("fill_down", self.fill_down),
            switch("first_line", self.first_line),
            optional("empty", &self.empty),
            switch("zero_is_none", self.zero_is_none),
            switch("unsure", self.unsure),
            list("use", &self.used),
            list("skip", &self.skip),
            list("unknown", &self.unknown),
            (!self.lines.is_empty()).then(|| format!("lines = {}", inline(lines.collect()))),
        ];
        keys.into_iter().flatten().collect()
    }
}

impl Placed<'_> {
    /// What the table is taken for, its columns, and the headings that are not read.
    pub fn summary(&self) -> String {
        let Self { view, line, mapping } = self;
        let meaning = |column: &ColumnMapping| {
            let from = column.from.map_or(String::new(), |from| format!(" from {from}"));
            let whose = column.supplier.as_ref().map_or(String::new(), |name| format!(" of {}", quoted(name)));
            format!("{} = {}{from}{whose}", quoted(&column.heading), column.field.name())
        };
        let (unread, read): (Vec<_>, Vec<_>) =
            mapping.columns.iter().partition(|column| column.field == Field::Ignored);
        let across =
            mapping.periods_across.iter().map(|across| format!("the cells under periods = {}", across.field.name()));
        let read = Some(listed(across.chain(read.into_iter().map(meaning)))).filter(|read| !read.is_empty());
        let unread =
            listed(unread.iter().filter(|column| !column.heading.is_empty()).map(|column| quoted(&column.heading)));
        format!(
            "{}, {}, as {}{}: {}{}",
            view.name(),
            view.line_name(*line),
            if mapping.history { "history" } else { mapping.role().name() },
            mapping.export.as_ref().map_or(String::new(), |export| format!(" ({export})")),
            read.unwrap_or("no heading".into()),
            if unread.is_empty() { unread } else { format!("; not read: {unread}") },
        )
    }
}

/// JSON's escapes are TOML's too, but for the one character that JSON leaves as it is.
fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7F}', "\\u007F")
}

fn text(key: &str, value: &str) -> Option<String> {
    (!value.is_empty()).then(|| format!("{key} = {}", string(value)))
}

fn optional(key: &str, value: &Option<String>) -> Option<String> {
    text(key, value.as_ref()?)
}

fn switch(key: &str, is_on: bool) -> Option<String> {
    is_on.then(|| format!("{key} = true"))
}

fn list(key: &str, values: &[String]) -> Option<String> {
    let strings: Vec<String> = values.iter().map(|value| string(value)).collect();
    (!values.is_empty()).then(|| format!("{key} = [{}]", strings.join(", ")))
}

fn inline(keys: Vec<String>) -> String {
    format!("{{ {} }}", keys.join(", "))
}
