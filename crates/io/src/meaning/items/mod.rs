//! The products: their demand, and what any table adds to it.

mod demand;
mod facts;
mod receipts;
pub(super) mod schedule;
mod sites;

use std::collections::HashMap;

use lotsize_core::{Series, Term};

use self::demand::{Storage, demand_column, note_unknown_demand, read_demand};
use self::facts::read_facts;
use self::receipts::Receipts;
use self::schedule::{Entries, Schedule};
use super::faults::Faults;
use super::join::{self, Scope};
use super::period::Timeline;
use crate::diagnostic::DiagnosticKind::{Assumed, BadRow, LeftOut, Skipped, Status};
use crate::draft::{DraftItem, Place};
use crate::error::{ReadError, listed, quoted};
use crate::mapping::Role;
use crate::names::Names;
use crate::table::{Column, Table};
use crate::words::dates::When;
use crate::words::field::{Field, Owner};
use crate::words::vocabulary::bare;

pub(super) struct Items {
    pub names: Names,
    pub drafts: Vec<DraftItem>,
    pub storage: Option<Series>,
    pub faults: Faults,
    /// The size of a unit such as `Box` for an item, where the rows that state one agree.
    pack_sizes: HashMap<(usize, String), Option<f64>>,
    /// The unit of all items, if they have the same.
    common_unit: String,
    receipts: Receipts,
}

pub(super) fn place_of(table: &Table, record: usize) -> Place {
    Place { source: table.name.clone(), row: table.row_number(record) }
}

/// The products' names, and the entries of each. With no item column there is one, unnamed.
pub(super) fn group_by_item(table: &Table, timeline: &Timeline) -> Result<(Names, Vec<Entries>), ReadError> {
    let (mut names, mut groups, mut item) = (Names::default(), Vec::<Entries>::new(), 0);
    let find_or_add = if table.common.is_bucketed.get() { join::find_or_add_by_code } else { join::find_or_add };
    let items = table.column(Field::Item);
    for (&record, &period) in table.records.iter().zip(&timeline.stated.period_of) {
        if table.is_left_out(record) {
            continue;
        }
        // An item's lines usually stand together, and then need no look-up.
        let is_as_before = |column| names.all().get(item).is_some_and(|last| table.text(record, column) == Ok(last));
        match items {
            Some(column) if table.starts_line(record) && !is_as_before(column) => {
                item = find_or_add(table, &mut names, record, column)?;
            }
            None if groups.is_empty() => item = names.find_or_add(""),
            _ => {}
        }
        if item == groups.len() {
            groups.push(Vec::new());
            names.add_alias(table.text_of(record, Field::ItemAlias).unwrap_or_default(), item);
            names.add_alias(table.text_of(record, Field::Description).unwrap_or_default(), item);
        }
        groups[item].push((record, period));
    }
    if groups.is_empty() {
        return Err(table.error("the status of every row keeps it out of the plan"));
    }
    timeline.window.check_items(groups.len()).map_err(|cause| table.error(cause))?;
    Ok((names, groups))
}

