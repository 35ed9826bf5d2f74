//! Joins a table of history to the items of a demand, or of an instance in JSON.

use super::items::Items;
use super::period::Timeline;
use crate::diagnostic::DiagnosticKind::{Converted, LeftOut};
use crate::draft::{Draft, DraftItem};
use crate::error::{ReadError, listed, quoted};
use crate::names::Names;
use crate::series::BLANK;
use crate::table::Table;
use crate::words::unit::conversion;

/// `tables` are that of the history, and any that are folded into it.
pub(crate) fn join_history(draft: &mut Draft, tables: &[Table]) -> Result<(), ReadError> {
    let table = &tables[0];
    table.common.is_bucketed.set(false);
    table.common.is_uncertain.set(true);
    let timeline = Timeline::read(table)?;
    if let Some((own, planned)) = timeline.length.zip(draft.period_length).filter(|(own, planned)| own != planned) {
        return Err(
            table.error(format!("a period is {own} here, but {planned} in the demand; --bucket adds both up alike"))
        );
    }
    let timeline = timeline.ending_before(table, draft.calendar().as_ref(), draft.periods)?;
    table.common.period_length.set(timeline.length.or(draft.period_length));
    tables.iter().try_for_each(Table::check_units)?;
    let Items { drafts, faults, .. } = Items::read(table, &tables[1..], &timeline)?;
    let mut past = Draft { items: drafts, ..Draft::default() };
    faults.remove_from(&mut past, table)?;

    let names = Names::of(draft.items.iter().map(|item| item.name.as_str()));
    let is_sole = draft.items.len() == 1 && past.items.len() == 1;
    let (mut strangers, mut is_joined) = (Vec::new(), vec![false; draft.items.len()]);
    for item in past.items {
        let is_unnamed = is_sole && (item.name.is_empty() || draft.items[0].name.is_empty());
        let Some(index) = names.find_loosely(&item.name).map(|(index, _)| index).or(is_unnamed.then_some(0)) else {
            strangers.push(item.title());
            continue;
        };
        if std::mem::replace(&mut is_joined[index], true) {
            let cause = format!("this is a second history of {}; give the item one name", draft.items[index].title());
            return Err(ReadError::new(&item.place, cause));
        }
        let item = in_unit_of(item, &draft.items[index], table)?;
        draft.items[index].complete_from(item);
    }
    if !is_joined.contains(&true) {
        return Err(table.error("no item here is in the demand; if a column names them, give --column item=HEADING"));
    } else if !strangers.is_empty() {
        table
            .report(LeftOut, format!("skipped the history of items that are not in the demand: {}", listed(strangers)));
    }
    let lacking = draft.items.iter().filter(|item| item.history.is_none() && !item.demand.is_empty());
    let lacking = listed(lacking.map(DraftItem::title));
    if !lacking.is_empty() {
        table.report(LeftOut, format!("there is no history for {lacking}, so the error of the demand is not measured"));
    }
    for item in draft.items.iter_mut().filter(|item| item.history.is_none() && item.demand.is_empty()) {
        item.history = Some(vec![BLANK; timeline.window.past()]);
    }
    draft.history_labels = timeline.history_labels();
    draft.period_length = draft.period_length.or(timeline.length);
    if draft.labels.is_none() && timeline.dates.is_some() {
        (draft.labels, draft.period_dates) = (timeline.labels, timeline.period_dates);
    }
    Ok(())
}

/// In another unit, only the history itself is taken.
fn in_unit_of(past: DraftItem, item: &DraftItem, table: &Table) -> Result<DraftItem, ReadError> {
    let (stated, own) = (past.caption.unit.as_str(), item.caption.unit.as_str());
    let units = || (quoted(stated), quoted(own));
    match conversion(stated, own) {
        _ if stated.is_empty() || own.is_empty() || stated == own => Ok(past),
        Some(1.0) => Ok(past),
        Some(size) => {
            let (stated, own) = units();
            table.report(
                Converted,
                format!("turned the history in {stated} into {own}, and took nothing else from here"),
            );
            let history = past.history.map(|history| history.into_iter().map(|demand| demand * size).collect());
            Ok(DraftItem { history, ..DraftItem::new(past.name, past.place, Vec::new()) })
        }
        None => {
            let (stated, own) = units();
            Err(ReadError::new(
                &past.place,
                format!("{stated} cannot be turned into {own}, in which the demand is counted"),
            ))
        }
    }
}
