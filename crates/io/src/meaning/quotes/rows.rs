//! Reads the rows of every table that holds prices or terms, and joins them by supplier.

use std::collections::HashSet;
use std::collections::hash_map::{Entry, HashMap};

use super::basis::Bases;
use super::roster::Roster;
use super::row::QuoteRow;
use super::{NO_PRICE, packagings, validity};
use crate::diagnostic::DiagnosticKind::{Assumed, LeftOut, Requested};
use crate::error::{ReadError, listed, quoted};
use crate::mapping::Role;
use crate::meaning::items::Items;
use crate::meaning::join::{self, Scope};
use crate::meaning::period::Timeline;
use crate::names::{NAMELESS, Names};
use crate::options::Duplicates;
use crate::table::Table;
use crate::words::field::Field;
use crate::words::vocabulary::SELLING;

/// The suppliers, who are those with a price, and all the rows that bear on the plan.
pub(super) fn read<'a>(
    tables: &[&'a Table],
    timeline: &Timeline,
    items: &Items,
) -> Result<(Names, Vec<QuoteRow<'a>>), ReadError> {
    let (priced, unpriced): (Vec<&Table>, Vec<&Table>) =
        tables.iter().partition(|table| matches!(table.role, Role::Quotes | Role::Flat));
    let (mut suppliers, mut roster, mut quotes) = (Names::default(), Roster::of(&unpriced), Vec::new());
    for table in &priced {
        let own_name = table.mapping.supplier.as_deref().unwrap_or(NAMELESS);
        for mut row in scoped_rows(table, timeline, items)? {
            row.supplier = Some(match table.column(Field::Supplier) {
                // A list of items may hold some that are not bought.
                Some(column)
                    if table.text(row.record, column)?.is_empty()
                        && table.text_of(row.record, Field::Price)?.is_empty()
                        && table.column(Field::Price).is_some() =>
                {
                    continue;
                }
                Some(column)
                    if table.text_as_shown(row.record, column).is_empty() && table.mentions(row.record, &SELLING) =>
                {
                    table.report_at(
                        LeftOut,
                        row.record,
                        column,
                        "skipped this selling price, and any others with no supplier",
                    );
                    continue;
                }
                Some(column) if roster.is_barred(table.text(row.record, column)?) => continue,
                Some(column) => match items
                    .faults
                    .excuse(row.item, roster.find_or_add(table, &mut suppliers, row.record, column))?
                {
                    Some(supplier) => supplier,
                    None => continue,
                },
                None if roster.is_barred(own_name) => continue,
                None => suppliers.find_or_add(own_name),
            });
            if let Some(column) = table
                .column(Field::Supplier)
                .filter(|column| column.mapping.empty.is_some() && table.text_as_shown(row.record, column).is_empty())
            {
                table.report_at(
                    Assumed,
                    row.record,
                    column,
                    "took the prices with no supplier to be from one, here and below",
                );
            }
            suppliers.add_alias(
                table.text_of(row.record, Field::SupplierAlias).unwrap_or_default(),
                row.supplier.unwrap_or(0),
            );
            quotes.push(row);
        }
    }
    if quotes.is_empty() {
        let fix = "if another column names the items, give --column item=HEADING";
        return Err(priced[0].error(format!("no quote is for an item and a period of the demand; {fix}")));
    }
    let (mut terms, currencies) = read_terms(&unpriced, &suppliers, timeline, items)?;
    let mut bases = Bases::default();
    for row in &mut quotes {
        let currency = row.supplier.and_then(|supplier| currencies.get(&supplier).copied());
        let read = (row.read_figures(currency, timeline.periods))
            .and_then(|()| row.convert_quantities(items.unit(row.item)))
            .and_then(|()| row.read_prices(currency, &mut bases, items))
            .and_then(|()| row.convert_freight(bases.unit(items, row.item)));
        if items.faults.excuse(row.item, read)?.is_some() && row.prices.is_empty() {
            row.table.report(Assumed, NO_PRICE);
            row.prices.push((0.0, 0.0));
        }
    }
    quotes.retain(|row| !row.item.is_some_and(|item| items.faults.has(item)));
    // An empty cell of a matrix says only that the supplier does not sell the item.
    quotes
        .retain(|row| !(row.is_closed() && row.table.column(Field::Supplier).is_some_and(|column| column.is_spread())));
    bar_unpriced_items(&quotes, items);
    packagings::assign(&mut quotes);
    warn_of_general_quotes(&quotes, items)?;
    terms.extend(without_duplicates(quotes, items)?);
    Ok((suppliers, terms))
}

/// A table's rows for items and periods of the demand, with no supplier or figure yet.
fn scoped_rows<'a>(table: &'a Table, timeline: &Timeline, items: &Items) -> Result<Vec<QuoteRow<'a>>, ReadError> {
    let scopes = join::item_scopes(table, &items.names, if table.role == Role::Quotes { "quotes" } else { "rows" })?;
    let is_pivot = table.is_crossed() && table.role.holds_demand();
    let rows = table.records.iter().zip(scopes).zip(validity::read(table, timeline)?).filter_map(
        |((&record, scope), validity)| {
            let item = match scope {
                _ if is_pivot && !table.starts_line(record) || table.is_left_out(record) => return None,
                Scope::One(item) if items.drafts.len() > 1 => Some(item),
                Scope::One(_) | Scope::All => None,
                Scope::Outside => return None,
            };
            Some(QuoteRow::new(table, record, None, item, validity?))
        },
    );
    Ok(rows.collect())
}

type Currencies<'a> = HashMap<usize, &'a str>;

