//! Stock that is stated in several rows: once for each site, or the same figure over and over.

use std::collections::BTreeMap;

use crate::diagnostic::DiagnosticKind::{Assumed, Requested};
use crate::error::{ReadError, quoted};
use crate::mapping::Role;
use crate::meaning::agreed::Agreed;
use crate::options::Duplicates;
use crate::series::{BLANK, stated};
use crate::table::{Column, Table};
use crate::words::field::Field;

fn site_columns<'a>(table: &'a Table) -> impl Iterator<Item = &'a Column> {
    table.columns.iter().filter(|column| matches!(column.field(), Field::Site | Field::Lot))
}

/// The records of each site. With no column of sites, there is one.
pub(super) fn by_site<T>(
    table: &Table,
    entries: impl Iterator<Item = (usize, T)>,
) -> Result<Vec<Vec<(usize, T)>>, ReadError> {
    let mut sites = BTreeMap::<Vec<&str>, Vec<_>>::new();
    for (record, rest) in entries {
        let site = site_columns(table).map(|column| table.text(record, column)).collect::<Result<_, _>>()?;
        sites.entry(site).or_default().push((record, rest));
    }
    Ok(sites.into_values().collect())
}

/// The stock or safety stock in the records of one item and period, or [`BLANK`].
pub(super) fn add_up_sites(
    table: &Table,
    records: impl Iterator<Item = usize>,
    column: &Column,
    value: impl Fn(usize) -> Result<f64, ReadError>,
) -> Result<f64, ReadError> {
    let mut figures = Vec::new();
    for record in records {
        // A cell merged over two sites is one figure.
        if figures.is_empty() || !table.is_repeat(record, column) {
            figures.extend(stated(value(record)?).map(|figure| (record, figure)));
        }
    }
    let sites = by_site(table, figures.into_iter())?;
    if sites.len() > 1 {
        sites.iter().for_each(|site| note_sum(table, site[0].0, column));
    }
    let stocks = sites.iter().map(|figures| at_one_site(table, figures, column)).collect::<Result<Vec<_>, _>>()?;
    Ok(stocks.into_iter().reduce(|sum, stock| sum + stock).unwrap_or(BLANK))
}

pub(super) fn note_sum(table: &Table, record: usize, column: &Column) {
    let kind = if table.options.duplicates == Some(Duplicates::Sum) { Requested } else { Assumed };
    match site_columns(table).next().and_then(|sites| table.text(record, sites).ok()) {
        Some(site) => {
            table.report_each(kind, record, column, "added up the rows of an item, here and below, over", quoted(site))
        }
        None => table.report_at(kind, record, column, "added up the rows of an item, here and below"),
    }
}

fn at_one_site(table: &Table, figures: &[(usize, f64)], column: &Column) -> Result<f64, ReadError> {
    let [(_, first), (second, _), ..] = *figures else { return Ok(figures[0].1) };
    let (has_sites, may_add) = (
        site_columns(table).next().is_some() || table.role == Role::Stock && table.column(Field::Status).is_some(),
        table.options.duplicates == Some(Duplicates::Sum),
    );
    let are_equal = figures.iter().all(|figure| figure.1 == first);
    let is_list_of_stock = matches!(table.role, Role::Items | Role::Stock) && column.field() == Field::InitialInventory;
    let is_per_supplier =
        table.role == Role::Quotes || table.column(Field::Supplier).is_some() && !table.role.holds_demand();
    if are_equal && (!is_list_of_stock || is_per_supplier) {
        if !has_sites && !is_per_supplier && first > 0.0 {
            let fix = "if each row is a site with its own, give --column site=HEADING";
            table.report_at(
                Assumed,
                second,
                column,
                &format!("counted once a figure that an item's rows repeat; {fix}"),
            );
        }
        return Ok(first);
    }
    if may_add || has_sites && is_list_of_stock {
        note_sum(table, second, column);
        return Ok(figures.iter().map(|figure| figure.1).sum());
    }
    if table.common.is_bucketed.get() && table.role.holds_demand() {
        table.report_at(
            Assumed,
            second,
            column,
            "took the first of an item's figures in a period; to add them up, give --duplicates sum",
        );
        return Ok(first);
    }
    let rule = &match table.unread_difference(figures[0].0, second) {
        Some(difference) => format!(
            "{difference}; if that is a place, give --column site=HEADING, and if a state, --column status=HEADING"
        ),
        None => "give --duplicates sum, first or last".into(),
    };
    Agreed::among(table, figures.iter().map(|figure| figure.0), column, rule)?;
    Err(table.cell_error(second, column, format!("this item appears twice; {rule}")))
}