impl Items {
    pub fn read(demand: &Table, others: &[Table], timeline: &Timeline) -> Result<Self, ReadError> {
        let (names, groups) = group_by_item(demand, timeline)?;
        let draft = |(name, entries): (&String, &Entries)| {
            DraftItem::new(name.clone(), place_of(demand, entries[0].0), Vec::new())
        };
        let drafts = names.all().iter().zip(&groups).map(draft).collect();
        let (storage, pack_sizes, common_unit, receipts) = Default::default();
        let mut items =
            Self { names, drafts, storage, faults: Faults::new(groups.len()), pack_sizes, common_unit, receipts };
        let in_roles = |roles: &'static [Role]| {
            roles.iter().flat_map(|&role| others.iter().filter(move |table| table.role == role))
        };
        in_roles(&[Role::Items, Role::Stock]).for_each(|table| items.learn_names_and_units(table));
        [demand].into_iter().chain(others).try_for_each(|table| items.charge_faults(table))?;
        items.read_demand(demand, groups, timeline)?;
        in_roles(&[Role::Items, Role::Stock, Role::Quotes]).try_for_each(|table| items.join_facts(table, timeline))?;
        for table in in_roles(&[Role::Orders]) {
            let scopes = join::item_scopes(table, &items.names, "open orders")?;
            items.receipts.add_orders(table, &scopes, &mut items.drafts, &items.faults, timeline)?;
            items.learn_pack_sizes(table, &scopes);
        }
        std::mem::take(&mut items.receipts).give_to(&mut items.drafts, timeline.periods);
        items.allow_for_netting(demand, demand_column(demand)?);
        let first = &items.drafts[0].caption.unit;
        items.common_unit =
            if items.drafts.iter().all(|item| item.caption.unit == *first) { first.clone() } else { String::new() };
        Ok(items)
    }

    /// What an item, or else every one, is counted in. It is empty if no table says.
    pub fn unit(&self, item: Option<usize>) -> &str {
        item.map_or(&self.common_unit, |item| &self.drafts[item].caption.unit)
    }

    /// How many of an item's units make one of these, if some other table says.
    pub fn pack_size(&self, item: Option<usize>, unit: &str) -> Option<f64> {
        *self.pack_sizes.get(&(item.or((self.drafts.len() == 1).then_some(0))?, bare(unit)))?
    }

    fn read_demand(&mut self, table: &Table, groups: Vec<Entries>, timeline: &Timeline) -> Result<(), ReadError> {
        let mut storage = Storage::new(timeline.stated.periods);
        let is_in_own_unit = table.states_units() || demand_column(table)?.unit.in_what.is_some();
        for (index, (item, entries)) in self.drafts.iter_mut().zip(groups).enumerate() {
            let unit = Some(std::mem::take(&mut item.caption.unit)).filter(|_| !is_in_own_unit).unwrap_or_default();
            if self.faults.has(index) {
                continue;
            }
            let read = Schedule::new(table, timeline.stated.periods, entries, &unit).and_then(|mut schedule| {
                schedule.first = timeline.window.first;
                item.demand = read_demand(&schedule, item, timeline)?;
                read_facts(&schedule, item)?;
                self.receipts.add_column(&schedule, index)?;
                storage.add(&schedule)
            });
            self.faults.excuse(Some(index), read)?;
            item.cut(timeline.window);
        }
        note_unknown_demand(table, &self.drafts, timeline);
        self.storage = storage.finish(table);
        self.storage.iter_mut().for_each(|storage| timeline.window.cut(storage));
        Ok(())
    }

    fn learn_names_and_units(&mut self, table: &Table) {
        for &record in table.records.iter().chain(&table.left_out).filter(|&&record| table.starts_line(record)) {
            let text = |field| table.text_of(record, field).unwrap_or_default();
            let names = [Field::Item, Field::ItemAlias, Field::Description].map(text);
            if let Some(item) = names.iter().filter(|name| !name.is_empty()).find_map(|name| self.names.find(name)) {
                names.iter().for_each(|name| self.names.add_alias(name, item));
            }
            let (unit, is_barred) = (text(Field::Unit), table.role == Role::Items && table.is_left_out(record));
            let needs_item = (is_barred || !unit.is_empty()) && !names[0].is_empty();
            match needs_item.then(|| self.names.find_loosely(names[0])).flatten() {
                Some((item, _)) if is_barred => self.faults.bar(item, Status, "of the status"),
                Some((item, _)) if self.drafts[item].caption.unit.is_empty() => {
                    self.drafts[item].caption.unit = unit.into()
                }
                _ => {}
            }
        }
    }

    fn learn_pack_sizes(&mut self, table: &Table, scopes: &[Scope]) {
        for (&record, &scope) in table.records.iter().zip(scopes) {
            if let (Scope::One(item), Ok(Some(size))) = (scope, table.stated_size(record)) {
                let known = self
                    .pack_sizes
                    .entry((item, bare(table.text_of(record, Field::Unit).unwrap_or_default())))
                    .or_insert(Some(size));
                *known = known.filter(|&known| known == size);
            }
        }
    }

    fn charge_faults(&self, table: &Table) -> Result<(), ReadError> {
        let mut strays = Vec::new();
        for (name, fault) in &table.faults {
            match self.names.find_loosely(name).filter(|_| !name.is_empty()) {
                Some((item, _)) => _ = self.faults.excuse(Some(item), Err::<(), _>(fault.clone()))?,
                None => strays.push(fault),
            }
        }
        if let [first, more @ ..] = &strays[..] {
            let more = if more.is_empty() { String::new() } else { format!(", and {} more", more.len()) };
            table.report(BadRow, format!("skipped a row that names no item of the plan{more}, because of {first}"));
        }
        Ok(())
    }

    fn join_facts(&mut self, table: &Table, timeline: &Timeline) -> Result<(), ReadError> {
        let is_quotes = table.role == Role::Quotes;
        let scopes = join::item_scopes(table, &self.names, if is_quotes { "quotes" } else { "rows" })?;
        let dates = table.period_column().filter(|_| !is_quotes);
        let periods = dates.map_or(Ok(Vec::new()), |column| timeline.locate(table, column))?;
        let mut groups = vec![Entries::new(); self.drafts.len()];
        for (index, (&record, scope)) in table.records.iter().zip(scopes).enumerate() {
            let item = match scope {
                Scope::One(item) => item,
                Scope::All if groups.len() == 1 => 0,
                Scope::All if !is_quotes => return Err(table.missing(record, table.required(Field::Item)?)),
                Scope::All | Scope::Outside => continue,
            };
            let Some(period) = self.faults.excuse(Some(item), periods.get(index).cloned().transpose())? else {
                continue;
            };
            match (dates, period) {
                (None, _) if table.starts_line(record) => groups[item].push((record, 0)),
                (_, Some(Some(When::In(period)))) => groups[item].push((record, period)),
                (Some(column), Some(None)) => {
                    _ = self.faults.excuse(Some(item), Err::<(), _>(table.missing(record, column)))?
                }
                (Some(column), _) => table.report_at(
                    Skipped,
                    record,
                    column,
                    "skipped this row, and any others outside the demand's periods",
                ),
                (None, _) => {}
            }
        }
        let has_facts = table.columns.iter().any(|column| column.field().owner() == Owner::Item);
        let unlisted = (0..groups.len()).filter(|&item| groups[item].is_empty() && !self.faults.has(item));
        let unlisted = listed(unlisted.map(|item| quoted(&self.drafts[item].name)));
        if has_facts && !is_quotes && !table.is_crossed() && !unlisted.is_empty() {
            table.report(LeftOut, format!("there is no row for {unlisted}"));
        }
        let periods = if dates.is_some() { timeline.periods } else { 1 };
        let mut storage = Storage::new(periods);
        for (index, mut entries) in groups.into_iter().enumerate().filter(|(_, entries)| !entries.is_empty()) {
            entries.truncate(if has_facts { usize::MAX } else { 1 });
            let unit = self.drafts[index].caption.unit.clone();
            let read = Schedule::new(table, periods, entries, &unit).and_then(|schedule| {
                read_facts(&schedule, &mut self.drafts[index])?;
                self.receipts.add_column(&schedule, index)?;
                storage.add(&schedule)
            });
            self.faults.excuse(Some(index), read)?;
        }
        self.storage = self.storage.take().or(storage.finish(table));
        Ok(())
    }

    /// Net requirements are what is left to buy, so stock and receipts must not come off them a second time.
    fn allow_for_netting(&mut self, table: &Table, column: &Column) {
        if column.field() == Field::Demand {
            table
                .column(Field::NetDemand)
                .inspect(|net| table.report_of(Skipped, net, "left this out, and worked it out from the gross demand"));
            return;
        }
        let is_netted = |term: &Term| matches!(term, Term::Receipts | Term::SafetyStock);
        let mut was_any_dropped = false;
        for item in &mut self.drafts {
            was_any_dropped |=
                item.initial_inventory.take() > Some(0.0) || item.terms.iter().any(|(term, _)| is_netted(term));
            item.terms.retain(|(term, _)| !is_netted(term));
        }
        if was_any_dropped {
            let fix = "if it does not, give --column demand=HEADING";
            table.report_of(
                LeftOut,
                column,
                &format!("left out the stock, receipts and safety stock, for which this already allows; {fix}"),
            );
        }
        if table.options.initial_inventory > Some(0.0) {
            table.report_of(
                Assumed,
                column,
                "took --initial-inventory off this, though net requirements usually allow for stock",
            );
        }
    }
}
