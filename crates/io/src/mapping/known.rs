//! The exports of planning systems, as mappings that are recognised by their headings.
//!
//! They list only what the vocabulary would miss or get wrong, so that an export with more or fewer columns is still
//! read. A heading may be several, divided by `|`.

use std::sync::LazyLock;

use super::{ColumnMapping, Mapping, Role, TableMapping};
use crate::view::View;
use crate::words::field::Field;

/// Exports start with their headings, or with a few lines of title.
const LINES_SEARCHED: usize = 20;
const MOST_COLUMNS: usize = 500;

static EXPORTS: LazyLock<Vec<TableMapping>> = LazyLock::new(|| {
    let systems = [
        include_str!("known/odoo.toml"),
        include_str!("known/erpnext.toml"),
        include_str!("known/inventree.toml"),
        include_str!("known/frepple.toml"),
    ];
    systems.into_iter().flat_map(|text| toml::from_str::<Mapping>(text).expect("a test reads them").tables).collect()
});

/// A known export, and the line of its headings.
#[derive(Clone, Copy)]
pub(crate) struct Known {
    pub mapping: &'static TableMapping,
    pub line: usize,
}

impl Known {
    /// The first export that the sheet is, among those of a role that it may have.
    pub fn find(view: View, may_be: impl Fn(Role) -> bool) -> Option<Self> {
        (0..view.lines().min(LINES_SEARCHED)).find_map(|line| {
            let titles: Vec<&str> = (0..view.positions(line).min(MOST_COLUMNS)).map(|at| view.text(line, at)).collect();
            let has = |headings: &String| titles.iter().any(|title| is_among(title, headings));
            // `Part` is a usual heading, but not over a database's keys.
            let has_keys = |known: &Self| {
                let is_key =
                    |at: &usize| known.column(titles[*at]).is_some_and(|(_, it)| it.field == Field::SupplierItemId);
                (0..titles.len()).filter(is_key).all(|at| !view.text(line + 1, at).contains(char::is_alphabetic))
            };
            let fitting = EXPORTS.iter().filter(|export| may_be(export.role()) && export.recognised_by.iter().all(has));
            fitting.map(|mapping| Self { mapping, line }).find(has_keys)
        })
    }

    /// The column with this heading, and its place in the list. Of two for one field, the earlier is read.
    pub fn column(self, title: &str) -> Option<(usize, &'static ColumnMapping)> {
        self.mapping.columns.iter().enumerate().find(|(_, column)| is_among(title, &column.heading))
    }
}

fn is_among(title: &str, headings: &str) -> bool {
    headings.split('|').any(|heading| heading.eq_ignore_ascii_case(title))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_export_is_named_and_maps_only_what_its_role_holds() {
        for export in EXPORTS.iter() {
            let name = export.export.as_deref().expect("it has a name");
            assert!(export.recognised_by.len() > 1, "{name}");
            for column in export.columns.iter().filter(|column| column.field != Field::Ignored) {
                assert!(export.role().holds(column.field), "{name}: {}", column.heading);
            }
        }
    }
}
