//! Matches the names in one table to those of another.

use crate::diagnostic::DiagnosticKind::{Assumed, LeftOut, Recognised};
use crate::error::{ReadError, listed, quoted};
use crate::names::{Match, Names, code_and_name, fold};
use crate::table::{Column, Table};
use crate::words::field::Field;

pub(super) const BY_CODE: &str = "matched this by its code or other name, here and below";

/// The items or the periods that a record is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    All,
    One(usize),
    /// None that the demand has.
    Outside,
}

/// The index of the name in a cell, which is added if it is new.
pub(super) fn find_or_add(
    table: &Table,
    names: &mut Names,
    record: usize,
    column: &Column,
) -> Result<usize, ReadError> {
    let name = table.name(record, column)?;
    let index = names.find_or_add(name);
    if names.all()[index] != name {
        table.report_at(
            Recognised,
            record,
            column,
            "took names that differ only in case, spacing or a full stop for the same",
        );
    }
    Ok(index)
}

/// The one of these names that a record gives in a field, or in its second column for that field.
pub(super) fn find(table: &Table, names: &Names, record: usize, field: Field) -> Result<Option<usize>, ReadError> {
    let alias = if field == Field::Item { Field::ItemAlias } else { Field::SupplierAlias };
    for column in [field, alias].into_iter().filter_map(|field| table.column(field)) {
        let name = table.text(record, column)?;
        let Some((index, how)) = names.find_loosely(name).filter(|_| !name.is_empty()) else { continue };
        match how {
            Match::Name => {}
            Match::Code if differ_in_name(name, &names.all()[index]) => table.report_at(
                Assumed,
                record,
                column,
                "matched this by the code in brackets to one with another name, here and below",
            ),
            Match::Code => table.report_at(Recognised, record, column, BY_CODE),
            Match::WithoutZeros => table.report_at(
                Assumed,
                record,
                column,
                "matched this to a code that differs in its leading zeros, which a spreadsheet may have dropped, here \
                 and below",
            ),
        }
        return Ok(Some(index));
    }
    Ok(None)
}

fn differ_in_name(first: &str, second: &str) -> bool {
    code_and_name(first).zip(code_and_name(second)).is_some_and(|(first, second)| fold(first.1) != fold(second.1))
}

/// The same as [`find_or_add`] for dated lines, which may give an item as `CODE` in one and `[CODE] Name` in the next.
pub(super) fn find_or_add_by_code(
    table: &Table,
    names: &mut Names,
    record: usize,
    column: &Column,
) -> Result<usize, ReadError> {
    let name = table.name(record, column)?;
    let is_code_of = |code: &str, long: &str| code_and_name(long).is_some_and(|(own, _)| own == code);
    match names.find_loosely(name) {
        Some((index, Match::Code))
            if is_code_of(name, &names.all()[index]) || is_code_of(&names.all()[index], name) =>
        {
            table.report_at(Recognised, record, column, BY_CODE);
            Ok(index)
        }
        _ => find_or_add(table, names, record, column),
    }
}

/// The item of each record. `what` names the records, for the warning about those of other items.
pub(super) fn item_scopes(table: &Table, items: &Names, what: &str) -> Result<Vec<Scope>, ReadError> {
    let is_unnamed = items.all() == [""];
    let (mut strangers, mut scopes) = (Names::default(), Vec::with_capacity(table.records.len()));
    for &record in &table.records {
        if let Some(&same) = scopes.last().filter(|_| !table.starts_line(record)) {
            scopes.push(same);
            continue;
        }
        let name = table.text_of(record, Field::Item)?;
        scopes.push(match find(table, items, record, Field::Item)? {
            Some(item) => Scope::One(item),
            None if name.is_empty() && table.text_of(record, Field::ItemAlias)?.is_empty() => Scope::All,
            None if strangers.find_or_add(name) > 0 && is_unnamed => {
                let cause = format!(
                    "the {what} are for several items, but the demand has no item column; give --column item=HEADING"
                );
                return Err(table.cell_error(record, table.required(Field::Item)?, cause));
            }
            None if is_unnamed => Scope::One(0),
            None => Scope::Outside,
        });
    }
    if !is_unnamed && !strangers.all().is_empty() {
        let names = listed(strangers.all().iter().map(|name| quoted(name)));
        let source = if table.common.has_only_history.get() { "have no history" } else { "are not in the demand" };
        table.report(LeftOut, format!("skipped the {what} for items that {source}: {names}"));
    }
    Ok(scopes)
}