/// The rows of the tables of suppliers and items, and the currency of each supplier that has one.
fn read_terms<'a>(
    tables: &[&'a Table],
    suppliers: &Names,
    timeline: &Timeline,
    items: &Items,
) -> Result<(Vec<QuoteRow<'a>>, Currencies<'a>), ReadError> {
    let (mut rows, mut currencies) = (Vec::new(), HashMap::new());
    for table in tables {
        let mut strangers = Names::default();
        for mut row in scoped_rows(table, timeline, items)? {
            // Where an item's suppliers are listed under it, the terms on its first line hold for all.
            if table.column(Field::Item).is_some_and(|items| items.mapping.first_line)
                && table.columns.iter().all(|column| column.mapping.first_line || !column.field().is_supplier_term())
            {
                rows.push(row);
                continue;
            }
            let name = table.text_of(row.record, Field::Supplier)?;
            row.supplier = join::find(table, suppliers, row.record, Field::Supplier)?;
            if row.supplier.is_none() && (!name.is_empty() || table.role == Role::Suppliers) {
                strangers.find_or_add(table.name(row.record, table.required(Field::Supplier)?)?);
                continue;
            }
            let currency = table.text_of(row.record, Field::Currency)?;
            if let Some(supplier) = row.supplier.filter(|_| table.role == Role::Suppliers && !currency.is_empty()) {
                currencies.insert(supplier, currency);
            }
            rows.push(row);
        }
        if !strangers.all().is_empty() {
            let names = listed(strangers.all().iter().map(|name| quoted(name)));
            table.report(
                LeftOut,
                format!("skipped the rows of suppliers that quote for no item of the demand: {names}"),
            );
        }
    }
    for row in &mut rows {
        let currency = row.supplier.and_then(|supplier| currencies.get(&supplier).copied());
        let unit = items.unit(row.item);
        let read = row.read_figures(currency, timeline.periods).and_then(|()| row.convert_quantities(unit));
        items.faults.excuse(row.item, read.and_then(|()| row.convert_freight(unit)))?;
    }
    rows.retain(|row| !row.figures().is_empty());
    Ok((rows, currencies))
}

/// An item whose only prices were never entered cannot be planned, and must not make the others infeasible.
fn bar_unpriced_items(quotes: &[QuoteRow], items: &Items) {
    let is_unpriced = |row: &&QuoteRow| row.is_closed() && row.column(Field::Price).mapping.zero_is_none;
    let mut unpriced: HashSet<Option<usize>> = quotes.iter().filter(is_unpriced).map(|row| row.item).collect();
    if !unpriced.is_empty() {
        quotes.iter().filter(|row| !row.is_closed()).for_each(|row| _ = unpriced.remove(&row.item));
        unpriced.into_iter().flatten().for_each(|item| items.faults.bar(item, LeftOut, "no price was entered"));
    }
}

fn warn_of_general_quotes(quotes: &[QuoteRow], items: &Items) -> Result<(), ReadError> {
    for row in quotes.iter().filter(|row| row.item.is_none() && !row.is_closed() && !items.drafts[0].name.is_empty()) {
        let rule = "a quote that names no item holds for every item";
        match row.table.column(Field::Item) {
            Some(column)
                if row.table.text(row.record, column)?.is_empty()
                    && (items.drafts.len() > 1 || row.record != row.table.records[0]) =>
            {
                row.report(
                    Assumed,
                    Field::Item,
                    &format!("{rule}; if it is for the item above, give --fill-down item"),
                );
            }
            None if items.drafts.len() > 1 => {
                row.table.report(Assumed, format!("{rule}; if a column names the items, give --column item=HEADING"))
            }
            _ => {}
        }
    }
    Ok(())
}

/// Rows that differ in nothing but their price, or not at all, are duplicates.
fn without_duplicates<'a>(quotes: Vec<QuoteRow<'a>>, items: &Items) -> Result<Vec<QuoteRow<'a>>, ReadError> {
    let (mut kept, mut places) = (Vec::<QuoteRow>::new(), HashMap::new());
    for row in quotes {
        let first = match places.entry((
            row.supplier,
            row.item,
            row.packaging.clone(),
            row.validity.clone(),
            row.prices[0].0.to_bits(),
        )) {
            Entry::Occupied(place) => &mut kept[*place.get()],
            Entry::Vacant(place) => {
                place.insert(kept.len());
                kept.push(row);
                continue;
            }
        };
        let (table, record, column) = (row.table, row.record, row.column(Field::Supplier));
        let is_same = first.prices == row.prices && first.figures() == row.figures();
        let which = match table.options.duplicates {
            // Beside lines of demand, a quote is written again in each.
            _ if is_same && table.role == Role::Flat => continue,
            Some(Duplicates::Last) => {
                *first = row;
                "last"
            }
            Some(Duplicates::First) => "first",
            Some(Duplicates::Sum) if is_same => "first",
            _ => {
                let or_column = "if a column holds its least quantity or its first day, name that with --column \
                                 min_quantity= or valid_from=";
                let or_fill = if table.column(Field::Item).is_some() && row.item.is_none() {
                    "; if an empty item repeats the one above, give --fill-down item"
                } else {
                    ""
                };
                let cause = format!(
                    "this quote appears twice, also in {}; give --duplicates first or last",
                    first.address_from(&row, Field::Supplier)
                );
                items.faults.excuse(
                    row.item,
                    Err::<(), _>(table.cell_error(record, column, format!("{cause}; {or_column}{or_fill}"))),
                )?;
                continue;
            }
        };
        table.report_at(
            Requested,
            record,
            column,
            &format!("kept the {which} of this repeated quote, and of any others"),
        );
    }
    Ok(kept)
}
